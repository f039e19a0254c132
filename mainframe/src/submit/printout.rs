//! Picks one job's listing out of a printer's lines, as JES2 and OS/VS1 print them.
//!
//! Both print the JCL and the system's messages first, and then the data sets in the order of their
//! steps. JES2 puts banners around a job; OS/VS1 marks neither its start nor its end.

use super::Outcome;
use crate::job_deck::{marks, without_password};

/// Messages that are printed for jobs without a fault too.
const ROUTINE_MESSAGES: [&str; 16] = [
    "IEF142I", "IEF202I", "IEF236I", "IEF237I", "IEF272I", "IEF285I", "IEF287I", "IEF298I",
    "IEF373I", "IEF374I", "IEF375I", "IEF376I", "IEF403I", "IEF404I", "IEF653I", "IEF677I",
];
/// The last lines of a linkage editor's or loader's listing start so.
const END_OF_MAP: [&str; 5] = [
    "AUTHORIZATION CODE IS",
    "**MODULE",
    "TOTAL LENGTH",
    "ENTRY ADDRESS",
    "DIAGNOSTIC MESSAGE DIRECTORY",
];
const MOST_MESSAGES: usize = 20;

pub struct Printout {
    name: String,
    /// The comment card of a job that we wrote, and the lines around its program's output.
    marks: Option<[String; 3]>,
    listing: Listing,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    /// Another job's lines.
    #[default]
    Before,
    Messages,
    DataSets,
    /// Between the two marks.
    Program,
    After,
}

#[derive(Default)]
struct Listing {
    part: Part,
    /// Before the job, only the present page.
    text: String,
    /// Offsets in the text.
    page: usize,
    output_start: usize,
    output_end: Option<usize>,
    has_comment: bool,
    /// OS/VS1 names a step only in its JCL.
    step: String,
    codes: Vec<(String, u16)>,
    abend: Option<(String, String)>,
    has_jcl_error: bool,
    /// The next step that is not run is left out by its COND.
    is_bypassing: bool,
    complaints: Vec<String>,
    log: Vec<String>,
}

impl Printout {
    pub fn new(name: &str, token: Option<&str>) -> Self {
        Self { name: name.to_owned(), marks: token.map(marks), listing: Listing::default() }
    }

    pub fn has_begun(&self) -> bool {
        self.listing.part != Part::Before
    }

    pub fn has_ended(&self) -> bool {
        self.listing.part == Part::After
    }

    /// Whether the printer's silence can be taken for the end of the job.
    pub fn may_have_ended(&self) -> bool {
        let Listing { part, has_comment, abend, .. } = &self.listing;
        let awaits_mark = (*has_comment || *part == Part::Program)
            && abend.is_none()
            && self.listing.go().is_some();
        self.listing.has_outcome() && !awaits_mark
    }

    /// All of the job so far.
    pub fn text(&self) -> &str {
        if self.has_begun() { &self.listing.text } else { "" }
    }

