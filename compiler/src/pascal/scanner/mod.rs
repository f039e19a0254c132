//! From text to tokens. Comments, options, control cards and included files end here.

mod comments;
mod literals;
mod margins;

use source::{FileId, Sources, Span};

use super::charset::Alphabet;
use super::dialect::{Definition, Feature, Rule};
use super::faults::Fault;
use super::modes::Modes;
use super::names::Names;
use super::report::Reporter;
use super::token::{DataId, Kind, Token};
use crate::ir::{Index, Table};
use crate::{Includer, Options};

pub struct Scanned {
    /// The last is [`Kind::EndOfText`].
    pub tokens: Vec<Token>,
    pub names: Names,
    pub data: Table<DataId, Vec<u8>>,
    pub controls: Vec<(Span, Control)>,
}

/// What the listing must know of a place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Control {
    /// The line is a control card, and is not listed.
    Card,
    Title(String),
    Subtitle(String),
    Eject,
    Space(usize),
    Untitle,
    PageLength(usize),
    Include(FileId),
}

pub fn scan(
    sources: &mut Sources,
    file: FileId,
    options: &Options,
    include: &mut Includer,
    report: &mut Reporter,
) -> Scanned {
    let dialect = report.dialect;
    let mut names = Names::new(dialect.significant);
    let modes = Modes::initial(dialect, &options.switches);
    let mut scanner = Scanner {
        dialect,
        alphabet: Alphabet::new(dialect, options),
        reserved: reserve_words(&mut names, dialect),
        scanned: Scanned {
            tokens: Vec::new(),
            names,
            data: Table::default(),
            controls: Vec::new(),
        },
        sources,
        include,
        report,
        modes,
        previous_modes: modes,
        inclusions: 0,
        depth: 0,
        uses_at_sign: false,
        has_line_comment: false,
        skipped_columns: 0,
        word: String::new(),
    };
    let end = scanner.file(file);
    scanner.scanned.tokens.push(Token { kind: Kind::EndOfText, span: end });
    if scanner.uses_at_sign {
        join_unequal_signs(&mut scanner.scanned.tokens);
    }
    scanner.report.modes.finish();
    scanner.scanned
}

struct Scanner<'a, 'i> {
    dialect: &'static Definition,
    alphabet: Alphabet,
    /// The reserved word, if any, for each of the first names.
    reserved: Vec<Option<Kind>>,
    scanned: Scanned,
    sources: &'a mut Sources,
    include: &'a mut Includer<'i>,
    report: &'a mut Reporter,
    modes: Modes,
    /// What each letter was before it was last set.
    previous_modes: Modes,
    inclusions: usize,
    depth: usize,
    uses_at_sign: bool,
    has_line_comment: bool,
    /// How many columns lie before the left margin.
    skipped_columns: usize,
    word: String,
}

/// A position in one file.
struct Cursor<'t> {
    file: FileId,
    text: &'t str,
    at: usize,
    line_start: usize,
    /// The end of the columns that are read.
    limit: usize,
    line_end: usize,
}

impl Scanner<'_, '_> {
    /// Scans to the end of `file` or of the program, and returns the place of its last symbol.
    fn file(&mut self, file: FileId) -> Span {
        // A copy, because including another file changes `sources`.
        let text = self.sources[file].text().to_owned();
        let cursor = &mut Cursor { file, text: &text, at: 0, line_start: 0, limit: 0, line_end: 0 };
        self.report.modes.record(file, 0, self.modes);
        self.start_line(cursor, 0);
        while !self.program_has_ended() {
            match cursor.peek(0) {
                None if self.next_line(cursor) => {}
                None => break,
                Some(b' ' | b'\t' | 0x0B | 0x0C) => cursor.at += 1,
                Some(first) => self.symbol(cursor, first),
            }
        }
        let last = self.scanned.tokens.last().map_or(cursor.span(0, 0), |t| t.span);
        Span { start: last.end, ..last }
    }

    /// Whatever follows `end.` is no part of the program.
    fn program_has_ended(&self) -> bool {
        matches!(&self.scanned.tokens[..], [.., end, period]
            if period.kind == Kind::Period && end.kind == Kind::End)
    }

    fn next_line(&mut self, cursor: &mut Cursor) -> bool {
        let unread = cursor.text[cursor.limit..cursor.line_end].trim_end();
        if !unread.is_empty() && self.modes.columns.is_none() {
            let span = cursor.span(cursor.limit, cursor.limit + unread.len());
            let columns = self.dialect.columns.unwrap_or_default();
            let message = format!("{} reads only {columns} columns of a line", self.dialect.title);
            if self.dialect.follows(Rule::LongLinesFail) {
                self.report.error(Fault::LongLine, span, message);
            } else {
                self.report.warning(Some(Fault::LongLine), span, message);
            }
        }
        let more = cursor.line_end < cursor.text.len();
        if more {
            self.start_line(cursor, cursor.line_end + 1);
        }
        more
    }

