//! The table of dialects, which every phase consults.

use crate::{Charset, Dialect};

/// All that tells one dialect from another, apart from its predeclared names.
#[derive(Debug)]
pub struct Definition {
    pub dialect: Dialect,
    /// What messages call the language.
    pub title: &'static str,
    features: u64,
    rules: u64,
    /// How many characters of a name count.
    pub significant: usize,
    pub largest_member: i32,
    pub largest_component: u32,
    pub alfa_length: u32,
    /// How many columns of a line are read under U-.
    pub columns: Option<usize>,
    pub charset: Charset,
    pub widths: Widths,
    pub numbering: Numbering,
    /// The letters that an option comment may set, and those that start as `+`.
    pub option_letters: &'static str,
    pub options_on: &'static str,
    /// The number by which the run-time library knows the dialect.
    pub library_number: u32,
}

/// The field widths of `write` where none is given.
#[derive(Clone, Copy, Debug)]
pub struct Widths {
    pub integer: i32,
    pub real: i32,
    pub boolean: i32,
}

/// Whose error numbers a dialect uses.
#[derive(Clone, Copy, Debug)]
pub enum Numbering {
    Pascal8000,
    Cdc,
    Pascal1970,
}

macro_rules! features {
    ($($name:ident $description:literal,)*) => {
        /// Something that a program can use, if its dialect has it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature { $($name,)* }

        impl Feature {
            pub const fn description(self) -> &'static str {
                match self { $(Self::$name => $description,)* }
            }
        }
    };
}

features! {
    Heading "a program heading",
    Labels "a label or `goto`",
    With "the `with` statement",
    Sets "a set",
    Pointers "a pointer",
    Files "a file type or file buffer",
    Enumerations "an enumeration type",
    Subranges "a subrange type",
    Packing "a packed type",
    Variants "a variant part",
    StringValues "a string outside `write`",
    Forward "a `forward` declaration",
    RoutineParameters "a procedure or function as a parameter",
    ParameterHeadings "a routine parameter with a full heading",
    ConformantArrays "a conformant array parameter",
    IntegerSuccessors "`succ` or `pred` of anything but a character",

    NameSigns "`$` or `_` in a name",
    LogicalSigns "a sign in place of `and`, `or` or `not`",
    ColonRanges "`:` in place of `..`",
    StructuredConstants "a set or structured constant",
    ConstantSelection "selecting from a structured constant",
    ValuePart "a `value` part",
    Forall "the `forall` statement",
    Loop "the `loop` statement",
    Skeletons "a procedure skeleton",
    InlineTypes "a type written out where its name belongs",
    Exponentiation "the operator `**`",
    ReadStrings "reading a string",
    TypeChange "the type-change function",
    CaseRanges "a range of case labels",
    CaseElse "the case label `else:`",
    Otherwise "`otherwise`",
    Externals "an external routine",
    InnerExternalFiles "an external file declared in a routine",
    OctalLiterals "an octal number",
    RadixOutput "output in octal or hexadecimal",
    Aggregates "a structured value in parentheses",
    DynamicArrays "a `dynamic` parameter",
    SegmentedFiles "a segmented or interactive file",
    PointerOrdinals "`ord` of a pointer",
    SetOrdinals "`ord` of a set",
    EmptyStrings "an empty string",
    LongLabels "a label of more than four digits",
    ScaledTrunc "`trunc` with two arguments",
    Classes "a class",
    Powersets "`powerset`",
    ConstantParameters "a `const` parameter",
    FileModes "a file mode in brackets",
    StructureEquality "comparing whole records or arrays",
    Relations "a relation, or an operation on one",
}

