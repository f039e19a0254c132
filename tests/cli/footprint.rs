//! What the run-time library asks of a system: storage, transfers and data sets.

use super::Folder;

#[test]
fn local_files_that_take_turns_cost_no_more_in_a_small_region() {
    let folder = Folder::new();
    folder.write(
        "merge.pas",
        "program merge(output);
         var run: array [1..8] of file of integer; k, i, x, sum: integer;
         begin
           for k := 1 to 8 do
           begin rewrite(run[k]); for i := 1 to 5000 do write(run[k], k); reset(run[k]) end;
           sum := 0;
           for i := 1 to 5000 do for k := 1 to 8 do begin read(run[k], x); sum := sum + x end;
           writeln(sum:1)
         end.",
    );
    folder.expect(0, "link merge.pas -o merge.xmi");
    let instructions = |flags: &str| {
        let outcome = folder.expect(0, &format!("run merge.xmi --stats stats.json {flags}"));
        assert_eq!(outcome.stdout, "180000\n");
        let stats: serde_json::Value = serde_json::from_slice(&folder.read("stats.json")).unwrap();
        stats["instructions"].as_u64().unwrap()
    };
    let (small, ample) = (instructions("--region 160K"), instructions("--parm ,,400"));
    assert!(small < ample + ample / 10, "{small} instructions against {ample}");
}

#[test]
fn a_database_can_be_a_member_of_a_new_library() {
    let folder = Folder::new();
    folder.write(
        "db.pas",
        "program db(shop, output);
         var shop: database parts: relation <code> of record code: integer end end; n: integer;
         begin with shop do begin n := size(parts); writeln(' had', n:2); parts :+ [<n>] end end.",
    );
    let step = |shop: &str| {
        step_of(&folder, "db.pas", "--dialect pascal-r", &format!("//SHOP DD DSN=MY.SHOPS{shop}\n"))
    };
    let steps = ["(A),DISP=(NEW,CATLG),SPACE=(TRK,(9,9,1))", "(B),DISP=OLD", "(A),DISP=OLD"];
    let printed = folder.job(0, &steps.map(step).concat(), "").stdout;
    assert_eq!(printed.matches(char::is_numeric).collect::<String>(), "001");
}

#[test]
fn a_job_is_told_to_add_a_dd_statement_for_a_missing_unit() {
    let job = "// EXEC FORTGCLG\n//FORT.SYSIN DD *\n      WRITE(8) I\n      END\n";
    let outcome = Folder::new().job(8, job, "").says("add a statement //FT08F001 DD");
    assert!(!(outcome.stdout + &outcome.stderr).contains("--dd"));
}

/// A step that runs `source`, which is linked first, with these further statements.
fn step_of(folder: &Folder, source: &str, flags: &str, statements: &str) -> String {
    std::fs::create_dir_all(folder.path("disk")).unwrap();
    folder.expect(0, &format!("link {source} {flags} --name P --format xmit -o disk/MY.LOAD"));
    format!(
        "// EXEC PGM=P\n//STEPLIB DD DSN=MY.LOAD,DISP=SHR\n//SYSPRINT DD SYSOUT=A\n\
         //FT06F001 DD SYSOUT=A\n{statements}"
    )
}

#[test]
fn a_full_data_set_gives_the_dump_after_the_earlier_output() {
    let pascal = |heading: &str, body: &str| {
        format!(
            "program p({heading}); var data: file of integer; i: integer;
             begin writeln(' before'); rewrite(data); {body} end."
        )
    };
    let many = "for i := 1 to 99000 do write(data, i)";
    let fortran =
        "      PRINT 1\n    1 FORMAT(' before')\n    2 WRITE(8) I\n      GO TO 2\n      END\n";
    // The track takes one block, and the record that follows it is left for CLOSE to write.
    let last = "for i := 1 to 3251 do write(data, i); close(data)";
    let cases = [
        ("p.pas", pascal("output, data", many), "DATA DD ", "no space is left for the file DATA"),
        ("p.pas", pascal("output, data", last), "DATA DD DCB=BLKSIZE=13000,", "no space is left"),
        ("p.pas", pascal("output", many), "LOCAL DD ", "the local files have filled DD LOCAL"),
        ("p.f", fortran.into(), "FT08F001 DD ", "unit 8: no space is left in its data set"),
    ];
    for (name, source, dd, error) in cases {
        let folder = Folder::new();
        folder.write(name, source);
        let step = step_of(&folder, name, "", &format!("//{dd}UNIT=SYSDA,SPACE=(TRK,1)\n"));
        let printed = folder.job(8, &step, "--strict").stdout;
        assert!(printed.contains("before") && printed.contains(error), "{dd}: {printed}");
    }
}

#[test]
fn a_database_survives_a_save_that_runs_out_of_space() {
    let folder = Folder::new();
    folder.write(
        "db.pas",
        "program db(shop, output);
         var shop: database parts: relation <code> of record code: integer; name: alfa end end;
           n, k: integer;
         begin with shop do begin
           n := size(parts); writeln(' had', n:2);
           for k := n to 400 * n + 2 do parts :+ [<k, 'hinge     '>]
         end end.",
    );
    let step = |rest: &str| {
        let shop = format!("//SHOP DD DSN=MY.SHOP,DISP={rest}\n");
        step_of(&folder, "db.pas", "--dialect pascal-r", &shop)
    };
    let steps = step("(NEW,CATLG),UNIT=SYSDA,SPACE=(TRK,1)") + &step("OLD") + &step("OLD");
    let printed = folder.job(8, &steps, "--strict").says("it stays as it was").stdout;
    assert_eq!(printed.matches("had 3").count(), 2, "{printed}");
}
