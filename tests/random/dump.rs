//! Reads a program's output with its post-mortem dump, to compare optimised code with plain.

const TITLE: &str = "Pascal termination log";
const REMOVED: &str = "<OPTIMISED AWAY>";

pub struct Printed<'a> {
    /// What the program wrote itself.
    output: &'a str,
    frames: Vec<Frame<'a>>,
}

struct Frame<'a> {
    /// The routine and line, without the offset.
    place: &'a str,
    variables: Vec<(&'a str, &'a str)>,
}

impl<'a> Printed<'a> {
    pub fn new(text: &'a str) -> Self {
        let (output, dump) = text.split_once(TITLE).unwrap_or((text, ""));
        let mut frames: Vec<Frame> = Vec::new();
        for line in dump.lines() {
            if let Some((place, _)) = line.split_once(", offset ") {
                frames.push(Frame { place, variables: Vec::new() });
            } else if let Some(frame) = frames.last_mut() {
                frame.variables.extend(variables(line));
            }
        }
        Self { output, frames }
    }

    /// The optimised run may lose a variable, but must otherwise say what the plain one says.
    pub fn agrees_with(&self, plain: &Self) -> Result<(), String> {
        if self.output != plain.output {
            return Err("the optimiser changes the output".to_owned());
        }
        if !self
            .frames
            .iter()
            .map(|frame| frame.place)
            .eq(plain.frames.iter().map(|frame| frame.place))
        {
            return Err("the optimiser changes the traceback".to_owned());
        }
        for (frame, truth) in self.frames.iter().zip(&plain.frames) {
            for (&(name, shown), &(_, value)) in frame.variables.iter().zip(&truth.variables) {
                // The heap starts where the module ends, so pointers differ.
                if shown != value && shown != REMOVED && !value.starts_with('@') {
                    return Err(format!("{}: {name} is {value}, not {shown}", frame.place.trim()));
                }
            }
        }
        Ok(())
    }
}

/// The `NAME = value` cells of a line.
fn variables(line: &str) -> Vec<(&str, &str)> {
    let pieces: Vec<&str> = line.split(" = ").map(str::trim).collect();
    let last_word = |piece: &str| piece.rfind(' ').map_or(0, |blank| blank + 1);
    let cell = |number: usize| {
        let (before, after) = (pieces[number - 1], pieces[number]);
        let end = if number + 1 == pieces.len() { after.len() } else { last_word(after) };
        (&before[last_word(before)..], after[..end].trim_end())
    };
    (1..pieces.len()).map(cell).collect()
}
