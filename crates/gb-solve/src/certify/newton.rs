use gb_arith::float::{Complex, Floats, Real, greatest_size};
use gb_arith::{Field, RowEchelon};
use gb_poly::{Control, Error};

use super::Evaluator;

/// After a step that changes only this share of the bits, the next would change none.
const CONVERGED: f64 = 0.7;
/// Steps that no longer halve are rounding errors, once this share of the bits is settled.
const SETTLED: f64 = 0.2;
/// Steps allowed before convergence is quadratic.
const SLOW_STEPS: u32 = 16;

/// A point, and the rows of about the inverse of the Jacobian there.
type Polished<R> = (Vec<Complex<R>>, Vec<Vec<Complex<R>>>);

/// The factors of the Jacobian. Inserting v into them gives −J⁻¹v.
fn factors<R: Real>(
    equations: &Evaluator<Floats<R>>,
    x: &[Complex<R>],
    parameters: &[Complex<R>],
) -> Option<RowEchelon<Floats<R>>> {
    let rows = equations.jacobian(&[x, parameters].concat());
    let columns: Vec<Vec<_>> =
        (0..x.len()).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect();
    RowEchelon::of_floats(equations.field().clone(), &columns, Complex::size)
}

fn with_inverse<R: Real>(
    equations: &Evaluator<Floats<R>>,
    x: Vec<Complex<R>>,
    parameters: &[Complex<R>],
) -> Option<Polished<R>> {
    let (floats, n, mut factors) = (equations.field(), x.len(), factors(equations, &x, parameters)?);
    let mut rows = vec![Vec::with_capacity(n); n];
    for j in 0..n {
        let mut unit = vec![floats.zero(); n];
        unit[j] = floats.double(-1.0, 0.0);
        rows.iter_mut().zip(factors.insert(&unit)?).for_each(|(row, entry)| row.push(entry));
    }
    Some((x, rows))
}

/// Newton's method from `x`, until rounding ends its progress. `None` if it does not settle.
pub(crate) fn newton<R: Real>(
    equations: &Evaluator<Floats<R>>,
    mut x: Vec<Complex<R>>,
    parameters: &[Complex<R>],
    control: &Control,
) -> Result<Option<Polished<R>>, Error> {
    let (bits, mut previous) = (equations.field().bits() as f64, f64::INFINITY);
    for _ in 0..SLOW_STEPS + equations.field().bits().ilog2() {
        control.check()?;
        let values = equations.values(&[&x, parameters].concat());
        let Some(step) = factors(equations, &x, parameters).and_then(|mut factors| factors.insert(&values))
        else {
            break;
        };
        x.iter_mut().zip(&step).for_each(|(x, step)| *x = x.add(step));
        if greatest_size(&x) == f64::INFINITY {
            break;
        }
        // The worst relative step, where a coordinate that tends to zero counts as merely small.
        let floor = greatest_size(&x).max(-bits) - bits / 4.0;
        let relative =
            x.iter().zip(&step).map(|(x, step)| step.size() - x.size().max(floor)).fold(-bits, f64::max);
        if relative < -CONVERGED * bits || relative < -SETTLED * bits && relative > previous - 1.0 {
            return Ok(with_inverse(equations, x, parameters));
        }
        previous = relative;
    }
    Ok(None)
}
