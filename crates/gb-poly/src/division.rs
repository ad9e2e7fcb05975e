use gb_arith::Field;

use crate::interned::{Accumulator, Divisors, Interned, Table};
use crate::{Control, Error, Polynomial, Ring};

/// The result of [`Ring::divide`]: dividend = Σ quotient · divisor + remainder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division<E> {
    /// One for each divisor.
    pub quotients: Vec<Polynomial<E>>,
    /// No leading monomial of a divisor divides any of its terms.
    pub remainder: Polynomial<E>,
}

impl<F: Field> Ring<F> {
    /// Division with remainder. Each term goes to the first divisor that can take it.
    pub fn divide(
        &self,
        dividend: &Polynomial<F::Element>,
        divisors: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<Division<F::Element>, Error> {
        let field = self.field();
        let mut table = Table::new(self);
        let mut leads = Divisors::default();
        let mut usable = Vec::new();
        for (position, divisor) in divisors.iter().enumerate() {
            if let Some(inverse) = divisor.leading_coefficient().and_then(|lead| field.inv(lead)) {
                let divisor = table.intern_polynomial(divisor)?;
                leads.push(&table, divisor.monomials()[0]);
                usable.push((position, inverse, divisor));
            }
        }
        let mut rest = Accumulator::new(field.clone());
        let dividend = table.intern_polynomial(dividend)?;
        rest.add(&table, &field.one(), dividend.monomials(), dividend.coefficients());

        let mut quotients = vec![Interned::default(); divisors.len()];
        let mut remainder = Interned::default();
        while let Some((coefficient, monomial)) = rest.pop(&table) {
            control.check()?;
            let Some((position, inverse, divisor)) = leads.first(&table, monomial).map(|i| &usable[i]) else {
                remainder.push(coefficient, monomial);
                continue;
            };
            let factor = field.mul(&coefficient, inverse);
            let multiplier = table.colon(monomial, divisor.monomials()[0])?;
            let (monomials, coefficients) = divisor.tail();
            rest.add_multiple(&mut table, &field.neg(&factor), multiplier, monomials, coefficients)?;
            quotients[*position].push(factor, multiplier);
        }
        let quotients = quotients.iter().map(|quotient| self.polynomial(table.polynomial(quotient).terms));
        Ok(Division {
            quotients: quotients.collect::<Result<_, _>>()?,
            remainder: table.polynomial(&remainder),
        })
    }
}
