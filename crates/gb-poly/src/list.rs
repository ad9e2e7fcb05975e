use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::{Monomial, Polynomial};

/// Storage from which a [`PolynomialList`] reads, in whatever layout its engine keeps.
#[doc(hidden)]
pub trait TermSource<E>: Send + Sync {
    /// Appends the non-zero terms of polynomial `index`, greatest first, each as its coefficient and
    /// its monomial's position in the list's [`monomials`](PolynomialList::monomials).
    fn read(&self, index: usize, terms: &mut Vec<(E, u32)>);

    /// The last of those terms.
    fn last_term(&self, index: usize) -> Option<(E, u32)> {
        let mut terms = Vec::new();
        self.read(index, &mut terms);
        terms.pop()
    }
}

impl<E: Clone + Send + Sync> TermSource<E> for Vec<Vec<(E, u32)>> {
    fn read(&self, index: usize, terms: &mut Vec<(E, u32)>) {
        terms.extend_from_slice(&self[index]);
    }
}

/// Non-zero polynomials that share their monomials, at a few bytes a term. Clones are cheap.
#[derive(Clone)]
pub struct PolynomialList<E> {
    monomials: Arc<[Monomial]>,
    leads: Arc<[u32]>,
    source: Arc<dyn TermSource<E>>,
}

impl<E> PolynomialList<E> {
    /// A list with one polynomial for each of `leads`, the positions of their leading monomials.
    #[doc(hidden)]
    pub fn new(
        monomials: impl Into<Arc<[Monomial]>>,
        leads: Vec<u32>,
        source: impl TermSource<E> + 'static,
    ) -> Self {
        Self { monomials: monomials.into(), leads: leads.into(), source: Arc::new(source) }
    }

    /// A list with the same monomials and leads, and the terms of `source`.
    #[doc(hidden)]
    pub fn with_terms<T>(&self, source: impl TermSource<T> + 'static) -> PolynomialList<T> {
        PolynomialList {
            monomials: self.monomials.clone(),
            leads: self.leads.clone(),
            source: Arc::new(source),
        }
    }

    /// The number of polynomials.
    pub fn len(&self) -> usize {
        self.leads.len()
    }

    /// Whether there is no polynomial, as in the basis of the zero ideal.
    pub fn is_empty(&self) -> bool {
        self.leads.is_empty()
    }

    /// Every monomial that occurs, and perhaps others, once each and in no particular order.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// The leading monomial of each polynomial.
    pub fn leading_monomials(&self) -> impl ExactSizeIterator<Item = &Monomial> + Clone {
        self.leads.iter().map(|&lead| &self.monomials[lead as usize])
    }

    /// Replaces the contents of `terms` by those of polynomial `index`, greatest first, each as
    /// its coefficient and a position in [`monomials`](Self::monomials); by nothing if there is none such.
    pub fn read(&self, index: usize, terms: &mut Vec<(E, u32)>) {
        terms.clear();
        if index < self.len() {
            self.source.read(index, terms);
        }
    }

    /// The last term that [`read`](Self::read) would give.
    #[doc(hidden)]
    pub fn last_term(&self, index: usize) -> Option<(E, u32)> {
        (index < self.len()).then(|| self.source.last_term(index))?
    }

    /// Polynomial `index`, unpacked.
    pub fn get(&self, index: usize) -> Option<Polynomial<E>> {
        (index < self.len()).then(|| self.unpack(index))
    }

    /// The polynomials, unpacked one at a time.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Polynomial<E>> + ExactSizeIterator + '_ {
        (0..self.len()).map(|index| self.unpack(index))
    }

    /// All the polynomials, unpacked.
    pub fn to_vec(&self) -> Vec<Polynomial<E>> {
        self.iter().collect()
    }

    fn unpack(&self, index: usize) -> Polynomial<E> {
        let mut terms = Vec::new();
        self.source.read(index, &mut terms);
        Polynomial {
            terms: terms.into_iter().map(|(c, at)| (c, self.monomials[at as usize].clone())).collect(),
        }
    }
}

/// Zero polynomials are left out.
impl<E: Clone + Send + Sync + 'static> FromIterator<Polynomial<E>> for PolynomialList<E> {
    fn from_iter<I: IntoIterator<Item = Polynomial<E>>>(polynomials: I) -> Self {
        let mut positions = HashMap::new();
        let mut monomials = Vec::new();
        let mut position = |monomial: Monomial| {
            *positions.entry(monomial).or_insert_with_key(|monomial: &Monomial| {
                monomials.push(monomial.clone());
                monomials.len() as u32 - 1
            })
        };
        let rows: Vec<Vec<_>> = polynomials
            .into_iter()
            .filter(|polynomial| !polynomial.is_zero())
            .map(|polynomial| polynomial.terms.into_iter().map(|(c, m)| (c, position(m))).collect())
            .collect();
        Self::new(monomials, rows.iter().map(|row| row[0].1).collect(), rows)
    }
}

impl<E: PartialEq> PartialEq for PolynomialList<E> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<E: fmt::Debug> fmt::Debug for PolynomialList<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}
