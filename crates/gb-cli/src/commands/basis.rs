use std::path::PathBuf;

use clap::Args;
use gb::{Algorithm, Criterion, Options, SignatureOrder, System};

use crate::arguments::{Names, names, one_of};
use crate::failure::Exit;
use crate::session::Session;

/// Compute the reduced Gröbner basis
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'x^2 + y^2 = 4, x*y = 1' | gb basis - --order lex")]
pub(crate) struct BasisCommand {
    /// The system, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    method: MethodFlags,
    /// Keep only the consequences that are free of these variables
    #[arg(long, value_name = "x,y", value_parser = names)]
    eliminate: Option<Names>,
    /// Stop at this degree; the output says that it is truncated
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
}

/// How a basis is computed, for every command that needs one.
#[derive(Args)]
pub(crate) struct MethodFlags {
    /// The algorithm, which never changes an answer
    #[arg(long, default_value_t, value_parser = one_of::<Algorithm>(Algorithm::ALL.iter().map(|a| a.name())))]
    algorithm: Algorithm,
    /// Which critical pairs are skipped
    #[arg(long, value_parser = one_of::<Criterion>(Criterion::ALL.iter().map(|c| c.name())))]
    criteria: Option<Criterion>,
    /// The order on signatures
    #[arg(long, value_name = "ORDER")]
    #[arg(value_parser = one_of::<SignatureOrder>(SignatureOrder::ALL.iter().map(|o| o.name())))]
    signature_order: Option<SignatureOrder>,
    /// Give a proved answer, or exit with status 3
    #[arg(long)]
    proof: bool,
    /// Keep finished primes or matrices in this directory, and resume from those already there
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
}

impl MethodFlags {
    pub(crate) fn options(self, session: &Session, system: &System) -> Options {
        let algorithm = if system.is_approximate() { Algorithm::SingleStep } else { self.algorithm };
        let has_signatures =
            matches!(algorithm, Algorithm::Signature | Algorithm::Ssg | Algorithm::SingleStep);
        if has_signatures && self.criteria.is_some() {
            session
                .unused("--criteria", &format!("the algorithm {algorithm} skips pairs by their signatures"));
        }
        if !has_signatures && self.signature_order.is_some() {
            session.unused("--signature-order", "it is for the algorithms signature, ssg and single-step");
        }
        let options = session.options().algorithm(self.algorithm).proof(self.proof);
        let options = self.criteria.into_iter().fold(options, Options::criterion);
        let options = self.checkpoint.into_iter().fold(options, Options::checkpoint);
        self.signature_order.into_iter().fold(options, Options::signature_order)
    }
}

impl BasisCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let output = session.output()?;
        let system = session.read_for_basis(&self.file, &session.read_options()?)?;
        let proof = self.method.proof;
        let eliminated = self.eliminate.map_or(Vec::new(), |names| names.0);
        let order = session.order(&system, &eliminated)?;
        let options = self.method.options(session, &system).order(order).eliminate(eliminated);
        let options = self.max_degree.into_iter().fold(options, Options::max_degree);
        if system.is_approximate() {
            let basis = system.approximate_basis(&options)?;
            session.stats.set("algorithm", Algorithm::SingleStep.name());
            session.stats.set("proved", proof);
            return output.write(|file| basis.write(session.format(), file, &options));
        }
        let basis = system.basis(&options)?;
        session.stats.set("algorithm", basis.algorithm().name());
        session.stats.set("proved", basis.is_proved());
        output.write(|file| basis.write(session.format(), file, &options))?;
        // The process is about to end, and freeing a large basis takes a while.
        std::mem::forget((system, basis));
        Ok(())
    }
}
