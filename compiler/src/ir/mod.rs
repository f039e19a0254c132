//! The typed intermediate representation between the front ends and the back end.
//!
//! A front end builds a [`Module`] with a [`Builder`], keeping scalars in [`Variable`]s; the
//! optimiser turns those into SSA values. The IR knows nothing of nested scopes, files or sets:
//! a static link is an ordinary argument and a set is a run of bytes.

mod builder;
mod cfg;
mod debug;
mod display;
mod effects;
mod function;
mod index;
mod loops;
mod memory;
mod module;
mod op;
mod operands;
mod os;
mod verify;

pub use builder::Builder;
pub(crate) use cfg::Cfg;
pub use debug::*;
pub(crate) use effects::Write;
pub use function::*;
pub(crate) use index::index_type;
pub use index::{Index, Table};
pub(crate) use loops::{Loop, Loops};
pub use memory::*;
pub use module::*;
pub use op::*;
pub(crate) use operands::Replacements;
pub use os::*;

/// What storage holds before anything is assigned, and every [`Variable`] at first.
pub const UNDEFINED_WORD: i32 = 0x7F7F_7F7F;
