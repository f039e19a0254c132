//! The jobs that `link` writes, run by `p8000 job`.

use crate::{Folder, Outcome};

pub const ECHO: &str = "program echo(input, output); var c: char;
begin
  while not eof do begin
    while not eoln do begin read(c); write(c) end;
    readln; writeln('|')
  end
end.";

/// Writes its PARM to the operator, between the signs `<` and `>`.
const SHOW_PARM: &str = "SHOW CSECT\n USING SHOW,12\n STM 14,12,12(13)\n LR 12,15\n L 2,0(,1)
 LH 3,0(,2)\n MVC TEXT+1(100),2(2)\n LA 4,TEXT+1(3)\n MVI 0(4),C'>'\n LA 3,6(,3)\n STH 3,LINE
 LA 1,LINE\n SVC 35\n LM 14,12,12(13)\n SR 15,15\n BR 14\nLINE DC F'0'\nTEXT DC CL102'<'\n END\n";

/// What the step GO of a job writes to SYSPRINT.
fn printed(folder: &Folder, job: &str) -> String {
    folder.expect(0, &format!("job {job} --spool {job}.out"));
    let names = folder.names(&format!("{job}.out"));
    let name = names.iter().find(|name| name.contains("GO.SYSPRINT")).unwrap();
    folder.text(&format!("{job}.out/{name}"))
}

#[test]
fn a_text_job_prints_what_run_prints() {
    let folder = Folder::new();
    folder.write("echo.pas", ECHO);
    let input = format!("1[x]^~ \n\n//NOT JCL\n/*\n{}\n", "\u{e9}".repeat(100));
    folder.write("in.txt", &input);
    folder.expect(0, "link echo.pas --format text-job --input in.txt");
    let job = folder.text("echo.jcl");
    let survives = |it: char| it.is_ascii_alphanumeric() || " +=&*'(),-./:".contains(it);
    assert!(job.lines().all(|card| card.len() < 72 && card.chars().all(survives)), "{job}");
    let run = folder.expect(0, "run echo.pas --dd SYSIN=in.txt").stdout;
    assert!(run.starts_with("1[x]^~ |\n|\n"), "{run}");
    assert_eq!(printed(&folder, "echo.jcl"), run);

    folder.expect(0, "link echo.pas --format text-job --input in.txt --asa -o asa.jcl");
    assert!(printed(&folder, "asa.jcl").trim_start_matches('\x0C').starts_with("[x]^~ |\n"));
}

#[test]
fn a_text_job_notices_a_damaged_or_lost_card() {
    let folder = Folder::new();
    folder.expect(0, "link main.asm seven.asm --format text-job");
    folder.expect(7, "job main.jcl");
    let job = folder.text("main.jcl");
    let is_data = |card: &&str| card.len() == 70 && card.bytes().all(|it| it.is_ascii_hexdigit());
    let card = job.lines().filter(is_data).nth(1).unwrap();
    for damaged in [String::new(), format!("{}\n", card.replacen('4', "5", 1))] {
        folder.write("bad.jcl", job.replace(&format!("{card}\n"), &damaged));
        folder.expect(8, "job bad.jcl");
    }
}

#[test]
fn a_job_of_the_users_own_is_replaced_only_when_named() {
    let folder = Folder::new();
    folder.write("main.jcl", "//MINE JOB (1)\n");
    let link = "link main.asm seven.asm --format text-job";
    folder.expect(2, link).says("would replace a job");
    assert_eq!(folder.text("main.jcl"), "//MINE JOB (1)\n");
    folder.expect(0, &format!("{link} -o main.jcl"));
    folder.expect(0, link);
}

#[test]
fn column_one_of_a_punched_job_is_what_the_dialect_makes_it() {
    let folder = Folder::new();
    folder.write("total.pas", "program total(output); begin writeln('Total') end.");
    for (dialect, line) in [("pascal8000", "otal"), ("iso7185", "Total")] {
        folder.expect(
            0,
            &format!("link total.pas --dialect {dialect} --format job -o {dialect}.job"),
        );
        assert_eq!(printed(&folder, &format!("{dialect}.job")).trim(), line);
    }
}

