//! The listing: the source with its margins, errors and code, on numbered pages.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use s370::time::Timestamp;
use source::{Diagnostic, FileId, Sources, Span};

use super::dialect::Definition;
use super::faults::Fault;
use super::modes::ModeMap;
use super::parser::Mark;
use super::scanner::Control;
use crate::Routine;

const PAGE_LENGTH: usize = 60;
/// From this page length on, CDC Pascal makes no pages.
const ENDLESS_PAGE: usize = 1000;
const MARGIN: usize = 13;

/// All that the listing shows.
pub struct Listing<'a> {
    pub dialect: &'static Definition,
    pub time: Timestamp,
    pub sources: &'a Sources,
    pub modes: &'a ModeMap,
    pub controls: &'a [(Span, Control)],
    pub marks: &'a [(Span, Mark)],
    /// Where each variable is declared, and how many bytes of its block's data lie before it.
    pub offsets: &'a [(Span, u32)],
    pub routines: &'a [Routine],
    pub diagnostics: &'a [Diagnostic],
}

/// What belongs to one line of the source.
#[derive(Default)]
struct Line<'a> {
    address: Option<u32>,
    controls: Vec<&'a Control>,
    marks: Vec<Mark>,
    diagnostics: Vec<&'a Diagnostic>,
    /// The routines whose code ends here.
    routines: Vec<&'a Routine>,
}

struct Printer<'a> {
    listing: &'a Listing<'a>,
    lines: BTreeMap<(FileId, u32), Line<'a>>,
    text: String,
    title: &'a str,
    subtitle: &'a str,
    page: usize,
    /// `None` once pages are no longer wanted.
    page_length: Option<usize>,
    /// How many lines still fit on this page.
    room: usize,
    nesting: usize,
}

impl<'a> Listing<'a> {
    pub fn render(&'a self, file: FileId) -> String {
        let mut printer = Printer {
            listing: self,
            lines: self.lines(),
            text: String::new(),
            title: "",
            subtitle: "",
            page: 0,
            page_length: Some(PAGE_LENGTH),
            room: 0,
            nesting: 0,
        };
        printer.file(file);
        printer.trailer();
        printer.text
    }

    fn lines(&self) -> BTreeMap<(FileId, u32), Line<'a>> {
        let mut lines = BTreeMap::<_, Line>::new();
        self.controls.iter().for_each(|(span, control)| {
            lines.entry(self.line_of(*span)).or_default().controls.push(control)
        });
        self.marks.iter().for_each(|&(span, mark)| {
            lines.entry(self.line_of(span)).or_default().marks.push(mark)
        });
        self.diagnostics.iter().for_each(|found| {
            lines.entry(self.line_of(found.span)).or_default().diagnostics.push(found)
        });
        for &(span, offset) in self.offsets {
            lines.entry(self.line_of(span)).or_default().address.get_or_insert(offset);
        }
        for routine in self.routines {
            let own = || routine.lines.iter().filter(|run| run.inlined.is_none() && run.line > 0);
            for run in own() {
                lines
                    .entry((run.file, run.line))
                    .or_default()
                    .address
                    .get_or_insert(run.code.start - routine.code.start);
            }
            let file = own().next().map(|entry| entry.file);
            let in_file = own().filter(|run| Some(run.file) == file);
            if let Some(last) = in_file.map(|run| (run.file, run.line)).max() {
                lines.entry(last).or_default().routines.push(routine);
            }
        }
        lines
    }

    fn line_of(&self, span: Span) -> (FileId, u32) {
        (span.file, self.sources[span.file].line_number(span.start))
    }
}

impl<'a> Printer<'a> {
    fn file(&mut self, file: FileId) {
        let mut start = 0;
        for (number, text) in (1..).zip(self.listing.sources[file].text().split_terminator('\n')) {
            let line = self.lines.remove(&(file, number)).unwrap_or_default();
            let end = start + text.len() as u32;
            let modes = [start, end].map(|start| self.listing.modes.at(Span { file, start, end }));
            start = end + 1;
            let is_listed = modes.iter().any(|modes| modes.is_on(b'L'));
            line.controls.iter().for_each(|control| self.obey(control, is_listed));
            let margin = self.margin(&line);
            if is_listed && !line.controls.contains(&&Control::Card) || !line.diagnostics.is_empty()
            {
                self.print(&format!("{margin:MARGIN$}{}", printed(text)));
            }
            self.flag(&line.diagnostics, text, end - text.len() as u32);
            line.routines
                .iter()
                .filter(|_| modes[1].is_on(b'C'))
                .for_each(|routine| self.code(routine));
            for control in line.controls {
                if let Control::Include(included) = control {
                    self.file(*included);
                }
            }
        }
    }

    fn obey(&mut self, control: &'a Control, is_listed: bool) {
        match control {
            Control::Title(title) => {
                (self.title, self.room, self.page_length) =
                    (title, 0, self.page_length.or(Some(PAGE_LENGTH)))
            }
            Control::Subtitle(subtitle) => (self.subtitle, self.room) = (subtitle, 0),
            Control::Eject => self.room = 0,
            Control::Space(count) if is_listed => {
                (0..PAGE_LENGTH.min(*count)).for_each(|_| self.print(""))
            }
            Control::Untitle => (self.title, self.room, self.page_length) = ("", usize::MAX, None),
            Control::PageLength(length) => {
                self.page_length = Some(*length.max(&3)).filter(|&length| length < ENDLESS_PAGE)
            }
            Control::Space(_) | Control::Card | Control::Include(_) => {}
        }
    }

