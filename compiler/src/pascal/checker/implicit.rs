//! Files and variables that a program has without declaring them.

use source::Span;

use super::Checker;
use super::scopes::Meaning;
use crate::pascal::ast;
use crate::pascal::dialect::predeclared::{Item, Preset};
use crate::pascal::library::{Entry, file};
use crate::pascal::names::Identifier;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Field, FieldList, Kind, Overlay, TypeId};

/// How many characters of the PARM the type of `osparm` has room for.
const PARM_LENGTH: u32 = 64;
/// The fields of `osparm@`, each with the name that later compilers gave it.
const PARM_FIELDS: [[&str; 2]; 2] = [["LENGTH", "PLENGTH"], ["STRING", "PSTRING"]];

impl Checker<'_> {
    /// Declares the dialect's variables, which need the main program to own them.
    pub(super) fn declare_presets(&mut self) -> Vec<(VariableId, Preset)> {
        let mut presets = Vec::new();
        for &(text, item) in self.dialect.predeclared() {
            let Item::Variable(preset) = item else { continue };
            let ty = match preset {
                Preset::File(_) => Basic::Text.id(),
                Preset::Reading(_) => self.alfa,
                Preset::Parm => self.parm_type(),
            };
            let name = self.predeclared_name(text);
            let variable = self.declare_variable(name, ty, Role::Local);
            if let Preset::File(_) = preset {
                self.program.variables[variable].file_kind = file::EXTERNAL;
            }
            presets.push((variable, preset));
        }
        presets
    }

    /// Makes the main program begin by setting them, and by opening the files of its heading.
    pub(super) fn prepare_presets(
        &mut self,
        presets: Vec<(VariableId, Preset)>,
        syntax: &ast::Program,
    ) {
        let Some(body) = self.program.routines[RoutineId::main()].body.take() else { return };
        let (span, mut statements) = (body.span, Vec::new());
        for (id, preset) in presets {
            let (name, variable) = (self.program.variables[id].name.name, self.variable(id, span));
            let is_listed = syntax.parameters.iter().any(|listed| listed.name.name == name);
            let is_hidden = matches!(self.scopes.local(name), Some((_, Meaning::Variable(_))));
            match preset {
                Preset::File(_) if !is_listed || is_hidden => {}
                Preset::File(entry) | Preset::Reading(entry) => {
                    self.expose(&variable);
                    statements.push(Statement::library(entry, vec![variable], span));
                }
                Preset::Parm => {
                    let call = ExpressionKind::Library(Entry::ParmRecord, Vec::new());
                    let parm = Expression::new(call, variable.ty, span);
                    statements.push(Statement::assign(variable, parm));
                }
            }
        }
        let body = if statements.is_empty() {
            body
        } else {
            statements.push(body);
            Statement::sequence(statements, span)
        };
        self.program.routines[RoutineId::main()].body = Some(body);
    }

    /// A name that stands nowhere in the source.
    pub(super) fn predeclared_name(&mut self, text: &str) -> Identifier {
        let spelling = self.names.intern(text);
        self.names.identifier(spelling, Span::default())
    }

    fn parm_type(&mut self) -> TypeId {
        let types = [Basic::Integer.id(), self.program.types.new_string(PARM_LENGTH)];
        let mut fields = Vec::new();
        for ([text, _], ty) in PARM_FIELDS.into_iter().zip(types) {
            let name = self.predeclared_name(text);
            let field = Field { name, ty, packed: false, offset: 0, variant: None, selects: None };
            fields.push(self.program.types.fields.push(field));
        }
        let list = FieldList { fields: fields.clone(), part: None };
        let target = self.program.types.add_record(list, false, Overlay::Natural);
        for ([_, text], field) in PARM_FIELDS.into_iter().zip(fields) {
            let name = self.predeclared_name(text).name;
            self.program.types.add_synonym(target, name, field);
        }
        self.program.types.add(Kind::Pointer { target, class: None })
    }
}
