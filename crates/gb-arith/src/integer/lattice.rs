//! The common denominator of several fractions, from fewer primes than one fraction would need.
//!
//! The vectors (d, n₁, …, nₖ) with nᵢ ≡ d·rᵢ modulo every prime form a lattice. If the rᵢ are fractions
//! of b bits over one denominator, theirs stands out as the shortest once the modulus has b·(1 + 1/k)
//! bits, where one fraction takes 2b. The basis is kept reduced (Lenstra, Lenstra and Lovász) as
//! each congruence comes in, so that floating point can guide every step.

use std::array::from_fn;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::{Field, PrimeField};

/// More would spare few primes, and each step would cost much more.
#[doc(hidden)]
pub const FRACTIONS: usize = 5;
const RANK: usize = FRACTIONS + 1;

/// How many bits shorter than the next a vector must be to stand out.
const GAP: u64 = 20;
/// Floating point cannot reduce vectors whose lengths differ by more bits than this.
const SPREAD: u64 = 48;
/// Far more than one congruence needs, unless rounding makes the reduction cycle.
const MOST_STEPS: usize = 2000;
/// The usual factor in the condition of Lovász.
const LOVASZ: f64 = 0.75;

#[doc(hidden)]
pub struct Lattice {
    /// Reduced, and so about ascending in length.
    basis: [[BigInt; RANK]; RANK],
}

fn bits(vector: &[BigInt; RANK]) -> u64 {
    vector.iter().map(BigInt::bits).max().unwrap_or(0)
}

impl Default for Lattice {
    fn default() -> Self {
        Self { basis: from_fn(|row| from_fn(|column| u8::from(row == column).into())) }
    }
}

impl Lattice {
    /// The first entry of the shortest vector, if that stands out.
    pub fn denominator(&self) -> Option<&BigUint> {
        let stands_out = self.basis[1..].iter().all(|other| bits(other) >= bits(&self.basis[0]) + GAP);
        Some(self.basis[0][0].magnitude()).filter(|denominator| stands_out && denominator.bits() > 0)
    }

    /// Takes in the fractions modulo one more prime. `None` if floating point cannot follow, as when
    /// the fractions depend on each other.
    pub fn refined(mut self, field: &PrimeField, residues: [u64; FRACTIONS]) -> Option<Self> {
        let prime = i64::from(i32::try_from(field.characteristic()).ok()?);
        for (place, residue) in (1..).zip(residues) {
            let misfit = |v: &[BigInt; RANK]| {
                field.sub(&field.integer(&v[place]), &field.mul(&field.integer(&v[0]), &residue))
            };
            let misfits = self.basis.each_ref().map(misfit);
            let Some((pivot, inverse)) = (0..RANK).find_map(|row| Some((row, field.inv(&misfits[row])?)))
            else {
                continue;
            };
            let mut moves: [[i64; RANK]; RANK] = from_fn(|row| from_fn(|column| (row == column).into()));
            for (row, misfit) in misfits.iter().enumerate() {
                moves[row][pivot] = if row == pivot { prime } else { -(field.mul(misfit, &inverse) as i64) };
            }
            self.change_basis(moves)?;
        }
        Some(self)
    }

    /// Passes to a reduced basis of the sublattice that the combinations `moves` span.
    fn change_basis(&mut self, mut moves: [[i64; RANK]; RANK]) -> Option<()> {
        let lengths = self.basis.each_ref().map(bits);
        let (least, most) = (*lengths.iter().min()?, *lengths.iter().max()?);
        if most - least > SPREAD {
            return None;
        }
        let estimate = |entry: &BigInt| (entry >> most.saturating_sub(126)).to_i128().unwrap_or(0) as f64;
        reduce(&mut moves, &self.basis.each_ref().map(|vector| vector.each_ref().map(estimate)))?;
        let combine = |weights: [i64; RANK]| {
            from_fn(|column| self.basis.iter().zip(weights).map(|(vector, w)| &vector[column] * w).sum())
        };
        self.basis = moves.map(combine);
        Some(())
    }
}

fn dot(a: &[f64; RANK], b: &[f64; RANK]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// LLL on the combinations `moves` of `vectors`.
fn reduce(moves: &mut [[i64; RANK]; RANK], vectors: &[[f64; RANK]; RANK]) -> Option<()> {
    let value = |weights: &[i64; RANK]| -> [f64; RANK] {
        from_fn(|column| vectors.iter().zip(weights).map(|(vector, &w)| vector[column] * w as f64).sum())
    };
    let (mut values, mut orthogonal, mut norms) = ([[0.0; RANK]; RANK], [[0.0; RANK]; RANK], [0.0; RANK]);
    let mut row = 0;
    for _ in 0..MOST_STEPS {
        let (mut vector, mut last) = (value(&moves[row]), 0.0);
        let mut rest = vector;
        for earlier in (0..row).rev() {
            let share = dot(&vector, &orthogonal[earlier]) / norms[earlier];
            let whole = share.round_ties_even();
            for column in 0..RANK {
                let step = (whole as i64).checked_mul(moves[earlier][column])?;
                moves[row][column] = moves[row][column].checked_sub(step)?;
                vector[column] -= whole * values[earlier][column];
                rest[column] -=
                    whole * values[earlier][column] + (share - whole) * orthogonal[earlier][column];
            }
            last = if earlier + 1 == row { share - whole } else { last };
        }
        (values[row], orthogonal[row], norms[row]) = (vector, rest, dot(&rest, &rest));
        if row > 0 && norms[row] < (LOVASZ - last * last) * norms[row - 1] {
            moves.swap(row - 1, row);
            row -= 1;
        } else if row + 1 == RANK {
            return Some(());
        } else {
            row += 1;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    fn long(random: &mut SmallRng) -> BigInt {
        BigUint::new((0..30).map(|_| random.random()).collect()).into()
    }

    /// The primes that it takes to find a denominator, and that denominator.
    fn search(tops: [BigInt; FRACTIONS], bottom: &BigInt, random: &mut SmallRng) -> Option<(usize, BigInt)> {
        let mut lattice = Lattice::default();
        for primes in 1..100 {
            let field = PrimeField::random(31, random);
            let residue = |top| field.rational(&BigRational::new_raw(top, bottom.clone())).unwrap();
            lattice = lattice.refined(&field, tops.clone().map(residue))?;
            if let Some(found) = lattice.denominator() {
                return Some((primes, found.clone().into()));
            }
        }
        panic!("the search neither ends nor gives up");
    }

    #[test]
    fn fractions_of_960_bits_need_40_primes_and_not_64() {
        for seed in 0..10 {
            let random = &mut SmallRng::seed_from_u64(seed);
            let (tops, bottom) = (from_fn(|_| long(random)), long(random));
            let common =
                tops.iter().fold(bottom.magnitude().clone(), |g, top| crate::gcd(&g, top.magnitude()));
            let (primes, found) = search(tops, &bottom, random).unwrap();
            assert!(primes <= 40 && found * BigInt::from(common) == bottom);
        }
    }

    #[test]
    fn fractions_that_depend_on_each_other_give_no_false_denominator() {
        let random = &mut SmallRng::seed_from_u64(0);
        let (a, b, bottom) = (long(random), long(random), long(random));
        assert_eq!(search([a.clone(), b.clone(), &a + &b, &a * 3, b], &bottom, random), None);
    }
}
