//! `submit` and `test --on-mainframe`, against a mock on 127.0.0.1 and against Hercules' devices.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Stdio;
use std::thread;

use crate::job_decks::ECHO;
use crate::{Folder, Outcome};

const JOB: &str = "//PAY JOB (1),USER=ME,PASSWORD=SECRET\n//GO EXEC PGM=PAY\n";

fn listener() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (listener, address)
}

/// A reader whose system appends the answer to each job to the file `printer`. Returns the flags.
fn mock(folder: &Folder, answer: impl Fn(&str) -> String + Send + 'static) -> String {
    let (reader, address) = listener();
    folder.write("printer", listing("PAY", JOB, &step("PAY", "GO", 99), "yesterday\n"));
    let mut printer = File::options().append(true).open(folder.path("printer")).unwrap();
    thread::spawn(move || {
        for stream in reader.incoming() {
            let job = std::io::read_to_string(stream.unwrap()).unwrap();
            printer.write_all(answer(&job).as_bytes()).unwrap();
        }
    });
    format!("--reader {address} --printer printer")
}

/// A job's printout in the shape that JES2 gives it.
fn listing(name: &str, job: &str, messages: &str, data_sets: &str) -> String {
    let banner = |word| format!("\x0C****A  {word}  JOB   17  {name}  ROOM  {word}  A****\n");
    let statements = job.lines().filter(|card| card.starts_with("//")).zip(1..);
    let jcl: String = statements.map(|(card, number)| format!("{number:6}   {card}\n")).collect();
    let log =
        format!("\x0C  J E S 2   J O B   L O G\n12.00.00 JOB   17  $HASP373 {name} STARTED\n");
    format!("{}{log}\x0C{jcl}{messages}\x0C{data_sets}{}", banner("START"), banner("END"))
}

fn step(job: &str, name: &str, code: i32) -> String {
    format!("IEF142I {job} {name} - STEP WAS EXECUTED - COND CODE {code:04}\n")
}

/// Runs a job on the emulator, and prints it after two others, one of the same name.
fn emulate(job: &str) -> String {
    let (system, name) = (Folder::new(), job[2..].split(' ').next().unwrap());
    system.write("job.jcl", job);
    let Outcome { status, stdout, .. } = Outcome::of(&mut system.p8000("job job.jcl"));
    let namesake = format!("//{name} JOB (1)\n//GO EXEC PGM=OTHER\n");
    [
        listing("OTHER", "//OTHER JOB (1)\n", &step("OTHER", "GO", 1), "not ours\n"),
        listing(name, &namesake, &step(name, "GO", 2), "not ours either\n"),
        listing(name, job, &step(name, "GO", status), &stdout),
    ]
    .concat()
}

#[test]
fn a_program_prints_its_own_output_and_gives_its_code() {
    let folder = Folder::new();
    let flags = mock(&folder, emulate);
    folder.write("echo.pas", ECHO);
    folder.write("in.txt", "Total\n\nIEF142I ECHO GO - COND CODE 0009\n");
    let outcome =
        folder.expect(0, &format!("submit echo.pas --input in.txt {flags} --printout all"));
    assert_eq!(outcome.stdout, "Total|\n|\nIEF142I ECHO GO - COND CODE 0009|\n");
    outcome.says("ECHO: printing");
    let whole = folder.text("all");
    assert!(whole.contains("PGM=IEWL") && !whole.contains("not ours"), "{whole}");
    assert_eq!(folder.expect(7, &format!("submit main.asm seven.asm {flags}")).stdout, "");
}

#[test]
fn each_way_to_fail_says_so() {
    let bypassed = "IEF202I PAY GO - STEP WAS NOT RUN BECAUSE OF CONDITION CODES\n";
    let failed_link = step("PAY", "LKED", 8) + bypassed;
    for (messages, status, texts) in [
        (
            "IEF621I EXPECTED CONTINUATION\nIEF452I PAY JOB NOT RUN - JCL ERROR\n",
            12,
            ["JCL error", "IEF621I"],
        ),
        (&failed_link, 12, ["LKED", "IEW0132"]),
        (
            "IEF472I PAY GO - COMPLETION CODE - SYSTEM=0C4 USER=0000\n",
            16,
            ["step GO", "abend S0C4"],
        ),
        ("IEF450I PAY GO - ABEND S000 U0012\n", 16, ["step GO", "abend U0012"]),
    ] {
        let (folder, messages) = (Folder::new(), messages.to_owned());
        let flags = mock(&folder, move |job| listing("PAY", job, &messages, "IEW0132 ERROR - X\n"));
        folder.write("pay.jcl", JOB);
        let said = folder.expect(status, &format!("submit pay.jcl {flags} --printout all"));
        let said = said.says(texts[0]).says(texts[1]);
        assert!(!format!("{said:?}{}", folder.text("all")).contains("SECRET"), "{said:?}");
    }
}

