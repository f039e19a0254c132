//! Sequence numbers in columns 73 to 80.

const TEXT_COLUMNS: usize = 72;
const FIELD_COLUMNS: usize = 8;

/// Drops the numbers if most lines carry one and they mostly rise. A line without one, as
/// someone may have added later, stays whole.
pub(crate) fn without_numbers(text: String) -> String {
    let numbers: Vec<u32> = text.lines().filter_map(split).map(|(_, number)| number).collect();
    let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
    if numbers.len() * 2 <= lines || (rises + 1) * 2 <= numbers.len() {
        return text;
    }
    text.lines().flat_map(|line| [split(line).map_or(line, |(text, _)| text), "\n"]).collect()
}

/// The text and the number of a line that ends in a field such as `00000010` or `PAS00010`.
fn split(line: &str) -> Option<(&str, u32)> {
    let line = line.trim_end_matches(' ');
    let (text, field) = line.split_at_checked(line.len().checked_sub(FIELD_COLUMNS)?)?;
    let label = field.trim_end_matches(|character: char| character.is_ascii_digit());
    let number = field[label.len()..].parse().ok()?;
    let is_label =
        label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" @#$".contains(&byte));
    (is_label && text.chars().count() == TEXT_COLUMNS).then(|| (text.trim_end_matches(' '), number))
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
    fn long_lines_that_end_in_digits_are_no_sequence_numbers() {
        let few = format!("begin\n{:72}12345678\nend.\n", "x :=");
        let not_rising = format!("{:72}12345678\n", "+").repeat(5);
        for text in [few, not_rising] {
            assert_eq!(without_numbers(text.clone()), text);
        }
    }
}
