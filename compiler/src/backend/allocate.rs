//! Register allocation.
//!
//! Values that a phi joins form a *web*, which has one place for all its life. Webs that a
//! two-address instruction joins form a *chain*. Chains take registers in order of how densely
//! they are used; one that finds none falls apart into its webs, and a web that finds none lives
//! in the frame, where most instructions can still use it directly.

use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use super::Shaped;
use super::frame::{Passed, argument_places, changed_by, passing};
use super::liveness::{self, CLOBBER, Liveness, Segment, Segments};
use super::pairs::{self, PairUse, Pairs};
use super::register::{Register, RegisterSet};
use crate::ir::*;

/// The longest operand that a few MVCs move, or one CLC compares; beyond, MVCL and CLCL do.
pub const LONGEST_MOVE: i32 = 1024;
pub const LONGEST_COMPARE: i32 = 256;

/// Break the tie between the operands of a commutative operation, when one is to be coalesced.
const YOUNGER_BIAS: f32 = 1.1;
const OLDER_BIAS: f32 = 0.9;
/// Added to a live range's length in its spill weight, so that the shortest do not always win.
const LENGTH_BIAS: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(Register),
    /// An offset in the spill area.
    Spill(u32),
    /// An offset in the caller's frame, where the value came as an argument.
    Incoming(u32),
    /// The value is made again wherever it is needed.
    Nowhere,
}

pub struct Allocation {
    pub locations: Table<Value, Location>,
    pub pairs: Pairs,
    pub spill_length: u32,
}

/// The registers in use at each position.
pub struct Occupancy(Vec<RegisterSet>);

pub fn allocate(shaped: &Shaped, folded: &Table<Value, bool>, liveness: &Liveness) -> Allocation {
    let count = shaped.function.instructions.len();
    let mut allocator = Allocator {
        shaped,
        liveness,
        occupancy: Occupancy(vec![RegisterSet::EMPTY; liveness.length as usize]),
        hints: Table::filled(count, SmallVec::new()),
        locations: Table::filled(count, Location::Nowhere),
        pairs: Pairs::default(),
    };
    let joins = allocator.survey(folded);
    let mut groups = Groups::new(liveness);
    groups.join_all(joins.by_phi);
    let webs = groups.leaders();
    groups.join_all(joins.by_instruction);
    let spilled = allocator.assign(groups.groups, &webs);
    let spill_length = allocator.spill(spilled);
    let Allocator { mut occupancy, locations, mut pairs, .. } = allocator;
    pairs::complete(shaped, liveness, &locations, &mut occupancy, &mut pairs);
    Allocation { locations, pairs, spill_length }
}

impl Occupancy {
    pub fn within(&self, segment: Segment) -> RegisterSet {
        let sets = &self.0[segment.start as usize..segment.end as usize];
        sets.iter().fold(RegisterSet::EMPTY, |all, &set| all | set)
    }

    pub fn at(&self, position: u32) -> RegisterSet {
        self.0[position as usize]
    }

    pub fn take(&mut self, segment: Segment, registers: RegisterSet) {
        self.0[segment.start as usize..segment.end as usize]
            .iter_mut()
            .for_each(|set| *set |= registers);
    }

    fn take_at(&mut self, position: u32, registers: RegisterSet) {
        self.0[position as usize] |= registers;
    }
}

/// A register that would save a value a move, worth `weight`.
#[derive(Clone, Copy)]
struct Hint {
    wish: Wish,
    weight: f32,
}

#[derive(Clone, Copy)]
enum Wish {
    Fixed(Register),
    SameAs(Value),
    /// The even or the odd half of the pair that this instruction works in.
    Half {
        of: Value,
        odd: bool,
    },
}

/// Two values that had better share a place, and what that is worth.
type Join = (Value, Value, f32);

#[derive(Default)]
struct Joins {
    by_phi: Vec<Join>,
    by_instruction: Vec<Join>,
}

