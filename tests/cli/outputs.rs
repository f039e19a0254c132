//! Outputs are whole or absent, and the same on every run.

use crate::{Folder, Outcome};

#[test]
fn a_failed_build_leaves_the_old_output_and_nothing_else() {
    let folder = Folder::new();
    folder.write("old.xmi", "old");
    folder.expect(12, "link main.asm -o old.xmi --map new.map");
    folder
        .expect(12, "link main.asm seven.asm -o old.xmi --map absent/new.map")
        .says("cannot write absent/new.map");
    assert_eq!(folder.text("old.xmi"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn an_output_may_not_be_an_input() {
    let folder = Folder::new();
    folder.expect(2, "compile main.asm -o ./main.asm").says("is also an input");
    folder.expect(2, "link main.asm seven.asm -o x --map x").says("is also another output");
}

#[test]
fn a_listing_is_written_in_spite_of_errors() {
    let folder = Folder::new();
    folder.write("bad.asm", " NOSUCH 1\n END\n");
    folder.expect(12, "compile bad.asm --listing bad.lst");
    assert!(folder.text("bad.lst").contains("NOSUCH") && !folder.path("bad.obj").exists());
}

#[test]
fn source_date_epoch_fixes_every_date() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm");
    let outcome = folder.expect(0, "dump main.xmi").prints("Linked by P8000LINK");
    assert!(
        outcome
            .stdout
            .lines()
            .filter(|line| line.contains(" on day "))
            .all(|line| line.contains("78.052"))
    );
    let time = s370::ebcdic::CodePage::default().encode_str("19780221120000").unwrap();
    assert!(folder.read("main.xmi").windows(time.len()).any(|bytes| bytes == time));
    let outcome = Outcome::of(folder.p8000("compile main.asm").env("SOURCE_DATE_EPOCH", "soon"));
    assert_eq!(outcome.says("SOURCE_DATE_EPOCH").status, 2);
}

#[test]
fn a_closed_pipe_ends_a_dump_quietly() {
    let folder = Folder::new();
    folder.expect(0, "compile main.asm");
    let (_, writer) = std::io::pipe().unwrap();
    let outcome = Outcome::of(folder.p8000("dump main.obj").stdout(writer));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    Folder::new()
        .expect(12, "compile main.asm -o /dev/full")
        .says("cannot write /dev/full: No space left");
}

#[test]
#[cfg(unix)]
fn an_output_is_written_through_a_link() {
    let folder = Folder::new();
    folder.write("target.obj", "old");
    std::os::unix::fs::symlink("target.obj", folder.path("link.obj")).unwrap();
    folder.expect(0, "compile main.asm -o link.obj");
    assert!(
        folder.path("link.obj").is_symlink() && objfmt::deck::is_deck(&folder.read("target.obj"))
    );
}

#[test]
fn help_completions_and_manual_know_the_commands() {
    let folder = Folder::new();
    folder.expect(0, "link --help").prints("Examples:");
    folder.expect(0, "completions bash").prints("--maclib");
    folder.expect(0, "man").prints(".TH p8000 1");
    folder.expect(0, "man --folder man1");
    assert!(folder.text("man1/p8000-link.1").contains("blksize"));
}

#[test]
fn a_mark_in_the_listing_allows_for_tabs() {
    let folder = Folder::new();
    folder.write("t.pas", "program t;\nbegin\n\tif\tx\nthen end.");
    let listing = folder.expect(12, "compile t.pas --listing -").stdout;
    let column = |text| listing.lines().find_map(|line| line.find(text)).unwrap();
    assert_eq!(column("if      x") + 9, column("@104"));
}

#[test]
fn the_assembly_of_several_fortran_units_runs_like_their_deck() {
    let folder = Folder::new();
    folder.write("entries.f", include_str!("../../testdata/fortran/language/entries.f"));
    folder.expect(0, "compile entries.f -S -o entries.asm");
    let [direct, assembled] = ["run entries.f", "run entries.asm"].map(|it| folder.expect(0, it));
    assert_eq!((assembled.stdout, assembled.stderr), (direct.stdout, String::new()));
}
