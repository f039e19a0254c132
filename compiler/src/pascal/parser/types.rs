//! Type denoters.

use super::{Parser, starts_declaration};
use crate::pascal::ast::*;
use crate::pascal::dialect::{Feature, Rule};
use crate::pascal::faults::Fault;
use crate::pascal::token::Kind;

impl Parser<'_> {
    /// type = simple-type | "@" name | ["packed"] structured-type
    ///      | cdc: "segmented" type | 1970: "class" constant "of" type
    pub(super) fn type_denoter(&mut self) -> Type {
        self.typed(|parser| match parser.kind() {
            Kind::Arrow | Kind::Caret => {
                parser.use_feature(Feature::Pointers);
                parser.identifier().map_or(TypeKind::Invalid, TypeKind::Pointer)
            }
            Kind::Packed => {
                parser.use_feature(Feature::Packing);
                parser.structured_type(true)
            }
            Kind::Array
            | Kind::Record
            | Kind::Set
            | Kind::Powerset
            | Kind::File
            | Kind::Relation
            | Kind::Database => parser.structured_type(false),
            Kind::Segmented => {
                parser.use_feature(Feature::SegmentedFiles);
                TypeKind::Segmented(Box::new(parser.type_denoter()))
            }
            Kind::Class => {
                parser.use_feature(Feature::Classes);
                let capacity = Box::new(parser.constant());
                TypeKind::Class { capacity, component: parser.component_type() }
            }
            _ => parser.simple_type(false),
        })
    }

    /// heading-type = name | 8000: type
    pub(super) fn heading_type(&mut self) -> Type {
        let ty = self.type_denoter();
        if !matches!(ty.kind, TypeKind::Named(_) | TypeKind::Invalid) {
            self.report.require(Feature::InlineTypes, ty.span);
        }
        ty
    }

    /// parameter-type = heading-type | iso: conformant-array | cdc: "dynamic" name
    pub(super) fn parameter_type(&mut self) -> Type {
        let packed = self.kind() == Kind::Packed;
        let ahead = |count: usize| self.peek(count + usize::from(packed));
        if (ahead(0), ahead(3), ahead(5)) == (Kind::Array, Kind::Range, Kind::Colon) {
            self.typed(|parser| parser.conformant_array(packed))
        } else if self.kind() == Kind::Dynamic {
            self.typed(|parser| {
                parser.use_feature(Feature::DynamicArrays);
                parser.identifier().map_or(TypeKind::Invalid, TypeKind::Dynamic)
            })
        } else {
            self.heading_type()
        }
    }

    fn typed(&mut self, parse: impl FnOnce(&mut Self) -> TypeKind) -> Type {
        let start = self.span();
        let kind = self.nested(parse);
        Type { kind, span: self.span_from(start) }
    }

    /// simple-type = name | "(" names ")" | constant ".." constant
    fn simple_type(&mut self, is_index: bool) -> TypeKind {
        let start = self.span();
        let range_follows = self.peek(1) == Kind::Range
            || self.peek(1) == Kind::Colon && self.dialect.has(Feature::ColonRanges);
        match self.kind() {
            Kind::LeftParenthesis => {
                self.use_feature(Feature::Enumerations);
                let names = self.identifiers(Kind::RightParenthesis);
                self.expect(Kind::RightParenthesis, Fault::RightParenthesis);
                if names.is_empty() { TypeKind::Invalid } else { TypeKind::Enumeration(names) }
            }
            Kind::Name(_) if !range_follows => {
                self.identifier().map_or(TypeKind::Invalid, TypeKind::Named)
            }
            _ if self.at_constant() => {
                let low = Box::new(self.constant());
                if !self.eat_range_sign() {
                    self.expected(Fault::Range, "`..`");
                    return TypeKind::Invalid;
                }
                let high = Box::new(self.constant());
                if !is_index {
                    self.report.require(Feature::Subranges, self.span_from(start));
                }
                TypeKind::Subrange(low, high)
            }
            _ => {
                self.expected(if is_index { Fault::SimpleType } else { Fault::Type }, "a type");
                TypeKind::Invalid
            }
        }
    }

    /// structured-type = "array" "[" simple-type {"," simple-type} "]" "of" type
    ///                 | "record" field-list "end" | "set" "of" type | "file" "of" type
    ///                 | 1970: "powerset" type | pascal-r: relation-type | database-type
    fn structured_type(&mut self, packed: bool) -> TypeKind {
        match self.kind() {
            Kind::Array => {
                self.advance();
                self.expect(Kind::LeftBracket, Fault::LeftBracket);
                let indices = self.list(|parser| Some(parser.index_type()));
                self.expect(Kind::RightBracket, Fault::RightBracket);
                TypeKind::Array { packed, indices, element: self.component_type() }
            }
            Kind::Record => {
                self.advance();
                let fields = self.field_list(Kind::End);
                self.expect(Kind::End, Fault::End);
                TypeKind::Record { packed, fields }
            }
            Kind::Set => {
                self.use_feature(Feature::Sets);
                TypeKind::Set { packed, base: self.component_type() }
            }
            Kind::Powerset => {
                self.use_feature(Feature::Powersets);
                TypeKind::Set { packed, base: Box::new(self.type_denoter()) }
            }
            Kind::Relation => self.relation_type(),
            Kind::Database => self.database_type(),
            Kind::File => {
                self.use_feature(Feature::Files);
                TypeKind::File { packed, component: self.component_type() }
            }
            _ => {
                self.expected(Fault::Type, "`array`, `record`, `set` or `file` after `packed`");
                TypeKind::Invalid
            }
        }
    }

    fn index_type(&mut self) -> Type {
        match self.kind() {
            Kind::Packed | Kind::Array | Kind::Record | Kind::Set => self.type_denoter(),
            _ => self.typed(|parser| parser.simple_type(true)),
        }
    }

    pub(super) fn component_type(&mut self) -> Box<Type> {
        self.expect(Kind::Of, Fault::Of);
        Box::new(self.type_denoter())
    }

    /// conformant-array = "packed" "array" "[" bounds "]" "of" name
    ///                  | "array" "[" bounds {";" bounds} "]" "of" (name | conformant-array)
    /// bounds = name ".." name ":" name
    fn conformant_array(&mut self, packed: bool) -> TypeKind {
        self.eat(Kind::Packed);
        self.use_feature(Feature::ConformantArrays);
        self.expect(Kind::LeftBracket, Fault::LeftBracket);
        let mut indices = Vec::new();
        loop {
            let low = self.identifier();
            self.expect(Kind::Range, Fault::Range);
            let high = self.identifier();
            self.expect(Kind::Colon, Fault::Colon);
            let ty = self.heading_type();
            indices.extend(low.zip(high).map(|(low, high)| BoundNames { low, high, ty }));
            if packed || !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.expect(Kind::RightBracket, Fault::RightBracket);
        self.expect(Kind::Of, Fault::Of);
        let element = Box::new(if packed { self.heading_type() } else { self.parameter_type() });
        TypeKind::Conformant { packed, indices, element }
    }

    /// field-list = [section {";" section}] [[";"] variant-part] [";"]
    /// section = names ":" type
    pub(super) fn field_list(&mut self, closer: Kind) -> FieldList {
        let mut list = FieldList::default();
        let ends = |kind| {
            [closer, Kind::End, Kind::Begin, Kind::EndOfText].contains(&kind)
                || starts_declaration(kind)
        };
        loop {
            match self.kind() {
                Kind::Case => {
                    list.variants =
                        Some(Box::new(self.nested(|parser| parser.variant_part(closer))));
                    return list;
                }
                Kind::Semicolon if !self.dialect.follows(Rule::NoEmptyItems) => {}
                kind if ends(kind) && self.peek(1) != Kind::Colon => return list,
                _ => {
                    let names = self.identifiers(Kind::Colon);
                    self.expect(Kind::Colon, Fault::Colon);
                    list.fixed.push((names, self.type_denoter()));
                }
            }
            if self.at_name() || matches!(self.kind(), Kind::Case | Kind::Comma) {
                self.expect(Kind::Semicolon, Fault::Semicolon);
            } else if !self.eat(Kind::Semicolon) {
                if ends(self.kind()) {
                    return list;
                }
                self.expected(Fault::FieldList, &format!("`;` or `{}`", closer.text()));
                self.skip_until(|kind| ends(kind) || kind == Kind::Semicolon);
                self.eat(Kind::Semicolon);
            }
        }
    }

    /// variant-part = "case" [name ":"] name "of" variant {";" variant}
    /// variant = labels "(" field-list ")" | 1970: labels
    fn variant_part(&mut self, closer: Kind) -> VariantPart {
        self.use_feature(Feature::Variants);
        let mut tag = None;
        if self.peek(1) == Kind::Colon {
            tag = self.identifier();
            self.eat(Kind::Colon);
        }
        let ty = self.heading_type();
        self.expect(Kind::Of, Fault::Of);
        let mut variants = Vec::new();
        loop {
            let may_be_empty = !self.dialect.follows(Rule::NoEmptyItems);
            if !(may_be_empty && [Kind::Semicolon, closer].contains(&self.kind())) {
                let labels = self.case_labels();
                let mut fields = FieldList::default();
                if self.kind() == Kind::LeftParenthesis
                    || !self.dialect.follows(Rule::ColonsBetweenLabels)
                {
                    self.expect(Kind::LeftParenthesis, Fault::LeftParenthesis);
                    fields = self.field_list(Kind::RightParenthesis);
                    self.expect(Kind::RightParenthesis, Fault::RightParenthesis);
                }
                variants.push((labels, fields));
            }
            if self.at_constant() {
                self.expect(Kind::Semicolon, Fault::Semicolon);
            } else if !self.eat(Kind::Semicolon) || self.kind() == closer {
                return VariantPart { tag, ty, variants };
            }
        }
    }
}
