//! Rational functions over a large finite field, from their values.
//!
//! 1. On one random line each function is a fraction in one variable. That shows its degrees, and how its
//!    denominator is made of a few factors that all the functions share.
//! 2. Each factor Q is interpolated as a polynomial. A denominator in one variable is known up to a constant,
//!    so a line gives the ratios of Q's values on it, and a path of lines from a fixed point s gives Q(z) / Q(s).
//! 3. Each function times its denominator is a polynomial too.
//!
//! So only the factors, which are short, need lines. Cuyt and Lee ("Sparse interpolation of multivariate
//! rational functions") spend one on every value of the numerators as well.

mod factors;
mod line;
mod paths;

use std::hash::Hash;

use gb_arith::Field;
use gb_arith::multivariate::{BlackBox, FieldImage, Powers, Zippel};
use gb_poly::{Control, Error};
use rand::rngs::SmallRng;

#[doc(hidden)]
pub use self::factors::Factoring;

/// One interpolation. Its answer is only probable, until it is compared with a fresh value.
#[doc(hidden)]
pub struct Interpolation<'a, F: Field> {
    pub field: &'a F,
    pub variables: usize,
    pub black_box: &'a mut BlackBox<'a, F::Element, Error>,
    pub control: &'a Control,
}

impl<F: Field<Element: Hash + Eq>> Interpolation<'_, F> {
    /// The first step, whose result serves for other primes too. `None` after bad luck. Fails with
    /// [`Limit::Size`](gb_poly::Limit::Size) if a degree is in the thousands.
    pub fn factoring(&mut self, random: &mut SmallRng) -> Result<Option<Factoring>, Error> {
        let fractions = self.on_a_random_line(random)?;
        fractions.map(|fractions| Factoring::new(self.field, &fractions, self.control)).transpose()
    }

    /// The factors, which are monic, and then the numerators.
    pub fn polynomials(
        &mut self,
        factoring: &Factoring,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<FieldImage<F::Element>>>, Error> {
        let Some(factors) = self.factors(&factoring.witnesses, random)? else { return Ok(None) };
        let numerators = self.numerators(&factors, factoring, random)?;
        Ok(numerators.map(|numerators| factors.into_iter().chain(numerators).collect()))
    }

    fn numerators(
        &mut self,
        factors: &[FieldImage<F::Element>],
        layout: &Factoring,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<FieldImage<F::Element>>>, Error> {
        let (field, control, bounds) = (self.field, self.control, vec![layout.degree as u32; self.variables]);
        let cleared = |point: &[F::Element], mut values: Vec<F::Element>| {
            let mut powers = Powers::new(field, point);
            let factors: Vec<_> = factors.iter().map(|factor| powers.value(factor)).collect();
            let product =
                |list: &Vec<usize>| list.iter().fold(field.one(), |p, &at| field.mul(&p, &factors[at]));
            let products: Vec<_> = layout.products.iter().map(product).collect();
            values.iter_mut().zip(&layout.of_function).for_each(|(v, &at)| *v = field.mul(v, &products[at]));
            values
        };
        let black_box = &mut |points: &[Vec<F::Element>]| {
            let answers = (self.black_box)(points)?.into_iter().zip(points);
            Ok(answers.map(|(values, point)| Some(cleared(point, values?))).collect())
        };
        Zippel { field, random, black_box, check: &|| control.check() }.interpolate(&bounds)
    }
}
