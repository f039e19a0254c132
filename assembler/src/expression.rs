//! The expressions of machine and assembler instructions, evaluated as they are read.

use std::ops::{Range, RangeInclusive};

use s370::ebcdic::CodePage;

use crate::Code;
use crate::constant::{Constant, Purpose};
use crate::fault::{Fault, Result};
use crate::sections::{Location, SectionId};
use crate::symbols::{Symbol, Symbols};
use crate::syntax::Cursor;

/// A number plus the origins of some sections.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub offset: i32,
    /// Each section with the number of times that it is added, which is never zero.
    pub terms: Vec<(SectionId, i32)>,
}

/// A value with the length attribute of its leftmost term.
#[derive(Clone, Debug)]
pub struct Operand {
    pub value: Value,
    pub length: u32,
}

/// A literal in an instruction's operand field.
#[derive(Clone, Debug)]
pub struct LiteralUse {
    pub text: Range<usize>,
    pub length: u32,
    /// Known once its pool is placed.
    pub location: Location,
}

/// What the terms of one statement mean.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub symbols: &'a Symbols,
    pub code_page: CodePage,
    pub statement: usize,
    /// The value of `*`, and its length attribute.
    pub here: Location,
    pub own_length: u32,
    pub literals: &'a [LiteralUse],
}

impl Value {
    pub fn absolute(offset: i32) -> Self {
        Self { offset, terms: Vec::new() }
    }

    pub fn as_absolute(&self) -> Option<i32> {
        self.terms.is_empty().then_some(self.offset)
    }

    /// The section, if the value is simply relocatable.
    pub fn section(&self) -> Option<SectionId> {
        match self.terms[..] {
            [(section, 1)] => Some(section),
            _ => None,
        }
    }

