//! Runs that use one data set at once take turns, and jobs of one name keep their output.

use crate::Folder;

/// Adds the number that it reads to its database.
const LEDGER: &str = "program ledger(book, input, output);
var book: database rows: relation <k> of record k: integer end end; n: integer;
begin
  with book do begin message('open'); read(n); if n > 0 then rows :+ [<n>]; writeln(size(rows):1) end
end.";

/// Waits for a line of standard input.
const HOLD: &str = "HOLD CSECT\n LR 12,15\n USING HOLD,12\n WTOR 'open',REPLY,4,ECB\n SR 15,15\n BR 14\n\
                    REPLY DS CL4\nECB DC F'0'\n END\n";

fn with_ledger() -> Folder {
    let folder = Folder::new();
    folder.write("ledger.pas", LEDGER);
    folder.write("zero", "0\n");
    folder.write("disk/README", "");
    folder.expect(0, "link --dialect pascal-r ledger.pas -o disk/LOAD --name LEDGER");
    folder
}

#[test]
fn every_run_on_one_database_has_its_change_kept() {
    let folder = with_ledger();
    let run = "run disk/LOAD --dd BOOK=disk/BOOK";
    let mut first = folder.start(run).until("open");
    let mut second = folder.start(run).until("waiting for disk/BOOK, which another run is using");
    folder.write(
        "j.jcl",
        "//J JOB\n// EXEC PGM=LEDGER\n//STEPLIB DD DSN=LOAD,DISP=SHR\n//SYSPRINT DD SYSOUT=A\n\
         //BOOK DD DSN=BOOK,DISP=(MOD,CATLG)\n//SYSIN DD *\n3\n",
    );
    let job = folder.start("job j.jcl --datasets disk").until("waiting for disk/BOOK");
    first.type_in("1");
    second.type_in("2");
    for run in [first, second, job] {
        let (status, log) = run.end();
        assert!(status.success(), "{log}");
    }
    assert_eq!(folder.expect(0, &format!("{run} --dd SYSIN=zero")).stdout, "3\n");
    assert!(!folder.names("disk").iter().any(|name| name.contains("p8000")));
}

#[test]
fn a_run_that_is_killed_holds_nothing() {
    let folder = with_ledger();
    drop(folder.start("run disk/LOAD --dd BOOK=book").until("open"));
    assert_eq!(folder.expect(0, "run disk/LOAD --dd BOOK=book --dd SYSIN=zero").stderr, "open\n");
}

#[test]
fn of_two_runs_that_would_wait_for_each_other_one_gives_way() {
    let folder = with_ledger();
    let schema = "database rows: relation <k> of record k: integer end end";
    folder.write("two.pas", format!("program two(a, b); var a: {schema}; b: {schema}; begin end."));
    folder.expect(0, "link --dialect pascal-r two.pas");
    let mut holder = folder.start("run disk/LOAD --dd BOOK=x").until("open");
    let one = folder.start("run two.xmi --dd A=x --dd B=y").until("waiting");
    let other = folder.start("run two.xmi --dd A=y --dd B=x").until("waiting");
    holder.type_in("0");
    // Which of them gets x is open, and only one order is a deadlock.
    for (status, log) in [one.end(), other.end()] {
        assert!(status.success() || log.contains("waits for a data set that this run"), "{log}");
    }
}

#[test]
fn jobs_share_a_data_set_only_under_disp_shr() {
    let folder = Folder::new();
    folder.write("hold.asm", HOLD);
    folder.write("disk/DATA", "");
    folder.expect(0, "link hold.asm -o disk/LOAD --name HOLD");
    for (held, wanted, waits) in [
        ("SHR", "SHR", false),
        ("SHR", "OLD", true),
        ("OLD", "SHR", true),
        ("MOD", "MOD", true),
        ("SHR", "(SHR,DELETE)", true),
    ] {
        let step = "// EXEC PGM=HOLD\n//STEPLIB DD DSN=LOAD,DISP=SHR\n";
        folder.write(
            "a.jcl",
            format!("//A JOB\n{step}// EXEC PGM=IEFBR14\n//X DD DSN=DATA,DISP={held}\n"),
        );
        folder.write(
            "b.jcl",
            format!("//B JOB\n// EXEC PGM=IEFBR14\n//X DD DSN=DATA,DISP={wanted}\n"),
        );
        let mut first = folder.start("job a.jcl --datasets disk").until("open");
        let word = if waits { "waiting for disk/DATA" } else { "ended with status 0" };
        let second = folder.start("job b.jcl --datasets disk").until(word);
        first.type_in("go");
        assert!(first.end().0.success() && second.end().0.success());
    }
    assert_eq!(folder.names("disk"), ["LOAD"]);
}

#[test]
fn the_spool_keeps_the_output_of_every_job_of_one_name() {
    let folder = Folder::new();
    let job = |day| {
        format!("//DAY JOB\n//S EXEC PGM=IEBGENER\n//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\n{day}\n")
    };
    folder.write("two.jcl", job("MONDAY") + &job("TUESDAY"));
    folder.write("one.jcl", job("FRIDAY"));
    folder.expect(0, "job two.jcl --spool out");
    folder.expect(0, "job one.jcl --spool out");
    for (name, day) in [("DAY-1", "MONDAY\n"), ("DAY-2", "TUESDAY\n"), ("DAY", "FRIDAY\n")] {
        assert_eq!(folder.text(&format!("out/{name}.01.S.SYSUT2.txt")), day);
    }
    assert_eq!(folder.names("out").len(), 3);
}
