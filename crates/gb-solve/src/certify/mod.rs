//! From guesses to boxes that are proved to hold a solution each.

mod batch;
mod boxes;
mod equations;
mod frame;
mod krawczyk;
mod majorant;
mod newton;
mod pieces;
mod prover;
mod roots;
mod singular;

pub(crate) use batch::{BatchProver, FLOOR, ROUNDING, TWOFOLD_ROUNDING, variable_floor};
pub(crate) use boxes::{Boxes, LaneCoefficients, apart};
pub(crate) use equations::Evaluator;
pub(crate) use newton::newton;
pub(crate) use prover::Prover;
pub(crate) use roots::{Polydisc, Root, Roots, long_enough, may_meet, ordinal, projection};

use std::ops::RangeInclusive;

use gb_arith::float::Floats;
use gb_arith::{Approximate, sort, with_floats};
use gb_poly::{Control, Error, parallel};

use self::prover::{Obstacle, Outcome, Precision};
use crate::system::Problem;

fn attempt<R: Precision>(
    system: &Problem,
    floats: &Floats<R>,
    bits: u64,
    guesses: &[(Polydisc, u64)],
    control: &Control,
) -> Result<Vec<Outcome>, Error> {
    let prover = Prover::new(system, floats, bits);
    let parameters: Vec<_> = system.parameters.iter().map(|p| prover.discs().field().enclose(p)).collect();
    let start = |guess: &Polydisc| guess.iter().map(|disc| floats.round(disc)).collect();
    parallel::map(guesses, |(guess, _)| prover.certify(start(guess), &parameters, control))
        .into_iter()
        .collect()
}

/// Adds to `roots` the new solutions of a square system that `guesses` lead to, each with `accuracy`
/// correct bits if the input allows. A guess is tried at the `precisions` until it gives a proof.
pub(crate) fn admit(
    system: &Problem,
    guesses: Vec<Polydisc>,
    precisions: RangeInclusive<u64>,
    accuracy: u64,
    roots: &mut Roots,
    control: &Control,
) -> Result<(), Error> {
    let (mut bits, real) = (*precisions.start(), system.is_real());
    // Each guess comes with the precision past which it is given up.
    let mut pending: Vec<_> = guesses.into_iter().map(|guess| (guess, *precisions.end())).collect();
    while !pending.is_empty() {
        crate::begin(control, "certifying");
        let outcomes = with_floats!(bits, floats => attempt(system, floats, bits, &pending, control))?;
        // Rounding can carry a good guess off to a known solution, so that counts as a failure.
        let new = |root: Root| match roots.may_hold(&root) {
            true if !root.input_limited.is_empty() && !root.input_limited.contains(&false) => {
                Err(Obstacle::Uncertainty)
            }
            true => Err(Obstacle::Unknown),
            false => Ok(root),
        };
        let outcomes = outcomes.into_iter().map(|outcome| outcome.and_then(new));
        let mut outcomes: Vec<_> = std::mem::take(&mut pending).into_iter().zip(outcomes).collect();
        // Of two boxes that meet, the narrower is kept.
        sort::by_key(&mut outcomes, |(_, root)| root.as_ref().ok().map(|root| root.width().to_bits()));
        for ((guess, limit), outcome) in outcomes {
            control.check()?;
            match outcome {
                Err(Obstacle::Unknown) => pending.extend((bits < limit).then_some((guess, limit))),
                Ok(root) if root.is_known_to(accuracy, &system.scales) => {
                    roots.insert_with_mirror(root, real)
                }
                Ok(root) if bits < crate::GREATEST_PRECISION + 4 * accuracy => {
                    pending.push((root.point, limit.max(4 * bits)));
                }
                Ok(_) | Err(Obstacle::Uncertainty) => {}
            }
        }
        bits = crate::raised(bits).max((accuracy + 64).next_multiple_of(64));
    }
    Ok(())
}
