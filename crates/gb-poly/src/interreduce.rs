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
        let leads = basis.iter().map(|g| g.leading_monomial().map(|lead| table.intern(lead)).transpose());
        let leads = leads.collect::<Result<Vec<_>, _>>()?;
        Ok(minimal(&table, &leads).into_iter().map(|position| self.monic(&basis[position])).collect())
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
        mut basis: Vec<Interned<F::Element>>,
        control: &Control,
    ) -> Result<PolynomialList<F::Element>, Error> {
        let field = self.field();
        let leads = Vec::from_iter(basis.iter().map(Interned::lead));
        let (mut reduced, mut rest) = (Reducers::new(field.clone()), Accumulator::new(field.clone()));
        // Only a smaller lead can divide a term, and those elements are already reduced.
        for position in minimal(table, &leads) {
            control.check()?;
            rest.add_polynomial(table, &std::mem::take(&mut basis[position]));
            let g = reduced.divide(table, &mut rest, control, &mut |_, _, _| Ok(()))?;
            reduced.push(table, g)?;
        }
        Ok(unpack(table, reduced.into_remaining()))
    }
}

/// The positions, by ascending lead, of the leads that no earlier one divides.
fn minimal(table: &Table, leads: &[Option<Id>]) -> Vec<usize> {
    let mut ascending: Vec<_> = leads.iter().zip(0..).filter_map(|(&lead, at)| Some((lead?, at))).collect();
    ascending.sort_by(|a, b| table.compare(a.0, b.0));
    let mut kept = Divisors::default();
    ascending
        .retain(|&(lead, _)| kept.first(table, lead).is_none().then(|| kept.push(table, lead)).is_some());
    ascending.into_iter().map(|(_, position)| position).collect()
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
