//! Keeps runs that use one data set out of each other's way, as ENQ does on a mainframe.
//!
//! A data set may be replaced or be yet to exist, so the lock is on a hidden file beside it,
//! which the last holder removes. A run that waits writes the path of the lock that it waits for
//! into those that it holds; by following such notes a deadlock is found.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use s370::encoding::printable;

use super::identity::resolved;
use super::{Console, FileId};

const RETRY: Duration = Duration::from_millis(20);
/// How many runs that wait for each other are followed.
const LONGEST_CHAIN: usize = 64;

/// What a run wants of a data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// `DISP=SHR`.
    Shared,
    /// `DISP=OLD`, `NEW` or `MOD`.
    Exclusive,
    /// To read it and write it anew. One run at a time may do so, even among those that share it.
    Update,
}

/// The locks of a run, by the paths of their files. Dropping it gives them back.
#[derive(Default)]
pub(super) struct Locks(BTreeMap<PathBuf, File>);

/// Holds some of a console's locks until it is dropped.
#[must_use]
pub struct Lock {
    console: Console,
    paths: Vec<PathBuf>,
}

impl Console {
    /// Waits until the data set at `path` can be had, and says so in the log. Where no lock can be
    /// made, as in a folder that may only be read, it is had at once.
    pub fn lock(&self, path: &Path, claim: Claim) -> io::Result<Lock> {
        let mut lock = Lock { console: self.clone(), paths: Vec::new() };
        let mut wanted = vec![("lock", claim == Claim::Exclusive)];
        wanted.extend((claim == Claim::Update).then_some(("update", true)));
        for (suffix, is_exclusive) in wanted {
            let (file, mut has_told) = (lock_file(path, suffix), false);
            let pause = || {
                if !std::mem::replace(&mut has_told, true) {
                    let name = printable(path.display());
                    self.log(format!("waiting for {name}, which another run is using"));
                }
                self.cancel.sleep(RETRY);
                self.cancel.check()
            };
            if self.locks.borrow_mut().take(&file, is_exclusive, pause)? {
                lock.paths.push(file);
            }
        }
        Ok(lock)
    }
}

impl Locks {
    /// Returns whether the lock is newly held.
    fn take(
        &mut self,
        path: &Path,
        is_exclusive: bool,
        mut pause: impl FnMut() -> io::Result<()>,
    ) -> io::Result<bool> {
        let mut has_waited = false;
        let taken = loop {
            let Some(file) = open(path).filter(|_| !self.0.contains_key(path)) else {
                break Ok(None);
            };
            match if is_exclusive { file.try_lock() } else { file.try_lock_shared() } {
                Ok(()) if FileId::is_at(&file, path) => break Ok(Some(file)),
                // Its last holder has removed it.
                Ok(()) => continue,
                Err(TryLockError::Error(_)) => break Ok(None),
                Err(TryLockError::WouldBlock) if self.is_awaited_by_holder(path) => {
                    break Err(io::Error::other(
                        "the run that is using it waits for a data set that this run is using",
                    ));
                }
                Err(TryLockError::WouldBlock) => {}
            }
            if !std::mem::replace(&mut has_waited, true) {
                self.note(path.as_os_str().as_encoded_bytes());
            }
            if let Err(error) = pause() {
                break Err(error);
            }
        };
        if has_waited {
            self.note(b"");
        }
        let Some(file) = taken? else { return Ok(false) };
        if is_exclusive {
            // A run that was killed may have left a note.
            _ = file.set_len(0);
        }
        self.0.insert(path.to_owned(), file);
        Ok(true)
    }

    fn is_awaited_by_holder(&self, path: &Path) -> bool {
        let awaited = |lock: &PathBuf| fs::read_to_string(lock).ok().map(PathBuf::from);
        let chain = std::iter::successors(Some(path.to_owned()), awaited);
        chain.take(LONGEST_CHAIN).any(|lock| self.0.contains_key(&lock))
    }

    fn note(&self, awaited: &[u8]) {
        for mut file in self.0.values() {
            _ = file.set_len(0).and_then(|()| file.rewind()).and_then(|()| file.write_all(awaited));
        }
    }

    fn release(&mut self, path: &Path) {
        let Some(file) = self.0.remove(path) else { return };
        _ = file.unlock();
        if file.try_lock().is_ok() && FileId::is_at(&file, path) {
            _ = fs::remove_file(path);
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        self.paths.iter().rev().for_each(|path| self.console.locks.borrow_mut().release(path));
    }
}

/// A lock file of another user can be locked, though not written. A link is never followed.
fn open(path: &Path) -> Option<File> {
    let own = || File::options().write(true).create(true).truncate(false).open(path);
    (!path.is_symlink()).then(|| own().or_else(|_| File::open(path)).ok())?
}

/// The name is in lower case, since a catalog takes either case.
fn lock_file(data_set: &Path, suffix: &str) -> PathBuf {
    let path = resolved(data_set);
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    path.with_file_name(format!(".{name}.p8000-{suffix}"))
}
