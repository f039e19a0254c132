//! The syntax tree: what the source says, before any name is looked up.
//!
//! Chains of operators and of `else if` are lists, so a tree is only as deep as the source nests.

mod relations;

use source::Span;

use super::names::Identifier;
use super::token::DataId;
use crate::ir::Relation;
pub use relations::{Quantifier, Relational, Selection, Update};

pub struct Program {
    pub name: Option<Identifier>,
    pub parameters: Vec<ProgramParameter>,
    pub block: Block,
    /// The place of the first symbol.
    pub start: Span,
}

pub struct ProgramParameter {
    pub name: Identifier,
    pub segmented: bool,
    pub interactive: bool,
}

pub struct Block {
    pub declarations: Vec<Declaration>,
    /// A module has none.
    pub body: Option<Statement>,
    /// The place of the last symbol.
    pub end: Span,
}

pub enum Declaration {
    Labels(Vec<Label>),
    Constants(Vec<ConstantDefinition>),
    Types(Vec<(Identifier, Type)>),
    Variables(Vec<VariableDeclaration>),
    Values(Span, Vec<(Identifier, Expression)>),
    Routine(Box<Routine>),
}

#[derive(Clone, Copy)]
pub struct Label {
    pub number: i32,
    pub span: Span,
}

pub struct ConstantDefinition {
    pub name: Identifier,
    pub value: Expression,
    /// Given after a structured constant.
    pub ty: Option<Type>,
}

pub struct VariableDeclaration {
    pub names: Vec<(Identifier, Option<FileMode>)>,
    pub ty: Type,
    /// Each variable is the common block of its name.
    pub is_common: bool,
}

/// What Pascal 6000 allows to be done with an external file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileMode {
    In,
    Out,
    /// `print` or `punch`, which are for characters.
    Print,
}

pub struct Routine {
    pub heading: Heading,
    pub body: RoutineBody,
}

pub enum RoutineBody {
    Block(Block),
    /// `forward`, `extern` or the like, perhaps with an external name.
    Directive(Identifier, Option<Span>),
}

pub struct Heading {
    pub is_function: bool,
    pub name: Identifier,
    pub parameters: Option<Vec<Section>>,
    pub result: Option<Type>,
}

/// What stands between two semicolons of a parameter list.
pub enum Section {
    Data {
        passing: Passing,
        names: Vec<Identifier>,
        ty: Type,
    },
    /// One of a skeleton's types.
    Unnamed(Type),
    /// The routines share the result type.
    Routines {
        routines: Vec<(Identifier, Option<Vec<Section>>)>,
        result: Option<Type>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    Reference,
    /// A group that follows a `var` group in 1970, where the grammar allows both readings.
    Either,
}

pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Invalid,
    Named(Identifier),
    Enumeration(Vec<Identifier>),
    Subrange(Box<Expression>, Box<Expression>),
    Pointer(Identifier),
    Array { packed: bool, indices: Vec<Type>, element: Box<Type> },
    Conformant { packed: bool, indices: Vec<BoundNames>, element: Box<Type> },
    Dynamic(Identifier),
    Record { packed: bool, fields: FieldList },
    Set { packed: bool, base: Box<Type> },
    File { packed: bool, component: Box<Type> },
    Segmented(Box<Type>),
    Class { capacity: Box<Expression>, component: Box<Type> },
    Relation { key: Vec<Identifier>, element: Box<Type> },
    Database(FieldList),
}

pub struct BoundNames {
    pub low: Identifier,
    pub high: Identifier,
    pub ty: Type,
}

#[derive(Default)]
pub struct FieldList {
    pub fixed: Vec<(Vec<Identifier>, Type)>,
    pub variants: Option<Box<VariantPart>>,
}

pub struct VariantPart {
    pub tag: Option<Identifier>,
    pub ty: Type,
    pub variants: Vec<(Vec<Member>, FieldList)>,
}

pub struct Statement {
    pub kind: StatementKind,
    /// The place of its first symbol.
    pub span: Span,
}

