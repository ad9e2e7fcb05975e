//! Aberth's iteration: Newton's method on a polynomial from which the other roots are divided out.
//! Roots that are known stay put, so the work is in proportion to those that are missing.

use gb_poly::{Control, Error};
use rand::Rng;

use crate::float::{Complex, Floats, Real};

/// The `estimates` of all roots without the nearest to each `known` one, shaken so that none
/// coincide or are held on the real axis.
pub(super) fn starts<R: Real>(
    floats: &Floats<R>,
    mut estimates: Vec<Complex<R>>,
    known: &[Complex<R>],
    random: &mut impl Rng,
) -> Vec<Complex<R>> {
    let sizes = estimates.iter().map(Complex::size).filter(|size| size.is_finite());
    let least = sizes.reduce(f64::min).unwrap_or(0.0);
    for root in known {
        let distances = estimates.iter().map(|z| z.sub(root).size()).enumerate();
        if let Some((nearest, _)) = distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            estimates.swap_remove(nearest);
        }
    }
    let shake = |z: Complex<R>| {
        let offset = floats.double(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
        z.add(&offset.scaled(z.size().max(least) as i64 - 14))
    };
    estimates.into_iter().map(shake).collect()
}

/// The roots that settle, of a polynomial given by its logarithmic derivative.
pub(super) fn aberth<R: Real>(
    floats: &Floats<R>,
    logarithmic_derivative: impl Fn(&Complex<R>) -> Option<Complex<R>>,
    known: &[Complex<R>],
    starts: Vec<Complex<R>>,
    control: &Control,
) -> Result<Vec<Complex<R>>, Error> {
    let mut moving: Vec<_> = (known.len()..).take(starts.len()).map(|index| (index, f64::INFINITY)).collect();
    let mut roots = [known, &starts].concat();
    // A cluster is approached at a bit or two a sweep, so patience grows with the precision.
    let (bits, mut idle) = (floats.bits(), 0);
    while !moving.is_empty() && idle < 8 + bits / 8 {
        idle += 1;
        for (index, previous) in std::mem::take(&mut moving) {
            control.check()?;
            let (z, mut closeness) = (&roots[index], -roots[index].size().max(0.0));
            let Some(mut slope) = logarithmic_derivative(z) else { continue };
            for repulsion in roots.iter().filter_map(|other| z.sub(other).recip()) {
                closeness = closeness.max(repulsion.size());
                slope = slope.sub(&repulsion);
            }
            let Some(step) = slope.recip() else { continue };
            // The step against the distance to the nearest other root: tiny, or small and stalled.
            let relative = step.size() + closeness;
            roots[index] = z.sub(&step);
            if relative < -0.3 * bits as f64 || relative < -10.0 && relative > previous - 1.0 {
                idle = 0;
            } else {
                moving.push((index, relative));
            }
        }
    }
    let settled =
        roots.into_iter().enumerate().filter(|(index, _)| moving.iter().all(|root| root.0 != *index));
    Ok(settled.skip(known.len()).map(|(_, root)| root).collect())
}
