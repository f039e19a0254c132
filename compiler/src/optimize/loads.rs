//! Remembers what storage is known to hold, so that a load can reuse an earlier value.
//!
//! Reals are left out: there are only three registers for them, and an operand in storage costs
//! no instruction.

use crate::ir::*;

/// More would only keep old values in registers.
const MOST_REMEMBERED: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Content {
    width: Width,
    memory: Memory,
    value: Value,
}

/// Follows a walk of the blocks in the graph's order.
pub struct Loads {
    known: Vec<Content>,
    at_end: Table<Block, Vec<Content>>,
    loops: Option<Loops>,
}

impl Loads {
    pub fn new(function: &Function) -> Self {
        Self {
            known: Vec::new(),
            at_end: Table::filled(function.blocks.len(), Vec::new()),
            loops: None,
        }
    }

    /// Starts a block with what holds on every way into it.
    pub fn enter(&mut self, function: &Function, cfg: &Cfg, block: Block) {
        let predecessors = cfg.predecessors(block).iter().copied();
        let mut earlier = predecessors.clone().filter(|&from| !cfg.is_back_edge(from, block));
        self.known.clear();
        self.known.extend(earlier.next().map_or(&[][..], |first| &self.at_end[first]));
        earlier.for_each(|from| self.known.retain(|content| self.at_end[from].contains(content)));
        if self.known.is_empty() || !cfg.has_back_edge(block) {
            return;
        }
        let loops = self.loops.get_or_insert_with(|| Loops::new(function, cfg));
        let is_natural = predecessors
            .filter(|&from| cfg.is_back_edge(from, block))
            .all(|from| cfg.dominates(block, from));
        match loops.headed_by(block).filter(|_| is_natural) {
            Some(around) => {
                loops.writes(function, around).into_iter().for_each(|write| self.forget(write))
            }
            None => self.forget_all(),
        }
    }

    pub fn leave(&mut self, block: Block) {
        self.at_end[block] = self.known.clone();
    }

    pub fn forget_all(&mut self) {
        self.known.clear();
    }

    /// Takes note of an instruction, and returns the value to use for it.
    pub fn visit(&mut self, function: &Function, value: Value) -> Value {
        if let Some(write) = function.write_of(value) {
            self.forget(write);
        }
        match *function.op(value) {
            Op::Load(width, memory) if width.value_type() == Type::Int => {
                if let Some(content) =
                    self.known.iter().find(|known| (known.width, known.memory) == (width, memory))
                {
                    return content.value;
                }
                self.remember(Content { width, memory, value });
            }
            Op::Store(Width::Word, memory, stored) => {
                self.remember(Content { width: Width::Word, memory, value: stored })
            }
            _ => {}
        }
        value
    }

    fn remember(&mut self, content: Content) {
        if self.known.len() == MOST_REMEMBERED {
            self.known.remove(0);
        }
        self.known.push(content);
    }

    /// Nothing is kept across a call, since loading again is cheaper than saving a register.
    fn forget(&mut self, write: Write) {
        self.known.retain(|content| {
            !matches!(write, Write::Anything)
                && !write.may_change(content.memory, content.width.bytes())
        });
    }
}
