//! From the parameters of eight rows to the coefficients of their systems, with error bounds.

#[cfg(test)]
mod tests;

use gb_arith::BigRational;
use gb_arith::float::{LANES, LaneMask, Lanes, Lanewise, Twofold};
use gb_poly::{Error, Monomial};
use hashbrown::HashMap;

use super::Value;
use crate::certify::{FLOOR, LaneCoefficients, ROUNDING, TWOFOLD_ROUNDING, variable_floor};
use crate::lanes::{Growth, MonomialProgram, Programs, Sums, vectorised};
use crate::system::Problem;

/// A polynomial in the parameters.
pub(super) type Coefficient = Vec<(BigRational, Monomial)>;

/// Each equation as monomials in the unknowns with their coefficients.
pub(super) fn collected(system: &Problem) -> Result<Vec<Vec<(Monomial, Coefficient)>>, Error> {
    let mut equations = Vec::new();
    for equation in &system.equations {
        let (mut terms, mut places) = (Vec::new(), HashMap::new());
        for (c, monomial) in equation.terms() {
            let unknowns =
                Monomial::from_powers(monomial.powers().filter(|power| power.0 < system.unknowns))?;
            let parameters =
                monomial.powers().filter_map(|(v, e)| Some((v.checked_sub(system.unknowns)?, e)));
            let place = *places.entry(unknowns).or_insert_with_key(|unknowns| {
                terms.push((unknowns.clone(), Coefficient::new()));
                terms.len() - 1
            });
            terms[place].1.push((c.clone(), Monomial::from_powers(parameters)?));
        }
        equations.push(terms);
    }
    Ok(equations)
}

/// The programs for the coefficients, and for their derivatives by the parameters.
pub(super) struct CoefficientProgram {
    products: MonomialProgram,
    /// The coefficients alone need only the slots before this.
    value_slots: usize,
    values: Sums,
    constants: Vec<[f64; 2]>,
    moduli: Vec<f64>,
    derivatives: Sums,
    derivative_constants: Vec<f64>,
    /// For each derivative, its parameter and its term.
    sources: Vec<(usize, usize)>,
    /// The derivatives of the equations by each parameter, as sums of monomials in the unknowns.
    pub(super) slopes: Sums,
    parameters: usize,
    degree: u32,
}

/// Room for the work of a [`CoefficientProgram`].
#[derive(Default)]
pub(super) struct CoefficientRoom {
    twofold: Vec<Twofold>,
    growth: Vec<Growth>,
    single: Vec<Lanes>,
    sizes: Vec<Growth>,
    pub(super) coefficients: LaneCoefficients,
}

impl CoefficientProgram {
    /// Gives `None` if a constant is too large or too small for floats.
    pub(super) fn new(
        equations: &[Vec<(Monomial, Coefficient)>],
        programs: &Programs,
        parameters: usize,
    ) -> Result<Option<Self>, Error> {
        let (mut products, mut values, mut constants) =
            (MonomialProgram::new(parameters), Sums::default(), Vec::new());
        let mut derivatives = vec![vec![Vec::new(); equations.len()]; parameters];
        let all = equations
            .iter()
            .enumerate()
            .flat_map(|(row, terms)| terms.iter().map(move |term| (row, &term.1)));
        for (term, (row, coefficient)) in all.clone().enumerate() {
            values.push(coefficient.iter().map(|(_, t)| products.slot(t)).collect::<Result<Vec<_>, _>>()?);
            for (c, monomial) in coefficient {
                let Some(constant) = Twofold::split(c) else { return Ok(None) };
                constants.push(constant);
                for (k, exponent) in monomial.powers() {
                    let lower = monomial.colon(&Monomial::variable(k));
                    derivatives[k][row].push((term, constant[0] * f64::from(exponent), lower));
                }
            }
        }
        let degree =
            all.flat_map(|(_, coefficient)| coefficient).map(|term| term.1.degree()).max().unwrap_or(0);
        let mut program = Self {
            value_slots: products.count(),
            products,
            values,
            moduli: constants.iter().map(|constant| constant[0].abs().max(FLOOR)).collect(),
            constants,
            derivatives: Sums::default(),
            derivative_constants: Vec::new(),
            sources: Vec::new(),
            slopes: Sums::default(),
            parameters,
            degree,
        };
        for (k, rows) in derivatives.iter().enumerate() {
            rows.iter().try_for_each(|row| program.add_slope(programs, k, row))?;
        }
        Ok(Some(program))
    }

