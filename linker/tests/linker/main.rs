//! Links of small modules that the tests build, and of decks that IBM's tools made.

mod checks;
mod damage;
mod iewl;
mod resolution;
mod statements;

use linker::{Contents, Input, Libraries, Options, Outcome};
use objfmt::deck::{
    DeckItem, Entry, EsdId, Label, ObjectModule, Relocation, RelocationKind, Statement, SymbolKind,
    Text,
};
use objfmt::load::LoadModule;
use s370::ebcdic::Name;

fn name(text: &str) -> Name {
    Name::truncated(text)
}

/// A module with one section of 16 bytes, assembled at X'100', whose words are filled in turn.
#[derive(Clone)]
struct Module {
    object: ObjectModule,
    words: u32,
}

const ORIGIN: u32 = 0x100;
const SECTION: EsdId = EsdId(1);
const EXTERNAL: SymbolKind = SymbolKind::External { weak: false };

impl Module {
    fn new(section: &str) -> Self {
        let mut object = ObjectModule::default();
        object.add_symbol(name(section), SymbolKind::Section { origin: ORIGIN, length: 16 });
        object.text.push(Text { section: SECTION, address: ORIGIN, bytes: vec![0; 16] });
        Self { object, words: 0 }
    }

    fn label(mut self, label: &str, offset: u32) -> Self {
        self.object.labels.push(Label {
            name: name(label),
            section: SECTION,
            address: ORIGIN + offset,
        });
        self
    }

    fn entry(mut self, offset: u32) -> Self {
        self.object.entry = Some(Entry::Address { section: SECTION, address: ORIGIN + offset });
        self
    }

    fn constant(
        mut self,
        kind: RelocationKind,
        symbol: &str,
        meaning: SymbolKind,
        assembled: u32,
    ) -> Self {
        let target = self.object.add_symbol(name(symbol), meaning).unwrap();
        let offset = 4 * self.words;
        self.object.text[0].bytes[offset as usize..][..4].copy_from_slice(&assembled.to_be_bytes());
        let address = ORIGIN + offset;
        self.object.relocations.push(Relocation {
            kind,
            target,
            section: SECTION,
            address,
            length: 4,
            subtract: false,
        });
        Self { words: self.words + 1, ..self }
    }

    fn calls(self, routine: &str) -> Self {
        self.constant(RelocationKind::V, routine, EXTERNAL, 0)
    }

    fn common(self, common: &str, length: u32) -> Self {
        self.constant(RelocationKind::A, common, SymbolKind::Common { length }, 0)
    }

    /// An input named after the section.
    fn input(self) -> Input {
        let name = format!("{}.obj", self.object.symbols[0].name).to_lowercase();
        Input { name, contents: Contents::Deck(vec![DeckItem::Module(self.object)]) }
    }
}

fn statements(text: &str) -> Input {
    let statement = |(card, text): (usize, &str)| {
        DeckItem::Statement(Statement { card, text: text.to_owned() })
    };
    Input {
        name: "x.lked".to_owned(),
        contents: Contents::Deck((1..).zip(text.lines()).map(statement).collect()),
    }
}

/// Each input with its DD name and member name. Automatic call searches SYSLIB.
struct Shelf(Vec<(&'static str, &'static str, Input)>);

impl Libraries for Shelf {
    fn call(&self, member: Name) -> Result<Option<Input>, String> {
        Ok(self.include(name("SYSLIB"), Some(member)).ok())
    }

    fn include(&self, dd: Name, member: Option<Name>) -> Result<Input, String> {
        let found = self
            .0
            .iter()
            .find(|it| (name(it.0), name(it.1)) == (dd, member.unwrap_or(Name::BLANK)));
        found.map(|it| it.2.clone()).ok_or_else(|| "not found".to_owned())
    }
}

fn options() -> Options {
    Options::new(name("OUT"))
}

fn link(inputs: Vec<Input>) -> Outcome {
    linker::link(inputs, &Shelf(Vec::new()), &options())
}

/// The module of a link that had nothing to say.
fn module(mut outcome: Outcome) -> LoadModule {
    assert_eq!(messages(&outcome), "");
    assert_eq!(outcome.modules.len(), 1);
    outcome.modules.remove(0).member.module
}

fn messages(outcome: &Outcome) -> String {
    outcome.messages.iter().map(|message| format!("{:?}: {message}\n", message.severity)).collect()
}

fn word(module: &LoadModule, address: usize) -> u32 {
    u32::from_be_bytes(module.image(0)[address..][..4].try_into().unwrap())
}

/// The sections and commons in order of address.
fn layout(module: &LoadModule) -> String {
    let mut sections: Vec<_> = module.symbols.iter().filter(|it| it.extent() > 0).collect();
    sections.sort_by_key(|it| it.address);
    let parts: Vec<_> =
        sections.iter().map(|it| format!("{}@{}", it.display_name(), it.address)).collect();
    parts.join(" ")
}
