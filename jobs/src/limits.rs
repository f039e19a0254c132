//! Holds the DDs of a job to the limits of a real system, and warns of those that a step passed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use jcl::{Code, DataSetName, DataSetUse, Space, SpaceUnit};
use s370::ebcdic::Name;
use s370emu::dataset::checks::{Allocation, Checks, DiskType, Fault, FaultKind, Medium};
use source::{Diagnostic, Span};

/// How the names of tape units start. A tape has neither tracks nor SPACE.
const TAPE_UNITS: [&str; 4] = ["TAPE", "24", "34", "35"];

/// How jobs are held to the limits of a real system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    /// A step fails where a real system would fail it, instead of going on after a warning.
    pub strict: bool,
    /// What a UNIT stands for that names no model, such as SYSDA.
    pub disk: DiskType,
}

/// The space of the data sets that a job has used so far.
#[derive(Default)]
pub struct Volumes<'a>(BTreeMap<&'a DataSetName, Placed>);

struct Placed {
    allocation: Rc<RefCell<Allocation>>,
    /// As the DD that created it has them.
    space: Option<Space>,
    blksize: u16,
}

impl<'a> Volumes<'a> {
    /// What a real system knows of the data set that a DD uses, with the `blksize` that it gives.
    pub fn medium(
        &mut self,
        used: &'a DataSetUse,
        is_new: bool,
        blksize: u16,
        rules: Rules,
    ) -> Medium {
        if is_new || !self.0.contains_key(&used.name) {
            let Some(allocation) = allocate(used, is_new, rules) else {
                self.0.remove(&used.name);
                return Medium { blksize, ..Medium::default() };
            };
            let allocation = Rc::new(RefCell::new(allocation));
            self.0.insert(&used.name, Placed { allocation, space: used.space, blksize });
        }
        let placed = &self.0[&used.name];
        let mut allocation = placed.allocation.borrow_mut();
        let growing = [used.space, placed.space].into_iter().flatten().find(|it| it.secondary > 0);
        let secondary = growing.map_or(0, |it| tracks(it, it.secondary, allocation.disk()));
        allocation.set_growth(secondary, used.space.is_some_and(|space| space.releases));
        Medium {
            allocation: Some(placed.allocation.clone()),
            blksize: if blksize == 0 { placed.blksize } else { blksize },
            ..Medium::default()
        }
    }
}

/// The catalog keeps neither SPACE nor UNIT, so an old data set has only what its DD tells.
fn allocate(used: &DataSetUse, is_new: bool, rules: Rules) -> Option<Allocation> {
    let unit = used.unit.as_deref().unwrap_or_default();
    if TAPE_UNITS.iter().any(|start| unit.starts_with(start)) {
        return None;
    }
    let disk = unit.parse().ok().or(is_new.then_some(rules.disk))?;
    Some(match used.space.filter(|_| is_new) {
        Some(space) => Allocation::new(disk, tracks(space, space.primary, disk), space.directory),
        None => Allocation::unlimited(disk),
    })
}

fn tracks(space: Space, quantity: u32, disk: DiskType) -> u32 {
    match space.unit {
        SpaceUnit::Tracks => quantity,
        SpaceUnit::Cylinders => disk.tracks_for_cylinders(quantity),
        SpaceUnit::Blocks { length, rounds } => {
            let tracks = disk.tracks_for_blocks(quantity, length.into());
            if rounds { disk.round_to_cylinders(tracks) } else { tracks }
        }
    }
}

/// A warning for each fault that the checks of a DD let pass.
pub fn warnings(dd: Name, checks: &Checks, span: Span) -> impl Iterator<Item = Diagnostic> {
    checks.noted().into_iter().map(move |Fault { kind, cause }| {
        let outcome = match kind.abend() {
            Some((code, _)) => format!("abend S{code:03X}"),
            None => "an I/O error".to_owned(),
        };
        Code::RealSystem
            .warning(span, format!("DD {dd}: {cause}"))
            .with_help(format!("a real system gives {outcome} here; {}", remedy(kind, checks)))
    })
}

/// The warning for a step whose program has used the LOCAL that it was lent.
pub fn lent_local(span: Span) -> Diagnostic {
    Code::RealSystem.warning(span, "the program used DD LOCAL, which the step lacks").with_help(
        "on a real system it fails when its local files outgrow storage; \
         add //LOCAL DD UNIT=SYSDA,SPACE=(CYL,(5,5))",
    )
}

fn remedy(kind: FaultKind, checks: &Checks) -> String {
    match kind {
        FaultKind::PrimaryFull | FaultKind::ExtentsFull | FaultKind::LibraryFull => {
            let needed = checks.allocation().map_or(0, |it| it.borrow().tracks_used());
            return format!("the data takes {needed} tracks");
        }
        FaultKind::DirectoryFull | FaultKind::NoDirectory => {
            "the third quantity of SPACE is the number of directory blocks"
        }
        FaultKind::BlockOverTrack => "give a smaller BLKSIZE, or name the disk in UNIT or --disk",
        FaultKind::BlockOverBuffer => "give the largest BLKSIZE in the first DD statement",
        FaultKind::InStreamOutput => "write to SYSOUT or to a data set",
        _ => "an earlier step or job must write the member",
    }
    .to_owned()
}
