//! Where errors and warnings go: to a stream as text, or into a list.

use std::fmt;
use std::io::Write;

use source::{Diagnostic, Position, Severity, Sources, Span, Style};

use crate::failure::Failure;

/// A diagnostic with the sources that it points into. It displays as `p8000` prints it.
#[derive(Clone)]
pub struct Message {
    /// What is wrong, and where if it has a place.
    pub diagnostic: Diagnostic<Option<Span>>,
    /// The files that its spans mean.
    pub sources: Sources,
}

/// Takes the diagnostics of a build or a job as they arise.
pub struct Reporter<'a>(Sink<'a>);

enum Sink<'a> {
    Text(&'a mut dyn Write, Style),
    List(&'a mut Vec<Message>),
}

impl<'a> Reporter<'a> {
    /// Writes to `output`. What cannot be written is dropped: there is nowhere left to say so.
    pub fn new(output: &'a mut dyn Write, style: Style) -> Self {
        Self(Sink::Text(output, style))
    }

    /// Adds to `messages`.
    pub fn collecting(messages: &'a mut Vec<Message>) -> Self {
        Self(Sink::List(messages))
    }

    /// Takes any diagnostic.
    pub fn report(&mut self, diagnostic: Diagnostic<Option<Span>>, sources: &Sources) {
        match &mut self.0 {
            Sink::Text(output, style) => {
                _ = output.write_all(diagnostic.render(sources, *style).as_bytes());
            }
            Sink::List(list) => list.push(Message { diagnostic, sources: sources.clone() }),
        }
    }

    /// Takes that of a translator.
    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        self.report(diagnostic.clone().placed(), sources);
    }

    /// Takes a warning that has no place in a source.
    pub fn warning(&mut self, text: &str) {
        self.message(Severity::Warning, text, &[]);
    }

    /// Takes the message of a failure, unless that is known already. Returns the exit status.
    pub fn failure(&mut self, failure: &Failure) -> u8 {
        if let Some(text) = &failure.message {
            self.message(Severity::Error, text, &failure.notes);
        }
        failure.status
    }

    /// Takes a message that has no place in a source.
    pub fn message(&mut self, severity: Severity, text: &str, notes: &[String]) {
        let plain = Diagnostic::unplaced(severity, text);
        self.report(notes.iter().fold(plain, Diagnostic::with_help), &Sources::default());
    }
}

impl Message {
    /// The name of the file and the place in it, if there is one.
    pub fn position(&self) -> Option<(&str, Position)> {
        let span = self.diagnostic.span?;
        let file = &self.sources[span.file];
        Some((file.name(), file.position(span.start)))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.diagnostic.render(&self.sources, Style::Plain).trim_end())
    }
}

/// Leaves out the texts of the sources.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Message").field(&self.position()).field(&self.diagnostic).finish()
    }
}
