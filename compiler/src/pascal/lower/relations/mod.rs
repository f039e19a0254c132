//! Pascal/R's relations, which the library keeps. This file has the life of their variables.
//!
//! Whatever must be undone later is a *claim*, in the frame and on the library's stack of claims: a
//! local or temporary relation, a loop over a relation, a selected variable that may be changed.
//! The code that makes a claim always runs before the end of the statement, call or operator that
//! releases it, so the claims are known at each place, and one call releases any number of them.

mod descriptions;
mod elements;
mod plan;
mod queries;
mod values;

use rustc_hash::FxHashMap;

use super::Lowering;
use crate::ir::{Block, Memory, Region, Type, Value};
use crate::pascal::library::relation::{self, Claim};
use crate::pascal::library::{Entry, JUMP_BUFFER, file};
use crate::pascal::tree::{Expression, LabelId, Role, RoutineId, Variable};
use crate::pascal::types::{Kind, TypeId};

#[derive(Default)]
pub struct Claims {
    /// Those that hold at the present place, the oldest first.
    staked: Vec<Memory>,
    /// How many hold at each label.
    at_labels: FxHashMap<LabelId, usize>,
    /// The block of each jump that may have claims to release, and those that hold there.
    jumps: Vec<(Block, LabelId, Vec<Memory>)>,
    /// Within a query, the relations that keep the values of constructors for all its rounds.
    invariants: Option<FxHashMap<*const Expression, Memory>>,
}

