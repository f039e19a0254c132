//! Disassembles text. Nothing marks code, so whatever decodes as an instruction is shown as one.

use std::collections::BTreeMap;

use objfmt::deck::{Relocation, RelocationKind};
use s370::ebcdic::CodePage;
use s370::instruction::Instruction;

/// Longer runs of zeros take one line.
const ZERO_RUN: usize = 8;

/// What is known about the addresses in some text.
#[derive(Default)]
pub struct Marks {
    labels: BTreeMap<u32, Vec<String>>,
    /// The length of each constant, and what it refers to.
    constants: BTreeMap<u32, (usize, String)>,
}

impl Marks {
    pub fn label(&mut self, address: u32, name: String) {
        self.labels.entry(address).or_default().push(name);
    }

    pub fn constant(&mut self, item: &Relocation, target: &str) {
        let (length, text) = self.constants.entry(item.address).or_default();
        *length = item.length.into();
        let sign = if item.subtract {
            "-"
        } else if text.is_empty() {
            ""
        } else {
            "+"
        };
        text.extend([sign, &constant(item, target)]);
    }

    /// How far an instruction at `address` may reach without hiding a mark.
    fn room(&self, address: u32) -> usize {
        let label = self.labels.range(address + 1..).next().map(|(next, _)| next);
        let constant = self.constants.range(address + 1..).next().map(|(next, _)| next);
        label.into_iter().chain(constant).min().map_or(usize::MAX, |next| (next - address) as usize)
    }
}

/// A relocation as a constant is written, such as `V(SQRT)`.
pub fn constant(item: &Relocation, target: &str) -> String {
    let length = if item.length == 4 { String::new() } else { format!("L{}", item.length) };
    match item.kind {
        RelocationKind::A => format!("A{length}({target})"),
        RelocationKind::V => format!("V{length}({target})"),
        RelocationKind::Q => format!("Q{length}({target})"),
        RelocationKind::Cxd => "CXD".to_owned(),
    }
}

pub fn disassemble(
    text: &mut String,
    mut address: u32,
    mut bytes: &[u8],
    marks: &Marks,
    code_page: CodePage,
) {
    while !bytes.is_empty() {
        for label in marks.labels.get(&address).into_iter().flatten() {
            put!(text, "{label}:");
        }
        let (length, source) = match marks.constants.get(&address) {
            Some((length, target)) => (bytes.len().min(*length), format!("DC    {target}")),
            None => statement(address, &bytes[..bytes.len().min(marks.room(address))]),
        };
        let shown = if length > 6 { &[] } else { &bytes[..length] };
        let row = format!(
            "{address:06X}  {:12}  {source:32}  {}",
            hex(shown),
            printable(shown, code_page)
        );
        put!(text, "{}", row.trim_end());
        (address, bytes) = (address + length as u32, &bytes[length..]);
    }
}

pub fn hexadecimal(text: &mut String, bytes: &[u8], code_page: CodePage) {
    const ROW: usize = 16;
    for (index, row) in bytes.chunks(ROW).enumerate() {
        let words: Vec<_> = row.chunks(4).map(hex).collect();
        put!(
            text,
            "{:06X}  {:35}  {}",
            index * ROW,
            words.join(" "),
            printable(row, code_page).trim_end()
        );
    }
}

/// The characters, with a dot for each that is not printable ASCII.
pub fn printable(bytes: &[u8], code_page: CodePage) -> String {
    let characters = bytes.iter().map(|&byte| code_page.decode(byte));
    characters.map(|it| if matches!(it, ' '..='~' | '¬') { it } else { '.' }).collect()
}

/// The length and source of the instruction or data that `bytes` start with.
fn statement(address: u32, bytes: &[u8]) -> (usize, String) {
    let zeros = bytes.iter().take_while(|&&byte| byte == 0).count() & !1;
    let is_even = address.is_multiple_of(2);
    match Instruction::decode(bytes).filter(|_| is_even) {
        Some(instruction) => (instruction.op.length(), instruction.to_string()),
        None if is_even && zeros >= ZERO_RUN => (zeros, format!("DC    {zeros}X'00'")),
        None => {
            let data = &bytes[..bytes.len().min(if is_even { 2 } else { 1 })];
            (data.len(), format!("DC    X'{}'", hex(data)))
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}