    /// Takes a line with its line end.
    pub fn add(&mut self, line: &str) {
        let (words, it) = (line.split_whitespace().collect::<Vec<_>>(), &mut self.listing);
        let (starts_page, trimmed) = (line.contains('\x0C'), line.trim());
        let is_mark = |index: usize| {
            self.marks.as_ref().is_some_and(|marks| trimmed.ends_with(&marks[index]))
        };
        let is_banner =
            |word| trimmed.starts_with("****") && words.contains(&word) && words.contains(&"JOB");
        let is_own = words.contains(&self.name.as_str());
        if starts_page {
            it.text.truncate(if it.part == Part::Before { 0 } else { it.text.len() });
            it.page = it.text.len();
        }
        let may_end = it.has_outcome() && (it.part != Part::Program || it.abend.is_some());
        let starts_job = is_banner("START") || starts_page && job_name(&words).is_some();
        match it.part {
            Part::After => return,
            Part::Before => {
                let is_start = (is_banner("START") || words.contains(&"$HASP373")) && is_own;
                if is_start || job_name(&words) == Some(&self.name) {
                    it.part = Part::Messages;
                }
            }
            _ if is_mark(2) => return it.end(it.text.len(), line),
            _ if is_mark(1) => {
                (it.part, it.output_start) = (Part::Program, it.text.len() + line.len())
            }
            _ if is_banner("END") && is_own || starts_job && may_end => return it.end(it.page, ""),
            Part::Messages if is_mark(0) => it.has_comment = true,
            // Another job of the same name has another comment before its first step, or none.
            Part::Messages
                if self.marks.is_some()
                    && !it.has_comment
                    && matches!(statement(&words), Some([_, "EXEC", ..])) =>
            {
                *it = Listing::default()
            }
            Part::Messages
                if starts_page
                    && it.has_outcome()
                    && !is_message(&words)
                    && !it.lists_jcl(&words) =>
            {
                (it.part, it.output_start) = (Part::DataSets, it.text.len());
            }
            Part::Messages => it.note(&self.name, trimmed, &words),
            Part::DataSets | Part::Program => {}
        }
        let is_map = END_OF_MAP.iter().any(|end| trimmed.starts_with(end))
            || trimmed.starts_with("****") && trimmed.ends_with("DATA SET");
        let it = &mut self.listing;
        match it.part {
            Part::Messages => it.text += &without_password(line),
            _ => it.text += line,
        }
        if it.part == Part::Messages || it.part == Part::DataSets && is_map {
            it.output_start = it.text.len();
        }
        if it.part == Part::DataSets
            && trimmed.starts_with("IEW")
            && !trimmed.starts_with("IEW0000")
        {
            it.complain(trimmed);
        }
    }

    /// What the program printed. Without `keeps_pages` the printer's page breaks are taken out.
    pub fn output(&self, keeps_pages: bool) -> String {
        let Listing { text, output_start, output_end, .. } = &self.listing;
        let output = text.get(*output_start..output_end.unwrap_or(text.len())).unwrap_or_default();
        let output = output.replace("\r\n", "\n").replace("\r\x0C", "\n\x0C");
        let output = output.trim_start_matches('\x0C').trim_end_matches(['\x0C', '\r']);
        let output = if self.marks.is_some() && self.listing.has_comment {
            output
        } else {
            output.trim_start_matches(['\n', '\x0C'])
        };
        if keeps_pages { output.to_owned() } else { output.replace('\x0C', "") }
    }

    /// The program's messages to the operator.
    pub fn log(&self) -> &[String] {
        &self.listing.log
    }

    pub fn outcome(&self) -> Outcome {
        let Listing { codes, abend, has_jcl_error, complaints, .. } = &self.listing;
        let worst = codes.iter().rev().max_by_key(|step| step.1);
        let messages = complaints.clone();
        match (abend, self.listing.go(), worst) {
            (Some((step, code)), ..) => Outcome::Abend { step: step.clone(), code: code.clone() },
            _ if *has_jcl_error => Outcome::JclError { messages },
            (_, Some(code), _) => Outcome::Ended(code),
            (_, _, Some((step, code))) if self.listing.is_bypassing || self.marks.is_some() => {
                Outcome::Failed { step: step.clone(), code: *code, messages }
            }
            (_, _, Some((_, code))) => Outcome::Ended(*code),
            (_, _, None) => Outcome::JclError { messages },
        }
    }
}

impl Listing {
    fn go(&self) -> Option<u16> {
        self.codes
            .iter()
            .rfind(|step| step.0.split('.').any(|name| name == "GO"))
            .map(|step| step.1)
    }

    fn has_outcome(&self) -> bool {
        !self.codes.is_empty() || self.abend.is_some() || self.has_jcl_error
    }

