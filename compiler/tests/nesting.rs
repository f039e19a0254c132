//! The deepest sources that the front ends accept compile on a thread with a small stack.

use compiler::{Language, Options};
use source::{SourceFile, Sources};

/// A little under Pascal's limit, which also counts the levels around the nest.
const DEEP: usize = 4_990;

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

fn assert_compiles(language: Language, text: String) {
    let compile = move || {
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new("deep", text));
        let options = Options { language, ..Options::default() };
        compiler::compile(&mut sources, file, &options, &mut |_, _| Err(String::new()))
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(compile).unwrap();
    let compilation = thread.join().unwrap();
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics[0]);
}

#[test]
fn pascal_statements_and_expressions() {
    let statements = [
        format!("i := {}", nest("(1 + i * ", "i", ")", DEEP)),
        format!("s := {}", nest("(s + s * ", "s", ")", DEEP)),
        format!("b := {}", nest("not ", "b", "", DEEP)),
        format!("i := {}", nest("a[", "i", "]", DEEP / 2)),
        format!("i := {}", nest("abs(", "i", ")", DEEP / 2)),
        nest("while b do ", "i := 1", "", DEEP),
        nest("case i of 1: ", "i := 1", " end", DEEP),
    ];
    let variables = "i: integer; b: boolean; s: set of 0..9; a: array [0..9] of integer";
    for statement in statements {
        let text = format!("program t; var {variables}; begin {statement} end.");
        assert_compiles(Language::Pascal, text);
    }
}

#[test]
fn pascal_declarations() {
    for declaration in [
        format!("var v: {}", nest("record a: ", "integer", " end", DEEP)),
        format!("var v: record {} end", nest("case boolean of true: (", "", ")", DEEP)),
        format!("procedure p{}; begin end", nest("(procedure q", "", ")", DEEP)),
    ] {
        assert_compiles(Language::Pascal, format!("program t; {declaration}; begin end."));
    }
}

/// A chain of operators is a tree as deep as the statement is long.
#[test]
fn fortran_expressions() {
    for statement in [
        format!("X=J{}", "*X".repeat(16_400)),
        format!("A(1{})=1", "+1-1".repeat(8_200)),
        format!("DATA A(1{})/1./", "+1-1".repeat(8_200)),
        format!("X={}", nest("SIN(", "X", ")", 1_990)),
    ] {
        let fields: Vec<_> = statement.as_bytes().chunks(66).map(String::from_utf8_lossy).collect();
        let text = format!("      REAL A(9)\n      {}\n      END\n", fields.join("\n     1"));
        assert_compiles(Language::Fortran, text);
    }
}
