//! Boots test programs on a bare Hercules, where they must print what they print on our emulator.

use std::error::Error;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use libtest_mimic::Trial;
use p8000::testing::Test;

const CONFIGURATION: &str = "\
CPUSERIAL 000001
CPUMODEL 3033
MAINSIZE 16
NUMCPU 1
ARCHMODE S/370
CODEPAGE 819/1047
0009 3215-C noprompt
000C 3505 deck.ipl ebcdic eof
000E 1403 print.txt
";
/// Only a run that hangs comes near it.
const PATIENCE: Duration = Duration::from_secs(120);
const PRINTER_WIDTH: usize = 1500;
/// The signs of a Pascal program that needs other files than input and output, or reads a clock.
const UNSUITED: [&str; 6] = ["reset(", "rewrite(", "date(", "time(", "clock", "relation"];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What a run printed, as a printer would, and its exit status.
#[derive(Debug, PartialEq)]
struct Run {
    lines: Vec<String>,
    status: i32,
}

/// `None` for a program that cannot run without an operating system.
pub fn trial(test: &Test) -> Option<Trial> {
    let (path, arguments) = (test.path.clone(), test.standalone_arguments()?);
    let text = String::from_utf8_lossy(&fs::read(&path).ok()?).to_lowercase();
    let is_suited = match path.extension()?.to_str()? {
        "pas" => !UNSUITED.iter().any(|sign| text.contains(sign)),
        "f" => path.starts_with("testdata/fortran-io"),
        _ => path.starts_with("testdata/assembler"),
    };
    let name = format!("hercules/{}", path.display());
    let run = move || Ok(compare(&arguments, &path.with_extension("in"))?);
    is_suited.then(|| Trial::test(name, run).with_ignored_flag(true))
}

fn compare(arguments: &[OsString], input: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut link = p8000("link", arguments);
    link.args(["--format", "ipl", "-o"]).arg(folder.path().join("deck.ipl"));
    let mut run = p8000("run", arguments);
    if input.exists() {
        link.arg("--input").arg(input);
        run.stdin(File::open(input)?);
    }
    let linked = link.output()?;
    if !linked.status.success() {
        return Err(String::from_utf8_lossy(&linked.stderr).into());
    }
    let emulated = run.output()?;
    let expected =
        Run::new(&String::from_utf8(emulated.stdout)?, emulated.status.code().unwrap_or(-1));
    let found = boot(folder.path())?;
    let differing = expected.lines.iter().zip(&found.lines).find(|(ours, theirs)| ours != theirs);
    match differing {
        Some((ours, theirs)) => Err(format!("emulator: {ours}\nHercules: {theirs}").into()),
        None if expected != found => {
            Err(format!("emulator: {expected:?}\nHercules: {found:?}").into())
        }
        None => Ok(()),
    }
}

fn p8000(command: &str, arguments: &[OsString]) -> Command {
    let mut p8000 = Command::new(env!("CARGO_BIN_EXE_p8000"));
    p8000.arg(command).args(arguments);
    p8000
}

/// Runs the deck in `folder` up to its disabled wait, whose address is the exit status.
fn boot(folder: &Path) -> Result<Run> {
    fs::write(folder.join("bare.cnf"), CONFIGURATION)?;
    fs::write(folder.join("hercules.rc"), "ipl 00c\n")?;
    let mut hercules = Command::new("stdbuf")
        .args(["-oL", "hercules", "-d", "-f", "bare.cnf"])
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let log = BufReader::new(hercules.stdout.take().ok_or("Hercules has no log")?);
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(wait_address(log)));
    let status = receiver.recv_timeout(PATIENCE);
    hercules.kill()?;
    hercules.wait()?;
    let status = status.ok().flatten().ok_or("Hercules reached no disabled wait")?;
    let printed: String = fs::read(folder.join("print.txt"))?.into_iter().map(char::from).collect();
    Ok(Run::new(&printed, status.min(255)))
}

fn wait_address(log: impl BufRead) -> Option<i32> {
    let lines =
        log.split(b'\n').map_while(|line| Some(String::from_utf8_lossy(&line.ok()?).into_owned()));
    let mut after_wait = lines.skip_while(|line| !line.contains("HHCCP011I"));
    let psw = after_wait.find_map(|line| Some(line.split_once("PSW=")?.1.to_owned()))?;
    i32::from_str_radix(psw.get(11..17)?, 16).ok()
}

impl Run {
    fn new(output: &str, status: i32) -> Self {
        let mut lines = Vec::new();
        for line in output.split_terminator('\n') {
            let characters: Vec<char> = line.replace('\0', " ").chars().collect();
            lines.extend(characters.is_empty().then(String::new));
            let rows = characters.chunks(PRINTER_WIDTH).map(String::from_iter);
            lines.extend(rows.map(|row| row.trim_end_matches(' ').to_owned()));
        }
        Self { lines, status }
    }
}
