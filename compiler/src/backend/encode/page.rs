//! Writes one page as its layout says.

use s370::instruction::Op;

use super::layout::{HEADER_LENGTH, Layout, PageLayout};
use super::{instruction, jump_to_register, load, os};
use crate::backend::code::{Code, InLineCall, Item, Label, Literal, Storage, fields};
use crate::backend::pages::Part;
use crate::backend::register::Register;
use crate::backend::section::{Piece, Section, Target};
use crate::ir::{Definition, Module};

/// `C'P8K1'`: marks a page, and gives the version of the tables.
const EYE_CATCHER: [u8; 4] = [0xD7, 0xF8, 0xD2, 0xF1];

/// Where in the header the directory's address goes.
pub const DIRECTORY_FIELD: usize = 8;

pub struct Writer<'a> {
    pub section: &'a mut Section,
    pub module: &'a Module,
    pub routines: &'a [Code],
    pub layout: &'a Layout,
    pub number: usize,
}

impl<'a> Writer<'a> {
    pub fn write(mut self) {
        let page = self.page();
        self.section.align(8);
        debug_assert_eq!(self.section.offset(), page.start);
        self.section.note(Piece::Page);
        self.section.address(Target::Origin, page.start);
        self.section.put(Piece::Data, &EYE_CATCHER);
        self.section.address(Target::Origin, 0);
        for part in &page.parts {
            self.part(part);
        }
        if page.trap_exit.is_some() {
            self.section.instruction(load(Register::PAGE, self.literal(Literal::TrapHandler)));
            self.section.instruction(jump_to_register(Register::PAGE));
        }
        for &(routine, label, _) in &page.far_branches {
            let (there, offset) = self.layout.placements[routine].labels[label];
            self.leave_for(there, offset, Op::BC, 15);
        }
        self.section.align(8);
        page.pool.iter().for_each(|&literal| self.write_literal(literal));
    }

