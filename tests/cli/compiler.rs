//! The compiler's own flags and needs.

use crate::{Folder, Outcome};

const PASCAL: &str = "program t(output); var k: integer; begin k := 6; writeln(k * 7) end.";

#[test]
fn the_ir_is_printed_after_the_passes_that_are_named() {
    let folder = Folder::new();
    folder.write("t.pas", PASCAL);
    folder.write("f.f", "      X = SQRT(2.0)\n      END\n");
    folder.expect(0, "compile t.pas -o plain.obj");
    let outcome = folder.expect(0, "compile t.pas --print-after lower,ssa").says("MulChecked");
    let headings: Vec<_> = outcome.stderr.lines().filter(|it| it.starts_with("; after")).collect();
    assert_eq!(headings, ["; after lower", "; after ssa"]);
    assert_eq!(folder.read("t.obj"), folder.read("plain.obj"));

    folder.expect(0, "compile f.f --print-after all").says("; after tidy\nroutine MAIN");
    folder.expect(2, "compile t.pas --print-after none").says("possible values: lower,");
    folder.expect(2, "compile main.asm --print-after ssa").says("Pascal and FORTRAN sources");
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_compiles_in_a_small_address_space() {
    let folder = Folder::new();
    folder.write("t.pas", PASCAL);
    let mut limited = folder.command("sh", r#"-c 'ulimit -v 250000; exec "$0" compile t.pas'"#);
    let outcome = Outcome::of(limited.arg(env!("CARGO_BIN_EXE_p8000")));
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
}
