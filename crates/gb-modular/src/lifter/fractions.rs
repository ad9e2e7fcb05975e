//! One row of rational numbers, kept as integers over a common denominator.

use gb_arith::integer::words::{FractionWords, residue};
use gb_arith::integer::{Denominator, Remainders};
use gb_arith::{BigUint, Field, PrimeField};
use gb_poly::Control;
use num_bigint::Sign;

use super::residues::{INTEGER_MARGIN, NotLifted, RowResidues, fraction};

/// The entries between two reports of work.
const ENTRIES_AT_ONCE: usize = 16;

/// The entries, from the last to the first. They are brought to lowest terms only when they are read,
/// since a denominator for each would double their memory.
#[derive(Default)]
pub(super) struct RationalRow {
    /// The words of each numerator, negated if it is negative.
    lengths: Vec<i32>,
    words: Vec<u64>,
    /// The factors of the denominator, each with the number of entries that come before it applies.
    factors: Vec<(usize, BigUint)>,
}

impl RationalRow {
    /// Every entry, by a common denominator that starts at `hint` and grows as it must.
    pub(super) fn lift(
        row: &RowResidues,
        remainders: &Remainders,
        hint: &BigUint,
        control: &Control,
    ) -> Result<Self, NotLifted> {
        let (mut combiner, primes) = (remainders.combiner(), remainders.fields().len());
        combiner.scale(hint);
        let mut found = Self { factors: vec![(0, hint.clone())], ..Self::default() };
        let (mut residues, mut magnitude) = (Vec::new(), Vec::new());
        for index in (0..row.length).rev() {
            if index % ENTRIES_AT_ONCE == 0 {
                control.spend((ENTRIES_AT_ONCE.min(row.length) * primes * (3 + primes / 4)) as u64)?;
            }
            row.entry(index, remainders.fields(), &mut residues);
            let mut negative = combiner.combine(&residues, &mut magnitude);
            if !combiner.is_short(&magnitude, INTEGER_MARGIN) {
                let (top, bottom) = fraction(&magnitude, remainders, control)?;
                combiner.scale(&bottom);
                found.factors.push((found.lengths.len(), bottom));
                negative ^= top.sign() == Sign::Minus;
                magnitude = top.magnitude().to_u64_digits();
            }
            found.lengths.push(magnitude.len() as i32 * if negative { -1 } else { 1 });
            found.words.extend_from_slice(&magnitude);
        }
        found.lengths.shrink_to_fit();
        found.words.shrink_to_fit();
        Ok(found)
    }

    /// From the last entry to the first: the factors that come in there, the sign, and the numerator.
    fn entries(&self) -> impl Iterator<Item = (&[(usize, BigUint)], bool, &[u64])> {
        let (mut factors, mut words) = (&self.factors[..], &self.words[..]);
        self.lengths.iter().enumerate().map(move |(place, &length)| {
            let (new, numerator);
            (new, factors) = factors.split_at(factors.iter().take_while(|(from, _)| *from == place).count());
            (numerator, words) = words.split_at(length.unsigned_abs() as usize);
            (new, length < 0, numerator)
        })
    }

    /// Visits the entries that are not zero, in lowest terms.
    pub(super) fn for_each(&self, visit: &mut dyn FnMut(usize, FractionWords)) {
        let versions = self.factors.iter().scan(Denominator::one(), |product, (_, factor)| {
            *product = product.times(factor);
            Some(product.clone())
        });
        let versions: Vec<_> = versions.collect();
        let numerators = self.entries().map(|(.., numerator)| numerator).filter(|words| !words.is_empty());
        let shared = versions[versions.len() - 1].shared_with(numerators);
        let (mut taken, mut words, mut top, mut bottom) =
            (versions.len(), &self.words[..], Vec::new(), Vec::new());
        for (index, (place, &length)) in self.lengths.iter().enumerate().rev().enumerate() {
            while self.factors[taken - 1].0 > place {
                taken -= 1;
            }
            let numerator =
                words.split_off(words.len() - length.unsigned_abs() as usize..).unwrap_or_default();
            if !numerator.is_empty() {
                numerator.clone_into(&mut top);
                versions[taken - 1].cancel(&mut top, &mut bottom, &shared);
                visit(
                    index,
                    FractionWords { is_negative: length < 0, numerator: &top, denominator: &bottom },
                );
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.lengths.len()
    }

    /// Whether `values` are these entries modulo a prime.
    pub(super) fn has_image(&self, field: &PrimeField, values: &[u64]) -> bool {
        let mut bottom = 1;
        self.entries().zip(values.iter().rev()).all(|((new, negative, numerator), value)| {
            new.iter().for_each(|(_, factor)| {
                bottom = field.mul(&bottom, &residue(&factor.to_u64_digits(), field))
            });
            let value = if negative { field.neg(value) } else { *value };
            bottom != 0 && residue(numerator, field) == field.mul(&value, &bottom)
        })
    }
}
