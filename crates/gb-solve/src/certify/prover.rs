//! One guess to one box: Newton's method, Krawczyk's test, the moving frame, and splitting.

#[cfg(test)]
mod tests;

use gb_arith::float::{Complex, Fixed, Floats, Long, Real, greatest_size};
use gb_arith::{Approximate, Disc, Discs, Field, LongDiscs, Magnitude};
use gb_poly::{Control, Error};

use super::frame::Frame;
use super::krawczyk::{Residual, krawczyk};
use super::majorant::DenseMonomials;
use super::newton::newton;
use super::pieces::{Piece, SHRINKAGE};
use super::{Evaluator, Root, singular};
use crate::system::Problem;

/// The most products of discs in one expansion: some milliseconds in `f64`.
const GREATEST_EXPANSION: f64 = 4e6;
/// The most pieces tested for one solution.
const MOST_PIECES: usize = 256;
/// Each split makes nine pieces, so with that budget it pays only if two would do.
const MOST_SPLITS_AHEAD: usize = 2;
/// A box of Krawczyk's within this factor of the first-order bound is not worth narrowing.
const NARROW_ENOUGH: f64 = 1.0 + 1.0 / 32.0;

type DiscOf<R> = <<R as Precision>::Discs as Field>::Element;

/// A type of floats, and the discs in which its guesses are proved.
pub(crate) trait Precision: Real {
    type Discs: Approximate;
    /// The cost of a product of discs, against one in `f64`.
    const COST: usize;
    fn discs(bits: u64) -> Self::Discs;
    /// A float as a disc of radius zero.
    fn point(x: &Complex<Self>) -> DiscOf<Self>;
    fn midpoint(floats: &Floats<Self>, disc: &DiscOf<Self>) -> Complex<Self>;
}

impl Precision for f64 {
    type Discs = Discs;
    const COST: usize = 1;

    fn discs(_: u64) -> Discs {
        Discs
    }

    fn point(x: &Complex<f64>) -> Disc {
        Discs.midpoint(&Disc::new(x.re, x.im, 0.0))
    }

    fn midpoint(_: &Floats<f64>, disc: &Disc) -> Complex<f64> {
        Complex { re: disc.re(), im: disc.im() }
    }
}

macro_rules! long_precision {
    ($($float:ty),*) => {$(
        impl Precision for $float {
            type Discs = LongDiscs;
            const COST: usize = 16;

            fn discs(bits: u64) -> LongDiscs {
                LongDiscs::new(bits)
            }

            fn point(x: &Complex<Self>) -> DiscOf<Self> {
                x.lengthen()
            }

            fn midpoint(floats: &Floats<Self>, disc: &DiscOf<Self>) -> Complex<Self> {
                floats.round(disc)
            }
        }
    )*};
}
long_precision!(Fixed, Long);

/// A square system in floats and in discs of one precision.
pub(crate) struct Prover<R: Precision> {
    floats: Evaluator<Floats<R>>,
    discs: Evaluator<R::Discs>,
    /// Those of the expansion in a moving frame, if anything is uncertain and they are not too many.
    monomials: Option<DenseMonomials>,
    real: bool,
}

/// About a solution at the midpoints of some parameters, and about the inverse of the Jacobian there.
struct Centre<R: Precision> {
    x: Vec<Complex<R>>,
    /// x, as points.
    point: Vec<DiscOf<R>>,
    y: Vec<Vec<DiscOf<R>>>,
}

/// Radii about a centre that hold a solution, and whether that is real for real measurements.
type Enclosure = (Vec<Magnitude>, bool);

/// Why there is no box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The measurements move the solution far more than rounding does, so more precision would not help.
    Uncertainty,
    Unknown,
}

pub(crate) type Outcome = Result<Root, Obstacle>;

/// The state of a search through pieces of the measurements.
struct Splitting<'a, E> {
    whole: &'a [E],
    pieces: Vec<Piece>,
    budget: usize,
    control: &'a Control,
}

