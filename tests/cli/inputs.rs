//! The kinds of file that a build takes, and the libraries that it searches.

use crate::{Folder, answer};

#[test]
fn binary_files_are_known_by_content_and_sources_by_extension() {
    let folder = Folder::new();
    folder.expect(0, "compile seven.asm -o deck.pas");
    folder.write("MAIN.MLC", folder.read("main.asm"));
    folder.expect(7, "run MAIN.MLC deck.pas");
    folder.expect(0, "link main.asm deck.pas -o library");
    folder.expect(7, "run library");
    folder.write("notes.txt", "hello");
    folder.expect(12, "run notes.txt").says("notes.txt: this is not a source");
    folder.expect(12, "compile library").says("not a source file");
}

#[test]
fn one_build_reports_every_bad_file() {
    let folder = Folder::new();
    folder.expect(0, "compile seven.asm");
    folder.write("cut.obj", &folder.read("seven.obj")[..250]);
    folder.write("bad.asm", " NOSUCH 1\n END\n");
    let outcome = folder.expect(12, "run absent.asm cut.obj bad.asm");
    outcome.says("cannot read absent.asm").says("cut.obj: card 4, column 11:").says("bad.asm:1:2");
}

#[test]
fn a_folder_of_decks_is_searched_by_entry_name_in_the_order_given() {
    let folder = Folder::new();
    folder.write("nine.asm", answer("NINE", 9));
    folder.write("a/README", "not a deck");
    folder.write("b/README", "");
    folder.expect(0, "compile seven.asm -o a/x.obj");
    folder.expect(0, "compile nine.asm -o b/y.obj");
    folder.expect(7, "run main.asm --lib a --lib b");
    folder.expect(9, "run main.asm --lib b --lib a");
    folder.expect(9, "run main.asm --lib b/y.obj");
    folder.write("pick.lked", " INCLUDE SECOND(Y)\n");
    folder.expect(9, "run main.asm pick.lked --lib a --lib SECOND=b");
}

#[test]
fn a_linked_deck_in_a_library_folder_is_not_called() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm --format deck -o whole.deck");
    folder.expect(12, "run main.asm --lib .").says("ANSWER is not defined");
}

#[test]
fn a_load_library_is_searched_by_alias_and_run_by_member() {
    let folder = Folder::new();
    folder.write("one.lked", " ALIAS ANSWER\n NAME SEVEN(R)\n");
    folder.write("two.lked", " NAME OPEN(R)\n");
    folder
        .expect(0, "link seven.asm one.lked main.asm two.lked --ncal -o lib.xmi")
        .says("warning[3001]: ANSWER");
    folder.expect(7, "run main.asm --lib lib.xmi");
    folder.expect(7, "run main.asm lib.xmi");
    folder.expect(7, "run lib.xmi --member answer");
    folder.expect(12, "run lib.xmi").says("--member").says("OPEN, SEVEN");
    folder.expect(12, "run lib.xmi --member OTHER").says("there is no member OTHER");
    folder.expect(0, "link lib.xmi --member OPEN -o closed.xmi");
    folder.expect(7, "run closed.xmi");
}

#[test]
fn macros_come_from_maclib_and_then_from_beside_the_source() {
    let folder = Folder::new();
    let definition = |result| format!(" MACRO\n FINISH\n LA 15,{result}\n BR 14\n MEND\n");
    folder.write("p.asm", "P CSECT\n FINISH\n END\n");
    folder.write("finish.asm", "this is no macro");
    folder.write("finish.mac", definition(3));
    folder.write("macros/FINISH", definition(4));
    folder.expect(3, "run p.asm");
    folder.expect(4, "run p.asm --maclib macros");
}

#[test]
fn an_undefined_name_is_shown_where_a_source_uses_it() {
    let folder = Folder::new();
    folder.write("gone.pas", "program p;\nprocedure gone; extern;\nbegin gone end.");
    folder.expect(12, "run gone.pas").says("GONE is not defined").says("gone.pas:2:11");
    folder
        .write("gone.f", "      EXTERNAL F\n      CALL S(F)\n      X = A(1) + ICHAR(X)\n      END");
    folder
        .expect(12, "run gone.f")
        .says("gone.f:1:16")
        .says("gone.f:2:12")
        .says("if `A` is meant to be an array")
        .says("`ICHAR` is FORTRAN 77");
}

#[test]
fn link_errors_come_as_json_too() {
    let stderr = Folder::new().expect(12, "link main.asm --message-format json").stderr;
    let message: serde_json::Value = serde_json::from_str(&stderr).unwrap();
    assert_eq!(message["severity"], "error");
    assert_eq!(message["message"], "ANSWER is not defined; it is used by main.asm");
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = Folder::new();
    for arguments in [
        "",
        "run",
        "link main.asm --name 1ST",
        "link main.asm --blksize 80",
        "link main.asm --unit 3350",
        "run main.asm --member X",
        "compile main.asm -S -o x",
    ] {
        folder.expect(2, arguments);
    }
}

#[test]
fn what_a_transfer_did_to_a_deck_is_named() {
    let folder = Folder::new();
    folder.expect(0, "compile seven.asm");
    folder.expect(0, "link seven.asm");
    let (deck, xmit) = (folder.read("seven.obj"), folder.read("seven.xmi"));
    let table = s370::ebcdic::CodePage::default().latin1_table();
    let in_ascii = |bytes: &[u8]| bytes.iter().map(|&byte| table[usize::from(byte)]).collect();
    let around_cards = |before: &[u8], after: &[u8]| -> Vec<u8> {
        deck.chunks(80).flat_map(|card| [before, card, after].concat()).collect()
    };
    for (bytes, cause) in [
        (in_ascii(&deck), "deck has been translated to ASCII"),
        (in_ascii(&xmit), "XMIT file has been translated to ASCII"),
        (around_cards(&[0, 84, 0, 0], b""), "record descriptor word"),
        (around_cards(b"", b"\r\n"), "line end"),
    ] {
        folder.write("received", bytes);
        folder.expect(12, "run received").says(cause).says("in binary");
    }
}

#[test]
fn a_job_is_sent_to_its_own_command() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm --format job -o cards");
    folder.expect(12, "run cards").says("`p8000 job` runs it");
}

#[test]
fn a_load_module_under_another_name_is_pointed_out() {
    let folder = Folder::new();
    folder.expect(0, "link seven.asm -o other.xmi");
    folder.expect(12, "run main.asm --lib other.xmi").says("other.xmi(OTHER) has it");
}

#[test]
fn an_option_letter_of_another_dialect_is_wrong_usage() {
    let folder = Folder::new();
    folder.write("p.pas", "program p(output); begin end.");
    folder.expect(2, "run p.pas --option X+").says("pascal8000 has no option X");
    folder.expect(0, "run p.pas --option X+ --dialect cdc");
}
