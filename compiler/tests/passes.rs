//! What each pass of the optimiser does to a small routine.
//!
//! The fragments of IR are written as `--print-after` shows them, with ` | ` between lines, and
//! without the numbers of values and blocks and the notes for the dump.

use compiler::{Options, PASSES};
use source::{SourceFile, Sources};

struct Example {
    pass: &'static str,
    /// A block, with a routine `f` that the pass changes.
    source: &'static str,
    /// In `f` before the pass, and not after it.
    before: &'static str,
    /// In `f` after the pass, and not before it.
    after: &'static str,
}

const DIVIDING_LOOP: &str = "function f(n: integer): integer;
    begin while n > 9 do n := n div 3; f := n end; begin write(f(1)) end";

const EXAMPLES: [Example; PASSES.len() - 1] = [
    Example {
        pass: "switches",
        source: "function f(n: integer): integer;
            begin case n of 1: f := 9; 2: f := 4; 3: f := 7; 4: f := 0; 5: f := 2 end end;
            begin write(f(1)) end",
        before: "Switch {",
        after: "v = Add v, -1 | If v BelowOrEqual 4 then b else b | b: | JumpTable {",
    },
    Example {
        pass: "tidy",
        source: "procedure f; label 1; begin goto 1; writeln; 1: end; begin f end",
        before: "routine F | b: | Jump(b) | b: | Return(None)",
        after: "routine F | b: | Return(None)",
    },
    Example {
        pass: "duplicate",
        source: DIVIDING_LOOP,
        before: "v = Div v, 3 | Set var0, v | Jump(b)",
        after: "v = Div v, 3 | Set var0, v | v = Get(var0) | If v Greater 9",
    },
    Example {
        pass: "storage",
        source: "procedure f(n: integer); begin write(n) end; begin f(1) end",
        before: "Set var0, v | v = Address",
        after: "Set var0, v | Store Word [slot0+0], v | v = Address",
    },
    Example {
        pass: "ssa",
        source: DIVIDING_LOOP,
        before: "v = Get(var0) | v = Div v, 3 | Set var0, v",
        after: "v = Phi b: v, b: v | v = Div v, 3 | If",
    },
    Example {
        pass: "inline",
        source: "function g(n: integer): integer; begin g := n + 1 end;
            function f: integer; begin f := g(5) end; begin write(f) end",
        before: "Call Direct",
        after: "v = AddChecked 5, 1",
    },
    Example {
        pass: "simplify",
        source: "function f: integer; var k: integer; begin k := 6; f := k * 7 end;
            begin write(f) end",
        before: "v = MulChecked 6, 7 | Return v",
        after: "Return 42",
    },
    Example {
        pass: "dead",
        source: "function f(n: integer): integer;
            begin if (n > 3) and false then n := 0; f := n end; begin write(f(1)) end",
        before: "Store Word [slot0+0], v | v = v Greater 3 | Jump(b)",
        after: "Store Word [slot0+0], v | Jump(b)",
    },
    Example {
        pass: "branches",
        source: "function f(m, n: integer): integer;
            begin if (m > 0) and (n > 5) then f := 1 else f := 2 end; begin write(f(1, 2)) end",
        before: "v = And v, v | If v NotEqual 0",
        after: "If v Greater 0 then b else b | b: | If v Greater 5",
    },
    Example {
        pass: "sink",
        source: "var a: array [0..9] of integer; function f(n: integer): integer;
            begin if (n > 0) and (a[3] > 5) then f := 1 else f := 2 end; begin write(f(1)) end",
        before: "v = Load Word [global+524] | If v Greater 0",
        after: "v = Load Word [global+524] | If v Greater 5",
    },
    Example {
        pass: "promote",
        source: "var g: integer; procedure f; begin repeat g := g + 3 until g > 99 end;
            begin f end",
        before: "b: | v = Load Word [global+512] | v = AddChecked v, 3",
        after: "Load Word [global+512] | Jump(b) | b: | v = Phi b: v, b: v | v = AddChecked v, 3",
    },
    Example {
        pass: "checks",
        source: "var a: array [0..9] of integer; procedure f(n: integer);
            begin if n >= 0 then if n < 5 then a[n] := 0 end; begin f(1) end",
        before: "CheckRange v, 0..9",
        // `simplify` then removes a check that everything passes.
        after: "CheckRange v, -2147483648..2147483647",
    },
    Example {
        pass: "hoist",
        source: "var g: integer; procedure f(n: integer);
            begin repeat g := g + n * n until g > 99 end; begin f(1) end",
        before: "v = Phi b: v, b: v | v = MulChecked v, v",
        after: "v = MulChecked v, v | Jump(b)",
    },
    Example {
        pass: "addresses",
        source: "var a: array [1..9] of integer; procedure f(n: integer); begin a[n] := 0 end;
            begin f(1) end",
        before: "CheckRange v, 1..9 | v = Mul v, 4 | Store Word [global+v+508]",
        after: "v = Add v, -1 | CheckRange v, 0..8",
    },
    Example {
        pass: "induction",
        source: "var a: array [0..99] of integer; procedure f; var i: integer;
            begin for i := 0 to 99 do a[i] := 0 end; begin f end",
        before: "v = Mul v, 4 | Store Word [global+v+512], 0",
        after: "If v LessOrEqual 396",
    },
];

#[test]
fn each_pass_has_its_effect() {
    for Example { pass, source, before, after } in EXAMPLES {
        let (old, new) = first_change(pass, source);
        let is_gone = old.contains(before) && !new.contains(before);
        assert!(is_gone && new.contains(after) && !old.contains(after), "{pass}:\n{old}\n{new}");
    }
}

#[test]
fn each_pass_has_an_example() {
    assert_eq!(EXAMPLES.map(|example| example.pass), PASSES[1..]);
}

/// The routine `f` before and after the first run of `pass` that changes it.
fn first_change(pass: &str, block: &str) -> (String, String) {
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new("t.pas", format!("program t(output); {block}.")));
    let mut steps = Vec::new();
    let compilation = compiler::compile_observed(
        &mut sources,
        file,
        &Options { optimize: true, ..Options::default() },
        &mut |_, _| Err(String::new()),
        &mut |pass, routine| steps.push((pass, outline(&routine.to_string()))),
    );
    assert!(!compilation.has_errors(), "{:?}", compilation.diagnostics);
    steps.retain(|(_, text)| text.starts_with("routine F "));
    let change = steps.windows(2).find(|pair| pair[1].0 == pass && pair[0].1 != pair[1].1);
    let Some([(_, old), (_, new)]) = change else { panic!("{pass} changes nothing") };
    (old.clone(), new.clone())
}

fn outline(text: &str) -> String {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.starts_with(';')).collect();
    let mut outline = String::new();
    for character in lines.join(" | ").chars() {
        if !(character.is_ascii_digit() && outline.ends_with(['v', 'b'])) {
            outline.push(character);
        }
    }
    outline
}
