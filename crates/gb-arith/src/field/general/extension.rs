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

type Coordinates<F> = SmallVec<[<F as Field>::Element; 8]>;

pub(super) struct Extension<F: Base> {
    base: F,
    width: usize,
    /// Monic, ascending.
    minimal: Vec<F::Element>,
    /// The terms of a^k in lower powers of a. Most polynomials in use have few.
    rewriting: Vec<(usize, F::Element)>,
}

impl<F: Base> Extension<F> {
    pub(super) fn new(base: F, minimal: &[BigInt]) -> Self {
        let minimal: Vec<_> = minimal.iter().map(|coefficient| base.integer(coefficient)).collect();
        let tail = minimal[..minimal.len() - 1].iter().map(|coefficient| base.neg(coefficient));
        let rewriting = tail.enumerate().filter(|(_, coefficient)| !base.is_zero(coefficient)).collect();
        Self { width: base.width(), base, minimal, rewriting }
    }

    fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    fn unpack(&self, a: &GeneralElement) -> Coordinates<F> {
        let stored = a.words().chunks(self.width).map(F::load);
        stored.chain(std::iter::repeat(self.base.zero())).take(self.degree()).collect()
    }

    fn pack(&self, coordinates: impl Iterator<Item = F::Element>) -> GeneralElement {
        let mut words = SmallVec::<[u64; 16]>::new();
        for coordinate in coordinates {
            words.extend(F::words(&coordinate).iter().copied().chain(std::iter::repeat(0)).take(self.width));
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
                sum[at..].iter_mut().zip(&b).for_each(|(sum, b)| base.add_product(sum, a, b));
            }
        }
        for top in (degree..sum.len()).rev() {
            let lead = sum[top].clone();
            self.rewriting.iter().for_each(|(at, c)| base.add_product(&mut sum[top - degree + at], &lead, c));
        }
        self.pack(sum.into_iter().take(degree))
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
