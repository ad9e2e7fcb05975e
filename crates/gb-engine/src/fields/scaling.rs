//! Parameters that may be set to 1.
//!
//! A figure of geometry is the same at every size. Where some weights on the unknowns and the parameters
//! make all equations homogeneous, they make the basis homogeneous too. Then the exponent of one parameter
//! in each term follows from the others, and the interpolation has a variable less.

use gb_arith::multivariate::Terms;
use gb_arith::{Field, GeneralField, PrimeField, RowEchelon};
use gb_poly::{Monomial, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::General;

/// The search is cubic in the number of unknowns and parameters.
const MOST_SYMBOLS: usize = 256;
/// Weights are residues modulo this prime. The exponents that they give are small integers.
const PRIME: u64 = (1 << 61) - 1;

pub(super) struct Scalings {
    field: PrimeField,
    unknowns: usize,
    /// For each parameter that is set to 1, the weights of the unknowns and of the parameters that are kept,
    /// when it has weight 1 and the others that are set have none.
    weights: Vec<Option<Vec<u64>>>,
}

impl Scalings {
    pub(super) fn new(ring: &Ring<GeneralField>, polynomials: &[General]) -> Self {
        let (field, unknowns) = (PrimeField::new(PRIME).expect("it is a prime"), ring.variables());
        let mut weights = vec![None; ring.field().generators().len()];
        if unknowns + weights.len() <= MOST_SYMBOLS {
            let columns = conditions(&field, ring, polynomials);
            let (mut echelon, mut independent) = (RowEchelon::exact(field, PrimeField::add_rows), Vec::new());
            for (symbol, column) in columns.iter().enumerate() {
                match echelon.insert(column) {
                    None => independent.push(symbol),
                    Some(relation) if symbol >= unknowns => {
                        let own = weights[symbol - unknowns].insert(vec![0; columns.len()]);
                        independent.iter().zip(relation).for_each(|(&other, weight)| own[other] = weight);
                    }
                    Some(_) => {}
                }
            }
        }
        Self { field, unknowns, weights }
    }

    /// The number of parameters that are not set.
    pub(super) fn kept(&self) -> usize {
        self.weights.iter().filter(|weights| weights.is_none()).count()
    }

    /// An entry for every parameter, from those for the kept ones.
    pub(super) fn whole_point<T: Clone>(&self, kept: &[T], filler: T) -> Vec<T> {
        let mut kept = kept.iter();
        let entry =
            |weights: &Option<_>| weights.is_none().then(|| kept.next()).flatten().unwrap_or(&filler).clone();
        self.weights.iter().map(entry).collect()
    }

    /// Puts the parameters that were set back into the numerator and the denominator of the coefficient of
    /// `monomial`, in the element with this `lead`. The terms are then out of order. `None` if an exponent
    /// is too high.
    pub(super) fn restored(
        &self,
        mut halves: [Terms; 2],
        lead: &Monomial,
        monomial: &Monomial,
    ) -> Option<[Terms; 2]> {
        let field = &self.field;
        for (parameter, weights) in self.weights.iter().enumerate() {
            let Some(weights) = weights else { continue };
            let weigh = |powers: &mut dyn Iterator<Item = (usize, u32)>| {
                powers.fold(0, |sum, (symbol, e)| field.add(&sum, &field.mul(&weights[symbol], &e.into())))
            };
            let of_term = |exponents: &[u32]| weigh(&mut (self.unknowns..).zip(exponents.iter().copied()));
            let bottom = of_term(&halves[1].first()?.1);
            let top =
                field.add(&bottom, &field.sub(&weigh(&mut lead.powers()), &weigh(&mut monomial.powers())));
            // The exponents are first found relative to that of one term, and offset to stay positive.
            let mut lowest = u32::MAX;
            for (half, total) in halves.iter_mut().zip([top, bottom]) {
                for (_, exponents) in half {
                    let relative = field.sub(&total, &of_term(exponents));
                    exponents[parameter] = field.add(&relative, &(1 << 31)).try_into().ok()?;
                    lowest = lowest.min(exponents[parameter]);
                }
            }
            halves.iter_mut().flatten().for_each(|(_, exponents)| exponents[parameter] -= lowest);
        }
        Some(halves)
    }
}

/// For each unknown and then each parameter, its factors in some random sums of the conditions that
/// weights must meet.
fn conditions(field: &PrimeField, ring: &Ring<GeneralField>, polynomials: &[General]) -> Vec<Vec<u64>> {
    let (unknowns, mut random) = (ring.variables(), SmallRng::seed_from_u64(0));
    let symbols = unknowns + ring.field().generators().len();
    let mut columns = vec![vec![0; symbols]; symbols];
    let mut equate = |a: &[i64], b: &[i64]| {
        let factors: Vec<u64> = (0..symbols).map(|_| random.random_range(0..PRIME)).collect();
        for (column, difference) in
            columns.iter_mut().zip(a.iter().zip(b).map(|(a, b)| a - b)).filter(|(_, d)| *d != 0)
        {
            field.add_rows(column, &[(difference.rem_euclid(PRIME as i64) as u64, &factors)]);
        }
    };
    for polynomial in polynomials {
        let mut first = None;
        for ((top, bottom), monomial) in
            polynomial.terms().iter().filter_map(|(c, m)| Some((ring.field().fraction(c)?, m)))
        {
            let exponents = |above: &[u32], below: &[u32]| {
                let of_parameters = above.iter().zip(below).map(|(&a, &b)| i64::from(a) - i64::from(b));
                (0..unknowns)
                    .map(|unknown| monomial.exponent(unknown).into())
                    .chain(of_parameters)
                    .collect::<Vec<_>>()
            };
            let first = first.get_or_insert_with(|| exponents(&top[0].1, &bottom[0].1));
            top.iter().for_each(|(_, above)| equate(first, &exponents(above, &bottom[0].1)));
            bottom[1..].iter().for_each(|(_, below)| equate(first, &exponents(&top[0].1, below)));
        }
    }
    columns
}
