//! The bound φ of the test in a moving [frame](super::frame), and the search for radii with φ(r) < r.
//!
//! All numbers here are positive, and every factor is raised to [`FLOOR`], so no product underflows. Each
//! operation then errs by a share of 2^-53 at most, and [`SLACK`] covers billions of them.

const FLOOR: f64 = 1e-150;
const SLACK: f64 = 1.0 + 1.0 / (1 << 20) as f64;

/// Each trial radius is this much over the last bound. The test loses about as much of its reach.
const INFLATION: f64 = 1.0 + 1.0 / 64.0;
/// Near the limit of the test the trial radii creep, and this many steps get within 1% of it.
const TRIALS: usize = 64;
/// Steps that shrink a proved bound.
const TIGHTENINGS: usize = 4;

/// All monomials in y and δ up to some degree, numbered by ascending degree.
pub(super) struct DenseMonomials {
    unknowns: usize,
    variables: usize,
    /// Each monomial but 1 as an earlier one times its last variable.
    factors: Vec<(usize, usize)>,
    /// For each monomial under the top degree, its product with each variable.
    products: Vec<u32>,
    /// How many there are up to each degree.
    counts: Vec<usize>,
}

impl DenseMonomials {
    /// How many there would be.
    pub(super) fn estimate(variables: usize, degree: u32) -> f64 {
        (1..=variables).map(|k| (k as f64 + f64::from(degree)) / k as f64).product()
    }

    pub(super) fn new(unknowns: usize, variables: usize, degree: u32) -> Self {
        let (mut factors, mut products, mut counts) = (vec![(0, 0)], Vec::new(), vec![1]);
        for _ in 0..degree.max(1) {
            let top = products.len() / variables..factors.len();
            products.resize(factors.len() * variables, 0);
            for monomial in top.clone() {
                for variable in factors[monomial].1..variables {
                    products[monomial * variables + variable] = factors.len() as u32;
                    factors.push((monomial, variable));
                }
            }
            for monomial in top {
                let (rest, last) = factors[monomial];
                for variable in 0..last {
                    let swapped = products[rest * variables + variable] as usize;
                    products[monomial * variables + variable] = products[swapped * variables + last];
                }
            }
            counts.push(factors.len());
        }
        Self { unknowns, variables, factors, products, counts }
    }

    pub(super) fn count(&self) -> usize {
        self.factors.len()
    }

    pub(super) fn count_to(&self, degree: usize) -> usize {
        self.counts[degree]
    }

    pub(super) fn times(&self, monomial: usize, variable: usize) -> usize {
        self.products[monomial * self.variables + variable] as usize
    }
}

/// For each unknown, a bound on each coefficient of g.
pub(super) struct Majorant<'a> {
    monomials: &'a DenseMonomials,
    rows: Vec<Vec<f64>>,
}

/// φ for given radii of the measurements: a polynomial in r alone.
struct Bound {
    factors: Vec<(usize, usize)>,
    rows: Vec<Vec<f64>>,
}

impl Bound {
    fn at(&self, r: &[f64]) -> Vec<f64> {
        let mut powers = vec![1.0; self.factors.len()];
        for (place, &(rest, variable)) in self.factors.iter().enumerate().skip(1) {
            powers[place] = (powers[rest] * r[variable].max(FLOOR)).max(FLOOR);
        }
        let sum = |row: &Vec<f64>| row.iter().zip(&powers).map(|(c, power)| c * power).sum::<f64>() * SLACK;
        self.rows.iter().map(sum).collect()
    }
}

impl<'a> Majorant<'a> {
    pub(super) fn new(monomials: &'a DenseMonomials, rows: Vec<Vec<f64>>) -> Self {
        Self { monomials, rows }
    }

    fn bound(&self, spreads: &[f64]) -> Bound {
        // Each monomial is one in y alone, times a weight.
        let (mut factors, mut split) = (vec![(0, 0)], vec![(0, 1.0)]);
        for &(rest, variable) in &self.monomials.factors[1..] {
            let (part, weight): (usize, f64) = split[rest];
            split.push(match variable.checked_sub(self.monomials.unknowns) {
                Some(k) => (part, (weight * spreads[k].max(FLOOR)).max(FLOOR)),
                None => {
                    factors.push((part, variable));
                    (factors.len() - 1, 1.0)
                }
            });
        }
        let gathered = |row: &Vec<f64>| {
            let mut sums = vec![FLOOR; factors.len()];
            for (c, &(part, weight)) in row.iter().zip(&split).filter(|(c, _)| **c != 0.0) {
                sums[part] += c.max(FLOOR) * weight;
            }
            sums
        };
        Bound { rows: self.rows.iter().map(gathered).collect(), factors }
    }

    /// Proved bounds on y, if the test passes for measurements with the radii `spreads`.
    pub(super) fn radii(&self, spreads: &[f64]) -> Option<Vec<f64>> {
        let (bound, mut r) = (self.bound(spreads), vec![0.0; self.rows.len()]);
        for _ in 0..TRIALS {
            let image = bound.at(&r);
            if image.iter().zip(&r).all(|(image, r)| image < r) {
                // The zero is a fixed point, so whatever bounds it, φ of that does too.
                return Some((0..TIGHTENINGS).fold(image, |r, _| bound.at(&r)));
            }
            if !image.iter().all(|image| image.is_finite()) {
                break;
            }
            r = image.iter().map(|image| image * INFLATION).collect();
        }
        None
    }

    /// The measurement to split first, if `splits` that each leave a radius times `factor` would do.
    pub(super) fn advice(&self, spreads: &[f64], factor: f64, splits: usize) -> Option<usize> {
        let narrowed = |k: usize| {
            let mut spreads = spreads.to_vec();
            spreads[k] *= factor;
            // Two steps of the search show how fast it diverges.
            let bound = self.bound(&spreads);
            let size: f64 = bound.at(&bound.at(&vec![0.0; self.rows.len()])).iter().sum();
            (size, k, spreads)
        };
        let (_, best, spreads) = (0..spreads.len()).map(narrowed).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let enough = self.radii(&spreads).is_some();
        (enough || splits > 1 && self.advice(&spreads, factor, splits - 1).is_some()).then_some(best)
    }
}
