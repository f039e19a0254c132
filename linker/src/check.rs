//! Finds what is missing from a link, and where its modules disagree.

use objfmt::deck::{Interface, InterfaceItem, InterfaceRole};
use rustc_hash::FxHashMap;
use s370::ebcdic::Name;

use crate::resolve::{Meaning, ModuleId, Symbol, SymbolId, Table};
use crate::{Libraries, Message, Severity};

/// Each hint costs a pass over all symbols.
const HINT_LIMIT: usize = 50;

/// An interface with the name of the input that holds it.
type Declared<'a> = (&'a str, &'a Interface);

pub fn all(
    table: &Table,
    libraries: &dyn Libraries,
    may_stay_unresolved: impl Fn(Name) -> bool,
) -> Vec<Message> {
    let mut messages = Vec::new();
    for symbol in &table.symbols {
        if symbol.is_unresolved() && !symbol.users.is_empty() {
            let mut message = unresolved(table, symbol);
            if may_stay_unresolved(symbol.name) {
                message.severity = Severity::Warning;
            } else if messages.len() < HINT_LIMIT {
                let holder = libraries.holder(symbol.name).map(|member| {
                    format!(
                        "{member} has it, but a load module is found by its member name or an alias"
                    )
                });
                message.notes.extend(holder.or_else(|| nearest(table, symbol.name)));
            }
            messages.push(message);
        }
        messages.extend(common(table, symbol));
    }
    let declared: Vec<Declared> = (table.modules.iter())
        .flat_map(|module| module.interfaces.iter().map(|it| (module.source.input.as_str(), it)))
        .collect();
    messages.extend(routines(&declared));
    messages.extend(globals(&declared));
    messages
}

/// The message for a second definition of `symbol`, in `second`.
pub fn duplicate(table: &Table, symbol: SymbolId, second: ModuleId) -> Option<Message> {
    let (name, first) = (table[symbol].name, table.section_of(symbol)?.module);
    let spelling = |module: ModuleId| {
        let mut defined = table.modules[module.0]
            .interfaces
            .iter()
            .filter(|it| it.role != InterfaceRole::RoutineUsed);
        defined.find(|it| it.name == name).map(|it| &it.spelling)
    };
    let collision =
        spelling(first).zip(spelling(second)).filter(|(a, b)| !a.eq_ignore_ascii_case(b));
    let collision = collision.map(|(a, b)| {
        format!("`{a}` and `{b}` agree in the first eight characters, which are all that count")
    });
    let replacement = (table.modules[first.0].source.is_load_module)
        .then(|| "to replace a section of a load module, name the new one first".to_owned());
    let text = format!(
        "{name} is defined twice: in {} and in {}",
        table.input_of(first),
        table.input_of(second)
    );
    Some(Message::error(text).with_notes(collision).with_notes(replacement))
}

/// A note on the defined name that is most like `name`, if one is close.
pub fn nearest(table: &Table, name: Name) -> Option<String> {
    let wanted = name.to_string();
    let defined = (0..table.symbols.len()).map(SymbolId).filter(|&id| !table[id].name.is_blank());
    let candidates = defined.filter_map(|id| {
        let (module, other) = (table.section_of(id)?.module, table[id].name.to_string());
        let is_cut = other.len().min(wanted.len()) >= 3
            && (other.starts_with(&wanted) || wanted.starts_with(&other));
        let distance = strsim::osa_distance(&wanted, &other);
        (is_cut || distance <= wanted.len().div_ceil(4)).then_some((distance, other, module))
    });
    let (_, other, module) = candidates.min_by_key(|(distance, ..)| *distance)?;
    Some(format!("the nearest name is {other}, in {}", table.input_of(module)))
}

