//! The types, expressions and statements that Pascal/R adds.

use super::Parser;
use crate::pascal::ast::*;
use crate::pascal::dialect::Feature;
use crate::pascal::faults::Fault;
use crate::pascal::names::Identifier;
use crate::pascal::token::Kind;

impl Parser<'_> {
    /// relation-type = "relation" "<" names ">" "of" type
    pub(super) fn relation_type(&mut self) -> TypeKind {
        self.use_feature(Feature::Relations);
        let errors = self.errors;
        if self.eat(Kind::Less) {
            let key = self.identifiers(Kind::Greater);
            self.expect(Kind::Greater, Fault::RightAngle);
            let element = self.component_type();
            let is_sound = self.errors == errors;
            return if is_sound { TypeKind::Relation { key, element } } else { TypeKind::Invalid };
        }
        self.expected(Fault::RelationKey, "the key between `<` and `>`")
            .help("write `relation <field, ...> of type`");
        self.skip_until(|kind| matches!(kind, Kind::Of | Kind::Semicolon));
        if self.kind() == Kind::Of {
            self.component_type();
        }
        TypeKind::Invalid
    }

    /// database-type = "database" section {";" section} "end"
    pub(super) fn database_type(&mut self) -> TypeKind {
        self.use_feature(Feature::Relations);
        let fields = self.field_list(Kind::End);
        self.expect(Kind::End, Fault::End);
        TypeKind::Database(fields)
    }

    /// update-operator = ":" ("+" | "-" | "&")
    ///
    /// These are not tokens, since `x:-5` and `r:-x.a > 0` mean something else in other places.
    pub(super) fn update_operator(&mut self) -> Option<Update> {
        if self.kind() != Kind::Colon || !self.dialect.has(Feature::Relations) {
            return None;
        }
        let update = match self.peek(1) {
            Kind::Plus => Update::Insert,
            Kind::Minus => Update::Delete,
            Kind::And => Update::Replace,
            _ => return None,
        };
        self.use_feature(Feature::Relations);
        self.advance();
        Some(update)
    }

    /// for-each = "for" selection "do" statement
    pub(super) fn for_each_statement(&mut self) -> StatementKind {
        self.advance();
        let ranges = self.element_denotations();
        let predicate = self.expression_before(Kind::Do, Fault::Do);
        StatementKind::ForEach(Box::new((Selection { ranges, predicate }, self.statement())))
    }

    /// member = expression | [record "of"] selection
    pub(super) fn constructor_member(&mut self) -> Expression {
        let start = self.span();
        let mut record = None;
        if self.kind() != Kind::Each {
            let first = self.expression();
            if self.kind() != Kind::Of || !self.dialect.has(Feature::Relations) {
                return first;
            }
            self.advance();
            record = Some(first);
        }
        let member = self.spanned(|parser| {
            let ranges = parser.element_denotations();
            let selection = Selection { ranges, predicate: parser.expression() };
            ExpressionKind::Relational(Box::new(Relational::Selection(record, selection)))
        });
        Expression { span: self.span_from(start), ..member }
    }

    /// quantified = ("some" | "all") range ("(" expression ")" | quantified)
    pub(super) fn quantified(&mut self) -> ExpressionKind {
        let quantifier =
            if self.kind() == Kind::Universal { Quantifier::All } else { Quantifier::Some };
        self.use_feature(Feature::Relations);
        let ranges = vec![self.range()];
        if !matches!(self.kind(), Kind::LeftParenthesis | Kind::Existential | Kind::Universal) {
            self.expected(Fault::LeftParenthesis, "a condition in parentheses, `some` or `all`");
            return ExpressionKind::Invalid;
        }
        let selection = Selection { ranges, predicate: self.spanned(Self::primary) };
        ExpressionKind::Relational(Box::new(Relational::Quantified(quantifier, selection)))
    }

    /// record = "<" [expression {"," expression}] ">"
    pub(super) fn record(&mut self) -> ExpressionKind {
        let is_void = self.kind() == Kind::NotEqual;
        self.use_feature(Feature::Relations);
        let mut components = Vec::new();
        if !is_void {
            if !self.at_record_end() {
                components = self.list(|parser| Some(parser.record_component()));
            }
            if self.kind() == Kind::GreaterOrEqual {
                self.split = Some(self.at);
            } else {
                self.expect(Kind::Greater, Fault::RightAngle);
            }
        }
        ExpressionKind::Relational(Box::new(Relational::Record(components)))
    }

    fn record_component(&mut self) -> Expression {
        let left = self.simple_expression();
        if self.at_record_end() { left } else { self.comparison(left) }
    }

    /// Within a record `>` compares if an operand follows, and `>=` if the record is closed later.
    fn at_record_end(&self) -> bool {
        match self.kind() {
            Kind::Greater => !starts_operand(self.peek(1)),
            Kind::GreaterOrEqual => self.peek(1) == Kind::Less || !self.is_closed_later(),
            _ => false,
        }
    }

    fn is_closed_later(&self) -> bool {
        use Kind::*;
        let mut depth = 0;
        for ahead in 1.. {
            match self.peek(ahead) {
                Semicolon | Then | Do | End | Else | Until | EndOfText => break,
                RightParenthesis | RightBracket | Colon | Less if depth == 0 => break,
                Greater | GreaterOrEqual if depth == 0 => return true,
                LeftParenthesis | LeftBracket => depth += 1,
                RightParenthesis | RightBracket => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// selection = "each" range {"," "each" range} ":" expression
    fn element_denotations(&mut self) -> Vec<(Option<Identifier>, Expression)> {
        self.report.require(Feature::Relations, self.span());
        let ranges = self.list(|parser| {
            parser.descend();
            parser.expect(Kind::Each, Fault::Symbol);
            Some(parser.range())
        });
        if matches!(self.kind(), Kind::Do | Kind::RightBracket) {
            self.expected(Fault::Colon, "`:` and a condition")
                .help("`: true` selects all elements");
        } else {
            self.expect(Kind::Colon, Fault::Colon);
        }
        ranges
    }

    /// range = name "in" (variable | primary)
    ///
    /// No function gives a relation, so parentheses after a name are the predicate.
    fn range(&mut self) -> (Option<Identifier>, Expression) {
        let variable = self.identifier();
        self.expect(Kind::In, Fault::In);
        let relation = self.spanned(|parser| match parser.at_name() {
            true => parser
                .selected_name(false)
                .map_or(ExpressionKind::Invalid, ExpressionKind::Designator),
            false => parser.primary(),
        });
        (variable, relation)
    }
}

fn starts_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name(_)
            | Integer(_)
            | Real(_)
            | String(_)
            | LeftParenthesis
            | Plus
            | Minus
            | Not
            | Existential
            | Universal
    )
}
