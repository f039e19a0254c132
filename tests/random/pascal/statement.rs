//! Random statements. Each is written with its semicolon.

use super::{Generator, Kind};

const DEEPEST: u32 = 4;

const ASSIGNABLE: [Kind; 8] = [
    Kind::Bits,
    Kind::Bits,
    Kind::Letters,
    Kind::Alfa,
    Kind::Row,
    Kind::Item,
    Kind::Item,
    Kind::Link,
];

impl Generator {
    pub(super) fn statements(&mut self, count: i32, nesting: u32) {
        for _ in 0..count {
            self.body.cost += self.body.repeats;
            match self.random.below(if nesting >= DEEPEST { 12 } else { 24 }) {
                0..9 => self.assignment(),
                9 | 10 => self.procedure_call(),
                11 => self.rare_statement(),
                12..16 => self.conditional(nesting),
                16 => self.case(nesting),
                17 => self.with(nesting),
                _ => self.repetition(nesting),
            }
        }
    }

    fn compound(&mut self, head: String, nesting: u32, tail: &str) {
        self.line(head + " begin");
        let count = self.random.between(1, 3);
        self.statements(count, nesting + 1);
        self.line(format!("end{tail}"));
    }

    fn assignment(&mut self) {
        let kind = if self.random.percent(85) {
            *self.random.pick(&Kind::SCALARS)
        } else {
            *self.random.pick(&ASSIGNABLE)
        };
        let depth = self.random.below(4) as u32;
        let (target, value) = match (kind, self.random.below(10)) {
            (Kind::Integer, 0) => (
                self.element(Kind::Bytes, 0, 63, 2).unwrap_or_default(),
                self.within(0, 255, depth),
            ),
            (Kind::Integer, 1) if self.body.repeats < 50 => {
                let target = self.place(kind, 0);
                (target.clone(), format!("{target} {} 1", self.random.pick(&["+", "-"])))
            }
            (Kind::Char, 0..4) => {
                (self.element(Kind::Alfa, 1, 8, 1).unwrap_or_default(), self.value(kind, depth))
            }
            _ => (self.place(kind, 2), self.value(kind, depth)),
        };
        self.line(format!("{target} := {value};"));
    }

    fn procedure_call(&mut self) {
        if self.body.repeats == 1
            && let Some(own) = self.body.recursion.take()
        {
            let call = self.call_of(&own, 1);
            let call = if own.result.is_some() {
                format!(
                    "if {call} > {} then note(1)",
                    self.value(own.result.unwrap_or(Kind::Integer), 0)
                )
            } else {
                call
            };
            return self.line(format!(
                "if depth < 3 then begin depth := depth + 1; {call}; depth := depth - 1 end;"
            ));
        }
        let call = self.call(None, 2).unwrap_or_else(|| format!("note({})", self.integer(2)));
        self.line(call + ";");
    }

    fn rare_statement(&mut self) {
        let statement = match self.random.below(5) {
            0 | 1 if !self.body.exits.is_empty() => {
                format!(
                    "if {} and {} then goto {}",
                    self.boolean(1),
                    self.boolean(0),
                    self.random.pick(&self.body.exits)
                )
            }
            2 if self.body.repeats < 20 => {
                let link = self.named(Kind::Link).unwrap_or_default();
                format!(
                    "new(fresh); fresh@ := {link}@; fresh@.key := {}; {link}@.next := fresh",
                    self.value(Kind::Integer, 0)
                )
            }
            3 if self.is_reckless() => format!("{}@.next := nil", self.place(Kind::Link, 0)),
            _ if self.body.repeats < 8 => {
                format!("writeln({}, {})", self.integer(2), self.boolean(1))
            }
            _ => format!("note({})", self.integer(3)),
        };
        self.line(statement + ";");
    }

    fn conditional(&mut self, nesting: u32) {
        let (head, has_else) = (format!("if {} then", self.boolean(2)), self.random.percent(50));
        self.compound(head, nesting, if has_else { "" } else { ";" });
        if has_else {
            self.compound("else".to_owned(), nesting, ";");
        }
    }

