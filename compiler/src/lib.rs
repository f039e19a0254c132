//! The compilers of p8000: front ends, optimiser and System/370 back end.

pub mod backend;
pub mod ir;
