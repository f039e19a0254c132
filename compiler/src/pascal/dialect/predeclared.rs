//! The names that dialects declare around a program, in groups from which each row chooses.

use self::{Function as F, Procedure as P};
use crate::ir::Width;
use crate::pascal::library::Entry;
use crate::pascal::tree::Binary;
use crate::pascal::types::Basic;

/// A predeclared procedure.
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
    Extend,
    Close,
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
    SetReturnCode,
    GetParm,
    Move,
    /// Selects an element of a relation.
    Step(Entry),
    /// Ends the program with a return code.
    Exit,
    /// Passes lines or components.
    Skip,
    /// Prints a traceback.
    Snapshot,
    /// Asks for a trace of jumps, which is not kept.
    Trace,
}

/// A predeclared function.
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
    /// Of an element of an array, so that whatever follows is aligned.
    Size,
    SizeOf,
    Bits(Binary),
    ElementCount,
    Eor,
    /// Passes blanks, and tells whether the line or file ends there.
    OnlyBlanks(Entry),
    /// `clock` with an argument that chooses the unit.
    ClockIn,
    HexadecimalExponent,
}

/// What a predeclared name stands for.
#[derive(Clone, Copy)]
pub enum Item {
    Type(Basic),
    Alfa,
    Ordinal(Basic, i32),
    Character(char),
    Procedure(Procedure),
    Function(Function),
    Storage(Width),
    Variable(Preset),
}

/// A global variable that is ready when the program starts.
#[derive(Clone, Copy)]
pub enum Preset {
    /// An external text file, which this entry opens if the heading lists it.
    File(Entry),
    /// An `alfa`, which this entry fills.
    Reading(Entry),
    /// A pointer to the PARM.
    Parm,
}

/// Names in upper case, each with its meaning.
pub type Group = &'static [(&'static str, Item)];

/// Every dialect has these.
pub const BASIC: Group = &[
    ("INTEGER", Item::Type(Basic::Integer)),
    ("REAL", Item::Type(Basic::Real)),
    ("BOOLEAN", Item::Type(Basic::Boolean)),
    ("CHAR", Item::Type(Basic::Char)),
    ("FALSE", Item::Ordinal(Basic::Boolean, 0)),
    ("TRUE", Item::Ordinal(Basic::Boolean, 1)),
    ("READ", Item::Procedure(P::Read)),
    ("WRITE", Item::Procedure(P::Write)),
    ("ABS", Item::Function(F::Abs)),
    ("SQR", Item::Function(F::Square)),
    ("ODD", Item::Function(F::Odd)),
    ("CHR", Item::Function(F::Chr)),
    ("SUCC", Item::Function(F::Successor)),
    ("PRED", Item::Function(F::Predecessor)),
    ("TRUNC", Item::Function(F::Trunc)),
    ("SIN", Item::Function(F::Mathematical(Entry::Sin))),
    ("COS", Item::Function(F::Mathematical(Entry::Cos))),
    ("EXP", Item::Function(F::Mathematical(Entry::Exp))),
    ("LN", Item::Function(F::Mathematical(Entry::Ln))),
    ("SQRT", Item::Function(F::Mathematical(Entry::Sqrt))),
    ("ARCTAN", Item::Function(F::Mathematical(Entry::Arctan))),
    ("EOF", Item::Function(F::Eof)),
];

/// What the revised report and Pascal-S add to the report of 1970.
pub const LINES_AND_ORDINALS: Group = &[
    ("READLN", Item::Procedure(P::ReadLine)),
    ("WRITELN", Item::Procedure(P::WriteLine)),
    ("ORD", Item::Function(F::Ord)),
    ("ROUND", Item::Function(F::Round)),
    ("EOLN", Item::Function(F::Eoln)),
];

/// What Pascal-S leaves out of the report of 1970.
pub const BUFFERS_AND_PACKING: Group = &[
    ("GET", Item::Procedure(P::Get)),
    ("PUT", Item::Procedure(P::Put)),
    ("RESET", Item::Procedure(P::Reset)),
    ("PACK", Item::Procedure(P::Pack)),
    ("UNPACK", Item::Procedure(P::Unpack)),
];

/// What only the whole revised report has.
pub const REVISED: Group = &[
    ("TEXT", Item::Type(Basic::Text)),
    ("MAXINT", Item::Ordinal(Basic::Integer, i32::MAX)),
    ("REWRITE", Item::Procedure(P::Rewrite)),
    ("PAGE", Item::Procedure(P::Page)),
    ("NEW", Item::Procedure(P::New)),
];

pub const DISPOSE: Group = &[("DISPOSE", Item::Procedure(P::Dispose))];

pub const SHORTREAL: Group = &[("SHORTREAL", Item::Type(Basic::ShortReal))];

pub const ALFA: Group = &[("ALFA", Item::Alfa)];

pub const NIL_AND_HALT: Group =
    &[("NIL", Item::Ordinal(Basic::Nil, 0)), ("HALT", Item::Procedure(P::Halt))];

