//! Names for values, and the numbers among them that a table replaces from row to row.

use gb_arith::{BigRational, Measurement};
use num_traits::{One, Zero};

use super::error::{Fault, quoted};
use super::expand::Poly;
use super::expression::Factor;
use super::lexer::{Lexer, Token};
use super::number::Scalars;
use super::parser::Parser;

impl<'a, F: Scalars> Parser<'a, F> {
    /// Reads the value of `name`.
    pub(super) fn definition(&mut self, name: Token<'a>) -> Result<(), Fault> {
        if self.is_known(name.text) {
            return Err(Fault::invalid(name.at, format!("{} is already defined", quoted(name.text))));
        }
        let (start, known) = (self.lexer, self.parameters.len());
        (self.in_definition, self.equation) = (true, (name.at, true));
        let mut value = self.quantity()?;
        self.in_definition = false;
        let written = start.until(self.lexer.previous_end);
        if !self.lexer.at_line_start() {
            self.end_of_equation()?;
        }
        if self.options.symbolic.iter().any(|symbolic| symbolic == name.text) {
            value = self.symbolic(name, &value, known)?;
        } else if self.parameters.len() == known + 1 && !self.parameters[known].1.is_exact() {
            self.parameters[known].0 = name.text.to_owned();
        } else {
            self.integers.define(name.text, written);
        }
        if self.has_no_unknown(&value) {
            self.constants.push(name.text.to_owned());
        }
        self.definitions.insert(name.text, value);
        Ok(())
    }

    /// A parameter in the place of `value`, which is a real number, or one measurement of its own.
    fn symbolic(&mut self, name: Token<'_>, value: &Poly<F>, known: usize) -> Result<Poly<F>, Fault> {
        let (mut midpoint, mut radius) = (BigRational::zero(), BigRational::zero());
        for (coefficient, monomial) in value.terms() {
            let coefficient =
                F::fraction(coefficient).ok_or_else(|| self.needs_rationals(name.at, "a table"))?;
            let own = monomial
                .powers()
                .next()
                .and_then(|(variable, _)| variable.checked_sub(self.variables.len() + known));
            match own.map(|index| &self.parameters[known + index].1) {
                _ if monomial.is_one() => midpoint += coefficient,
                Some(own) if monomial.degree() == 1 && own.im().is_zero() && radius.is_zero() => {
                    midpoint += coefficient * own.re();
                    radius = coefficient * own.radius();
                }
                _ => {
                    let cause = "is not a real number of its own, so it cannot change from row to row";
                    return Err(Fault::invalid(name.at, format!("{} {cause}", quoted(name.text))));
                }
            }
        }
        let variable = self.parameter(name.text, Measurement::real(midpoint, radius), name.at)?;
        self.polynomial(Factor::Power(variable, 1))
    }

    pub(super) fn has_no_unknown(&self, value: &Poly<F>) -> bool {
        value
            .terms()
            .iter()
            .flat_map(|(_, monomial)| monomial.powers())
            .all(|(v, _)| v >= self.variables.len())
    }

    /// Whether this is a number that changes from row to row.
    pub(super) fn depends_on_table(&self, value: &Poly<F>) -> bool {
        let mut variables = value.terms().iter().flat_map(|(_, monomial)| monomial.powers());
        let name = |variable: usize| &self.parameters[variable - self.variables.len()].0;
        self.has_no_unknown(value)
            && variables.any(|(variable, _)| self.options.symbolic.contains(name(variable)))
    }

    /// `midpoint +/- radius` as `midpoint + radius * (0 +/- 1)`, since one of the two is not known yet.
    pub(super) fn uncertain_by_row(
        &mut self,
        midpoint: &Poly<F>,
        radius: &Poly<F>,
        start: &Lexer<'a>,
        sign: usize,
    ) -> Result<Poly<F>, Fault> {
        let text = &self.lexer.text[start.token.at..self.lexer.previous_end];
        let unit = self.parameter(text, Measurement::real(Zero::zero(), One::one()), sign)?;
        let unit = self.polynomial(Factor::Power(unit, 1))?;
        let error = self.expander.product(radius, &unit)?;
        Ok(self.expander.ring.add(midpoint, &error))
    }
}
