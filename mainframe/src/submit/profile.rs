//! The settings for a mainframe, from the environment and from a profile file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use driver::failure::Failure;

/// The variable that names the file.
pub const PROFILE_VARIABLE: &str = "P8000_PROFILE";
const KEYS: [&str; 10] = [
    "reader",
    "printer",
    "timeout",
    "user",
    "password",
    "programmer",
    "job-card",
    "unit",
    "volume",
    "sysout",
];
const LONGEST_FILE: u64 = 64 << 10;

/// Lines of `key = value`. The variable `P8000_KEY` goes before the file's value.
#[derive(Default)]
pub struct Profile {
    path: PathBuf,
    /// Each with its line number.
    settings: Vec<(&'static str, usize, String)>,
}

impl Profile {
    /// Reads the file, if one is named. No message quotes it, since it may hold a password.
    pub fn read(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path else { return Ok(Self::default()) };
        let mut text = String::new();
        let read =
            File::open(path).and_then(|file| file.take(LONGEST_FILE).read_to_string(&mut text));
        if read.map_err(|cause| Failure::io("read", path, &cause))? as u64 == LONGEST_FILE {
            return Err(Failure::in_file(path, "a profile must be smaller than 64K"));
        }
        let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines().map(str::trim));
        let setting = |(number, line): (usize, &str)| {
            let (key, value) = line.split_once('=').unwrap_or_default();
            let key = KEYS.into_iter().find(|known| known.eq_ignore_ascii_case(key.trim()));
            key.map(|key| (key, number, value.trim().to_owned())).ok_or_else(|| {
                Failure::in_file(path, format!("line {number} is not `key = value`"))
                    .with_note(format!("the keys are {}", KEYS.join(", ")))
            })
        };
        let settings =
            lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).map(setting);
        Ok(Self { path: path.to_owned(), settings: settings.collect::<Result<_, _>>()? })
    }

    /// `given` if there is that, else the value of `key`.
    pub fn or<T>(
        &self,
        given: Option<T>,
        key: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Failure> {
        if given.is_some() { Ok(given) } else { Ok(self.all(key, parse)?.pop()) }
    }

    /// The values of a key that may be repeated. A variable has one on each line.
    pub fn all<T>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Vec<T>, Failure> {
        let variable = format!("P8000_{}", key.to_ascii_uppercase().replace('-', "_"));
        if let Some(values) = std::env::var_os(&variable).filter(|values| !values.is_empty()) {
            let refuse = |problem| Failure::usage(format!("{variable}: {problem}"));
            return values
                .to_string_lossy()
                .lines()
                .map(|value| parse(value).map_err(refuse))
                .collect();
        }
        let own = self.settings.iter().filter(|setting| setting.0 == key);
        let refuse = |number, problem| {
            Failure::in_file(&self.path, format!("line {number}: {key}: {problem}"))
        };
        own.map(|(_, number, value)| parse(value).map_err(|problem| refuse(number, problem)))
            .collect()
    }
}
