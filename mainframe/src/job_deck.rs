//! Linked programs as cards: one object deck, or a job that links and runs it on a mainframe.

use std::path::{Path, PathBuf};

use objfmt::load::Member;
use objfmt::{CARD_LENGTH, deck};
use s370::ebcdic::{BLANK, CodePage, Name};
use source::SourceFile;

use driver::build::{self, BuildOptions};
use driver::failure::Failure;

/// JCL ends before the continuation column.
const STATEMENT_LENGTH: usize = 71;
const CONTINUATION: &str = "//             ";
const SPACE_UNIT: u32 = 1024;
/// The run-time routines whose presence shows that a program needs further DD statements.
const LOCAL_FILES: Name = Name::truncated("P@BSAM");
const FORTRAN_FILES: Name = Name::truncated("IBCOM#");

/// What a job needs to know of the installation, and what it gives its program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct JobOptions {
    /// A text file for the program's SYSIN.
    pub input: Option<PathBuf>,
    /// The cards of the JOB statement, if not the usual one.
    pub job_card: Vec<String>,
    /// The unit name for work files, if not SYSDA.
    pub unit: Option<String>,
    /// The volume for work files, where the system does not choose one.
    pub volume: Option<String>,
    /// The SYSOUT class, if not A.
    pub sysout: Option<char>,
    /// The program's PARM.
    pub parm: Option<String>,
    /// Further cards for the step that runs the program.
    pub go_card: Vec<String>,
}

impl JobOptions {
    /// Only the options that concern the program itself.
    pub fn without_jcl(&self) -> Self {
        Self { input: self.input.clone(), parm: self.parm.clone(), ..Self::default() }
    }

    fn gives(&self, dd: &str) -> bool {
        self.go_card.iter().any(|card| card.starts_with(&format!("//{dd} ")))
    }
}

/// Each member as one object module, followed by the statements that the linkage editor needs.
pub fn object_deck(members: &[Member], with_names: bool) -> Result<Vec<u8>, Failure> {
    let mut cards = Cards::default();
    for Member { name, aliases, module } in members {
        let mut object = module.to_object().map_err(|error| Failure::new(error.to_string()))?;
        object.translator.clone_from(&module.editor);
        cards.bytes.extend(deck::write(&object));
        if module.authorization != 0 {
            cards.card(&format!(" SETCODE AC({})", module.authorization))?;
        }
        for alias in aliases {
            cards.card(&format!(" ALIAS {}", alias.name))?;
        }
        if with_names {
            cards.card(&format!(" NAME {name}(R)"))?;
        }
    }
    Ok(cards.bytes)
}

/// A job that links `members` into `library`, or into a temporary one, and runs the first.
pub fn job(
    members: &[Member],
    library: Option<&str>,
    options: &JobOptions,
    build: &BuildOptions,
) -> Result<Vec<u8>, Failure> {
    let mut job = Job { cards: Cards::default(), members, library, options };
    job.job_statement()?;
    job.link_step()?;
    job.go_step(build.translate.codepage)?;
    job.cards.card("//")?;
    Ok(job.cards.bytes)
}

pub fn parse_data_set_name(text: &str) -> Result<String, String> {
    let is_qualifier = |part: &str| {
        !part.starts_with('-') && build::parse_member_name(&part.replace('-', "X")).is_ok()
    };
    if text.len() <= 44 && text.split('.').all(is_qualifier) {
        Ok(text.to_ascii_uppercase())
    } else {
        Err("it must be names of 1 to 8 characters joined by dots, at most 44 in all".to_owned())
    }
}

struct Job<'a> {
    cards: Cards,
    members: &'a [Member],
    library: Option<&'a str>,
    options: &'a JobOptions,
}

