use smallvec::SmallVec;

use crate::{Error, Limit};

/// The greatest total degree of a monomial.
pub const MAX_DEGREE: u32 = i32::MAX as u32;

/// A product of variables, numbered from 0. Only those that occur take room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// (variable, exponent), by ascending variable, with no zero exponent.
    powers: SmallVec<[(u32, u32); 3]>,
}

impl Monomial {
    /// The empty product.
    pub fn one() -> Self {
        Self::default()
    }

    /// A single variable.
    ///
    /// # Panics
    /// If `index` does not fit 32 bits, as no ring's does.
    pub fn variable(index: usize) -> Self {
        Self::from_powers([(index, 1)]).expect("variables are numbered in 32 bits")
    }

    /// The monomial with one exponent for each variable.
    pub fn from_exponents(exponents: &[u32]) -> Result<Self, Error> {
        Self::from_powers(exponents.iter().copied().enumerate())
    }

    /// The product of (variable, exponent) pairs, which may repeat and come in any order.
    pub fn from_powers(powers: impl IntoIterator<Item = (usize, u32)>) -> Result<Self, Error> {
        let (mut product, mut degree) = (Self::one(), 0u32);
        for (variable, exponent) in powers.into_iter().filter(|&(_, exponent)| exponent > 0) {
            degree = degree.checked_add(exponent).filter(|&sum| sum <= MAX_DEGREE).ok_or(Limit::Degree)?;
            let variable = u32::try_from(variable).map_err(|_| Limit::Size("too many variables"))?;
            product.powers.push((variable, exponent));
        }
        product.normalise();
        Ok(product)
    }

    /// The monomial of powers of different variables, whose degree is within the limit.
    pub(crate) fn from_distinct(powers: &mut Powers) -> Self {
        powers.sort_unstable();
        Self { powers: SmallVec::from_slice(powers) }
    }

    fn normalise(&mut self) {
        self.powers.sort_unstable();
        self.powers.dedup_by(|next, kept| {
            let repeated = next.0 == kept.0;
            kept.1 += if repeated { next.1 } else { 0 };
            repeated
        });
    }

    /// The variables that occur, ascending, with their exponents.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + ExactSizeIterator + Clone + '_ {
        self.powers.iter().map(|&(variable, exponent)| (variable as usize, exponent))
    }

    /// The exponent of one variable.
    pub fn exponent(&self, variable: usize) -> u32 {
        let found = self.powers.binary_search_by_key(&variable, |&(variable, _)| variable as usize);
        found.map_or(0, |position| self.powers[position].1)
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u32 {
        self.powers.iter().map(|&(_, exponent)| exponent).sum()
    }

    /// Whether no variable occurs.
    pub fn is_one(&self) -> bool {
        self.powers.is_empty()
    }

    /// Whether `multiple` is a multiple of this monomial.
    pub fn divides(&self, multiple: &Self) -> bool {
        self.powers().all(|(variable, exponent)| exponent <= multiple.exponent(variable))
    }

    /// Whether the two share no variable.
    pub fn is_coprime_to(&self, other: &Self) -> bool {
        self.powers().all(|(variable, _)| other.exponent(variable) == 0)
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        Self::from_powers(self.powers().chain(other.powers()))
    }

    /// The least common multiple.
    pub fn lcm(&self, other: &Self) -> Result<Self, Error> {
        self.colon(other).mul(other)
    }

    /// The quotient, if `divisor` divides this monomial.
    pub fn div(&self, divisor: &Self) -> Option<Self> {
        divisor.divides(self).then(|| self.colon(divisor))
    }

    /// What is left after dividing by the common factor with `other`.
    #[must_use]
    pub fn colon(&self, other: &Self) -> Self {
        let left =
            self.powers.iter().map(|&(v, exponent)| (v, exponent.saturating_sub(other.exponent(v as usize))));
        Self { powers: left.filter(|&(_, exponent)| exponent > 0).collect() }
    }

    /// The product of the variables that occur.
    #[must_use]
    pub fn square_free(&self) -> Self {
        Self { powers: self.powers.iter().map(|&(variable, _)| (variable, 1)).collect() }
    }

    /// The powers before variable `first`, and the rest.
    pub(crate) fn split(&self, first: usize) -> (&Powers, &Powers) {
        self.powers.split_at(self.powers.partition_point(|&(variable, _)| (variable as usize) < first))
    }

    pub(crate) fn as_slice(&self) -> &Powers {
        &self.powers
    }
}

pub(crate) type Powers = [(u32, u32)];
