//! A routine: blocks of instructions, with its variables and frame slots.

use rustc_hash::FxHashMap;

use super::index::index_type;
use super::{Index, Op, Scope, ScopeData, Site, Table, Terminator, Width};

#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
    /// Forbids merging this routine's frame with a caller's, for one that declares files.
    pub never_inline: bool,
    pub instructions: Table<Value, Instruction>,
    pub blocks: Table<Block, BlockData>,
    pub variables: Table<Variable, Type>,
    /// The length of each slot, in bytes.
    pub slots: Table<Slot, u32>,
    /// The routine itself, then those inlined into it.
    pub scopes: Table<Scope, ScopeData>,
    constants: FxHashMap<(u64, Type), Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// 32 bits: an integer or an address.
    Int,
    /// Short hexadecimal floating point.
    Short,
    /// Long hexadecimal floating point.
    Long,
}

index_type!(
    /// An instruction, and its result if it has one. Its definition must dominate its uses.
    Value "v"
);
index_type!(Block "b");
index_type!(
    /// A scalar that has no address and may be assigned many times.
    Variable "var"
);
index_type!(
    /// Storage in the routine's frame, aligned for a doubleword if it can hold one.
    Slot "slot"
);

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub result: Option<Type>,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub struct BlockData {
    pub body: Vec<Value>,
    pub terminator: Terminator,
    /// The terminator's place in the source.
    pub site: Site,
}

impl Function {
    pub(super) fn new(scope: ScopeData, parameters: Vec<Type>, result: Option<Type>) -> Self {
        Self {
            parameters,
            result,
            never_inline: false,
            instructions: Table::default(),
            blocks: Table::default(),
            variables: Table::default(),
            slots: Table::default(),
            scopes: Table::from_iter([scope]),
            constants: FxHashMap::default(),
        }
    }

    /// The first block, to which nothing branches.
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    pub fn op(&self, value: Value) -> &Op {
        &self.instructions[value].op
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.instructions[value].result.expect("an instruction with a result")
    }

    pub fn int(&mut self, number: i32) -> Value {
        self.constant(Op::Int(number), number as u64, Type::Int)
    }

    pub fn real(&mut self, kind: Type, bits: u64) -> Value {
        self.constant(Op::Real(bits), bits, kind)
    }

    pub fn as_int(&self, value: Value) -> Option<i32> {
        match *self.op(value) {
            Op::Int(number) => Some(number),
            _ => None,
        }
    }

    pub fn is_constant(&self, value: Value) -> bool {
        matches!(self.op(value), Op::Int(_) | Op::Real(_))
    }

    /// Makes an instruction that is in no block yet.
    pub(crate) fn create(&mut self, op: Op, result: Option<Type>, site: Site) -> Value {
        self.instructions.push(Instruction { op, result, site })
    }

    pub(crate) fn add_block(&mut self, terminator: Terminator, site: Site) -> Block {
        self.blocks.push(BlockData { body: Vec::new(), terminator, site })
    }

    fn constant(&mut self, op: Op, bits: u64, kind: Type) -> Value {
        let instruction = Instruction { op, result: Some(kind), site: Site::NOWHERE };
        *self.constants.entry((bits, kind)).or_insert_with(|| self.instructions.push(instruction))
    }
}

impl Type {
    pub const fn width(self) -> Width {
        match self {
            Self::Int => Width::Word,
            Self::Short => Width::Short,
            Self::Long => Width::Long,
        }
    }
}
