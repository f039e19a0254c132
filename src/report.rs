//! Errors and warnings, for people or as JSON.

use std::io::{self, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style as Colours};
use source::{Diagnostic, Severity, Sources, Style};

use crate::failure::Failure;

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum MessageFormat {
    /// With the source line and a caret
    #[default]
    Human,
    /// One object a line
    Json,
}

/// A message that cannot be written is dropped: there is nowhere left to say so.
pub struct Reporter<'a> {
    output: &'a mut dyn Write,
    style: Style,
}

impl MessageFormat {
    /// The style for standard error.
    pub fn style(self) -> Style {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        match self {
            Self::Json => Style::Json,
            Self::Human if io::stderr().is_terminal() && !is_set("NO_COLOR") => Style::Colour,
            Self::Human => Style::Plain,
        }
    }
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
            Severity::Warning => ("warning", AnsiColor::Yellow),
            Severity::Error => ("error", AnsiColor::BrightRed),
        };
        let lines = if self.style == Style::Json {
            let notes: Vec<_> =
                notes.iter().map(|it| serde_json::json!({ "message": it })).collect();
            let object = serde_json::json!({ "severity": label, "code": null, "message": text, "notes": notes });
            format!("{object}\n")
        } else {
            let look = if self.style == Style::Colour {
                colour.on_default().bold()
            } else {
                Colours::new()
            };
            let notes: String = notes.iter().map(|note| format!("  = note: {note}\n")).collect();
            format!("{look}{label}{look:#}: {text}\n{notes}")
        };
        _ = self.output.write_all(lines.as_bytes());
    }
}
