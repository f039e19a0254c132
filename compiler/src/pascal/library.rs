//! What compiled code knows of the run-time library: its entries, beside what
//! [`run_time`](crate::run_time) defines.

use super::dialect::{Definition, Rule};
use crate::ir::CallEffect;
pub(super) use crate::run_time::{FILE_HEADER, VERSION, anchor, file, heap, relation, trap};

/// The pseudo-register that is as long as the longest of the modules' global variables.
pub const GLOBALS_REGISTER: &str = "P@GLOBAL";
pub const JUMP_BUFFER: u32 = 40;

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
