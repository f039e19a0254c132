//! Names what belongs to other FORTRANs, and guesses at what belongs to none.

use source::Span;

use super::Parser;
use crate::fortran::report::{Code, Fault, nearest};

pub const FORTRAN_77: &str = "FORTRAN 77";
pub const FORTRAN_90: &str = "Fortran 90";
const FORTRAN_II: &str = "FORTRAN II";

const USE_GO_TO: &str = "branch with `IF (condition) GO TO label`";
const USE_LABEL: &str = "write `DO 10 I = 1, N`, and end the loop with `10 CONTINUE`";
const USE_DD: &str = "unit n is the DD name FTnnF001, which `--dd` connects to a file";
const USE_HOLLERITH: &str = "keep text in numeric variables, set by DATA or read under an A format";
const USE_DATA: &str = "set a variable with DATA, and write the number itself in a dimension";
const USE_UNIT: &str = "write `READ (unit, format)` or `WRITE (unit, format)`";
const USE_COMMON: &str = "declare the COMMON blocks in each program unit";
const USE_WORK_FILE: &str = "write to a scratch unit, rewind it and read it again";

/// How a statement starts, what it is called, where it comes from and what to do without it.
const STATEMENTS: &[(&str, &str, &str, &str)] = &[
    ("CHARACTER", "the CHARACTER type", FORTRAN_77, USE_HOLLERITH),
    ("IMPLICITCHARACTER", "the CHARACTER type", FORTRAN_77, USE_HOLLERITH),
    ("IMPLICITNONE", "IMPLICIT NONE", FORTRAN_90, "leave it out"),
    ("ELSE", "the ELSE of a block IF", FORTRAN_77, USE_GO_TO),
    ("ENDIF", "the END IF of a block IF", FORTRAN_77, USE_GO_TO),
    ("ENDDO", "END DO", FORTRAN_90, USE_LABEL),
    ("PARAMETER", "PARAMETER", FORTRAN_77, USE_DATA),
    ("SAVE", "SAVE", FORTRAN_77, "leave it out: all variables keep their values between calls"),
    ("INTRINSIC", "INTRINSIC", FORTRAN_77, "EXTERNAL lets a library function be an argument"),
    ("OPEN(", "OPEN", FORTRAN_77, USE_DD),
    ("CLOSE(", "CLOSE", FORTRAN_77, USE_DD),
    ("INQUIRE(", "INQUIRE", FORTRAN_77, USE_DD),
    ("INCLUDE", "INCLUDE", FORTRAN_90, USE_COMMON),
    ("MODULE", "MODULE", FORTRAN_90, USE_COMMON),
    ("USE", "USE", FORTRAN_90, USE_COMMON),
    ("CONTAINS", "CONTAINS", FORTRAN_90, "put each subprogram after the END of the one before"),
    ("INTERFACE", "INTERFACE", FORTRAN_90, "a subprogram needs no declaration"),
    ("RECURSIVE", "RECURSIVE", FORTRAN_90, "keep a stack in an array"),
    ("SELECTCASE", "SELECT CASE", FORTRAN_90, "use a computed GO TO"),
    ("CASE", "CASE", FORTRAN_90, "use a computed GO TO"),
    ("ENDSELECT", "END SELECT", FORTRAN_90, "use a computed GO TO"),
    ("EXIT", "EXIT", FORTRAN_90, "leave a loop by GO TO, or end the program by STOP"),
    ("CYCLE", "CYCLE", FORTRAN_90, "GO TO the last statement of the loop"),
    ("ALLOCATE", "ALLOCATE", FORTRAN_90, "give the array a constant size"),
    ("DEALLOCATE", "DEALLOCATE", FORTRAN_90, "give the array a constant size"),
    ("ENCODE(", "ENCODE", "CDC or DEC FORTRAN", USE_WORK_FILE),
    ("DECODE(", "DECODE", "CDC or DEC FORTRAN", USE_WORK_FILE),
    ("ACCEPT", "ACCEPT", "DEC FORTRAN", "write READ"),
    ("TYPE", "TYPE", "DEC FORTRAN or Fortran 90", "PRINT writes to the terminal"),
    ("BYTE", "BYTE", "DEC FORTRAN", "LOGICAL*1 takes one byte"),
    ("READINPUTTAPE", "READ INPUT TAPE", FORTRAN_II, USE_UNIT),
    ("WRITEOUTPUTTAPE", "WRITE OUTPUT TAPE", FORTRAN_II, USE_UNIT),
];

/// What an expression or a declaration may run into.
const SYMBOLS: &[(&str, &str, &str, &str)] = &[
    ("==", "`==`", FORTRAN_90, "write `.EQ.`"),
    ("/=", "`/=`", FORTRAN_90, "write `.NE.`"),
    ("<=", "`<=`", FORTRAN_90, "write `.LE.`"),
    (">=", "`>=`", FORTRAN_90, "write `.GE.`"),
    ("<", "`<`", FORTRAN_90, "write `.LT.`"),
    (">", "`>`", FORTRAN_90, "write `.GT.`"),
    (".EQV.", "`.EQV.`", FORTRAN_77, "write `A .AND. B .OR. .NOT. (A .OR. B)`"),
    (".NEQV.", "`.NEQV.`", FORTRAN_77, "write `(A .OR. B) .AND. .NOT. (A .AND. B)`"),
    (".XOR.", "`.XOR.`", "DEC FORTRAN", "write `(A .OR. B) .AND. .NOT. (A .AND. B)`"),
    ("//", "concatenation", FORTRAN_77, USE_HOLLERITH),
    ("::", "a declaration with `::`", FORTRAN_90, "write the names straight after the type"),
    (":", "a lower bound or a substring", FORTRAN_77, "subscripts start at 1"),
    (";", "`;` between statements", FORTRAN_90, "give each statement its own line"),
];

