//! The elements of prime fields as limbs.

use gb_arith::{Field, GeneralElement, GeneralField, PrimeField, Storage};

use super::operations::{BITS, MASK};

/// A prime field that stores x as the residue of x·ρ, for some power of two ρ, in at most L limbs.
pub(crate) trait Limbed<const L: usize>: Field {
    /// An entry of a stored row.
    type Word: Copy + PartialEq + Send + Sync;

    /// log₂ ρ.
    fn scale(&self) -> u32;
    fn word(element: &Self::Element) -> Self::Word;
    fn element(limbs: [u64; L]) -> Self::Element;
    fn limbs(word: &Self::Word) -> [u64; L];
    fn from_limbs(limbs: [u64; L]) -> Self::Word;
}

/// The limbs of a number, given its words.
#[inline]
pub(super) fn split<const L: usize>(words: &[u64]) -> [u64; L] {
    let word = |at: usize| u128::from(*words.get(at).unwrap_or(&0));
    std::array::from_fn(|limb| {
        let start = limb * BITS as usize;
        ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64 & MASK
    })
}

impl Limbed<2> for PrimeField {
    type Word = u64;

    fn scale(&self) -> u32 {
        0
    }

    fn word(element: &u64) -> u64 {
        *element
    }

    fn element(limbs: [u64; 2]) -> u64 {
        Self::from_limbs(limbs)
    }

    #[inline(always)]
    fn limbs(word: &u64) -> [u64; 2] {
        [word & MASK, word >> BITS]
    }

    fn from_limbs([low, high]: [u64; 2]) -> u64 {
        high << BITS | low
    }
}

impl Limbed<5> for GeneralField {
    type Word = [u64; 5];

    fn scale(&self) -> u32 {
        if let Storage::Montgomery { words } = self.storage() { 64 * words as u32 } else { 0 }
    }

    fn word(element: &GeneralElement) -> [u64; 5] {
        split(&element.array::<4>())
    }

    fn element(limbs: [u64; 5]) -> GeneralElement {
        // Word i starts 12·i bits into limb i.
        let word = |at: usize| limbs[at] >> (12 * at) | limbs[at + 1] << (BITS as usize - 12 * at);
        GeneralElement::from_words(&std::array::from_fn::<_, 4, _>(word))
    }

    #[inline(always)]
    fn limbs(word: &[u64; 5]) -> [u64; 5] {
        *word
    }

    fn from_limbs(limbs: [u64; 5]) -> [u64; 5] {
        limbs
    }
}
