//! How a monomial is packed into words, so that the words add under multiplication and compare,
//! first to last, as the monomials do.
//!
//! In thousands of variables nearly all of those words would be zero. A *sparse* record has instead a word
//! for each variable that occurs. Its words still compare as the monomials do, but they do not add.

use std::ops::Range;

use crate::{MAX_DEGREE, Monomial, Order};

/// Records are sparse while that makes them this many times shorter, which pays for slower arithmetic.
const SPARSE_GAIN: usize = 16;

/// What one word of a record holds.
#[derive(Clone, Debug)]
enum WordKind {
    /// The total degree in these variables.
    Degree(Range<usize>),
    /// The weighted degree.
    Weight,
    /// The exponents of these variables, the last of them at the top if `reversed`, else at the bottom.
    Exponents { variables: Range<usize>, reversed: bool },
    /// One of these variables in the upper half and its exponent in the lower, or else zero. A run of such
    /// words goes from the last variable down if `reversed`, and else from the first up, complemented.
    Power { variables: Range<usize>, reversed: bool },
}

#[derive(Clone, Debug)]
pub(super) struct RecordLayout {
    pub(super) variables: usize,
    pub(super) order: Order,
    /// Bits for each exponent, the top one kept clear. Width 1 is a bit set, for the Boolean ring.
    pub(super) width: u32,
    /// 2^16 over the width, rounded up, which spares a division.
    per_bit: u32,
    /// The most variables in one monomial: all of them, unless the records are sparse.
    pub(super) support: usize,
    words: Vec<WordKind>,
    /// For each variable, its word and its shift there.
    places: Vec<(usize, u32)>,
    /// For each word, the bits that show an overflow.
    pub(super) guards: Vec<u64>,
    /// For each word, all ones if a greater word means a smaller monomial.
    pub(super) flips: Vec<u64>,
    /// The words that hold [`Order::grade`] and the total degree.
    pub(super) grade: usize,
    pub(super) degree: usize,
}

impl RecordLayout {
    /// The widest packing that takes no more words than one of `least_width` bits, for monomials in up to
    /// `least_support` variables.
    pub(super) fn new(variables: usize, order: &Order, least_width: u32, least_support: usize) -> Self {
        let words = variables.div_ceil((64 / least_width) as usize).max(1);
        let support = least_support.next_power_of_two();
        let support = if support * SPARSE_GAIN <= words { support } else { variables };
        let per_word = variables.div_ceil(words).max(2);
        let width = if least_width == 1 { 1 } else { (64 / per_word as u32).max(least_width) };
        let exponents = |block: Range<usize>, reversed: bool| {
            if support < variables {
                return vec![WordKind::Power { variables: block, reversed }; support];
            }
            let step = (64 / width) as usize;
            let starts = block.clone().step_by(step);
            let mut words: Vec<_> = starts
                .map(|v| WordKind::Exponents { variables: v..block.end.min(v + step), reversed })
                .collect();
            if reversed {
                words.reverse();
            }
            words
        };
        let degree = |block: Range<usize>| vec![WordKind::Degree(block)];
        let all = || 0..variables;
        let words = match *order {
            Order::Grevlex => [degree(all()), exponents(all(), true)].concat(),
            Order::Grlex => [degree(all()), exponents(all(), false)].concat(),
            Order::Lex => [exponents(all(), false), degree(all())].concat(),
            // Between monomials equal in the first block, the total degree decides as the second block's.
            Order::Elimination(k) => {
                [degree(0..k), exponents(0..k, true), degree(all()), exponents(k..variables, true)].concat()
            }
            Order::Weights(_) => [vec![WordKind::Weight], exponents(all(), true), degree(all())].concat(),
        };
        Self::from_words(variables, order.clone(), width, support, words)
    }

