//! Which files of a folder are its members: for data, procedures, macros and libraries alike.

use crate::{Folder, answer};

const BACKUPS: [&str; 5] = ["A.bak", "A.ORIG", "A.1~", "A.swp", ".A"];
const SHOW: &str = "// EXEC PGM=IEBGENER\n//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD DSN=LIB(A),DISP=SHR\n";

#[test]
fn a_backup_is_no_member_and_two_files_are_an_error() {
    let folder = Folder::new();
    BACKUPS.iter().for_each(|name| folder.write(&format!("disk/LIB/{name}"), "stale\n"));
    folder.job(12, SHOW, "").says("No such file");
    folder.write("disk/LIB/a.txt", "current\n");
    folder.write("disk/LIB/b.txt", "");
    folder.write("disk/LIB/b.dat", "");
    assert_eq!(folder.job(0, SHOW, "").stdout, "current\n");
    folder.write("disk/LIB/A.dat", "rival\n");
    folder.job(12, SHOW, "").says("both disk/LIB/A.dat and disk/LIB/a.txt are the member A");
}

#[test]
fn a_program_that_names_a_member_follows_the_rule() {
    let folder = Folder::new();
    folder.write(
        "p.pas",
        "program p; var f: text; begin rewrite(f, 'LIB(A)'); writeln(f, 'new') end.",
    );
    folder.write("lib/A.bak", "stale\n");
    folder.write("lib/a.txt", "old\n");
    folder.keeps("lib/A.bak", 0, "run p.pas --dd LIB=lib");
    assert_eq!(folder.text("lib/a.txt"), "new\n");
    folder.write("lib/a.dat", "rival\n");
    folder.keeps("lib/a.dat", 8, "run p.pas --dd LIB=lib").says("lib/a.dat and lib/a.txt");
}

#[test]
fn procedures_follow_the_rule() {
    let folder = Folder::new();
    BACKUPS
        .iter()
        .for_each(|name| folder.write(&format!("procs/{name}"), "//A PROC\n// NONSENSE\n"));
    folder.write("procs/a.asm", "the program, not the procedure");
    folder.write("procs/a.jcl", "//A PROC\n// EXEC PGM=IEFBR14\n");
    folder.job(0, "// EXEC A\n", "--proclib procs");
    folder.write("procs/A.proc", "//A PROC\n// EXEC PGM=OTHER\n");
    folder.job(12, "// EXEC A\n", "--proclib procs").says("procs/A.proc and procs/a.jcl");
}

#[test]
fn macros_follow_the_rule() {
    let folder = Folder::new();
    let definition = |result| format!(" MACRO\n FINISH\n LA 15,{result}\n BR 14\n MEND\n");
    folder.write("p.asm", "P CSECT\n FINISH\n END\n");
    for place in ["macros", "."] {
        folder.write(&format!("{place}/finish.bak"), definition(1));
        folder.write(&format!("{place}/finish.asm"), "a program");
        folder.write(&format!("{place}/finish.mac"), definition(3));
        let run = if place == "." { "run p.asm" } else { "run p.asm --maclib macros" };
        folder.expect(3, run);
        folder.write(&format!("{place}/FINISH.cpy"), definition(4));
        folder.expect(12, run).says("finish.mac").says("FINISH.cpy");
    }
}

#[test]
fn decks_follow_the_rule() {
    let folder = Folder::new();
    folder.write("nine.asm", answer("NINE", 9));
    folder.expect(0, "compile nine.asm");
    for name in BACKUPS.iter().chain(&["a (1).obj"]) {
        folder.write(&format!("lib/{name}"), folder.read("nine.obj"));
    }
    folder.expect(0, "compile seven.asm -o lib/a.obj");
    folder.write("lib/a.copy2", folder.read("lib/a.obj"));
    folder.expect(7, "run main.asm --lib lib");
    folder.write("lib/a.o", folder.read("nine.obj"));
    folder.expect(12, "run main.asm --lib lib").says("lib/a.o are the member A");
    folder.expect(7, "run main.asm seven.asm --lib lib");
}

#[test]
fn a_load_module_is_found_beside_its_source_and_its_backup() {
    let folder = Folder::new();
    let step = "// EXEC PGM=A\n//STEPLIB DD DSN=LOAD,DISP=SHR\n";
    folder.write("disk/LOAD/a.asm", answer("NINE", 9));
    folder.expect(0, "link main.asm disk/LOAD/a.asm --name A -o disk/LOAD/a.bak");
    folder.expect(0, "link main.asm seven.asm -o disk/LOAD/a.xmi");
    folder.job(7, step, "");
    folder.write("disk/LOAD/a.old", folder.read("disk/LOAD/a.bak"));
    folder.job(12, step, "").says("a.old and disk/LOAD/a.xmi");
}
