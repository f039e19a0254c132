//! Tells whether two paths lead to one file.

use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};

use super::replacement::final_path;

/// A file, however it is spelled and through whatever links it is reached.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(Identity);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Identity {
    /// The device and the inode.
    Node(u64, u64),
    /// Of a file that is yet to be created, or on a host without inodes.
    Place(PathBuf),
}

impl FileId {
    /// The file at `path`, whether or not it exists yet.
    pub fn of(path: &Path) -> Self {
        let node = fs::metadata(path).ok().as_ref().and_then(Self::of_node);
        node.unwrap_or_else(|| Self(Identity::Place(resolved(path))))
    }

    /// The file that standard input is redirected from, if it is.
    pub fn of_standard_input() -> Option<Self> {
        #[cfg(unix)]
        let file = std::os::fd::AsFd::as_fd(&std::io::stdin()).try_clone_to_owned().ok();
        #[cfg(not(unix))]
        let file: Option<File> = None;
        Self::of_node(&File::from(file?).metadata().ok().filter(Metadata::is_file)?)
    }

    /// Whether `file` is still the one at `path`.
    pub(super) fn is_at(file: &File, path: &Path) -> bool {
        let node = file.metadata().ok().as_ref().and_then(Self::of_node);
        node.map_or_else(|| path.exists(), |node| node == Self::of(path))
    }

    #[cfg(unix)]
    fn of_node(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        Some(Self(Identity::Node(metadata.dev(), metadata.ino())))
    }

    #[cfg(not(unix))]
    fn of_node(_: &Metadata) -> Option<Self> {
        None
    }
}

/// The absolute path without links, also of a file that is yet to be created.
pub(super) fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let last = final_path(path).unwrap_or_else(|_| path.to_owned());
        let folder = last.parent().and_then(|folder| folder.canonicalize().ok());
        folder.zip(last.file_name()).map_or_else(|| last.clone(), |(it, name)| it.join(name))
    })
}
