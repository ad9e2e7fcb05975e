use std::collections::BTreeMap;

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Divisors, Id, Interned, Table};
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList, Ring};

/// A power this many times higher than every leading monomial is reduced by repeated squaring.
const STEEP: u32 = 1024;

/// Terms set aside, each as a factor of low degree, by the powers of the other factor.
type Deferred<E> = BTreeMap<Powers, Vec<(E, Id)>>;
type Powers = Vec<(usize, u32)>;

/// Normal forms modulo one Gröbner basis. An element of the basis is unpacked when it is first used.
#[derive(Clone, Debug)]
pub struct Reducer<F: Field> {
    ring: Ring<F>,
    basis: PolynomialList<F::Element>,
    table: Table,
    leads: Vec<Id>,
    divisors: Divisors,
    /// For each of the basis's monomials, its number in the table.
    ids: Vec<Option<Id>>,
    /// For each element, what its leading monomial is congruent to.
    rewritings: Vec<Option<Interned<F::Element>>>,
    rest: Accumulator<F>,
    /// The highest degree of a leading monomial, and at least 1.
    lead_degree: u32,
    /// For each variable, its highest exponent in a leading monomial.
    lead_exponents: Vec<u32>,
}

impl<F: Field> Reducer<F> {
    /// `basis` must be a Gröbner basis in `ring`, or else the remainders are not unique.
    pub fn new(ring: &Ring<F>, basis: &PolynomialList<F::Element>) -> Result<Self, Error> {
        let mut table = Table::new(ring);
        let leads =
            basis.leading_monomials().map(|lead| table.intern(lead)).collect::<Result<Vec<_>, _>>()?;
        let mut divisors = Divisors::default();
        leads.iter().for_each(|&lead| divisors.push(&table, lead));
        let mut lead_exponents = vec![0; ring.variables()];
        for (variable, exponent) in basis.leading_monomials().flat_map(Monomial::powers) {
            lead_exponents[variable] = exponent.max(lead_exponents[variable]);
        }
        Ok(Self {
            ring: ring.clone(),
            basis: basis.clone(),
            table,
            leads,
            divisors,
            ids: vec![None; basis.monomials().len()],
            rewritings: vec![None; basis.len()],
            rest: Accumulator::new(ring.field().clone()),
            lead_degree: basis.leading_monomials().map(Monomial::degree).fold(1, u32::max),
            lead_exponents,
        })
    }

    /// The one combination of standard monomials that is congruent to `polynomial`.
    pub fn normal_form(
        &mut self,
        polynomial: &Polynomial<F::Element>,
        control: &Control,
    ) -> Result<Polynomial<F::Element>, Error> {
        let remainder = self.reduce(polynomial, control);
        // An interrupted reduction must leave no terms behind for the next.
        let remainder = remainder.inspect_err(|_| self.rest = Accumulator::new(self.ring.field().clone()))?;
        Ok(self.table.polynomial(&remainder))
    }

    fn reduce(
        &mut self,
        polynomial: &Polynomial<F::Element>,
        control: &Control,
    ) -> Result<Interned<F::Element>, Error> {
        let lowered = polynomial.terms().iter().map(|(_, monomial)| self.lower(monomial, control));
        let lowered = lowered.collect::<Result<Vec<_>, _>>()?;
        for ((factor, _), part) in polynomial.terms().iter().zip(lowered) {
            self.rest.add(&self.table, factor, part.monomials(), part.coefficients());
        }
        self.drain(control)
    }

    /// Something congruent to `monomial` in which no high power is left to reduce.
    fn lower(&mut self, monomial: &Monomial, control: &Control) -> Result<Interned<F::Element>, Error> {
        let id = self.table.intern(monomial)?;
        let is_low = self.ring.is_boolean() || monomial.powers().all(|(_, e)| e / STEEP < self.lead_degree);
        if is_low || self.divisors.first(&self.table, id).is_none() {
            let mut term = Interned::default();
            term.push(self.ring.field().one(), id);
            return Ok(term);
        }
        let root =
            self.lower(&Monomial::from_powers(monomial.powers().map(|(v, e)| (v, e / 2)))?, control)?;
        let odd = self.table.intern(&Monomial::from_powers(monomial.powers().map(|(v, e)| (v, e % 2)))?)?;
        self.reduce_square(&root, odd, control)
    }

    /// The normal form of `odd * root^2`.
    fn reduce_square(
        &mut self,
        root: &Interned<F::Element>,
        odd: Id,
        control: &Control,
    ) -> Result<Interned<F::Element>, Error> {
        self.rest.add(&self.table, &self.ring.field().one(), root.monomials(), root.coefficients());
        let root = self.drain(control)?;
        for (factor, &id) in root.coefficients().iter().zip(root.monomials()) {
            control.check()?;
            let multiplier = self.table.multiply(id, odd)?;
            self.rest.add_multiple(
                &mut self.table,
                factor,
                multiplier,
                root.monomials(),
                root.coefficients(),
            )?;
        }
        self.drain(control)
    }

