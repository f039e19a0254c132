//! What `p8000 job` warns of, and `--strict` fails on.
//!
//! The abends, return codes and capacities are those of the same steps on OS/VS1 6.0 with 3330
//! disks. There a PUT fails two buffers later, so those records are taken off its count.

use super::{Folder, copy};

const CARDS: &str = "DCB=(RECFM=FB,LRECL=80,BLKSIZE=800)";
const LONG: &str = "DCB=(RECFM=FB,LRECL=80,BLKSIZE=14000)";
const WARNING: &str = "warning[4021]";

/// Has probe.asm, which explains its PARM, in MY.LOAD.
fn with_probe() -> Folder {
    let folder = Folder::new();
    folder.write("probe.asm", include_str!("probe.asm"));
    folder.write("disk/EMPTY", "");
    folder.expect(0, "link probe.asm --name PROBE -o disk/MY.LOAD");
    folder
}

/// A blank behind a comma in `dd` continues the statement.
fn probe(parm: &str, dd: &str) -> String {
    let dd = dd.replace(", ", ",\n// ");
    format!(
        "// EXEC PGM=PROBE,PARM='{parm}',COND=EVEN\n//STEPLIB DD DSN=MY.LOAD,DISP=SHR\n//DATA DD {dd}\n"
    )
}

/// A step that writes so many cards to a new temporary data set.
fn fill(name: &str, count: u32, space: &str, blksize: u16) -> String {
    let dcb = format!("DCB=(RECFM=FB,LRECL=80,BLKSIZE={blksize})");
    probe(&format!("P-{count:05}"), &format!("DSN=&&{name},DISP=(,PASS),SPACE={space}, {dcb}"))
}

fn old(name: &str) -> String {
    format!("DSN=&&{name},DISP=(OLD,PASS)")
}

impl Folder {
    /// Under `--strict` the job ends with `status` and says all the `texts`. Without, it ends with
    /// 0 and one warning.
    #[track_caller]
    fn fails_if_strict(&self, steps: &str, status: i32, texts: &[&str]) {
        let strict =
            texts.iter().fold(self.job(status, steps, "--strict"), |it, text| it.says(text));
        assert!(!strict.stderr.contains(WARNING), "{}", strict.stderr);
        let log = self.job(0, steps, "").stderr;
        assert_eq!(log.matches(WARNING).count(), 1, "{log}");
    }

    #[track_caller]
    fn passes(&self, steps: &str, flags: &str) {
        self.job(0, steps, &format!("--strict {flags}"));
        let log = self.job(0, steps, flags).stderr;
        assert!(!log.contains("warning"), "{log}");
    }
}

#[test]
fn space_holds_as_many_records_as_on_a_real_disk() {
    let folder = with_probe();
    // The count of whole blocks is that of the records without its last digit.
    for (dd, abend, blocks) in [
        ("SPACE=(TRK,1)", "SD37", "0014"),
        ("SPACE=(TRK,(1,1))", "SB37", "0224"),
        ("SPACE=(TRK,(2,3))", "SB37", "0658"),
        ("SPACE=(CYL,1)", "SD37", "0266"),
        ("SPACE=(800,30)", "SD37", "0042"),
        ("SPACE=(800,(30,15))", "SB37", "0462"),
        ("SPACE=(800,30,,,ROUND)", "SD37", "0266"),
        ("SPACE=(TRK,0)", "SD37", "0000"),
        ("DSN=&&L(A),SPACE=(TRK,(1,,1))", "SD37", "0013"),
        ("DSN=&&L(A),SPACE=(TRK,(2,1,1))", "SE37", "0237"),
    ] {
        let step = probe("P-07000", &format!("{dd}, {CARDS}"));
        folder.fails_if_strict(&step, 16, &[abend, &format!("RECORDS {blocks}")]);
    }
    // Twelve blocks of eleven records, and three more that fit the rest of the track.
    let variable = probe("P-00200", "SPACE=(TRK,1),DCB=(RECFM=VB,LRECL=84,BLKSIZE=1000)");
    folder.fails_if_strict(&variable, 16, &["SD37", "RECORDS 00135"]);
    let blocks = probe("W-00020", &format!("SPACE=(TRK,1),{CARDS}"));
    folder.fails_if_strict(&blocks, 16, &["SD37", "RECORDS 00014"]);
    folder.passes(&(fill("A", 140, "(TRK,1)", 800) + &fill("B", 1, "(TRK,(0,1))", 800)), "");
}

#[test]
fn the_warning_names_the_statement_the_abend_and_the_space_needed() {
    let outcome = with_probe().job(0, &fill("A", 1000, "(TRK,1)", 800), "");
    outcome.says("j.jcl:4:3").says("abend SD37").says("takes 8 tracks").says("RECORDS 01000");
}

