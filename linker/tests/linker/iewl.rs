//! Against the module that IBM's linkage editor made of the same decks.

use linker::{Contents, Input, Options};
use objfmt::container::DirectoryEntry;
use objfmt::deck;
use objfmt::load::{self, LoadModule, Member};

use crate::{Shelf, name};

pub const DECKS: [&[u8]; 2] =
    [include_bytes!("../../testdata/linka.obj"), include_bytes!("../../testdata/linkb.obj")];
const DIRECTORY_ENTRY: &[u8] = include_bytes!("../../testdata/linkab.dirent");

#[test]
fn the_module_is_that_of_iewl() {
    assert_same(&ours(), &theirs());
}

#[test]
fn the_directory_entry_is_that_of_iewl() {
    let (member, entry) = (ours(), DirectoryEntry::read(DIRECTORY_ENTRY).unwrap());
    let records = load::write(&member.module, load::DEFAULT_BLOCK_SIZE);
    assert_eq!(member.directory_data(None, &records, 8), entry.user_data);
}

#[test]
fn linking_the_module_again_changes_nothing() {
    assert_same(&linked(vec![Contents::Load(theirs().module)]), &theirs());
}

#[test]
fn the_module_punched_as_one_deck_links_to_the_same() {
    let cards = deck::write(&ours().module.to_object().unwrap());
    assert_same(&linked(vec![Contents::Deck(deck::read(&cards).unwrap())]), &theirs());
}

#[test]
fn the_map_shows_every_symbol() {
    assert_eq!(linker::map(&ours(), &[]), include_str!("../../testdata/linkab.map"));
}

/// The order of the dictionary, and so of the map's lines, is free.
fn assert_same(ours: &Member, theirs: &Member) {
    let lines = |member| {
        let mut lines: Vec<_> = linker::map(member, &[]).lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    assert_eq!(lines(ours), lines(theirs));
    for origin in [0, 0x12_3458] {
        assert_eq!(ours.module.image(origin), theirs.module.image(origin));
    }
}

pub fn linked_with_errors(contents: Vec<Contents>) -> linker::Outcome {
    let inputs = contents.into_iter().map(|contents| Input { name: "deck".to_owned(), contents });
    linker::link(
        inputs.collect(),
        &Shelf(Vec::new()),
        &Options { allow_errors: true, ..Options::new(name("LINKB")) },
    )
}

fn linked(contents: Vec<Contents>) -> Member {
    linked_with_errors(contents).modules.remove(0).member
}

fn ours() -> Member {
    linked(DECKS.map(|cards| Contents::Deck(deck::read(cards).unwrap())).to_vec())
}

fn theirs() -> Member {
    Member { name: name("LINKB"), aliases: Vec::new(), module: read_module(MODULE).unwrap() }
}

pub const MODULE: &[u8] = include_bytes!("../../testdata/linkab.lmod");

/// Reads blocks that each stand behind their length.
pub fn read_module(mut bytes: &[u8]) -> Option<LoadModule> {
    let mut blocks = Vec::new();
    while let Some((length, rest)) = bytes.split_first_chunk() {
        let block;
        (block, bytes) = rest.split_at_checked(u16::from_be_bytes(*length).into())?;
        blocks.push(block.to_vec());
    }
    load::read(&blocks, &DirectoryEntry::read(DIRECTORY_ENTRY).ok()?).ok()
}
