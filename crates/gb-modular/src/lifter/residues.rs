//! One row of numbers modulo several primes.

use gb_arith::integer::Remainders;
use gb_arith::integer::words::number;
use gb_arith::{BigInt, BigUint, Field, PrimeField, reconstruct};
use gb_poly::{Control, Error};

/// How many bits shorter than the modulus a fraction must be, and an integer, to be believed. A false
/// one that passes has still to agree with a fresh prime.
const FRACTION_MARGIN: u64 = 32;
pub(super) const INTEGER_MARGIN: u64 = 20;

/// Why a row is not lifted.
pub(super) enum NotLifted {
    TooFewPrimes,
    /// This prime disagrees with a fraction that the others determine.
    Unlucky(PrimeField),
    Stopped(Error),
}

impl From<Error> for NotLifted {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

pub(super) struct RowResidues {
    pub(super) length: usize,
    /// The low halves of the whole row modulo each prime in turn, then the high ones if it has over 32 bits.
    halves: Vec<u32>,
    has_wide: bool,
}

fn is_wide(field: &PrimeField) -> bool {
    field.characteristic() >> 32 != 0
}

impl RowResidues {
    pub(super) fn new(length: usize) -> Self {
        Self { length, halves: Vec::new(), has_wide: false }
    }

    fn room(&self, fields: &[PrimeField]) -> usize {
        self.length * (fields.len() + fields.iter().filter(|field| is_wide(field)).count())
    }

    /// `values` holds the row modulo each of `fields` in turn.
    pub(super) fn extend(&mut self, fields: &[PrimeField], values: &[u64]) {
        self.halves.reserve_exact(self.room(fields));
        for (field, values) in fields.iter().zip(values.chunks(self.length.max(1))) {
            self.halves.extend(values.iter().map(|&value| value as u32));
            if is_wide(field) {
                self.has_wide = true;
                self.halves.extend(values.iter().map(|&value| (value >> 32) as u32));
            }
        }
    }

    /// Forgets the last of `fields`, which must be the first that this row has.
    pub(super) fn remove_last_of(&mut self, fields: &[PrimeField]) {
        self.halves.drain(self.room(&fields[..fields.len() - 1])..self.room(fields));
    }

    /// Sets `residues` to those of one entry, modulo the first primes.
    pub(super) fn entry(&self, index: usize, fields: &[PrimeField], residues: &mut Vec<u64>) {
        if !self.has_wide {
            residues.resize(fields.len(), 0);
            let halves = self.halves[index..].iter().step_by(self.length);
            return residues.iter_mut().zip(halves).for_each(|(residue, &half)| *residue = half.into());
        }
        let mut at = index;
        let mut half = || {
            at += self.length;
            u64::from(self.halves[at - self.length])
        };
        residues.clear();
        residues
            .extend(fields.iter().map(|field| if is_wide(field) { half() | half() << 32 } else { half() }));
    }
}

/// The fraction congruent to `magnitude`, checked against each prime.
pub(super) fn fraction(
    magnitude: &[u64],
    remainders: &Remainders,
    control: &Control,
) -> Result<(BigInt, BigUint), NotLifted> {
    // Euclid's algorithm makes a pass over all words for each half of one.
    control.spend(magnitude.len() as u64 * (400 + 6 * magnitude.len() as u64))?;
    let (residue, modulus) = (number(magnitude), remainders.modulus());
    let (top, bottom) = reconstruct(&residue, modulus, FRACTION_MARGIN).ok_or(NotLifted::TooFewPrimes)?;
    let misfit = &top - BigInt::from(residue * &bottom);
    if misfit.magnitude() % modulus == BigUint::ZERO {
        return Ok((top, bottom));
    }
    let unlucky = remainders.fields().iter().find(|field| field.integer(&misfit) != 0);
    Err(unlucky.map_or(NotLifted::TooFewPrimes, |&field| NotLifted::Unlucky(field)))
}
