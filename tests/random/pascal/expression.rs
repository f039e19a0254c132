//! Random variable accesses and expressions.

use super::{Generator, Kind, Routine};

const EDGES: [&str; 8] =
    ["4095", "4096", "32767", "32768", "65536", "16777216", "maxint", "(-maxint)"];
const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

impl Generator {
    /// A declared variable of this kind, more often a recent one.
    pub(super) fn named(&mut self, kind: Kind) -> Option<String> {
        let found: Vec<&String> = self
            .variables
            .iter()
            .filter(|variable| variable.kind == kind)
            .map(|variable| &variable.name)
            .collect();
        let count = found.len();
        (count > 0).then(|| found[self.random.below(count).max(self.random.below(count))].clone())
    }

    /// An assignable variable of this kind, perhaps a component of another.
    pub(super) fn place(&mut self, kind: Kind, depth: u32) -> String {
        let whole = self.named(kind).expect("the program declares each kind");
        let component = match (kind, self.random.below(14)) {
            (Kind::Integer, 0 | 1) => self.element(Kind::Row, 1, 12, depth),
            (Kind::Integer, 2) => self.element(Kind::Shifted, -5, 40, depth),
            (Kind::Integer, 3) => self.element(Kind::Wide, 1, 1100, depth),
            (Kind::Integer, 4) => self.named(Kind::Matrix).map(|matrix| {
                format!("{matrix}[{}, {}]", self.within(1, 6, depth), self.within(2, 8, depth))
            }),
            (Kind::Integer, 5) => Some(format!("{}.n", self.place(Kind::Item, depth))),
            (Kind::Integer, 6) => {
                Some(format!("{}.v[{}]", self.place(Kind::Item, depth), self.within(0, 3, depth)))
            }
            (Kind::Small, 0..4) => Some(format!("{}.s", self.place(Kind::Item, depth))),
            (Kind::Real, 0..4) => Some(format!("{}.x", self.place(Kind::Item, depth))),
            (Kind::Item, 0..5) => self.element(Kind::Items, 1, 5, depth),
            (Kind::Item, 5..8) => Some(format!("{}@.data", self.place(Kind::Link, depth))),
            (Kind::Link, 0..4) => Some(format!("{whole}@.next")),
            _ => None,
        };
        component.unwrap_or(whole)
    }

    pub(super) fn element(
        &mut self,
        kind: Kind,
        low: i32,
        high: i32,
        depth: u32,
    ) -> Option<String> {
        let array = self.named(kind)?;
        Some(format!("{array}[{}]", self.within(low, high, depth)))
    }

    /// An integer that is between the bounds, unless the program is being reckless.
    pub(super) fn within(&mut self, low: i32, high: i32, depth: u32) -> String {
        let depth = depth.saturating_sub(1);
        if let Some((counter, first, last)) =
            self.running_counter().filter(|_| self.random.percent(75))
        {
            let is_reckless = self.is_reckless();
            let (least, most) =
                (low - first - i32::from(is_reckless), high - last + i32::from(is_reckless));
            if least <= most {
                let shift = if (least..=most).contains(&0) && self.random.percent(60) {
                    0
                } else {
                    self.random.between(least, most)
                };
                return match self.random.below(8) {
                    0 => format!("({}) - {counter}", first + last + shift),
                    _ if shift == 0 => counter,
                    _ => format!("{counter} {shift:+}"),
                };
            }
        }
        match self.random.below(4) {
            _ if self.is_reckless() => {
                format!("{} + {}", self.place(Kind::Integer, 0), self.integer(depth))
            }
            0 => self.random.between(low, high).to_string(),
            _ if depth == 0 => format!(
                "abs({}) mod {} {low:+}",
                self.named(Kind::Integer).unwrap_or_default(),
                high - low + 1
            ),
            _ => format!("abs({}) mod {} {low:+}", self.integer(depth), high - low + 1),
        }
    }