    /// Adds the derivative of one equation by parameter `k`. Each of its `terms` names the term that it is from.
    fn add_slope(
        &mut self,
        programs: &Programs,
        k: usize,
        terms: &[(usize, f64, Monomial)],
    ) -> Result<(), Error> {
        let groups = terms.chunk_by(|a, b| a.0 == b.0);
        self.slopes.push(groups.clone().map(|group| programs.values.slots()[group[0].0]));
        for group in groups {
            let slots = group.iter().map(|term| self.products.slot(&term.2));
            self.derivatives.push(slots.collect::<Result<Vec<_>, _>>()?);
            self.derivative_constants.extend(group.iter().map(|term| term.1));
            self.sources.push((k, group[0].0));
        }
        Ok(())
    }

    /// Sets the coefficients in `room`, given parameter k of each lane's row by `value(lane, k)`. Returns the
    /// lanes in which anything is uncertain.
    pub(super) fn evaluate(
        &self,
        value: &dyn Fn(usize, usize) -> Value,
        room: &mut CoefficientRoom,
    ) -> LaneMask {
        let (terms, floor) = (self.values.lengths().len(), variable_floor(self.degree));
        room.twofold.resize(self.value_slots, Twofold::ZERO);
        room.growth.resize(self.value_slots, Growth::ZERO);
        let mut uncertain = [false; LANES];
        for (k, lane) in (0..self.parameters).flat_map(|k| (0..LANES).map(move |lane| (k, lane))) {
            let (value, exact, growth) = (value(lane, k), &mut room.twofold[k + 1], &mut room.growth[k + 1]);
            (exact.high.0[lane], exact.low.0[lane]) = (value.high, value.low);
            growth.value.0[lane] = value.high.abs().max(floor);
            growth.first.0[lane] = if value.is_exact() { 0.0 } else { value.radius.max(FLOOR) };
            uncertain[lane] |= !value.is_exact();
        }
        let c = &mut room.coefficients;
        c.middle.resize(terms, Twofold::ZERO);
        self.products.evaluate(&mut room.twofold);
        self.values.evaluate(&self.constants, &room.twofold, &mut c.middle);
        if uncertain.contains(&true) {
            self.differentiate(room);
        } else {
            self.measure(room);
        }
        self.bound(room);
        LaneMask::new(uncertain)
    }

    /// Sets the sizes of the coefficients of exact rows.
    fn measure(&self, room: &mut CoefficientRoom) {
        room.coefficients.slopes.clear();
        room.single.resize(self.value_slots, Lanes::ZERO);
        (1..=self.parameters).for_each(|slot| room.single[slot] = room.growth[slot].value);
        // The errors are free to hold the sums until they are set.
        let sums = &mut room.coefficients.error;
        sums.resize(self.values.lengths().len(), Lanes::ZERO);
        self.products.evaluate(&mut room.single);
        self.values.evaluate(&self.moduli, &room.single, sums);
        room.sizes.clear();
        room.sizes.extend(sums.iter().map(|&sum| Growth::variable(sum, Lanes::ZERO)));
    }

    /// Sets the sizes of the coefficients, how they grow, and their derivatives.
    fn differentiate(&self, room: &mut CoefficientRoom) {
        room.sizes.resize(self.values.lengths().len(), Growth::ZERO);
        self.products.evaluate(&mut room.growth);
        self.values.evaluate(&self.moduli, &room.growth, &mut room.sizes);
        room.single.resize(self.products.count(), Lanes::ZERO);
        (1..=self.parameters).for_each(|slot| room.single[slot] = room.twofold[slot].high);
        room.coefficients.slopes.resize(self.sources.len(), Lanes::ZERO);
        self.products.evaluate(&mut room.single);
        self.derivatives.evaluate(&self.derivative_constants, &room.single, &mut room.coefficients.slopes);
    }

    /// Scales the slopes by the radii, and sets the errors and spreads.
    fn bound(&self, CoefficientRoom { growth, sizes, coefficients: c, .. }: &mut CoefficientRoom) {
        let operations = (self.values.longest() + 2 * self.degree as usize + 4) as f64;
        c.error.resize(sizes.len(), Lanes::ZERO);
        c.spread.resize(sizes.len(), Lanes::ZERO);
        vectorised!({
            for (term, size) in sizes.iter().enumerate() {
                c.error[term] =
                    (size.value * TWOFOLD_ROUNDING + size.first * ROUNDING) * operations + size.rest;
                c.spread[term] = c.error[term];
            }
            for (slope, &(k, term)) in c.slopes.iter_mut().zip(&self.sources) {
                *slope = *slope * growth[k + 1].first;
                c.spread[term] = c.spread[term] + slope.abs();
            }
        });
    }
}
