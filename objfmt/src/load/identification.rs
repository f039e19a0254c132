//! Identification records (IDR): which programs made a module, and when.

use super::{LoadModule, record_type};
use crate::Result;
use crate::deck::{EsdId, Translator};
use crate::fields::{Fields, Put};

const ZAP_LOG: u8 = 0x01;
const EDITOR: u8 = 0x02;
const TRANSLATORS: u8 = 0x04;
const LAST_RECORD: u8 = 0x80;
const LAST_ID: u16 = 0x8000;

const HEADER_LENGTH: usize = 3;
const ZAP_LOG_LENGTH: usize = 248;
const DATA_LIMIT: usize = 253;
const MAKER_LENGTH: usize = 15;

/// Nothing depends on these records, so what cannot be understood is left out.
pub(super) fn read(records: &[&[u8]], module: &mut LoadModule) {
    let data = |subtype| {
        let chosen =
            records.iter().filter(|record| record.get(2).is_some_and(|it| it & 0x0F == subtype));
        chosen.flat_map(|record| &record[HEADER_LENGTH..]).copied().collect::<Vec<u8>>()
    };
    module.editor = read_maker(&mut Fields::new(&data(EDITOR))).ok();
    let data = data(TRANSLATORS);
    let mut fields = Fields::new(&data);
    module.translators = std::iter::from_fn(|| read_translator(&mut fields).ok()).collect();
}

/// An empty log for IBM's zap utility, the editor, and the translators.
pub(super) fn write(module: &LoadModule) -> Vec<Vec<u8>> {
    let record = |subtype: u8, data: &[u8]| {
        [&[record_type::IDR, (data.len() + HEADER_LENGTH - 1) as u8, subtype], data].concat()
    };
    let Some(editor) = &module.editor else { return Vec::new() };
    let mut records = vec![record(ZAP_LOG, &[0; ZAP_LOG_LENGTH]), record(EDITOR, &maker(editor))];
    let mut data = Vec::new();
    for (translator, sections) in &module.translators {
        let Some((last, others)) = sections.split_last() else { continue };
        others.iter().for_each(|id| data.put_u16(id.0.into()));
        data.put_u16((last.0 | LAST_ID).into());
        data.push(0);
        data.extend(maker(translator));
    }
    records.extend(data.chunks(DATA_LIMIT).map(|data| record(TRANSLATORS, data)));
    if let Some(last) = records.last_mut() {
        last[2] |= LAST_RECORD;
    }
    records
}

fn read_translator(fields: &mut Fields) -> Result<(Translator, Vec<EsdId>)> {
    let mut sections = Vec::new();
    loop {
        let id = fields.u16()?;
        sections.push(EsdId(id & !LAST_ID));
        if id & LAST_ID != 0 {
            break;
        }
    }
    let has_second = fields.u8()? != 0;
    let translator = read_maker(fields)?;
    fields.bytes(if has_second { MAKER_LENGTH } else { 0 })?;
    Ok((translator, sections))
}

fn read_maker(fields: &mut Fields) -> Result<Translator> {
    Ok(Translator {
        name: fields.text(10)?,
        version: from_packed(fields.u8()?.into()) as u8,
        modification: from_packed(fields.u8()?.into()) as u8,
        date: from_packed(fields.u24()? >> 4),
    })
}

fn maker(translator: &Translator) -> Vec<u8> {
    const PLUS: u32 = 0xF;
    let mut data = Vec::new();
    data.put_text(&translator.name, 10);
    data.extend([translator.version, translator.modification].map(|it| packed(it.into()) as u8));
    data.put_u24(packed(translator.date) << 4 | PLUS);
    data
}

/// The last five decimal digits, one in each four bits.
fn packed(number: u32) -> u32 {
    (0..5).map(|place| (number / 10u32.pow(place) % 10) << (4 * place)).sum()
}

fn from_packed(digits: u32) -> u32 {
    (0..5).map(|place| (digits >> (4 * place) & 0xF) * 10u32.pow(place)).sum()
}
