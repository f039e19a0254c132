//! The compiler's stack, which grows in segments as a source nests more deeply.
//!
//! Each recursion with large frames passes through a function that asks [`is_low`], and if so
//! calls itself again through [`on_new_segment`]. The others, such as the drop of a tree or a
//! question about a type, need no such test: at the limits of nesting they fit in [`RESERVE`].

use std::collections::TryReserveError;

/// What a function may count on after its test. Only what is used is ever touched.
const RESERVE: usize = 16 << 20;
const SEGMENT: usize = 2 * RESERVE;

/// Runs a whole translation, or fails if the host has no room for the first segment.
pub fn start<T>(work: impl FnOnce() -> T) -> Result<T, TryReserveError> {
    // `stacker` would panic.
    std::hint::black_box(Vec::<u8>::new()).try_reserve_exact(SEGMENT)?;
    Ok(on_new_segment(work))
}

/// Whether less than the reserve is left.
pub fn is_low() -> bool {
    stacker::remaining_stack().is_some_and(|left| left < RESERVE)
}

/// Runs `work` on a segment that is given back afterwards.
#[cold]
pub fn on_new_segment<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, work)
}
