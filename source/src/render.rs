//! Diagnostics as text: for people, with the line and a caret, or as JSON for tools.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use s370::encoding::{printable, printable_lines};
use serde::Serialize;

use crate::{Diagnostic, Severity, Sources, Span};

/// How many bytes of a long line are shown before a span's start, and how many after it.
const CONTEXT: usize = 100;
const ELLIPSIS: &str = "...";

/// How a diagnostic is rendered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// Text with an excerpt of the source, without colour.
    #[default]
    Plain,
    /// As `Plain`, with a terminal's colours.
    Colour,
    /// One JSON object on one line.
    Json,
}

impl<P: Copy + Into<Option<Span>>> Diagnostic<P> {
    /// The text to print, with its last line end.
    pub fn render(&self, sources: &Sources, style: Style) -> String {
        // A blank line sets off an excerpt of a source.
        let end = if self.span.into().is_some() { "\n\n" } else { "\n" };
        match style {
            Style::Plain => self.for_people(sources, Renderer::plain()) + end,
            Style::Colour => self.for_people(sources, Renderer::styled()) + end,
            Style::Json => self.as_json(sources) + "\n",
        }
    }

    fn for_people(&self, sources: &Sources, renderer: Renderer) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(printable_lines(&self.message));
        if let Some(code) = self.code {
            title = title.id(code.to_string());
        }
        let hints = self.notes.iter().filter(|note| note.span.is_none());
        let span = self.span.into();
        let hint_level = if span.is_some() { Level::HELP } else { Level::NOTE };
        let first = title
            .elements(span.into_iter().flat_map(|span| excerpt(sources, span)))
            .elements(hints.map(|note| hint_level.clone().message(printable_lines(&note.message))));
        let other_places = self.notes.iter().filter_map(|note| {
            Some(
                Level::NOTE
                    .primary_title(printable_lines(&note.message))
                    .elements(excerpt(sources, note.span?)),
            )
        });
        let report: Vec<Group> = std::iter::once(first).chain(other_places).collect();
        let text = renderer.term_width(4 * CONTEXT).render(&report);
        let is_margin = |line: &str| span.is_none() && without_colours(line).trim() == "|";
        let lines = text.lines().filter(|line| !is_empty_origin(line) && !is_margin(line));
        // Without a line number the margin is a column narrower, and the notes would not line up.
        lines.collect::<Vec<_>>().join(if span.is_some() { "\n" } else { "\n " })
    }

    fn as_json(&self, sources: &Sources) -> String {
        let notes = self.notes.iter().map(|note| JsonNote {
            message: &note.message,
            place: note.span.map(|span| Place::of(sources, span)),
        });
        let json = Json {
            severity: match self.severity {
                Severity::Warning => "warning",
                Severity::Error => "error",
            },
            code: self.code,
            message: &self.message,
            place: self.span.into().map(|span| Place::of(sources, span)),
            notes: notes.collect(),
        };
        serde_json::to_string(&json).expect("strings and numbers always serialise")
    }
}

/// The place and the first line of `span`, cut so that the work does not grow with the line.
fn excerpt(sources: &Sources, span: Span) -> [Element<'_>; 2] {
    let file = &sources[span.file];
    let position = file.position(span.start);
    let line = file.line_range(position.line);
    let text = file.text();
    let within = |offset: usize| text.floor_char_boundary(offset.clamp(line.start, line.end));
    let start = within(span.start as usize);
    let shown = within(start.saturating_sub(CONTEXT))..within(start + CONTEXT);
    let end = within((span.end as usize).clamp(start, shown.end));

    let before = if shown.start > line.start { ELLIPSIS } else { "" };
    let after = if shown.end < line.end { ELLIPSIS } else { "" };
    let shifted = |offset: usize| offset - shown.start + before.len();
    // The line end gives an empty line, or the place after the last character, its caret.
    let snippet = Snippet::source(format!("{before}{}{after}\n", &text[shown.clone()]))
        .line_start(position.line as usize)
        .annotation(AnnotationKind::Primary.span(shifted(start)..shifted(end)));
    let origin = Origin::path(printable(file.name()))
        .line(position.line as usize)
        .char_column(position.column as usize);
    [origin.into(), snippet.into()]
}

