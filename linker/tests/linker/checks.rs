//! What a link refuses, and how it says so.

use linker::Options;
use objfmt::deck::{Interface, InterfaceItem, InterfaceRole, RelocationKind, SymbolKind};

use crate::{Module, Shelf, link, messages, module, name, options};

fn refusal<const N: usize>(modules: [Module; N]) -> String {
    let outcome = link(modules.map(Module::input).to_vec());
    assert!(outcome.modules.is_empty());
    messages(&outcome)
}

impl Module {
    /// An item's fingerprint is the length of its type's name.
    fn declares(mut self, role: InterfaceRole, spelling: &str, items: &[&str]) -> Self {
        let item = |text: &&str| InterfaceItem {
            fingerprint: text.rsplit(' ').next().unwrap().len() as u64,
            text: text.to_string(),
        };
        let (name, spelling, items) =
            (name(spelling), spelling.to_owned(), items.iter().map(item).collect());
        self.object.interfaces.push(Interface { role, name, spelling, items });
        self
    }
}

#[test]
fn an_unresolved_name_comes_with_its_users_and_the_nearest_match() {
    assert_eq!(
        refusal([
            Module::new("A").calls("REDUCE"),
            Module::new("B").calls("REDUCE"),
            Module::new("REDUSE")
        ]),
        "Error: REDUCE is not defined; it is used by a.obj, b.obj\n  note: the nearest name is REDUSE, in reduse.obj\n"
    );
}

#[test]
fn let_makes_a_module_in_spite_of_errors() {
    let inputs = vec![Module::new("A").calls("X").input(), Module::new("A").input()];
    let outcome =
        linker::link(inputs, &Shelf(Vec::new()), &Options { allow_errors: true, ..options() });
    assert_eq!((outcome.messages.len(), outcome.modules[0].member.module.length), (2, 16));
}

#[test]
fn a_name_may_be_defined_only_once() {
    assert_eq!(
        refusal([Module::new("A"), Module::new("B").label("A", 4)]),
        "Error: A is defined twice: in a.obj and in b.obj\n"
    );
    assert_eq!(
        refusal([Module::new("B").label("A", 4), Module::new("A")]),
        "Error: A is defined twice: in b.obj and in a.obj\n"
    );
    let defining =
        |spelling| Module::new(spelling).declares(InterfaceRole::RoutineDefined, spelling, &[]);
    let text = refusal([defining("calculateA"), defining("calculateB")]);
    assert!(
        text.contains("`calculateA` and `calculateB` agree in the first eight characters"),
        "{text}"
    );
}

#[test]
fn a_heading_must_equal_its_definition() {
    let user =
        |items| Module::new("MAIN").calls("ADD").declares(InterfaceRole::RoutineUsed, "add", items);
    let definer = || {
        Module::new("ADD").declares(
            InterfaceRole::RoutineDefined,
            "ADD",
            &["x: integer", "y: real"],
        )
    };
    module(link(vec![user(&["a: integer", "b: real"]).input(), definer().input()]));
    assert_eq!(
        refusal([user(&["a: integer", "b: integer"]), definer()]),
        "Error: the heading of ADD in main.obj disagrees with its definition in add.obj\n  \
         note: item 2 in main.obj is `b: integer`\n  note: item 2 in add.obj is `y: real`\n"
    );
    assert!(refusal([user(&["a: integer"]), definer()]).contains("there is no item 2 in main.obj"));
}

#[test]
fn a_module_sees_a_prefix_of_the_globals() {
    let program = || {
        Module::new("MAIN")
            .declares(InterfaceRole::ProgramGlobals, "main", &["a: integer", "b: real"])
            .entry(2)
    };
    let part =
        |items| Module::new("PART").declares(InterfaceRole::ModuleGlobals, "part", items).entry(0);
    assert_eq!(module(link(vec![part(&["a: integer"]).input(), program().input()])).entry, 18);
    for items in [&["b: real"][..], &["a: integer", "b: real", "c: real"]] {
        assert!(
            refusal([program(), part(items)])
                .contains("the global variables of part.obj disagree with those of main.obj")
        );
    }
}

#[test]
fn a_common_must_fit_the_section_that_supplies_it() {
    assert_eq!(
        refusal([Module::new("A").common("DATA", 17), Module::new("DATA")]),
        "Error: common DATA has 17 bytes in a.obj, but the section that supplies it in data.obj has only 16\n"
    );
}

#[test]
fn a_module_must_fit_16_megabytes() {
    let text = refusal([Module::new("A").common("BIG", 0xFF_FFF0)]);
    assert!(
        text.starts_with("Fatal: the module needs 16777216 bytes") && text.contains("BIG in a.obj"),
        "{text}"
    );
    assert_eq!(
        module(link(vec![Module::new("A").common("BIG", 0xFF_FFE8).input()])).length,
        0xFF_FFF8
    );
}

#[test]
fn an_offset_must_fit_its_q_constant() {
    let register = SymbolKind::PseudoRegister { alignment: 1, length: 256 };
    let mut main = Module::new("A").constant(RelocationKind::Q, "P", register, 0).constant(
        RelocationKind::Q,
        "Q",
        register,
        0,
    );
    main.object.relocations[1].length = 1;
    assert!(refusal([main]).starts_with("Error: 256 does not fit the 1-byte"));
}

#[test]
fn decks_of_the_1978_compiler_do_not_mix_with_ours() {
    let (old, table) = (|| Module::new("ADD").calls("ADD@"), || Module::new("ADD@"));
    let main = || Module::new("MAIN").calls("ADD").calls("P@V1");
    assert!(refusal([main(), old(), table(), Module::new("P@V1")]).starts_with(
        "Error: add.obj comes from the Pascal 8000 compiler of 1978, and main.obj from p8000"
    ));
    module(link(vec![Module::new("MAIN").calls("ADD").input(), old().input(), table().input()]));
}
