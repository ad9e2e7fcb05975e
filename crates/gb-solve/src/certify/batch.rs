//! Eight proofs at once, in plain floats with error bounds known in advance.
//!
//! Let x be a guess, Y any matrix, and g(y) = y − Y·F(x + y, p₀ + δ). Split F(x + y, p₀ + δ) into the
//! computed value F̃, the computed linear terms J̃·y and F̃ₖ·δₖ, and a remainder of modulus at most E. E holds
//! the terms of higher order and every rounding error, and comes from the equations with the moduli of their
//! coefficients, at the moduli of x. Then for |y| ≤ r and |δ| ≤ ρ,
//!
//! ```text
//! |g(y) + Y·F̃| ≤ |I − Y·J̃|·r + Σ |Y·F̃ₖ|·ρₖ + |Y|·E = R.
//! ```
//!
//! If |Y·F̃| + R < r, then as in the moving [frame](super::frame) Y·F has exactly one zero within r of x,
//! which is simple and lies within R of x − Y·F̃. For a square system that is a zero of F. F̃ is computed
//! in double-double, so R is a few last bits of x even if the Jacobian is ill-conditioned.
//!
//! Moduli are raised to a floor under which no product of them falls below 2^-900. So an error by underflow
//! is smaller than the rounding errors that are allowed for. An overflow or a NaN fails the comparison.

use gb_arith::float::{Complex, LaneMask, Lanes, Lanewise, Twofold};

use super::{Boxes, LaneCoefficients};
use crate::lanes::{Growth, Numbers, Programs, Sums, solve, vectorised};

/// A bound on the relative error of one real or complex operation in `f64`.
pub(crate) const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// The same in double-double. It covers the error of a converted input too.
pub(crate) const TWOFOLD_ROUNDING: f64 = 1.0 / (1u128 << 96) as f64;
/// Covers the rounding errors in computing the bounds themselves, whose terms are all positive.
pub(super) const SLACK: f64 = 1.0 + 1.0 / (1 << 20) as f64;
/// The floor of coefficients, of entries of Y and of radii: 2^-150.
pub(crate) const FLOOR: f64 = f64::from_bits((1023 - 150) << 52);

/// Each trial radius is this much over the last bound, so no radius is much wider than it need be.
const INFLATION: f64 = 1.25;
const TRIALS: usize = 3;
/// Each test is a step of Newton's method too. A guess that needs more is left to slower tests.
const MOST_STEPS: usize = 8;
/// Imaginary parts so far under the coordinates are taken for the errors of a real solution: 2^-26.
const NEARLY_REAL: f64 = 1.0 / (1 << 26) as f64;

/// The floor of the variables in monomials of this degree: none of these is under 2^-300.
pub(crate) fn variable_floor(degree: u32) -> f64 {
    (-300.0 / f64::from(degree.max(2))).ceil().exp2()
}

/// The modulus to within [`ROUNDING`], or more where its square underflows.
#[inline(always)]
fn modulus(z: Numbers) -> Lanes {
    z.norm().sqrt().max(Lanes::splat(FLOOR))
}

/// The test, with room for its intermediate results.
pub(crate) struct BatchProver<'a> {
    programs: &'a Programs,
    /// For each measurement, a sum for each equation.
    slopes: &'a Sums,
    /// The relative error of a Jacobian's entry times a row of Y, and of an equation in double-double.
    roundings: [f64; 2],
    floor: f64,
    slots: Vec<Numbers>,
    twofold_slots: Vec<Complex<Twofold>>,
    growth_slots: Vec<Growth>,
    values: Vec<Complex<Twofold>>,
    jacobian: Vec<Numbers>,
    /// (J I), and then Y in the place of I.
    matrix: Vec<Numbers>,
    /// ρₖ·F̃ₖ for each measurement.
    changes: Vec<Numbers>,
    /// For each unknown: Y·F̃, Σ |Y·F̃ₖ|·ρₖ, r and R.
    step: Vec<Numbers>,
    moved: Vec<Lanes>,
    trial: Vec<Lanes>,
    reach: Vec<Lanes>,
    /// |I − Y·J̃| and |Y|, by rows.
    defect: Vec<Lanes>,
    weights: Vec<Lanes>,
    remainders: Vec<Lanes>,
}

impl<'a> BatchProver<'a> {
    pub(crate) fn new(programs: &'a Programs, slopes: &'a Sums) -> Self {
        let (n, m, zeros) = (programs.unknowns, programs.equations(), |count| vec![Lanes::ZERO; count]);
        let operations = (programs.values.longest() + programs.degree as usize + m + 4) as f64;
        let mut prover = Self {
            programs,
            slopes,
            roundings: [ROUNDING, TWOFOLD_ROUNDING].map(|error| error * operations),
            floor: variable_floor(programs.degree),
            slots: vec![Numbers::ZERO; programs.products.count()],
            twofold_slots: vec![Lanewise::ZERO; programs.value_slots],
            growth_slots: vec![Growth::ONE; programs.value_slots],
            values: vec![Lanewise::ZERO; m],
            jacobian: vec![Numbers::ZERO; m * n],
            matrix: vec![Numbers::ZERO; m * (n + m)],
            changes: vec![Numbers::ZERO; slopes.lengths().len()],
            step: vec![Numbers::ZERO; n],
            moved: zeros(n),
            trial: zeros(n),
            reach: zeros(n),
            defect: zeros(n * n),
            weights: zeros(n * m),
            remainders: zeros(m),
        };
        (prover.slots[n + 1].im, prover.twofold_slots[n + 1].im) = (Lanes::ONE, Twofold::ONE);
        prover
    }

