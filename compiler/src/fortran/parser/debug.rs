//! The statements that lay out FORTRAN G's debug facility.

use super::{LARGEST_UNIT, Parser};
use crate::fortran::ast::{DebugOption, StatementKind};
use crate::fortran::report::Result;

impl Parser<'_> {
    /// debug = "DEBUG" [ option { "," option } ] | "AT" label. `None` for any other statement.
    pub(super) fn debug_statement(&mut self) -> Result<Option<StatementKind>> {
        Ok(Some(if self.eat("DEBUG") {
            let options = if self.at_end() { Vec::new() } else { self.list(Self::debug_option)? };
            StatementKind::Debug(options)
        } else if self.byte_at(self.position + "AT".len()).is_ascii_digit() && self.eat("AT") {
            StatementKind::At(self.label()?)
        } else {
            return Ok(None);
        }))
    }

    /// option = "UNIT(" unit ")" | "TRACE" | "SUBTRACE" | ( "INIT" | "SUBCHK" ) [ "(" names ")" ]
    fn debug_option(&mut self) -> Result<DebugOption> {
        if self.eat("UNIT(") {
            let unit = self.positive("a unit", LARGEST_UNIT)?;
            self.expect(")").map(|()| DebugOption::Unit(unit))
        } else if self.eat("TRACE") {
            Ok(DebugOption::Trace)
        } else if self.eat("SUBTRACE") {
            Ok(DebugOption::Subtrace)
        } else if self.eat("INIT") {
            self.optional_list(Self::name).map(DebugOption::Init)
        } else if self.eat("SUBCHK") {
            self.optional_list(Self::name).map(DebugOption::Subchk)
        } else {
            Err(self.expected("UNIT, TRACE, SUBTRACE, INIT or SUBCHK"))
        }
    }
}