    fn from_words(variables: usize, order: Order, width: u32, support: usize, words: Vec<WordKind>) -> Self {
        let mut places = vec![(0, 0); if support < variables { 0 } else { variables }];
        let (mut guards, mut flips) = (vec![0; words.len()], vec![0; words.len()]);
        let (mut weight, mut degree) = (None, 0);
        for (index, word) in words.iter().enumerate() {
            match word {
                WordKind::Degree(_) => (guards[index], degree) = (u64::from(MAX_DEGREE) + 1, index),
                WordKind::Weight => (guards[index], weight) = (1 << 63, Some(index)),
                WordKind::Power { reversed, .. } => flips[index] = if *reversed { u64::MAX } else { 0 },
                WordKind::Exponents { variables, reversed } => {
                    flips[index] = if *reversed { u64::MAX } else { 0 };
                    for variable in variables.clone() {
                        let field =
                            if *reversed { variable - variables.start } else { variables.end - 1 - variable };
                        places[variable] = (index, field as u32 * width);
                        guards[index] |= 1 << (field as u32 * width + width - 1);
                    }
                }
            }
        }
        Self {
            variables,
            order,
            width,
            per_bit: (1u32 << 16).div_ceil(width),
            support,
            words,
            places,
            guards,
            flips,
            grade: weight.unwrap_or(degree),
            degree,
        }
    }

    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub(super) fn is_boolean(&self) -> bool {
        self.width == 1
    }

    #[inline]
    pub(super) fn is_sparse(&self) -> bool {
        self.support < self.variables
    }

    /// A layout that also holds `monomial`, unless this one does.
    pub(super) fn grown_for(&self, monomial: &Monomial) -> Option<Self> {
        let (width, support) = (self.width_for(monomial), monomial.powers().len());
        let fits = support <= self.support && width <= self.width;
        (!fits)
            .then(|| Self::new(self.variables, &self.order, width.max(self.width), support.max(self.support)))
    }

    /// The least width that holds every exponent of `monomial`.
    fn width_for(&self, monomial: &Monomial) -> u32 {
        let greatest = monomial.powers().map(|(_, exponent)| exponent).max().unwrap_or(0);
        if self.is_boolean() { 1 } else { 33 - greatest.leading_zeros() }
    }

    pub(super) fn pack(&self, monomial: &Monomial, record: &mut [u64]) {
        if self.is_sparse() {
            self.pack_sparse(monomial, record)
        } else {
            self.pack_dense(monomial.powers(), record)
        }
    }

    pub(super) fn holds_densely(&self, powers: &[(usize, u32)]) -> bool {
        !self.is_sparse()
            && powers.iter().fold(0, |all, &(_, exponent)| all | u64::from(exponent)) >> (self.width - 1) == 0
    }

    pub(super) fn pack_dense(&self, powers: impl Iterator<Item = (usize, u32)>, record: &mut [u64]) {
        record.fill(0);
        let mut degree = 0;
        for (variable, exponent) in powers {
            let ((word, shift), exponent) =
                (self.places[variable], u64::from(if self.is_boolean() { 1 } else { exponent }));
            record[word] |= exponent << shift;
            degree += exponent;
        }
        record[self.degree] = degree;
        if matches!(self.order, Order::Weights(_) | Order::Elimination(_)) {
            self.regrade(record);
        }
    }

    fn pack_sparse(&self, monomial: &Monomial, record: &mut [u64]) {
        record.fill(0);
        let powers = monomial.powers().map(|(v, e)| (v, if self.is_boolean() { 1 } else { u64::from(e) }));
        let mut index = 0;
        while let Some(word) = self.words.get(index) {
            let within = |block: &Range<usize>| {
                let block = block.clone();
                powers.clone().filter(move |(variable, _)| block.contains(variable))
            };
            match word {
                WordKind::Power { variables, reversed: true } => {
                    let words = within(variables).rev().map(|(v, e)| (v as u64) << 32 | e);
                    record[index..].iter_mut().zip(words).for_each(|(place, word)| *place = word);
                }
                WordKind::Power { variables, .. } => {
                    let words = within(variables).map(|(v, e)| !(v as u64) << 32 | e);
                    record[index..].iter_mut().zip(words).for_each(|(place, word)| *place = word);
                }
                WordKind::Degree(block) => record[index] = within(block).map(|(_, e)| e).sum(),
                _ => record[index] = powers.clone().map(|(v, e)| self.order.weight(v) * e).sum(),
            }
            index += if matches!(word, WordKind::Power { .. }) { self.support } else { 1 };
        }
    }

