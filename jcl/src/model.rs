//! A job with its procedures expanded and its references resolved.

use std::fmt;
use std::ops::Range;
use std::time::Duration;

use s370::ebcdic::Name;
use source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub name: Name,
    pub joblib: Option<Dd>,
    /// Once one of these holds, no further step is run.
    pub tests: Vec<Test>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// `STEP`, or `STEP.PROCSTEP` inside a procedure.
    pub name: String,
    pub program: Program,
    pub parm: String,
    pub condition: Condition,
    /// In bytes, from the JOB statement or else the step's own.
    pub region: Option<u32>,
    /// The lesser of the job's and the step's.
    pub time: Option<Duration>,
    pub dds: Vec<Dd>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub name: Name,
    /// The library that `PGM=*.step.dd` leads to.
    pub library: Option<DataSetName>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition {
    /// The step is passed over if any of these holds.
    pub tests: Vec<Test>,
    pub after_abend: AfterAbend,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AfterAbend {
    /// The step runs only if no earlier one has abended.
    #[default]
    Never,
    Even,
    Only,
}

/// `(code,operator,step)`: holds if `code` stands in that relation to a return code.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub code: u16,
    pub operator: Operator,
    /// The indices of the steps whose return codes are tested.
    pub steps: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Gt,
    Ge,
    Eq,
    Ne,
    Le,
    Lt,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dd {
    pub name: Name,
    /// More than one make a concatenation.
    pub parts: Vec<Definition>,
}

/// One DD statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub target: Target,
    pub dcb: Dcb,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// These lines of the job's file, counting from 1.
    Instream(Range<u32>),
    Dummy,
    Sysout,
    DataSet(DataSetUse),
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataSetUse {
    pub name: DataSetName,
    pub member: Option<Name>,
    /// A member, DSORG or room for a directory shows that a new data set is partitioned.
    pub is_partitioned: bool,
    pub status: Status,
    /// `DISP=SHR`: other jobs may use it meanwhile.
    pub is_shared: bool,
    pub normal: Option<Disposal>,
    /// What becomes of it after an abend, if that is something else.
    pub abnormal: Option<Disposal>,
}

/// The text holds only letters, digits, `@#$-` and single dots between them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DataSetName {
    Cataloged(String),
    Temporary(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    New,
    /// OLD or SHR.
    Old,
    Mod,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disposal {
    Delete,
    /// KEEP, CATLG or UNCATLG.
    Keep,
    Pass,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dcb {
    /// F, V or U with valid letters after it.
    pub recfm: Option<String>,
    pub lrecl: Option<u16>,
    pub blksize: Option<u16>,
    /// A data set whose attributes stand in for those that are not given.
    pub model: Option<DataSetName>,
}

impl Test {
    /// `codes` has the return code of each step so far that has run to its end.
    pub fn holds(&self, codes: &[Option<u16>]) -> bool {
        let tested = codes.iter().take(self.steps.end).skip(self.steps.start);
        tested.flatten().any(|&returned| match self.operator {
            Operator::Gt => self.code > returned,
            Operator::Ge => self.code >= returned,
            Operator::Eq => self.code == returned,
            Operator::Ne => self.code != returned,
            Operator::Le => self.code <= returned,
            Operator::Lt => self.code < returned,
        })
    }
}

impl fmt::Display for DataSetName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cataloged(name) => f.write_str(name),
            Self::Temporary(name) => write!(f, "&&{name}"),
        }
    }
}
