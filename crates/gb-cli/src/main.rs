//! The `gb` command: arguments, progress and exit status around the `gb` library.

mod arguments;
mod commands;
#[cfg(unix)]
mod exhaustion;
mod failure;
mod output;
#[cfg(feature = "mpi")]
mod ranks;
mod session;
mod stats;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::session::Session;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    #[cfg(feature = "mpi")]
    if ranks::is_launched() {
        return ranks::run(arguments);
    }
    let mut session = Session::start(arguments.common);
    let outcome = arguments.command.run(&mut session);
    session.finish(outcome)
}
