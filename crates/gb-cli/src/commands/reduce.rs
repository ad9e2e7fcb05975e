use std::path::PathBuf;

use clap::Args;

use super::basis::MethodFlags;
use crate::failure::Exit;
use crate::session::Session;

/// Compute normal forms, one a line; 0 means a member of the ideal
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'x^2 + y^2 = 4, x*y = 1' | gb reduce - 'x^3 - 4*x + y' --cofactors")]
pub(crate) struct ReduceCommand {
    /// The system, or - for standard input
    file: PathBuf,
    /// Polynomials in the system's unknowns; put -- before any that starts with a minus sign
    #[arg(required = true, value_name = "POLYNOMIAL")]
    polynomials: Vec<String>,
    /// Also give the multiples of the equations that, with the normal form, add up to each polynomial
    #[arg(long)]
    cofactors: bool,
    #[command(flatten)]
    method: MethodFlags,
}

impl ReduceCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let output = session.output()?;
        let system = session.read_ideal(&self.file, &session.read_options()?)?;
        session.note_generic(&system);
        let read = |(text, number): (&String, usize)| {
            system.polynomial(text).map_err(|error| Exit::in_input(format!("<polynomial {number}>"), error))
        };
        let polynomials = self.polynomials.iter().zip(1..).map(read).collect::<Result<Vec<_>, _>>()?;
        let options = self.method.options(session, &system).order(session.order(&system, &[])?);
        let mut reductions = system.reduce(&polynomials, &options)?;
        if let Some(algorithm) = reductions.algorithm() {
            session.stats.set("algorithm", algorithm.name());
        }
        session.stats.set("proved", reductions.is_proved());
        if self.cofactors {
            reductions = reductions.with_cofactors(&system, &options)?;
        }
        output.write(|file| reductions.write(session.format(), file))
    }
}