pub const MARK_AND_RELEASE: Group =
    &[("MARK", Item::Procedure(P::Mark)), ("RELEASE", Item::Procedure(P::Release))];

pub const TIME_AND_DATE: Group =
    &[("TIME", Item::Procedure(P::Time)), ("DATE", Item::Procedure(P::Date))];

pub const MESSAGE_CARD_CLOCK: Group = &[
    ("MESSAGE", Item::Procedure(P::Message)),
    ("CARD", Item::Function(F::Card)),
    ("CLOCK", Item::Function(F::Clock)),
];

/// From version 2.0 of Pascal 8000.
pub const SECOND_VERSION: Group = &[
    ("NIL", Item::Ordinal(Basic::Nil, 0)),
    ("HALT", Item::Procedure(P::HaltWithMessage)),
    ("SETCC", Item::Procedure(P::SetReturnCode)),
    ("GETPARM", Item::Procedure(P::GetParm)),
    ("SIZEOF", Item::Function(F::SizeOf)),
];

pub const CLOSE_AND_EXTEND: Group =
    &[("CLOSE", Item::Procedure(P::Close)), ("EXTEND", Item::Procedure(P::Extend))];

pub const PASCAL_1970: Group = &[
    ("EOL", Item::Ordinal(Basic::Char, 0)),
    ("TEXT", Item::Procedure(P::Text)),
    ("ALLOC", Item::Procedure(P::Allocate)),
    ("INT", Item::Function(F::Int)),
];

pub const CDC: Group = &[
    ("COL", Item::Character(':')),
    ("PER", Item::Character('.')),
    ("LINELIMIT", Item::Procedure(P::LineLimit)),
    ("GETSEG", Item::Procedure(P::GetSegment)),
    ("PUTSEG", Item::Procedure(P::PutSegment)),
    ("HALT", Item::Procedure(P::HaltWithMessage)),
    ("EOS", Item::Function(F::Eos)),
    ("EXPO", Item::Function(F::Exponent)),
    ("UNDEFINED", Item::Function(F::Undefined)),
    ("LOW", Item::Function(F::Low)),
    ("HIGH", Item::Function(F::High)),
];

pub const STANFORD: Group = &[
    ("NIL", Item::Ordinal(Basic::Nil, 0)),
    ("PRD", Item::Variable(Preset::File(Entry::Reset))),
    ("PRR", Item::Variable(Preset::File(Entry::Rewrite))),
    ("QRD", Item::Variable(Preset::File(Entry::Reset))),
    ("QRR", Item::Variable(Preset::File(Entry::Rewrite))),
    ("DATE", Item::Variable(Preset::Reading(Entry::Date))),
    ("TIME", Item::Variable(Preset::Reading(Entry::Time))),
    ("OSPARM", Item::Variable(Preset::Parm)),
    ("EXIT", Item::Procedure(P::Exit)),
    ("MESSAGE", Item::Procedure(P::Message)),
    ("SKIP", Item::Procedure(P::Skip)),
    ("LINELIMIT", Item::Procedure(P::LineLimit)),
    ("SNAPSHOT", Item::Procedure(P::Snapshot)),
    ("TRACE", Item::Procedure(P::Trace)),
    ("CARD", Item::Function(F::Card)),
    ("CLOCK", Item::Function(F::ClockIn)),
    ("EXPO", Item::Function(F::HexadecimalExponent)),
    ("EOL", Item::Function(F::OnlyBlanks(Entry::Eol))),
    ("EOT", Item::Function(F::OnlyBlanks(Entry::Eot))),
];

pub const RELATIONS: Group = &[
    ("LOW", Item::Procedure(P::Step(Entry::Low))),
    ("NEXT", Item::Procedure(P::Step(Entry::Next))),
    ("THIS", Item::Procedure(P::Step(Entry::This))),
    ("HIGH", Item::Procedure(P::Step(Entry::High))),
    ("PRIOR", Item::Procedure(P::Step(Entry::Prior))),
    ("EOR", Item::Function(F::Eor)),
    ("SIZE", Item::Function(F::ElementCount)),
];

pub const SYSTEM: Group = &[
    ("LITERAL", Item::Type(Basic::Literal)),
    ("BYTES", Item::Storage(Width::Byte)),
    ("HALVES", Item::Storage(Width::Half)),
    ("WORDS", Item::Storage(Width::Word)),
    ("REALS", Item::Storage(Width::Long)),
    ("MOVE", Item::Procedure(P::Move)),
    ("ADDRESS", Item::Function(F::Address)),
    ("SIZE", Item::Function(F::Size)),
    ("BITAND", Item::Function(F::Bits(Binary::And))),
    ("BITOR", Item::Function(F::Bits(Binary::Or))),
    ("BITXOR", Item::Function(F::Bits(Binary::Xor))),
    ("SHIFTLEFT", Item::Function(F::Bits(Binary::ShiftLeft))),
    ("SHIFTRIGHT", Item::Function(F::Bits(Binary::ShiftRight))),
];
