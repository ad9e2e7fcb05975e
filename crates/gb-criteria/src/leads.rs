//! Leading monomials, polarised: each *threshold*, a power of one variable that some lead has
//! exactly, gets a bit, which is set in every lead that the power divides.
//!
//! Then division is inclusion and the lcm is the union. Past [`BITS`] thresholds they share bits,
//! and the masks only filter ahead of a look at the exponents.

use gb_poly::Monomial;
use hashbrown::HashMap;

pub(crate) const WORDS: usize = 4;
pub(crate) const BITS: usize = 64 * WORDS;

pub(crate) type Thresholds = [u64; WORDS];

/// The positions of the set bits, ascending.
#[inline]
pub(crate) fn bits<const N: usize>(words: [u64; N]) -> impl Iterator<Item = usize> {
    let (mut index, mut word) = (0, words[0]);
    std::iter::from_fn(move || {
        while word == 0 {
            index += 1;
            word = *words.get(index)?;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(64 * index + bit)
    })
}

#[inline]
pub(crate) fn has(mask: &Thresholds, bit: usize) -> bool {
    mask[bit / 64] >> (bit % 64) & 1 == 1
}

#[inline]
pub(crate) fn set(mask: &mut Thresholds, bit: usize) {
    mask[bit / 64] |= 1 << (bit % 64);
}

#[inline]
pub(crate) fn meet<const N: usize>(a: &[u64; N], b: &[u64; N]) -> bool {
    (0..N).fold(0, |common, i| common | a[i] & b[i]) != 0
}

#[inline]
pub(crate) fn without<const N: usize>(a: &Thresholds, b: &Thresholds) -> [u64; N] {
    std::array::from_fn(|i| a[i] & !b[i])
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Leads {
    pub(crate) monomials: Vec<Monomial>,
    pub(crate) masks: Vec<Thresholds>,
    /// For each variable, (exponent, bit) by ascending exponent.
    thresholds: HashMap<usize, Vec<(u32, usize)>>,
    threshold_count: usize,
    greatest_degree: u32,
    /// For each variable, the leads in which it occurs, ascending.
    occurrences: HashMap<usize, Vec<usize>>,
}

impl Leads {
    /// Adds a lead, and returns the bits that older leads gained by its new thresholds.
    pub(crate) fn push(&mut self, lead: &Monomial) -> Thresholds {
        let (mut mask, mut gained) = (Thresholds::default(), Thresholds::default());
        for (variable, exponent) in lead.powers() {
            let known = self.thresholds.entry(variable).or_default();
            let older = self.occurrences.entry(variable).or_default();
            let position = known.partition_point(|&(lower, _)| lower < exponent);
            let next = known.get(position).map(|&(next, _)| next);
            if next != Some(exponent) {
                let bit = self.threshold_count % BITS;
                self.threshold_count += 1;
                known.insert(position, (exponent, bit));
                if next.is_some() {
                    set(&mut gained, bit);
                    let higher = older.iter().filter(|&&f| self.monomials[f].exponent(variable) > exponent);
                    higher.for_each(|&f| set(&mut self.masks[f], bit));
                }
            }
            older.push(self.monomials.len());
            known[..=position].iter().for_each(|&(_, bit)| set(&mut mask, bit));
        }
        self.greatest_degree = self.greatest_degree.max(lead.degree());
        self.monomials.push(lead.clone());
        self.masks.push(mask);
        gained
    }

    /// The older leads that share a variable with lead `g`, ascending, if at most `most` occurrences show them.
    pub(crate) fn neighbours(&self, g: usize, most: usize) -> Option<Vec<usize>> {
        let lists = self.monomials[g].powers().map(|(variable, _)| &self.occurrences[&variable]);
        if self.monomials[g].is_one() || lists.clone().map(Vec::len).sum::<usize>() > most {
            return None;
        }
        let mut neighbours: Vec<_> = lists.flatten().copied().filter(|&f| f < g).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        Some(neighbours)
    }

    /// Whether lead `g` has a lower degree than some other, as a proper divisor must.
    pub(crate) fn may_divide_others(&self, g: usize) -> bool {
        self.monomials[g].degree() < self.greatest_degree
    }

    /// The words of a mask that are in use; over [`WORDS`] if thresholds share bits.
    pub(crate) fn width(&self) -> usize {
        self.threshold_count.div_ceil(64)
    }

    #[inline]
    fn is_exact(&self) -> bool {
        self.threshold_count <= BITS
    }

    #[inline]
    pub(crate) fn union(&self, a: usize, b: usize) -> Thresholds {
        let (a, b) = (&self.masks[a], &self.masks[b]);
        std::array::from_fn(|i| a[i] | b[i])
    }

    /// The test of whether a lead divides the lcm of leads `a` and `b`.
    #[inline]
    pub(crate) fn dividing(&self, a: usize, b: usize) -> impl Fn(usize) -> bool + Copy {
        let outside = self.union(a, b).map(|word| !word);
        move |i| !meet(&self.masks[i], &outside) && (self.is_exact() || self.exponents_divide(i, a, b))
    }

    #[inline(never)]
    fn exponents_divide(&self, divisor: usize, a: usize, b: usize) -> bool {
        let (a, b) = (&self.monomials[a], &self.monomials[b]);
        self.monomials[divisor].powers().all(|(v, e)| e <= a.exponent(v) || e <= b.exponent(v))
    }

    #[inline]
    pub(crate) fn coprime(&self, a: usize, b: usize) -> bool {
        !meet(&self.masks[a], &self.masks[b])
            || !self.is_exact() && self.monomials[a].is_coprime_to(&self.monomials[b])
    }

    /// A measure of lcm(a, b) that, for one `b`, grows strictly along proper division.
    pub(crate) fn excess(&self, a: usize, b: usize) -> u32 {
        if self.is_exact() {
            return without::<WORDS>(&self.masks[a], &self.masks[b])
                .iter()
                .map(|word| word.count_ones())
                .sum();
        }
        self.monomials[a].powers().map(|(v, e)| e.saturating_sub(self.monomials[b].exponent(v))).sum()
    }
}
