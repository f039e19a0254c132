//! Compiles a string, runs it on given input, and shows its output, status and diagnostics.

use driver::{Driver, Input};

const SUM: &str = "program sum(input, output);
var firstnumber, b: integer;
begin read(firstnumber, b); writeln(firstnum + b : 1) end.";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut driver = Driver::default();
    driver.overlay.insert("sum.pas", SUM);
    let executable = driver.build(&["sum.pas"])?;
    executable.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    let output = executable.run(&Input::new("40 2\n"))?;
    println!("{}status {}", output.text(), output.status);
    Ok(())
}
