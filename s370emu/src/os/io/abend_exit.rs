//! The DCB ABEND exit, which hears of an abend in data management and may have it ignored.

use std::collections::VecDeque;
use std::io;

use s370::ebcdic::Name;

use super::dcb::{self, Dcb, Macros};
use super::{Access, OpenDcb};
use crate::dataset::checks::Fault;
use crate::os::{Abend, AbendCode, Dump, Guest, RequestKind, Result, Subpool, Supervisor};

/// The list that the exit gets: abend code, reason, options, the DCB and two unused words.
const LIST_LENGTH: u32 = 16;
/// Where the exit finds what it may ask for, and leaves its choice.
const OPTIONS: u32 = 3;
const IGNORE: u8 = 4;
/// The abend for an invalid record, which comes from the access method itself and takes no exit.
const INVALID_RECORD: AbendCode = AbendCode::System(0x002);
const NOT_CLOSED: u32 = 4;

/// An abend that is waiting for the exit to return.
pub struct PendingAbend {
    dcb: Dcb,
    list: u32,
    failure: Abend,
    request: Interrupted,
}

/// The request that failed.
pub enum Interrupted {
    /// The exit cannot save it.
    Open,
    /// PUT or CHECK. If the abend is ignored, the DCB is closed and the request returns.
    Transfer,
    /// With the DCBs that are yet to be closed.
    Close(VecDeque<u32>),
}

impl Supervisor {
    /// Gives `failure` to the DCB's exit, or else to the program.
    pub(super) fn offer_abend(&mut self, dcb: Dcb, failure: Abend, request: Interrupted) -> Result {
        let exit = dcb.exit(&self.machine, dcb::ABEND_EXIT);
        let Some(exit) = exit.filter(|_| failure.code != INVALID_RECORD) else {
            return Err(failure);
        };
        let options = if matches!(request, Interrupted::Open) { 0 } else { IGNORE };
        let list = self.system_storage(LIST_LENGTH)?;
        self.machine.write_u32(list, failure.code.to_word() << 8);
        self.machine.write(list + 2, &[failure.reason, options]);
        self.machine.write_u32(list + 4, dcb.0);
        self.enter(RequestKind::DcbAbendExit(PendingAbend { dcb, list, failure, request }), exit)?;
        self.machine.set_register(1, list);
        Ok(())
    }

    /// Does what the exit has chosen.
    pub(in crate::os) fn resume_abend(&mut self, pending: PendingAbend) -> Result {
        let PendingAbend { dcb, list, failure, request } = pending;
        let ignores = self.machine.read_u8(list + OPTIONS) == IGNORE;
        self.region.release(list, LIST_LENGTH, Subpool::SYSTEM);
        match request {
            Interrupted::Transfer if ignores => {
                self.host.console.log(failure.cause);
                self.keep_old_database(dcb);
                self.close_dcb(dcb)?;
                self.machine.jump(self.machine.register(14));
                Ok(())
            }
            // OS/VS1 offers to ignore a lack of space in CLOSE too, but does not survive that.
            Interrupted::Close(entries) if ignores && !failure.code.is_lack_of_space() => {
                self.host.console.log(failure.cause);
                self.close_list(entries, NOT_CLOSED)
            }
            _ => Err(failure),
        }
    }

    /// A database is replaced whole or not at all. The program cannot see to that itself here,
    /// as it does on a disk, because the host's files have no labels.
    fn keep_old_database(&mut self, dcb: Dcb) {
        let Some(image) = self.files.open.get(&dcb).map(|open| open.closed_image) else { return };
        if !Macros(image[dcb::MACRF as usize]).moves() {
            return;
        }
        // OPEN has overlaid the fields that tell a database.
        self.restore_closed(dcb, &image);
        if dcb.is_database(&self.machine)
            && let Some(OpenDcb { access: Access::Put(putter), .. }) = self.files.open.get_mut(&dcb)
        {
            putter.abandon();
        }
    }
}

impl Abend {
    /// The abend that a real system has for `error` on a DD, if that is a fault which has one.
    pub(super) fn of_fault(dd: Name, error: &io::Error) -> Option<Self> {
        let (code, reason) = Fault::of(error)?.kind.abend()?;
        Some(Self { reason, ..Self::system(code, format!("DD {dd}: {error}")) })
    }
}

impl Dump {
    /// How a program of the host's own ends on `error` from the [checks](crate::dataset::checks)
    /// of a DD, if a real system has an abend for that.
    pub fn of_fault(dd: Name, error: &io::Error) -> Option<Self> {
        Abend::of_fault(dd, error).map(Self::without_program)
    }
}
