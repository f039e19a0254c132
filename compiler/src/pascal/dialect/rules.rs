//! The ways in which dialects differ over the same text. A rule names one behaviour, never a
//! dialect, so that a new row can choose each by itself.

macro_rules! rules {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A behaviour of the compiler that a dialect may ask for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule { $($(#[$doc])* $name,)* }

        impl Rule {
            pub(super) const COUNT: usize = [$(Self::$name,)*].len();
        }
    };
}

rules! {
    /// `$` in column 1 starts a listing control.
    ControlCards,
    /// `^` may be the not sign, and the codes of the print train are understood.
    MainframeSigns,
    /// `nil` and `otherwise` are ordinary names.
    FewReservedWords,
    /// Two spellings of one name get a warning.
    WarnsOfSpellings,
    /// Text beyond the last column is an error, and not just worth a warning.
    LongLinesFail,
    /// The parts of a block may repeat, in any order.
    FreeOrder,
    /// E+ makes the source a module of one routine; without this rule it exports routines.
    ExternalModules,
    /// Modules may see an array, a pointer or the global variables differently, with a warning.
    UncheckedLinks,
    /// A call of FORTRAN may omit its last arguments, and may pass FORTRAN routines.
    OmittedArguments,
    /// Types agree by name; otherwise by structure.
    NameEquivalence,
    /// `file of char` is `text`.
    CharFilesAreText,
    /// `new` stores the tag values that it is given.
    NewAssignsTags,
    /// A control variable is local or global, and no parameter.
    NearControlVariables,
    /// A control variable may not be changed in its loop, and is undefined after it.
    GuardedControlVariables,
    /// A control variable is local, and no inner routine changes it.
    LocalControlVariables,
    /// `}` and `*)` each close a comment of either kind.
    EitherCommentCloser,
    /// A word cannot follow a number without a blank.
    SeparatedNumbers,
    /// A list of fields, variants or cases has no empty item.
    NoEmptyItems,
    /// A declaration covers its whole block or record, the text before it included, and the
    /// program's parameters belong to its block.
    WholeBlockScopes,
    /// A parameter of the program need not be a file.
    AnyProgramParameters,
    /// Each label marks a statement, and no jump leads into a structured statement.
    StrictJumps,
    /// The labels of a variant part are exactly the values of its tag type.
    CompleteVariants,
    /// A string's index runs from 1 to at least 2, and its elements are of type `char` itself.
    StrictStrings,
    /// A packed set is not compatible with one that is not packed.
    PackedSetsDiffer,
    /// A routine that is passed must also group its parameters as the formal does.
    CongruentSections,
    /// No tag or packed component is passed as a variable, and `unpack` takes no constant.
    StrictVariableArguments,
    /// A function that never assigns its result is an error, and not just worth a warning.
    ResultsRequired,
    /// An operation on constants that must fail is a warning, and an error only when it runs.
    WarnsOfCertainFailures,
    /// Undefined values, inactive variants and dangling pointers are found at run time.
    TracksValues,
    /// `mod` is never negative.
    FlooredModulus,
    /// An integer product that overflows keeps its low 32 bits.
    WrapsMultiplication,
    /// So does a sum or difference.
    WrapsAddition,
    /// The original's integers were longer, so a product or `trunc` that overflows is caught
    /// whatever the options say.
    HadLongerIntegers,
    /// A variable on the left of an operator is fetched after the right operand, and a control
    /// variable gets its first value before the last is computed.
    FetchesLate,
    /// The last value of a `for` statement may lie outside the type, unless the loop gets there.
    ChecksLimitWhenReached,
    /// Under option V, using a variable that has no value is an error.
    OptionVFindsUndefined,
    /// Dividing by the constant 0 is a compile error.
    RefusesZeroDivisors,
    /// Numbers are converted with the rounding errors of 1978.
    Conversions1978,
    /// Each statement is counted, for the post-mortem dump.
    CountsSteps,
    /// Nothing is optimised, so that the post-mortem dump can show every variable.
    KeepsVariables,
    /// `5'-3` is `5E-3`.
    ApostropheScaleFactors,
    /// A comma may stand for the `;` between two definitions or declarations.
    CommasBetweenDeclarations,
    /// A colon follows each label of a case or variant, and a variant may lack its field list.
    ColonsBetweenLabels,
    /// Only a label that an inner routine jumps to is declared.
    ImplicitLabels,
    /// The parameter groups after a `var` group are `var` too, but also take expressions.
    VarGroupsContinue,
    /// A constant definition may give `nil` a name.
    NilCanBeNamed,
    /// A routine parameter without a list takes what the routines take that are passed for it,
    /// and a mathematical function can be passed.
    OpenRoutineParameters,
    /// Those routines may also have `var` and routine parameters.
    OpenVariableParameters,
    /// `alfa` is a scalar: a function may return it, and a shorter string is padded to it.
    ScalarAlfa,
    /// `or` and `and` are the union and intersection of sets.
    LogicalSetOperators,
    /// Value parameters are constants, and a function assigns only to its own variables.
    NoSideEffects,
    /// Text goes through the buffer variable like any component, and the first `get` or `put`
    /// after `reset` decides between reading and writing.
    BufferedTextOnly,
    /// A use of `nil` is caught whatever the options say, and no other pointer is checked.
    AlwaysChecksNil,
    /// Display code has the signs of the Pascal 6000 printer.
    Pascal6000Signs,
    /// The definition knows no carriage control, so a job for a mainframe prints column 1.
    PrintsColumnOne,
    /// `and` and `or` stop at the operand that settles them.
    ShortCircuits,
    /// The source is part of the run-time library: it has no main program, its globals overlay
    /// the anchor, its routines have external names of their own, and it may retype anything.
    SystemProgramming,
    /// Text between quotation marks is a comment, and `#` is a blank.
    QuotedComments,
    /// `(/` and `/)` are brackets.
    SlashBrackets,
    /// `¢` is an arrow, and the signs are understood that Hercules makes of the print train's
    /// braces, bar and cent sign when it copies a data set to the host.
    HerculesSigns,
    /// An option needs no sign, and M sets both margins.
    MarginOptions,
    /// `otherwise` is the label of one statement, and a colon may follow it.
    OtherwiseIsLabel,
    /// A case statement without a label for its selector does nothing.
    CasesFallThrough,
    /// After a `for` statement the control variable has its last value, not the next.
    ControlKeepsLastValue,
    /// A character or boolean takes one byte, so any array of characters is a string.
    ByteCharacters,
    /// `packed` has an effect only under the option that also makes subranges halfwords.
    PacksOnRequest,
    /// Two arrays agree if their elements and sizes do, whatever their bounds.
    ArraysAgreeBySize,
    /// A structured value may end early, and zeros fill the rest.
    PartialAggregates,
    /// Each global file is external, whether or not a heading lists it.
    GlobalFilesAreExternal,
    /// `get`, `put`, `reset` and `rewrite` take a standard file if they are given none.
    DefaultFiles,
    /// Reals are written with their digits cut off, not rounded.
    CutsReals,
    /// Global variables start as zero, as fresh storage does on MVS.
    GlobalsStartAsZero,
    /// The `;` before a `var`, `procedure` or `function` parameter may be missing.
    LooseParameterLists,
    /// The result of `succ`, `pred` or `chr` may leave its type, unless it is assigned.
    ChecksOnlyAssignments,
    /// A heading that lists no files stands for one that lists `input` and `output`.
    BareHeadings,
    /// A `for` statement that makes no round leaves its control variable as it was.
    EmptyLoopKeepsControl,
    /// The variables of a routine start as zero.
    LocalsStartAsZero,
    /// `round` and `trunc` also take an integer.
    RoundsIntegers,
    /// A heading without `output` gets a warning.
    HeadingNeedsOutput,
    /// A function without parameters gets a warning.
    FunctionsNeedParameters,
    /// A packed component that is passed as a variable gets a warning even if it fills a word.
    WarnsOfPackedArguments,
    /// `reset(input)` and `rewrite(output)` get a warning.
    WarnsOfStandardResets,
    /// A pointer to something that holds a file gets a warning.
    WarnsOfDynamicFiles,
    /// So does a name that a block defines after it has used its outer meaning.
    WarnsOfLateDefinitions,
    /// So do the labels of a case statement that lie more than 1,000 apart.
    WarnsOfWideCases,
    /// Options end at the first letter or value that does not suit, the first title of a listing
    /// stays, and those after it are subtitles.
    TypedOptions,
    /// A file that has been read to its end may be written, which appends to it.
    AppendsAtEnd,
    /// With checks on, a pointer to storage that was disposed of is caught until that is reused.
    ChecksDisposed,
}
