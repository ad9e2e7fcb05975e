//! Every solution of a polynomial system, with proved bounds, from exact or measured coefficients.
//!
//! A Gröbner basis modulo a prime counts the solutions, path tracking or eigenvectors find them, and a
//! test on the original equations proves each. [`solve`] works
//! over the complex numbers, and [`points`] over a prime field or the Boolean ring.
//!
//! ```
//! use gb_arith::{BigRational, Measurement, Rationals};
//! use gb_poly::{Control, Monomial, Order, Ring};
//!
//! // x^2 = a, where a = 2 +/- 1/1000. The last variable of the ring stands for a.
//! let fraction = |n: i32, d: i32| BigRational::new(n.into(), d.into());
//! let ring = Ring::new(Rationals, 2, Order::Grevlex)?;
//! let square = Monomial::from_exponents(&[2, 0])?;
//! let equation = ring.polynomial([(fraction(1, 1), square), (fraction(-1, 1), Monomial::variable(1))])?;
//! let a = Measurement::real(fraction(2, 1), fraction(1, 1000));
//!
//! let solutions = gb_solve::solve(1, &[equation], &[a], &gb_solve::Options::default(), &Control::default())?;
//! assert!(solutions.is_complete() && solutions.len() == 2);
//! for solution in &solutions {
//!     assert!(solution.is_certified() && solution.is_real());
//!     assert!(*solution.point()[0].radius() < fraction(4, 10000));
//! }
//! # Ok::<(), gb_poly::Error>(())
//! ```

mod certify;
mod components;
mod eigen;
mod exact;
mod finite;
mod homotopy;
mod lanes;
mod measured;
mod modular;
#[cfg(test)]
mod planted;
mod route;
mod scaling;
mod solutions;
mod system;
mod table;
mod written;
mod zeros;

pub use components::Component;
pub use finite::{points, solve_in_field};
pub use solutions::{ClosedForm, Method, Point, Representation, Solution, Solutions, Unproved};
pub use table::ParametricSolver;

/// For the other crates of the same release. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::table::{
        FloatRow, FloatRows, FloatSolution, Given, QuickAnswer, QuickSolution, RowAnswer, RowChunk,
        TableModel,
    };
    pub use crate::written::{points_as_written, solve_as_written, solve_in_field_as_written};
}

use gb_arith::{BigRational, Measurement};
use gb_poly::{Control, Error, Limit, Polynomial};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use solutions::{Evidence, Extent, Found};
use system::Problem;

/// The search for solutions ends at this many bits.
const GREATEST_PRECISION: u64 = 1 << 16;
/// Each solution takes some kilobytes.
const MOST_SOLUTIONS: usize = 1_000_000;
const MOST_DIGITS: u32 = 1_000_000;
/// Bits beyond the digits asked for, which leave room for rounding to decimal.
const SPARE_BITS: u64 = 5;

/// The next precision to try when `bits` were too few.
fn raised(bits: u64) -> u64 {
    (2 * bits).next_power_of_two()
}

/// Choices for [`solve`] and [`points`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The significant digits of each coordinate, as far as the input fixes them: 10 by default, and at
    /// most a million. A coordinate that may be zero gets as many places after the point.
    pub digits: u32,
    /// Whether to leave out the solutions that are proved not to be real.
    pub real: bool,
    /// The seed of the random primes and combinations.
    pub seed: u64,
    /// Whether to find each solution's [`sensitivity`](Solution::sensitivity).
    pub sensitivity: bool,
    /// Whether to answer even if every solution is [`Unproved`].
    pub unproved: bool,
    /// What notes call each measurement. Without a name it goes by its number.
    pub names: Vec<String>,
    /// Whether the dimension, the degree and completeness must be proved, and not rest on random primes.
    pub proof: bool,
    /// Whether to find [`ClosedForm`]s and [`Representation`]s. The coefficients must be exact.
    pub exact: bool,
    /// Whether to split infinitely many solutions into [`Component`]s and isolated solutions. The
    /// coefficients of such a system must be exact.
    pub components: bool,
}

impl Default for Options {
    fn default() -> Self {
        let [real, sensitivity, unproved, proof, exact, components] = [false; 6];
        Self { digits: 10, real, seed: 0, sensitivity, unproved, names: Vec::new(), proof, exact, components }
    }
}

