//! The homotopies H(x, t), and one step of Newton's method on them.

use gb_arith::float::{Complex, Lanes, Lanewise, Twofold};

use super::compiled::Compiled;
use super::fibre::Position;
use crate::lanes::{Numbers, one_at_a_time, solve, vectorised};

/// A step is measured relative to its coordinate, or to the square root of this if that is larger.
const LEAST_SQUARE: f64 = 0.01;

/// A family of systems from t = 0 to t = 1, where s = 1 − t and F is the system to be solved.
pub(super) enum Homotopy<'a> {
    /// t·F + s·γ·(xᵢ^dᵢ − 1). For almost every γ, a path leads to each isolated solution of F.
    TotalDegree { gamma: Complex<f64>, degrees: Vec<u32> },
    /// t·F + s·γ·(start − constant), where `start` has the same monomials.
    Coefficients { gamma: Complex<f64>, start: &'a Compiled, constant: &'a Position },
    /// F − (s·from + t·to + s²·t·a + s·t²·b), for the `bulges` a and b.
    Constants { from: Position, to: Position, bulges: [Position; 2] },
}

pub(super) fn on_unit_circle(turns: f64) -> Complex<f64> {
    let (im, re) = (turns * std::f64::consts::TAU).sin_cos();
    Complex { re, im }
}

pub(super) struct Corrector<'a> {
    system: &'a Compiled,
    slots: Vec<Numbers>,
    /// Empty unless the equations are evaluated in double-double.
    twofold_slots: Vec<Complex<Twofold>>,
    twofold_values: Vec<Complex<Twofold>>,
    values: Vec<Numbers>,
    jacobian: Vec<Numbers>,
    /// The Jacobian of a start system that has one, and then its values.
    start: Vec<Numbers>,
    /// (∂H/∂x, H, −∂H/∂t), and then the last two columns solved.
    matrix: Vec<Numbers>,
}

#[inline(always)]
pub(super) fn relative_square(step: Numbers, x: Numbers) -> Lanes {
    step.norm() / (x.norm() + Lanes::splat(LEAST_SQUARE))
}

#[inline(always)]
fn power(base: Numbers, exponent: u32) -> Numbers {
    let mut power = if exponent == 0 { Numbers::ONE } else { base };
    for bit in (0..exponent.max(1).ilog2()).rev() {
        power = power * power;
        if exponent >> bit & 1 == 1 {
            power = power * base;
        }
    }
    power
}

impl<'a> Corrector<'a> {
    pub(super) fn new(system: &'a Compiled, twofold: bool) -> Self {
        let (n, zeros) = (system.programs.unknowns, |count| vec![Numbers::ZERO; count]);
        let mut slots = zeros(system.programs.products.count());
        slots[n + 1].im = Lanes::ONE;
        let twofold_slots = vec![Lanewise::ZERO; if twofold { system.programs.value_slots } else { 0 }];
        let twofold_values = vec![Lanewise::ZERO; n];
        Self {
            system,
            slots,
            twofold_slots,
            twofold_values,
            values: zeros(n),
            jacobian: zeros(n * n),
            start: Vec::new(),
            matrix: zeros(n * (n + 2)),
        }
    }

    /// F(x).
    pub(super) fn evaluate(&mut self, x: &[Numbers]) -> &[Numbers] {
        let programs = &self.system.programs;
        self.slots[1..=x.len()].copy_from_slice(x);
        programs.products.evaluate(&mut self.slots);
        if self.twofold_slots.is_empty() {
            programs.values.evaluate(&self.system.values, &self.slots, &mut self.values);
            return &self.values;
        }
        for (slot, x) in self.twofold_slots.iter_mut().zip(&self.slots[..x.len() + 2]) {
            *slot = Complex { re: Twofold::exactly(x.re), im: Twofold::exactly(x.im) };
        }
        programs.products.evaluate(&mut self.twofold_slots);
        programs.values.evaluate(
            &self.system.coefficients.middle,
            &self.twofold_slots,
            &mut self.twofold_values,
        );
        for (value, long) in self.values.iter_mut().zip(&self.twofold_values) {
            *value = Complex { re: long.re.high, im: long.im.high };
        }
        &self.values
    }

    /// Moves `x` by one step of Newton's method, and returns the size of the step.
    #[inline(never)]
    pub(super) fn step(&mut self, homotopy: &Homotopy, x: &mut [Numbers], t: Lanes, s: Lanes) -> Lanes {
        let n = x.len();
        self.evaluate(x);
        self.system.programs.jacobian.evaluate(&self.system.jacobian, &self.slots, &mut self.jacobian);
        if let Homotopy::Coefficients { start, .. } = homotopy {
            self.start.resize(n * n + n, Numbers::ZERO);
            start.programs.jacobian.evaluate(&start.jacobian, &self.slots, &mut self.start[..n * n]);
            start.programs.values.evaluate(&start.values, &self.slots, &mut self.start[n * n..]);
        }
        vectorised!({
            let scale = if matches!(homotopy, Homotopy::Constants { .. }) { Lanes::ONE } else { t };
            for (i, row) in self.matrix.chunks_exact_mut(n + 2).enumerate() {
                for (entry, derivative) in row.iter_mut().zip(&self.jacobian[i * n..][..n]) {
                    one_at_a_time();
                    *entry = derivative.times(scale);
                }
                let f = self.values[i];
                (row[n], row[n + 1]) = match homotopy {
                    Homotopy::TotalDegree { gamma, degrees } => {
                        let lower = Numbers::splat(*gamma) * power(x[i], degrees[i] - 1);
                        row[i] = row[i] + lower.times(s * f64::from(degrees[i]));
                        let g = lower.mul_add(x[i], -Numbers::splat(*gamma));
                        (f.times(t) + g.times(s), g - f)
                    }
                    Homotopy::Coefficients { gamma, constant, .. } => {
                        let gamma = Numbers::splat(*gamma);
                        for (entry, derivative) in row.iter_mut().zip(&self.start[i * n..][..n]) {
                            one_at_a_time();
                            *entry = gamma.times(s).mul_add(*derivative, *entry);
                        }
                        let g = gamma * (self.start[n * n + i] - Numbers::splat(constant[i]));
                        (f.times(t) + g.times(s), g - f)
                    }
                    Homotopy::Constants { from, to, bulges: [a, b] } => {
                        let (from, to) = (Numbers::splat(from[i]), Numbers::splat(to[i]));
                        let (a, b) = (Numbers::splat(a[i]), Numbers::splat(b[i]));
                        let bulge = a.times(s) + b.times(t);
                        let slope = to - from + bulge.times(s - t) + (b - a).times(s * t);
                        (f - (from.times(s) + to.times(t) + bulge.times(s * t)), slope)
                    }
                };
            }
        });
        solve(&mut self.matrix, n + 2, n, 0);
        vectorised!({
            let mut square = Lanes::ZERO;
            for (x, row) in x.iter_mut().zip(self.matrix.chunks_exact(n + 2)) {
                square = square + relative_square(row[n], *x);
                *x = *x - row[n];
            }
            square.sqrt()
        })
    }

    /// dxᵢ/dt where the last step began.
    #[inline(always)]
    pub(super) fn velocity(&self, i: usize) -> Numbers {
        let width = self.values.len() + 2;
        self.matrix[i * width + width - 1]
    }
}
