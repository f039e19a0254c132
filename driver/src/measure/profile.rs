//! Where the instructions went, as tables.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Measurements;

const ROWS: usize = 20;

pub fn report(measurements: &Measurements) -> String {
    let (mut routines, mut lines) = (BTreeMap::<_, u64>::new(), Vec::new());
    for (name, file) in &measurements.files {
        // The copies of an inlined routine are counted together.
        for ((_, routine), count) in &file.routines {
            *routines.entry(format!("{routine:24}  {name}")).or_default() += count.instructions;
        }
        for (line, count) in &file.lines {
            let text = file.texts.get(line).map_or("", String::as_str);
            lines
                .push((format!("{:24}  {text:.60}", format!("{name}:{line}")), count.instructions));
        }
    }
    let sections = measurements.sections.iter();
    routines.extend(
        sections.map(|(name, &count)| (format!("{name:24}  (section without source)"), count)),
    );
    let total = routines.values().sum();
    let routines = table("Routine", routines.into_iter().collect(), total);
    format!("Profile of {total} instructions\n{routines}{}", table("Line", lines, total))
}

/// The busiest rows.
fn table(heading: &str, mut rows: Vec<(String, u64)>, total: u64) -> String {
    rows.retain(|&(_, count)| count > 0);
    rows.sort_by_key(|&(_, count)| Reverse(count));
    if rows.len() > ROWS {
        let rest = rows.split_off(ROWS - 1);
        rows.push((format!("({} others)", rest.len()), rest.iter().map(|(_, count)| count).sum()));
    }
    let row = |(label, count): &(String, u64)| {
        format!("{count:14}  {:5.1}%  {}\n", 100.0 * *count as f64 / total as f64, label.trim_end())
    };
    let body: String = rows.iter().map(row).collect();
    if body.is_empty() { body } else { format!("\n  Instructions   Share  {heading}\n{body}") }
}
