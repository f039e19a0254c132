//! What users stored with the first release must run with every later one. The files in
//! `version1` were made from `examples/`, `variables.pas` and the sources beside them, and must
//! never be made again. Nor must those in `descriptions2`, which come from `testdata/externals`.

use crate::Folder;

/// A folder with the stored files.
fn stored() -> Folder {
    stored_in("version1")
}

fn stored_in(name: &str) -> Folder {
    let folder = Folder::new();
    let files = std::fs::read_dir(format!("{}/tests/cli/{name}", env!("CARGO_MANIFEST_DIR")));
    for file in files.unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn decks_and_load_libraries_of_version_1_print_what_they_did() {
    let folder = stored();
    for (files, expected) in [
        ("calendar.obj", "calendar.out"),
        ("calendar.xmi", "calendar.out"),
        ("fit.obj polfit.obj", "fit.out"),
        ("timetable.obj --dd SYSIN=timetable.in --dd SCHOOL=school.db", "timetable.out"),
    ] {
        let printed = folder.expect(0, &format!("run {files}")).stdout;
        assert_eq!(printed, folder.text(expected), "{files}");
    }
}

#[test]
fn traceback_tables_of_version_1_are_still_read() {
    let dump = stored().expect(8, "run variables.obj").stdout;
    for part in ["13 is not in 1..12", "In INSPECT, line 24", "SHADE    = GREEN", "YEAR     = 13"] {
        assert!(dump.contains(part), "{part} is missing from\n{dump}");
    }
}

#[test]
fn record_files_of_version_1_read_the_same() {
    for (program, files) in [
        ("records.pas --dialect aaec1978", "--dd CODES=codes.dat --dd BYTES=bytes.dat"),
        (
            "records.pas --dialect aaec1978",
            "--dd CODES=codes.dat,lrecl=3 --dd BYTES=bytes.dat,lrecl=4",
        ),
        ("records.pas", "--dd CODES=codes.dat --dd BYTES=bytes.dat"),
    ] {
        stored().expect(0, &format!("run {program} {files}")).prints(" ABC DEF 0 7 255");
    }
    for option in ["T+", "T-"] {
        stored()
            .expect(
                0,
                &format!(
                    "run variants.pas --dialect iso7185 --option {option} --dd F=variants.dat"
                ),
            )
            .prints(" 42 2.5");
    }
}

#[test]
fn a_module_of_version_1_shares_the_heap_with_a_new_main_program() {
    stored().expect(0, "run heap-main.pas heap-module.obj").prints(" 1 2 TRUE");
}

#[test]
fn decks_with_descriptions_of_version_2_run_and_are_checked() {
    let folder = stored_in("descriptions2");
    for program in ["routines.obj numerics.obj", "assembler-main.obj tally.obj remember.obj"] {
        let (name, status) =
            if program.starts_with("routines") { ("routines", 0) } else { ("assembler-main", 13) };
        let printed = folder.expect(status, &format!("run {program}")).stdout;
        assert_eq!(printed, folder.text(&format!("{name}.out")));
    }
    let refusal = folder.expect(12, "run result.obj library.obj").stderr;
    assert!(refusal.contains("`function half(x: shortreal): shortreal; fortran;`"), "{refusal}");
    assert!(folder.expect(0, "dump library.obj").stdout.contains("REAL FUNCTION HALF(REAL X)"));
}
