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

use super::Equations;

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

/// The bound z. With m the midpoint of P, f(x, p) − f(x, m) is a mean of ∂f/∂p times p − m; taking
/// the product with Y first lets a quantity that occurs in several places cancel.
fn residual<A: Approximate>(
    equations: &Equations<A>,
    x: &[A::Element],
    y: &[Vec<A::Element>],
) -> Vec<Magnitude> {
    let (discs, parameters) = (equations.field(), equations.parameters());
    let midpoints: Vec<_> = parameters.iter().map(|p| discs.midpoint(p)).collect();
    let z = column_bounds(discs, y, equations.values(x, &midpoints).into_iter(), None);
    let radii: Vec<_> = parameters.iter().map(|p| discs.radius(p)).collect();
    if radii.iter().all(|&radius| radius == Magnitude::ZERO) {
        return z;
    }
    let jacobian = equations.jacobian(x);
    let slope = |k: usize| column_bounds(discs, y, jacobian.iter().map(|row| row[x.len() + k].clone()), None);
    image(&z, &(0..radii.len()).map(slope).collect::<Vec<_>>(), &radii)
}

/// Radii about the point `x` within which every specialisation of a square system has exactly one
/// solution. It stays the only one in a box about `x` that is no smaller, and that is symmetric about
/// the real space if `x` is real.
pub(super) fn krawczyk<A: Approximate>(
    equations: &Equations<A>,
    x: &[A::Element],
    y: &[Vec<A::Element>],
    control: &Control,
) -> Result<Option<Vec<Magnitude>>, Error> {
    let discs = equations.field();
    let (z, bits) = (residual(equations, x, y), discs.precision() as i64);
    let least = |x| discs.magnitude(x) * Magnitude::new(1.0, -bits) + Magnitude::new(1.0, -4 * bits);
    let mut reach: Vec<_> = z.iter().zip(x).map(|(&z, x)| z + least(x)).collect();
    for _ in 0..24 {
        let r: Vec<_> =
            reach.iter().zip(x).map(|(&reach, x)| (reach + least(x)) * Magnitude::new(1.07, 0)).collect();
        let jacobian =
            equations.jacobian(&x.iter().zip(&r).map(|(x, &r)| discs.widen(x, r)).collect::<Vec<_>>());
        let mut c = Vec::new();
        for j in 0..x.len() {
            control.check()?;
            c.push(column_bounds(discs, y, jacobian.iter().map(|row| row[j].clone()), Some(j)));
            if c[j][j] >= Magnitude::ONE {
                return Ok(None);
            }
        }
        reach = image(&z, &c, &r);
        if reach.iter().zip(&r).all(|(reach, r)| reach < r) {
            // The solution is a fixed point, so whatever bounds it, z + C times that does too.
            let tighter = |reach: Vec<_>| {
                let next = image(&z, &c, &reach);
                next.into_iter().zip(reach).map(|(next, old)| if next < old { next } else { old }).collect()
            };
            return Ok(Some(tighter(tighter(reach))));
        }
    }
    Ok(None)
}
