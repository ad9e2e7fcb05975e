use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use gb::{Format, System};

use crate::failure::Exit;
use crate::session::Session;

/// Print the system as it was read
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'Solve[{x^2 == y, y == 4}, {x, y}]' | gb show -")]
pub(crate) struct ShowCommand {
    /// The system, or - for standard input
    file: PathBuf,
}

impl ShowCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let (output, options) = (session.output()?, session.read_options()?.keeping_text());
        let system = session.parse(&self.file, System::read(&session.load(&self.file)?, &options))?;
        match system.text() {
            None => output.write(|file| system.write(session.format(), file)),
            Some(text) if session.format() == Format::Text => {
                output.write(|file| Ok(file.write_all(text.as_bytes())?))
            }
            Some(_) => Err(Exit::invalid("only exact polynomials are shown in another format than text")),
        }
    }
}
