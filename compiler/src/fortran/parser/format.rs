//! FORMAT statements, checked and put into the codes that IBM's library interprets.
//!
//! The codes have one byte for a number and two levels of groups. A format that needs more goes
//! to the library as text, like one that is read at run time.

use super::Parser;
use super::foreign::FORTRAN_77;
use crate::fortran::ast::Format;
use crate::fortran::report::{Code, Fault, Result};

const START: u8 = 0x02;
const OPEN_GROUP: u8 = 0x04;
const REPEAT: u8 = 0x06;
const SCALE: u8 = 0x08;
const TABULATE: u8 = 0x12;
const SKIP: u8 = 0x18;
const TEXT: u8 = 0x1A;
const CLOSE_GROUP: u8 = 0x1C;
const NEW_RECORD: u8 = 0x1E;
const END: u8 = 0x22;
/// IBM has no code for the O descriptor, so a format that has one stays text.
const OCTAL: u8 = 0xFF;
const NEGATIVE_SCALE: u8 = 0x80;

/// The letter and code of each kind of field, and whether it has decimal places.
const FIELDS: [(&str, u8, bool); 9] = [
    ("F", 0x0A, true),
    ("E", 0x0C, true),
    ("D", 0x0E, true),
    ("G", 0x20, true),
    ("I", 0x10, false),
    ("A", 0x14, false),
    ("L", 0x16, false),
    ("Z", 0x24, false),
    ("O", OCTAL, false),
];

const DEEPEST_ENCODED: usize = 2;
const DEEPEST_GROUP: usize = 15;
const LARGEST_NUMBER: u32 = 32_767;

/// Both forms of a format, as they grow.
struct Forms {
    /// `None` once something does not fit.
    codes: Option<Vec<u8>>,
    text: Vec<u8>,
}

