//! SingleStep over approximate numbers, from the slides of Galkin's thesis.
//!
//! The input is polynomials over Q whose last variables stand for [`Measurement`]s. The result is a
//! Gröbner basis for every choice of values in their discs. A leading coefficient that may be zero is
//! moved out of the way by *term substitution with variables* (TSV): its monomial becomes a new variable.
//!
//! ```
//! use gb_arith::{BigRational, Discs, Measurement, Rationals};
//! use gb_poly::{Control, Monomial, Order, Ring};
//! use gb_signature::approximate::{self, Options};
//!
//! // e*x + y - 1 and x^2 + y^2 - 4, where e = 0 +/- 1/1000.
//! let fraction = |n: i32, d: i32| BigRational::new(n.into(), d.into());
//! let term = |c, x, y, e| (fraction(c, 1), Monomial::from_exponents(&[x, y, e]).unwrap());
//! let ring = Ring::new(Rationals, 3, Order::Grevlex)?;
//! let line = ring.polynomial([term(1, 1, 0, 1), term(1, 0, 1, 0), term(-1, 0, 0, 0)])?;
//! let circle = ring.polynomial([term(1, 2, 0, 0), term(1, 0, 2, 0), term(-4, 0, 0, 0)])?;
//! let e = Measurement::real(fraction(0, 1), fraction(1, 1000));
//!
//! let unknowns = Ring::new(Discs, 2, Order::Grevlex)?;
//! let basis = approximate::basis(&unknowns, &[line, circle], &[e], &Options::default(), &Control::default())?;
//! assert_eq!(basis.substitutions(), [Monomial::variable(0)]);
//! assert_eq!(basis.polynomials().len(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod classify;
mod fractions;
mod precision;
mod residues;
mod result;
mod shadowed;
mod tsv;

use gb_arith::{Approximate, BigRational, Measurement};
use gb_poly::{Control, Counter, Error, Polynomial, Ring};

pub use bound::PrimeBound;
pub use classify::ZeroKind;
#[doc(hidden)]
pub use precision::sharp_basis;
pub use result::{Basis, Doubt};

use crate::SignatureOrder;
use fractions::FactoredFractions;
use residues::Residues;
use shadowed::{Shadow, Shadowed};

/// How to tell whether a disc that holds zero is zero for every specialisation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum ZeroTest {
    /// Repeats the computation modulo two random 62-bit primes, at random values of the measurements.
    #[default]
    Modular,
    /// The same with 64-bit primes, failing as undecided unless [`PrimeBound`] shows that the chance of
    /// a wrong result is at most this.
    Bounded(f64),
    /// Repeats the computation in rational functions of the measurements. It never errs, tells the
    /// other kinds of zero apart, and narrows a disc whose zero the computation introduced.
    Exact,
}

/// Choices for [`basis`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The order on signatures.
    pub order: SignatureOrder,
    /// The test for symbolic zeros.
    pub test: ZeroTest,
    /// The seed of the modular tests.
    pub seed: u64,
    /// Whether to begin again after each substitution, as TSV first did. It is only slower.
    pub restart: bool,
    /// The most new variables; 32 by default.
    pub max_substitutions: usize,
}

impl Default for Options {
    fn default() -> Self {
        let (order, test) = Default::default();
        Self { order, test, seed: 0, restart: false, max_substitutions: 32 }
    }
}

/// Why there is no approximate basis.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// No substitution can give some polynomial of the ideal an invertible leading coefficient.
    #[error("every coefficient of a polynomial in the ideal may be zero")]
    AllCoefficientsHoldZero,
    /// As in εx + 1, whose root escapes to infinity as ε nears zero.
    #[error(
        "every coefficient of a polynomial in the ideal may be zero except its constant, \
         so the solutions may be unbounded"
    )]
    OnlyConstantInvertible,
    /// [`Options::max_substitutions`] were not enough.
    #[error("leading coefficients that may be zero keep appearing, past the limit on new variables")]
    TooManySubstitutions,
    /// Bad input, a limit or an interruption.
    #[error(transparent)]
    Other(#[from] Error),
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Other(error) => error,
            stuck => Self::Undecided(stuck.to_string()),
        }
    }
}

/// A Gröbner basis of `generators`, extended by TSV, that holds for every value of the `measurements`.
///
/// `ring` has the unknowns, their order and the precision. In `generators`, the variable numbered
/// `ring.variables() + k` stands for `measurements[k]`, and terms may be in any monomial order.
pub fn basis<A: Approximate>(
    ring: &Ring<A>,
    generators: &[Polynomial<BigRational>],
    measurements: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Basis<A>, Failure> {
    let residues = |bits| Residues::random(bits, measurements, options.seed);
    match options.test {
        ZeroTest::Modular => run(ring, residues(62), generators, measurements, options, control),
        ZeroTest::Exact => run(
            ring,
            FactoredFractions::new(measurements, control)?,
            generators,
            measurements,
            options,
            control,
        ),
        ZeroTest::Bounded(chance) => {
            let basis = run(ring, residues(64), generators, measurements, options, control)?;
            bound::require(chance, basis.effort, ring.variables(), generators, measurements)?;
            Ok(basis)
        }
    }
}

fn run<A: Approximate, S: Shadow>(
    ring: &Ring<A>,
    shadow: S,
    generators: &[Polynomial<BigRational>],
    measurements: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Basis<A>, Failure> {
    let field = Shadowed::new(ring.field().clone(), shadow, measurements);
    let shadowed = ring.over(field.clone());
    let generators: Vec<_> =
        generators.iter().map(|f| shadowed::specialise(&shadowed, f)).collect::<Result<_, _>>()?;
    let outcome = tsv::run(&shadowed, &generators, &field, options, control)
        .and_then(|(engine, extension)| Ok(Basis::new(ring, &engine, extension, control)?));
    control.count(Counter::SymbolicZeros, field.symbolic_zeros());
    outcome
}