    /// JES2 may start a page inside the JCL, which follows a job log with a JCL error.
    fn lists_jcl(&self, words: &[&str]) -> bool {
        self.codes.is_empty() && self.abend.is_none() || statement(words).is_some()
    }

    fn end(&mut self, output_end: usize, line: &str) {
        (self.part, self.output_end) = (Part::After, Some(output_end.max(self.output_start)));
        self.text += line;
    }

    fn complain(&mut self, message: &str) {
        if self.complaints.len() < MOST_MESSAGES {
            self.complaints.push(without_password(message));
        }
    }

    /// Takes a line of the job log, the JCL or the system's messages.
    fn note(&mut self, job: &str, line: &str, words: &[&str]) {
        if let Some([name, "EXEC", ..]) = statement(words) {
            self.step = name[2..].to_owned();
            return;
        }
        // The job log has the time and the job's number before each message.
        let is_log =
            words.get(1) == Some(&"JOB") && words[0].starts_with(|it: char| it.is_ascii_digit());
        let start = if is_log {
            3
        } else {
            words.iter().take_while(|word| word.parse::<u32>().is_ok()).count()
        };
        let Some((&id, rest)) = words.get(start..).and_then(<[_]>::split_first) else { return };
        let names = rest
            .iter()
            .take_while(|&&word| word != "-")
            .skip(usize::from(rest.first() == Some(&job)));
        let names = names.copied().collect::<Vec<_>>().join(".");
        let step =
            if names.is_empty() || !id.starts_with("IEF") { self.step.clone() } else { names };
        let message = &line[line.find(id).unwrap_or(0)..];
        match id {
            "IEF142I" => self
                .codes
                .extend(rest.last().and_then(|code| code.parse().ok()).map(|code| (step, code))),
            "IEF202I" => self.is_bypassing = true,
            "IEF272I" => self.has_jcl_error |= self.abend.is_none() && !self.is_bypassing,
            "IEF452I" | "IEF453I" => self.has_jcl_error = true,
            "IEF450I" | "IEF472I" | "COMPLETION" if let Some(code) = completion_code(rest) => {
                _ = self.abend.get_or_insert((step, code))
            }
            "WTP" => self.log.push(message["WTP".len()..].trim_start().to_owned()),
            _ if is_log && id.starts_with('+') => self.log.push(message[1..].to_owned()),
            _ if is_message(&[id]) && !ROUTINE_MESSAGES.contains(&id) || id.starts_with("RAKF") => {
                self.complain(line)
            }
            _ => {}
        }
    }
}

/// The name on a JOB statement, which a listing may give a number.
pub fn job_name<'a>(words: &[&'a str]) -> Option<&'a str> {
    match statement(words)? {
        [name, "JOB", ..] => name.strip_prefix("//").filter(|name| !name.is_empty()),
        _ => None,
    }
}

/// The fields of a listed statement. Those of a procedure start with `XX` or `++`.
fn statement<'a, 'b>(words: &'b [&'a str]) -> Option<&'b [&'a str]> {
    let fields = &words[usize::from(words.first()?.parse::<u32>().is_ok())..];
    let start = fields.first()?.get(..2)?;
    (["//", "XX", "++"].contains(&start) && !fields[0].starts_with("//*")).then_some(fields)
}

fn is_message(words: &[&str]) -> bool {
    words.first().is_some_and(|id| id.len() == 7 && id.starts_with("IE") && !id.starts_with("IEW"))
}

/// `S0C4` or `U0012`, from `SYSTEM=0C4 USER=0000` or `S0C4 U0000`.
fn completion_code(words: &[&str]) -> Option<String> {
    let after = words
        .iter()
        .skip_while(|&&word| word != "-")
        .map(|it| it.replace("SYSTEM=", "S").replace("USER=", "U"));
    let mut codes = after.filter(|code| {
        code.len() == 4 && code.starts_with('S') || code.len() == 5 && code.starts_with('U')
    });
    codes.find(|code| code != "S000")
}