    /// The address, the depths of the first opening and the last closing, and the routine's letter.
    fn margin(&mut self, line: &Line) -> String {
        let (mut opened, mut closed, mut letter) = (None, None, ' ');
        for mark in &line.marks {
            match *mark {
                Mark::Open => {
                    opened.get_or_insert(self.nesting);
                    self.nesting += 1;
                }
                Mark::Close => {
                    self.nesting = self.nesting.saturating_sub(1);
                    closed = Some(self.nesting);
                }
                Mark::Routine(0) => {}
                Mark::Routine(depth) => letter = char::from(b'A' + (depth - 1) % 26),
            }
        }
        let [opened, closed] = [opened, closed]
            .map(|depth| depth.map_or('-', |depth| char::from(b'0' + (depth % 10) as u8)));
        let address = line.address.map(|address| format!("{address:04X}")).unwrap_or_default();
        format!("{address:>6} {opened}{closed} {letter}")
    }

    /// Puts `@` and the number just past each faulty symbol, on as many rows as that takes.
    fn flag(&mut self, diagnostics: &[&Diagnostic], text: &str, line_start: u32) {
        let mut rows: Vec<String> = Vec::new();
        for diagnostic in diagnostics {
            let end = text.floor_char_boundary((diagnostic.span.end - line_start) as usize);
            let column = MARGIN + printed(&text[..end]).chars().count();
            let tag = if diagnostic.is_error() { "***ERROR***" } else { "**WARNING**" };
            let row = rows
                .iter()
                .position(|row| row.starts_with(tag) && row.len() < column)
                .unwrap_or_else(|| {
                    rows.push(tag.to_owned());
                    rows.len() - 1
                });
            let number = diagnostic.code.map(|code| code.to_string()).unwrap_or_default();
            let padding = " ".repeat(column - rows[row].len());
            rows[row] += &format!("{padding}@{number}");
        }
        rows.iter().for_each(|row| self.print(row));
    }

    fn code(&mut self, routine: &Routine) {
        self.print(&format!("{:MARGIN$}CODE OF {}", "", routine.name));
        for (offset, instruction) in &routine.instructions {
            let mut bytes = Vec::new();
            instruction.encode(&mut bytes);
            let bytes =
                bytes.iter().fold(String::new(), |text, byte| text + &format!("{byte:02X}"));
            self.print(&format!(
                "{:MARGIN$}{:04X}  {bytes:14}{instruction}",
                "",
                offset - routine.code.start
            ));
        }
    }

    fn trailer(&mut self) {
        let listing = self.listing;
        let errors = || listing.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let flagged: BTreeSet<_> = errors().map(|error| listing.line_of(error.span)).collect();
        self.print("");
        self.print("*** COMPILATION CONCLUDED");
        self.print(&match flagged.len() {
            0 => "*** NO ERRORS DETECTED".to_owned(),
            count => {
                format!("*** ERRORS DETECTED IN {count} LINE{}", if count == 1 { "" } else { "S" })
            }
        });
        for number in listing
            .diagnostics
            .iter()
            .filter_map(|diagnostic| diagnostic.code)
            .collect::<BTreeSet<_>>()
        {
            self.print(&format!(
                "{number:6}: {}",
                Fault::summary(number, listing.dialect.numbering)
            ));
        }
    }

    fn print(&mut self, line: &str) {
        if self.room == 0 {
            self.new_page();
        }
        self.room -= 1;
        self.text.push_str(line.trim_end());
        self.text.push('\n');
    }

    fn new_page(&mut self) {
        let Timestamp { year, month, day, hour, minute, second } = self.listing.time;
        let product = format!("P8000 {} {}", env!("CARGO_PKG_VERSION"), self.listing.dialect.name)
            .to_uppercase();
        let feed = if self.text.is_empty() { "" } else { "\x0C" };
        self.page += 1;
        self.room = self.page_length.map_or(usize::MAX, |length| length - 2);
        let _ = match self.page_length {
            None => write!(self.text, "{feed}"),
            Some(_) => writeln!(
                self.text,
                "{feed}{product:26}{:40}  {day:02}/{month:02}/{:02}  {hour:02}:{minute:02}:{second:02}  PAGE {}\n{}",
                self.title,
                year % 100,
                self.page,
                format!("{:26}{}", "", self.subtitle).trim_end()
            ),
        };
    }
}

/// A printer has no tabs, and the marks under a line must know its columns.
fn printed(text: &str) -> String {
    const TAB_WIDTH: usize = 8;
    let mut characters = Vec::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => characters.resize((characters.len() + 1).next_multiple_of(TAB_WIDTH), ' '),
            '\x0C' => characters.push(' '),
            _ => characters.push(character),
        }
    }
    characters.into_iter().collect()
}
