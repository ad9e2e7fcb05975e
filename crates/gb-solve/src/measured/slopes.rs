//! How a solution moves with the measurements, to first order. Nothing here is a bound.

use gb_arith::float::{Complex, Floats, Long, greatest_size};
use gb_arith::{Approximate, Field, LongDiscs, Magnitude, Measurement};
use gb_poly::{Control, Error};

use crate::certify::{Evaluator, Polydisc, long_enough, newton};
use crate::system::Problem;

type Vector = Vec<Complex<Long>>;

pub(super) struct Slopes {
    equations: Evaluator<Floats<Long>>,
    /// The solution at the midpoints, then the midpoints.
    centre: Vector,
    /// The inverse of the Jacobian there.
    inverse: Vec<Vector>,
    /// For each measurement, how `centre` moves when that moves by its radius.
    moves: Vec<Vector>,
}

fn modulus(x: &Complex<Long>) -> Magnitude {
    LongDiscs::new(64).magnitude(&x.lengthen())
}

impl Slopes {
    /// At the solution that is near `guess`, if Newton's method finds one.
    pub(super) fn new(system: &Problem, guess: &Polydisc, control: &Control) -> Result<Option<Self>, Error> {
        let bits = guess.iter().map(|x| long_enough(x).precision()).max().unwrap_or(64);
        let (floats, discs, n) = (Floats::<Long>::new(bits), LongDiscs::new(bits), system.unknowns);
        let equations = Evaluator::new(&floats, system);
        let midpoints: Vec<_> = system.parameters.iter().map(|p| floats.round(&discs.enclose(p))).collect();
        let start = guess.iter().map(|x| floats.round(x)).collect();
        let Some((x, inverse)) = newton(&equations, start, &midpoints, control)? else { return Ok(None) };
        let centre = [x, midpoints].concat();
        let jacobian = equations.jacobian(&centre);
        let moved = |(k, value): (usize, &Measurement)| {
            let radius = floats.rational(value.radius()).unwrap_or_default();
            let change: Vec<_> = jacobian.iter().map(|row| row[n + k].mul(&radius).neg()).collect();
            let mut step: Vec<_> = inverse.iter().map(|row| floats.dot(row, &change)).collect();
            step.resize(centre.len(), floats.zero());
            step[n + k] = radius;
            step
        };
        let moves = system.measurements().iter().enumerate().map(moved).collect();
        Ok(Some(Self { equations, centre, inverse, moves }))
    }

    fn spread(&self, unknown: usize) -> Magnitude {
        self.moves.iter().fold(Magnitude::ZERO, |sum, step| sum + modulus(&step[unknown]))
    }

    /// The solution, with the radii that the measurements give it.
    pub(super) fn estimate(&self) -> Polydisc {
        let disc = |i: usize| LongDiscs::new(64).widen(&self.centre[i].lengthen(), self.spread(i));
        (0..self.inverse.len()).map(disc).collect()
    }

    /// For each unknown, each measurement's share of its radius; zeros if none of them moves it.
    pub(super) fn shares(&self) -> Vec<Vec<f64>> {
        let noise = 32.0 - self.equations.field().bits() as f64;
        let floor = self.moves.iter().map(greatest_size).fold(f64::MIN, f64::max) + noise;
        let shares = |i: usize| {
            let spread = self.spread(i).log2();
            let share =
                |step: &Vector| if spread > floor { (modulus(&step[i]).log2() - spread).exp2() } else { 0.0 };
            self.moves.iter().map(share).collect()
        };
        (0..self.inverse.len()).map(shares).collect()
    }

    /// The measurement that most changes the Jacobian, or moves the solution towards one of `others`.
    pub(super) fn weightiest(&self, others: &[&Polydisc]) -> usize {
        let (floats, n) = (self.equations.field(), self.inverse.len());
        let distance = |other: &&Polydisc| {
            greatest_size(
                &other.iter().zip(&self.centre).map(|(a, b)| floats.round(a).sub(b)).collect::<Vec<_>>(),
            )
        };
        let room = others.iter().map(distance).fold(f64::MAX, f64::min);
        let weight = |step: &Vector| {
            let moved: Vec<_> = self.centre.iter().zip(step).map(|(a, b)| a.add(b)).collect();
            let jacobian = self.equations.jacobian(&moved);
            let change = |(i, j): (usize, usize)| {
                let mut entry = floats.double(if i == j { -1.0 } else { 0.0 }, 0.0);
                self.inverse[i].iter().zip(&jacobian).for_each(|(y, row)| entry.add_product(y, &row[j]));
                entry.size()
            };
            (0..n * n).map(|k| change((k / n, k % n))).fold(greatest_size(&step[..n]) - room, f64::max)
        };
        self.moves.iter().map(weight).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
    }
}
