//! Program fetch, and the modules in storage: LINK, XCTL, LOAD, DELETE and IDENTIFY.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use objfmt::load::{LoadLibrary, LoadModule, Member};
use s370::ebcdic::Name;

use super::region::GRAIN;
use super::{Abend, Guest, RequestKind, Result, Subpool, Supervisor, nucleus};
use crate::cpu::ADDRESS_MASK;

pub struct Contents {
    libraries: Vec<Arc<LoadLibrary>>,
    modules: BTreeMap<ModuleId, Module>,
    /// Where the step's own program was put.
    pub first_extent: Option<Range<u32>>,
}

/// A module is known by its address.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModuleId(u32);

/// A copy of a load module in storage.
pub struct Module {
    library: Arc<LoadLibrary>,
    index: usize,
    pub origin: u32,
    /// The numbers of the overlay segments that are in storage.
    pub segments: BTreeSet<u8>,
    /// Entry points added by IDENTIFY.
    identified: Vec<(Name, u32)>,
    /// LOADs not yet undone by DELETE.
    loads: u32,
    /// Calls by LINK or XCTL that have not ended.
    calls: u32,
    has_been_called: bool,
}

impl Contents {
    pub fn new(libraries: Vec<Arc<LoadLibrary>>) -> Self {
        Self { libraries, modules: BTreeMap::new(), first_extent: None }
    }

    pub fn module_at(&self, address: u32) -> Option<&Module> {
        let (_, module) = self.modules.range(..=ModuleId(address)).next_back()?;
        module.extent().contains(&address).then_some(module)
    }

    pub fn module_at_mut(&mut self, address: u32) -> Option<&mut Module> {
        let origin = self.module_at(address)?.origin;
        self.modules.get_mut(&ModuleId(origin))
    }

    /// The member of the step's libraries that has this name or alias.
    pub fn search(&self, name: Name) -> Option<(Arc<LoadLibrary>, usize)> {
        self.libraries.iter().find_map(|library| {
            let index = library.members.iter().position(|member| member.entry(name).is_some())?;
            Some((library.clone(), index))
        })
    }

    fn find(&self, name: Name, is_usable: impl Fn(&Module) -> bool) -> Option<(ModuleId, u32)> {
        let mut usable = self.modules.iter().filter(|(_, module)| is_usable(module));
        usable.find_map(|(&id, module)| Some((id, module.entry(name)?)))
    }

    fn get(&mut self, id: ModuleId) -> &mut Module {
        self.modules.get_mut(&id).expect("a module stays while it is in use")
    }
}

impl Module {
    pub fn member(&self) -> &Member {
        &self.library.members[self.index]
    }

    pub fn text(&self) -> &LoadModule {
        &self.member().module
    }

    fn extent(&self) -> Range<u32> {
        self.origin..self.origin + self.text().length.max(GRAIN)
    }

    fn entry(&self, name: Name) -> Option<u32> {
        let identified =
            || self.identified.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        self.member().entry(name).map(|offset| self.origin + offset).or_else(identified)
    }

    fn can_be_called(&self, name: Name) -> bool {
        let attributes = self.text().attributes;
        !self.has_been_called
            || attributes.reenterable
            || attributes.reusable && self.calls == 0
            || self.member().entry(name).is_none()
    }
}

impl Supervisor {
    /// SVC 6.
    pub(super) fn link(&mut self) -> Result {
        let (name, dcb) = self.called_name();
        if self.link_to_pool_routine(name)? {
            return Ok(());
        }
        let (module, entry) = self.fetch_for_call(name, dcb)?;
        self.enter(RequestKind::Program(module), entry)
    }

    /// SVC 7. The caller's storage is freed first, so that the next phase can have it.
    pub(super) fn xctl(&mut self) -> Result {
        let (name, dcb) = self.called_name();
        let Some(&RequestKind::Program(caller)) = self.requests.last().map(|request| &request.kind)
        else {
            return Err(Abend::unsupported(7, "XCTL from an exit routine"));
        };
        self.end_call(caller);
        // The request is left without a module if this fails, so there can be no retry.
        let (module, entry) = self.fetch_for_call(name, dcb).map_err(Abend::fatal)?;
        if let Some(request) = self.requests.last_mut() {
            request.kind = RequestKind::Program(module);
        }
        self.branch_and_link(entry, nucleus::EXIT);
        Ok(())
    }