#[test]
fn a_reader_that_refuses_is_busy_or_never_answers_is_named() {
    let folder = Folder::new();
    folder.write("pay.jcl", JOB);
    folder.expect(2, "submit pay.jcl --printer printer").says("there is no default");
    let flags = mock(&folder, |_| String::new());
    folder.expect(12, &format!("submit pay.jcl {flags} --timeout 1")).says("time-out");
    folder.expect(2, &format!("submit pay.jcl {flags} --printout printer"));

    let (reader, address) = listener();
    let submit = format!("submit pay.jcl --reader {address} --printer printer");
    let busy = thread::spawn(move || drop(reader.accept()));
    folder.expect(12, &submit).says("is busy");
    busy.join().unwrap();
    folder.expect(12, &submit).says("refused the connection");
}

#[test]
fn tests_on_a_mainframe_list_what_differs() {
    let folder = Folder::new();
    let flags = mock(&folder, emulate);
    for (name, expected) in [("good", "a|\n"), ("bad", "b|\n")] {
        folder.write(&format!("t/{name}.pas"), ECHO);
        folder.write(&format!("t/{name}.in"), "a\n");
        folder.write(&format!("t/{name}.out"), expected);
    }
    folder.write("t/host.pas", format!("(* p8000: dd SYSIN=good.in *) {ECHO}"));
    let outcome = folder.expect(1, &format!("test t --on-mainframe {flags}"));
    outcome
        .prints("FAIL t/bad.pas")
        .prints("skipped t/host.pas")
        .prints("1 passed, 1 failed, 1 skipped");
    folder.expect(2, &format!("test t {flags}")).says("need --on-mainframe");
}

/// Prints each card from the reader; after a 1 in column 1, on a new page.
/// It leaves the reader alone until a client is there, as Hercules turns one away from a busy device.
const COPIER: &str = "COPIER CSECT\n USING COPIER,0\n DC A(0,AWAIT)\n ORG COPIER+512
AWAIT TIO 12\n BZ AWAIT
NEXT MVC 72(4),=A(READ)\n SIO 12\n BNZ NEXT\n TIO 12\n BC 2,*-4\n CLI 68,X'0C'\n BNE NEXT
 MVC 72(4),=A(PRINT)\n CLI CARD,C'1'\n BNE START\n MVC 72(4),=A(EJECT)
START SIO 14\n BNZ START\n TIO 14\n BC 2,*-4\n B NEXT\n LTORG
READ CCW X'02',CARD,X'20',80\nPRINT CCW X'09',CARD,X'20',80\nEJECT CCW X'8B',CARD,X'20',1
CARD DS CL80\n END\n";

#[test]
#[ignore = "needs Hercules"]
fn a_job_passes_through_the_socket_devices_of_hercules() {
    let folder = Folder::new();
    let [reader, printer] = [listener(), listener()].map(|(_, address)| address);
    let devices =
        format!("000C 3505 {reader} sockdev ascii trunc eof\n000E 1403 {printer} sockdev\n");
    folder.write("bare.cnf", format!("MAINSIZE 2\nNUMCPU 1\nARCHMODE S/370\nCPUPRIO 0\n{devices}"));
    folder.write("hercules.rc", "loadtext copier.obj\nrestart\n");
    folder.write("copier.asm", COPIER);
    folder.expect(0, "compile copier.asm");
    let mut hercules = folder.command("stdbuf", "-oL hercules -d -f bare.cnf");
    let mut hercules = hercules.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(hercules.stdout.take().unwrap());
    assert!(log.by_ref().lines().any(|line| line.unwrap().contains("Restart key")));

    let end = "1\n****A  END  JOB 1  PAY\n";
    folder.write("pay.jcl", format!("{JOB}{}1\nthe output\n{end}", step("PAY", "GO", 7)));
    let submit = format!("submit pay.jcl --reader {reader} --printer {printer} --timeout 100");
    let outcome = Outcome::of(&mut folder.p8000(&submit));
    hercules.kill().unwrap();
    hercules.wait().unwrap();
    assert_eq!((outcome.status, outcome.stdout.as_str()), (7, "the output\n"), "{outcome:?}");
}