    fn start_line(&mut self, cursor: &mut Cursor, start: usize) {
        let rest = &cursor.text[start..];
        (cursor.at, cursor.line_start) = (start, start);
        cursor.line_end = start + rest.find('\n').unwrap_or(rest.len());
        self.limit_columns(cursor);
        let margin = cursor.rest().char_indices().nth(self.skipped_columns);
        cursor.at = margin.map_or(cursor.limit, |(at, _)| start + at);
        if rest.starts_with('$') && self.dialect.follows(Rule::ControlCards) {
            self.control_card(cursor);
        }
    }

    fn limit_columns(&self, cursor: &mut Cursor) {
        let line = &cursor.text[cursor.line_start..cursor.line_end];
        let columns = self.modes.columns.or(self.dialect.columns);
        let cut = columns.and_then(|columns| line.char_indices().nth(columns));
        cursor.limit = cut.map_or(cursor.line_end, |(at, _)| cursor.line_start + at).max(cursor.at);
    }

    fn symbol(&mut self, cursor: &mut Cursor, first: u8) {
        let start = cursor.at;
        let kind = match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'_' => self.word(cursor),
            b'0'..=b'9' => self.number(cursor),
            b'\'' => self.string(cursor),
            _ => match self.sign(cursor) {
                Some(kind) => kind,
                None => return,
            },
        };
        self.scanned.tokens.push(Token { kind, span: cursor.span_from(start) });
        if self.modes.entry_name.take().is_some() {
            self.report.modes.record(cursor.file, cursor.at as u32, self.modes);
        }
    }

    fn word(&mut self, cursor: &mut Cursor) -> Kind {
        let start = cursor.at;
        let mut text = cursor.take_while(|byte| byte.is_ascii_alphanumeric());
        if matches!(cursor.peek(0), Some(b'$' | b'_')) {
            cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"$_".contains(&byte));
            text = &cursor.text[start..cursor.at];
            self.report.require(Feature::NameSigns, cursor.span_from(start));
        }
        if let Some(letter) =
            cursor.rest().chars().next().filter(|&next| next.is_alphabetic() && !self.is_sign(next))
        {
            let at = cursor.at;
            cursor.at += letter.len_utf8();
            return self.bad_character(cursor, letter, at);
        }
        self.word.clear();
        self.word.push_str(text);
        self.word.make_ascii_uppercase();
        let spelling = self.scanned.names.intern(&self.word);
        let name = self.scanned.names.significant_part(spelling);
        self.reserved.get(name.index()).copied().flatten().unwrap_or(Kind::Name(spelling))
    }

    /// Whether a letter that is not ASCII stands for a sign.
    fn is_sign(&self, letter: char) -> bool {
        letter == 'Ö' && self.dialect.follows(Rule::HerculesSigns)
    }

    /// `None` after a comment or a blank that is not ASCII.
    fn sign(&mut self, cursor: &mut Cursor) -> Option<Kind> {
        let start = cursor.at;
        let first = match cursor.take_character()? {
            sign if !self.dialect.follows(Rule::HerculesSigns) => sign,
            '×' => '|',
            '¢' | 'Ö' => '@',
            '¯' => return self.comment(cursor, start, "¯", "ò"),
            sign => sign,
        };
        let [quoted, slashed] =
            [Rule::QuotedComments, Rule::SlashBrackets].map(|rule| self.dialect.follows(rule));
        let mainframe = self.dialect.follows(Rule::MainframeSigns);
        let pair = match (first, cursor.peek(0).unwrap_or(b' ')) {
            ('(', b'*') => {
                cursor.at += 1;
                return self.comment(cursor, start, "(*", "*)");
            }
            ('"', _) if quoted => return self.comment(cursor, start, "\"", "\""),
            ('#', _) if quoted => return None,
            ('(', b'#') if quoted => None,
            ('(', b'/') if slashed => Some(Kind::LeftBracket),
            ('/', b')') if slashed => Some(Kind::RightBracket),
            ('/', b'/') => return self.line_comment(cursor, start),
            (':', b'=') => Some(Kind::Becomes),
            ('<', b'=') => Some(Kind::LessOrEqual),
            ('<', b'>') | ('¬' | '~', b'=') => Some(Kind::NotEqual),
            ('>', b'=') => Some(Kind::GreaterOrEqual),
            ('.', b'.') => Some(Kind::Range),
            ('(', b'.') => Some(Kind::LeftBracket),
            ('.', b')') => Some(Kind::RightBracket),
            ('(', b'#') => Some(Kind::LeftStructure),
            ('#', b')') => Some(Kind::RightStructure),
            ('*', b'*') => Some(Kind::Power),
            ('/', b'\\') => Some(Kind::And),
            ('\\', b'/') => Some(Kind::Or),
            _ => None,
        };
        cursor.at += usize::from(pair.is_some());
        let span = cursor.span_from(start);
        let kind = match first {
            _ if pair.is_some() => pair,
            '{' => return self.comment(cursor, start, "{", "}"),
            '»' if mainframe => return self.comment(cursor, start, "»", "º"),
            '%' if mainframe => Some(Kind::RightBracket),
            '^' if mainframe => Some(Kind::Caret),
            '#' if self.dialect.has(Feature::HashForUnequal) => {
                self.report.require(Feature::HashForUnequal, span);
                Some(Kind::NotEqual)
            }
            _ if first.is_whitespace() => return None,
            _ => single_sign(first),
        };
        self.uses_at_sign |= first == '@';
        if matches!(kind, Some(Kind::And | Kind::Or | Kind::Not)) || matches!(first, '¬' | '~') {
            self.report.require(Feature::LogicalSigns, span);
        }
        Some(kind.unwrap_or_else(|| self.bad_character(cursor, first, start)))
    }

    fn bad_character(&mut self, cursor: &mut Cursor, character: char, start: usize) -> Kind {
        let quote = "\"“”‘’`".contains(character);
        let rest = &cursor.text[cursor.at..cursor.limit];
        if let Some(length) = rest.find(['"', '”', '’']).filter(|_| quote) {
            cursor.at += length;
            cursor.take_character();
        }
        let follows_another = self
            .scanned
            .tokens
            .last()
            .is_some_and(|last| last.kind == Kind::Invalid && last.span.end as usize == start);
        if !follows_another {
            let message = format!("the character {} means nothing here", quoted(character));
            let help = match character {
                _ if quote => Some("a string stands between apostrophes: 'like this'"),
                // What a bracket of one code page is in the others.
                'Ý' | '¨' | '¢' => Some("an EBCDIC source may need another `--codepage`"),
                _ => None,
            };
            self.report.error(Fault::Character, cursor.span_from(start), message).help_if(help);
        }
        if character.is_alphabetic() {
            // The rest of a foreign word is no name of its own.
            let rest = cursor.rest();
            cursor.at += rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        }
        Kind::Invalid
    }
}

