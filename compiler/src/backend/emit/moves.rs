//! Moves that happen at once: arguments, parameters, and the inputs of phis.

use smallvec::SmallVec;

use super::operand::Operand;
use super::*;

#[derive(Clone, Copy)]
pub struct Move {
    pub to: Location,
    pub from: Location,
    /// The value moved; it is made afresh if it comes from nowhere.
    pub value: Value,
}

pub type Moves = SmallVec<[Move; 4]>;

impl Emitter<'_> {
    /// The moves that give the phis of `target` their values on the way from `source`.
    pub(super) fn phi_moves(&self, source: Block, target: Block) -> Moves {
        let moves = self.function.phis(target).iter().map(|&phi| {
            let value = self.function.incoming(phi, source);
            Move { to: self.location(phi), from: self.location(value), value }
        });
        moves.filter(|step| step.to != step.from).collect()
    }

    pub(super) fn move_all(&mut self, moves: Moves) {
        let (fresh, mut pending): (Moves, Moves) = moves
            .into_iter()
            .filter(|step| step.to != step.from)
            .filter(|step| !matches!(step.to, Location::Register(to) if self.holds(to, step.value)))
            .partition(|step| step.from == Location::Nowhere);
        while !pending.is_empty() {
            let is_free = |step: &Move| pending.iter().all(|other| other.from != step.to);
            if let Some(ready) = pending.iter().position(is_free) {
                self.move_one(pending.swap_remove(ready));
                continue;
            }
            // Only cycles are left. One value waits in the scratch register until its turn.
            let parked = pending[0];
            let scratch =
                Location::Register(Register::scratch(self.function.type_of(parked.value)));
            self.move_one(Move { to: scratch, ..parked });
            pending
                .iter_mut()
                .filter(|step| step.from == parked.from)
                .for_each(|step| step.from = scratch);
        }
        for Move { to, value, .. } in fresh {
            let kind = self.function.type_of(value);
            let work = if let Location::Register(register) = to {
                register
            } else {
                Register::scratch(kind)
            };
            self.load_into(work, value);
            self.copy_from_register(to, work, kind);
        }
    }

    fn move_one(&mut self, Move { to, from, value }: Move) {
        let kind = self.function.type_of(value);
        let taken = self.scratch_taken;
        match (to, from, self.frame_offset(to), self.frame_offset(from)) {
            (_, Location::Register(source), ..) => self.copy_from_register(to, source, kind),
            (Location::Register(target), _, _, Some(offset)) => {
                let source = self.in_frame(offset, 2);
                self.load_operand(target, Operand::Storage(kind.width(), source));
            }
            (_, _, Some(target), Some(source)) => {
                let (first, second) = (self.in_frame(target, 1), self.in_frame(source, 1));
                self.note_overwritten(target);
                self.ss(Machine::MVC, kind.width().bytes(), first.storage, second.storage);
            }
            _ => unreachable!("a move from {from:?} to {to:?}"),
        }
        self.scratch_taken = taken;
    }
}
