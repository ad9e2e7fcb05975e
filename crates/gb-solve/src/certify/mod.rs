//! From guesses to boxes that are proved to hold one solution each.

mod equations;
mod krawczyk;
mod newton;
mod roots;

pub(crate) use equations::Equations;
pub(crate) use roots::{Point, Root, Roots, long_enough};

use std::ops::RangeInclusive;

use gb_arith::float::{Complex, DOUBLE, Floats, Real};
use gb_arith::with_floats;
use gb_arith::{Approximate, Disc, Discs, LongDiscs};
use gb_poly::{Control, Error};
use rayon::prelude::*;

use crate::system::Problem;

/// A square system in floats and in discs of one precision.
struct Prover<'a, R: Real, A: Approximate> {
    floats: Equations<Floats<R>>,
    discs: Equations<A>,
    /// A float as a disc of radius zero.
    point: &'a (dyn Fn(&Complex<R>) -> A::Element + Sync),
    real: bool,
    control: &'a Control,
}

impl<R: Real, A: Approximate> Prover<'_, R, A> {
    fn certify(&self, guess: &Point) -> Result<Option<Root>, Error> {
        let start = guess.iter().map(|disc| self.floats.field().round(disc)).collect();
        let Some((mut x, y)) = newton::newton(&self.floats, start, self.control)? else { return Ok(None) };
        let y: Vec<Vec<_>> = y.iter().map(|row| row.iter().map(self.point).collect()).collect();
        match self.test(&x, &y)? {
            Some(root) if self.real && !root.real && root.may_be_real() => {
                x.iter_mut().for_each(|x| x.im = R::default());
                self.test(&x, &y)
            }
            root => Ok(root),
        }
    }

    fn test(&self, x: &[Complex<R>], y: &[Vec<A::Element>]) -> Result<Option<Root>, Error> {
        let discs = self.discs.field();
        let centre: Vec<_> = x.iter().map(|x| discs.midpoint(&(self.point)(x))).collect();
        Ok(krawczyk::krawczyk(&self.discs, &centre, y, self.control)?.map(|radii| {
            // A real system's solution has its conjugate in the same symmetric box, so is that conjugate.
            let real = self.real && centre.iter().all(|x| discs.conjugate(x) == *x);
            let point = centre
                .iter()
                .zip(radii)
                .map(|(x, radius)| LongDiscs::new(64).widen(&discs.lengthen(x), radius));
            Root::new(point.collect(), 1, real)
        }))
    }
}

fn attempt<R: Real, A: Approximate>(
    system: &Problem,
    (floats, discs): (&Floats<R>, &A),
    point: &(dyn Fn(&Complex<R>) -> A::Element + Sync),
    guesses: &[(Point, u64)],
    control: &Control,
) -> Result<Vec<Option<Root>>, Error> {
    let parameters: Vec<_> = system.parameters.iter().map(|value| discs.enclose(value)).collect();
    let midpoints = parameters.iter().map(|disc| floats.round(&discs.lengthen(disc))).collect();
    let (floats, discs) =
        (Equations::new(floats, system, midpoints), Equations::new(discs, system, parameters));
    let prover = Prover { floats, discs, point, real: system.is_real(), control };
    guesses.par_iter().map(|(guess, _)| prover.certify(guess)).collect()
}

/// Adds to `roots` the new solutions of a square system that `guesses` lead to, each with `accuracy`
/// correct bits if the input allows. A guess is tried at the `precisions` until it gives a proof.
pub(crate) fn admit(
    system: &Problem,
    guesses: Vec<Point>,
    precisions: RangeInclusive<u64>,
    accuracy: u64,
    roots: &mut Roots,
    control: &Control,
) -> Result<(), Error> {
    crate::begin(control, "certifying");
    let (mut bits, real) = (*precisions.start(), system.is_real());
    // Each guess comes with the precision past which it is given up.
    let mut pending: Vec<_> = guesses.into_iter().map(|guess| (guess, *precisions.end())).collect();
    while !pending.is_empty() {
        let outcomes = if bits == DOUBLE {
            attempt(
                system,
                (&Floats::new(DOUBLE), &Discs),
                &|x| Disc::new(x.re, x.im, 0.0),
                &pending,
                control,
            )
        } else {
            let discs = &LongDiscs::new(bits);
            with_floats!(bits, floats => attempt(system, (floats, discs), &Complex::lengthen, &pending, control))
        }?;
        // Rounding can carry a good guess off to a known solution, so that counts as a failure.
        let outcomes: Vec<_> =
            outcomes.into_iter().map(|root| root.filter(|root| !roots.may_hold(root))).collect();
        for ((guess, limit), outcome) in std::mem::take(&mut pending).into_iter().zip(outcomes) {
            control.check()?;
            let Some(root) = outcome else {
                pending.extend((bits < limit).then_some((guess, limit)));
                continue;
            };
            if root.is_known_to(accuracy, &system.scales) || !system.is_exact() && bits >= accuracy + 12 {
                let mirrored = (real && !root.real).then(|| root.conjugate());
                if roots.insert(root) {
                    mirrored.map(|root| roots.insert(root));
                }
            } else if bits < crate::GREATEST_PRECISION + 4 * accuracy {
                pending.push((root.point, limit.max(4 * bits)));
            }
        }
        bits = crate::raised(bits).max((accuracy + 64).next_multiple_of(64));
    }
    Ok(())
}
