//! Sends a job to a card reader, and follows the printer until that job has been printed.
//!
//! Only the two places of a [`Connection`] are ever opened.

mod devices;
mod printout;
pub mod profile;

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::time::{Duration, Instant};

use driver::failure::Failure;
use driver::run::ABEND_STATUS;
use objfmt::CARD_LENGTH;
use s370::ebcdic::CodePage;

use crate::job_deck::Job;
pub use devices::{Address, PrinterPlace};
use devices::{Printer, Reader};
use printout::Printout;

/// How long a printer that marks no end of a job must be silent.
const SILENCE: Duration = Duration::from_secs(3);
const LONGEST_PRINTOUT: usize = 256 << 20;
const LONGEST_LINE: usize = 1 << 16;
const EBCDIC_SLASH: u8 = 0x61;

/// The way to one mainframe.
#[derive(Clone, Debug)]
pub struct Connection {
    /// Its socket reader.
    pub reader: Address,
    /// Its printer.
    pub printer: PrinterPlace,
    /// How long to wait for a job, from sending it to its last line.
    pub timeout: Duration,
}

/// The cards of one job, with what identifies its printout.
pub struct Submission {
    name: String,
    cards: Vec<u8>,
    token: Option<String>,
    keeps_pages: bool,
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The cards are on their way.
    Sending,
    /// The reader has taken them.
    Read,
    /// The printer has begun the job.
    Printing,
}

/// What the printer showed of a job.
pub struct Printed {
    /// How the job ended, or why it was not followed to its end.
    pub outcome: Result<Outcome, Failure>,
    /// What the program printed.
    pub output: String,
    /// The program's messages to the operator.
    pub log: Vec<String>,
    /// All of the job's printout, without any password.
    pub whole: String,
}

/// How a job ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// With this code of the step GO; without such a step, with the highest.
    Ended(u16),
    /// A step failed, so that a later one was left out.
    Failed {
        /// Its name.
        step: String,
        /// Its condition code.
        code: u16,
        /// The messages of the system and of the linkage editor.
        messages: Vec<String>,
    },
    /// A step ended abnormally.
    Abend {
        /// Its name.
        step: String,
        /// Such as `S0C4` or `U0012`.
        code: String,
    },
    /// The system refused the job, or one of its steps.
    JclError {
        /// What it said.
        messages: Vec<String>,
    },
}

impl Submission {
    /// A text job with marks of its own.
    pub fn of_program(job: Job) -> Result<Self, Failure> {
        let token = format!("{:016X}", RandomState::new().hash_one(std::process::id()));
        let cards = job.text(Some(&token))?.into_bytes();
        let submission = Self::of_jcl(Path::new("--job-card"), cards)?;
        Ok(Self { token: Some(token), keeps_pages: job.options.asa, ..submission })
    }

    /// The one job in a file of text or of EBCDIC cards, as it is.
    pub fn of_jcl(path: &Path, mut cards: Vec<u8>) -> Result<Self, Failure> {
        let text = if cards.starts_with(&[EBCDIC_SLASH]) {
            cards
                .chunks(CARD_LENGTH)
                .map(|card| CodePage::default().decode_bytes(card).replace('\n', " ") + "\n")
                .collect()
        } else {
            cards.extend((!cards.ends_with(b"\n")).then_some(b'\n'));
            String::from_utf8_lossy(&cards).into_owned()
        };
        match &job_names(&text)[..] {
            [name] => {
                Ok(Self { name: name.to_ascii_uppercase(), cards, token: None, keeps_pages: true })
            }
            [] => Err(Failure::in_file(path, "there is no JOB statement")),
            _ => {
                Err(Failure::in_file(path, "there are several jobs, and only one can be followed"))
            }
        }
    }

