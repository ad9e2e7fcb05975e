use gb_arith::Field;

use crate::interned::{Accumulator, Interned, Reducers, Table};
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
        let (mut table, mut reducers, mut usable) =
            (Table::new(self), Reducers::new(field.clone()), Vec::new());
        for (position, divisor) in divisors.iter().enumerate() {
            if let Some(inverse) = divisor.leading_coefficient().and_then(|lead| field.inv(lead)) {
                let divisor = table.intern_polynomial(divisor)?;
                usable.push((position, inverse, divisor.monomials()[0]));
                reducers.push(&table, divisor)?;
            }
        }
        let (dividend, mut rest) = (table.intern_polynomial(dividend)?, Accumulator::new(field.clone()));
        rest.add_polynomial(&table, &dividend);

        let mut quotients = vec![Interned::default(); divisors.len()];
        control.check()?;
        let remainder =
            reducers.divide(&mut table, &mut rest, control, &mut |table, member, (c, monomial)| {
                let (position, inverse, lead) = &usable[member];
                quotients[*position].push(field.mul(c, inverse), table.colon(monomial, *lead)?);
                Ok(())
            })?;
        let quotients = quotients.iter().map(|quotient| self.polynomial(table.polynomial(quotient).terms));
        Ok(Division {
            quotients: quotients.collect::<Result<_, _>>()?,
            remainder: table.polynomial(&remainder),
        })
    }
}