/// A way in which dialects differ over the same text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `$` in column 1 starts a listing control.
    ControlCards,
    /// `^` may be the not sign, and the codes of the print train are understood.
    MainframeSigns,
    /// `nil` and `otherwise` are ordinary names.
    FewReservedWords,
    WarnsOfSpellings,
    /// Text beyond the last column is an error, and not just worth a warning.
    LongLinesFail,
    /// The parts of a block may repeat, in any order.
    FreeOrder,
    /// E+ makes the source a module of one routine; without this rule it exports routines.
    ExternalModules,
    /// Types agree by name; otherwise by structure.
    NameEquivalence,
    /// `file of char` is `text`.
    CharFilesAreText,
    NewAssignsTags,
    /// A control variable is local or global, and no parameter.
    NearControlVariables,
    /// A control variable may not be changed in its loop, and is undefined after it.
    GuardedControlVariables,
    /// The fine print of ISO 7185 on tokens, scopes, jumps, variants, strings and parameters.
    Standard,
    /// Undefined values, inactive variants and dangling pointers are found at run time.
    TracksValues,
    /// `mod` is never negative.
    FlooredModulus,
    WrapsMultiplication,
    RefusesZeroDivisors,
    /// Numbers are converted with the rounding errors of 1978.
    Conversions1978,
    CountsSteps,
    /// Nothing is optimised, so that the post-mortem dump can show every variable.
    KeepsVariables,
    /// The 1970 report's syntax: `'` before a scale factor, commas between constants, colons
    /// between case labels, and undeclared local labels.
    EarlySyntax,
    /// A routine parameter without a list takes what its first call gives it, and a mathematical
    /// function can be passed.
    OpenRoutineParameters,
    /// Its semantics: `alfa` is a scalar, `∨` and `∧` work on sets, value parameters are
    /// constants, functions assign only to their own variables, and files have modes.
    EarlySemantics,
    /// For the run-time library: no checks, arithmetic that wraps, `and` and `or` that stop early,
    /// globals that overlay the anchor, and routines with external names of their own.
    SystemProgramming,
}

macro_rules! bits {
    ($kind:ident: $($name:ident),*) => { 0 $(| 1 << $kind::$name as u32)* };
}

const SUBSET: u64 = bits!(Feature: Heading);
const CORE: u64 = bits!(Feature: Labels, With, Sets, Pointers, Files, Enumerations, Subranges,
    Packing, Variants, StringValues, Forward, RoutineParameters, IntegerSuccessors);
const STANDARD: u64 = SUBSET | CORE | bits!(Feature: ParameterHeadings, ConformantArrays);
const FEATURES_1978: u64 = SUBSET
    | CORE
    | bits!(Feature: NameSigns, LogicalSigns, ColonRanges, StructuredConstants, ValuePart, Forall,
        Loop, Skeletons, InlineTypes, Exponentiation, ReadStrings, TypeChange, CaseRanges,
        CaseElse, Externals, InnerExternalFiles, PointerOrdinals, EmptyStrings, LongLabels);
const RULES_8000: u64 = bits!(Rule: ControlCards, MainframeSigns, FewReservedWords,
    ExternalModules, CharFilesAreText, NewAssignsTags);

const PASCAL_8000: Definition = Definition {
    dialect: Dialect::Pascal8000,
    title: "Pascal 8000",
    features: FEATURES_1978 | bits!(Feature: ParameterHeadings, ConstantSelection, Otherwise),
    rules: RULES_8000 | bits!(Rule: WarnsOfSpellings),
    significant: 8,
    largest_member: 255,
    largest_component: 32_760,
    alfa_length: 8,
    columns: None,
    charset: Charset::Ebcdic,
    widths: Widths { integer: 12, real: 24, boolean: 4 },
    numbering: Numbering::Pascal8000,
    option_letters: "CELNPSTU",
    options_on: "LPT",
    library_number: 0,
};

const AAEC_1978: Definition = Definition {
    dialect: Dialect::Aaec1978,
    title: "the Pascal 8000 of 1978",
    features: FEATURES_1978,
    rules: RULES_8000 | bits!(Rule: LongLinesFail, WrapsMultiplication, Conversions1978),
    largest_member: 63,
    largest_component: 4_095,
    columns: Some(120),
    widths: Widths { boolean: 5, ..PASCAL_8000.widths },
    library_number: 1,
    ..PASCAL_8000
};

