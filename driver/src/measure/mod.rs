//! Coverage and profiles: the emulator's counts of instructions, traced back to source lines.

mod lcov;
mod profile;

use std::collections::{BTreeMap, HashMap};

use crate::build::{CodeOfLine, Program, Translation};

/// How often the lines and routines of sources were executed, in one run or several.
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

impl Measurements {
    /// How often each line and routine ran, as an lcov trace file.
    pub fn lcov(&self) -> String {
        lcov::report(self)
    }

    /// Tables of the busiest routines and lines.
    pub fn profile(&self) -> String {
        s370::encoding::printable_lines(&profile::report(self))
    }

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

    /// Adds the counts of another run.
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
