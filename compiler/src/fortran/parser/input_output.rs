//! Input and output statements.

use super::foreign::FORTRAN_77;
use super::{LARGEST_UNIT, Parser};
use crate::fortran::ast::{
    Action, Device, Direction, Expression, FileDefinition, Form, Item, Motion, Name, Transfer,
};
use crate::fortran::report::{Code, Fault, Result};

const LONGEST_RECORD: u32 = 32_760;

impl Parser<'_> {
    /// read = "READ" ( transfer | short-transfer )
    pub(super) fn read(&mut self) -> Result<Action> {
        match self.at("(") {
            true => self.transfer(Direction::Read),
            false => self.short_transfer(Direction::Read, Device::Reader),
        }
    }

    pub(super) fn print(&mut self) -> Result<Action> {
        self.short_transfer(Direction::Write, Device::Printer)
    }

    pub(super) fn punch(&mut self) -> Result<Action> {
        self.short_transfer(Direction::Write, Device::Punch)
    }

    /// short-transfer = form [ "," items ]
    fn short_transfer(
        &mut self,
        direction: Direction,
        device: Device<Expression>,
    ) -> Result<Action> {
        if self.at(",") {
            let fault = Fault::foreign(self.here(), "a list with no format before it", "WATFIV");
            return Err(fault.help("put `*` before the comma"));
        }
        let mut transfer = Transfer::new(direction, device);
        transfer.form = self.form()?;
        if !self.at_end() {
            self.expect(",")?;
            transfer.items = self.items(Self::expression)?;
        }
        Ok(Action::Transfer(Box::new(transfer)))
    }

    /// transfer = "(" unit [ "'" expression ] [ "," form ] { "," exit } ")" [ items ]
    pub(super) fn transfer(&mut self, direction: Direction) -> Result<Action> {
        self.expect("(")?;
        self.refuse_specifier()?;
        let device = match (self.eat("*"), direction) {
            (true, Direction::Read) => Device::Reader,
            (true, _) => Device::Printer,
            (false, _) => Device::Unit(self.expression()?),
        };
        let mut transfer = Transfer::new(direction, device);
        if direction == Direction::Find || self.at("'") {
            self.expect("'")?;
            transfer.record = Some(self.expression()?);
        }
        if direction != Direction::Find {
            self.options(&mut transfer)?;
        }
        self.expect(")")?;
        if direction != Direction::Find && !self.at_end() {
            self.eat(",");
            transfer.items = self.items(Self::expression)?;
        }
        Ok(Action::Transfer(Box::new(transfer)))
    }

    /// exit = ( "END" | "ERR" ) "=" label
    fn options(&mut self, transfer: &mut Transfer) -> Result<()> {
        let mut is_first = true;
        while self.eat(",") {
            let start = self.position;
            if transfer.end.is_none() && self.eat("END=") {
                if transfer.direction != Direction::Read {
                    return Err(Fault::new(
                        Code::Transfer,
                        self.since(start),
                        "only READ can meet the end of a file",
                    ));
                }
                transfer.end = Some(self.label()?);
            } else if transfer.error.is_none() && self.eat("ERR=") {
                transfer.error = Some(self.label()?);
            } else {
                self.refuse_specifier()?;
                if !is_first {
                    return Err(self.expected("`END=` or `ERR=`, once each"));
                }
                transfer.form = self.form()?;
            }
            is_first = false;
        }
        Ok(())
    }

    fn refuse_specifier(&mut self) -> Result<()> {
        if self.byte_at(self.end_of_name()) != b'=' || self.at("END=") || self.at("ERR=") {
            return Ok(());
        }
        let Name { text, span } = self.name()?;
        Err(Fault::foreign(span, &format!("the specifier `{text}=`"), FORTRAN_77)
            .help("the full form is `READ (unit, format, END=label, ERR=label)`"))
    }

    /// form = label | name | "*" | literal
    fn form(&mut self) -> Result<Form> {
        if self.eat("*") {
            Ok(Form::ListDirected)
        } else if self.at_name() {
            self.name().map(Form::Name)
        } else if self.peek().is_ascii_digit() {
            self.label().map(Form::Label)
        } else {
            self.literal()?.map(Form::Literal).ok_or_else(|| self.expected("the label of a FORMAT"))
        }
    }

    /// items = item { "," item }; item = single | "(" items [ "," control ] ")"
    pub(super) fn items(
        &mut self,
        single: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            if self.at_inner_list() {
                self.position += 1;
                let inner = self.nested(|this| this.items(single))?;
                match self.eat(",") {
                    true => items.push(Item::Loop(inner, Box::new(self.control()?))),
                    false => items.extend(inner),
                }
                self.expect(")")?;
            } else {
                items.push(Item::Single(single(self)?));
            }
            let comma = self.position;
            if !self.eat(",") || self.byte_at(self.end_of_name()) == b'=' {
                self.position = comma;
                return Ok(items);
            }
        }
    }

    /// Whether a parenthesis here encloses items, and not an operand or a complex constant.
    fn at_inner_list(&self) -> bool {
        if !self.at("(") {
            return false;
        }
        let end = self.partners[self.position];
        let inside = &self.text[self.position + 1..end];
        let is_constant = inside.iter().all(|byte| b"0123456789+-.,ED".contains(byte))
            && inside.first().is_some_and(|first| !first.is_ascii_uppercase());
        let is_whole = match self.byte_at(end + 1) {
            0 | b',' | b')' => true,
            next => next == b'/' && self.text.starts_with(b"DATA"),
        };
        is_whole && !is_constant
    }

    /// motion = ( "BACKSPACE" | "REWIND" | "END FILE" ) expression
    pub(super) fn motion(&mut self, motion: Motion) -> Result<Action> {
        let start = self.position;
        if self.eat("(") {
            self.refuse_specifier()?;
        }
        self.position = start;
        Ok(Action::Position(motion, self.expression()?))
    }

    /// file-definition = unit "(" records "," size "," ( "L" | "E" | "U" ) "," name ")"
    pub(super) fn file_definition(&mut self) -> Result<FileDefinition<Name>> {
        let unit = self.positive("a unit", LARGEST_UNIT)? as u8;
        self.expect("(")?;
        let records = self.positive("the number of records", i32::MAX as u32)?;
        self.expect(",")?;
        let size = self.positive("the size of a record", LONGEST_RECORD)?;
        self.expect(",")?;
        let form = ["L", "E", "U"].into_iter().find(|letter| self.eat(letter));
        let form = self.ebcdic(form.ok_or_else(|| self.expected("L, E or U"))?.as_bytes())[0];
        self.expect(",")?;
        let associated = self.name()?;
        self.expect(")").map(|()| FileDefinition { unit, records, size, form, associated })
    }
}

impl Transfer {
    fn new(direction: Direction, device: Device<Expression>) -> Self {
        let form = Form::Unformatted;
        Self { direction, device, record: None, form, end: None, error: None, items: Vec::new() }
    }
}
