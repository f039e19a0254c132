//! Short and long floating point, exactly, in integer arithmetic without branches on the data.
//!
//! A short number is handled as a long one whose right half is zero. Exceptions,
//! and most operands that are not normalized, go to the interpreter.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{I8, I32, I64};
use s370::instruction::{Op, Operands};

use super::condition::Condition;
use super::ir::{Space, Val};
use super::{Cause, Emitter};
use crate::cpu::Psw;
use crate::cpu::state::Cpu;
use crate::cpu::translator::effects::floating;
use crate::cpu::translator::interface::divide_fractions;

const SIGN: i64 = i64::MIN;
const BIAS: i64 = 64;

/// The first operand.
#[derive(Clone, Copy)]
struct Target {
    register: u8,
    short: bool,
}

impl<'f> Emitter<'f> {
    pub(super) fn floating_point(&mut self, op: Op, operands: Operands) -> Option<()> {
        use Op::*;
        if matches!(op, AXR | SXR | MXR | MXDR | MXD | LRDR | LRER) {
            return None;
        }
        let short = op.code() & 0x10 != 0;
        let target = |r1| Target { register: floating(r1), short };
        match operands {
            Operands::Rr { r1, r2 } => {
                let operand = self.get_float(target(r2));
                self.float_operation(op, target(r1), operand);
            }
            Operands::Rx { r1, x2, a2 } => {
                let place = self.place(x2, a2);
                if matches!(op, STD | STE) {
                    let value = self.get(floating(r1));
                    self.store(place, if short { (value >> 32).to(I32) } else { value });
                } else {
                    let operand = if short {
                        self.fetch(place, I32).to(I64) << 32
                    } else {
                        self.fetch(place, I64)
                    };
                    self.float_operation(op, target(r1), operand);
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn float_operation(&mut self, op: Op, target: Target, operand: Val<'f>) {
        use Op::*;
        match op {
            LDR | LD | LER | LE => self.set_float(target, operand),
            LTDR | LTER => self.load_and_test(target, operand),
            LCDR | LCER => self.load_and_test(target, operand ^ SIGN),
            LPDR | LPER => self.load_and_test(target, operand & !SIGN),
            LNDR | LNER => self.load_and_test(target, operand | SIGN),
            CDR | CD | CER | CE => self.compare_floats(target, operand),
            ADR | AD | AER | AE => self.add_normalized(target, operand),
            SDR | SD | SER | SE => self.add_normalized(target, operand ^ SIGN),
            AWR | AW | AUR | AU => self.add_unnormalized(target, operand),
            SWR | SW | SUR | SU => self.add_unnormalized(target, operand ^ SIGN),
            MDR | MD | MER | ME => self.multiply_floats(target, operand),
            DDR | DD | DER | DE => self.divide_floats(target, operand),
            HDR | HER => self.halve(target, operand),
            _ => unreachable!("{op:?} is no short or long operation"),
        }
    }

    fn get_float(&mut self, target: Target) -> Val<'f> {
        let whole = self.get(target.register);
        if target.short { whole >> 32 << 32 } else { whole }
    }

    fn set_float(&mut self, target: Target, value: Val<'f>) {
        let whole = match target.short {
            true => value >> 32 << 32 | self.get(target.register).to(I32).to(I64),
            false => value,
        };
        self.set(target.register, whole);
    }

    fn load_and_test(&mut self, target: Target, value: Val<'f>) {
        self.set_float(target, value);
        self.set_condition(Condition::Sign((value << 8).differs(0).select(value, 0)));
    }

    fn compare_floats(&mut self, target: Target, operand: Val<'f>) {
        let (larger, difference) =
            guarded_sum(self.get_float(target), operand ^ SIGN, target.short);
        self.set_condition(Condition::Sign(negated_if(difference, larger)));
    }

    fn add_normalized(&mut self, target: Target, operand: Val<'f>) {
        let (larger, sum) = guarded_sum(self.get_float(target), operand, target.short);
        let is_zero = |emitter: &mut Self| {
            emitter.exit_if(sum.differs(0), Cause::Unusual);
            emitter.exit_if_significance_interrupts();
        };
        let result = self.zero_or(sum.less(1), is_zero, |emitter| {
            let zero_bits = sum.leading_zeros() & !3;
            emitter.assemble((larger >> 56) + 1 - (zero_bits >> 2), sum << zero_bits >> 8, larger)
        });
        self.set_float(target, result);
        self.set_condition(Condition::Sign(result));
    }

    fn add_unnormalized(&mut self, target: Target, operand: Val<'f>) {
        let (larger, sum) = guarded_sum(self.get_float(target), operand, target.short);
        let digits = sum.abs() >> 4;
        let digits = if target.short { digits >> 32 << 32 } else { digits };
        self.exit_if((digits >> 56).differs(0), Cause::Unusual);
        let signed = |_: &mut Self| (larger ^ sum & SIGN) >> 56 << 56 | digits;
        let result = self.zero_or(digits.equals(0), Self::exit_if_significance_interrupts, signed);
        self.set_float(target, result);
        self.set_condition(Condition::Sign(result));
    }

    /// Operands that are not normalized do no harm while the product has 14 digits.
    fn multiply_floats(&mut self, target: Target, b: Val<'f>) {
        let a = self.get_float(target);
        let product = (a << 8).high_product(b << 8);
        let is_zero = |emitter: &mut Self| {
            emitter.exit_if((a << 8).at_most(b << 8).differs(0), Cause::Unusual)
        };
        let result = self.zero_or((product >> 56).equals(0), is_zero, |emitter| {
            let is_short_of_a_digit = (product >> 60).equals(0);
            let first_byte = (a >> 56) + (b >> 56) - BIAS - is_short_of_a_digit.to(I64);
            emitter.assemble(
                first_byte,
                is_short_of_a_digit.select(product >> 4, product >> 8),
                a ^ b,
            )
        });
        self.set(target.register, result);
    }

    fn divide_floats(&mut self, target: Target, b: Val<'f>) {
        let a = self.get_float(target);
        self.exit_if(is_unnormalized(b), Cause::Unusual);
        let result = self.zero_or_normalized(a, |emitter| {
            let (dividend, divisor) = (fraction(a), fraction(b));
            let routine = emitter.ir.host_address(divide_fractions as *const ());
            let quotient = emitter.ir.call(routine, &[dividend, divisor], I64);
            let carry = dividend.below(divisor).to(I64) ^ 1;
            emitter.assemble((a >> 56) - (b >> 56) + BIAS + carry, quotient >> (carry << 2), a ^ b)
        });
        self.set_float(target, result);
    }

    fn halve(&mut self, target: Target, operand: Val<'f>) {
        let result = self.zero_or_normalized(operand, |emitter| {
            let loses_a_digit = (operand << 8 >> 61).equals(0);
            let digits = loses_a_digit.select(fraction(operand) << 3, fraction(operand) >> 1);
            emitter.assemble((operand >> 56) - loses_a_digit.to(I64), digits, operand)
        });
        self.set_float(target, result);
    }

    /// Joins a result. A characteristic out of range shows by carrying into the sign.
    fn assemble(&mut self, first_byte: Val<'f>, fraction: Val<'f>, sign: Val<'f>) -> Val<'f> {
        let head = first_byte << 56;
        self.exit_if((head ^ sign).less(0), Cause::Unusual);
        head | fraction
    }

    /// A true zero if `operand` is zero, and else what `usual` makes of it.
    fn zero_or_normalized(
        &mut self,
        operand: Val<'f>,
        usual: impl FnOnce(&mut Self) -> Val<'f>,
    ) -> Val<'f> {
        let is_zero =
            |emitter: &mut Self| emitter.exit_if((operand << 8).differs(0), Cause::Unusual);
        self.zero_or(is_unnormalized(operand), is_zero, usual)
    }

    /// If `rare`, a true zero, provided that `confirm` takes no exit. Else the `usual` result.
    fn zero_or(
        &mut self,
        rare: Val<'f>,
        confirm: impl FnOnce(&mut Self),
        usual: impl FnOnce(&mut Self) -> Val<'f>,
    ) -> Val<'f> {
        let (done, cold) = (self.ir.block(self.state.cold), self.state.cold);
        self.unless_rarely(rare, |emitter| {
            emitter.state.cold = true;
            confirm(emitter);
            emitter.ir.jump(done, &[emitter.ir.constant(I64, 0)]);
            emitter.state.cold = cold;
        });
        let result = usual(self);
        self.ir.jump(done, &[result]);
        self.ir.switch_to(done);
        self.ir.parameter(done, I64)
    }

    fn exit_if_significance_interrupts(&mut self) {
        let mask = self.cpu.load(Space::Registers, I8, offset_of!(Cpu, psw.program_mask));
        self.exit_if(mask & i64::from(Psw::SIGNIFICANCE), Cause::Unusual);
    }
}

/// The operand with the larger characteristic, and the sum of the aligned fractions with a
/// guard digit, relative to that operand's sign. With normalized operands it is not negative.
fn guarded_sum<'f>(a: Val<'f>, b: Val<'f>, short: bool) -> (Val<'f>, Val<'f>) {
    let swap = (a << 1).below(b << 1);
    let (larger, smaller) = (swap.select(b, a), swap.select(a, b));
    let characteristic_bits = |number: Val<'f>| number >> 54 & 0x1FC;
    let shift = (characteristic_bits(larger) - characteristic_bits(smaller)).at_most(63);
    let aligned = smaller << 8 >> 4 >> shift;
    let aligned = if short { aligned >> 32 << 32 } else { aligned };
    (larger, (larger << 8 >> 4) + negated_if(aligned, a ^ b))
}

/// Negates `value` if `sign` is negative.
fn negated_if<'f>(value: Val<'f>, sign: Val<'f>) -> Val<'f> {
    sign.less(0).select(-value, value)
}

fn fraction(number: Val) -> Val {
    number << 8 >> 8
}

fn is_unnormalized(number: Val) -> Val {
    (number << 8 >> 60).equals(0)
}
