//! Headings, ENTRY and the specification statements.

use super::Checker;
use crate::fortran::ast::{
    self, Declaration, Declarator, Dummy, ExpressionKind, Name, Operator, StatementKind, UnitKind,
};
use crate::fortran::report::{Code, Fault, Result};
use crate::fortran::tree::{Entry, Extent, Namelist, Role, STORAGE_BYTES, SymbolId};
use crate::fortran::types::{Constant, Type};
use crate::stack;

impl<'a> Checker<'a> {
    pub(super) fn declarations(&mut self) {
        for declaration in self.source_declarations() {
            if let Declaration::Implicit(rules) = declaration {
                for &(ty, first, last) in rules {
                    self.implicit[usize::from(first)..=usize::from(last)].fill(ty);
                }
            }
        }
        self.entries();
        self.source_declarations().for_each(|declaration| self.declare(declaration));
        for id in self.unit.symbols.indices() {
            if let Some(declarator) = self.facts[id].declarator {
                self.shape(id, declarator);
            }
        }
    }

    pub(super) fn source_declarations(&self) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        self.source.statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::Declaration(declaration) => Some(declaration),
            _ => None,
        })
    }

    /// Applies `check` to each of `items`, and reports its faults.
    pub(super) fn each<T, U>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> Result<U>,
    ) -> Vec<U> {
        let checked = items.into_iter().filter_map(|item| {
            let result = check(self, item);
            self.report.accept(result)
        });
        checked.collect()
    }

    fn entries(&mut self) {
        let heading = self.source.heading.as_ref();
        let Some(heading) =
            heading.filter(|it| matches!(it.kind, UnitKind::Subroutine | UnitKind::Function))
        else {
            let name = self.unit.name.clone();
            return self.unit.entries.push(Entry { name, dummies: Vec::new(), result: None });
        };
        let further = self.source.statements.iter().filter_map(|it| match &it.kind {
            StatementKind::Entry(entry) => Some(entry),
            _ => None,
        });
        let entries = || [&heading.entry].into_iter().chain(further.clone());
        let role = if heading.kind == UnitKind::Function { Role::Variable } else { Role::Own };
        for entry in entries() {
            let own = self.settle(&entry.name, role);
            let result = self.report.accept(own).filter(|_| role == Role::Variable);
            self.unit.entries.push(Entry { name: entry.name.clone(), dummies: Vec::new(), result });
        }
        if let (Some(ty), Some(id)) = (heading.ty, self.unit.entries[0].result) {
            (self.unit.symbols[id].ty, self.facts[id].typed) = (ty, Some(&heading.entry.name));
        }
        for (number, entry) in entries().enumerate() {
            let mut seen = rustc_hash::FxHashSet::default();
            let dummies = self.each(&entry.dummies, |this, dummy| this.dummy(dummy, &mut seen));
            self.unit.entries[number].dummies = dummies.into_iter().flatten().collect();
        }
    }

    /// `seen` has those that came earlier in the list.
    fn dummy(
        &mut self,
        dummy: &Dummy,
        seen: &mut rustc_hash::FxHashSet<SymbolId>,
    ) -> Result<Option<SymbolId>> {
        let name = match dummy {
            Dummy::Return(span) if self.unit.kind == UnitKind::Function => {
                return Err(Fault::new(
                    Code::Misplaced,
                    *span,
                    "only a subroutine can have alternate returns",
                ));
            }
            Dummy::Return(_) => return Ok(None),
            Dummy::Name(name) | Dummy::ByLocation(name) => name,
        };
        let id = self.symbol(name);
        if matches!(self.unit.symbols[id].role, Role::Own | Role::Variable) {
            let message = format!("`{}` names this subprogram, so it cannot be a dummy", name.text);
            return Err(Fault::new(Code::Role, name.span, message));
        }
        if !seen.insert(id) {
            return Err(Fault::new(
                Code::Duplicate,
                name.span,
                format!("`{}` is in this list twice", name.text),
            ));
        }
        self.unit.symbols[id].is_dummy = true;
        self.facts[id].is_by_location |= matches!(dummy, Dummy::ByLocation(_));
        Ok(Some(id))
    }

    fn declare(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Type(items) => {
                self.each(items, |this, item| this.give_type(&item.declarator, item.ty));
            }
            Declaration::Dimension(declarators) => _ = self.each(declarators, Self::give_extents),
            Declaration::Common(blocks) => {
                blocks.iter().for_each(|(name, members)| self.add_to_common(name, members))
            }
            Declaration::Equivalence(sets) => {
                let names = sets.iter().flatten().filter_map(|member| member.designator());
                self.each(names, |this, (name, _)| this.placed_variable(name, "EQUIVALENCE"));
            }
            Declaration::External(names) => {
                self.each(names, |this, name| this.settle(name, Role::Procedure));
            }
            Declaration::Namelist(groups) => {
                self.each(groups, |this, (name, members)| this.namelist(name, members));
            }
            Declaration::Implicit(_) | Declaration::Data(_) => {}
        }
    }

    fn give_type(&mut self, declarator: &'a Declarator, ty: Type) -> Result<()> {
        let name = &declarator.name;
        let id = self.symbol(name);
        if self.unit.symbols[id].role == Role::Own {
            return Err(self.conflict(name, id, "a variable"));
        }
        if let Some(first) = self.facts[id].typed.filter(|_| self.unit.symbols[id].ty != ty) {
            let message = format!("`{}` is {} already", name.text, self.unit.symbols[id].ty);
            return Err(Fault::new(Code::Duplicate, name.span, message)
                .note(first.span, "it gets that type here"));
        }
        (self.unit.symbols[id].ty, self.facts[id].typed) = (ty, Some(name));
        self.give_extents(declarator)
    }

    fn give_extents(&mut self, declarator: &'a Declarator) -> Result<()> {
        let name = &declarator.name;
        if declarator.extents.is_empty() {
            return Ok(());
        }
        let id = self.settle(name, Role::Variable)?;
        if self.is_result(id) {
            return Err(Fault::new(
                Code::Role,
                name.span,
                "the result of a function cannot be an array",
            ));
        }
        match self.facts[id].declarator {
            Some(first) => Err(Fault::new(
                Code::Duplicate,
                name.span,
                format!("`{}` has dimensions already", name.text),
            )
            .note(first.name.span, "it gets them here")),
            None => {
                self.facts[id].declarator = Some(declarator);
                Ok(())
            }
        }
    }

    pub(super) fn is_result(&self, id: SymbolId) -> bool {
        self.unit.entries.iter().any(|entry| entry.result == Some(id))
    }

    fn add_to_common(&mut self, block: &'a Name, members: &'a [Declarator]) {
        let members = self.each(members, |this, declarator| {
            let name = &declarator.name;
            let id = this.placed_variable(name, "COMMON")?;
            if let Some(first) = this.facts[id].common {
                return Err(Fault::new(
                    Code::Duplicate,
                    name.span,
                    format!("`{}` is in COMMON already", name.text),
                )
                .note(first.span, "it is put there here"));
            }
            this.facts[id].common = Some(name);
            this.give_extents(declarator).map(|()| id)
        });
        match self.blocks.iter_mut().find(|(name, _)| name.text == block.text) {
            Some((_, known)) => known.extend(members),
            None => self.blocks.push((block, members)),
        }
    }

    fn placed_variable(&mut self, name: &Name, statement: &str) -> Result<SymbolId> {
        self.static_variable(name, statement).inspect(|&id| self.facts[id].is_placed = true)
    }

    /// A variable that `statement` gives a place or a value.
    pub(super) fn static_variable(&mut self, name: &Name, statement: &str) -> Result<SymbolId> {
        let id = self.settle(name, Role::Variable)?;
        if self.unit.symbols[id].is_dummy {
            let message =
                format!("`{}` is a dummy argument, which {statement} cannot name", name.text);
            return Err(Fault::new(Code::Role, name.span, message)
                .help("its storage belongs to the caller"));
        }
        self.facts[id].is_set = true;
        Ok(id)
    }

    fn namelist(&mut self, name: &Name, members: &[Name]) -> Result<()> {
        let id = self.symbol(name);
        let number = match self.unit.symbols[id].role {
            Role::Namelist(number) => number,
            _ => {
                self.settle(name, Role::Namelist(self.unit.namelists.len()))?;
                self.unit.namelists.push(Namelist { name: name.text.clone(), members: Vec::new() });
                self.unit.namelists.len() - 1
            }
        };
        let members = self.group_members(members, "NAMELIST");
        self.unit.namelists[number].members.extend(members);
        Ok(())
    }

    /// The variables that `statement` lists for the library.
    pub(super) fn group_members(&mut self, names: &[Name], statement: &str) -> Vec<SymbolId> {
        let members = self.each(names, |this, name| this.static_variable(name, statement));
        members.iter().for_each(|&member| self.unit.symbols[member].is_exposed = true);
        members
    }

    /// Gives an array its extents. If they are wrong, its uses are not checked.
    fn shape(&mut self, id: SymbolId, declarator: &Declarator) {
        let is_dummy = self.unit.symbols[id].is_dummy;
        let extents = self.each(&declarator.extents, |this, extent| this.extent(extent, is_dummy));
        let symbol = &mut self.unit.symbols[id];
        let is_complete = extents.len() == declarator.extents.len();
        symbol.extents = extents;
        let bytes = symbol.elements().unwrap_or(0).saturating_mul(symbol.ty.length().into());
        let is_too_large = bytes >= STORAGE_BYTES && !is_dummy;
        if is_too_large {
            let message = format!("`{}` needs more than the machine's 16 MB", symbol.name.text);
            self.report.error(Fault::new(Code::Limit, declarator.name.span, message));
        }
        if is_too_large || !is_complete {
            symbol.role = Role::Unknown;
        }
    }

    fn extent(&mut self, extent: &ast::Expression, is_dummy: bool) -> Result<Extent> {
        let cause = match constant_integer(extent, &[]) {
            Ok(count @ 1..) => return Ok(Extent::Constant(count as u32)),
            Ok(_) => {
                return Err(Fault::new(
                    Code::Dimension,
                    extent.span,
                    "a dimension must be at least 1",
                ));
            }
            Err(cause) => cause,
        };
        let mut names = Vec::new();
        if !collect_names(extent, &mut names) || names.is_empty() {
            return Err(cause);
        }
        for name in names {
            let id = self.settle(name, Role::Variable)?;
            if !is_dummy {
                let help = "only an array that is a dummy argument can have a variable dimension";
                return Err(Fault::new(
                    Code::Dimension,
                    name.span,
                    "this dimension must be a constant",
                )
                .help(help));
            }
            if !self.unit.symbols[id].is_dummy && self.facts[id].common.is_none() {
                let message = "a variable dimension must be a dummy argument or in COMMON";
                return Err(Fault::new(Code::Dimension, name.span, message));
            }
        }
        self.integer(extent, "a dimension").map(Extent::Adjustable)
    }
}

