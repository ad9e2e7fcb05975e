//! A hash table that numbers products of keys: the inner loop of symbolic preprocessing and of streaming.

use std::hash::{Hash, Hasher};

use gb_poly::interned::Id;
use gb_poly::{Error, Limit};

use super::packing::LONGEST_KEY;

type Guards = [u64; LONGEST_KEY];

const FIRST_SLOTS: usize = 1 << 10;
/// At least this many slots for each one in use, because a second probe is a mispredicted branch.
const SLOTS_PER_KEY: usize = 4;

/// A monomial, packed and with its [code](super::coding).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Key<const N: usize> {
    pub(crate) words: [u64; N],
    code: u64,
}

impl<const N: usize> Key<N> {
    #[inline(always)]
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self {
            words: zip(&self.words, &other.words, u64::wrapping_add),
            code: self.code.wrapping_add(other.code),
        }
    }

    /// An exponent that is too small borrows, which is an overflow too.
    #[inline(always)]
    pub(super) fn over(&self, other: &Self) -> Self {
        Self {
            words: zip(&self.words, &other.words, u64::wrapping_sub),
            code: self.code.wrapping_sub(other.code),
        }
    }

    #[inline(always)]
    pub(crate) fn overflows(&self, guards: &Guards) -> bool {
        any(zip(&self.words, &std::array::from_fn(|at| guards[at]), |word, guard| word & guard))
    }
}

impl<const N: usize> Hash for Key<N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.code);
    }
}

/// The keys of the stored rows' monomials and of the multipliers, by their numbers in the ring's table.
#[derive(Clone, Copy)]
pub(crate) struct KnownKeys<'a> {
    pub(super) words: &'a [u64],
    pub(super) codes: &'a [u64],
    /// Whether the monomials of this step all have different codes.
    pub(super) are_codes_exact: bool,
}

impl KnownKeys<'_> {
    #[inline(always)]
    pub(crate) fn key<const N: usize>(&self, monomial: Id) -> Key<N> {
        Key { words: self.words.as_chunks().0[monomial.index()], code: self.codes[monomial.index()] }
    }
}

#[inline(always)]
pub(super) fn zip<const N: usize>(a: &[u64; N], b: &[u64; N], combine: impl Fn(u64, u64) -> u64) -> [u64; N] {
    let mut words = *a;
    words.iter_mut().zip(b).for_each(|(word, &other)| *word = combine(*word, other));
    words
}

#[inline(always)]
fn any<const N: usize>(words: [u64; N]) -> bool {
    words.iter().fold(0, |all, word| all | word) != 0
}

/// Something that stands for a key.
pub(crate) trait Factor<const N: usize> {
    fn code(&self, known: &KnownKeys) -> u64;
    fn key(&self, known: &KnownKeys) -> Key<N>;
}

impl<const N: usize> Factor<N> for Id {
    #[inline(always)]
    fn code(&self, known: &KnownKeys) -> u64 {
        known.codes[self.index()]
    }

    #[inline(always)]
    fn key(&self, known: &KnownKeys) -> Key<N> {
        known.key(*self)
    }
}

impl<const N: usize> Factor<N> for Key<N> {
    #[inline(always)]
    fn code(&self, _: &KnownKeys) -> u64 {
        self.code
    }

    #[inline(always)]
    fn key(&self, _: &KnownKeys) -> Self {
        *self
    }
}

pub(crate) struct Numbering<'a, const N: usize> {
    known: KnownKeys<'a>,
    guards: &'a Guards,
    pub(super) words: Vec<[u64; N]>,
    codes: Vec<u64>,
    /// Open addressing. Number 0 is in no slot, and stands in all vacant ones, so that a look-up
    /// compares keys without first asking whether there is one.
    slots: Vec<u32>,
}

impl<'a, const N: usize> Numbering<'a, N> {
    pub(crate) fn new(known: KnownKeys<'a>, guards: &'a Guards) -> Self {
        Self { known, guards, words: Vec::new(), codes: Vec::new(), slots: vec![0; FIRST_SLOTS] }
    }

    pub(crate) fn len(&self) -> usize {
        self.codes.len()
    }

