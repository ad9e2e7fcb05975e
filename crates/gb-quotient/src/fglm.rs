//! Faugère, Gianni, Lazard and Mora, *Efficient computation of zero-dimensional Gröbner bases by change
//! of ordering*.

use gb_arith::{Field, RowEchelon};
use gb_poly::interned::{Divisors, Id, Table};
use gb_poly::{Control, Error, Limit, Monomial, Order, PolynomialList, Ring};

use crate::Quotient;
use crate::action::add_rows;
use crate::action::dense_work;
use crate::quotient::MOST_ENTRIES;

/// A leading monomial, and the coefficients of the first standard monomials in its polynomial.
pub(crate) type Relation<E> = (Monomial, Vec<E>);

impl<F: Field> Quotient<F> {
    /// The reduced basis of the same ideal in another order, by ascending leading monomial.
    ///
    /// The field must be exact. The result is certain: chance decides only how long it takes.
    pub fn basis_in(
        &mut self,
        order: &Order,
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let target = self.ring.reshaped(self.ring.variables(), order.clone())?;
        control.report(|progress| {
            progress.phase = "changing the order";
            (progress.degree, progress.pairs_left) = (None, None);
            progress.matrix = Some((self.degree(), self.degree()));
        });
        let (standard, relations) = match self.shape_basis(order, control)? {
            Some(found) => found,
            None => self.fglm(&target, control)?,
        };
        Ok(assemble(self.ring.field(), standard, relations))
    }

    /// The new standard monomials and relations, both ascending.
    fn fglm(&mut self, target: &Ring<F>, control: &Control) -> Result<Found<F::Element>, Error> {
        let (field, degree) = (target.field(), self.degree());
        let entries = degree.saturating_mul(degree).saturating_mul(3);
        if entries > MOST_ENTRIES {
            return Err(Limit::Size("too many solutions to change the order by linear algebra").into());
        }
        control.reserve(entries * size_of::<F::Element>())?;
        let mut table = Table::new(target);
        let (mut leads, mut echelon) = (Divisors::default(), RowEchelon::exact(field.clone(), add_rows));
        let (mut standard, mut forms, mut relations) = (Vec::new(), Vec::<Vec<_>>::new(), Vec::new());
        // Descending, each with the variable and the new standard monomial whose product it is.
        let mut nexts: Vec<(Id, Option<(usize, usize)>)> = vec![(Id::ONE, None)];
        while let Some((next, origin)) = nexts.pop() {
            if leads.first(&table, next).is_some() {
                continue;
            }
            let form = match origin {
                Some((variable, parent)) => self.multiply(variable, &forms[parent], control)?,
                None => (0..degree).map(|row| if row == 0 { field.one() } else { field.zero() }).collect(),
            };
            control.spend(dense_work(degree * standard.len()))?;
            let monomial = table.monomial(next);
            if let Some(tail) = echelon.insert(&form) {
                leads.push(&table, next);
                relations.push((monomial, tail));
                continue;
            }
            // Each monomial is reached once, by its last variable, whose matrix is the cheapest.
            let last = monomial.powers().next_back();
            let first = last.map_or(0, |(variable, _)| variable + usize::from(target.is_boolean()));
            for variable in first..target.variables() {
                let product = table.intern(&monomial.mul(&Monomial::variable(variable))?)?;
                let place = nexts.partition_point(|&(other, _)| table.compare(other, product).is_gt());
                nexts.insert(place, (product, Some((variable, standard.len()))));
            }
            standard.push(monomial);
            forms.push(form);
        }
        Ok((standard, relations))
    }
}

/// Standard monomials and relations.
pub(crate) type Found<E> = (Vec<Monomial>, Vec<Relation<E>>);

fn assemble<F: Field>(
    field: &F,
    mut monomials: Vec<Monomial>,
    relations: Vec<Relation<F::Element>>,
) -> PolynomialList<F::Element> {
    let (mut leads, mut rows) = (Vec::new(), Vec::<Vec<_>>::new());
    for (lead, tail) in relations {
        let position = monomials.len() as u32;
        let tail = tail.into_iter().enumerate().rev().filter(|(_, coefficient)| !field.is_zero(coefficient));
        rows.push([(field.one(), position)].into_iter().chain(tail.map(|(at, c)| (c, at as u32))).collect());
        leads.push(position);
        monomials.push(lead);
    }
    PolynomialList::new(monomials, leads, rows)
}
