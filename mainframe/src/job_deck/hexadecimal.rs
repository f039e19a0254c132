//! Records as cards of hexadecimal digits, which `decoder.asm` turns back on the mainframe.

/// The source of the program that reads these cards. It needs no macro.
pub const DECODER: &str = include_str!("decoder.asm");
/// The decoder's buffer.
pub const LONGEST_RECORD: usize = 6144;

const BYTES_PER_CARD: usize = 32;
const END: u8 = 0xFF;

/// Each card ends in a checksum of all the data so far, so a lost card is noticed too.
pub fn cards<'a>(records: impl IntoIterator<Item = &'a [u8]>) -> Vec<String> {
    let mut stream = Vec::new();
    for record in records {
        stream.extend((record.len() as u16).to_be_bytes());
        stream.extend(record);
    }
    stream.resize((stream.len() + 2).next_multiple_of(BYTES_PER_CARD), END);
    let mut sum = 0_u32;
    let card = |bytes: &[u8]| {
        sum = bytes.iter().fold(sum, |sum, &byte| (sum * 33 + u32::from(byte) + 1) & 0xFF_FFFF);
        let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        format!("{digits}{sum:06X}")
    };
    stream.chunks(BYTES_PER_CARD).map(card).collect()
}
