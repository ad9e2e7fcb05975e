use gb_arith::Field;

use crate::system::Problem;

/// A system made ready for evaluation in one arithmetic of characteristic zero.
pub(crate) struct Evaluator<F: Field> {
    field: F,
    /// Each power that occurs, ascending: its variable, and its exponent as an integer and as a number.
    powers: Vec<(usize, u32, F::Element)>,
    /// Each term as its coefficient and its factors' places in `powers`.
    rows: Vec<Vec<(F::Element, Vec<usize>)>>,
}

impl<F: Field> Evaluator<F> {
    pub(crate) fn new(field: &F, system: &Problem) -> Self {
        let terms = system.equations.iter().flat_map(|equation| equation.terms());
        let mut occurring: Vec<_> = terms.flat_map(|term| term.1.powers()).collect();
        occurring.sort_unstable();
        occurring.dedup();
        let place = |power| occurring.partition_point(|&other| other < power);
        let powers =
            occurring.iter().map(|&(v, exponent)| (v, exponent, field.integer(&exponent.into()))).collect();
        let number = |c| field.rational(c).expect("no denominator vanishes in characteristic zero");
        let rows = system.equations.iter().map(|equation| {
            equation
                .terms()
                .iter()
                .map(|(c, monomial)| (number(c), monomial.powers().map(place).collect()))
                .collect()
        });
        Self { field: field.clone(), rows: rows.collect(), powers }
    }

    pub(crate) fn field(&self) -> &F {
        &self.field
    }

    /// Each term of one equation: its coefficient, and each variable as often as it is a factor.
    pub(super) fn terms(&self, row: usize) -> impl Iterator<Item = (&F::Element, Vec<usize>)> {
        let repeated =
            |&factor: &usize| std::iter::repeat_n(self.powers[factor].0, self.powers[factor].1 as usize);
        self.rows[row].iter().map(move |(c, factors)| (c, factors.iter().flat_map(repeated).collect()))
    }

    /// Each of `powers`, and the next lower power unless that is 1. Each starts from the one before.
    fn powers_at(&self, point: &[F::Element]) -> Vec<(F::Element, Option<F::Element>)> {
        let (field, mut values) = (&self.field, Vec::<(F::Element, _)>::with_capacity(self.powers.len()));
        for (index, &(variable, exponent, _)) in self.powers.iter().enumerate() {
            let base = &point[variable];
            let before = index.checked_sub(1).filter(|&before| self.powers[before].0 == variable);
            let lower = match before.map(|before| (&values[before].0, exponent - 1 - self.powers[before].1)) {
                Some((power, 0)) => Some(power.clone()),
                Some((power, gap)) => Some(field.mul(power, &field.pow(base, gap.into()))),
                None => (exponent > 1).then(|| field.pow(base, (exponent - 1).into())),
            };
            values.push((lower.as_ref().map_or_else(|| base.clone(), |lower| field.mul(lower, base)), lower));
        }
        values
    }

    /// The value of each equation at a point, which gives the unknowns and then the parameters.
    pub(crate) fn values(&self, point: &[F::Element]) -> Vec<F::Element> {
        let powers = self.powers_at(point);
        let value = |(c, factors): &(F::Element, Vec<usize>)| {
            factors.iter().fold(c.clone(), |product, &factor| self.field.mul(&product, &powers[factor].0))
        };
        let sum = |sum, term| self.field.add(&sum, &value(term));
        self.rows.iter().map(|terms| terms.iter().fold(self.field.zero(), sum)).collect()
    }

    /// A row for each equation: its derivatives by the unknowns, then by the parameters.
    pub(crate) fn jacobian(&self, point: &[F::Element]) -> Vec<Vec<F::Element>> {
        let field = &self.field;
        let pairs = self.powers_at(point).into_iter().zip(&self.powers);
        let (powers, derivatives): (Vec<_>, Vec<_>) =
            pairs.map(|((power, lower), own)| (power, lower.map(|lower| field.mul(&lower, &own.2)))).unzip();
        let times = |a: F::Element, b: &Option<F::Element>| b.as_ref().map(|b| field.mul(&a, b)).unwrap_or(a);
        let mut jacobian = vec![vec![field.zero(); point.len()]; self.rows.len()];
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
