//! Random values, conditions and relations.

use super::model::{FIELDS, Row, Rows, SPREADS, State, literal};
use crate::chance::Random;

pub const RELATIONS: usize = 3;
/// The model tries every choice of elements, so few loops may nest.
const MOST_ELEMENTS: usize = 3;

/// Some text of the program, and its meaning.
pub struct Piece<T> {
    pub text: String,
    pub meaning: Box<dyn Fn(&mut State) -> T>,
}

pub struct Generator {
    pub random: Random,
    pub keys: Vec<Vec<usize>>,
    /// How many element variables are in scope.
    pub depth: usize,
}

fn piece<T>(text: String, meaning: impl Fn(&mut State) -> T + 'static) -> Piece<T> {
    Piece { text, meaning: Box::new(meaning) }
}

fn texts<T>(pieces: &[Piece<T>]) -> String {
    pieces.iter().map(|piece| piece.text.as_str()).collect::<Vec<_>>().join(", ")
}

impl Generator {
    /// Mostly a field of one of the innermost variables.
    pub fn value(&mut self, field: usize) -> Piece<i32> {
        if self.depth == 0 || self.random.percent(25) {
            let rank = self.random.between(0, SPREADS[field] - 1);
            return piece(literal(field, rank), move |_| rank);
        }
        let variable = self.random.below(self.depth);
        match field {
            0 if self.random.percent(30) => {
                piece(format!("e{variable}.d"), move |it| it.elements[variable][1] + 5)
            }
            1 if self.random.percent(30) => {
                piece(format!("(e{variable}.i + 5) mod 6"), move |it| it.elements[variable][0] % 6)
            }
            _ => field_of(variable, field),
        }
    }

    pub fn key(&mut self, relation: usize) -> Piece<Vec<i32>> {
        let values: Vec<_> = self.keys[relation].clone().iter().map(|&at| self.value(at)).collect();
        piece(texts(&values), move |it| values.iter().map(|value| (value.meaning)(it)).collect())
    }

    pub fn record(&mut self) -> Piece<Row> {
        record_of([0, 1, 2, 3, 4].map(|field| self.value(field)))
    }

    pub fn element(&mut self) -> Piece<Option<Row>> {
        match self.random.below(8) {
            0 => piece("< >".to_owned(), |_| None),
            1..=3 => {
                let relation = self.random.below(RELATIONS);
                let Piece { text, meaning } = self.key(relation);
                piece(format!("r{relation}[{text}]"), move |it| {
                    let key = meaning(it);
                    it.relations[relation].find(&key)
                })
            }
            4..=5 if self.depth > 0 => {
                let variable = self.random.below(self.depth);
                piece(format!("e{variable}"), move |it| Some(it.elements[variable]))
            }
            _ => {
                let Piece { text, meaning } = self.record();
                piece(text, move |it| Some(meaning(it)))
            }
        }
    }

    pub fn relation(&mut self, fuel: u32) -> Piece<Rows> {
        if fuel == 0 || self.random.percent(25) {
            let relation = self.random.below(RELATIONS);
            return piece(format!("r{relation}"), move |it| it.relations[relation].rows.clone());
        }
        let count = *self.random.pick(&[0, 1, 1, 1, 1, 2, 2, 3]);
        let items: Vec<_> = (0..count).map(|_| self.item(fuel - 1)).collect();
        piece(format!("[{}]", texts(&items)), move |it| {
            items.iter().flat_map(|item| (item.meaning)(it)).collect()
        })
    }

    pub fn condition(&mut self, fuel: u32) -> Piece<bool> {
        match self.random.below(if fuel == 0 { 1 } else { 12 }) {
            0..=2 => self.comparison(),
            3..=6 => self.connective(fuel - 1),
            7 => {
                let Piece { text, meaning } = self.condition(fuel - 1);
                piece(format!("not {text}"), move |it| !meaning(it))
            }
            8..=9 if self.depth < MOST_ELEMENTS => self.quantified(fuel - 1),
            10 if self.depth < MOST_ELEMENTS => self.inclusion(fuel - 1),
            _ if self.random.percent(50) => {
                let (left, right) = (self.element(), self.element());
                let text = format!("({} = {})", left.text, right.text);
                piece(text, move |it| (left.meaning)(it) == (right.meaning)(it))
            }
            _ => {
                let (element, relation) = (self.element(), self.relation(fuel - 1));
                piece(format!("({} in {})", element.text, relation.text), move |it| {
                    (element.meaning)(it).is_some_and(|row| (relation.meaning)(it).contains(&row))
                })
            }
        }
    }

    /// A relation whose fields have their names.
    fn range(&mut self, fuel: u32) -> Piece<Rows> {
        if self.depth + 1 >= MOST_ELEMENTS || self.random.percent(75) {
            return self.relation(0);
        }
        let Piece { text, meaning } = self.selection(fuel, true);
        piece(format!("[{text}]"), meaning)
    }

    fn projection(&mut self) -> Piece<Row> {
        record_of([0, 1, 2, 3, 4].map(|field| field_of(self.random.below(self.depth), field)))
    }