    /// The name on the JOB statement.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Connection {
    /// Runs a job. A failure here means that the job was not sent.
    pub fn submit(
        &self,
        job: &Submission,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Printed, Failure> {
        let (mut printer, deadline) =
            (Printer::open(&self.printer)?, Instant::now() + self.timeout);
        progress(Progress::Sending);
        let reader = Reader::send(&self.reader, &job.cards, self.timeout)?;
        let mut printout = Printout::new(&job.name, job.token.as_deref());
        let followed = self.follow(job, reader, &mut printer, &mut printout, deadline, progress);
        Ok(Printed {
            outcome: followed.map(|()| printout.outcome()),
            output: printout.output(job.keeps_pages),
            log: printout.log().to_vec(),
            whole: printout.text().to_owned(),
        })
    }

    fn follow(
        &self,
        job: &Submission,
        mut reader: Reader,
        printer: &mut Printer,
        printout: &mut Printout,
        deadline: Instant,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Failure> {
        let (name, mut buffer, mut line) = (&job.name, vec![0; LONGEST_LINE], String::new());
        let (mut stage, mut last_heard) = (Progress::Sending, Instant::now());
        while !printout.has_ended() {
            if stage == Progress::Sending && reader.is_done()? {
                stage = Progress::Read;
                progress(stage);
            }
            let count = printer.read(&mut buffer)?;
            // Hercules prints in ISO 8859-1, unless it is told otherwise.
            for character in buffer[..count.unwrap_or(0)].iter().map(|&byte| char::from(byte)) {
                let starts_page = character == '\x0C' && !line.trim().is_empty();
                if starts_page {
                    printout.add(&(std::mem::take(&mut line) + "\n"));
                }
                line.push(character);
                if character == '\n' || line.len() > LONGEST_LINE {
                    printout.add(&std::mem::take(&mut line));
                }
            }
            if count > Some(0) {
                last_heard = Instant::now();
            }
            if stage != Progress::Printing && printout.has_begun() {
                stage = Progress::Printing;
                progress(stage);
            }
            if printout.text().len() > LONGEST_PRINTOUT {
                return Err(Failure::new(format!("the job {name} has printed more than 256 MB")));
            }
            let is_silent = count.is_none() || last_heard.elapsed() > SILENCE;
            if is_silent && !line.trim().is_empty() {
                printout.add(&(std::mem::take(&mut line) + "\n"));
            }
            if printout.has_ended() || is_silent && printout.may_have_ended() {
                break;
            } else if count.is_none() {
                return Err(Failure::new(format!(
                    "the printer closed the connection before the end of {name}"
                )));
            } else if Instant::now() > deadline {
                return Err(self.time_out(name, stage));
            }
        }
        Ok(())
    }

    fn time_out(&self, name: &str, stage: Progress) -> Failure {
        let (state, cause) = match stage {
            Progress::Sending => return Reader::stopped(&self.reader),
            Progress::Read => (
                "has not been printed",
                "it may be waiting or running, or its class may go to another printer",
            ),
            Progress::Printing => ("is not printed to its end", "the printer may have stopped"),
        };
        let seconds = self.timeout.as_secs();
        Failure::new(format!("time-out: after {seconds} seconds the job {name} {state}"))
            .with_note(format!("{cause}; --timeout sets the limit, and the job is not cancelled"))
    }
}

impl Outcome {
    /// The exit status of a program that ran to its end, or why it did not.
    pub fn status(&self) -> Result<u8, Failure> {
        let failure = |text: String, messages: &[String]| Failure {
            notes: messages.to_vec(),
            ..Failure::new(text)
        };
        match self {
            Self::Ended(code) => Ok(u8::try_from(*code).unwrap_or(u8::MAX)),
            Self::Abend { step, code } => Err(Failure {
                status: ABEND_STATUS,
                ..Failure::new(format!("the step {step} ended with abend {code}"))
            }),
            Self::JclError { messages } => {
                Err(failure("the job has a JCL error".to_owned(), messages))
            }
            Self::Failed { step, code, messages } => {
                let what = match step.rsplit('.').next() {
                    Some("LKED") => "the link failed",
                    Some("DECK" | "INPUT") => "cards were damaged on their way",
                    _ => "the program was not run",
                };
                Err(failure(
                    format!("{what}: the step {step} ended with condition code {code}"),
                    messages,
                ))
            }
        }
    }
}

/// The names on the JOB statements, leaving out those in the data of a `DD DATA`.
fn job_names(text: &str) -> Vec<String> {
    let (mut names, mut delimiter, mut is_data_next) = (Vec::new(), None::<String>, false);
    for card in text.lines().map(str::to_ascii_uppercase) {
        let words: Vec<_> = card.split_whitespace().collect();
        if !is_data_next && let Some(end) = &delimiter {
            delimiter = delimiter.clone().filter(|_| !card.starts_with(end));
        } else if card.starts_with("//") && !card.starts_with("//*") {
            names.extend(printout::job_name(&words).map(str::to_owned));
            let is_dd = words.get(1) == Some(&"DD");
            let operands = words.get(1 + usize::from(is_dd)).copied().unwrap_or_default();
            let is_data = is_dd && operands.split(',').next() == Some("DATA");
            let given =
                operands.split_once("DLM=").and_then(|it| it.1.trim_start_matches('\'').get(..2));
            delimiter = given.map(str::to_owned).or(delimiter).or(is_data.then(|| "/*".to_owned()));
            is_data_next = operands.ends_with(',');
        }
    }
    names
}
