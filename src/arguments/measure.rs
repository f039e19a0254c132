//! The flags that ask for coverage and profiles.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use driver::failure::Failure;
use driver::files;
use driver::measure::Measurements;

/// The flags for coverage and profiles.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Measuring")]
pub struct MeasureOptions {
    /// Write how often each source line ran, in lcov's format; implies -O0 unless -O is given
    #[arg(long, value_name = "FILE")]
    coverage: Option<PathBuf>,

    /// Show the instructions executed by routine and by line, on standard error or in FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    profile: Option<Option<PathBuf>>,
}

impl MeasureOptions {
    /// Whether the run must count its instructions.
    pub fn is_wanted(&self) -> bool {
        self.coverage.is_some() || self.profile.is_some()
    }

    /// The level to build with. Optimised code has lost some lines and merged others.
    pub fn optimization(&self, chosen: Option<u8>) -> Option<u8> {
        chosen.or(self.coverage.as_ref().map(|_| 0))
    }

    /// The files that will be written.
    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.coverage.iter().chain(self.profile.iter().flatten())
    }

    /// Writes the coverage and the profile that were asked for.
    pub fn write(&self, measurements: &Measurements) -> Result<(), Failure> {
        if let Some(path) = &self.coverage {
            files::write(path, measurements.lcov().as_bytes())?;
        }
        match &self.profile {
            Some(Some(path)) => files::write(path, measurements.profile().as_bytes())?,
            Some(None) => _ = io::stderr().write_all(measurements.profile().as_bytes()),
            None => {}
        }
        Ok(())
    }
}
