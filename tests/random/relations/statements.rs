//! Random statements, each of which the model executes as it is made.

use super::expressions::{Generator, RELATIONS};
use super::model::{Conflict, FIELDS, Relation, Row, SPREADS, State, hash};
use crate::chance::Random;

const STATEMENTS: usize = 40;
/// Among these at the end, a statement that must fail is kept.
const LAST_FEW: usize = 5;
const LARGEST: usize = 32;

/// `draw` sets `row` by a number, and `mix` adds a row to a sum that depends on their order.
const ROUTINES: &str = "
function hash(e: loose): integer;
begin
  hash := ((((e.i + 5) * 6 + e.d) * 4 + ord(e.c) - ord('a')) * 5 + round(2 * e.x) + 2) * 4
    + 2 * ord(e.s[1] = 'b') + ord(e.s[2] = 'b')
end;
procedure draw(n: integer);
begin
  n := n * 7919 mod 11040;
  row.s[2] := chr(ord('a') + n mod 2); row.s[1] := chr(ord('a') + n div 2 mod 2);
  row.x := (n div 4 mod 5 - 2) / 2; row.c := chr(ord('a') + n div 20 mod 4);
  row.d := n div 80 mod 6; row.i := n div 480 - 5
end;
procedure mix(e: loose);
begin sum := (sum * 31 + hash(e)) mod 1000003 end;
";

/// A program, and the lines that it must print.
pub struct Trial {
    pub source: String,
    pub lines: Vec<String>,
    pub ends_in_conflict: bool,
}

struct Writer {
    generator: Generator,
    state: State,
    /// What the program's `mix` has computed in this statement.
    sum: i32,
}

pub fn trial(mut random: Random) -> Trial {
    let keys: Vec<_> = (0..RELATIONS).map(|_| random_key(&mut random)).collect();
    let mut source = declarations(&keys, &mut random);
    let relations = keys.iter().map(|key| Relation { key: key.clone(), ..Relation::default() });
    let state = State { relations: relations.collect(), elements: Vec::new() };
    let mut writer = Writer { generator: Generator { random, keys, depth: 0 }, state, sum: 0 };
    let (mut lines, mut ends_in_conflict) = (Vec::new(), false);
    while lines.len() < STATEMENTS && !ends_in_conflict {
        let number = lines.len();
        let target = writer.generator.random.below(RELATIONS);
        writer.sum = 0;
        let (text, outcome) = writer.statement(target);
        if outcome.is_ok() {
            writer.state.relations[target].in_order().iter().for_each(|row| writer.mix(row));
            let size = writer.state.relations[target].rows.len();
            lines.push(format!("{number} {size} {}", writer.sum));
        } else if number + LAST_FEW >= STATEMENTS {
            ends_in_conflict = true;
        } else {
            continue;
        }
        source += &format!(
            "sum := 0; {text};\n  \
             for each e in r{target}: true do mix(<e.i, e.d, e.c, e.x, e.s>);\n  \
             writeln({number}:1, ' ', size(r{target}):1, ' ', sum:1);\n"
        );
    }
    Trial { source: source + "end.\n", lines, ends_in_conflict }
}

fn random_key(random: &mut Random) -> Vec<usize> {
    let mut fields = Vec::from_iter(0..FIELDS.len());
    (0..random.between(1, 4)).map(|_| fields.remove(random.below(fields.len()))).collect()
}

fn declarations(keys: &[Vec<usize>], random: &mut Random) -> String {
    let fields = "record i: integer; d: 0..5; c: char; x: real; s: packed array [1..2] of char end";
    let mut text =
        format!("program random(output);\ntype loose = {fields};\n  tight = packed {fields};\n");
    text += "var row: loose; n, sum: integer;\n";
    for (number, key) in keys.iter().enumerate() {
        let key = key.iter().map(|&field| FIELDS[field]).collect::<Vec<_>>().join(", ");
        let element = random.pick(&["loose", "loose", "tight"]);
        text += &format!("  r{number}: relation <{key}> of {element}; t{number}: {element};\n");
    }
    text + ROUTINES + "begin\n"
}

/// What the program's `draw` gives.
fn draw(number: i32) -> Row {
    let (mut rest, mut row) = (number * 7919 % SPREADS.iter().product::<i32>(), Row::default());
    for (rank, spread) in row.iter_mut().zip(SPREADS).rev() {
        (*rank, rest) = (rest % spread, rest / spread);
    }
    row
}

