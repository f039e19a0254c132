//! Sources, jobs, decks and data under any name, and in the forms that transfers leave them in.

use std::fs::File;

use s370::ebcdic::CodePage;

use crate::{Folder, Outcome};

const PASCAL: &str = "program p(output);\nbegin\n  writeln(' HELLO')\nend.\n";
const FORTRAN: &str = "      WRITE (6, 10)\n   10 FORMAT (6H HELLO)\n      STOP\n      END\n";
/// Its DCB has BFALN, which must not make its output binary.
const ASSEMBLER: &str = "\
P        CSECT
         LR    12,15
         USING P,12
         LR    11,14
         OPEN  (OUT,(OUTPUT))
         PUT   OUT,LINE
         SR    15,15
         BR    11
LINE     DC    CL8' HELLO'
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM,RECFM=F,LRECL=8,      X
               BFALN=D
         END
";
const JOB: &str = "//J JOB (1),\n//\tCLASS=A\n// EXEC PGM=IEBGENER\n//SYSUT2 DD SYSOUT=A\n\
                   //SYSUT1 DD DSN=DATA,DISP=SHR\n";

fn ebcdic(text: &str) -> Vec<u8> {
    CodePage::default().encode_str(text).unwrap()
}

/// The same lines after each kind of transfer.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let cards: Vec<_> = text.lines().map(|line| format!("{line:80}")).collect();
    let in_ebcdic = |end: &[u8]| cards.iter().flat_map(|it| [&ebcdic(it), end].concat()).collect();
    let plain: Vec<u8> = in_ebcdic(b"");
    vec![
        text.replace('\n', "\u{85}").into(),
        text.bytes().map(|byte| if byte == b'\n' { 0x85 } else { byte }).collect(),
        [text.as_bytes(), &[0; 400]].concat(),
        cards.concat().into(),
        (cards.concat() + "\n").into(),
        in_ebcdic(b"\n"),
        in_ebcdic(b"\r\n"),
        in_ebcdic(b"\x15"),
        [&plain[..], b"\n"].concat(),
        [&plain[..], b"\r\n\x1A"].concat(),
        [&plain[..], &[0; 100]].concat(),
    ]
}

fn identified(text: &str) -> Vec<u8> {
    text.lines().flat_map(|line| format!("{line:72}PAY-V1.2\n").into_bytes()).collect()
}

#[test]
fn every_language_is_read_in_every_form_without_an_extension() {
    let folder = Folder::new();
    for text in [PASCAL, FORTRAN, ASSEMBLER] {
        for bytes in forms(text).into_iter().chain([identified(text)]) {
            folder.write("received", &bytes);
            let Outcome { stdout, stderr, .. } = Outcome::of(&mut folder.p8000("run received"));
            assert_eq!((stdout.as_str(), stderr.as_str()), (" HELLO\n", ""), "{bytes:02X?}");
        }
    }
}

#[test]
fn jobs_and_their_data_are_read_in_every_form() {
    let folder = Folder::new();
    folder.write("disk/.attributes/DATA", "recfm=FB,lrecl=80");
    for (job, data) in forms(JOB).into_iter().zip(forms("ONE\nTWO\nTHREE\n")) {
        folder.write("j.jcl", &job);
        folder.write("disk/DATA", &data);
        let printed = folder.expect(0, "job j.jcl --datasets disk").stdout;
        assert_eq!(printed, "ONE\nTWO\nTHREE\n", "{data:02X?}");
    }
}

#[test]
fn a_source_is_known_by_extension_by_flag_and_on_standard_input() {
    let folder = Folder::new();
    for (text, language, extensions) in [
        (PASCAL, "pascal", "p PP"),
        (FORTRAN, "fortran", "ftn f4 f66"),
        (ASSEMBLER, "assembler", "s bal alc hlasm ASSEMBLE"),
    ] {
        for name in extensions.split(' ').map(|extension| format!("t/{extension}.{extension}")) {
            folder.write(&name, text);
            folder.write(&format!("{}.out", name.split('.').next().unwrap()), " HELLO\n");
        }
        folder.write("wrong.f", text);
        folder.expect(0, &format!("run wrong.f --language {language}")).prints("HELLO");
        let mut compile = folder.p8000("compile -");
        assert_eq!(
            Outcome::of(compile.stdin(File::open(folder.path("wrong.f")).unwrap())).status,
            0
        );
        folder.expect(0, "run stdin.obj").prints("HELLO");
    }
    folder.write("t/data.p", [0, 1, 2, 3, 0x80]);
    folder.expect(0, "test t").prints("10 passed");
    folder.write("bare.txt", " ENTRY ANSWER\nANSWER LA 15,5\n BR 14\n END\n");
    folder.write("main.txt", " L 15,8(,15)\n BR 15\n DC V(ANSWER)\n END\n");
    folder.expect(12, "run main.txt seven.asm").says("--language");
    folder.expect(7, "run main.txt seven.asm --language assembler");
    folder.expect(5, "run main.asm bare.txt --language assembler");
    let mut run = folder.p8000("run - --language pascal");
    Outcome::of(run.stdin(File::open(folder.path("main.txt")).unwrap())).says("<stdin>:1:2");
}

