//! Aberth's iteration nears a tight cluster of roots at about one bit a sweep. From afar the cluster is one
//! multiple root, which Schröder's iteration finds quadratically, so the approach can be made in a few leaps.

use gb_arith::Field;
use gb_arith::float::{Complex, Floats, Real};
use gb_arith::sort;

/// Estimates form a cluster if the next one is so many bits further from the first than they are.
const GAP_BITS: f64 = 4.0;
/// A leap of fewer bits is left to the sweeps.
const LEAST_LEAP: i64 = 4;

/// The least cluster `among` some of the roots that has number `index`, or else all of them.
pub(super) fn around<R: Real>(roots: &[Complex<R>], among: &[usize], index: usize) -> Vec<usize> {
    let mut distances: Vec<_> = among.iter().map(|&k| (roots[k].sub(&roots[index]).size(), k)).collect();
    sort::by(&mut distances, |a, b| a.0.total_cmp(&b.0));
    let count =
        (2..among.len()).find(|&k| distances[k].0 > distances[k - 1].0 + GAP_BITS).unwrap_or(among.len());
    distances[..count].iter().map(|distance| distance.1).collect()
}

/// Draws the estimates in `cluster` together, as far as the polynomial still has one multiple root there.
pub(super) fn contract<R: Real>(
    floats: &Floats<R>,
    logarithmic_derivative: &dyn Fn(&Complex<R>) -> Option<Complex<R>>,
    roots: &mut [Complex<R>],
    cluster: &[usize],
) {
    let count = floats.double(cluster.len() as f64, 0.0);
    // The centre of the cluster as it appears from z, with the other roots divided out.
    let centre_from = |z: &Complex<R>| {
        let mut others = roots.iter().enumerate().filter(|other| !cluster.contains(&other.0));
        let slope = others
            .try_fold(logarithmic_derivative(z)?, |slope, other| Some(slope.sub(&z.sub(other.1).recip()?)))?;
        Some(z.sub(&count.mul(&slope.recip()?)))
    };
    let Some(mut centre) = centre_from(&roots[cluster[0]]) else { return };
    let (mut offset, mut leap, mut moved) = (roots[cluster[0]].sub(&centre), LEAST_LEAP, false);
    while leap >= LEAST_LEAP {
        let nearer = offset.scaled(-leap);
        match centre_from(&centre.add(&nearer)).filter(|next| next.sub(&centre).size() < nearer.size() - 2.0)
        {
            Some(next) if nearer.size() > offset.size().max(centre.size()) - floats.bits() as f64 => {
                (centre, offset, leap, moved) = (next, nearer, 2 * leap, true);
            }
            _ => leap /= 4,
        }
    }
    let (sine, cosine) = (std::f64::consts::TAU / cluster.len() as f64).sin_cos();
    for &index in cluster.iter().filter(|_| moved) {
        roots[index] = centre.add(&offset);
        offset = floats.mul(&offset, &floats.double(cosine, sine));
    }
}
