//! One row for each dialect.

use super::predeclared::{self as names, ALFA, BASIC, BUFFERS_AND_PACKING, DISPOSE};
use super::predeclared::{LINES_AND_ORDINALS, MARK_AND_RELEASE, MESSAGE_CARD_CLOCK};
use super::predeclared::{NIL_AND_HALT, REVISED, TIME_AND_DATE};
use super::{Definition, Feature, Numbering, Rule, RunTime, Set, Widths};
use crate::pascal::modes;
use crate::{Charset, Dialect};

impl Definition {
    /// The row by which option S+ judges a program.
    pub const STANDARD: &Self = &ISO_7185;

    /// The row of `dialect`.
    pub const fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::Pascal8000 => &PASCAL_8000,
            Dialect::Aaec1978 => &AAEC_1978,
            Dialect::Iso7185 => &ISO_7185,
            Dialect::PascalS => &PASCAL_S,
            Dialect::Cdc => &CDC,
            Dialect::Pascal1970 => &PASCAL_1970,
            Dialect::PascalR => &PASCAL_R,
            Dialect::Stanford => &STANFORD,
            Dialect::System => &SYSTEM,
        }
    }
}

/// `set!(Rule: A, B)` is the set of those rules, and `set!(BASE, Rule: A, B)` adds them to `BASE`.
macro_rules! set {
    ($kind:ident: $($name:ident),*) => { set!(Set::EMPTY, $kind: $($name),*) };
    ($base:expr, $kind:ident: $($name:ident),*) => { $base$(.with($kind::$name as usize))* };
}

type Features = Set<{ Feature::COUNT }>;
type Rules = Set<{ Rule::COUNT }>;

/// What all but Pascal-S have.
const CORE: Features = set!(Feature: Labels, With, Sets, Pointers, Files, Enumerations, Subranges,
    Packing, Variants, StringValues, Forward, RoutineParameters, IntegerSuccessors);
const FEATURES_1978: Features = set!(CORE, Feature: Heading, NameSigns, LogicalSigns, ColonRanges,
    StructuredConstants, ValuePart, Forall, Loop, Skeletons, InlineTypes, Exponentiation,
    ReadStrings, TypeChange, CaseRanges, CaseElse, Externals, InnerExternalFiles, PointerOrdinals,
    EmptyStrings, LongLabels);
const RULES_8000: Rules = set!(Rule: ControlCards, MainframeSigns, FewReservedWords, NilCanBeNamed,
    ExternalModules, CharFilesAreText, NewAssignsTags);

const PASCAL_8000: Definition = Definition {
    name: "pascal8000",
    title: "Pascal 8000",
    features: set!(FEATURES_1978, Feature: ParameterHeadings, ConstantSelection, Otherwise,
        Callbacks, OsEntries, Commons,
        InteractiveFiles, NamedFiles, HashForUnequal),
    rules: set!(RULES_8000, Rule: WarnsOfSpellings, ChecksLimitWhenReached, OptionVFindsUndefined,
        BareHeadings),
    run_time: set!(RunTime: GuardsStandardFiles, ForgivesEndOfFile, WidensFixedPoint),
    standard_names: &[BASIC, LINES_AND_ORDINALS, BUFFERS_AND_PACKING, REVISED],
    names: &[
        DISPOSE,
        ALFA,
        names::SHORTREAL,
        names::SECOND_VERSION,
        names::CLOSE_AND_EXTEND,
        MARK_AND_RELEASE,
        TIME_AND_DATE,
        MESSAGE_CARD_CLOCK,
    ],
    significant: 8,
    largest_member: 255,
    largest_component: 32_760,
    alfa_length: 8,
    columns: None,
    charset: Charset::Ebcdic,
    widths: Widths { integer: 12, real: 24, boolean: 4 },
    numbering: Numbering::Pascal8000,
    option_letters: "CEFLNPSTUV",
    renamed_options: &[],
    options_on: "LPT",
    library_number: 0,
    line_limit: 0,
};

const AAEC_1978: Definition = Definition {
    name: "aaec1978",
    title: "the Pascal 8000 of 1978",
    features: FEATURES_1978,
    rules: set!(RULES_8000, Rule: LongLinesFail, WrapsMultiplication, Conversions1978,
        UncheckedLinks,
        FetchesLate, ChecksLimitWhenReached),
    run_time: set!(RunTime: TrapsUnderflow, PadsRecords, ParmStartsWithStorage,
        GuardsStandardFiles, ForgivesEndOfFile, CutsStrings, WidensFixedPoint),
    names: &[ALFA, NIL_AND_HALT, MARK_AND_RELEASE, TIME_AND_DATE, MESSAGE_CARD_CLOCK],
    largest_member: 63,
    largest_component: 4_095,
    columns: Some(120),
    widths: Widths { boolean: 5, ..PASCAL_8000.widths },
    option_letters: "CELNPSTU",
    library_number: 1,
    ..PASCAL_8000
};

