//! Bases of systems with uncertain or complex coefficients.

use std::fmt;
use std::io::Write;

use gb_arith::{Approximate, LongDiscs, Measurement, Rationals};
use gb_format::{BasisWriter, Equations};
use gb_poly::{Ring, Term};
use gb_signature::approximate::{self, ZeroTest};

use crate::{Algorithm, ComputeError, Domain, Error, Format, Monomial, Options, Order, System};

/// A reduced Gröbner basis whose coefficients are discs. They hold the true coefficients for every value
/// of the uncertain inputs. It displays as [`Format::Text`].
///
/// A leading monomial whose coefficient may be zero is replaced by a new variable.
///
/// ```
/// let system: gb::System = "(0 +/- 0.001)*x + y = 1, x^2 + y^2 = 4".parse()?;
/// let basis = system.approximate_basis(&gb::Options::default())?;
/// assert_eq!(basis.variables(), ["x", "y", "t1"]);
/// assert_eq!(basis.substitutions(), [gb::Monomial::variable(0)]);
/// # Ok::<(), gb::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ApproximateBasis {
    variables: Vec<String>,
    order: Order,
    polynomials: Vec<Vec<Term<Measurement>>>,
    substitutions: Vec<Monomial>,
}

impl System {
    /// Whether some coefficient is uncertain or complex, so that there is only an
    /// [`approximate_basis`](Self::approximate_basis).
    pub fn is_approximate(&self) -> bool {
        !self.inner.parameters().is_empty() && self.inner.written().is_none()
    }

    /// A basis in approximate numbers, by SingleStep. [`Options::proof`] asks for the exact test of
    /// zeros, which is slower but also narrows the discs that it finds too wide.
    pub fn approximate_basis(&self, options: &Options) -> Result<ApproximateBasis, Error> {
        options.refuse_checkpoint("a basis with uncertain or complex coefficients")?;
        self.inner.written().map(|_| self.exact_equations()).transpose()?;
        let Equations::Rational(_, generators) = self.inner.equations() else {
            return Err(Error::invalid("approximate numbers need a system over the rationals"));
        };
        if !matches!(options.settings.algorithm, Algorithm::Auto | Algorithm::SingleStep) {
            return Err(Error::invalid(
                "only the algorithm single-step takes uncertain or complex coefficients",
            ));
        }
        if options.settings.max_degree.is_some() || !options.eliminate.is_empty() {
            return Err(Error::invalid("elimination and a greatest degree need exact, real coefficients"));
        }
        let mut choices = approximate::Options::default();
        (choices.order, choices.seed) =
            (options.settings.signature_options().order, options.settings.draw_seed());
        choices.test = if options.settings.proof { ZeroTest::Exact } else { ZeroTest::Modular };
        let (ring, values) =
            (Ring::new(Rationals, self.variables().len(), options.order.clone())?, self.inner.parameters());
        let basis = approximate::sharp_basis(&ring, generators, values, choices, &options.settings.control)?;
        ApproximateBasis::new(self.variables(), &basis)
    }
}

impl ApproximateBasis {
    fn new(unknowns: &[String], basis: &approximate::Basis<LongDiscs>) -> Result<Self, Error> {
        let fresh = (1..).map(|k| format!("t{k}")).filter(|name| !unknowns.contains(name));
        let term = |(c, t): &Term<_>| Some((basis.ring().field().measurement(c)?, t.clone()));
        let polynomials = basis.polynomials().iter().map(|g| g.terms().iter().map(term).collect());
        let unbounded = || ComputeError::Undecided("a coefficient has no finite bound".to_owned());
        Ok(Self {
            variables: unknowns.iter().cloned().chain(fresh).take(basis.ring().variables()).collect(),
            order: basis.ring().order().clone(),
            polynomials: polynomials.collect::<Option<_>>().ok_or_else(unbounded)?,
            substitutions: basis.substitutions().to_vec(),
        })
    }

    /// The names of the unknowns, then of the new variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// For each new variable, the monomial in the unknowns that it stands for.
    pub fn substitutions(&self) -> &[Monomial] {
        &self.substitutions
    }

    /// Writes the basis and what its new variables stand for, as text or JSON.
    pub fn write(&self, format: Format, out: impl Write, options: &Options) -> Result<(), Error> {
        let writer = BasisWriter::new(&self.variables, Domain::Rationals).order(self.order.clone());
        let writer = writer.format(format).control(options.settings.control.clone());
        Ok(writer.write_approximate(&self.polynomials, &self.substitutions, out)?)
    }
}

impl fmt::Display for ApproximateBasis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write(Format::Text, &mut text, &Options::default()).map_err(|_| fmt::Error)?;
        out.write_str(&String::from_utf8_lossy(&text))
    }
}
