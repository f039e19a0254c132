//! The descriptions of one link, found by name and by module.

use std::ops::Deref;

use objfmt::deck::{Description, Part, Subject};
use rustc_hash::FxHashMap;
use s370::ebcdic::Name;

use crate::resolve::{ModuleId, Table};

/// A description with the module that holds it.
pub struct Described<'a> {
    pub description: Description,
    pub module: ModuleId,
    pub input: &'a str,
}

pub struct Index<'a> {
    /// In the order of their modules.
    all: Vec<Described<'a>>,
    /// The definitions that won their names.
    definitions: FxHashMap<Name, usize>,
}

impl<'a> Index<'a> {
    pub fn new(table: &'a Table) -> Self {
        let (mut all, mut definitions) = (Vec::new(), FxHashMap::default());
        for (module, contents) in (0..).map(ModuleId).zip(&table.modules) {
            for description in contents.interfaces.iter().filter_map(Description::decode) {
                let name = description.name;
                match description.subject {
                    Subject::Definition if table.definer(name) != Some(module) => continue,
                    Subject::Definition => _ = definitions.insert(name, all.len()),
                    _ => {}
                }
                all.push(Described { description, module, input: &contents.source.input });
            }
        }
        Self { all, definitions }
    }

    pub fn of(&self, subject: Subject) -> impl Iterator<Item = &Described<'a>> {
        self.all.iter().filter(move |it| it.subject == subject)
    }

    pub fn definition(&self, name: Name) -> Option<&Described<'a>> {
        self.definitions.get(&name).map(|&position| &self.all[position])
    }

    pub fn in_module(&self, module: ModuleId) -> &[Described<'a>] {
        let rest = &self.all[self.all.partition_point(|it| it.module.0 < module.0)..];
        &rest[..rest.partition_point(|it| it.module == module)]
    }

    /// The routine that the FORTRAN argument `EXTERNAL NAME` stands for.
    pub fn named_by(&self, argument: &Part) -> Option<&Described<'a>> {
        let name = argument.text.strip_prefix("EXTERNAL ").filter(|name| name.is_ascii())?;
        self.definition(Name::truncated(name)).filter(|_| !argument.shape.is_passed_on)
    }

    /// The described routines to which `routine` gives a parameter, each with its position there.
    pub fn forwarded(
        &self,
        routine: &Described,
        position: usize,
    ) -> impl Iterator<Item = (&Described<'a>, usize)> {
        // The positions in a call are those of the module's first entry.
        let module = self.in_module(routine.module);
        let is_first = module.first().is_some_and(|first| first.name == routine.name);
        let calls = module.iter().filter(move |it| is_first && it.subject == Subject::Call);
        calls.filter_map(|call| Some((call, self.definition(call.name)?))).flat_map(
            move |(call, callee)| {
                let arguments = call.signature.parts.iter().enumerate();
                let passed =
                    arguments.filter(move |it| usize::from(it.1.shape.forwards) == position + 1);
                passed.map(move |(position, _)| (callee, position))
            },
        )
    }
}

impl Described<'_> {
    /// A note that shows the declaration and its place.
    pub fn note(&self) -> String {
        format!("{}, line {}, has `{}`", self.input, self.origin.line, self.declaration())
    }
}

impl Deref for Described<'_> {
    type Target = Description;

    fn deref(&self) -> &Description {
        &self.description
    }
}
