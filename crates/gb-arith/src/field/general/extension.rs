//! GF(p^k) for an odd p: k residues, one after the other.

use std::convert::Infallible;

use num_bigint::BigInt;
use smallvec::SmallVec;

use super::{Arithmetic, GeneralElement, GeneralField, Pairs, Storage};
use crate::univariate::Univariate;
use crate::{Field, PrimeField};

/// A prime field whose elements are a fixed number of words.
pub(super) trait Base: Field {
    fn width(&self) -> usize;
    /// Missing words are zero.
    fn load(words: &[u64]) -> Self::Element;
    fn words(a: &Self::Element) -> &[u64];
    fn residue(&self, a: &Self::Element) -> BigInt;

    /// `sums += factor * row`. A sum may then be an element only once it is `settled`.
    fn accumulate(&self, sums: &mut [Self::Element], factor: &Self::Element, row: &[Self::Element]) {
        sums.iter_mut().zip(row).for_each(|(sum, entry)| self.add_product(sum, factor, entry));
    }

    fn settled(&self, sum: &Self::Element) -> Self::Element {
        sum.clone()
    }
}

impl Base for PrimeField {
    fn width(&self) -> usize {
        1
    }

    fn load(words: &[u64]) -> u64 {
        words[0]
    }

    fn words(a: &u64) -> &[u64] {
        std::slice::from_ref(a)
    }

    fn residue(&self, a: &u64) -> BigInt {
        (*a).into()
    }

    /// Where that fits, sums are kept under p², and not under p.
    fn accumulate(&self, sums: &mut [u64], factor: &u64, row: &[u64]) {
        let prime = self.characteristic();
        if prime >> 31 != 0 {
            return sums.iter_mut().zip(row).for_each(|(sum, entry)| self.add_product(sum, factor, entry));
        }
        for (sum, &entry) in sums.iter_mut().zip(row) {
            let less =
                (*sum + u64::from(*factor as u32) * u64::from(entry as u32)).wrapping_sub(prime * prime);
            *sum = less.wrapping_add((less >> 63).wrapping_neg() & (prime * prime));
        }
    }

    fn settled(&self, sum: &u64) -> u64 {
        self.reduce(*sum)
    }
}

impl Base for GeneralField {
    fn width(&self) -> usize {
        if let Storage::Montgomery { words } = self.storage() { words } else { 1 }
    }

    fn load(words: &[u64]) -> GeneralElement {
        GeneralElement::from_words(words)
    }

    fn words(a: &GeneralElement) -> &[u64] {
        a.words()
    }

    fn residue(&self, a: &GeneralElement) -> BigInt {
        self.0.arithmetic.coordinates(a).pop().unwrap_or_default()
    }
}

type Coordinates<F> = SmallVec<[<F as Field>::Element; 12]>;

pub(super) struct Extension<F: Base> {
    base: F,
    /// Monic, ascending.
    minimal: Vec<F::Element>,
    /// a^k in lower powers of a, without the zeros at the end. Most polynomials in use have many.
    rewriting: Vec<F::Element>,
}

impl<F: Base> Extension<F> {
    pub(super) fn new(base: F, minimal: &[BigInt]) -> Self {
        let minimal: Vec<_> = minimal.iter().map(|coefficient| base.integer(coefficient)).collect();
        let tail = minimal[..minimal.len() - 1].iter().map(|coefficient| base.neg(coefficient));
        let rewriting = Univariate::<_, Infallible>::unchecked(base.clone()).trimmed(tail.collect());
        Self { base, minimal, rewriting }
    }

    fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    #[inline]
    fn unpack(&self, a: &GeneralElement) -> Coordinates<F> {
        let mut coordinates = Coordinates::<F>::from_elem(self.base.zero(), self.degree());
        coordinates
            .iter_mut()
            .zip(a.words().chunks(self.base.width()))
            .for_each(|(c, words)| *c = F::load(words));
        coordinates
    }

    fn pack(&self, coordinates: impl Iterator<Item = F::Element>) -> GeneralElement {
        let mut words = SmallVec::<[u64; 12]>::from_elem(0, self.degree() * self.base.width());
        for (words, coordinate) in words.chunks_mut(self.base.width()).zip(coordinates) {
            words.iter_mut().zip(F::words(&coordinate)).for_each(|(word, own)| *word = *own);
        }
        GeneralElement::from_words(&words)
    }
}

impl<F: Base> Arithmetic for Extension<F> {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        self.pack([self.base.integer(value)].into_iter())
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.pack(self.unpack(a).iter().zip(&self.unpack(b)).map(|(a, b)| self.base.add(a, b)))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        self.pack(self.unpack(a).iter().map(|a| self.base.neg(a)))
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.sum_of_products(&mut [(a, b)].into_iter())
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        let univariate = Univariate::<_, Infallible>::unchecked(self.base.clone());
        let Ok(inverse) =
            univariate.inverse_modulo(&univariate.trimmed(self.unpack(a).into_vec()), &self.minimal);
        Some(self.pack(inverse.into_iter()))
    }

    fn cost(&self, _: &GeneralElement) -> u64 {
        60 + self.base.cost(&self.minimal[0]) * self.degree().pow(2) as u64
    }

    fn sum_of_products(&self, pairs: Pairs) -> GeneralElement {
        let (base, degree) = (&self.base, self.degree());
        let mut sum = Coordinates::<F>::from_elem(base.zero(), 2 * degree - 1);
        for (a, b) in pairs {
            let b = self.unpack(b);
            for (at, a) in self.unpack(a).iter().enumerate().filter(|(_, a)| !base.is_zero(a)) {
                base.accumulate(&mut sum[at..], a, &b);
            }
        }
        for top in (degree..sum.len()).rev() {
            let lead = base.settled(&sum[top]);
            base.accumulate(&mut sum[top - degree..], &lead, &self.rewriting);
        }
        self.pack(sum[..degree].iter().map(|sum| base.settled(sum)))
    }

    fn generator(&self, _: usize) -> GeneralElement {
        self.pack([self.base.zero(), self.base.one()].into_iter())
    }

    fn coordinates(&self, a: &GeneralElement) -> Vec<BigInt> {
        self.unpack(a).iter().map(|a| self.base.residue(a)).collect()
    }

    fn holds(&self, a: &GeneralElement) -> bool {
        let coordinates = self.unpack(a);
        coordinates.iter().all(|c| self.base.contains(c)) && *a == self.pack(coordinates.into_iter())
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        Some(self.pack((0..self.degree()).filter_map(|_| self.base.random_element(words))))
    }
}
