//! Finds the errors of a build without generating code or writing a file.

use std::path::PathBuf;

use linker::{Code, Edited};

use super::{Builder, LinkOptions, member_name};
use crate::failure::Failure;

/// What a link says when one of its inputs is missing.
const FROM_ABSENCE: [Code; 4] = [Code::Undefined, Code::Entry, Code::Empty, Code::LoneCommon];

impl Builder<'_, '_> {
    /// Reports what [`Builder::link`] would. The compilers give only the outlines of their
    /// modules, and the files without errors are compared even if others have some.
    pub fn check(&mut self, paths: &[PathBuf], options: &LinkOptions) -> Result<(), Failure> {
        self.only_checks = true;
        let gathered = self.gather_files(paths, options);
        self.only_checks = false;
        let mut gathered = gathered?;
        self.gather_libraries(options, &mut gathered)?;
        let settings = self.editor_options(options, member_name(&paths[0]));
        let Edited { modules, mut problems } =
            linker::edit(gathered.inputs, &gathered.libraries, &settings);
        problems.retain(|problem| !(gathered.has_failed && FROM_ABSENCE.contains(&problem.code)));
        self.report_link(&problems, options);
        if gathered.has_failed || modules.is_empty() { Err(Failure::reported()) } else { Ok(()) }
    }
}
