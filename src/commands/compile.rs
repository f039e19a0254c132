//! `p8000 compile`.

use std::path::PathBuf;

use clap::Args;

use crate::arguments::TranslateOptions;
use crate::clock;
use driver::build::{Builder, FileKind, InputFile, Language};
use driver::failure::Failure;
use driver::files;
use driver::guard::{Guard, SourceKind};
use driver::report::Reporter;

const EXAMPLES: &str = "\
Examples:
  p8000 compile sort.pas -o sort.obj --listing sort.lst
  p8000 compile old.pas --dialect aaec1978 --option T-
  p8000 compile sort.pas -S -o -";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A Pascal, FORTRAN or assembler source; `-` is standard input
    file: PathBuf,

    /// Where to write; `-` is standard output [default: the source's name with .obj, or with -S .asm]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write assembler source in place of a deck
    #[arg(short = 'S')]
    assembly: bool,

    #[command(flatten)]
    translate: TranslateOptions,
}

impl Arguments {
    pub fn execute(self, reporter: &mut Reporter) -> Result<(), Failure> {
        let extension = if self.assembly { ".asm" } else { ".obj" };
        let output = self.output.unwrap_or_else(|| files::named_after(&self.file, extension));
        let (file, options) = (InputFile::read(&self.file)?, self.translate.plain());
        let language = match file.kind_under(options.language, true)? {
            FileKind::Source(Language::Assembler) if self.assembly => {
                return Err(Failure::usage("-S is for Pascal sources"));
            }
            FileKind::Source(language) => language,
            _ => {
                return Err(Failure::in_file(
                    &file.path,
                    "this is not a source file; `p8000 link` takes it",
                ));
            }
        };
        let mut builder = Builder::new(&options, clock::now()?, reporter);
        builder.wants_assembly = self.assembly;
        let translated = builder.translate(&file.path, &file.bytes, language);

        let mut guard = Guard::default();
        guard.add_inputs([&self.file].into_iter().chain(&options.maclib));
        guard.add_translations(&builder.translations);
        guard.add_output(
            &output,
            self.assembly.then_some(SourceKind::Program(Language::Assembler)),
        )?;
        guard.check_outputs(&options.listing)?;
        builder.write_listing()?;
        files::write(&output, &translated?)
    }
}