    fn item(&mut self, fuel: u32) -> Piece<Rows> {
        if self.depth < MOST_ELEMENTS && self.random.percent(70) {
            return self.selection(fuel, false);
        }
        let Piece { text, meaning } = self.element();
        piece(text, move |it| meaning(it).into_iter().collect())
    }

    fn selection(&mut self, fuel: u32, keeps_names: bool) -> Piece<Rows> {
        let outer = self.depth;
        let count = (1 + self.random.below(3)).min(MOST_ELEMENTS - outer);
        let (mut ranges, mut denotations) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let range = self.range(fuel.saturating_sub(1));
            denotations.push(format!("each e{} in {}", self.depth, range.text));
            ranges.push(range);
            self.depth += 1;
        }
        let condition = self.condition(fuel + 1);
        let record = (count > 1 || self.random.percent(30))
            .then(|| if keeps_names { self.projection() } else { self.record() });
        self.depth = outer;
        let head = record.as_ref().map(|it| format!("{} of ", it.text)).unwrap_or_default();
        piece(format!("{head}{}: {}", denotations.join(", "), condition.text), move |it| {
            let mut rows = Rows::new();
            nest(it, &ranges, &mut |it| {
                if (condition.meaning)(it) {
                    rows.insert(
                        record.as_ref().map_or(it.elements[outer], |record| (record.meaning)(it)),
                    );
                }
            });
            rows
        })
    }

    fn quantified(&mut self, fuel: u32) -> Piece<bool> {
        let (is_all, range) = (self.random.percent(50), self.range(fuel.saturating_sub(1)));
        let head =
            format!("{} e{} in {}", if is_all { "all" } else { "some" }, self.depth, range.text);
        self.depth += 1;
        let is_nested = self.depth < MOST_ELEMENTS && self.random.percent(30);
        let predicate = if is_nested { self.quantified(fuel) } else { self.condition(fuel + 1) };
        self.depth -= 1;
        let text = if is_nested { predicate.text.clone() } else { format!("({})", predicate.text) };
        piece(format!("{head} {text}"), move |it| {
            let mut has_witness = false;
            nest(it, std::slice::from_ref(&range), &mut |it| {
                has_witness = has_witness || (predicate.meaning)(it) != is_all;
            });
            has_witness != is_all
        })
    }

    /// Mostly an equality on the innermost variable, from which a search can come.
    fn comparison(&mut self) -> Piece<bool> {
        let field = self.random.below(FIELDS.len());
        let mut pair = [self.value(field), self.value(field)];
        if let Some(innermost) = self.depth.checked_sub(1).filter(|_| self.random.percent(70)) {
            pair[self.random.below(2)] = field_of(innermost, field);
        }
        let operator = *self.random.pick(&["=", "=", "=", "=", "<>", "<>", "<", ">="]);
        piece(format!("({} {operator} {})", pair[0].text, pair[1].text), move |it| {
            let [left, right] = pair.each_ref().map(|value| (value.meaning)(it));
            holds(operator, left <= right, left >= right)
        })
    }

    fn connective(&mut self, fuel: u32) -> Piece<bool> {
        let operator = *self.random.pick(&["and", "and", "and", "or", "or", "<="]);
        let (left, right) = (self.condition(fuel), self.condition(fuel));
        piece(format!("({} {operator} {})", left.text, right.text), move |it| match operator {
            "and" => (left.meaning)(it) && (right.meaning)(it),
            "or" => (left.meaning)(it) || (right.meaning)(it),
            _ => !(left.meaning)(it) || (right.meaning)(it),
        })
    }

    fn inclusion(&mut self, fuel: u32) -> Piece<bool> {
        let operator = *self.random.pick(&["=", "<>", "<", "<=", ">", ">="]);
        let (left, right) = (self.relation(0), self.relation(fuel));
        let (left, right) = if self.random.percent(50) { (left, right) } else { (right, left) };
        piece(format!("({} {operator} {})", left.text, right.text), move |it| {
            let (left, right) = ((left.meaning)(it), (right.meaning)(it));
            holds(operator, left.is_subset(&right), left.is_superset(&right))
        })
    }
}

fn field_of(variable: usize, field: usize) -> Piece<i32> {
    piece(format!("e{variable}.{}", FIELDS[field]), move |it| it.elements[variable][field])
}

fn record_of(values: [Piece<i32>; 5]) -> Piece<Row> {
    piece(format!("<{}>", texts(&values)), move |it| {
        values.each_ref().map(|value| (value.meaning)(it))
    })
}

fn holds(operator: &str, at_most: bool, at_least: bool) -> bool {
    match operator {
        "=" => at_most && at_least,
        "<>" => !(at_most && at_least),
        "<" => at_most && !at_least,
        "<=" => at_most,
        ">" => at_least && !at_most,
        _ => at_least,
    }
}

/// Calls `visit` for each choice of a row from each range, which may depend on those before it.
fn nest(state: &mut State, ranges: &[Piece<Rows>], visit: &mut dyn FnMut(&mut State)) {
    let Some((range, inner)) = ranges.split_first() else { return visit(state) };
    for row in (range.meaning)(state) {
        state.elements.push(row);
        nest(state, inner, visit);
        state.elements.pop();
    }
}
