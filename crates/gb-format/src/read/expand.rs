//! Polynomial arithmetic on a budget, with I² = −1.

use gb_arith::BigInt;
use gb_poly::{Control, Error, Monomial, Polynomial, Ring, Term};
use hashbrown::HashMap;

use super::error::Fault;
use super::limits::{MAX_BITS, MAX_PARAMETER_DEGREE, MAX_WORK, WORK_PER_BYTE};
use super::number::{Scalars, too_long};

/// The work between two looks at the control: about a millisecond.
const WORK_PER_CHECK: u64 = 4096;

pub(super) type Poly<F> = Polynomial<<F as gb_arith::Field>::Element>;

pub(super) struct Expander<'a, F: Scalars> {
    /// Has room for any number of parameters after the unknowns.
    pub(super) ring: Ring<F>,
    /// The variable that stands for the imaginary unit.
    pub(super) imaginary: Option<usize>,
    control: &'a Control,
    /// How far the text has been read. Faults point here.
    at: usize,
    work_left: u64,
    next_check: u64,
}

impl<'a, F: Scalars> Expander<'a, F> {
    pub(super) fn new(ring: Ring<F>, control: &'a Control) -> Self {
        Self { ring, imaginary: None, control, at: 0, work_left: MAX_WORK, next_check: 0 }
    }

    /// Notes that the text up to `at` has been read, which adds to the work allowed.
    pub(super) fn reach(&mut self, at: usize) -> Result<(), Fault> {
        let bytes = at.saturating_sub(self.at) as u64;
        self.at = self.at.max(at);
        self.work_left = MAX_WORK.min(self.work_left + bytes * WORK_PER_BYTE);
        self.tick(bytes)
    }

    pub(super) fn fault(&self, error: Error) -> Fault {
        Fault::new(self.at, error)
    }

    fn bits(&self, value: &F::Element) -> u64 {
        self.ring.field().bits(value)
    }

    fn tick(&mut self, work: u64) -> Result<(), Fault> {
        self.next_check = self.next_check.saturating_sub(work);
        if self.next_check == 0 {
            self.next_check = WORK_PER_CHECK;
            self.control.check().map_err(|error| self.fault(error))?;
        }
        Ok(())
    }