/// The value of integer arithmetic on constants and on the `variables` of implied DOs.
pub fn constant_integer(expression: &ast::Expression, variables: &[(&str, i32)]) -> Result<i32> {
    if stack::is_low() {
        return stack::on_new_segment(|| constant_integer(expression, variables));
    }
    let value = |operand| constant_integer(operand, variables);
    let result = match &expression.kind {
        ExpressionKind::Constant(Type::Integer4, Constant::Integer(number)) => Some(*number),
        ExpressionKind::Name(name) => variables.iter().rfind(|it| it.0 == name.text).map(|it| it.1),
        ExpressionKind::Enclosed(inner) => Some(value(inner)?),
        ExpressionKind::Negate(inner) => value(inner)?.checked_neg(),
        ExpressionKind::Binary(operator, left, right) => {
            let (left, right) = (value(left)?, value(right)?);
            match operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => left.checked_sub(right),
                Operator::Multiply => left.checked_mul(right),
                Operator::Divide => left.checked_div(right),
                Operator::Power => right.try_into().ok().and_then(|power| left.checked_pow(power)),
                Operator::And | Operator::Or => None,
            }
        }
        _ => None,
    };
    result.ok_or_else(|| {
        Fault::new(Code::NotConstant, expression.span, "this must be an integer constant")
    })
}

/// Tells whether `expression` is arithmetic on nothing but constants and the names that it adds.
fn collect_names<'a>(expression: &'a ast::Expression, names: &mut Vec<&'a Name>) -> bool {
    match &expression.kind {
        ExpressionKind::Constant(..) => true,
        ExpressionKind::Name(name) => {
            names.push(name);
            true
        }
        ExpressionKind::Enclosed(inner) | ExpressionKind::Negate(inner) => {
            collect_names(inner, names)
        }
        ExpressionKind::Binary(_, left, right) => {
            collect_names(left, names) && collect_names(right, names)
        }
        _ => false,
    }
}
