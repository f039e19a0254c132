//! Reads what IEHMOVE unloads: numbered cards that carry one stream of typed records.

use s370::ebcdic::CodePage;

use super::{DirectoryEntry, Partitioned, RecordFormat, StoredMember};
use crate::fields::Fields;
use crate::{CARD_LENGTH, Error, Place, Result};

const SIGNATURE: &str = "THIS IS AN UNLOADED DATA SET";
const SIGNATURE_OFFSET: usize = 5;

const HAS_TTR: u8 = 0x80;
const DATA: u8 = 0x20;
const DIRECTORY_ENTRY: u8 = 0x08;
const END: u8 = 0x01;

/// In the data set's label, which is the second record.
const DSORG_OFFSET: usize = 82;
const PARTITIONED: u16 = 0x0200;

pub(super) fn recognise(bytes: &[u8]) -> bool {
    let text = bytes.get(SIGNATURE_OFFSET..SIGNATURE_OFFSET + SIGNATURE.len());
    text.is_some_and(|text| CodePage::Cp1047.decode_bytes(text) == SIGNATURE)
}

/// `None` if the data set is not partitioned.
pub(super) fn read(cards: &[u8]) -> Result<Option<Partitioned>> {
    let stream = stream(cards)?;
    let mut fields = Fields::new(&stream);
    let (_signature, (_, label)) = (record(&mut fields)?, record(&mut fields)?);
    let mut label = Fields::at(label, DSORG_OFFSET);
    if label.u16()? & PARTITIONED == 0 {
        return Ok(None);
    }
    let (recfm, _optcd, blksize, lrecl) = (label.u8()?, label.u8()?, label.u16()?, label.u16()?);
    let mut members: Vec<StoredMember> = Vec::new();
    loop {
        let (flags, data) = record(&mut fields)?;
        if flags == END {
            return Ok(Some(Partitioned::new(RecordFormat { recfm, lrecl, blksize }, members)));
        } else if flags & DIRECTORY_ENTRY != 0 {
            let entry = DirectoryEntry::read(data)?;
            match members.last_mut() {
                Some(member) if member.entry.ttr == entry.ttr => member.add_entry(entry),
                _ => members.push(StoredMember::new(entry)),
            }
        } else if flags & DATA != 0 {
            let member = members.last_mut().ok_or_else(|| fields.error("data without a member"))?;
            member.blocks.push(data.to_vec());
        }
    }
}

fn stream(cards: &[u8]) -> Result<Vec<u8>> {
    let mut stream = Vec::with_capacity(cards.len());
    for (number, card) in (1..).zip(cards.chunks_exact(CARD_LENGTH)) {
        if Fields::new(card).u16()? != number as u16 {
            return Err(
                Error::new("the unload's cards are out of sequence").within(Place::Card(number))
            );
        }
        stream.extend(&card[2..]);
    }
    Ok(stream)
}

fn record<'a>(fields: &mut Fields<'a>) -> Result<(u8, &'a [u8])> {
    let (length, flags) = (fields.count()?, fields.u8()?);
    fields.bytes(if flags & HAS_TTR != 0 { 3 } else { 0 })?;
    Ok((flags, fields.bytes(length)?))
}
