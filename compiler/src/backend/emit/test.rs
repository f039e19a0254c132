//! Comparisons, which leave a condition code, and the checks built on them.

use std::cmp::Ordering;

use super::*;

pub const ALWAYS: u8 = 15;
pub const LOW: u8 = 4;

/// The branch mask that takes a comparison's condition code to `relation`.
fn mask_of(relation: Relation) -> u8 {
    let bits = [(Ordering::Equal, 8), (Ordering::Less, 4), (Ordering::Greater, 2)];
    let mask: u8 =
        bits.iter().filter(|(order, _)| relation.accepts(*order)).map(|(_, bit)| bit).sum();
    // Code 3 never arises from a comparison. Taking it with two others gives the usual masks.
    if mask.count_ones() == 2 { mask | 1 } else { mask }
}

impl Emitter<'_> {
    /// Sets the condition code, and returns the mask that branches if the test holds.
    pub(super) fn test(&mut self, test: Test) -> u8 {
        if self.plan.folded[test.left]
            && !self.function.is_constant(test.left)
            && let Some(number) = self.constant(test.right)
        {
            self.test_storage(test.left, number);
            return mask_of(test.relation);
        }
        let in_register = |value: Value| matches!(self.location(value), Location::Register(_));
        let test =
            if !in_register(test.left) && in_register(test.right) { test.swapped() } else { test };
        let kind = self.function.type_of(test.left);
        let is_zero =
            self.constant(test.right) == Some(0) || *self.function.op(test.right) == Op::Real(0);
        if is_zero && !test.relation.is_unsigned() {
            let register = self.in_register(test.left);
            let is_equality = matches!(test.relation, Relation::Equal | Relation::NotEqual);
            if !is_equality || self.zero_shown != Some(register) {
                self.show_sign(register, kind);
            }
            return mask_of(test.relation);
        }
        let forms = match kind {
            Type::Int if test.relation.is_unsigned() => [Machine::CLR, Machine::CL, Machine::CL],
            Type::Int => [Machine::CR, Machine::C, Machine::CH],
            Type::Short => [Machine::CER, Machine::CE, Machine::CE],
            Type::Long => [Machine::CDR, Machine::CD, Machine::CD],
        };
        let operand = self.operand(test.right);
        let register = self.in_register(test.left);
        self.apply(forms, register, operand);
        mask_of(test.relation)
    }

    pub(super) fn truth_value(&mut self, value: Value, test: Test) {
        let mask = self.test(test);
        let (work, done) = (self.work_register(value), self.new_label());
        self.rx(Machine::LA, work, Storage::number(1));
        self.branch(mask, done);
        self.load_number(work, 0);
        self.place_label(done);
        self.define(value, work);
    }

    /// Turns the condition code of a comparison into -1, 0 or 1.
    pub(super) fn order_value(&mut self, value: Value) {
        let (work, done) = (self.work_register(value), self.new_label());
        for (number, relation) in [(0, Relation::Equal), (1, Relation::Greater)] {
            self.rx(Machine::LA, work, Storage::number(number));
            self.branch(mask_of(relation), done);
        }
        self.load_number(work, -1);
        self.place_label(done);
        self.define(value, work);
    }

    pub(super) fn check_range(&mut self, check: RangeCheck) {
        let register = self.in_register(check.value);
        let fail_if = |emitter: &mut Self, relation: Relation, bound: i32| {
            match relation {
                Relation::Above => emitter.rx(Machine::CL, register, Literal::Word(bound)),
                _ if bound == 0 => emitter.show_sign(register, Type::Int),
                _ => emitter.rx(Machine::C, register, Literal::Word(bound)),
            }
            emitter.trap(mask_of(relation), check.trap, Some((register, check.report)));
        };
        if check.low == 0 && (0..i32::MAX).contains(&check.high) {
            return fail_if(self, Relation::Above, check.high);
        }
        match check.low {
            i32::MIN => {}
            1 => fail_if(self, Relation::LessOrEqual, 0),
            low => fail_if(self, Relation::Less, low),
        }
        if check.high != i32::MAX {
            fail_if(self, Relation::Greater, check.high);
        }
    }

    pub(super) fn trap(&mut self, mask: u8, trap: Trap, range: Option<(Register, RangeReport)>) {
        self.traps.push(TrapSite { item: self.next_item(), trap, range });
        self.push(Item::Check { mask, trap: self.traps.len() as u32 - 1 });
    }

    pub(super) fn branch(&mut self, mask: u8, target: Label) {
        self.push(Item::Branch { op: Machine::BC, fields: fields(mask, 0), target });
    }

    fn show_sign(&mut self, register: Register, kind: Type) {
        match kind {
            Type::Short => self.rr(Machine::LTER, register, register),
            _ if self.sign_shown == Some(register) => {}
            Type::Int => self.rr(Machine::LTR, register, register),
            Type::Long => self.rr(Machine::LTDR, register, register),
        }
    }

    /// Compares with `number` a value that never leaves storage.
    fn test_storage(&mut self, value: Value, number: i32) {
        match *self.function.op(value) {
            Op::CompareBytes(ref pair) => self.compare_bytes(pair),
            Op::Binary(BinaryOp::And, bits, mask) => {
                let (&Op::Load(width, from), Some(mask)) =
                    (self.function.op(bits), self.constant(mask))
                else {
                    unreachable!("only a load under a constant mask is folded");
                };
                let last_byte = self.unindexed(from.offset_by(width.bytes() as i32 - 1));
                self.si(Machine::TM, last_byte, mask as u8);
            }
            Op::Load(Width::Byte, from) => {
                let from = self.unindexed(from);
                self.si(Machine::CLI, from, number as u8);
            }
            Op::Load(Width::Word, from) => {
                let from = self.unindexed(from);
                match number {
                    0 => self.put(Machine::ICM, Register::DATA_SCRATCH, 0b1111, Some(from)),
                    _ => self.ss(Machine::CLC, 4, from, Storage::literal(Literal::Word(number))),
                }
            }
            ref op => unreachable!("{op:?} is not tested in storage"),
        }
    }
}
