//! A command that runs while a test goes on. Tests wait for its words, never for the clock.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStderr, ExitStatus, Stdio};

use crate::Folder;

pub struct Background {
    pub child: Child,
    stderr: BufReader<ChildStderr>,
    log: String,
}

impl Folder {
    /// Starts a command whose standard input stays open.
    pub fn start(&self, arguments: &str) -> Background {
        let mut command = self.p8000(arguments);
        command.env_remove("SOURCE_DATE_EPOCH").stdin(Stdio::piped());
        std::fs::create_dir_all(self.path("tmp")).unwrap();
        command.env("TMPDIR", self.path("tmp")).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        Background { child, stderr, log: String::new() }
    }

    /// The names in a folder, the hidden ones too.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

impl Background {
    /// Returns once the log has `text`.
    #[track_caller]
    pub fn until(mut self, text: &str) -> Self {
        while !self.log.contains(text) {
            let length = self.stderr.read_line(&mut self.log).unwrap();
            assert!(length > 0, "no `{text}` in\n{}", self.log);
        }
        self
    }

    pub fn type_in(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// How it ended, and its whole log.
    pub fn end(mut self) -> (ExitStatus, String) {
        self.stderr.read_to_string(&mut self.log).unwrap();
        (self.child.wait().unwrap(), std::mem::take(&mut self.log))
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
