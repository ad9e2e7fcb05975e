//! Polynomial arithmetic on a budget, with I² = −1.

use gb_arith::{BigInt, BigRational, Field};
use gb_poly::{Control, Error, Monomial, Polynomial, Ring, Term};
use hashbrown::HashMap;
use num_traits::Zero;

use crate::fault::Fault;
use crate::model::{Natural, WrittenTerm};
use crate::scalars::Scalars;

/// Decimal digits of a number, as written or as multiplied out.
pub const MAX_DIGITS: usize = 500_000;

/// A little over [`MAX_DIGITS`], in bits.
const MAX_BITS: u64 = MAX_DIGITS as u64 * 10 / 3;

/// An exponent of a parameter. Their greatest common divisors are taken densely.
const MAX_PARAMETER_DEGREE: u32 = 1 << 16;

/// The work of multiplying out that may be spent at once, in products of two short terms.
const MAX_WORK: u64 = 2_000_000;

/// The work that each byte of input earns back.
const WORK_PER_BYTE: u64 = 16;

/// The work between two looks at the control: about a millisecond.
const WORK_PER_CHECK: u64 = 4096;

pub(crate) type Poly<F> = Polynomial<<F as Field>::Element>;

/// A number is over [`MAX_DIGITS`].
pub fn too_long(at: usize) -> Fault {
    Fault::limit(at, format!("a number is over the limit of {MAX_DIGITS} digits"))
}

/// Arithmetic whose time stays proportional to the text that asks for it.
pub(crate) struct Arithmetic<'a, F: Scalars> {
    /// Has room for any number of parameters after the unknowns.
    pub(crate) ring: Ring<F>,
    /// The variable that stands for the imaginary unit.
    pub(crate) imaginary: usize,
    control: &'a Control,
    /// How far the text has been read. Faults point here.
    at: usize,
    work_left: u64,
    next_check: u64,
}

impl<'a, F: Scalars> Arithmetic<'a, F> {
    pub(crate) fn new(ring: Ring<F>, imaginary: usize, control: &'a Control) -> Self {
        Self { ring, imaginary, control, at: 0, work_left: MAX_WORK, next_check: 0 }
    }

    /// Notes that the text up to `at` has been read, which adds to the work allowed.
    pub(crate) fn reach(&mut self, at: usize) -> Result<(), Fault> {
        let bytes = at.saturating_sub(self.at) as u64;
        self.at = self.at.max(at);
        self.work_left = MAX_WORK.min(self.work_left + bytes * WORK_PER_BYTE);
        self.tick(bytes)
    }

    pub(crate) fn fault(&self, error: Error) -> Fault {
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

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Fault> {
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| {
            let cause = format!("multiplying this out is over the limit of {MAX_WORK} products of terms");
            Fault::limit(self.at, cause)
        })?;
        self.tick(work)
    }

