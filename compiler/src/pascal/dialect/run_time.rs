//! How the dialects differ while a program runs.
//!
//! A main program tells the library only the number of its dialect. The library is compiled with
//! one set of such numbers for each rule here, and asks `dialect in cuts_strings`.

use super::Definition;
use crate::Dialect;

macro_rules! run_time_rules {
    ($($(#[$doc:meta])* $name:ident $constant:ident,)*) => {
        /// A behaviour of the run-time library that a dialect may ask for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum RunTime { $($(#[$doc])* $name,)* }

        /// The name of each rule's set in the library.
        const CONSTANTS: &[&str] = &[$(stringify!($constant),)*];
    };
}

run_time_rules! {
    /// A real underflow is an error, and not zero.
    TrapsUnderflow traps_underflow,
    /// The first number of the PARM is the storage to reserve.
    ParmStartsWithStorage parm_starts_with_storage,

    /// Every misuse of a file, a buffer variable or a field width is reported.
    StrictFiles strict_files,
    /// Resetting `input` or rewriting `output` is an error, not without effect.
    GuardsStandardFiles guards_standard_files,
    /// Reading a number may run into the end of the file once, leaving the variable as it was.
    ForgivesEndOfFile forgives_end_of_file,
    /// A record of a data set may be a component that is padded to whole words.
    PadsRecords pads_records,
    /// Reading a number also passes the blanks that follow it on its line.
    SkipsBlanksAfterNumber skips_blanks_after_number,
    /// A line ends with the character `eol`, and reading advances before it looks.
    HasEol has_eol,
    /// A file starts in a neutral mode, in which `eof` is false.
    NeutralFiles neutral_files,
    /// A number that is read has an apostrophe before its scale factor, and any other character
    /// that is no part of it is a separator.
    Pascal6000Numbers pascal_6000_numbers,
    /// `page` ends a line even if that is empty, and writes a `1` on a local file.
    PageWritesControl page_writes_control,

    /// A string is cut to a width that is too small.
    CutsStrings cuts_strings,
    /// `page` ends the line and adds the control character, instead of overwriting one.
    PageEndsLine page_ends_line,
    /// A fixed-point field has room at least for a sign, a digit, the point and the fraction.
    WidensFixedPoint widens_fixed_point,
    /// A boolean is cut to its width, and a floating-point field has as many digits as fit.
    IsoFormats iso_formats,
    /// Formats of the CDC 6000: three-digit exponents, T and F, ten-character dates.
    CdcFormats cdc_formats,
    /// An integer that fills its field gets one of 20 columns.
    WidensIntegersToTwenty widens_integers_to_twenty,
    /// The message for too many lines names `linelimit`.
    NamesLineLimit names_line_limit,
    /// A line of output that is too long ends the program.
    LimitsLineLength limits_line_length,

    /// The compiler marks what is undefined with the least integer.
    TracksValues tracks_values,
    /// The dump leaves out the PSW, registers and storage.
    HidesMachine hides_machine,
    /// The dump ends with the number of statements executed.
    CountsSteps counts_steps,

    /// Beyond the end of a text file there are blanks, and only reading a number fails.
    BlanksAfterEnd blanks_after_end,
    /// A text file other than `output` that has no attributes gets 80 columns, and no carriage
    /// control.
    CardWideText card_wide_text,
    /// `reset(input)` starts it anew.
    RewindsInput rewinds_input,
    /// A boolean or character is cut to a width that is too small, to nothing if need be.
    CutsAllText cuts_all_text,
    /// A date is `MM-DD-YYYY`, and a time of day has two blanks after it.
    LongDates long_dates,
    /// The PARM is the program's own up to a slash, and the library's after that.
    SplitsParm splits_parm,
}

impl RunTime {
    pub(super) const COUNT: usize = CONSTANTS.len();
}

/// The Pascal text that the run-time library includes as `dialects.inc`: a constant set of
/// dialect numbers for each of its behaviours, and the table `default_line_limit`.
pub fn run_time_dialects() -> String {
    let mut rows = Dialect::ALL.map(Definition::of);
    rows.sort_by_key(|row| row.library_number);
    let mut text = String::from("const\n");
    for (index, name) in CONSTANTS.iter().enumerate() {
        let members = rows.iter().filter(|row| row.run_time.contains(index));
        let numbers: Vec<_> = members.map(|row| row.library_number.to_string()).collect();
        text += &format!("  {name} = [{}];\n", numbers.join(", "));
    }
    let (limits, last) = (rows.map(|row| row.line_limit.to_string()).join(", "), rows.len() - 1);
    text + &format!("  default_line_limit = (# {limits} #): array [0..{last}] of integer;\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stored decks hold these numbers.
    #[test]
    fn dialects_keep_their_numbers() {
        for (number, dialect) in (0..).zip(Dialect::ALL) {
            assert_eq!(Definition::of(dialect).library_number, number, "{dialect}");
        }
        assert!(run_time_dialects().contains("  skips_blanks_after_number = [4];"));
    }
}
