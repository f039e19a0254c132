//! Warnings about a program that is valid, but cannot do what its author meant.
//!
//! Each is given only where the mistake is as good as certain, so that a correct program, however
//! old its style, compiles in silence.

mod ascii;
mod halfwords;
mod unassigned;

use source::Sources;

use super::dialect::Rule;
use super::report::Reporter;
use super::tree::Program;
use crate::Charset;

/// Reports what is doubtful in a program without errors.
pub fn check(program: &Program, charset: Charset, sources: &Sources, report: &mut Reporter) {
    if report.dialect.follows(Rule::SystemProgramming) {
        return;
    }
    unassigned::check(program, sources, report);
    halfwords::check(&program.types, report);
    if charset == Charset::Ebcdic {
        ascii::check(program, report);
    }
}