impl Lowering<'_> {
    /// Makes the routine's own relations empty, before its parameters are copied into some.
    pub(super) fn declare_relations(&mut self) {
        let (program, is_main) = (self.program, self.routine == RoutineId::main());
        let routine = &program.routines[self.routine];
        let owns = |variable: &Variable| {
            matches!(variable.role, Role::Local | Role::Value)
                && program.types[variable.ty].has_relation
        };
        let owned: Vec<_> =
            routine.variables.iter().filter(|&&id| owns(&program.variables[id])).collect();
        let is_landed_in = !routine.landings.is_empty() && self.types.uses_relations();
        if !is_main && (is_landed_in || !owned.is_empty()) {
            let start = self.temporary(relation::CLAIM_LENGTH);
            self.mark_claims(start);
            self.claims.staked.push(start);
        }
        for &id in owned {
            let memory = self.home(id).memory();
            self.make_relations(
                memory,
                program.variables[id].ty,
                (!is_main).then_some(Claim::Variable),
            );
        }
        if is_landed_in {
            let landing = self.landing_claim(self.routine);
            self.mark_claims(landing);
        }
    }

    /// Loads or saves each database that the program heading names.
    pub(super) fn transfer_databases(&mut self, entry: Entry) {
        for &id in &self.program.routines[self.routine].variables {
            let variable = &self.program.variables[id];
            if variable.file_kind & file::EXTERNAL != 0 && self.types[variable.ty].has_relation {
                let memories = [self.home(id).memory(), self.database_description(variable)];
                self.call_on(entry, memories, [], None);
            }
        }
    }

    /// Makes each relation within a new variable empty.
    pub(super) fn make_relations(&mut self, memory: Memory, ty: TypeId, claim: Option<Claim>) {
        self.for_parts([memory], ty, &mut |this, [memory], part| {
            let Part::Relation(ty) = part else { return };
            let shape = this.shape(this.types.element_of(ty), this.types.key_of(ty));
            match claim.map(|kind| this.code.int(kind as i32)) {
                Some(kind) => this.call_on(Entry::ClaimRelation, [memory, shape], [kind], None),
                None => this.call_on(Entry::DeclareRelation, [memory, shape], [], None),
            };
        });
    }

    pub(super) fn free_relations(&mut self, memory: Memory, ty: TypeId) {
        self.for_parts([memory], ty, &mut |this, [memory], part| {
            if let Part::Relation(_) = part {
                this.call_on(Entry::FreeRelation, [memory], [], None);
            }
        });
    }

    /// Assigns a value that is a relation, or has some among its components.
    pub(super) fn copy_with_relations(&mut self, to: Memory, from: Memory, ty: TypeId) {
        self.for_parts([to, from], ty, &mut |this, [to, from], part| match part {
            Part::Relation(_) => drop(this.call_on(Entry::AssignRelation, [to, from], [], None)),
            Part::Bytes(length) => this.copy(to, from, length),
        });
    }

    /// Lowers `body`, and then releases the claims that it made.
    pub(super) fn releasing<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.claim_depth();
        let result = body(self);
        self.release_claims(depth);
        result
    }

    pub(super) fn claim_depth(&self) -> usize {
        self.claims.staked.len()
    }

    /// Ends all claims but the first `depth`.
    pub(super) fn release_claims(&mut self, depth: usize) {
        self.release_on_the_way(depth);
        self.claims.staked.truncate(depth);
    }

    pub(super) fn note_claims_at(&mut self, label: LabelId) {
        self.claims.at_labels.insert(label, self.claim_depth());
    }

    /// Where a jump to a label of this routine goes.
    pub(super) fn way_to(&mut self, label: LabelId) -> Block {
        if self.claims.staked.is_empty() {
            return self.label(label);
        }
        let block = self.code.block();
        self.claims.jumps.push((block, label, self.claims.staked.clone()));
        block
    }

    /// Completes the ways to the labels, now that the claims at each are known.
    pub(super) fn finish_jumps(&mut self) {
        for (block, label, staked) in std::mem::take(&mut self.claims.jumps) {
            self.code.switch_to(block);
            self.claims.staked = staked;
            self.release_claims(self.claims.at_labels[&label]);
            let target = self.label(label);
            self.code.jump(target);
        }
    }

    /// Before a jump to a label of `owner`, releases the claims of the routines in between.
    pub(super) fn release_for_jump(&mut self, owner: RoutineId) {
        if self.types.uses_relations() {
            let landing = self.landing_claim(owner);
            self.call_on(Entry::ReleaseAfter, [landing], [], None);
        }
    }

    /// Releases claims on a path that leaves them, while they still hold on the others.
    fn release_on_the_way(&mut self, depth: usize) {
        if let Some(&oldest) = self.claims.staked.get(depth) {
            self.call_on(Entry::ReleaseFrom, [oldest], [], None);
        }
    }

    fn mark_claims(&mut self, claim: Memory) {
        let kind = self.code.int(Claim::Mark as i32);
        self.call_on(Entry::Claim, [claim], [kind], None);
    }

    /// The newest claim that holds at the labels to which an inner routine jumps.
    fn landing_claim(&mut self, owner: RoutineId) -> Memory {
        let offset = self.layout.frames[owner].jump_buffer + JUMP_BUFFER;
        Memory::new(self.frame_base(owner), offset as i32, Region::Unknown)
    }

    /// Calls the library with some addresses, and then some values.
    fn call_on<const ADDRESSES: usize, const VALUES: usize>(
        &mut self,
        entry: Entry,
        memories: [Memory; ADDRESSES],
        values: [Value; VALUES],
        result: Option<Type>,
    ) -> Value {
        let addresses = memories.map(|memory| self.code.address(memory));
        self.call_library(entry, addresses.into_iter().chain(values).collect(), result)
    }

    /// Visits, in variables of one type, each relation and each largest part that has none.
    fn for_parts<const N: usize>(
        &mut self,
        memories: [Memory; N],
        ty: TypeId,
        visit: &mut dyn FnMut(&mut Self, [Memory; N], Part),
    ) {
        match self.types.kind(ty) {
            _ if !self.types[ty].has_relation => {
                visit(self, memories, Part::Bytes(self.types[ty].size))
            }
            &Kind::Array(array) => {
                let (count, stride) = (self.element_count(array), self.types.stride(array));
                self.repeat(count, |this, position| {
                    let elements =
                        memories.map(|memory| this.code.element(memory, position, 0, stride));
                    this.for_parts(elements, array.element, visit);
                });
            }
            Kind::Record { fields, .. } => {
                for field in self.types.all_fields(fields) {
                    let field = self.types.fields[field];
                    let memories = memories.map(|memory| memory.offset_by(field.offset as i32));
                    match self.types.stored(field.ty, field.packed) {
                        (1, _) => visit(self, memories, Part::Bytes(1)),
                        _ => self.for_parts(memories, field.ty, visit),
                    }
                }
            }
            _ => visit(self, memories, Part::Relation(ty)),
        }
    }
}

#[derive(Clone, Copy)]
enum Part {
    Relation(TypeId),
    Bytes(u32),
}
