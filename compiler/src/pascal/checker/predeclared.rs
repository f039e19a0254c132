//! The names that a dialect declares around every program.

use source::Span;

use super::Checker;
use super::scopes::Meaning;
use crate::Dialect;
use crate::ir::Width;
use crate::pascal::dialect::Definition;
use crate::pascal::library::Entry;
use crate::pascal::names::Identifier;
use crate::pascal::tree::{Binary, Constant};
use crate::pascal::types::Basic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    Read,
    ReadLine,
    Write,
    WriteLine,
    Text,
    Get,
    Put,
    Reset,
    Rewrite,
    Page,
    LineLimit,
    GetSegment,
    PutSegment,
    New,
    Dispose,
    Mark,
    Release,
    Allocate,
    Pack,
    Unpack,
    Time,
    Date,
    Message,
    Halt,
    HaltWithMessage,
    Move,
    /// Selects an element of a relation.
    Step(Entry),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Abs,
    Square,
    Odd,
    Ord,
    Int,
    Chr,
    Successor,
    Predecessor,
    Trunc,
    Round,
    Mathematical(Entry),
    Eof,
    Eoln,
    Eos,
    Card,
    Clock,
    Exponent,
    Undefined,
    Low,
    High,
    Address,
    Size,
    Bits(Binary),
    ElementCount,
    Eor,
}

#[derive(Clone, Copy)]
enum Item {
    Type(Basic),
    Alfa,
    Ordinal(Basic, i32),
    Character(char),
    Procedure(Procedure),
    Function(Function),
    Storage(Width),
}

const fn only(dialect: Dialect) -> u8 {
    1 << dialect as u8
}

const ALL: u8 = !0;
const CDC: u8 = only(Dialect::Cdc);
const EARLY: u8 = only(Dialect::Pascal1970);
const SYSTEM: u8 = only(Dialect::System);
const RELATIONAL: u8 = only(Dialect::PascalR);
const FULL: u8 = !only(Dialect::PascalS);
const REVISED: u8 = FULL & !EARLY;
const EIGHT_THOUSAND: u8 = only(Dialect::Pascal8000) | only(Dialect::Aaec1978) | SYSTEM;
const EXTENDED: u8 = EIGHT_THOUSAND | CDC;

