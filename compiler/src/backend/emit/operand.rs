//! Operands: making any address legal, and getting values into and out of registers.
//!
//! An address that does not fit an instruction is completed in register 15, a second one in 14.
//! That can take register 0 for a moment, so addresses are made before data is loaded there.

use smallvec::SmallVec;

use super::*;

/// The longest read-only datum that is copied into each page that uses it.
const LONGEST_LITERAL: usize = 64;

/// The storage operand of an RX instruction.
#[derive(Clone, Copy, Debug)]
pub struct Indexed {
    pub storage: Storage,
    pub index: Option<Register>,
}

/// A second operand, in whichever form it is to be had.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Register(Register),
    Storage(Width, Indexed),
}

/// What an address is the sum of.
#[derive(Default)]
struct Sum {
    registers: SmallVec<[Register; 3]>,
    /// Offsets of words in the frame.
    spilled: SmallVec<[i32; 2]>,
    symbol: Option<Symbol>,
    offset: i32,
}

impl From<Storage> for Indexed {
    fn from(storage: Storage) -> Self {
        Self { storage, index: None }
    }
}

impl From<Literal> for Indexed {
    fn from(literal: Literal) -> Self {
        Storage::literal(literal).into()
    }
}

impl Operand {
    pub fn reads(self, register: Register) -> bool {
        match self {
            Self::Register(own) => own == register,
            Self::Storage(_, Indexed { storage, index }) => {
                let is_base = matches!(storage, Storage::Based(address) if Register::general(address.base) == register);
                register != Register::DATA_SCRATCH && (is_base || index == Some(register))
            }
        }
    }
}

