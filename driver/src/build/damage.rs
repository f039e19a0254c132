//! Names what a transfer has done to a binary file, so that the user need not guess.

use std::path::Path;

use objfmt::{CARD_LENGTH, container, deck};
use s370::transfer::{archive_fault, line_end_after_cards};

use crate::failure::Failure;

/// Refuses a file that is packed, or that has one of the usual marks of a transfer as text.
pub fn check_transfer(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if let Some(fault) = archive_fault(bytes) {
        return Err(Failure::in_file(path, fault));
    }
    transfer_fault(bytes).map_or(Ok(()), |fault| {
        Err(Failure::in_file(path, fault)
            .with_note("transfer it again in binary, as 80-byte records with nothing between"))
    })
}

fn transfer_fault(bytes: &[u8]) -> Option<&'static str> {
    let from = |offset| bytes.get(offset..).unwrap_or_default();
    let start = &bytes[..bytes.len().min(4 * CARD_LENGTH)];
    let has_line_ends = line_end_after_cards(start).is_some() && start.len() > 2 * CARD_LENGTH;
    if bytes.starts_with(b"\x02ESD") || bytes.starts_with(b"\x02SYM") {
        Some("this object deck has been translated to ASCII")
    } else if from(2).starts_with(b"INMR01") || from(3).starts_with(b"INMR01") {
        Some("this XMIT file has been translated to ASCII")
    } else if bytes.starts_with(&[0, 84, 0, 0]) && is_binary(from(4)) {
        Some("each card of this file has a record descriptor word before it")
    } else if is_binary(bytes) && has_line_ends && !is_sound(bytes) {
        Some("each card of this binary file has a line end after it")
    } else if is_binary(bytes) && has_gained_returns(bytes) {
        Some("a transfer as text has put a carriage return before each X'0A' of this binary file")
    } else if has_become_utf8(start) {
        Some("this binary file has been converted to UTF-8, as if it were text")
    } else {
        None
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    deck::is_deck(bytes) || container::Kind::of(bytes).is_some()
}

fn is_sound(bytes: &[u8]) -> bool {
    if deck::is_deck(bytes) { deck::read(bytes).is_ok() } else { container::read(bytes).is_ok() }
}

fn has_gained_returns(bytes: &[u8]) -> bool {
    let mut line_feeds = bytes.windows(2).filter(|pair| pair[1] == b'\n').peekable();
    // The last may be a line end after the last card, which does no harm.
    line_feeds.peek().is_some_and(|_| bytes.trim_ascii_end().contains(&b'\n'))
        && line_feeds.all(|pair| pair[0] == b'\r')
        && !is_sound(bytes)
}

/// Each byte above X'7F' has become a character of Latin-1, or the replacement character.
fn has_become_utf8(start: &[u8]) -> bool {
    let text = start.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let bytes: Vec<u8> = text.chars().map_while(|it| u8::try_from(it).ok()).collect();
    (!text.is_ascii() && bytes.len() >= CARD_LENGTH && is_binary(&bytes))
        || text.starts_with("\x02\u{FFFD}\u{FFFD}")
        || text
            .get(1..)
            .is_some_and(|it| it.starts_with(&"\u{FFFD}".repeat(5)) && it.contains('\0'))
}
