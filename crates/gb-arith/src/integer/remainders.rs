//! The Chinese remainder theorem, for many numbers modulo the same primes.
//!
//! With M the product of the primes, x ≡ Σ yⱼ·M/pⱼ where yⱼ = x·(M/pⱼ)⁻¹ modulo pⱼ. Taking off the
//! multiple of M nearest to that sum, which floating point finds, leaves the residue nearest to zero.

use num_bigint::BigUint;

use super::words::{WideSum, add_multiple, bits, negate, number, residue, trim};
use crate::{Field, PrimeField};

/// Up to this many terms, a table of the cofactors is faster than long products. It takes 128 KiB.
const MOST_IN_TABLE: usize = 128;

/// What depends only on the primes, which must differ.
#[doc(hidden)]
pub struct Remainders {
    fields: Vec<PrimeField>,
    /// (M/pⱼ)⁻¹ modulo pⱼ.
    inverses: Vec<u64>,
    terms: Vec<Summand>,
    tree: Tree,
    /// −M in two's complement, with a word to spare.
    negated: Vec<u64>,
}

/// One prime, or two that share a term of the sum, since y/p + z/q = (y·q + z·p)/(p·q) fits a word.
struct Summand {
    first: u64,
    second: Option<u64>,
    reciprocal: f64,
}

/// Some terms, with the product m of their moduli.
struct Tree {
    modulus: BigUint,
    branches: Branches,
}

enum Branches {
    /// For each word, lowest first, that word of each term's cofactor in m.
    Table(Vec<u64>),
    Halves(Box<[Tree; 2]>),
}

impl Summand {
    fn modulus(&self) -> u64 {
        self.first * self.second.unwrap_or(1)
    }
}

impl Tree {
    fn new(terms: &[Summand]) -> Self {
        if terms.len() > MOST_IN_TABLE {
            let (left, right) = terms.split_at(terms.len() / 2);
            let halves = Box::new([Self::new(left), Self::new(right)]);
            return Self {
                modulus: &halves[0].modulus * &halves[1].modulus,
                branches: Branches::Halves(halves),
            };
        }
        let modulus: BigUint = terms.iter().map(Summand::modulus).product();
        let mut table = vec![0; terms.len() * modulus.iter_u64_digits().len()];
        for (place, term) in terms.iter().enumerate() {
            let column = table.iter_mut().skip(place).step_by(terms.len());
            column.zip((&modulus / term.modulus()).iter_u64_digits()).for_each(|(cell, word)| *cell = word);
        }
        Self { modulus, branches: Branches::Table(table) }
    }

    /// Appends M/p modulo p for each prime p here, given M/m modulo m.
    fn cofactors(&self, terms: &[Summand], outside: &BigUint, cofactors: &mut Vec<u64>) {
        if let Branches::Halves(halves) = &self.branches {
            let ([left, right], (first, second)) = (&**halves, terms.split_at(terms.len() / 2));
            left.cofactors(first, &(outside % &left.modulus * &right.modulus % &left.modulus), cofactors);
            return right.cofactors(
                second,
                &(outside % &right.modulus * &left.modulus % &right.modulus),
                cofactors,
            );
        }
        let whole = outside * &self.modulus;
        for prime in terms.iter().flat_map(|term| [Some(term.first), term.second]).flatten() {
            cofactors.push((&whole / prime % prime).iter_u64_digits().next().unwrap_or(0));
        }
    }

    /// Sets `sum` to Σ digit·cofactor, perhaps with zeros at the top.
    fn sum(&self, digits: &[u64], sum: &mut Vec<u64>) {
        match &self.branches {
            Branches::Table(table) => {
                sum.clear();
                let mut total = WideSum::default();
                for words in table.chunks_exact(digits.len().max(1)) {
                    words.iter().zip(digits).for_each(|(&word, &digit)| total.add_product(word, digit));
                    sum.push(total.shift());
                }
                sum.push(total.shift());
            }
            Branches::Halves(halves) => {
                let ([left, right], (first, second)) = (&**halves, digits.split_at(digits.len() / 2));
                left.sum(first, sum);
                let part = number(sum) * &right.modulus;
                right.sum(second, sum);
                *sum = (part + number(sum) * &left.modulus).to_u64_digits();
            }
        }
    }
}

