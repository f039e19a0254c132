//! What to write in place of the names that later Pascals predeclare.

use super::Checker;
use crate::pascal::dialect::Feature;
use crate::pascal::tree::RoutineId;

impl Checker<'_> {
    /// Advice for the undeclared upper-case `name`, if it is such a one.
    pub(super) fn replacement_for(&mut self, name: &str) -> Option<String> {
        let has_labels = self.dialect.has(Feature::Labels);
        let advice = match name {
            "RESULT" => return self.result_advice(),
            "BREAK" if self.dialect.has(Feature::Loop) => {
                "`exit` leaves a `loop ... end` statement, and `goto` any other loop"
            }
            "BREAK" if has_labels => "leave a loop with `goto` to a label after it",
            "BREAK" => "add a boolean to the condition of the loop, and set it to leave",
            "CONTINUE" => "put the rest of the loop's body in an `if` statement",
            "EXIT" if self.dialect.predeclares("HALT") => {
                "`halt` ends the program, and `goto` can leave a routine"
            }
            "INC" => "write `n := n + 1`",
            "DEC" => "write `n := n - 1`",
            "LONGINT" | "SMALLINT" | "SHORTINT" | "INT32" => "write `integer`, which has 32 bits",
            "INT64" | "QWORD" | "LONGWORD" | "CARDINAL" => {
                "the longest whole number is `integer`, which has 32 bits and a sign"
            }
            "BYTE" if self.dialect.has(Feature::Subranges) => "write the subrange `0..255`",
            "DOUBLE" | "EXTENDED" => "write `real`, which has about 16 digits",
            "STRING" => "a string is a `packed array [1..n] of char`",
            "ASSIGN" => "name the file in the program heading, and run with `--dd NAME=PATH`",
            "CLOSE" => "a file is closed when its block ends",
            _ => return None,
        };
        Some(advice.to_owned())
    }

    /// The function then counts as assigned, so that one mistake gives one message.
    fn result_advice(&mut self) -> Option<String> {
        let routines = &self.program.routines;
        let mut enclosing =
            std::iter::successors(Some(self.routine), |&id: &RoutineId| routines[id].parent);
        let function = enclosing.find(|&id| routines[id].result.is_some())?;
        self.assigned_results.insert(function);
        let name = self.text(routines[function].name.span);
        Some(format!("a function gives its result by assigning to its own name: `{name} := ...`"))
    }
}
