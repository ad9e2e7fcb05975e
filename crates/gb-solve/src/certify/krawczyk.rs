//! Krawczyk's test: the proof behind `certified`.
//!
//! Let X be the box of radii r about x, P the discs of the parameters, and Y any matrix. Fix p in P
//! and let g(u) = u − Y f(u, p). Discs are convex, so a difference of values of g is a mean of its
//! Jacobian along a segment, times the difference of the points. If z bounds |Y f(x, p)| and C
//! bounds |I − Y J(X, P)|, entry by entry, then on X
//!
//! ```text
//! |g(u) − x| ≤ z + C r      and      |g(u) − g(v)| ≤ C |u − v|.
//! ```
//!
//! If z + C r < r, then g maps X into X and contracts in the norm with weights r, so it has exactly
//! one fixed point there. The same bound makes Y J, hence Y and J, invertible on X. So f(·, p) has
//! exactly one zero in X; it is simple; and it lies within z + C r of x.

use gb_arith::{Approximate, Magnitude};
use gb_poly::{Control, Error};

use super::Evaluator;

/// Rounding that is so many times under a radius changes no digit that is printed.
const NEGLIGIBLE: f64 = 16.0;
/// The bits that the longest chain of operations in a test is taken to lose.
const BLURRED_BITS: i64 = 4;
/// Each trial box is this much wider than the image of the last.
const INFLATION: f64 = 1.07;
/// The test passes in a trial or two, or creeps towards failure.
const TRIALS: usize = 24;

/// `Y` times column `j` of `matrix`, less `1` in row `unit`: a bound on each entry.
fn column_bounds<A: Approximate>(
    discs: &A,
    y: &[Vec<A::Element>],
    column: impl Iterator<Item = A::Element>,
    unit: Option<usize>,
) -> Vec<Magnitude> {
    let entries: Vec<_> = column.enumerate().filter(|(_, entry)| !discs.is_zero(entry)).collect();
    let bound = |(i, row): (usize, &Vec<A::Element>)| {
        let mut sum = if unit == Some(i) { discs.neg(&discs.one()) } else { discs.zero() };
        entries.iter().for_each(|(k, entry)| discs.add_product(&mut sum, &row[*k], entry));
        discs.magnitude(&sum)
    };
    y.iter().enumerate().map(bound).collect()
}

/// `z + C r`, with C given by columns.
fn image(z: &[Magnitude], c: &[Vec<Magnitude>], r: &[Magnitude]) -> Vec<Magnitude> {
    (0..z.len()).map(|i| c.iter().zip(r).fold(z[i], |sum, (column, &r)| sum + column[i] * r)).collect()
}

/// The bound z, and how much of it is owed to rounding.
pub(super) struct Residual {
    pub(super) bound: Vec<Magnitude>,
    /// Empty for exact input.
    rounding: Vec<Magnitude>,
}

impl Residual {
    /// With m the midpoint of P, f(x, p) − f(x, m) is a mean of ∂f/∂p times p − m; taking the product with
    /// Y first lets a quantity that occurs in several places cancel.
    pub(super) fn new<A: Approximate>(
        equations: &Evaluator<A>,
        x: &[A::Element],
        parameters: &[A::Element],
        y: &[Vec<A::Element>],
    ) -> Self {
        let discs = equations.field();
        let midpoints: Vec<_> = parameters.iter().map(|p| discs.midpoint(p)).collect();
        let z = column_bounds(discs, y, equations.values(&[x, &midpoints].concat()).into_iter(), None);
        let radii: Vec<_> = parameters.iter().map(|p| discs.radius(p)).collect();
        if radii.iter().all(|&radius| radius == Magnitude::ZERO) {
            return Self { bound: z, rounding: Vec::new() };
        }
        let jacobian = equations.jacobian(&[x, parameters].concat());
        let slope =
            |k: usize| column_bounds(discs, y, jacobian.iter().map(|row| row[x.len() + k].clone()), None);
        let slopes: Vec<_> = (0..radii.len()).map(slope).collect();
        let bound = image(&z, &slopes, &radii);
        // Rounding acts like a blur of the last few bits of every number.
        let last_bits = Magnitude::new(1.0, BLURRED_BITS - discs.precision() as i64);
        let blurred: Vec<_> =
            x.iter().chain(&midpoints).map(|a| discs.widen(a, discs.magnitude(a) * last_bits)).collect();
        let widest = bound.iter().fold(Magnitude::ZERO, |widest, &z| widest.max(z));
        let own = column_bounds(discs, y, equations.values(&blurred).into_iter(), None);
        Self { rounding: own.into_iter().map(|own| own + widest * last_bits).collect(), bound }
    }

    /// Whether rounding is negligible beside the greatest of the bounds.
    pub(super) fn is_input_limited(&self) -> bool {
        let widest = self.bound.iter().fold(Magnitude::ZERO, |widest, &z| widest.max(z));
        !self.rounding.is_empty() && !self.input_limited(&vec![widest; self.bound.len()]).contains(&false)
    }

    /// For each of the `radii`, whether more precision would hardly narrow it.
    pub(super) fn input_limited(&self, radii: &[Magnitude]) -> Vec<bool> {
        self.rounding.iter().zip(radii).map(|(&own, &r)| own * Magnitude::new(NEGLIGIBLE, 0) < r).collect()
    }
}

/// Radii about the point `x` within which every specialisation of a square system has exactly one
/// solution. It stays the only one in a box about `x` that is no smaller, and that is symmetric about
/// the real space if `x` is real.
pub(super) fn krawczyk<A: Approximate>(
    equations: &Evaluator<A>,
    x: &[A::Element],
    parameters: &[A::Element],
    y: &[Vec<A::Element>],
    z: &[Magnitude],
    control: &Control,
) -> Result<Option<Vec<Magnitude>>, Error> {
    let discs = equations.field();
    let bits = discs.precision() as i64;
    let least = |x| discs.magnitude(x) * Magnitude::new(1.0, -bits) + Magnitude::new(1.0, -4 * bits);
    let mut reach: Vec<_> = z.iter().zip(x).map(|(&z, x)| z + least(x)).collect();
    for _ in 0..TRIALS {
        let r: Vec<_> = reach
            .iter()
            .zip(x)
            .map(|(&reach, x)| (reach + least(x)) * Magnitude::new(INFLATION, 0))
            .collect();
        let widened = x.iter().zip(&r).map(|(x, &r)| discs.widen(x, r));
        let jacobian = equations.jacobian(&widened.chain(parameters.iter().cloned()).collect::<Vec<_>>());
        let mut c = Vec::new();
        for j in 0..x.len() {
            control.check()?;
            c.push(column_bounds(discs, y, jacobian.iter().map(|row| row[j].clone()), Some(j)));
            if c[j][j] >= Magnitude::ONE {
                return Ok(None);
            }
        }
        reach = image(z, &c, &r);
        if reach.iter().zip(&r).all(|(reach, r)| reach < r) {
            // The solution is a fixed point, so whatever bounds it, z + C times that does too.
            let tighter = |reach: Vec<_>| {
                let next = image(z, &c, &reach);
                next.into_iter().zip(reach).map(|(next, old)| if next < old { next } else { old }).collect()
            };
            return Ok(Some(tighter(tighter(reach))));
        }
    }
    Ok(None)
}