    /// SVC 8. A negated register 0 points to a BLDL entry, which also starts with the name.
    pub(super) fn load(&mut self) -> Result {
        let name = self.name_in_register_0();
        let (id, entry) =
            match self.contents.find(name, |module| module.loads > 0 || module.can_be_called(name))
            {
                Some(found) => found,
                None => self.fetch(name, self.machine.pointer(1))?,
            };
        let module = self.contents.get(id);
        module.loads = module.loads.saturating_add(1);
        let doublewords = module.text().length.div_ceil(GRAIN);
        self.machine.set_register(0, entry);
        self.machine.set_register(1, doublewords);
        self.machine.set_register(15, 0);
        Ok(())
    }

    /// SVC 9.
    pub(super) fn delete(&mut self) {
        let found = self.contents.find(self.name_in_register_0(), |module| module.loads > 0);
        self.machine.set_register(15, if found.is_some() { 0 } else { 4 });
        if let Some((id, _)) = found {
            self.contents.get(id).loads -= 1;
            self.free_if_unused(id);
        }
    }

    /// SVC 41: names the entry point in register 1.
    pub(super) fn identify(&mut self) -> Result {
        if self.machine.register(0) == 0 {
            return Err(Abend::unsupported(41, "IDENTIFY of a module built in storage"));
        }
        let (name, entry) =
            (self.machine.read_name(self.machine.pointer(0)), self.machine.pointer(1));
        let code = match (self.contents.find(name, |_| true), self.contents.module_at_mut(entry)) {
            (Some((_, known)), _) if known == entry => 0x04,
            (Some(_), _) => 0x14,
            (None, None) => 0x0C,
            (None, Some(module)) => {
                module.identified.push((name, entry));
                0
            }
        };
        self.machine.set_register(15, code);
        Ok(())
    }

    /// A copy of the module that can be entered now, and the entry point.
    pub(super) fn fetch_for_call(&mut self, name: Name, dcb: u32) -> Result<(ModuleId, u32)> {
        let (id, entry) = match self.contents.find(name, |module| module.can_be_called(name)) {
            Some(found) => found,
            None => self.fetch(name, dcb)?,
        };
        let module = self.contents.get(id);
        if module.text().attributes.only_loadable {
            return Err(Abend::system(0x706, format!("{name} is marked as only loadable")));
        }
        module.calls += 1;
        module.has_been_called = true;
        Ok((id, entry))
    }

    pub(super) fn end_call(&mut self, id: ModuleId) {
        self.contents.get(id).calls -= 1;
        self.free_if_unused(id);
    }

    /// Reads a module from the library that `dcb` is open on, if any, or else from the step's.
    fn fetch(&mut self, name: Name, dcb: u32) -> Result<(ModuleId, u32)> {
        let private = self.files.load_module(dcb, name)?;
        let private = private.map(|member| (Arc::new(LoadLibrary { members: vec![member] }), 0));
        let Some((library, index)) = private.or_else(|| self.contents.search(name)) else {
            return Err(Abend::system(
                0x806,
                format!("no library of this step has a member {name}"),
            ));
        };
        let member = &library.members[index];
        let (text, offset) = (&member.module, member.entry(name).unwrap_or(member.module.entry));
        if text.attributes.not_executable {
            return Err(Abend::system(0x706, format!("the linkage editor found errors in {name}")));
        }
        let Some(origin) =
            self.region.take(&mut self.machine, text.length.max(GRAIN), GRAIN, Subpool::SYSTEM)
        else {
            return Err(Abend::system(0x106, self.shortage(name, text.length)));
        };
        self.machine.fill(origin, text.length as usize, 0);
        super::overlay::read_segment(&mut self.machine, text, 1, origin);
        let module = Module {
            library,
            index,
            origin,
            segments: [1].into(),
            identified: Vec::new(),
            loads: 0,
            calls: 0,
            has_been_called: false,
        };
        self.contents.first_extent.get_or_insert(module.extent());
        self.contents.modules.insert(ModuleId(origin), module);
        Ok((ModuleId(origin), (origin + offset) & ADDRESS_MASK))
    }

    fn free_if_unused(&mut self, id: ModuleId) {
        let module = self.contents.get(id);
        if module.loads == 0 && module.calls == 0 {
            let extent = module.extent();
            self.region.release(extent.start, extent.end - extent.start, Subpool::SYSTEM);
            self.contents.modules.remove(&id);
        }
    }

    /// Register 15 points to the addresses of the name and of a library's DCB.
    fn called_name(&self) -> (Name, u32) {
        let list = self.machine.pointer(15);
        (
            self.machine.read_name(self.machine.read_address(list)),
            self.machine.read_address(list + 4),
        )
    }

    /// The macros load the address with BAL too, so only all ones in the top byte mean negation.
    fn name_in_register_0(&self) -> Name {
        let value = self.machine.register(0);
        let address = if value >> 24 == 0xFF { value.wrapping_neg() } else { value };
        self.machine.read_name(address & ADDRESS_MASK)
    }
}
