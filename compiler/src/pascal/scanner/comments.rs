//! Comments, the options in them, and control cards.

use s370::ebcdic::Name;
use source::Span;

use super::{Control, Cursor, Scanner};
use crate::pascal::dialect::Rule;
use crate::pascal::faults::Fault;
use crate::pascal::modes::NESTED_COMMENTS;
use crate::pascal::token::{Kind, Token};

const DEEPEST_INCLUSION: usize = 16;
const MOST_INCLUSIONS: usize = 1_000;
const TITLE_LENGTH: usize = 40;

impl Scanner<'_, '_> {
    /// Skips a comment whose opening, from `start`, has been read. There is no symbol to return.
    pub(super) fn comment(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        opener: &str,
        closer: &str,
    ) -> Option<Kind> {
        let (opening, is_quoted) = (cursor.span_from(start), opener == closer);
        if !is_quoted && cursor.eat(b'$') {
            let has_margins = self.dialect.follows(Rule::MarginOptions);
            let option = if has_margins { Self::option_with_margins } else { Self::option };
            while option(self, cursor) && cursor.eat(b',') {}
        }
        let either_closes = self.dialect.follows(Rule::EitherCommentCloser);
        let closers = if either_closes { ["}", "*)"] } else { [closer; 2] };
        let (nests, mut depth) = (self.modes.is_on(NESTED_COMMENTS), 1_usize);
        while depth > 0 {
            let rest = cursor.rest();
            if let Some(closer) = closers.iter().find(|&closer| rest.starts_with(closer)) {
                (cursor.at, depth) = (cursor.at + closer.len(), depth - 1);
            } else if nests && rest.starts_with(opener) {
                (cursor.at, depth) = (cursor.at + opener.len(), depth + 1);
            } else if cursor.take_character().is_none() && !self.next_line(cursor) {
                let message = format!("this comment is never closed by `{closer}`");
                self.report.error(Fault::Symbol, opening, message);
                self.scanned.tokens.push(Token { kind: Kind::Invalid, span: opening });
                break;
            }
        }
        None
    }

    /// Skips what later Pascals take for a comment, and reports the first.
    pub(super) fn line_comment(&mut self, cursor: &mut Cursor, start: usize) -> Option<Kind> {
        if !std::mem::replace(&mut self.has_line_comment, true) {
            self.report
                .error(
                    Fault::Symbol,
                    cursor.span(start, start + 2),
                    "`//` starts no comment in this Pascal",
                )
                .help("write each such comment between `{` and `}`, or `(*` and `*)`");
        }
        cursor.at = cursor.limit;
        None
    }

    /// control-card = "$" ("title" text | "eject" | "space" digits | "untitle")
    ///
    /// Only the first letter of the word counts.
    pub(super) fn control_card(&mut self, cursor: &mut Cursor) {
        let span = cursor.span(cursor.at, cursor.limit);
        cursor.at += 1;
        let word = cursor.take_while(|byte| byte.is_ascii_alphabetic());
        let operand = cursor.rest().trim();
        let control = match word.bytes().next().map(|letter| letter.to_ascii_uppercase()) {
            Some(b'T') => Some(title(operand)),
            Some(b'E') => Some(Control::Eject),
            Some(b'S') => {
                let count = operand.split(|digit: char| !digit.is_ascii_digit()).next();
                Some(Control::Space(count.and_then(|count| count.parse().ok()).unwrap_or(1)))
            }
            Some(b'U') => Some(Control::Untitle),
            _ => None,
        };
        let known = ["TITLE", "EJECT", "SPACE", "UNTITLE"].map(|full| full.get(..word.len()));
        if word.is_empty() || !known.contains(&Some(&word.to_ascii_uppercase())) {
            let message = "`$` in column 1 makes this line a listing control; it is not compiled";
            self.report.warning(None, span, message);
        }
        let controls = std::iter::once(Control::Card).chain(control);
        self.scanned.controls.extend(controls.map(|control| (span, control)));
        (cursor.at, cursor.limit) = (cursor.line_end, cursor.line_end);
    }

