//! The known solutions of one system, without repeats.

use std::collections::BTreeSet;

use gb_arith::float::Complex;

use crate::certify::{ordinal, projection};

/// A point in plain floats.
pub(super) type Position = Vec<Complex<f64>>;

#[derive(Default)]
pub(super) struct Fibre {
    pub(super) points: Vec<Position>,
    /// Each point's place on a fixed line, and its number.
    places: BTreeSet<(i64, usize)>,
}

fn size(z: &Complex<f64>) -> f64 {
    z.re.abs() + z.im.abs()
}

impl Fibre {
    /// The number of `point`, which is added unless a known one agrees with it to the share `resolution`.
    pub(super) fn insert(&mut self, point: Position, resolution: f64) -> usize {
        let place = projection(point.iter().map(|z| [z.re, z.im]));
        let reach = resolution * point.iter().map(size).sum::<f64>().max(resolution);
        let distance = |other: &Position| other.iter().zip(&point).map(|(a, b)| size(&a.sub(b))).sum::<f64>();
        let mut near = self.places.range((ordinal(place - reach), 0)..=(ordinal(place + reach), usize::MAX));
        if let Some(&(_, known)) = near.find(|&&(_, known)| distance(&self.points[known]) <= reach) {
            return known;
        }
        self.places.insert((ordinal(place), self.points.len()));
        self.points.push(point);
        self.points.len() - 1
    }
}