impl Remainders {
    pub fn new(fields: &[PrimeField]) -> Self {
        let (mut primes, mut terms) = (fields.iter().map(Field::characteristic).peekable(), Vec::new());
        while let Some(first) = primes.next() {
            let second = primes.next_if(|&second| first.max(second) < 1 << 31);
            terms.push(Summand { first, second, reciprocal: 1.0 / (first * second.unwrap_or(1)) as f64 });
        }
        let (tree, mut inverses) = (Tree::new(&terms), Vec::new());
        tree.cofactors(&terms, &1u32.into(), &mut inverses);
        inverses.iter_mut().zip(fields).for_each(|(value, field)| *value = field.inv(value).unwrap_or(0));
        let mut negated = tree.modulus.to_u64_digits();
        negated.push(0);
        negate(&mut negated);
        Self { fields: fields.to_vec(), inverses, terms, tree, negated }
    }

    pub fn fields(&self) -> &[PrimeField] {
        &self.fields
    }

    pub fn modulus(&self) -> &BigUint {
        &self.tree.modulus
    }

    pub fn combiner(&self) -> Combiner<'_> {
        Combiner { remainders: self, multipliers: self.inverses.clone(), digits: Vec::new() }
    }
}

/// Finds numbers from their residues, times a scale that starts at 1.
#[doc(hidden)]
pub struct Combiner<'a> {
    remainders: &'a Remainders,
    multipliers: Vec<u64>,
    digits: Vec<u64>,
}

impl Combiner<'_> {
    /// Multiplies all later results by `factor`.
    pub fn scale(&mut self, factor: &BigUint) {
        let words = factor.to_u64_digits();
        for (multiplier, field) in self.multipliers.iter_mut().zip(&self.remainders.fields) {
            *multiplier = field.mul(multiplier, &residue(&words, field));
        }
    }

    /// Sets `magnitude` from the number with these residues, and says whether it is negative.
    pub fn combine(&mut self, residues: &[u64], magnitude: &mut Vec<u64>) -> bool {
        let Remainders { fields, terms, tree, negated, .. } = self.remainders;
        self.digits.resize(terms.len(), 0);
        let (mut quotient, mut at) = (0.5, 0);
        for (term, place) in terms.iter().zip(&mut self.digits) {
            *place = match term.second {
                None => fields[at].mul(&residues[at], &self.multipliers[at]),
                Some(second) => {
                    let share = |at: usize| fields[at].reduce(residues[at] * self.multipliers[at]);
                    share(at) * second + share(at + 1) * term.first
                }
            };
            at += 1 + usize::from(term.second.is_some());
            quotient += *place as f64 * term.reciprocal;
        }
        tree.sum(&self.digits, magnitude);
        magnitude.resize(negated.len(), 0);
        add_multiple(magnitude, negated, quotient as u64);
        let negative = magnitude[magnitude.len() - 1] >> 63 == 1;
        if negative {
            negate(magnitude);
        }
        trim(magnitude);
        negative
    }

    /// Whether a result is at least `margin` bits shorter than the modulus.
    pub fn is_short(&self, magnitude: &[u64], margin: u64) -> bool {
        bits(magnitude) + margin <= self.remainders.modulus().bits()
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn numbers_come_back_from_their_residues() {
        let random = &mut SmallRng::seed_from_u64(1);
        for (count, widths) in [(1, [31, 31]), (2, [31, 31]), (7, [31, 64]), (40, [20, 62]), (701, [31, 31])]
        {
            let mut draw = || PrimeField::random(widths[random.random_range(0..2)], random);
            let fields: Vec<_> = (0..count).map(|_| draw()).collect();
            let remainders = Remainders::new(&fields);
            let (mut combiner, mut magnitude) = (remainders.combiner(), Vec::new());
            combiner.scale(&3u32.into());
            let large = BigInt::from(remainders.modulus() / 7u32);
            for value in [BigInt::ZERO, (-1).into(), -&large, large] {
                let residues: Vec<_> = fields.iter().map(|field| field.integer(&value)).collect();
                let negative = combiner.combine(&residues, &mut magnitude);
                assert_eq!((negative, number(&magnitude)), (value < BigInt::ZERO, value.magnitude() * 3u32));
            }
        }
    }
}
