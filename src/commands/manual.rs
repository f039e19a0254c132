//! `p8000 completions` and `p8000 man`.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::cli::Cli;
use driver::failure::Failure;
use driver::files;

#[derive(Args)]
#[command(
    after_help = "Example:\n  p8000 completions bash > ~/.local/share/bash-completion/completions/p8000"
)]
pub struct Completions {
    shell: Shell,
}

#[derive(Args)]
#[command(
    after_help = "Examples:\n  p8000 man | man -l -\n  p8000 man --folder ~/.local/share/man/man1"
)]
pub struct Man {
    /// Write p8000.1 and a page for each command into this folder
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Completions {
    pub fn execute(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "p8000", &mut script);
        files::print(|stdout| stdout.write_all(&script))
    }
}

impl Man {
    pub fn execute(self) -> Result<(), Failure> {
        match self.folder {
            Some(folder) => std::fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
                .map_err(|cause| Failure::io("write to", &folder, &cause)),
            None => files::print(|stdout| clap_mangen::Man::new(Cli::command()).render(stdout)),
        }
    }
}
