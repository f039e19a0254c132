//! The Rust paths of release 0.1, which take the command line's own structs as options.
//! Each is a re-export or a thin adapter; a new program uses [`driver`] and its clients instead.

/// Building.
pub mod build {
    use std::mem::take;
    use std::path::{Path, PathBuf};

    pub use driver::build::{
        CodeOfLine, FileKind, InputFile, Language, LibraryPath, Program, Translation, map,
        member_name, parse_library, parse_member_name, read_text,
    };
    use driver::failure::Failure;
    use driver::report::Reporter;
    use linker::{Input, Linked};
    use s370::ebcdic::Name;

    pub use crate::arguments::{BuildOptions, LinkOptions, TranslateOptions};

    impl BuildOptions {
        /// The files that a build writes beside its product.
        pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
            self.translate.listing.iter().chain(&self.link.map)
        }
    }

    /// A [`driver::build::Builder`] that takes flags.
    pub struct Builder<'a, 'r> {
        options: &'a TranslateOptions,
        time: u64,
        reporter: &'a mut Reporter<'r>,
        /// Makes [`Builder::translate`] return assembler source.
        pub wants_assembly: bool,
        /// Fills [`Translation::lines`].
        pub wants_lines: bool,
        /// One for each source so far, with or without errors.
        pub translations: Vec<Translation>,
        /// That of the linker's worst message so far.
        pub link_severity: Option<linker::Severity>,
    }

    impl<'a, 'r> Builder<'a, 'r> {
        /// `time` is in seconds since 1970.
        pub fn new(
            options: &'a TranslateOptions,
            time: u64,
            reporter: &'a mut Reporter<'r>,
        ) -> Self {
            let (translations, link_severity) = (Vec::new(), None);
            Self {
                options,
                time,
                reporter,
                wants_assembly: false,
                wants_lines: false,
                translations,
                link_severity,
            }
        }

        /// See [`driver::build::Builder::link`].
        pub fn link(
            &mut self,
            paths: &[PathBuf],
            options: &LinkOptions,
            name: Name,
        ) -> Result<Vec<Linked>, Failure> {
            self.with_driver(|it| it.link(paths, &options.plain(), name))
        }

        /// See [`driver::build::Builder::link_deck`].
        pub fn link_deck(
            &mut self,
            deck: Input,
            options: &LinkOptions,
            name: Name,
        ) -> Result<Vec<Linked>, Failure> {
            self.with_driver(|it| it.link_deck(deck, &options.plain(), name))
        }

        /// See [`driver::build::Builder::program`].
        pub fn program(
            &mut self,
            paths: &[PathBuf],
            options: &LinkOptions,
        ) -> Result<Program, Failure> {
            self.with_driver(|it| it.program(paths, &options.plain()))
        }

        /// See [`driver::build::Builder::translate`].
        pub fn translate(
            &mut self,
            path: &Path,
            bytes: &[u8],
            language: Language,
        ) -> Result<Vec<u8>, Failure> {
            self.with_driver(|it| it.translate(path, bytes, language))
        }

        /// See [`driver::build::Builder::write_listing`].
        pub fn write_listing(&self) -> Result<(), Failure> {
            driver::build::write_listing(self.options.listing.as_deref(), &self.translations)
        }

        fn with_driver<T>(&mut self, work: impl FnOnce(&mut driver::build::Builder) -> T) -> T {
            let options = self.options.plain();
            let mut builder = driver::build::Builder::new(&options, self.time, self.reporter);
            (builder.wants_assembly, builder.wants_lines) = (self.wants_assembly, self.wants_lines);
            (builder.translations, builder.link_severity) =
                (take(&mut self.translations), self.link_severity);
            let result = work(&mut builder);
            (self.translations, self.link_severity) = (builder.translations, builder.link_severity);
            result
        }
    }
}

/// Why a command stops.
pub mod failure {
    pub use driver::failure::Failure;
}

/// Coverage and profiles.
pub mod measure {
    pub use driver::measure::Measurements;

    pub use crate::arguments::MeasureOptions;
}

/// Errors and warnings.
pub mod report {
    pub use driver::report::Reporter;

    pub use crate::arguments::MessageFormat;
}

/// Running.
pub mod run {
    use std::path::PathBuf;

    use driver::build::{Program, Translation};
    use driver::failure::Failure;
    pub use driver::run::{
        ABEND_STATUS, DdOption, FT06, LOCAL, STEPLIB, SYSIN, SYSPRINT, attributes_text,
        exit_status, parse_attributes, step_libraries,
    };
    use objfmt::load::LoadLibrary;
    use s370::ebcdic::Name;
    use s370emu::dataset::Host;
    use s370emu::{Report, Step};

    pub use crate::arguments::{MachineOptions, RunOptions, parse_size};

    /// See [`driver::run::prepare`].
    pub fn prepare(
        program: Name,
        libraries: Vec<LoadLibrary>,
        host: Host,
        fixed_time: Option<u64>,
        options: &RunOptions,
    ) -> Result<Step, Failure> {
        driver::run::prepare(program, libraries, host, fixed_time, &options.plain())
    }

    /// See [`driver::run::execute`].
    pub fn execute(
        step: Step,
        program: &Program,
        translations: &[Translation],
        options: &RunOptions,
    ) -> Result<Report, Failure> {
        driver::run::execute(step, program, translations, &options.plain())
    }

    impl MachineOptions {
        /// See [`driver::run::MachineOptions::step`].
        pub fn step(&self, program: Name, host: Host, fixed_time: Option<u64>) -> Step {
            self.plain().step(program, host, fixed_time)
        }
    }

    impl RunOptions {
        /// The files that are sure to be written.
        pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
            self.stats.iter().chain(&self.trace).chain(DdOption::paths(&self.dd, SYSPRINT))
        }

        /// The files that are sure to be only read.
        pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
            DdOption::paths(&self.dd, SYSIN)
        }
    }
}

/// Test runs.
pub mod testing {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use driver::failure::Failure;
    pub use testrun::Verdict;

    pub use crate::arguments::Settings;

    /// A [`testrun::Test`] that takes flags.
    #[derive(Clone, Debug)]
    pub struct Test {
        /// The test's source.
        pub path: PathBuf,
        found: testrun::Test,
    }

    /// See [`testrun::discover`].
    pub fn discover(paths: &[PathBuf]) -> Result<Vec<Test>, Failure> {
        let tests = testrun::discover(paths)?.into_iter();
        Ok(tests.map(|found| Test { path: found.path.clone(), found }).collect())
    }

    impl Test {
        /// See [`testrun::Test::run`].
        pub fn run(&self, settings: &Settings) -> Verdict {
            self.plain().run(&settings.plain())
        }

        /// See [`testrun::Test::standalone_arguments`].
        pub fn standalone_arguments(&self) -> Option<Vec<OsString>> {
            self.plain().standalone_arguments()
        }

        fn plain(&self) -> testrun::Test {
            let mut test = self.found.clone();
            test.path.clone_from(&self.path);
            test
        }
    }

    /// Results as JUnit XML.
    pub mod junit {
        use std::time::Duration;

        /// A test, how long it took, and why it failed.
        pub type Case<'a> = (&'a super::Test, Duration, Option<String>);

        /// See [`testrun::junit::report`].
        pub fn report(cases: &[Case]) -> String {
            let tests: Vec<_> = cases.iter().map(|(test, ..)| test.plain()).collect();
            let cases = tests
                .iter()
                .zip(cases)
                .map(|(test, (_, time, fault))| (test, *time, fault.clone()));
            testrun::junit::report(&cases.collect::<Vec<_>>())
        }
    }
}