const ISO_7185: Definition = Definition {
    dialect: Dialect::Iso7185,
    title: "ISO 7185 Pascal",
    features: STANDARD,
    rules: bits!(Rule: NameEquivalence, NearControlVariables, GuardedControlVariables, Standard,
        TracksValues, FlooredModulus),
    significant: usize::MAX,
    widths: AAEC_1978.widths,
    option_letters: "CLNPT",
    library_number: 2,
    ..PASCAL_8000
};

const PASCAL_S: Definition = Definition {
    dialect: Dialect::PascalS,
    title: "Pascal-S",
    features: SUBSET,
    rules: bits!(Rule: NameEquivalence, WarnsOfSpellings, CountsSteps, KeepsVariables),
    significant: 10,
    widths: CDC.widths,
    option_letters: "CL",
    library_number: 3,
    ..PASCAL_8000
};

const CDC: Definition = Definition {
    dialect: Dialect::Cdc,
    title: "CDC Pascal",
    features: SUBSET
        | CORE
        | bits!(Feature: ParameterHeadings, ValuePart, Otherwise, Externals, OctalLiterals,
            RadixOutput, Aggregates, DynamicArrays, SegmentedFiles, PointerOrdinals, SetOrdinals,
            ScaledTrunc),
    rules: bits!(Rule: WarnsOfSpellings, FreeOrder, NameEquivalence, CharFilesAreText,
        NearControlVariables, GuardedControlVariables, RefusesZeroDivisors),
    significant: 10,
    largest_member: 58,
    alfa_length: 10,
    columns: Some(120),
    charset: Charset::Display,
    widths: Widths { integer: 10, real: 22, boolean: 10 },
    numbering: Numbering::Cdc,
    option_letters: "BEGILPRTUWX",
    library_number: 4,
    ..PASCAL_8000
};

const PASCAL_1970: Definition = Definition {
    dialect: Dialect::Pascal1970,
    title: "the Pascal of 1970",
    features: CORE
        | bits!(Feature: LogicalSigns, Classes, Powersets, ConstantParameters, FileModes,
            StructureEquality, LongLabels),
    rules: bits!(Rule: WarnsOfSpellings, CharFilesAreText, NearControlVariables,
        RefusesZeroDivisors, EarlySyntax, EarlySemantics, OpenRoutineParameters),
    columns: None,
    widths: Widths { real: 20, ..CDC.widths },
    numbering: Numbering::Pascal1970,
    option_letters: "ACDIRX",
    options_on: "LP",
    library_number: 5,
    ..CDC
};

const PASCAL_R: Definition = Definition {
    dialect: Dialect::PascalR,
    title: "Pascal/R",
    features: SUBSET
        | CORE
        | bits!(Feature: Relations, ParameterHeadings, NameSigns, LogicalSigns, ReadStrings,
            Otherwise, Externals),
    rules: RULES_8000 | bits!(Rule: OpenRoutineParameters),
    significant: usize::MAX,
    alfa_length: 10,
    library_number: 6,
    ..PASCAL_8000
};

const SYSTEM: Definition = Definition {
    dialect: Dialect::System,
    title: "the run-time library's Pascal",
    rules: bits!(Rule: FewReservedWords, FreeOrder, WrapsMultiplication, SystemProgramming),
    significant: usize::MAX,
    option_letters: "I",
    options_on: "L",
    ..PASCAL_8000
};

impl Definition {
    pub const fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::Pascal8000 => &PASCAL_8000,
            Dialect::Aaec1978 => &AAEC_1978,
            Dialect::Iso7185 => &ISO_7185,
            Dialect::PascalS => &PASCAL_S,
            Dialect::Cdc => &CDC,
            Dialect::Pascal1970 => &PASCAL_1970,

            Dialect::PascalR => &PASCAL_R,
            Dialect::System => &SYSTEM,
        }
    }

    pub const fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 != 0
    }

    pub const fn follows(&self, rule: Rule) -> bool {
        self.rules >> rule as u32 & 1 != 0
    }
}

impl Feature {
    pub const fn is_standard(self) -> bool {
        ISO_7185.has(self)
    }
}
