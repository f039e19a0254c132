//! Parses linkage editor control statements.
//!
//! ```text
//! statement = operation operand {"," operand} [comment]
//! operand   = ["*"] [name] ["(" word {"," word} ")"]
//! ```

use s370::ebcdic::Name;

const OPERATIONS: [&str; 15] = [
    "ALIAS", "CHANGE", "ENTRY", "IDENTIFY", "INCLUDE", "INSERT", "LIBRARY", "MODE", "NAME",
    "ORDER", "OVERLAY", "PAGE", "REPLACE", "SETCODE", "SETSSI",
];
const CONTINUATION_COLUMN: usize = 72;

/// What one operand of a statement asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Include {
        dd: Name,
        member: Option<Name>,
    },
    /// Search only `dd` for `name`; with no `dd`, leave `name` unresolved.
    Library {
        dd: Option<Name>,
        name: Name,
    },
    Entry(Name),
    Name(Name),
    Alias(Name),
    Edit(Edit),
    Order(Name),
    Page(Name),
    SetCode(u8),
    Overlay,
}

/// A change to the symbols of the next module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    pub old: Name,
    pub new: Option<Name>,
    /// REPLACE deletes the definition of `old`; CHANGE renames it.
    pub deletes: bool,
}

/// Whether the first line of `text` that says anything is a control statement.
pub fn starts_with_statement(text: &str) -> bool {
    let first = text.lines().find(|line| !is_comment(line));
    first
        .and_then(|line| line.split_whitespace().next())
        .is_some_and(|word| OPERATIONS.iter().any(|operation| operation.eq_ignore_ascii_case(word)))
}

/// Joins continued cards into statements.
#[derive(Default)]
pub struct Parser {
    /// The operation and the operands so far of a statement that is continued.
    unfinished: Option<(String, String)>,
}

impl Parser {
    /// The commands of the statement that `card` completes, if it does.
    pub fn card(&mut self, card: &str) -> Result<Vec<Command>, String> {
        if is_comment(card) {
            return Ok(Vec::new());
        }
        let text: String =
            card.to_ascii_uppercase().chars().take(CONTINUATION_COLUMN - 1).collect();
        let mut words = text.split_whitespace();
        let first = || (words.next().unwrap_or_default().to_owned(), String::new());
        let (operation, mut operands) = self.unfinished.take().unwrap_or_else(first);
        let part = words.next().unwrap_or_default();
        operands.push_str(part);
        let is_marked = card.chars().nth(CONTINUATION_COLUMN - 1).is_some_and(|mark| mark != ' ');
        if operands.ends_with(',') || is_marked && !part.is_empty() && text.ends_with(part) {
            self.unfinished = Some((operation, operands));
            return Ok(Vec::new());
        }
        parse(&operation, &operands)
    }

    pub fn is_continued(&self) -> bool {
        self.unfinished.is_some()
    }
}

fn is_comment(card: &str) -> bool {
    card.starts_with('*') || card.trim().is_empty()
}

fn parse(operation: &str, operands: &str) -> Result<Vec<Command>, String> {
    match operation {
        // These describe a module without changing what it does on a System/370.
        "IDENTIFY" | "MODE" | "SETSSI" | "INSERT" => return Ok(Vec::new()),
        "OVERLAY" => return Ok(vec![Command::Overlay]),
        _ if !OPERATIONS.contains(&operation) => {
            return Err(format!("`{operation}` is not a linkage editor statement"));
        }
        _ if operands.is_empty() => return Err(format!("{operation} needs an operand")),
        _ => {}
    }
    let mut commands = Vec::new();
    let mut rest = operands;
    while !rest.is_empty() {
        let (head, list);
        (head, list, rest) = operand(rest)?;
        commands.extend(meaning(operation, head, &list)?);
    }
    Ok(commands)
}

/// Splits the first operand into what precedes its parentheses and what is in them.
fn operand(text: &str) -> Result<(&str, Vec<&str>, &str), String> {
    let (head, rest) = text.split_at(text.find([',', '(']).unwrap_or(text.len()));
    let (list, rest) = match rest.strip_prefix('(') {
        Some(inside) => {
            let (list, rest) = inside.split_once(')').ok_or("a `)` is missing")?;
            (list.split(',').collect(), rest)
        }
        None => (Vec::new(), rest),
    };
    match rest.strip_prefix(',') {
        None if !rest.is_empty() => Err(format!("a comma is missing before `{rest}`")),
        after_comma => Ok((head, list, after_comma.unwrap_or_default())),
    }
}

fn meaning(operation: &str, head: &str, list: &[&str]) -> Result<Vec<Command>, String> {
    let edit =
        |new, deletes| Ok::<_, String>(Command::Edit(Edit { old: name(head)?, new, deletes }));
    let each =
        |command: &dyn Fn(Name) -> Command| list.iter().map(|it| name(it).map(command)).collect();
    Ok(vec![match (operation, list) {
        ("INCLUDE", []) => Command::Include { dd: name(head)?, member: None },
        ("INCLUDE", _) => {
            let dd = name(head)?;
            return each(&|member| Command::Include { dd, member: Some(member) });
        }
        ("LIBRARY", [_, ..]) => {
            let dd = if matches!(head, "" | "*") { None } else { Some(name(head)?) };
            return each(&|name| Command::Library { dd, name });
        }
        ("ENTRY", []) => Command::Entry(name(head)?),
        ("NAME", [] | ["R"]) => Command::Name(name(head)?),
        ("ALIAS", []) => Command::Alias(name(head)?),
        ("REPLACE", []) => edit(None, true)?,
        ("REPLACE", [new]) => edit(Some(name(new)?), true)?,
        ("CHANGE", [new]) => edit(Some(name(new)?), false)?,
        ("ORDER", []) => Command::Order(name(head)?),
        ("ORDER", ["P"]) => {
            return Ok(vec![Command::Order(name(head)?), Command::Page(name(head)?)]);
        }
        ("PAGE", []) => Command::Page(name(head)?),
        ("SETCODE", [code]) if head == "AC" => {
            Command::SetCode(code.parse().map_err(|_| "the code must be from 0 to 255")?)
        }
        _ => {
            return Err(format!(
                "the operand at `{head}` does not have a form that {operation} takes"
            ));
        }
    }])
}

fn name(text: &str) -> Result<Name, String> {
    if text.is_empty() {
        return Err("a name is missing".to_owned());
    }
    text.parse::<Name>().map_err(|error| error.to_string())
}
