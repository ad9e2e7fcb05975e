use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use gb::{BigInt, BigRational, ComputeError, Domain, Format, Options, ReadOptions, System};

use crate::failure::Exit;
use crate::session::Session;

/// Find every solution, with proved bounds
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'x^2 + y^2 = (4 +/- 0.01), x*y = 1' | gb solve -")]
pub(crate) struct SolveCommand {
    /// The system, or - for standard input
    file: PathBuf,
    /// Solve once for each row of this table, whose columns NAME and NAME_radius replace `let NAME`
    #[arg(long, value_name = "ROWS.csv", conflicts_with_all = ["plot", "exact", "components"])]
    data: Option<PathBuf>,
    /// Leave out the solutions that are proved not to be real
    #[arg(long)]
    real: bool,
    /// The significant digits of each coordinate, as far as the input fixes them [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    digits: Option<u32>,
    /// Prove the dimension and the number of solutions too, or end with status 3
    #[arg(long)]
    proof: bool,
    /// Give fractions, square roots, or else a rational univariate representation
    #[arg(long)]
    exact: bool,
    /// If there are infinitely many solutions, list their parts by dimension, and the isolated ones
    #[arg(long)]
    components: bool,
    /// Show each measurement's share of each radius, to tell what to measure better
    #[arg(long)]
    sensitivity: bool,
    /// Give every decimal literal this uncertainty
    #[arg(long, value_name = "R", value_parser = radius)]
    radius: Option<BigRational>,
    /// Draw the solutions: on the real curves for two unknowns, otherwise in the complex plane
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

/// A decimal, read exactly.
fn radius(text: &str) -> Result<BigRational, &'static str> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits =
        Some(format!("{whole}{fraction}")).filter(|digits| digits.bytes().all(|c| c.is_ascii_digit()));
    match (digits.and_then(|digits| digits.parse::<BigInt>().ok()), exponent.parse::<i16>()) {
        (Some(digits), Ok(exponent)) => {
            Ok(BigRational::from_integer(10.into()).pow(i32::from(exponent) - fraction.len() as i32) * digits)
        }
        _ => Err("expected a number that is not negative, as in 0.001 or 1e-7"),
    }
}

impl SolveCommand {
    pub(crate) fn run(self, session: &mut Session) -> Result<(), Exit> {
        let output = session.output()?;
        // The picture is written as safely as the answer.
        session.flags.output = self.plot;
        let plot = session.flags.output.is_some().then(|| session.output()).transpose()?;
        let reading = self.radius.into_iter().fold(session.read_options()?, ReadOptions::radius);
        let options = self
            .digits
            .into_iter()
            .fold(session.options(), Options::digits)
            .real(self.real)
            .sensitivity(self.sensitivity)
            .proof(self.proof)
            .exact(self.exact)
            .components(self.components)
            .unproved(true);
        if session.format() == Format::Csv {
            let unused = [
                ("--sensitivity", self.sensitivity),
                ("--exact", self.exact),
                ("--components", self.components),
            ];
            unused
                .iter()
                .filter(|flag| flag.1)
                .for_each(|(flag, _)| session.unused(flag, "CSV has no columns for it"));
        }
        if let Some(data) = &self.data {
            return super::table::solve(session, [&self.file, data], &reading, &options, output);
        }
        let system = session.parse(&self.file, System::read(&session.load(&self.file)?, &reading))?;
        if plot.is_some() && system.domain() != Domain::Rationals {
            return Err(Exit::invalid("--plot: only complex solutions can be plotted"));
        }
        if self.digits.is_some() && system.domain() != Domain::Rationals {
            session.unused("--digits", "over this field the answer is exact");
        }
        let solutions = system.solve(&options)?;
        if self.sensitivity
            && !solutions.is_empty()
            && solutions.iter().all(|one| one.sensitivity().is_none())
        {
            session.unused("--sensitivity", "no coefficient is uncertain");
        }
        session.stats.set("algorithm", solutions.method().to_string());
        session.stats.set("proved", self.proof);
        if solutions.can_be_split() && !self.components {
            session.note("--components lists the parts of this set, and the isolated solutions");
        }
        let mut picture = Vec::new();
        if plot.is_some() {
            solutions.plot(&mut picture, &options)?;
        }
        // A reader that closes the pipe early must not cost the picture.
        let written = output.write(|file| solutions.write(session.format(), file, &options));
        plot.map(|plot| plot.write(|file| Ok(file.write_all(&picture)?))).transpose()?;
        written?;
        match solutions.note().filter(|_| solutions.is_undecided()) {
            Some(note) => Err(ComputeError::Undecided(note.to_owned()).into()),
            None => Ok(()),
        }
    }
}
