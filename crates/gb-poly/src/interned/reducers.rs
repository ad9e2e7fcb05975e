use gb_arith::Field;
use hashbrown::HashMap;

use super::{Accumulator, Divisors, Id, Interned, Table};
use crate::{Control, Error};

/// How many monomials of multiples are remembered before all are forgotten.
const MEMORY: usize = 1 << 23;

/// A growing list of monic polynomials to reduce by.
///
/// The multiple that cancels a monomial is remembered, since the next reduction will mostly meet the
/// same monomials.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Reducers<F: Field> {
    field: F,
    members: Vec<Interned<F::Element>>,
    removed: Vec<bool>,
    leads: Divisors,
    /// For a monomial, the member that cancels it, and where in `tails` that multiple's tail begins.
    multiples: HashMap<Id, (usize, usize)>,
    tails: Vec<Id>,
}

impl<F: Field> Reducers<F> {
    /// No reducers.
    pub fn new(field: F) -> Self {
        let (leads, multiples) = Default::default();
        Self { field, members: Vec::new(), removed: Vec::new(), leads, multiples, tails: Vec::new() }
    }

    /// Adds a member, made monic. Members are numbered from 0 as they come.
    ///
    /// Fails if the polynomial has no leading coefficient with an inverse.
    pub fn push(&mut self, table: &Table, mut polynomial: Interned<F::Element>) -> Result<(), Error> {
        let inverse = polynomial.coefficients.first().and_then(|lead| self.field.inv(lead));
        let inverse =
            inverse.ok_or_else(|| Error::Undecided("a leading coefficient may be zero".to_owned()))?;
        polynomial.coefficients.iter_mut().for_each(|c| *c = self.field.mul(c, &inverse));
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
        &mut self,
        table: &mut Table,
        rest: &mut Accumulator<F>,
        control: &Control,
        mut step: impl FnMut(usize, u64),
    ) -> Result<Interned<F::Element>, Error> {
        let mut remainder = Interned::default();
        while let Some((coefficient, monomial)) = rest.pop(table) {
            let Some((member, start)) = self.multiple(table, monomial)? else {
                remainder.push(coefficient, monomial);
                continue;
            };
            control.check()?;
            let reducer = &self.members[member];
            let (_, tail) = reducer.tail();
            rest.add(table, &self.field.neg(&coefficient), &self.tails[start..][..tail.len()], tail);
            step(member, table.grade(monomial) - table.grade(reducer.monomials[0]));
        }
        Ok(remainder)
    }

    fn multiple(&mut self, table: &mut Table, monomial: Id) -> Result<Option<(usize, usize)>, Error> {
        if let Some(&known) = self.multiples.get(&monomial).filter(|&&(member, _)| !self.removed[member]) {
            return Ok(Some(known));
        }
        let Some(member) = self.leads.first(table, monomial) else { return Ok(None) };
        if self.tails.len() > MEMORY || self.multiples.len() > MEMORY / 8 {
            self.multiples.clear();
            self.tails.clear();
        }
        let (reducer, start) = (&self.members[member], self.tails.len());
        let multiplier = table.colon(monomial, reducer.monomials[0])?;
        table.multiply_all(multiplier, reducer.tail().0, &mut self.tails)?;
        self.multiples.insert(monomial, (member, start));
        Ok(Some((member, start)))
    }
}
