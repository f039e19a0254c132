//! The listing: each program unit with its offsets, its diagnostics and a map of its names.

use std::collections::BTreeMap;
use std::fmt::Write;

use s370::time::Timestamp;
use source::{Diagnostic, SourceFile};

use super::report::counted;
use super::tree::{AreaKind, Extent, Role, Storage, Symbol, Unit};
use crate::Compilation;

/// The lines of a page below its heading.
const PAGE_LINES: usize = 58;
const MARGIN: usize = 15;

pub struct Listing<'a> {
    pub source: &'a SourceFile,
    pub units: &'a [Unit],
    pub compilation: &'a Compilation,
    pub time: Timestamp,
}

impl Listing<'_> {
    /// Each unit starts a page, with the comments that come before it.
    pub fn render(&self) -> String {
        let (offsets, mut diagnostics) =
            (self.offsets(), self.compilation.diagnostics.iter().peekable());
        let last_line = self.source.text().lines().count().max(1) as u32;
        let (mut sections, mut first) = (Vec::new(), 1);
        for number in 0..self.units.len().max(1) {
            let unit = self.units.get(number);
            let end = unit.filter(|_| number + 1 < self.units.len());
            let last = end.map_or(last_line, |unit| self.source.line_number(unit.span.end));
            let mut lines = Vec::new();
            for line in first..=last {
                let offset =
                    offsets.get(&line).map(|offset| format!("{offset:06X}")).unwrap_or_default();
                lines.push(format!(
                    "{offset:6} {line:6}  {}",
                    self.source.line(line).replace('\x0C', " ")
                ));
                let is_here = |it: &&Diagnostic| self.source.line_number(it.span.start) <= line;
                lines.extend(
                    std::iter::from_fn(|| diagnostics.next_if(is_here)).map(|it| self.flag(it)),
                );
            }
            lines.extend(
                unit.filter(|_| !self.compilation.has_errors()).map(map).unwrap_or_default(),
            );
            first = last + 1;
            sections.push((unit.map_or("", |unit| unit.name.text.as_str()), lines));
        }
        sections.last_mut().expect("a section").1.extend([String::new(), self.summary()]);
        self.paginate(&sections)
    }

    /// Where in its control section the code of each line starts.
    fn offsets(&self) -> BTreeMap<u32, u32> {
        let routines = self.compilation.modules.iter().flat_map(|module| &module.routines);
        let runs = routines.flat_map(|routine| &routine.lines);
        runs.rev().map(|run| (run.line, run.code.start)).collect()
    }

    fn flag(&self, diagnostic: &Diagnostic) -> String {
        let tag = if diagnostic.is_error() { "***ERROR***" } else { "**WARNING**" };
        let column = self.source.position(diagnostic.span.start).column as usize;
        format!("{tag:MARGIN$}{}$ {}", " ".repeat(column - 1), diagnostic.message)
    }

    fn summary(&self) -> String {
        let all = &self.compilation.diagnostics;
        let errors = all.iter().filter(|diagnostic| diagnostic.is_error()).count();
        format!("*** {}, {}", counted(errors, "error"), counted(all.len() - errors, "warning"))
            .to_uppercase()
    }

    fn paginate(&self, sections: &[(&str, Vec<String>)]) -> String {
        let Timestamp { year, month, day, hour, minute, second } = self.time;
        let product = format!("P8000 {} FORTRAN IV", env!("CARGO_PKG_VERSION"));
        let time =
            format!("{day:02}/{month:02}/{:02}  {hour:02}:{minute:02}:{second:02}", year % 100);
        let pages = sections
            .iter()
            .flat_map(|(title, lines)| lines.chunks(PAGE_LINES).map(move |it| (title, it)));
        let mut text = String::new();
        for (number, (title, lines)) in (1..).zip(pages) {
            let feed = if number == 1 { "" } else { "\x0C" };
            let _ = writeln!(text, "{feed}{product:26}{title:40}  {time}  PAGE {number}\n");
            text.extend(lines.iter().flat_map(|line| [line.trim_end(), "\n"]));
        }
        text
    }
}

/// The names in alphabetical order, then the COMMON blocks.
fn map(unit: &Unit) -> Vec<String> {
    let mut names: Vec<String> = unit.symbols.items().filter_map(|it| map_line(unit, it)).collect();
    names.sort();
    let blocks = unit.areas.items().filter_map(|area| match &area.kind {
        AreaKind::Common(name) => Some(format!("COMMON /{}/ HAS {} BYTES", name.text, area.length)),
        _ => None,
    });
    let heading = [String::new(), format!("{:10} {:10} {:14} STORAGE", "NAME", "TYPE", "KIND")];
    let lines = heading.into_iter().chain(names).chain(blocks);
    lines.map(|line| format!("{:MARGIN$}{line}", "")).collect()
}

fn map_line(unit: &Unit, symbol: &Symbol) -> Option<String> {
    let extent = |extent: &Extent| match extent {
        Extent::Constant(count) => count.to_string(),
        Extent::Adjustable(_) => "*".to_owned(),
    };
    let extents: Vec<String> = symbol.extents.iter().map(extent).collect();
    let (has_type, kind) = match symbol.role {
        Role::Variable if symbol.is_array() => (true, format!("ARRAY({})", extents.join(","))),
        Role::Variable => (true, "VARIABLE".to_owned()),
        Role::StatementFunction(_) => (true, "STATEMENT FN".to_owned()),
        Role::Procedure => (false, "EXTERNAL".to_owned()),
        Role::Intrinsic => (false, "BUILT-IN".to_owned()),
        Role::Namelist(_) => (false, "NAMELIST".to_owned()),
        Role::Open | Role::Own | Role::Unknown => return None,
    };
    let storage = match symbol.storage {
        Storage::None => String::new(),
        Storage::Indirect => "DUMMY, BY LOCATION".to_owned(),
        Storage::Static(..) if symbol.is_dummy => "DUMMY".to_owned(),
        Storage::Static(area, offset) => match &unit.areas[area].kind {
            AreaKind::Single => "LOCAL".to_owned(),
            AreaKind::Equivalence => format!("EQUIVALENCE + {offset}"),
            AreaKind::Common(name) => format!("/{}/ + {offset}", name.text),
        },
    };
    let ty = if has_type { symbol.ty.to_string() } else { String::new() };
    Some(format!("{:10} {ty:10} {kind:14} {storage}", symbol.name.text))
}
