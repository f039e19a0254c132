//! Load modules under their member names and aliases.

use s370::ebcdic::Name;

use super::LoadModule;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LoadLibrary {
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub name: Name,
    pub aliases: Vec<Alias>,
    pub module: LoadModule,
}

/// Another name for a member, with an entry point of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    pub name: Name,
    pub entry: u32,
}

impl LoadLibrary {
    /// The member with this name or alias, and the entry point that goes with the name.
    pub fn find(&self, name: Name) -> Option<(&Member, u32)> {
        self.members.iter().find_map(|member| Some((member, member.entry(name)?)))
    }
}

impl Member {
    /// The entry point under `name`, if that is the member's name or one of its aliases.
    pub fn entry(&self, name: Name) -> Option<u32> {
        let alias = || self.aliases.iter().find(|alias| alias.name == name);
        if name == self.name { Some(self.module.entry) } else { alias().map(|alias| alias.entry) }
    }
}
