//! Routines of the library, called one at a time on a bare processor.

mod conversion;
mod guest;
mod mathematics;
mod random;
mod reference;
