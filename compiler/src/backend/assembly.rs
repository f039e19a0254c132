//! Assembler source for a finished control section, with the source lines as comments.

use std::collections::{BTreeMap, BTreeSet};

use objfmt::deck::{EsdId, ObjectModule, Relocation, SymbolKind};
use s370::ebcdic::CodePage;
use s370::instruction::{Address, Format, Instruction, Op, Operands};
use source::Sources;

use super::Routine;
use super::register::Register;
use super::section::Piece;

/// The last column of a statement that is not continued.
const LAST_COLUMN: usize = 71;
const BYTES_PER_LINE: usize = 24;
const SECTION: EsdId = EsdId(1);

pub fn source(
    object: &ObjectModule,
    text: &[u8],
    pieces: &[(u32, Piece)],
    routines: &[Routine],
    sources: &Sources,
) -> String {
    let mut printer = Printer {
        object,
        text,
        pieces,
        relocations: object
            .relocations
            .iter()
            .map(|relocation| (relocation.address, *relocation))
            .collect(),
        labelled: BTreeSet::new(),
        page: None,
        output: String::new(),
    };
    // The first round finds out which pieces are referred to.
    printer.body(&BTreeMap::new());
    (printer.page, printer.output) = (None, String::new());
    printer.head();
    printer.body(&comments(routines, sources));
    let entry = object.entry.map(|_| object.symbols[0].name.to_string());
    printer.statement("", "END", &entry.unwrap_or_default());
    printer.output
}

/// The comment lines to put before the code at each offset.
fn comments(routines: &[Routine], sources: &Sources) -> BTreeMap<u32, Vec<String>> {
    let mut comments: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for routine in routines {
        comments.entry(routine.code.start).or_default().extend([
            String::new(),
            routine.name.clone(),
            String::new(),
        ]);
        for run in routine.lines.iter().filter(|run| run.line > 0) {
            let line = sources[run.file].line(run.line).trim_start();
            let printable = |c: char| {
                if c.is_ascii_graphic() {
                    c
                } else if c.is_whitespace() {
                    ' '
                } else {
                    '?'
                }
            };
            let line: String = line.chars().take(LAST_COLUMN).map(printable).collect();
            comments.entry(run.code.start).or_default().push(format!("{:5}  {line}", run.line));
        }
    }
    comments
}