#[test]
fn windows_1252_is_never_read_as_control_characters() {
    let folder = Folder::new();
    folder.write("p.pas", b"program p(output);\n{ it\x92s \x85 }\nbegin writeln('caf\xE9') end.");
    folder.expect(0, "run p.pas").prints("café");
    folder.write("p.pas", b"program p(output);\nbegin writeln('it\x92s') end.");
    folder.expect(12, "run p.pas").says("’");
}

#[test]
fn data_for_a_mainframe_keeps_columns_73_to_80() {
    let folder = Folder::new();
    folder.write("p.pas", "program p(input); begin readln end.");
    for format in ["job", "ipl"] {
        let [one, other] = [1, 2].map(|first| {
            folder.write("data", format!("{:72}{first:08}\n{:72}00000009\n", "X", "Y"));
            folder.expect(0, &format!("link p.pas --format {format} --input data -o cards"));
            folder.read("cards")
        });
        assert!(one != other, "{format}");
    }
}

#[test]
fn padding_after_a_deck_is_passed_over() {
    let folder = Folder::new();
    folder.expect(0, "compile seven.asm");
    for tail in [&b"\n"[..], b"\r\n", b"\x1A", &[0; 272]] {
        folder.write("disk/DECK", [&folder.read("seven.obj"), tail].concat());
        folder.expect(7, "run main.asm disk/DECK");
        folder.job(0, "// EXEC PGM=IEWL\n//SYSLMOD DD DUMMY\n//SYSLIN DD DSN=DECK,DISP=SHR\n", "");
    }
}

#[test]
fn archives_and_damaged_binaries_are_named() {
    let folder = Folder::new();
    folder.write("ten.asm", "T CSECT\n DC X'0A0A'\n END\n");
    folder.expect(0, "compile ten.asm");
    folder.expect(0, "link ten.asm");
    for name in ["ten.obj", "ten.xmi"] {
        let bytes = folder.read(name);
        let with_returns =
            bytes.iter().flat_map(|&it| if it == b'\n' { vec![b'\r', it] } else { vec![it] });
        for (damaged, cause) in [
            (with_returns.collect::<Vec<_>>(), "carriage return before each X'0A'"),
            (
                bytes.iter().copied().map(char::from).collect::<String>().into(),
                "converted to UTF-8",
            ),
            (String::from_utf8_lossy(&bytes).into_owned().into(), "converted to UTF-8"),
            (bytes.chunks(80).flat_map(|it| [it, b"\n"].concat()).collect(), "line end after it"),
        ] {
            folder.write("received", damaged);
            folder.expect(12, "run received").says(cause).says("in binary");
        }
    }
    folder.write("r.pas", "program r(input); begin readln end.");
    for (start, name) in [(&b"PK\x03\x04"[..], "zip"), (b"\x1F\x8B\x08\0", "gzip")] {
        folder.write("packed.pas", [start, &[0xA7; 90]].concat());
        let words = format!("this is a {name} file");
        for command in
            ["run", "compile", "dump", "job", "compile main.asm --maclib", "run main.asm --lib"]
        {
            folder.expect(12, &format!("{command} packed.pas")).says(&words);
        }
        folder.expect(8, "run r.pas --dd SYSIN=packed.pas").says(&words);
    }
}

#[test]
fn a_long_file_of_cards_without_line_ends_needs_no_format() {
    let folder = Folder::new();
    let count = "program p(input, output); var n: integer;
        begin n := 0; while not eof do begin readln; n := n + 1 end; writeln(n:1) end.";
    folder.write("p.pas", count);
    for (end, lines) in [("", "1000\n"), ("\n", "1\n")] {
        folder.write("cards", format!("{:80}", "CARD").repeat(1000) + end);
        assert_eq!(folder.expect(0, "run p.pas --dd SYSIN=cards").stdout, lines);
    }
}
