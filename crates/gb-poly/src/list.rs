use std::fmt;
use std::sync::Arc;

use gb_arith::integer::words::FractionWords;
use hashbrown::HashMap;

use crate::{Error, Monomial, Order, Polynomial};

/// Storage from which a [`PolynomialList`] reads, in whatever layout its engine keeps.
#[doc(hidden)]
pub trait TermSource<E>: Send + Sync {
    /// Appends the non-zero terms of polynomial `index`, greatest first, each as its coefficient and
    /// its monomial's position in the list's [`monomials`](PolynomialList::monomials).
    fn read(&self, index: usize, terms: &mut Vec<(E, u32)>);

    /// If the tail is stored as an array with some zeros, appends that to `values`, least term first, and gives
    /// the positions of its monomials.
    fn read_padded(&self, _index: usize, _values: &mut Vec<E>) -> Option<&[u32]> {
        None
    }

    /// If the coefficients are stored as words of fractions, visits the terms that [`read`](Self::read) would give.
    fn read_words(&self, _index: usize, _visit: &mut dyn FnMut(FractionWords, u32)) -> Option<()> {
        None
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

    /// Where the terms are stored, for readers that can take them as they are.
    #[doc(hidden)]
    pub fn source(&self) -> &dyn TermSource<E> {
        &*self.source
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

/// Several lists, and for each polynomial its list and its index there.
struct Interleaved<E> {
    /// Each list, with the new positions of its monomials.
    parts: Vec<(PolynomialList<E>, Vec<u32>)>,
    places: Vec<(usize, usize)>,
}

impl<E> TermSource<E> for Interleaved<E> {
    fn read(&self, index: usize, terms: &mut Vec<(E, u32)>) {
        let ((part, index), start) = (self.places[index], terms.len());
        let (list, positions) = &self.parts[part];
        list.source.read(index, terms);
        terms[start..].iter_mut().for_each(|(_, at)| *at = positions[*at as usize]);
    }

    fn read_words(&self, index: usize, visit: &mut dyn FnMut(FractionWords, u32)) -> Option<()> {
        let (part, index) = self.places[index];
        let (list, positions) = &self.parts[part];
        list.source.read_words(index, &mut |fraction, at| visit(fraction, positions[at as usize]))
    }
}

impl<E: 'static> PolynomialList<E> {
    /// The polynomials of all `lists` whose leads `keep` accepts, by ascending lead, without unpacking
    /// them. `rename` gives a list's monomial in the common ring, and must keep the order of its terms.
    #[doc(hidden)]
    pub fn interleaved(
        lists: Vec<Self>,
        rename: &dyn Fn(usize, &Monomial) -> Result<Monomial, Error>,
        keep: &dyn Fn(usize, &Monomial) -> bool,
        order: &Order,
    ) -> Result<Self, Error> {
        let (mut numbering, mut parts, mut rows) = (Numbering::default(), Vec::new(), Vec::new());
        for (part, list) in lists.into_iter().enumerate() {
            let positions =
                list.monomials.iter().map(|monomial| Ok(numbering.position(rename(part, monomial)?)));
            let positions = positions.collect::<Result<Vec<_>, Error>>()?;
            let leads =
                list.leads.iter().enumerate().filter(|&(_, &at)| keep(part, &list.monomials[at as usize]));
            rows.extend(leads.map(|(index, &at)| (positions[at as usize], (part, index))));
            parts.push((list, positions));
        }
        let leads = Vec::from_iter(rows.iter().map(|&(lead, _)| &numbering.monomials[lead as usize]));
        let (leads, places) = order.descending(&leads).into_iter().rev().map(|row| rows[row]).unzip();
        Ok(Self::new(numbering.monomials, leads, Interleaved { parts, places }))
    }
}

/// Monomials, each once.
#[derive(Default)]
struct Numbering {
    monomials: Vec<Monomial>,
    positions: HashMap<Monomial, u32>,
}

impl Numbering {
    fn position(&mut self, monomial: Monomial) -> u32 {
        *self.positions.entry(monomial).or_insert_with_key(|monomial: &Monomial| {
            self.monomials.push(monomial.clone());
            self.monomials.len() as u32 - 1
        })
    }
}

/// Zero polynomials are left out.
impl<E: Clone + Send + Sync + 'static> FromIterator<Polynomial<E>> for PolynomialList<E> {
    fn from_iter<I: IntoIterator<Item = Polynomial<E>>>(polynomials: I) -> Self {
        let mut numbering = Numbering::default();
        let rows: Vec<Vec<_>> = polynomials
            .into_iter()
            .filter(|polynomial| !polynomial.is_zero())
            .map(|polynomial| polynomial.terms.into_iter().map(|(c, m)| (c, numbering.position(m))).collect())
            .collect();
        Self::new(numbering.monomials, rows.iter().map(|row| row[0].1).collect(), rows)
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
