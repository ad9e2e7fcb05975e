//! The ends of paths at the system to be solved, and their proofs.

use gb_arith::float::{Complex, LANES, LaneMask};
use gb_arith::{Approximate, Disc, Discs};
use gb_poly::{Control, Error, parallel};

use super::clock::Care;
use super::compiled::Compiled;
use super::fibre::{Fibre, Position};
use crate::certify::{BatchProver, Boxes, Root, Roots, admit};
use crate::lanes::Sums;
use crate::route::Routes;
use crate::system::Problem;

/// The ends that one task proves, so that its room is set up seldom.
const TASK: usize = 16 * LANES;
/// An end that fails in the lanes, in double-double, is tried once more in this precision.
const LAST_PRECISION: u64 = 256;

/// Which solutions of the square system count.
pub(crate) type Filter<'a> = &'a (dyn Fn(&Root) -> bool + Sync);

pub(super) struct TargetSystem<'a> {
    pub(super) problem: &'a Problem,
    pub(super) compiled: Compiled,
    pub(super) filter: Filter<'a>,
    pub(super) accuracy: u64,
    pub(super) fibre: Fibre,
    /// How many of the fibre's points have been tried.
    pub(super) tried: usize,
    /// Those that the test in the lanes could not prove. They may stand for a cluster.
    pub(super) shaky: Vec<usize>,
    pub(super) roots: Roots,
    /// How many solutions there are, once that is known.
    pub(super) degree: Option<usize>,
    pub(super) reports: bool,
    pub(super) routes: Routes,
    pub(super) control: &'a Control,
}

impl TargetSystem<'_> {
    pub(super) fn is_done(&self) -> bool {
        self.degree.is_some_and(|degree| self.roots.count() >= degree)
    }

    pub(super) fn report(&self) {
        crate::begin(self.control, "tracking paths");
        if self.reports {
            self.control.report(|progress| progress.found = Some((self.roots.count(), self.degree)));
        }
    }

    /// A box about each of `points`, and whether it is proved.
    fn boxes(&self, points: &[Position]) -> Result<Vec<(Root, bool)>, Error> {
        let (programs, no_slopes, mut found) = (&self.compiled.programs, Sums::default(), Vec::new());
        let (mut prover, mut boxes) = (BatchProver::new(programs, &no_slopes), Boxes::new(programs.unknowns));
        let tolerance = (-(self.accuracy as f64)).exp2();
        for points in points.chunks(LANES) {
            self.control.check()?;
            for (lane, point) in points.iter().cycle().take(LANES).enumerate() {
                boxes.centre.iter_mut().zip(point).for_each(|(x, value)| x.set_lane(lane, *value));
            }
            prover.certify(&self.compiled.coefficients, &mut boxes, tolerance, LaneMask::ALL);
            found.extend(points.iter().enumerate().map(|(lane, point)| match boxes.proved.has(lane) {
                true => (Root::of_doubles(boxes.discs(lane).collect(), boxes.real.has(lane)), true),
                false => (
                    Root::of_doubles(
                        point.iter().map(|x| Discs.midpoint(&Disc::new(x.re, x.im, 0.0))).collect(),
                        false,
                    ),
                    false,
                ),
            }));
        }
        Ok(found)
    }

    /// Proves the points that are new in the fibre.
    pub(super) fn certify(&mut self) -> Result<(), Error> {
        let new = &self.fibre.points[self.tried..];
        let boxes = parallel::map(new.chunks(TASK), |points| self.boxes(points))
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?;
        let proved = (self.tried..).zip(boxes.iter().flatten());
        self.shaky.extend(proved.filter(|(_, found)| !found.1).map(|(index, _)| index));
        let is_sharp =
            |(root, proved): &(Root, bool)| *proved && root.is_known_to(self.accuracy, &self.problem.scales);
        let (sharp, rough): (Vec<_>, Vec<_>) = boxes.into_iter().flatten().partition(is_sharp);
        let (guesses, mut sharpened) =
            (rough.into_iter().map(|rough| rough.0.point).collect(), Roots::default());
        admit(
            self.problem,
            guesses,
            LAST_PRECISION / 2..=LAST_PRECISION,
            self.accuracy,
            &mut sharpened,
            self.control,
        )?;
        for root in sharp.into_iter().map(|sharp| sharp.0).chain(sharpened.into_vec()) {
            if !self.roots.may_hold(&root) && (self.filter)(&root) {
                self.roots.insert_with_mirror(root, self.compiled.programs.real);
            }
        }
        self.tried = self.fibre.points.len();
        self.report();
        Ok(())
    }

    /// Adds to the fibre the conjugates of the points from number `first` on. They need no proof of their own.
    pub(super) fn mirror(&mut self, first: usize) {
        for index in (first..self.fibre.points.len()).filter(|_| self.compiled.programs.real) {
            self.fibre.insert(
                self.fibre.points[index].iter().map(Complex::conjugate).collect(),
                Care::QUICK.resolution(),
            );
        }
        self.tried = self.fibre.points.len();
    }
}
