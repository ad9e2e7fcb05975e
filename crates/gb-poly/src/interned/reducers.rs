use gb_arith::Field;

use super::{Accumulator, DivisorChoice, Divisors, Fate, Id, Interned, Table};
use crate::ring::require_computed;
use crate::{Control, Error};

/// A growing list of monic polynomials to reduce by. Each term goes to the first that can take it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Reducers<F: Field> {
    field: F,
    members: Vec<Interned<F::Element>>,
    removed: Vec<bool>,
    leads: Divisors,
}

impl<F: Field> Reducers<F> {
    /// No reducers.
    pub fn new(field: F) -> Self {
        Self { field, members: Vec::new(), removed: Vec::new(), leads: Divisors::default() }
    }

    /// Adds a member, made monic. Members are numbered from 0 as they come.
    ///
    /// Fails if the polynomial has no leading coefficient with an inverse.
    pub fn push(&mut self, table: &Table, mut polynomial: Interned<F::Element>) -> Result<(), Error> {
        let inverse = polynomial.coefficients.first().and_then(|lead| self.field.inv(lead));
        let inverse =
            inverse.ok_or_else(|| Error::Undecided("a leading coefficient may be zero".to_owned()))?;
        polynomial.coefficients.iter_mut().for_each(|c| *c = self.field.mul(c, &inverse));
        polynomial.coefficients.iter().try_for_each(|c| require_computed(&self.field, c))?;
        self.leads.push(table, polynomial.monomials[0]);
        self.members.push(polynomial);
        self.removed.push(false);
        Ok(())
    }

    /// Stops reducing by a member. It stays in the list.
    pub fn remove(&mut self, member: usize) {
        if let Some(removed) = self.removed.get_mut(member) {
            *removed = true;
            self.leads.remove(member);
        }
    }

    /// Every member.
    pub fn members(&self) -> &[Interned<F::Element>] {
        &self.members
    }

    /// The members that were not removed.
    pub fn into_remaining(self) -> Vec<Interned<F::Element>> {
        self.members.into_iter().zip(self.removed).filter(|(_, removed)| !removed).map(|(m, _)| m).collect()
    }

    /// Empties `rest`, and returns its remainder. `step` is told of each member used, with the
    /// [`grade`](Table::grade) of its multiplier.
    pub fn reduce(
        &self,
        table: &mut Table,
        rest: &mut Accumulator<F>,
        control: &Control,
        mut step: impl FnMut(usize, u64),
    ) -> Result<Interned<F::Element>, Error> {
        self.divide(table, rest, control, &mut |table, member, (_, monomial)| {
            step(member, table.grade(monomial) - table.grade(self.members[member].monomials[0]));
            Ok(())
        })
    }

    /// [`reduce`](Self::reduce), with `step` told of each member used and the term that it cancels.
    pub(crate) fn divide(
        &self,
        table: &mut Table,
        rest: &mut Accumulator<F>,
        control: &Control,
        step: &mut Step<F::Element>,
    ) -> Result<Interned<F::Element>, Error> {
        rest.divide(table, &mut FirstDivisor { reducers: self, step }, control)
    }
}

type Step<'a, E> = dyn FnMut(&mut Table, usize, (&E, Id)) -> Result<(), Error> + 'a;

struct FirstDivisor<'a, 'b, F: Field> {
    reducers: &'a Reducers<F>,
    step: &'a mut Step<'b, F::Element>,
}

impl<F: Field> DivisorChoice<F::Element> for FirstDivisor<'_, '_, F> {
    fn fate(
        &mut self,
        table: &mut Table,
        term: (&F::Element, Id),
        last: Option<usize>,
    ) -> Result<Fate, Error> {
        let Reducers { removed, leads, .. } = self.reducers;
        match last.filter(|&member| !removed[member]).or_else(|| leads.first(table, term.1)) {
            Some(member) => (self.step)(table, member, term).map(|()| Fate::CancelledBy(member)),
            None => Ok(Fate::Remains),
        }
    }

    fn divisor(&self, number: usize) -> &Interned<F::Element> {
        &self.reducers.members[number]
    }
}
