//! The eigenvectors of eight real matrices at once, by methods that take the same steps for all of them:
//! Householder's reflections to Hessenberg form, and Aberth's iteration on Hyman's recurrence.

use gb_arith::float::{Complex, LaneMask, Lanes, Lanewise};

use crate::certify::Boxes;
use crate::lanes::{Numbers, one_at_a_time, vectorised};

/// Convergence is cubic, so after a step of this share of the distance to the nearest other eigenvalue
/// little more than rounding is left.
const CONVERGED: f64 = 1e-3;
/// Eigenvalues whose moduli span many orders take about half as many sweeps.
const MOST_SWEEPS: usize = 60;

/// A square matrix with some linear forms on its eigenvectors as further rows, and room to work.
pub(super) struct Eigenproblem {
    degree: usize,
    /// After the matrix, the form for 1, and then one for each unknown.
    pub(super) rows: Vec<Lanes>,
    normal: Vec<Lanes>,
    /// −1 over each entry under the diagonal.
    inverses: Vec<Lanes>,
    values: Vec<Numbers>,
    moving: Vec<LaneMask>,
    /// Hyman's vector, and its derivative.
    vector: Vec<[Numbers; 2]>,
    /// Points on the unit circle, none of them real or conjugate to another.
    circle: Vec<Complex<f64>>,
}

#[inline(always)]
fn add_multiple(sum: Numbers, factor: Lanes, z: Numbers) -> Numbers {
    Complex { re: factor.mul_add(z.re, sum.re), im: factor.mul_add(z.im, sum.im) }
}

impl Eigenproblem {
    pub(super) fn new(degree: usize, unknowns: usize) -> Self {
        let point = |k: usize| {
            let (im, re) = ((k as f64 + 0.3) * std::f64::consts::TAU / degree as f64).sin_cos();
            Complex { re, im }
        };
        Self {
            degree,
            rows: vec![Lanes::ZERO; (degree + 1 + unknowns) * degree],
            normal: vec![Lanes::ZERO; degree],
            inverses: vec![Lanes::ONE; degree],
            values: vec![Numbers::ZERO; degree],
            moving: vec![LaneMask::ALL; degree],
            vector: vec![[Numbers::ZERO; 2]; degree],
            circle: (0..degree).map(point).collect(),
        }
    }

    /// Sets the centre of each of `boxes` to the solution that one eigenvector stands for.
    pub(super) fn guess(&mut self, boxes: &mut [Boxes]) {
        self.reduce();
        self.start();
        for _ in 0..MOST_SWEEPS {
            if !self.sweep() {
                break;
            }
        }
        boxes.iter_mut().enumerate().for_each(|(k, boxes)| self.read(k, &mut boxes.centre));
    }

    /// The similarity by the reflection in `normal`, of which the entries from `first` on count.
    #[inline(always)]
    fn reflect(&mut self, first: usize) {
        let (n, mut square) = (self.degree, Lanes::splat(f64::MIN_POSITIVE));
        for entry in &self.normal[first..] {
            square = entry.mul_add(*entry, square);
        }
        let scale = Lanes::splat(-2.0) / square;
        // Columns first, then rows: the same loop with other strides.
        for (lines, along, across) in [(first.saturating_sub(1)..n, n, 1), (0..self.rows.len() / n, 1, n)] {
            for line in lines {
                let mut sum = Lanes::ZERO;
                for k in first..n {
                    sum = self.normal[k].mul_add(self.rows[line * across + k * along], sum);
                }
                sum = sum * scale;
                for k in first..n {
                    let entry = &mut self.rows[line * across + k * along];
                    *entry = sum.mul_add(self.normal[k], *entry);
                }
            }
        }
    }

    /// To Hessenberg form. The first reflection only mixes the basis: Hyman's vector is a step of inverse
    /// iteration from the first basis vector, which must not be special.
    #[inline(never)]
    fn reduce(&mut self) {
        let n = self.degree;
        vectorised!({
            for first in 0..n - 1 {
                let mut square = Lanes::ZERO;
                for k in first..n {
                    let mixed = Lanes::splat(1.0 + self.circle[k].im / 2.0);
                    self.normal[k] = if first == 0 { mixed } else { self.rows[k * n + first - 1] };
                    square = self.normal[k].mul_add(self.normal[k], square);
                }
                let (top, length) = (self.normal[first], square.sqrt());
                self.normal[first] = top + top.below(Lanes::ZERO).select(-length, length);
                self.reflect(first);
            }
            for k in 1..n {
                self.inverses[k] = -Lanes::ONE / self.rows[k * n + k - 1];
            }
        });
    }

