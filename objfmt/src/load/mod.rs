//! Load modules, and the libraries that hold them.

mod library;
mod model;

pub use library::{Alias, LoadLibrary, Member};
pub use model::*;
