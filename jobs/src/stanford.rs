//! Which Pascal a step compiles. On TK4- and TK5 the procedures PASCLG and PASCG are those of
//! Stanford Pascal, and here they also serve Pascal 8000.

use std::io;
use std::path::Path;

use compiler::{Dialect, Switches};
use driver::build::{Builder, Language, TranslateOptions};
use driver::report::Reporter;
use driver::run::SYSIN;
use source::Style;

use super::programs::StepRun;

impl StepRun<'_, '_, '_> {
    /// Settles the dialect of the Pascal `source`, and adds Stanford Pascal's options from the PARM.
    ///
    /// A job that names its step as TK4- does gets Stanford Pascal if only that accepts the source.
    pub fn choose_pascal(&mut self, source: (&Path, &str), options: &mut TranslateOptions) {
        let mut stanford = TranslateOptions { dialect: Dialect::Stanford, ..options.clone() };
        let given = self.step.parm.split(',').filter_map(|item| item.parse::<Switches>().ok());
        stanford.option.extend(given.filter(|switches| switches.check(Dialect::Stanford).is_ok()));
        if options.dialect == Dialect::Stanford {
            *options = stanford;
        } else if options.dialect == Dialect::default()
            && self.is_named_as_on_tk4()
            && self.accepts(source, &stanford)
        {
            let step = &self.step.name;
            if self.accepts(source, options) {
                self.reporter.warning(&format!(
                    "{step} compiles Pascal 8000; `--dialect stanford` gives the Pascal of TK4-"
                ));
            } else {
                self.reporter.warning(&format!("{step} compiles Stanford Pascal, as on TK4-"));
                *options = stanford;
            }
        }
    }

    fn is_named_as_on_tk4(&self) -> bool {
        self.allocated.parts(SYSIN).first().is_some_and(|part| {
            let (span, sources) = (part.definition.span, &self.deck.sources);
            let statement = sources[span.file].line(sources[span.file].line_number(span.start));
            statement.to_ascii_uppercase().starts_with("//COMPILE.")
        })
    }

    fn accepts(&self, (name, text): (&Path, &str), options: &TranslateOptions) -> bool {
        let options = TranslateOptions { optimization: Some(0), listing: None, ..options.clone() };
        let mut unheard = io::sink();
        let mut silent = Reporter::new(&mut unheard, Style::Plain);
        let mut builder = Builder::new(&options, self.installation.time, &mut silent);
        builder.translate(name, text.as_bytes(), Language::Pascal).is_ok()
    }
}
