//! Integer and floating-point arithmetic.

use super::operand::Operand;
use super::*;
use crate::backend::pairs::PairUse;

/// The left half of an unnormalised long number whose last digit counts units.
const UNITS_EXPONENT: i32 = 0x4E00_0000;
/// 2^31 in that form: the bias that makes a signed word unsigned.
const SIGN_BIAS: u64 = 0x4E00_0000_8000_0000;
/// Added to a long number, this leaves its integer part in the right word, in two's complement.
const TRUNCATOR: u64 = 0x4F08_0000_0000_0000;

impl Emitter<'_> {
    pub(super) fn unary(&mut self, value: Value, op: UnaryOp, operand: Value) {
        let work = self.work_register(value);
        let is_short = self.function.type_of(operand) == Type::Short;
        let on_register = match op {
            UnaryOp::Copy => return self.copy(value, operand),
            UnaryOp::IntToLong => return self.int_to_long(value, operand),
            UnaryOp::LongToInt => return self.long_to_int(value, operand),
            UnaryOp::ShortToLong => return self.short_to_long(value, operand),
            UnaryOp::AbsChecked => Machine::LPR,
            UnaryOp::RealNegate if is_short => Machine::LCER,
            UnaryOp::RealNegate => Machine::LCDR,
            UnaryOp::RealAbs if is_short => Machine::LPER,
            UnaryOp::RealAbs => Machine::LPDR,
            UnaryOp::LongToShort => Machine::LER,
        };
        let source = self.in_register_or(operand, work);
        self.rr(on_register, work, source);
        self.define(value, work);
    }

    pub(super) fn binary(&mut self, value: Value, op: BinaryOp, left: Value, right: Value) {
        use BinaryOp::*;
        if let Some(halves) = PairUse::of(self.function, value) {
            return self.in_pair(value, op, left, right, halves);
        }
        let work = self.work_register(value);
        let result_at = |operand: Value| self.location(operand) == self.location(value);
        let is_loaded = matches!(self.function.op(right), Op::Load(..)) && self.plan.folded[right];
        let swap = op.is_commutative() && !result_at(left) && (result_at(right) || is_loaded);
        let (left, right) = if swap { (right, left) } else { (left, right) };
        let done = match (op, self.constant(left), self.constant(right)) {
            _ if self.by_load_address(value, op, left, right) => work,
            (Add, _, Some(-1)) => {
                self.on_copy(work, left, |emitter| emitter.put(Machine::BCTR, work, 0, None))
            }
            (SubChecked, Some(0), _) if !self.plan.folded[right] => {
                let source = self.in_register_or(right, work);
                self.rr(Machine::LCR, work, source);
                work
            }
            (Mul | MulChecked, _, Some(factor)) if factor > 0 && factor.count_ones() == 1 => {
                let shift = if op == Mul { Machine::SLL } else { Machine::SLA };
                self.on_copy(work, left, |emitter| {
                    emitter.shift(shift, work, factor.ilog2() as i32)
                })
            }
            (Mul, _, Some(factor)) => self.on_copy(work, left, |emitter| {
                emitter.rx(Machine::MH, work, Literal::Half(factor as i16))
            }),
            (ShiftLeft | ShiftRight | ShiftRightSigned, ..) => self.shifted(work, op, left, right),
            _ => {
                let operand = self.operand(right);
                let work = self.unless_read_by(work, operand, left);
                self.load_into(work, left);
                self.apply(forms(op, self.function.type_of(value)), work, operand);
                work
            }
        };
        self.define(value, done);
    }

    /// Emits the RR, RX or halfword form of an operation, whichever the operand needs.
    pub(super) fn apply(
        &mut self,
        [register, storage, half]: [Machine; 3],
        work: Register,
        operand: Operand,
    ) {
        match operand {
            Operand::Register(source) => self.rr(register, work, source),
            Operand::Storage(Width::Half, from) => self.rx(half, work, from),
            Operand::Storage(_, from) => self.rx(storage, work, from),
        }
    }

    fn on_copy(&mut self, work: Register, of: Value, change: impl FnOnce(&mut Self)) -> Register {
        self.load_into(work, of);
        change(self);
        work
    }

    /// `work`, or the scratch register if loading `left` there would destroy the other operand.
    fn unless_read_by(&self, work: Register, operand: Operand, left: Value) -> Register {
        if operand.reads(work) && self.location(left) != Location::Register(work) {
            Register::scratch(self.function.type_of(left))
        } else {
            work
        }
    }

    /// LA adds without destroying an operand, and needs no literal.
    fn by_load_address(&mut self, value: Value, op: BinaryOp, left: Value, right: Value) -> bool {
        let Location::Register(base) = self.location(left) else { return false };
        let work = self.work_register(value);
        let (index, displacement) = match (op, self.location(right), self.constant(right)) {
            _ if !self.function.instructions[value].fits_address => return false,
            (BinaryOp::Add, _, Some(number @ 0..=4095)) => (None, number),
            (BinaryOp::Add, Location::Register(index), _) if work != base => (Some(index), 0),
            (BinaryOp::Mul, _, Some(2)) if work != base => (Some(base), 0),
            _ => return false,
        };
        self.rx(Machine::LA, work, Indexed { storage: Storage::at(base, displacement), index });
        true
    }

    fn shifted(&mut self, work: Register, op: BinaryOp, left: Value, count: Value) -> Register {
        let shift = match op {
            BinaryOp::ShiftLeft => Machine::SLL,
            BinaryOp::ShiftRight => Machine::SRL,
            _ => Machine::SRA,
        };
        if let Some(count) = self.constant(count) {
            return self.on_copy(work, left, |emitter| emitter.shift(shift, work, count));
        }
        let count = self.in_address_register(count);
        let work = self.unless_read_by(work, Operand::Register(count), left);
        self.on_copy(work, left, |emitter| emitter.put(shift, work, 0, Some(Storage::at(count, 0))))
    }

    fn in_pair(&mut self, value: Value, op: BinaryOp, left: Value, right: Value, halves: PairUse) {
        let even = self.plan.allocation.pairs.arithmetic[&value];
        let mut operand = self.operand(right);
        if operand.reads(Register::ENTRY) && even == Register::RETURN {
            self.load_operand(Register::DATA_SCRATCH, operand);
            (operand, self.scratch_taken) = (Operand::Register(Register::DATA_SCRATCH), 0);
        }
        self.load_into(even.half(halves.input_odd), left);
        if halves.input_odd {
            self.apply([Machine::MR, Machine::M, Machine::M], even, operand);
        } else {
            self.shift(Machine::SRDA, even, 32);
            self.apply([Machine::DR, Machine::D, Machine::D], even, operand);
        }
        if op == BinaryOp::MulChecked {
            // The shift overflows exactly when the product does not fit a word.
            self.shift(Machine::SLDA, even, 32);
        }
        self.define(value, even.half(halves.output_odd));
    }

    fn copy(&mut self, value: Value, source: Value) {
        let (from, to) = (self.location(source), self.location(value));
        if to == Location::Nowhere {
            return;
        }
        let register = self.in_register_or(source, self.work_register(value));
        self.define(value, register);
        if let (Location::Register(from), Location::Register(to)) = (from, to) {
            self.journal.note(self.next_item(), Event::Move { from, to });
        }
    }

    fn int_to_long(&mut self, value: Value, operand: Value) {
        let (work, word) = (self.work_register(value), Register::DATA_SCRATCH);
        let scratch = Storage::at(Register::FRAME, self.plan.frame.scratch);
        self.load_into(word, operand);
        self.rx(Machine::X, word, Literal::Word(i32::MIN));
        self.load_number(Register::ENTRY, UNITS_EXPONENT);
        self.put(Machine::STM, Register::ENTRY, word.number(), Some(scratch));
        self.rx(Machine::LD, work, scratch);
        self.rx(Machine::SD, work, Literal::Long(SIGN_BIAS));
        self.define(value, work);
    }

    fn long_to_int(&mut self, value: Value, operand: Value) {
        let (work, real) = (self.work_register(value), Register::REAL_SCRATCH);
        self.load_into(real, operand);
        self.rx(Machine::AD, real, Literal::Long(TRUNCATOR));
        self.rx(Machine::STD, real, Storage::at(Register::FRAME, self.plan.frame.scratch));
        self.rx(Machine::L, work, Storage::at(Register::FRAME, self.plan.frame.scratch + 4));
        self.define(value, work);
    }

    fn short_to_long(&mut self, value: Value, operand: Value) {
        let source = self.operand(operand);
        let work = self.work_register(value);
        let work = if source.reads(work) { Register::REAL_SCRATCH } else { work };
        self.rr(Machine::SDR, work, work);
        self.apply([Machine::LER, Machine::LE, Machine::LE], work, source);
        self.define(value, work);
    }
}

