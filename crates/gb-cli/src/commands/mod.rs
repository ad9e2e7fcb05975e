//! One file for each command.

mod basis;
mod example;

use clap::Subcommand;

use crate::failure::Failure;
use crate::session::Session;

#[derive(Subcommand)]
pub(crate) enum Command {
    Basis(basis::Arguments),
    Example(example::Arguments),
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Failure> {
        match self {
            Self::Basis(arguments) => arguments.run(session),
            Self::Example(arguments) => arguments.run(session),
        }
    }
}
