//! The standard functions.

use s370::hfp::Long;

use super::Checker;
use super::calls::bare_name;
use super::dynamic_arrays::with_own_bounds;
use super::predeclared::Function;
use super::scopes::Meaning;
use crate::ir::Relation;
use crate::pascal::ast;
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::library::Entry;
use crate::pascal::names::Identifier;
use crate::pascal::tree::*;
use crate::pascal::types::Basic;

impl Checker<'_> {
    pub(super) fn standard_function(
        &mut self,
        function: Function,
        name: Identifier,
        list: &[ast::Argument],
    ) -> Option<Expression> {
        use Function::*;
        self.note_predeclared(name);
        let counts = match function {
            Clock => 0..=0,
            Eof | Eoln | Eos | OnlyBlanks(_) => 0..=1,
            Low | High => 1..=2,
            Trunc if self.dialect.has(Feature::ScaledTrunc) => 1..=2,
            Bits(_) => 2..=2,
            _ => 1..=1,
        };
        self.count_arguments(name, list, counts)?;
        let value = match (function, list) {
            (Clock, _) => Expression::library(Entry::Clock, Vec::new(), Basic::Integer, name.span),
            (Eof | Eoln | Eos | OnlyBlanks(_), _) => {
                self.file_predicate(function, name, list.first())?
            }
            (Low | High, [array, dimension @ ..]) => {
                self.bound(function == High, array, dimension.first())?
            }
            (Size | SizeOf, [argument]) => self.size(argument, function == Size),
            (ElementCount | Eor, [argument]) => self.relation_function(function, argument)?,
            (Bits(operation), [left, right]) => {
                let [left, right] = [left, right]
                    .map(|operand| self.integer(&operand.value, Fault::FunctionArgument));
                self.join(left, operation, right, Basic::Integer.id())
            }
            (Trunc, [value, scale]) => self.scaled_trunc(value, scale),
            _ => {
                let argument = self.plain_argument(list.first()?);
                self.unary_function(function, argument)?
            }
        };
        Some(Expression { span: name.span, ..value })
    }

    fn unary_function(&mut self, function: Function, argument: Expression) -> Option<Expression> {
        use Function::*;
        let (types, span) = (self.types(), argument.span);
        let host = types.host(argument.ty);
        let (is_number, is_ordinal, is_set) =
            (types.is_number(host), types.is_ordinal(host), types.set_base(host).is_some());
        let is_pointer = types.is_pointer(host);
        let integer = Basic::Integer.id();
        Some(match function {
            Abs if is_number => argument.apply(Unary::Abs, host),
            Square if is_number => argument.apply(Unary::Square, host),
            Odd if host == integer => argument.apply(Unary::Odd, Basic::Boolean.id()),
            Chr if host == integer => argument.apply(Unary::Chr, Basic::Char.id()),
            Trunc if host == Basic::Real => argument.apply(Unary::Trunc, integer),
            Round if host == Basic::Real => argument.apply(Unary::Round, integer),
            Trunc | Round if host == integer && self.follows(Rule::RoundsIntegers) => {
                argument.apply(Unary::Retype, integer)
            }
            Ord | Int if is_ordinal => argument.apply(Unary::Retype, integer),
            Ord if is_pointer => {
                self.report.require_as(Feature::PointerOrdinals, Fault::FunctionArgument, span);
                argument.apply(Unary::Retype, integer)
            }
            Ord if is_set && self.dialect.has(Feature::SetOrdinals) => {
                argument.apply(Unary::SetOrdinal, integer)
            }
            Successor | Predecessor if is_ordinal => {
                if host != Basic::Char {
                    self.report.require(Feature::IntegerSuccessors, span);
                }
                argument.apply(
                    if function == Successor { Unary::Successor } else { Unary::Predecessor },
                    host,
                )
            }
            Mathematical(entry) if is_number => {
                Expression::library(entry, vec![self.to_real(argument)], Basic::Real, span)
            }
            ClockIn if host == integer => {
                Expression::library(Entry::ClockIn, vec![argument], Basic::Integer, span)
            }
            Exponent | HexadecimalExponent if is_number => Expression::library(
                if function == Exponent { Entry::Exponent } else { Entry::HexadecimalExponent },
                vec![self.to_real(argument)],
                Basic::Integer,
                span,
            ),
            // The machine has no infinite or indefinite value, so the answer is always false.
            Undefined if is_number => {
                let pair = (
                    self.to_real(argument).apply(Unary::Abs, Basic::Real.id()),
                    self.to_real(Expression::integer(0, span)),
                );
                Expression::new(
                    ExpressionKind::Compare(Relation::Less, Box::new(pair)),
                    Basic::Boolean.id(),
                    span,
                )
            }
            Card if is_set => Expression::library(
                Entry::Card,
                self.with_length(argument).into(),
                Basic::Integer,
                span,
            ),
            Address
                if self.is_variable(&argument)
                    || matches!(argument.constant(), Some(Constant::Data(_))) =>
            {
                self.expose(&argument);
                argument.apply(Unary::Address, integer)
            }
            _ => {
                let wanted = match function {
                    Odd | Chr | ClockIn => "an integer",
                    Trunc | Round => "a real",
                    Ord | Int | Successor | Predecessor => "a value of an ordinal type",
                    Card => "a set",
                    Address => "a variable",
                    _ => "a number",
                };
                let fault = match function {
                    Card => Fault::CardArgument,
                    Odd | Chr => Fault::IntegerArgument,
                    _ => Fault::FunctionArgument,
                };
                self.mismatch(fault, &argument, wanted);
                return None;
            }
        })
    }

    /// The two arguments by which the library takes a string or set.
    pub(super) fn with_length(&mut self, value: Expression) -> [Expression; 2] {
        self.expose(&value);
        let value = with_own_bounds(value);
        let size = Expression::integer(self.types()[value.ty].size as i32, value.span);
        let length = self.dynamic_length(&value).unwrap_or(size);
        [value, length]
    }

    /// The bytes of a type or variable, perhaps with the padding that it has in an array.
    fn size(&mut self, argument: &ast::Argument, is_padded: bool) -> Expression {
        let ty = match bare_name(&argument.value).map(|name| self.look_up(name)) {
            Some(Meaning::Type(ty)) => ty,
            _ => self.plain_argument(argument).ty,
        };
        let (size, alignment) = self.types().stored(ty, false);
        let size = if is_padded { size.next_multiple_of(alignment) } else { size };
        Expression::integer(size as i32, argument.value.span)
    }

    /// `trunc(x, n)` is `trunc(x * 2 ** n)`.
    fn scaled_trunc(&mut self, value: &ast::Argument, scale: &ast::Argument) -> Expression {
        let (value, real) = (self.plain_argument(value), Basic::Real.id());
        let value = self.convert(value, real, Fault::FunctionArgument);
        let scale = self.integer(&scale.value, Fault::FunctionArgument);
        let two = Expression::new(
            ExpressionKind::Constant(Constant::Real(Long::from(2).0)),
            real,
            scale.span,
        );
        let factor =
            Expression::library(Entry::RealPower, vec![two, scale], Basic::Real, value.span);
        self.join(value, Binary::Multiply, factor, real).apply(Unary::Trunc, Basic::Integer.id())
    }

    /// `low(a, n)` and `high(a, n)`.
    fn bound(
        &mut self,
        is_high: bool,
        array: &ast::Argument,
        dimension: Option<&ast::Argument>,
    ) -> Option<Expression> {
        let whole = with_own_bounds(self.plain_argument(array));
        let count = dimension
            .map_or(Some(1), |count| self.positive_constant(&count.value, Fault::Dimension))?;
        let types = self.types();
        let mut arrays =
            std::iter::successors(types.array(whole.ty), |array| types.array(array.element));
        let Some(array) = arrays.nth(count as usize - 1) else {
            self.mismatch(
                Fault::BoundArray,
                &whole,
                &format!("an array of at least {count} dimensions"),
            );
            return None;
        };
        Some(match (array.bounds, types.range(array.index)) {
            (Some((low, high)), _) => self.variable(if is_high { high } else { low }, whole.span),
            (None, (low, high)) => Expression::ordinal(
                if is_high { high } else { low },
                types.host(array.index),
                whole.span,
            ),
        })
    }
}
