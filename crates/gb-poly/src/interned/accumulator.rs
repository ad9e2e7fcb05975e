use gb_arith::Field;

use super::{Id, Table};
use crate::Error;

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
}

impl<F: Field> Accumulator<F> {
    /// The zero polynomial.
    pub fn new(field: F) -> Self {
        Self { field, sums: Vec::new(), heap: Vec::new(), products: Vec::new() }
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
                    self.sift_up(table, self.heap.len() - 1);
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

    /// Takes off the greatest term that is not certainly zero.
    pub fn pop(&mut self, table: &Table) -> Option<(F::Element, Id)> {
        while !self.heap.is_empty() {
            let greatest = self.heap.swap_remove(0);
            self.sift_down(table);
            if let Some(sum) = self.sums[greatest.index()].take().filter(|sum| !self.field.is_zero(sum)) {
                return Some((sum, greatest));
            }
        }
        None
    }

    fn sift_up(&mut self, table: &Table, mut position: usize) {
        while position > 0 && table.compare(self.heap[position], self.heap[(position - 1) / 2]).is_gt() {
            self.heap.swap(position, (position - 1) / 2);
            position = (position - 1) / 2;
        }
    }

    /// Sinks the top to a leaf and lets it rise, which halves the comparisons.
    fn sift_down(&mut self, table: &Table) {
        let mut position = 0;
        while let Some(&left) = self.heap.get(2 * position + 1) {
            let right =
                self.heap.get(2 * position + 2).is_some_and(|&right| table.compare(right, left).is_gt());
            let child = 2 * position + 1 + usize::from(right);
            self.heap.swap(position, child);
            position = child;
        }
        self.sift_up(table, position);
    }
}
