//! The constants from which the library learns the shape of a relation, and a database's schema.

use s370::ebcdic::{BLANK, CodePage};

use crate::Charset;
use crate::ir::Memory;
use crate::pascal::library::relation::Form;
use crate::pascal::lower::{Lowering, counted_text};
use crate::pascal::names::Identifier;
use crate::pascal::tree::Variable;
use crate::pascal::types::{Basic, Field, Kind, TypeId};

/// The room for a database's name, after its length.
const NAME_LENGTH: usize = 66;

impl Lowering<'_> {
    /// The shape of a relation: all fields, with the key first.
    pub(super) fn shape(&mut self, element: TypeId, key: &[usize]) -> Memory {
        let order = self.key_first(element, key);
        self.search_shape(element, &order, key.len())
    }

    /// The shape of some fields, of which so many are the start of the key.
    pub(super) fn search_shape(
        &mut self,
        element: TypeId,
        order: &[usize],
        leading: usize,
    ) -> Memory {
        let fields = self.types.components(element);
        let head = [self.types[element].size, leading as u32, order.len() as u32];
        let parts = order.iter().map(|&position| fields[position]).flat_map(|field| {
            [field.offset, self.types.stored(field.ty, field.packed).0, self.form(field) as u32]
        });
        let bytes: Vec<_> = head.into_iter().chain(parts).flat_map(u32::to_be_bytes).collect();
        self.output.constant(&bytes)
    }

    /// The positions of all fields, with those of `key` first.
    pub(super) fn key_first(&self, element: TypeId, key: &[usize]) -> Vec<usize> {
        let all = 0..self.types.components(element).len();
        key.iter().copied().chain(all.filter(|position| !key.contains(position))).collect()
    }

    /// A relation by itself is stored as a database of one, under the variable's name.
    pub(super) fn database_description(&mut self, variable: &Variable) -> Memory {
        let relations: Vec<_> = match self.types.relation(variable.ty) {
            Some(_) => vec![(variable.name, variable.ty)],
            None => self.types.components(variable.ty).iter().map(|it| (it.name, it.ty)).collect(),
        };
        let lines = relations.iter().flat_map(|&(name, ty)| self.schema_lines(name, ty));
        let schema: Vec<_> = lines.flat_map(|line| schema_line(&line)).chain([0]).collect();
        let mut name = counted_text(self.checked.names.text(variable.name.spelling));
        name.resize(1 + NAME_LENGTH, BLANK);
        let counts = [relations.len() as u32, schema.len() as u32].map(u32::to_be_bytes);
        let is_translated = u8::from(self.checked.alphabet.charset() == Charset::Ascii);
        self.output.constant(&[counts.as_flattened(), &[is_translated], &name, &schema].concat())
    }

    fn form(&self, field: Field) -> Form {
        let is_byte = field.packed && self.types.packs_to_byte(field.ty);
        match (self.types.kind(self.types.host(field.ty)), is_byte) {
            (Kind::Real, _) => Form::Real,
            (Kind::Array(_), _) => Form::String,
            (Kind::Char, false) => Form::CharWord,
            (Kind::Char, true) => Form::CharByte,
            (_, false) => Form::Word,
            (_, true) => Form::Byte,
        }
    }

    /// A line for each field, and one for each constant of its type. Their words are part of the
    /// format of a database, and must not change.
    fn schema_lines(&self, relation: Identifier, ty: TypeId) -> Vec<String> {
        let spelling = |name: Identifier| shortened(self.checked.names.text(name.spelling));
        let mut lines = Vec::new();
        for (position, field) in self.types.components(self.types.element_of(ty)).iter().enumerate()
        {
            let name = format!("{}.{}", spelling(relation), spelling(field.name));
            let rank = self.types.key_of(ty).iter().position(|&part| part == position);
            let key = rank.map(|rank| format!(", KEY {}", rank + 1)).unwrap_or_default();
            lines.push(format!("{name}: {}{key}", self.schema_type(field.ty)));
            if let Kind::Enumeration(constants) = self.types.kind(self.types.host(field.ty)) {
                let line = |(value, text): (usize, &String)| {
                    format!("{name}: {value} IS {}", shortened(text))
                };
                lines.extend(constants.iter().enumerate().map(line));
            }
        }
        lines
    }

    fn schema_type(&self, ty: TypeId) -> String {
        let alphabet = self.checked.alphabet;
        let code = if alphabet.charset() == Charset::Display { "DISPLAY " } else { "" };
        let host = self.types.host(ty);
        let name = match self.types.kind(host) {
            Kind::Real => "REAL".to_owned(),
            Kind::Boolean => "BOOLEAN".to_owned(),
            Kind::Enumeration(_) => "ENUMERATION".to_owned(),
            Kind::Char => format!("{code}CHAR"),
            Kind::Array(_) => format!("{code}STRING {}", self.types[ty].size),
            _ => "INTEGER".to_owned(),
        };
        let Kind::Subrange { low, high, .. } = *self.types.kind(ty) else { return name };
        let outward = alphabet.translation().filter(|_| host == Basic::Char && code.is_empty());
        let stored =
            |bound: i32| outward.as_ref().map_or(bound, |table| table[256 + bound as usize].into());
        format!("{name} {}..{}", stored(low), stored(high))
    }
}

fn shortened(name: &str) -> &str {
    &name[..name.len().min(64)]
}

fn schema_line(line: &str) -> Vec<u8> {
    let characters = line.chars().filter_map(|it| CodePage::Cp1047.encode(it));
    [line.len() as u8].into_iter().chain(characters).collect()
}
