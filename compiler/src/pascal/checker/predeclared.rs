//! Declares the dialect's own names around the program.

use source::Span;

use super::Checker;
use super::scopes::Meaning;
use crate::pascal::dialect::Definition;
use crate::pascal::dialect::predeclared::Item;
pub use crate::pascal::dialect::predeclared::{Function, Procedure};
use crate::pascal::names::Identifier;
use crate::pascal::tree::Constant;
use crate::pascal::types::Basic;

impl Checker<'_> {
    pub(super) fn predeclare(&mut self) {
        self.scopes.open();
        self.alfa = self.program.types.new_string(self.dialect.alfa_length);
        for &(text, item) in self.dialect.predeclared() {
            let meaning = match item {
                Item::Type(basic) => Meaning::Type(basic.id()),
                Item::Alfa => Meaning::Type(self.alfa),
                Item::Ordinal(ty, value) => Meaning::Constant(Constant::Ordinal(value), ty.id()),
                Item::Character(character) => {
                    let code = self.alphabet.encode(character).unwrap_or_default();
                    Meaning::Constant(Constant::Ordinal(code.into()), Basic::Char.id())
                }
                Item::Procedure(procedure) => Meaning::Procedure(procedure),
                Item::Function(function) => Meaning::Function(function),
                Item::Storage(width) => Meaning::Storage(width),
                Item::Variable(_) => continue,
            };
            let spelling = self.names.intern(text);
            if let Meaning::Type(ty) = meaning {
                self.program.types.give_name(ty, spelling);
            }
            self.scopes.bind(self.names.identifier(spelling, Span::default()), meaning);
        }
    }

    /// For option S+, notes the use of a predeclared name that the standard lacks.
    pub(super) fn note_predeclared(&mut self, name: Identifier) {
        if self.report.modes.at(name.span).is_on(b'S')
            && !Definition::STANDARD.predeclares(self.names.text(name.name))
        {
            self.report.extension(name.span, "this predeclared name");
        }
    }
}
