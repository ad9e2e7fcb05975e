use gb_arith::Field;
use gb_poly::interned::{Accumulator, Divisors, Id, Interned, Table};
use gb_poly::{Control, Error, Monomial, Polynomial, PolynomialList, Ring};

/// A power this many times higher than every leading monomial is reduced by repeated squaring.
const STEEP: u32 = 1024;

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
    high_exponent: u32,
}

impl<F: Field> Reducer<F> {
    /// `basis` must be a Gröbner basis in `ring`, or else the remainders are not unique.
    pub fn new(ring: &Ring<F>, basis: &PolynomialList<F::Element>) -> Result<Self, Error> {
        let mut table = Table::new(ring);
        let leads =
            basis.leading_monomials().map(|lead| table.intern(lead)).collect::<Result<Vec<_>, _>>()?;
        let mut divisors = Divisors::default();
        leads.iter().for_each(|&lead| divisors.push(&table, lead));
        Ok(Self {
            ring: ring.clone(),
            basis: basis.clone(),
            table,
            leads,
            divisors,
            ids: vec![None; basis.monomials().len()],
            rewritings: vec![None; basis.len()],
            rest: Accumulator::new(ring.field().clone()),
            high_exponent: basis
                .leading_monomials()
                .map(Monomial::degree)
                .fold(1, u32::max)
                .saturating_mul(STEEP),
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
        let is_low = self.ring.is_boolean() || monomial.powers().all(|(_, e)| e < self.high_exponent);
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
    fn drain(&mut self, control: &Control) -> Result<Interned<F::Element>, Error> {
        let mut remainder = Interned::default();
        while let Some((coefficient, monomial)) = self.rest.pop(&self.table) {
            let Some(index) = self.divisors.first(&self.table, monomial) else {
                remainder.push(coefficient, monomial);
                continue;
            };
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
