//! Fields, variants and their offsets.

use std::ops::Range;

use super::{Kind, Origin, TOO_LARGE, Type, TypeId, Types};
use crate::ir::{Index, index_type};
use crate::pascal::names::{Identifier, Name};

index_type!(FieldId "field");
index_type!(PartId "part");

#[derive(Clone, Debug, Default)]
pub struct FieldList {
    /// The last is the tag, if the variant part has one.
    pub fields: Vec<FieldId>,
    pub part: Option<PartId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: Identifier,
    pub ty: TypeId,
    pub packed: bool,
    /// From the start of the record.
    pub offset: u32,
    /// The innermost variant that holds it.
    pub variant: Option<(PartId, usize)>,
    /// The variant part whose tag it is.
    pub selects: Option<PartId>,
}

#[derive(Clone, Debug)]
pub struct VariantPart {
    pub tag: Option<FieldId>,
    pub tag_type: TypeId,
    pub variants: Vec<Variant>,
    /// The variant that holds this part.
    pub within: Option<(PartId, usize)>,
    /// Under [`Overlay::Tracked`], the offset of a hidden word that names the active variant.
    pub state: Option<u32>,
    /// The storage of the variants.
    pub area: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub labels: Vec<(i32, i32)>,
    pub fields: FieldList,
}

/// How the variants of a record lie over each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overlay {
    /// Each starts at the boundary of its own first field, as in 1978.
    Natural,
    /// The same, after a hidden word.
    Tracked,
    /// All start at one byte.
    Exact,
}

impl VariantPart {
    pub fn variant_for(&self, value: i32) -> Option<usize> {
        let has = |&(low, high): &(i32, i32)| (low..=high).contains(&value);
        self.variants.iter().position(|variant| variant.labels.iter().any(has))
    }
}

impl Types {
    /// Gives each field its offset, on its natural boundary and in the order of the source.
    pub fn add_record(&mut self, fields: FieldList, packed: bool, overlay: Overlay) -> TypeId {
        let id = TypeId::new(self.table.len());
        let mut record = Type {
            kind: Kind::Unknown,
            size: 0,
            alignment: 1,
            name: None,
            has_file: false,
            has_variants: fields.part.is_some(),
            has_relation: false,
            origin: Origin::Declared,
            depth: 0,
        };
        record.size = self.lay_out((id, overlay), &fields, 0, &mut record);
        self.table.push(Type { kind: Kind::Record { fields, packed }, ..record })
    }

    /// Lets a second name select a field.
    pub fn add_synonym(&mut self, record: TypeId, name: Name, field: FieldId) {
        self.field_names.insert((record, name), field);
    }

    pub fn field(&self, record: TypeId, name: Name) -> Option<FieldId> {
        self.field_names.get(&(record, name)).copied()
    }

    pub fn field_list(&self, record: TypeId) -> Option<&FieldList> {
        if let Kind::Record { fields, .. } = self.kind(record) { Some(fields) } else { None }
    }

    /// The fields of `list` and of all its variants.
    pub fn all_fields(&self, list: &FieldList) -> Vec<FieldId> {
        let (mut fields, mut lists) = (Vec::new(), vec![list]);
        while let Some(list) = lists.pop() {
            fields.extend(&list.fields);
            let variants = list.part.iter().flat_map(|&part| &self.parts[part].variants);
            lists.extend(variants.map(|variant| &variant.fields));
        }
        fields
    }

    /// The offset of the first byte after a field.
    pub fn field_end(&self, id: FieldId) -> u32 {
        let field = self.fields[id];
        field.offset + self.stored(field.ty, field.packed).0
    }

    fn lay_out(&mut self, whole: Whole, list: &FieldList, start: u32, record: &mut Type) -> u32 {
        let mut end = start;
        for &field_id in &list.fields {
            let field = self.fields[field_id];
            let (size, alignment) = self.stored(field.ty, field.packed);
            self.fields[field_id].offset = end.next_multiple_of(alignment);
            end = (end.next_multiple_of(alignment) + size).min(TOO_LARGE);
            self.field_names.entry((whole.0, field.name.name)).or_insert(field_id);
            record.alignment = record.alignment.max(alignment);
            record.has_file |= self[field.ty].has_file;
            record.has_relation |= self[field.ty].has_relation;
            record.has_variants |= self[field.ty].has_variants;
            record.depth = record.depth.max(self[field.ty].depth + 1);
        }
        list.part.map_or(end, |part| self.lay_out_variants(whole, part, end, record))
    }

    fn lay_out_variants(
        &mut self,
        whole: Whole,
        part: PartId,
        start: u32,
        record: &mut Type,
    ) -> u32 {
        let variants = std::mem::take(&mut self.parts[part].variants);
        let fields: Vec<_> =
            variants.iter().flat_map(|variant| self.all_fields(&variant.fields)).collect();
        let (unit, state, start) = match whole.1 {
            Overlay::Natural => (1, None, start),
            Overlay::Tracked => (4, Some(start.next_multiple_of(4)), start.next_multiple_of(4) + 4),
            Overlay::Exact => {
                let boundary = |&id| self.stored(self.fields[id].ty, self.fields[id].packed).1;
                (1, None, start.next_multiple_of(fields.iter().map(boundary).max().unwrap_or(1)))
            }
        };
        record.alignment = record.alignment.max(unit);
        // Files and relations are set up once, with their record, so variants that have any share
        // no storage.
        let apart = fields.iter().any(|&field| {
            let ty = &self[self.fields[field].ty];
            ty.has_file || ty.has_relation
        });
        let depth = std::mem::take(&mut record.depth);
        let mut end = start;
        for variant in &variants {
            end = end.max(self.lay_out(
                whole,
                &variant.fields,
                if apart { end } else { start },
                record,
            ));
        }
        record.depth = depth.max(record.depth + 1);
        end = end.next_multiple_of(unit);
        let area = if apart { start..start } else { start..end };
        self.parts[part] = VariantPart { variants, state, area, ..self.parts[part] };
        end
    }
}

/// The record that is being laid out.
type Whole = (TypeId, Overlay);