impl<'t> Cursor<'t> {
    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes()[..self.limit].get(self.at + ahead).copied()
    }

    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.peek(0).is_some_and(|byte| byte.eq_ignore_ascii_case(&wanted));
        self.at += usize::from(found);
        found
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..self.limit]
    }

    fn take_character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// `accept` must take only ASCII.
    fn take_while(&mut self, accept: impl Fn(u8) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| accept(byte)).count();
        self.at += length;
        &rest[..length]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn span_from(&self, start: usize) -> Span {
        self.span(start, self.at)
    }
}

fn reserve_words(names: &mut Names, dialect: &Definition) -> Vec<Option<Kind>> {
    let mut reserved = Vec::new();
    for &word in Kind::WORDS.iter().filter(|word| word.is_reserved_in(dialect)) {
        let spelling = names.intern(&word.text().to_ascii_uppercase());
        reserved.resize(names.count(), None);
        reserved[names.significant_part(spelling).index()] = Some(word);
    }
    reserved
}

fn single_sign(character: char) -> Option<Kind> {
    Some(match character {
        '+' => Kind::Plus,
        '-' => Kind::Minus,
        '*' => Kind::Star,
        '/' => Kind::Slash,
        '=' => Kind::Equal,
        '<' => Kind::Less,
        '>' => Kind::Greater,
        '(' => Kind::LeftParenthesis,
        ')' => Kind::RightParenthesis,
        '[' => Kind::LeftBracket,
        ']' => Kind::RightBracket,
        '.' => Kind::Period,
        ',' => Kind::Comma,
        ';' => Kind::Semicolon,
        ':' => Kind::Colon,
        '@' | '^' | '↑' => Kind::Arrow,
        '&' | '∧' => Kind::And,
        '|' | '∨' => Kind::Or,
        '¬' | '~' => Kind::Not,
        '≠' => Kind::NotEqual,
        '≤' => Kind::LessOrEqual,
        '≥' => Kind::GreaterOrEqual,
        _ => return None,
    })
}

/// Where `@` marks pointers, `^=` is what a file transfer made of `¬=`. The grammar settles what
/// any other `^` is.
fn join_unequal_signs(tokens: &mut Vec<Token>) {
    tokens.dedup_by(|next, caret| {
        let unequal = (caret.kind, next.kind) == (Kind::Caret, Kind::Equal)
            && caret.span.end == next.span.start;
        if unequal {
            *caret = Token { kind: Kind::NotEqual, span: caret.span.to(next.span) };
        }
        unequal
    });
}

fn quoted(character: char) -> String {
    let code = u32::from(character);
    if character.is_ascii_graphic() {
        format!("`{character}`")
    } else if character.is_control() {
        format!("U+{code:04X}")
    } else {
        format!("`{character}` (U+{code:04X})")
    }
}
