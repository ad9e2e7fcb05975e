//! Powers of two for the unknowns and the equations that bring the coefficients near 1
//! (Meintjes and Morgan's least squares on their logarithms). They change no solution's bits.

use gb_arith::{Approximate, BigRational, Field, LongDiscs, Rationals};
use gb_poly::{Control, Error, Monomial, Term};

use crate::system::{Problem, power_of_two, ring};

/// No coefficient is lengthened by more bits than this.
const GREATEST_SHIFT: i64 = 1 << 20;

impl Problem {
    pub(crate) fn scaled(&self, control: &Control) -> Result<Self, Error> {
        let discs = LongDiscs::new(32);
        let parameters: Vec<_> =
            self.parameters.iter().map(|p| discs.magnitude(&discs.enclose(p)).log2()).collect();
        let logarithm = |(c, monomial): &Term<BigRational>| {
            let known = monomial
                .powers()
                .filter_map(|(v, e)| Some(parameters[v.checked_sub(self.unknowns)?] * f64::from(e)));
            c.numer().bits() as f64 - c.denom().bits() as f64 + known.sum::<f64>()
        };
        let sizes: Vec<Vec<_>> =
            self.equations.iter().map(|f| f.terms().iter().map(logarithm).collect()).collect();
        let scales = self.least_squares(sizes.clone(), control)?;
        let shift = |monomial: &Monomial| -> i64 {
            monomial
                .powers()
                .filter_map(|(variable, exponent)| Some(scales.get(variable)? * i64::from(exponent)))
                .sum()
        };
        let (ring, mut equations) = (ring(Rationals, self.variables())?, Vec::new());
        for (equation, sizes) in self.equations.iter().zip(sizes) {
            let tops = equation
                .terms()
                .iter()
                .zip(sizes)
                .map(|(term, size)| shift(&term.1).saturating_add(size as i64));
            let top = tops.max().unwrap_or(0);
            let mut terms = Vec::new();
            for (coefficient, monomial) in equation.terms() {
                let exponent = shift(monomial).saturating_sub(top);
                if !(-GREATEST_SHIFT..GREATEST_SHIFT).contains(&exponent) {
                    return Ok(self.clone());
                }
                terms.push((Rationals.mul(coefficient, &power_of_two(exponent)), monomial.clone()));
            }
            equations.push(ring.polynomial(terms)?);
        }
        Ok(Self { scales, ..self.with_equations(equations) })
    }

    /// Minimises the spread of each equation's `sizes`, one unknown at a time.
    fn least_squares(&self, mut sizes: Vec<Vec<f64>>, control: &Control) -> Result<Vec<i64>, Error> {
        // For each unknown and each equation that has it, its exponents less their mean.
        let mut slopes = vec![Vec::new(); self.unknowns];
        for (row, equation) in self.equations.iter().enumerate() {
            for (variable, slopes) in slopes.iter_mut().enumerate() {
                let exponents = equation.terms().iter().map(|term| f64::from(term.1.exponent(variable)));
                let mean = exponents.clone().sum::<f64>() / equation.terms().len() as f64;
                slopes.extend((mean > 0.0).then(|| (row, exponents.map(|e| e - mean).collect::<Vec<_>>())));
            }
            control.check()?;
        }
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut scales = vec![0.0; self.unknowns];
        for _ in 0..100 {
            control.check()?;
            let mut moved = 0.0;
            for (scale, slopes) in scales.iter_mut().zip(&slopes) {
                let gradient: f64 = slopes.iter().map(|(row, slope)| dot(slope, &sizes[*row])).sum();
                let step = -gradient / slopes.iter().fold(1e-3, |sum, (_, slope)| sum + dot(slope, slope));
                for (row, slope) in slopes {
                    sizes[*row].iter_mut().zip(slope).for_each(|(size, slope)| *size += step * slope);
                }
                *scale += step;
                moved += step.abs();
            }
            if moved < 0.01 {
                break;
            }
        }
        Ok(scales
            .into_iter()
            .map(|scale| (scale.round() as i64).clamp(-GREATEST_SHIFT, GREATEST_SHIFT))
            .collect())
    }
}