/// Reports a new phase, to which nothing of the last one's progress applies but the count of solutions.
fn begin(control: &Control, phase: &'static str) {
    control.report(|progress| {
        let found = std::mem::take(progress).found;
        (progress.phase, progress.found) = (phase, found);
    });
}

/// What every route carries along.
struct Context<'a> {
    /// The correct bits wanted of each coordinate.
    accuracy: u64,
    /// Whether the count of solutions must be proved.
    proof: bool,
    /// Whether the solutions found are the caller's, so that their count is progress.
    reports: bool,
    routes: route::Routes,
    random: SmallRng,
    options: &'a Options,
    control: &'a Control,
}

/// The complex solutions of `equations`, for every value of the `measurements` at once.
///
/// The variables of the equations are the `unknowns` and then one for each measurement, which may be
/// exact, as the imaginary unit is. Their terms may be in any monomial order.
///
/// Fails as [`Error::Undecided`] if there are finitely many solutions but none could be enclosed.
pub fn solve(
    unknowns: usize,
    equations: &[Polynomial<BigRational>],
    measurements: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Solutions, Error> {
    let mut context = Context::new(options, control)?;
    let system = Problem::new(unknowns, equations, measurements, control)?;
    let mut answer = context.evidence(&system, measurements.len())?.conclude(options)?;
    answer.can_be_split = answer.dimension() > Some(0) && system.is_exact();
    if options.components && answer.dimension() > Some(0) {
        if !system.is_exact() {
            return Err(Error::Invalid(
                "components of infinitely many solutions need exact coefficients".to_owned(),
            ));
        }
        if options.proof {
            return Err(Error::Undecided("the components are not proved".to_owned()));
        }
        answer.decomposition = Some(Box::new(context.decompose(&system)?));
    }
    Ok(answer)
}

/// What [`solve`] draws its answer from.
fn evidence(
    unknowns: usize,
    equations: &[Polynomial<BigRational>],
    measurements: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Evidence, Error> {
    let system = Problem::new(unknowns, equations, measurements, control)?;
    Context::new(options, control)?.evidence(&system, measurements.len())
}

/// Whether the dimension and the degree that were `found` under [`Options::proof`] need no luck. With
/// measurements no basis is proved, so there must be as many boxes as Bézout's theorem allows.
fn is_proved(system: &Problem, found: &Found) -> bool {
    let square = system.equations.len() == system.unknowns && found.dimension == Some(0);
    system.is_exact() || square && found.complete && found.degree == system.bezout_number().into()
}

impl<'a> Context<'a> {
    fn new(options: &'a Options, control: &'a Control) -> Result<Self, Error> {
        if options.digits > MOST_DIGITS {
            return Err(Limit::Size("over a million digits").into());
        }
        let accuracy = (f64::from(options.digits) * std::f64::consts::LOG2_10) as u64 + SPARE_BITS;
        let random = SmallRng::seed_from_u64(options.seed);
        Ok(Self {
            accuracy,
            proof: options.proof,
            reports: true,
            routes: route::Routes::ALL,
            random,
            options,
            control,
        })
    }

    /// `plain` is not scaled, and its caller gave so many `measurements`.
    fn evidence(&mut self, plain: &Problem, measurements: usize) -> Result<Evidence, Error> {
        if self.options.exact && !plain.is_exact() {
            return Err(Error::Invalid("exact solutions need exact coefficients".to_owned()));
        }
        let system = plain.scaled(self.control)?;
        let found = self.with_small_coordinates(&system)?;
        if self.options.proof && !is_proved(&system, &found) {
            return Err(Error::Undecided("the count of the solutions could not be proved".to_owned()));
        }
        let mut evidence = found.into_evidence(&system, measurements)?;
        if let (Extent::Finite(all), true) = (&mut evidence.extent, self.options.exact) {
            self.make_exact(plain, all)?;
        }
        Ok(evidence)
    }

    /// The context of a problem within this one.
    fn with_accuracy(&mut self, accuracy: u64) -> Self {
        Self {
            accuracy,
            proof: false,
            reports: false,
            routes: route::Routes::ALL,
            random: SmallRng::from_rng(&mut self.random),
            ..*self
        }
    }
}
