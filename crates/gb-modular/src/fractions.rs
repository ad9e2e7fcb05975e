//! The rational coefficients of one polynomial, from their residues.

use gb_arith::{BigInt, BigRational, BigUint, Field, PrimeField, gcd, reconstruct};
use gb_poly::{Control, Error};
use num_bigint::Sign;
use num_traits::One;

use crate::denominator::Denominator;
use crate::remainders::Remainders;
use crate::words::{number, residue};

/// How much shorter than the modulus a fraction must be, and an integer, to be believed. A false one
/// that passes has still to fool a fresh prime.
const FRACTION_MARGIN: u64 = 32;
const INTEGER_MARGIN: u64 = 20;

/// A polynomial modulo several primes: for each prime, the coefficient of each monomial, descending.
pub(crate) struct Residues {
    pub(crate) fields: Vec<PrimeField>,
    pub(crate) monomials: Vec<u32>,
    pub(crate) values: Vec<Vec<u64>>,
}

pub(crate) enum Setback {
    TooFewPrimes,
    /// This prime disagrees with a fraction that the others determine.
    Unlucky(PrimeField),
    Stopped(Error),
}

/// Non-zero terms in lowest terms, ascending, their words in one allocation.
#[derive(Default)]
pub(crate) struct Fractions {
    terms: Vec<Term>,
    words: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Term {
    monomial: u32,
    negative: bool,
    /// The lengths of the numerator and the denominator.
    lengths: [u32; 2],
}

fn signed(negative: bool, words: &[u64]) -> BigInt {
    BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, number(words))
}

impl Residues {
    fn of(&self, term: usize) -> impl Iterator<Item = u64> {
        self.values.iter().map(move |values| values[term])
    }

    /// The fraction congruent to ±`magnitude`, checked against each prime.
    fn fraction(&self, magnitude: &[u64], remainders: &Remainders) -> Result<(BigInt, BigUint), Setback> {
        let (top, bottom) = reconstruct(&number(magnitude), &remainders.modulus, FRACTION_MARGIN)
            .ok_or(Setback::TooFewPrimes)?;
        let misfit = &top - BigInt::from(number(magnitude) * &bottom);
        if (misfit.magnitude() % &remainders.modulus) == BigUint::ZERO {
            return Ok((top, bottom));
        }
        let unlucky = self.fields.iter().find(|field| field.integer(&misfit) != 0);
        Err(unlucky.map_or(Setback::TooFewPrimes, |&field| Setback::Unlucky(field)))
    }

    /// The last coefficient, which tends to be the longest, up to its sign. If its denominator is
    /// close to `hint`, half as many primes are enough.
    pub(crate) fn witness(&self, hint: &BigUint, control: &Control) -> Result<(BigUint, BigUint), Setback> {
        let (mut remainders, mut magnitude) =
            (Remainders::new(&self.fields, control).map_err(Setback::Stopped)?, Vec::new());
        let mut times = |scale: &BigUint| {
            control.check().map_err(Setback::Stopped)?;
            remainders.scale(scale);
            remainders.combine(self.of(self.monomials.len() - 1), &mut magnitude);
            let (top, bottom) = self.fraction(&magnitude, &remainders)?;
            let common = gcd(top.magnitude(), scale);
            Ok((top.magnitude() / &common, bottom * (scale / common)))
        };
        // A prime that divides the hint would hide its residue.
        let is_usable = self.fields.iter().all(|field| residue(&hint.to_u64_digits(), field) != 0);
        times(&BigUint::one()).or_else(|setback| if is_usable { times(hint) } else { Err(setback) })
    }

    /// Every coefficient, by a common denominator that starts at `hint` and grows as it must.
    pub(crate) fn lift(&self, hint: &BigUint, control: &Control) -> Result<Fractions, Setback> {
        let mut remainders = Remainders::new(&self.fields, control).map_err(Setback::Stopped)?;
        remainders.scale(hint);
        let mut denominators = vec![Denominator::one().times(hint)];
        let (mut found, mut words, mut magnitude) = (Vec::new(), Vec::new(), Vec::new());
        for term in (0..self.monomials.len()).rev() {
            if term % 16 == 0 {
                control.check().map_err(Setback::Stopped)?;
            }
            let mut negative = remainders.combine(self.of(term), &mut magnitude);
            if !remainders.is_short(&magnitude, INTEGER_MARGIN) {
                let (top, bottom) = self.fraction(&magnitude, &remainders)?;
                remainders.scale(&bottom);
                denominators.push(denominators[denominators.len() - 1].times(&bottom));
                (negative, magnitude) =
                    (negative != (top.sign() == Sign::Minus), top.magnitude().to_u64_digits());
            }
            if !magnitude.is_empty() {
                found.push((
                    self.monomials[term],
                    negative,
                    words.len()..words.len() + magnitude.len(),
                    denominators.len() - 1,
                ));
                words.extend_from_slice(&magnitude);
            }
        }

        // The lead's numerator is the denominator itself, which would spoil the product.
        let tail = &found[..found.len().saturating_sub(1)];
        let shared = denominators[denominators.len() - 1]
            .shared_with(tail.iter().map(|(_, _, range, _)| &words[range.clone()]));
        let (mut fractions, mut bottom) = (Fractions::default(), Vec::new());
        fractions.terms.reserve_exact(found.len());
        for (monomial, negative, range, version) in tail.iter().cloned() {
            words[range].clone_into(&mut magnitude);
            denominators[version].cancel(&mut magnitude, &mut bottom, &shared);
            fractions.push(monomial, negative, &magnitude, &bottom);
        }
        fractions.push(self.monomials[0], false, &[1], &[1]);
        fractions.words.shrink_to_fit();
        Ok(fractions)
    }
}

impl Fractions {
    fn push(&mut self, monomial: u32, negative: bool, top: &[u64], bottom: &[u64]) {
        self.terms.push(Term { monomial, negative, lengths: [top.len() as u32, bottom.len() as u32] });
        self.words.extend_from_slice(top);
        self.words.extend_from_slice(bottom);
    }

    /// The terms, descending, with their numerators and denominators.
    fn iter(&self) -> impl Iterator<Item = (Term, &[u64], &[u64])> {
        self.terms.iter().rev().scan(&self.words[..], |rest, &term| {
            let (before, bottom) = rest.split_at(rest.len() - term.lengths[1] as usize);
            let top;
            (*rest, top) = before.split_at(before.len() - term.lengths[0] as usize);
            Some((term, top, bottom))
        })
    }

    pub(crate) fn read(&self, terms: &mut Vec<(BigRational, u32)>) {
        let fraction =
            |term: Term, top, bottom| BigRational::new_raw(signed(term.negative, top), signed(false, bottom));
        terms.extend(self.iter().map(|(term, top, bottom)| (fraction(term, top, bottom), term.monomial)));
    }

    /// Whether these terms, descending, are the image of this polynomial.
    pub(crate) fn has_image(&self, field: &PrimeField, image: impl Iterator<Item = (u64, u32)>) -> bool {
        let mut image = image.peekable();
        let matches = self.iter().all(|(term, top, bottom)| {
            let value =
                image.next_if(|&(_, monomial)| monomial == term.monomial).map_or(0, |(value, _)| value);
            let (value, bottom) =
                (if term.negative { field.neg(&value) } else { value }, residue(bottom, field));
            bottom != 0 && residue(top, field) == field.mul(&value, &bottom)
        });
        matches && image.next().is_none()
    }
}
