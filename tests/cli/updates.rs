//! A file that is read through one DD and written through another.

use std::fs::File;

use s370::ebcdic::CodePage;

use crate::{Folder, Outcome};

/// Divides 100 by each number. It stops early at 99, and fails at the very end after a 50.
const PASCAL: &str = "program update(before, after, output);
var before, after: text; n: integer;
begin
  n := 0; reset(before); rewrite(after);
  while (n <> 99) and not eof(before) do begin readln(before, n); writeln(after, 100 div n:1) end;
  if n = 50 then halt
end.";

const FORTRAN: &str = "
   10 READ (1, 20, END=30) N
   20 FORMAT (I2)
      IF (N .EQ. 0) STOP 8
      N = 100 / N
      WRITE (2, 20) N
      GO TO 10
   30 STOP
      END
";

#[test]
fn the_old_contents_stay_if_the_run_fails_before_it_has_read_them_all() {
    let folder = Folder::new();
    folder.write("u.pas", PASCAL);
    for (old, status, new) in [
        ("1\n2\n0\n4\n", 8, "1\n2\n0\n4\n"),
        ("1\n0\n", 8, "1\n0\n"),
        ("1\n2\n", 0, "100\n50\n"),
        ("1\n99\n4\n", 0, "100\n1\n"),
        ("1\n50\n", 8, "100\n2\n"),
    ] {
        folder.write("master", old);
        let log = folder.expect(status, "run u.pas --dd BEFORE=master --dd AFTER=./master").stderr;
        assert_eq!(folder.text("master"), new);
        assert_eq!(log.contains("master keeps its old contents"), old == new, "{log}");
    }
}

#[test]
fn so_they_do_in_fortran_and_in_a_job() {
    let folder = Folder::new();
    folder.write("u.f", FORTRAN);
    folder.write("disk/MASTER", " 2\n 0\n 4\n");
    folder.keeps("disk/MASTER", 8, "run u.f --dd FT01F001=disk/MASTER --dd FT02F001=disk/MASTER");
    folder.expect(0, "link u.f -o disk/LOAD --name U");
    let step = "// EXEC PGM=U\n//STEPLIB DD DSN=LOAD,DISP=SHR\n//FT06F001 DD SYSOUT=A\n\
                //FT01F001 DD DSN=MASTER,DISP=OLD\n//FT02F001 DD DSN=MASTER,DISP=OLD\n";
    folder.job(8, step, "");
    assert_eq!(folder.text("disk/MASTER"), " 2\n 0\n 4\n");
    folder.write("disk/MASTER", " 2\n 4\n");
    folder.job(0, step, "");
    assert_eq!(folder.text("disk/MASTER"), "50\n25\n");
}

#[test]
#[cfg(unix)]
fn standard_input_counts_as_one_of_the_two() {
    let folder = Folder::new();
    folder.write("u.pas", PASCAL);
    for (old, new) in [("1\n0\n4\n", "1\n0\n4\n"), ("1\n2\n", "100\n50\n")] {
        folder.write("master", old);
        let mut run = folder.p8000("run u.pas --dd BEFORE=- --dd AFTER=master");
        Outcome::of(run.stdin(File::open(folder.path("master")).unwrap()));
        assert_eq!(folder.text("master"), new);
    }
}

#[test]
fn a_program_reads_back_what_it_has_written() {
    let folder = Folder::new();
    let program = "program p(a, b, output); var a, b: text;
        begin rewrite(a); writeln(a, 'new'); close(a); reset(b); writeln(b^) end.";
    folder.write("p.pas", program);
    folder.write("work", "old\n");
    assert_eq!(folder.expect(0, "run p.pas --dd A=work --dd B=work").stdout, "n\n");
}

#[test]
fn text_is_appended_on_a_new_line_whatever_its_format() {
    let folder = Folder::new();
    folder.write("disk/LOG", "one");
    let dd = "DSN=LOG,DISP=MOD,DCB=(RECFM=FB,LRECL=80)";
    folder.job(0, &format!("// EXEC PGM=IEBGENER\n//SYSUT2 DD {dd}\n//SYSUT1 DD *\ntwo\n"), "");
    assert_eq!(folder.text("disk/LOG"), "one\ntwo\n");
}

#[test]
fn appending_never_mixes_two_encodings() {
    let folder = Folder::new();
    let card = |text| CodePage::default().encode_str(&format!("{text:80}")).unwrap();
    let copy = "// EXEC PGM=IEBGENER\n//SYSUT2 DD DSN=LOG,DISP=MOD\n//SYSUT1 DD *\ntwo\n";
    for old in [b"\xFF\xFEa\0\n\0".to_vec(), "one\u{85}".into()] {
        folder.write("disk/LOG", &old);
        folder.job(12, copy, "").says("appended only as UTF-8");
        assert_eq!(folder.read("disk/LOG"), old);
    }
    folder.write("disk/LOG", card("one"));
    folder.job(0, copy, "");
    assert_eq!(folder.read("disk/LOG"), [card("one"), card("two")].concat());
}

#[test]
fn a_member_that_is_being_read_is_not_cut_short_through_its_path() {
    let folder = Folder::new();
    folder.write(
        "u.pas",
        PASCAL
            .replace("(before, after", "(after")
            .replace("reset(before)", "reset(before, 'LIB(A)')"),
    );
    for (old, status, new) in [("1\n0\n4\n", 8, "1\n0\n4\n"), ("1\n2\n", 0, "100\n50\n")] {
        folder.write("lib/a.txt", old);
        folder.expect(status, "run u.pas --dd LIB=lib --dd AFTER=lib/a.txt");
        assert_eq!(folder.text("lib/a.txt"), new);
    }
}
