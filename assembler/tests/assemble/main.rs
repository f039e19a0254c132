//! The assembler from the outside: source in, module and diagnostics out.

mod cards;
mod constants;
mod instructions;
mod listing;
mod macros;
mod robustness;
mod sections;
mod system_macros;

use assembler::{Assembly, Library, Options};
use objfmt::deck::ObjectModule;
use source::{SourceFile, Sources, Style};

/// Names and texts.
struct Members<'a>(&'a [(&'a str, &'a str)]);

impl Library for Members<'_> {
    fn member(&self, name: &str) -> Result<Option<SourceFile>, String> {
        let found = self.0.iter().find(|(known, _)| *known == name);
        Ok(found.map(|(name, text)| SourceFile::new(*name, *text)))
    }
}

/// An assembly, with its diagnostics as people see them.
struct Outcome {
    assembly: Assembly,
    messages: String,
}

fn assemble_with(text: &str, members: &[(&str, &str)], options: &Options) -> Outcome {
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new("t.asm", text));
    let assembly = assembler::assemble(&mut sources, file, &Members(members), options);
    let rendered = assembly.diagnostics.iter().map(|found| found.render(&sources, Style::Plain));
    Outcome { messages: rendered.collect(), assembly }
}

/// Assembles statements that are separated by `;`, and adds END.
fn assemble(statements: &str) -> Outcome {
    assemble_with(&format!("{}\n END\n", statements.replace(';', "\n")), &[], &Options::default())
}

impl Outcome {
    #[track_caller]
    fn module(mut self) -> ObjectModule {
        assert_eq!(self.messages, "");
        assert_eq!(self.assembly.modules.len(), 1);
        self.assembly.modules.remove(0)
    }

    /// The text in hexadecimal, with `..` for each byte that has none.
    #[track_caller]
    fn code(self) -> String {
        image(&self.module())
    }
}

fn image(module: &ObjectModule) -> String {
    let mut bytes = Vec::new();
    for text in &module.text {
        let (start, end) = (text.address as usize, text.address as usize + text.bytes.len());
        bytes.resize(bytes.len().max(end), "..".to_owned());
        bytes.splice(start..end, text.bytes.iter().map(|byte| format!("{byte:02X}")));
    }
    bytes.concat()
}

/// Each case is statements and their code, in which blanks do not count.
#[track_caller]
fn check_code(cases: &[(&str, &str)]) {
    for (statements, code) in cases {
        assert_eq!(assemble(statements).code(), code.replace(' ', ""), "{statements}");
    }
}

/// Each case is statements and a part of the only diagnostic that they get.
#[track_caller]
fn check_messages(cases: &[(&str, &str)]) {
    for (statements, expected) in cases {
        let Outcome { assembly, messages } = assemble(statements);
        assert!(messages.contains(expected), "{statements}\n{messages}");
        assert_eq!(assembly.diagnostics.len(), 1, "{statements}\n{messages}");
        assert_eq!(!assembly.modules.is_empty(), expected.starts_with("warning"), "{statements}");
    }
}