    /// Reduces all that the accumulator holds.
    ///
    /// Dividing a term of high degree would pass through most of the monomials below it. Horner's rule,
    /// with a reduction after each product, stays beside the standard monomials.
    fn drain(&mut self, control: &Control) -> Result<Interned<F::Element>, Error> {
        let (one, mut deferred) = (self.ring.field().one(), Deferred::new());
        let mut sum = self.divide((!self.ring.is_boolean()).then_some(&mut deferred), control)?;
        while let Some((mut powers, terms)) = deferred.pop_last() {
            let (coefficients, monomials): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
            self.rest.add(&self.table, &one, &monomials, &coefficients);
            let Some((variable, exponent)) = powers.pop() else {
                self.rest.add(&self.table, &one, sum.monomials(), sum.coefficients());
                sum = self.divide(None, control)?;
                break;
            };
            // Come down to the next lower power of this variable that has terms waiting.
            let next =
                deferred.last_key_value().and_then(|(next, _)| next.strip_prefix(&powers[..])?.first());
            let next = next.copied().filter(|&(other, _)| other == variable);
            let part = self.raise(variable, exponent - next.map_or(0, |(_, lower)| lower), control)?;
            powers.extend(next);
            let terms = part.coefficients().iter().cloned().zip(part.monomials().iter().copied());
            deferred.entry(powers).or_default().extend(terms);
        }
        Ok(sum)
    }

    /// The normal form of the accumulator times a power of a variable.
    fn raise(
        &mut self,
        variable: usize,
        exponent: u32,
        control: &Control,
    ) -> Result<Interned<F::Element>, Error> {
        let stride = match self.lead_exponents[variable] {
            0 => exponent,
            highest => (highest / 16).max(exponent >> 16).max(1),
        };
        let (one, mut part) = (self.ring.field().one(), self.divide(None, control)?);
        for done in (0..exponent).step_by(stride as usize) {
            control.check()?;
            let power =
                self.table.intern(&Monomial::from_powers([(variable, stride.min(exponent - done))])?)?;
            self.rest.add_multiple(&mut self.table, &one, power, part.monomials(), part.coefficients())?;
            part = self.divide(None, control)?;
        }
        Ok(part)
    }

    /// Splits a monomial into the powers of its first variables and a factor of degree `low`.
    fn split(&mut self, monomial: Id, mut low: u32) -> Result<(Powers, Id), Error> {
        let monomial = self.table.monomial(monomial);
        let inner = Monomial::from_powers(monomial.powers().rev().map(|(variable, exponent)| {
            let taken = exponent.min(low);
            low -= taken;
            (variable, taken)
        }))?;
        Ok((monomial.colon(&inner).powers().collect(), self.table.intern(&inner)?))
    }

    /// Plain division of the accumulator, except that reducible terms of high degree go to `deferred`.
    fn divide(
        &mut self,
        mut deferred: Option<&mut Deferred<F::Element>>,
        control: &Control,
    ) -> Result<Interned<F::Element>, Error> {
        let (mut remainder, low) = (Interned::default(), self.lead_degree + 2);
        while let Some((coefficient, monomial)) = self.rest.pop(&self.table) {
            let Some(index) = self.divisors.first(&self.table, monomial) else {
                remainder.push(coefficient, monomial);
                continue;
            };
            if let Some(deferred) = deferred.as_mut().filter(|_| self.table.degree(monomial) > low) {
                let (powers, inner) = self.split(monomial, low)?;
                deferred.entry(powers).or_default().push((coefficient, inner));
                continue;
            }
            control.check()?;
            let tail = self.rewritings[index].take().map_or_else(|| self.unpack(index), Ok)?;
            let tail = self.rewritings[index].insert(tail);
            let multiplier = self.table.colon(monomial, self.leads[index])?;
            let (monomials, coefficients) = (tail.monomials(), tail.coefficients());
            self.rest.add_multiple(&mut self.table, &coefficient, multiplier, monomials, coefficients)?;
        }
        Ok(remainder)
    }

    fn unpack(&mut self, index: usize) -> Result<Interned<F::Element>, Error> {
        let mut tail = Interned::default();
        for (coefficient, at) in rewriting(self.ring.field(), &self.basis, index)? {
            let known = &mut self.ids[at as usize];
            let id = known.map_or_else(|| self.table.intern(&self.basis.monomials()[at as usize]), Ok)?;
            if self.table.compare(id, self.leads[index]).is_ge() {
                return Err(Error::Invalid("the basis belongs to another order".to_owned()));
            }
            tail.push(coefficient, *known.insert(id));
        }
        Ok(tail)
    }
}

/// The terms to which element `index` makes its leading monomial congruent.
pub(crate) fn rewriting<F: Field>(
    field: &F,
    basis: &PolynomialList<F::Element>,
    index: usize,
) -> Result<Vec<(F::Element, u32)>, Error> {
    let mut terms = Vec::new();
    basis.read(index, &mut terms);
    let inverse = terms.first().and_then(|(lead, _)| field.inv(lead));
    let factor = field.neg(&inverse.ok_or(Error::Undecided("a leading coefficient may be zero".to_owned()))?);
    Ok(terms.into_iter().skip(1).map(|(coefficient, at)| (field.mul(&coefficient, &factor), at)).collect())
}
