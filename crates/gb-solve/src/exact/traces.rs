//! The representation modulo a prime, from the traces of multiplication in the quotient.
//!
//! The trace of v is the sum of v over the solutions, with multiplicity. So the series
//! Σ trace(v tᵏ) / Tᵏ⁺¹ is the sum of v / (T − t) over them.

use gb_arith::univariate::Univariate;
use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error, Monomial, PolynomialList, Ring};
use gb_quotient::Quotient;
use hashbrown::HashMap;
use rand::Rng;

use super::Part;
use crate::Context;
use crate::eigen::{Actions, combination};
use crate::modular::{ModularBasis, actions};

pub(super) struct Traces<'a> {
    field: PrimeField,
    control: &'a Control,
    actions: Actions<u64>,
    /// The trace of each standard monomial.
    traces: Vec<u64>,
}

impl<'a> Traces<'a> {
    pub(super) fn new(
        ring: &Ring<PrimeField>,
        basis: &PolynomialList<u64>,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let field = *ring.field();
        let mut quotient = Quotient::new(ring, basis, control)?;
        let actions = actions(&mut quotient, ring.variables(), control)?;
        let monomials = quotient.standard_monomials();
        let places: HashMap<_, _> = monomials.iter().zip(0..).collect();
        // trace(v) sums the coefficient of b in v·b over the standard b: Horner's rule down to b = 1.
        let mut sums = vec![vec![0; monomials.len()]; monomials.len()];
        let mut traces = Vec::new();
        for monomial in monomials.iter().rev() {
            control.check()?;
            traces = sums.pop().unwrap_or_default();
            traces[sums.len()] = field.add(&traces[sums.len()], &1);
            if let Some((variable, _)) = monomial.powers().next_back() {
                let parent: usize = places[&monomial.colon(&Monomial::variable(variable))];
                for (sum, form) in sums[parent].iter_mut().zip(&actions[variable]) {
                    *sum = field.add(sum, &form.dot(&field, &traces));
                }
            }
        }
        Ok(Self { field, control, actions, traces })
    }

    /// trace(v tᵏ) for k up to the degree: first for v = 1, then for each unknown.
    fn series(&self, weights: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        let field = &self.field;
        let (matrix, mut traces) = (combination(field, &self.actions, weights), self.traces.clone());
        let mut series = vec![Vec::new(); self.actions.len() + 1];
        for _ in 0..=matrix.len() {
            self.control.check()?;
            series[0].push(traces[0]);
            for (series, forms) in series[1..].iter_mut().zip(&self.actions) {
                series.push(forms[0].dot(field, &traces));
            }
            traces = matrix.iter().map(|row| field.dot(row, &traces)).collect();
        }
        Ok(series)
    }

    /// The square-free parts of t's characteristic polynomial, by Newton's identities.
    fn factors(&self, power_sums: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        let (field, mut characteristic) = (&self.field, vec![1]);
        for k in 1..power_sums.len() as u64 {
            let sum = field.neg(&field.dot(&characteristic, &power_sums[1..]));
            characteristic.insert(0, field.mul(&sum, &field.inv(&k).unwrap_or(0)));
        }
        Univariate { field: self.field, check: &|| self.control.check() }.square_free_parts(characteristic)
    }

    /// The number of solutions of each multiplicity from 1 up. Random weights give two solutions
    /// the same t with a chance of one in the prime.
    pub(super) fn counts(&self, random: &mut impl Rng) -> Result<Vec<usize>, Error> {
        let p = self.field.characteristic();
        let weights: Vec<_> = self.actions.iter().map(|_| random.random_range(0..p)).collect();
        Ok(self.factors(&self.series(&weights)?[0])?.iter().map(|f| f.len() - 1).collect())
    }

    /// The parts of multiplicity `least` or more, if t tells apart as many solutions as `counts` has.
    pub(super) fn parts(
        &self,
        weights: &[u64],
        counts: &[usize],
        least: usize,
    ) -> Result<Option<Vec<Part<u64>>>, Error> {
        let ring = Univariate { field: self.field, check: &|| self.control.check() };
        let series = self.series(weights)?;
        let factors = self.factors(&series[0])?;
        if !factors.iter().map(|f| f.len() - 1).eq(counts.iter().copied()) {
            return Ok(None);
        }
        let all = factors.iter().try_fold(vec![1], |all, f| ring.mul(&all, f))?;
        let mut parts = Vec::new();
        for (multiplicity, f) in (1..).zip(factors).filter(|(m, f)| *m >= least && f.len() > 1) {
            // `all` times a series is a polynomial, whose value at a root of f is multiplicity·v·f′·others.
            let others =
                ring.add_multiple(Vec::new(), &(multiplicity as u64), &ring.divide(all.clone(), &f)?.0);
            let inverse = ring.inverse_modulo(&others, &f)?;
            let numerator = |series: &Vec<u64>| {
                let product: Vec<_> = (1..all.len()).map(|k| ring.field.dot(&all[k..], series)).collect();
                let mut numerator = ring.mul_modulo(&product, &inverse, &f)?;
                numerator.resize(f.len() - 1, 0);
                Ok(numerator)
            };
            let numerators = series[1..].iter().map(numerator).collect::<Result<_, Error>>()?;
            parts.push(Part { multiplicity, f, numerators });
        }
        Ok(Some(parts))
    }
}

impl Context<'_> {
    pub(crate) fn has_multiple_solutions(&mut self, modular: &ModularBasis) -> Result<bool, Error> {
        Ok(Traces::new(&modular.ring, &modular.basis, self.control)?.counts(&mut self.random)?.len() > 1)
    }
}