    pub(super) fn spend(&mut self, work: u64) -> Result<(), Fault> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| {
            let cause = format!("multiplying this out is over the limit of {MAX_WORK} products of terms");
            Fault::limit(self.at, cause)
        })?;
        self.tick(work)
    }

    pub(super) fn scalar_product(&mut self, a: &F::Element, b: &F::Element) -> Result<F::Element, Fault> {
        self.spend(long_work(self.bits(a), self.bits(b)))?;
        let product = self.ring.field().mul(a, b);
        if self.ring.field().degree(&product) > MAX_PARAMETER_DEGREE {
            return Err(Fault::limit(
                self.at,
                format!("a parameter's exponent is over the limit of {MAX_PARAMETER_DEGREE}"),
            ));
        }
        if self.bits(&product) > MAX_BITS { Err(too_long(self.at)) } else { Ok(product) }
    }

    pub(super) fn scalar_power(&mut self, base: &F::Element, exponent: u32) -> Result<F::Element, Fault> {
        let mut power = self.ring.field().one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.scalar_product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.scalar_product(&power, base)?;
            }
        }
        Ok(power)
    }

    pub(super) fn collect(&mut self, mut terms: Vec<Term<F::Element>>) -> Result<Poly<F>, Fault> {
        if let Some(unit) = self.imaginary {
            for (coefficient, monomial) in terms.iter_mut().filter(|(_, m)| m.exponent(unit) > 1) {
                if monomial.exponent(unit) & 2 != 0 {
                    *coefficient = self.ring.field().neg(coefficient);
                }
                let powers = monomial.powers().map(|(v, e)| (v, if v == unit { e % 2 } else { e }));
                *monomial = Monomial::from_powers(powers).map_err(|error| self.fault(error))?;
            }
        }
        if self.ring.field().characteristic() == 0 {
            self.add_like_terms(&mut terms)?;
        }
        self.ring.polynomial(terms).map_err(|error| self.fault(error))
    }

    /// The ring would do this too, but off the budget, and a sum of fractions can grow without end.
    fn add_like_terms(&mut self, terms: &mut [Term<F::Element>]) -> Result<(), Fault> {
        terms.sort_by(|a, b| self.ring.order().compare(&b.1, &a.1));
        for like in terms.chunk_by_mut(|a, b| a.1 == b.1) {
            let [(sum, _), others @ ..] = like else { continue };
            for (other, _) in others {
                self.spend(long_work(self.bits(sum), self.bits(other)) + self.bits(sum) / 512)?;
                let field = self.ring.field();
                *sum = field.add(sum, &std::mem::replace(other, field.zero()));
            }
        }
        Ok(())
    }

    /// `term * a`, appended to `sum`.
    pub(super) fn add_multiple(
        &mut self,
        sum: &mut Vec<Term<F::Element>>,
        (factor, multiplier): &Term<F::Element>,
        a: &Poly<F>,
    ) -> Result<(), Fault> {
        self.spend(a.terms().len() as u64)?;
        for (coefficient, monomial) in a.terms() {
            let product = monomial.mul(multiplier).map_err(|error| self.fault(error))?;
            let coefficient = self.scalar_product(coefficient, factor)?;
            // Long monomials and fractions cost several times what a short term does.
            let is_fraction = F::fraction(&coefficient).is_some_and(|value| !value.is_integer());
            let gcds = if is_fraction { 4 + self.bits(&coefficient) / 16 } else { 0 };
            self.spend(product.powers().len().saturating_sub(3) as u64 + gcds)?;
            sum.push((coefficient, product));
        }
        Ok(())
    }

    pub(super) fn product(&mut self, a: &Poly<F>, b: &Poly<F>) -> Result<Poly<F>, Fault> {
        let (short, long) = if a.terms().len() < b.terms().len() { (a, b) } else { (b, a) };
        let (mut sums, mut row) = (HashMap::new(), Vec::new());
        for term in short.terms() {
            self.add_multiple(&mut row, term, long)?;
            let field = self.ring.field();
            for (coefficient, monomial) in row.drain(..) {
                sums.entry(monomial)
                    .and_modify(|sum| *sum = field.add(sum, &coefficient))
                    .or_insert(coefficient);
            }
        }
        self.collect(sums.into_iter().map(|(monomial, coefficient)| (coefficient, monomial)).collect())
    }

    /// By the binomial theorem on the first term and the rest, which unlike squaring seldom forms a monomial twice.
    pub(super) fn power(&mut self, base: &Poly<F>, exponent: u32) -> Result<Poly<F>, Fault> {
        let one = self.ring.constant(self.ring.field().one());
        let Some(((lead, monomial), rest)) = base.terms().split_first().filter(|_| exponent > 0) else {
            return Ok(if exponent == 0 { one } else { Polynomial::zero() });
        };
        let n = if self.ring.is_boolean() { 1 } else { exponent };
        let rest = self.collect(rest.to_vec())?;
        let (mut sum, mut rest_power, mut binomial) = (Vec::new(), one, BigInt::from(1));
        for k in 0..=n {
            self.spend(binomial.bits() / 2048)?;
            let lead_power = self.scalar_power(lead, n - k)?;
            let factor = self.scalar_product(&self.ring.field().integer(&binomial), &lead_power)?;
            let powers = monomial.powers().map(|(variable, e)| (variable, e.saturating_mul(n - k)));
            let multiplier = Monomial::from_powers(powers).map_err(|error| self.fault(error))?;
            self.add_multiple(&mut sum, &(factor, multiplier), &rest_power)?;
            if k == n || rest.is_zero() {
                break;
            }
            rest_power = self.product(&rest_power, &rest)?;
            binomial = binomial * (n - k) / (k + 1);
        }
        self.collect(sum)
    }
}

/// The work of multiplying and cancelling two long numbers. The divisors, here and above, are how many
/// operations on words or bits take as long as one product of short terms.
fn long_work(a_bits: u64, b_bits: u64) -> u64 {
    let (a, b) = (a_bits / 64, b_bits / 64);
    a * b / 400 + (a + b) / 32
}
