//! The numbers of the linkage editor's errors and warnings.

source::codes! {
    /// A kind of fault. A number is never changed, nor used for another kind.
    pub enum Code {
        3001 Undefined "A name is used, but nothing defines it",
        3002 Duplicate "A name is defined twice",
        3003 Entry "The entry point is not defined, or lies outside the module",
        3004 Empty "There is nothing to link",
        3005 TwoMainPrograms "There are two main programs",
        3006 DuplicateMember "Two load modules have one name",
        3010 Heading "A call or a heading disagrees with the routine's definition",
        3011 Convention "A routine is called by the wrong linkage convention",
        3012 Spelling "Two names agree in the eight characters that count",
        3013 Common "Modules disagree on a common block",
        3014 LoneCommon "No other module has this common block",
        3015 Globals "Modules disagree on the global variables",
        3016 MixedCompilers "Modules of the 1978 Pascal compiler are linked with ours",
        3020 Statement "A control statement is malformed, or what it includes cannot be had",
        3021 NoEffect "A control statement, or an overlay structure, has no effect",
        3022 Input "An input or a library member is damaged or unreadable",
        3030 TooLarge "The module, its symbols or a pseudo-register's offset pass a limit",
    }
}
