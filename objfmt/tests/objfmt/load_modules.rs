use objfmt::deck::{self, RelocationKind};
use objfmt::load::{self, BLOCK_SIZES};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{generate, halfword, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn records_keep_within_the_limits_of_fetch_and_of_iewl(
        member in generate::member(prop_oneof![vec(5..9000u32, 1..6), vec(5..20u32, 100..200)]),
        block_size in prop_oneof![Just(1024), BLOCK_SIZES],
    ) {
        let blocks = load::write(&member.module, block_size).blocks;
        let constants = &member.module.segments[0].relocations;
        let mut text_end = 0;
        for (index, (name, block)) in load::record_names(&blocks).zip(&blocks).enumerate() {
            let limit = match name { "text" => block_size, "RLD" => 16 + 236, _ => 256 };
            prop_assert!(block.len() <= limit, "{} of {} bytes", name, block.len());
            if name == "control" {
                let listed: usize = (18..block.len()).step_by(4).map(|at| halfword(block, at)).sum();
                prop_assert_eq!(listed, blocks[index + 1].len());
                let is_border = |address| address == member.module.length || member.module.symbols.iter().any(|it| it.address == address);
                let is_whole = is_border(text_end) && is_border(text_end + listed as u32);
                prop_assert!(is_whole || block.len() == 16 + 4, "a piece of a section must be alone");
                text_end += listed as u32;
                let is_cut = |it: &deck::Relocation| (it.address + 1..it.address + u32::from(it.length)).contains(&text_end);
                prop_assert!(!constants.iter().any(is_cut));
            }
        }
    }

    #[test]
    fn fetch_moves_exactly_the_address_constants(member in generate::member(vec(5..400u32, 1..4))) {
        let (module, origin) = (member.module, 0x01_02_03);
        let mut expected = module.image(0);
        for item in module.segments[0].relocations.iter().filter(|it| it.kind != RelocationKind::Q) {
            let bytes = &mut expected[item.address as usize..][..item.length.into()];
            let old = bytes.iter().fold(0, |sum, &byte| sum * 256 + i64::from(byte));
            let new = if item.subtract { old - origin } else { old + origin };
            bytes.copy_from_slice(&new.to_be_bytes()[8 - bytes.len()..]);
        }
        prop_assert_eq!(module.image(origin as u32), expected);
    }

    #[test]
    fn a_load_module_can_be_punched_as_a_valid_deck(member in generate::member(vec(5..400u32, 1..4))) {
        let object = member.module.to_object().unwrap();
        prop_assert_eq!(object.relocations.len(), member.module.segments[0].relocations.len());
        prop_assert_eq!(deck::read_module(&deck::write(&object)), Ok(object));
    }
}
