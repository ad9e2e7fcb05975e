//! The representation over any exact field, from the traces of multiplication in the quotient.
//!
//! The trace of v is the sum of v over the solutions, with multiplicity. So the series
//! Σ trace(v tᵏ) / Tᵏ⁺¹ is the sum of v / (T − t) over them.

use gb_arith::univariate::{Dense, Univariate};
use gb_arith::{Field, PrimeField, Rationals, RowEchelon};
use gb_poly::{Control, Error, Monomial, PolynomialList, Ring};
use gb_quotient::{Column, Quotient};
use hashbrown::HashMap;
use rand::Rng;

use super::RootPart;
use crate::Context;
use crate::eigen::{Actions, combination};
use crate::lanes::vectorised;
use crate::modular::{ModularBasis, actions};
use crate::route::MOST_BY_ALGEBRA;

/// A field with a dot product for the loops that take all the time here.
pub(super) trait TraceField: Field {
    fn long_dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        self.dot(a, b)
    }

    fn column_dot(&self, column: &Column<Self::Element>, vector: &[Self::Element]) -> Self::Element {
        if let Column::Dense(entries) = column {
            self.long_dot(entries, vector)
        } else {
            column.dot(self, vector)
        }
    }
}

impl TraceField for Rationals {}

impl TraceField for PrimeField {
    fn long_dot(&self, a: &[u64], b: &[u64]) -> u64 {
        vectorised!({ self.inlined_dot(a, b) })
    }
}

/// The monic polynomial whose roots have these sums of powers, from the 0th on, by Newton's identities.
pub(super) fn from_power_sums<F: Field>(field: &F, power_sums: &[F::Element]) -> Dense<F> {
    let mut f = vec![field.one()];
    for k in 1..power_sums.len() {
        let sum = field.neg(&field.dot(&f, &power_sums[1..]));
        f.insert(0, field.inv(&field.integer(&k.into())).map_or(field.zero(), |k| field.mul(&sum, &k)));
    }
    f
}

/// `f` times a series whose poles are among its roots.
pub(super) fn numerator<F: Field>(field: &F, f: &[F::Element], series: &[F::Element]) -> Dense<F> {
    (1..f.len()).map(|k| field.dot(&f[k..], series)).collect()
}

pub(super) struct Traces<'a, F: TraceField> {
    field: F,
    actions: Actions<F::Element>,
    /// Each standard monomial after 1, as a variable and the number of an earlier one.
    factors: Vec<(usize, usize)>,
    /// The trace of each standard monomial.
    traces: Vec<F::Element>,
    control: &'a Control,
}

impl<'a, F: TraceField> Traces<'a, F> {
    pub(super) fn new(
        ring: &Ring<F>,
        basis: &PolynomialList<F::Element>,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let (field, mut quotient) = (ring.field().clone(), Quotient::new(ring, basis, control)?);
        let actions = actions(&mut quotient, ring.variables(), control)?;
        let monomials = quotient.standard_monomials();
        let places: HashMap<_, _> = monomials.iter().zip(0..).collect();
        let split =
            |b: &Monomial| b.powers().next_back().map(|(x, _)| (x, places[&b.colon(&Monomial::variable(x))]));
        let factors: Vec<(usize, usize)> = monomials.iter().filter_map(split).collect();
        // trace(v) sums the coefficient of b in v·b over the standard b: Horner's rule down to b = 1.
        let (mut sums, mut traces) = (vec![Vec::new(); monomials.len()], Vec::new());
        for b in (0..monomials.len()).rev() {
            control.check()?;
            traces = std::mem::take(&mut sums[b]);
            traces.resize(monomials.len(), field.zero());
            traces[b] = field.add(&traces[b], &field.one());
            if let Some(&(variable, parent)) = b.checked_sub(1).map(|b| &factors[b]) {
                sums[parent].resize(monomials.len(), field.zero());
                for (sum, form) in sums[parent].iter_mut().zip(&actions[variable]) {
                    *sum = field.add(sum, &field.column_dot(form, &traces));
                }
            }
        }
        Ok(Self { field, actions, factors, traces, control })
    }

    pub(super) fn unknowns(&self) -> usize {
        self.actions.len()
    }

    pub(super) fn degree(&self) -> usize {
        self.traces.len()
    }

    /// The number of distinct solutions: the rank of the form trace(a·b), by Hermite's theorem.
    pub(super) fn rank(&self) -> Result<usize, Error> {
        let (mut rows, mut echelon) =
            (vec![self.traces.clone()], RowEchelon::exact(self.field.clone(), F::add_rows));
        for &(variable, parent) in &self.factors {
            self.control.check()?;
            rows.push(
                self.actions[variable].iter().map(|form| form.dot(&self.field, &rows[parent])).collect(),
            );
        }
        rows.iter().try_fold(0, |rank, row| {
            self.control.check().map(|()| rank + usize::from(echelon.insert(row).is_none()))
        })
    }