/// Each name, with the dialects that have it.
const TABLE: &[(&str, u8, Item)] = {
    use {Function as F, Procedure as P};
    &[
        ("INTEGER", ALL, Item::Type(Basic::Integer)),
        ("REAL", ALL, Item::Type(Basic::Real)),
        ("BOOLEAN", ALL, Item::Type(Basic::Boolean)),
        ("CHAR", ALL, Item::Type(Basic::Char)),
        ("TEXT", REVISED, Item::Type(Basic::Text)),
        ("ALFA", EXTENDED | EARLY | RELATIONAL, Item::Alfa),
        ("FALSE", ALL, Item::Ordinal(Basic::Boolean, 0)),
        ("TRUE", ALL, Item::Ordinal(Basic::Boolean, 1)),
        ("MAXINT", REVISED, Item::Ordinal(Basic::Integer, i32::MAX)),
        ("NIL", EIGHT_THOUSAND | RELATIONAL, Item::Ordinal(Basic::Nil, 0)),
        ("EOL", EARLY, Item::Ordinal(Basic::Char, 0)),
        ("COL", CDC, Item::Character(':')),
        ("PER", CDC, Item::Character('.')),
        ("READ", ALL, Item::Procedure(P::Read)),
        ("READLN", !EARLY, Item::Procedure(P::ReadLine)),
        ("WRITE", ALL, Item::Procedure(P::Write)),
        ("WRITELN", !EARLY, Item::Procedure(P::WriteLine)),
        ("TEXT", EARLY, Item::Procedure(P::Text)),
        ("GET", FULL, Item::Procedure(P::Get)),
        ("PUT", FULL, Item::Procedure(P::Put)),
        ("RESET", FULL, Item::Procedure(P::Reset)),
        ("REWRITE", REVISED, Item::Procedure(P::Rewrite)),
        ("PAGE", REVISED, Item::Procedure(P::Page)),
        ("LINELIMIT", CDC, Item::Procedure(P::LineLimit)),
        ("GETSEG", CDC, Item::Procedure(P::GetSegment)),
        ("PUTSEG", CDC, Item::Procedure(P::PutSegment)),
        ("NEW", REVISED, Item::Procedure(P::New)),
        ("DISPOSE", REVISED & !only(Dialect::Aaec1978), Item::Procedure(P::Dispose)),
        ("MARK", EIGHT_THOUSAND, Item::Procedure(P::Mark)),
        ("RELEASE", EIGHT_THOUSAND, Item::Procedure(P::Release)),
        ("ALLOC", EARLY, Item::Procedure(P::Allocate)),
        ("PACK", FULL, Item::Procedure(P::Pack)),
        ("UNPACK", FULL, Item::Procedure(P::Unpack)),
        ("TIME", EXTENDED, Item::Procedure(P::Time)),
        ("DATE", EXTENDED, Item::Procedure(P::Date)),
        ("MESSAGE", EXTENDED | RELATIONAL, Item::Procedure(P::Message)),
        ("HALT", EIGHT_THOUSAND | RELATIONAL, Item::Procedure(P::Halt)),
        ("HALT", CDC, Item::Procedure(P::HaltWithMessage)),
        ("ABS", ALL, Item::Function(F::Abs)),
        ("SQR", ALL, Item::Function(F::Square)),
        ("ODD", ALL, Item::Function(F::Odd)),
        ("ORD", !EARLY, Item::Function(F::Ord)),
        ("INT", EARLY, Item::Function(F::Int)),
        ("CHR", ALL, Item::Function(F::Chr)),
        ("SUCC", ALL, Item::Function(F::Successor)),
        ("PRED", ALL, Item::Function(F::Predecessor)),
        ("TRUNC", ALL, Item::Function(F::Trunc)),
        ("ROUND", !EARLY, Item::Function(F::Round)),
        ("SIN", ALL, Item::Function(F::Mathematical(Entry::Sin))),
        ("COS", ALL, Item::Function(F::Mathematical(Entry::Cos))),
        ("EXP", ALL, Item::Function(F::Mathematical(Entry::Exp))),
        ("LN", ALL, Item::Function(F::Mathematical(Entry::Ln))),
        ("SQRT", ALL, Item::Function(F::Mathematical(Entry::Sqrt))),
        ("ARCTAN", ALL, Item::Function(F::Mathematical(Entry::Arctan))),
        ("EOF", ALL, Item::Function(F::Eof)),
        ("EOLN", !EARLY, Item::Function(F::Eoln)),
        ("EOS", CDC, Item::Function(F::Eos)),
        ("CARD", EXTENDED | RELATIONAL, Item::Function(F::Card)),
        ("CLOCK", EXTENDED | RELATIONAL, Item::Function(F::Clock)),
        ("EXPO", CDC, Item::Function(F::Exponent)),
        ("UNDEFINED", CDC, Item::Function(F::Undefined)),
        ("LOW", CDC, Item::Function(F::Low)),
        ("HIGH", CDC, Item::Function(F::High)),
        ("LOW", RELATIONAL, Item::Procedure(P::Step(Entry::Low))),
        ("NEXT", RELATIONAL, Item::Procedure(P::Step(Entry::Next))),
        ("THIS", RELATIONAL, Item::Procedure(P::Step(Entry::This))),
        ("HIGH", RELATIONAL, Item::Procedure(P::Step(Entry::High))),
        ("PRIOR", RELATIONAL, Item::Procedure(P::Step(Entry::Prior))),
        ("EOR", RELATIONAL, Item::Function(F::Eor)),
        ("SIZE", RELATIONAL, Item::Function(F::ElementCount)),
        ("LITERAL", SYSTEM, Item::Type(Basic::Literal)),
        ("BYTES", SYSTEM, Item::Storage(Width::Byte)),
        ("HALVES", SYSTEM, Item::Storage(Width::Half)),
        ("WORDS", SYSTEM, Item::Storage(Width::Word)),
        ("REALS", SYSTEM, Item::Storage(Width::Long)),
        ("MOVE", SYSTEM, Item::Procedure(P::Move)),
        ("ADDRESS", SYSTEM, Item::Function(F::Address)),
        ("SIZE", SYSTEM, Item::Function(F::Size)),
        ("BITAND", SYSTEM, Item::Function(F::Bits(Binary::And))),
        ("BITOR", SYSTEM, Item::Function(F::Bits(Binary::Or))),
        ("BITXOR", SYSTEM, Item::Function(F::Bits(Binary::Xor))),
        ("SHIFTLEFT", SYSTEM, Item::Function(F::Bits(Binary::ShiftLeft))),
        ("SHIFTRIGHT", SYSTEM, Item::Function(F::Bits(Binary::ShiftRight))),
    ]
};

pub fn is_predeclared(name: &str, dialect: &Definition) -> bool {
    TABLE.iter().any(|&(known, dialects, _)| known == name && dialects & only(dialect.dialect) != 0)
}

impl Checker<'_> {
    pub(super) fn predeclare(&mut self) {
        self.scopes.open();
        self.alfa = self.program.types.new_string(self.dialect.alfa_length);
        let dialect = only(self.dialect.dialect);
        for &(text, _, item) in TABLE.iter().filter(|entry| entry.1 & dialect != 0) {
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
            && !is_predeclared(self.names.text(name.name), Definition::of(Dialect::Iso7185))
        {
            self.report.extension(name.span, "this predeclared name");
        }
    }
}
