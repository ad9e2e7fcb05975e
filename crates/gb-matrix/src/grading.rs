//! The finest grading in which every stored polynomial is homogeneous.
//!
//! Multiples of different grades share no monomial, and neither do their reducers, so each grade is
//! a matrix of its own. Sparse systems fall into thousands, each small enough for the cache.

use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Id, Table};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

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
            let gap = |weights: &Vec<u64>| {
                field.sub(&self.weigh(table, weights, pair[0]), &self.weigh(table, weights, pair[1]))
            };
            let mut gaps: Vec<_> = self.basis.iter().map(gap).collect();
            let Some((at, inverse)) =
                gaps.iter().enumerate().find_map(|(at, gap)| Some((at, field.inv(gap)?)))
            else {
                continue;
            };
            let (pivot, _) = (self.basis.swap_remove(at), gaps.swap_remove(at));
            for (weights, gap) in self.basis.iter_mut().zip(gaps).filter(|(_, gap)| *gap != 0) {
                let factor = field.neg(&field.mul(&gap, &inverse));
                weights
                    .iter_mut()
                    .zip(&pivot)
                    .for_each(|(weight, other)| field.add_product(weight, &factor, other));
            }
        }
    }

    /// Groups `items` by the grade of the product of each one's two `factors`, keeping their order.
    pub(crate) fn split<T: Copy>(
        &self,
        table: &Table,
        items: &[T],
        factors: impl Fn(T) -> [Id; 2],
    ) -> Vec<Vec<T>> {
        let Some(first) = self.basis.first() else { return vec![items.to_vec()] };
        let (mut weights, mut random) = (vec![0; first.len()], SmallRng::seed_from_u64(0));
        let rows: Vec<_> = self.basis.iter().map(|row| (random.random_range(1..PRIME), &row[..])).collect();
        self.field.add_rows(&mut weights, &rows);
        let grade = |item| {
            factors(item).iter().fold(0, |sum, &m| self.field.add(&sum, &self.weigh(table, &weights, m)))
        };
        let mut graded: Vec<_> = items.iter().map(|&item| (grade(item), item)).collect();
        graded.sort_by_key(|(grade, _)| *grade);
        graded
            .chunk_by(|a, b| a.0 == b.0)
            .map(|group| group.iter().map(|(_, item)| *item).collect())
            .collect()
    }
}
