//! Aberth's iteration: Newton's method on a polynomial from which the other roots are divided out.
//! Roots that are known stay put, so the work is in proportion to those that are missing.

use gb_arith::float::{Complex, Floats, Real};
use gb_arith::univariate::evaluate;
use gb_poly::{Control, Error, parallel};
use rand::Rng;

use super::cluster;

/// Convergence is cubic, so after a step that changes only this share of the bits a root is found.
const CONVERGED: f64 = 0.3;
/// Steps that no longer halve are rounding errors, once they are so many bits under the gap to a neighbour.
const SETTLED_BITS: f64 = 10.0;
/// Sweeps in which no root settles, after which clusters are drawn together, and after which all is given up.
/// Estimates that must spread out gain only a bit or two a sweep, so patience also grows with the precision.
const SWEEPS_BEFORE_LEAP: u64 = 12;
const PATIENCE: u64 = 3 * SWEEPS_BEFORE_LEAP;
/// Starts are moved in this bit: enough to part them, too little to lose what `f64` found.
const SHAKEN_BIT: i64 = 14;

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
        z.add(&offset.scaled(z.size().max(least) as i64 - SHAKEN_BIT))
    };
    estimates.into_iter().map(shake).collect()
}

/// Σ 1 / (z − root) over the other roots, and the size of its greatest term. It only steers, so
/// `f64` does for all but the differences.
fn repulsion<R: Real>(floats: &Floats<R>, z: &Complex<R>, roots: &[Complex<R>]) -> (Complex<R>, f64) {
    let gaps: Vec<_> = roots.iter().map(|root| z.sub(root)).filter(|gap| !gap.is_zero()).collect();
    let least = gaps.iter().map(Complex::size).fold(z.size().max(0.0), f64::min) as i64;
    let terms = gaps.iter().filter_map(|gap| gap.to_double(-least).recip());
    let sum = terms.fold(Complex::default(), |sum, term| sum.add(&term));
    (floats.double(sum.re, sum.im).scaled(-least), -least as f64)
}

/// The roots that settle, of a polynomial given by its logarithmic derivative.
pub(super) fn aberth<R: Real>(
    floats: &Floats<R>,
    logarithmic_derivative: &(dyn Fn(&Complex<R>) -> Option<Complex<R>> + Sync),
    known: &[Complex<R>],
    starts: Vec<Complex<R>>,
    control: &Control,
) -> Result<Vec<Complex<R>>, Error> {
    let mut moving: Vec<_> = (known.len()..).take(starts.len()).map(|index| (index, f64::INFINITY)).collect();
    let mut roots = [known, &starts].concat();
    let (bits, mut idle) = (floats.bits(), 0);
    while !moving.is_empty() && idle < PATIENCE + bits / 8 {
        idle += 1;
        if idle % SWEEPS_BEFORE_LEAP == 0 {
            let all: Vec<_> = moving.iter().map(|root| root.0).collect();
            let mut waiting = all.clone();
            while let Some(index) = waiting.pop() {
                control.check()?;
                let cluster = cluster::around(&roots, &all, index);
                waiting.retain(|other| !cluster.contains(other));
                cluster::contract(floats, logarithmic_derivative, &mut roots, &cluster);
            }
        }
        let slope = |root: &(usize, f64)| control.check().map(|()| logarithmic_derivative(&roots[root.0]));
        let slopes: Vec<_> = parallel::map(&moving, slope).into_iter().collect::<Result<_, _>>()?;
        for ((index, previous), slope) in std::mem::take(&mut moving).into_iter().zip(slopes) {
            control.check()?;
            let Some(slope) = slope else { continue };
            let (z, (repulsion, closeness)) = (&roots[index], repulsion(floats, &roots[index], &roots));
            let Some(step) = slope.sub(&repulsion).recip() else { continue };
            // The step against the distance to the nearest other root: tiny, or small and stalled.
            let relative = step.size() + closeness;
            roots[index] = z.sub(&step);
            if relative < -CONVERGED * bits as f64 || relative < -SETTLED_BITS && relative > previous - 1.0 {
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

/// The roots that settle, of a monic polynomial with these ascending coefficients.
pub(crate) fn polynomial_roots<R: Real>(
    floats: &Floats<R>,
    f: &[Complex<R>],
    control: &Control,
) -> Result<Vec<Complex<R>>, Error> {
    let degree = f.len() - 1;
    let slope: Vec<_> = (1..=degree).map(|k| f[k].mul(&floats.double(k as f64, 0.0))).collect();
    // About Fujiwara's bound on the roots.
    let bound =
        (0..degree).map(|k| f[k].size() / (degree - k) as f64).fold(-(floats.bits() as f64), f64::max);
    let start = |k: usize| {
        let (sine, cosine) = ((k as f64 + 0.3) * std::f64::consts::TAU / degree as f64).sin_cos();
        floats.double(cosine, sine).scaled(bound as i64)
    };
    let logarithmic_derivative =
        |z: &Complex<R>| Some(evaluate(floats, &slope, z).mul(&evaluate(floats, f, z).recip()?));
    aberth(floats, &logarithmic_derivative, &[], (0..degree).map(start).collect(), control)
}