/// Values whose lives do not overlap, to be given one place.
#[derive(Clone, Default)]
struct Group {
    members: SmallVec<[Value; 4]>,
    segments: Segments,
}

struct Groups {
    /// Indexed by the leader; empty for the other members.
    groups: Table<Value, Group>,
    leader: Table<Value, Value>,
}

impl Groups {
    fn new(liveness: &Liveness) -> Self {
        let alone = |(value, segments): (Value, &Segments)| match segments.is_empty() {
            true => Group::default(),
            false => Group { members: smallvec![value], segments: segments.clone() },
        };
        Self {
            groups: liveness.segments.iter().map(alone).collect(),
            leader: liveness.segments.indices().collect(),
        }
    }

    fn leaders(&self) -> Table<Value, Value> {
        self.leader.clone()
    }

    fn join_all(&mut self, mut joins: Vec<Join>) {
        joins.sort_by(|a, b| b.2.total_cmp(&a.2));
        for (a, b, _) in joins {
            let (mut large, mut small) = (self.leader[a], self.leader[b]);
            if large == small
                || liveness::overlap(&self.groups[large].segments, &self.groups[small].segments)
            {
                continue;
            }
            if self.groups[large].members.len() < self.groups[small].members.len() {
                (large, small) = (small, large);
            }
            let Group { members, segments } = std::mem::take(&mut self.groups[small]);
            members.iter().for_each(|&member| self.leader[member] = large);
            let group = &mut self.groups[large];
            group.members.extend(members);
            for segment in segments {
                let place = group.segments.partition_point(|other| other.start < segment.start);
                group.segments.insert(place, segment);
            }
        }
    }
}

struct Allocator<'a> {
    shaped: &'a Shaped,
    liveness: &'a Liveness,
    occupancy: Occupancy,
    hints: Table<Value, SmallVec<[Hint; 2]>>,
    locations: Table<Value, Location>,
    pairs: Pairs,
}

