//! Long products of polynomials over finite fields.

use std::ops::Range;

use num_bigint::BigInt;
use num_integer::Integer;

use super::extension::Base;
use super::{FieldKind, GeneralElement, GeneralField};
use crate::univariate::{Convolution, Univariate, convolution};
use crate::{Field, PrimeField};

/// The shortest factor at which transforms beat dot products: for those that are vectorised, and for others.
const TRANSFORM_FROM: [usize; 2] = [600, 64];
/// The same for Karatsuba's method.
const KARATSUBA_FROM: usize = 24;

/// [`Field::long_product`] for a prime of one word.
pub(crate) fn of_residues(
    field: &PrimeField,
    a: &[u64],
    b: &[u64],
    wanted: Range<usize>,
) -> Option<Vec<u64>> {
    let shortest = TRANSFORM_FROM[usize::from(field.characteristic() >> 31 != 0)];
    (a.len().min(b.len()) >= shortest).then(|| by_transforms(field, [a, b], wanted))
}

/// Works on the stored words. If x is stored as x·ρ, the integer product has ρ², and the last dot product
/// divides by ρ.
fn by_transforms<F: Base>(field: &F, factors: [&[F::Element]; 2], wanted: Range<usize>) -> Vec<F::Element> {
    let (prime, width) = (BigInt::from(field.exact_characteristic()), field.width());
    let [a, b] = factors.map(|factor| {
        let padded =
            factor.iter().flat_map(|c| F::words(c).iter().copied().chain(std::iter::repeat(0)).take(width));
        padded.collect::<Vec<_>>()
    });
    let Convolution { weights, digits } = convolution([&a, &b], width, prime.bits(), wanted);
    let stored =
        |weight: &BigInt| F::load(&[weight.mod_floor(&prime).magnitude().to_u64_digits(), vec![0]].concat());
    let (weights, word, mut loaded) =
        (Vec::from_iter(weights.iter().map(stored)), u64::try_from(&prime).ok(), Vec::new());
    let coefficient = |digits: &[u64]| {
        loaded.clear();
        loaded.extend(digits.iter().map(|&digit| F::load(&[word.map_or(digit, |prime| digit % prime)])));
        field.dot(&weights, &loaded)
    };
    digits.chunks(weights.len()).map(coefficient).collect()
}

impl GeneralField {
    pub(super) fn product_if_long(
        &self,
        a: &[GeneralElement],
        b: &[GeneralElement],
        wanted: Range<usize>,
    ) -> Option<Vec<GeneralElement>> {
        let shorter = a.len().min(b.len());
        let mut whole = match self.kind() {
            FieldKind::Prime if shorter >= TRANSFORM_FROM[1] => {
                return Some(by_transforms(self, [a, b], wanted));
            }
            // In characteristic 2 a square has no mixed terms.
            FieldKind::Finite if self.characteristic() == 2 && a == b => {
                a.iter().flat_map(|c| [self.mul(c, c), self.zero()]).collect()
            }
            FieldKind::Finite if shorter >= KARATSUBA_FROM => self.karatsuba(a, b),
            _ => return None,
        };
        whole.resize(wanted.end, self.zero());
        Some(whole.split_off(wanted.start))
    }

    /// (a₀ + a₁X)(b₀ + b₁X) from a₀b₀, a₁b₁ and (a₀ + a₁)(b₀ + b₁).
    fn karatsuba(&self, a: &[GeneralElement], b: &[GeneralElement]) -> Vec<GeneralElement> {
        let (half, univariate) = (
            a.len().max(b.len()).div_ceil(2),
            Univariate::<_, std::convert::Infallible>::unchecked(self.clone()),
        );
        let [(a0, a1), (b0, b1)] = [a, b].map(|factor| factor.split_at(half.min(factor.len())));
        let add_to = |sum: &mut [GeneralElement], part: &[GeneralElement]| {
            sum.iter_mut().zip(part).for_each(|(sum, c)| *sum = self.add(sum, c));
        };
        let (mut a_sum, mut b_sum) = (a0.to_vec(), b0.to_vec());
        add_to(&mut a_sum, a1);
        add_to(&mut b_sum, b1);
        let [Ok(low), Ok(high), Ok(middle)] =
            [(a0, b0), (a1, b1), (&a_sum[..], &b_sum[..])].map(|(a, b)| univariate.mul(a, b));
        let mut product = vec![self.zero(); 4 * half];
        add_to(&mut product[half..], &middle);
        for (part, start) in [(low, 0), (high, 2 * half)] {
            add_to(&mut product[start..], &part);
            product[half..].iter_mut().zip(&part).for_each(|(sum, c)| *sum = self.sub(sum, c));
        }
        product
    }
}