#[test]
fn a_data_set_keeps_its_space_from_step_to_step() {
    let folder = with_probe();
    for (space, later, abend, records) in [
        ("(TRK,2)", "DISP=MOD", "SD37", "00180"),
        ("(TRK,2)", "DISP=OLD", "SD37", "00280"),
        ("(TRK,2)", "DISP=OLD,SPACE=(TRK,(5,1))", "SB37", "02380"),
        ("(TRK,9,RLSE)", "DISP=OLD", "SD37", "00140"),
    ] {
        let steps = fill("A", 100, space, 800) + &probe("P-03000", &format!("DSN=&&A,{later}"));
        folder.fails_if_strict(&steps, 16, &[abend, &format!("RECORDS {records}")]);
    }
    let copied = fill("A", 1000, "(TRK,20)", 800) + &copy(&old("A"), "SPACE=(TRK,1)");
    folder.fails_if_strict(&copied, 16, &["SD37", "DD SYSUT2"]);
}

#[test]
fn the_abend_exit_may_ignore_a_lack_of_space() {
    let folder = with_probe();
    let new = format!("DSN=&&A,DISP=(,PASS),SPACE=(TRK,1), {CARDS}");
    for parm in ["PI00999", "WI00999"] {
        let steps = probe(parm, &new) + &probe("G-00999", &old("A"));
        folder.job(0, &steps, "--strict").says("EXIT D3700404").says("RECORDS 00140");
    }
    folder.job(
        0,
        &probe("PI00999", &format!("DSN=&&L(A),SPACE=(TRK,(1,,1)), {CARDS}")),
        "--strict",
    );
    // Here the last track has no room for the end of the member.
    let member = probe("PI00999", &format!("DSN=&&L(A),SPACE=(TRK,(2,,1)), {CARDS}"));
    folder.job(16, &member, "--strict").says("EXIT D3700404").says("SD37");
    folder.job(16, &probe("PA00999", &new), "--strict").says("EXIT D3700404").says("SD37");
    assert!(!folder.job(16, &probe("PS00999", &new), "--strict").stderr.contains("SYNAD"));
}

#[test]
fn a_directory_block_holds_twenty_members_or_six_modules() {
    let folder = with_probe();
    let members = |count| -> String {
        let later = (1..count).map(|number| probe("P-00001", &old(&format!("L(M{number})"))));
        [fill("L(M0)", 1, "(TRK,(9,,1))", 800)].into_iter().chain(later).collect()
    };
    folder.passes(&members(20), "");
    folder.fails_if_strict(&members(21), 16, &["SB14", "no room for M20"]);
    folder.fails_if_strict(&fill("L(A)", 1, "(TRK,2)", 800), 16, &["S013"]);

    let link = |space: &str, count| {
        let cards: String =
            (0..count).map(|it| format!(" INCLUDE IN(PROBE)\n NAME M{it}\n")).collect();
        format!(
            "// EXEC PGM=IEWL\n//IN DD DSN=MY.LOAD,DISP=SHR\n\
             //SYSLMOD DD DSN=&&G,DCB=DSORG=PO,SPACE=(TRK,{space})\n//SYSLIN DD *\n{cards}"
        )
    };
    folder.passes(&link("(4,,1)", 1), "");
    folder.fails_if_strict(&link("(2,,1)", 1), 16, &["SD37", "DD SYSLMOD"]);
    folder.fails_if_strict(&link("(90,,1)", 7), 16, &["return code 16", "no room for M6"]);
    folder.fails_if_strict(&link("9", 1), 16, &["S013"]);
}

#[test]
fn a_block_must_fit_a_track() {
    let folder = with_probe();
    let long = format!("SPACE=(TRK,20),{LONG}");
    for parm in ["P-00999", "W-00001", "PI00999", "PS00999"] {
        folder.fails_if_strict(&probe(parm, &long), 16, &["S002", "a 3330 takes 13030"]);
    }
    let copied = fill("A", 1000, "(TRK,20)", 800) + &copy(&old("A"), &long);
    folder.fails_if_strict(&copied, 16, &["S002"]);
    let passing = [
        probe("P-00001", &long),
        probe("P-00999", &long.replace("FB", "FBT")),
        probe("P-00999", &format!("UNIT=3350, {long}")),
        probe("P-00999", &format!("UNIT=TAPE,{LONG}")),
        probe("W-00001", "SPACE=(TRK,1),DCB=(RECFM=F,LRECL=13030,BLKSIZE=13030)"),
    ];
    folder.passes(&passing.concat(), "");
    folder.passes(&probe("P-00999", &long), "--disk 3390");
}