impl Allocator<'_> {
    /// Notes the registers that instructions destroy, and the moves that could be saved.
    fn survey(&mut self, folded: &Table<Value, bool>) -> Joins {
        let function = &self.shaped.function;
        let mut joins = Joins::default();
        let arrivals: Vec<Passed> = passing(function.parameters.iter().copied()).collect();
        for &block in &self.shaped.layout {
            let weight = self.shaped.frequencies[block];
            for &value in &function.blocks[block].body {
                match *function.op(value) {
                    Op::Parameter(number) => {
                        self.hint_passed(value, arrivals[number as usize], weight)
                    }
                    Op::Phi(ref inputs) => {
                        for &(from, input) in inputs.iter().filter(|input| !folded[input.1]) {
                            let weight = self.shaped.frequencies[from];
                            joins.by_phi.push((value, input, weight));
                            self.hint_same(value, input, weight);
                        }
                    }
                    Op::Unary(_, operand) if !folded[operand] => {
                        self.hint_same(value, operand, weight)
                    }
                    Op::Binary(..) if !folded[value] => {
                        self.survey_binary(value, weight, folded, &mut joins)
                    }
                    Op::Call(ref call) => self.survey_call(value, call, weight),
                    Op::Bytes(BytesOp::Copy, ref pair) => {
                        self.survey_long(value, function.as_int(pair.length), LONGEST_MOVE)
                    }
                    Op::Fill { length, .. } => {
                        self.survey_long(value, length.try_into().ok(), LONGEST_COMPARE)
                    }
                    Op::CompareBytes(ref pair) => {
                        self.survey_long(value, function.as_int(pair.length), LONGEST_COMPARE)
                    }
                    _ => {}
                }
            }
            if let Terminator::Return(Some(result)) = function.blocks[block].terminator {
                self.hint(result, Wish::Fixed(Register::result(function.type_of(result))), weight);
            }
        }
        joins
    }

    fn survey_binary(
        &mut self,
        value: Value,
        weight: f32,
        folded: &Table<Value, bool>,
        joins: &mut Joins,
    ) {
        let function = &self.shaped.function;
        let Op::Binary(op, left, right) = *function.op(value) else { return };
        if let Some(PairUse { input_odd, output_odd }) = PairUse::of(function, value) {
            self.hint(left, Wish::Half { of: value, odd: input_odd }, weight);
            self.hint(value, Wish::Half { of: value, odd: output_odd }, weight);
            return;
        }
        // The younger operand is less likely to be tied to a register that outlives calls.
        let right_is_younger = self.liveness.positions[right] > self.liveness.positions[left];
        let candidates = [
            (left, weight),
            (right, weight * if right_is_younger { YOUNGER_BIAS } else { OLDER_BIAS }),
        ];
        for &(operand, weight) in &candidates[..1 + usize::from(op.is_commutative())] {
            if !folded[operand] {
                joins.by_instruction.push((value, operand, weight));
                self.hint_same(value, operand, weight);
            }
        }
    }

    fn survey_call(&mut self, value: Value, call: &Call, weight: f32) {
        let function = &self.shaped.function;
        self.occupancy.take_at(self.liveness.positions[value] + CLOBBER, changed_by(call));
        for (&argument, place) in call.arguments.iter().zip(argument_places(function, call)) {
            self.hint_passed(argument, place, weight);
        }
        if let Some(kind) = call.result {
            self.hint(value, Wish::Fixed(Register::result(kind)), weight);
        }
    }

    /// MVCL and CLCL take register 1 beside the three scratch registers.
    fn survey_long(&mut self, value: Value, length: Option<i32>, longest: i32) {
        if length.is_none_or(|length| length > longest) {
            let position = self.liveness.positions[value] + CLOBBER;
            self.occupancy.take_at(position, RegisterSet::pair(Register::DATA_SCRATCH));
        }
    }

    fn hint(&mut self, value: Value, wish: Wish, weight: f32) {
        if !self.liveness.segments[value].is_empty() {
            self.hints[value].push(Hint { wish, weight });
        }
    }

    fn hint_same(&mut self, a: Value, b: Value, weight: f32) {
        self.hint(a, Wish::SameAs(b), weight);
        self.hint(b, Wish::SameAs(a), weight);
    }

    fn hint_passed(&mut self, value: Value, place: Passed, weight: f32) {
        if let Passed::InRegister(register) = place {
            self.hint(value, Wish::Fixed(register), weight);
        }
    }

    /// Gives out the registers, and returns the webs left without one.
    fn assign(
        &mut self,
        mut groups: Table<Value, Group>,
        webs: &Table<Value, Value>,
    ) -> Vec<Group> {
        let mut queue: BinaryHeap<(u32, Value)> = groups
            .iter()
            .filter(|(_, group)| !group.members.is_empty())
            .map(|(leader, group)| (self.priority(group), leader))
            .collect();
        let mut spilled = Vec::new();
        while let Some((_, leader)) = queue.pop() {
            let mut group = std::mem::take(&mut groups[leader]);
            if let Some(register) = self.best_register(&group) {
                self.give(&group, register);
            } else if group.members.iter().all(|&member| webs[member] == webs[leader]) {
                spilled.push(group);
            } else {
                group.members.sort_by_key(|&member| webs[member]);
                for members in group.members.chunk_by(|&a, &b| webs[a] == webs[b]) {
                    let lives = members.iter().flat_map(|&member| &self.liveness.segments[member]);
                    let mut web =
                        Group { members: members.into(), segments: lives.copied().collect() };
                    liveness::normalize(&mut web.segments);
                    queue.push((self.priority(&web), members[0]));
                    groups[members[0]] = web;
                }
            }
        }
        spilled
    }

    /// Weight per position, as bits that sort like the number.
    fn priority(&self, group: &Group) -> u32 {
        let weight: f32 = group.members.iter().map(|&member| self.liveness.weights[member]).sum();
        let length: u32 = group.segments.iter().map(|segment| segment.end - segment.start).sum();
        (weight / (length as f32 + LENGTH_BIAS)).to_bits()
    }

    fn best_register(&self, group: &Group) -> Option<Register> {
        let taken = group
            .segments
            .iter()
            .fold(RegisterSet::EMPTY, |all, &segment| all | self.occupancy.within(segment));
        let candidates = Register::allocatable(self.shaped.function.type_of(group.members[0]));
        let mut best: Option<(Register, f32)> = None;
        for &register in candidates.iter().filter(|&&register| !taken.contains(register)) {
            let hints = group.members.iter().flat_map(|&member| &self.hints[member]);
            let score =
                hints.filter(|hint| self.grants(hint.wish, register)).map(|hint| hint.weight).sum();
            if best.is_none_or(|(_, highest)| score > highest) {
                best = Some((register, score));
            }
        }
        best.map(|(register, _)| register)
    }

    fn grants(&self, wish: Wish, register: Register) -> bool {
        match wish {
            Wish::Fixed(wanted) => wanted == register,
            Wish::SameAs(other) => self.locations[other] == Location::Register(register),
            Wish::Half { of, odd } if register.is_odd() == odd => {
                match self.pairs.arithmetic.get(&of) {
                    Some(&even) => even == register.half(false),
                    None => {
                        let busy = self.occupancy.at(self.liveness.positions[of] + CLOBBER);
                        pairs::is_usable(register) && !busy.intersects(RegisterSet::pair(register))
                    }
                }
            }
            Wish::Half { .. } => false,
        }
    }

    fn give(&mut self, group: &Group, register: Register) {
        for &segment in &group.segments {
            self.occupancy.take(segment, RegisterSet::of(register));
        }
        for &member in &group.members {
            self.locations[member] = Location::Register(register);
            for index in 0..self.hints[member].len() {
                if let wish @ Wish::Half { of, .. } = self.hints[member][index].wish
                    && self.grants(wish, register)
                {
                    self.pairs.arithmetic.insert(of, register.half(false));
                    self.occupancy.take_at(
                        self.liveness.positions[of] + CLOBBER,
                        RegisterSet::pair(register),
                    );
                }
            }
        }
    }

    /// Finds the webs their places in storage, and returns the length of the spill area.
    fn spill(&mut self, mut webs: Vec<Group>) -> u32 {
        let function = &self.shaped.function;
        let arrivals: Vec<Passed> = passing(function.parameters.iter().copied()).collect();
        webs.sort_by_key(|web| web.segments[0].start);
        let mut length = 0;
        // Each slot's offset and length, and the position from which it is free.
        let mut slots: Vec<(u32, u32, u32)> = Vec::new();
        for web in webs {
            let incoming = web.members.iter().find_map(|&member| match *function.op(member) {
                Op::Parameter(number) => match arrivals[number as usize] {
                    Passed::InFrame(offset) => Some(offset),
                    Passed::InRegister(_) => None,
                },
                _ => None,
            });
            let location = if let Some(offset) = incoming {
                Location::Incoming(offset)
            } else if let [only] = web.members[..]
                && matches!(*function.op(only), Op::Unary(UnaryOp::Copy, source) if function.is_constant(source))
            {
                Location::Nowhere
            } else {
                let size = function.type_of(web.members[0]).width().bytes();
                let (start, end) =
                    (web.segments[0].start, web.segments[web.segments.len() - 1].end);
                let free =
                    slots.iter().position(|&(_, bytes, from)| bytes == size && from <= start);
                let slot = free.unwrap_or_else(|| {
                    length = u32::next_multiple_of(length, size) + size;
                    slots.push((length - size, size, 0));
                    slots.len() - 1
                });
                slots[slot].2 = end;
                Location::Spill(slots[slot].0)
            };
            web.members.iter().for_each(|&member| self.locations[member] = location);
        }
        length
    }
}