    /// Adds `other` with the `sign` 1 or -1.
    fn plus(mut self, sign: i32, other: &Self) -> Option<Self> {
        self.offset =
            (i64::from(self.offset) + i64::from(sign) * i64::from(other.offset)).try_into().ok()?;
        for &(section, times) in &other.terms {
            match self.terms.iter_mut().find(|term| term.0 == section) {
                Some(term) => term.1 += sign * times,
                None => self.terms.push((section, sign * times)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        let count: i32 = self.terms.iter().map(|term| term.1.abs()).sum();
        (count <= MAX_RELOCATABLE_TERMS).then_some(self)
    }
}

const MAX_RELOCATABLE_TERMS: i32 = 20;

impl From<Location> for Value {
    fn from(location: Location) -> Self {
        Self { offset: location.offset as i32, terms: vec![(location.section, 1)] }
    }
}

impl Scope<'_> {
    /// expression = product { ( `+` | `-` ) product }
    pub fn expression(&self, cursor: &mut Cursor) -> Result<Operand> {
        let start = cursor.position();
        let mut sum = self.product(cursor)?;
        while let Some(sign) = sign(cursor) {
            let value = sum.value.plus(sign, &self.product(cursor)?.value);
            sum.value = value.ok_or_else(|| overflow(cursor, start))?;
        }
        Ok(sum)
    }

    /// An absolute expression in `range`; `what` names it for a message.
    pub fn number(
        &self,
        cursor: &mut Cursor,
        what: &str,
        range: RangeInclusive<i32>,
    ) -> Result<i32> {
        let start = cursor.position();
        let value = self.expression(cursor)?.value;
        within(&value, what, range).map_err(|message| cursor.fault(Code::Value, start, message))
    }

    pub fn register(&self, cursor: &mut Cursor) -> Result<u8> {
        Ok(self.number(cursor, "a register", 0..=15)? as u8)
    }

    pub fn symbol(&self, cursor: &mut Cursor) -> Result<&Symbol> {
        let start = cursor.position();
        let name = cursor.symbol().ok_or_else(|| cursor.expected("a symbol or a number"))?;
        let Some(symbol) = self.symbols.get(&*name) else {
            let fault = cursor.fault(Code::Undefined, start, format!("`{name}` is not defined"));
            return Err(Fault { undefined: Some(name.into_owned()), ..fault });
        };
        symbol.note_reference(self.statement);
        Ok(symbol)
    }

    /// product = term { ( `*` | `/` ) term }
    fn product(&self, cursor: &mut Cursor) -> Result<Operand> {
        let start = cursor.position();
        let mut product = self.term(cursor)?;
        while let Some(operator @ (b'*' | b'/')) = cursor.peek() {
            cursor.advance(1);
            let factors = product.value.as_absolute().zip(self.term(cursor)?.value.as_absolute());
            let Some((left, right)) = factors else {
                return Err(cursor.fault(
                    Code::Relocatable,
                    start,
                    "an address cannot be multiplied or divided",
                ));
            };
            let value = multiply_or_divide(left, operator, right);
            product.value.offset = value.ok_or_else(|| overflow(cursor, start))?;
        }
        Ok(product)
    }

    /// term = ( `+` | `-` ) term | `(` expression `)` | `*` | literal | attribute | number | symbol
    fn term(&self, cursor: &mut Cursor) -> Result<Operand> {
        let start = cursor.position();
        let number = |number: i32| Operand { value: Value::absolute(number), length: 1 };
        if let Some(sign) = sign(cursor) {
            let operand = cursor.nested(|cursor| self.term(cursor))?;
            let value = Value::default().plus(sign, &operand.value);
            Ok(Operand { value: value.ok_or_else(|| overflow(cursor, start))?, ..operand })
        } else if cursor.eat(b'(') {
            let operand = cursor.nested(|cursor| self.expression(cursor))?;
            cursor.expect(b')').map(|()| operand)
        } else if cursor.eat(b'*') {
            Ok(Operand { value: self.here.into(), length: self.own_length })
        } else if cursor.peek() == Some(b'=') {
            self.literal(cursor)
        } else if let Some(letter) = cursor.eat_attribute(b"LSI") {
            self.attribute(letter, cursor).map(number)
        } else if let Some(value) = cursor.self_defining_term(self.code_page)? {
            Ok(number(value))
        } else {
            let symbol = self.symbol(cursor)?;
            Ok(Operand { value: symbol.value.clone(), length: symbol.attributes.length })
        }
    }

    fn literal(&self, cursor: &mut Cursor) -> Result<Operand> {
        let start = cursor.position();
        let Some(literal) = self.literals.iter().find(|literal| literal.text.start == start) else {
            let message = "a literal can only start an operand of a machine instruction";
            return Err(cursor.fault(Code::Misplaced, start, message));
        };
        cursor.advance(literal.text.len());
        Ok(Operand { value: literal.location.into(), length: literal.length })
    }

    fn attribute(&self, letter: u8, cursor: &mut Cursor) -> Result<i32> {
        if letter == b'L' && cursor.eat(b'*') {
            Ok(self.own_length as i32)
        } else if cursor.eat(b'=') {
            let constant =
                cursor.nested(|cursor| Constant::parse(cursor, self, Purpose::Literal))?;
            Ok(constant.attributes.number(letter))
        } else {
            Ok(self.symbol(cursor)?.attributes.number(letter))
        }
    }
}

/// The number that `value` is, or a message that says why it is not `what`.
pub fn within(
    value: &Value,
    what: &str,
    range: RangeInclusive<i32>,
) -> std::result::Result<i32, String> {
    match value.as_absolute() {
        Some(number) if range.contains(&number) => Ok(number),
        Some(number) => {
            Err(format!("{what} must be from {} to {}, not {number}", range.start(), range.end()))
        }
        None => Err(format!("{what} must be an absolute value, not an address")),
    }
}

/// Passes `+` or `-` and gives 1 or -1.
pub fn sign(cursor: &mut Cursor) -> Option<i32> {
    if cursor.eat(b'+') { Some(1) } else { cursor.eat(b'-').then_some(-1) }
}

/// In this language division by zero gives zero.
pub fn multiply_or_divide(left: i32, operator: u8, right: i32) -> Option<i32> {
    match (operator, right) {
        (b'*', _) => left.checked_mul(right),
        (_, 0) => Some(0),
        _ => left.checked_div(right),
    }
}

pub fn overflow(cursor: &Cursor, start: usize) -> Fault {
    cursor.fault(Code::Overflow, start, "the expression overflows")
}
