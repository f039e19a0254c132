//! ENQ and DEQ. There is no other task to wait for, but a task can conflict with itself.

use std::collections::HashSet;

use s370::ebcdic::Name;

use super::{Abend, Guest, Result, Supervisor};

/// An entry of the list has a mark for the last, the length of rname, options, a return code,
/// and the addresses of qname and rname.
const ENTRY_LENGTH: u32 = 12;
const LAST_ENTRY: u8 = 0x80;
/// The scope SYSTEMS has both of the bits for a scope, and RESERVE means the same with one.
const SYSTEMS: u8 = 0x48;
const RESERVE: u8 = 0x08;
const RET_BITS: u8 = 0x07;
const RET_NONE: u8 = 0;
const RET_CHNG: u8 = 2;
const RET_TEST: u8 = 7;

/// The resource is held already, or is not held and should be.
const CONFLICT: u8 = 8;
const MOST_HELD: usize = 10_000;

#[derive(Default)]
pub struct Resources {
    held: HashSet<Resource>,
}

#[derive(PartialEq, Eq, Hash)]
struct Resource {
    qname: Name,
    rname: Vec<u8>,
    scope: u8,
}

/// The values are the supervisor calls, which are also the last digits of their abend codes.
#[derive(Clone, Copy)]
pub enum Service {
    Deq = 0x30,
    Enq = 0x38,
}

impl Supervisor {
    /// Register 15 returns 0, or the address of the list if an entry has another code.
    pub(super) fn serve_resources(&mut self, service: Service) -> Result {
        let (list, mut has_conflict) = (self.machine.pointer(1), false);
        for entry in (list..).step_by(ENTRY_LENGTH as usize) {
            let [mark, _, options, _] = self.machine.read_array(entry);
            let (resource, ret) = (self.resource_at(entry, service)?, options & RET_BITS);
            let qname = resource.qname;
            let is_served = self.resources.serve(service, resource, ret)?;
            if ret != RET_NONE {
                self.machine.store(entry + 3, &[if is_served { 0 } else { CONFLICT }])?;
                has_conflict |= !is_served;
            } else if !is_served {
                return Err(service.abend(0x100, format!("its qname is {qname}")));
            }
            if mark & LAST_ENTRY != 0 {
                break;
            }
        }
        self.machine.set_register(15, if has_conflict { list } else { 0 });
        Ok(())
    }

    /// A length of 0 in the entry means that rname starts with its own.
    fn resource_at(&self, entry: u32, service: Service) -> Result<Resource> {
        let [_, length, options, _] = self.machine.read_array(entry);
        let [qname, rname] = [4, 8].map(|offset| self.machine.read_address(entry + offset));
        let rname = match length {
            0 => self.machine.bytes(rname + 1, self.machine.read_u8(rname).into()),
            _ => self.machine.bytes(rname, length.into()),
        };
        if rname.is_empty() {
            return Err(service.abend(0x200, String::new()));
        }
        let scope = if options & RESERVE == 0 { options & SYSTEMS } else { SYSTEMS };
        Ok(Resource { qname: self.machine.read_name(qname), rname, scope })
    }
}

impl Resources {
    /// Tells whether the request agrees with what is held.
    fn serve(&mut self, service: Service, resource: Resource, ret: u8) -> Result<bool> {
        Ok(match (service, ret) {
            (Service::Deq, _) => self.held.remove(&resource),
            (Service::Enq, RET_CHNG) => self.held.contains(&resource),
            (Service::Enq, RET_TEST) => !self.held.contains(&resource),
            (Service::Enq, _) if self.held.len() == MOST_HELD => {
                return Err(Abend::system(0x878, format!("{MOST_HELD} resources are held")));
            }
            (Service::Enq, _) => self.held.insert(resource),
        })
    }
}

impl Service {
    fn abend(self, reason: u16, cause: String) -> Abend {
        Abend::system(reason | self as u16, cause)
    }
}
