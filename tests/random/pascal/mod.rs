//! Random Pascal programs that compile, end, and read nothing undefined. Some are reckless with
//! subscripts and arithmetic, so that every kind of check gets to fail.

mod expression;
mod statement;

use std::fmt::Write;

use crate::chance::Random;

const TYPES: &str = "\
type hue = (red, amber, green, blue, violet);
     small = -20..100;
     bits = set of 0..63;
     letters = set of char;
     row = array [1..12] of integer;
     link = @node;
     item = record n: integer; s: small; x: real; v: array [0..3] of integer end;
     node = record key: integer; data: item; next: link end;
";

/// The most statements that one call of a routine is meant to execute.
const ROUTINE_BUDGET: u32 = 1500;
const PROGRAM_BUDGET: u32 = 30_000;

pub fn program(seed: u64) -> String {
    let mut random = Random(seed);
    let mut generator = Generator {
        recklessness: *random.pick(&[0, 0, 10, 40, 100, 250]),
        random,
        text: String::new(),
        variables: Vec::new(),
        routines: Vec::new(),
        names: 0,
        body: Body::default(),
    };
    generator.main_program();
    generator.text
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    /// An integer that only its loop assigns; within the loop, it lies between these bounds.
    Counter(Option<(i32, i32)>),
    Small,
    Boolean,
    Char,
    Hue,
    Real,
    Bits,
    Letters,
    Alfa,
    Row,
    /// Integers with subscripts from -5 to 40.
    Shifted,
    /// Packed, so a byte each.
    Bytes,
    Matrix,
    /// Too long for one base register.
    Wide,
    Item,
    Items,
    Link,
}

impl Kind {
    const SCALARS: [Self; 10] = [
        Self::Integer,
        Self::Integer,
        Self::Integer,
        Self::Integer,
        Self::Small,
        Self::Boolean,
        Self::Char,
        Self::Hue,
        Self::Real,
        Self::Real,
    ];
    const STRUCTURES: [Self; 11] = [
        Self::Bits,
        Self::Letters,
        Self::Alfa,
        Self::Row,
        Self::Shifted,
        Self::Bytes,
        Self::Matrix,
        Self::Wide,
        Self::Item,
        Self::Items,
        Self::Link,
    ];
    const PARAMETERS: [Self; 10] = [
        Self::Integer,
        Self::Integer,
        Self::Integer,
        Self::Integer,
        Self::Small,
        Self::Boolean,
        Self::Real,
        Self::Bits,
        Self::Row,
        Self::Item,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Integer | Self::Counter(_) => "integer",
            Self::Small => "small",
            Self::Boolean => "boolean",
            Self::Char => "char",
            Self::Hue => "hue",
            Self::Real => "real",
            Self::Bits => "bits",
            Self::Letters => "letters",
            Self::Alfa => "alfa",
            Self::Row => "row",
            Self::Shifted => "array [-5..40] of integer",
            Self::Bytes => "packed array [0..63] of 0..255",
            Self::Matrix => "array [1..6, 2..8] of integer",
            Self::Wide => "array [1..1100] of integer",
            Self::Item => "item",
            Self::Items => "array [1..5] of item",
            Self::Link => "link",
        }
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    kind: Kind,
}

#[derive(Clone)]
struct Routine {
    name: String,
    /// Each with whether it is a variable parameter.
    parameters: Vec<(Kind, bool)>,
    result: Option<Kind>,
    /// Roughly the statements that a call executes.
    cost: u32,
}

/// The state of the statement part being written.
#[derive(Default)]
struct Body {
    /// The first of the routine's own variables; only those may count its loops.
    first_local: usize,
    /// How often the present statement runs, and the statements executed so far.
    repeats: u32,
    cost: u32,
    budget: u32,
    /// A label at the end of the routine, or of one around it.
    exits: Vec<u32>,
    spare_labels: Vec<u32>,
    /// The routine itself, as long as it may still call itself.
    recursion: Option<Routine>,
}

struct Generator {
    random: Random,
    text: String,
    /// The chance in a thousand that a value is used without being forced into range.
    recklessness: usize,
    variables: Vec<Variable>,
    routines: Vec<Routine>,
    names: u32,
    body: Body,
}

impl Generator {
    fn line(&mut self, line: impl std::fmt::Display) {
        _ = writeln!(self.text, "{line}");
    }

