//! How denominators are made of common factors. On a random line, polynomials divide each other only if
//! they do everywhere.

use gb_arith::univariate::Univariate;
use gb_arith::{Field, sort};
use gb_poly::{Control, Error};

use super::line::LineFraction;

/// The function that first shows a factor: its denominator is that factor times earlier ones.
pub(super) struct Witness {
    pub(super) function: usize,
    pub(super) earlier: Vec<usize>,
    pub(super) numerator_degree: usize,
    pub(super) factor_degree: usize,
}

/// The denominators of some rational functions in lowest terms, as products.
#[doc(hidden)]
#[derive(Default)]
pub struct Factoring {
    /// One for each factor.
    pub(super) witnesses: Vec<Witness>,
    /// The highest degree of a numerator.
    pub(super) degree: usize,
    /// The distinct denominators, each as a list of factors.
    pub products: Vec<Vec<usize>>,
    /// For each function, its place in `products`.
    pub of_function: Vec<usize>,
}

impl Factoring {
    /// From the lowest degree up, so that most factors are irreducible. None has to be.
    pub(super) fn new<F: Field>(
        field: &F,
        fractions: &[LineFraction<F::Element>],
        control: &Control,
    ) -> Result<Self, Error> {
        let univariate = Univariate { field: field.clone(), check: &|| control.check() };
        let mut order: Vec<_> = (0..fractions.len()).collect();
        sort::by_key(&mut order, |&at| (fractions[at].denominator.len(), fractions[at].numerator_degree));
        let degree = fractions.iter().map(|fraction| fraction.numerator_degree).max().unwrap_or(0);
        let mut layout = Self { degree, of_function: vec![0; fractions.len()], ..Self::default() };
        let (mut factors, mut distinct) = (Vec::<Vec<_>>::new(), Vec::new());
        for function in order {
            let LineFraction { numerator_degree, denominator } = &fractions[function];
            let known = distinct.iter().rposition(|other| *other == denominator);
            layout.of_function[function] = known.unwrap_or(distinct.len());
            if known.is_some() {
                continue;
            }
            let (mut rest, mut product) = (denominator.clone(), Vec::new());
            for (number, factor) in factors.iter().enumerate() {
                while let (quotient, remainder) = univariate.divide(rest.clone(), factor)?
                    && remainder.is_empty()
                {
                    rest = quotient;
                    product.push(number);
                }
            }
            if rest.len() > 1 {
                let (earlier, numerator_degree) = (product.clone(), *numerator_degree);
                layout.witnesses.push(Witness {
                    function,
                    earlier,
                    numerator_degree,
                    factor_degree: rest.len() - 1,
                });
                product.push(factors.len());
                factors.push(rest);
            }
            distinct.push(denominator);
            layout.products.push(product);
        }
        Ok(layout)
    }

    pub fn factors(&self) -> usize {
        self.witnesses.len()
    }
}