    pub(crate) fn scalar_product(&mut self, a: &F::Element, b: &F::Element) -> Result<F::Element, Fault> {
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

    pub(crate) fn scalar_power(&mut self, base: &F::Element, exponent: u32) -> Result<F::Element, Fault> {
        let mut power = self.ring.field().one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.scalar_product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.scalar_product(&power, base)?;
            }
        }
        Ok(power)
    }

    /// digits·10^power, written at `at`.
    pub(crate) fn decimal(&mut self, digits: &BigInt, power: i32, at: usize) -> Result<F::Element, Fault> {
        let field = self.ring.field().clone();
        if power == 0 {
            return Ok(field.integer(digits));
        }
        let scale = self.scalar_power(&field.integer(&10.into()), power.unsigned_abs())?;
        if let Some(scale) = if power < 0 { field.inv(&scale) } else { Some(scale) } {
            return self.scalar_product(&field.integer(digits), &scale);
        }
        // Ten is zero modulo 2 and 5, yet `0.5` has a value modulo 5.
        self.spend(power.unsigned_abs().into())?;
        let fraction = BigRational::new(digits.clone(), BigInt::from(10).pow(power.unsigned_abs()));
        field.rational(&fraction).ok_or_else(|| self.zero_denominator(at))
    }

    /// A polynomial that was written out, whose text has paid for it.
    pub(crate) fn written(&mut self, written: &[WrittenTerm]) -> Result<Poly<F>, Fault> {
        let (field, mut terms) = (self.ring.field().clone(), Vec::with_capacity(written.len()));
        for term in written {
            self.tick(1)?;
            let mut coefficient = match &term.numerator {
                Natural::Short(value) => field.word(*value),
                Natural::Long(value) => field.integer(value),
            };
            if let Some((denominator, at)) = term.denominator.as_deref() {
                let inverse =
                    field.inv(&field.integer(denominator)).ok_or_else(|| self.zero_denominator(*at))?;
                coefficient = field.mul(&coefficient, &inverse);
            }
            terms.push((
                if term.is_negative { field.neg(&coefficient) } else { coefficient },
                term.monomial.clone(),
            ));
        }
        self.sum_of(terms)
    }

    pub(crate) fn zero_denominator(&self, at: usize) -> Fault {
        let field = self.ring.field();
        match field.exact_characteristic() {
            prime if field.cardinality().is_some_and(|size| size == prime) => {
                Fault::invalid(at, format!("this denominator is divisible by the characteristic {prime}"))
            }
            _ => Fault::invalid(at, "division by zero"),
        }
    }

    /// `what` makes sense only over Q.
    pub(crate) fn needs_rationals(&self, at: usize, what: &str) -> Fault {
        let cause = match self.ring.field().exact_characteristic() {
            prime if prime.is_zero() => {
                format!("{what} is not supported beside parameters or a minimal polynomial")
            }
            prime => format!("{what} has no meaning in characteristic {prime}"),
        };
        Fault::invalid(at, cause)
    }

    pub(crate) fn variable(&self, variable: usize) -> Result<Poly<F>, Fault> {
        let term = (self.ring.field().one(), Monomial::variable(variable));
        self.ring.polynomial([term]).map_err(|error| self.fault(error))
    }

    /// Only in characteristic zero, where every fraction has an image.
    pub(crate) fn number(&self, value: BigRational) -> Poly<F> {
        let field = self.ring.field();
        self.ring.constant(field.rational(&value).unwrap_or_else(|| field.zero()))
    }

    pub(crate) fn negative(&self, value: &Poly<F>) -> Poly<F> {
        self.ring.sub(&Polynomial::zero(), value)
    }

    /// The real and imaginary parts of an exact constant.
    pub(crate) fn parts(&self, value: &Poly<F>) -> Option<[F::Element; 2]> {
        let (zero, unit) = (self.ring.field().zero(), Monomial::variable(self.imaginary));
        value.terms().iter().try_fold([zero.clone(), zero], |[re, im], (coefficient, monomial)| {
            if monomial.is_one() {
                Some([coefficient.clone(), im])
            } else {
                (*monomial == unit).then(|| [re, coefficient.clone()])
            }
        })
    }

    /// `1 / value` if that is an exact constant. The denominator was written at `at`.
    pub(crate) fn inverse(&mut self, value: &Poly<F>, at: usize) -> Result<Option<Poly<F>>, Fault> {
        let field = self.ring.field().clone();
        let Some([re, im]) = self.parts(value) else { return Ok(None) };
        if field.is_zero(&im) {
            return Ok(Some(self.ring.constant(field.inv(&re).ok_or_else(|| self.zero_denominator(at))?)));
        }
        let norm = field.add(&self.scalar_product(&re, &re)?, &self.scalar_product(&im, &im)?);
        let scale = field.inv(&norm).ok_or_else(|| self.zero_denominator(at))?;
        let conjugate = vec![(re, Monomial::one()), (field.neg(&im), Monomial::variable(self.imaginary))];
        let conjugate = self.collect(conjugate)?;
        Ok(Some(self.ring.scale(&conjugate, &scale)))
    }

    /// The product of any number of factors. Those of one term are gathered first, which keeps it linear.
    pub(crate) fn product_of(&mut self, factors: Vec<Poly<F>>) -> Result<Poly<F>, Fault> {
        let (mut scalar, mut powers, mut brackets) = (self.ring.field().one(), Vec::new(), None);
        for factor in factors {
            if let [(coefficient, monomial)] = factor.terms() {
                scalar = self.scalar_product(&scalar, coefficient)?;
                powers.extend(monomial.powers());
            } else {
                brackets = Some(match brackets {
                    Some(others) => self.product(&others, &factor)?,
                    None => factor,
                });
            }
        }
        let term = (scalar, Monomial::from_powers(powers).map_err(|error| self.fault(error))?);
        let Some(brackets) = brackets else { return self.collect(vec![term]) };
        let mut terms = Vec::new();
        self.add_multiple(&mut terms, &term, &brackets)?;
        self.collect(terms)
    }

    pub(crate) fn collect(&mut self, mut terms: Vec<Term<F::Element>>) -> Result<Poly<F>, Fault> {
        let unit = self.imaginary;
        for (coefficient, monomial) in terms.iter_mut().filter(|(_, m)| m.exponent(unit) > 1) {
            if monomial.exponent(unit) & 2 != 0 {
                *coefficient = self.ring.field().neg(coefficient);
            }
            let powers = monomial.powers().map(|(v, e)| (v, if v == unit { e % 2 } else { e }));
            *monomial = Monomial::from_powers(powers).map_err(|error| self.fault(error))?;
        }
        self.sum_of(terms)
    }

    /// The same for terms that hold no power of the imaginary unit.
    fn sum_of(&mut self, mut terms: Vec<Term<F::Element>>) -> Result<Poly<F>, Fault> {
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
    pub(crate) fn add_multiple(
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
            let is_fraction = F::has_denominator(&coefficient);
            let gcds = if is_fraction { 4 + self.bits(&coefficient) / 16 } else { 0 };
            self.spend(product.powers().len().saturating_sub(3) as u64 + gcds)?;
            sum.push((coefficient, product));
        }
        Ok(())
    }

    pub(crate) fn product(&mut self, a: &Poly<F>, b: &Poly<F>) -> Result<Poly<F>, Fault> {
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
    pub(crate) fn power(&mut self, base: &Poly<F>, exponent: u32) -> Result<Poly<F>, Fault> {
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
