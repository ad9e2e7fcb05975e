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

    /// Makes a parameter of the field a number that a table gives.
    pub(super) fn define_by_table(&mut self, name: &'a str) -> Result<(), Fault> {
        if !self.options.symbolic.iter().any(|symbolic| symbolic == name) {
            return Err(Fault::invalid(
                self.layout.start(),
                format!("the parameter {} has no column", quoted(name)),
            ));
        }
        let variable = self.parameter(name, Measurement::real(One::one(), Zero::zero()), 0)?;
        let value = self.polynomial(Factor::Power(variable, 1))?;
        self.definitions.insert(name, value);
        self.constants.push(name.to_owned());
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
            let own = own.filter(|index| self.atom_of(self.variables.len() + known + index).is_none());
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

    /// Whether the variable is an unknown, or a function of one.
    pub(super) fn is_unknown(&self, variable: usize) -> bool {
        variable < self.variables.len() || self.atom_of(variable).is_some_and(|atom| !atom.is_constant)
    }

    pub(super) fn has_no_unknown(&self, value: &Poly<F>) -> bool {
        value.terms().iter().flat_map(|(_, monomial)| monomial.powers()).all(|(v, _)| !self.is_unknown(v))
    }

    /// Whether this holds a number that comes from a table, or that is enclosed only when solving.
    pub(super) fn is_known_later(&self, value: &Poly<F>) -> bool {
        let is_symbolic = |variable: usize| {
            let parameter = variable.checked_sub(self.variables.len()).map(|index| &self.parameters[index].0);
            parameter.is_some_and(|name| self.options.symbolic.contains(name))
        };
        let mut variables = value.terms().iter().flat_map(|(_, monomial)| monomial.powers());
        variables.any(|(variable, _)| is_symbolic(variable) || self.atom_of(variable).is_some())
    }

    /// `midpoint +/- radius` as `midpoint + radius * (0 +/- 1)`, since one of the two is not known yet.
    pub(super) fn uncertain_later(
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
