//! Statements.

use super::{Mark, Parser, starts_declaration, starts_statement};
use crate::pascal::ast::*;
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::token::Kind;

impl Parser<'_> {
    /// compound = "begin" sequence "end"
    pub(super) fn compound_statement(&mut self) -> Statement {
        let span = self.span();
        self.mark(span, Mark::Open);
        self.expect(Kind::Begin, Fault::Begin);
        let statements = self.sequence();
        self.close(span, Kind::End);
        Statement { kind: StatementKind::Compound(statements), span }
    }

    /// labels = label {"," label} ":" | 1970: label ":" {label ":"}
    /// label = constant [8000: ".." constant]
    pub(super) fn case_labels(&mut self) -> Vec<Member> {
        let mut labels = Vec::new();
        loop {
            labels.extend(self.list(|parser| {
                let first = parser.constant();
                let last = (parser.kind() == Kind::Range).then(|| {
                    parser.use_feature(Feature::CaseRanges);
                    parser.constant()
                });
                Some(Member { first, last })
            }));
            self.expect(Kind::Colon, Fault::Colon);
            let signed = matches!(self.kind(), Kind::Plus | Kind::Minus);
            let another = self.at_constant() && (signed || self.peek(1) == Kind::Colon);
            if !(another && self.dialect.follows(Rule::ColonsBetweenLabels)) {
                return labels;
            }
        }
    }

    /// Reads the `end` or `until` of the statement that starts at `opening`.
    fn close(&mut self, opening: source::Span, closer: Kind) {
        self.mark(self.span(), Mark::Close);
        if !self.eat(closer) {
            let fault = if closer == Kind::End { Fault::End } else { Fault::Until };
            let what = format!("`{}`", closer.text());
            self.expected(fault, &what).note(opening, "this is still open");
        }
    }

    /// sequence = statement {";" statement}
    fn sequence(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            statements.push(self.statement());
            if !self.separator() {
                return statements;
            }
        }
    }

    /// Reads up to the next statement of a list. Returns false at the end of the list.
    fn separator(&mut self) -> bool {
        match self.kind() {
            Kind::Semicolon => {
                self.advance();
            }
            kind if ends_sequence(kind) => return false,
            Kind::Else => {
                let after_semicolon = self.tokens[self.at - 1].kind == Kind::Semicolon;
                let help = after_semicolon.then_some("no `;` may stand before `else`");
                self.error(Fault::Symbol, "this `else` belongs to no `if`").help_if(help);
                self.skip();
            }
            kind if starts_statement(kind) || self.at_name() && self.starts_line() => {
                self.expect(Kind::Semicolon, Fault::Semicolon);
            }
            _ => {
                let fault = match (self.tokens[self.at - 1].kind, self.kind()) {
                    (_, Kind::Name(_)) => Fault::Semicolon,
                    (Kind::End, Kind::Period) => Fault::EarlyPeriod,
                    _ => Fault::Symbol,
                };
                self.expected(fault, "`;` or the end of the statements");
                self.skip();
                self.skip_to_statement();
            }
        }
        true
    }

    fn starts_line(&self) -> bool {
        let (span, previous) = (self.span(), self.previous_span());
        let between = previous.end as usize..span.start as usize;
        self.sources[span.file].text().get(between).is_none_or(|between| between.contains('\n'))
    }

    fn skip_to_statement(&mut self) {
        self.skip_until(|kind| {
            starts_statement(kind) || ends_sequence(kind) || kind == Kind::Semicolon
        });
    }

    /// statement = [label ":"] unlabelled-statement
    pub(super) fn statement(&mut self) -> Statement {
        let span = self.span();
        if matches!(self.kind(), Kind::Integer(_))
            && let Some(label) = self.label()
        {
            self.report.require(Feature::Labels, span);
            self.expect(Kind::Colon, Fault::Colon);
            let statement = Box::new(self.unlabelled_statement());
            return Statement { kind: StatementKind::Labelled(label, statement), span };
        }
        self.unlabelled_statement()
    }

    fn unlabelled_statement(&mut self) -> Statement {
        let span = self.span();
        let kind = self.nested(|parser| match parser.kind() {
            Kind::Name(_) => parser.simple_statement(),
            Kind::Begin => parser.compound_statement().kind,
            Kind::If => parser.if_statement(),
            Kind::Case => parser.case_statement(),
            Kind::While => parser.while_statement(),
            Kind::Repeat => parser.repeat_statement(),
            Kind::For if parser.peek(1) == Kind::Each => parser.for_each_statement(),
            Kind::For => parser.for_statement(),
            Kind::Forall => parser.forall_statement(),
            Kind::Loop => parser.loop_statement(),
            Kind::With => parser.with_statement(),
            Kind::Goto => {
                parser.use_feature(Feature::Labels);
                parser.label().map_or(StatementKind::Empty, StatementKind::Goto)
            }
            _ => StatementKind::Empty,
        });
        Statement { kind, span }
    }

    /// simple-statement = designator [(":=" | pascal-r: update-operator) expression]
    fn simple_statement(&mut self) -> StatementKind {
        let errors = self.errors;
        let Some(target) = self.designator() else { return StatementKind::Empty };
        let is_call = matches!(target.selectors[..], [] | [Selector::Arguments(_)]);
        let kind = if is_call && !matches!(self.kind(), Kind::Becomes | Kind::Equal | Kind::Colon) {
            StatementKind::Call(target)
        } else if let Some(update) = self.update_operator() {
            StatementKind::Update(update, Box::new((target, self.expression())))
        } else {
            self.expect(Kind::Becomes, Fault::Becomes);
            StatementKind::Assignment(Box::new((target, self.expression())))
        };
        let ends_well = matches!(self.kind(), Kind::Semicolon | Kind::Else)
            || ends_sequence(self.kind())
            || self.at_otherwise()
            || self.starts_line();
        if self.errors > errors {
            self.skip_until(|kind| {
                starts_statement(kind)
                    || ends_sequence(kind)
                    || matches!(kind, Kind::Semicolon | Kind::Else)
            });
        }
        if self.errors == errors && ends_well { kind } else { StatementKind::Empty }
    }

    /// An expression and the word after it. It is dropped if that word does not follow at once.
    pub(super) fn expression_before(&mut self, word: Kind, fault: Fault) -> Expression {
        let errors = self.errors;
        let mut expression = self.expression();
        let at = self.at;
        self.expect(word, fault);
        if self.errors > errors {
            expression.kind = ExpressionKind::Invalid;
            let stops = |kind| {
                [word, Kind::Semicolon].contains(&kind)
                    || starts_statement(kind)
                    || ends_sequence(kind)
            };
            let length = (0..).take_while(|&ahead| !stops(self.peek(ahead))).count();
            if self.at == at && self.peek(length) == word {
                (0..=length).for_each(|_| self.skip());
            }
        }
        expression
    }

    /// if = "if" expression "then" statement ["else" statement]
    fn if_statement(&mut self) -> StatementKind {
        let mut arms = Vec::new();
        loop {
            self.advance();
            let condition = self.expression_before(Kind::Then, Fault::Then);
            arms.push((condition, self.statement()));
            if self.peek(1) == Kind::Colon || !self.eat(Kind::Else) {
                return StatementKind::If(arms, None);
            }
            if self.kind() != Kind::If {
                return StatementKind::If(arms, Some(Box::new(self.statement())));
            }
        }
    }

    /// case = "case" expression "of" arm {";" arm} [[";"] "otherwise" sequence] [";"] "end"
    /// arm = labels statement | 8000: "else" ":" statement | stanford: "otherwise" [":"] statement
    fn case_statement(&mut self) -> StatementKind {
        let opening = self.advance();
        self.mark(opening, Mark::Open);
        let selector = self.expression_before(Kind::Of, Fault::Of);
        let mut case = Case { selector, arms: Vec::new(), otherwise: None };
        let lenient = !self.dialect.follows(Rule::NoEmptyItems);
        loop {
            if self.kind() == Kind::Else || self.at_otherwise() {
                self.default_arm(&mut case);
            } else if !(lenient && matches!(self.kind(), Kind::Semicolon | Kind::End)) {
                let labels = self.case_labels();
                let is_empty = self.at_otherwise() && !continues_statement(self.peek(1));
                let empty = Statement { kind: StatementKind::Empty, span: self.span() };
                case.arms.push((labels, if is_empty { empty } else { self.statement() }));
            }
            if self.kind() == Kind::Else {
                if self.peek(1) == Kind::Colon {
                    self.expected(Fault::Semicolon, "`;` before the label `else:`");
                }
            } else if !self.at_otherwise() && (!self.arm_separator() || self.kind() == Kind::End) {
                break;
            }
        }
        if case.arms.is_empty() {
            self.error(Fault::Symbol, "a case statement needs at least one labelled statement");
        }
        self.close(opening, Kind::End);
        StatementKind::Case(Box::new(case))
    }

    fn arm_separator(&mut self) -> bool {
        if self.at_constant() {
            self.expect(Kind::Semicolon, Fault::Semicolon);
            return true;
        }
        self.separator() && !ends_sequence(self.kind()) || self.kind() == Kind::Otherwise
    }

    /// Where `otherwise` is not reserved, it may still be a label.
    fn at_otherwise(&self) -> bool {
        self.kind() == Kind::Otherwise
            || self.at_word("OTHERWISE")
                && (self.dialect.follows(Rule::OtherwiseIsLabel)
                    || !matches!(self.peek(1), Kind::Colon | Kind::Comma | Kind::Range))
    }

    fn default_arm(&mut self, case: &mut Case) {
        let span = self.span();
        let statement = if self.kind() == Kind::Else && self.peek(1) != Kind::Colon {
            self.refuse_else_part();
            Statement { kind: StatementKind::Compound(self.sequence()), span }
        } else if self.kind() == Kind::Else {
            self.use_feature(Feature::CaseElse);
            self.expect(Kind::Colon, Fault::Colon);
            self.statement()
        } else if self.dialect.follows(Rule::OtherwiseIsLabel) {
            self.use_feature(Feature::Otherwise);
            self.eat(Kind::Colon);
            self.statement()
        } else {
            self.use_feature(Feature::Otherwise);
            Statement { kind: StatementKind::Compound(self.sequence()), span }
        };
        if case.otherwise.replace(statement).is_some() {
            self.report.error(Fault::CaseLabelTwice, span, "this case already has a default");
        }
    }

    /// Reads the `else` with which later Pascals start the default of a case statement.
    fn refuse_else_part(&mut self) {
        let (fault, help) = match [Feature::Otherwise, Feature::CaseElse]
            .map(|it| self.dialect.has(it))
        {
            [true, true] => (Fault::Colon, "write `otherwise` in its place"),
            [true, false] => (Fault::Dialect, "write `otherwise` in its place, after a `;`"),
            [false, true] => (Fault::Colon, "write `; else:` and one statement"),
            [false, false] => (Fault::Dialect, "test the selector with an `if` around the `case`"),
        };
        self.error(fault, "a case statement has no `else` part").help(help);
        self.advance();
    }

    /// while = "while" expression "do" statement
    fn while_statement(&mut self) -> StatementKind {
        self.advance();
        let condition = self.expression_before(Kind::Do, Fault::Do);
        StatementKind::While(Box::new((condition, self.statement())))
    }

    /// repeat = "repeat" sequence "until" expression
    fn repeat_statement(&mut self) -> StatementKind {
        let opening = self.advance();
        self.mark(opening, Mark::Open);
        let body = self.sequence();
        self.close(opening, Kind::Until);
        StatementKind::Repeat(body, Box::new(self.expression()))
    }

    /// for = "for" name ":=" expression ("to" | "downto") expression "do" statement
    fn for_statement(&mut self) -> StatementKind {
        self.advance();
        let mut control = self.identifier();
        if matches!(self.kind(), Kind::LeftBracket | Kind::Period | Kind::Arrow | Kind::Caret) {
            self.error(Fault::ControlVariable, "a control variable must be a whole variable");
            self.skip_until(|kind| matches!(kind, Kind::Becomes | Kind::Semicolon));
            control = None;
        }
        self.expect(Kind::Becomes, Fault::Becomes);
        let first = self.expression();
        let downward = self.eat(Kind::Downto);
        if !downward && !self.eat(Kind::To) {
            self.expected(Fault::To, "`to` or `downto`");
        }
        let last = self.expression_before(Kind::Do, Fault::Do);
        StatementKind::For(Box::new(For { control, first, last, downward, body: self.statement() }))
    }

    /// 8000: forall = "forall" name "in" expression "do" statement
    fn forall_statement(&mut self) -> StatementKind {
        self.use_feature(Feature::Forall);
        let control = self.identifier();
        self.expect(Kind::In, Fault::In);
        let set = self.expression_before(Kind::Do, Fault::Do);
        StatementKind::Forall(Box::new((control, set, self.statement())))
    }

    /// 8000: loop = "loop" ["until" names ":"] sequence
    ///              ["postlude" name ":" statement {";" name ":" statement}] "end"
    fn loop_statement(&mut self) -> StatementKind {
        let opening = self.span();
        self.mark(opening, Mark::Open);
        self.use_feature(Feature::Loop);
        let mut events = Vec::new();
        if self.eat(Kind::Until) {
            events = self.identifiers(Kind::Colon);
            self.expect(Kind::Colon, Fault::Colon);
        }
        let body = self.sequence();
        let mut postlude = Vec::new();
        let mut more = self.eat(Kind::Postlude);
        while more {
            let event = self.identifier();
            self.expect(Kind::Colon, Fault::Colon);
            let statement = self.statement();
            postlude.extend(event.map(|event| (event, statement)));
            more = self.separator();
        }
        self.close(opening, Kind::End);
        StatementKind::Loop(Box::new(Loop { events, body, postlude }))
    }

    /// with = "with" designator {"," designator} "do" statement
    fn with_statement(&mut self) -> StatementKind {
        self.use_feature(Feature::With);
        let records = self.list(|parser| {
            parser.descend();
            Some(parser.expression())
        });
        self.expect(Kind::Do, Fault::Do);
        StatementKind::With(records, Box::new(self.statement()))
    }
}

fn ends_sequence(kind: Kind) -> bool {
    matches!(kind, Kind::End | Kind::Until | Kind::Postlude | Kind::Otherwise | Kind::EndOfText)
        || starts_declaration(kind)
}

/// Whether `kind` can follow the first name of a statement.
fn continues_statement(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Becomes | LeftParenthesis | LeftBracket | Period | Arrow | Caret | Semicolon)
}
