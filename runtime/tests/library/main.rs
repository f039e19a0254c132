//! Routines of the library, called one at a time on a bare processor.

mod caller;
mod conversion;
mod entries;
mod fortlib;
mod fortran;
mod guest;
mod mathematics;
mod random;
mod reference;
