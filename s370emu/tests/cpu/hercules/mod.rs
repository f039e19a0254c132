//! Every instruction, with random and edge operands, against Hercules.
//!
//! `P8000_CASES` sets the number of cases and `P8000_SEED` their seed.

mod cases;
mod oracle;
mod state;

use std::collections::BTreeMap;

use s370::instruction::{Instruction, Op};
use s370emu::cpu::{Engine, Machine};

use self::cases::Case;
use self::state::{State, WRITABLE_PAGES};
use crate::setting;
use crate::values::Values;

#[test]
#[ignore = "needs Hercules"]
fn instructions_agree_with_hercules() {
    let count = setting("P8000_CASES", 20_000) as usize;
    let mut values = Values::new(setting("P8000_SEED", 370));
    let mut ops = Op::ALL.iter().copied().map(Some).chain([None]).filter(is_comparable).cycle();
    let mut differences = BTreeMap::<String, (usize, String)>::new();
    for start in (0..count).step_by(oracle::BATCH) {
        let ops = ops.by_ref().take(oracle::BATCH.min(count - start));
        let cases: Vec<_> = ops.map(|op| Case::new(op, &mut values)).collect();
        let before: Vec<_> = cases.iter().map(|case| case.before.clone()).collect();
        let mut interpreter = machine(Engine::Interp);
        for (case, theirs) in cases.iter().zip(oracle::run(&before)) {
            let theirs = case.comparable(theirs);
            let ours = case.comparable(case.before.run_on(&mut interpreter));
            if ours != theirs && !case.has_either_exception(&ours, &theirs) {
                let kind = format!(
                    "{:?} {} {}",
                    case.op,
                    ours.interruption_code(),
                    theirs.interruption_code()
                );
                differences.entry(kind).or_insert_with(|| (0, report(case, &ours, &theirs))).0 += 1;
            }
        }
    }
    for (kind, (count, example)) in &differences {
        println!("{count} like {kind}: {example}");
    }
    assert!(differences.is_empty(), "{} kinds of difference", differences.len());
}

/// The clocks differ, of course, and Hercules lacks the direct-control feature.
fn is_comparable(op: &Option<Op>) -> bool {
    !matches!(op, Some(Op::STCK | Op::RDD | Op::WRD))
}

fn machine(engine: Engine) -> Machine {
    let mut machine = Machine::new(engine);
    WRITABLE_PAGES.iter().for_each(|&page| machine.set_writable(page..page + 1, true));
    machine
}

fn report(case: &Case, ours: &State, theirs: &State) -> String {
    let text = Instruction::decode(&case.bytes).map(|instruction| instruction.to_string());
    format!(
        "{}\n  before   {}\n  ours     {}\n  Hercules {}",
        text.unwrap_or_else(|| format!("{:02X?}", case.bytes)),
        case.before.describe_beside(if case.before.gpr == ours.gpr { theirs } else { ours }),
        ours.describe_beside(theirs),
        theirs.describe_beside(ours),
    )
}
