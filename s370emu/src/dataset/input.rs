//! Buffered bytes with look-ahead, which never waits for more than it was asked for.

use std::io::{self, Read};

use super::console::Output;

const CAPACITY: usize = 1 << 17;

pub(super) struct Input {
    stream: Box<dyn Read>,
    /// Flushed before every read of the stream, since that may wait for the answer to a prompt.
    prompts: Output,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    at_end: bool,
}

impl Input {
    pub fn new(stream: impl Read + 'static, prompts: Output) -> Self {
        let stream = Box::new(stream);
        Self { stream, prompts, buffer: Vec::new(), start: 0, end: 0, at_end: false }
    }

    /// All the bytes at hand: at least `count` (a record at most), unless the stream ends first.
    #[inline]
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.end - self.start < count && !self.at_end {
            self.refill()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    pub fn byte_at(&mut self, offset: usize) -> io::Result<Option<u8>> {
        Ok(self.peek(offset + 1)?.get(offset).copied())
    }

    /// Passes over bytes that `peek` has shown.
    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        if self.buffer.is_empty() {
            self.buffer = vec![0; CAPACITY];
        }
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        // A fault of the output is reported where it is written.
        let _ = self.prompts.finish();
        match self.stream.read(&mut self.buffer[self.end..]) {
            Ok(0) => self.at_end = true,
            Ok(count) => self.end += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
