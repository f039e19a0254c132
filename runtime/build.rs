//! Translates the guest sources into object decks, and writes the index to them.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let index = "static DECKS: &[&[u8]] = &[];\nstatic ENTRIES: &[([u8; 8], usize)] = &[];\n";
    fs::write(out.join("index.rs"), index)
}
