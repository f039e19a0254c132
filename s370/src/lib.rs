//! The IBM System/370 as data: EBCDIC, hexadecimal floating point and the instruction set.

pub mod ebcdic;
pub mod encoding;
pub mod hfp;
pub mod instruction;
pub mod time;
pub mod transfer;
