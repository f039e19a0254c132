//! What conditional assembly can ask about an operand: its items, and the attributes of its symbol.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::Body;
use crate::constant::{Constant, Purpose};
use crate::expression::Scope;
use crate::symbols::Attributes;
use crate::syntax::{Cursor, Directive, Operation, Statement, is_symbol};

/// Finds the attributes of symbols that the open code defines further on.
pub struct Lookahead {
    open_code: Rc<Body>,
    definitions: OnceCell<FxHashMap<String, Rc<Statement>>>,
}

impl Lookahead {
    pub fn new(open_code: Rc<Body>) -> Self {
        Self { open_code, definitions: OnceCell::new() }
    }

    /// `T'`. A sublist has the type of its first item, and an expression that of its first term.
    pub fn type_of(&self, operand: &str, scope: &Scope) -> char {
        let operand = items(operand).first().copied().unwrap_or_default();
        if operand.is_empty() {
            'O'
        } else if number_in(operand, scope).is_some() {
            'N'
        } else if operand.starts_with('=') {
            'U'
        } else {
            self.attributes(operand, scope).map_or('U', |attributes| attributes.kind)
        }
    }

    /// Those of a literal, or of the symbol with which `operand` or its first item starts.
    pub fn attributes(&self, operand: &str, scope: &Scope) -> Option<Attributes> {
        let mut cursor = Cursor::new(items(operand).first()?);
        if cursor.eat(b'=') {
            return Some(Constant::parse(&mut cursor, scope, Purpose::Literal).ok()?.attributes);
        }
        let name = cursor.symbol()?;
        match scope.symbols.get(&*name) {
            Some(symbol) => Some(symbol.attributes),
            None => Some(predict(self.definitions().get(&*name)?, scope)),
        }
    }

    fn definitions(&self) -> &FxHashMap<String, Rc<Statement>> {
        self.definitions.get_or_init(|| {
            let mut definitions = FxHashMap::default();
            for (_, statement) in self.open_code.own_statements() {
                let names = match statement.operation.as_str() {
                    "EXTRN" | "WXTRN" => &statement.operands,
                    _ => &statement.name,
                };
                for name in names.split(',').filter(|name| is_symbol(name)) {
                    definitions
                        .entry(name.to_ascii_uppercase())
                        .or_insert_with(|| statement.clone());
                }
            }
            definitions
        })
    }
}

/// The items of a sublist. Any other operand is its own only item, and an omitted one has none.
pub fn items(operand: &str) -> Vec<&str> {
    let mut cursor = Cursor::new(operand);
    if operand.is_empty() {
        Vec::new()
    } else if operand.starts_with('(')
        && let Ok(ranges) = cursor.list()
        && cursor.is_done()
    {
        let items: Vec<&str> = ranges.into_iter().map(|range| &operand[range]).collect();
        if items.is_empty() { vec![""] } else { items }
    } else {
        vec![operand]
    }
}

/// The value of `text` if it is a self-defining term.
pub fn number_in(text: &str, scope: &Scope) -> Option<i32> {
    let mut cursor = Cursor::new(text);
    cursor.self_defining_term(scope.code_page).ok()?.filter(|_| cursor.is_done())
}

/// The attributes that `statement` will give its name.
fn predict(statement: &Statement, scope: &Scope) -> Attributes {
    use Directive::*;
    let cursor = &mut Cursor::new(&statement.operands);
    match Operation::named(&statement.operation) {
        None => Attributes::new('M', 1),
        Some(Operation::Machine(mnemonic)) => Attributes::new('I', mnemonic.op.length() as u32),
        Some(Operation::Directive(Start | Csect | Dsect | Com | Dxd)) => Attributes::new('J', 1),
        Some(Operation::Directive(Extrn)) => Attributes::new('T', 1),
        Some(Operation::Directive(Wxtrn)) => Attributes::new('$', 1),
        Some(Operation::Directive(Ccw)) => Attributes::new('W', 8),
        Some(Operation::Directive(Cxd)) => Attributes::new('A', 4),
        Some(Operation::Directive(Dc | Ds)) => Constant::parse(cursor, scope, Purpose::Reserve)
            .map_or(Attributes::UNDEFINED, |constant| constant.attributes),
        Some(_) => Attributes::UNDEFINED,
    }
}
