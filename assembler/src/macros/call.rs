//! Defining a macro, and calling one.

use std::rc::Rc;

use super::body::Definition;
use super::variables::Locals;
use super::{Expander, Frame, Meaning};
use crate::Code;
use crate::fault::{Fault, Result, fail};
use crate::layout::is_omitted;
use crate::line::{Line, Origin};
use crate::syntax::{Cursor, is_balanced, operand_ranges, upper_case_outside_strings};

impl Expander<'_, '_> {
    /// MACRO: takes the statements up to MEND. `line` becomes the last of them.
    pub(super) fn define(&mut self, line: &mut Line) -> Result<()> {
        let body = self.frame.body.clone();
        let rest = &body.statements[self.frame.next..];
        let extent = Definition::extent(rest);
        let statements = &rest[..extent.unwrap_or(rest.len())];
        self.frame.next += statements.len();
        self.spend(statements.len());
        if extent.is_none() {
            fail!(Code::MacroDefinition, "this macro definition has no MEND");
        }
        let definition = Definition::new(statements, false)?;
        self.meanings
            .insert(definition.name.to_string(), Some(Meaning::Macro(Rc::new(definition))));
        for statement in statements {
            let next = Line::listed(statement.clone(), line.origin.clone());
            let listed = std::mem::replace(line, next);
            self.pass_on(listed);
        }
        Ok(())
    }

    pub(super) fn call(&mut self, definition: &Definition, line: &mut Line) -> Result<()> {
        let mut locals = self.arguments(definition, line)?;
        self.calls += 1;
        locals.bind("SYSNDX", format!("{:04}", self.calls));
        locals.bind("SYSECT", self.layout.section_name().to_owned());
        self.spend(definition.positional.len() + definition.keywords.len());
        let origin = Origin::Macro { name: definition.name.clone(), call: line.span() };
        let frame = Frame::new(definition.body.clone(), origin, locals);
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    /// Operands are told apart before substitution, so a value may hold commas.
    fn arguments(&mut self, definition: &Definition, line: &mut Line) -> Result<Locals> {
        let statement = line.statement.clone();
        let operands = if is_omitted(&statement.operands) { "" } else { &statement.operands };
        let mut value_of = |text: &str| {
            let value = self.substitute(text)?;
            Ok(if definition.is_system { upper_case_outside_strings(&value) } else { value })
        };
        let mut locals = Locals::default();
        let mut list = vec![value_of(statement.label().unwrap_or_default())?];
        for range in operand_ranges(operands) {
            let mut cursor = Cursor::within(operands, range.clone());
            if !is_balanced(cursor.rest()) {
                return Err(Fault::at(
                    Code::Unpaired,
                    range,
                    "an apostrophe or a parenthesis has no partner",
                ));
            }
            if let Some(keyword) = cursor.symbol().filter(|_| cursor.eat(b'=')) {
                let fault = |what: &str| {
                    cursor.fault(
                        Code::MacroCall,
                        range.start,
                        format!("{} {what} `{keyword}=`", definition.name),
                    )
                };
                if definition.keywords.iter().any(|(known, _)| *known == keyword) {
                    if !locals.bind(&keyword, value_of(cursor.rest())?) {
                        return Err(fault("is given a second"));
                    }
                    continue;
                } else if definition.is_system {
                    return Err(fault("has no operand"));
                }
                line.warn(fault("takes this as a positional operand, as it has no"));
            }
            list.push(value_of(&operands[range])?);
        }
        let expected = definition.positional.len();
        if definition.is_system
            && expected > 0
            && list.iter().skip(expected + 1).any(|value| !value.is_empty())
        {
            return Err(Fault::new(
                Code::MacroCall,
                format!("{} takes at most {expected} positional operands", definition.name),
            ));
        }
        for (name, default) in &definition.keywords {
            locals.bind(name, default.clone());
        }
        let named = definition.label.iter().zip(0..).chain(definition.positional.iter().zip(1..));
        for (name, index) in named {
            locals.bind(name, list.get(index).cloned().unwrap_or_default());
        }
        locals.list = list;
        Ok(locals)
    }
}
