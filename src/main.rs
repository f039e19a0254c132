//! The `p8000` command.

fn main() -> std::process::ExitCode {
    p8000::main().into()
}