impl Emitter<'_> {
    /// The operand for an instruction that has an index field.
    pub(super) fn indexed(&mut self, memory: Memory) -> Indexed {
        self.small_constant(memory)
            .map_or_else(|| self.legalize(self.sum_of(memory), 2), Indexed::from)
    }

    /// The operand for an instruction that has only a base and a displacement.
    pub(super) fn unindexed(&mut self, memory: Memory) -> Storage {
        self.small_constant(memory).unwrap_or_else(|| self.legalize(self.sum_of(memory), 1).storage)
    }

    pub(super) fn in_frame(&mut self, offset: i32, registers_allowed: usize) -> Indexed {
        let sum =
            Sum { registers: [Register::FRAME].into_iter().collect(), offset, ..Sum::default() };
        self.legalize(sum, registers_allowed)
    }

    pub(super) fn frame_offset(&self, location: Location) -> Option<i32> {
        match location {
            Location::Spill(offset) => Some((self.plan.frame.spill_area + offset) as i32),
            Location::Incoming(offset) => Some((self.plan.frame.length + offset) as i32),
            Location::Register(_) | Location::Nowhere => None,
        }
    }

    /// The constant that `value` is, or is a copy of for which no register was found.
    pub(super) fn constant(&self, value: Value) -> Option<i32> {
        match *self.function.op(value) {
            Op::Unary(UnaryOp::Copy, source) if self.location(value) == Location::Nowhere => {
                self.constant(source)
            }
            _ => self.function.as_int(value),
        }
    }

    pub(super) fn operand(&mut self, value: Value) -> Operand {
        let width = self.function.type_of(value).width();
        let location = self.location(value);
        if let Location::Register(register) = location {
            return Operand::Register(register);
        }
        if let Some(offset) = self.frame_offset(location) {
            self.lacks_frame |= !self.state.registers_saved;
            return Operand::Storage(width, self.in_frame(offset, 2));
        }
        match *self.function.op(value) {
            Op::Int(number) => Operand::Storage(width, Literal::Word(number).into()),
            Op::Real(bits) => Operand::Storage(width, Literal::Long(bits).into()),
            Op::Load(width, from) => Operand::Storage(width, self.indexed(from)),
            Op::Unary(UnaryOp::Copy, constant) => self.operand(constant),
            ref op => unreachable!("{op:?} is no storage operand"),
        }
    }

    /// The value's own register, or the data scratch register with the value loaded.
    pub(super) fn in_register(&mut self, value: Value) -> Register {
        self.in_register_or(value, Register::scratch(self.function.type_of(value)))
    }

    /// A register with the value that can serve as a base or an index.
    pub(super) fn in_address_register(&mut self, value: Value) -> Register {
        if let Location::Register(register) = self.location(value) {
            return register;
        }
        let scratch = self.next_scratch();
        self.load_into(scratch, value);
        self.take_scratch()
    }

    pub(super) fn in_register_or(&mut self, value: Value, spare: Register) -> Register {
        let register = match self.location(value) {
            Location::Register(register) => register,
            _ => spare,
        };
        self.load_into(register, value);
        register
    }

    /// The register in which to compute `value`.
    pub(super) fn work_register(&self, value: Value) -> Register {
        match self.location(value) {
            Location::Register(register) => register,
            _ => Register::scratch(self.function.type_of(value)),
        }
    }

    pub(super) fn load_into(&mut self, target: Register, value: Value) {
        if self.holds(target, value) {
            return;
        }
        if let Some(number) = self.constant(value) {
            self.load_number(target, number);
        } else if self.plan.folded[value] {
            self.compute_into(target, value);
        } else {
            let taken = self.scratch_taken;
            let operand = self.operand(value);
            self.load_operand(target, operand);
            self.scratch_taken = taken;
        }
        if self.location(value) != Location::Register(target) {
            self.held.push((target, value));
        }
    }

    /// Performs a load, or makes an address or a real constant.
    pub(super) fn compute_into(&mut self, target: Register, value: Value) {
        let taken = self.scratch_taken;
        match *self.function.op(value) {
            Op::Address(memory) => self.load_address(target, memory),
            Op::Load(width, from) => {
                let from = self.indexed(from);
                self.load_operand(target, Operand::Storage(width, from));
            }
            Op::Real(0) => self.rr(Machine::SDR, target, target),
            Op::Real(bits) => self.rx(Machine::LD, target, Literal::Long(bits)),
            ref op => unreachable!("{op:?} is computed in its own place"),
        }
        self.scratch_taken = taken;
    }

    pub(super) fn load_address(&mut self, target: Register, memory: Memory) {
        match memory.base {
            Base::Symbol(symbol) if memory.is_fixed() && self.small_constant(memory).is_none() => {
                self.rx(Machine::L, target, Literal::Address(symbol, memory.offset));
            }
            _ => {
                let address = self.indexed(memory);
                self.rx(Machine::LA, target, address);
            }
        }
    }

    pub(super) fn load_number(&mut self, target: Register, number: i32) {
        match number {
            0 => self.rr(Machine::SR, target, target),
            1..=4095 => self.rx(Machine::LA, target, Storage::number(number)),
            _ => self.rx(Machine::L, target, Literal::Word(number)),
        }
    }

    pub(super) fn load_operand(&mut self, target: Register, operand: Operand) {
        match operand {
            Operand::Register(source) if source == target => {}
            Operand::Register(source) if target.is_float() => self.rr(Machine::LDR, target, source),
            Operand::Register(source) => self.rr(Machine::LR, target, source),
            Operand::Storage(Width::Byte, from) if operand.reads(target) => {
                self.rx(Machine::IC, target, from);
                self.rx(Machine::N, target, Literal::Word(0xFF));
            }
            Operand::Storage(Width::Byte, from) => {
                self.load_number(target, 0);
                self.rx(Machine::IC, target, from);
            }
            Operand::Storage(Width::Half, from) => self.rx(Machine::LH, target, from),
            Operand::Storage(Width::Word, from) => self.rx(Machine::L, target, from),
            Operand::Storage(Width::Short, from) => self.rx(Machine::LE, target, from),
            Operand::Storage(Width::Long, from) => self.rx(Machine::LD, target, from),
        }
    }

    pub(super) fn store_register(
        &mut self,
        width: Width,
        source: Register,
        to: impl Into<Indexed>,
    ) {
        let op = match width {
            Width::Byte => Machine::STC,
            Width::Half => Machine::STH,
            Width::Word => Machine::ST,
            Width::Short => Machine::STE,
            Width::Long => Machine::STD,
        };
        self.rx(op, source, to);
    }

    /// Takes `value`, just computed in `source`, to its place.
    pub(super) fn define(&mut self, value: Value, source: Register) {
        self.scratch_taken = u8::from(source == Register::ENTRY);
        self.copy_from_register(self.location(value), source, self.function.type_of(value));
        if self.location(value) != Location::Register(source) {
            self.held.push((source, value));
        }
    }

    pub(super) fn copy_from_register(&mut self, target: Location, source: Register, kind: Type) {
        if let Location::Register(target) = target {
            self.load_operand(target, Operand::Register(source));
        } else if let Some(offset) = self.frame_offset(target) {
            let taken = self.scratch_taken;
            let to = self.in_frame(offset, 2);
            self.note_overwritten(offset);
            self.store_register(kind.width(), source, to);
            self.scratch_taken = taken;
        }
    }

    pub(super) fn note_overwritten(&mut self, offset: i32) {
        self.lacks_frame |= !self.state.registers_saved;
        self.journal.note(self.next_item(), Event::Overwrite(offset));
    }

    pub(super) fn take_scratch(&mut self) -> Register {
        let scratch = self.next_scratch();
        self.scratch_taken += 1;
        scratch
    }

    fn next_scratch(&self) -> Register {
        [Register::ENTRY, Register::RETURN][usize::from(self.scratch_taken)]
    }

    fn small_constant(&self, memory: Memory) -> Option<Storage> {
        let (Base::Symbol(symbol), None) = (memory.base, memory.index) else { return None };
        let entry = &self.context.module.symbols[symbol];
        let Definition::Data(data) = &entry.definition else { return None };
        let offset = u16::try_from(memory.offset)
            .ok()
            .filter(|&offset| usize::from(offset) < data.bytes.len())?;
        let can_copy = !data.writable && data.addresses.is_empty() && entry.export.is_none();
        (can_copy && data.bytes.len() <= LONGEST_LITERAL)
            .then_some(Storage::Literal(Literal::Data(symbol, data.bytes.len() as u16), offset))
    }

    fn sum_of(&self, memory: Memory) -> Sum {
        let mut sum = Sum { offset: memory.offset, ..Sum::default() };
        match memory.base {
            Base::Global => sum.registers.push(Register::GLOBALS),
            Base::Slot(slot) => {
                sum.registers.push(Register::FRAME);
                sum.offset = sum.offset.wrapping_add(self.plan.frame.slots[slot] as i32);
            }
            Base::Symbol(symbol) => sum.symbol = Some(symbol),
            Base::Pointer(_) => {}
        }
        memory.operands(|&value| match (self.location(value), self.constant(value)) {
            (_, Some(number)) => sum.offset = sum.offset.wrapping_add(number),
            (Location::Register(register), _) => sum.registers.push(register),
            (location, _) => sum.spilled.extend(self.frame_offset(location)),
        });
        sum
    }

    /// The one place where an address becomes a base, an index and a 12-bit displacement.
    fn legalize(&mut self, mut sum: Sum, registers_allowed: usize) -> Indexed {
        let (far, displacement) = (sum.offset & !0xFFF, sum.offset & 0xFFF);
        let constant = match sum.symbol {
            Some(symbol) => Some(Literal::Address(symbol, far)),
            None => (far != 0).then_some(Literal::Word(far)),
        };
        let in_storage = constant.is_some() || !sum.spilled.is_empty();
        if in_storage || sum.registers.len() > registers_allowed {
            let scratch = self.take_scratch();
            for (count, &offset) in sum.spilled.iter().enumerate() {
                self.add_spilled(scratch, offset, count == 0);
            }
            if let Some(constant) = constant {
                self.rx(
                    if sum.spilled.is_empty() { Machine::L } else { Machine::AL },
                    scratch,
                    constant,
                );
            }
            sum.registers.extend(in_storage.then_some(scratch));
            while sum.registers.len() > registers_allowed {
                let (index, base) = (sum.registers.pop(), sum.registers.pop().unwrap_or(scratch));
                self.rx(Machine::LA, scratch, Indexed { storage: Storage::at(base, 0), index });
                sum.registers.push(scratch);
            }
        }
        let storage = match sum.registers.first() {
            Some(&base) => Storage::at(base, displacement),
            None => Storage::number(displacement),
        };
        Indexed { storage, index: sum.registers.get(1).copied() }
    }

    /// Loads or adds a word of the frame, which may itself be out of reach.
    fn add_spilled(&mut self, scratch: Register, offset: i32, is_first: bool) {
        self.lacks_frame |= !self.state.registers_saved;
        let (far, near) = (offset & !0xFFF, Storage::at(Register::FRAME, offset & 0xFFF));
        if far == 0 {
            return self.rx(if is_first { Machine::L } else { Machine::AL }, scratch, near);
        }
        if !is_first {
            self.rr(Machine::LR, Register::DATA_SCRATCH, scratch);
        }
        self.load_number(scratch, far);
        self.rx(Machine::L, scratch, Indexed { storage: near, index: Some(scratch) });
        if !is_first {
            self.rr(Machine::ALR, scratch, Register::DATA_SCRATCH);
        }
    }
}
