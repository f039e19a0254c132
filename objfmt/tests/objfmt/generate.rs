//! Random valid modules, and random damage.

use objfmt::deck::{
    Entry, EsdId, Interface, InterfaceItem, InterfaceRole, Label, ObjectModule, Relocation,
    RelocationKind, SymbolKind, Text, Translator,
};
use objfmt::load::{
    Alias, Attributes, LoadModule, LoadSymbol, LoadSymbolKind, Member, Segment, TextBlock,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use s370::ebcdic::Name;

pub fn name(prefix: &str, number: usize) -> Name {
    Name::truncated(&format!("{prefix}{number}"))
}

/// Each section has text from end to end, and constants that refer to any symbol.
pub fn object_module() -> impl Strategy<Value = ObjectModule> {
    let others = select(vec![
        SymbolKind::Common { length: 40 },
        SymbolKind::PseudoRegister { alignment: 4, length: 12 },
        SymbolKind::External { weak: false },
        SymbolKind::External { weak: true },
    ]);
    (
        vec(vec(any::<u8>(), 4..200), 1..5),
        vec(others, 0..6),
        vec(constant(), 0..40),
        vec(interface(), 0..3),
    )
        .prop_map(|(sections, others, constants, interfaces)| {
            let mut module = ObjectModule {
                interfaces,
                translator: Some(translator()),
                ..ObjectModule::default()
            };
            let mut origin = 0;
            for (number, bytes) in sections.into_iter().enumerate() {
                let length = bytes.len() as u32;
                let section = module
                    .add_symbol(name("S", number), SymbolKind::Section { origin, length })
                    .unwrap();
                module.labels.push(Label { name: name("L", number), section, address: origin + 2 });
                module.text.push(Text { section, address: origin, bytes });
                module.entry = Some(Entry::Address { section, address: origin });
                origin += length.next_multiple_of(8);
            }
            for (number, kind) in others.into_iter().enumerate() {
                module.add_symbol(name("X", number), kind);
            }
            for (item, place, target) in constants {
                let text = place.get(&module.text);
                let address = text.address + target.index(text.bytes.len() - 3) as u32;
                let target = EsdId(target.index(module.symbols.len()) as u16 + 1);
                module.relocations.push(Relocation {
                    section: text.section,
                    address,
                    target,
                    ..item
                });
            }
            module
        })
}

/// Sections of the given lengths, one block of text, and constants that do not overlap.
pub fn member(lengths: impl Strategy<Value = Vec<u32>>) -> impl Strategy<Value = Member> {
    (lengths, vec(constant(), 0..300), any::<[bool; 3]>(), any::<u8>()).prop_map(
        |(lengths, constants, flags, authorization)| {
            let mut module =
                LoadModule { authorization, editor: Some(translator()), ..LoadModule::default() };
            let [reenterable, reusable, not_executable] = flags;
            module.attributes =
                Attributes { reenterable, reusable, not_executable, ..Attributes::default() };
            for (number, &length) in lengths.iter().enumerate() {
                let kind = LoadSymbolKind::Section { length };
                module.symbols.push(LoadSymbol {
                    name: name("S", number),
                    kind,
                    address: module.length,
                    segment: 1,
                });
                module.entry = module.length;
                module.length += length.next_multiple_of(8);
            }
            module.translators =
                vec![(translator(), (1..=lengths.len() as u16).map(EsdId).collect())];
            let mut relocations: Vec<_> = (constants.into_iter())
                .map(|(item, place, target)| {
                    let (section, target_id) =
                        (place.index(lengths.len()), target.index(lengths.len()));
                    let address = module.symbols[section].address
                        + target.index(lengths[section] as usize / 5) as u32 * 5;
                    Relocation {
                        section: EsdId(section as u16 + 1),
                        target: EsdId(target_id as u16 + 1),
                        address,
                        ..item
                    }
                })
                .collect();
            relocations.sort_by_key(|item| item.address);
            relocations.dedup_by_key(|item| item.address);
            let bytes = (0..module.length).map(|address| (address % 251) as u8).collect();
            module.segments =
                vec![Segment { text: vec![TextBlock { address: 0, bytes }], relocations }];
            Member {
                name: name("M", 0),
                aliases: vec![Alias { name: name("A", 0), entry: 0 }],
                module,
            }
        },
    )
}

/// `member` with its relocations in order of address, as [`member`] makes them.
pub fn normalised(mut member: Member) -> Member {
    member.module.segments[0].relocations.sort_by_key(|item| item.address);
    member
}

/// Changes a few bytes, and sometimes cuts off the end.
pub fn damaged(bytes: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let value = prop_oneof![any::<u8>(), select(vec![0, 1, 0x40, 0x80, 0xFF])];
    (bytes, vec((any::<Index>(), value), 1..6), proptest::option::weighted(0.2, any::<Index>()))
        .prop_map(|(mut bytes, changes, cut)| {
            for (place, value) in changes {
                *place.get_mut(&mut bytes) = value;
            }
            bytes.truncate(cut.map_or(bytes.len(), |cut| cut.index(bytes.len())));
            bytes
        })
}

fn constant() -> impl Strategy<Value = (Relocation, Index, Index)> {
    let kinds = select(vec![RelocationKind::A, RelocationKind::V, RelocationKind::Q]);
    let item = (kinds, 1..=4u8, any::<bool>()).prop_map(|(kind, length, subtract)| Relocation {
        kind,
        length,
        subtract,
        target: EsdId(0),
        section: EsdId(0),
        address: 0,
    });
    (item, any::<Index>(), any::<Index>())
}

fn interface() -> impl Strategy<Value = Interface> {
    let item = (any::<u64>(), "[a-z]{1,70}: integer")
        .prop_map(|(fingerprint, text)| InterfaceItem { fingerprint, text });
    let roles = select(vec![InterfaceRole::RoutineUsed, InterfaceRole::ProgramGlobals]);
    (roles, "[a-z]{1,20}", vec(item, 0..4)).prop_map(|(role, spelling, items)| Interface {
        role,
        name: Name::truncated(&spelling),
        spelling,
        items,
    })
}

fn translator() -> Translator {
    Translator { name: "MAKER".to_owned(), version: 12, modification: 3, date: 78_052 }
}
