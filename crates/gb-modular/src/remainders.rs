//! The Chinese remainder theorem, for many numbers modulo the same primes.

use gb_arith::{BigUint, Field, PrimeField};
use gb_poly::{Control, Error};

use crate::words::{add_multiple, bits, negate, residue, trim};

/// With M the product of the primes, x ≡ Σ yⱼ·M/pⱼ where yⱼ = x·(M/pⱼ)⁻¹ modulo pⱼ. Taking off the
/// multiple of M nearest to that sum, which floating point finds, leaves the residue nearest to zero.
pub(crate) struct Remainders {
    pub(crate) modulus: BigUint,
    /// −M in two's complement, with a word to spare.
    negated: Vec<u64>,
    parts: Vec<Part>,
}

struct Part {
    field: PrimeField,
    reciprocal: f64,
    cofactor: Vec<u64>,
    /// The inverse of the cofactor, times the scale.
    multiplier: u64,
}

impl Remainders {
    pub(crate) fn new(fields: &[PrimeField], control: &Control) -> Result<Self, Error> {
        let modulus: BigUint = fields.iter().map(Field::characteristic).product();
        let part = |&field: &PrimeField| {
            control.check()?;
            let cofactor = (&modulus / field.characteristic()).to_u64_digits();
            let multiplier = field.inv(&residue(&cofactor, &field)).unwrap_or(0);
            Ok(Part { field, reciprocal: 1.0 / field.characteristic() as f64, cofactor, multiplier })
        };
        let (parts, mut negated) =
            (fields.iter().map(part).collect::<Result<_, Error>>()?, modulus.to_u64_digits());
        negated.push(0);
        negate(&mut negated);
        Ok(Self { modulus, negated, parts })
    }

    /// Multiplies all later results by `factor`.
    pub(crate) fn scale(&mut self, factor: &BigUint) {
        let words = factor.to_u64_digits();
        for Part { field, multiplier, .. } in &mut self.parts {
            *multiplier = field.mul(multiplier, &residue(&words, field));
        }
    }

    /// Sets `magnitude` from the number with these residues, and says whether it is negative.
    pub(crate) fn combine(&self, residues: impl Iterator<Item = u64>, magnitude: &mut Vec<u64>) -> bool {
        magnitude.clear();
        magnitude.resize(self.negated.len(), 0);
        let mut quotient = 0.5;
        for (part, residue) in self.parts.iter().zip(residues) {
            let digit = part.field.mul(&residue, &part.multiplier);
            quotient += digit as f64 * part.reciprocal;
            add_multiple(magnitude, &part.cofactor, digit);
        }
        add_multiple(magnitude, &self.negated, quotient as u64);
        let negative = magnitude[magnitude.len() - 1] >> 63 == 1;
        if negative {
            negate(magnitude);
        }
        trim(magnitude);
        negative
    }

    /// Whether a result is at least `margin` bits shorter than the modulus.
    pub(crate) fn is_short(&self, magnitude: &[u64], margin: u64) -> bool {
        bits(magnitude) + margin <= self.modulus.bits()
    }
}
