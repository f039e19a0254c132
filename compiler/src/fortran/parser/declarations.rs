//! Specification statements and DATA.

use super::Parser;
use super::expressions::extended_precision;
use crate::fortran::ast::{
    Datum, DatumValue, Declaration, Declarator, Expression, ExpressionKind, Item, Name, Typed,
};
use crate::fortran::report::{Code, Fault, Result};
use crate::fortran::scanner::LITERAL;
use crate::fortran::types::{Constant, Type};

const TYPES: [(&str, Type); 6] = [
    ("INTEGER", Type::Integer4),
    ("REAL", Type::Real4),
    ("DOUBLEPRECISION", Type::Real8),
    ("COMPLEX", Type::Complex8),
    ("DOUBLECOMPLEX", Type::Complex16),
    ("LOGICAL", Type::Logical4),
];

/// The letters in the order of IMPLICIT.
const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ$";
const MOST_DIMENSIONS: usize = 7;

impl Parser<'_> {
    /// `None` if the statement is of another kind.
    pub(super) fn declaration(&mut self) -> Result<Option<Declaration>> {
        Ok(Some(if let Some(ty) = self.type_keyword()? {
            self.eat(",");
            Declaration::Type(self.list(|this| this.typed(ty))?)
        } else if self.eat("IMPLICIT") {
            Declaration::Implicit(self.list(Self::implicit)?.concat())
        } else if self.eat("DIMENSION") {
            Declaration::Dimension(self.list(Self::array_declarator)?)
        } else if self.eat("COMMON") {
            Declaration::Common(self.groups(Self::block_name, Self::declarator)?)
        } else if self.eat("EQUIVALENCE") {
            Declaration::Equivalence(self.list(Self::equivalence)?)
        } else if self.eat("EXTERNAL") {
            Declaration::External(self.list(Self::external)?)
        } else if self.eat("DATA") {
            Declaration::Data(self.data()?)
        } else if self.eat("NAMELIST") {
            Declaration::Namelist(self.groups(Self::group_name, Self::name)?)
        } else {
            return Ok(None);
        }))
    }

    /// type = keyword [ length ]
    pub(super) fn type_keyword(&mut self) -> Result<Option<Type>> {
        let keyword = TYPES.iter().find(|(keyword, _)| self.eat(keyword));
        keyword.map(|&(_, ty)| self.length(ty)).transpose()
    }

    /// length = "*" digits. Gives the type that results, or `ty` if there is none.
    pub(super) fn length(&mut self, ty: Type) -> Result<Type> {
        let start = self.position;
        if !self.eat("*") {
            return Ok(ty);
        }
        let length = self.digits().ok_or_else(|| self.expected("a length"))?;
        let [short, long] = ty.lengths();
        [short, long].into_iter().find(|ty| ty.length() == length).ok_or_else(|| {
            if long >= Type::Real8 && length == 2 * long.length() {
                return extended_precision(self.since(start));
            }
            let (short, long) = (short.length(), long.length());
            Fault::new(
                Code::Length,
                self.since(start),
                format!("the length of {ty} is {short} or {long}"),
            )
        })
    }

    /// typed = name [ length ] [ extents ] [ length ] [ values ]
    fn typed(&mut self, ty: Type) -> Result<Typed> {
        let name = self.name()?;
        let ty = self.length(ty)?;
        let declarator = Declarator { name, extents: self.extents()? };
        let ty = self.length(ty)?;
        let data = if self.at("/") { self.values()? } else { Vec::new() };
        Ok(Typed { ty, declarator, data })
    }

    /// implicit = type "(" letter [ "-" letter ] { "," letter [ "-" letter ] } ")"
    fn implicit(&mut self) -> Result<Vec<(Type, u8, u8)>> {
        let ty = self.type_keyword()?.ok_or_else(|| self.expected("a type"))?;
        self.enclosed_list(|this| {
            let start = this.position;
            let first = this.letter()?;
            let last = if this.eat("-") { this.letter()? } else { first };
            if first > last {
                let fault =
                    Fault::new(Code::Syntax, this.since(start), "these letters are not in order");
                return Err(fault.help("the order is A to Z, then $"));
            }
            Ok((ty, first, last))
        })
    }

    /// Gives the letter's place in the alphabet.
    fn letter(&mut self) -> Result<u8> {
        let place = ALPHABET.iter().position(|&letter| letter == self.peek());
        let place = place.ok_or_else(|| self.expected("a letter"))?;
        self.position += 1;
        Ok(place as u8)
    }

    /// declarator = name [ extents ]
    fn declarator(&mut self) -> Result<Declarator> {
        Ok(Declarator { name: self.name()?, extents: self.extents()? })
    }

    fn array_declarator(&mut self) -> Result<Declarator> {
        let declarator = self.declarator()?;
        if declarator.extents.is_empty() { Err(self.expected("`(`")) } else { Ok(declarator) }
    }

    /// extents = "(" extent { "," extent } ")"
    fn extents(&mut self) -> Result<Vec<Expression>> {
        let extents = if self.at("(") { self.enclosed_list(Self::extent)? } else { Vec::new() };
        match extents.get(MOST_DIMENSIONS) {
            Some(extra) => Err(Fault::new(
                Code::Dimension,
                extra.span,
                "an array has at most seven dimensions",
            )),
            None => Ok(extents),
        }
    }

    /// extent = expression | "*". A last `*` means what a last 1 does for a dummy array.
    fn extent(&mut self) -> Result<Expression> {
        if !self.at("*)") {
            return self.expression();
        }
        let (kind, span) =
            (ExpressionKind::Constant(Type::Integer4, Constant::Integer(1)), self.here());
        self.position += 1;
        Ok(Expression { kind, span })
    }

    /// groups = heading member { "," member } { [ "," ] heading member { "," member } }
    fn groups<T>(
        &mut self,
        heading: fn(&mut Self) -> Result<Name>,
        member: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<(Name, Vec<T>)>> {
        let mut groups = Vec::new();
        while groups.is_empty() || self.at("/") {
            let (name, mut members) = (heading(self)?, vec![member(self)?]);
            while self.eat(",") && !self.at("/") {
                members.push(member(self)?);
            }
            groups.push((name, members));
        }
        Ok(groups)
    }

    /// block-name = [ "/" [ name ] "/" ]
    fn block_name(&mut self) -> Result<Name> {
        let span = self.here();
        if self.eat("//") || !self.at("/") {
            return Ok(Name { text: String::new(), span });
        }
        self.group_name()
    }

    /// group-name = "/" name "/"
    fn group_name(&mut self) -> Result<Name> {
        self.expect("/")?;
        let name = self.name()?;
        self.expect("/").map(|()| name)
    }

    /// equivalence = "(" designator "," designator { "," designator } ")"
    fn equivalence(&mut self) -> Result<Vec<Expression>> {
        let start = self.position;
        let members = self.enclosed_list(Self::designator)?;
        if members.len() < 2 {
            return Err(Fault::new(
                Code::Syntax,
                self.since(start),
                "an equivalence needs at least two members",
            ));
        }
        Ok(members)
    }

    /// external = [ "&" ] name. FORTRAN H Extended marks the user's own functions so.
    fn external(&mut self) -> Result<Name> {
        self.eat("&");
        self.name()
    }

    /// data = items values { [ "," ] items values }
    fn data(&mut self) -> Result<Vec<(Vec<Item>, Vec<Datum>)>> {
        let mut sets = Vec::new();
        while sets.is_empty() || self.eat(",") || !self.at_end() {
            sets.push((self.items(Self::designator)?, self.values()?));
        }
        Ok(sets)
    }

    /// values = "/" datum { "," datum } "/"
    fn values(&mut self) -> Result<Vec<Datum>> {
        self.expect("/")?;
        let values = self.list(Self::datum)?;
        if self.eat("/") { Ok(values) } else { Err(self.expected("`,` or `/`")) }
    }

    /// datum = [ digits "*" ] ( [ sign ] constant | literal | "Z" hex-digits | "T" | "F" )
    fn datum(&mut self) -> Result<Datum> {
        let start = self.position;
        let is_repeated = self.digits().is_some() && self.at("*");
        self.position = start;
        let repeat =
            if is_repeated { self.positive("a repeat count", i32::MAX as u32)? } else { 1 };
        self.position += usize::from(is_repeated);
        let value = if self.at_name() {
            self.lettered_value()?
        } else if let Some(characters) = self.literal()? {
            DatumValue::Literal(characters)
        } else {
            let constant = self.signed(Self::primary)?;
            let not_constant = || {
                Fault::new(Code::NotConstant, constant.span, "an initial value must be a constant")
            };
            let (ty, value) = constant.signed_constant().ok_or_else(not_constant)?;
            match constant.is_cut() {
                true => DatumValue::CutConstant(value),
                false => DatumValue::Constant(ty, value),
            }
        };
        Ok(Datum { repeat, value, span: self.since(start) })
    }

    fn lettered_value(&mut self) -> Result<DatumValue> {
        let Name { text, span } = self.name()?;
        let logical = |value| Ok(DatumValue::Constant(Type::Logical4, Constant::Integer(value)));
        let digits = match (text.as_str(), self.peek()) {
            ("T", _) => return logical(1),
            ("F", _) => return logical(0),
            ("Z", LITERAL) => self.literal()?.map(|it| self.code_page.decode_bytes(&it)),
            _ => text.strip_prefix('Z').map(str::to_owned),
        };
        let digits = digits.and_then(|it| it.chars().map(|digit| digit.to_digit(16)).collect());
        let Some(digits): Option<Vec<u32>> = digits.filter(|it: &Vec<_>| !it.is_empty()) else {
            return Err(Fault::new(Code::NotConstant, span, "an initial value must be a constant")
                .help("a bit pattern is Z and hexadecimal digits, as in Z7F00"));
        };
        let byte = |pair: &[u32]| pair.iter().fold(0, |byte, &digit| byte << 4 | digit as u8);
        Ok(DatumValue::Hexadecimal(digits.rchunks(2).rev().map(byte).collect()))
    }
}
