use gb_arith::Field;

use super::{Id, Interned, Table};
use crate::ring::require_computed;
use crate::{Control, Error};

/// Remembered multiples are all forgotten when they hold this many monomials, which take 64 MiB.
const MOST_REMEMBERED: usize = 1 << 24;

/// The work of finding a divisor, and of one new term in the heap.
const SEARCH_WORK: u64 = 60;
const HEAP_WORK: u64 = 60;

/// What becomes of a term in a division.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Fate {
    /// It joins the remainder.
    Remains,
    /// A multiple of this divisor cancels it.
    CancelledBy(usize),
    /// The caller has taken it over.
    Taken,
}

/// Numbered, monic divisors, and the choice among them.
#[doc(hidden)]
pub trait DivisorChoice<E> {
    /// `last` is the divisor that cancelled this monomial before, if that is remembered.
    fn fate(&mut self, table: &mut Table, term: (&E, Id), last: Option<usize>) -> Result<Fate, Error>;

    /// A divisor that was chosen. Its number must never come to mean another.
    fn divisor(&self, number: usize) -> &Interned<E>;
}

/// A polynomial under reduction: multiples are added, and terms taken off greatest first.
///
/// Coefficients sit in a dense array indexed by monomial, and a heap holds each pending monomial
/// once, so adding to a term that is already there costs no comparison.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Accumulator<F: Field> {
    field: F,
    sums: Vec<Option<F::Element>>,
    heap: Vec<Id>,
    products: Vec<Id>,
    /// For a monomial, the divisor that last cancelled it, and where in `tails` that multiple's tail
    /// begins. The next division will mostly meet the same monomials.
    multiples: Vec<Option<(u32, u32)>>,
    tails: Vec<Id>,
}

impl<F: Field> Accumulator<F> {
    /// The zero polynomial.
    pub fn new(field: F) -> Self {
        let (sums, heap, products, multiples, tails) = Default::default();
        Self { field, sums, heap, products, multiples, tails }
    }

    /// Adds `factor` times the terms given, which may repeat and come in any order.
    pub fn add(&mut self, table: &Table, factor: &F::Element, monomials: &[Id], coefficients: &[F::Element]) {
        self.sums.resize(self.sums.len().max(table.count()), None);
        let field = self.field.clone();
        for (&monomial, coefficient) in monomials.iter().zip(coefficients) {
            match &mut self.sums[monomial.index()] {
                Some(sum) => field.add_product(sum, factor, coefficient),
                vacant => {
                    *vacant = Some(field.mul(factor, coefficient));
                    self.heap.push(monomial);
                    sift_up(&mut self.heap, table);
                }
            }
        }
    }

    /// Adds `factor * multiplier` times the terms given.
    pub fn add_multiple(
        &mut self,
        table: &mut Table,
        factor: &F::Element,
        multiplier: Id,
        monomials: &[Id],
        coefficients: &[F::Element],
    ) -> Result<(), Error> {
        let mut products = std::mem::take(&mut self.products);
        products.clear();
        table.multiply_all(multiplier, monomials, &mut products)?;
        self.add(table, factor, &products, coefficients);
        self.products = products;
        Ok(())
    }

    /// Adds a polynomial.
    pub fn add_polynomial(&mut self, table: &Table, polynomial: &Interned<F::Element>) {
        self.add(table, &self.field.one(), polynomial.monomials(), polynomial.coefficients());
    }

    /// Takes off every term.
    pub fn take(&mut self, table: &Table) -> Interned<F::Element> {
        let mut terms = Interned::default();
        while let Some((coefficient, monomial)) = self.pop(table) {
            terms.push(coefficient, monomial);
        }
        terms
    }

    /// Takes off every term, and gives the remainder by `divisors`, which must be the same in each call.
    pub fn divide(
        &mut self,
        table: &mut Table,
        divisors: &mut dyn DivisorChoice<F::Element>,
        control: &Control,
    ) -> Result<Interned<F::Element>, Error> {
        let mut remainder = Interned::default();
        while let Some((coefficient, monomial)) = self.pop(table) {
            require_computed(&self.field, &coefficient)?;
            let last = self.multiples.get(monomial.index()).copied().flatten();
            match divisors.fate(table, (&coefficient, monomial), last.map(|(number, _)| number as usize))? {
                Fate::Remains => remainder.push(coefficient, monomial),
                Fate::CancelledBy(number) => {
                    let work =
                        self.cancel(table, (&coefficient, monomial), number, divisors.divisor(number))?;
                    control.spend(work)?;
                }
                Fate::Taken => {}
            }
        }
        Ok(remainder)
    }

    /// Subtracts the tail of the multiple of `divisor` that leads with this term, and gives the work.
    fn cancel(
        &mut self,
        table: &mut Table,
        (coefficient, monomial): (&F::Element, Id),
        number: usize,
        divisor: &Interned<F::Element>,
    ) -> Result<u64, Error> {
        let (monomials, tail) = divisor.tail();
        let mut each = tail.last().map_or(0, |last| self.field.product_cost(coefficient, last));
        let start = match self.multiples.get(monomial.index()) {
            Some(&Some((last, start))) if last as usize == number => start as usize,
            _ => {
                if self.tails.len() > MOST_REMEMBERED {
                    self.multiples.clear();
                    self.tails.clear();
                }
                let (start, multiplier) = (self.tails.len(), table.colon(monomial, divisor.monomials()[0])?);
                table.multiply_all(multiplier, monomials, &mut self.tails)?;
                self.multiples.resize(self.multiples.len().max(table.count()), None);
                self.multiples[monomial.index()] = Some((number as u32, start as u32));
                each += table.product_work();
                start
            }
        };
        let (tails, pending) = (std::mem::take(&mut self.tails), self.heap.len());
        self.add(table, &self.field.neg(coefficient), &tails[start..][..tail.len()], tail);
        self.tails = tails;
        Ok(SEARCH_WORK + each * tail.len() as u64 + HEAP_WORK * (self.heap.len() - pending) as u64)
    }

    /// Takes off the greatest term that is not certainly zero.
    pub fn pop(&mut self, table: &Table) -> Option<(F::Element, Id)> {
        while !self.heap.is_empty() {
            let greatest = self.heap.swap_remove(0);
            sift_down(&mut self.heap, table);
            if let Some(sum) = self.sums[greatest.index()].take().filter(|sum| !self.field.is_zero(sum)) {
                return Some((sum, greatest));
            }
        }
        None
    }
}

/// Lets the last entry of a heap rise to its place.
fn sift_up(heap: &mut [Id], table: &Table) {
    let mut position = heap.len().saturating_sub(1);
    while position > 0 && table.compare(heap[position], heap[(position - 1) / 2]).is_gt() {
        heap.swap(position, (position - 1) / 2);
        position = (position - 1) / 2;
    }
}

/// Sinks the top to a leaf and lets it rise, which halves the comparisons.
fn sift_down(heap: &mut [Id], table: &Table) {
    let mut position = 0;
    while let Some(&left) = heap.get(2 * position + 1) {
        let right = heap.get(2 * position + 2).is_some_and(|&right| table.compare(right, left).is_gt());
        let child = 2 * position + 1 + usize::from(right);
        heap.swap(position, child);
        position = child;
    }
    if position > 0 {
        sift_up(&mut heap[..=position], table);
    }
}
