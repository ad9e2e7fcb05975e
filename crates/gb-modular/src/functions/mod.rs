//! Rational functions over a large finite field, from their values.
//!
//! 1. On one random line each function is a fraction in one variable. That shows its degrees, and how its
//!    denominator is made of a few factors that all the functions share.
//! 2. Each factor Q is interpolated as a polynomial. The line from a fixed point s to z gives Q(z) / Q(s),
//!    since a denominator in one variable is known up to a constant.
//! 3. Each function times its denominator is a polynomial too.
//!
//! So only the factors, which are short, need a whole line for each value. Cuyt and Lee ("Sparse
//! interpolation of multivariate rational functions") spend one on every value of the numerators as well.

mod factors;
mod line;

use gb_arith::Field;
use gb_arith::multivariate::{BlackBox, Image, Powers, Zippel};
use gb_poly::{Control, Error};
use rand::rngs::SmallRng;

use self::factors::Factoring;

/// Rational functions in lowest terms.
#[doc(hidden)]
pub struct Quotients<E> {
    /// The factors of the denominators, which are monic, and then the numerators.
    pub polynomials: Vec<Image<E>>,
    pub layout: Denominators,
}

/// What the images of the same functions have in common, whatever their prime.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Denominators {
    pub factors: usize,
    /// The distinct denominators, each as a list of factors.
    pub products: Vec<Vec<usize>>,
    /// For each function, its place in `products`.
    pub of_function: Vec<usize>,
}

/// One interpolation. Its answer is only probable, until it is compared with a fresh value.
#[doc(hidden)]
pub struct Interpolation<'a, F: Field> {
    pub field: &'a F,
    pub variables: usize,
    pub black_box: &'a mut BlackBox<'a, F::Element, Error>,
    pub control: &'a Control,
}

impl<F: Field> Interpolation<'_, F> {
    /// `None` after bad luck. Fails with [`Limit::Size`](gb_poly::Limit::Size) if a degree is in the thousands.
    pub fn run(&mut self, random: &mut SmallRng) -> Result<Option<Quotients<F::Element>>, Error> {
        let Some(fractions) = self.on_a_random_line(random)? else { return Ok(None) };
        let factoring = Factoring::new(self.field, &fractions, self.control)?;
        let Some(mut polynomials) = self.factors(&factoring.witnesses, random)? else { return Ok(None) };
        let degree = fractions.iter().map(|fraction| fraction.numerator_degree).max().unwrap_or(0);
        let numerators = self.numerators(&polynomials, &factoring.layout, degree, random)?;
        Ok(numerators.map(|numerators| {
            polynomials.extend(numerators);
            Quotients { polynomials, layout: factoring.layout }
        }))
    }

    fn numerators(
        &mut self,
        factors: &[Image<F::Element>],
        layout: &Denominators,
        degree: usize,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<Image<F::Element>>>, Error> {
        let (field, control, bounds) = (self.field, self.control, vec![degree as u32; self.variables]);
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
