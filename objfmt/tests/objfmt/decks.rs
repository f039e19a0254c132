use objfmt::deck::{self, DeckItem, EsdId, ObjectModule, Statement, SymbolKind, Text};
use proptest::prelude::*;
use s370::ebcdic::{CodePage, Name};

use crate::{generate, seeded};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_module_survives_punching(module in generate::object_module()) {
        let cards = deck::write(&module);
        prop_assert!(deck::is_deck(&cards));
        prop_assert_eq!(deck::read_module(&cards), Ok(module));
    }

    #[test]
    fn damage_is_placed_or_leaves_a_consistent_module(
        cards in generate::damaged(generate::object_module().prop_map(|it| deck::write(&it)))
    ) {
        match deck::read(&cards) {
            Err(error) => prop_assert!(error.to_string().starts_with("card "), "{}", error),
            Ok(items) => for module in modules(items) {
                prop_assert!(deck::read_module(&deck::write(&module)).is_ok());
            },
        }
    }
}

#[test]
fn fortran_decks_get_their_lengths_from_the_end_card() {
    let g: &[u8] = include_bytes!("../../testdata/common-g.obj");
    let h: &[u8] = include_bytes!("../../testdata/common-h.obj");
    for (cards, length) in [(g, 0x112), (h, 0xC0)] {
        let modules = modules(deck::read(cards).unwrap());
        assert_eq!(modules.len(), 6);
        assert_eq!(cards[29..32], [0, 0, 0], "the first SD has no length");
        let section = modules[0].symbols[0];
        assert_eq!(section.name, Name::truncated("RESTRT"));
        assert_eq!(section.kind, SymbolKind::Section { origin: 0, length });
    }
}

#[test]
fn statements_and_blank_cards_may_stand_between_modules() {
    let module = deck::write(&small_module());
    let cards = [card(" ENTRY MAIN"), module.clone(), card(""), module].concat();
    let statement = DeckItem::Statement(Statement { card: 1, text: " ENTRY MAIN".to_owned() });
    let module = DeckItem::Module(small_module());
    assert!(deck::is_deck(&cards));
    assert_eq!(deck::read(&cards), Ok(vec![statement, module.clone(), module]));
}

#[test]
fn gaps_in_the_identifiers_are_closed() {
    let mut cards = deck::write(&small_module());
    (cards[15], cards[80 + 15]) = (5, 5);
    assert_eq!(deck::read_module(&cards), Ok(small_module()));
}

#[test]
fn each_fault_names_its_card_and_column() {
    let fault = |offset: usize, value| {
        let mut cards = deck::write(&small_module());
        cards[offset] = value;
        deck::read(&cards).unwrap_err().to_string()
    };
    assert_eq!(fault(24, 0x0D), "card 1, column 25: X'0D' is not a symbol type");
    assert_eq!(fault(80, 0), "card 2, column 1: an object card starts with X'02', not X'00'");
    assert_eq!(fault(80 + 11, 57), "card 2, column 11: a card holds 56 bytes, not 57");
    assert_eq!(fault(80 + 15, 2), "card 2, column 15: no ESD card defines identifier 2");
    assert!(
        fault(80 + 7, 1)
            .starts_with("card 2, column 6: 2 bytes at 000001 lie outside section MAIN")
    );
    assert!(fault(80 + 2, 0xC1).starts_with("card 2, column 2: the card type \"TAT\""));

    let cards = deck::write(&small_module());
    let cut = |length| deck::read(&cards[..length]).unwrap_err().to_string();
    assert_eq!(cut(160), "card 2: the deck ends without an END card");
    assert_eq!(cut(170), "card 3, column 11: the file ends in the middle of a card");
}

fn modules(items: Vec<DeckItem>) -> Vec<ObjectModule> {
    let module = |item| if let DeckItem::Module(module) = item { Some(module) } else { None };
    items.into_iter().filter_map(module).collect()
}

fn small_module() -> ObjectModule {
    let mut module = ObjectModule::default();
    module.add_symbol(Name::truncated("MAIN"), SymbolKind::Section { origin: 0, length: 2 });
    module.text.push(Text { section: EsdId(1), address: 0, bytes: vec![0x07, 0xFE] });
    module
}

fn card(text: &str) -> Vec<u8> {
    CodePage::default().encode_str(&format!("{text:80}")).unwrap()
}

#[test]
fn a_description_survives_punching() {
    use deck::{Description, Element, Origin, Part, Shape, Signature, Subject};
    let part = |text: &str, shape| Part { text: text.to_owned(), shape, routine: None };
    let result = Some(part("REAL", Shape::scalar(Element::Short)));
    let array = Shape {
        length: 0xFF_FFF0,
        row: 70_000,
        forwards: 255,
        is_array: true,
        is_opaque: true,
        ..Shape::scalar(Element::LongComplex)
    };
    let call =
        Signature { parts: vec![part("COMPLEX*16 Z(70000,*)", array)], result: result.clone() };
    let routine = Part {
        routine: Some(Box::new(call)),
        ..part("EXTERNAL F", Shape::scalar(Element::Routine))
    };
    let count = part("INTEGER N", Shape { is_assigned: true, ..Shape::scalar(Element::Integer) });
    let description = Description {
        subject: Subject::Definition,
        name: Name::truncated("SEARCH"),
        spelling: "SEARCH".to_owned(),
        origin: Origin {
            line: 1_000_000,
            is_fortran: true,
            has_os_linkage: true,
            ..Origin::default()
        },
        signature: Signature { parts: vec![routine, count], result },
    };
    assert_eq!(description.declaration(), "REAL FUNCTION SEARCH(EXTERNAL F, INTEGER N)");
    let module = ObjectModule { interfaces: vec![description.encode()], ..ObjectModule::default() };
    let read = deck::read_module(&deck::write(&module)).unwrap();
    assert_eq!(Description::decode(&read.interfaces[0]), Some(description));
}
