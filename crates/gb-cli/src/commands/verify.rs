use std::path::{Path, PathBuf};

use clap::Args;
use gb::Format;

use crate::failure::Exit;
use crate::session::Session;

/// Prove that BASIS is a Gröbner basis of FILE's ideal, or show why not and exit with status 1
#[derive(Args)]
#[command(after_help = "Example:\n  gb basis system.ms --order lex | gb verify system.ms - --order lex")]
pub(crate) struct VerifyCommand {
    /// The system, or - for standard input
    file: PathBuf,
    /// The supposed basis, which need not be reduced, or - for standard input
    basis: PathBuf,
}

impl VerifyCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        if !matches!(session.format(), Format::Text | Format::Json) {
            return Err(Exit::invalid("`verify` has only --format text and json"));
        }
        if self.file == Path::new("-") && self.basis == self.file {
            return Err(Exit::invalid("FILE and BASIS cannot both be standard input"));
        }
        let (output, reading) = (session.output()?, session.read_options()?);
        let system = session.read_ideal(&self.file, &reading)?;
        let candidate =
            session.parse(&self.basis, system.read_in_ring(&session.load(&self.basis)?, &reading))?;
        session.note_generic(&system);
        let verdict = system.verify(&candidate, &session.options().order(session.order(&system, &[])?))?;
        session.stats.set("proved", true);
        match output.write(|file| verdict.write(session.format(), file)) {
            // A closed pipe is no failure, but it must not turn a no into a yes.
            Ok(()) | Err(Exit { status: 0, .. }) if !verdict.is_basis() => Err(Exit::quiet(1)),
            written => written,
        }
    }
}
