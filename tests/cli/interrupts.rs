//! Ctrl-C and SIGTERM end a program as its time limit does.
#![cfg(unix)]

use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use crate::Folder;
use crate::background::Background;

const SIGINT: i32 = 2;
const SIGTERM: i32 = 15;

/// Writes a line to SHEET, and then does the `rest` on line 4.
fn pascal(rest: &str) -> String {
    format!(
        "program p(input, output, sheet);\nvar sheet: text; n: integer;\n\
         begin rewrite(sheet); writeln(sheet, 'so far'); n := 0;\n  message('ready'); {rest}\nend."
    )
}

const LOOP: &str = "while n >= 0 do n := (n + 1) mod 7";

impl Background {
    fn signal(&self, number: i32) {
        let kill = format!("kill -{number} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Returns the log.
    #[track_caller]
    fn interrupt(self, signal: i32) -> String {
        // Either moment must do, but the later one is that of a program that waits.
        sleep(Duration::from_millis(100));
        self.signal(signal);
        let (status, log) = self.end();
        assert_eq!(status.signal(), Some(signal), "{log}");
        log
    }
}

#[test]
fn a_pascal_program_shows_where_it_was_and_closes_its_files() {
    let folder = Folder::new();
    for (rest, signal) in [(LOOP, SIGINT), (LOOP, SIGTERM), ("read(n)", SIGINT)] {
        folder.write("p.pas", pascal(rest));
        let run = folder.start("run p.pas --dd SHEET=sheet --stats stats").until("ready");
        let log = run.interrupt(signal);
        assert!(log.contains("p.pas:4: run-time error in P: the program is interrupted"), "{log}");
        assert_eq!(folder.text("sheet"), "so far\n");
        assert!(folder.text("stats").contains("\"return_code\":8"));
    }
}

#[test]
fn so_does_a_fortran_program_that_waits_for_input() {
    let folder = Folder::new();
    let program = "      WRITE (2, 10)\n   10 FORMAT (6HSO FAR)\n      CALL READY\n   20 READ (5, 10, ERR=20)\n      END\n";
    folder.write("p.f", program);
    folder.write("ready.asm", "READY CSECT\n USING READY,15\n WTO 'ready'\n BR 14\n END\n");
    let log =
        folder.start("run p.f ready.asm --dd FT02F001=sheet").until("ready").interrupt(SIGINT);
    assert!(log.contains("p.f:4") && log.contains("interrupted"), "{log}");
    assert_eq!(folder.text("sheet"), "SO FAR\n");
}

#[test]
fn a_program_without_a_timer_exit_is_cancelled() {
    let folder = Folder::new();
    for rest in [" B *", " STIMER WAIT,BINTVL=DAY\n B *", " OPEN (IN)\n GET IN\n B *"] {
        let data = "DAY DC F'8000000'\nIN DCB DDNAME=SYSIN,DSORG=PS,MACRF=GL";
        let start = "P CSECT\n LR 12,15\n USING P,12\n WTO 'ready'";
        folder.write("p.asm", format!("{start}\n{rest}\n{data}\n END\n"));
        let log = folder.start("run p.asm").until("ready").interrupt(SIGINT);
        assert!(log.contains("abend S222 (cancelled)"), "{log}");
    }
}

#[test]
fn an_update_that_is_interrupted_keeps_the_old_contents() {
    let folder = Folder::new();
    let program = format!(
        "program p(a, b); var a, b: text; n: integer; begin reset(a);
         while not eof(a) do readln(a); rewrite(b); n := 0; message('ready'); {LOOP} end."
    );
    folder.write("p.pas", program);
    folder.write("master", "old\n");
    folder.start("run p.pas --dd A=master --dd B=master").until("ready").interrupt(SIGINT);
    assert_eq!(folder.text("master"), "old\n");
}

#[test]
fn a_job_obeys_its_abnormal_dispositions_and_leaves_nothing_temporary() {
    let folder = Folder::new();
    folder.write("disk/INPUT", "precious\n");
    let job = format!(
        "//J JOB\n// EXEC PASCG\n//PASC.SYSIN DD *\n{}\n\
         //GO.SHEET DD DSN=KEPT,DISP=(NEW,DELETE,CATLG)\n\
         //GO.A DD DSN=HALF,DISP=(NEW,CATLG,DELETE)\n//GO.B DD DSN=INPUT,DISP=(OLD,DELETE,KEEP)\n\
         // EXEC PGM=IEFBR14,COND=EVEN\n//C DD DSN=LATER,DISP=(NEW,CATLG)\n\
         //NEXT JOB\n// EXEC PGM=IEFBR14\n//D DD DSN=NEXT,DISP=(NEW,CATLG)\n",
        pascal(LOOP)
    );
    folder.write("j.jcl", job);
    let log = folder.start("job j.jcl --datasets disk").until("ready").interrupt(SIGTERM);
    assert!(log.contains("not run: the job is interrupted"), "{log}");
    assert_eq!(folder.names("disk"), [".attributes", "INPUT", "KEPT"]);
    assert!(folder.names("tmp").is_empty());
}

#[test]
fn a_test_run_blesses_nothing_and_leaves_nothing_temporary() {
    let folder = Folder::new();
    let directives = "(* p8000: dd SHEET=s *) (* p8000: status 8 *)";
    folder.write("t/p.pas", pascal(LOOP) + directives);
    let run = folder.start("test t --bless --max-instructions 1000000000000");
    while folder.names("tmp").is_empty() {
        sleep(Duration::from_millis(10));
    }
    assert!(run.interrupt(SIGINT).contains("interrupted at t/p.pas"));
    assert_eq!((folder.names("t"), folder.names("tmp")), (vec!["p.pas".to_owned()], vec![]));
}

#[test]
fn a_second_signal_ends_a_run_that_cannot_wind_up() {
    let folder = Folder::new();
    folder.write("p.pas", pascal("").replace("rewrite(sheet)", "message('ready'); rewrite(sheet)"));
    assert!(folder.command("mkfifo", "unread").status().unwrap().success());
    let mut run = folder.start("run p.pas --dd SHEET=unread").until("ready");
    while run.child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(200));
        run.signal(SIGINT);
    }
    assert_eq!(run.end().0.signal(), Some(SIGINT));
}
