//! Test results as JUnit XML, which continuous-integration services read.

use std::time::Duration;

use super::Test;

/// A test, how long it took, and why it failed.
pub type Case<'a> = (&'a Test, Duration, Option<String>);

/// The results as JUnit XML.
pub fn report(cases: &[Case]) -> String {
    let failures = cases.iter().filter(|(.., fault)| fault.is_some()).count();
    let time: Duration = cases.iter().map(|(_, time, _)| time).sum();
    let totals = format!(
        r#"tests="{}" failures="{failures}" time="{:.3}""#,
        cases.len(),
        time.as_secs_f64()
    );
    let cases: String = cases.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"p8000\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case((test, time, fault): &Case) -> String {
    let folder = escaped(&test.path.parent().unwrap_or(&test.path).to_string_lossy());
    let name = escaped(&test.path.file_name().unwrap_or_default().to_string_lossy());
    let start = format!(
        r#"    <testcase classname="{folder}" name="{name}" time="{:.3}""#,
        time.as_secs_f64()
    );
    let Some(fault) = fault else { return format!("{start}/>\n") };
    let (summary, details) = (escaped(fault.lines().next().unwrap_or_default()), escaped(fault));
    format!("{start}>\n      <failure message=\"{summary}\">{details}</failure>\n    </testcase>\n")
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let text = text.replace(|it: char| it.is_control() && it != '\n', "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
