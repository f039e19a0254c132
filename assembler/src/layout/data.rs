//! Room for data: DC, DS, DXD, CXD and CCW.

use super::{Layout, Work};
use crate::Code;
use crate::constant::{Constant, Purpose};
use crate::fault::{Result, fail};
use crate::sections::{ADDRESS_LIMIT, SectionKind};
use crate::symbols::Attributes;
use crate::syntax::{Cursor, Directive, Statement, upper_case};

impl Layout {
    /// DC, or DS if it has no text.
    pub(super) fn data(&mut self, statement: &Statement, has_text: bool) -> Result<Work> {
        let purpose = if has_text { Purpose::Define } else { Purpose::Reserve };
        let mut constants = self.parse_constants(&statement.operands, purpose)?;
        let padding = self.align(constants[0].alignment.div_ceil(8))?;
        self.define_label(statement, constants[0].attributes)?;
        self.move_to(end_of(self.here().offset, &constants))?;
        if !has_text {
            return Ok(Work::Reserve);
        }
        self.current().padding = padding;
        for constant in &mut constants {
            self.adopt(constant, &statement.operands)?;
        }
        Ok(Work::Constants(constants))
    }

    pub(super) fn pseudo_register(&mut self, statement: &Statement) -> Result<Work> {
        let Some(name) = statement.label().map(upper_case) else {
            fail!(Code::NameField, "DXD needs a name")
        };
        let constants = self.parse_constants(&statement.operands, Purpose::Reserve)?;
        let length = end_of(0, &constants);
        if length >= ADDRESS_LIMIT.into() {
            fail!(Code::Limit, "the pseudo-register is larger than 16 MB");
        }
        let id = self.program.sections.find_or_add(SectionKind::PseudoRegister, &name);
        let section = &mut self.program.sections[id];
        section.length = length as u32;
        section.alignment = constants[0].alignment.div_ceil(8) as u8;
        self.define_start(&name, id, 'J');
        self.program.sections.publish(id).map(|()| Work::None)
    }

    /// A directive whose text is aligned on its own length.
    pub(super) fn fixed_data(
        &mut self,
        statement: &Statement,
        attributes: Attributes,
        directive: Directive,
    ) -> Result<Work> {
        self.start_text(attributes.length)?;
        self.define_label(statement, attributes)?;
        self.advance(attributes.length.into())?;
        Ok(Work::Directive(directive))
    }

    /// Takes over the constant's warning, and the external names of a V-type or Q-type constant.
    pub(super) fn adopt(&mut self, constant: &mut Constant, operands: &str) -> Result<()> {
        if let Some(warning) = constant.warning.take() {
            self.current().line.warn(warning);
        }
        let span = self.current().line.span();
        let sections = &mut self.program.sections;
        let has_text =
            constant.duplication > 0 && sections[self.section].kind == SectionKind::Control;
        for range in constant.expressions() {
            let mut cursor = Cursor::within(operands, range);
            let named = match constant.kind {
                b'V' if has_text => Some(sections.use_external(&cursor.expect_symbol()?, span)),
                b'Q' => sections.find(SectionKind::Dummy, &cursor.expect_symbol()?),
                _ => break,
            };
            named.map_or(Ok(()), |id| sections.publish(id))?;
        }
        Ok(())
    }

    /// At least one.
    fn parse_constants(&self, operands: &str, purpose: Purpose) -> Result<Vec<Constant>> {
        let mut cursor = Cursor::new(operands);
        let mut constants = vec![Constant::parse(&mut cursor, &self.scope(), purpose)?];
        while cursor.eat(b',') {
            constants.push(Constant::parse(&mut cursor, &self.scope(), purpose)?);
        }
        cursor.finish().map(|()| constants)
    }
}

/// The offset of the byte after `constants`, if they start at `offset`.
fn end_of(offset: u32, constants: &[Constant]) -> u64 {
    let too_far = 8 * u64::from(ADDRESS_LIMIT);
    let after = |bit: u64, constant: &Constant| {
        bit.next_multiple_of(constant.alignment.into()).saturating_add(constant.bits()).min(too_far)
    };
    constants.iter().fold(8 * u64::from(offset), after).div_ceil(8)
}