struct Printer<'a> {
    object: &'a ObjectModule,
    text: &'a [u8],
    pieces: &'a [(u32, Piece)],
    relocations: BTreeMap<u32, Relocation>,
    labelled: BTreeSet<u32>,
    /// The offset that register 5 addresses.
    page: Option<u32>,
    output: String,
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.output.extend([line[..line.len().min(LAST_COLUMN)].trim_end(), "\n"]);
    }

    fn statement(&mut self, name: &str, operation: &str, operands: &str) {
        self.line(&format!("{name:8} {operation:5} {operands}"));
    }

    fn head(&mut self) {
        let section = self.object.symbols[0].name.to_string();
        self.statement(&section, "CSECT", "");
        for (number, symbol) in (1..).zip(&self.object.symbols) {
            let name = symbol.name.to_string();
            match symbol.kind {
                SymbolKind::External { weak } => {
                    self.statement("", if weak { "WXTRN" } else { "EXTRN" }, &name)
                }
                SymbolKind::Common { length } => {
                    self.statement(&name, "COM", "");
                    self.statement(&format!("@COM{number}"), "DS", &format!("{length}X"));
                    self.statement(&section, "CSECT", "");
                }
                SymbolKind::PseudoRegister { length, .. } => {
                    self.statement(&name, "DXD", &format!("{length}X"))
                }
                SymbolKind::Section { .. } => {}
            }
        }
        for label in &self.object.labels {
            self.statement("", "ENTRY", &label.name.to_string());
        }
    }

    fn body(&mut self, comments: &BTreeMap<u32, Vec<String>>) {
        let mut follows_base_change = false;
        for (number, &(offset, piece)) in self.pieces.iter().enumerate() {
            let end = self.pieces.get(number + 1).map_or(self.text.len() as u32, |next| next.0);
            if piece == Piece::Page {
                self.page = Some(offset);
                self.line("*");
                self.statement("", "USING", &format!("*,{}", Register::PAGE.number()));
                continue;
            }
            for comment in comments.get(&offset).into_iter().flatten() {
                self.line(&format!("* {comment}"));
            }
            for label in self.object.labels.iter().filter(|label| label.address == offset) {
                self.statement(&label.name.to_string(), "EQU", "*");
            }
            let name = if self.labelled.contains(&offset) {
                format!("@{offset:X}")
            } else {
                String::new()
            };
            match Instruction::decode(&self.text[offset as usize..])
                .filter(|_| piece == Piece::Instruction)
            {
                Some(instruction) => {
                    let (operation, operands) =
                        self.source_fields(instruction, follows_base_change);
                    self.statement(&name, &operation, &operands);
                    follows_base_change = changes_base(instruction);
                }
                None if piece == Piece::Hole => {
                    self.statement(&name, "DS", &format!("{}X", end - offset))
                }
                None => self.constants(name, piece, offset, end),
            }
        }
    }

    /// An expression for a place in the section.
    fn reference(&mut self, offset: u32) -> String {
        if offset as usize >= self.text.len() {
            return format!("{}{:+}", self.object.symbols[0].name, offset as i32);
        }
        let start = self.pieces[self.pieces.partition_point(|piece| piece.0 <= offset) - 1].0;
        self.labelled.insert(start);
        if start == offset {
            format!("@{start:X}")
        } else {
            format!("@{start:X}+{}", offset - start)
        }
    }

    /// Names the operands that lie on the current page. Those of a branch into another page
    /// stay numbers, since the USING does not describe them.
    fn source_fields(&mut self, instruction: Instruction, leaves_page: bool) -> (String, String) {
        let (operation, plain) = instruction.source_fields();
        let Some(page) = self.page.filter(|_| !leaves_page) else { return (operation, plain) };
        let on_page = |address: Address| {
            (address.base == Register::PAGE.number())
                .then(|| page + u32::from(address.displacement.get()))
        };
        let mut named = |address: Address| on_page(address).map(|offset| self.reference(offset));
        let operands = match instruction.operands {
            Operands::Rx { r1, x2, a2 } => named(a2).map(|place| {
                let first = if operation == instruction.op.mnemonic() {
                    format!("{r1},")
                } else {
                    String::new()
                };
                let index = if x2 == 0 { String::new() } else { format!("({x2})") };
                format!("{first}{place}{index}")
            }),
            Operands::Rs { r1, r3, a2 } if instruction.op.format() == Format::Rs => {
                named(a2).map(|place| format!("{r1},{r3},{place}"))
            }
            Operands::Ss { l, a1, a2 } => named(a2).map(|place| {
                format!("{}({},{}),{place}", a1.displacement.get(), u16::from(l) + 1, a1.base)
            }),
            _ => None,
        };
        let literal = match instruction.operands {
            Operands::Rx { a2, .. } | Operands::Ss { a2, .. } => {
                on_page(a2).and_then(|offset| self.number_at(offset))
            }
            _ => None,
        };
        let operands = operands.unwrap_or(plain);
        (operation, literal.map_or(operands.clone(), |literal| format!("{operands:20} {literal}")))
    }

    /// A remark that shows the plain fullword at `offset`, if one is there.
    fn number_at(&self, offset: u32) -> Option<String> {
        let found = self.pieces.binary_search_by_key(&offset, |piece| piece.0).ok()?;
        let is_number =
            self.pieces[found].1 == Piece::Word && !self.relocations.contains_key(&offset);
        is_number.then(|| format!("={}", self.signed(offset, 4)))
    }

    fn signed(&self, offset: u32, length: u8) -> i32 {
        let bytes = &self.text[offset as usize..][..length.into()];
        bytes[1..].iter().fold(i32::from(bytes[0] as i8), |sum, &byte| sum << 8 | i32::from(byte))
    }

    fn constants(&mut self, mut name: String, piece: Piece, mut offset: u32, end: u32) {
        while offset < end {
            let next =
                self.relocations.range(offset..end).next().map(|(_, relocation)| *relocation);
            let (operand, length) = match (next, piece) {
                (Some(relocation), _) if relocation.address == offset => {
                    (self.address_constant(relocation), relocation.length.into())
                }
                (_, Piece::Half) => (format!("H'{}'", self.signed(offset, 2)), 2),
                (_, Piece::Word) => (format!("F'{}'", self.signed(offset, 4)), 4),
                _ => {
                    let plain =
                        &self.text[offset as usize..next.map_or(end, |next| next.address) as usize];
                    let bytes = &plain[..plain.len().min(BYTES_PER_LINE)];
                    (byte_constant(bytes), bytes.len() as u32)
                }
            };
            self.statement(&std::mem::take(&mut name), "DC", &operand);
            offset += length;
        }
    }

    fn address_constant(
        &mut self,
        Relocation { target, address, length, .. }: Relocation,
    ) -> String {
        let addend = self.signed(address, length);
        let symbol = &self.object.symbols[usize::from(target.0) - 1];
        let plus = if addend == 0 { String::new() } else { format!("{addend:+}") };
        let expression = match symbol.kind {
            _ if target == SECTION => self.reference(addend as u32),
            SymbolKind::Common { .. } => format!("@COM{}{plus}", target.0),
            _ => format!("{}{plus}", symbol.name),
        };
        if length == 4 && address % 4 == 0 {
            format!("A({expression})")
        } else {
            format!("AL{length}({expression})")
        }
    }
}

/// Whether the instruction loads register 5 on the way to another page.
fn changes_base(instruction: Instruction) -> bool {
    let page = Register::PAGE.number();
    instruction.op == Op::L
        && matches!(instruction.operands, Operands::Rx { r1, a2, .. } if r1 == page && a2.base == page)
}

/// Characters if every code page reads them alike, and otherwise hexadecimal.
fn byte_constant(bytes: &[u8]) -> String {
    let text = CodePage::default().decode_bytes(bytes);
    if text.chars().all(|c| c.is_ascii_alphanumeric() || " .,:;()+-*/=<>?".contains(c)) {
        format!("C'{text}'")
    } else {
        format!("X'{}'", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
    }
}
