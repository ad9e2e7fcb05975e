//! Rational functions restricted to a line.

use gb_arith::Field;
use gb_arith::univariate::{Dense, Lagrange, Univariate, draw, with_roots};
use gb_poly::{Error, Limit};
use rand::RngCore;
use rand::rngs::SmallRng;

use super::Interpolation;

/// The first line starts with this many points, and gains half as many again until all is found.
const FEWEST_POINTS: usize = 16;
/// The tables of a line are quadratic in its points.
const MOST_POINTS: usize = 1 << 11;
/// Points beyond those that determine a fraction. Each agrees by chance once in the size of the field.
const SPARE_POINTS: usize = 2;

/// A function on a line.
pub(super) struct LineFraction<E> {
    pub(super) numerator_degree: usize,
    /// With the constant term 1.
    pub(super) denominator: Vec<E>,
}

/// The places on a line at which values are known.
pub(super) struct Nodes<F: Field> {
    lagrange: Lagrange<F::Element>,
    /// The polynomial that vanishes at all of them.
    master: Dense<F>,
}

impl<F: Field> Nodes<F> {
    pub(super) fn new(field: &F, places: &[F::Element]) -> Option<Self> {
        Some(Self { lagrange: Lagrange::new(field, places)?, master: with_roots(field, places) })
    }

    /// The first fraction with these values whose two degrees are accepted, by Euclid's algorithm.
    pub(super) fn fraction(
        &self,
        field: &F,
        values: &[F::Element],
        accepts: impl Fn(usize, usize) -> bool,
    ) -> Option<LineFraction<F::Element>> {
        let polynomial = Univariate::<_, Error>::unchecked(field.clone())
            .trimmed(self.lagrange.coefficients(field, values));
        // Each remainder is its cofactor times the interpolating polynomial, at all nodes.
        let (mut previous, mut current) =
            ((self.master.clone(), Vec::new()), (polynomial, vec![field.one()]));
        while !accepts(current.0.len().saturating_sub(1), current.1.len() - 1) {
            let scale = field.neg(&field.inv(current.0.last()?)?);
            while previous.0.len() >= current.0.len() {
                let (shift, factor) =
                    (previous.0.len() - current.0.len(), field.mul(previous.0.last()?, &scale));
                previous.1.resize(previous.1.len().max(shift + current.1.len()), field.zero());
                field.add_rows(&mut previous.0[shift..], &[(factor.clone(), &current.0)]);
                field.add_rows(&mut previous.1[shift..], &[(factor, &current.1)]);
                while previous.0.pop_if(|top| field.is_zero(top)).is_some() {}
            }
            std::mem::swap(&mut previous, &mut current);
        }
        let scale = field.inv(&current.1[0])?;
        let denominator = current.1.iter().map(|c| field.mul(c, &scale)).collect();
        Some(LineFraction { numerator_degree: current.0.len().saturating_sub(1), denominator })
    }
}

/// The point at `place` on the line that has `start` at 0 and `end` at 1.
fn between<F: Field>(
    field: &F,
    start: &[F::Element],
    end: &[F::Element],
    place: &F::Element,
) -> Vec<F::Element> {
    start.iter().zip(end).map(|(a, b)| field.add(a, &field.mul(&field.sub(b, a), place))).collect()
}

impl<F: Field> Interpolation<'_, F> {
    pub(super) fn draw(&self, count: usize, random: &mut SmallRng) -> Vec<F::Element> {
        (0..count).map(|_| draw(self.field, &mut || random.next_u64())).collect()
    }

    pub(super) fn on_a_random_line(
        &mut self,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<LineFraction<F::Element>>>, Error> {
        let (field, start, end) =
            (self.field, self.draw(self.variables, random), self.draw(self.variables, random));
        let (mut places, mut values, mut fractions) = (Vec::new(), Vec::new(), Vec::new());
        while places.is_empty() || fractions.iter().any(Option::is_none) {
            if places.len() > MOST_POINTS {
                return Err(Limit::Size("a degree in the parameters is too high to interpolate").into());
            }
            let (before, fresh) = (
                places.len(),
                self.draw((places.len() / 2).next_multiple_of(FEWEST_POINTS).max(FEWEST_POINTS), random),
            );
            let points: Vec<_> = fresh.iter().map(|place| between(field, &start, &end, place)).collect();
            for (place, answer) in fresh.into_iter().zip((self.black_box)(&points)?) {
                places.extend(answer.is_some().then_some(place));
                values.extend(answer);
            }
            let table_work = 2 * field.cost(&field.one()) * places.len().pow(2) as u64;
            self.control.spend(table_work)?;
            let Some(nodes) = Nodes::new(field, &places).filter(|_| places.len() > before) else {
                return Ok(None);
            };
            fractions.resize_with(values[0].len(), || None);
            for (at, fraction) in fractions.iter_mut().enumerate().filter(|(_, fraction)| fraction.is_none())
            {
                self.control.spend(table_work)?;
                let own: Vec<_> = values.iter().map(|answer| answer[at].clone()).collect();
                *fraction =
                    nodes.fraction(field, &own, |top, bottom| top + bottom + 1 + SPARE_POINTS <= own.len());
            }
        }
        Ok(fractions.into_iter().collect())
    }
}
