//! The factors of the denominators.

use gb_arith::Field;
use gb_arith::multivariate::{Image, Zippel};
use gb_arith::univariate::{Univariate, evaluate};
use gb_poly::{Control, Error};
use rand::rngs::SmallRng;

use super::line::{LineFraction, Nodes, between};
use super::{Denominators, Interpolation};

/// The function that first shows a factor: its denominator is that factor times earlier ones.
pub(super) struct Witness {
    function: usize,
    earlier: Vec<usize>,
    numerator_degree: usize,
    factor_degree: usize,
}

/// Denominators as products. On a random line, polynomials divide each other only if they do everywhere.
pub(super) struct Factoring {
    pub(super) witnesses: Vec<Witness>,
    pub(super) layout: Denominators,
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
        order.sort_by_key(|&at| (fractions[at].denominator.len(), fractions[at].numerator_degree));
        let mut layout = Denominators { of_function: vec![0; fractions.len()], ..Denominators::default() };
        let (mut witnesses, mut factors, mut distinct) = (Vec::new(), Vec::<Vec<_>>::new(), Vec::new());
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
                witnesses.push(Witness {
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
        layout.factors = factors.len();
        Ok(Self { witnesses, layout })
    }
}

impl<F: Field> Interpolation<'_, F> {
    /// The factors that `witnesses` show, made monic.
    pub(super) fn factors(
        &mut self,
        witnesses: &[Witness],
        random: &mut SmallRng,
    ) -> Result<Option<Vec<Image<F::Element>>>, Error> {
        let Some(length) = witnesses.iter().map(|w| w.numerator_degree + w.factor_degree + 1).max() else {
            return Ok(Some(Vec::new()));
        };
        let (field, control) = (self.field, self.control);
        let (start, places) = (self.draw(self.variables, random), self.draw(length, random));
        let Some(nodes) = Nodes::new(field, &places) else { return Ok(None) };
        let bounds =
            vec![witnesses.iter().map(|w| w.factor_degree as u32).max().unwrap_or(0); self.variables];
        let black_box = &mut |ends: &[Vec<F::Element>]| {
            let mut found = Vec::new();
            for ends in ends.chunks(LINES_AT_ONCE) {
                let line =
                    |end| places.iter().map(|place| between(field, &start, end, place)).collect::<Vec<_>>();
                let answers =
                    (self.black_box)(&ends.iter().map(Vec::as_slice).flat_map(line).collect::<Vec<_>>())?;
                found.extend(
                    answers.chunks(length).map(|line| at_the_end(field, witnesses, (&places, &nodes), line)),
                );
            }
            Ok(found)
        };
        let found = Zippel { field, random, black_box, check: &|| control.check() }.interpolate(&bounds)?;
        let monic = |Image { terms }: Image<F::Element>| {
            let scale = field.inv(&terms.first()?.0)?;
            Some(Image {
                terms: terms.into_iter().map(|(c, monomial)| (field.mul(&c, &scale), monomial)).collect(),
            })
        };
        Ok(found.and_then(|factors| factors.into_iter().map(monic).collect()))
    }
}

/// This many lines fill the lanes, and keep the values that are held at one time few.
const LINES_AT_ONCE: usize = 16;

/// The value of each factor at the end of a line, over that at its start.
fn at_the_end<F: Field>(
    field: &F,
    witnesses: &[Witness],
    (places, nodes): (&[F::Element], &Nodes<F>),
    line: &[Option<Vec<F::Element>>],
) -> Option<Vec<F::Element>> {
    let (mut along, mut ends) = (Vec::<Vec<_>>::new(), Vec::new());
    for Witness { function, earlier, numerator_degree, factor_degree } in witnesses {
        let cleared = |(at, answer): (usize, &Option<Vec<F::Element>>)| {
            let value = answer.as_ref()?[*function].clone();
            Some(earlier.iter().fold(value, |value, &factor| field.mul(&value, &along[factor][at])))
        };
        let values = line.iter().enumerate().map(cleared).collect::<Option<Vec<_>>>()?;
        let factor = nodes.fraction(field, &values, |top, _| top <= *numerator_degree)?.denominator;
        if factor.len() != factor_degree + 1 {
            return None;
        }
        along.push(places.iter().map(|place| evaluate(field, &factor, place)).collect());
        ends.push(evaluate(field, &factor, &field.one()));
    }
    Some(ends)
}
