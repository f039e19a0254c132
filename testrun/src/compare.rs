//! Compares what a run did with what its test expects. Each error describes a difference.

use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

use s370::ebcdic::CodePage;
use similar::TextDiff;

use super::directives::Expected;
use driver::build::Translation;
use driver::failure::Failure;
use driver::files;

const DIFF_LINES: usize = 40;

/// Compares `actual` with the file `expected`, which counts as empty if it is missing.
/// To `bless` is to make the file agree; the result says whether that was necessary.
pub fn with_file(actual: &[u8], expected: &Path, bless: bool) -> Result<bool, String> {
    let old = match std::fs::read(expected) {
        Ok(bytes) => Some(bytes),
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(Failure::io("read", expected, &cause).into_text()),
    };
    match difference(old.as_deref().unwrap_or_default(), actual) {
        None => Ok(false),
        Some(_) if bless => {
            files::write(expected, actual).map(|()| true).map_err(Failure::into_text)
        }
        Some(diff) if old.is_none() => {
            Err(format!("there is no {}; --bless writes it\n{diff}", expected.display()))
        }
        Some(diff) => Err(format!("the output differs from {}\n{diff}", expected.display())),
    }
}

pub fn contains(stream: &str, actual: &str, texts: &[String]) -> Result<(), String> {
    match texts.iter().find(|text| !actual.contains(*text)) {
        Some(text) => Err(format!("{stream} lacks `{text}`")),
        None => Ok(()),
    }
}

/// The errors of the test's own source must be exactly those expected, and so must its warnings
/// if any is expected.
pub fn diagnostics(translation: &Translation, expected: &[Expected]) -> Result<(), String> {
    let counts_warnings = expected.iter().any(|it| !it.is_error);
    let mut missing = expected.to_vec();
    missing.sort_by_key(|it| it.code.is_none());
    let mut faults = Vec::new();
    for diagnostic in translation.diagnostics.iter().filter(|it| it.is_error() || counts_warnings) {
        let line = translation.sources[diagnostic.span.file].line_number(diagnostic.span.start);
        let found = Expected { is_error: diagnostic.is_error(), code: diagnostic.code, line };
        match missing.iter().position(|&it| it == found || it == Expected { code: None, ..found }) {
            Some(index) => _ = missing.remove(index),
            None => faults.push(format!("unexpected: {}", describe(found))),
        }
    }
    faults.extend(missing.into_iter().map(|it| format!("not reported: {}", describe(it))));
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

/// The first lines of `text`, indented.
pub fn excerpt(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(DIFF_LINES).map(|line| format!("  {line}")).collect();
    lines.extend(text.lines().nth(DIFF_LINES).map(|_| "  ...".to_owned()));
    lines.join("\n")
}

fn describe(Expected { is_error, code, line }: Expected) -> String {
    let code = code.map(|code| format!(" {code}")).unwrap_or_default();
    format!("{}{code} on line {line}", if is_error { "error" } else { "warning" })
}

/// Text is compared without the blanks at the ends of its lines, and anything else exactly.
fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    let plain = |bytes| str::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    let trimmed = |text: &str| -> String {
        text.lines().flat_map(|line| [line.trim_end_matches(' '), "\n"]).collect()
    };
    // Windows editors and shells save text with a byte-order mark.
    let expected_text = match s370::encoding::Encoding::of_mark(expected) {
        Some(_) => {
            source::decode_text(expected, CodePage::default()).ok().map(|text| trimmed(&text))
        }
        None => plain(expected).map(trimmed),
    };
    let Some((expected, actual)) = expected_text.zip(plain(actual).map(trimmed)) else {
        let same = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
        return (expected != actual).then(|| format!("  the bytes differ from offset {same} on"));
    };
    (expected != actual).then(|| {
        let diff =
            TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&expected, &actual);
        excerpt(&diff.unified_diff().context_radius(2).header("expected", "actual").to_string())
    })
}
