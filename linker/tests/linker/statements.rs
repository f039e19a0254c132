//! Control statements.

use linker::Input;
use objfmt::load::Alias;

use crate::{Module, Shelf, layout, link, messages, module, name, options, statements, word};

#[test]
fn name_ends_a_module_and_an_alias_enters_at_its_symbol() {
    let outcome = link(vec![
        Module::new("A").label("SIDE", 8).entry(2).input(),
        statements(" ALIAS SIDE,OTHER\n SETCODE AC(1)\n NAME ONE(R)"),
        Module::new("A").label("GO", 6).input(),
        statements("* a comment\nentry go\n NAME TWO     and a remark"),
    ]);
    let [one, two] = [0, 1].map(|index| &outcome.modules[index].member);
    assert_eq!((one.name, one.module.entry, one.module.authorization), (name("ONE"), 2, 1));
    assert_eq!(
        one.aliases,
        [Alias { name: name("OTHER"), entry: 2 }, Alias { name: name("SIDE"), entry: 8 }]
    );
    assert_eq!((two.name, two.module.entry, outcome.modules.len()), (name("TWO"), 6, 2));
}

#[test]
fn change_and_replace_apply_to_the_next_module_only() {
    let module = module(link(vec![
        statements(" CHANGE OLD(NEW),A(RENAMED)"),
        Module::new("A").calls("OLD").input(),
        Module::new("B").calls("OLD").input(),
        statements(" REPLACE NEW"),
        Module::new("NEW").calls("UNNEEDED").input(),
        Module::new("OLD").input(),
        Module::new("NEW").input(),
    ]));
    assert_eq!(layout(&module), "RENAMED@0 B@16 OLD@32 NEW@48");
    assert_eq!((word(&module, 0), word(&module, 16)), (48, 32));
}

#[test]
fn order_moves_sections_and_commons_and_aligns_on_pages() {
    let continued = format!("{:71}X\n               B(P)", " ORDER C,");
    let module = module(link(vec![
        Module::new("A").common("C", 8).input(),
        Module::new("B").input(),
        statements(&continued),
    ]));
    assert_eq!(layout(&module), "C@0 B@4096 A@4112");
    assert!(module.attributes.page_aligned);
}

#[test]
fn include_and_library_choose_their_libraries() {
    let shelf = Shelf(vec![
        ("MINE", "A", Module::new("A").calls("SUB").calls("NEVER").input()),
        ("DECK", "", Module::new("B").input()),
        ("SYSLIB", "SUB", Module::new("WRONG").label("SUB", 0).input()),
        ("SYSLIB", "NEVER", Module::new("NEVER").input()),
        ("MINE", "SUB", Module::new("SUB").input()),
    ]);
    let outcome = linker::link(
        vec![statements(" INCLUDE MINE(A),DECK\n LIBRARY MINE(SUB),*(NEVER)")],
        &shelf,
        &options(),
    );
    assert_eq!(messages(&outcome), "Warning: NEVER is not defined; it is used by a.obj\n");
    assert_eq!(layout(&outcome.modules[0].member.module), "A@0 B@16 SUB@32");
}

#[test]
fn an_input_cannot_include_itself() {
    let circle = Input { name: "circle".to_owned(), ..statements(" INCLUDE DECK") };
    let outcome =
        linker::link(vec![circle.clone()], &Shelf(vec![("DECK", "", circle)]), &options());
    assert_eq!(messages(&outcome), "Fatal: circle includes itself\n");
}

#[test]
fn a_faulty_statement_is_named_with_its_card() {
    for (text, problem) in [
        (" LINK A", "`LINK` is not a linkage editor statement"),
        (" ENTRY", "ENTRY needs an operand"),
        (" CHANGE A", "the operand at `A` does not have a form that CHANGE takes"),
        (" CHANGE A(B", "a `)` is missing"),
        (" ALIAS MUCHTOOLONG", "the name `MUCHTOOLONG` is longer than eight characters"),
        (" ORDER A,", "the statement's continuation is missing"),
        (" INCLUDE LIB(X)", "not found"),
    ] {
        let outcome = link(vec![Module::new("A").input(), statements(&format!("*\n{text}"))]);
        assert_eq!(messages(&outcome), format!("Fatal: x.lked: card 2: {problem}\n"));
        assert!(outcome.modules.is_empty());
    }
}
