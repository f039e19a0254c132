//! Record and relation constructors, and how their values fit the types that receive them.

use source::Span;

use super::{Checker, node};
use crate::pascal::ast;
use crate::pascal::faults::Fault;
use crate::pascal::names::Identifier;
use crate::pascal::tree::*;
use crate::pascal::types::{Basic, Kind, Origin, TypeId};

impl Checker<'_> {
    pub(super) fn record_constructor(
        &mut self,
        list: &[ast::Expression],
        span: Span,
    ) -> Expression {
        let components = list.iter().map(|component| self.expression(component)).collect();
        self.record_of(components, span)
    }

    /// A component that is a field gives its name to the record's, unless two would have it.
    fn record_of(&mut self, components: Vec<Expression>, span: Span) -> Expression {
        for component in &components {
            let ty = &self.types()[component.ty];
            if ty.has_file || ty.has_relation || component.ty == Basic::Void {
                self.mismatch(Fault::RecordComponents, component, "a value for a field");
                return Expression::unknown(span);
            }
        }
        if components.iter().any(Expression::is_unknown) {
            return Expression::unknown(span);
        }
        let name_of = |component: &Expression| match component.kind {
            ExpressionKind::Field(_, field) => Some(self.types().fields[field].name),
            _ => None,
        };
        let names: Vec<_> = components.iter().map(name_of).collect();
        let nameless = self.names.intern("");
        let nameless = self.names.identifier(nameless, Span::default());
        let is_unique = |name: &Identifier| {
            names.iter().flatten().filter(|other| other.name == name.name).count() == 1
        };
        let fields: Vec<_> = names
            .iter()
            .zip(&components)
            .map(|(name, component)| (name.filter(is_unique).unwrap_or(nameless), component.ty))
            .collect();
        let ty = match fields.is_empty() {
            true => Basic::Void.id(),
            false => self.program.types.constructed_record(&fields),
        };
        node(Relational::Record(components), ty, span)
    }

    /// A constructor of this one selection. Without a record, its elements are those of the one
    /// range, or have the fields of all ranges.
    pub(super) fn selection_member(
        &mut self,
        record: Option<&ast::Expression>,
        syntax: &ast::Selection,
        span: Span,
    ) -> Option<Expression> {
        let (query, element) = self.query(syntax, |this, ranges| match (record, ranges) {
            (Some(record), _) => this.expression(record),
            (None, [only]) => this.variable(only.variable, span),
            (None, _) => {
                let mut fields = Vec::new();
                for range in ranges {
                    let ty = this.program.variables[range.variable].ty;
                    for field in this.types().field_list(ty).cloned().unwrap_or_default().fields {
                        let variable = this.variable(range.variable, span);
                        fields.push(this.field(variable, field, span));
                    }
                }
                this.record_of(fields, span)
            }
        });
        let query = query?;
        self.require_element(element.ty, element.span)?;
        let ty = match (record, &query.ranges[..]) {
            (None, [only]) => only.relation.ty,
            _ => self.program.types.relation_value(element.ty),
        };
        Some(node(Relational::Constructor(vec![Item { query: Some(query), element }]), ty, span))
    }

    /// Whether brackets with this member are a relation, and no set.
    pub(in crate::pascal::checker) fn is_relation_member(
        &self,
        syntax: &ast::Member,
        value: &Expression,
    ) -> bool {
        is_selection(syntax) || self.is_relational(value.ty)
    }

    pub(in crate::pascal::checker) fn relation_constructor(
        &mut self,
        members: &[ast::Member],
        values: Vec<Expression>,
        span: Span,
    ) -> Option<Expression> {
        if let Some(last) = members.iter().find_map(|member| member.last.as_ref()) {
            self.error(Fault::ElementType, last.span, "a relation has no ranges of elements");
            return None;
        }
        let mut items = Vec::new();
        for (member, value) in members.iter().zip(values) {
            match value.kind {
                _ if value.is_unknown() => return None,
                _ if is_selection(member) && members.len() == 1 => {
                    return Some(Expression { span, ..value });
                }
                _ if value.ty == Basic::Void => {}
                ExpressionKind::Relational(selection) if is_selection(member) => {
                    if let Relational::Constructor(inner) = *selection {
                        items.extend(inner);
                    }
                }
                _ if self.types().relation(value.ty).is_some() => {
                    self.mismatch(Fault::ElementType, &value, "an element")
                        .help("`each x in r: true` gives the elements of `r`");
                    return None;
                }
                _ => {
                    self.require_element(value.ty, value.span)?;
                    items.push(Item { query: None, element: value });
                }
            }
        }
        let types = items.iter().map(|item| item.element.ty);
        let element = types.reduce(|one, other| self.common_element(one, other));
        let element = element.unwrap_or(Basic::Void.id());
        items.iter_mut().try_for_each(|item| self.fit_element(&mut item.element, element))?;
        let ty = self.program.types.relation_value(element);
        Some(node(Relational::Constructor(items), ty, span))
    }

    /// `value` as a relation, which `[]` is too.
    pub(super) fn relation_operand(&mut self, value: Expression) -> Option<Expression> {
        if self.types().set_base(value.ty) == Some(Basic::Unknown.id()) {
            let ty = self.program.types.relation_value(Basic::Void.id());
            return Some(node(Relational::Constructor(Vec::new()), ty, value.span));
        }
        if self.types().relation(value.ty).is_none() {
            let help = self.types().is_element(value.ty).then_some("`[x]` is the relation of `x`");
            self.mismatch(Fault::NotRelation, &value, "a relation").help_if(help);
            return None;
        }
        Some(value)
    }

    /// Whether [`Checker::fit_value`], and not the rules of Pascal, decides on this assignment.
    pub(in crate::pascal::checker) fn needs_fitting(&self, value: &Expression, ty: TypeId) -> bool {
        let is_constructed = self.types()[value.ty].origin == Origin::Constructed;
        self.types().relation(ty).is_some()
            || (is_constructed || value.ty == Basic::Void) && self.types().field_list(ty).is_some()
    }

    /// `value`, if it can be assigned to a relation or record variable of type `ty`.
    pub(in crate::pascal::checker) fn fit_value(
        &mut self,
        mut value: Expression,
        ty: TypeId,
    ) -> Option<Expression> {
        if let Some(relation) = self.types().relation(ty) {
            let element = relation.element;
            value = self.relation_operand(value)?;
            self.fit_relation(&mut value, element)?;
        } else if value.ty == Basic::Void {
            let message = "the void record can be assigned only to a selected variable";
            self.error(Fault::TypeConflict, value.span, message);
            return None;
        } else {
            self.fit_element(&mut value, ty)?;
        }
        Some(value)
    }

    pub(super) fn fit_relation(&mut self, value: &mut Expression, element: TypeId) -> Option<()> {
        if let ExpressionKind::Relational(inner) = &mut value.kind
            && let Relational::Constructor(items) = &mut **inner
        {
            return items
                .iter_mut()
                .try_for_each(|item| self.fit_element(&mut item.element, element));
        }
        let given = self.types().element_of(value.ty);
        if self.program.types.components_agree(element, given) {
            return Some(());
        }
        let wanted = format!("a relation of {}", self.describe(element));
        self.mismatch(Fault::TypeConflict, value, &wanted);
        None
    }

    /// Checks that `value` is void or can become a `record`, and converts the components that
    /// a constructor lists.
    pub(super) fn fit_element(&mut self, value: &mut Expression, record: TypeId) -> Option<()> {
        let is_plain = !self.types()[record].has_relation
            && self.types().field_list(record).is_some_and(|list| list.part.is_none());
        let (fields, span) = (self.types().components(record), value.span);
        if value.ty == Basic::Void {
            return Some(());
        }
        if let ExpressionKind::Relational(inner) = &mut value.kind
            && let Relational::Record(components) = &mut **inner
            && is_plain
        {
            if components.len() != fields.len() {
                let (name, wanted, given) = (self.describe(record), fields.len(), components.len());
                let plural = if wanted == 1 { "" } else { "s" };
                let message = format!("{name} has {wanted} field{plural}, and this has {given}");
                self.error(Fault::RecordComponents, span, message);
                return None;
            }
            let pairs = std::mem::take(components).into_iter().zip(fields);
            components
                .extend(pairs.map(|(it, field)| self.convert(it, field.ty, Fault::TypeConflict)));
            return (!components.iter().any(Expression::is_unknown)).then_some(());
        }
        if self.program.types.components_agree(record, value.ty) {
            return Some(());
        }
        self.mismatch(Fault::TypeConflict, value, &self.describe(record));
        None
    }

    /// A record type that has the values of both, if they agree at all.
    pub(super) fn common_element(&mut self, one: TypeId, other: TypeId) -> TypeId {
        if one == Basic::Void || other == Basic::Void || one == other {
            return if one == Basic::Void { other } else { one };
        }
        let types = &mut self.program.types;
        if types.components_agree(one, other) && types.includes(one, other) {
            return one;
        }
        let mut fields: Vec<_> =
            types.components(one).into_iter().map(|field| (field.name, field.ty)).collect();
        for (field, theirs) in fields.iter_mut().zip(types.components(other)) {
            if theirs.ty == Basic::Real && types.is_integer(field.1) {
                field.1 = theirs.ty;
            }
        }
        types.constructed_record(&fields)
    }

    /// `record` without its subranges: a value outside them is just in no relation of it.
    pub(super) fn widened(&mut self, record: TypeId) -> TypeId {
        let types = &mut self.program.types;
        let fields = types.components(record);
        if !fields.iter().any(|field| matches!(types.kind(field.ty), Kind::Subrange { .. })) {
            return record;
        }
        let fields: Vec<_> = fields.iter().map(|field| (field.name, field.ty)).collect();
        types.constructed_record(&fields)
    }
}

fn is_selection(member: &ast::Member) -> bool {
    matches!(&member.first.kind, ast::ExpressionKind::Relational(inner)
        if matches!(**inner, ast::Relational::Selection(..)))
}
