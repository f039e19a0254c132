//! What compiled code knows of the run-time library: its entries, storage and trap numbers.

use super::dialect::{Definition, Rule};
use crate::ir::{CallEffect, Trap};

pub const VERSION: u32 = 1;

/// Offsets in the global area.
pub mod anchor {
    pub const HEAP_TOP: i32 = 4;
    pub const HEAP_END: i32 = 8;
    pub const STEPS: i32 = 16;
    pub const INPUT: u32 = 320;
    pub const OUTPUT: u32 = 416;
    pub const LENGTH: u32 = 512;
}

/// Offsets in a file variable, and the bits of its kind.
pub mod file {
    pub const CURSOR: i32 = 0;
    pub const READ_LIMIT: i32 = 4;
    pub const WRITE_LIMIT: i32 = 8;
    pub const AT_END: i32 = 12;

    pub const TEXT: u32 = 1;
    pub const EXTERNAL: u32 = 2;
    pub const SEGMENTED: u32 = 4;
    pub const INTERACTIVE: u32 = 8;
    /// The component is an ordinal within 0..255.
    pub const BYTE: u32 = 16;
    /// It is, and the file is packed.
    pub const PACKED_BYTE: u32 = 32;
    /// It may be written once it has been read to its end. The program then refers to `extend`.
    pub const APPENDS: u32 = 64;

    /// What a file that is named is opened for.
    #[derive(Clone, Copy)]
    pub enum Purpose {
        Read,
        Write,
        Extend,
    }
}

/// What the library and compiled code agree on about the heap.
pub mod heap {
    /// `mark` gives an address this far below the top, which tells it from any that `new` gives.
    pub const MARK_OFFSET: i32 = 4;
    /// Offsets from a short or keyed variable: its length, and the seal that vouches for that.
    pub const LENGTH: i32 = -8;
    pub const SEAL: i32 = -4;
    /// A short variable's seal is its address with these bits inverted.
    pub const SHORT_PATTERN: i32 = 0xFE5A_3C1E_u32.cast_signed();
    /// The offset of the seal of free storage, which is its address with these bits inverted.
    pub const FREE_SEAL: i32 = 4;
    pub const FREE_PATTERN: i32 = 0xFFA5_C3E1_u32.cast_signed();
}

/// The lengths of the library's records for relations, and offsets in them.
pub mod relation {
    pub const LENGTH: u32 = 56;
    pub const COUNT: i32 = 8;
    pub const AT_END: i32 = 12;
    pub const SHAPE: i32 = 16;
    pub const CLAIM_LENGTH: u32 = 8;
    /// Without the copy of the element that follows.
    pub const HOLD_LENGTH: u32 = 16;
    pub const CURSOR_LENGTH: u32 = 168;
    pub const CURRENT: i32 = 8;
    pub const LAST: i32 = 12;

    /// The kinds of claim that compiled code makes.
    #[derive(Clone, Copy)]
    pub enum Claim {
        Mark,
        Variable,
        /// Its elements are moved, not copied, when it is assigned.
        Temporary,
    }
}

/// The length of a file variable before its buffer.
pub const FILE_HEADER: u32 = 88;
/// The pseudo-register that is as long as the longest of the modules' global variables.
pub const GLOBALS_REGISTER: &str = "P@GLOBAL";
pub const JUMP_BUFFER: u32 = 40;

pub mod trap {
    use super::Trap;

    pub const INDEX: Trap = Trap(2);
    pub const SUBRANGE: Trap = Trap(3);
    pub const CASE: Trap = Trap(4);
    pub const NIL: Trap = Trap(5);
    pub const POINTER: Trap = Trap(6);
    pub const MEMBER: Trap = Trap(7);
    pub const SET: Trap = Trap(8);
    pub const OVERFLOW: Trap = Trap(9);
    pub const TRUNC: Trap = Trap(10);
    pub const CHR: Trap = Trap(11);
    pub const SUCC: Trap = Trap(12);
    pub const PACK: Trap = Trap(13);
    pub const MODULUS: Trap = Trap(14);
    pub const DISPOSED: Trap = Trap(15);
    pub const UNDEFINED: Trap = Trap(16);
    pub const INACTIVE_VARIANT: Trap = Trap(17);
    pub const NO_RESULT: Trap = Trap(18);
    pub const DISPOSE_TAGS: Trap = Trap(19);
    pub const FIXED_VARIANT: Trap = Trap(20);
    pub const FIXED_WHOLE: Trap = Trap(21);
    pub const DISPOSED_IN_USE: Trap = Trap(22);
    pub const BUFFER_IN_USE: Trap = Trap(23);
    pub const CONFORMANT: Trap = Trap(24);
    pub const COMPONENT: Trap = Trap(29);
    pub const SHORT_VARIABLE: Trap = Trap(30);
}

