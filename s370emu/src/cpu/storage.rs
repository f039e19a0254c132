//! Main storage, its protection, and the decoded form of the code in it.
//!
//! One byte of *headroom* per address says how long a store may be there without
//! further thought. It starts at zero, so the first store to a place takes the
//! slow path. That path checks protection, discards the code that the store hits,
//! and opens the place: a whole page of plain data, but only the very bytes in a
//! page that also holds code. Data beside code is thus as cheap as any other.

use std::ops::Range;

use s370::instruction::length_of;

use super::decode::{Decoded, Kind};
use super::{ADDRESS_MASK, Interruption, PAGE_SIZE, STORAGE_SIZE};

/// The start of storage is repeated after its end, so that fetches need not wrap.
/// It is long enough for a displacement and an operand.
const MIRROR: usize = 2 * PAGE_SIZE;
/// The longest operand of the SS format.
const LONGEST_FIELD: usize = 256;
const LONGEST_BLOCK: usize = 64;

/// The mark on a byte of a decoded instruction.
const CODE: u8 = 1;

#[repr(C)]
pub struct Storage {
    pages: [Page; STORAGE_SIZE / PAGE_SIZE],
    bytes: [u8; STORAGE_SIZE + MIRROR],
    /// The count of open bytes from each address on, as [`headroom_for`] encodes it.
    headroom: [u8; STORAGE_SIZE + MIRROR],
    marks: [u8; STORAGE_SIZE],
    decoded: [Decoded; STORAGE_SIZE / 2],
}

#[derive(Clone, Copy)]
struct Page {
    writable: bool,
    /// Some byte may be marked.
    watched: bool,
    /// Some byte may be open.
    opened: bool,
}

/// The headroom that a store of `length` bytes, at most 256, needs.
#[inline]
pub const fn headroom_needed(length: usize) -> u8 {
    if length >= u8::MAX as usize { u8::MAX } else { length as u8 }
}

/// The headroom of `open` bytes: the largest value vouches for 256.
fn headroom_for(open: usize) -> u8 {
    if open >= LONGEST_FIELD { u8::MAX } else { open.min(254) as u8 }
}

#[inline]
fn index(address: u32) -> usize {
    (address & ADDRESS_MASK) as usize
}

/// Cuts an operand, which may wrap, at the page boundaries.
pub fn pieces(address: u32, length: usize) -> impl Iterator<Item = Range<usize>> {
    let (mut start, mut left) = (index(address), length);
    std::iter::from_fn(move || {
        let piece = start..start + left.min(PAGE_SIZE - start % PAGE_SIZE);
        (start, left) = (piece.end % STORAGE_SIZE, left - piece.len());
        (!piece.is_empty()).then_some(piece)
    })
}

/// Fetching, which is never protected.
impl Storage {
    #[inline]
    pub fn fetch<const N: usize>(&self, address: u32) -> [u8; N] {
        std::array::from_fn(|offset| self.bytes[index(address) + offset])
    }

    #[inline]
    pub fn byte(&self, address: u32) -> u8 {
        self.bytes[index(address)]
    }

    #[inline]
    pub fn word(&self, address: u32) -> u32 {
        u32::from_be_bytes(self.fetch(address))
    }

    /// An operand of at most a page.
    #[inline]
    pub fn field(&self, address: u32, length: usize) -> &[u8] {
        &self.bytes[index(address)..][..length]
    }
}

