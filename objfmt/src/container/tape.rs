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
    for blocks in files(bytes)? {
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

/// The blocks between the tape marks.
fn files(bytes: &[u8]) -> Result<Vec<Blocks>> {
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
            blocks.push(expanded.ok_or_else(|| header.error("the compressed block is damaged"))?);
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
