use crate::Monomial;

/// A coefficient and its monomial.
pub type Term<E> = (E, Monomial);

/// Non-zero terms with coefficients `E`, descending in the order of the [`Ring`](crate::Ring) that
/// made them. [`Ring::polynomial`](crate::Ring::polynomial) makes one, or moves one to another ring.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<E> {
    pub(crate) terms: Vec<Term<E>>,
}

impl<E> Polynomial<E> {
    /// The polynomial with no terms.
    pub fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The terms, greatest first.
    pub fn terms(&self) -> &[Term<E>] {
        &self.terms
    }

    /// The terms, greatest first, by value.
    pub fn into_terms(self) -> Vec<Term<E>> {
        self.terms
    }

    /// The greatest monomial, unless the polynomial is zero.
    pub fn leading_monomial(&self) -> Option<&Monomial> {
        self.terms.first().map(|(_, monomial)| monomial)
    }

    /// The coefficient of the greatest monomial, unless the polynomial is zero.
    pub fn leading_coefficient(&self) -> Option<&E> {
        self.terms.first().map(|(coefficient, _)| coefficient)
    }

    /// The same terms with other coefficients, which must not be zero. `None` if `convert` gives that.
    #[doc(hidden)]
    pub fn with_coefficients<T>(&self, convert: impl Fn(&E) -> Option<T>) -> Option<Polynomial<T>> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (coefficient, monomial) in &self.terms {
            terms.push((convert(coefficient)?, monomial.clone()));
        }
        Some(Polynomial { terms })
    }

    /// The variables of each term in turn.
    #[doc(hidden)]
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().flat_map(|(_, monomial)| monomial.powers()).map(|(variable, _)| variable)
    }

    /// The total degree, unless the polynomial is zero.
    pub fn degree(&self) -> Option<u32> {
        self.terms.iter().map(|(_, monomial)| monomial.degree()).max()
    }
}

impl<E> Default for Polynomial<E> {
    fn default() -> Self {
        Self::zero()
    }
}
