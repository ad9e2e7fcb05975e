//! Every solution of a polynomial system, with proved bounds, from exact or measured coefficients.
//!
//! A Gröbner basis modulo a prime counts the solutions, the same computation in floating point finds
//! them as eigenvectors, and Krawczyk's test on the original equations proves each. [`solve`] works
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
mod eigen;
mod exact;
mod finite;
mod measured;
mod modular;
mod route;
mod scaling;
mod solutions;
mod system;
mod zeros;

pub use finite::points;
pub use solutions::{Method, Point, Solution, Solutions, Unproved};

use gb_arith::{BigRational, Measurement};
use gb_poly::{Control, Error, Limit, Polynomial};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use system::Problem;

/// The search for solutions ends at this many bits.
const GREATEST_PRECISION: u64 = 1 << 16;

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
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: 10, real: false, seed: 0, sensitivity: false, unproved: false, names: Vec::new() }
    }
}

/// Reports a new phase, to which nothing of the last one's progress applies.
fn begin(control: &Control, phase: &'static str) {
    control.report(|progress| {
        *progress = Default::default();
        progress.phase = phase;
    });
}

/// What every route carries along.
struct Context<'a> {
    /// The correct bits wanted of each coordinate.
    accuracy: u64,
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
    if options.digits > 1_000_000 {
        return Err(Limit::Size("over a million digits").into());
    }
    let system = Problem::new(unknowns, equations, measurements, control)?.scaled(control)?;
    // Four bits more leave room for rounding to decimal.
    let accuracy = (f64::from(options.digits) * std::f64::consts::LOG2_10) as u64 + 5;
    let mut context = Context { accuracy, random: SmallRng::seed_from_u64(options.seed), options, control };
    let found = context.with_small_coordinates(&system)?;
    Solutions::enclosing(found, &system, measurements.len(), options)
}

impl Context<'_> {
    /// The context of a problem within this one.
    fn with_accuracy(&mut self, accuracy: u64) -> Self {
        Self { accuracy, random: SmallRng::from_rng(&mut self.random), ..*self }
    }
}
