//! The System/370 back end.

mod output;

pub use output::*;
