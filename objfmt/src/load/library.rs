//! Load modules under their member names and aliases.

use s370::ebcdic::Name;

use super::{LoadModule, directory};
use crate::container::{Partitioned, StoredMember};
use crate::{Error, Place, Result};

/// A partitioned data set of load modules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LoadLibrary {
    /// The modules, each with its names.
    pub members: Vec<Member>,
}

/// A load module under its names in a library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// The name in the directory.
    pub name: Name,
    /// Its further names.
    pub aliases: Vec<Alias>,
    /// The program itself.
    pub module: LoadModule,
}

/// Another name for a member, with an entry point of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    /// The name in the directory.
    pub name: Name,
    /// The offset in the module at which a call by this name starts.
    pub entry: u32,
}

impl LoadLibrary {
    /// The members of a data set of load modules, and what is wrong with those left out.
    /// Old libraries do have damaged members, which matter only to a program that needs them.
    pub fn read(data_set: &Partitioned) -> (Self, Vec<Error>) {
        let mut errors = Vec::new();
        let members = data_set.members.iter().map(Member::read);
        let members = members.filter_map(|member| member.map_err(|error| errors.push(error)).ok());
        (Self { members: members.collect() }, errors)
    }

    /// The member with this name or alias, and the entry point that goes with the name.
    pub fn find(&self, name: Name) -> Option<(&Member, u32)> {
        self.members.iter().find_map(|member| Some((member, member.entry(name)?)))
    }
}

impl Member {
    /// Reads the load module in a member's blocks and directory entries.
    pub fn read(stored: &StoredMember) -> Result<Self> {
        let name = stored.entry.name;
        let module = super::read(&stored.blocks, &stored.entry)
            .map_err(|error| error.within(Place::Member(name)))?;
        let mut aliases = Vec::new();
        for alias in &stored.aliases {
            let described = directory::read(&alias.user_data, true).map_err(|error| {
                error.within(Place::DirectoryEntry).within(Place::Member(alias.name))
            })?;
            aliases.push(Alias { name: alias.name, entry: described.entry });
        }
        Ok(Self { name, aliases, module })
    }

    /// The entry point under `name`, if that is the member's name or one of its aliases.
    pub fn entry(&self, name: Name) -> Option<u32> {
        let alias = || self.aliases.iter().find(|alias| alias.name == name);
        if name == self.name { Some(self.module.entry) } else { alias().map(|alias| alias.entry) }
    }
}
