//! Constants that are more than a number: uncertain quantities, the imaginary unit, and divisors.

use gb_arith::{BigRational, Measurement};
use gb_poly::Monomial;
use num_traits::{Signed, Zero};

use super::error::Fault;
use super::expand::Poly;
use super::expression::Factor;
use super::lexer::{Kind, Lexer};
use super::limits::MAX_VARIABLES;
use super::number::Scalars;
use super::parser::Parser;
use crate::Equations;

impl<'a, F: Scalars> Parser<'a, F> {
    /// A sum, or `MIDPOINT +/- RADIUS`.
    pub(super) fn quantity(&mut self) -> Result<Poly<F>, Fault> {
        let (start, known) = (self.lexer, self.parameters.len());
        let sum = self.sum()?;
        if self.lexer.kind() == Kind::PlusMinus { self.uncertain(sum, &start, known) } else { Ok(sum) }
    }

    #[inline(never)]
    fn uncertain(
        &mut self,
        mut midpoint: Poly<F>,
        start: &Lexer<'a>,
        known: usize,
    ) -> Result<Poly<F>, Fault> {
        let blanket = self.radius.take();
        if blanket.is_some() {
            // A stated uncertainty replaces the blanket one, so read the midpoint again without it.
            self.parameters.truncate(known);
            self.atoms.retain(|atom| atom.variable < self.variables.len() + known);
            self.expander.imaginary.take_if(|unit| *unit >= self.variables.len() + known);
            self.lexer = *start;
            midpoint = self.sum()?;
        }
        let sign = self.lexer.advance().at;
        let mut terms = Vec::new();
        self.product(&mut terms, &mut Vec::new())?;
        let radius = self.expander.collect(terms)?;
        self.radius = blanket;

        let continues =
            matches!(self.lexer.kind(), Kind::Plus | Kind::Minus) && !self.lexer.token.starts_line;
        let are_numbers = !continues && self.has_no_unknown(&midpoint) && self.has_no_unknown(&radius);
        if are_numbers && (self.is_known_later(&midpoint) || self.is_known_later(&radius)) {
            return self.uncertain_later(&midpoint, &radius, start, sign);
        }
        let (Some((re, im)), Some((radius, skew)), false) =
            (self.complex(&midpoint), self.complex(&radius), continues)
        else {
            let cause =
                "`+/-` needs an exact number on each side: put them in brackets, as in `(1.5 +/- 0.01)*x`";
            return Err(Fault::invalid(sign, cause));
        };
        let fraction =
            |value| F::fraction(value).cloned().ok_or_else(|| self.needs_rationals(sign, "an uncertainty"));
        let radius: BigRational = fraction(&radius)?;
        if radius.is_negative() || !fraction(&skew)?.is_zero() {
            return Err(Fault::invalid(sign, "an uncertainty must be real, and cannot be negative"));
        }
        if radius.is_zero() {
            return Ok(midpoint);
        }
        let measurement = Measurement::complex(fraction(&re)?, fraction(&im)?, radius);
        let text = &self.lexer.text[start.token.at..self.lexer.previous_end];
        let variable = self.parameter(text, measurement, sign)?;
        self.expander.collect(vec![(self.expander.ring.field().one(), Monomial::variable(variable))])
    }

    /// A new variable that stands for `value`.
    pub(super) fn parameter(&mut self, name: &str, value: Measurement, at: usize) -> Result<usize, Fault> {
        let variable = self.variables.len() + self.parameters.len();
        if variable >= MAX_VARIABLES {
            let cause = format!("the unknowns and uncertain numbers are over the limit of {MAX_VARIABLES}");
            return Err(Fault::limit(at, cause));
        }
        self.parameters.push((name.to_owned(), value));
        Ok(variable)
    }

    pub(super) fn imaginary_unit(&mut self, at: usize) -> Result<usize, Fault> {
        if !F::IS_RATIONALS {
            return Err(self.needs_rationals(at, "`I` is not a declared variable, and the imaginary unit"));
        }
        let unit = match self.expander.imaginary {
            Some(unit) => unit,
            None => self.parameter("I", Measurement::imaginary_unit(), at)?,
        };
        self.expander.imaginary = Some(unit);
        Ok(unit)
    }

    /// The real and imaginary parts of an exact constant.
    pub(super) fn complex(&self, value: &Poly<F>) -> Option<(F::Element, F::Element)> {
        let zero = self.expander.ring.field().zero();
        let unit = self.expander.imaginary.map(Monomial::variable);
        value.terms().iter().try_fold((zero.clone(), zero), |(re, im), (coefficient, monomial)| {
            if monomial.is_one() {
                Some((coefficient.clone(), im))
            } else {
                (Some(monomial) == unit.as_ref()).then(|| (re, coefficient.clone()))
            }
        })
    }

    /// Whether no unknown occurs.
    pub(super) fn is_constant(&self, factor: &Factor<F>) -> bool {
        match factor {
            Factor::Scalar(_) => true,
            Factor::Power(variable, _) => !self.is_unknown(*variable),
            Factor::Polynomial(value) => self.has_no_unknown(value),
        }
    }

    /// `1 / factor` if that is an exact constant, or else `factor`.
    pub(super) fn reciprocal(
        &mut self,
        factor: Factor<F>,
        at: usize,
    ) -> Result<Result<Factor<F>, Poly<F>>, Fault> {
        let field = self.expander.ring.field().clone();
        if let Factor::Scalar(value) = &factor {
            return Ok(Ok(Factor::Scalar(field.inv(value).ok_or_else(|| self.zero_denominator(at))?)));
        }
        let value = self.polynomial(factor)?;
        let Some((re, im)) = self.complex(&value) else { return Ok(Err(value)) };
        let Some(unit) = self.expander.imaginary.filter(|_| !field.is_zero(&im)) else {
            return self.reciprocal(Factor::Scalar(re), at);
        };
        let norm =
            field.add(&self.expander.scalar_product(&re, &re)?, &self.expander.scalar_product(&im, &im)?);
        let scale = field.inv(&norm).ok_or_else(|| self.zero_denominator(at))?;
        let conjugate =
            self.expander.collect(vec![(re, Monomial::one()), (field.neg(&im), Monomial::variable(unit))])?;
        Ok(Ok(Factor::Polynomial(self.expander.ring.scale(&conjugate, &scale))))
    }

    pub(super) fn zero_denominator(&self, at: usize) -> Fault {
        let ring = &self.expander.ring;
        match F::equations(ring.clone(), Vec::new()) {
            Equations::Prime(..) => {
                let prime = ring.field().characteristic();
                Fault::invalid(at, format!("this denominator is divisible by the characteristic {prime}"))
            }
            _ => Fault::invalid(at, "division by zero"),
        }
    }

    pub(super) fn needs_rationals(&self, at: usize, what: &str) -> Fault {
        let cause = match self.expander.ring.field().exact_characteristic() {
            prime if prime.is_zero() => {
                format!("{what} is not supported beside parameters or a minimal polynomial")
            }
            prime => format!("{what} has no meaning in characteristic {prime}"),
        };
        Fault::invalid(at, cause)
    }
}
