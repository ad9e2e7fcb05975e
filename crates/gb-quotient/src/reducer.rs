use std::collections::BTreeMap;

use gb_arith::Field;
use gb_poly::interned::{Accumulator, DivisorChoice, Divisors, Fate, Id, Interned, Table};
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList, Ring};

/// A power this many times higher than every leading monomial is reduced by repeated squaring.
const STEEP: u32 = 1024;

/// A term is deferred to Horner's rule if its degree is over that of every leading monomial by more than this.
const LEEWAY: u32 = 2;

/// A step of Horner's rule may take this share of the variable's highest leading exponent at once, and the
/// rule takes at most this many steps for one power.
const STRIDE_SHARE: u32 = 16;
const MOST_STEPS: u32 = 1 << 16;

/// Terms set aside, each as a factor of low degree, by the powers of the other factor.
type Deferred<E> = BTreeMap<OuterPowers, Vec<(E, Id)>>;
type OuterPowers = Vec<(usize, u32)>;

/// Normal forms modulo one Gröbner basis. An element of the basis is unpacked when it is first used.
#[derive(Clone, Debug)]
pub struct Reducer<F: Field> {
    ring: Ring<F>,
    table: Table,
    basis: LazyBasis<F>,
    rest: Accumulator<F>,
    /// The highest degree of a leading monomial, and at least 1.
    lead_degree: u32,
    /// For each variable, its highest exponent in a leading monomial.
    lead_exponents: Vec<u32>,
}

#[derive(Clone, Debug)]
struct LazyBasis<F: Field> {
    field: F,
    list: PolynomialList<F::Element>,
    leads: Divisors,
    /// For each of the list's monomials, its number in the table.
    ids: Vec<Option<Id>>,
    /// Each element made monic, or zero until it is used.
    unpacked: Vec<Interned<F::Element>>,
    /// While there is a degree here, the reducible terms above it are deferred.
    deferring_above: Option<u32>,
    deferred: Deferred<F::Element>,
}

impl<F: Field> Reducer<F> {
    /// `basis` must be a Gröbner basis in `ring`, or else the remainders are not unique.
    pub fn new(ring: &Ring<F>, basis: &PolynomialList<F::Element>) -> Result<Self, Error> {
        let (mut table, mut leads) = (Table::new(ring), Divisors::default());
        let mut lead_exponents = vec![0; ring.variables()];
        for lead in basis.leading_monomials() {
            let id = table.intern(lead)?;
            leads.push(&table, id);
            lead.powers().for_each(|(v, exponent)| lead_exponents[v] = exponent.max(lead_exponents[v]));
        }
        Ok(Self {
            ring: ring.clone(),
            table,
            basis: LazyBasis {
                field: ring.field().clone(),
                list: basis.clone(),
                leads,
                ids: vec![None; basis.monomials().len()],
                unpacked: vec![Interned::default(); basis.len()],
                deferring_above: None,
                deferred: Deferred::new(),
            },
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
        if is_low || self.basis.leads.first(&self.table, id).is_none() {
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
        self.rest.add_polynomial(&self.table, root);
        let root = self.drain(control)?;
        for (factor, &id) in root.coefficients().iter().zip(root.monomials()) {
            control.spend(self.ring.field().cost(factor) * root.monomials().len() as u64)?;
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
        self.basis.deferring_above = (!self.ring.is_boolean()).then_some(self.lead_degree + LEEWAY);
        let sum = self.divide(control);
        self.basis.deferring_above = None;
        let (one, mut deferred) = (self.ring.field().one(), std::mem::take(&mut self.basis.deferred));
        let mut sum = sum?;
        while let Some((mut powers, terms)) = deferred.pop_last() {
            let (coefficients, monomials): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
            self.rest.add(&self.table, &one, &monomials, &coefficients);
            let Some((variable, exponent)) = powers.pop() else {
                self.rest.add_polynomial(&self.table, &sum);
                sum = self.divide(control)?;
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
            highest => (highest / STRIDE_SHARE).max(exponent / MOST_STEPS).max(1),
        };
        let (one, mut part) = (self.ring.field().one(), self.divide(control)?);
        for done in (0..exponent).step_by(stride as usize) {
            control.spend(self.ring.field().cost(&one) * (part.monomials().len() as u64 + 1))?;
            let power =
                self.table.intern(&Monomial::from_powers([(variable, stride.min(exponent - done))])?)?;
            self.rest.add_multiple(&mut self.table, &one, power, part.monomials(), part.coefficients())?;
            part = self.divide(control)?;
        }
        Ok(part)
    }

    fn divide(&mut self, control: &Control) -> Result<Interned<F::Element>, Error> {
        self.rest.divide(&mut self.table, &mut self.basis, control)
    }
}

impl<F: Field> DivisorChoice<F::Element> for LazyBasis<F> {
    fn fate(
        &mut self,
        table: &mut Table,
        term: (&F::Element, Id),
        last: Option<usize>,
    ) -> Result<Fate, Error> {
        let (coefficient, monomial) = term;
        let Some(index) = last.or_else(|| self.leads.first(table, monomial)) else {
            return Ok(Fate::Remains);
        };
        if let Some(low) = self.deferring_above.filter(|&low| table.degree(monomial) > low) {
            let (powers, inner) = split(table, monomial, low)?;
            self.deferred.entry(powers).or_default().push((coefficient.clone(), inner));
            return Ok(Fate::Taken);
        }
        if self.unpacked[index].lead().is_none() {
            self.unpacked[index] = self.unpack(table, index)?;
        }
        Ok(Fate::CancelledBy(index))
    }

    fn divisor(&self, number: usize) -> &Interned<F::Element> {
        &self.unpacked[number]
    }
}

impl<F: Field> LazyBasis<F> {
    fn unpack(&mut self, table: &mut Table, index: usize) -> Result<Interned<F::Element>, Error> {
        let mut element = Interned::default();
        for (coefficient, at) in monic_terms(&self.field, &self.list, index)? {
            let known = &mut self.ids[at as usize];
            let id = known.map_or_else(|| table.intern(&self.list.monomials()[at as usize]), Ok)?;
            if element.lead().is_some_and(|lead| table.compare(id, lead).is_ge()) {
                return Err(Error::Invalid("the basis belongs to another order".to_owned()));
            }
            element.push(coefficient, *known.insert(id));
        }
        Ok(element)
    }
}

/// Splits a monomial into the powers of its first variables and a factor of degree `low`.
fn split(table: &mut Table, monomial: Id, mut low: u32) -> Result<(OuterPowers, Id), Error> {
    let monomial = table.monomial(monomial);
    let inner = Monomial::from_powers(monomial.powers().rev().map(|(variable, exponent)| {
        let taken = exponent.min(low);
        low -= taken;
        (variable, taken)
    }))?;
    Ok((monomial.colon(&inner).powers().collect(), table.intern(&inner)?))
}

/// The terms of element `index`, over its leading coefficient.
pub(crate) fn monic_terms<F: Field>(
    field: &F,
    basis: &PolynomialList<F::Element>,
    index: usize,
) -> Result<Vec<(F::Element, u32)>, Error> {
    let mut terms = Vec::new();
    basis.read(index, &mut terms);
    let inverse = terms.first().and_then(|(lead, _)| field.inv(lead));
    let inverse = inverse.ok_or(Error::Undecided("a leading coefficient may be zero".to_owned()))?;
    terms.iter_mut().for_each(|(coefficient, _)| *coefficient = field.mul(coefficient, &inverse));
    Ok(terms)
}