    /// trace(v tᵏ) for k up to `last`: first for v = 1, then for each unknown.
    pub(super) fn series(&self, weights: &[u64], last: usize) -> Result<Vec<Vec<F::Element>>, Error> {
        let field = &self.field;
        let weights: Vec<_> = weights.iter().map(|&weight| field.integer(&weight.into())).collect();
        let (matrix, mut traces) = (combination(field, &self.actions, &weights), self.traces.clone());
        let used = || self.actions.iter().zip(&weights).filter(|(_, weight)| !field.is_zero(weight));
        let is_dense = |b: usize| used().any(|(forms, _)| matches!(forms[b], Column::Dense(_)));
        let dense: Vec<_> = (0..matrix.len()).map(is_dense).collect();
        let mut series = vec![Vec::new(); self.actions.len() + 1];
        for _ in 0..=last {
            self.control.check()?;
            series[0].push(traces[0].clone());
            for (series, forms) in series[1..].iter_mut().zip(&self.actions) {
                series.push(forms[0].dot(field, &traces));
            }
            let entry = |b: usize| match dense[b] {
                true => field.long_dot(&matrix[b], &traces),
                false => used().fold(field.zero(), |mut sum, (forms, weight)| {
                    field.add_product(&mut sum, weight, &forms[b].dot(field, &traces));
                    sum
                }),
            };
            traces = (0..matrix.len()).map(entry).collect();
        }
        Ok(series)
    }

    /// The square-free parts of t's characteristic polynomial.
    fn square_free_parts(&self, power_sums: &[F::Element]) -> Result<Vec<Dense<F>>, Error> {
        let characteristic = from_power_sums(&self.field, power_sums);
        Univariate { field: self.field.clone(), check: &|| self.control.check() }
            .square_free_parts(characteristic)
    }

    /// The parts of multiplicity `least` or more, if t takes at least `distinct` values.
    pub(super) fn parts(
        &self,
        weights: &[u64],
        distinct: usize,
        least: usize,
    ) -> Result<Option<Vec<RootPart<F::Element>>>, Error> {
        let (field, series) = (&self.field, self.series(weights, self.degree())?);
        let ring = Univariate { field: field.clone(), check: &|| self.control.check() };
        let factors = self.square_free_parts(&series[0])?;
        let all = factors.iter().try_fold(vec![field.one()], |all, f| ring.mul(&all, f))?;
        if all.len() <= distinct {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for (multiplicity, f) in (1..).zip(factors).filter(|(m, f)| *m >= least && f.len() > 1) {
            // `all` times a series is a polynomial, whose value at a root of f is multiplicity·v·f′·others.
            let others = ring.divide(all.clone(), &f)?.0;
            let inverse = ring.inverse_modulo(
                &ring.add_multiple(Vec::new(), &field.integer(&multiplicity.into()), &others),
                &f,
            )?;
            let reduced = |series: &Vec<F::Element>| {
                let mut numerator = ring.mul_modulo(&numerator(field, &all, series), &inverse, &f)?;
                numerator.resize(f.len() - 1, field.zero());
                Ok(numerator)
            };
            let numerators = series[1..].iter().map(reduced).collect::<Result<_, Error>>()?;
            parts.push(RootPart { multiplicity, f, numerators });
        }
        Ok(Some(parts))
    }
}

impl Traces<'_, PrimeField> {
    /// The number of distinct solutions. Random weights give two the same t with a chance of one in the prime,
    /// so where there are many pairs, a second draw must confirm that some coincide.
    pub(super) fn distinct(&self, random: &mut impl Rng) -> Result<usize, Error> {
        const MANY_SOLUTIONS: usize = 1 << 10;
        let mut draw = || {
            let weights: Vec<_> =
                self.actions.iter().map(|_| random.random_range(0..self.field.characteristic())).collect();
            Ok::<usize, Error>(
                self.square_free_parts(&self.series(&weights, self.degree())?[0])?
                    .iter()
                    .map(|f| f.len() - 1)
                    .sum(),
            )
        };
        let first = draw()?;
        Ok(if first < self.degree() && self.degree() > MANY_SOLUTIONS { first.max(draw()?) } else { first })
    }
}

impl Context<'_> {
    /// False also if there are too many solutions to tell.
    pub(crate) fn has_multiple_solutions(&mut self, modular: &ModularBasis) -> Result<bool, Error> {
        if *modular.size.degree() > MOST_BY_ALGEBRA.into() {
            return Ok(false);
        }
        let traces = Traces::new(&modular.ring, &modular.basis, self.control)?;
        Ok(traces.distinct(&mut self.random)? < traces.degree())
    }
}
