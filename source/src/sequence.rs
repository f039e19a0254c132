//! Sequence numbers and other identification in columns 73 to 80.

use std::collections::HashMap;

const TEXT_COLUMNS: usize = 72;
const FIELD_COLUMNS: usize = 8;
/// A field with one of these is part of the program, such as the edge of a boxed comment.
const PROGRAM_MARKS: &[char] = &[';', ':', '=', ',', '\'', '(', ')', '[', ']', '{', '}'];

/// Drops the field if most lines carry one. A line without one, as someone may have added later,
/// stays whole.
pub(crate) fn without_numbers(text: String) -> String {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
    let numbers: Vec<u32> = text.lines().filter_map(|line| number(split(line)?.1)).collect();
    let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let is_numbered = numbers.len() * 2 > lines && (rises + 1) * 2 > numbers.len();
    let apart: Vec<_> = text.lines().filter_map(split).filter(stands_apart).collect();
    // A column of numbers in a table is no identification, but then the heading has none.
    let is_named = apart.len() * 2 > lines.max(2)
        && (text.lines().next().and_then(split).is_some()
            || apart.iter().all(|(_, field)| field.contains(char::is_alphabetic)));
    if !is_numbered && !is_named {
        return text;
    }
    let mut names = HashMap::new();
    apart.iter().for_each(|(_, field)| *names.entry(deck_name(field)).or_insert(0) += 1);
    let is_field = |card @ &(_, field): &(&str, &str)| {
        if is_numbered {
            return number(field).is_some();
        }
        names.get(&deck_name(field)).is_some_and(|&count| count > 1)
            || (stands_apart(card) && !field.starts_with(' '))
    };
    let kept = |line| split(line).filter(is_field).map_or(line, |it| it.0.trim_end_matches(' '));
    text.lines().flat_map(|line| [kept(line), "\n"]).collect()
}

/// The text and the field of a line that ends within columns 73 to 80.
fn split(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_end_matches(' ');
    let (text, field) = line.split_at(line.char_indices().nth(TEXT_COLUMNS)?.0);
    let is_field = field.chars().nth(FIELD_COLUMNS).is_none() && !field.contains(PROGRAM_MARKS);
    is_field.then_some((text, field))
}

fn stands_apart((text, _): &(&str, &str)) -> bool {
    text.ends_with("  ")
}

/// The number in a field such as `00000010` or `PAS00010`.
fn number(field: &str) -> Option<u32> {
    let label = field.trim_end_matches(|character: char| character.is_ascii_digit());
    let is_label =
        label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" @#$".contains(&byte));
    field[label.len()..].parse().ok().filter(|_| is_label && field.len() == FIELD_COLUMNS)
}

/// What the cards of one deck have in common: the field, with any digit as good as another.
fn deck_name(field: &str) -> String {
    field.replace(|character: char| character.is_ascii_digit(), "0")
}

#[cfg(test)]
mod tests {
    use super::without_numbers;

    #[test]
    fn numbers_go_and_an_added_long_line_stays() {
        let (full, added) = ("¬".repeat(72), format!("{:76}end.", "x := 1"));
        let text = format!("{:72}PAS00010\n{full}PAS00020\n{added}\n{:72}      30\n", "begin", "");
        assert_eq!(without_numbers(text), format!("begin\n{full}\n{added}\n\n"));
    }

    #[test]
    fn any_identification_goes_even_from_a_full_card() {
        let (full, added) = ("x".repeat(72), format!("{} + beta", "y".repeat(71)));
        for name in ["PAYROLL1", "PAY", "V1.2-A/B", "00000000", "    MAIN"] {
            let named = |line: &str| format!("{line:72}{name}\n");
            let text = [named("a"), named(&full), format!("{added}\n"), named("b"), named("c")];
            assert_eq!(without_numbers(text.concat()), format!("a\n{full}\n{added}\nb\nc\n"));
        }
    }

    #[test]
    fn long_lines_that_end_in_digits_are_no_sequence_numbers() {
        let few = format!("begin\n{:72}12345678\nend.\n", "x :=");
        let not_rising = format!("x := 0\n{}", format!("{:72}12345678\n", "+").repeat(5));
        let boxed = format!("{:78}*)\n", "(* a comment").repeat(5);
        for text in [few, not_rising, boxed] {
            assert_eq!(without_numbers(text.clone()), text);
        }
    }
}
