//! `ReduceCheckingSignatures`, carried on through the tail.

use gb_arith::Field;
use gb_poly::interned::{Accumulator, DivisorChoice, Fate, Id, Interned, Table};
use gb_poly::{Control, Error};

use crate::labels::{Labels, ReducerSearch};
use crate::order::Sig;

/// A polynomial, and on request the combination of the generators that gives it.
#[derive(Clone, Debug)]
pub(crate) struct Member<E> {
    pub(crate) polynomial: Interned<E>,
    /// One for each generator, with zeros at the end left out.
    pub(crate) cofactors: Vec<Interned<E>>,
}

/// factor · multiplier · element
type Summand<'a, E> = (E, Id, &'a Member<E>);

/// The elements that reduce while keeping a signature.
struct Regular<'a, F: Field> {
    field: F,
    search: ReducerSearch<'a>,
    elements: &'a [Member<F::Element>],
    signature: Option<Sig>,
    /// What was added, of the elements that have cofactors.
    summands: Vec<Summand<'a, F::Element>>,
}

impl<F: Field> DivisorChoice<F::Element> for Regular<'_, F> {
    fn fate(
        &mut self,
        table: &mut Table,
        (coefficient, monomial): (&F::Element, Id),
        _: Option<usize>,
    ) -> Result<Fate, Error> {
        let Some(r) = self.search.reducer(table, self.signature, monomial) else { return Ok(Fate::Remains) };
        let element = &self.elements[r];
        if !element.cofactors.is_empty() {
            let multiplier = table.colon(monomial, element.polynomial.monomials()[0])?;
            self.summands.push((self.field.neg(coefficient), multiplier, element));
        }
        Ok(Fate::CancelledBy(r))
    }

    fn divisor(&self, r: usize) -> &Interned<F::Element> {
        &self.elements[r].polynomial
    }
}

/// `multiplier · start`, with every term reduced that can be while keeping `signature`.
pub(crate) fn reduce<F: Field>(
    (field, rest): (&F, &mut Accumulator<F>),
    labels: &mut Labels,
    elements: &[Member<F::Element>],
    signature: Option<Sig>,
    (multiplier, start): (Id, &Member<F::Element>),
    control: &Control,
) -> Result<Member<F::Element>, Error> {
    let ((table, search), p) = (labels.search(), &start.polynomial);
    rest.add_multiple(table, &field.one(), multiplier, p.monomials(), p.coefficients())?;
    let summands = vec![(field.one(), multiplier, start)];
    let mut regular = Regular { field: field.clone(), search, elements, signature, summands };
    let polynomial = rest.divide(table, &mut regular, control)?;
    let generators = polynomial.lead().and(regular.summands.iter().map(|(_, _, r)| r.cofactors.len()).max());
    let cofactor = |index: usize| {
        for (factor, multiplier, r) in &regular.summands {
            let Some(u) = r.cofactors.get(index) else { continue };
            control.check()?;
            rest.add_multiple(table, factor, *multiplier, u.monomials(), u.coefficients())?;
        }
        Ok(rest.take(table))
    };
    Ok(Member {
        cofactors: (0..generators.unwrap_or(0)).map(cofactor).collect::<Result<_, Error>>()?,
        polynomial,
    })
}