    /// option = letter ("+" | "-" | cdc: "=" | number | string ["/" string]) | system: "I" path
    ///
    /// Returns false if there is none, and the rest of the comment is just that.
    fn option(&mut self, cursor: &mut Cursor) -> bool {
        let start = cursor.at;
        let Some(letter) = cursor.peek(0).filter(u8::is_ascii_alphabetic) else { return false };
        let letter = letter.to_ascii_uppercase();
        let known = self.dialect.option_letters.contains(char::from(letter));
        cursor.at += 1;
        match cursor.peek(0) {
            Some(sign @ (b'+' | b'-' | b'=')) => {
                cursor.at += 1;
                let on =
                    if sign == b'=' { self.previous_modes.is_on(letter) } else { sign == b'+' };
                let columns = self.previous_modes.columns;
                if known {
                    self.switch(letter, on, cursor.span_from(start));
                }
                if known && (letter, sign) == (b'U', b'=') {
                    self.modes.columns = columns;
                }
            }
            Some(b'0'..=b'9') if known => {
                let number = cursor.take_while(|byte| byte.is_ascii_digit()).parse().unwrap_or(0);
                cursor.eat(b'B');
                self.numeric_option(letter, number, cursor.span_from(start));
            }
            Some(b'\'') if known => {
                let text = option_string(cursor);
                let second = cursor.eat(b'/').then(|| option_string(cursor));
                self.string_option(letter, text, second, cursor.span_from(start));
            }
            Some(b' ') if letter == b'I' && self.dialect.follows(Rule::SystemProgramming) => {
                cursor.at += 1;
                let path =
                    cursor.take_while(|byte| byte.is_ascii_graphic() && !b"}*".contains(&byte));
                self.include(path, cursor.span_from(start));
            }
            _ => return false,
        }
        self.report.modes.record(cursor.file, cursor.at as u32, self.modes);
        if letter == b'U' {
            self.limit_columns(cursor);
        }
        true
    }

    fn switch(&mut self, letter: u8, on: bool, span: Span) {
        if letter == b'E' && self.modes.makes_module(self.dialect) {
            let help = "once E+ has made the source an external module, it stays one";
            self.report.error(Fault::ModuleOption, span, "option E is already on").help(help);
            return;
        }
        self.previous_modes.set(letter, self.modes.is_on(letter));
        if letter == b'U' {
            self.previous_modes.columns = self.modes.columns;
        }
        self.modes.set(letter, on);
    }

    fn numeric_option(&mut self, letter: u8, number: usize, span: Span) {
        match letter {
            b'U' => {
                self.switch(letter, true, span);
                self.modes.columns = Some(number.clamp(10, 120));
            }
            b'L' => self.scanned.controls.push((span, Control::PageLength(number))),
            b'P' => self.switch(letter, false, span),
            // The others size buffers and work space, which the run-time library does by itself.
            _ => {}
        }
    }

    fn string_option(&mut self, letter: u8, text: &str, second: Option<&str>, span: Span) {
        match (letter, second) {
            (b'E', _) if text.is_ascii() => self.modes.entry_name = Some(Name::truncated(text)),
            (b'L', _) => self.scanned.controls.push((span, title(text))),
            (b'I', Some(library)) => self.include(&format!("{library}/{text}"), span),
            (b'I', None) => self.include(text, span),
            _ => {}
        }
    }

    fn include(&mut self, name: &str, span: Span) {
        self.inclusions += 1;
        let found = if self.depth == DEEPEST_INCLUSION {
            Err(format!("included files nest at most {DEEPEST_INCLUSION} deep"))
        } else if self.inclusions > MOST_INCLUSIONS {
            Err(format!("a program includes at most {MOST_INCLUSIONS} files"))
        } else {
            (self.include)(&self.sources[span.file], name)
        };
        match found {
            Ok(source) => {
                let file = self.sources.add(source);
                self.scanned.controls.push((span, Control::Include(file)));
                self.depth += 1;
                self.file(file);
                self.depth -= 1;
            }
            Err(cause) => {
                self.report.error(
                    Fault::Include,
                    span,
                    format!("cannot include `{name}`: {cause}"),
                );
            }
        }
    }
}

fn title(text: &str) -> Control {
    Control::Title(text.chars().take(TITLE_LENGTH).collect())
}

fn option_string<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    let text = cursor.rest().strip_prefix('\'').and_then(|rest| rest.split_once('\''));
    cursor.at += text.map_or(0, |(text, _)| text.len() + 2);
    text.map_or("", |(text, _)| text)
}