    /// Solves every row of (H − z)·v = 0 but the first. What that row leaves is a constant times the
    /// characteristic polynomial; it is returned with its derivative.
    #[inline(always)]
    fn hyman(&mut self, z: Numbers) -> [Numbers; 2] {
        let (n, mut next) = (self.degree, [Numbers::ONE, Numbers::ZERO]);
        for i in (0..n).rev() {
            self.vector[i] = next;
            let (mut value, mut slope) = (Numbers::ZERO, Numbers::ZERO);
            // Backwards, so that only the last term waits for the row below.
            for j in (i..n).rev() {
                let (entry, [v, w]) = (self.rows[i * n + j], self.vector[j]);
                (value, slope) = (add_multiple(value, entry, v), add_multiple(slope, entry, w));
            }
            let (value, slope) = ((-z).mul_add(next[0], value), (-z).mul_add(next[1], slope - next[0]));
            next = [value.times(self.inverses[i]), slope.times(self.inverses[i])];
        }
        next
    }

    /// Starts on a circle about zero, at the geometric mean of the moduli of the eigenvalues.
    #[inline(never)]
    fn start(&mut self) {
        let n = self.degree;
        let (mut radius, mean) = vectorised!({
            let (mut determinant, mut mean) = (self.hyman(Numbers::ZERO)[0].re, Lanes::ZERO);
            for k in 0..n {
                determinant = determinant / self.inverses[k];
                mean = self.rows[k * n + k].abs().mul_add(Lanes::splat(1.0 / n as f64), mean);
            }
            (determinant.abs(), mean)
        });
        // An eigenvalue of zero must not shrink the circle to a point.
        for (radius, mean) in radius.0.iter_mut().zip(mean.0) {
            *radius = radius.powf(1.0 / n as f64).max(mean * CONVERGED);
        }
        for (value, point) in self.values.iter_mut().zip(&self.circle) {
            *value = Numbers::splat(*point).times(radius);
        }
        self.moving.fill(LaneMask::ALL);
    }

    /// One step of Aberth's iteration for each eigenvalue. Returns whether any is still moving.
    #[inline(never)]
    fn sweep(&mut self) -> bool {
        vectorised!({
            let mut any = false;
            for k in 0..self.degree {
                if !self.moving[k].any() {
                    continue;
                }
                let (z, mut repulsion, mut closeness) = (self.values[k], Numbers::ZERO, Lanes::ZERO);
                for (other, value) in self.values.iter().enumerate() {
                    if other != k {
                        let inverse = (z - *value).inverse();
                        (repulsion, closeness) = (repulsion + inverse, closeness.max(inverse.taxicab()));
                    }
                }
                let [value, slope] = self.hyman(z);
                let step = value * (-value).mul_add(repulsion, slope).inverse();
                self.values[k] = self.moving[k].select_complex(z - step, z);
                self.moving[k] = self.moving[k] & Lanes::splat(CONVERGED).below(step.taxicab() * closeness);
                any |= self.moving[k].any();
            }
            any
        })
    }

    /// The forms on eigenvector `k`, over the form for 1. A last step of Newton's corrects the vector.
    #[inline(never)]
    fn read(&mut self, k: usize, point: &mut [Numbers]) {
        let n = self.degree;
        vectorised!({
            let [value, slope] = self.hyman(self.values[k]);
            let step = -value * slope.inverse();
            for pair in &mut self.vector {
                one_at_a_time();
                pair[0] = step.mul_add(pair[1], pair[0]);
            }
            let mut scale = Numbers::ONE;
            for (index, form) in self.rows[n * n..].chunks_exact(n).enumerate() {
                let mut sum = Numbers::ZERO;
                for (entry, pair) in form.iter().zip(&self.vector) {
                    sum = add_multiple(sum, *entry, pair[0]);
                }
                match index.checked_sub(1) {
                    Some(unknown) => point[unknown] = sum * scale,
                    None => scale = sum.inverse(),
                }
            }
        });
    }
}
