//! Sparse polynomials from their values, one variable at a time (Zippel, "Interpolating polynomials
//! from their values").
//!
//! All variables start at a random *anchor*, and are set free in turn. A term that is absent while a
//! variable is at its anchor is almost surely absent at every other value. So each step has only the
//! known terms to solve for, once for each power of the new variable. The answer is only probable.

use std::collections::BTreeMap;

use rand::RngCore;
use rand::rngs::SmallRng;

use super::{Exponents, FieldImage, Powers};
use crate::univariate::{Lagrange, draw};
use crate::{Field, sort};

/// The black box is asked for about this many points at once, so that it can fill lanes and threads.
const BATCH: usize = 512;
/// Batches that give nothing before the attempt is given up. Then the anchor itself is likely to be bad.
const MOST_FAILURES: usize = 3;

/// Gives, for each point, the values of all the polynomials, or `None` if it cannot.
#[doc(hidden)]
pub type BlackBox<'a, E, Stop> = dyn FnMut(&[Vec<E>]) -> Result<Vec<Option<Vec<E>>>, Stop> + 'a;

/// One interpolation of several polynomials, which share their points.
#[doc(hidden)]
pub struct Zippel<'a, F: Field, Stop> {
    pub field: &'a F,
    pub random: &'a mut SmallRng,
    pub black_box: &'a mut BlackBox<'a, F::Element, Stop>,
    /// Called often during long work, which its error ends.
    pub check: &'a dyn Fn() -> Result<(), Stop>,
}

/// Values of one variable, and for each polynomial and each of those values, what the black box said.
struct Samples<E> {
    nodes: Vec<E>,
    values: Vec<Vec<Vec<E>>>,
}

/// The lowest exponent of a variable, and how much higher the highest is.
type Range = (usize, usize);

type Attempt<T, Stop> = Result<Option<T>, Stop>;

