//! A prime of one word.

use num_bigint::BigInt;

use super::{Arithmetic, GeneralElement, Storage};
use crate::{Field, PrimeField};

pub(super) struct Word(pub(super) PrimeField);

fn element(residue: u64) -> GeneralElement {
    GeneralElement::from_words(&[residue])
}

impl Arithmetic for Word {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        element(self.0.integer(value))
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        element(self.0.add(&a.words()[0], &b.words()[0]))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        element(self.0.neg(&a.words()[0]))
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        element(self.0.mul(&a.words()[0], &b.words()[0]))
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        self.0.inv(&a.words()[0]).map(element)
    }

    fn cost(&self, _: &GeneralElement) -> u64 {
        15
    }

    fn coordinates(&self, a: &GeneralElement) -> Vec<BigInt> {
        vec![a.words()[0].into()]
    }

    fn holds(&self, a: &GeneralElement) -> bool {
        *a == element(self.0.reduce(a.words()[0]))
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        self.0.random_element(words).map(element)
    }

    fn storage(&self) -> Storage {
        Storage::Residue
    }
}