pub enum StatementKind {
    Empty,
    Labelled(Label, Box<Statement>),
    Assignment(Box<(Designator, Expression)>),
    Call(Designator),
    Goto(Label),
    Compound(Vec<Statement>),
    If(Vec<(Expression, Statement)>, Option<Box<Statement>>),
    Case(Box<Case>),
    While(Box<(Expression, Statement)>),
    Repeat(Vec<Statement>, Box<Expression>),
    For(Box<For>),
    Forall(Box<(Option<Identifier>, Expression, Statement)>),
    Loop(Box<Loop>),
    With(Vec<Expression>, Box<Statement>),
    Update(Update, Box<(Designator, Expression)>),
    ForEach(Box<(Selection, Statement)>),
}

pub struct Case {
    pub selector: Expression,
    pub arms: Vec<(Vec<Member>, Statement)>,
    pub otherwise: Option<Statement>,
}

pub struct For {
    pub control: Option<Identifier>,
    pub first: Expression,
    pub last: Expression,
    pub downward: bool,
    pub body: Statement,
}

pub struct Loop {
    pub events: Vec<Identifier>,
    pub body: Vec<Statement>,
    pub postlude: Vec<(Identifier, Statement)>,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    Invalid,
    Integer(i32),
    Real(u64),
    String(DataId),
    Nil,
    Designator(Designator),
    Set(Vec<Member>),
    Parenthesized(Box<Expression>),
    Not(Box<Expression>),
    Signed {
        negative: bool,
        operand: Box<Expression>,
    },
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression>, Vec<Operation>),
    /// `(# ... #)`, which lists the simplest components.
    Structured(Vec<Expression>),
    /// CDC's `type(3 of x, y)`: each component with its repetition count.
    Aggregate(Option<Identifier>, Vec<(Option<Expression>, Expression)>),
    Relational(Box<Relational>),
}

/// A name with whatever selects from it or calls it.
pub struct Designator {
    pub name: Identifier,
    pub selectors: Vec<Selector>,
}

pub enum Selector {
    Index(Expression),
    Field(Identifier),
    Arrow(Span),
    /// The `^` of `^=`, which is an arrow only after a pointer or file.
    ArrowOrNot(Span),
    Arguments(Vec<Argument>),
}

pub struct Argument {
    pub value: Expression,
    pub format: Option<Box<Format>>,
}

pub struct Format {
    pub width: Expression,
    pub digits: Option<Expression>,
    pub radix: Option<Radix>,
}

#[derive(Clone, Copy)]
pub enum Radix {
    Octal,
    Hexadecimal,
}

/// A value or a range of them, in a set or as a label.
pub struct Member {
    pub first: Expression,
    pub last: Option<Expression>,
}

pub struct Operation {
    pub operator: Operator,
    pub span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Or,
    Power,
    Compare(Relation),
    In,
}

impl Member {
    pub fn span(&self) -> Span {
        self.last.as_ref().map_or(self.first.span, |last| self.first.span.to(last.span))
    }
}

impl StatementKind {
    /// Visits the statements directly within this one.
    pub fn visit_parts(&self, visit: &mut impl FnMut(&Statement)) {
        match self {
            Self::Empty
            | Self::Assignment(_)
            | Self::Update(..)
            | Self::Call(_)
            | Self::Goto(_) => {}
            Self::Labelled(_, body) | Self::With(_, body) => visit(body),
            Self::Compound(list) | Self::Repeat(list, _) => list.iter().for_each(visit),
            Self::If(arms, other) => {
                arms.iter().map(|arm| &arm.1).chain(other.as_deref()).for_each(visit)
            }
            Self::Case(case) => {
                case.arms.iter().map(|arm| &arm.1).chain(&case.otherwise).for_each(visit)
            }
            Self::While(pair) => visit(&pair.1),
            Self::For(parts) => visit(&parts.body),
            Self::Forall(parts) => visit(&parts.2),
            Self::ForEach(pair) => visit(&pair.1),
            Self::Loop(parts) => {
                parts.body.iter().chain(parts.postlude.iter().map(|item| &item.1)).for_each(visit)
            }
        }
    }
}
