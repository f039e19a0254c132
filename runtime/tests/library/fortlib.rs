//! IBM's FORTRAN library, to compare with, if `FORTLIB` names a tape or an XMIT file that has it.

use std::sync::LazyLock;

use linker::{Contents, Input, Libraries};
use objfmt::container::{self, Partitioned};
use objfmt::load::Member;
use s370::ebcdic::Name;

use crate::guest::Guest;

/// Left unresolved, so that an argument that IBM's routine refuses stops the machine.
const ERROR_HANDLERS: [Name; 2] = [Name::truncated("IBCOM#"), Name::truncated("IHCERRM")];

static FORTLIB: LazyLock<Option<Fortlib>> = LazyLock::new(|| {
    let bytes = std::fs::read(std::env::var_os("FORTLIB")?).expect("a readable FORTLIB");
    let data_sets = container::read(&bytes).expect("a tape or an XMIT file");
    let mut libraries = data_sets.into_iter().filter_map(|data_set| match data_set.contents {
        container::Contents::Partitioned(library) => Some(Fortlib(library)),
        container::Contents::Sequential(_) => None,
    });
    let has_functions =
        |library: &Fortlib| matches!(library.call(Name::truncated("DSQRT")), Ok(Some(_)));
    Some(libraries.find(has_functions).expect("a library with DSQRT"))
});

pub fn routine(entry: &str) -> Option<Guest> {
    Guest::from_library(entry, FORTLIB.as_ref()?)
}

struct Fortlib(Partitioned);

impl Libraries for Fortlib {
    fn call(&self, name: Name) -> Result<Option<Input>, String> {
        let mut members = self.0.members.iter().filter(|_| !ERROR_HANDLERS.contains(&name));
        let found = members.find(|member| member.entries().any(|entry| entry.name == name));
        Ok(found.map(|stored| {
            let module = Member::read(stored).expect("a sound load module").module;
            Input { name: name.to_string(), contents: Contents::Load(module) }
        }))
    }

    fn include(&self, dd: Name, _: Option<Name>) -> Result<Input, String> {
        Err(format!("there is no DD {dd}"))
    }
}
