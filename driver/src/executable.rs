//! Runs a built program on input in memory, and collects its output there.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use s370::ebcdic::CodePage;
use s370emu::dataset::{Capture, Console, Host};
use s370emu::{Report, Session};

use crate::build::{Program, Translation};
use crate::failure::Failure;
use crate::report::Message;
use crate::run::{self, RunOptions};

/// A linked program. Its runs share nothing, so any number of threads can run it at once.
pub struct Executable {
    /// The load modules.
    pub program: Program,
    /// One for each source, with its line table.
    pub translations: Vec<Translation>,
    /// What the build had to say.
    pub warnings: Vec<Message>,
    pub(crate) code_page: CodePage,
    pub(crate) fixed_time: Option<u64>,
}

/// What one run is given.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// SYSIN, and FORTRAN's unit 5.
    pub stdin: Vec<u8>,
    /// Sequential data sets in memory, by the paths that the DDs of `options` give them.
    /// An empty one counts as new. Any other path is the host's.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// The DDs, the PARM and the limits.
    pub options: RunOptions,
}

/// What one run leaves.
#[derive(Debug)]
pub struct Output {
    /// The exit status that `p8000 run` would have.
    pub status: u8,
    /// SYSPRINT, and FORTRAN's unit 6.
    pub stdout: Vec<u8>,
    /// The job log.
    pub log: String,
    /// The data sets in memory, as the program has left them.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// The return code or the dump, and the count of instructions.
    pub report: Report,
}

/// A run under way. It stays on the thread that started it.
pub struct Running<'a> {
    /// Steps and resumes the program, and shows its machine.
    pub session: Session,
    executable: &'a Executable,
    options: RunOptions,
    console: Console,
    stdout: Capture,
    log: Capture,
    files: Vec<(PathBuf, Capture)>,
}

impl Executable {
    /// Runs the program to its end. Its own errors and abends are in the output, and no failure.
    pub fn run(&self, input: &Input) -> Result<Output, Failure> {
        self.start(input)?.finish()
    }

    /// Fetches the program, and pauses before its first instruction.
    pub fn start(&self, input: &Input) -> Result<Running<'_>, Failure> {
        let Input { stdin, files, options } = input.clone();
        let (stdout, log) = (Capture::default(), Capture::default());
        let mut console = Console::new(Cursor::new(stdin), stdout.clone(), log.clone());
        let files: Vec<_> = files.into_iter().map(|(path, it)| (path, Capture::from(it))).collect();
        for (path, contents) in &files {
            console.keep_in_memory(path, contents.clone());
        }
        let host = Host { console: console.clone(), code_page: self.code_page };
        let Program { member, libraries, .. } = &self.program;
        let step = run::prepare(*member, libraries.clone(), host, self.fixed_time, &options)?;
        Ok(Running {
            session: step.start(),
            executable: self,
            options,
            console,
            stdout,
            log,
            files,
        })
    }
}

impl Input {
    /// This standard input, and nothing else.
    pub fn new(stdin: impl Into<Vec<u8>>) -> Self {
        Self { stdin: stdin.into(), ..Self::default() }
    }

    /// Adds a data set in memory. `dd` is written as for `--dd`, such as `CARDS=cards,recfm=F`.
    pub fn with_file(mut self, dd: &str, contents: impl Into<Vec<u8>>) -> Result<Self, Failure> {
        let unusable = |problem: String| Failure::usage(format!("the DD `{dd}`: {problem}"));
        let option: run::DdOption = dd.parse().map_err(unusable)?;
        let path = option.data_set.location.path();
        let path = path.ok_or_else(|| unusable("it names no file".to_owned()))?;
        self.files.insert(path.clone(), contents.into());
        self.options.dd.push(option);
        Ok(self)
    }
}

impl Output {
    /// The standard output as text.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.stdout)
    }

    /// A data set in memory.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<&[u8]> {
        self.files.get(path.as_ref()).map(Vec::as_slice)
    }
}

impl<'a> Running<'a> {
    /// The file, the line and the routine of the next instruction, if it has a source.
    pub fn source_line(&self) -> Option<(&'a str, u32, &'a str)> {
        let Executable { program, translations, .. } = self.executable;
        let start = self.session.program_extent()?.start;
        program.source_at(translations, self.session.machine().psw().address.checked_sub(start)?)
    }

    /// Removes and returns the standard output so far.
    pub fn take_stdout(&mut self) -> Vec<u8> {
        self.session.show_output();
        self.stdout.take()
    }

    /// Runs the program to its end.
    pub fn finish(self) -> Result<Output, Failure> {
        self.end(Session::finish)
    }

    /// Ends the program where it is, with abend S222.
    pub fn cancel(self) -> Result<Output, Failure> {
        self.end(Session::cancel)
    }

    fn end(self, how: fn(Session) -> Report) -> Result<Output, Failure> {
        let Executable { program, translations, .. } = self.executable;
        let report = how(self.session);
        let report = run::conclude(report, &self.console, program, translations, &self.options)?;
        Ok(Output {
            status: run::exit_status(&report.outcome),
            stdout: self.stdout.take(),
            log: self.log.take_text(),
            files: self.files.into_iter().map(|(path, it)| (path, it.take())).collect(),
            report,
        })
    }
}