#[test]
fn any_parm_of_up_to_100_characters_arrives() {
    let folder = Folder::new();
    folder.write("show.asm", SHOW_PARM);
    let listed = ["ALPHA=1000"; 9].join(",");
    for parm in ["it's A&B", &listed, &"0123456789".repeat(10), &"it's&more,,ABCDEFGHI".repeat(5)] {
        folder.expect(0, &format!("link show.asm --format text-job --parm \"{parm}\""));
        folder.expect(0, "job show.jcl").says(&format!("<{parm}>"));
    }
    folder.expect(2, &format!("link show.asm --format job --parm {:0101}", 0)).says("at most 100");
    folder
        .expect(2, &format!("link show.asm --format job --parm {}", "&".repeat(60)))
        .says("twice");
}

#[test]
fn the_region_fits_the_module_under_any_job_card() {
    let folder = Folder::new();
    let array = "var a: array [1..1500000] of integer;";
    folder.write(
        "big.pas",
        format!("program big(output); {array} begin a[9] := 5; writeln(a[9]) end."),
    );
    let link = "link big.pas --format text-job --job-card '//MINE JOB (7),CLASS=B  A COMMENT'";
    folder.expect(0, link);
    assert_eq!(printed(&folder, "big.jcl").trim(), "5");
    folder.expect(0, &format!("{link} --region 600K --time 75 --user me"));
    let job = folder.text("big.jcl");
    assert!(job.starts_with("//MINE JOB (7),CLASS=B,\n//             USER=ME\n"), "{job}");
    assert!(job.contains("REGION=600K,TIME=(1,15)"), "{job}");
}

#[test]
fn a_file_without_a_dd_is_named() {
    let folder = Folder::new();
    folder.write("p.pas", "program p(output, inventory); var inventory, work: text; begin end.");
    let said =
        folder.expect(0, "link p.pas --format job").says("no DD for the file INVENTOR").stderr;
    assert_eq!(said.matches("no DD").count(), 1);
    let said = folder.expect(0, "link p.pas --format job --go-card '//INVENTOR DD DUMMY'").stderr;
    assert!(!said.contains("no DD"), "{said}");
}

#[test]
fn no_flag_makes_an_invalid_card() {
    let folder = Folder::new();
    let link = "link main.asm seven.asm --format text-job";
    for flag in
        ["--volume 'WORK 1'", "--sysout ,", "--unit A,B", "--user 9X", "--go-card '//A DD DSN=[X]'"]
    {
        folder.expect(2, &format!("{link} {flag}"));
    }
    folder.expect(0, &format!("{link} --sysout '*' --programmer \"O'NEIL & CO\""));
    let job = folder.text("main.jcl");
    assert!(job.starts_with("//MAIN     JOB (P8000),'O''NEIL && CO',CLASS=A,MSGCLASS=A,"), "{job}");
    folder.expect(7, "job main.jcl");
}

#[test]
fn flags_go_before_the_environment_and_that_before_the_profile() {
    let folder = Folder::new();
    folder
        .write("site", "# Mine\nuser = herc01\npassword = secret\nunit = 3350\nvolume = pub000\n");
    let mut link = folder.p8000("link main.asm seven.asm --format text-job --unit 3330 -o -");
    link.envs([("P8000_PROFILE", "site"), ("P8000_UNIT", "2314"), ("P8000_VOLUME", "work01")]);
    Outcome::of(&mut link).prints("USER=HERC01,PASSWORD=SECRET").prints("UNIT=3330,VOL=SER=WORK01");

    for line in ["password = much too secret", "pasword = secret"] {
        folder.write("site", format!("\n{line}"));
        let said = folder
            .expect(12, "link main.asm --format job --profile-file site")
            .says("site: line 2");
        assert!(!said.stderr.contains("secret"), "{said:?}");
    }
}
