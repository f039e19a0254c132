//! The operations that the assembler knows by itself.

use s370::instruction::{BRANCH_MNEMONICS, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Machine(Mnemonic),
    Directive(Directive),
    Conditional(Conditional),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mnemonic {
    pub op: Op,
    /// The first operand, which an extended mnemonic implies.
    pub mask: Option<u8>,
}

macro_rules! operations {
    ($(#[$doc:meta])* $set:ident: $($variant:ident $spelling:pat),* $(,)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $set { $($variant),* }

        impl $set {
            fn named(name: &str) -> Option<Self> {
                match name { $($spelling => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

operations! {
    /// An assembler instruction that is left after macro expansion.
    Directive:
    Start "START", Csect "CSECT", Dsect "DSECT", Com "COM", Dxd "DXD", Cxd "CXD",
    Entry "ENTRY", Extrn "EXTRN", Wxtrn "WXTRN", End "END",
    Using "USING", Drop "DROP", Push "PUSH", Pop "POP",
    Equ "EQU", Dc "DC", Ds "DS", Ccw "CCW", Org "ORG", Ltorg "LTORG", Cnop "CNOP",
    Title "TITLE", Eject "EJECT", Space "SPACE", Print "PRINT", Punch "PUNCH" | "REPRO",
}

operations! {
    /// An instruction that is carried out while statements are read or expanded.
    Conditional:
    Macro "MACRO", Mend "MEND", Mexit "MEXIT", Mnote "MNOTE", Opsyn "OPSYN",
    Gbla "GBLA", Gblb "GBLB", Gblc "GBLC", Lcla "LCLA", Lclb "LCLB", Lclc "LCLC",
    Seta "SETA", Setb "SETB", Setc "SETC",
    Aif "AIF" | "AIFB", Ago "AGO" | "AGOB", Actr "ACTR", Anop "ANOP",
    Input "COPY" | "ICTL" | "ISEQ",
}

impl Operation {
    /// Looks up an upper-case name.
    pub fn named(name: &str) -> Option<Self> {
        (Conditional::named(name).map(Self::Conditional))
            .or_else(|| Directive::named(name).map(Self::Directive))
            .or_else(|| Mnemonic::named(name).map(Self::Machine))
    }
}

impl Mnemonic {
    fn named(name: &str) -> Option<Self> {
        let branch = |op: Op, name: &str| {
            let &(_, mask) = BRANCH_MNEMONICS.iter().find(|(known, _)| *known == name)?;
            Some(Self { op, mask: Some(mask) })
        };
        (Op::from_mnemonic(name).map(|op| Self { op, mask: None }))
            .or_else(|| branch(Op::BC, name))
            .or_else(|| branch(Op::BCR, name.strip_suffix('R')?))
    }
}
