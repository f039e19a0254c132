//! The control-flow graph of a routine, with its dominator tree.

use smallvec::SmallVec;

use super::{Block, Function, Table, Terminator, Test};

pub(crate) struct Cfg {
    /// The reachable blocks, each before all that it dominates. Only an edge that closes a
    /// cycle leads to an earlier block.
    pub order: Vec<Block>,
    nodes: Table<Block, Node>,
}

#[derive(Clone)]
struct Node {
    predecessors: SmallVec<[Block; 2]>,
    dominator: Block,
    /// The place in `order`; the blocks that this one dominates follow, up to `end`.
    position: u32,
    end: u32,
}

const UNREACHED: u32 = u32::MAX;

impl Function {
    /// The test that has just held, if only one branch leads to `block`.
    pub(crate) fn test_on_entry(&self, cfg: &Cfg, block: Block) -> Option<Test> {
        self.blocks[cfg.only_predecessor(block)?].terminator.test_towards(block)
    }
}

impl Terminator {
    /// The test that holds when a branch goes to `target`.
    pub(crate) fn test_towards(&self, target: Block) -> Option<Test> {
        match *self {
            Self::Branch { test, then, otherwise } if then != otherwise => {
                Some(if target == then { test } else { test.negated() })
            }
            _ => None,
        }
    }
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let node = Node {
            predecessors: SmallVec::new(),
            dominator: function.entry(),
            position: UNREACHED,
            end: 0,
        };
        let mut cfg = Self { order: Vec::new(), nodes: Table::filled(function.blocks.len(), node) };
        cfg.search(function);
        cfg.find_dominators();
        cfg.order_by_dominance();
        cfg
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.nodes[block].position != UNREACHED
    }

    pub fn position(&self, block: Block) -> usize {
        self.nodes[block].position as usize
    }

    /// The reachable blocks that lead to `block`, each once.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.nodes[block].predecessors
    }

    pub fn only_predecessor(&self, block: Block) -> Option<Block> {
        match *self.predecessors(block) {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The immediate dominator; the entry is its own.
    pub fn dominator(&self, block: Block) -> Block {
        self.nodes[block].dominator
    }

    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let above = &self.nodes[above];
        (above.position..above.end).contains(&self.nodes[below].position)
    }

    /// The latest block that dominates both. Only `above` climbs, so folding many blocks into it
    /// takes linear time.
    pub fn common_dominator(&self, mut above: Block, other: Block) -> Block {
        while self.position(above) > 0 && !self.dominates(above, other) {
            above = self.dominator(above);
        }
        above
    }

    /// The blocks that `block` dominates, itself first.
    pub fn dominated_by(&self, block: Block) -> &[Block] {
        &self.order[self.position(block)..self.nodes[block].end as usize]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.position(to) <= self.position(from)
    }

    /// Whether `block` is where a cycle closes.
    pub fn has_back_edge(&self, block: Block) -> bool {
        self.predecessors(block).iter().any(|&from| self.is_back_edge(from, block))
    }

    /// Finds the predecessors, and numbers the blocks in reverse postorder.
    fn search(&mut self, function: &Function) {
        let successors = |block: Block| function.blocks[block].terminator.successors();
        self.order.reserve(function.blocks.len());
        let mut stack = Vec::with_capacity(function.blocks.len());
        stack.push((function.entry(), successors(function.entry())));
        self.nodes[function.entry()].position = 0;
        while let Some((block, waiting)) = stack.last_mut() {
            let Some(next) = waiting.pop() else {
                self.order.push(*block);
                stack.pop();
                continue;
            };
            self.nodes[next].predecessors.push(*block);
            if std::mem::replace(&mut self.nodes[next].position, 0) == UNREACHED {
                stack.push((next, successors(next)));
            }
        }
        self.order.reverse();
        (0..).zip(&self.order).for_each(|(position, &block)| self.nodes[block].position = position);
    }

    /// Cooper, Harvey and Kennedy's iteration. Edges that close a natural loop change nothing,
    /// so the second round only confirms the first unless a `goto` enters a loop.
    fn find_dominators(&mut self) {
        let mut first_round = true;
        loop {
            let mut changed = false;
            for &block in &self.order[1..] {
                let known = |from: &Block| !first_round || !self.is_back_edge(*from, block);
                let sources = self.predecessors(block).iter().copied().filter(known);
                let common = sources.reduce(|a, b| self.meeting_point(a, b));
                let common = common.expect("the edge by which the search came");
                changed |= std::mem::replace(&mut self.nodes[block].dominator, common) != common;
            }
            if !changed && !first_round {
                return;
            }
            first_round = false;
        }
    }

    /// The common dominator while the tree is still being built.
    fn meeting_point(&self, mut a: Block, mut b: Block) -> Block {
        while a != b {
            if self.position(a) > self.position(b) {
                a = self.dominator(a);
            } else {
                b = self.dominator(b);
            }
        }
        a
    }

    /// Renumbers in preorder of the dominator tree, with siblings in reverse postorder.
    fn order_by_dominance(&mut self) {
        for &block in self.order.iter().rev() {
            self.nodes[block].end += 1;
            let Node { dominator, end: size, .. } = self.nodes[block];
            if dominator != block {
                self.nodes[dominator].end += size;
            }
        }
        // From here `end` grows from a block's own position as its children are placed.
        self.nodes[self.order[0]].end = 1;
        for &block in &self.order[1..] {
            let Node { dominator, end: size, .. } = self.nodes[block];
            let position = self.nodes[dominator].end;
            self.nodes[dominator].end += size;
            (self.nodes[block].position, self.nodes[block].end) = (position, position + 1);
        }
        let nodes = &self.nodes;
        self.order.sort_unstable_by_key(|&block| nodes[block].position);
    }
}