    pub(crate) fn clear(&mut self) {
        /// This many slots are wiped as soon as one is found.
        const WIPED: usize = 64;
        if self.len() * WIPED > self.slots.len() {
            self.slots.fill(0);
            self.codes.clear();
        }
        let shift = self.shift();
        for code in self.codes.drain(..) {
            let mut slot = (code >> shift) as usize;
            while std::mem::take(&mut self.slots[slot]) != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
        }
        self.words.clear();
    }

    #[inline(always)]
    pub(crate) fn key(&self, number: u32) -> Key<N> {
        Key { words: self.words[number as usize], code: self.codes[number as usize] }
    }

    /// Sets `numbers` to those of the products of `multiplier` with `factors`. New ones come in turn.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        multiplier: &Key<N>,
        factors: &[impl Factor<N>],
        numbers: &mut [u32],
    ) -> Result<(), Error> {
        for (factors, numbers) in factors.chunks(64).zip(numbers.chunks_mut(64)) {
            let mut missed = self.try_homes(multiplier, factors, numbers);
            while missed != 0 {
                let at = factors.len() - 1 - missed.trailing_zeros() as usize;
                let key = multiplier.times(&factors[at].key(&self.known));
                numbers[at] = self.find(&key).or_else(|slot| self.add(slot, &key))?;
                missed &= missed - 1;
            }
        }
        Ok(())
    }

    /// Tries the home slot of up to 64 products, with no branch, so that their cache misses overlap.
    /// Gives one bit for each that was not there, the last product lowest.
    #[inline(never)]
    fn try_homes(&self, multiplier: &Key<N>, factors: &[impl Factor<N>], found: &mut [u32]) -> u64 {
        if self.codes.is_empty() {
            return u64::MAX >> (64 - factors.len());
        }
        let (known, multiplier, slots, shift) = (self.known, *multiplier, &self.slots[..], self.shift());
        let products = found.iter_mut().zip(factors).map(|(number, factor)| {
            let code = multiplier.code.wrapping_add(factor.code(&known));
            *number = slots[(code >> shift) as usize];
            (factor, code, *number as usize)
        });
        if known.are_codes_exact {
            let codes = &self.codes[..];
            return products.fold(0, |missed, (_, code, at)| 2 * missed + u64::from(codes[at] != code));
        }
        let words = &self.words[..];
        products.fold(0, |missed, (factor, _, at)| {
            let product = multiplier.times(&factor.key(&known));
            2 * missed + u64::from(any(zip(&words[at], &product.words, |a, b| a ^ b)))
        })
    }

    /// What leaves of a code the slot where its search starts.
    #[inline(always)]
    fn shift(&self) -> u32 {
        self.slots.len().leading_zeros() + 1 + (u64::BITS - usize::BITS)
    }

    /// The number of `key`, or else a vacant slot for it.
    #[inline(always)]
    fn find(&mut self, key: &Key<N>) -> Result<u32, usize> {
        let home = (key.code >> self.shift()) as usize;
        let mut slot = home;
        loop {
            let number = self.slots[slot];
            if self.codes.get(number as usize) == Some(&key.code)
                && (self.known.are_codes_exact || self.words[number as usize] == key.words)
            {
                if number != 0 {
                    // A key that was just asked for is likelier to be asked for again than the other.
                    self.slots.swap(home, slot);
                }
                return Ok(number);
            } else if number == 0 {
                return Err(slot);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    fn add(&mut self, slot: usize, key: &Key<N>) -> Result<u32, Error> {
        // A product that overflowed has a guard set, and so equals no other.
        if key.overflows(self.guards) {
            return Err(Limit::Degree.into());
        }
        let number = self.len() as u32;
        self.words.push(key.words);
        self.codes.push(key.code);
        self.slots[slot] = number;
        if self.len() * SLOTS_PER_KEY > self.slots.len() {
            self.grow()?;
        }
        Ok(number)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        if self.len() > 1 << 30 {
            return Err(Limit::Size("over 2^30 columns").into());
        }
        // While the slots fit the cache, fewer rehashings matter more than their size.
        let size = self.slots.len() * if self.slots.len() < 1 << 16 { 4 } else { 2 };
        self.slots.clear();
        self.slots.resize(size, 0);
        let shift = self.shift();
        for (number, code) in (0..).zip(&self.codes) {
            let mut slot = (code >> shift) as usize;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = number;
        }
        Ok(())
    }
}
