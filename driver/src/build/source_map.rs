//! From places in a linked program back to source lines.

use std::collections::HashMap;
use std::ops::Range;

use super::{CodeOfLine, Program, Translation};

impl Program {
    /// The runs of code that came from `translation`, each with its offsets in the load module.
    pub fn placed_lines<'a>(
        &self,
        translation: &'a Translation,
    ) -> impl Iterator<Item = (&'a CodeOfLine, Range<u32>)> + use<'a> {
        let placements = self.placements.iter().filter(|it| it.input == translation.name);
        let addresses: HashMap<_, _> =
            placements.map(|it| ((it.module, it.section), it.address)).collect();
        translation.lines.iter().filter_map(move |run| {
            let start = addresses.get(&(run.module, run.section))?;
            Some((run, start + run.offsets.start..start + run.offsets.end))
        })
    }

    /// The file, the line and the routine of the instruction at `offset` in the load module.
    pub fn source_at<'a>(
        &self,
        translations: &'a [Translation],
        offset: u32,
    ) -> Option<(&'a str, u32, &'a str)> {
        translations.iter().find_map(|translation| {
            let (run, _) = self.placed_lines(translation).find(|it| it.1.contains(&offset))?;
            Some((translation.sources[run.file].name(), run.line, run.routine.as_str()))
        })
    }
}
