//! A System/370 problem-state emulator with the OS/360 services that programs use.
//!
//! [`cpu`] is the bare machine. A [`Step`] runs a load module on it, under a supervisor that
//! serves its calls from the host's files as [`dataset`] describes them. A [`Session`] is a step
//! under way, which can pause after any instruction.

pub mod cpu;
pub mod dataset;
mod os;
mod step;

pub use os::{AbendCode, Dump, Session};
pub use step::{Clock, Limits, Outcome, Report, Step};