impl Job<'_> {
    fn job_statement(&mut self) -> Result<(), Failure> {
        if !self.options.job_card.is_empty() {
            return self.cards.given(&self.options.job_card);
        }
        let class = format!("MSGCLASS={}", self.sysout_class());
        let operands = ["(P8000)", "P8000", "CLASS=A", &class, "MSGLEVEL=(1,1)", "REGION=4096K"];
        self.cards.statement(&self.members[0].name.to_string(), "JOB", &operands)
    }

    fn link_step(&mut self) -> Result<(), Failure> {
        let attributes = self.members[0].module.attributes;
        let chosen = [
            (attributes.reenterable, ",RENT"),
            (attributes.reusable, ",REUS"),
            (attributes.refreshable, ",REFR"),
        ];
        let chosen: String =
            chosen.iter().filter(|(is_set, _)| *is_set).map(|(_, word)| *word).collect();
        self.cards.statement(
            "LKED",
            "EXEC",
            &["PGM=IEWL", &format!("PARM='LIST,MAP,NCAL{chosen}'")],
        )?;
        self.sysout("SYSPRINT")?;
        let units = self.members.iter().map(|it| it.module.length / SPACE_UNIT).sum::<u32>() + 100;
        let space = |directory| format!("SPACE=({SPACE_UNIT},({units},{units}{directory}))");
        self.work_file("SYSUT1", &[&space(String::new())])?;
        match self.library {
            Some(name) => {
                self.cards.statement("SYSLMOD", "DD", &[&format!("DSN={name}"), "DISP=OLD"])?
            }
            None => {
                let names: usize = self.members.iter().map(|it| 1 + it.aliases.len()).sum();
                let space = space(format!(",{}", names / 4 + 1));
                self.work_file("SYSLMOD", &["DSN=&&GOSET", "DISP=(NEW,PASS)", &space])?;
            }
        }
        self.cards.statement("SYSLIN", "DD", &["*"])?;
        self.cards.bytes.extend(object_deck(self.members, true)?);
        self.cards.card("/*")
    }

    fn go_step(&mut self, code_page: CodePage) -> Result<(), Failure> {
        let program = format!("PGM={}", self.members[0].name);
        let parm = self
            .options
            .parm
            .as_ref()
            .map(|text| format!("PARM='{}'", text.replace('\'', "''").replace('&', "&&")));
        let operands: Vec<&str> =
            [&program, "COND=(4,LT,LKED)"].into_iter().chain(parm.as_deref()).collect();
        self.cards.statement("GO", "EXEC", &operands)?;
        match self.library {
            Some(name) => {
                self.cards.statement("STEPLIB", "DD", &[&format!("DSN={name}"), "DISP=SHR"])?
            }
            None => self.cards.statement("STEPLIB", "DD", &["DSN=&&GOSET", "DISP=(OLD,DELETE)"])?,
        }
        let has = |symbol| self.members[0].module.definition(symbol).is_some();
        let (has_local_files, has_fortran) = (has(LOCAL_FILES), has(FORTRAN_FILES));
        let (printers, readers): (&[_], &[_]) = match has_fortran {
            true => (&["SYSPRINT", "FT06F001"], &["SYSIN", "FT05F001"]),
            false => (&["SYSPRINT"], &["SYSIN"]),
        };
        let options = self.options;
        for dd in printers.iter().filter(|dd| !options.gives(dd)) {
            self.sysout(dd)?;
        }
        if has_local_files && !options.gives("LOCAL") {
            self.work_file("LOCAL", &["SPACE=(CYL,(5,5))"])?;
        }
        self.cards.given(&options.go_card)?;
        if options.input.is_some() && options.gives("SYSIN") {
            return Err(Failure::usage("--input and a --go-card both give SYSIN"));
        }
        let read = |path: &PathBuf| build::read_data(path, code_page);
        let input = options
            .input
            .as_ref()
            .map(read)
            .transpose()?
            .unwrap_or_else(|| SourceFile::new("", ""));
        readers
            .iter()
            .filter(|dd| !options.gives(dd))
            .try_for_each(|dd| self.in_stream(dd, &input, code_page))
    }

    fn in_stream(
        &mut self,
        dd: &str,
        file: &SourceFile,
        code_page: CodePage,
    ) -> Result<(), Failure> {
        let begins = |prefix: &str| file.text().lines().any(|line| line.starts_with(prefix));
        let delimiter = if begins("//") || begins("/*") {
            let mut candidates =
                ('A'..='Z').flat_map(|letter| [format!("${letter}"), format!("@{letter}")]);
            let free = candidates.find(|candidate| !begins(candidate));
            let delimiter = free.ok_or_else(|| {
                Failure::in_file(Path::new(file.name()), "no delimiter is left to end it with")
            })?;
            self.cards.statement(dd, "DD", &["DATA", &format!("DLM='{delimiter}'")])?;
            delimiter
        } else {
            self.cards.statement(dd, "DD", &["*"])?;
            "/*".to_owned()
        };
        self.cards.data(file, code_page)?;
        self.cards.card(&delimiter)
    }

    fn sysout_class(&self) -> char {
        self.options.sysout.unwrap_or('A').to_ascii_uppercase()
    }

    fn sysout(&mut self, dd: &str) -> Result<(), Failure> {
        self.cards.statement(dd, "DD", &[&format!("SYSOUT={}", self.sysout_class())])
    }

    fn work_file(&mut self, dd: &str, operands: &[&str]) -> Result<(), Failure> {
        let unit = format!(
            "UNIT={}",
            self.options.unit.as_deref().unwrap_or("SYSDA").to_ascii_uppercase()
        );
        let volume = self
            .options
            .volume
            .as_ref()
            .map(|serial| format!("VOL=SER={}", serial.to_ascii_uppercase()));
        let operands: Vec<_> =
            operands.iter().copied().chain([unit.as_str()]).chain(volume.as_deref()).collect();
        self.cards.statement(dd, "DD", &operands)
    }
}

