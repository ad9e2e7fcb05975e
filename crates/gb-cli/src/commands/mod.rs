//! One file for each command.

mod basis;
mod completions;
mod example;
mod info;
mod manual;
mod reduce;
mod solve;
mod verify;

use clap::Subcommand;

use crate::failure::Failure;
use crate::session::Session;

#[derive(Subcommand)]
pub(crate) enum Command {
    Basis(basis::Arguments),
    Solve(solve::Arguments),
    Reduce(reduce::Arguments),
    Info(info::Arguments),
    Verify(verify::Arguments),
    Example(example::Arguments),
    Completions(completions::Arguments),
    Manual(manual::Arguments),
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Failure> {
        match self {
            Self::Basis(arguments) => arguments.run(session),
            Self::Solve(arguments) => arguments.run(session),
            Self::Reduce(arguments) => arguments.run(session),
            Self::Info(arguments) => arguments.run(session),
            Self::Verify(arguments) => arguments.run(session),
            Self::Example(arguments) => arguments.run(session),
            Self::Completions(arguments) => arguments.run(session),
            Self::Manual(arguments) => arguments.run(session),
        }
    }
}