macro_rules! entries {
    ($($entry:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Entry { $($entry,)* }

        const NAMES: &[&str] = &[$($name,)*];
    };
}

entries! {
    Start "P@START", Version "P@V1",
    New "P@NEW", Dispose "P@DISPOS", NewKeyed "P@NEWK", DisposeKeyed "P@DISPK", Release "P@RELBEY",
    NewShort "P@NEWS", DisposeShort "P@DISPS",
    Extend "P@APPEND", Stop "P@STOP", OpenNamed "P@NAMED", TryNamed "P@TRYNAM",
    SetReturnCode "P@SETCC", GetParm "P@GETPRM",
    DeclareFile "P@FILE", Close "P@CLOSE", Reset "P@RESET", Rewrite "P@REWRIT",
    Get "P@GET", Put "P@PUT", Eof "P@EOF", Eoln "P@EOLN", Peek "P@PEEK", Buffer "P@BUF",
    PutChar "P@PUTC", ReadChar "P@RDC", Seek "P@SEEK", ReadInteger "P@RDI", ReadReal "P@RDR",
    ReadString "P@RDS", ReadLine "P@RDLN", WriteLine "P@WRLN", Page "P@PAGE", LineLimit "P@LIMIT",
    WriteChar "P@WRC", WriteWideChar "P@WRCW", WriteInteger "P@WRI", WriteBoolean "P@WRB",
    WriteString "P@WRS", WriteWideString "P@WRSW", WriteFloating "P@WRE", WriteFixed "P@WRF",
    WriteOctal "P@WROCT", WriteHexadecimal "P@WRHEX",
    Eos "P@EOS", PutSegment "P@PUTSEG", GetSegment "P@GETSEG", NextSegment "P@NXTSEG",
    RewriteSegment "P@REWSEG",
    Sqrt "P@SQRT", Exp "P@EXP", Ln "P@LN", Sin "P@SIN", Cos "P@COS", Arctan "P@ATAN",
    IntegerPower "P@POWI", RealPower "P@POWR", Power "P@POW", Exponent "P@EXPO",
    Card "P@CARD", IncludeRange "P@SPAN", NextMember "P@MEMBER",
    Time "P@TIME", Date "P@DATE", Clock "P@CLOCK", Message "P@MSG", Halt "P@HALT",
    HaltWithMessage "P@HALTM", SetJump "P@SETJ", Jump "P@JUMP", CallFortran "P@CALL",
    CallBack "P@BACK",
    Exit "P@EXIT", Skip "P@SKIPN", Snapshot "P@SNAP", Eol "P@EOL", Eot "P@EOT", ReadBoolean "P@RDB",
    ClockIn "P@CLOCKU", HexadecimalExponent "P@EXPO16", ParmRecord "P@OSPARM",
    DeclareRelation "P@RLNEW", FreeRelation "P@RLFREE", ClaimRelation "P@RLOWN", Claim "P@RLMARK",
    ReleaseFrom "P@RLEND", ReleaseAfter "P@RLBACK", FindElement "P@RLFIND", GetElement "P@RLGET",
    HoldElement "P@RLHOLD", PutElement "P@RLPUT", Collect "P@RLADD", AssignRelation "P@RLSET",
    UpdateByElement "P@RLONE", Update "P@RLUPD", EqualElements "P@RLEQ", HasElement "P@RLIN",
    Surplus "P@RLSUB", OpenCursor "P@RLOPEN", NextElement "P@RLNEXT", NextMatch "P@RLSEEK",
    CheckControl "P@RLSAME", Low "P@RLLOW", Next "P@RLSUCC", This "P@RLTHIS", High "P@RLHIGH",
    Prior "P@RLPRED", LoadDatabase "P@DBLOAD", SaveDatabase "P@DBSAVE",
}

impl Entry {
    pub fn name(self, dialect: &Definition) -> &'static str {
        let (converts_as_1978, by_buffer) =
            (dialect.follows(Rule::Conversions1978), dialect.follows(Rule::BufferedTextOnly));
        match self {
            Self::ReadReal if converts_as_1978 => "P@RDR78",
            Self::WriteFloating if converts_as_1978 => "P@WRE78",
            Self::WriteFixed if converts_as_1978 => "P@WRF78",
            Self::WriteFloating if dialect.follows(Rule::CutsReals) => "P@WRECUT",
            Self::WriteFixed if dialect.follows(Rule::CutsReals) => "P@WRFCUT",
            Self::Reset if by_buffer => "P@REWIND",
            Self::Get if by_buffer => "P@GET70",
            Self::Put if by_buffer => "P@PUT70",
            _ => NAMES[self as usize],
        }
    }

    pub fn effect(self) -> CallEffect {
        use Entry::*;
        match self {
            Sqrt | Exp | Ln | Sin | Cos | Arctan | IntegerPower | RealPower | Power | Exponent => {
                CallEffect::Pure
            }
            SetJump => CallEffect::ReturnsTwice,
            _ => CallEffect::Any,
        }
    }

    pub fn returns(self) -> bool {
        !matches!(self, Self::Halt | Self::HaltWithMessage | Self::Exit | Self::Jump)
    }
}