    fn case(&mut self, nesting: u32) {
        let (low, spacing) = (self.random.between(-3, 3), *self.random.pick(&[1, 1, 2, 700]));
        let arms = self.random.between(1, 6);
        let selector = self.within(0, arms, 2);
        self.line(format!("case ({selector}) * {spacing} {low:+} of"));
        for arm in 0..arms {
            let label = low + arm * spacing;
            let range = if spacing > 1 && self.random.percent(30) {
                format!("..{}", label + 1)
            } else {
                String::new()
            };
            self.compound(format!("{label}{range}:"), nesting + 1, ";");
        }
        let last = if self.random.percent(50) {
            "else".to_owned()
        } else {
            (low + arms * spacing).to_string()
        };
        self.compound(last + ":", nesting + 1, " end;");
    }

    fn with(&mut self, nesting: u32) {
        let head = format!("with {} do", self.place(Kind::Item, 2));
        let known = self.variables.len();
        for (name, kind) in [("n", Kind::Integer), ("s", Kind::Small), ("x", Kind::Real)] {
            self.variables.push(super::Variable { name: name.to_owned(), kind });
        }
        self.compound(head, nesting, ";");
        self.variables.truncate(known);
    }

    fn repetition(&mut self, nesting: u32) {
        let (first, trips) = (
            *self.random.pick(&[0, 1, 1, 1, 2, -3]),
            *self.random.pick(&[1, 3, 4, 5, 5, 7, 12, 40, 300]),
        );
        let repeats = self.body.repeats * trips as u32;
        let Some(&counter) = self
            .free_counters()
            .first()
            .filter(|_| self.body.cost + 4 * repeats < self.body.budget)
        else {
            return self.assignment();
        };
        let (i, last) = (self.variables[counter].name.clone(), first + trips - 1);
        let limit = if self.random.percent(50) {
            last.to_string()
        } else {
            format!("{last} - abs({}) mod 3", self.integer(0))
        };
        let start = if self.random.percent(75) {
            first.to_string()
        } else {
            format!("{first} + abs({}) mod 3", self.integer(0))
        };
        let (condition, set) = (self.boolean(1), self.place(Kind::Bits, 0));
        let outer_repeats = std::mem::replace(&mut self.body.repeats, repeats);
        self.variables[counter].kind = Kind::Counter(Some((first, last)));
        match self.random.below(12) {
            0..4 => self.compound(format!("for {i} := {start} to {limit} do"), nesting, ";"),
            4 | 5 => self.compound(format!("for {i} := {limit} downto {start} do"), nesting, ";"),
            6 => {
                let step = self.random.between(1, 3);
                self.compound(
                    format!("{i} := {start}; while {i} <= {last} do begin"),
                    nesting,
                    &format!("; {i} := {i} + {step} end;"),
                );
            }
            7 => {
                let test = format!("({i} > {first}) and ({condition} or odd({i}))");
                self.compound(
                    format!("{i} := {last} + 1; while {test} do begin {i} := {i} - 1;"),
                    nesting,
                    " end;",
                );
            }
            8 => self.compound(
                format!("{i} := {first}; repeat"),
                nesting,
                &format!("; {i} := {i} + 1 until ({i} > {last}) or {condition};"),
            ),
            9 if first >= 0 && last < 64 => {
                self.compound(format!("forall {i} in {set} * [{first}..{last}] do"), nesting, ";")
            }
            10 if self.body.spare_labels.len() == 2 && nesting <= 1 && outer_repeats == 1 => {
                // A loop with two ways in, which no structured statement can make.
                let (top, middle) =
                    (self.body.spare_labels.remove(0), self.body.spare_labels.remove(0));
                self.compound(
                    format!("{i} := {first}; if {condition} then goto {middle}; {top}:"),
                    nesting,
                    ";",
                );
                self.compound(
                    format!("{middle}:"),
                    nesting,
                    &format!("; {i} := {i} + 1; if {i} <= {last} then goto {top};"),
                );
            }
            _ => self.compound(
                format!("{i} := {first}; loop"),
                nesting,
                &format!("; if {i} = {last} then exit; {i} := {i} + 1 end;"),
            ),
        }
        self.variables[counter].kind = Kind::Counter(None);
        self.body.repeats = outer_repeats;
    }
}
