//! What goes into the test in lanes, and what comes out.

use gb_arith::Disc;
use gb_arith::float::{LaneMask, Lanes, Lanewise, Twofold};

use super::batch::{FLOOR, SLACK};
use crate::lanes::{Numbers, Programs, vectorised};

/// The coefficients of eight systems with the same [`Programs`], term by term.
#[derive(Default)]
pub(crate) struct LaneCoefficients {
    /// At the midpoints of the measurements.
    pub(crate) middle: Vec<Twofold>,
    /// A bound on the error of `middle` and of `slopes`, and on the terms of higher order in δ.
    pub(crate) error: Vec<Lanes>,
    /// A bound on the distance from `middle`, for any value of the measurements.
    pub(crate) spread: Vec<Lanes>,
    /// Those of ρₖ·∂F/∂pₖ, in the order of the prover's sums for them. Empty if nothing is uncertain.
    pub(crate) slopes: Vec<Lanes>,
    pub(crate) jacobian: Vec<Lanes>,
}

impl LaneCoefficients {
    /// Sets the Jacobian's coefficients from the equations'.
    pub(crate) fn differentiate(&mut self, programs: &Programs) {
        self.jacobian.resize(programs.derivatives.len(), Lanes::ZERO);
        vectorised!({
            for (c, &(term, exponent)) in self.jacobian.iter_mut().zip(&programs.derivatives) {
                *c = self.middle[term].high * exponent;
            }
        });
    }
}

/// A box in each lane.
#[derive(Clone)]
pub(crate) struct Boxes {
    pub(crate) centre: Vec<Numbers>,
    pub(crate) radii: Vec<Lanes>,
    /// The lanes whose box is proved to hold exactly one solution. It is real or has no real point, if
    /// the system is real.
    pub(crate) proved: LaneMask,
    pub(crate) real: LaneMask,
    /// The lanes whose radii are as small as was asked, or as the measurements allow.
    pub(crate) sharp: LaneMask,
}

impl Boxes {
    pub(crate) fn new(unknowns: usize) -> Self {
        let (centre, radii, none) =
            (vec![Numbers::ZERO; unknowns], vec![Lanes::ZERO; unknowns], LaneMask::NONE);
        Self { centre, radii, proved: none, real: none, sharp: none }
    }

    pub(crate) fn discs(&self, lane: usize) -> impl Iterator<Item = Disc> {
        self.centre
            .iter()
            .zip(&self.radii)
            .map(move |(x, radius)| Disc::new(x.re.0[lane], x.im.0[lane], radius.0[lane]))
    }

    /// Takes back the `old` boxes in all lanes but the `changed` ones.
    pub(crate) fn keep_unless(&mut self, changed: LaneMask, old: &Self) {
        self.centre.iter_mut().zip(&old.centre).for_each(|(x, old)| *x = changed.select_complex(*x, *old));
        self.radii.iter_mut().zip(&old.radii).for_each(|(r, old)| *r = changed.select(*r, *old));
        for (mask, old) in
            [(&mut self.proved, old.proved), (&mut self.real, old.real), (&mut self.sharp, old.sharp)]
        {
            *mask = *mask & changed | old & !changed;
        }
    }
}

/// The lanes in which `a` and `b` stay disjoint when each radius is a sixteenth wider.
#[inline(always)]
pub(crate) fn apart(a: &Boxes, b: &Boxes) -> LaneMask {
    let mut apart = LaneMask::NONE;
    for i in 0..a.centre.len() {
        let reach = (a.radii[i] + b.radii[i]).max(Lanes::splat(FLOOR)) * (17.0 / 16.0 * SLACK);
        apart = apart | (reach * reach).below((a.centre[i] - b.centre[i]).norm());
    }
    apart
}
