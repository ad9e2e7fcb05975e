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

pub(crate) struct Numbering<'a, const N: usize> {
    known: KnownKeys<'a>,
    guards: &'a Guards,
    pub(super) words: Vec<[u64; N]>,
    codes: Vec<u64>,
    /// Open addressing. Number 0 is in no slot, and stands in all vacant ones, so that a look-up
    /// compares keys without first asking whether there is one.
    slots: Vec<u32>,
    slots_used: usize,
    /// Numbers that may be given again. Their keys must not come back, and their slots stay in use.
    pub(crate) released: Vec<u32>,
}

impl<'a, const N: usize> Numbering<'a, N> {
    pub(crate) fn new(known: KnownKeys<'a>, guards: &'a Guards) -> Self {
        let (words, codes, slots_used, released) = Default::default();
        Self { known, guards, words, codes, slots: vec![0; FIRST_SLOTS], slots_used, released }
    }

    /// One more than the greatest number so far.
    pub(crate) fn len(&self) -> usize {
        self.codes.len()
    }

    #[inline(always)]
    pub(crate) fn key(&self, number: u32) -> Key<N> {
        Key { words: self.words[number as usize], code: self.codes[number as usize] }
    }

    /// Sets `numbers` to those of the products of `multiplier` with `monomials`. `added` hears of new ones.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        multiplier: &Key<N>,
        monomials: &[Id],
        numbers: &mut [u32],
        mut added: impl FnMut(u32, &[u64; N]),
    ) -> Result<(), Error> {
        for (monomials, numbers) in monomials.chunks(64).zip(numbers.chunks_mut(64)) {
            let mut missed = self.try_homes(multiplier, monomials, numbers);
            while missed != 0 {
                let at = monomials.len() - 1 - missed.trailing_zeros() as usize;
                let key = multiplier.times(&self.known.key(monomials[at]));
                numbers[at] = match self.find(&key) {
                    Ok(number) => number,
                    Err(slot) => self.add(slot, &key).inspect(|&number| added(number, &key.words))?,
                };
                missed &= missed - 1;
            }
        }
        Ok(())
    }

    /// Tries the home slot of up to 64 products, with no branch, so that their cache misses overlap.
    /// Gives one bit for each that was not there, the last product lowest.
    #[inline(never)]
    fn try_homes(&self, multiplier: &Key<N>, monomials: &[Id], found: &mut [u32]) -> u64 {
        if self.codes.is_empty() {
            return u64::MAX >> (64 - monomials.len());
        }
        let (known, slots, shift) = (self.known, &self.slots[..], self.shift());
        let products = found.iter_mut().zip(monomials).map(|(number, &monomial)| {
            let code = multiplier.code.wrapping_add(known.codes[monomial.index()]);
            *number = slots[(code >> shift) as usize];
            (monomial, code, *number as usize)
        });
        if known.are_codes_exact {
            let codes = &self.codes[..];
            return products.fold(0, |missed, (_, code, at)| 2 * missed + u64::from(codes[at] != code));
        }
        let (factors, words) = (known.words.as_chunks().0, &self.words[..]);
        products.fold(0, |missed, (monomial, _, at)| {
            let product = zip(&multiplier.words, &factors[monomial.index()], u64::wrapping_add);
            2 * missed + u64::from(any(zip(&words[at], &product, |a, b| a ^ b)))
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
        let number = self.released.pop().unwrap_or(self.len() as u32);
        if number as usize == self.len() {
            self.words.push(key.words);
            self.codes.push(key.code);
        } else {
            (self.words[number as usize], self.codes[number as usize]) = (key.words, key.code);
        }
        if number != 0 {
            let home = (key.code >> self.shift()) as usize;
            self.slots[slot] = self.slots[home];
            self.slots[home] = number;
        }
        self.slots_used += 1;
        if self.slots_used * SLOTS_PER_KEY > self.slots.len() {
            self.refill()?;
        }
        Ok(number)
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        if self.len() > 1 << 30 {
            return Err(Limit::Size("over 2^30 columns").into());
        }
        // While the slots fit the cache, fewer rehashings matter more than their size.
        let thirds = if self.slots.len() < 1 << 16 { 9 } else { 4 };
        let size = (self.len() * SLOTS_PER_KEY * thirds / 3).next_power_of_two().max(self.slots.len());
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
        self.slots_used = self.len();
        Ok(())
    }
}
