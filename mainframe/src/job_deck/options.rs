//! What a job needs to know of the installation and of its program, and which values make valid JCL.

use std::fmt;
use std::path::PathBuf;

use driver::build;

/// What a job gives its program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct JobOptions {
    /// A text file for the program's SYSIN.
    pub input: Option<PathBuf>,
    /// The program's PARM.
    pub parm: Option<String>,
    /// Further cards for the step that runs the program.
    pub go_card: Vec<String>,
    /// Makes column 1 of the output carriage control.
    pub asa: bool,
    /// The program's region in bytes, if not one that fits the module.
    pub region: Option<u32>,
    /// The program's processor time in seconds, if it has a limit.
    pub time: Option<u32>,
    /// The mainframe.
    pub site: Site,
}

/// What every job for one mainframe says.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// The cards of the JOB statement, if not the usual one.
    pub job_card: Vec<String>,
    /// The programmer's name on the usual JOB statement.
    pub programmer: Option<String>,
    /// The user under whom the job runs.
    pub user: Option<String>,
    /// That user's password.
    pub password: Option<Password>,
    /// The unit name for work files, if not SYSDA.
    pub unit: Option<String>,
    /// The volume for work files, where the system does not choose one.
    pub volume: Option<String>,
    /// The SYSOUT class, if not A.
    pub sysout: Option<char>,
}

/// A password, which only a JOB statement shows.
#[derive(Clone, PartialEq)]
pub struct Password(pub(super) String);

impl JobOptions {
    /// Only the options that concern the program itself.
    pub fn without_jcl(&self) -> Self {
        Self { input: self.input.clone(), parm: self.parm.clone(), ..Self::default() }
    }

    /// Whether a further card is the DD statement of this name.
    pub fn gives(&self, dd: &str) -> bool {
        self.go_card.iter().any(|card| card.starts_with(&format!("//{dd} ")))
    }
}

impl std::str::FromStr for Password {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse_word(text, 8, "").map(Self)
    }
}

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("********")
    }
}

/// `text` with asterisks for the value of each `PASSWORD=`.
pub fn without_password(text: &str) -> String {
    const KEYWORD: &str = "PASSWORD=";
    let (mut masked, mut rest) = (String::new(), text);
    while let Some(start) = rest.to_ascii_uppercase().find(KEYWORD) {
        let (before, value) = rest.split_at(start + KEYWORD.len());
        let end = if value.starts_with('(') { [')', '\n', '\r'] } else { [',', ' ', '\n'] };
        masked.extend([before, "********"]);
        rest = value[value.find(end).unwrap_or(value.len())..].trim_start_matches(')');
    }
    masked + rest
}

/// A data set name, in capitals.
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

/// A unit name, such as `SYSDA` or `3330-1`.
pub fn parse_unit(text: &str) -> Result<String, String> {
    parse_word(text, 8, "-")
}

/// A volume serial.
pub fn parse_volume(text: &str) -> Result<String, String> {
    parse_word(text, 6, "-")
}

/// A user's name.
pub fn parse_user(text: &str) -> Result<String, String> {
    build::parse_member_name(text).map(|name| name.to_string())
}

/// An output class, or `*` for that of the job's messages.
pub fn parse_class(text: &str) -> Result<char, String> {
    let class =
        text.parse().ok().filter(|class: &char| class.is_ascii_alphanumeric() || *class == '*');
    class
        .map(|class| class.to_ascii_uppercase())
        .ok_or_else(|| "it must be a letter, a digit or *".to_owned())
}

/// A programmer's name.
pub fn parse_programmer(text: &str) -> Result<String, String> {
    let is_valid = (1..=20).contains(&text.chars().count()) && !text.contains(char::is_control);
    is_valid.then(|| text.to_owned()).ok_or_else(|| "it must have 1 to 20 characters".to_owned())
}

fn parse_word(text: &str, longest: usize, signs: &str) -> Result<String, String> {
    let is_allowed =
        |it: char| it.is_ascii_alphanumeric() || "@#$".contains(it) || signs.contains(it);
    match (1..=longest).contains(&text.len()) && text.chars().all(is_allowed) {
        true => Ok(text.to_ascii_uppercase()),
        false => Err(format!("it must be 1 to {longest} letters, digits or signs @#${signs}")),
    }
}
