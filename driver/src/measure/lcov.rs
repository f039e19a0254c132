//! Coverage as an lcov trace file.

use std::collections::HashSet;
use std::path::Path;

use s370::encoding::printable;

use super::{Count, FileCounts, Measurements};

pub fn report(measurements: &Measurements) -> String {
    measurements.files.iter().map(|(name, file)| record(name, file)).collect()
}

fn record(name: &str, file: &FileCounts) -> String {
    let path = Path::new(name).canonicalize().unwrap_or_else(|_| name.into());
    let mut rows = vec!["TN:".to_owned(), format!("SF:{}", printable(path.display()))];
    let mut names = HashSet::new();
    for ((line, name), count) in &file.routines {
        // Nested routines may share a name, which lcov would take for one routine.
        let name = if names.insert(name) { name.clone() } else { format!("{name}@{line}") };
        rows.extend([format!("FN:{line},{name}"), format!("FNDA:{},{name}", count.hits)]);
    }
    rows.extend(totals("FN", file.routines.values()));
    rows.extend(file.lines.iter().map(|(line, count)| format!("DA:{line},{}", count.hits)));
    rows.extend(totals("L", file.lines.values()));
    rows.join("\n") + "\nend_of_record\n"
}

/// How many were found, and how many were hit.
fn totals<'a>(prefix: &str, counts: impl ExactSizeIterator<Item = &'a Count>) -> [String; 2] {
    let found = counts.len();
    [format!("{prefix}F:{found}"), format!("{prefix}H:{}", counts.filter(|it| it.hits > 0).count())]
}
