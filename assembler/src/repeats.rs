//! One mistake, such as a missing USING or YREGS, can spoil every statement. The listing marks
//! them all, but the first few messages say enough.

use rustc_hash::FxHashMap;
use source::Diagnostic;

use crate::generate::NO_USING;

const SHOWN: usize = 3;

pub fn thin_out(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut totals = FxHashMap::<_, usize>::default();
    let numbers: Vec<_> = (diagnostics.iter())
        .map(|diagnostic| {
            *totals.entry(cause(diagnostic).to_owned()).and_modify(|n| *n += 1).or_insert(1)
        })
        .collect();
    let shown = diagnostics.into_iter().zip(numbers).filter(|&(_, number)| number <= SHOWN);
    shown
        .map(|(diagnostic, number)| match totals[cause(&diagnostic)] - number {
            more @ 1.. if number == SHOWN => diagnostic
                .with_help(format!("this comes up {more} more times, which are not shown")),
            _ => diagnostic,
        })
        .collect()
}

fn cause(diagnostic: &Diagnostic) -> &str {
    if diagnostic.message.ends_with(NO_USING) { NO_USING } else { &diagnostic.message }
}
