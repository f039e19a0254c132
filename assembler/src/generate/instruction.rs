//! The operands of machine instructions.

use s370::instruction::{Address, Displacement, Format, Instruction, Op, Operands};

use super::Generator;
use crate::Code;
use crate::expression::{Scope, within};
use crate::fault::{Fault, Result};
use crate::syntax::{Cursor, Mnemonic};

/// What a storage operand may hold before its base register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extra {
    None,
    Index,
    /// With its largest value.
    Length(i32),
}

/// The registers that an operand may name.
#[derive(Clone, Copy)]
enum Registers {
    Any,
    Pair,
    Floating,
    Extended,
}

impl Generator<'_> {
    pub(super) fn instruction(
        &mut self,
        mnemonic: Mnemonic,
        operands: &str,
        scope: &Scope,
    ) -> Result<Instruction> {
        let op = mnemonic.op;
        let cursor = &mut Cursor::new(operands);
        let [first, second] = Registers::of(op);
        let r1 = |cursor: &mut Cursor| match mnemonic.mask {
            Some(mask) => Ok(mask),
            None => and_comma(first.read(cursor, scope), cursor),
        };
        let mut storage = |cursor: &mut Cursor, operand: usize, extra: Extra| {
            self.storage(cursor, scope, extra, Some(operand))
        };
        let byte =
            |cursor: &mut Cursor| Ok(scope.number(cursor, "an immediate value", 0..=255)? as u8);
        let operands = match op.format() {
            // Whatever follows the operation is a remark.
            Format::Bare => {
                return Ok(Instruction { op, operands: Operands::S { a2: Address::default() } });
            }
            Format::Rr => Operands::Rr { r1: r1(cursor)?, r2: second.read(cursor, scope)? },
            Format::R1 => Operands::Rr { r1: first.read(cursor, scope)?, r2: 0 },
            Format::I => Operands::I { i: byte(cursor)? },
            Format::Rx => {
                let (r1, (x2, a2)) = (r1(cursor)?, storage(cursor, 1, Extra::Index)?);
                Operands::Rx { r1, x2, a2 }
            }
            Format::Rs => {
                let (r1, r3) = (r1(cursor)?, and_comma(second.read(cursor, scope), cursor)?);
                Operands::Rs { r1, r3, a2: storage(cursor, 1, Extra::None)?.1 }
            }
            Format::Shift => {
                Operands::Rs { r1: r1(cursor)?, r3: 0, a2: storage(cursor, 1, Extra::None)?.1 }
            }
            Format::Si => {
                let (_, a1) = and_comma(storage(cursor, 0, Extra::None), cursor)?;
                Operands::Si { i2: byte(cursor)?, a1 }
            }
            Format::S => Operands::S { a2: storage(cursor, 1, Extra::None)?.1 },
            Format::Ss => {
                let (l, a1) = and_comma(storage(cursor, 0, Extra::Length(256)), cursor)?;
                Operands::Ss { l, a1, a2: storage(cursor, 1, Extra::None)?.1 }
            }
            Format::SsTwo => {
                let (l1, a1) = and_comma(storage(cursor, 0, Extra::Length(16)), cursor)?;
                let (l2, a2) = storage(cursor, 1, Extra::Length(16))?;
                Operands::SsTwo { l1, l2, a1, a2 }
            }
            Format::SsRound => {
                let (l1, a1) = and_comma(storage(cursor, 0, Extra::Length(16)), cursor)?;
                let (_, a2) = and_comma(storage(cursor, 1, Extra::None), cursor)?;
                let l2 = scope.number(cursor, "the rounding digit", 0..=9)? as u8;
                Operands::SsTwo { l1, l2, a1, a2 }
            }
        };
        cursor.finish().map(|()| Instruction { op, operands })
    }

    /// storage = expression [ `(` extra `)` | `(` [ [ extra ] `,` ] base `)` ]
    ///
    /// Gives the extra field as it is encoded. The listing shows the address as operand `shown`.
    pub(super) fn storage(
        &mut self,
        cursor: &mut Cursor,
        scope: &Scope,
        extra: Extra,
        shown: Option<usize>,
    ) -> Result<(u8, Address)> {
        let start = cursor.position();
        let operand = scope.expression(cursor)?;
        let (text, place) = (cursor.since(start), start..cursor.position());
        let fault = |code, message: String| Fault::at(code, place.clone(), message);
        if let Some(shown) = shown {
            self.show_address(shown, &operand.value);
        }
        let (field, base) = parenthesised(cursor, scope, extra)?;
        let address = match base {
            Some(base) => {
                let number = within(&operand.value, "a displacement", 0..=4095)
                    .map_err(|message| fault(Code::Value, message))?;
                Address { base, displacement: Displacement::new(number).unwrap_or_default() }
            }
            None => self
                .bases
                .resolve(&operand.value)
                .map_err(|why| fault(Code::Addressability, format!("`{text}` {why}")))?,
        };
        let field = match (extra, field.unwrap_or(operand.length as i32)) {
            (Extra::Length(most), length) if length > most => {
                return Err(fault(
                    Code::Value,
                    format!("`{text}` has {length} bytes, but at most {most} fit"),
                ));
            }
            (Extra::Length(_), length) => (length - 1).max(0),
            _ => field.unwrap_or(0),
        };
        Ok((field as u8, address))
    }
}

