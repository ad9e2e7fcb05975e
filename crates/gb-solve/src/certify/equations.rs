use gb_arith::Field;
use hashbrown::HashMap;

use crate::system::System;

/// A system made ready for evaluation in one arithmetic of characteristic zero.
pub(crate) struct Equations<F: Field> {
    field: F,
    unknowns: usize,
    parameters: Vec<F::Element>,
    /// Each power that occurs: its variable, and its exponent as an integer and as a number.
    powers: Vec<(usize, u32, F::Element)>,
    /// Each term as its coefficient and its factors' places in `powers`.
    rows: Vec<Vec<(F::Element, Vec<usize>)>>,
}

impl<F: Field> Equations<F> {
    pub(crate) fn new(field: &F, system: &System, parameters: Vec<F::Element>) -> Self {
        let (mut places, mut powers) = (HashMap::new(), Vec::new());
        let mut place = |(variable, exponent): (usize, u32)| {
            *places.entry((variable, exponent)).or_insert_with(|| {
                powers.push((variable, exponent, field.integer(&exponent.into())));
                powers.len() - 1
            })
        };
        let number = |c| field.rational(c).expect("no denominator vanishes in characteristic zero");
        let rows = system.equations.iter().map(|equation| {
            equation
                .terms()
                .iter()
                .map(|(c, monomial)| (number(c), monomial.powers().map(&mut place).collect()))
                .collect()
        });
        Self { field: field.clone(), unknowns: system.unknowns, parameters, rows: rows.collect(), powers }
    }

    pub(crate) fn field(&self) -> &F {
        &self.field
    }

    pub(crate) fn parameters(&self) -> &[F::Element] {
        &self.parameters
    }

    fn power(&self, base: &F::Element, exponent: u32) -> F::Element {
        match exponent {
            0 => self.field.one(),
            1 => base.clone(),
            _ if exponent % 2 == 1 => self.field.mul(base, &self.power(base, exponent - 1)),
            _ => self.power(&self.field.mul(base, base), exponent / 2),
        }
    }

    /// The value of each equation, given the unknowns and values in place of the parameters.
    pub(crate) fn values(&self, x: &[F::Element], parameters: &[F::Element]) -> Vec<F::Element> {
        let base = |variable: usize| x.get(variable).unwrap_or_else(|| &parameters[variable - self.unknowns]);
        let powers: Vec<_> =
            self.powers.iter().map(|(v, exponent, _)| self.power(base(*v), *exponent)).collect();
        let value = |(c, factors): &(F::Element, Vec<usize>)| {
            factors.iter().fold(c.clone(), |product, &factor| self.field.mul(&product, &powers[factor]))
        };
        let sum = |sum, term| self.field.add(&sum, &value(term));
        self.rows.iter().map(|terms| terms.iter().fold(self.field.zero(), sum)).collect()
    }

    /// A row for each equation: its derivatives by the unknowns, then by the parameters.
    pub(crate) fn jacobian(&self, x: &[F::Element]) -> Vec<Vec<F::Element>> {
        let field = &self.field;
        let (mut powers, mut derivatives) = (Vec::new(), Vec::new());
        for (variable, exponent, factor) in &self.powers {
            let base = x.get(*variable).unwrap_or_else(|| &self.parameters[variable - self.unknowns]);
            let lower = (*exponent > 1).then(|| self.power(base, exponent - 1));
            powers.push(lower.as_ref().map_or_else(|| base.clone(), |lower| field.mul(lower, base)));
            derivatives.push(lower.map(|lower| field.mul(&lower, factor)));
        }
        let times = |a: F::Element, b: &Option<F::Element>| b.as_ref().map(|b| field.mul(&a, b)).unwrap_or(a);
        let mut jacobian = vec![vec![field.zero(); self.unknowns + self.parameters.len()]; self.rows.len()];
        let mut before = Vec::new();
        for (row, terms) in jacobian.iter_mut().zip(&self.rows) {
            for (coefficient, factors) in terms.iter().filter(|term| !term.1.is_empty()) {
                // Each derivative is the factors before, the factor's own, and the factors after.
                before.push(coefficient.clone());
                for (i, &factor) in factors[..factors.len() - 1].iter().enumerate() {
                    before.push(field.mul(&before[i], &powers[factor]));
                }
                let mut after = None;
                for (i, (before, &factor)) in before.drain(..).zip(factors).enumerate().rev() {
                    let entry = &mut row[self.powers[factor].0];
                    *entry = field.add(entry, &times(times(before, &after), &derivatives[factor]));
                    after = (i > 0).then(|| times(powers[factor].clone(), &after));
                }
            }
        }
        jacobian
    }
}
