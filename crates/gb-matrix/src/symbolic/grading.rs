//! The finest grading in which every stored polynomial is homogeneous.
//!
//! Multiples of different grades share no monomial, and neither do their reducers, so each grade is
//! a matrix of its own. Sparse systems fall into thousands, each small enough for the cache.

use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::storage::shape::{Multiple, Shapes};

/// Finding the grading takes cubic time in the number of variables.
const MOST_VARIABLES: usize = 400;

/// Weights are taken modulo a prime. Two grades that collide only make one larger matrix.
const PRIME: u64 = 4_294_967_291;

pub(crate) struct Grading {
    field: PrimeField,
    /// A basis of the weight vectors under which every polynomial so far is homogeneous.
    basis: Vec<Vec<u64>>,
}

impl Grading {
    pub(crate) fn new(variables: usize, is_boolean: bool) -> Self {
        let count = if is_boolean || variables > MOST_VARIABLES { 0 } else { variables };
        let basis = (0..count).map(|i| (0..count).map(|j| u64::from(i == j)).collect()).collect();
        Self { field: PrimeField::new(PRIME).expect("it is a prime"), basis }
    }

    fn weigh(&self, table: &Table, weights: &[u64], monomial: Id) -> u64 {
        let mut sum = 0;
        table.for_each_power(monomial, |variable, exponent| sum += weights[variable] * u64::from(exponent));
        self.field.reduce(sum)
    }

    /// Coarsens the grading until `monomials` have one grade.
    pub(crate) fn unite(&mut self, table: &Table, monomials: &[Id]) {
        let field = self.field;
        for pair in monomials.windows(2) {
            let difference = |weights: &Vec<u64>| {
                field.sub(&self.weigh(table, weights, pair[0]), &self.weigh(table, weights, pair[1]))
            };
            let mut differences: Vec<_> = self.basis.iter().map(difference).collect();
            let Some((at, inverse)) = differences
                .iter()
                .enumerate()
                .find_map(|(at, difference)| Some((at, field.inv(difference)?)))
            else {
                continue;
            };
            let (pivot, _) = (self.basis.swap_remove(at), differences.swap_remove(at));
            for (weights, difference) in
                self.basis.iter_mut().zip(differences).filter(|(_, difference)| *difference != 0)
            {
                let factor = field.neg(&field.mul(&difference, &inverse));
                weights
                    .iter_mut()
                    .zip(&pivot)
                    .for_each(|(weight, other)| field.add_product(weight, &factor, other));
            }
        }
    }

    /// Groups `items` by grade, keeping their order.
    pub(crate) fn split(&self, table: &Table, shapes: &Shapes, items: &[Multiple]) -> Vec<Vec<Multiple>> {
        let Some(first) = self.basis.first() else { return vec![items.to_vec()] };
        let (mut weights, mut random) = (vec![0; first.len()], SmallRng::seed_from_u64(0));
        let rows: Vec<_> = self.basis.iter().map(|row| (random.random_range(1..PRIME), &row[..])).collect();
        self.field.add_rows(&mut weights, &rows);
        let weigh = |monomial| self.weigh(table, &weights, monomial);
        let grade =
            |m: Multiple| self.field.add(&weigh(m.multiplier), &weigh(shapes.rows[m.row.index()].lead));
        let mut graded: Vec<u64> =
            (0..).zip(items).map(|(position, &item)| grade(item) << 32 | position).collect();
        graded.sort_unstable();
        graded
            .chunk_by(|a, b| a >> 32 == b >> 32)
            .map(|group| group.iter().map(|&entry| items[entry as u32 as usize]).collect())
            .collect()
    }
}