const KEYWORDS: &str = "ASSIGN BACKSPACE CALL COMMON COMPLEX CONTINUE DATA DEBUG DIMENSION DOUBLE \
    END ENDFILE ENTRY EQUIVALENCE EXTERNAL FORMAT FUNCTION GOTO IMPLICIT INTEGER LOGICAL NAMELIST \
    PAUSE PRINT PROGRAM PUNCH READ REAL RETURN REWIND STOP SUBROUTINE WRITE";

pub fn block_if(span: Span) -> Fault {
    Fault::foreign(span, "the block IF", FORTRAN_77).help(USE_GO_TO)
}

pub fn do_while(span: Span) -> Fault {
    Fault::foreign(span, "DO WHILE", FORTRAN_90).help(USE_GO_TO)
}

impl Parser<'_> {
    /// For a statement that is no assignment.
    pub(super) fn foreign_statement(&self) -> Option<Fault> {
        if self.is_foreign_end() {
            let fault = Fault::foreign(self.ahead("END"), "END with a keyword", FORTRAN_90);
            return Some(fault.help("write END alone"));
        }
        self.foreign(STATEMENTS)
    }

    pub(super) fn is_foreign_end(&self) -> bool {
        let ends = ["ENDPROGRAM", "ENDSUBROUTINE", "ENDFUNCTION", "ENDBLOCKDATA"];
        ends.iter().any(|end| self.text.starts_with(end.as_bytes()))
    }

    /// `PARAMETER N = 5` and `REAL X = 5` would assign to PARAMETERN and REALX.
    pub(super) fn foreign_assignment(&self) -> Option<Fault> {
        let is_word = |keyword: &str| {
            let end = self.position + keyword.len();
            self.at(keyword) && end < self.end_of_name() && self.has_gap_before(end)
        };
        if is_word("PARAMETER") {
            return self.foreign(STATEMENTS);
        }
        let keyword = ["INTEGER", "LOGICAL", "COMPLEX"].into_iter().find(|it| is_word(it))?;
        let fault = Fault::foreign(self.ahead(keyword), "a declaration with `=`", FORTRAN_90);
        Some(fault.help(format!("put the value between slashes, as in `{keyword} X /value/`")))
    }

    pub(super) fn foreign_symbol(&self) -> Option<Fault> {
        if self.rest() == b"&" {
            let fault = Fault::foreign(self.here(), "continuation by `&`", FORTRAN_90);
            return Some(fault.help("put a mark in column 6 of the next line"));
        }
        self.foreign(SYMBOLS)
    }

    /// For a statement that has DO at `start`, and no label after it.
    pub(super) fn unlabelled_do(&mut self, start: usize) -> Fault {
        if self.eat("WHILE(") {
            self.position -= 1;
            do_while(self.since(start))
        } else if self.at_end() || self.byte_at(self.end_of_name()) == b'=' {
            Fault::foreign(self.since(start), "DO without a label", FORTRAN_90).help(USE_LABEL)
        } else {
            self.unknown_statement(start)
        }
    }

    pub(super) fn unknown_statement(&mut self, start: usize) -> Fault {
        self.position = start + 1;
        while self.peek().is_ascii_uppercase() && !self.has_gap_before(self.position) {
            self.position += 1;
        }
        let word = String::from_utf8_lossy(&self.text[start..self.position]);
        let help = match nearest(&word, KEYWORDS.split(' ')) {
            _ if self.text[start].is_ascii_digit() => Some("a label goes in columns 1 to 5".into()),
            _ if start > 0 && KEYWORDS.split(' ').any(|keyword| keyword == word) => {
                let message = format!("a logical IF cannot hold {word}");
                return Fault::new(Code::Misplaced, self.since(start), message);
            }
            Some(keyword) => Some(format!("did you mean {keyword}?")),
            None if self.text.contains(&b'=') => {
                Some("only a variable or an array element can stand before `=`".into())
            }
            None => self.at("(").then(|| "a subroutine is called by CALL".into()),
        };
        Fault::new(Code::UnknownStatement, self.since(start), "this is not a FORTRAN IV statement")
            .help_if(help)
    }

    fn foreign(&self, table: &[(&str, &str, &str, &str)]) -> Option<Fault> {
        let (start, feature, language, help) = table.iter().find(|row| self.at(row.0))?;
        Some(Fault::foreign(self.ahead(start.trim_end_matches('(')), feature, language).help(*help))
    }

    /// The place of `text`, which is next.
    fn ahead(&self, text: &str) -> Span {
        self.here().to(self.scanned.spans[self.position + text.len() - 1])
    }
}