    /// Turns the guesses in the centres of `boxes` into boxes, in the lanes `wanted`. A radius is sharp if
    /// it is `tolerance` times its coordinate, or times 1 if that may be zero.
    pub(crate) fn certify(
        &mut self,
        c: &LaneCoefficients,
        boxes: &mut Boxes,
        tolerance: f64,
        mut wanted: LaneMask,
    ) {
        (boxes.proved, boxes.sharp) = (LaneMask::NONE, LaneMask::NONE);
        for _ in 0..MOST_STEPS {
            let real = self.linearise(c, &mut boxes.centre, wanted);
            let proved = self.contract(c);
            wanted = self.record(boxes, [wanted, real, proved], tolerance);
            if !wanted.any() {
                break;
            }
        }
    }

    /// Evaluates all that does not depend on r. Returns the lanes in which x was made real.
    #[inline(never)]
    fn linearise(&mut self, c: &LaneCoefficients, x: &mut [Numbers], wanted: LaneMask) -> LaneMask {
        let (programs, n, m) = (self.programs, x.len(), self.values.len());
        let real = vectorised!({
            let mut real = if programs.real { wanted } else { LaneMask::NONE };
            let mut size = Lanes::splat(FLOOR);
            for x in x.iter() {
                size = size.max(x.re.abs());
            }
            for x in x.iter() {
                real = real & x.im.abs().below(size * NEARLY_REAL);
            }
            for (i, x) in x.iter_mut().enumerate() {
                x.im = real.select(Lanes::ZERO, x.im);
                self.slots[i + 1] = *x;
                self.twofold_slots[i + 1] =
                    Complex { re: Twofold::exactly(x.re), im: Twofold::exactly(x.im) };
                self.growth_slots[i + 1].value = modulus(*x).max(Lanes::splat(self.floor));
            }
            real
        });
        programs.products.evaluate(&mut self.slots);
        programs.products.evaluate(&mut self.twofold_slots);
        programs.values.evaluate(&c.middle, &self.twofold_slots, &mut self.values);
        programs.jacobian.evaluate(&c.jacobian, &self.slots, &mut self.jacobian);
        let changes = if c.slopes.is_empty() { 0 } else { self.changes.len() };
        self.slopes.evaluate(&c.slopes, &self.slots, &mut self.changes[..changes]);
        vectorised!({
            for (j, row) in self.matrix.chunks_exact_mut(n + m).enumerate() {
                for (k, entry) in row.iter_mut().enumerate() {
                    *entry = if k < n { self.jacobian[j * n + k] } else { Numbers::ZERO };
                }
                row[n + j] = Numbers::ONE;
            }
        });
        solve(&mut self.matrix, n + m, n, 0);
        self.precondition(changes);
        real
    }

    /// The products with Y.
    #[inline(never)]
    fn precondition(&mut self, changes: usize) {
        let (n, m) = (self.step.len(), self.values.len());
        vectorised!({
            for i in 0..n {
                let (y, mut step) = (&self.matrix[i * (n + m) + n..][..m], Numbers::ZERO);
                for (j, (y, value)) in y.iter().zip(&self.values).enumerate() {
                    step = y.mul_add(Complex { re: value.re.high, im: value.im.high }, step);
                    self.weights[i * m + j] = y.taxicab().max(Lanes::splat(FLOOR));
                }
                for k in 0..n {
                    let mut sum = if k == i { -Numbers::ONE } else { Numbers::ZERO };
                    for (j, y) in y.iter().enumerate() {
                        sum = y.mul_add(self.jacobian[j * n + k], sum);
                    }
                    self.defect[i * n + k] = sum.taxicab() + Lanes::splat(self.roundings[0]);
                }
                let mut moved = Lanes::ZERO;
                for change in self.changes[..changes].chunks_exact(m) {
                    let mut sum = Numbers::ZERO;
                    for (y, change) in y.iter().zip(change) {
                        sum = y.mul_add(*change, sum);
                    }
                    moved = moved + modulus(sum);
                }
                (self.step[i], self.moved[i]) = (step, moved);
            }
        });
    }

