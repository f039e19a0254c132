//! The listing: external symbols, statements with their code, relocations and cross-reference.

use std::fmt::Write;

use objfmt::deck::{ObjectModule, RelocationKind, SymbolKind};
use s370::time::Timestamp;
use source::Sources;

use crate::generate::{Assembled, Output};
use crate::layout::{Item, Program, Work};
use crate::line::{Line, Origin};
use crate::syntax::{Cursor, Directive, split_operands};

const LINES_PER_PAGE: usize = 55;
const BYTES_PER_LINE: usize = 8;
const REFERENCES_PER_LINE: usize = 14;
/// The width of the columns before the source statement.
const MARGIN: usize = 40;
const STATEMENT_HEADING: &str = "  LOC  OBJECT CODE    ADDR1 ADDR2  STMT  SOURCE STATEMENT";

pub fn listing(program: &Program, output: &Output, sources: &Sources, time: Timestamp) -> String {
    let mut printer = Printer {
        text: String::new(),
        time,
        title: String::new(),
        heading: "",
        page: 0,
        lines_left: 0,
    };
    printer.external_symbols(&output.module);
    printer.statements(program, &output.codes, sources);
    printer.relocations(&output.module);
    printer.cross_reference(program);
    let diagnostics = program.items.iter().flat_map(|item| &item.line.diagnostics);
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.partition(|found| found.is_error());
    printer.text + &format!("\nERRORS: {}   WARNINGS: {}\n", errors.len(), warnings.len())
}

struct Printer {
    text: String,
    time: Timestamp,
    title: String,
    heading: &'static str,
    page: u32,
    lines_left: usize,
}

/// What PRINT has set.
#[derive(Clone, Copy)]
struct Print {
    on: bool,
    generated: bool,
    data: bool,
}

impl Printer {
    fn external_symbols(&mut self, module: &ObjectModule) {
        self.start_part("EXTERNAL SYMBOL DICTIONARY", "SYMBOL   TYPE  ID   ADDR  LENGTH LDID");
        for (id, symbol) in (1..).zip(&module.symbols) {
            let (kind, place) = match symbol.kind {
                SymbolKind::Section { origin, length } => {
                    (if symbol.name.is_blank() { "PC" } else { "SD" }, Some((origin, length)))
                }
                SymbolKind::Common { length } => ("CM", Some((0, length))),
                SymbolKind::PseudoRegister { length, .. } => ("XD", Some((0, length))),
                SymbolKind::External { weak } => (if weak { "WX" } else { "ER" }, None),
            };
            let place = place.map(|(origin, length)| format!("{origin:06X} {length:06X}"));
            self.line(&format!(
                "{:8}  {kind}  {id:04X} {}",
                symbol.name,
                place.unwrap_or_default()
            ));
        }
        for label in &module.labels {
            self.line(&format!(
                "{:8}  LD       {:06X}        {:04X}",
                label.name, label.address, label.section.0
            ));
        }
    }

    fn statements(&mut self, program: &Program, codes: &[Assembled], sources: &Sources) {
        self.start_part("", STATEMENT_HEADING);
        let mut print = Print { on: true, generated: true, data: false };
        let mut pushed = Vec::new();
        for ((number, item), code) in (1..).zip(&program.items).zip(codes) {
            let operands = item.line.statement.operands.to_ascii_uppercase();
            let names_print = || split_operands(&operands).any(|operand| operand == "PRINT");
            let is_generated = matches!(item.line.origin, Origin::Macro { .. });
            let is_literal = matches!(item.work, Work::Literal { .. });
            let is_shown = print.on && (print.generated || !is_generated || is_literal);
            match item.work {
                Work::Directive(Directive::Print) => print.set(&operands),
                Work::Directive(Directive::Push) if names_print() => pushed.push(print),
                Work::Directive(Directive::Pop) if names_print() => {
                    print = pushed.pop().unwrap_or(print)
                }
                Work::Directive(
                    control @ (Directive::Title | Directive::Eject | Directive::Space),
                ) => {
                    self.control(control, &item.line.statement.operands, is_shown);
                    continue;
                }
                _ => {}
            }
            if is_shown || !item.line.diagnostics.is_empty() {
                let address = has_location(item).then(|| program.sections.address(item.location));
                let shown = if print.data {
                    &code.bytes
                } else {
                    &code.bytes[..code.bytes.len().min(BYTES_PER_LINE)]
                };
                self.statement(number, item, address, shown, code, sources);
            }
        }
    }

    fn control(&mut self, control: Directive, operands: &str, is_shown: bool) {
        if control == Directive::Title {
            self.title = Cursor::new(operands).text_string().unwrap_or_default();
        }
        if is_shown {
            let lines = if control == Directive::Space {
                operands.parse().unwrap_or(1)
            } else {
                LINES_PER_PAGE
            };
            if lines < self.lines_left {
                (0..lines).for_each(|_| self.line(""))
            } else {
                self.lines_left = 0
            }
        }
    }

