//! `ReduceCheckingSignatures`, carried on through the tail.

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Id, Interned, Table};
use gb_poly::{Control, Error};

use crate::engine::Element;
use crate::labels::Labels;
use crate::order::Sig;

/// The remembered rows are forgotten when they hold this many monomials.
const MOST_PRODUCTS: usize = 1 << 26;

/// The multiple that last reduced a monomial. Its tail's monomials begin at `start`.
#[derive(Clone, Copy, Debug)]
struct Row {
    element: u32,
    start: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Reducer<F: Field> {
    field: F,
    rest: Accumulator<F>,
    rows: Vec<Option<Row>>,
    products: Vec<Id>,
}

/// factor · multiplier · element
type Summand<'a, E> = (E, Id, &'a Element<E>);

impl<F: Field> Reducer<F> {
    pub(crate) fn new(field: F) -> Self {
        Self { rest: Accumulator::new(field.clone()), field, rows: Vec::new(), products: Vec::new() }
    }

    /// `multiplier · start`, with every term reduced that can be while keeping `signature`.
    pub(crate) fn reduce(
        &mut self,
        labels: &mut Labels,
        elements: &[Element<F::Element>],
        signature: Option<Sig>,
        multiplier: Id,
        start: &Element<F::Element>,
        control: &Control,
    ) -> Result<Element<F::Element>, Error> {
        let (one, p) = (self.field.one(), &start.polynomial);
        self.rest.add_multiple(&mut labels.table, &one, multiplier, p.monomials(), p.coefficients())?;
        let mut summands = vec![(one, multiplier, start)];
        let mut polynomial = Interned::default();
        while let Some((coefficient, monomial)) = self.rest.pop(&labels.table) {
            let Some(r) = labels.reducer(signature, monomial) else {
                polynomial.push(coefficient, monomial);
                continue;
            };
            control.check()?;
            let factor = self.field.neg(&coefficient);
            let tail = elements[r].polynomial.tail().1;
            let row = self.row(&mut labels.table, monomial, r, &elements[r].polynomial)?;
            self.rest.add(&labels.table, &factor, &self.products[row..][..tail.len()], tail);
            if !elements[r].cofactors.is_empty() {
                summands.push((factor, labels.table.colon(monomial, labels.elements[r].lead)?, &elements[r]));
            }
        }
        let cofactors = match polynomial.lead() {
            Some(_) => self.cofactors(&mut labels.table, &summands, control)?,
            None => Vec::new(),
        };
        Ok(Element { polynomial, cofactors })
    }

    /// Where the tail of the multiple of element `r` that leads with `monomial` begins.
    fn row(
        &mut self,
        table: &mut Table,
        monomial: Id,
        r: usize,
        p: &Interned<F::Element>,
    ) -> Result<usize, Error> {
        if let Some(Some(row)) = self.rows.get(monomial.index())
            && row.element as usize == r
        {
            return Ok(row.start as usize);
        }
        if self.products.len() > MOST_PRODUCTS {
            self.products.clear();
            self.rows.clear();
        }
        let start = self.products.len();
        let multiplier = table.colon(monomial, p.monomials()[0])?;
        table.multiply_all(multiplier, p.tail().0, &mut self.products)?;
        self.rows.resize(table.count(), None);
        self.rows[monomial.index()] = Some(Row { element: r as u32, start: start as u32 });
        Ok(start)
    }

    fn cofactors(
        &mut self,
        table: &mut Table,
        summands: &[Summand<'_, F::Element>],
        control: &Control,
    ) -> Result<Vec<Interned<F::Element>>, Error> {
        let generators = summands.iter().map(|(_, _, r)| r.cofactors.len()).max().unwrap_or(0);
        let mut cofactors = vec![Interned::default(); generators];
        for (index, sum) in cofactors.iter_mut().enumerate() {
            for (factor, multiplier, r) in summands {
                let Some(u) = r.cofactors.get(index) else { continue };
                control.check()?;
                self.rest.add_multiple(table, factor, *multiplier, u.monomials(), u.coefficients())?;
            }
            while let Some((coefficient, monomial)) = self.rest.pop(table) {
                sum.push(coefficient, monomial);
            }
        }
        Ok(cofactors)
    }
}
