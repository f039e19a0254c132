//! The typed intermediate representation between the front ends and the back end.
//!
//! A front end builds a [`Module`] with a [`Builder`], keeping scalars in [`Variable`]s; the
//! optimiser turns those into SSA values. The IR knows nothing of nested scopes, files or sets:
//! a static link is an ordinary argument and a set is a run of bytes.

mod builder;
mod debug;
mod function;
mod index;
mod memory;
mod module;
mod op;

pub use builder::Builder;
pub use debug::*;
pub use function::*;
pub use index::{Index, Table};
pub use memory::*;
pub use module::*;
pub use op::*;

/// What storage holds before anything is assigned, and every [`Variable`] at first.
pub const UNDEFINED_WORD: i32 = 0x7F7F_7F7F;
