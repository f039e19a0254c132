//! Expressions and constants.

use super::Parser;
use crate::ir::Relation;
use crate::pascal::ast::*;
use crate::pascal::dialect::Feature;
use crate::pascal::faults::Fault;
use crate::pascal::token::Kind;

impl Parser<'_> {
    /// expression = simple-expression [relation simple-expression]
    pub(super) fn expression(&mut self) -> Expression {
        let errors = self.errors;
        let left = self.simple_expression();
        let value = self.comparison(left);
        if relation(self.kind()).is_some() {
            let help = "`and` and `or` bind tighter than comparisons: write `(a < b) and (c < d)`";
            self.error(Fault::Symbol, "a comparison cannot be compared again").help(help);
            while self.relation().is_some() {
                self.simple_expression();
            }
        }
        self.unless_faulty(value, errors)
    }

    /// `left`, or its comparison with what follows.
    pub(super) fn comparison(&mut self, left: Expression) -> Expression {
        let Some((operator, span)) = self.relation() else { return left };
        let operand = self.simple_expression();
        self.chain(left, vec![Operation { operator, span, operand }])
    }

    pub(super) fn at_constant(&self) -> bool {
        use Kind::*;
        matches!(self.kind(), Name(_) | Integer(_) | Real(_) | String(_) | Plus | Minus | Invalid)
    }

    /// constant = [sign] (number | name) | string | "nil"
    pub(super) fn constant(&mut self) -> Expression {
        if matches!(self.kind(), Kind::Plus | Kind::Minus) {
            return self.signed(|parser| {
                if !matches!(parser.kind(), Kind::Name(_) | Kind::Integer(_) | Kind::Real(_)) {
                    parser.expected(Fault::Number, "a number after the sign");
                }
                parser.unsigned_constant()
            });
        }
        self.unsigned_constant()
    }

    /// initial-value = constant | constant-set | 8000: "(#" value {"," value} "#)"
    pub(super) fn initial_value(&mut self) -> Expression {
        match self.kind() {
            Kind::LeftBracket => self.spanned(|parser| parser.set(Self::constant)),
            Kind::LeftStructure => self.spanned(|parser| {
                parser.advance();
                let components = parser.list(|parser| Some(parser.initial_value()));
                parser.expect(Kind::RightStructure, Fault::StructuredEnd);
                ExpressionKind::Structured(components)
            }),
            _ => self.constant(),
        }
    }

    /// cdc: aggregate = constant | constant-set | [name] "(" component {"," component} ")"
    /// component = [constant "of"] aggregate
    pub(super) fn aggregate(&mut self) -> Expression {
        let is_named = self.at_name() && self.peek(1) == Kind::LeftParenthesis;
        if !is_named && self.kind() != Kind::LeftParenthesis {
            return self.initial_value();
        }
        self.spanned(|parser| {
            let name = if is_named { parser.identifier() } else { None };
            parser.advance();
            let components = parser.list(|parser| {
                let first = parser.aggregate();
                Some(if parser.eat(Kind::Of) {
                    (Some(first), parser.aggregate())
                } else {
                    (None, first)
                })
            });
            parser.expect(Kind::RightParenthesis, Fault::RightParenthesis);
            ExpressionKind::Aggregate(name, components)
        })
    }

    /// designator = name {"[" expressions "]" | "." name | "@" | "(" arguments ")"}
    pub(super) fn designator(&mut self) -> Option<Designator> {
        self.selected_name(true)
    }

    pub(super) fn selected_name(&mut self, takes_arguments: bool) -> Option<Designator> {
        let name = self.identifier()?;
        let (mut selectors, depth) = (Vec::new(), self.depth);
        loop {
            let selector = match self.kind() {
                Kind::LeftBracket => {
                    self.advance();
                    selectors.extend(self.list(|parser| {
                        parser.descend();
                        Some(Selector::Index(parser.expression()))
                    }));
                    self.expect(Kind::RightBracket, Fault::RightBracket);
                    continue;
                }
                Kind::Period => {
                    self.advance();
                    self.name(Fault::FieldName).map(Selector::Field)
                }
                Kind::Caret if self.at_caret_equal() => Some(Selector::ArrowOrNot(self.advance())),
                Kind::Arrow | Kind::Caret => Some(Selector::Arrow(self.advance())),
                Kind::LeftParenthesis if selectors.is_empty() && takes_arguments => {
                    self.advance();
                    let is_empty = self.kind() == Kind::RightParenthesis
                        && self.dialect.has(Feature::EmptyArguments);
                    let arguments = if is_empty {
                        Vec::new()
                    } else {
                        self.list(|parser| Some(parser.argument()))
                    };
                    self.expect(Kind::RightParenthesis, Fault::RightParenthesis);
                    Some(Selector::Arguments(arguments))
                }
                _ => break,
            };
            selectors.extend(selector);
            self.descend();
        }
        self.depth = depth;
        Some(Designator { name, selectors })
    }

    fn unless_faulty(&self, expression: Expression, errors: usize) -> Expression {
        if self.errors == errors {
            return expression;
        }
        Expression { kind: ExpressionKind::Invalid, span: expression.span }
    }

    pub(super) fn spanned(
        &mut self,
        parse: impl FnOnce(&mut Self) -> ExpressionKind,
    ) -> Expression {
        let (start, errors) = (self.span(), self.errors);
        let kind = self.nested(parse);
        self.unless_faulty(Expression { kind, span: self.span_from(start) }, errors)
    }

    fn chain(&self, first: Expression, operations: Vec<Operation>) -> Expression {
        if operations.is_empty() {
            return first;
        }
        let span = self.span_from(first.span);
        Expression { kind: ExpressionKind::Chain(Box::new(first), operations), span }
    }

    fn at_caret_equal(&self) -> bool {
        (self.kind(), self.peek(1)) == (Kind::Caret, Kind::Equal)
            && self.span().end == self.tokens[self.at + 1].span.start
    }

    fn relation(&mut self) -> Option<(Operator, source::Span)> {
        if self.at_caret_equal() {
            return Some((
                Operator::Compare(Relation::NotEqual),
                self.advance().to(self.advance()),
            ));
        }
        relation(self.kind()).map(|operator| (operator, self.advance()))
    }

    /// simple-expression = [sign] term {("+" | "-" | "or") term}
    pub(super) fn simple_expression(&mut self) -> Expression {
        let is_signed = matches!(self.kind(), Kind::Plus | Kind::Minus);
        let first = if is_signed { self.signed(Self::term) } else { self.term() };
        self.operations(first, adding_operator, Self::term)
    }

    /// term = factor {("*" | "/" | "div" | "mod" | "and") factor}
    fn term(&mut self) -> Expression {
        let first = self.factor();
        self.operations(first, multiplying_operator, Self::factor)
    }

    fn operations(
        &mut self,
        first: Expression,
        operator_of: impl Fn(Kind) -> Option<Operator>,
        operand: impl Fn(&mut Self) -> Expression,
    ) -> Expression {
        let mut operations = Vec::new();
        while let Some(operator) = operator_of(self.kind()) {
            if operations.is_empty() {
                operations.reserve_exact(1);
            }
            let span = self.advance();
            operations.push(Operation { operator, span, operand: operand(self) });
        }
        self.chain(first, operations)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Expression) -> Expression {
        self.spanned(|parser| {
            let negative = parser.kind() == Kind::Minus;
            parser.advance();
            ExpressionKind::Signed { negative, operand: Box::new(operand(parser)) }
        })
    }

    /// factor = primary [8000: "**" factor]
    fn factor(&mut self) -> Expression {
        let base = self.spanned(Self::primary);
        if self.kind() != Kind::Power {
            return base;
        }
        let span = self.span();
        self.use_feature(Feature::Exponentiation);
        let operand = self.nested(Self::factor);
        self.chain(base, vec![Operation { operator: Operator::Power, span, operand }])
    }

    /// primary = number | string | "nil" | designator | set | "(" expression ")" | "not" factor
    ///         | pascal-r: record | quantified
    pub(super) fn primary(&mut self) -> ExpressionKind {
        match self.kind() {
            Kind::Name(_) => {
                self.designator().map_or(ExpressionKind::Invalid, ExpressionKind::Designator)
            }
            Kind::LeftBracket => self.set(Self::constructor_member),
            Kind::Less | Kind::NotEqual if self.dialect.has(Feature::Relations) => self.record(),
            Kind::Existential | Kind::Universal => self.quantified(),
            Kind::LeftParenthesis => {
                self.advance();
                let inner = self.expression();
                self.expect(Kind::RightParenthesis, Fault::RightParenthesis);
                ExpressionKind::Parenthesized(Box::new(inner))
            }
            Kind::Not | Kind::Caret => {
                self.advance();
                ExpressionKind::Not(Box::new(self.factor()))
            }
            Kind::Plus | Kind::Minus => {
                let help = "a signed operand needs parentheses, as in `a * (-b)`";
                self.expected(Fault::Factor, "an operand").help(help);
                self.signed(Self::factor).kind
            }
            Kind::Or => self.literal(Fault::MonadicOr, "an operand"),
            _ => self.literal(Fault::Factor, "an operand"),
        }
    }

    fn unsigned_constant(&mut self) -> Expression {
        self.spanned(|parser| match parser.at_name().then(|| parser.identifier()).flatten() {
            Some(name) => ExpressionKind::Designator(Designator { name, selectors: Vec::new() }),
            None => parser.literal(Fault::Constant, "a constant"),
        })
    }

    fn literal(&mut self, fault: Fault, what: &str) -> ExpressionKind {
        let kind = match self.kind() {
            Kind::Integer(number) => ExpressionKind::Integer(number),
            Kind::Real(bytes) => ExpressionKind::Real(u64::from_be_bytes(bytes)),
            Kind::String(data) => ExpressionKind::String(data),
            Kind::Nil => ExpressionKind::Nil,
            found => {
                self.expected(fault, what);
                if found != Kind::Invalid {
                    return ExpressionKind::Invalid;
                }
                ExpressionKind::Invalid
            }
        };
        self.advance();
        kind
    }

    /// set = "[" [member {"," member}] "]"
    /// member = value [".." value]
    fn set(&mut self, value: fn(&mut Self) -> Expression) -> ExpressionKind {
        self.use_feature(Feature::Sets);
        let mut members = Vec::new();
        if self.kind() != Kind::RightBracket {
            members = self.list(|parser| {
                let first = value(parser);
                Some(Member { first, last: parser.eat_range_sign().then(|| value(parser)) })
            });
        }
        self.expect(Kind::RightBracket, Fault::RightBracket);
        ExpressionKind::Set(members)
    }

    /// argument = expression [":" expression [":" expression | cdc: "oct" | "hex"]]
    fn argument(&mut self) -> Argument {
        let value = self.expression();
        let format = self.eat(Kind::Colon).then(|| {
            let width = self.expression();
            let digits = self.eat(Kind::Colon).then(|| self.expression());
            let radices = [("OCT", Radix::Octal), ("HEX", Radix::Hexadecimal)];
            let radix = radices.into_iter().find(|(word, _)| self.at_word(word)).map(|pair| pair.1);
            if radix.is_some() {
                self.use_feature(Feature::RadixOutput);
            }
            Box::new(Format { width, digits, radix })
        });
        Argument { value, format }
    }
}

fn relation(kind: Kind) -> Option<Operator> {
    Some(Operator::Compare(match kind {
        Kind::Equal => Relation::Equal,
        Kind::NotEqual => Relation::NotEqual,
        Kind::Less => Relation::Less,
        Kind::LessOrEqual => Relation::LessOrEqual,
        Kind::Greater => Relation::Greater,
        Kind::GreaterOrEqual => Relation::GreaterOrEqual,
        Kind::In => return Some(Operator::In),
        _ => return None,
    }))
}

fn adding_operator(kind: Kind) -> Option<Operator> {
    match kind {
        Kind::Plus => Some(Operator::Add),
        Kind::Minus => Some(Operator::Subtract),
        Kind::Or => Some(Operator::Or),
        _ => None,
    }
}

fn multiplying_operator(kind: Kind) -> Option<Operator> {
    match kind {
        Kind::Star => Some(Operator::Multiply),
        Kind::Slash => Some(Operator::Divide),
        Kind::Div => Some(Operator::Div),
        Kind::Mod => Some(Operator::Mod),
        Kind::And => Some(Operator::And),
        _ => None,
    }
}