/// A snippet cannot name its own place, as a cut line would give the wrong column. The renderer
/// then leaves a line that holds only `:::`, and perhaps colours.
fn is_empty_origin(line: &str) -> bool {
    line.starts_with(' ') && !line.contains(['|', '=']) && line.contains("::: ")
}

fn without_colours(line: &str) -> String {
    let mut pieces = line.split('\x1B');
    let first = pieces.next().into_iter();
    first.chain(pieces.filter_map(|piece| Some(piece.split_once('m')?.1))).collect()
}

#[derive(Serialize)]
struct Json<'a> {
    severity: &'a str,
    code: Option<u16>,
    message: &'a str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
    notes: Vec<JsonNote<'a>>,
}

#[derive(Serialize)]
struct JsonNote<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
}

#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl<'a> Place<'a> {
    fn of(sources: &'a Sources, span: Span) -> Self {
        let file = &sources[span.file];
        let (start, end) = (file.position(span.start), file.position(span.end));
        Self {
            file: file.name(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SourceFile;

    fn render(text: &str, start: u32, end: u32, style: Style) -> String {
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new("p.pas", text));
        Diagnostic::error(Span { file, start, end }, "unknown name")
            .with_code(104)
            .with_help("did you mean `sum`?")
            .with_note(Span { file, start: 4, end: 7 }, "declared here")
            .render(&sources, style)
    }

    #[test]
    fn people_get_place_line_caret_and_notes() {
        let expected = "\
error[104]: unknown name
 --> p.pas:2:5
  |
2 | 'é' sun := 1
  |     ^^^
  |
  = help: did you mean `sum`?
note: declared here
 --> p.pas:1:5
  |
1 | var sum;
  |     ^^^

";
        assert_eq!(render("var sum;\n'é' sun := 1\n", 14, 17, Style::Plain), expected);
    }

    #[test]
    fn tools_get_one_line_of_json() {
        let expected = concat!(
            r#"{"severity":"error","code":104,"message":"unknown name","file":"p.pas","#,
            r#""line":2,"column":1,"end_line":2,"end_column":4,"notes":["#,
            r#"{"message":"did you mean `sum`?"},{"message":"declared here","file":"p.pas","#,
            r#""line":1,"column":5,"end_line":1,"end_column":8}]}"#,
            "\n"
        );
        assert_eq!(render("var sum;\nsun", 9, 12, Style::Json), expected);
    }

    #[test]
    fn a_diagnostic_needs_no_place() {
        let error = Diagnostic::unplaced(Severity::Error, "no input").with_help("name one");
        let render = |style| error.render(&Sources::default(), style);
        assert_eq!(render(Style::Plain), "error: no input\n  = note: name one\n");
        assert_eq!(without_colours(&render(Style::Colour)), render(Style::Plain));
        assert_eq!(
            render(Style::Json),
            r#"{"severity":"error","code":null,"message":"no input","notes":[{"message":"name one"}]}"#.to_owned() + "\n"
        );
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let text = format!("{0}sun{0}", "é".repeat(50_000));
        let rendered = render(&text, 100_000, 100_003, Style::Plain);
        assert!(rendered.contains("p.pas:1:50001\n") && rendered.contains("éé...\n"), "{rendered}");
        assert!(rendered.len() < 1000);
    }

    #[test]
    fn every_span_gets_a_caret() {
        let text = "a\t¬↑\x0C\n\n\0b\n";
        for start in 0..16 {
            for end in 0..16 {
                let rendered = render(text, start, end, Style::Plain);
                let (error, _) = rendered.split_once("help").unwrap();
                assert!(error.contains('^'), "{start}..{end}\n{rendered}");
            }
        }
    }
}
