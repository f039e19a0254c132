//! Errors and warnings, for people or as JSON.

use std::io::Write;

use source::{Diagnostic, Severity, Sources, Style};

use crate::failure::Failure;

/// A message that cannot be written is dropped: there is nowhere left to say so.
pub struct Reporter<'a> {
    output: &'a mut dyn Write,
    style: Style,
}

impl<'a> Reporter<'a> {
    pub fn new(output: &'a mut dyn Write, style: Style) -> Self {
        Self { output, style }
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        _ = self.output.write_all(diagnostic.render(sources, self.style).as_bytes());
    }

    pub fn warning(&mut self, text: &str) {
        self.message(Severity::Warning, text, &[]);
    }

    /// Returns the exit status.
    pub fn failure(&mut self, failure: &Failure) -> u8 {
        if let Some(text) = &failure.message {
            self.message(Severity::Error, text, &failure.notes);
        }
        failure.status
    }

    /// A message that has no place in a source.
    pub fn message(&mut self, severity: Severity, text: &str, notes: &[String]) {
        let (label, colour) = match severity {
            Severity::Warning => ("warning", "\x1B[1m\x1B[33m"),
            Severity::Error => ("error", "\x1B[1m\x1B[91m"),
        };
        let lines = if self.style == Style::Json {
            let notes: Vec<_> =
                notes.iter().map(|it| serde_json::json!({ "message": it })).collect();
            let object = serde_json::json!({ "severity": label, "code": null, "message": text, "notes": notes });
            format!("{object}\n")
        } else {
            let (on, off) =
                if self.style == Style::Colour { (colour, "\x1B[0m") } else { ("", "") };
            let notes: String = notes.iter().map(|note| format!("  = note: {note}\n")).collect();
            format!("{on}{label}{off}: {text}\n{notes}")
        };
        _ = self.output.write_all(lines.as_bytes());
    }
}
