use std::path::PathBuf;

use clap::Args;
use gb::Format;

use super::basis::MethodFlags;
use crate::failure::Exit;
use crate::session::Session;

/// Compute the dimension, the degree and the Hilbert series
#[derive(Args)]
#[command(after_help = "Example:\n  gb example cyclic-4 | gb info -")]
pub(crate) struct InfoCommand {
    /// The system, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    method: MethodFlags,
}

impl InfoCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        if session.format() == Format::Singular {
            return Err(Exit::invalid("`info` has no --format singular: use text, json or latex"));
        }
        let output = session.output()?;
        let system = session.read_for_basis(&self.file, &session.read_options()?)?;
        session.note_generic(&system);
        let options = self.method.options(session, &system);
        let basis = system.basis_for_summary(&options)?;
        session.stats.set("algorithm", basis.algorithm().name());
        session.stats.set("proved", basis.is_proved());
        output.write(|file| basis.write_summary(session.format(), file, &options))
    }
}
