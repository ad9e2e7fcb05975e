//! One file for each command.

mod basis;
mod completions;
mod example;
mod info;
mod manual;
mod reduce;
mod show;
mod solve;
mod table;
mod verify;

use clap::Subcommand;
use gb::Format;

use crate::failure::Exit;
use crate::session::Session;

#[derive(Subcommand)]
pub(crate) enum Command {
    Basis(basis::BasisCommand),
    Solve(solve::SolveCommand),
    Reduce(reduce::ReduceCommand),
    Info(info::InfoCommand),
    Show(show::ShowCommand),
    Verify(verify::VerifyCommand),
    Example(example::ExampleCommand),
    Completions(completions::CompletionsCommand),
    Manual(manual::ManualCommand),
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let (unused, reason): (&[_], _) = match self {
            Self::Solve(_) | Self::Info(_) => (&["--order"], "this answer is the same under every order"),
            Self::Show(_) => (&["--order", "--threads"], "the system is only written out"),
            Self::Example(_) => (&["--named", "--order", "--threads"], "an example is only written out"),
            Self::Completions(_) | Self::Manual(_) => (
                &[
                    "--field",
                    "--params",
                    "--minpoly",
                    "--vars",
                    "--named",
                    "--order",
                    "--threads",
                    "--format",
                ],
                "no system is read",
            ),
            _ => (&[], ""),
        };
        unused.iter().filter(|flag| session.flags.has(flag)).for_each(|flag| session.unused(flag, reason));
        if session.format() == Format::Csv && !matches!(self, Self::Solve(_)) {
            return Err(Exit::invalid("only `solve` has --format csv"));
        }
        match self {
            Self::Basis(arguments) => arguments.run(session),
            Self::Solve(arguments) => arguments.run(session),
            Self::Reduce(arguments) => arguments.run(session),
            Self::Info(arguments) => arguments.run(session),
            Self::Show(arguments) => arguments.run(session),
            Self::Verify(arguments) => arguments.run(session),
            Self::Example(arguments) => arguments.run(session),
            Self::Completions(arguments) => arguments.run(session),
            Self::Manual(arguments) => arguments.run(session),
        }
    }
}
