//! Writing a file beside its place, so that it appears there whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Dropping it removes the new file.
pub(super) struct Replacement {
    new: TempPath,
    target: PathBuf,
}

impl Replacement {
    /// Creates the file that is to become `path`, or wherever that leads through links.
    pub fn begin(path: &Path) -> io::Result<(File, Self)> {
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let created = tempfile::Builder::new()
            .prefix(".p8000")
            .make_in(folder, |path| File::create_new(path));
        // The error would name a file that the user has never heard of.
        let (file, new) = created.map_err(|error| io::Error::from(error.kind()))?.into_parts();
        if target.exists() {
            file.set_permissions(
                File::options().write(true).open(&target)?.metadata()?.permissions(),
            )?;
        }
        Ok((file, Self { new, target }))
    }

    pub fn has_old_file(&self) -> bool {
        self.target.exists()
    }

    pub fn commit(self) -> io::Result<()> {
        Ok(self.new.persist(self.target)?)
    }
}
