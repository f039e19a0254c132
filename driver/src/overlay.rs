//! Files in memory, which go before the host's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::files;

/// The files of a build that are not on the disk, or not saved there yet: sources, included
/// files, macros beside a source, and decks.
#[derive(Clone, Debug, Default)]
pub struct Overlay(BTreeMap<PathBuf, Vec<u8>>);

impl Overlay {
    /// Leaves every file to the host.
    pub const EMPTY: &Self = &Self(BTreeMap::new());

    /// Makes `contents` the file at `path`.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.0.insert(key(path.as_ref()), contents.into());
    }

    /// Leaves the file at `path` to the host again.
    pub fn remove(&mut self, path: impl AsRef<Path>) {
        self.0.remove(&key(path.as_ref()));
    }

    /// The file in memory, if there is one.
    pub fn get(&self, path: &Path) -> Option<&[u8]> {
        if self.0.is_empty() { None } else { self.0.get(&key(path)).map(Vec::as_slice) }
    }

    /// The file in memory, or else the host's.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Failure> {
        self.get(path).map_or_else(|| files::read(path), |bytes| Ok(bytes.to_vec()))
    }

    /// Whether there is such a file, here or on the host.
    pub fn is_file(&self, path: &Path) -> bool {
        self.get(path).is_some() || path.is_file()
    }
}

fn key(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
