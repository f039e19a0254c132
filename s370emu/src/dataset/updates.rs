//! Files that a step both reads and replaces. Until the program has read the old contents to
//! their end, the new ones wait, and a step that fails drops them.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use s370::encoding::printable;

use super::{FileId, Location, Replacement};

/// What a step has done with such files. Outside a step it knows none, so nothing waits.
#[derive(Default)]
pub(crate) struct Updates {
    /// Those that the program may have yet to read: it has begun to, or two DDs name them.
    unread: BTreeSet<FileId>,
    read: BTreeSet<FileId>,
    waiting: BTreeMap<FileId, (PathBuf, Replacement)>,
    /// The step is being ended from outside or by an abend, so what it closes is unfinished.
    is_aborted: bool,
    dropped: Vec<PathBuf>,
}

impl Updates {
    pub fn expect_reading(&mut self, file: FileId) {
        self.unread.insert(file);
    }

    pub fn note_end_of_data(&mut self, file: FileId) {
        self.read.insert(file);
    }

    pub fn abort(&mut self) {
        self.is_aborted = true;
    }

    /// Takes the new contents of a shared file that the program has closed.
    pub(super) fn close(&mut self, path: &Path, new: Replacement) -> io::Result<()> {
        let file = FileId::of(path);
        let is_at_stake =
            self.unread.contains(&file) && path.metadata().is_ok_and(|old| old.len() > 0);
        if is_at_stake && self.is_aborted {
            self.dropped.push(path.to_owned());
        } else if is_at_stake && !self.read.contains(&file) {
            self.waiting.insert(file, (path.to_owned(), new));
        } else {
            return self.commit(&file, new);
        }
        Ok(())
    }

    /// A program that opens the file again must find what it has written.
    pub fn settle(&mut self, path: &Path) -> io::Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let file = FileId::of(path);
        self.waiting.remove(&file).map_or(Ok(()), |(_, new)| self.commit(&file, new))
    }

    /// Ends the step. Returns a line of the log for each file that keeps its old contents.
    pub fn finish(&mut self, has_failed: bool) -> io::Result<Vec<String>> {
        for (file, (path, new)) in std::mem::take(&mut self.waiting) {
            if self.read.contains(&file) || !(has_failed || self.is_aborted) {
                self.commit(&file, new).map_err(|error| Location::Path(path).blame(error))?;
            } else {
                self.dropped.push(path);
            }
        }
        let line = |path: PathBuf| {
            format!(
                "{} keeps its old contents: its update is unfinished",
                printable(path.display())
            )
        };
        Ok(self.dropped.drain(..).map(line).collect())
    }

    /// The host may give the old file's identity to another.
    fn commit(&mut self, old: &FileId, new: Replacement) -> io::Result<()> {
        self.unread.remove(old);
        self.read.remove(old);
        new.commit()
    }
}