fn unresolved(table: &Table, symbol: &Symbol) -> Message {
    const NAMED_USERS: usize = 4;
    let mut users: Vec<_> = symbol.users.iter().map(|&module| table.input_of(module)).collect();
    users.dedup();
    let others = match users.len().saturating_sub(NAMED_USERS) {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    users.truncate(NAMED_USERS);
    let interfaces = symbol.users.iter().flat_map(|module| &table.modules[module.0].interfaces);
    let long_name = interfaces.filter(|it| it.name == symbol.name).find(|it| it.spelling.len() > 8);
    let text =
        format!("{} is not defined; it is used by {}{others}", symbol.name, users.join(", "));
    Message { undefined: Some(symbol.name), ..Message::error(text) }
        .with_notes(long_name.map(|it| format!("it is the external name of `{}`", it.spelling)))
}

/// A section with the name of a common supplies that common, if it is long enough.
fn common(table: &Table, symbol: &Symbol) -> Option<Message> {
    let ((length, module), name) = (symbol.common?, symbol.name);
    let (Meaning::Section(index) | Meaning::Label { section: index, .. }) = symbol.meaning else {
        return None;
    };
    let section = &table.sections[index];
    let (declarer, definer) = (table.input_of(module), table.input_of(section.module));
    if symbol.meaning != Meaning::Section(index) {
        Some(Message::error(format!(
            "{name} is a common in {declarer} but an entry name in {definer}"
        )))
    } else {
        (section.length < length).then(|| {
            Message::error(format!(
                "common {name} has {length} bytes in {declarer}, but the section that supplies it \
             in {definer} has only {}",
                section.length
            ))
        })
    }
}

fn routines(declared: &[Declared]) -> Vec<Message> {
    let with_role = |role| declared.iter().copied().filter(move |(_, it)| it.role == role);
    let mut first: FxHashMap<Name, Declared> = FxHashMap::default();
    for definition in with_role(InterfaceRole::RoutineDefined) {
        first.entry(definition.1.name).or_insert(definition);
    }
    let mut messages = Vec::new();
    for (user, used) in with_role(InterfaceRole::RoutineUsed) {
        let (owner, known) = *first.entry(used.name).or_insert((user, used));
        if !used.spelling.eq_ignore_ascii_case(&known.spelling) {
            messages.push(Message::warning(format!(
                "`{}` in {user} and `{}` in {owner} are the same routine {}: only eight characters count",
                used.spelling, known.spelling, used.name
            )));
        }
        // Two users of a routine in another language may well declare it differently.
        if known.role == InterfaceRole::RoutineDefined {
            let count = used.items.len().max(known.items.len());
            let text = format!(
                "the heading of {} in {user} disagrees with its definition in {owner}",
                used.name
            );
            let difference = first_difference((user, used), (owner, known), count);
            messages.extend(difference.map(|notes| Message::error(text).with_notes(notes)));
        }
    }
    messages
}

fn globals(declared: &[Declared]) -> Vec<Message> {
    let with_role = |role| declared.iter().copied().filter(move |(_, it)| it.role == role);
    let mut programs = with_role(InterfaceRole::ProgramGlobals);
    let Some(program) = programs.next() else { return Vec::new() };
    let second_programs = programs.filter(|other| other.1.name != program.1.name).map(|other| {
        Message::error(format!("there are two main programs: in {} and in {}", program.0, other.0))
    });
    let disagreements = with_role(InterfaceRole::ModuleGlobals).filter_map(|module| {
        let notes = first_difference(module, program, module.1.items.len())?;
        let text =
            format!("the global variables of {} disagree with those of {}", module.0, program.0);
        let rule = "a module must declare the main program's first variables, in the same order";
        Some(Message::error(text).with_notes(notes).with_notes([rule.to_owned()]))
    });
    second_programs.chain(disagreements).collect()
}

/// Notes on the first of `count` items that differ.
fn first_difference(left: Declared, right: Declared, count: usize) -> Option<Vec<String>> {
    let fingerprint =
        |(_, it): Declared, index| it.items.get(index).map(|item: &InterfaceItem| item.fingerprint);
    let index = (0..count).find(|&index| fingerprint(left, index) != fingerprint(right, index))?;
    let [left_text, right_text] =
        [left, right].map(|(_, it)| it.items.get(index).map(|item| &item.text));
    let number = index + 1;
    if let Some(text) = left_text.filter(|_| left_text == right_text) {
        return Some(vec![format!(
            "item {number} is `{text}` in both, but its type is defined differently"
        )]);
    }
    let note = |input, text: Option<&String>| match text {
        Some(text) => format!("item {number} in {input} is `{text}`"),
        None => format!("there is no item {number} in {input}"),
    };
    Some(vec![note(left.0, left_text), note(right.0, right_text)])
}