/// Storing.
impl Storage {
    /// A store by the program, of at most 256 bytes.
    #[inline]
    pub fn store(&mut self, address: u32, bytes: &[u8]) -> Result<(), Interruption> {
        if !self.is_open(address, bytes.len()) {
            return self.store_slowly(address, bytes);
        }
        self.bytes[index(address)..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }

    /// [`Self::store`] for a value that fits a host register, which can then stay there.
    #[inline]
    pub fn store_value<const N: usize>(
        &mut self,
        address: u32,
        bytes: [u8; N],
    ) -> Result<(), Interruption> {
        #[cold]
        #[inline(never)]
        fn slowly<const N: usize>(
            storage: &mut Storage,
            address: u32,
            bytes: [u8; N],
        ) -> Result<(), Interruption> {
            storage.store_slowly(address, &bytes)
        }
        if self.is_open(address, N) {
            self.store(address, &bytes)
        } else {
            slowly(self, address, bytes)
        }
    }

    /// Makes ready for the program to [`put`](Self::put) bytes anywhere in an operand.
    #[inline]
    pub fn claim(&mut self, address: u32, length: usize) -> Result<(), Interruption> {
        if self.is_open(address, length) { Ok(()) } else { self.claim_slowly(address, length) }
    }

    /// Stores into a claimed operand.
    #[inline]
    pub fn put(&mut self, address: u32, byte: u8) {
        self.bytes[index(address)] = byte;
        if index(address) < MIRROR {
            self.bytes[STORAGE_SIZE + index(address)] = byte;
        }
    }

    /// Copies into a claimed operand within one page, or an open one, as if through a buffer.
    #[inline]
    pub fn copy(&mut self, target: u32, source: u32, length: usize) {
        self.bytes.copy_within(index(source)..index(source) + length, index(target));
        self.reflect(index(target)..index(target) + length);
    }

    /// Fills a claimed operand within one page, or an open one.
    pub fn fill(&mut self, target: u32, length: usize, byte: u8) {
        let range = index(target)..index(target) + length;
        self.bytes[range.clone()].fill(byte);
        self.reflect(range);
    }

    /// A store by the host, which protection does not stop.
    pub fn write(&mut self, address: u32, mut bytes: &[u8]) {
        for piece in pieces(address, bytes.len()) {
            let (now, later) = bytes.split_at(piece.len());
            self.discard_code(piece.clone());
            self.bytes[piece.clone()].copy_from_slice(now);
            self.reflect(piece);
            bytes = later;
        }
    }

    #[inline]
    pub fn is_open(&self, address: u32, length: usize) -> bool {
        length <= LONGEST_FIELD && self.headroom[index(address)] >= headroom_needed(length)
    }

    pub fn is_writable(&self, address: u32, length: usize) -> bool {
        pieces(address, length).all(|piece| self.pages[piece.start / PAGE_SIZE].writable)
    }

    pub fn set_writable(&mut self, page: usize, writable: bool) {
        self.pages[page].writable = writable;
        if !writable {
            self.close_page(page);
        }
    }

    #[cold]
    fn store_slowly(&mut self, address: u32, bytes: &[u8]) -> Result<(), Interruption> {
        self.claim_slowly(address, bytes.len())?;
        (index(address) as u32..).zip(bytes).for_each(|(address, &byte)| self.put(address, byte));
        Ok(())
    }

    #[inline(never)]
    fn claim_slowly(&mut self, address: u32, length: usize) -> Result<(), Interruption> {
        if !self.is_writable(address, length) {
            return Err(Interruption::Protection);
        }
        for piece in pieces(address, length) {
            let number = piece.start / PAGE_SIZE;
            let page = self.pages[number];
            // Code that changes will run again, so opening it would be wasted.
            if self.discard_code(piece.clone()) || piece.start < MIRROR {
                continue;
            }
            if page.watched {
                self.open(piece);
            } else if !page.opened {
                self.open(page_range(number));
            }
        }
        Ok(())
    }

    #[inline]
    fn reflect(&mut self, changed: Range<usize>) {
        if changed.start < MIRROR {
            self.bytes.copy_within(changed.clone(), STORAGE_SIZE + changed.start);
        }
    }
}

/// The headroom.
impl Storage {
    fn open(&mut self, range: Range<usize>) {
        self.pages[range.start / PAGE_SIZE].opened = true;
        let after = self.headroom[range.end..].iter().take(LONGEST_FIELD);
        let limit = range.end + after.take_while(|&&room| room != 0).count();
        self.recount(range, limit);
    }

    fn close(&mut self, range: Range<usize>) {
        self.headroom[range.clone()].fill(0);
        self.recount(range.start..range.start, range.start);
    }

    fn close_page(&mut self, page: usize) {
        if std::mem::take(&mut self.pages[page].opened) {
            self.close(page_range(page));
        }
    }

    /// Sets the headroom of `range`, and of the open bytes before it, to reach `limit`.
    fn recount(&mut self, range: Range<usize>, limit: usize) {
        let before = self.headroom[..range.start].iter().rev().take(LONGEST_FIELD);
        let start = range.start - before.take_while(|&&room| room != 0).count();
        let near_limit = limit.saturating_sub(LONGEST_FIELD).clamp(start, range.end);
        self.headroom[start..near_limit].fill(u8::MAX);
        for address in near_limit..range.end {
            self.headroom[address] = headroom_for(limit - address);
        }
    }
}

/// The decoded code.
impl Storage {
    #[inline]
    pub fn decoded(&self, address: u32) -> Decoded {
        self.decoded[index(address) / 2]
    }

    /// Decodes from an even address to the next branch, or to code that is decoded already.
    #[cold]
    #[inline(never)]
    pub fn decode_block(&mut self, mut address: u32) {
        for _ in 0..LONGEST_BLOCK {
            let (decoded, length) =
                (Decoded::new(self.fetch(address)), length_of(self.byte(address)));
            self.mark(address, length, CODE);
            self.decoded[index(address) / 2] = decoded;
            address += length as u32;
            if decoded.ends_block() || self.decoded(address).kind != Kind::UNDECODED {
                break;
            }
        }
    }

    /// Marks bytes, and sends every store into them down the slow path.
    fn mark(&mut self, address: u32, length: usize, mark: u8) {
        for piece in pieces(address, length) {
            let page = piece.start / PAGE_SIZE;
            if !std::mem::replace(&mut self.pages[page].watched, true) {
                self.close_page(page);
            }
            if self.pages[page].opened && self.headroom[piece.clone()].iter().any(|&room| room != 0)
            {
                self.close(piece.clone());
            }
            self.marks[piece].iter_mut().for_each(|marks| *marks |= mark);
        }
    }

    /// Forgets the instructions in `piece`, which is about to change; tells if there were any.
    fn discard_code(&mut self, piece: Range<usize>) -> bool {
        if !self.pages[piece.start / PAGE_SIZE].watched {
            return false;
        }
        if self.marks[piece.clone()].iter().fold(0, |all, marks| all | marks) & CODE == 0 {
            return false;
        }
        let first = piece.start & !1;
        for distance in [2, 4] {
            let earlier = (first + STORAGE_SIZE - distance) % STORAGE_SIZE;
            if length_of(self.bytes[earlier]) > distance {
                self.decoded[earlier / 2] = Decoded::default();
            }
        }
        self.decoded[first / 2..piece.end.div_ceil(2)].fill(Decoded::default());
        self.marks[piece].fill(0);
        true
    }
}

fn page_range(page: usize) -> Range<usize> {
    page * PAGE_SIZE..(page + 1) * PAGE_SIZE
}