    fn page(&self) -> &'a PageLayout {
        &self.layout.pages[self.number]
    }

    fn here(&self, offset: u32) -> Storage {
        self.layout.on_page(self.number, offset)
    }

    fn literal(&self, literal: Literal) -> Storage {
        self.here(self.page().literal_offsets[&literal])
    }

    /// The offset on this page to branch to for `label`.
    fn way_to(&self, routine: usize, label: Label) -> u32 {
        match self.layout.placements[routine].labels[label] {
            (page, offset) if page == self.number => offset,
            _ => self.page().far_branch(routine, label).expect("a branch for each far label"),
        }
    }

    fn part(&mut self, part: &Part) {
        let code = &self.routines[part.routine];
        let items = &code.items[part.items.clone()];
        items.iter().for_each(|item| self.item(part.routine, item));
        if part.items.end < code.items.len() {
            let next = self.number + 1;
            self.leave_for(next, self.layout.pages[next].start + HEADER_LENGTH, Op::BC, 15);
        }
        if let Some(exit) = self.page().trap_exit {
            let stub =
                instruction(Op::BAL, fields(Register::ENTRY.number(), 0), &[self.here(exit)]);
            items
                .iter()
                .filter(|item| matches!(item, Item::Check { .. }))
                .for_each(|_| self.section.instruction(stub));
        }
    }

    fn item(&mut self, routine: usize, item: &Item) {
        let (link, entry) = (Register::RETURN.number(), Register::ENTRY.number());
        match *item {
            Item::Instruction { op, fields, first, second } => {
                let resolve = |storage: Option<Storage>| match storage {
                    Some(Storage::Literal(literal, offset)) => {
                        self.here(self.page().literal_offsets[&literal] + u32::from(offset))
                    }
                    based => based.unwrap_or(Storage::number(0)),
                };
                self.section.instruction(instruction(
                    op,
                    fields,
                    &[resolve(first), resolve(second)],
                ));
            }
            Item::Label { .. } | Item::Nothing => {}
            Item::Branch { op, fields, target } => {
                self.refer_to(op, fields, self.way_to(routine, target))
            }
            Item::Check { mask, trap } => {
                self.refer_to(
                    Op::BC,
                    fields(mask, 0),
                    self.layout.placements[routine].stubs[trap as usize],
                );
            }
            Item::Call(callee) => match self.layout.entry_of(callee) {
                (_, offset) if self.layout.is_within(callee, self.number) => {
                    self.refer_to(Op::BAL, fields(link, 0), offset)
                }
                (page, offset) => {
                    self.leave_for(page, offset, Op::BAL, link);
                    self.regain_base();
                }
            },
            Item::CallEntry => {
                self.section.instruction(instruction(Op::BALR, fields(link, entry), &[]));
                self.regain_base();
            }
            Item::CallInLine(call) => self.call_in_line(call),
            Item::JumpTable(ref targets) => {
                self.refer_to(Op::LH, fields(entry, entry), self.section.offset() + 8);
                self.refer_to(Op::BC, fields(15, entry), self.page().start);
                for &target in targets {
                    let displacement = (self.way_to(routine, target) - self.page().start) as u16;
                    self.section.put(Piece::Half, &displacement.to_be_bytes());
                }
            }
        }
    }

    fn call_in_line(&mut self, call: InLineCall) {
        let link = Register::RETURN.number();
        if call.padding(self.section.offset()) > 0 {
            self.section.instruction(instruction(Op::BCR, 0, &[]));
        }
        if call.is_resumable {
            self.refer_to(Op::LA, fields(link, 0), self.section.offset() + call.length());
            self.section.instruction(os::exit_registers(Op::STM));
        }
        if let Some(patch) = call.patch {
            let parameters = self.section.offset() + 8;
            self.refer_to(
                Op::STCM,
                fields(crate::ir::IN_LINE_BASE, 0b0111),
                parameters + u32::from(patch),
            );
        }
        let entry = Storage::at(Register::ENTRY, call.offset.into());
        self.section.instruction(instruction(Op::BAL, fields(link, 0), &[entry]));
        if let Some((parameters, _)) = call.parameters
            && let Definition::Data(data) = &self.module.symbols[parameters].definition
        {
            self.section.data(data);
            self.section.align(2);
        }
        if call.is_resumable {
            self.section.instruction(instruction(Op::SR, 0, &[]));
        }
    }

    fn refer_to(&mut self, op: Op, fields: u8, offset: u32) {
        self.section.instruction(instruction(op, fields, &[self.here(offset)]));
    }

    /// Loads the base of another page and branches into it; `r1` is the mask or the link register.
    fn leave_for(&mut self, page: usize, offset: u32, op: Op, r1: u8) {
        self.section.instruction(load(Register::PAGE, self.literal(Literal::Page(page as u32))));
        self.section.instruction(instruction(
            op,
            fields(r1, 0),
            &[self.layout.on_page(page, offset)],
        ));
    }

    /// After a call only the return address is known, and the pool lies ahead of it.
    fn regain_base(&mut self) {
        let own_address = self.page().literal_offsets[&Literal::Page(self.number as u32)];
        let ahead = Storage::at(Register::RETURN, (own_address - self.section.offset()) as i32);
        self.section.instruction(load(Register::PAGE, ahead));
    }

    fn write_literal(&mut self, literal: Literal) {
        match literal {
            Literal::Half(number) => self.section.put(Piece::Half, &number.to_be_bytes()),
            Literal::Word(number) => self.section.word(number as u32),
            Literal::Long(bits) => self.section.put(Piece::Data, &bits.to_be_bytes()),
            Literal::Address(symbol, offset) => {
                self.section.address(Target::Symbol(symbol), offset as u32)
            }
            Literal::Page(number) => {
                self.section.address(Target::Origin, self.layout.pages[number as usize].start)
            }
            Literal::TrapHandler => self.section.address(Target::TrapHandler, 0),
            Literal::Data(symbol, _) => {
                if let Definition::Data(data) = &self.module.symbols[symbol].definition {
                    self.section.put(Piece::Data, &data.bytes);
                    self.section.align(2);
                }
            }
        }
    }
}