impl<R: Precision> Prover<R> {
    pub(crate) fn new(system: &Problem, floats: &Floats<R>, bits: u64) -> Self {
        let variables = system.variables() - 1;
        let degrees = system.equations.iter().flat_map(|f| f.terms()).map(|term| term.1.degree());
        let work = || degrees.clone().map(|degree| DenseMonomials::estimate(variables, degree)).sum::<f64>();
        let monomials = (!system.is_exact() && work() * R::COST as f64 <= GREATEST_EXPANSION)
            .then(|| DenseMonomials::new(system.unknowns, variables, degrees.clone().max().unwrap_or(1)));
        let (floats, discs) = (Evaluator::new(floats, system), Evaluator::new(&R::discs(bits), system));
        Self { floats, discs, monomials, real: system.is_real() }
    }

    pub(crate) fn discs(&self) -> &Evaluator<R::Discs> {
        &self.discs
    }

    /// A box that holds a simple solution near `guess` for every value of the `parameters`.
    pub(crate) fn certify(
        &self,
        guess: Vec<Complex<R>>,
        parameters: &[DiscOf<R>],
        control: &Control,
    ) -> Result<Outcome, Error> {
        let Some(mut centre) = self.centre(guess, parameters, control)? else {
            return Ok(Err(Obstacle::Unknown));
        };
        match self.test(&centre, parameters, control)? {
            Ok(root) if self.real && !root.real && root.may_be_real() => {
                centre.x.iter_mut().for_each(|x| x.im = R::default());
                centre.point = centre.x.iter().map(R::point).collect();
                self.test(&centre, parameters, control)
            }
            root => Ok(root),
        }
    }

    fn midpoints(&self, parameters: &[DiscOf<R>]) -> Vec<Complex<R>> {
        parameters.iter().map(|disc| R::midpoint(self.floats.field(), disc)).collect()
    }

    fn centre(
        &self,
        guess: Vec<Complex<R>>,
        parameters: &[DiscOf<R>],
        control: &Control,
    ) -> Result<Option<Centre<R>>, Error> {
        let points = |row: &Vec<Complex<R>>| row.iter().map(R::point).collect();
        let found = newton(&self.floats, guess, &self.midpoints(parameters), control)?;
        Ok(found.map(|(x, y)| Centre { point: points(&x), y: y.iter().map(points).collect(), x }))
    }

    fn is_real(&self, numbers: &[DiscOf<R>]) -> bool {
        self.real && numbers.iter().all(|x| self.discs.field().conjugate(x) == *x)
    }

    fn test(
        &self,
        centre: &Centre<R>,
        parameters: &[DiscOf<R>],
        control: &Control,
    ) -> Result<Outcome, Error> {
        let (discs, x) = (self.discs.field(), &centre.point);
        let residual = Residual::new(&self.discs, x, parameters, &centre.y);
        // A real system's solution has its conjugate in the same symmetric box, so is that conjugate.
        let plain = krawczyk(&self.discs, x, parameters, &centre.y, &residual.bound, control)?
            .map(|radii| (radii, self.is_real(x)));
        let within = |a: &[Magnitude], b: &[Magnitude], factor| {
            a.iter().zip(b).all(|(&a, &b)| a <= b * Magnitude::new(factor, 0))
        };
        let budget = if plain.is_some() { 1 } else { MOST_PIECES / R::COST };
        let pieces = vec![Piece::WHOLE; parameters.len()];
        let mut splitting = Splitting { whole: parameters, pieces, budget, control };
        let found = match plain {
            Some(plain) if within(&plain.0, &residual.bound, NARROW_ENOUGH) => Some(plain),
            Some(plain) => {
                let moving = self.in_frames(centre, parameters, &mut splitting)?;
                moving
                    .filter(|moving| moving.1 == plain.1 && within(&moving.0, &plain.0, 1.0))
                    .or(Some(plain))
            }
            None => self.in_frames(centre, parameters, &mut splitting)?,
        };
        let obstacle = if residual.is_input_limited() { Obstacle::Uncertainty } else { Obstacle::Unknown };
        Ok(found.ok_or(obstacle).map(|(radii, real)| {
            let point = x.iter().zip(&radii).map(|(x, &r)| LongDiscs::new(64).widen(&discs.lengthen(x), r));
            Root { input_limited: residual.input_limited(&radii), ..Root::new(point.collect(), 1, real) }
        }))
    }

