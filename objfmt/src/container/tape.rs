//! Reads AWS tape images, and HET images, which are the same with compressed blocks.

use std::io::Read;

use super::{Contents, DataSet};
use crate::fields::Fields;
use crate::{CARD_LENGTH, Error, Place, Result};

const STARTS_BLOCK: u8 = 0x80;
const TAPE_MARK: u8 = 0x40;
const ENDS_BLOCK: u8 = 0x20;
const ZLIB: u8 = 0x01;
const BZIP2: u8 = 0x02;
const BLOCK_LIMIT: usize = 1 << 18;
/// What all the blocks of a tape may expand to.
const TAPE_LIMIT: usize = 1 << 30;

type Blocks = Vec<Vec<u8>>;

pub(super) fn recognise(bytes: &[u8]) -> bool {
    match *bytes {
        [0, 0, 0, 0, flags, 0, ..] => flags == TAPE_MARK,
        [_, _, 0, 0, flags, 0, ..] => flags & !(ENDS_BLOCK | ZLIB | BZIP2) == STARTS_BLOCK,
        _ => false,
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<DataSet>> {
    let mut data_sets = Vec::new();
    let mut name = None;
    for blocks in files(bytes, TAPE_LIMIT)? {
        if is_label_group(&blocks) {
            name = blocks.iter().find_map(|label| data_set_name(label));
        } else if !blocks.is_empty() || name.is_some() {
            let number = data_sets.len() + 1;
            let contents = Contents::of_blocks(blocks)
                .map_err(|error| error.within(Place::TapeFile(number)))?;
            data_sets.push(DataSet { name: name.take(), number, contents });
        }
    }
    Ok(data_sets)
}

/// The blocks between the tape marks, which must have fewer than `room` bytes in all.
fn files(bytes: &[u8], mut room: usize) -> Result<Vec<Blocks>> {
    let (mut files, mut blocks, mut block) = (Vec::new(), Vec::new(), Vec::new());
    let mut fields = Fields::new(bytes);
    let mut previous_length = 0;
    while !fields.is_empty() {
        let header = fields.clone();
        // These two numbers are little-endian.
        let (length, back) = (fields.u16()?.swap_bytes(), fields.u16()?.swap_bytes());
        let (flags, _spare) = (fields.u8()?, fields.u8()?);
        if back != std::mem::replace(&mut previous_length, length) {
            return Err(header.error("this block header does not continue the one before"));
        }
        block.extend(fields.bytes(length.into())?);
        if flags & TAPE_MARK != 0 {
            files.push(std::mem::take(&mut blocks));
        } else if flags & ENDS_BLOCK != 0 {
            let expanded = expand(std::mem::take(&mut block), flags);
            let expanded =
                expanded.ok_or_else(|| header.error("the compressed block is damaged"))?;
            room = room.saturating_sub(expanded.len());
            if room == 0 {
                return Err(header.error("a tape must expand to less than 1 GB"));
            }
            blocks.push(expanded);
        }
    }
    if !block.is_empty() || !blocks.is_empty() {
        return Err(Error::new("the tape is cut short: its last file has no tape mark"));
    }
    Ok(files)
}

fn expand(block: Vec<u8>, flags: u8) -> Option<Vec<u8>> {
    match flags & (ZLIB | BZIP2) {
        0 => Some(block),
        ZLIB => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&block, BLOCK_LIMIT).ok(),
        BZIP2 => {
            let mut expanded = Vec::new();
            let mut decoder =
                bzip2::bufread::BzDecoder::new(&block[..]).take(BLOCK_LIMIT as u64 + 1);
            (decoder.read_to_end(&mut expanded).ok()? <= BLOCK_LIMIT).then_some(expanded)
        }
        _ => None,
    }
}

fn is_label_group(blocks: &Blocks) -> bool {
    let first = blocks.first().and_then(|block| Fields::new(block).text(4).ok());
    matches!(first.as_deref(), Some("VOL1" | "HDR1" | "EOF1" | "EOV1"))
        && blocks.iter().all(|block| block.len() == CARD_LENGTH)
}

fn data_set_name(label: &[u8]) -> Option<String> {
    let mut fields = Fields::new(label);
    (fields.text(4).ok()? == "HDR1").then(|| fields.text(17).ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tape_may_expand_only_so_far() {
        let block = miniz_oxide::deflate::compress_to_vec_zlib(&[0; 1000], 6);
        let (length, flags) = (block.len() as u8, STARTS_BLOCK | ENDS_BLOCK | ZLIB);
        let header = |back| [length, 0, back, 0, flags, 0];
        let mark = [0, 0, length, 0, TAPE_MARK, 0];
        let tape = [&header(0)[..], &block, &header(length), &block, &mark].concat();
        assert_eq!(files(&tape, 2001).unwrap(), [[[0; 1000]; 2]]);
        assert!(files(&tape, 2000).unwrap_err().to_string().contains("must expand to less"));
    }
}
