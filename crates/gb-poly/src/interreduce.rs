//! From any Gröbner basis to a minimal one, and to the reduced one.

use gb_arith::Field;

use crate::interned::{Accumulator, Divisors, Id, Interned, Reducers, Table};
use crate::{Control, Error, Polynomial, PolynomialList, Ring};

impl<F: Field> Ring<F> {
    /// A minimal basis from a Gröbner basis: monic, ascending by leading monomial, and without the
    /// elements whose leading monomial another's divides. Of equal ones, the first stays.
    pub fn minimal_basis(
        &self,
        basis: &[Polynomial<F::Element>],
    ) -> Result<Vec<Polynomial<F::Element>>, Error> {
        let mut table = Table::new(self);
        let leads =
            basis.iter().filter_map(|g| Some(table.intern(g.leading_monomial()?).map(|lead| (lead, g))));
        let leads = leads.collect::<Result<_, _>>()?;
        Ok(minimal(&table, leads).map(|g| self.monic(g)).collect())
    }

    /// The reduced basis from a Gröbner basis: minimal, and no leading monomial divides another term.
    pub fn reduced_basis(
        &self,
        basis: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let mut table = Table::new(self);
        let basis = basis.iter().map(|g| control.check().and_then(|()| table.intern_polynomial(g)));
        let basis = basis.collect::<Result<_, _>>()?;
        self.reduced_basis_interned(&mut table, basis, control)
    }

    /// [`reduced_basis`](Self::reduced_basis) of polynomials that are in a table of this ring.
    #[doc(hidden)]
    pub fn reduced_basis_interned(
        &self,
        table: &mut Table,
        basis: Vec<Interned<F::Element>>,
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let field = self.field();
        let leads = basis.into_iter().filter_map(|g| Some((g.lead()?, g))).collect();
        let (mut reduced, mut rest) = (Reducers::new(field.clone()), Accumulator::new(field.clone()));
        // Only a smaller lead can divide a term, and those elements are already reduced.
        for g in minimal(table, leads).collect::<Vec<_>>() {
            control.check()?;
            rest.add(table, &field.one(), g.monomials(), g.coefficients());
            let g = reduced.reduce(table, &mut rest, control, |_, _| ())?;
            reduced.push(table, g)?;
        }
        Ok(unpack(table, reduced.into_remaining()))
    }
}

/// The elements, ascending, whose lead no earlier one's divides.
fn minimal<T>(table: &Table, mut elements: Vec<(Id, T)>) -> impl Iterator<Item = T> {
    elements.sort_by(|a, b| table.compare(a.0, b.0));
    let mut leads = Divisors::default();
    elements.into_iter().filter_map(move |(lead, element)| {
        leads.first(table, lead).is_none().then(|| {
            leads.push(table, lead);
            element
        })
    })
}

fn unpack<E: Clone + Send + Sync + 'static>(
    table: &Table,
    polynomials: Vec<Interned<E>>,
) -> PolynomialList<E> {
    let (mut positions, mut monomials) = (vec![None; table.count()], Vec::new());
    let mut position = |id: &Id| {
        *positions[id.index()].get_or_insert_with(|| {
            monomials.push(table.monomial(*id));
            monomials.len() as u32 - 1
        })
    };
    let rows: Vec<Vec<_>> = polynomials
        .into_iter()
        .map(|g| g.coefficients().iter().cloned().zip(g.monomials().iter().map(&mut position)).collect())
        .collect();
    PolynomialList::new(monomials, rows.iter().map(|row| row[0].1).collect(), rows)
}
