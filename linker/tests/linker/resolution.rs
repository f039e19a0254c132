//! Symbols, constants and automatic library call.

use linker::{Contents, Input, Options};
use objfmt::deck::{EsdId, RelocationKind, SymbolKind, Text};

use crate::{
    EXTERNAL, Module, ORIGIN, SECTION, Shelf, layout, link, messages, module, options, word,
};

#[test]
fn only_an_a_constant_keeps_its_assembled_value() {
    let register = SymbolKind::PseudoRegister { alignment: 8, length: 8 };
    let mut main = Module::new("MAIN")
        .constant(RelocationKind::A, "SUB", EXTERNAL, 5)
        .constant(RelocationKind::V, "SUB", EXTERNAL, 5)
        .constant(RelocationKind::Q, "R", register, 5)
        .constant(RelocationKind::Cxd, "R", register, 5);
    main.object.relocations[3].target = EsdId(0);
    let module = module(link(vec![main.input(), Module::new("SUB").input()]));
    assert_eq!([0, 4, 8, 12].map(|address| word(&module, address)), [21, 16, 0, 8]);
}

#[test]
fn short_and_subtracted_constants_touch_only_their_bytes() {
    for (length, expected) in
        [(1, 0xEF_FF_FF_FF), (2, 0xFF_EF_FF_FF), (3, 0xFF_FF_EF_FF), (4, 0xFF_FF_FF_EF)]
    {
        let mut main = Module::new("MAIN").constant(RelocationKind::A, "SUB", EXTERNAL, u32::MAX);
        (main.object.relocations[0].length, main.object.relocations[0].subtract) = (length, true);
        assert_eq!(
            word(&module(link(vec![main.input(), Module::new("SUB").input()])), 0),
            expected
        );
    }
}

#[test]
fn a_common_is_as_long_as_its_longest_declaration_and_comes_last() {
    let inputs = [Module::new("A").common("C", 4).common("", 8), Module::new("B").common("C", 20)];
    let module = module(link(inputs.map(Module::input).to_vec()));
    assert_eq!((layout(&module).as_str(), module.length), ("A@0 B@16 C@32 $BLANKCOM@56", 64));
}

#[test]
fn a_section_supplies_the_common_of_its_name() {
    let module = module(link(vec![
        Module::new("A").common("DATA", 16).input(),
        Module::new("DATA").input(),
    ]));
    assert_eq!((layout(&module).as_str(), word(&module, 0)), ("A@0 DATA@16", 16));
}

#[test]
fn private_code_is_never_merged() {
    assert_eq!(
        layout(&module(link(vec![Module::new("").input(), Module::new("").input()]))),
        "$PRIVATE@0 $PRIVATE@16"
    );
}

#[test]
fn a_large_gap_gets_no_text() {
    let mut main = Module::new("MAIN");
    main.object.symbols[0].kind = SymbolKind::Section { origin: ORIGIN, length: 1 << 20 };
    main.object.text = vec![Text { section: SECTION, address: ORIGIN + 70_003, bytes: vec![1] }];
    let module = module(link(vec![main.input()]));
    let blocks: Vec<_> =
        module.segments[0].text.iter().map(|it| (it.address, it.bytes.len())).collect();
    assert_eq!(blocks, [(0, 8), (70_000, 8)]);
}

#[test]
fn library_call_follows_chains_but_not_weak_references() {
    let weak = SymbolKind::External { weak: true };
    let shelf = Shelf(vec![
        (
            "SYSLIB",
            "ALIAS",
            Module::new("FIRST").label("ALIAS", 8).calls("SECOND").calls("LATE").input(),
        ),
        ("SYSLIB", "SECOND", Module::new("SECOND").entry(2).input()),
        ("SYSLIB", "LATE", Module::new("LATE").input()),
        ("SYSLIB", "WEAK", Module::new("WEAK").input()),
    ]);
    let main = Module::new("MAIN").constant(RelocationKind::V, "LATE", weak, 0).constant(
        RelocationKind::V,
        "WEAK",
        weak,
        0,
    );
    let module = module(linker::link(vec![main.calls("ALIAS").input()], &shelf, &options()));
    assert_eq!(layout(&module), "MAIN@0 FIRST@16 SECOND@32 LATE@48");
    assert_eq!(([0, 4, 8].map(|address| word(&module, address)), module.entry), ([48, 0, 24], 0));
}

#[test]
fn ncal_leaves_names_for_a_later_link() {
    let shelf = Shelf(vec![("SYSLIB", "SUB", Module::new("SUB").input())]);
    let main = Module::new("MAIN").constant(RelocationKind::A, "SUB", EXTERNAL, 3).entry(4).input();
    let mut first = linker::link(vec![main], &shelf, &Options { no_call: true, ..options() });
    assert_eq!(messages(&first), "Warning: SUB is not defined; it is used by main.obj\n");
    let contents = Contents::Load(first.modules.remove(0).member.module);
    let second =
        module(linker::link(vec![Input { name: "lib".to_owned(), contents }], &shelf, &options()));
    assert_eq!((word(&second, 0), second.entry), (19, 4));
}

#[test]
fn a_deck_replaces_the_section_of_a_load_module() {
    let old = [
        Module::new("SUB").label("GO", 4).calls("GONE"),
        Module::new("MAIN").calls("GO").entry(2),
        Module::new("GONE"),
    ];
    let contents = Contents::Load(module(link(old.map(Module::input).to_vec())));
    let new = Module::new("SUB").label("GO", 12).input();
    let module = module(link(vec![
        Module::new("PAD").input(),
        new,
        Input { name: "old".to_owned(), contents },
    ]));
    assert_eq!(layout(&module), "PAD@0 SUB@16 MAIN@32 GONE@48");
    assert_eq!((word(&module, 32), module.entry), (28, 34));
}
