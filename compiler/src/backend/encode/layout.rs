//! The exact offsets of everything on the pages.
//!
//! A page holds its header; the parts of routines, each followed by the stubs of its checks;
//! the way to the trap handler; a far branch for each label on another page; and its literals.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::backend::code::{Code, Item, Label, Literal, Storage};
use crate::backend::pages::{Page, Part};
use crate::backend::register::Register;
use crate::ir::{Module, Symbol, Table};

pub const HEADER_LENGTH: u32 = 12;

pub struct Layout {
    pub pages: Vec<PageLayout>,
    /// One for each routine.
    pub placements: Vec<Placement>,
    /// The routine and the page of each symbol that has code.
    entries: Table<Symbol, Option<(usize, usize)>>,
}

#[derive(Default)]
pub struct PageLayout {
    pub start: u32,
    pub parts: Page,
    /// Where the stubs lead, if there are any.
    pub trap_exit: Option<u32>,
    /// The labels on other pages, by routine, with the offsets of the branches to them.
    pub far_branches: Vec<(usize, Label, u32)>,
    pub pool: Vec<Literal>,
    pub literal_offsets: FxHashMap<Literal, u32>,
}

/// Where a routine's code went, as offsets in the section.
pub struct Placement {
    /// For each item, and for the end of the last.
    items: Vec<u32>,
    /// The page and the offset of each label.
    pub labels: Table<Label, (usize, u32)>,
    /// For each trap.
    pub stubs: Vec<u32>,
    end: u32,
    is_split: bool,
}

impl Placement {
    /// Any number past the last item stands for the end of the code.
    pub fn offset_of(&self, item: u32) -> u32 {
        self.items[(item as usize).min(self.items.len() - 1)]
    }

    /// The routine with its stubs.
    pub fn extent(&self) -> Range<u32> {
        self.items[0]..self.end
    }
}

impl Layout {
    pub fn new(module: &Module, routines: &[Code], pages: Vec<Page>, start: u32) -> Self {
        let placement = |code: &Code| Placement {
            items: vec![0; code.items.len() + 1],
            labels: Table::filled(code.label_count, (0, 0)),
            stubs: vec![0; code.traps.len()],
            end: 0,
            is_split: false,
        };
        let mut layout = Self {
            pages: Vec::with_capacity(pages.len()),
            placements: routines.iter().map(placement).collect(),
            entries: Table::filled(module.symbols.len(), None),
        };
        for (number, page) in pages.iter().enumerate() {
            for Part { routine, items } in page {
                let code = &routines[*routine];
                layout.placements[*routine].is_split |= items.start > 0;
                layout.entries[code.symbol].get_or_insert((*routine, number));
                for item in &code.items[items.clone()] {
                    if let Item::Label { label, .. } = *item {
                        layout.placements[*routine].labels[label].0 = number;
                    }
                }
            }
        }
        let mut next = start;
        for parts in pages {
            next = layout.add_page(routines, parts, next.next_multiple_of(8));
        }
        layout
    }

    /// The page and the offset at which a routine starts.
    pub fn entry_of(&self, symbol: Symbol) -> (usize, u32) {
        let (routine, page) = self.entries[symbol].expect("a called routine has code");
        (page, self.placements[routine].items[0])
    }

    /// Whether a routine lies wholly on `page`, and so returns with the same base.
    pub fn is_within(&self, symbol: Symbol, page: usize) -> bool {
        self.entries[symbol]
            .is_some_and(|(routine, first)| first == page && !self.placements[routine].is_split)
    }

    /// The operand for `offset` while register 5 addresses `page`.
    pub fn on_page(&self, page: usize, offset: u32) -> Storage {
        Storage::at(Register::PAGE, (offset - self.pages[page].start) as i32)
    }

    pub fn addressed_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.pages.iter().flat_map(|page| &page.pool).filter_map(|literal| match *literal {
            Literal::Address(symbol, _) => Some(symbol),
            _ => None,
        })
    }

    /// Returns the offset at which the page ends.
    fn add_page(&mut self, routines: &[Code], parts: Page, start: u32) -> u32 {
        let number = self.pages.len();
        let mut page = PageLayout { start, ..PageLayout::default() };
        let mut next = start + HEADER_LENGTH;
        let mut has_stubs = false;
        for part in &parts {
            let code = &routines[part.routine];
            for index in part.items.clone() {
                let placement = &mut self.placements[part.routine];
                placement.items[index] = next;
                if let Item::Label { label, .. } = code.items[index] {
                    placement.labels[label].1 = next;
                }
                next += self.reserve(&mut page, part.routine, &code.items[index], next);
            }
            let placement = &mut self.placements[part.routine];
            placement.items[part.items.end] = next;
            if part.items.end < code.items.len() {
                page.want(Literal::Page(number as u32 + 1));
                next += 8;
            }
            for item in &code.items[part.items.clone()] {
                if let Item::Check { trap, .. } = *item {
                    placement.stubs[trap as usize] = next;
                    (next, has_stubs) = (next + 4, true);
                }
            }
            placement.end = next;
        }
        if has_stubs {
            page.want(Literal::TrapHandler);
            page.trap_exit = Some(next);
            next += 6;
        }
        for branch in &mut page.far_branches {
            branch.2 = next;
            next += 8;
        }
        next = next.next_multiple_of(8);
        page.pool.sort_by_key(|literal| std::cmp::Reverse(literal.alignment()));
        for &literal in &page.pool {
            page.literal_offsets.insert(literal, next);
            next += literal.length();
        }
        self.pages.push(PageLayout { parts, ..page });
        next
    }

    /// Notes what the item at `offset` needs of its page, and returns its length.
    fn reserve(&self, page: &mut PageLayout, routine: usize, item: &Item, offset: u32) -> u32 {
        let here = self.pages.len();
        let mut reach = |label: Label| {
            let there = self.placements[routine].labels[label].0;
            if there != here && page.far_branch(routine, label).is_none() {
                page.far_branches.push((routine, label, 0));
                page.want(Literal::Page(there as u32));
            }
        };
        match *item {
            Item::Instruction { op, first, second, .. } => {
                for storage in [first, second] {
                    if let Some(Storage::Literal(literal, _)) = storage {
                        page.want(literal);
                    }
                }
                op.length() as u32
            }
            Item::Label { .. } | Item::Nothing => 0,
            Item::Check { .. } => 4,
            Item::Branch { target, .. } => {
                reach(target);
                4
            }
            Item::JumpTable(ref targets) => {
                targets.iter().copied().for_each(reach);
                8 + 2 * targets.len() as u32
            }
            Item::Call(callee) => match self.entry_of(callee).0 {
                _ if self.is_within(callee, here) => 4,
                there => {
                    page.want(Literal::Page(there as u32));
                    page.want(Literal::Page(here as u32));
                    12
                }
            },
            Item::CallEntry => {
                page.want(Literal::Page(here as u32));
                6
            }
            Item::CallInLine(call) => call.padding(offset) + call.length(),
        }
    }
}

impl PageLayout {
    /// The offset of this page's branch to a label on another.
    pub fn far_branch(&self, routine: usize, label: Label) -> Option<u32> {
        self.far_branches
            .iter()
            .find(|branch| (branch.0, branch.1) == (routine, label))
            .map(|branch| branch.2)
    }

    fn want(&mut self, literal: Literal) {
        if self.literal_offsets.insert(literal, 0).is_none() {
            self.pool.push(literal);
        }
    }
}
