//! Numbers and strings.

use s370::hfp::Long;

use super::{Cursor, Scanner, quoted};
use crate::Charset;
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::token::Kind;

/// Of the largest real, in decimal.
const LARGEST_EXPONENT: usize = 75;

impl Scanner<'_, '_> {
    /// number = digits ["." digits] [("e" | 1970: "'") [sign] digits] | cdc: digits "b"
    ///        | system: "16#" hexadecimal-digits
    pub(super) fn number(&mut self, cursor: &mut Cursor) -> Kind {
        let start = cursor.at;
        let digits = cursor.take_while(|byte| byte.is_ascii_digit());
        if digits == "16" && self.dialect.follows(Rule::SystemProgramming) && cursor.eat(b'#') {
            let bits = u32::from_str_radix(cursor.take_while(|byte| byte.is_ascii_hexdigit()), 16);
            return self.integer(bits.ok().map(u32::cast_signed), cursor, start);
        }
        if !cursor.peek(1).is_some_and(|byte| byte.is_ascii_alphanumeric()) && cursor.eat(b'b') {
            return self.octal(digits, cursor, start);
        }
        let has_point =
            cursor.peek(0) == Some(b'.') && !matches!(cursor.peek(1), Some(b'.' | b')'));
        if has_point {
            cursor.at += 1;
            if cursor.take_while(|byte| byte.is_ascii_digit()).is_empty() {
                let message = "a digit must follow the decimal point";
                self.report.error(Fault::RealDigits, cursor.span_from(start), message);
                return Kind::Invalid;
            }
        }
        let is_real = self.scale_factor(cursor) || has_point;
        if self.dialect.follows(Rule::SeparatedNumbers)
            && cursor.peek(0).is_some_and(|byte| byte.is_ascii_alphabetic())
        {
            let message = "a blank must separate a number from the word after it";
            self.report.error(Fault::RealDigits, cursor.span_from(start), message);
        }
        if is_real {
            self.real(cursor, start)
        } else {
            self.integer(digits.parse().ok(), cursor, start)
        }
    }

    /// string = "'" {character | "''"} "'"
    pub(super) fn string(&mut self, cursor: &mut Cursor) -> Kind {
        let start = cursor.at;
        cursor.at += 1;
        let (mut bytes, mut is_whole) = (Vec::new(), true);
        loop {
            let at = cursor.at;
            let Some(character) = cursor.take_character() else {
                let message = "this string does not end on its line";
                let help = "an apostrophe inside a string is written twice";
                self.report.error(Fault::StringEnd, cursor.span_from(start), message).help(help);
                return Kind::Invalid;
            };
            if character == '\'' && !cursor.eat(b'\'') {
                break;
            }
            bytes.push(self.alphabet.encode(character).unwrap_or_else(|| {
                let message = format!("{} lacks {}", self.alphabet.title(), quoted(character));
                self.report.error(Fault::Character, cursor.span_from(at), message);
                is_whole = false;
                0
            }));
        }
        if !is_whole {
            return Kind::Invalid;
        }
        if bytes.is_empty() {
            let span = cursor.span_from(start);
            self.report.require_as(Feature::EmptyStrings, Fault::EmptyString, span);
        }
        Kind::String(self.scanned.data.push(bytes))
    }

    fn scale_factor(&self, cursor: &mut Cursor) -> bool {
        let marked = match cursor.peek(0) {
            Some(b'e' | b'E') => true,
            Some(b'\'') => self.dialect.follows(Rule::ApostropheScaleFactors),
            _ => false,
        };
        let first_digit = if matches!(cursor.peek(1), Some(b'+' | b'-')) { 2 } else { 1 };
        let found = marked && cursor.peek(first_digit).is_some_and(|byte| byte.is_ascii_digit());
        if found {
            cursor.at += first_digit;
            cursor.take_while(|byte| byte.is_ascii_digit());
        }
        found
    }

    fn octal(&mut self, digits: &str, cursor: &Cursor, start: usize) -> Kind {
        self.report.require(Feature::OctalLiterals, cursor.span_from(start));
        if digits.contains(['8', '9']) {
            let message = "an octal number has only the digits 0 to 7";
            self.report.error(Fault::OctalDigit, cursor.span_from(start), message);
            return Kind::Invalid;
        }
        self.integer(i32::from_str_radix(digits, 8).ok(), cursor, start)
    }

    fn integer(&mut self, value: Option<i32>, cursor: &Cursor, start: usize) -> Kind {
        value.map(Kind::Integer).unwrap_or_else(|| {
            let message = format!("this integer is above maxint, which is {}", i32::MAX);
            let help = self
                .came_from_control_data()
                .then_some("Control Data machines had integers of 48 bits; the System/370 has 32");
            self.report.error(Fault::IntegerRange, cursor.span_from(start), message).help_if(help);
            Kind::Invalid
        })
    }

    fn real(&mut self, cursor: &Cursor, start: usize) -> Kind {
        let text = cursor.text[start..cursor.at].replace(['\'', 'e'], "E");
        let historic =
            self.dialect.follows(Rule::Conversions1978).then(|| convert_as_in_1978(&text));
        let value = text.parse().ok().map(|nearest| historic.flatten().unwrap_or(nearest));
        value.map(|value: Long| Kind::Real(value.0.to_be_bytes())).unwrap_or_else(|| {
            let message = "a real number must be 0 or lie between about 5.4E-79 and 7.2E75";
            let help = self
                .came_from_control_data()
                .then_some("Control Data machines had a wider range than the System/370");
            let whole_digits = text.trim_start_matches('0').bytes().take_while(u8::is_ascii_digit);
            let fault = if whole_digits.count() > LARGEST_EXPONENT {
                Fault::WholePartRange
            } else {
                Fault::RealRange
            };
            self.report.error(fault, cursor.span_from(start), message).help_if(help);
            Kind::Invalid
        })
    }

    fn came_from_control_data(&self) -> bool {
        self.dialect.charset == Charset::Display
    }
}

/// Digit by digit and then scaled, each step truncating. `None` if a step leaves the range.
fn convert_as_in_1978(text: &str) -> Option<Long> {
    let (digits, exponent) = text.split_once('E').unwrap_or((text, "0"));
    let fraction = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.try_into().ok()?)?;
    let times = |left: Long, right| left.multiply(right).checked().ok();
    let (mut value, mut scale, mut square) = (Long::ZERO, Long::from(1), Long::from(10));
    for digit in digits.bytes().filter(u8::is_ascii_digit) {
        value = times(value, square)?.plus(Long::from(i32::from(digit - b'0'))).checked().ok()?;
    }
    let mut rest = exponent.unsigned_abs();
    while rest > 0 {
        scale = if rest % 2 == 1 { times(scale, square)? } else { scale };
        rest /= 2;
        square = if rest > 0 { times(square, square)? } else { square };
    }
    if exponent < 0 { value.divide(scale).checked().ok() } else { times(value, scale) }
}
