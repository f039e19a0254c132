//! What a dialect may have or lack. A use of a feature that it lacks is an error that names it.

macro_rules! features {
    ($($name:ident $description:literal,)*) => {
        /// Something that a program can use, if its dialect has it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature { $($name,)* }

        impl Feature {
            pub(super) const COUNT: usize = [$(Self::$name,)*].len();

            /// What messages call it.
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
    Callbacks "a Pascal routine as an argument of FORTRAN",
    OsEntries "a routine with the OS/360 convention",
    Commons "a common block",
    InnerExternalFiles "an external file declared in a routine",
    OctalLiterals "an octal number",
    RadixOutput "output in octal or hexadecimal",
    Aggregates "a structured value in parentheses",
    DynamicArrays "a `dynamic` parameter",
    SegmentedFiles "a segmented file",
    InteractiveFiles "an interactive file",
    NamedFiles "naming a file while the program runs",
    HashForUnequal "`#` in place of `<>`",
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
    TypedConstants "a constant with a type",
    EmptyArguments "an empty list of arguments",
    ReadBooleans "reading a boolean",
    ExternalNames "the directive `external`",
    UnpackedStrings "an array that is not packed as a string",
}
