//! The signatures and leading monomials of the set R: all that the criteria look at.

use std::cmp::{Ordering, Reverse};

use gb_arith::sort;
use gb_poly::interned::{Divisors, Id, Table};

use crate::order::{ModuleOrder, Sig};
use crate::sieve::{Mask, Sieve};

/// A non-zero element of R, without its polynomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) signature: Sig,
    pub(crate) lead: Id,
    pub(crate) terms: u32,
}

/// The >gvw-greatest divisor of a monomial among the first `seen` elements.
#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    seen: u32,
    best: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Labels {
    pub(crate) table: Table,
    pub(crate) order: ModuleOrder,
    pub(crate) sieve: Sieve,
    pub(crate) elements: Vec<Label>,
    /// The mask of each leading monomial.
    pub(crate) masks: Vec<Mask>,
    /// r <gvw s exactly when `ranks[r] < ranks[s]`.
    pub(crate) ranks: Vec<u32>,
    /// One element of each rank.
    ladder: Vec<u32>,
    leads: Divisors,
    choices: Vec<Choice>,
}

impl Labels {
    pub(crate) fn new(table: Table, order: ModuleOrder, sieve: Sieve) -> Self {
        let (elements, masks, ranks, ladder, leads, choices) = Default::default();
        Self { table, order, sieve, elements, masks, ranks, ladder, leads, choices }
    }

    /// Adds an element and returns its number.
    pub(crate) fn push(&mut self, label: Label) -> usize {
        let number = self.elements.len();
        let found = self.ladder.binary_search_by(|&r| self.gvw(r as usize, label.signature, label.lead));
        let rank = found.unwrap_or_else(|rank| {
            self.ranks.iter_mut().for_each(|other| *other += u32::from(*other >= rank as u32));
            self.ladder.insert(rank, number as u32);
            rank
        });
        self.ranks.push(rank as u32);
        self.masks.push(self.sieve.mask(&self.table, label.lead));
        self.leads.push(&self.table, label.lead);
        self.elements.push(label);
        number
    }

    /// Compares element `r` under <gvw with a polynomial of this signature and leading monomial.
    #[inline]
    pub(crate) fn gvw(&self, r: usize, signature: Sig, lead: Id) -> Ordering {
        self.gvw_in(&self.table, r, signature, lead)
    }

    /// [`gvw`](Self::gvw) while the table is lent out.
    #[inline]
    pub(crate) fn gvw_in(&self, table: &Table, r: usize, signature: Sig, lead: Id) -> Ordering {
        let r = self.elements[r];
        self.order.compare_multiples(table, (r.lead, signature), (lead, r.signature))
    }

    /// The elements, the >gvw-greatest first; of equals, the latest.
    pub(crate) fn descending(&self) -> Vec<usize> {
        let mut descending: Vec<_> = (0..self.elements.len()).collect();
        sort::by_key(&mut descending, |&r| Reverse((self.ranks[r], r)));
        descending
    }

    /// The table, and beside it the search for reducers.
    #[inline]
    pub(crate) fn search(&mut self) -> (&mut Table, ReducerSearch<'_>) {
        let Self { table, order, elements, ranks, leads, choices, .. } = self;
        (table, ReducerSearch { order, elements, ranks, leads, choices })
    }

    /// The >gvw-greatest element whose leading monomial divides `monomial`; of equals, the shortest.
    pub(crate) fn greatest_divisor(&mut self, monomial: Id) -> Option<usize> {
        let (table, mut search) = self.search();
        search.reducer(table, None, monomial)
    }

    /// The elements of a minimal Gröbner basis, by ascending leading monomial. Of those with one
    /// leading monomial it takes the last, which had the most reducers.
    pub(crate) fn minimal(&self) -> Vec<usize> {
        let mut ascending: Vec<_> = (0..self.elements.len()).rev().collect();
        sort::by(&mut ascending, |&r, &s| self.table.compare(self.elements[r].lead, self.elements[s].lead));
        let mut kept = Divisors::default();
        ascending.retain(|&r| {
            let needed = kept.first(&self.table, self.elements[r].lead).is_none();
            if needed {
                kept.push(&self.table, self.elements[r].lead);
            }
            needed
        });
        ascending
    }
}

pub(crate) struct ReducerSearch<'a> {
    order: &'a ModuleOrder,
    elements: &'a [Label],
    ranks: &'a [u32],
    leads: &'a Divisors,
    choices: &'a mut Vec<Choice>,
}

impl ReducerSearch<'_> {
    /// The element that reduces `monomial` and keeps `signature` (Lemma 5); with no signature, any.
    #[inline]
    pub(crate) fn reducer(&mut self, table: &Table, signature: Option<Sig>, monomial: Id) -> Option<usize> {
        if self.choices.get(monomial.index()).is_none_or(|known| known.seen as usize != self.elements.len()) {
            self.choose(table, monomial);
        }
        let r = self.choices[monomial.index()].best? as usize;
        let Label { lead, signature: own, .. } = self.elements[r];
        signature
            .is_none_or(|sigma| self.order.compare_multiples(table, (lead, sigma), (monomial, own)).is_gt())
            .then_some(r)
    }

    fn choose(&mut self, table: &Table, monomial: Id) {
        /// Up to this many newcomers are quicker to test one by one than to look up.
        const FEW: usize = 16;
        self.choices.resize(table.count(), Choice::default());
        let Choice { seen, mut best } = self.choices[monomial.index()];
        let merit = |r: usize| (self.ranks[r], Reverse(self.elements[r].terms));
        let offer = |r: usize| {
            if best.is_none_or(|best| merit(r) > merit(best as usize)) {
                best = Some(r as u32);
            }
        };
        let unseen = seen as usize..self.elements.len();
        if unseen.len() <= FEW {
            unseen.filter(|&r| table.divides(self.elements[r].lead, monomial)).for_each(offer);
        } else {
            self.leads.for_each(table, monomial, offer);
        }
        self.choices[monomial.index()] = Choice { seen: self.elements.len() as u32, best };
    }
}
