//! Routines and calls that follow the OS/360 convention, as FORTRAN's do.

use s370::ebcdic::Name;

use super::{Symbol, Type, Value};

/// Makes a module one routine with a static frame, which starts with a chained save area.
///
/// Such a routine raises no traps, and makes no call by [`Sequence::Stack`].
#[derive(Clone, Debug)]
pub struct OsRoutine {
    /// Takes two integers, the caller's argument list and the number of the entry taken, and
    /// ends with [`Terminator::Leave`](super::Terminator::Leave).
    pub body: Symbol,
    /// Writable data, which the code must reach as [`Base::Global`](super::Base::Global).
    pub statics: Symbol,
    /// Entries 1 and up. Entry 0 is the start of the section, and has the module's name.
    pub further_entries: Vec<Name>,
    /// Makes this a main program, and entry 0 the entry point of the load module.
    pub start_up: Option<StartUp>,
}

/// A call at `offset` into `library`, made while register 13 still addresses the system's save area.
#[derive(Clone, Copy, Debug)]
pub struct StartUp {
    /// The routine that is entered.
    pub library: Symbol,
    /// Of the entry, from the routine's start.
    pub offset: u16,
}

/// What a routine leaves in the registers for its caller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Results {
    /// Register 0.
    pub integer: Option<Value>,
    /// Floating-point registers 0 and 2.
    pub reals: [Option<Value>; 2],
    /// Register 15.
    pub code: Option<Value>,
}

/// How a call is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    /// As between Pascal routines.
    Stack,
    /// The one argument is the address of the argument list, or zero.
    Os(Returned),
    /// Passes the addresses of copies of one or two arguments, so that the call can be
    /// [`Pure`](super::CallEffect::Pure). The result is as for [`Returned::Value`].
    OsCopies,
    /// Enters the callee at `offset`, with the data `parameters` after the call on a fullword
    /// boundary. An argument, if there is one, is in register [`IN_LINE_BASE`] for them to name;
    /// with `patch`, its 24 bits are also stored into them at that offset.
    ///
    /// With a result, the callee may go to a [`Definition::Exit`](super::Definition::Exit)
    /// in place of returning. The result is then that exit's number, and otherwise 0.
    InLine {
        /// Of the entry, from the callee's start.
        offset: u16,
        /// The data that follows the call.
        parameters: Option<Symbol>,
        /// Where in that data the argument is stored.
        patch: Option<u16>,
    },
}

/// The register that carries the argument of a [`Sequence::InLine`] call.
pub const IN_LINE_BASE: u8 = 2;

/// Where the result of an OS call is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Returned {
    /// In register 0 or floating-point register 0, as the call's result type says.
    Value,
    /// In register 15.
    Code,
    /// Floating-point registers 0 and 2 are stored one after the other at this offset in the
    /// statics. The call itself has no result.
    Pair(Type, i32),
}
