//! A linked program as cards that load themselves into a System/370 without an operating system.
//!
//! The deck is two channel programs. The IPL runs the first, which reads the supervisor, and the
//! supervisor runs the second, which reads the module. The program's input may follow.

use std::path::Path;

use byteorder::{BigEndian, ByteOrder};
use objfmt::deck::{self, ObjectModule};
use objfmt::load::{LoadModule, Member};
use objfmt::{ADDRESS_LIMIT, CARD_LENGTH};
use s370::ebcdic::{CodePage, Name};

use driver::build;
use driver::failure::Failure;

/// The region, placed as in the emulator so that a dump shows the same addresses.
const REGION_START: u32 = 0x1_0000;
const REGION_END: u32 = REGION_START + (8 << 20);
const SAVE_AREA_LENGTH: u32 = 72;
const LAST_IN_LIST: u32 = 1 << 31;

const READ: u8 = 0x02;
const NO_OPERATION: u8 = 0x03;
const TRANSFER: u8 = 0x08;
const CHAIN: u8 = 0x40;
const ANY_LENGTH: u8 = 0x20;
/// A card of commands reads this many cards of text, and then the next card of commands.
const READS_PER_CARD: usize = 8;
/// A card of input starts with whether its line goes on, and with its length.
const INPUT_PER_CARD: usize = CARD_LENGTH - 2;

/// The cards of the IPL deck for `member`, with its PARM, and with the file `input` after it.
pub fn write(
    member: &Member,
    parm: Option<&str>,
    input: Option<&Path>,
    code_page: CodePage,
) -> Result<Vec<u8>, Failure> {
    let Member { name, module, .. } = member;
    if module.attributes.not_executable || module.attributes.overlay {
        return Err(Failure::new(format!(
            "{name} has link errors or overlays, so it cannot run on a bare machine"
        )));
    }
    let parm = code_page.encode_str(parm.unwrap_or_default()).map_err(|character| {
        Failure::usage(format!("--parm has `{character}`, which code page {code_page} lacks"))
    })?;
    let (program, save_area) = program_image(module, &parm);
    let free = REGION_START + program.len() as u32;
    if free > REGION_END {
        return Err(Failure::new(format!("{name} does not fit the bare machine's region of 8 MB")));
    }

    let mut supervisor = Supervisor::built_in();
    let has_input = input.is_some().into();
    supervisor.describe_job([
        REGION_START,
        REGION_START + module.entry,
        save_area,
        free,
        REGION_END,
        has_input,
    ]);
    let commands = supervisor.address_of("P@IPLCCW");

    let mut cards = Vec::new();
    punch(&mut cards, [&supervisor.image[..8], &go_on_at(commands)].concat());
    punch_loader(&mut cards, &supervisor.image, 0, commands);
    punch_loader(&mut cards, &program, REGION_START, commands);
    if let Some(path) = input {
        punch_input(&mut cards, path, code_page)?;
    }
    Ok(cards)
}

struct Supervisor {
    module: ObjectModule,
    /// The storage from address 0.
    image: Vec<u8>,
}

impl Supervisor {
    fn built_in() -> Self {
        let cards = runtime::find(Name::truncated("P@IPL")).expect("the supervisor is built in");
        let module = deck::read_module(cards).expect("our own deck is sound");
        let mut image = Vec::new();
        for text in &module.text {
            let place = text.address as usize..text.address as usize + text.bytes.len();
            image.resize(image.len().max(place.end), 0);
            image[place].copy_from_slice(&text.bytes);
        }
        Self { module, image }
    }

    fn address_of(&self, entry: &str) -> u32 {
        let label = self.module.labels.iter().find(|label| label.name == Name::truncated(entry));
        label.expect("the supervisor has this entry").address
    }

    /// Fills in the words that the supervisor's source lists under `P@IPLJOB`.
    fn describe_job(&mut self, words: [u32; 6]) {
        let start = self.address_of("P@IPLJOB") as usize;
        BigEndian::write_u32_into(&words, &mut self.image[start..][..size_of_val(&words)]);
    }
}

/// The module, and then its save area, whose address is returned, and its PARM.
fn program_image(module: &LoadModule, parm: &[u8]) -> (Vec<u8>, u32) {
    let parm = &parm[..parm.len().min(i16::MAX as usize)];
    let mut image = module.image(REGION_START);
    let save_area = REGION_START + module.length.max(1).next_multiple_of(8);
    let list = save_area + SAVE_AREA_LENGTH;
    image.resize((list - REGION_START) as usize, 0);
    image.extend((LAST_IN_LIST | (list + 6)).to_be_bytes());
    image.extend((parm.len() as u32).to_be_bytes());
    image.extend(parm);
    image.resize(image.len().next_multiple_of(8), 0);
    (image, save_area)
}