impl<F: Field, Stop> Zippel<'_, F, Stop> {
    /// The polynomials, given a bound on their degree in each variable. `None` after bad luck.
    pub fn interpolate(&mut self, bounds: &[u32]) -> Attempt<Vec<FieldImage<F::Element>>, Stop> {
        let anchor = bounds.iter().map(|_| self.draw()).collect();
        self.interpolate_about(anchor, bounds)
    }

    /// The same, for an anchor that the caller has drawn.
    pub fn interpolate_about(
        &mut self,
        anchor: Vec<F::Element>,
        bounds: &[u32],
    ) -> Attempt<Vec<FieldImage<F::Element>>, Stop> {
        let ratios: Vec<_> = bounds.iter().map(|_| self.draw()).collect();
        let Some(values) = (self.black_box)(std::slice::from_ref(&anchor))?.remove(0) else {
            return Ok(None);
        };
        let constant = |value| Some((value, Exponents::from_elem(0, bounds.len())));
        let term = |value| constant(value).filter(|(value, _)| !self.field.is_zero(value));
        let mut found: Vec<_> =
            values.into_iter().map(|value| FieldImage { terms: Vec::from_iter(term(value)) }).collect();
        for variable in (0..bounds.len()).filter(|&variable| bounds[variable] > 0) {
            let Some(ranges) = self.ranges(&anchor, variable, bounds[variable], found.len())? else {
                return Ok(None);
            };
            if self.set_free(&mut found, &ranges, variable, &anchor, &ratios)?.is_none() {
                return Ok(None);
            }
        }
        found.iter_mut().for_each(|polynomial| sort::by(&mut polynomial.terms, |a, b| b.1.cmp(&a.1)));
        Ok(Some(found))
    }

    fn draw(&mut self) -> F::Element {
        draw(self.field, &mut || self.random.next_u64())
    }

    /// The exponents of `variable` in each polynomial, as seen on a line through the anchor.
    fn ranges(
        &mut self,
        anchor: &[F::Element],
        variable: usize,
        bound: u32,
        count: usize,
    ) -> Attempt<Vec<Range>, Stop> {
        let needs = vec![(1, bound as usize + 1); count];
        let Some(samples) = self.sample(&[anchor.to_vec()], variable, &needs)? else { return Ok(None) };
        let Some(lagrange) = Lagrange::new(self.field, &samples.nodes) else { return Ok(None) };
        let range = |values: &Vec<Vec<F::Element>>| {
            (self.check)()?;
            let values = values.concat();
            let occurs =
                |&exponent: &usize| !self.field.is_zero(&lagrange.coefficient(self.field, &values, exponent));
            let (lowest, highest) = ((0..values.len()).find(occurs), (0..values.len()).rfind(occurs));
            Ok(lowest.zip(highest).map_or((0, 0), |(lowest, highest)| (lowest, highest - lowest)))
        };
        samples.values.iter().map(range).collect::<Result<_, _>>().map(Some)
    }

    /// Asks at `points`, with random values for `variable`. Each polynomial needs so many of the
    /// points, at so many values.
    fn sample(
        &mut self,
        points: &[Vec<F::Element>],
        variable: usize,
        needs: &[(usize, usize)],
    ) -> Attempt<Samples<F::Element>, Stop> {
        let (mut samples, mut failures) =
            (Samples { nodes: Vec::new(), values: vec![Vec::new(); needs.len()] }, 0);
        let wanted = needs.iter().map(|need| need.1).max().unwrap_or(0);
        while samples.nodes.len() < wanted && failures < MOST_FAILURES {
            let before = samples.nodes.len();
            let length =
                needs.iter().filter(|need| need.1 > before).map(|need| need.0).max().unwrap_or(0).max(1);
            let nodes: Vec<_> =
                (0..(wanted - before).min(BATCH.div_ceil(length))).map(|_| self.draw()).collect();
            let mut asked = Vec::new();
            for (node, point) in
                nodes.iter().flat_map(|node| points[..length].iter().map(move |point| (node, point)))
            {
                asked.push([&point[..variable], std::slice::from_ref(node), &point[variable + 1..]].concat());
            }
            for (node, answers) in nodes.into_iter().zip((self.black_box)(&asked)?.chunks(length)) {
                let Some(answers) = answers.iter().map(Option::as_ref).collect::<Option<Vec<_>>>() else {
                    continue;
                };
                for (at, need) in needs.iter().enumerate().filter(|(_, need)| need.1 > samples.nodes.len()) {
                    samples.values[at]
                        .push(answers[..need.0].iter().map(|answer| answer[at].clone()).collect());
                }
                samples.nodes.push(node);
            }
            failures += usize::from(samples.nodes.len() == before);
        }
        Ok((samples.nodes.len() >= wanted).then_some(samples))
    }

    /// Turns each coefficient of `found` into a polynomial in `variable`.
    ///
    /// The free variables run through the powers of `ratios`, so the values of a monomial are the powers of
    /// one number, and the coefficients solve a transposed Vandermonde system.
    fn set_free(
        &mut self,
        found: &mut [FieldImage<F::Element>],
        ranges: &[Range],
        variable: usize,
        anchor: &[F::Element],
        ratios: &[F::Element],
    ) -> Attempt<(), Stop> {
        let field = self.field;
        let needs: Vec<_> = found.iter().zip(ranges).map(|(f, range)| (f.terms.len(), range.1)).collect();
        let next = |point: &Vec<_>| {
            let moved = point[..variable].iter().zip(ratios).map(|(x, ratio)| field.mul(x, ratio));
            Some(moved.chain(anchor[variable..].iter().cloned()).collect())
        };
        let most = needs.iter().map(|need| need.0).max().unwrap_or(0).max(1);
        let first = [&ratios[..variable], &anchor[variable..]].concat();
        let points: Vec<_> = std::iter::successors(Some(first), next).take(most).collect();
        let Some(mut samples) = self.sample(&points, variable, &needs)? else { return Ok(None) };

        // Polynomials with the same terms share a system.
        let mut groups = BTreeMap::<Vec<Exponents>, Vec<_>>::new();
        for (f, values) in found.iter().zip(&mut samples.values).filter(|(_, values)| !values.is_empty()) {
            groups.entry(f.terms.iter().map(|term| term.1.clone()).collect()).or_default().extend(values);
        }
        let mut powers = Powers::new(field, ratios);
        for (monomials, mut sides) in groups {
            let nodes: Vec<_> =
                monomials.iter().map(|monomial| powers.term(&field.one(), monomial)).collect();
            if !crate::univariate::solve_power_sums(field, &nodes, &mut sides, self.check)? {
                return Ok(None);
            }
        }
        samples.nodes.insert(0, anchor[variable].clone());
        self.expand(found, ranges, variable, &samples)
    }

    /// The first node is the anchor. The values of `samples` are the coefficients at the others.
    fn expand(
        &self,
        found: &mut [FieldImage<F::Element>],
        ranges: &[Range],
        variable: usize,
        samples: &Samples<F::Element>,
    ) -> Attempt<(), Stop> {
        let field = self.field;
        let Some(inverses) = samples.nodes.iter().map(|node| field.inv(node)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let mut order: Vec<_> = (0..found.len()).collect();
        sort::by_key(&mut order, |&at| ranges[at].1);
        for group in order.chunk_by(|&a, &b| ranges[a].1 == ranges[b].1) {
            let count = ranges[group[0]].1 + 1;
            let Some(lagrange) = Lagrange::new(field, &samples.nodes[..count]) else { return Ok(None) };
            for &at in group {
                let lowest = ranges[at].0;
                let scales: Vec<_> = inverses[..count].iter().map(|x| field.pow(x, lowest as u64)).collect();
                for (term, (anchored, mut monomial)) in
                    std::mem::take(&mut found[at].terms).into_iter().enumerate()
                {
                    (self.check)()?;
                    let values =
                        [&anchored].into_iter().chain(samples.values[at].iter().map(|side| &side[term]));
                    let values: Vec<_> =
                        values.zip(&scales).map(|(value, scale)| field.mul(value, scale)).collect();
                    for exponent in 0..count {
                        monomial[variable] = (lowest + exponent) as u32;
                        let c = lagrange.coefficient(field, &values, exponent);
                        found[at].terms.extend((!field.is_zero(&c)).then(|| (c, monomial.clone())));
                    }
                }
            }
        }
        Ok(Some(()))
    }
}