    fn sparse_powers<'a>(&'a self, record: &'a [u64]) -> impl Iterator<Item = (usize, u32)> + 'a {
        self.words.iter().zip(record).filter_map(|(word, &value)| match word {
            WordKind::Power { reversed, .. } if value != 0 => {
                Some(((if *reversed { value } else { !value } >> 32) as usize, value as u32))
            }
            _ => None,
        })
    }

    #[inline(never)]
    fn sparse_divides(&self, a: &[u64], b: &[u64]) -> bool {
        self.sparse_powers(a).all(|(v, e)| self.sparse_powers(b).any(|(w, f)| v == w && e <= f))
    }

    /// Visits the variables that occur, with their exponents, in no particular order.
    #[inline]
    pub(super) fn for_each_power(&self, record: &[u64], mut visit: impl FnMut(usize, u32)) {
        if self.is_sparse() {
            return self.sparse_powers(record).for_each(|(variable, exponent)| visit(variable, exponent));
        }
        let mask = (1 << self.width) - 1;
        for (word, &value) in self.words.iter().zip(record) {
            let WordKind::Exponents { variables, reversed } = word else { continue };
            let mut value = value;
            while value != 0 {
                let field = (value.trailing_zeros() * self.per_bit) >> 16;
                let (shift, field) = (field * self.width, field as usize);
                let variable = if *reversed { variables.start + field } else { variables.end - 1 - field };
                visit(variable, (value >> shift & mask) as u32);
                value &= !(mask << shift);
            }
        }
    }

    #[inline]
    pub(super) fn class_degrees(&self, record: &[u64], cap: u32, degrees: &mut [u32; 64]) {
        if self.variables > degrees.len() {
            return self
                .for_each_power(record, |v, exponent| degrees[v % 64] = cap.min(degrees[v % 64] + exponent));
        }
        let mask = (1 << self.width) - 1;
        for (degree, &(word, shift)) in degrees.iter_mut().zip(&self.places) {
            *degree = cap.min((record[word] >> shift & mask) as u32);
        }
    }

    /// Sets the exponent words of `record` to `combine(a, b, guard)`, and its degrees to match.
    #[inline]
    pub(super) fn combine(
        &self,
        record: &mut [u64],
        a: &[u64],
        b: &[u64],
        combine: impl Fn(u64, u64, u64) -> u64,
    ) {
        for (index, word) in record.iter_mut().enumerate() {
            *word = combine(a[index], b[index], self.guards[index]);
        }
        self.regrade(record);
    }

    fn regrade(&self, record: &mut [u64]) {
        for (index, word) in self.words.iter().enumerate() {
            let mut sum = 0;
            match word {
                WordKind::Exponents { .. } | WordKind::Power { .. } => continue,
                WordKind::Weight => {
                    self.for_each_power(record, |v, e| sum += self.order.weight(v) * u64::from(e))
                }
                WordKind::Degree(block) => {
                    for (word, &value) in self.words.iter().zip(&*record) {
                        if matches!(word, WordKind::Exponents { variables, .. } if variables.end <= block.end)
                        {
                            sum += self.sum_of_fields(value);
                        }
                    }
                }
            }
            record[index] = sum;
        }
    }

    #[inline]
    fn sum_of_fields(&self, mut value: u64) -> u64 {
        if self.is_boolean() {
            return value.count_ones().into();
        }
        let mut sum = 0;
        while value != 0 {
            sum += value & ((1 << self.width) - 1);
            value >>= self.width;
        }
        sum
    }

    /// Whether each field of `a` is at most that of `b`.
    #[inline]
    pub(super) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        if self.is_sparse() {
            return self.sparse_divides(a, b);
        }
        let mut words = a.iter().zip(b).zip(&self.guards);
        if self.is_boolean() {
            return words
                .zip(&self.words)
                .all(|(((a, b), _), word)| !matches!(word, WordKind::Exponents { .. }) || a & !b == 0);
        }
        words.all(|((a, b), guard)| (b | guard).wrapping_sub(*a) & guard == *guard)
    }

    /// `max(a - b, 0)` in each field of a word of exponents.
    #[inline]
    pub(super) fn excess(&self, a: u64, b: u64, guard: u64) -> u64 {
        if self.is_boolean() {
            return a & !b;
        }
        let difference = (a | guard).wrapping_sub(b);
        let kept = difference & guard;
        difference & (kept - (kept >> (self.width - 1)))
    }
}
