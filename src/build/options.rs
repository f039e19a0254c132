//! The flags that say how to translate and to link.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use compiler::{Charset, Dialect, Switches};
use s370::ebcdic::{CodePage, Name};

#[derive(Args, Clone, Debug, Default)]
pub struct BuildOptions {
    #[command(flatten)]
    pub translate: TranslateOptions,
    #[command(flatten)]
    pub link: LinkOptions,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Compiling")]
pub struct TranslateOptions {
    /// The Pascal dialect
    #[arg(long, value_name = "NAME", default_value_t, ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Dialect::ALL.map(Dialect::name)).try_map(|it| it.parse::<Dialect>()))]
    pub dialect: Dialect,

    /// The order and codes of `char`: ebcdic, ascii or display [default: the dialect's]
    #[arg(long, value_name = "NAME")]
    pub charset: Option<Charset>,

    /// The EBCDIC code page: 1047, 037 or 500
    #[arg(long, value_name = "NUMBER", default_value_t)]
    pub codepage: CodePage,

    /// Pascal's option letters, such as T-,P-
    #[arg(long, value_name = "LIST")]
    pub option: Vec<Switches>,

    /// -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(..=3))]
    pub optimization: Option<u8>,

    /// A folder or XMIT library of macros and COPY members; may be repeated
    #[arg(long, value_name = "PATH")]
    pub maclib: Vec<PathBuf>,

    /// The assembler's &SYSPARM
    #[arg(long, value_name = "TEXT")]
    pub sysparm: Option<String>,

    /// Write the listings of the sources, even if they have errors
    #[arg(long, value_name = "FILE")]
    pub listing: Option<PathBuf>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Linking")]
pub struct LinkOptions {
    /// A load library or a folder of decks to search; DD names it for INCLUDE and LIBRARY statements
    #[arg(long, value_name = "[DD=]PATH", value_parser = parse_library)]
    pub lib: Vec<LibraryPath>,

    /// The member to take from a load library that has several
    #[arg(long, value_name = "NAME")]
    pub member: Option<Name>,

    /// The section or entry name at which the program starts
    #[arg(long, value_name = "NAME")]
    pub entry: Option<Name>,

    /// Write the module map and cross-reference
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,

    /// Make the module in spite of unresolved names and other link errors
    #[arg(long = "let")]
    pub allow_errors: bool,

    /// Search no library, not even the run-time library
    #[arg(long)]
    pub ncal: bool,

    /// Mark the module reenterable
    #[arg(long)]
    pub rent: bool,

    /// Mark the module serially reusable
    #[arg(long)]
    pub reus: bool,

    /// Mark the module refreshable
    #[arg(long)]
    pub refr: bool,
}

#[derive(Clone, Debug)]
pub struct LibraryPath {
    pub dd: Option<Name>,
    pub path: PathBuf,
}

impl BuildOptions {
    /// The files that a build writes beside its product.
    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.translate.listing.iter().chain(&self.link.map)
    }
}

/// The nearest valid member name to the stem of `path`.
pub fn member_name(path: &Path) -> Name {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let valid: String = stem.chars().filter(|&character| is_name_character(character)).collect();
    let prefix = if valid.starts_with(|first: char| !first.is_ascii_digit()) { "" } else { "P" };
    Name::truncated(&format!("{prefix}{valid}"))
}

pub fn parse_member_name(text: &str) -> Result<Name, String> {
    let is_valid = text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(is_name_character);
    let name = text.parse().ok().filter(|_| is_valid);
    name.ok_or_else(|| {
        "it must be 1 to 8 letters, digits, @, # or $, and not start with a digit".to_owned()
    })
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "@#$".contains(character)
}

pub fn parse_library(text: &str) -> Result<LibraryPath, String> {
    let named = text.split_once('=').filter(|_| !Path::new(text).exists());
    Ok(match named.and_then(|(dd, path)| Some((parse_member_name(dd).ok()?, path))) {
        Some((dd, path)) => LibraryPath { dd: Some(dd), path: path.into() },
        None => LibraryPath { dd: None, path: text.into() },
    })
}