/// Punches `image` with the commands that read it to `origin`. They take turns in the two cards'
/// room at `commands`. Above the supervisor, storage has been cleared, so zeros need no cards.
fn punch_loader(cards: &mut Vec<u8>, image: &[u8], origin: u32, commands: u32) {
    let pieces = (origin..).step_by(CARD_LENGTH).zip(image.chunks(CARD_LENGTH));
    let pieces: Vec<_> =
        pieces.filter(|(_, text)| origin == 0 || text.iter().any(|&byte| byte != 0)).collect();
    let mut groups = pieces.chunks(READS_PER_CARD).peekable();
    let mut next_rooms = [commands + CARD_LENGTH as u32, commands].into_iter().cycle();
    while let (Some(group), Some(next_room)) = (groups.next(), next_rooms.next()) {
        let read = |&(address, text): &(u32, &[u8])| command(READ, address, CHAIN, text.len());
        let mut card: Vec<u8> = group.iter().flat_map(read).collect();
        match groups.peek() {
            Some(_) => card.extend(go_on_at(next_room)),
            None => card.extend(command(NO_OPERATION, 0, 0, 1)),
        }
        punch(cards, card);
        group.iter().for_each(|(_, text)| punch(cards, text));
    }
}

fn punch_input(cards: &mut Vec<u8>, path: &Path, code_page: CodePage) -> Result<(), Failure> {
    for (number, line) in (1..).zip(build::read_data(path, code_page)?.text().lines()) {
        let bytes = code_page.encode_str(line).map_err(|character| {
            Failure::in_file(
                path,
                format!("line {number} has `{character}`, which code page {code_page} lacks"),
            )
        })?;
        let mut rest = &bytes[..];
        loop {
            let piece;
            (piece, rest) = rest.split_at(rest.len().min(INPUT_PER_CARD));
            punch(cards, [&[u8::from(!rest.is_empty()), piece.len() as u8], piece].concat());
            if rest.is_empty() {
                break;
            }
        }
    }
    Ok(())
}

/// The commands that read a card of commands to `room` and carry them out.
fn go_on_at(room: u32) -> Vec<u8> {
    [command(READ, room, CHAIN, CARD_LENGTH), command(TRANSFER, room, 0, 1)].concat()
}

/// A channel command word.
fn command(code: u8, address: u32, flags: u8, count: usize) -> [u8; 8] {
    let mut word = [code, 0, 0, 0, flags | ANY_LENGTH, 0, 0, count as u8];
    BigEndian::write_u24(&mut word[1..], address & (ADDRESS_LIMIT - 1));
    word
}

fn punch(cards: &mut Vec<u8>, columns: impl AsRef<[u8]>) {
    let end = cards.len() + CARD_LENGTH;
    cards.extend(columns.as_ref());
    cards.resize(end, 0);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Carries out the commands at `address` as a channel with a card reader would.
    fn channel<'a>(
        storage: &mut [u8],
        mut address: usize,
        cards: &mut impl Iterator<Item = &'a [u8]>,
    ) {
        loop {
            let [code, high, middle, low, flags, _, _, count] = storage[address..][..8] else {
                unreachable!()
            };
            let target = u32::from_be_bytes([0, high, middle, low]) as usize;
            if code == READ {
                storage[target..][..count.into()]
                    .copy_from_slice(&cards.next().unwrap()[..count.into()]);
            }
            address = match code {
                TRANSFER => target,
                _ if flags & CHAIN == 0 => return,
                _ => address + 8,
            };
        }
    }

    #[test]
    fn a_loader_reads_its_image_and_no_card_more() {
        const COMMANDS: u32 = 0x100;
        const ORIGIN: usize = 0x400;
        for length in [1, 80, 640, 641, 2000] {
            let mut image: Vec<u8> = (1..=255).cycle().take(length).collect();
            image.splice(0..0, [0; 200]);
            let mut deck = Vec::new();
            punch_loader(&mut deck, &image, ORIGIN as u32, COMMANDS);
            let (mut storage, mut cards) = (go_on_at(COMMANDS), deck.chunks(CARD_LENGTH));
            storage.resize(ORIGIN + image.len(), 0);
            channel(&mut storage, 0, &mut cards);
            assert_eq!((&storage[ORIGIN..], cards.next()), (&image[..], None));
        }
    }
}
