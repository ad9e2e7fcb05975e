//! Boxes about as many solutions as almost all rows have hold all the isolated ones. But the numbers of one row may be
//! special, and add a curve. They do not if the template can be eliminated for them.

use gb_arith::{BigRational, Disc, Discs, Field, Measurement, PrimeField};
use gb_poly::Monomial;

use super::coefficients::Coefficient;
use super::template::Template;

/// Elimination on discs loses about a bit for each row, so it proves nothing of a larger template.
const MOST_ROWS_ON_DISCS: usize = 40;

/// The coefficient of each term of the model, as a polynomial in the parameters over one field.
struct Images<F: Field> {
    field: F,
    coefficients: Vec<Vec<(F::Element, Monomial)>>,
}

impl<F: Field> Images<F> {
    /// The field must hold every fraction of the model.
    fn new(field: F, equations: &[Vec<(Monomial, Coefficient)>]) -> Self {
        let term = |(c, monomial): &(BigRational, Monomial)| {
            (field.rational(c).unwrap_or_else(|| field.zero()), monomial.clone())
        };
        let coefficients =
            equations.iter().flatten().map(|(_, sum)| sum.iter().map(term).collect()).collect();
        Self { field, coefficients }
    }

    fn at(&self, parameters: &[F::Element]) -> Vec<F::Element> {
        let field = &self.field;
        let value = |(c, monomial): &(F::Element, Monomial)| {
            monomial.powers().fold(c.clone(), |product, (k, exponent)| {
                field.mul(&product, &field.pow(&parameters[k], exponent.into()))
            })
        };
        self.coefficients
            .iter()
            .map(|sum| sum.iter().fold(field.zero(), |sum, term| field.add(&sum, &value(term))))
            .collect()
    }
}

pub(super) struct Finiteness {
    on_discs: Images<Discs>,
    modulo_prime: Images<PrimeField>,
}

impl Finiteness {
    /// The prime of `field` divides no denominator of the equations.
    pub(super) fn new(equations: &[Vec<(Monomial, Coefficient)>], field: PrimeField) -> Self {
        Self { on_discs: Images::new(Discs, equations), modulo_prime: Images::new(field, equations) }
    }

    /// True only if no value in these discs gives a curve.
    pub(super) fn holds_throughout(&self, template: &Template, parameters: &[Disc]) -> bool {
        template.rows() <= MOST_ROWS_ON_DISCS
            && template
                .is_regular(&Discs, &self.on_discs.at(parameters), |disc| disc.re().abs() - disc.radius())
    }

    /// True only if the midpoints give no curve, and so almost no value does. A determinant that is not zero modulo
    /// a prime is not zero.
    pub(super) fn holds_at_midpoints<'a>(
        &self,
        template: &Template,
        parameters: impl Iterator<Item = &'a Measurement>,
    ) -> bool {
        let field = &self.modulo_prime.field;
        let residues: Option<Vec<_>> = parameters.map(|value| field.rational(value.re())).collect();
        residues.is_some_and(|residues| {
            template.is_regular(field, &self.modulo_prime.at(&residues), |&entry| entry as f64)
        })
    }
}