/// The register, storage and halfword instructions for an operation.
fn forms(op: BinaryOp, kind: Type) -> [Machine; 3] {
    use Machine::*;
    let (register, storage) = match (op, kind) {
        (BinaryOp::AddChecked, _) => return [AR, A, AH],
        (BinaryOp::SubChecked, _) => return [SR, S, SH],
        (BinaryOp::Add, _) => (ALR, AL),
        (BinaryOp::Sub, _) => (SLR, SL),
        (BinaryOp::And, _) => (NR, N),
        (BinaryOp::Or, _) => (OR, O),
        (BinaryOp::Xor, _) => (XR, X),
        (BinaryOp::RealAdd, Type::Short) => (AER, AE),
        (BinaryOp::RealSub, Type::Short) => (SER, SE),
        (BinaryOp::RealMul, Type::Short) => (MER, ME),
        (BinaryOp::RealDiv, Type::Short) => (DER, DE),
        (BinaryOp::RealAdd, _) => (ADR, AD),
        (BinaryOp::RealSub, _) => (SDR, SD),
        (BinaryOp::RealMul, _) => (MDR, MD),
        (BinaryOp::RealDiv, _) => (DDR, DD),
        _ => unreachable!("{op:?} has a sequence of its own"),
    };
    [register, storage, storage]
}
