//! A test as a command line, to build it for another machine.

use std::ffi::OsString;

use super::Test;

/// The flags that `p8000 run` and `p8000 link --format ipl` share, and that name no file.
const SHARED_FLAGS: [&str; 5] = ["--option", "--charset", "--dialect", "--parm", "-O"];

impl Test {
    /// The files and flags of a test that is meant to run and needs nothing but its input.
    /// Of several dialects, the first is taken.
    pub fn standalone_arguments(&self) -> Option<Vec<OsString>> {
        let directives = self.directives.as_ref().ok()?;
        let is_shared = |flag: &String| {
            !flag.starts_with('-') || SHARED_FLAGS.iter().any(|shared| flag.starts_with(shared))
        };
        let builds =
            directives.status != Some(12) && !directives.diagnostics.iter().any(|it| it.is_error);
        (builds && directives.flags.iter().all(is_shared)).then(|| {
            let files =
                std::iter::once(self.path.clone()).chain(self.externals()).map(OsString::from);
            let dialect = directives.dialects.first().map(|dialect| format!("--dialect={dialect}"));
            files
                .chain(dialect.into_iter().chain(directives.flags.clone()).map(OsString::from))
                .collect()
        })
    }
}
