//! Monomials as *keys*: a few words that add under multiplication and compare as the monomials do.
//!
//! The table of a ring holds every monomial ever met, in a form that suits any ring. A matrix meets
//! millions that are never needed again, so it looks them up as keys, in a table of its own.

use gb_poly::interned::{Id, Table};
use gb_poly::{Error, Limit, Monomial, Order};

/// The sizes of keys, in words. Each compiles the builder once more.
pub(super) const KEY_SIZES: [usize; 3] = [2, 4, 8];
pub(super) const LONGEST_KEY: usize = 8;
/// An exponent takes at least two bits and its guard; more than the most would only be wasted.
const EXPONENT_BITS: std::ops::RangeInclusive<u32> = 3..=24;
/// A degree is seldom over four times the greatest exponent.
const EXTRA_DEGREE_BITS: u32 = 2;

/// One of the numbers that an order compares in turn.
enum Part {
    /// The weighted degree in these variables.
    Degree(std::ops::Range<usize>),
    /// A variable's exponent, and whether less of it makes the greater monomial.
    Exponent(usize, bool),
}

/// Where the exponents and degrees lie in a key. The top bit of each is a guard, which shows overflow.
pub(crate) struct Packing {
    pub(crate) words: usize,
    /// The key of each variable.
    units: Vec<[u64; LONGEST_KEY]>,
    /// The bits of an exponent, its guard among them.
    bits: u32,
    pub(super) greatest_exponent: u64,
    pub(crate) guards: [u64; LONGEST_KEY],
    /// The bits to invert before keys are compared.
    pub(crate) flips: [u64; LONGEST_KEY],
    /// The bits of all exponents, and for each word and guard the variable that lies there.
    exponents: [u64; LONGEST_KEY],
    variables: [[u8; 64]; LONGEST_KEY],
}

impl Packing {
    /// The roomiest packing into this many words, if there is one.
    pub(super) fn new(variables: usize, order: &Order, words: usize) -> Option<Self> {
        if variables > 64 * words / *EXPONENT_BITS.start() as usize {
            return None;
        }
        let grevlex = |block: std::ops::Range<usize>| {
            [Part::Degree(block.clone())].into_iter().chain(block.rev().map(|v| Part::Exponent(v, true)))
        };
        let lex = (0..variables).map(|v| Part::Exponent(v, false));
        let parts: Vec<_> = match *order {
            Order::Grevlex | Order::Weights(_) => grevlex(0..variables).collect(),
            Order::Grlex => [Part::Degree(0..variables)].into_iter().chain(lex).collect(),
            Order::Lex => lex.collect(),
            Order::Elimination(count) => grevlex(0..count).chain(grevlex(count..variables)).collect(),
            _ => return None,
        };
        let weights: Vec<_> = (0..variables).map(|v| order.grade(&Monomial::variable(v))).collect();
        EXPONENT_BITS.rev().find_map(|bits| Self::with_bits(&parts, &weights, words, bits))
    }

    fn with_bits(parts: &[Part], weights: &[u64], words: usize, bits: u32) -> Option<Self> {
        let weight_bits = weights.iter().max().map_or(0, |weight| weight.next_power_of_two().ilog2());
        let units = vec![[0; LONGEST_KEY]; weights.len()];
        let ([guards, flips, exponents], variables) = ([[0; LONGEST_KEY]; 3], [[0; 64]; LONGEST_KEY]);
        let greatest_exponent = (1 << (bits - 1)) - 1;
        let mut new = Self { words, units, bits, greatest_exponent, guards, flips, exponents, variables };
        let (mut word, mut shift) = (0, u64::BITS);
        for part in parts {
            let size =
                bits + if matches!(part, Part::Degree(_)) { EXTRA_DEGREE_BITS + weight_bits } else { 0 };
            (word, shift) = shift.checked_sub(size).map_or((word + 1, u64::BITS - size), |left| (word, left));
            *new.guards[..words].get_mut(word)? |= 1 << (shift + size - 1);
            match *part {
                Part::Degree(ref block) => {
                    block.clone().for_each(|v| new.units[v][word] |= weights[v] << shift)
                }
                Part::Exponent(variable, is_reversed) => {
                    new.units[variable][word] |= 1 << shift;
                    new.exponents[word] |= greatest_exponent << shift;
                    new.flips[word] |= if is_reversed { greatest_exponent << shift } else { 0 };
                    new.variables[word][(shift + size - 1) as usize] = variable as u8;
                }
            }
        }
        Some(new)
    }

    /// Multiplies `key` by a monomial. It fails with [`Limit::Degree`] if the product does not fit.
    pub(super) fn multiply(&self, key: &mut [u64], table: &Table, monomial: Id) -> Result<(), Error> {
        let mut excess = 0;
        table.for_each_power(monomial, |variable, exponent| {
            excess |= u64::from(exponent) & !self.greatest_exponent;
            for ((word, unit), guard) in key.iter_mut().zip(&self.units[variable]).zip(&self.guards) {
                *word = word.wrapping_add(unit.wrapping_mul(exponent.into()));
                excess |= *word & guard;
            }
        });
        if excess == 0 { Ok(()) } else { Err(Limit::Degree.into()) }
    }

    /// The word and the shift of a variable's exponent.
    pub(super) fn place(&self, variable: usize) -> (usize, u32) {
        let mut units = self.units[variable]
            .iter()
            .zip(self.exponents)
            .map(|(unit, exponents)| unit & exponents)
            .enumerate();
        units.find(|&(_, unit)| unit != 0).map_or((0, 0), |(word, unit)| (word, unit.trailing_zeros()))
    }

    pub(super) fn variables(&self) -> usize {
        self.units.len()
    }

    /// Visits the variables that occur in a key, with their exponents.
    #[inline(always)]
    pub(super) fn for_each_power(&self, key: &[u64], mut visit: impl FnMut(usize, u32)) {
        for ((word, exponents), variables) in key.iter().zip(self.exponents).zip(&self.variables) {
            // Adding the greatest exponent to any other but zero carries into its guard.
            let mut guards = ((word & exponents) + exponents) & !exponents;
            while guards != 0 {
                let guard = guards.trailing_zeros();
                visit(
                    variables[guard as usize].into(),
                    (word >> (guard + 1 - self.bits) & self.greatest_exponent) as u32,
                );
                guards &= guards - 1;
            }
        }
    }
}
