//! Coverage and profiles: the emulator's counts of instructions, traced back to source lines.

mod lcov;
mod profile;

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use crate::build::{CodeOfLine, Program, Translation};
use crate::failure::Failure;
use crate::files;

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

#[derive(Debug, Default)]
pub struct Measurements {
    /// By the name of the source.
    files: BTreeMap<String, FileCounts>,
    /// The instructions executed in code that has no source, by control section.
    sections: BTreeMap<String, u64>,
}

#[derive(Debug, Default)]
struct FileCounts {
    lines: BTreeMap<u32, Count>,
    /// By the first line that has code, and by name.
    routines: BTreeMap<(u32, String), Count>,
    /// The text of the lines that ran.
    texts: HashMap<u32, String>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Count {
    /// How often the line or routine was reached.
    hits: u64,
    instructions: u64,
}

impl MeasureOptions {
    pub fn is_wanted(&self) -> bool {
        self.coverage.is_some() || self.profile.is_some()
    }

    /// The level to build with. Optimised code has lost some lines and merged others.
    pub fn optimization(&self, chosen: Option<u8>) -> Option<u8> {
        chosen.or(self.coverage.as_ref().map(|_| 0))
    }

    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.coverage.iter().chain(self.profile.iter().flatten())
    }

    pub fn write(&self, measurements: &Measurements) -> Result<(), Failure> {
        if let Some(path) = &self.coverage {
            files::write(path, lcov::report(measurements).as_bytes())?;
        }
        match &self.profile {
            Some(Some(path)) => files::write(path, profile::report(measurements).as_bytes())?,
            Some(None) => _ = io::stderr().write_all(profile::report(measurements).as_bytes()),
            None => {}
        }
        Ok(())
    }
}

impl Measurements {
    /// Adds one run. `counts` has the executions of each instruction, by offset in the module.
    pub fn add(&mut self, translations: &[Translation], program: &Program, counts: &[(u32, u64)]) {
        let mut unclaimed: BTreeMap<u32, u64> = counts.iter().copied().collect();
        for translation in translations {
            let runs = program.placed_lines(translation).map(|(run, range)| {
                let mut count = Count::default();
                let entries = unclaimed.get(&range.start).copied().unwrap_or(0);
                for (_, executions) in unclaimed.extract_if(range, |_, _| true) {
                    count = Count {
                        hits: count.hits.max(executions),
                        instructions: count.instructions + executions,
                    };
                }
                (run, entries, count)
            });
            self.merge(Self::of_source(translation, runs));
        }
        for (address, executions) in unclaimed {
            let section =
                program.main().and_then(|member| member.module.sections_at(address).next());
            let name = section.map_or_else(|| "?".to_owned(), |section| section.display_name());
            *self.sections.entry(name).or_default() += executions;
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (name, FileCounts { lines, routines, texts }) in other.files {
            let file = self.files.entry(name).or_default();
            lines
                .into_iter()
                .for_each(|(line, count)| file.lines.entry(line).or_default().add(count));
            routines
                .into_iter()
                .for_each(|(key, count)| file.routines.entry(key).or_default().add(count));
            file.texts.extend(texts);
        }
        for (name, instructions) in other.sections {
            *self.sections.entry(name).or_default() += instructions;
        }
    }

    /// Each run comes with the executions of its first instruction. A line counts as often as its
    /// busiest instruction, and a routine as often as its first.
    fn of_source<'a>(
        translation: &Translation,
        runs: impl Iterator<Item = (&'a CodeOfLine, u64, Count)>,
    ) -> Self {
        let mut result = Self::default();
        let mut routines: HashMap<_, (&CodeOfLine, Count)> = HashMap::new();
        for (run, entries, count) in runs {
            let source = &translation.sources[run.file];
            let file = result.files.entry(source.name().to_owned()).or_default();
            let line = file.lines.entry(run.line).or_default();
            *line = Count {
                hits: line.hits.max(count.hits),
                instructions: line.instructions + count.instructions,
            };
            if count.hits > 0 {
                file.texts
                    .entry(run.line)
                    .or_insert_with(|| source.line(run.line).trim().to_owned());
            }
            let entry = Count { hits: entries, instructions: 0 };
            let (_, total) =
                routines.entry((run.routine_number, &run.routine)).or_insert((run, entry));
            total.instructions += count.instructions;
        }
        for (first, count) in routines.into_values() {
            let file =
                result.files.entry(translation.sources[first.file].name().to_owned()).or_default();
            file.routines.entry((first.line, first.routine.clone())).or_default().add(count);
        }
        result
    }
}

impl Count {
    fn add(&mut self, other: Self) {
        self.hits += other.hits;
        self.instructions += other.instructions;
    }
}
