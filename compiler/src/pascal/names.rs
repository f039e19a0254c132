//! Identifiers, interned in upper case.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use source::Span;

use crate::ir::{Table, index_type};

index_type!(Name "name");

/// One occurrence of a name.
#[derive(Clone, Copy, Debug)]
pub struct Identifier {
    /// The characters that count.
    pub name: Name,
    /// All the characters.
    pub spelling: Name,
    pub span: Span,
}

pub struct Names {
    significant: usize,
    by_text: FxHashMap<Rc<str>, Name>,
    /// Each spelling, and the name that its significant characters make.
    entries: Table<Name, (Rc<str>, Name)>,
}

impl Names {
    pub fn new(significant: usize) -> Self {
        Self { significant, by_text: FxHashMap::default(), entries: Table::default() }
    }

    /// The spelling `text`, which must be ASCII without lower case.
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(&known) = self.by_text.get(text) {
            return known;
        }
        let shorter =
            (text.len() > self.significant).then(|| self.intern(&text[..self.significant]));
        let text = Rc::<str>::from(text);
        let own = crate::ir::Index::new(self.entries.len());
        self.entries.push((text.clone(), shorter.unwrap_or(own)));
        self.by_text.insert(text, own);
        own
    }

    pub fn identifier(&self, spelling: Name, span: Span) -> Identifier {
        Identifier { name: self.significant_part(spelling), spelling, span }
    }

    pub fn significant_part(&self, spelling: Name) -> Name {
        self.entries[spelling].1
    }

    pub fn text(&self, name: Name) -> &str {
        &self.entries[name].0
    }

    /// Whether `spelling` is the upper-case `word`, as far as its characters count.
    pub fn is(&self, spelling: Name, word: &str) -> bool {
        self.text(self.significant_part(spelling)) == &word[..word.len().min(self.significant)]
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }
}
