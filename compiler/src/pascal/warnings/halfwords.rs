//! Finds a Stanford Pascal program of 1982 that counts on that compiler's halfwords.

use crate::pascal::dialect::Feature;
use crate::pascal::report::Reporter;
use crate::pascal::types::{Kind, TypeId, Types};

/// Warns of the first array of small subranges that a variant part without a tag lays over other
/// data. Only a typed constant shows that the source is not for the compiler of 1979.
pub fn check(types: &Types, report: &mut Reporter) {
    if !report.has_used(Feature::TypedConstants) {
        return;
    }
    let overlays = types.parts.items().filter(|part| part.tag.is_none() && part.variants.len() > 1);
    let fields =
        overlays.flat_map(|part| &part.variants).flat_map(|variant| &variant.fields.fields);
    let mut fields = fields.map(|&field| types.fields[field]);
    let is_affected = |ty| types.array(ty).is_some_and(|array| would_narrow(types, array.element));
    if let Some(field) = fields.find(|field| is_affected(field.ty)) {
        let message = "these elements have 4 bytes, and under the compiler of 1982 they had fewer";
        report
            .warning(None, field.name.span, message)
            .help("`--option P+` gives the sizes of 1982");
    }
}

fn would_narrow(types: &Types, ty: TypeId) -> bool {
    matches!(types.kind(ty), Kind::Subrange { .. }) && types.can_narrow(ty)
}
