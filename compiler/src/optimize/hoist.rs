//! Moves loop-invariant computations in front of their loops, and leaves each loop a preheader.
//!
//! A check moves only if it is the first thing that the loop would do anyway, so the same error
//! is met after the same output.

use rustc_hash::FxHashMap;

use crate::ir::*;

pub fn run(function: &mut Function) {
    let (cfg, loops) = with_preheaders(function);
    let frequencies = loops.frequencies(function, &cfg);
    let mut homes = function.homes();
    let mut replacements = Replacements::default();
    for (around, data) in loops.loops.iter() {
        let Some(preheader) = loops.preheader(function, &cfg, around) else { continue };
        let writes = loops.writes(function, around);
        let mut hoister = Hoister {
            function,
            loops: &loops,
            homes: &mut homes,
            around,
            preheader,
            writes,
            replacements: &mut replacements,
            moved: FxHashMap::default(),
        };
        for &block in &data.blocks {
            if loops.innermost(block) == Some(around)
                && frequencies[block] >= frequencies[preheader]
            {
                hoister.hoist_from(block, block == data.header);
            }
        }
    }
    replacements.apply(function);
}

/// Gives each loop one block through which it is entered, and returns the new analyses.
pub fn with_preheaders(function: &mut Function) -> (Cfg, Loops) {
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    let count = function.blocks.len();
    for (around, data) in loops.loops.iter() {
        if loops.preheader(function, &cfg, around).is_none() {
            add_preheader(function, &cfg, data.header);
        }
    }
    if function.blocks.len() == count {
        return (cfg, loops);
    }
    let cfg = Cfg::new(function);
    let loops = Loops::new(function, &cfg);
    (cfg, loops)
}

fn add_preheader(function: &mut Function, cfg: &Cfg, header: Block) {
    let entries: Vec<Block> = cfg
        .predecessors(header)
        .iter()
        .copied()
        .filter(|&from| !cfg.dominates(header, from))
        .collect();
    if let [only] = entries[..] {
        function.split_edge(only, header);
        return;
    }
    let preheader = function.add_block(Terminator::Jump(header), function.blocks[entries[0]].site);
    entries.iter().for_each(|&from| function.blocks[from].terminator.retarget(header, preheader));
    for phi in function.phis(header).to_vec() {
        let outside = entries.iter().map(|&from| (from, function.incoming(phi, from))).collect();
        let merged = function.append(preheader, Op::Phi(outside), Some(function.type_of(phi)));
        if let Op::Phi(inputs) = &mut function.instructions[phi].op {
            inputs.retain(|input| !entries.contains(&input.0));
            inputs.push((preheader, merged));
        }
    }
}

struct Hoister<'a> {
    function: &'a mut Function,
    loops: &'a Loops,
    homes: &'a mut Table<Value, Option<Block>>,
    around: Loop,
    preheader: Block,
    writes: Vec<Write>,
    /// What has been moved, since separate paths through the loop may compute the same.
    moved: FxHashMap<Op, Value>,
    replacements: &'a mut Replacements,
}

impl Hoister<'_> {
    /// `comes_first` holds while nothing that stays in the loop could have been noticed.
    fn hoist_from(&mut self, block: Block, mut comes_first: bool) {
        let mut body = std::mem::take(&mut self.function.blocks[block].body);
        let mut passed = Vec::new();
        body.retain(|&value| {
            self.function.instructions[value]
                .op
                .map_values(|operand| self.replacements.resolve(operand));
            let mut is_invariant = true;
            self.function.op(value).operands(|&operand| is_invariant &= self.is_invariant(operand));
            if is_invariant && self.can_move(value, comes_first) {
                if self.function.can_trap(value) {
                    passed.drain(..).for_each(|assignment| self.describe_first_trip(assignment));
                }
                self.move_out(value);
                return false;
            }
            comes_first &=
                !self.function.can_trap(value) && self.function.write_of(value).is_none();
            if let (true, &Op::Describe(variable, description)) =
                (comes_first, self.function.op(value))
            {
                passed.push((variable, description));
            }
            true
        });
        self.function.blocks[block].body = body;
    }

    fn move_out(&mut self, value: Value) {
        self.homes[value] = Some(self.preheader);
        let first = *self.moved.entry(self.function.op(value).clone()).or_insert(value);
        if first == value {
            self.function.blocks[self.preheader].body.push(value);
        } else {
            let fits_address = self.function.instructions[value].fits_address;
            self.function.instructions[first].fits_address &= fits_address;
            self.replacements.add(value, first);
        }
    }

    fn is_invariant(&self, value: Value) -> bool {
        self.homes[value].is_none_or(|home| !self.loops.contains(self.around, home))
    }

    fn can_move(&self, value: Value, comes_first: bool) -> bool {
        match *self.function.op(value) {
            Op::Load(width, from) => {
                width.value_type() == Type::Int
                    && (comes_first || self.function.is_always_there(from))
                    && !self.writes.iter().any(|write| write.may_change(from, width.bytes()))
            }
            Op::Call(ref call) => call.effect == CallEffect::Pure && comes_first,
            Op::Unary(..)
            | Op::Binary(..)
            | Op::Compare(_)
            | Op::Address(_)
            | Op::CheckRange(_)
            | Op::TrapIf(..) => comes_first || !self.function.can_trap(value),
            _ => false,
        }
    }

    /// Lets the dump of a moved check see an assignment that came before it in the loop.
    fn describe_first_trip(&mut self, (variable, description): (Variable, Option<Description>)) {
        let header = self.loops.loops[self.around].header;
        let description = description.and_then(|old| match self.function.op(old.value) {
            _ if self.is_invariant(old.value) => Some(old),
            Op::Phi(_) if self.homes[old.value] == Some(header) => Some(Description {
                value: self.function.incoming(old.value, self.preheader),
                ..old
            }),
            _ => None,
        });
        self.function.append(self.preheader, Op::Describe(variable, description), None);
        self.homes.push(Some(self.preheader));
    }
}
