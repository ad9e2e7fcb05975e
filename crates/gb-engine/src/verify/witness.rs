//! Members of an ideal, each with the multipliers of the generators that give it.

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Table};
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring, parallel};
use gb_signature::{SignatureBasis, SignatureOrder};

use crate::conversion::moved;

/// A Gröbner basis with cofactors, as an engine claims them.
pub(crate) struct IdealMembers<F: Field> {
    ring: Ring<F>,
    generators: Vec<Polynomial<F::Element>>,
    basis: SignatureBasis<F>,
}

impl<F: Field> IdealMembers<F> {
    /// `generators` may be in any order's ring.
    pub(crate) fn new(
        ring: &Ring<F>,
        generators: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<Self, Error> {
        let generators = moved(ring, generators.iter().cloned(), control)?;
        let mut options = gb_signature::Options::default();
        // Under this order the cofactors have the lowest degrees.
        (options.order, options.cofactors) = (SignatureOrder::Schreyer, true);
        let basis = gb_signature::single_step(ring, &generators, &options, control)?;
        Ok(Self { ring: ring.clone(), generators, basis })
    }

    pub(crate) fn generators(&self) -> &[Polynomial<F::Element>] {
        &self.generators
    }

    pub(crate) fn members(&self) -> &PolynomialList<F::Element> {
        self.basis.reduced()
    }

    /// Proves that every member is one, by multiplying out.
    pub(crate) fn check(&self, control: &Control) -> Result<(), Error> {
        control.report(|progress| {
            *progress = Default::default();
            progress.phase = "multiplying out cofactors";
        });
        let checks = parallel::map(0..self.members().len(), |position| {
            let member = self.members().get(position).unwrap_or_default();
            self.confirm(&member, &self.basis.cofactors(position).unwrap_or_default(), control)
        });
        checks.into_iter().collect()
    }

    /// The u with `member` = Σ uᵢ·fᵢ, multiplied out to be sure.
    pub(crate) fn express(
        &self,
        member: &Polynomial<F::Element>,
        control: &Control,
    ) -> Result<Vec<Polynomial<F::Element>>, Error> {
        let division = self.ring.divide(member, &self.members().to_vec(), control)?;
        if !division.remainder.is_zero() {
            return Err(Error::Invalid("the normal forms are not modulo this system's ideal".into()));
        }
        let used = division.quotients.iter().enumerate().filter(|(_, quotient)| !quotient.is_zero());
        let used: Vec<_> =
            used.filter_map(|(at, quotient)| Some((quotient, self.basis.cofactors(at)?))).collect();
        let cofactor = |i| sum_of_products(&self.ring, used.iter().map(|(q, u)| (*q, &u[i])), control);
        let cofactors = (0..self.generators.len()).map(cofactor).collect::<Result<Vec<_>, _>>()?;
        self.confirm(member, &cofactors, control).map(|()| cofactors)
    }

    fn confirm(
        &self,
        member: &Polynomial<F::Element>,
        cofactors: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<(), Error> {
        if sum_of_products(&self.ring, self.generators.iter().zip(cofactors), control)? == *member {
            Ok(())
        } else {
            Err(Error::Undecided("the engine's cofactors do not multiply out".into()))
        }
    }
}

/// Σ a·b, quickest with the short factors first.
fn sum_of_products<'a, F: Field>(
    ring: &Ring<F>,
    pairs: impl Iterator<Item = (&'a Polynomial<F::Element>, &'a Polynomial<F::Element>)>,
    control: &Control,
) -> Result<Polynomial<F::Element>, Error> {
    let (mut table, mut sum) = (Table::new(ring), Accumulator::new(ring.field().clone()));
    for (a, b) in pairs {
        let b = table.intern_polynomial(b)?;
        for (factor, monomial) in a.terms() {
            control.spend(ring.field().cost(factor) * b.monomials().len() as u64)?;
            let multiplier = table.intern(monomial)?;
            sum.add_multiple(&mut table, factor, multiplier, b.monomials(), b.coefficients())?;
        }
    }
    Ok(table.polynomial(&sum.take(&table)))
}
