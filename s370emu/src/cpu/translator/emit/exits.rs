//! Ways out of the function.
//!
//! A side exit need not rebuild the state at its own instruction. As long as
//! nothing has been stored, it can go back to an earlier *checkpoint* and have the
//! interpreter repeat what followed. Many exits thus share one block of stores.

use cranelift_codegen::ir::Block;
use cranelift_codegen::ir::types::{I32, I64};

use super::Emitter;
use super::ir::Val;
use crate::cpu::ADDRESS_MASK;
use crate::cpu::translator::effects::EVERYTHING;
use crate::cpu::translator::flow::Bases;
use crate::cpu::translator::interface::Departure;

#[derive(Clone, Copy)]
pub struct Exit {
    pub cause: Cause,
    /// The address of the instruction that could not be executed.
    pub culprit: u32,
    /// The address that the machine's state belongs to.
    pub checkpoint: u32,
    /// The instructions from the checkpoint through the culprit.
    pub steps: u32,
    /// How often it has been taken.
    pub count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The budget may end within the region.
    Fuel,
    /// A branch goes where it had not gone before.
    Unseen,
    /// A register does not hold the expected base.
    Base(u8),
    /// The operands need the interpreter.
    Unusual,
}

#[derive(Clone, Copy)]
pub struct Checkpoint {
    /// Takes the encoded departure, stores the state and returns.
    block: Block,
    address: u32,
    executed: u32,
}

impl<'f> Emitter<'f> {
    /// To be used before the instruction has changed anything.
    pub(super) fn exit_if(&mut self, condition: Val<'f>, cause: Cause) {
        let (exit, usual) = (self.exit(cause), self.ir.block(self.state.cold));
        self.ir.branch(condition, exit, usual);
        self.ir.switch_to(usual);
    }

    /// A block that leaves the current instruction to the interpreter.
    pub(super) fn exit(&mut self, cause: Cause) -> Block {
        let checkpoint = self.state.checkpoint.unwrap_or_else(|| self.checkpoint());
        self.state.checkpoint = Some(checkpoint);
        let number = u16::try_from(self.outline.exits.len()).expect("a few exits per instruction");
        self.outline.exits.push(Exit {
            cause,
            culprit: self.node().address,
            checkpoint: checkpoint.address,
            steps: self.state.executed - checkpoint.executed + 1,
            count: 0,
        });
        let (block, departure) =
            (self.ir.block(true), Departure::Exit { region: self.number, number });
        self.ir
            .aside(block, || self.ir.jump(checkpoint.block, &[self.ir.word(departure.encode())]));
        block
    }

    /// Returns from the function. Memory must be up to date.
    pub(super) fn depart(&self, departure: Val<'f>) {
        let fuel = self.state.fuel - i64::from(self.state.executed);
        self.ir.return_with(fuel << 32 | departure.to(I64));
    }

    /// No path to the next such check is longer than the region. As much again is kept
    /// in hand, for the interpreter to replace the dead registers that were not stored.
    pub(super) fn check_fuel(&mut self) {
        let needed = 2 * self.outline.size as i64 + i64::from(self.state.executed);
        self.exit_if(self.state.fuel.less(needed), Cause::Fuel);
    }

    /// Makes sure of the `expected` bases that are not yet known.
    pub(super) fn check_bases(&mut self, expected: &Bases) {
        for (register, &base) in (0..).zip(expected) {
            if let Some(address) = base.filter(|_| self.state.bases[usize::from(register)] != base)
            {
                let actual = self.get(register) & i64::from(ADDRESS_MASK);
                self.exit_if(actual.differs(i64::from(address)), Cause::Base(register));
                self.state.bases[usize::from(register)] = base;
            }
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        let block = self.ir.block(true);
        self.ir.aside(block, || {
            let departure = self.ir.parameter(block, I32);
            self.write_back(EVERYTHING & !self.facts().dead);
            self.depart(departure);
        });
        Checkpoint { block, address: self.node().address, executed: self.state.executed }
    }
}