#[test]
fn a_block_must_fit_the_buffers_of_the_first_data_set() {
    let folder = with_probe();
    let made = fill("A", 25, "(TRK,2)", 160) + &fill("B", 25, "(TRK,2)", 1600);
    let joined = |first: &str, second: &str| format!("{first}\n// DD {second}");
    let (small, large) = (old("A"), old("B"));
    let growing = joined(&small, &large);
    for (step, status, texts) in [
        (probe("G-00999", &growing), 16, ["S001", "data set 2 of the concatenation"]),
        (probe("GS00999", &growing), 8, ["SYNAD", "CLOSES\nPROBE RECORDS 00025\n  step 3"]),
        (probe("R-00999", &growing), 16, ["S001", "RECORDS 00013"]),
        (probe("G-00999", &format!("{large},DCB=BLKSIZE=160")), 16, ["S001", "RECORDS 00000"]),
        (copy(&growing, "DUMMY"), 12, ["DD SYSUT1", "BLKSIZE=160"]),
    ] {
        folder.fails_if_strict(&(made.clone() + &step), status, &texts);
    }
    let passing = [
        joined(&large, &small),
        joined(&small, &old("SHORT")),
        joined(&format!("{small},DCB=BLKSIZE=1600"), &large),
        joined("*\n1", &large),
    ];
    let steps = passing.map(|dd| probe("G-00999", &dd)).concat();
    folder.passes(&(made + &fill("SHORT", 2, "(TRK,2)", 1600) + &steps), "");
}

#[test]
fn in_stream_data_cannot_be_written() {
    let folder = with_probe();
    folder.passes(&probe("P-00000", "*\n1"), "");
    for (parm, status, text) in
        [("P-00003", 16, "S001"), ("W-00003", 16, "S001"), ("PS00003", 8, "SYNAD")]
    {
        folder.fails_if_strict(&probe(parm, "*\n1"), status, &[text, "RECORDS 00000"]);
    }
    folder.fails_if_strict(&copy("*\n1", "*\n2"), 12, &["in-stream data cannot be written"]);
}

#[test]
fn a_missing_member_is_an_abend() {
    let folder = with_probe();
    let (library, missing) = (fill("L(A)", 1, "(TRK,(9,,1))", 800), old("L(B)"));
    for (step, lenient, text) in [
        (probe("G-00009", &missing), 4, "S013"),
        (probe("GI00009", &missing), 4, "EXIT 01301800"),
        (probe("G-00009", &format!("{}\n// DD {missing}", old("L(A)"))), 4, "S737"),
        (copy(&missing, "DUMMY"), 12, "S013"),
        (format!("// EXEC PGM=IFOX00\n//SYSIN DD {missing}\n"), 12, "S013"),
        (format!("// EXEC PGM=IEWL\n//SYSLMOD DD DSN=&&G(X)\n//SYSLIN DD {missing}\n"), 12, "S013"),
    ] {
        let steps = library.clone() + &step;
        folder.job(16, &steps, "--strict").says(text).says("there is no member B");
        folder.job(lenient, &steps, "").says(WARNING).says("there is no member B");
    }
}

#[test]
fn local_files_need_their_dd_and_its_space() {
    let folder = Folder::new();
    folder.write("disk/EMPTY", "");
    folder.write(
        "big.pas",
        "program big(output); var f: file of array [1..250] of integer; i: integer;\n\
         begin rewrite(f); for i := 1 to 2000 do put(f) end.",
    );
    folder.expect(0, "link big.pas --name BIG -o disk/MY.LOAD");
    let step =
        "// EXEC PGM=BIG,REGION=512K\n//STEPLIB DD DSN=MY.LOAD,DISP=SHR\n//SYSPRINT DD SYSOUT=A\n";
    folder.fails_if_strict(step, 8, &["LOCAL"]);
    folder.passes(&format!("{step}//LOCAL DD UNIT=SYSDA,SPACE=(CYL,(5,5))\n"), "");
    let small = format!("{step}//LOCAL DD UNIT=SYSDA,SPACE=(TRK,9)\n");
    folder.job(0, &small, "").says(WARNING).says("abend SD37");
}

#[test]
fn a_printer_tells_once_that_it_drops_column_one() {
    let folder = Folder::new();
    let program = |lines: &str| format!("program p(output);\nbegin {lines} end.\n");
    let lossy = program("writeln('Total 5'); writeln('Average')");
    folder.write("lossy.pas", &lossy);
    let job = folder.job(0, &format!("// EXEC PASCLG\n//PASC.SYSIN DD *\n{lossy}"), "");
    for outcome in [folder.expect(0, "run lossy.pas --asa"), job] {
        let log = outcome.prints("otal 5\nverage\n").says("the `T` of `Total 5`").stderr;
        assert_eq!(log.matches("carriage control").count(), 1, "{log}");
    }
    assert_eq!(folder.expect(0, "run lossy.pas").stderr, "");
    folder.write(
        "fine.pas",
        program("writeln('1a'); writeln('0b'); writeln; writeln('-c'); writeln('+d')"),
    );
    assert_eq!(folder.expect(0, "run fine.pas --asa").stderr, "");
}
