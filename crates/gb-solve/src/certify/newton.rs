use gb_arith::Field;
use gb_poly::{Control, Error};

use super::Equations;
use crate::float::{Complex, Floats, Real};

type Matrix<R> = Vec<Vec<Complex<R>>>;

/// A point, and about the inverse of the Jacobian there.
pub(super) type Centre<R> = (Vec<Complex<R>>, Matrix<R>);

fn size<R: Real>(vector: &[Complex<R>]) -> f64 {
    vector.iter().map(Complex::size).fold(f64::NEG_INFINITY, f64::max)
}

/// A⁻¹B from the rows of (A B), for a square A, by elimination with partial pivoting.
fn divide<R: Real>(mut rows: Matrix<R>) -> Option<Matrix<R>> {
    let n = rows.len();
    for k in 0..n {
        let best = (k..n).map(|i| (rows[i][k].size(), i)).max_by(|a, b| a.0.total_cmp(&b.0))?.1;
        rows.swap(k, best);
        let (inverse, mut pivot) = (rows[k][k].recip()?, std::mem::take(&mut rows[k]));
        pivot[k + 1..].iter_mut().for_each(|entry| *entry = entry.mul(&inverse));
        for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|entry| !entry.is_zero())) {
            let factor = row[k].neg();
            row.iter_mut().zip(&pivot).skip(k + 1).for_each(|(entry, p)| entry.add_product(&factor, p));
        }
        rows[k] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

/// J(x)⁻¹B, given the rows of B.
fn solve<R: Real>(
    equations: &Equations<Floats<R>>,
    x: &[Complex<R>],
    right: impl Iterator<Item = Vec<Complex<R>>>,
) -> Option<Matrix<R>> {
    let mut rows = equations.jacobian(x);
    for (row, right) in rows.iter_mut().zip(right) {
        row.splice(x.len().., right);
    }
    divide(rows)
}

/// Newton's method from `x`, until rounding ends its progress. `None` if it does not settle.
pub(super) fn newton<R: Real>(
    equations: &Equations<Floats<R>>,
    mut x: Vec<Complex<R>>,
    control: &Control,
) -> Result<Option<Centre<R>>, Error> {
    let floats = equations.field();
    let (bits, mut previous) = (floats.bits() as f64, f64::INFINITY);
    for _ in 0..16 + floats.bits().ilog2() {
        control.check()?;
        let values = equations.values(&x, equations.parameters());
        let Some(step) = solve(equations, &x, values.into_iter().map(|value| vec![value])) else { break };
        let step = step.concat();
        x.iter_mut().zip(&step).for_each(|(x, step)| *x = x.sub(step));
        // The worst relative step, where a coordinate that tends to zero counts as merely small.
        let floor = size(&x).max(-bits) - bits / 4.0;
        let relative =
            x.iter().zip(&step).map(|(x, step)| step.size() - x.size().max(floor)).fold(-bits, f64::max);
        if !size(&x).is_finite() && size(&x) > 0.0 {
            break;
        }
        if relative < -0.7 * bits || relative < -0.2 * bits && relative > previous - 1.0 {
            let (zero, one) = (floats.zero(), floats.one());
            let identity = (0..x.len())
                .map(|i| (0..x.len()).map(|j| if i == j { &one } else { &zero }.clone()).collect());
            return Ok(solve(equations, &x, identity).map(|inverse| (x, inverse)));
        }
        previous = relative;
    }
    Ok(None)
}
