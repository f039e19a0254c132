//! The driver as a program that embeds it sees it.

use std::path::Path;
use std::thread;

use compiler::Dialect;
use driver::{Driver, Executable, Input};
use s370emu::cpu::Engine;

const SQUARES: &str = "program squares(input, output);
var n, i: integer; sum: real;
begin
  read(n); sum := 0;
  for i := 1 to n do begin
    sum := sum + sqrt(i);
    writeln(i * i : 1, sum)
  end;
  writeln(1 div (n - 40))
end.";

fn driver(files: &[(&str, &str)]) -> Driver {
    let mut driver = Driver { fixed_time: Some(0), ..Driver::default() };
    files.iter().for_each(|(name, text)| driver.overlay.insert(name, *text));
    driver
}

fn build(name: &str, text: &str) -> Executable {
    driver(&[(name, text)]).build(&[name]).unwrap()
}

#[test]
fn errors_come_as_data_and_as_text() {
    let files = [("bad.pas", "program bad;\nbegin x := 1 end.")];
    let error = driver(&files).build(&["bad.pas", "absent.f"]).err().unwrap();
    let [undeclared, absent] = &error.messages[..] else { panic!("{error}") };
    let (file, position) = undeclared.position().unwrap();
    assert_eq!((file, position.line, position.column), ("bad.pas", 2, 7));
    assert_eq!((undeclared.diagnostic.code, absent.position()), (Some(104), None));
    assert!(error.to_string().contains("error: cannot read absent.f"), "{error}");
    assert!(driver(&[]).build(&[""; 0]).is_err());
}

#[test]
fn a_source_in_memory_copies_a_member_in_memory() {
    let main = "MAIN CSECT\n COPY CODE\n BR 14\n END MAIN\n";
    let driver = driver(&[("in/main.asm", main), ("./in/code.cpy", " LA 15,7\n")]);
    assert_eq!(driver.build(&["in/main.asm"]).unwrap().run(&Input::default()).unwrap().status, 7);
}

#[test]
fn data_sets_in_memory_are_read_and_written() {
    let text = "program twice(old, new); var old, new: text; n: integer;
                begin reset(old); rewrite(new); read(old, n); writeln(new, 2 * n : 1) end.";
    let input = Input::default().with_file("OLD=old.txt", "21\n").unwrap();
    let input = input.with_file("NEW=new.txt", "to be replaced\n").unwrap();
    let output = build("twice.pas", text).run(&input).unwrap();
    assert_eq!((output.status, output.file("new.txt")), (0, Some(&b"42\n"[..])), "{}", output.log);
    assert!(!Path::new("new.txt").exists());
}

#[test]
fn a_database_in_memory_goes_from_run_to_run() {
    let text = "program count(output, base);
        type row = record n: integer end;
        var base: database rows: relation <n> of row end; next: row;
        begin with base do begin next.n := size(rows); rows :+ [next]; writeln(size(rows) : 1) end end.";
    let mut driver = driver(&[("count.pas", text)]);
    driver.options.translate.dialect = Dialect::PascalR;
    let executable = driver.build(&["count.pas"]).unwrap();
    let mut input = Input::default().with_file("BASE=base.db", "").unwrap();
    for expected in ["1\n", "2\n"] {
        let output = executable.run(&input).unwrap();
        assert_eq!(output.text(), expected, "{}", output.log);
        input.files = output.files;
    }
    assert!(!Path::new("base.db").exists());
}

#[test]
fn many_threads_run_one_program() {
    let executable = &build("squares.pas", SQUARES);
    thread::scope(|scope| {
        for count in 1..=8 {
            scope.spawn(move || {
                let output = executable.run(&Input::new(format!("{count}\n"))).unwrap();
                assert_eq!((output.status, output.text().lines().count()), (0, count + 1));
            });
        }
    });
}

/// With 40, the program ends in a run-time error and a post-mortem dump.
#[test]
fn a_sliced_run_equals_a_whole_one_on_both_engines() {
    let executable = build("squares.pas", SQUARES);
    for (stdin, status) in [("30\n", 0), ("40\n", 8)] {
        let mut input = Input::new(stdin);
        let whole = executable.run(&input).unwrap();
        assert_eq!(whole.status, status);
        for engine in [Engine::Interp, Engine::Eager] {
            input.options.machine.engine = Some(engine);
            for slice in [1, 1000] {
                let (mut running, mut stdout) = (executable.start(&input).unwrap(), Vec::new());
                while running.session.resume(slice).is_none() {
                    stdout.extend(running.take_stdout());
                }
                assert!(!stdout.is_empty());
                let mut sliced = running.finish().unwrap();
                sliced.stdout.splice(..0, stdout);
                assert_eq!(format!("{sliced:?}"), format!("{whole:?}"), "{engine:?} by {slice}");
            }
        }
    }
}

#[test]
fn a_run_can_be_stopped_at_a_line() {
    let executable = build("squares.pas", SQUARES);
    let mut running = executable.start(&Input::new("2\n")).unwrap();
    while running.source_line().is_none_or(|(_, line, _)| line != 9) {
        assert!(running.session.step().is_none());
    }
    let output = running.cancel().unwrap();
    assert_eq!((output.status, output.text().lines().count()), (16, 2));
    assert!(output.log.contains("S222"), "{}", output.log);
}

#[test]
fn a_check_sees_the_unsaved_text_and_the_link() {
    let text = "program p;\nprocedure absent; fortran;\nbegin absent end.";
    let messages = driver(&[("p.pas", text)]).check(&["p.pas"]);
    let [message] = &messages[..] else { panic!("{messages:?}") };
    assert_eq!((message.diagnostic.code, message.position().unwrap().1.line), (Some(3001), 2));
    assert!(driver(&[("squares.pas", SQUARES)]).check(&["squares.pas"]).is_empty());
}
