//! The folder that holds all that a test writes, and the copies of its data sets.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};

use driver::failure::Failure;
use driver::files;
use s370emu::dataset::FileId;
use tempfile::TempDir;

pub struct Scratch {
    folder: TempDir,
    /// Each file that the test names, with the one that stands in for it.
    places: RefCell<Vec<(FileId, PathBuf)>>,
}

impl Scratch {
    pub fn new() -> Result<Self, String> {
        let folder = TempDir::new().map_err(|it| format!("there is no scratch folder: {it}"))?;
        Ok(Self { folder, places: RefCell::default() })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// What stands in for `original`. It has the same name, in a folder of its own if need be.
    pub fn place(&self, original: &Path) -> PathBuf {
        self.known(original).unwrap_or_else(|| {
            let (mut places, mut place) = (self.places.borrow_mut(), self.by_name(original));
            if places.iter().any(|(_, other)| *other == place) {
                let folder = self.path().join(format!(".{}", places.len()));
                // A failure shows when the file is written.
                _ = fs::create_dir(&folder);
                place = folder.join(place.file_name().unwrap_or_default());
            }
            places.push((FileId::of(original), place.clone()));
            place
        })
    }

    /// Where the run has left a file, which may be given by its name alone.
    pub fn written(&self, original: &Path) -> PathBuf {
        self.known(original).unwrap_or_else(|| self.by_name(original))
    }

    /// Makes a fresh copy of `original`, if that exists, and returns its place.
    pub fn copy(&self, original: &Path) -> Result<PathBuf, Failure> {
        let place = self.place(original);
        remove(&place);
        copy_data_set(original, &place).map(|()| place)
    }

    /// Removes all that is not hidden.
    pub fn clear(&self) -> Result<(), Failure> {
        files::list(self.path()).map(|paths| paths.iter().for_each(|path| remove(path)))
    }

    fn known(&self, original: &Path) -> Option<PathBuf> {
        let file = FileId::of(original);
        self.places.borrow().iter().find(|(it, _)| *it == file).map(|(_, place)| place.clone())
    }

    fn by_name(&self, original: &Path) -> PathBuf {
        self.path().join(original.file_name().unwrap_or("data".as_ref()))
    }
}

fn remove(path: &Path) {
    _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// Copies a file, or a folder's files, if `original` exists. The copies can be written.
fn copy_data_set(original: &Path, copy: &Path) -> Result<(), Failure> {
    if original.is_dir() {
        fs::create_dir(copy).map_err(|cause| Failure::io("create", copy, &cause))?;
        for member in files::list(original)?.iter().filter(|member| member.is_file()) {
            copy_data_set(member, &copy.join(member.file_name().unwrap_or_default()))?;
        }
    } else if original.exists() {
        fs::write(copy, files::read(original)?)
            .map_err(|cause| Failure::io("write", copy, &cause))?;
    }
    Ok(())
}
