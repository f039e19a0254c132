//! Descriptions by which the linker finds that separately compiled modules disagree.
//!
//! They travel on SYM cards, which IBM's linkage editor and loader pass over. The data of a
//! module's SYM cards is one stream: the signature and version, then for each interface its role
//! (1 byte), name (8), spelling, number of items (3), and for each item a fingerprint (8) and its
//! text. A text is a halfword length and EBCDIC characters. Version 2 differs from version 1 only
//! in the roles that carry a [`Description`](super::Description).

use s370::ebcdic::Name;

use crate::Result;
use crate::fields::{Fields, Put};

/// `P8KI`. SYM cards that start otherwise are for a debugger.
const SIGNATURE: [u8; 4] = [0xD7, 0xF8, 0xD2, 0xC9];
const ROLES_OF_VERSION_1: usize = 4;
const ROLES: [InterfaceRole; 8] = [
    InterfaceRole::RoutineDefined,
    InterfaceRole::RoutineUsed,
    InterfaceRole::ProgramGlobals,
    InterfaceRole::ModuleGlobals,
    InterfaceRole::Definition,
    InterfaceRole::Call,
    InterfaceRole::Common,
    InterfaceRole::GlobalLayout,
];

/// What a module declares under one external name, for the linker to compare with other modules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    /// What is described, and so what it is compared with.
    pub role: InterfaceRole,
    /// The routine's external name; for globals, the name of the program or module.
    pub name: Name,
    /// The whole name as the source spells it, which shows two that collide in eight characters.
    pub spelling: String,
    /// The parameters and then the result, if there is one; or the variables in order.
    pub items: Vec<InterfaceItem>,
}

/// What an [`Interface`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InterfaceRole {
    /// The heading of a Pascal routine that the module defines.
    RoutineDefined,
    /// The items must equal those of the definition.
    RoutineUsed,
    /// The global variables of a Pascal main program.
    ProgramGlobals,
    /// The items must be the first items of the program's globals.
    ModuleGlobals,
    /// The description of a routine that the module defines.
    Definition,
    /// The description of a call, or of a heading with a directive.
    Call,
    /// The description of a common section.
    Common,
    /// The description of the global variables.
    GlobalLayout,
}

/// One part of an interface, such as a parameter or a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InterfaceItem {
    /// Equal for items that agree. It must not depend on the host or the run, and must tell
    /// a result from a value parameter and that from a variable parameter.
    pub fingerprint: u64,
    /// For messages only, such as `var total: integer` or `result: real`.
    pub text: String,
}

pub(super) fn encode(interfaces: &[Interface]) -> Vec<u8> {
    fn put_counted(stream: &mut Vec<u8>, text: &str) {
        let length = text.chars().count().min(u16::MAX.into());
        stream.put_u16(length);
        stream.put_text(text, length);
    }
    let version = |it: &Interface| if (it.role as usize) < ROLES_OF_VERSION_1 { 1 } else { 2 };
    let Some(version) = interfaces.iter().map(version).max() else { return Vec::new() };
    let mut stream = [&SIGNATURE[..], &[version]].concat();
    for interface in interfaces {
        stream.push(interface.role as u8);
        stream.extend(interface.name.0);
        put_counted(&mut stream, &interface.spelling);
        stream.put_u24(interface.items.len() as u32);
        for item in &interface.items {
            stream.put_number(item.fingerprint, 8);
            put_counted(&mut stream, &item.text);
        }
    }
    stream
}

pub(super) fn decode(stream: &[u8]) -> Result<Vec<Interface>> {
    fn counted(fields: &mut Fields) -> Result<String> {
        let length = fields.count()?;
        fields.text(length)
    }
    let Some([1 | 2, stream @ ..]) = stream.strip_prefix(&SIGNATURE) else { return Ok(Vec::new()) };
    let mut fields = Fields::new(stream);
    let mut interfaces = Vec::new();
    while !fields.is_empty() {
        let role = *ROLES.get(usize::from(fields.u8()?)).ok_or(fields.error("unknown role"))?;
        let (name, spelling) = (fields.name()?, counted(&mut fields)?);
        let items = (0..fields.u24()?)
            .map(|_| Ok(InterfaceItem { fingerprint: fields.u64()?, text: counted(&mut fields)? }))
            .collect::<Result<_>>()?;
        interfaces.push(Interface { role, name, spelling, items });
    }
    Ok(interfaces)
}
