//! `p8000 check`.

use crate::Folder;

const CALLER: &str = "program caller(output);
function twice(x: real): real; fortran;
begin writeln(twice(1.0)) end.";
const TWICE: &str = "      REAL FUNCTION OTHER*8(X)
      REAL*8 X, TWICE
      ENTRY TWICE(X)
      TWICE = 2 * X
      OTHER = TWICE
      RETURN
      END
";
const TWO_DUMMIES: &str = "      REAL FUNCTION TWICE*8(X, Y)
      REAL*8 X, Y
      TWICE = X + Y
      RETURN
      END
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("caller.pas", CALLER);
    folder.write("twice.f", TWICE);
    folder.write("wrong.f", TWO_DUMMIES);
    folder.write("typo.pas", "program typo(output); begin writeln(a); writeln(b) end.");
    folder.write("long.f", "      COMMON /B/ K(50)\n      K(1) = 1\n      END\n");
    folder.write("short.f", "      BLOCK DATA\n      COMMON /B/ K\n      DATA K /1/\n      END\n");
    folder
}

#[test]
fn a_sound_program_gives_no_word_and_no_file() {
    let folder = folder();
    let count = || std::fs::read_dir(folder.path("")).unwrap().count();
    let before = count();
    for files in ["caller.pas twice.f", "main.asm seven.asm", "twice.f"] {
        let outcome = folder.expect(0, &format!("check {files}"));
        assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("", ""));
    }
    folder.expect(2, "check twice.f --listing twice.lst").says("writes no file");
    assert_eq!(count(), before);
}

#[test]
fn it_says_what_a_link_says() {
    let folder = folder();
    for (status, files, code) in [
        (12, "caller.pas", "error[3001]"),
        (0, "caller.pas --let", "warning[3001]"),
        (12, "caller.pas wrong.f", "error[3010]"),
        (12, "twice.f wrong.f", "error[3002]"),
        (12, "long.f short.f", "error[3013]"),
        (12, "typo.pas", "error[104]"),
    ] {
        let checked = folder.expect(status, &format!("check {files}")).says(code);
        assert_eq!(checked.stderr, folder.expect(status, &format!("link {files}")).stderr);
    }
}

#[test]
fn an_error_in_one_file_neither_hides_nor_invents_those_of_the_link() {
    let folder = folder();
    folder.expect(12, "check caller.pas wrong.f typo.pas").says("error[104]").says("error[3010]");
    folder.write("twice.f", TWICE.replace("2 * X", "2 * * * X"));
    let outcome = folder.expect(12, "check caller.pas twice.f").says("error[1006]");
    assert!(!outcome.stderr.contains("[3001]"), "{}", outcome.stderr);
}

#[test]
fn a_job_is_read_and_not_run() {
    let folder = folder();
    folder.write("good.jcl", "//J JOB\n//S EXEC MINE\n");
    folder.write("procs/MINE", "//MINE PROC\n//S EXEC PGM=ABSENT\n");
    assert_eq!(folder.expect(0, "check good.jcl --proclib procs").stderr, "");
    folder.expect(12, "check good.jcl typo.pas").says("error[4011]").says("error[104]");
}