impl Parser<'_> {
    /// format = "(" { descriptor | "," } ")". Commas may be left out where nothing is lost.
    pub(super) fn format(&mut self) -> Result<Format> {
        self.expect("(")?;
        let mut forms = Forms { codes: Some(vec![START]), text: self.ebcdic(b"(") };
        self.descriptors(&mut forms, 0)?;
        self.add(&mut forms, END, &[], ")");
        Ok(match forms.codes {
            Some(bytes) => Format { bytes, is_encoded: true },
            None => Format { bytes: forms.text, is_encoded: false },
        })
    }

    /// Reads up to and including the closing parenthesis.
    fn descriptors(&mut self, forms: &mut Forms, depth: usize) -> Result<()> {
        while !self.eat(")") {
            if self.eat("/") {
                self.add(forms, NEW_RECORD, &[], "/");
            } else if let Some(characters) = self.literal()? {
                for piece in characters.chunks(usize::from(u8::MAX)) {
                    self.add(forms, TEXT, &[piece.len() as u32], &format!("{}H", piece.len()));
                    forms.codes.iter_mut().for_each(|codes| codes.extend(piece));
                    forms.text.extend([piece, &self.ebcdic(b",")].concat());
                }
            } else if !self.eat(",") && !self.scale(forms)? {
                self.counted_descriptor(forms, depth)?;
            }
        }
        Ok(())
    }

    /// scale = [ sign ] digits "P". Tells whether there is one.
    fn scale(&mut self, forms: &mut Forms) -> Result<bool> {
        let start = self.position;
        let is_negative = !self.eat("+") && self.eat("-");
        let Some(factor) = self.digits().filter(|_| self.eat("P")) else {
            self.position = start;
            return Ok(false);
        };
        if factor >= u32::from(NEGATIVE_SCALE) {
            return Err(Fault::new(
                Code::Range,
                self.since(start),
                "a scale factor must be from -127 to 127",
            ));
        }
        let (flag, sign) = if is_negative { (NEGATIVE_SCALE, "-") } else { (0, "") };
        self.add(forms, SCALE, &[factor | u32::from(flag)], &format!("{sign}{factor}P"));
        Ok(true)
    }

    /// descriptor = "T" digits | [ digits ] ( "X" | "(" descriptors ")" | field )
    fn counted_descriptor(&mut self, forms: &mut Forms, depth: usize) -> Result<()> {
        self.refuse_foreign_descriptor()?;
        if self.eat("T") {
            let column = self.positive("a column", LARGEST_NUMBER)?;
            self.add(forms, TABULATE, &[column], &format!("T{column},"));
            return Ok(());
        }
        let has_count = self.peek().is_ascii_digit();
        let count = if has_count { self.positive("a count", LARGEST_NUMBER)? } else { 1 };
        if self.eat("X") {
            self.add(forms, SKIP, &[count], &format!("{count}X,"));
        } else if self.at("(") {
            self.group(forms, count, depth + 1)?;
        } else if self.eat("/") {
            (0..count).for_each(|_| self.add(forms, NEW_RECORD, &[], "/"));
        } else {
            if has_count {
                self.add(forms, REPEAT, &[count], &count.to_string());
            }
            self.field(forms)?;
        }
        Ok(())
    }

    fn group(&mut self, forms: &mut Forms, count: u32, depth: usize) -> Result<()> {
        if depth > DEEPEST_GROUP {
            let message = format!("groups in a format nest at most {DEEPEST_GROUP} deep");
            return Err(Fault::new(Code::Limit, self.here(), message));
        }
        forms.codes.take_if(|_| depth > DEEPEST_ENCODED);
        self.position += 1;
        self.add(forms, OPEN_GROUP, &[count], &format!("{count}("));
        self.descriptors(forms, depth)?;
        self.add(forms, CLOSE_GROUP, &[], "),");
        Ok(())
    }

    /// field = letter width [ "." places ]
    fn field(&mut self, forms: &mut Forms) -> Result<()> {
        self.refuse_foreign_descriptor()?;
        let start = self.position;
        let Some((letter, code, has_places)) = FIELDS.into_iter().find(|it| self.eat(it.0)) else {
            let help = "the descriptors are A, D, E, F, G, H, I, L, O, P, T, X, Z and literals";
            return Err(self.expected("a format descriptor").help(help));
        };
        if letter == "A" && !self.peek().is_ascii_digit() {
            let fault = Fault::foreign(self.since(start), "A without a width", FORTRAN_77);
            return Err(fault.help("A4 fills an INTEGER or a REAL"));
        }
        forms.codes.take_if(|_| code == OCTAL);
        let width = self.positive("a width", LARGEST_NUMBER)?;
        if !has_places {
            if self.at(".") {
                return Err(Fault::foreign(self.here(), "a least number of digits", FORTRAN_77));
            }
            self.add(forms, code, &[width], &format!("{letter}{width},"));
            return Ok(());
        }
        // G needs no places for an integer or a logical value.
        let places = if letter == "G" && !self.at(".") { 0 } else { self.places()? };
        self.add(forms, code, &[width, places], &format!("{letter}{width}.{places},"));
        Ok(())
    }

    fn places(&mut self) -> Result<u32> {
        let places = if self.eat(".") { self.digits() } else { None };
        let places = places.filter(|&places| places <= LARGEST_NUMBER);
        let places = places.ok_or_else(|| self.expected("decimal places, as in F8.2"))?;
        let digits = self.rest().iter().skip(1).take_while(|byte| byte.is_ascii_digit()).count();
        if self.at("E") && digits > 0 && self.byte_at(self.position + 1 + digits) != b'.' {
            return Err(Fault::foreign(self.here(), "the width of an exponent", FORTRAN_77));
        }
        Ok(places)
    }

    fn refuse_foreign_descriptor(&self) -> Result<()> {
        let later = ["TL", "TR", "SP", "SS", "S", "BN", "BZ", ":"].map(|it| (it, FORTRAN_77));
        let others = ["$", "Q"].map(|it| (it, "DEC FORTRAN"));
        if self.at("*") {
            let fault = Fault::foreign(self.here(), "text between asterisks", "CDC FORTRAN");
            return Err(fault.help("put it between apostrophes"));
        }
        // A stray letter is more often the end of a miscounted Hollerith literal.
        let after_literal = self.text[self.position - 1] == crate::fortran::scanner::LITERAL;
        match later.iter().chain(&others).find(|(text, _)| self.at(text)) {
            Some((text, language)) if !after_literal || !self.at_name() => {
                Err(Fault::foreign(self.here(), &format!("the descriptor `{text}`"), language))
            }
            _ => Ok(()),
        }
    }

    fn add(&self, forms: &mut Forms, code: u8, operands: &[u32], text: &str) {
        forms.text.extend(self.ebcdic(text.as_bytes()));
        forms.codes.take_if(|_| operands.iter().any(|&operand| operand > u32::from(u8::MAX)));
        if let Some(codes) = &mut forms.codes {
            codes.push(code);
            codes.extend(operands.iter().map(|&operand| operand as u8));
        }
    }
}
