//! The operator's CANCEL command: a request from outside to end what is running.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// How long a wait goes on without a look at the request.
const POLL: Duration = Duration::from_millis(20);

/// Ends the steps that run under it as their time limit would. Clones share the request, and any
/// thread can make it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// A terminal or pipe, read on a thread of its own so that a request ends the wait for it.
pub(super) struct Interruptible {
    cancel: Cancel,
    /// The most bytes that each read may take.
    requests: Sender<usize>,
    answers: Receiver<io::Result<Vec<u8>>>,
    /// The thread, until the first read starts it.
    worker: Option<Box<dyn FnOnce() + Send>>,
}

impl Cancel {
    /// Makes the request, for good.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// The flag that makes the request when it is set, for a signal handler.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }

    /// Whether the request has been made.
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Sleeps for this long, or until the request is made.
    pub(crate) fn sleep(&self, length: Duration) {
        let start = Instant::now();
        while let Some(left) = length.checked_sub(start.elapsed())
            && !self.is_requested()
        {
            thread::sleep(left.min(POLL));
        }
    }

    /// Fails once the request has been made.
    pub(super) fn check(&self) -> io::Result<()> {
        if self.is_requested() { Err(io::Error::other("the wait was interrupted")) } else { Ok(()) }
    }
}

impl Interruptible {
    pub fn new(mut stream: impl Read + Send + 'static, cancel: Cancel) -> Self {
        let ((requests, lengths), (results, answers)) = (mpsc::channel(), mpsc::channel());
        let worker = move || {
            let mut buffer = Vec::new();
            for length in lengths {
                buffer.resize(buffer.len().max(length), 0);
                let count = stream.read(&mut buffer[..length]);
                _ = results.send(count.map(|count| buffer[..count].to_vec()));
            }
        };
        Self { cancel, requests, answers, worker: Some(Box::new(worker)) }
    }
}

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.cancel.check()?;
        if let Some(worker) = self.worker.take() {
            thread::Builder::new().spawn(worker)?;
        }
        self.requests.send(buffer.len()).map_err(io::Error::other)?;
        loop {
            let answer = self.answers.recv_timeout(POLL);
            // Ctrl-C also ends the writer of a pipe, and that is no end of the data.
            self.cancel.check()?;
            match answer {
                Ok(bytes) => return bytes?.as_slice().read(buffer),
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}
