//! Stores, and operations on runs of bytes.

use super::*;
use crate::backend::allocate::{LONGEST_COMPARE, LONGEST_MOVE};

/// The longest operand of an SS instruction.
const CHUNK: u32 = 256;

/// MVCL and CLCL take their operands in these pairs.
const FIRST_PAIR: Register = Register::RETURN;
const SECOND_PAIR: Register = Register::DATA_SCRATCH;

impl Emitter<'_> {
    pub(super) fn store(&mut self, width: Width, to: Memory, value: Value) {
        let constant = match (self.function.op(value), self.constant(value), width) {
            (&Op::Load(_, from), ..) if self.plan.folded[value] => {
                return self.in_chunks(Machine::MVC, to, from, width.bytes());
            }
            (_, Some(number), Width::Byte) => {
                let to = self.unindexed(to);
                return self.si(Machine::MVI, to, number as u8);
            }
            (_, Some(number), Width::Half) => Some(Literal::Half(number as i16)),
            (_, Some(number), _) => Some(Literal::Word(number)),
            (&Op::Real(bits), ..) => Some(Literal::Long(bits)),
            _ => None,
        };
        if let Some(constant) = constant.filter(|_| to.index.is_none()) {
            let to = self.unindexed(to);
            return self.ss(Machine::MVC, width.bytes(), to, Storage::literal(constant));
        }
        let to = self.indexed(to);
        let source = self.in_register(value);
        self.store_register(width, source, to);
    }

    pub(super) fn bytes(&mut self, op: BytesOp, pair: &BytePair) {
        let length = self.function.as_int(pair.length);
        let machine = match op {
            BytesOp::Copy if length.is_none_or(|length| length > LONGEST_MOVE) => {
                return self.long_form(Machine::MVCL, pair);
            }
            BytesOp::Copy => Machine::MVC,
            BytesOp::And => Machine::NC,
            BytesOp::Or => Machine::OC,
            BytesOp::Xor => Machine::XC,
        };
        let length = length.expect("a constant length for a logical operation");
        self.in_chunks(machine, pair.left, pair.right, length.max(0) as u32);
    }

    pub(super) fn compare_bytes(&mut self, pair: &BytePair) {
        match self.function.as_int(pair.length) {
            Some(..=0) => self.rr(Machine::CR, Register::DATA_SCRATCH, Register::DATA_SCRATCH),
            Some(length @ ..=LONGEST_COMPARE) => {
                self.in_chunks(Machine::CLC, pair.left, pair.right, length as u32)
            }
            _ => self.long_form(Machine::CLCL, pair),
        }
    }

    pub(super) fn order_of_bytes(&mut self, value: Value, pair: &BytePair) {
        self.compare_bytes(pair);
        self.order_value(value);
    }

    pub(super) fn fill(&mut self, to: Memory, length: u32, byte: u8) {
        if length > CHUNK {
            // A source of length zero leaves only the padding.
            self.load_address(FIRST_PAIR, to);
            self.load_number(FIRST_PAIR.partner(), length as i32);
            self.load_number(SECOND_PAIR.partner(), i32::from_be_bytes([byte, 0, 0, 0]));
            self.rr(Machine::MVCL, FIRST_PAIR, SECOND_PAIR);
        } else if byte == 0 && length > 0 {
            let to = self.unindexed(to);
            self.ss(Machine::XC, length, to, to);
        } else if length > 0 {
            let first = self.unindexed(to);
            self.si(Machine::MVI, first, byte);
            // MVC moves a byte at a time, so each byte is copied from the one before.
            self.in_chunks(Machine::MVC, to.offset_by(1), to, length - 1);
        }
    }

    pub(super) fn select_bit(&mut self, value: Value, bits: Memory, length: u32, position: Value) {
        let (work, word) = (self.work_register(value), Register::DATA_SCRATCH);
        if let Some(position) = self.constant(position) {
            let byte = self.indexed(bits.offset_by(position >> 3));
            self.rx(Machine::IC, work, byte);
            self.shift(Machine::SLL, work, 24 + (position & 7));
            return self.define(value, work);
        }
        if let (8, Location::Register(position)) = (length, self.location(position)) {
            let bits = self.unindexed(bits);
            self.put(Machine::LM, FIRST_PAIR, FIRST_PAIR.partner().number(), Some(bits));
            self.put(Machine::SLDL, FIRST_PAIR, 0, Some(Storage::at(position, 0)));
            return self.define(value, FIRST_PAIR);
        }
        let bits = self.unindexed(bits);
        let (taken, part) = (self.scratch_taken, self.take_scratch());
        let load_position = |emitter: &mut Self| {
            emitter.scratch_taken = taken;
            emitter.load_into(part, position);
        };
        load_position(self);
        self.shift(Machine::SRL, part, 3);
        self.rx(Machine::IC, word, Indexed { storage: bits, index: Some(part) });
        load_position(self);
        self.rx(Machine::N, part, Literal::Word(7));
        self.put(Machine::SLL, word, 0, Some(Storage::at(part, 24)));
        self.define(value, word);
    }

    fn in_chunks(&mut self, op: Machine, left: Memory, right: Memory, length: u32) {
        for start in (0..length).step_by(CHUNK as usize) {
            self.scratch_taken = 0;
            let first = self.unindexed(left.offset_by(start as i32));
            let second = self.unindexed(right.offset_by(start as i32));
            self.ss(op, (length - start).min(CHUNK), first, second);
        }
    }

    fn long_form(&mut self, op: Machine, pair: &BytePair) {
        for (register, memory) in [(FIRST_PAIR, pair.left), (SECOND_PAIR, pair.right)] {
            self.load_address(register, memory);
            self.scratch_taken = 0;
        }
        self.load_into(FIRST_PAIR.partner(), pair.length);
        self.rr(Machine::LR, SECOND_PAIR.partner(), FIRST_PAIR.partner());
        self.rr(op, FIRST_PAIR, SECOND_PAIR);
    }
}