    fn running_counter(&mut self) -> Option<(String, i32, i32)> {
        let running = self.variables.iter().filter_map(|variable| match variable.kind {
            Kind::Counter(Some((first, last))) => Some((variable.name.clone(), first, last)),
            _ => None,
        });
        let running: Vec<_> = running.collect();
        (!running.is_empty()).then(|| self.random.pick(&running).clone())
    }

    /// An expression that a variable of this kind can be given again and again without overflow.
    pub(super) fn value(&mut self, kind: Kind, depth: u32) -> String {
        match kind {
            Kind::Integer if self.is_reckless() => self.integer(depth),
            Kind::Integer if self.random.percent(25) => self.integer(0),
            Kind::Integer => format!(
                "({}) mod {}",
                self.integer(depth),
                self.random.pick(&[16, 97, 256, 1009, 4099])
            ),
            Kind::Small => self.within(-20, 100, depth),
            Kind::Boolean => self.boolean(depth),
            Kind::Char => format!("chr({})", self.within(129, 249, depth)),
            Kind::Hue if self.is_reckless() => format!("succ({})", self.place(kind, depth)),
            Kind::Hue => self.random.pick(&["red", "amber", "green", "blue", "violet"]).to_string(),
            Kind::Real if self.is_reckless() => self.real(depth),
            Kind::Real => {
                let (real, limit) = (self.real(depth), self.place(Kind::Real, 0));
                format!("arctan({real}) * 9 + {limit} / 16")
            }
            Kind::Bits => self.bits(depth),
            Kind::Letters => format!(
                "{} {} [{}]",
                self.place(kind, 0),
                self.random.pick(&["+", "+", "-"]),
                self.value(Kind::Char, depth)
            ),
            Kind::Alfa if self.random.percent(50) => format!("'WORD{:04}'", self.random.below(60)),
            _ => self.place(kind, depth),
        }
    }

