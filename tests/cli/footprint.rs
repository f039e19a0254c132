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
    std::fs::create_dir(folder.path("disk")).unwrap();
    folder.expect(0, "link --dialect pascal-r db.pas --name DB --format xmit -o disk/MY.LOAD");
    let step = |shop: &str| {
        format!(
            "// EXEC PGM=DB\n//STEPLIB DD DSN=MY.LOAD,DISP=SHR\n//SYSPRINT DD SYSOUT=A\n\
             //SHOP DD DSN=MY.SHOPS{shop}\n"
        )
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
