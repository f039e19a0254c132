//! The symbols of all dialects.

use source::Span;

use super::dialect::{Definition, Feature, Rule};
use super::names::Name;
use crate::ir::index_type;

index_type!(
    /// The bytes of a string, set or structured constant.
    DataId "data"
);

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

macro_rules! kinds {
    (words { $($word:ident $spelling:literal,)* } signs { $($sign:ident $text:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            /// By its whole spelling.
            Name(Name),
            Integer(i32),
            /// Bytes keep a token small.
            Real([u8; 8]),
            String(DataId),
            /// Something that the scanner has already reported.
            Invalid,
            EndOfText,
            $($word,)*
            $($sign,)*
        }

        impl Kind {
            pub const WORDS: &[Self] = &[$(Self::$word,)*];

            /// How a reserved word or sign is written.
            pub const fn text(self) -> &'static str {
                match self {
                    $(Self::$word => $spelling,)*
                    $(Self::$sign => $text,)*
                    _ => "",
                }
            }
        }
    };
}

kinds! {
    words {
        And "and", Array "array", Begin "begin", Case "case", Class "class", Const "const",
        Database "database", Div "div", Do "do", Downto "downto", Dynamic "dynamic", Each "each",
        Else "else", End "end", Existential "some", File "file", For "for", Forall "forall",
        Function "function", Goto "goto", If "if", In "in", Label "label", Loop "loop", Mod "mod",
        Nil "nil", Not "not", Of "of", Or "or", Otherwise "otherwise", Packed "packed",
        Postlude "postlude", Powerset "powerset", Procedure "procedure", Program "program",
        Record "record", Relation "relation", Repeat "repeat", Segmented "segmented", Set "set",
        Then "then", To "to", Type "type", Universal "all", Until "until", Value "value", Var "var",
        While "while", With "with",
    }
    signs {
        Plus "+", Minus "-", Star "*", Slash "/", Power "**", Equal "=", NotEqual "<>", Less "<",
        LessOrEqual "<=", Greater ">", GreaterOrEqual ">=", LeftParenthesis "(",
        RightParenthesis ")", LeftBracket "[", RightBracket "]", LeftStructure "(#",
        RightStructure "#)", Becomes ":=", Period ".", Range "..", Comma ",", Semicolon ";",
        Colon ":", Arrow "@", Caret "^",
    }
}

impl Kind {
    /// Whether one of [`Kind::WORDS`] is reserved in `dialect`.
    pub fn is_reserved_in(self, dialect: &Definition) -> bool {
        let few = dialect.follows(Rule::FewReservedWords);
        match self {
            Self::Universal | Self::Database | Self::Each | Self::Relation | Self::Existential => {
                dialect.has(Feature::Relations)
            }
            Self::Class => dialect.has(Feature::Classes),
            Self::Dynamic => dialect.has(Feature::DynamicArrays),
            Self::Forall => dialect.has(Feature::Forall),
            Self::Loop | Self::Postlude => dialect.has(Feature::Loop),
            Self::Nil => !few,
            Self::Otherwise => dialect.has(Feature::Otherwise) && !few,
            Self::Powerset => dialect.has(Feature::Powersets),
            Self::Program => dialect.has(Feature::Heading),
            Self::Segmented => dialect.has(Feature::SegmentedFiles),
            Self::Set => !dialect.has(Feature::Powersets),
            Self::Value => dialect.has(Feature::ValuePart),
            _ => true,
        }
    }
}
