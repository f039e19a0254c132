use assembler::Options;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{assemble_with, check_messages};

const SAMPLES: [&str; 4] = [
    include_str!("../listing/sample.asm"),
    include_str!("../ifox00/linka.asm"),
    include_str!("../ifox00/decimal.asm"),
    concat!(
        include_str!("../../maclib/inner/bits.mac"),
        " SYS@BITS (1,(3,5)),0\n DC FS2'1.5',EL.20'1E3',S(0)\n END\n"
    ),
];

#[rustfmt::skip]
const INSERTS: &[&str] = &[
    "", " ", "\n", "\t", "'", "(", ")", ",", "&", ".", "=", "*", "-", "/", "é", "0", "L'", "L.", "&SYSLIST(",
    "2147483647", "-2147483647-1", "16777215", "\n MACRO\n", "\n MEND\n", "\n ORG ", "\n LTORG\n", "\n DSECT\n",
    "\n ICTL 9,41\n", "                                                          X",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(370), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_damaged_source_gives_a_module_or_an_error(
        sample in select(&SAMPLES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..4_usize, select(INSERTS)), 1..6),
    ) {
        let mut text = sample.to_owned();
        for (place, removed, insert) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + removed), insert);
        }
        let outcome = assemble_with(&text, &[], &Options { listing: true, ..Options::default() });
        prop_assert_eq!(outcome.assembly.modules.is_empty(), outcome.messages.lines().any(|line| line.starts_with("error")));
    }
}

#[test]
fn runaway_sources_end_with_an_error() {
    let deep = |text: &str| text.repeat(100_000);
    check_messages(&[
        (" MACRO; M; M; M; MEND; M", "nested more than 1000 deep"),
        (".A AGO .A", "more often than ACTR allows"),
        ("&C SETC (4000)'A';.A ACTR 9;&D SETC '&C'; AGO .A", "does not end"),
        (" MACRO; M &A; M &A&A; MEND; M X", "grows beyond 4096 characters"),
        (&format!(" DC A({}1{})", deep("("), deep(")")), "nested more than 100 deep"),
        (&format!(" LA 1,{}1", deep("-")), "nested more than 100 deep"),
        (&format!(" DC {}", deep("(L'=")), "nested more than 100 deep"),
        (&format!("&A SETB ({}1)", deep("NOT ")), "nested more than 100 deep"),
        (&format!(" LCLA &A(1); DC C'{}'", deep("&A(")), "nested more than 100 deep"),
        (&format!("A CSECT{}", "; ORG A; DC 65535XL256'0'".repeat(3)), "more than 32 MB of text"),
    ]);
}

#[test]
fn one_cause_is_not_reported_without_end() {
    let statements: String = (0..20).map(|n| format!(" L 1,*+{n}; LR R1,2;")).collect();
    let outcome = crate::assemble(&format!("{statements} MVI 0,256"));
    assert_eq!(outcome.assembly.diagnostics.len(), 7, "{}", outcome.messages);
    assert_eq!(outcome.messages.matches("17 more times").count(), 2);
}
