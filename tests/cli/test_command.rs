//! `p8000 test`, coverage and profiles.

use crate::Folder;

const DOUBLE: &str = "\
program double(input, output);
var n: integer;
procedure complain;
begin
  writeln('negative')
end;
begin
  while not eof do
  begin
    readln(n);
    if n < 0 then
      complain
    else
      writeln(2 * n:1)
  end
end.
";

fn with_double() -> Folder {
    let folder = Folder::new();
    folder.write("t/deep/double.pas", DOUBLE);
    folder.write("t/deep/double.in", "1\n2\n3\n");
    folder.write("t/deep/double.out", "2\n4  \r\n6\n");
    folder
}

#[test]
fn a_difference_fails_until_it_is_blessed() {
    let folder = with_double();
    folder.expect(0, "test t --all-modes").prints("1 passed, 0 failed");
    folder.write("t/deep/double.in", "1\n-2\n3\n");
    folder
        .expect(1, "test t --junit r.xml")
        .prints("-4\n  +negative\n")
        .prints("0 passed, 1 failed");
    assert!(
        folder
            .text("r.xml")
            .contains(r#"<failure message="the output differs from t/deep/double.out">"#)
    );
    folder.expect(0, "test t --bless").prints("blessed");
    assert_eq!(folder.text("t/deep/double.out"), "2\nnegative\n6\n");
}

#[test]
fn each_expectation_can_fail() {
    let folder = Folder::new();
    for (directive, fault) in [
        ("status 6", "the exit status is 7, not 6"),
        ("stdout hello", "standard output lacks `hello`"),
        ("stderr hello", "standard error lacks `hello`"),
        ("error at 4", "not reported: error on line 4"),
        ("file a.txt b.txt", "a.txt was not written"),
        ("flags --max-instructions 1", "the exit status is 16, not 7"),
        ("flags --nonsense", "its flags: unexpected argument '--nonsense'"),
        ("stats 7", "`stats` is not a directive"),
    ] {
        folder.write(
            "t/p.asm",
            format!("* p8000: status 7\n* p8000: {directive}\nP CSECT\n LA 15,7\n BR 14\n END\n"),
        );
        folder.expect(1, "test t").prints(fault);
    }
}

#[test]
fn an_unexpected_error_fails_a_test_that_expects_another() {
    let folder = Folder::new();
    folder.write("t/p.pas", "program p;\nbegin\n  a := 1; (* p8000: error 104 *)\nend.\n");
    folder.expect(0, "test t");
    folder
        .write("t/p.pas", "program p;\nbegin\n  a := 1; (* p8000: error 104 *)\n  b := 1\nend.\n");
    folder.expect(1, "test t").prints("unexpected: error 104 on line 4");
}

#[test]
fn a_test_cannot_change_its_own_data() {
    let folder = Folder::new();
    let directives = "(* p8000: dd LOG=log.txt *)\n(* p8000: file log.txt new.txt *)\n";
    folder.write("t/p.pas", format!("{directives}program p(log); var log: text; begin rewrite(log); writeln(log, 'new') end."));
    folder.write("t/log.txt", "old\n");
    folder.write("t/new.txt", "new\n");
    folder.expect(0, "test t --all-modes");
    assert_eq!(folder.text("t/log.txt"), "old\n");
}

#[test]
fn a_folder_without_tests_is_no_success() {
    Folder::new().expect(12, "test .").says("there are no tests");
}

#[test]
fn coverage_counts_lines_and_routines() {
    let folder = with_double();
    folder.expect(0, "test t --coverage lcov.info");
    let coverage = folder.text("lcov.info").to_lowercase();
    for row in
        ["da:5,0", "da:10,3", "da:12,0", "da:14,3", "fnda:0,complain", "fnda:1,double", "fnh:1"]
    {
        assert!(coverage.lines().any(|line| line == row), "no {row} in\n{coverage}");
    }
}

#[test]
fn a_profile_accounts_for_every_instruction() {
    let folder = Folder::new();
    folder.write(
        "loop.asm",
        "LOOP CSECT\n USING LOOP,15\n LA 2,97\n BCT 2,*\n L 15,=V(ANSWER)\n BR 15\n END\n",
    );
    folder.expect(0, "compile seven.asm");
    let profile = folder.expect(7, "run loop.asm seven.obj --profile");
    profile
        .says("Profile of 102 instructions")
        .says("100   98.0%  LOOP")
        .says("2    2.0%  SEVEN")
        .says("97   95.1%  loop.asm:4");
}

#[test]
fn files_may_be_named_and_saved_as_on_windows() {
    let folder = Folder::new();
    let utf16 = "\u{FEFF}2\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (name, expected) in [("A", utf16), ("B", "\u{FEFF}2\r\n".into())] {
        folder.write(&format!("t/{name}.PAS"), DOUBLE);
        folder.write(&format!("t/{name}.IN"), "1\r\n");
        folder.write(&format!("t/{name}.OUT"), expected);
    }
    folder.expect(0, "test t").prints("2 passed, 0 failed");
}
