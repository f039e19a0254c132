//! Runs a test on a mainframe, as a text job.

use std::sync::{Mutex, PoisonError};

use driver::build::Program;
use driver::failure::Failure;
use mainframe::job_deck::{Job, JobOptions, Site};
use mainframe::submit::{Connection, Submission};

use super::directives::Directives;
use super::execute::{Flags, Observed};
use super::{Test, is_job};

/// Where tests run in place of the emulator.
#[derive(Debug)]
pub struct Mainframe {
    site: Site,
    /// Its devices take one client at a time. After they have failed, no further test waits for them.
    connection: Mutex<Result<Connection, Failure>>,
}

impl Mainframe {
    /// The mainframe at the end of `connection`.
    pub fn new(connection: Connection, site: Site) -> Self {
        Self { site, connection: Mutex::new(Ok(connection)) }
    }

    pub(super) fn run(
        &self,
        test: &Test,
        program: &Program,
        flags: &Flags,
    ) -> Result<Observed, Failure> {
        let mut members = program.libraries.iter().flat_map(|library| &library.members);
        let member = members.find(|member| member.entry(program.member).is_some());
        let member = member.ok_or_else(|| Failure::new("the program is in no library"))?;
        let run = &flags.run;
        let options = JobOptions {
            input: Some(test.companion("in")).filter(|path| path.exists()),
            parm: run.parm.clone(),
            go_card: Vec::new(),
            asa: run.asa,
            region: run.machine.region,
            time: run.machine.time.map(|time| time.as_secs_f64().ceil() as u32),
            site: self.site.clone(),
        };
        let (members, code_page) = (std::slice::from_ref(member), flags.build.translate.codepage);
        let submission =
            Submission::of_program(Job { members, library: None, options: &options, code_page })?;
        let mut connection = self.connection.lock().unwrap_or_else(PoisonError::into_inner);
        let printed = connection.clone().and_then(|it| it.submit(&submission, &mut |_| {}));
        let printed = printed.inspect_err(|failure| *connection = Err(failure.clone()))?;
        let mut stderr: String = printed.log.iter().map(|line| format!("{line}\n")).collect();
        let status = printed.outcome?.status().unwrap_or_else(|failure| {
            stderr += &format!("{failure}\n");
            failure.status
        });
        Ok(Observed { status, stdout: printed.output.into_bytes(), stderr })
    }
}

/// Why a test cannot be run on a mainframe, if it cannot.
pub(super) fn obstacle(
    test: &Test,
    directives: &Directives,
    flags: &Flags,
) -> Option<&'static str> {
    if is_job(&test.path) {
        Some("it is a job")
    } else if !flags.run.dd.is_empty() || !directives.files.is_empty() {
        Some("it has files on the host")
    } else if directives.status == Some(Failure::STATUS)
        || directives.diagnostics.iter().any(|it| it.is_error)
    {
        Some("it is not meant to run")
    } else {
        None
    }
}