    /// E for the radii on trial.
    #[inline(never)]
    fn bound_remainders(&mut self, c: &LaneCoefficients) {
        for (slot, r) in self.growth_slots[1..].iter_mut().zip(&self.trial) {
            slot.first = *r;
        }
        self.programs.products.evaluate(&mut self.growth_slots);
        let (sums, [single, twofold]) = (&self.programs.values, self.roundings);
        vectorised!({
            let mut start = 0;
            for (j, length) in sums.lengths().iter().enumerate() {
                let value = &self.values[j];
                let mut sum = (value.re.high.abs() + value.im.high.abs()) * single;
                for term in start..start + length {
                    let growth = &self.growth_slots[sums.slots()[term] as usize];
                    let (spread, size) = (c.spread[term], c.middle[term].high.abs().max(Lanes::splat(FLOOR)));
                    sum = (c.error[term] + size * twofold + spread * single).mul_add(growth.value, sum);
                    sum = (spread + size * single).mul_add(growth.first, sum);
                    sum = (spread + size).mul_add(growth.rest, sum);
                }
                (self.remainders[j], start) = (sum, start + length);
            }
        });
    }

    /// Searches for r, and leaves it and R. Returns the lanes in which the test passes.
    #[inline(never)]
    fn contract(&mut self, c: &LaneCoefficients) -> LaneMask {
        let (n, m, mut proved) = (self.step.len(), self.values.len(), LaneMask::NONE);
        self.reach.copy_from_slice(&self.moved);
        for _ in 0..TRIALS {
            vectorised!({
                for i in 0..n {
                    let last_bits = self.growth_slots[i + 1].value * (16.0 * ROUNDING);
                    let trial = (self.step[i].taxicab() + self.reach[i]) * INFLATION + last_bits;
                    self.trial[i] = proved.select(self.trial[i], trial.max(Lanes::splat(FLOOR)));
                }
            });
            self.bound_remainders(c);
            proved = vectorised!({
                let mut inside = LaneMask::ALL;
                for i in 0..n {
                    // The first term covers the rounding of the new centre.
                    let step = self.step[i].taxicab();
                    let mut sum = (self.slots[i + 1].taxicab() + step) * (ROUNDING / 2.0) + self.moved[i];
                    for (defect, r) in self.defect[i * n..].iter().zip(&self.trial) {
                        sum = defect.mul_add(*r, sum);
                    }
                    for (weight, remainder) in self.weights[i * m..].iter().zip(&self.remainders) {
                        sum = weight.mul_add(*remainder, sum);
                    }
                    self.reach[i] = sum * SLACK;
                    inside = inside & ((step + self.reach[i]) * SLACK).below(self.trial[i]);
                }
                inside
            });
            if !(!proved).any() {
                break;
            }
        }
        proved
    }

    /// Where there are more equations than unknowns, the lanes in which none is seen to miss zero.
    #[inline(always)]
    fn consistent(&self, uncertain: bool) -> LaneMask {
        let (n, m, mut consistent) = (self.step.len(), self.values.len(), LaneMask::ALL);
        for j in 0..if m > n { m } else { 0 } {
            let mut value = Complex { re: self.values[j].re.high, im: self.values[j].im.high };
            let mut reach = self.remainders[j];
            for i in 0..n {
                value = (-self.step[i]).mul_add(self.jacobian[j * n + i], value);
                reach = self.jacobian[j * n + i].taxicab().mul_add(self.reach[i], reach);
            }
            for change in self.changes.chunks_exact(m).take(if uncertain { usize::MAX } else { 0 }) {
                reach = reach + change[j].taxicab();
            }
            consistent = consistent & value.taxicab().below(reach * 2.0);
        }
        consistent
    }

    /// Takes Newton's step in the lanes `wanted`, and returns those in which another may help.
    #[inline(never)]
    fn record(&self, boxes: &mut Boxes, [wanted, real, proved]: [LaneMask; 3], tolerance: f64) -> LaneMask {
        vectorised!({
            let (mut sharp, mut moving, mut uncertain) = (LaneMask::ALL, LaneMask::NONE, false);
            let mut off_axis = if self.programs.real { real } else { LaneMask::ALL };
            for (i, (x, radius)) in boxes.centre.iter_mut().zip(&mut boxes.radii).enumerate() {
                let (next, reach, step) = (*x - self.step[i], self.reach[i], self.step[i].taxicab());
                (*x, *radius) = (wanted.select_complex(next, *x), wanted.select(reach, *radius));
                let size = next.re.abs().max(next.im.abs());
                let scale = size.below(reach).select(Lanes::ONE, size);
                sharp = sharp & (reach.below(scale * tolerance) | (reach + step).below(self.moved[i] * 2.0));
                moving = moving | (size * ROUNDING + self.moved[i] * (1.0 / 64.0)).below(step);
                off_axis = off_axis | (reach * 1.125).below(next.im.abs());
                uncertain |= Lanes::ZERO.below(self.moved[i]).any();
            }
            let proved = wanted & proved & off_axis & self.consistent(uncertain);
            boxes.proved = boxes.proved & !wanted | proved;
            boxes.real = boxes.real & !wanted | real;
            boxes.sharp = boxes.sharp & !wanted | proved & sharp;
            wanted & !boxes.sharp & moving
        })
    }
}
