//! Literal pools.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Layout, Work};
use crate::constant::{Constant, Purpose};
use crate::expression::LiteralUse;
use crate::fault::Result;
use crate::line::Line;
use crate::sections::{Location, SectionId};
use crate::symbols::Attributes;
use crate::syntax::{Cursor, Statement, operand_ranges};

/// The literals met since the last LTORG.
#[derive(Default)]
pub(super) struct Pool {
    literals: Vec<Literal>,
    /// The location counts only for a literal that refers to `*`.
    by_text: FxHashMap<(String, Option<Location>), usize>,
}

struct Literal {
    constant: Constant,
    text: Range<usize>,
    /// Each use, as the index of the statement and the literal's place in its operands.
    uses: Vec<(usize, usize)>,
}

impl Literal {
    fn length(&self) -> u64 {
        self.constant.bits().div_ceil(8)
    }
}

impl Layout {
    /// Enters the literals of the current instruction in the pool.
    pub(super) fn collect_literals(&mut self, operands: &str) -> Result<Vec<LiteralUse>> {
        let mut uses = Vec::new();
        if !operands.contains('=') {
            return Ok(uses);
        }
        for range in operand_ranges(operands) {
            let mut cursor = Cursor::within(operands, range.clone());
            if !cursor.eat(b'=') {
                continue;
            }
            let constant = Constant::parse(&mut cursor, &self.scope(), Purpose::Literal)?;
            let (text, location) = (range.start..cursor.position(), self.here());
            uses.push(LiteralUse {
                text: text.clone(),
                length: constant.attributes.length,
                location,
            });
            let is_local = constant.expressions().any(|range| mentions_counter(&operands[range]));
            let key = (operands[text.clone()].to_owned(), is_local.then_some(location));
            let Pool { literals, by_text } = &mut self.pool;
            let index = *by_text.entry(key).or_insert_with(|| {
                literals.push(Literal { constant, text, uses: Vec::new() });
                literals.len() - 1
            });
            literals[index].uses.push((self.program.items.len() - 1, range.start));
        }
        Ok(uses)
    }

    pub(super) fn literal_origin(&mut self, statement: &Statement) -> Result<Work> {
        self.align(8)?;
        self.define_label(statement, Attributes::UNDEFINED)?;
        self.place_pool().map(|()| Work::Reserve)
    }

    /// What no LTORG took goes to the end of the first control section.
    pub(super) fn place_last_pool(&mut self) -> Result<()> {
        if self.pool.literals.is_empty() {
            return Ok(());
        }
        let first = self.program.sections.control_sections().next();
        self.section = first.unwrap_or(SectionId::PRIVATE_CODE);
        self.move_to(self.program.sections[self.section].length.next_multiple_of(8).into())?;
        self.place_pool()
    }

    /// Lengths divisible by 8 come first, then by 4 and by 2, which aligns all without gaps.
    fn place_pool(&mut self) -> Result<()> {
        let mut literals = std::mem::take(&mut self.pool).literals;
        literals.sort_by_key(|literal| Reverse(literal.length().trailing_zeros().min(3)));
        for literal in literals {
            let (here, length) = (self.here(), literal.length());
            let Literal { mut constant, text, uses } = literal;
            for &(user, start) in &uses {
                if let Work::Instruction(_, literals) = &mut self.program.items[user].work {
                    let matching = literals.iter_mut().filter(|used| used.text.start == start);
                    matching.for_each(|used| used.location = here);
                }
            }
            let first = &self.program.items[uses[0].0];
            let (statement, user) = (first.line.statement.clone(), first.location);
            self.push(Line::listed(statement.clone(), first.line.origin.clone()));
            match self.adopt(&mut constant, &statement.operands).and(self.advance(length)) {
                Ok(()) => {
                    self.current().work = Work::Literal { constant: constant.into(), text, user }
                }
                Err(fault) => self.current().line.error(fault),
            }
        }
        Ok(())
    }
}

/// Whether an asterisk stands where a term must.
fn mentions_counter(expression: &str) -> bool {
    expression
        .match_indices('*')
        .any(|(at, _)| at == 0 || expression[..at].ends_with(['(', '+', '-', '*', '/']))
}
