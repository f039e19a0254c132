//! The flags that shape a job for a mainframe.

use std::path::PathBuf;

use clap::Args;
use mainframe::job_deck;

#[derive(Args, Clone)]
#[command(next_help_heading = "Job options (--format job)")]
pub struct JobDeckOptions {
    /// Text for the program's SYSIN: lines of at most 80 characters, or of any length with `--format ipl`
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// A card of the JOB statement, such as "//PAY JOB (1),CLASS=A"; repeat it for each further card
    #[arg(long, value_name = "CARD")]
    job_card: Vec<String>,

    /// The unit name for work files [default: SYSDA]
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,

    /// The volume for work files, where the system does not choose one
    #[arg(long, value_name = "SERIAL")]
    volume: Option<String>,

    /// The SYSOUT class [default: A]
    #[arg(long, value_name = "CLASS")]
    sysout: Option<char>,

    /// The program's PARM; also with `--format ipl`
    #[arg(long, value_name = "TEXT")]
    parm: Option<String>,

    /// A further card for the step that runs the program, such as "//REPORT DD SYSOUT=A"
    #[arg(long, value_name = "CARD")]
    go_card: Vec<String>,
}

impl JobDeckOptions {
    /// What the flags say, without the command line.
    pub fn plain(&self) -> job_deck::JobOptions {
        let Self { input, job_card, unit, volume, sysout, parm, go_card } = self.clone();
        job_deck::JobOptions { input, job_card, unit, volume, sysout, parm, go_card }
    }
}