    fn number(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn is_reckless(&mut self) -> bool {
        self.random.below(1000) < self.recklessness
    }

    fn main_program(&mut self) {
        self.line("program random(output);");
        let labels = self.labels();
        self.text.push_str(TYPES);
        let mut kinds = [Kind::SCALARS.as_slice(), &Kind::STRUCTURES].concat();
        kinds.retain(|&kind| kind != Kind::Wide || self.random.percent(30));
        self.declare(kinds);
        self.line("    sum, depth: integer; fresh: link;");
        self.line(
            "procedure note(n: integer); begin sum := (sum * 31 + n mod 10007) mod 1000003 end;",
        );
        self.line("function twice(function f(integer): integer; n: integer): integer;");
        self.line("begin twice := f(f(n) mod 100) end;");
        for _ in 0..self.random.below(5) {
            self.routine(1, &labels[..1]);
        }
        self.line("begin sum := 0; depth := 0;");
        self.body = Body {
            budget: PROGRAM_BUDGET,
            repeats: 1,
            spare_labels: labels[1..].to_vec(),
            ..Body::default()
        };
        self.initialise(0);
        let count = self.random.between(3, 7);
        self.statements(count, 0);
        self.unused_labels();
        self.line(format!("{}:", labels[0]));
        self.summarise(0);
        self.line("writeln(sum) end.");
    }

    /// Declares labels: the first for the routine's end.
    fn labels(&mut self) -> Vec<u32> {
        let labels: Vec<u32> = (0..3).map(|_| self.number()).collect();
        self.line(format!("label {}, {}, {};", labels[0], labels[1], labels[2]));
        labels
    }

    fn unused_labels(&mut self) {
        while let Some(label) = self.body.spare_labels.pop() {
            self.line(format!("{label}: ;"));
        }
    }

    fn add_variable(&mut self, kind: Kind) -> String {
        let name = format!("v{}", self.number());
        self.variables.push(Variable { name: name.clone(), kind });
        name
    }

    fn declare(&mut self, mut kinds: Vec<Kind>) {
        kinds.extend([Kind::Counter(None); 3]);
        self.line("var");
        for kind in kinds {
            let name = self.add_variable(kind);
            self.line(format!("    {name}: {};", kind.name()));
        }
    }

    fn routine(&mut self, level: u32, outer_exits: &[u32]) {
        let (first_variable, first_routine) = (self.variables.len(), self.routines.len());
        let mut routine = self.heading();
        let first_local = self.variables.len();
        let labels = self.labels();
        let is_tiny = self.random.percent(35);
        let count = if is_tiny { 0 } else { *self.random.pick(&[1, 3, 5, 14]) };
        let mut kinds: Vec<Kind> = (0..count).map(|_| *self.random.pick(&Kind::SCALARS)).collect();
        kinds.extend(Kind::STRUCTURES.iter().filter(|_| !is_tiny && self.random.percent(6)));
        self.declare(kinds);

        let mut exits = vec![labels[0]];
        exits.extend(outer_exits.iter().filter(|_| self.random.percent(10)));
        while level < 4 && !is_tiny && self.random.percent(30) {
            self.routine(level + 1, &labels[..1]);
        }
        let recursion = (!is_tiny && self.random.percent(25)).then(|| routine.clone());
        let may_recurse = recursion.is_some();
        let spare_labels = labels[1..].to_vec();
        self.body = Body {
            first_local,
            repeats: 1,
            cost: 1,
            budget: ROUTINE_BUDGET,
            exits,
            spare_labels,
            recursion,
        };
        self.line("begin");
        self.initialise(first_local);
        let count = if is_tiny { self.random.between(0, 1) } else { self.random.between(2, 5) };
        self.statements(count, if is_tiny { 3 } else { 1 });
        self.unused_labels();
        self.line(format!("{}:", labels[0]));
        self.body.exits.clear();
        if self.random.percent(50) {
            self.summarise(first_local);
        }
        if let Some(kind) = routine.result {
            let result = self.value(kind, 2);
            self.line(format!("{} := {result}", routine.name));
        }
        self.line("end;");
        routine.cost = self.body.cost * if may_recurse { 4 } else { 1 };
        self.variables.truncate(first_variable);
        self.routines.truncate(first_routine);
        self.routines.push(routine);
    }

    fn heading(&mut self) -> Routine {
        let name = format!("r{}", self.number());
        let result = *self.random.pick(&[
            None,
            None,
            Some(Kind::Integer),
            Some(Kind::Integer),
            Some(Kind::Boolean),
            Some(Kind::Real),
        ]);
        let count = *self.random.pick(&[0, 1, 1, 1, 2, 2, 3, 7]);
        let parameters: Vec<(Kind, bool)> = (0..count)
            .map(|_| (*self.random.pick(&Kind::PARAMETERS), self.random.percent(30)))
            .collect();
        let sections: Vec<String> = parameters
            .iter()
            .map(|&(kind, is_var)| {
                format!(
                    "{}{}: {}",
                    if is_var { "var " } else { "" },
                    self.add_variable(kind),
                    kind.name()
                )
            })
            .collect();
        let list =
            if sections.is_empty() { String::new() } else { format!("({})", sections.join("; ")) };
        match result {
            Some(kind) => self.line(format!("function {name}{list}: {};", kind.name())),
            None => self.line(format!("procedure {name}{list};")),
        }
        Routine { name, parameters, result, cost: 1 }
    }

    /// Gives every variable from `first` on a value.
    fn initialise(&mut self, first: usize) {
        let counters = self.free_counters();
        let (i, j) =
            (self.variables[counters[0]].name.clone(), self.variables[counters[1]].name.clone());
        let variables = self.variables[first..].to_vec();
        for Variable { name, kind } in variables {
            let n = self.random.between(0, 60);
            let item = |at: &str| {
                format!(
                    "with {at} do begin n := {n}; s := {n}; x := {n}.5; for {j} := 0 to 3 do v[{j}] := {j} + {n} end"
                )
            };
            let (statement, cost) = match kind {
                Kind::Counter(_) => continue,
                Kind::Integer | Kind::Small => (format!("{name} := {n}"), 1),
                Kind::Boolean => (format!("{name} := {}", n % 2 == 0), 1),
                Kind::Char => (format!("{name} := chr({})", 193 + n % 9), 1),
                Kind::Hue => (format!("{name} := green"), 1),
                Kind::Real => (format!("{name} := {n}.25"), 1),
                Kind::Bits => (format!("{name} := [{}..{n}, 63]", n / 2), 1),
                Kind::Letters => (format!("{name} := ['A'..'F', '5']"), 1),
                Kind::Alfa => (format!("{name} := 'WORD{n:04}'"), 1),
                Kind::Row => (format!("for {i} := 1 to 12 do {name}[{i}] := {i} * {n} mod 13"), 12),
                Kind::Shifted => {
                    (format!("for {i} := 40 downto -5 do {name}[{i}] := {i} - {n}"), 46)
                }
                Kind::Bytes => (format!("for {i} := 0 to 63 do {name}[{i}] := {i} + {n}"), 64),
                Kind::Wide => (format!("for {i} := 1 to 1100 do {name}[{i}] := {i}"), 600),
                Kind::Matrix => (
                    format!(
                        "for {i} := 1 to 6 do for {j} := 2 to 8 do {name}[{i}, {j}] := {i} * {j}"
                    ),
                    42,
                ),
                Kind::Item => (item(&name), 8),
                Kind::Items => {
                    (format!("for {i} := 1 to 5 do {}", item(&format!("{name}[{i}]"))), 40)
                }
                Kind::Link => (
                    format!(
                        "new({name}); {name}@.key := {n}; {name}@.next := {name}; {}",
                        item(&format!("{name}@.data"))
                    ),
                    12,
                ),
            };
            self.line(statement + ";");
            self.body.cost += cost;
        }
    }

    /// Adds the variables from `first` on to the checksum.
    fn summarise(&mut self, first: usize) {
        let i = self.variables[self.free_counters()[0]].name.clone();
        let variables = self.variables[first..].to_vec();
        for Variable { name, kind } in variables {
            let statement = match kind {
                Kind::Counter(_) | Kind::Wide => continue,
                Kind::Integer | Kind::Small => format!("note({name})"),
                Kind::Boolean | Kind::Char | Kind::Hue => format!("note(ord({name}))"),
                Kind::Real if first == 0 => format!("writeln({name})"),
                Kind::Real => format!("note(ord({name} > 3))"),
                Kind::Bits | Kind::Letters => format!("note(card({name}))"),
                Kind::Alfa => format!("note(ord({name}[3]))"),
                Kind::Row => format!("for {i} := 1 to 12 do note({name}[{i}])"),
                Kind::Shifted => format!("for {i} := -5 to 40 do note({name}[{i}])"),
                Kind::Bytes => format!("for {i} := 0 to 63 do note({name}[{i}])"),
                Kind::Matrix => {
                    format!("for {i} := 0 to 41 do note({name}[{i} div 7 + 1, {i} mod 7 + 2])")
                }
                Kind::Item => format!("note({name}.n); note({name}.s); note({name}.v[2])"),
                Kind::Items => format!(
                    "for {i} := 1 to 5 do with {name}[{i}] do note(n mod 99 + s + v[1] mod 99)"
                ),
                Kind::Link => format!("note({name}@.key); note({name}@.next@.data.n)"),
            };
            self.line(statement + ";");
            self.body.cost += if Kind::SCALARS.contains(&kind) { 1 } else { 30 };
        }
    }

    /// The routine's own counters that no enclosing loop is using.
    fn free_counters(&self) -> Vec<usize> {
        (self.body.first_local..self.variables.len())
            .filter(|&index| self.variables[index].kind == Kind::Counter(None))
            .collect()
    }
}
