//! What `link --format` writes, and what `dump` shows of it.

use s370::ebcdic::CodePage;

use crate::{Folder, Outcome};

#[test]
fn a_member_is_named_after_the_output_unless_told() {
    let folder = Folder::new();
    for (flags, output, name) in
        [("", "pay-roll_2024.xmi", "PAYROLL2"), ("", "9.xmi", "P9"), ("--name tax", "t.xmi", "TAX")]
    {
        folder.expect(0, &format!("link main.asm seven.asm -o {output} {flags}"));
        folder.expect(0, &format!("dump {output}")).prints(&format!("Module {name}:"));
    }
}

#[test]
fn an_xmit_library_takes_its_name_block_size_and_attributes() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm --dsname herc01.test.load --blksize 19069 --rent");
    let dump = folder.expect(0, "dump main.xmi");
    dump.prints("(HERC01.TEST.LOAD)")
        .prints("BLKSIZE=19069")
        .prints("RENT REUS")
        .prints("V(ANSWER)")
        .prints("LA    15,7");
}

#[test]
fn a_deck_is_one_complete_module() {
    let folder = Folder::new();
    folder.expect(0, "link seven.asm main.asm --format deck -o all.deck");
    objfmt::deck::read_module(&folder.read("all.deck")).unwrap();
    folder.expect(7, "run all.deck --ncal");
    folder
        .expect(0, "dump all.deck")
        .prints("Entry point 000008 in MAIN")
        .prints("ANSWER:\n000002  41F00007");
}

#[test]
fn a_job_links_runs_and_keeps_data_that_looks_like_jcl() {
    let folder = Folder::new();
    folder.write("data.txt", "1 2\n//NOT JCL\n$A\n");
    let flags =
        r#"--input data.txt --unit 3350 --volume work01 --parm "it's" --go-card "//OUT DD DUMMY""#;
    folder.expect(0, &format!("link main.asm seven.asm --format job {flags}"));
    let job = folder.read("main.job");
    let text = |card| CodePage::default().decode_bytes(card).trim_end().to_owned() + "\n";
    let jcl: String = job.chunks(80).filter(|card| card[0] != 0x02).map(text).collect();
    assert_eq!(jcl, include_str!("main.jcl"));

    folder.write("data.txt", format!("\n{:081}\n", 0));
    folder
        .expect(12, "link main.asm seven.asm --format job --input data.txt")
        .says("data.txt: line 2 is longer than 80");
}

#[test]
#[ignore = "needs GNU binutils for s390x"]
fn objdump_reads_the_elf_file() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm --format elf");
    let listing = Outcome::of(&mut folder.command("s390x-linux-gnu-objdump", "-d main.elf"));
    assert_eq!(listing.prints("elf32-s390").prints("<ANSWER>:").prints("la\t%r15,7").stderr, "");
}

#[test]
#[ignore = "needs Hercules"]
fn dasdload_puts_the_library_on_a_disk() {
    let folder = Folder::new();
    folder.write("big.asm", "BIG CSECT\n DC 9000A(BIG)\n DC C'THE END'\n END\n");
    folder.expect(0, "link big.asm");
    folder.write("load.ctl", "WORK01 3350 3\nTEST.LOAD XMIT big.xmi\n");
    assert_eq!(Outcome::of(&mut folder.command("dasdload", "load.ctl work.ckd 1")).status, 0);
    let member = folder.command("dasdcat", "-i work.ckd TEST.LOAD/BIG").output().unwrap().stdout;
    assert!(CodePage::default().decode_bytes(&member).contains("THE END"));
}
