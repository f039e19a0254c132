//! Lowers each `Switch` to comparisons and jump tables. Needs a routine without phis.

use crate::ir::*;

/// A table and the far branches that its targets may need must fit on one page.
const MOST_ENTRIES: i64 = 512;
const MOST_CASES: usize = 128;
/// With fewer cases than this, comparisons are as quick as a table.
const FEWEST_CASES: usize = 4;
const MOST_ENTRIES_PER_CASE: i64 = 24;

pub fn run(function: &mut Function) {
    for block in function.blocks.indices() {
        if let Terminator::Switch { value, ref mut cases, default } =
            function.blocks[block].terminator
        {
            let mut cases = std::mem::take(cases);
            cases.sort_by_key(|case| case.low);
            cases.dedup_by(|later, earlier| {
                let continues = later.target == earlier.target && later.low - 1 == earlier.high;
                if continues {
                    earlier.high = later.high;
                }
                continues
            });
            Lowering { function, value, default }.dispatch(block, &cases);
        }
    }
}

struct Lowering<'a> {
    function: &'a mut Function,
    value: Value,
    default: Block,
}

impl Lowering<'_> {
    /// Ends `block` with the choice among `cases`.
    fn dispatch(&mut self, block: Block, cases: &[Case]) {
        let (Some(first), Some(last)) = (cases.first(), cases.last()) else {
            self.function.blocks[block].terminator = Terminator::Jump(self.default);
            return;
        };
        let entries = i64::from(last.high) - i64::from(first.low) + 1;
        if cases.len() < FEWEST_CASES {
            let rest =
                if cases.len() == 1 { self.default } else { self.choice_among(block, &cases[1..]) };
            self.branch_if_within(block, *first, rest);
        } else if cases.len() <= MOST_CASES
            && entries <= MOST_ENTRIES.min(MOST_ENTRIES_PER_CASE * cases.len() as i64)
        {
            let mut targets = vec![self.default; entries as usize];
            for case in cases {
                targets[(case.low - first.low) as usize..=(case.high - first.low) as usize]
                    .fill(case.target);
            }
            let table =
                self.function.add_block(Terminator::Unreachable, self.function.blocks[block].site);
            let index = self.branch_if_within(
                block,
                Case { low: first.low, high: last.high, target: table },
                self.default,
            );
            self.function.blocks[table].terminator = Terminator::JumpTable { index, targets };
        } else {
            let (below, above) = cases.split_at(cases.len() / 2);
            let test = Test::new(self.value, Relation::Less, self.function.int(above[0].low));
            let (then, otherwise) =
                (self.choice_among(block, below), self.choice_among(block, above));
            self.function.blocks[block].terminator = Terminator::Branch { test, then, otherwise };
        }
    }

    fn choice_among(&mut self, like: Block, cases: &[Case]) -> Block {
        let block =
            self.function.add_block(Terminator::Unreachable, self.function.blocks[like].site);
        self.dispatch(block, cases);
        block
    }

    /// For a range of values, returns the selector's distance from its low end.
    fn branch_if_within(&mut self, block: Block, case: Case, otherwise: Block) -> Value {
        let function = &mut *self.function;
        let test = if case.low == case.high {
            Test::new(self.value, Relation::Equal, function.int(case.low))
        } else {
            let bias = function.int(case.low.wrapping_neg());
            let distance = function.append(
                block,
                Op::Binary(BinaryOp::Add, self.value, bias),
                Some(Type::Int),
            );
            Test::new(
                distance,
                Relation::BelowOrEqual,
                function.int(case.high.wrapping_sub(case.low)),
            )
        };
        function.blocks[block].terminator =
            Terminator::Branch { test, then: case.target, otherwise };
        test.left
    }
}