const ISO_7185: Definition = Definition {
    name: "iso7185",
    title: "ISO 7185 Pascal",
    features: set!(CORE, Feature: Heading, ParameterHeadings, ConformantArrays),
    rules: set!(Rule: NameEquivalence, NearControlVariables, GuardedControlVariables,
        LocalControlVariables, EitherCommentCloser, SeparatedNumbers, NoEmptyItems,
        WholeBlockScopes, AnyProgramParameters, StrictJumps, CompleteVariants, StrictStrings,
        PackedSetsDiffer, CongruentSections, StrictVariableArguments, ResultsRequired,
        WarnsOfCertainFailures, TracksValues, FlooredModulus, PrintsColumnOne),
    run_time: set!(RunTime: StrictFiles, CutsStrings, PageEndsLine, IsoFormats, TracksValues),
    names: &[DISPOSE],
    significant: usize::MAX,
    widths: AAEC_1978.widths,
    option_letters: "CLNPT",
    library_number: 2,
    ..PASCAL_8000
};

const PASCAL_S: Definition = Definition {
    name: "pascal-s",
    title: "Pascal-S",
    features: set!(Feature: Heading, HashForUnequal, LogicalSigns, ColonRanges),
    rules: set!(Rule: NameEquivalence, WarnsOfSpellings, CountsSteps, KeepsVariables,
        HadLongerIntegers, ControlKeepsLastValue, EmptyLoopKeepsControl, LocalsStartAsZero,
        RoundsIntegers, HeadingNeedsOutput, WarnsOfCertainFailures, PrintsColumnOne),
    run_time: set!(RunTime: CutsStrings, PageEndsLine, CdcFormats, HidesMachine, CountsSteps,
        LimitsLineLength),
    standard_names: &[BASIC, LINES_AND_ORDINALS],
    names: &[],
    significant: 10,
    widths: CDC.widths,
    charset: Charset::Ascii,
    numbering: Numbering::PascalS,
    option_letters: "CL",
    renamed_options: &[("T", None)],
    library_number: 3,
    line_limit: 201,
    ..PASCAL_8000
};

const CDC: Definition = Definition {
    name: "cdc",
    title: "CDC Pascal",
    features: set!(CORE, Feature: Heading, ParameterHeadings, ValuePart, Otherwise, Externals,
        OctalLiterals, RadixOutput, Aggregates, DynamicArrays, SegmentedFiles, PointerOrdinals,
        SetOrdinals, ScaledTrunc, OsEntries, Commons, InteractiveFiles),
    rules: set!(Rule: WarnsOfSpellings, FreeOrder, NameEquivalence, CharFilesAreText,
        NearControlVariables, GuardedControlVariables, RefusesZeroDivisors,
        OmittedArguments, HadLongerIntegers, WarnsOfDynamicFiles, WarnsOfLateDefinitions,
        WarnsOfWideCases, TypedOptions, AppendsAtEnd, ChecksDisposed),
    run_time: set!(RunTime: SkipsBlanksAfterNumber, CutsStrings, PageEndsLine, CdcFormats,
        NamesLineLimit, PageWritesControl, RewindsInput),
    names: &[DISPOSE, ALFA, names::SHORTREAL, TIME_AND_DATE, MESSAGE_CARD_CLOCK, names::CDC],
    significant: 10,
    largest_member: 58,
    alfa_length: 10,
    columns: Some(120),
    charset: Charset::Display,
    widths: Widths { integer: 10, real: 22, boolean: 10 },
    numbering: Numbering::Cdc,
    option_letters: "BEFGILPRTUWX",
    renamed_options: &[("BGRWX", None)],
    library_number: 4,
    line_limit: 1000,
    ..PASCAL_8000
};

