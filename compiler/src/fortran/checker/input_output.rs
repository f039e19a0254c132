//! Input and output statements.

use super::Checker;
use crate::fortran::ast::{self, Device, Direction, FileDefinition, Name};
use crate::fortran::report::{Code, Fault, Result};
use crate::fortran::tree::{Argument, Expression, Form, Item, Role, SymbolId, Transfer};

const LARGEST_UNIT: i32 = 99;

impl Checker<'_> {
    pub(super) fn transfer(&mut self, source: &ast::Transfer) -> Result<Transfer> {
        let items = self.items(&source.items, source.direction);
        let device = match &source.device {
            Device::Reader => Device::Reader,
            Device::Printer => Device::Printer,
            Device::Punch => Device::Punch,
            Device::Unit(number) => Device::Unit(self.unit_number(number)?),
        };
        let form = self.form(source)?;
        if let (Some(record), Form::ListDirected | Form::Namelist(_)) = (&source.record, &form) {
            return Err(Fault::new(
                Code::Transfer,
                record.span,
                "direct access takes a FORMAT, or no format at all",
            ));
        }
        let record =
            source.record.as_ref().map(|it| self.integer(it, "a record number")).transpose()?;
        let [end, error] =
            [source.end, source.error].map(|it| it.map(|label| self.branch_target(label)));
        let (end, error) = (end.transpose()?, error.transpose()?);
        Ok(Transfer { direction: source.direction, device, record, form, end, error, items })
    }

    pub(super) fn unit_number(&mut self, source: &ast::Expression) -> Result<Expression> {
        let is_array =
            matches!(&source.kind, ast::ExpressionKind::Name(name) if self.is_array(name));
        if is_array {
            return Err(Fault::foreign(source.span, "an internal file", "FORTRAN 77")
                .help("write to a scratch unit, rewind it and read it again"));
        }
        let number = self.integer(source, "a unit")?;
        if number.as_integer().is_some_and(|number| !(0..=LARGEST_UNIT).contains(&number)) {
            return Err(Fault::new(
                Code::Range,
                source.span,
                format!("the units end at {LARGEST_UNIT}"),
            )
            .help("unit n is the DD name FTnnF001"));
        }
        Ok(number)
    }

    fn form(&mut self, source: &ast::Transfer) -> Result<Form> {
        let name = match &source.form {
            ast::Form::Unformatted => return Ok(Form::Unformatted),
            ast::Form::ListDirected => return Ok(Form::ListDirected),
            ast::Form::Label(label) => return self.format_label(*label).map(Form::Label),
            ast::Form::Literal(text) => return Ok(Form::Literal(text.clone())),
            ast::Form::Name(name) => name,
        };
        let id = self.symbol(name);
        match self.unit.symbols[id].role {
            Role::Namelist(number) if source.items.is_empty() => Ok(Form::Namelist(number)),
            Role::Namelist(_) => Err(Fault::new(
                Code::Transfer,
                name.span,
                "a NAMELIST group takes the place of a list",
            )),
            Role::Variable if self.unit.symbols[id].is_array() => Ok(Form::Array(id)),
            Role::Unknown => Err(Fault::MUTED),
            _ => Err(Fault::new(
                Code::Transfer,
                name.span,
                format!("`{}` is not a format", name.text),
            )
            .help(
                "give the label of a FORMAT, an array that holds one as text, or a NAMELIST group",
            )),
        }
    }

    fn items(&mut self, sources: &[ast::Item], direction: Direction) -> Vec<Item> {
        self.each(sources, |this, source| match source {
            ast::Item::Single(source) => this.item(source, direction).map(Item::Single),
            ast::Item::Loop(items, control) => {
                let items = this.items(items, direction);
                Ok(Item::Loop(items, Box::new(this.control(control)?)))
            }
        })
    }

    fn item(&mut self, source: &ast::Expression, direction: Direction) -> Result<Argument> {
        let argument = self.argument(source)?;
        let is_input = direction == Direction::Read;
        match (&argument, source.designator()) {
            (Argument::Place(_) | Argument::Array(_) | Argument::Procedure(_), Some((name, _))) => {
                let id = self.settle(name, Role::Variable)?;
                match is_input {
                    true => self.note_store(id, name.span),
                    false => _ = self.facts[id].first_read.get_or_insert(name.span),
                }
            }
            (_, Some((name, subscripts))) if is_input => {
                let id = self.symbol(name);
                let symbol = &self.unit.symbols[id];
                return Err(super::storage::wrong_subscripts(name, symbol, subscripts.len()));
            }
            _ if is_input => {
                return Err(Fault::new(
                    Code::Transfer,
                    source.span,
                    "READ needs a variable, an element or an array here",
                ));
            }
            _ => {}
        }
        Ok(argument)
    }

    pub(super) fn file_definition(
        &mut self,
        source: &FileDefinition<Name>,
    ) -> Result<FileDefinition<SymbolId>> {
        let associated = self.integer_target(&source.associated, "the associated variable")?.symbol;
        self.static_variable(&source.associated, "DEFINE FILE")?;
        self.unit.symbols[associated].is_exposed = true;
        let FileDefinition { unit, records, size, form, .. } = *source;
        Ok(FileDefinition { unit, records, size, form, associated })
    }
}
