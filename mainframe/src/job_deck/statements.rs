//! The two statements whose operands come from the user: JOB, and the program's EXEC.

use driver::failure::Failure;
use s370::ebcdic::Name;

use super::Site;
use super::cards::{Cards, LONGEST_OPERAND};

const LONGEST_PARM: usize = 100;
/// With its apostrophes and ampersands doubled. OS/VS1 refuses a much longer one from symbols.
const LONGEST_JOINED_PARM: usize = 110;
/// What `PARM=('` and `'),` leave of a card.
const LONGEST_PIECE: usize = LONGEST_OPERAND - 10;
/// So many characters fit a symbol's card even if each is punched four times.
const SYMBOL_LENGTH: usize = 15;

/// The user and the password are added to a given statement that lacks them.
pub fn job(cards: &mut Cards, name: Name, site: &Site) -> Result<(), Failure> {
    let is_given = |keyword: &str| site.job_card.iter().any(|card| card.contains(keyword));
    let user = site.user.as_ref().filter(|_| !is_given("USER=")).map(|user| format!("USER={user}"));
    let password = site.password.as_ref().filter(|_| !is_given("PASSWORD="));
    let password = password
        .filter(|_| user.is_some() || is_given("USER="))
        .map(|it| format!("PASSWORD={}", it.0));
    let identity: Vec<&str> = user.iter().chain(&password).map(String::as_str).collect();
    if site.job_card.is_empty() {
        let programmer =
            site.programmer.as_deref().map_or("P8000".to_owned(), |name| quoted(name, 2));
        let class =
            format!("MSGCLASS={}", site.sysout.filter(|&class| class != '*').unwrap_or('A'));
        let operands = ["(P8000)", &programmer, "CLASS=A", &class, "MSGLEVEL=(1,1)"];
        return cards.statement(&name.to_string(), "JOB", &[&operands[..], &identity].concat());
    }
    let is_statement = |card: &String| card.starts_with("//") && !card.starts_with("//*");
    let first = site.job_card.iter().position(is_statement).filter(|_| !identity.is_empty());
    let Some(first) = first else { return cards.given(&site.job_card) };
    let (mut at, mut card) = (first, operands_only(&site.job_card[first], 2));
    while card.ends_with(',')
        && let Some(next) = site.job_card.get(at + 1)
    {
        (at, card) = (at + 1, operands_only(next, 1));
    }
    cards.given(&site.job_card[..at])?;
    if card.ends_with(" JOB") {
        return Err(Failure::usage("the JOB statement needs operands, for USER to follow"));
    }
    cards.given(&[card + ","])?;
    cards.continuation(&identity)?;
    cards.given(&site.job_card[at + 1..])
}

/// The step GO. A text in apostrophes cannot be continued, so a long PARM is divided at its commas.
/// If that is not enough, it is put together from the symbols of a procedure.
pub fn go(
    cards: &mut Cards,
    program: Name,
    operands: &[&str],
    parm: Option<&str>,
) -> Result<(), Failure> {
    let (program, parm) = (format!("PGM={program}"), parm.unwrap_or_default());
    if parm.chars().count() > LONGEST_PARM {
        return Err(Failure::usage(format!("a PARM has at most {LONGEST_PARM} characters")));
    }
    let fits = |piece: &str| quoted(piece, 2).chars().count() - 2 <= LONGEST_PIECE;
    let (first, pieces): (&str, Vec<_>) = if parm.is_empty() {
        (&program, Vec::new())
    } else if fits(parm) {
        (&program, vec![format!("PARM={}", quoted(parm, 2))])
    } else if parm.split(',').all(|piece| !piece.is_empty() && fits(piece)) {
        let last = parm.matches(',').count();
        let piece = |(index, piece)| {
            let (open, close) =
                (if index == 0 { "PARM=(" } else { "" }, if index == last { ")" } else { "" });
            format!("{open}{}{close}", quoted(piece, 2))
        };
        (&program, parm.split(',').enumerate().map(piece).collect())
    } else if quoted(parm, 2).chars().count() - 2 > LONGEST_JOINED_PARM {
        return Err(Failure::usage(
            "this PARM has more apostrophes and ampersands than JCL can carry",
        )
        .with_note(format!(
            "each counts twice, toward a limit of {LONGEST_JOINED_PARM} characters"
        )));
    } else {
        let characters: Vec<char> = parm.chars().collect();
        let symbols: Vec<_> = ('A'..).zip(characters.chunks(SYMBOL_LENGTH)).collect();
        let uses: String = symbols.iter().map(|(symbol, _)| format!("&{symbol}.")).collect();
        cards.statement("LONGPARM", "PROC", &[])?;
        cards.statement("GO", "EXEC", &[&program, &format!("PARM='{uses}'")])?;
        cards.statement("", "PEND", &[])?;
        let value = |(symbol, text): &(char, &[char])| {
            format!("{symbol}={}", quoted(&String::from_iter(*text), 4))
        };
        ("LONGPARM", symbols.iter().map(value).collect())
    };
    let all = std::iter::once(first)
        .chain(operands.iter().copied())
        .chain(pieces.iter().map(String::as_str));
    cards.statement("GO", "EXEC", &all.collect::<Vec<_>>())
}

/// `text` in apostrophes, with each of its own punched `times` times.
fn quoted(text: &str, times: usize) -> String {
    format!("'{}'", text.replace('\'', &"'".repeat(times)).replace('&', "&&"))
}

/// A card without the comment after its operands, which follow `fields` other fields.
fn operands_only(card: &str, mut fields: usize) -> String {
    let (mut is_quoted, mut previous) = (false, ' ');
    let goes_on = |&character: &char| {
        let ends_field = character == ' ' && previous != ' ' && !is_quoted;
        (is_quoted, previous) = (is_quoted ^ (character == '\''), character);
        !ends_field || fields.checked_sub(1).map(|rest| fields = rest).is_some()
    };
    card.chars().take_while(goes_on).collect::<String>().trim_end().to_owned()
}