const PASCAL_1970: Definition = Definition {
    name: "pascal1970",
    title: "the Pascal of 1970",
    features: set!(CORE, Feature: LogicalSigns, Classes, Powersets, ConstantParameters, FileModes,
        StructureEquality, LongLabels),
    rules: set!(Rule: WarnsOfSpellings, CharFilesAreText, NearControlVariables,
        RefusesZeroDivisors, ApostropheScaleFactors, CommasBetweenDeclarations,
        ColonsBetweenLabels, ImplicitLabels, VarGroupsContinue, NilCanBeNamed,
        OpenRoutineParameters, ScalarAlfa, LogicalSetOperators, NoSideEffects, BufferedTextOnly,
        AlwaysChecksNil, HadLongerIntegers, Pascal6000Signs, OpenVariableParameters,
        ControlKeepsLastValue, EmptyLoopKeepsControl, FunctionsNeedParameters,
        WarnsOfPackedArguments, AppendsAtEnd),
    run_time: set!(RunTime: HasEol, PageEndsLine, CdcFormats, WidensIntegersToTwenty,
        NeutralFiles, Pascal6000Numbers),
    standard_names: &[BASIC, BUFFERS_AND_PACKING],
    names: &[ALFA, names::PASCAL_1970],
    columns: None,
    widths: Widths { real: 20, ..CDC.widths },
    numbering: Numbering::Pascal1970,
    option_letters: "ACDIRX",
    renamed_options: &[],
    options_on: "LP",
    library_number: 5,
    line_limit: 0,
    ..CDC
};

const PASCAL_R: Definition = Definition {
    name: "pascal-r",
    title: "Pascal/R",
    features: set!(CORE, Feature: Heading, Relations, ParameterHeadings, NameSigns, LogicalSigns,
        ReadStrings, Otherwise, Externals, Callbacks, OsEntries, Commons, NamedFiles,
        UnpackedStrings),
    rules: set!(RULES_8000, Rule: OpenRoutineParameters, HadLongerIntegers, ControlKeepsLastValue,
        EmptyLoopKeepsControl, WarnsOfPackedArguments, WarnsOfStandardResets, AppendsAtEnd),
    run_time: set!(RunTime: ForgivesEndOfFile, WidensFixedPoint),
    names: &[
        DISPOSE,
        ALFA,
        NIL_AND_HALT,
        MESSAGE_CARD_CLOCK,
        names::CLOSE_AND_EXTEND,
        names::RELATIONS,
    ],
    significant: usize::MAX,
    alfa_length: 10,
    option_letters: "CEFLNPSTU",
    library_number: 6,
    ..PASCAL_8000
};

const STANFORD: Definition = Definition {
    name: "stanford",
    title: "Stanford Pascal",
    features: set!(CORE, Feature: Heading, ParameterHeadings, NameSigns, LogicalSigns,
        StructuredConstants, TypedConstants, ConstantSelection, ReadStrings, ReadBooleans,
        CaseRanges, Otherwise, Externals, ExternalNames, PointerOrdinals, LongLabels,
        StructureEquality, EmptyArguments),
    rules: set!(Rule: MainframeSigns, HerculesSigns, QuotedComments, SlashBrackets, MarginOptions,
        FewReservedWords, NilCanBeNamed, FreeOrder, OtherwiseIsLabel, CasesFallThrough,
        ControlKeepsLastValue, ChecksLimitWhenReached, CharFilesAreText, ByteCharacters,
        PacksOnRequest, ArraysAgreeBySize, PartialAggregates, GlobalFilesAreExternal, DefaultFiles,
        CutsReals, WrapsAddition, WrapsMultiplication, WarnsOfCertainFailures,
        OpenRoutineParameters, GlobalsStartAsZero, LooseParameterLists, ChecksOnlyAssignments),
    run_time: set!(RunTime: CutsStrings, CutsAllText, PageEndsLine, BlanksAfterEnd, RewindsInput,
        LongDates, SplitsParm, NamesLineLimit, CardWideText),
    names: &[ALFA, MARK_AND_RELEASE, names::STANFORD],
    significant: 12,
    alfa_length: 10,
    widths: Widths { integer: 12, real: 14, boolean: 5 },
    option_letters: "ACDEFKLMNPSUVWXZ",
    renamed_options: &[
        ("A", Some(b'C')),
        ("D", Some(b'T')),
        ("M", Some(b'U')),
        ("N", Some(modes::NESTED_COMMENTS)),
        ("P", Some(modes::NARROW_TYPES)),
        ("W", Some(modes::WARNINGS)),
        ("X", Some(b'E')),
        ("CEFKSUVZ", None),
    ],
    library_number: 7,
    ..PASCAL_8000
};

const SYSTEM: Definition = Definition {
    name: "system",
    title: "the run-time library's Pascal",
    rules: set!(Rule: FewReservedWords, NilCanBeNamed, FreeOrder, WrapsAddition,
        WrapsMultiplication, ShortCircuits, SystemProgramming),
    names: &[
        DISPOSE,
        ALFA,
        NIL_AND_HALT,
        MARK_AND_RELEASE,
        TIME_AND_DATE,
        MESSAGE_CARD_CLOCK,
        names::SYSTEM,
    ],
    significant: usize::MAX,
    option_letters: "I",
    options_on: "L",
    ..PASCAL_8000
};
