//! Option comments of the kind that Stanford Pascal has, which also set the margins.

use super::{Control, Cursor, Scanner};

/// The last column that a margin can name.
const LAST_COLUMN: usize = 121;

impl Scanner<'_, '_> {
    /// option = letter ["+" | "-"] | "d" digit | "m" "(" number ["," number] ")"
    ///
    /// Returns false if there is none, and the rest of the comment is just that.
    pub(super) fn option_with_margins(&mut self, cursor: &mut Cursor) -> bool {
        let start = cursor.at;
        let Some(letter) = cursor.peek(0).filter(u8::is_ascii_alphabetic) else { return false };
        let letter = letter.to_ascii_uppercase();
        cursor.at += 1;
        let on = match (letter, cursor.peek(0)) {
            (b'E', _) => {
                self.scanned.controls.push((cursor.span_from(start), Control::Eject));
                None
            }
            (b'M', Some(b'(')) => {
                self.margins(cursor);
                None
            }
            (b'D', Some(level @ b'0'..=b'9')) => Some(level >= b'2'),
            (_, Some(sign @ (b'+' | b'-'))) => Some(sign == b'+'),
            _ => None,
        };
        cursor.at += usize::from(matches!(cursor.peek(0), Some(b'+' | b'-' | b'0'..=b'9')));
        if let Some(on) = on.filter(|_| self.dialect.option_letters.contains(char::from(letter))) {
            self.dialect.option_meaning(letter).inspect(|&meaning| self.modes.set(meaning, on));
            if letter == b'M' {
                self.skipped_columns = 0;
            }
        }
        self.report.modes.record(cursor.file, cursor.at as u32, self.modes);
        if letter == b'M' && on.is_some() {
            self.limit_columns(cursor);
        }
        true
    }

    /// They hold from the next line on.
    fn margins(&mut self, cursor: &mut Cursor) {
        let mut number_after = |sign| {
            let digits = cursor.eat(sign).then(|| cursor.take_while(|byte| byte.is_ascii_digit()));
            digits?.parse::<usize>().ok()
        };
        self.skipped_columns = number_after(b'(').unwrap_or(1).saturating_sub(1);
        let last = number_after(b',').filter(|&last| last > self.skipped_columns);
        self.modes.columns = Some(last.unwrap_or(LAST_COLUMN).min(LAST_COLUMN));
        cursor.eat(b')');
    }
}
