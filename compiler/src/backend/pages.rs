//! Cuts the code of a module into pages that one base register can address.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::code::{Code, Item, Label, Literal, Storage};
use crate::ir::Symbol;

const PAGE_LENGTH: u32 = 4096;

/// A page's header, its way out to the next page and to the trap handler, the addresses that
/// these and the page's own base need, and the padding before the pool.
const OVERHEAD: u32 = 12 + 8 + 6 + 3 * 4 + 6;

/// A load of register 5 and a branch, and the other page's address.
const FAR_BRANCH: u32 = 8 + 4;

pub type Page = Vec<Part>;

/// Some or all of one routine.
#[derive(Clone, Debug)]
pub struct Part {
    pub routine: usize,
    pub items: Range<usize>,
}

/// Keeps each routine on one page if it fits, and otherwise cuts it outside its inner loops.
pub fn paginate(routines: &[Code]) -> Vec<Page> {
    let mut pages = vec![Page::new()];
    let mut filling = Filling::default();
    for (routine, code) in routines.iter().enumerate() {
        let mut start = 0;
        loop {
            let fitting = filling.take(code, start);
            let is_whole = start + fitting == code.items.len();
            let page = pages.last_mut().expect("a page in hand");
            if is_whole || page.is_empty() {
                let end = start
                    + if is_whole { fitting } else { best_cut(&code.items[start..], fitting) };
                page.push(Part { routine, items: start..end });
                start = end;
            }
            if is_whole {
                break;
            }
            pages.push(Page::new());
            filling = Filling::default();
        }
    }
    pages.retain(|page| !page.is_empty());
    pages
}

fn best_cut(items: &[Item], fitting: usize) -> usize {
    let candidates = (fitting / 2 + 1..=fitting).rev().filter_map(|cut| match items[cut] {
        Item::Label { loops_cut, .. } => Some((loops_cut, cut)),
        _ => None,
    });
    candidates.min_by_key(|&(loops_cut, _)| loops_cut).map_or(fitting, |(_, cut)| cut)
}

/// The most room that a page's contents can take, wherever the labels not yet met turn out to be.
#[derive(Default)]
struct Filling {
    used: u32,
    literals: FxHashSet<Literal>,
    /// Those that lie wholly on the page.
    routines: FxHashSet<Symbol>,
    placed: FxHashSet<Label>,
    awaited: FxHashSet<Label>,
}

impl Filling {
    /// Adds the routine's items from `start` on, and returns how many of them fit.
    fn take(&mut self, code: &Code, start: usize) -> usize {
        self.placed.clear();
        self.awaited.clear();
        let fits = |item: &&Item| {
            self.add(item);
            self.used + OVERHEAD <= PAGE_LENGTH
        };
        let fitting = code.items[start..].iter().take_while(fits).count();
        if fitting == code.items.len() {
            self.routines.insert(code.symbol);
        }
        fitting
    }

    fn add(&mut self, item: &Item) {
        match *item {
            Item::Instruction { op, first, second, .. } => {
                self.used += op.length() as u32;
                for storage in [first, second] {
                    if let Some(Storage::Literal(literal, _)) = storage
                        && self.literals.insert(literal)
                    {
                        self.used += literal.length();
                    }
                }
            }
            Item::Label { label, .. } => {
                self.placed.insert(label);
                if self.awaited.remove(&label) {
                    self.used -= FAR_BRANCH;
                }
            }
            Item::Branch { target, .. } => {
                self.used += 4;
                self.refer_to(target);
            }
            Item::Check { .. } => self.used += 4 + 4,
            Item::Call(callee) if self.routines.contains(&callee) => self.used += 4,
            Item::Call(_) => self.used += FAR_BRANCH + 4,
            Item::CallEntry => self.used += 2 + 4,
            Item::CallInLine(call) => self.used += 2 + call.length(),
            Item::JumpTable(ref targets) => {
                self.used += 8 + 2 * targets.len() as u32;
                targets.iter().for_each(|&target| self.refer_to(target));
            }
            Item::Nothing => {}
        }
    }

    fn refer_to(&mut self, label: Label) {
        if !self.placed.contains(&label) && self.awaited.insert(label) {
            self.used += FAR_BRANCH;
        }
    }
}
