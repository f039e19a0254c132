//! Builds and runs programs, from plain options. The commands, jobs and test runs are its clients.

pub mod build;
pub mod failure;
pub mod files;
pub mod measure;
pub mod report;
pub mod run;
