//! What a transfer between systems does to a file: it pads, adds or drops line ends, and compresses.

use crate::encoding::CONTROL_Z;

const CARD_LENGTH: usize = 80;

/// The offset and bytes that mark each kind of archive, and its name.
const ARCHIVES: [(usize, &[u8], &str); 8] = [
    (0, b"PK\x03\x04", "zip"),
    (0, b"\x1F\x8B\x08", "gzip"),
    (0, b"\x1F\x9D\x90", "compress"),
    (4, b"1AY&SY", "bzip2"),
    (0, b"\xFD7zXZ\0", "xz"),
    (0, b"7z\xBC\xAF\x27\x1C", "7z"),
    (0, b"\x28\xB5\x2F\xFD", "zstd"),
    (256, b"\0ustar", "tar"),
];

/// What to tell of a file that starts as an archive or a compressed file does.
pub fn archive_fault(start: &[u8]) -> Option<String> {
    let (.., name) = ARCHIVES
        .iter()
        .find(|(offset, mark, _)| start.get(*offset..).is_some_and(|it| it.starts_with(mark)))?;
    Some(format!("this is a {name} file; unpack it first"))
}

/// Whether a transfer may put this byte after the last card: a zero, Ctrl-Z or a line end.
pub fn is_padding(byte: u8) -> bool {
    matches!(byte, 0 | CONTROL_Z | b'\r' | b'\n' | 0x15 | 0x25)
}

/// Removes the padding after the last card. A card keeps such bytes if they are its own.
pub fn without_card_padding(bytes: &[u8]) -> &[u8] {
    let used = bytes.iter().rposition(|&byte| !is_padding(byte)).map_or(0, |last| last + 1);
    bytes.get(..used.next_multiple_of(CARD_LENGTH)).unwrap_or(bytes)
}

/// The ASCII line end that follows every card of `bytes`, if one does.
pub fn line_end_after_cards(bytes: &[u8]) -> Option<&'static [u8]> {
    [&b"\r\n"[..], b"\n"].into_iter().find(|end| {
        let mut lines = bytes.chunks_exact(CARD_LENGTH + end.len());
        lines.len() > 0 && lines.all(|line| line.ends_with(end))
    })
}

/// Whether a single line is really cards of `width` columns that have lost their line ends.
/// Most cards end in blanks, or have them before an identification.
pub fn is_run_of_cards(line: &[char], width: usize) -> bool {
    let is_card = |card: &&[char]| {
        let body = &card[..width.saturating_sub(8)];
        card.ends_with(&[' '; 2]) || (width == CARD_LENGTH && body.ends_with(&[' '; 4]))
    };
    line.len() > width
        && line.len().is_multiple_of(width)
        && line.chunks(width).filter(is_card).count() * 2 > line.len() / width
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_card_keeps_its_own_zeros() {
        let card = [&[2; 70][..], &[0; 10]].concat();
        assert_eq!(without_card_padding(&[&card[..], &[0; 100], b"\r\n"].concat()), card);
        assert_eq!(without_card_padding(&card[..75]), &card[..75]);
    }

    #[test]
    fn a_long_line_is_not_taken_for_cards() {
        let is_cards = |text: String| is_run_of_cards(&text.chars().collect::<Vec<_>>(), 80);
        assert!(is_cards(format!("{:80}{:72}PAY00020", "one", "two")));
        assert!(!is_cards("x := 10;".repeat(20)));
        assert!(!is_cards(format!("{:80}{:79}", "one", "two")));
    }
}