    pub(super) fn integer(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match (self.random.below(10), self.running_counter()) {
                _ if self.is_reckless() => self.random.pick(&EDGES).to_string(),
                (0 | 1, _) => self.random.between(0, 20).to_string(),
                (2, _) => self.place(Kind::Small, 0),
                (3..6, Some((counter, ..))) => counter,
                _ => self.place(Kind::Integer, 0),
            };
        }
        let below = depth - 1;
        match self.random.below(24) {
            0..5 => format!("({} + {})", self.integer(below), self.integer(below)),
            5..8 => format!("({} - {})", self.integer(below), self.integer(below)),
            8 => format!("({} * {})", self.integer(0), self.integer(0)),
            9 | 10 => format!(
                "({} * ({}))",
                self.integer(0),
                self.random.pick(&[2, 3, 4, 10, -1, -8, 1000, 40_000])
            ),
            11 | 12 => format!(
                "({} {} ({}))",
                self.integer(below),
                self.random.pick(&["div", "mod"]),
                self.random.pick(&[1, 2, 3, 8, 10, -4])
            ),
            13 => format!(
                "({} {} ({}))",
                self.integer(below),
                self.random.pick(&["div", "mod"]),
                self.within(1, 9, below)
            ),
            14 => {
                format!("{}({})", self.random.pick(&["abs", "succ", "pred"]), self.integer(below))
            }
            15 => format!("(-{})", self.integer(below)),
            16 => format!("ord({})", self.boolean(below)),
            17 => self.element(Kind::Bytes, 0, 63, depth).unwrap_or_default(),
            18 => format!(
                "{}({})",
                self.random.pick(&["trunc", "round"]),
                self.place(Kind::Real, below)
            ),
            19 | 20 => self.call(Some(Kind::Integer), below).unwrap_or_else(|| self.integer(below)),
            _ => self.place(Kind::Integer, depth),
        }
    }

    pub(super) fn boolean(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        let relation = *self.random.pick(&RELATIONS);
        match self.random.below(if depth == 0 { 8 } else { 20 }) {
            0..3 => format!("({} {relation} {})", self.integer(below), self.integer(0)),
            3 | 4 => {
                format!("({} {relation} {})", self.integer(below), self.random.between(-2, 30))
            }
            5 => self.place(Kind::Boolean, 0),
            6 => format!("odd({})", self.integer(below)),
            7 => {
                let kind = *self.random.pick(&[Kind::Char, Kind::Hue, Kind::Alfa, Kind::Boolean]);
                format!("({} {relation} {})", self.place(kind, 0), self.place(kind, 0))
            }
            8..11 => format!("({} and {})", self.boolean(below), self.boolean(below)),
            11..13 => format!("({} or {})", self.boolean(below), self.boolean(below)),
            13 => format!("(not {})", self.boolean(below)),
            14 => format!("({} {relation} {})", self.real(below), self.real(0)),
            15 => format!("({} in {})", self.integer(below), self.bits(below)),
            16 => {
                format!("({} in {})", self.value(Kind::Char, below), self.place(Kind::Letters, 0))
            }
            17 => format!(
                "({} {} {})",
                self.bits(below),
                self.random.pick(&["=", "<>", "<=", ">="]),
                self.bits(0)
            ),
            18 => format!(
                "({} {} {})",
                self.place(Kind::Link, 0),
                self.random.pick(&["=", "<>"]),
                self.place(Kind::Link, 0)
            ),
            _ => self.call(Some(Kind::Boolean), below).unwrap_or_else(|| self.boolean(below)),
        }
    }

    fn real(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 3 } else { 12 }) {
            0 => self.random.pick(&["0.0", "0.1", "1.0", "2.5", "1e3"]).to_string(),
            1 | 2 => self.place(Kind::Real, depth),
            3..8 => format!(
                "({} {} {})",
                self.real(below),
                self.random.pick(&["+", "-", "*"]),
                self.real(below)
            ),
            8 if self.is_reckless() => format!("sqrt({} / {})", self.real(below), self.real(below)),
            8 => format!("({} / (1 + sqr({})))", self.real(below), self.real(0)),
            9 => format!("({} / 4)", self.integer(below)),
            10 => format!("(-sqrt(abs({})))", self.real(below)),
            _ => self.call(Some(Kind::Real), below).unwrap_or_else(|| self.real(below)),
        }
    }

    fn bits(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 3 } else { 6 }) {
            0 => format!(
                "[{}, {}..{}]",
                self.random.below(64),
                self.random.below(32),
                self.random.below(64)
            ),
            1 | 2 => self.place(Kind::Bits, 0),
            3 => format!(
                "({} + [abs({}) mod {}])",
                self.bits(below),
                self.place(Kind::Integer, 0),
                if self.is_reckless() { 300 } else { 64 }
            ),
            _ => format!(
                "({} {} {})",
                self.bits(below),
                self.random.pick(&["+", "-", "*"]),
                self.bits(below)
            ),
        }
    }

    /// A call of a routine with this result, if one is known and there is time for it.
    pub(super) fn call(&mut self, result: Option<Kind>, depth: u32) -> Option<String> {
        let fitting: Vec<&Routine> =
            self.routines.iter().filter(|routine| routine.result == result).collect();
        let routine = (!fitting.is_empty()).then(|| (*self.random.pick(&fitting)).clone())?;
        let cost = 2 * routine.cost.saturating_mul(self.body.repeats);
        if self.body.cost + cost > self.body.budget {
            return None;
        }
        self.body.cost += cost;
        if result == Some(Kind::Integer)
            && routine.parameters == [(Kind::Integer, false)]
            && self.random.percent(40)
        {
            return Some(format!("twice({}, {})", routine.name, self.value(Kind::Integer, depth)));
        }
        Some(self.call_of(&routine, depth))
    }

    pub(super) fn call_of(&mut self, routine: &Routine, depth: u32) -> String {
        let argument = |&(kind, is_var): &(Kind, bool)| {
            if is_var { self.place(kind, depth) } else { self.value(kind, depth) }
        };
        let arguments: Vec<String> = routine.parameters.iter().map(argument).collect();
        if arguments.is_empty() {
            routine.name.clone()
        } else {
            format!("{}({})", routine.name, arguments.join(", "))
        }
    }
}
