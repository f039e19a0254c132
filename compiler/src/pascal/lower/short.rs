//! Dynamic variables that `new` makes only as long as the variants that it names.
//!
//! The library keeps the length of such a *short* variable in front of it. So `dispose` needs no
//! tags, and a store beyond the end is caught. A program that visibly counts on whole variables
//! gets them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::ir::{Base, BinaryOp, Memory, Region, Relation, Test, Width};
use crate::pascal::dialect::Rule;
use crate::pascal::library::{heap, trap};
use crate::pascal::tree::*;
use crate::pascal::types::{FieldId, TypeId, Types};

/// A smaller saving does not pay for the header and the checks.
const LEAST_SAVING: u32 = 32;
const ADDRESS_BITS: i32 = 0xFF_FFFF;

/// The record types that have short variables.
#[derive(Default)]
pub struct ShortRecords {
    sizes: FxHashSet<Size>,
    /// The fields that some short variable lacks.
    guarded: FxHashSet<FieldId>,
}

/// Stands for all records with variants of this size, since types may agree by structure.
type Size = u32;

/// What a program does with the records of one size.
#[derive(Default)]
struct Usage {
    /// The length that each `new` asks for.
    lengths: Vec<u32>,
    fields: Vec<FieldId>,
    /// The end of the farthest field that is assigned through a pointer.
    farthest_store: u32,
    is_assigned_on_heap: bool,
}

impl ShortRecords {
    pub fn new(program: &Program) -> Self {
        let (types, mut short) = (&program.types, Self::default());
        for (size, usage) in survey(program) {
            let (least, most) = (usage.lengths.iter().min(), usage.lengths.iter().max());
            if let Some((&least, &most)) = least.zip(most)
                && least < size
                && usage.farthest_store <= most
                && !usage.is_assigned_on_heap
            {
                short.sizes.insert(size);
                let is_lacked = |&field: &FieldId| types.field_end(field) > least;
                short.guarded.extend(usage.fields.into_iter().filter(is_lacked));
            }
        }
        short
    }

    /// Whether a variable of this type may be short.
    pub fn includes(&self, types: &Types, ty: TypeId) -> bool {
        size_of(types, ty).is_some_and(|size| self.sizes.contains(&size))
    }

    /// How many bytes `new` takes for a variable with these variants.
    pub fn length(&self, types: &Types, ty: TypeId, selections: &[Selection]) -> u32 {
        if self.includes(types, ty) { needed(types, ty, selections) } else { types.heap_size(ty) }
    }
}

impl Lowering<'_> {
    /// Checks, whatever the options say, that a field that is to be changed lies within its
    /// variable. Any record can be asked, since only a header has the seal.
    pub(super) fn require_room(&mut self, record: Memory, field: FieldId) {
        let Memory { base: Base::Pointer(pointer), offset: 0, index: None, region } = record else {
            return;
        };
        if !self.layout.short.guarded.contains(&field)
            || !matches!(region, Region::Heap | Region::Unknown)
        {
            return;
        }
        let header = Memory::new(Base::Pointer(pointer), 0, self.output.anchor);
        let seal = self.code.load(Width::Word, header.offset_by(heap::SEAL));
        let difference = self.code.binary(BinaryOp::Xor, seal, pointer);
        let is_sealed = if self.follows(Rule::TracksValues) {
            let without_key = self.code.binary_int(BinaryOp::And, difference, ADDRESS_BITS);
            self.test(without_key, Relation::Equal, 0)
        } else {
            self.test(difference, Relation::Equal, heap::SHORT_PATTERN)
        };
        self.when(is_sealed, |this| {
            let length = this.code.load(Width::Word, header.offset_by(heap::LENGTH));
            let end = this.code.int(this.types.field_end(field) as i32);
            this.code.trap_if(Test::new(length, Relation::Below, end), trap::SHORT_VARIABLE);
        });
    }
}

/// `None` for a type that is never short. Files and relations are set up in all variants.
fn size_of(types: &Types, ty: TypeId) -> Option<Size> {
    types.field_list(ty)?.part?;
    (!types[ty].has_file && !types[ty].has_relation).then_some(types[ty].size)
}

fn needed(types: &Types, ty: TypeId, selections: &[Selection]) -> u32 {
    let whole = types.heap_size(ty);
    let Some(last) = selections.last() else { return whole };
    let part = &types.parts[last.part];
    let list = part.variant_for(last.value).map(|index| &part.variants[index].fields);
    let ends = list.iter().flat_map(|list| {
        let inner = list.part.map(|inner| types.parts[inner].area.end);
        list.fields.iter().map(|&field| types.field_end(field)).chain(inner)
    });
    let length = ends.fold(part.area.start.max(1), u32::max).next_multiple_of(8);
    if length + LEAST_SAVING <= whole { length } else { whole }
}

fn survey(program: &Program) -> FxHashMap<Size, Usage> {
    let types = &program.types;
    let nodes = || {
        let bodies = program.routines.items().filter_map(|routine| routine.body.as_ref());
        bodies.flat_map(|body| Node::Statement(body).descendants())
    };
    let target_of = |pointer: &Expression| types.target(pointer.ty);
    let has_files_on_heap = nodes().any(|node| {
        matches!(node, Node::Statement(Statement { kind: StatementKind::New(pointer, _), .. })
            if target_of(pointer).is_some_and(|ty| types[ty].has_file))
    });
    let may_be_on_heap = |variable: &Expression| match variable.root().kind {
        ExpressionKind::Variable(id) => program.variables[id].role == Role::Reference,
        ExpressionKind::Buffer(_) => has_files_on_heap,
        _ => true,
    };
    let (mut usages, mut dynamic) = (FxHashMap::<_, Usage>::default(), FxHashSet::default());
    let mut note = |ty, change: &dyn Fn(&mut Usage)| {
        size_of(types, ty).into_iter().for_each(|size| change(usages.entry(size).or_default()))
    };
    for node in nodes() {
        let kind = match node {
            Node::Statement(statement) => &statement.kind,
            Node::Expression(Expression { kind: ExpressionKind::Field(record, field), .. }) => {
                note(record.ty, &|usage| usage.fields.push(*field));
                continue;
            }
            _ => continue,
        };
        match kind {
            StatementKind::New(pointer, selections) if let Some(ty) = target_of(pointer) => {
                note(ty, &|usage| usage.lengths.push(needed(types, ty, selections)))
            }
            StatementKind::With(alias, pair)
                if matches!(pair.0.kind, ExpressionKind::Target(_)) =>
            {
                dynamic.insert(*alias);
            }
            StatementKind::Assign(pair) => {
                note(pair.0.ty, &|usage| usage.is_assigned_on_heap |= may_be_on_heap(&pair.0));
                for part in std::iter::successors(Some(&pair.0), |part| part.container()) {
                    let ExpressionKind::Field(record, field) = &part.kind else { continue };
                    if matches!(record.kind, ExpressionKind::Target(_))
                        || matches!(record.kind, ExpressionKind::Alias(id) if dynamic.contains(&id))
                    {
                        let end = types.field_end(*field);
                        note(record.ty, &|usage| {
                            usage.farthest_store = usage.farthest_store.max(end)
                        });
                    }
                }
            }
            _ => {}
        }
    }
    usages
}
