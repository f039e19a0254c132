//! The flags of `p8000 run`, and its exit status.

use std::io::Read;
use std::process::Stdio;

use super::Folder;

/// Copies DD IN$ to SYSPRINT as print lines, then returns the length of its PARM.
pub const LIST: &str = "\
LIST     CSECT
         SAVE  (14,12)
         LR    12,15
         USING LIST,12
         L     2,0(,1)
         LR    3,13
         LA    13,SAVEAREA
         OPEN  (IN,,OUT,(OUTPUT))
NEXT     GET   IN,LINE
         PUT   OUT,LINE
         B     NEXT
END      LH    15,0(,2)
         LR    13,3
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
LINE     DS    CL80
IN       DCB   DDNAME=IN$,DSORG=PS,MACRF=GM,EODAD=END
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM,RECFM=FA,LRECL=80
         END
";

fn with_list() -> Folder {
    let folder = Folder::new();
    folder.write("list.asm", LIST);
    folder.write("a.txt", "1one\r\n");
    folder.write("b.txt", "0two");
    folder
}

#[test]
fn a_repeated_dd_is_a_concatenation_and_asa_prints_it() {
    let (folder, run) = (with_list(), "run list.asm --dd IN$=a.txt --dd in$=b.txt");
    assert_eq!(folder.expect(0, run).stdout, "1one\n0two\n");
    assert_eq!(folder.expect(0, &format!("{run} --asa")).stdout, "\x0Cone\n\ntwo\n");
}

#[test]
fn the_return_code_is_the_status_and_never_wraps_to_success() {
    let folder = with_list();
    folder.expect(11, "run list.asm --dd IN$=@dummy --parm 5,5 --summary");
    folder.expect(255, &format!("run list.asm --dd IN$=@dummy --parm {}", "X".repeat(256)));
}

#[test]
fn a_missing_dd_shows_the_flag_and_the_abend_is_in_the_statistics() {
    let folder = with_list();
    folder.expect(16, "run list.asm --stats s.json").says("add --dd 'IN$=PATH'").says("abend S0C1");
    assert!(folder.text("s.json").contains(r#""abend":"S0C1""#));
}

#[test]
fn a_library_member_runs_with_a_count_and_a_trace() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm -o lib.xmi --name MAIN");
    folder
        .expect(7, "run lib.xmi --member MAIN --stats - --trace")
        .prints(r#""instructions":5"#)
        .says("ANSWER+0");
    folder.expect(16, "run lib.xmi --max-instructions 4").says("S322");
}

#[test]
fn an_abend_names_its_source_line() {
    let folder = Folder::new();
    folder
        .write("loop.pas", "program turn(output);\nbegin\n  writeln;\n  repeat until false\nend.");
    folder
        .expect(16, "run loop.pas -O0 --max-instructions 99999")
        .says("loop.pas:4: abend S322 in TURN");
    // The library is overwritten first, so that it cannot give its own dump.
    folder.write(
        "wild.f",
        "      REAL A(1)\n      DO 1 I = 1, 999999\n    1 A(I) = I\n      PRINT *, A\n      END",
    );
    folder.expect(16, "run wild.f").says("wild.f:3: abend S0C4 in MAIN");
    folder.write("zero.asm", "ZERO CSECT\n SR 1,1\n DR 0,1\n END");
    folder.expect(16, "run zero.asm").says("zero.asm:3: abend S0C9 in ZERO");
}

#[test]
fn sysprint_cannot_be_an_input() {
    let folder = with_list();
    folder.expect(2, "run list.asm --dd SYSPRINT=list.asm");
    assert_eq!(folder.text("list.asm"), LIST);
}

const COPY: &str = "\
program copy(original, copy);
var original, copy: text; c: char;
begin
  rewrite(copy);
  reset(original);
  while not eoln(original) do begin read(original, c); write(copy, c, c) end
end.
";

#[test]
fn a_file_can_be_read_through_one_dd_and_written_through_another() {
    let folder = Folder::new();
    folder.write("copy.pas", COPY);
    folder.write("text", "abc\n");
    folder.expect(0, "run copy.pas --dd ORIGINAL=text --dd COPY=./text");
    assert_eq!(folder.text("text"), "aabbcc\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_that_shows_at_close_is_a_run_time_error() {
    let folder = with_list();
    folder.write("copy.pas", COPY);
    let outcome = folder.expect(8, "run copy.pas --dd ORIGINAL=a.txt --dd COPY=/dev/full");
    outcome.says("/dev/full: No space left").says("I/O error on the file COPY");
    folder.write("one.pas", "program one(output); begin writeln(1) end.");
    folder.expect(8, "run one.pas --dd SYSPRINT=/dev/full").says("I/O error on the file OUTPUT");
}

#[test]
fn a_dd_named_after_a_standard_file_is_not_ignored_in_silence() {
    let folder = Folder::new();
    folder.write("one.pas", "program one(output); begin writeln(1) end.");
    folder.expect(0, "run one.pas --dd OUTPUT=text").says("the standard file is the DD SYSPRINT");
}

#[test]
fn a_line_appears_while_the_program_computes() {
    let folder = Folder::new();
    folder.write("busy.pas", "program busy(output); begin writeln('wait'); while true do end.");
    let mut child = folder.p8000("run busy.pas --time 60").stdout(Stdio::piped()).spawn().unwrap();
    let mut shown = [0; 100];
    let length = child.stdout.take().unwrap().read(&mut shown).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(&shown[..length], b"wait\n");
}

#[test]
fn many_text_files_are_open_at_once_in_a_small_region() {
    let folder = Folder::new();
    let each = |make: fn(u32) -> String| (0..30).map(make).collect::<String>();
    let (names, writes) =
        (each(|n| format!(", f{n}")), each(|n| format!("rewrite(f{n}); writeln(f{n}, {n}:1);")));
    folder.write("many.pas", format!("program many(output{names}); var local{names}: text; begin {writes} rewrite(local); writeln(local) end."));
    folder.expect(
        0,
        &format!("run many.pas --region 256K {}", each(|n| format!(" --dd F{n}={n}.txt"))),
    );
    assert_eq!(folder.text("29.txt"), "29\n");
}

#[test]
fn the_storage_that_is_said_to_be_lacking_is_enough() {
    let folder = Folder::new();
    folder.write("copy.pas", COPY);
    let run =
        |region: u32| format!("run copy.pas --region {region}K --dd COPY=- --dd ORIGINAL=copy.pas");
    let refusal = folder.expect(8, &run(68)).says("the region is too small").stderr;
    let lacking: u32 = refusal.matches(char::is_numeric).collect::<String>().parse().unwrap();
    folder.expect(0, &run(68 + lacking + 2));
}

#[test]
fn dd_names_that_differ_only_after_eight_characters_are_refused() {
    let folder = Folder::new();
    let run = "run main.asm seven.asm --dd resultsodd=a.txt";
    folder.expect(7, &format!("{run} --dd RESULTSODD=b.txt"));
    folder
        .expect(2, &format!("{run} --dd resultsone=b.txt"))
        .says("`resultsodd` and `resultsone` are both the DD RESULTSO");
}
