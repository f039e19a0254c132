//! Writing a file beside its place, so that it appears there whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// How many symbolic links are followed to a file that is yet to be created.
const MOST_LINKS: usize = 40;

/// A file that is to take the place of another. Dropping it removes the new file.
pub struct Replacement {
    file: File,
    /// Where the host allows, the file has no name until it is whole, so a kill leaves no trace.
    name: Option<TempPath>,
    target: PathBuf,
}

impl Replacement {
    /// Creates the file that is to become `path`, or wherever that leads through links.
    /// An old file that may not be written is not replaced either.
    pub fn begin(path: &Path) -> io::Result<(File, Self)> {
        if path.exists() {
            File::options().write(true).open(path)?;
        }
        Self::begin_over_any(path)
    }

    /// As [`Replacement::begin`], for a product of a build, which replaces a read-only one too.
    pub fn begin_over_any(path: &Path) -> io::Result<(File, Self)> {
        let target = final_path(path)?;
        let (file, name) = match nameless::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&target, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Ok(old) = fs::metadata(&target) {
            file.set_permissions(old.permissions())?;
        }
        Ok((file.try_clone()?, Self { file, name, target }))
    }

    /// The first bytes of the new contents, once they are all written.
    pub(super) fn head(&self, length: u64) -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (&self.file, Vec::new());
        file.rewind()?;
        file.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Old contents are given up only when the new ones are on the disk.
    pub fn commit(self) -> io::Result<()> {
        if fs::metadata(&self.target).is_ok_and(|old| old.len() > 0) {
            self.file.sync_all()?;
        }
        self.rename()
    }

    /// Puts the new file in place without waiting for the disk, as suits what can be made again.
    pub fn rename(self) -> io::Result<()> {
        let Self { file, name, target } = self;
        let name = match name {
            Some(name) => name,
            None => beside(&target, |path| nameless::link(&file, path))?.into_temp_path(),
        };
        drop(file);
        Ok(name.persist(target)?)
    }
}

pub(super) fn final_path(path: &Path) -> io::Result<PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let paths = std::iter::successors(Some(std::path::absolute(path)?), follow);
    let last = paths.take(MOST_LINKS).last().filter(|last| !last.is_symlink());
    last.ok_or_else(|| io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn beside<T>(
    target: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let created = tempfile::Builder::new().prefix(".p8000").make_in(folder_of(target), create);
    // The error would name a file that the user has never heard of.
    created.map_err(|error| {
        let text = error.to_string();
        io::Error::new(error.kind(), text.split(" (os error").next().unwrap_or_default())
    })
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?.into();
        Some(file).filter(|file| descriptor_path(file).exists())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, descriptor_path(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::*;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