/// The extra field and the base register, as far as they are written.
fn parenthesised(
    cursor: &mut Cursor,
    scope: &Scope,
    extra: Extra,
) -> Result<(Option<i32>, Option<u8>)> {
    if !cursor.eat(b'(') {
        return Ok((None, None));
    }
    let field = match extra {
        Extra::None if cursor.peek() == Some(b',') => {
            let message = "this operand has no index or length: leave out the comma";
            return Err(cursor.fault(Code::Syntax, cursor.position(), message));
        }
        Extra::None => None,
        _ if cursor.peek() == Some(b',') => None,
        Extra::Index => Some(scope.register(cursor)?.into()),
        Extra::Length(most) => Some(scope.number(cursor, "the length", 0..=most)?),
    };
    let has_base = extra == Extra::None || cursor.eat(b',');
    let base = has_base.then(|| scope.register(cursor)).transpose()?;
    cursor.expect(b')').map(|()| (field, base))
}

pub(super) fn and_comma<T>(operand: Result<T>, cursor: &mut Cursor) -> Result<T> {
    operand.and_then(|operand| cursor.expect(b',').map(|()| operand))
}

impl Registers {
    /// For the first register of `op` and its second.
    fn of(op: Op) -> [Self; 2] {
        use Op::*;
        match op {
            MR | DR | M | D | SRDL | SLDL | SRDA | SLDA => [Self::Pair, Self::Any],
            MVCL | CLCL | CDS => [Self::Pair; 2],
            AXR | SXR | MXR => [Self::Extended; 2],
            MXDR | MXD => [Self::Extended, Self::Floating],
            LRDR => [Self::Floating, Self::Extended],
            _ if matches!(op.code(), 0x20..=0x3F | 0x60..=0x7F) => [Self::Floating; 2],
            _ => [Self::Any; 2],
        }
    }

    fn read(self, cursor: &mut Cursor, scope: &Scope) -> Result<u8> {
        let start = cursor.position();
        let register = scope.register(cursor)?;
        let needed = match self {
            Self::Pair if register & 1 != 0 => "the even register of a pair",
            Self::Floating if register & !6 != 0 => "floating-point register 0, 2, 4 or 6",
            Self::Extended if register & !4 != 0 => "floating-point register 0 or 4",
            _ => return Ok(register),
        };
        Err(cursor.fault(
            Code::Register,
            start,
            format!("this operand must be {needed}, not {register}"),
        ))
    }
}
