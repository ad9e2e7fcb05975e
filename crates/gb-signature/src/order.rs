//! Signatures and the orders on them.

use std::cmp::Ordering;
use std::str::FromStr;

use gb_poly::interned::{Id, Table};
use gb_poly::{Error, Monomial};

/// An order on signatures t·eᵢ, with e₀ < e₁ < … numbered as the generators are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SignatureOrder {
    /// Position over term: by i, then by t.
    Pot,
    /// Term over position: by t, then by i.
    Top,
    /// [`Weighted`](Self::Weighted) by the generators' leading monomials.
    #[default]
    Schreyer,
    /// By t·wᵢ, then by i, given a weight wᵢ for each generator.
    Weighted(Vec<Monomial>),
}

impl FromStr for SignatureOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "pot" => Ok(Self::Pot),
            "top" => Ok(Self::Top),
            "schreyer" => Ok(Self::Schreyer),
            _ => Err(Error::Invalid(format!("`{text}` is not a signature order: use pot, top or schreyer"))),
        }
    }
}

/// The signature t·eᵢ, held as t·wᵢ so that no comparison needs the weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sig {
    pub(crate) index: u32,
    pub(crate) weighted: Id,
}

impl Sig {
    /// The paper's signature 0, for an element of a basis known beforehand. Carrying the leading
    /// monomial makes all such elements equal under <gvw, so they form no pairs with each other.
    pub(crate) fn zero(lead: Id) -> Self {
        Self { index: u32::MAX, weighted: lead }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.index == u32::MAX
    }
}

/// A [`SignatureOrder`] at work, open to new generators.
#[derive(Clone, Debug)]
pub(crate) struct ModuleOrder {
    position_first: bool,
    weights: Vec<Id>,
    /// Each generator's place among the others, from 1; the signature 0 has place 0.
    places: Vec<u32>,
}

impl ModuleOrder {
    pub(crate) fn new(position_first: bool) -> Self {
        Self { position_first, weights: Vec::new(), places: Vec::new() }
    }

    /// The signature of a new generator, placed just before generator `before`, or else last.
    pub(crate) fn insert(&mut self, weight: Id, before: Option<u32>) -> Sig {
        let index = self.places.len() as u32;
        let place = before.map_or(index + 1, |before| self.place(before));
        self.places.iter_mut().for_each(|other| *other += u32::from(*other >= place));
        self.places.push(place);
        self.weights.push(weight);
        Sig { index, weighted: weight }
    }

    pub(crate) fn weights(&self) -> &[Id] {
        &self.weights
    }

    pub(crate) fn is_position_first(&self) -> bool {
        self.position_first
    }

    #[inline]
    fn place(&self, index: u32) -> u32 {
        self.places.get(index as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn compare(&self, table: &Table, a: Sig, b: Sig) -> Ordering {
        self.decide(a, b, || table.compare(a.weighted, b.weighted))
    }

    /// Whether two signatures belong in one matrix.
    pub(crate) fn same_degree(&self, table: &Table, a: Sig, b: Sig) -> bool {
        table.grade(a.weighted) == table.grade(b.weighted) && (!self.position_first || a.index == b.index)
    }

    /// Compares s·a with t·b.
    #[inline]
    pub(crate) fn compare_multiples(&self, table: &Table, (s, a): (Id, Sig), (t, b): (Id, Sig)) -> Ordering {
        self.decide(a, b, || table.compare_products((s, a.weighted), (t, b.weighted)))
    }

    #[inline]
    fn decide(&self, a: Sig, b: Sig, terms: impl FnOnce() -> Ordering) -> Ordering {
        let positions = self.place(a.index).cmp(&self.place(b.index));
        if self.position_first { positions.then_with(terms) } else { terms().then(positions) }
    }
}
