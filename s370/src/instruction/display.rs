//! The disassembler: an instruction as source text that assembles to the same operation.

use std::fmt;

use super::{Address, BRANCH_MNEMONICS, Format, Instruction, Op, Operands};

impl Instruction {
    /// The mnemonic and the operand field, with an extended mnemonic for a branch that has one.
    pub fn source_fields(self) -> (String, String) {
        if let Some(fields) = self.extended_branch() {
            return fields;
        }
        let operands = match (self.op.format(), self.operands) {
            (Format::Bare, _) => String::new(),
            (Format::R1, Operands::Rr { r1, .. }) => r1.to_string(),
            (_, Operands::Rr { r1, r2 }) => format!("{r1},{r2}"),
            (_, Operands::I { i }) => i.to_string(),
            (_, Operands::Rx { r1, x2, a2 }) => format!("{r1},{}", indexed(x2, a2)),
            (Format::Shift, Operands::Rs { r1, a2, .. }) => format!("{r1},{a2}"),
            (_, Operands::Rs { r1, r3, a2 }) => format!("{r1},{r3},{a2}"),
            (_, Operands::Si { i2, a1 }) => format!("{a1},X'{i2:02X}'"),
            (_, Operands::S { a2 }) => a2.to_string(),
            (_, Operands::Ss { l, a1, a2 }) => format!("{},{a2}", with_length(l, a1)),
            (Format::SsRound, Operands::SsTwo { l1, l2, a1, a2 }) => {
                format!("{},{a2},{l2}", with_length(l1, a1))
            }
            (_, Operands::SsTwo { l1, l2, a1, a2 }) => {
                format!("{},{}", with_length(l1, a1), with_length(l2, a2))
            }
        };
        (self.op.mnemonic().to_owned(), operands)
    }

    fn extended_branch(self) -> Option<(String, String)> {
        let (mask, suffix, target) = match (self.op, self.operands) {
            (Op::BC, Operands::Rx { r1, x2, a2 }) => (r1, "", indexed(x2, a2)),
            (Op::BCR, Operands::Rr { r1, r2 }) => (r1, "R", r2.to_string()),
            _ => return None,
        };
        let (name, _) = BRANCH_MNEMONICS.iter().find(|(_, known)| *known == mask)?;
        Some((format!("{name}{suffix}"), target))
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mnemonic, operands) = self.source_fields();
        f.pad(format!("{mnemonic:5} {operands}").trim_end())
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.base {
            0 => write!(f, "{}", self.displacement.get()),
            base => write!(f, "{}({base})", self.displacement.get()),
        }
    }
}

fn indexed(index: u8, address: Address) -> String {
    let displacement = address.displacement.get();
    match (index, address.base) {
        (0, 0) => displacement.to_string(),
        (0, base) => format!("{displacement}(,{base})"),
        (index, 0) => format!("{displacement}({index})"),
        (index, base) => format!("{displacement}({index},{base})"),
    }
}

fn with_length(encoded_length: u8, address: Address) -> String {
    format!("{}({},{})", address.displacement.get(), u16::from(encoded_length) + 1, address.base)
}

#[cfg(test)]
mod tests {
    use super::Instruction;

    #[test]
    fn each_format_reads_as_assembler_source() {
        let cases: [(&[u8], &str); 9] = [
            (&[0x90, 0xEC, 0xD0, 0x0C], "STM   14,12,12(13)"),
            (&[0x58, 0x12, 0x30, 0x08], "L     1,8(2,3)"),
            (&[0x47, 0x80, 0xC0, 0x10], "BE    16(,12)"),
            (&[0x47, 0x30, 0xC0, 0x10], "BC    3,16(,12)"),
            (&[0x07, 0xFE], "BR    14"),
            (&[0x89, 0x20, 0x00, 0x02], "SLL   2,2"),
            (&[0x95, 0x40, 0x10, 0x00], "CLI   0(1),X'40'"),
            (&[0xD2, 0xFF, 0x10, 0x00, 0x20, 0x04], "MVC   0(256,1),4(2)"),
            (&[0xF0, 0x75, 0x10, 0x00, 0x00, 0x3F], "SRP   0(8,1),63,5"),
        ];
        for (bytes, text) in cases {
            assert_eq!(Instruction::decode(bytes).unwrap().to_string(), text);
        }
    }
}
