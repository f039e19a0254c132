//! The standard routines for files, which become calls of the library.

use source::Span;

use super::Checker;
use super::predeclared::{Function, Procedure};
use crate::pascal::ast::{self, FileMode, Radix};
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::library::{Entry, file::Purpose};
use crate::pascal::names::Identifier;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Kind};

/// What a routine needs its file to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Any,
    Text,
    Segmented,
}

impl Checker<'_> {
    /// `input` for 0 and `output` for 1, where a routine is given no file.
    pub(super) fn standard_file(&mut self, index: usize, span: Span) -> Option<Expression> {
        if let Some(variable) = self.standard_files[index] {
            return Some(self.variable(variable, span));
        }
        let (fault, name) = [(Fault::NoInput, "input"), (Fault::NoOutput, "output")][index];
        self.error(
            fault,
            span,
            format!("this needs the file `{name}`, which the program heading lacks"),
        )
        .help(format!("begin with `program name({name});`"));
        let spelling = self.names.intern(&name.to_uppercase());
        let placeholder =
            self.add_variable(self.names.identifier(spelling, span), Basic::Text.id(), Role::Local);
        self.standard_files[index] = Some(placeholder);
        None
    }

    pub(super) fn file_predicate(
        &mut self,
        function: Function,
        name: Identifier,
        argument: Option<&ast::Argument>,
    ) -> Option<Expression> {
        let (entry, need) = match function {
            Function::Eoln => (Entry::Eoln, Need::Text),
            Function::OnlyBlanks(entry) => (entry, Need::Text),
            Function::Eos => (Entry::Eos, Need::Segmented),
            _ => (Entry::Eof, Need::Any),
        };
        let file = match argument {
            Some(argument) => self.plain_argument(argument),
            None => self.standard_file(0, name.span)?,
        };
        self.require_file(&file, need, Fault::FunctionArgument)?;
        Some(Expression::library(entry, vec![file], Basic::Boolean, name.span))
    }

    pub(super) fn file_procedure(
        &mut self,
        procedure: Procedure,
        name: Identifier,
        list: &[ast::Argument],
    ) -> Option<StatementKind> {
        let takes_number = matches!(procedure, Procedure::Skip | Procedure::LineLimit);
        let reads = matches!(procedure, Procedure::Get | Procedure::Reset);
        let (file, rest) = match list {
            [first, rest @ ..] if !(takes_number && rest.is_empty()) => {
                (self.plain_argument(first), rest)
            }
            _ => (self.standard_file(usize::from(!reads), name.span)?, list),
        };
        let is_text = self.types().is_text(file.ty) && !self.follows(Rule::BufferedTextOnly);
        let (entry, need) = match (procedure, 1 + rest.len()) {
            (Procedure::Get, _) => (if is_text { Entry::ReadChar } else { Entry::Get }, Need::Any),
            (Procedure::Put, _) => (if is_text { Entry::PutChar } else { Entry::Put }, Need::Any),
            (Procedure::Close, _) => (Entry::Stop, Need::Any),
            (Procedure::Reset, 1) => (Entry::Reset, Need::Any),
            (Procedure::Rewrite, 1) => (Entry::Rewrite, Need::Any),
            (Procedure::Extend, 1) => (Entry::Extend, Need::Any),
            (Procedure::Rewrite, 2) if self.dialect.has(Feature::SegmentedFiles) => {
                (Entry::RewriteSegment, Need::Segmented)
            }
            (Procedure::Reset, _) => return self.open_named(Purpose::Read, name, file, list),
            (Procedure::Rewrite, _) => return self.open_named(Purpose::Write, name, file, list),
            (Procedure::Extend, _) => return self.open_named(Purpose::Extend, name, file, list),
            (Procedure::Skip, _) => (Entry::Skip, Need::Any),
            (Procedure::Page, _) => (Entry::Page, Need::Text),
            (Procedure::LineLimit, _) => (Entry::LineLimit, Need::Text),
            (Procedure::PutSegment, _) => (Entry::PutSegment, Need::Segmented),
            (Procedure::GetSegment, count) => {
                (if count == 1 { Entry::NextSegment } else { Entry::GetSegment }, Need::Segmented)
            }
            _ => return self.count_arguments(name, list, 1..=1).and(None),
        };
        self.require_file(&file, need, Fault::ProcedureArgument)?;
        if let ExpressionKind::Variable(id) = file.kind
            && let (Some(FileMode::In), Procedure::Put)
            | (Some(FileMode::Out | FileMode::Print), Procedure::Get) =
                (self.program.variables[id].file_mode, procedure)
        {
            self.error(
                Fault::ProcedureArgument,
                file.span,
                "the mode of this file does not allow that",
            );
        }
        if matches!(entry, Entry::Reset | Entry::Rewrite)
            && self.follows(Rule::WarnsOfStandardResets)
            && file.as_variable().is_some_and(|id| self.standard_files.contains(&Some(id)))
        {
            let message = "a standard file is opened when the program starts, and never again";
            self.report.warning(None, file.span, message);
        }
        let mut arguments = vec![file];
        arguments.extend(
            rest.first().map(|number| self.integer(&number.value, Fault::ProcedureArgument)),
        );
        Some(Statement::library(entry, arguments, name.span).kind)
    }

    /// `reset(f, name)` and the like; with a third argument, which learns whether it succeeded.
    fn open_named(
        &mut self,
        purpose: Purpose,
        procedure: Identifier,
        file: Expression,
        list: &[ast::Argument],
    ) -> Option<StatementKind> {
        self.report.require_as(Feature::NamedFiles, Fault::ArgumentCount, list[1].value.span);
        self.require_file(&file, Need::Any, Fault::ProcedureArgument)?;
        let ([name, length], span) = (self.string_argument(&list[1])?, procedure.span);
        let arguments = vec![file, name, length, Expression::integer(purpose as i32, span)];
        let Some(outcome) = list.get(2) else {
            return Some(Statement::library(Entry::OpenNamed, arguments, span).kind);
        };
        self.store_result(
            outcome,
            Expression::library(Entry::TryNamed, arguments, Basic::Boolean, span),
        )
    }

    /// `read`, `readln`, `write` or `writeln`. The file is selected once, for all the items.
    pub(super) fn transfer_statement(
        &mut self,
        procedure: Procedure,
        name: Identifier,
        list: &[ast::Argument],
    ) -> Option<StatementKind> {
        let reads = matches!(procedure, Procedure::Read | Procedure::ReadLine);
        let ends_line = matches!(procedure, Procedure::ReadLine | Procedure::WriteLine);
        let mut items: Vec<_> =
            list.iter().map(|argument| (self.expression(&argument.value), argument)).collect();
        let file = match items.first() {
            Some((first, argument)) if matches!(self.types().kind(first.ty), Kind::File { .. }) => {
                self.refuse_format(argument);
                items.remove(0).0
            }
            Some((first, _)) if first.is_unknown() => return None,
            _ => self.standard_file(usize::from(!reads), name.span)?,
        };
        self.require_file(
            &file,
            if ends_line { Need::Text } else { Need::Any },
            Fault::ProcedureArgument,
        )?;
        if items.is_empty() && !ends_line {
            self.error(
                Fault::ProcedureArgument,
                name.span,
                "at least one item must follow the file",
            );
        }
        let (alias, is_text) = (self.alias(&file), self.types().is_text(file.ty));
        let mut statements = Vec::new();
        for (item, argument) in items {
            let item =
                if reads { self.changed_variable(item, Fault::NotVariableName) } else { item };
            match (is_text, reads) {
                (true, true) => statements.extend(self.read_text(alias, item, argument)),
                (true, false) => {
                    statements.extend(self.write_text(alias, item, argument.format.as_deref()))
                }
                (false, _) => {
                    self.refuse_format(argument);
                    statements.extend(self.transfer_component(alias, item, reads));
                }
            }
        }
        if ends_line {
            let entry = if reads { Entry::ReadLine } else { Entry::WriteLine };
            statements.push(Statement::library(
                entry,
                vec![self.alias_use(alias, name.span)],
                name.span,
            ));
        }
        Some(StatementKind::With(
            alias,
            Box::new((file, Statement::sequence(statements, name.span))),
        ))
    }

    fn require_file(&mut self, file: &Expression, need: Need, fault: Fault) -> Option<()> {
        let wanted = match (self.types().kind(file.ty), need) {
            (Kind::File { is_text: false, .. }, Need::Text) => "a text file",
            (Kind::File { segmented: false, .. }, Need::Segmented) => "a segmented file",
            (Kind::File { .. }, _) if self.is_variable(file) => {
                self.expose(file);
                return Some(());
            }
            _ => "a file variable",
        };
        self.mismatch(fault, file, wanted);
        None
    }

    fn transfer_component(
        &mut self,
        alias: AliasId,
        item: Expression,
        reads: bool,
    ) -> Vec<Statement> {
        let (span, file) = (item.span, self.alias_use(alias, item.span));
        let component = self.types().target(file.ty).unwrap_or(Basic::Unknown.id());
        let buffer = Expression::new(ExpressionKind::Buffer(Box::new(file)), component, span);
        let value = if reads {
            self.convert(buffer, item.ty, Fault::Components)
        } else {
            let value = self.convert(item, component, Fault::ProcedureArgument);
            return vec![
                Statement::assign(buffer, value),
                Statement::library(Entry::Put, vec![self.alias_use(alias, span)], span),
            ];
        };
        let get = || Statement::library(Entry::Get, vec![self.alias_use(alias, span)], span);
        let at_end = Expression::library(
            Entry::Eof,
            vec![self.alias_use(alias, span)],
            Basic::Boolean,
            span,
        );
        // At the end `get` reports the cause, before a check can stumble over the buffer.
        vec![get().only_if(at_end), Statement::assign(item, value), get()]
    }

    fn read_text(
        &mut self,
        alias: AliasId,
        target: Expression,
        argument: &ast::Argument,
    ) -> Option<Statement> {
        let (span, host) = (target.span, self.types().host(target.ty));
        if self.types().is_string(host) && self.dialect.has(Feature::ReadStrings) {
            self.report.require(Feature::ReadStrings, span);
            let [target, length] = self.with_length(target);
            let width = match &argument.format {
                Some(format) => self.integer(&format.width, Fault::ProcedureArgument),
                None => Expression::integer(length.as_ordinal()?, span),
            };
            return Some(Statement::library(
                Entry::ReadString,
                vec![self.alias_use(alias, span), target, length, width],
                span,
            ));
        }
        self.refuse_format(argument);
        let read = |entry, result| {
            Expression::library(entry, vec![self.alias_use(alias, span)], result, span)
        };
        let value = match self.types().kind(host) {
            Kind::Char => {
                return Some(Statement::assign(target, read(Entry::ReadChar, Basic::Char)));
            }
            Kind::Boolean if self.dialect.has(Feature::ReadBooleans) => {
                return Some(Statement::assign(target, read(Entry::ReadBoolean, Basic::Boolean)));
            }
            Kind::Integer => read(Entry::ReadInteger, Basic::Integer),
            Kind::Real => read(Entry::ReadReal, Basic::Real),
            _ => {
                self.mismatch(Fault::ReadType, &target, "a variable that can be read from text");
                return None;
            }
        };
        Some(Statement::assign(target, value).only_if(read(Entry::Seek, Basic::Boolean)))
    }

    fn write_text(
        &mut self,
        alias: AliasId,
        value: Expression,
        format: Option<&ast::Format>,
    ) -> Option<Statement> {
        let value = self.packed_string(value);
        let (span, widths, host) = (value.span, self.dialect.widths, self.types().host(value.ty));
        let width = format.map(|format| self.integer(&format.width, Fault::WidthType));
        let digits = format
            .and_then(|format| format.digits.as_ref())
            .map(|digits| self.integer(digits, Fault::WidthType));
        if let Some(digits) = digits.as_ref().filter(|_| host != Basic::Real && !value.is_unknown())
        {
            self.error(
                Fault::FractionDigits,
                digits.span,
                "only a real is written with fraction digits",
            );
        }
        let is_string = self.is_any_string(&value);
        let (entry, default) =
            match (self.types().kind(host), format.and_then(|format| format.radix)) {
                (Kind::Integer, Some(Radix::Octal)) => (Entry::WriteOctal, None),
                (Kind::Integer, Some(Radix::Hexadecimal)) => (Entry::WriteHexadecimal, None),
                (Kind::Integer, None) => (Entry::WriteInteger, Some(widths.integer)),
                (Kind::Boolean, None) => (Entry::WriteBoolean, Some(widths.boolean)),
                (Kind::Real, None) if digits.is_some() => (Entry::WriteFixed, None),
                (Kind::Real, None) => (Entry::WriteFloating, Some(widths.real)),
                (Kind::Char, None) => {
                    (if width.is_some() { Entry::WriteWideChar } else { Entry::WriteChar }, None)
                }
                (_, None) if is_string => (
                    if width.is_some() { Entry::WriteWideString } else { Entry::WriteString },
                    None,
                ),
                (_, radix) => {
                    let wanted = if radix.is_some() {
                        "an integer"
                    } else {
                        "a number, boolean, character or string"
                    };
                    self.mismatch(Fault::WriteType, &value, wanted);
                    return None;
                }
            };
        let mut arguments = vec![self.alias_use(alias, span)];
        if is_string {
            let value =
                if self.follows(Rule::ScalarAlfa) { self.adapt(value, self.alfa) } else { value };
            arguments.extend(self.with_length(value));
        } else {
            arguments.push(value);
        }
        arguments.extend(width.or(default.map(|width| Expression::integer(width, span))));
        arguments.extend(digits);
        Some(Statement::library(entry, arguments, span))
    }
}