    fn statement(
        &mut self,
        number: usize,
        item: &Item,
        address: Option<u32>,
        bytes: &[u8],
        code: &Assembled,
        sources: &Sources,
    ) {
        let mut rows = bytes.chunks(BYTES_PER_LINE);
        let mut left = address.map_or_else(String::new, |address| format!("{address:06X} "));
        let first_row = rows.next().unwrap_or_default();
        if matches!(item.work, Work::Instruction(..)) {
            left.extend(first_row.chunks(2).map(|halfword| hexadecimal(halfword) + " "));
        } else {
            left += &hexadecimal(first_row);
        }
        if code.addresses != [None; 2] {
            let show = |address: i32| format!("{:05X}", address & 0xFF_FFFF);
            let [first, second] =
                code.addresses.map(|address| address.map(show).unwrap_or_default());
            left = format!("{:21} {first:>5} {second:>5}", left.trim_end());
        }
        let is_literal = matches!(item.work, Work::Literal { .. });
        let mark = if is_literal || matches!(item.line.origin, Origin::Source) { ' ' } else { '+' };
        let mut cards = source_text(item, sources).into_iter();
        self.line(&format!("{left:33}{number:6}{mark}{}", cards.next().unwrap_or_default()));
        cards.for_each(|card| self.line(&format!("{:MARGIN$}{card}", "")));
        for (row, bytes) in (1..).zip(rows) {
            self.line(&format!(
                "{:06X} {}",
                address.unwrap_or(0) as usize + row * BYTES_PER_LINE,
                hexadecimal(bytes)
            ));
        }
        for diagnostic in &item.line.diagnostics {
            let severity = if diagnostic.is_error() { "ERROR" } else { "WARNING" };
            self.line(&format!("       *** {severity}: {}", diagnostic.message));
        }
    }

    fn relocations(&mut self, module: &ObjectModule) {
        self.start_part("RELOCATION DICTIONARY", "POS.ID REL.ID TYPE  ADDRESS");
        for relocation in &module.relocations {
            let kind = match relocation.kind {
                RelocationKind::A => "A",
                RelocationKind::V => "V",
                RelocationKind::Q => "Q",
                RelocationKind::Cxd => "C",
            };
            let sign = if relocation.subtract { '-' } else { '+' };
            let (section, target) = (relocation.section.0, relocation.target.0);
            let (length, address) = (relocation.length, relocation.address);
            self.line(&format!(
                " {section:04X}   {target:04X}  {sign}{kind}L{length}  {address:06X}"
            ));
        }
    }

    fn cross_reference(&mut self, program: &Program) {
        self.start_part("CROSS-REFERENCE", "SYMBOL     LEN    VALUE  DEFN  REFERENCES");
        let mut symbols: Vec<_> = program.symbols.iter().collect();
        symbols.sort_by_cached_key(|(name, _)| program.code_page.encode_str(name).ok());
        for (name, symbol) in symbols {
            let mut references = symbol.references.borrow().clone();
            references.sort_unstable();
            references.dedup();
            let (length, value) =
                (symbol.attributes.length, program.sections.assembled(&symbol.value));
            let mut left = format!("{name:8} {length:5} {value:08X} {:5} ", symbol.definition + 1);
            let mut rows = references.chunks(REFERENCES_PER_LINE);
            for row in std::iter::once(rows.next().unwrap_or_default()).chain(rows) {
                let numbers: String = row.iter().map(|index| format!(" {:5}", index + 1)).collect();
                self.line(&format!("{:30}{numbers}", std::mem::take(&mut left)));
            }
        }
    }

    /// The page is started by its first line, so a part without lines leaves no trace.
    fn start_part(&mut self, title: &str, heading: &'static str) {
        (self.title, self.heading, self.lines_left) = (title.to_owned(), heading, 0);
    }

    fn line(&mut self, line: &str) {
        if self.lines_left == 0 {
            let Timestamp { year, month, day, hour, minute, .. } = self.time;
            let feed = if self.page == 0 { "" } else { "\x0C" };
            self.page += 1;
            self.lines_left = LINES_PER_PAGE;
            let Self { text, title, heading, page, .. } = self;
            let time = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}");
            _ = writeln!(text, "{feed}{title:92} {time}  PAGE {page:4}\n\n{heading}\n");
        }
        self.lines_left -= 1;
        self.text.push_str(line.trim_end());
        self.text.push('\n');
    }
}

impl Print {
    fn set(&mut self, operands: &str) {
        for operand in split_operands(operands) {
            match operand {
                "ON" | "OFF" => self.on = operand == "ON",
                "GEN" | "NOGEN" => self.generated = operand == "GEN",
                "DATA" | "NODATA" => self.data = operand == "DATA",
                _ => {}
            }
        }
    }
}

fn has_location(item: &Item) -> bool {
    match item.work {
        Work::Directive(directive) => matches!(directive, Directive::Ccw | Directive::Cxd),
        Work::None | Work::Equate(_) => false,
        _ => true,
    }
}

/// The cards as they were written, or the fields of what was generated.
fn source_text(item: &Item, sources: &Sources) -> Vec<String> {
    let Line { statement, origin, .. } = &item.line;
    if let Work::Literal { text, .. } = &item.work {
        vec![format!("{:15}{}", "", &statement.operands[text.clone()])]
    } else if matches!(origin, Origin::Source) {
        let (file, span) = (&sources[statement.span.file], statement.span);
        let numbers = file.line_number(span.start)..=file.line_number(span.end);
        numbers.map(|number| file.line(number).replace('\x0C', "")).collect()
    } else if statement.is_comment() {
        vec![statement.remarks.clone()]
    } else {
        let name = statement.label().unwrap_or_default();
        vec![format!(
            "{name:8} {:5} {:18} {}",
            statement.operation, statement.operands, statement.remarks
        )]
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}