impl Writer {
    /// A statement that fails leaves the model as it was.
    fn statement(&mut self, target: usize) -> (String, Result<(), Conflict>) {
        let size = self.state.relations[target].rows.len();
        let text = match self.generator.random.below(12) {
            _ if size < 3 => self.many_rows(target, ":+"),
            _ if size > LARGEST => self.thinning(target),
            0 => self.many_rows(target, ":+"),
            1 => self.many_rows(target, ":&"),
            2 => self.thinning(target),
            3 => self.steps(target),
            4..=5 => self.for_each(target),
            6..=7 => self.query(),
            _ => {
                let operator = *self.generator.random.pick(&[":=", ":+", ":+", ":-", ":&"]);
                let operand = self.generator.relation(2);
                let rows = (operand.meaning)(&mut self.state);
                let outcome = self.state.relations[target].update(operator, rows);
                return (format!("r{target} {operator} {}", operand.text), outcome);
            }
        };
        (text, Ok(()))
    }

    fn mix(&mut self, row: &Row) {
        self.sum = (self.sum * 31 + hash(row)) % 1_000_003;
    }

    fn many_rows(&mut self, target: usize, operator: &str) -> String {
        let first = self.generator.random.between(0, 9999);
        let last = first + self.generator.random.between(5, 40);
        for number in first..=last {
            let outcome = self.state.relations[target].update(operator, [draw(number)].into());
            assert!(outcome.is_ok(), "one row has no conflict");
        }
        format!("for n := {first} to {last} do begin draw(n); r{target} {operator} [row] end")
    }

    fn thinning(&mut self, target: usize) -> String {
        let (divisor, relation) =
            (self.generator.random.between(2, 3), &mut self.state.relations[target]);
        relation.rows.retain(|row| hash(row) % 7 % divisor != 0);
        let key = relation.key.iter().map(|&field| format!("e.{}", FIELDS[field]));
        format!(
            "for each e in [<y.i, y.d, y.c, y.x, y.s> of each y in r{target}: true]: \
             hash(e) mod 7 mod {divisor} = 0 do r{target}[{}] := < >",
            key.collect::<Vec<_>>().join(", ")
        )
    }

    fn query(&mut self) -> String {
        let (condition, relation) = (self.generator.condition(3), self.generator.relation(2));
        let truth = i32::from((condition.meaning)(&mut self.state));
        self.sum = 2 * (relation.meaning)(&mut self.state).len() as i32 + truth;
        format!("sum := 2 * size({}) + ord({})", relation.text, condition.text)
    }

    fn steps(&mut self, target: usize) -> String {
        let start = self.generator.record();
        let mut text = format!("t{target} := {}", start.text);
        let mut current = (start.meaning)(&mut self.state);
        let relation = self.state.relations[target].clone();
        for _ in 0..6 {
            let name = *self
                .generator
                .random
                .pick(&["low", "high", "this", "next", "next", "prior", "prior"]);
            let (key, mut rows) = (relation.key_of(&current), relation.in_order().into_iter());
            let found = match name {
                "low" => rows.next(),
                "high" => rows.next_back(),
                "this" => relation.find(&key),
                "next" => rows.find(|row| relation.key_of(row) > key),
                _ => rows.rfind(|row| relation.key_of(row) < key),
            };
            current = found.unwrap_or(current);
            self.sum += i32::from(found.is_none());
            self.mix(&current);
            text += &format!(
                ";\n  {name}(r{target}, t{target}); sum := sum + ord(eor(r{target})); \
                 with t{target} do mix(<i, d, c, x, s>)"
            );
        }
        text
    }

    /// Two loops, whose body may change a field in the relation of the inner one.
    fn for_each(&mut self, target: usize) -> String {
        let outer = self.generator.random.below(RELATIONS);
        self.generator.depth = 2;
        let (condition, key) = (self.generator.condition(2), self.generator.key(target));
        let field = self.generator.random.below(FIELDS.len());
        let value = self.generator.value(field);
        self.generator.depth = 0;
        let changes = !self.generator.keys[target].contains(&field);
        for first in self.keys_of(outer) {
            let first = self.state.relations[outer].find(&first);
            for second in self.keys_of(target) {
                let second = self.state.relations[target].find(&second);
                self.state.elements = first.into_iter().chain(second).collect();
                if !(condition.meaning)(&mut self.state) {
                    continue;
                }
                self.mix(&self.state.elements[1].clone());
                let (key, value) =
                    ((key.meaning)(&mut self.state), (value.meaning)(&mut self.state));
                let relation = &mut self.state.relations[target];
                if let Some(mut row) = relation.find(&key).filter(|_| changes) {
                    relation.rows.remove(&row);
                    row[field] = value;
                    relation.rows.insert(row);
                }
            }
        }
        self.state.elements.clear();
        let selected = format!("r{target}[{}]", key.text);
        let change =
            format!("if {selected} <> < > then {selected}.{} := {}", FIELDS[field], value.text);
        format!(
            "for each e0 in r{outer}, each e1 in r{target}: {} do\n  \
             begin with e1 do mix(<i, d, c, x, s>); {} end",
            condition.text,
            if changes { &change } else { "" }
        )
    }

    fn keys_of(&self, relation: usize) -> Vec<Vec<i32>> {
        let relation = &self.state.relations[relation];
        relation.in_order().iter().map(|row| relation.key_of(row)).collect()
    }
}
