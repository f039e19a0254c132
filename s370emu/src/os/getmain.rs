//! GETMAIN and FREEMAIN in their register, element, list and variable forms.

use super::region::GRAIN;
use super::{Abend, Guest, Result, Subpool, Supervisor};
use crate::cpu::{ADDRESS_MASK, PAGE_SIZE};

const NOT_AVAILABLE: u32 = 4;

/// The parameter list of SVC 4 and SVC 5.
struct StorageList {
    form: Form,
    /// The length of an element; for the other forms, the address of the lengths.
    lengths: u32,
    addresses: u32,
    is_conditional: bool,
    boundary: u32,
    subpool: Subpool,
}

enum Form {
    Element,
    List,
    Variable,
}

impl Supervisor {
    /// SVC 4.
    pub(super) fn getmain(&mut self) -> Result {
        let list = self.storage_list();
        let lengths = match list.form {
            Form::Element => vec![list.lengths],
            Form::List => self.listed_lengths(&list),
            Form::Variable => {
                let [least, most] =
                    [0, 4].map(|offset| self.machine.read_address(list.lengths + offset));
                vec![self.region.largest_free().min(most.next_multiple_of(GRAIN)).max(least)]
            }
        };
        let mut results = Vec::new();
        for &length in &lengths {
            let Some(address) =
                self.region.take(&mut self.machine, length, list.boundary, list.subpool)
            else {
                for (&address, &length) in results.iter().zip(&lengths) {
                    self.region.release(address, length, list.subpool);
                }
                return self.refuse_storage(length, list.is_conditional, 0x804);
            };
            results.push(address);
        }
        if let Form::Variable = list.form {
            results.push(lengths[0].next_multiple_of(GRAIN));
        }
        self.machine.set_register(15, 0);
        let words: Vec<u8> = results.into_iter().flat_map(u32::to_be_bytes).collect();
        self.machine.store(list.addresses, &words)
    }

    /// SVC 5.
    pub(super) fn freemain(&mut self) -> Result {
        let list = self.storage_list();
        let lengths = match list.form {
            Form::Element => vec![list.lengths],
            Form::List => self.listed_lengths(&list),
            Form::Variable => vec![self.machine.read_address(list.addresses + 4)],
        };
        self.machine.set_register(15, 0);
        for (index, length) in (0..).zip(lengths) {
            let address = self.machine.read_address(list.addresses + 4 * index);
            self.free_storage(address, length, list.subpool, list.is_conditional, 0xA05)?;
        }
        Ok(())
    }

    /// SVC 10: register 0 has the subpool and length, and a negative register 1 asks for storage.
    pub(super) fn getmain_or_freemain(&mut self) -> Result {
        let subpool = Subpool::numbered(self.machine.register(0).to_be_bytes()[0]);
        let length = self.machine.pointer(0);
        if self.machine.register(1).cast_signed() < 0 {
            self.get_into_register(length, GRAIN, subpool, false, 0x80A)
        } else {
            self.free_storage(self.machine.pointer(1), length, subpool, false, 0xA0A)
        }
    }

    /// SVC 120, the forms RC and RU: register 15 has the subpool and the options.
    pub(super) fn getmain_or_freemain_with_options(&mut self) -> Result {
        const FREE: u8 = 1;
        const UNCONDITIONAL: u8 = 2;
        const ON_PAGE: u8 = 4;
        let [_, _, subpool, options] = self.machine.register(15).to_be_bytes();
        let (subpool, length) = (Subpool::numbered(subpool), self.machine.register(0));
        let is_conditional = options & UNCONDITIONAL == 0;
        self.machine.set_register(15, 0);
        if options & FREE != 0 {
            self.free_storage(self.machine.pointer(1), length, subpool, is_conditional, 0xA78)
        } else {
            self.get_into_register(
                length,
                boundary(options & ON_PAGE != 0),
                subpool,
                is_conditional,
                0x878,
            )
        }
    }

    fn storage_list(&self) -> StorageList {
        let list = self.machine.pointer(1);
        let [mode, subpool] = self.machine.read_array(list + 8);
        StorageList {
            form: match mode & 0xC0 {
                0xC0 => Form::Variable,
                0x80 => Form::List,
                _ => Form::Element,
            },
            lengths: self.machine.read_address(list),
            addresses: self.machine.read_address(list + 4),
            is_conditional: mode & 0x20 != 0,
            boundary: boundary(mode & 0x10 != 0),
            subpool: Subpool::numbered(subpool),
        }
    }

    fn listed_lengths(&self, list: &StorageList) -> Vec<u32> {
        self.machine.read_list(list.lengths).into_iter().map(|word| word & ADDRESS_MASK).collect()
    }

    fn get_into_register(
        &mut self,
        length: u32,
        boundary: u32,
        subpool: Subpool,
        is_conditional: bool,
        code: u16,
    ) -> Result {
        let Some(address) = self.region.take(&mut self.machine, length, boundary, subpool) else {
            return self.refuse_storage(length, is_conditional, code);
        };
        self.machine.set_register(1, address);
        self.machine.set_register(15, 0);
        Ok(())
    }

    fn refuse_storage(&mut self, length: u32, is_conditional: bool, code: u16) -> Result {
        if is_conditional {
            self.machine.set_register(15, NOT_AVAILABLE);
            return Ok(());
        }
        Err(Abend::system(code, self.shortage("GETMAIN", length)))
    }

    /// Says that `user` needs `length` bytes which the region does not have.
    pub(super) fn shortage(&self, user: impl std::fmt::Display, length: u32) -> String {
        let (largest, region) = (self.region.largest_free(), self.region.size() / 1024);
        format!(
            "{user} needs {length} bytes, but the largest free area in the region of {region}K has {largest}"
        )
    }

    fn free_storage(
        &mut self,
        address: u32,
        length: u32,
        subpool: Subpool,
        is_conditional: bool,
        code: u16,
    ) -> Result {
        if length == 0 && subpool != Subpool::ZERO {
            self.region.release_subpool(subpool);
        } else if !self.region.release(address, length, subpool) {
            if !is_conditional {
                let cause = format!(
                    "the {length} bytes at {address:06X} were not obtained from this subpool"
                );
                return Err(Abend::system(code, cause));
            }
            self.machine.set_register(15, NOT_AVAILABLE);
        }
        Ok(())
    }
}

fn boundary(on_page: bool) -> u32 {
    if on_page { PAGE_SIZE as u32 } else { GRAIN }
}