    fn frame(&self, centre: &Centre<R>, parameters: &[DiscOf<R>]) -> Frame<'_, R::Discs> {
        let (floats, n) = (self.floats.field(), centre.x.len());
        let jacobian = self.floats.jacobian(&[&centre.x[..], &self.midpoints(parameters)].concat());
        let size = greatest_size(jacobian.iter().flat_map(|row| &row[..n])).clamp(-1e9, 1e9) as i64;
        let rows: Vec<_> =
            jacobian.iter().map(|row| row[..n].iter().map(|a| a.to_double(-size)).collect()).collect();
        let points =
            |row: Vec<Complex<f64>>| row.iter().map(|a| R::point(&floats.double(a.re, a.im))).collect();
        let v: Vec<_> = singular::right_vectors(&rows).into_iter().map(points).collect();
        let midpoints = parameters.iter().map(|p| self.discs.field().midpoint(p));
        Frame::new(
            &self.discs,
            &centre.point.iter().cloned().chain(midpoints).collect::<Vec<_>>(),
            &centre.y,
            &v,
        )
    }

    /// The test in a moving frame; where it fails, the hull of the results on pieces of a measurement.
    fn in_frames(
        &self,
        centre: &Centre<R>,
        parameters: &[DiscOf<R>],
        splitting: &mut Splitting<DiscOf<R>>,
    ) -> Result<Option<Enclosure>, Error> {
        let Some(monomials) = self.monomials.as_ref().filter(|_| splitting.budget > 0) else {
            return Ok(None);
        };
        splitting.control.check()?;
        splitting.budget -= 1;
        let (discs, measured) = (self.discs.field(), &parameters[..parameters.len() - 1]);
        let frame = self.frame(centre, parameters);
        let majorant = frame.majorant(monomials);
        let spreads: Vec<_> = measured.iter().map(|p| discs.radius(p).to_f64()).collect();
        if let Some(radii) = majorant.radii(&spreads) {
            return Ok(Some((
                frame.hull(&[radii, spreads].concat()),
                self.is_real(measured) && frame.is_real(),
            )));
        }
        match (splitting.budget > 0)
            .then(|| majorant.advice(&spreads, SHRINKAGE, MOST_SPLITS_AHEAD))
            .flatten()
        {
            Some(k) => self.in_pieces(centre, parameters, k, splitting),
            None => Ok(None),
        }
    }

    /// Every value of measurement `k` lies in some piece, so the hull holds a solution for each. Every real
    /// value lies in a piece with a real centre, so only those decide whether the solution is real.
    fn in_pieces(
        &self,
        centre: &Centre<R>,
        parameters: &[DiscOf<R>],
        k: usize,
        splitting: &mut Splitting<DiscOf<R>>,
    ) -> Result<Option<Enclosure>, Error> {
        let (discs, parent, mut narrower) = (self.discs.field(), splitting.pieces[k], parameters.to_vec());
        let symmetric = self.is_real(&parameters[..parameters.len() - 1]) && self.is_real(&centre.point);
        let (mut radii, mut real) = (vec![Magnitude::ZERO; centre.x.len()], symmetric);
        // A symmetric hull that serves the upper pieces serves their mirror images too.
        for piece in parent.split().filter(|piece| !symmetric || piece.disc().0[1] >= 0.0) {
            (splitting.pieces[k], narrower[k]) = (piece, self.part(&splitting.whole[k], piece));
            let Some(own) = self.centre(centre.x.clone(), &narrower, splitting.control)? else {
                return Ok(None);
            };
            let Some((own_radii, own_real)) = self.in_frames(&own, &narrower, splitting)? else {
                return Ok(None);
            };
            real &= own_real || piece.disc().0[1] != 0.0;
            for (i, radius) in radii.iter_mut().enumerate() {
                *radius =
                    radius.max(discs.magnitude(&discs.sub(&own.point[i], &centre.point[i])) + own_radii[i]);
            }
        }
        splitting.pieces[k] = parent;
        Ok(Some((radii, real)))
    }

    /// A disc that holds one piece of `whole`.
    fn part(&self, whole: &DiscOf<R>, piece: Piece) -> DiscOf<R> {
        let (discs, ([re, im], radius)) = (self.discs.field(), piece.disc());
        let number = |re, im| R::point(&self.floats.field().double(re, im));
        let offset = discs.widen(&number(re, im), Magnitude::new(radius, 0));
        discs.add(&discs.midpoint(whole), &discs.mul(&number(discs.radius(whole).to_f64(), 0.0), &offset))
    }
}