#[derive(Default)]
struct Cards {
    bytes: Vec<u8>,
}

impl Cards {
    /// A JCL statement, continued after a comma wherever a card is full.
    fn statement(&mut self, name: &str, operation: &str, operands: &[&str]) -> Result<(), Failure> {
        let mut card = format!("//{name:8} {operation} ");
        for (index, operand) in operands.iter().enumerate() {
            let comma = if index + 1 < operands.len() { "," } else { "" };
            if index > 0 && card.len() + operand.chars().count() + comma.len() > STATEMENT_LENGTH {
                self.card(&std::mem::replace(&mut card, CONTINUATION.to_owned()))?;
            }
            card.extend([operand, comma]);
        }
        self.card(&card)
    }

    /// Cards from the command line.
    fn given(&mut self, cards: &[String]) -> Result<(), Failure> {
        match cards.iter().find(|card| !card.starts_with('/')) {
            Some(card) => {
                Err(Failure::usage(format!("a JCL card starts with `//`, but `{card}` does not")))
            }
            None => cards.iter().try_for_each(|card| self.card(card)),
        }
    }

    fn card(&mut self, text: &str) -> Result<(), Failure> {
        self.punch(text, CodePage::default(), STATEMENT_LENGTH)
            .map_err(|problem| Failure::usage(format!("the card `{text}` {problem}")))
    }

    fn data(&mut self, file: &SourceFile, code_page: CodePage) -> Result<(), Failure> {
        for (number, line) in (1..).zip(file.text().lines()) {
            self.punch(line.trim_end_matches(' '), code_page, CARD_LENGTH).map_err(|problem| {
                Failure::new(format!("{}: line {number} {problem}", file.name()))
            })?;
        }
        Ok(())
    }

    fn punch(&mut self, text: &str, code_page: CodePage, limit: usize) -> Result<(), String> {
        let lacks = |character| format!("has {character:?}, which code page {code_page} lacks");
        let mut card = code_page.encode_str(text).map_err(lacks)?;
        if card.len() > limit {
            return Err(format!("is longer than {limit} characters"));
        }
        card.resize(CARD_LENGTH, BLANK);
        self.bytes.extend(card);
        Ok(())
    }
}
