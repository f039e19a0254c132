//! Whatever gets past the readers must link to a sound module, or fail with a message.

use linker::Contents;
use objfmt::container::DirectoryEntry;
use objfmt::{deck, load};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::iewl::{DECKS, MODULE, linked_with_errors, read_module};
use crate::{Module, link, statements};

fn damaged(bytes: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    vec((any::<Index>(), prop_oneof![0..16u8, any::<u8>()]), 1..5).prop_map(move |changes| {
        let mut bytes = bytes.clone();
        changes.into_iter().for_each(|(place, value)| *place.get_mut(&mut bytes) = value);
        bytes
    })
}

fn assert_sound(outcome: linker::Outcome) {
    assert!(!outcome.modules.is_empty() || !outcome.messages.is_empty());
    for linker::Linked { member, placements, .. } in outcome.modules {
        let records = load::write(&member.module, 1024);
        let user_data = member.directory_data(None, &records, 0);
        let entry = DirectoryEntry { name: member.name, ttr: 0, is_alias: false, user_data };
        assert_eq!(
            load::read(&records.blocks, &entry).unwrap().segments[0].text,
            member.module.segments[0].text
        );
        assert!(linker::map(&member, &placements).starts_with("Module "));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(370), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_decks(cards in damaged(DECKS.concat())) {
        if let Ok(items) = deck::read(&cards) {
            assert_sound(linked_with_errors(vec![Contents::Deck(items)]));
        }
    }

    #[test]
    fn damaged_load_modules(bytes in damaged(MODULE.to_vec())) {
        if let Some(module) = read_module(&bytes) {
            assert_sound(linked_with_errors(vec![Contents::Load(module)]));
        }
    }

    #[test]
    fn random_statements(text in "( (ORDER|REPLACE|CHANGE|ENTRY|ALIAS|PAGE|LIBRARY|NAME) [AB(),*Pé]{1,7}\n){1,3}") {
        assert_sound(link(vec![statements(&text), Module::new("A").label("P", 4).calls("B").input(), Module::new("B").input()]));
    }
}
