//! Exact systems F with more equations than unknowns, by way of a square system G = C·F.
//!
//! No inequality can prove that an extra equation holds exactly at a zero of G. But let the rows of A(x) be
//! syzygies, so that A·F = 0 identically. At a zero of G, both C and A annihilate F. If together they are
//! invertible on a box, then F vanishes there too. At a simple solution of F such syzygies exist, and those
//! of low degree often do.

use gb_arith::{BigRational, Disc, Discs, Field, PrimeField, Rationals, RowEchelon, sort};
use gb_poly::{Control, Error, Monomial, Polynomial};
use hashbrown::HashMap;
use rand::Rng;
use rand::rngs::SmallRng;

use super::lift::lift_rows;
use crate::Context;
use crate::certify::{Evaluator, Root};
use crate::measured::can_vanish;
use crate::system::{Equation, Problem, multiples, ring};

/// Longer syzygies cost more than the exact route.
const MOST_PRIMES: usize = 64;
/// Random weights go up to this, so one is special with about the inverse chance.
const WEIGHTS: i64 = 1 << 12;

pub(crate) struct SquaredUp {
    /// F, the highest degrees first, so that adding later equations raises no degree.
    whole: Problem,
    equations: Evaluator<Discs>,
    /// C, by rows.
    weights: Vec<Equation>,
    pub(crate) square: Problem,
}

fn with_unit(root: &Root) -> Vec<Disc> {
    [&root.outline[..], &[Disc::new(0.0, 1.0, 0.0)]].concat()
}

impl SquaredUp {
    pub(crate) fn new(system: &Problem, random: &mut SmallRng) -> Result<Self, Error> {
        let (n, ring, mut sorted) =
            (system.unknowns, ring(Rationals, system.variables())?, system.equations.clone());
        sort::by_key(&mut sorted, |f| std::cmp::Reverse(system.degree(f)));
        let (mut weights, mut square) = (Vec::new(), vec![Polynomial::zero(); n]);
        for (i, (j, f)) in (0..n).flat_map(|i| sorted.iter().enumerate().map(move |f| (i, f))) {
            let weight =
                if j <= i { i64::from(i == j) * WEIGHTS } else { random.random_range(-WEIGHTS..WEIGHTS) };
            let weight = BigRational::new(weight.into(), WEIGHTS.into());
            square[i] = ring.add(&square[i], &ring.scale(f, &weight));
            weights.push(ring.constant(weight));
        }
        let whole = system.with_equations(sorted);
        Ok(Self {
            equations: Evaluator::new(&Discs, &whole),
            square: system.with_equations(square),
            whole,
            weights,
        })
    }

    /// False if the box is proved to hold no zero of F.
    pub(crate) fn may_solve(&self, root: &Root) -> bool {
        can_vanish(&self.equations, &with_unit(root))
    }

    /// Whether C above `syzygies`, which are given by rows, is invertible on the box of each simple solution.
    fn is_invertible(&self, syzygies: Vec<Equation>, roots: &[Root]) -> bool {
        let entries =
            Evaluator::new(&Discs, &self.whole.with_equations([self.weights.clone(), syzygies].concat()));
        roots.iter().filter(|root| root.multiplicity == 1).all(|root| {
            let values = entries.values(&with_unit(root));
            let rows: Vec<_> = values.chunks(self.whole.equations.len()).map(<[_]>::to_vec).collect();
            RowEchelon::of_floats(Discs, &rows, |entry| entry.re().hypot(entry.im())).is_some()
        })
    }

    /// Sums of the relations among `multiples` modulo a prime, one for each row of `weights`.
    fn relations(
        &self,
        field: PrimeField,
        multiples: &[(usize, Monomial)],
        weights: &[Vec<u64>],
        control: &Control,
    ) -> Result<Vec<Vec<u64>>, Error> {
        let (mut columns, mut rows) = (HashMap::new(), Vec::new());
        for (equation, multiplier) in multiples {
            let mut row = Vec::new();
            for (c, monomial) in self.whole.equations[*equation].terms() {
                let count = columns.len();
                row.push((
                    *columns.entry(monomial.mul(multiplier)?).or_insert(count),
                    field.rational(c).unwrap_or(0),
                ));
            }
            rows.push(row);
        }
        let (mut echelon, mut independent) = (RowEchelon::exact(field, Field::add_rows), Vec::new());
        let mut sums = vec![vec![0; rows.len()]; weights.len()];
        for (index, row) in rows.iter().enumerate() {
            control.check()?;
            let mut dense = vec![0; columns.len()];
            row.iter().for_each(|&(column, c)| dense[column] = c);
            let Some(factors) = echelon.insert(&dense) else {
                independent.push(index);
                continue;
            };
            for (sum, weights) in sums.iter_mut().zip(weights) {
                sum[index] = weights[index];
                independent
                    .iter()
                    .zip(&factors)
                    .for_each(|(&k, c)| field.add_product(&mut sum[k], c, &weights[index]));
            }
        }
        Ok(sums)
    }

    /// The syzygies with these factors of `multiples`, by rows, if they are syzygies.
    fn checked(
        &self,
        multiples: &[(usize, Monomial)],
        factors: &[Vec<BigRational>],
    ) -> Result<Option<Vec<Equation>>, Error> {
        let (ring, mut entries) = (ring(Rationals, self.whole.variables())?, Vec::new());
        for factors in factors {
            let mut sum = Polynomial::zero();
            for (j, f) in self.whole.equations.iter().enumerate() {
                let own = factors.iter().zip(multiples).filter(|(_, multiple)| multiple.0 == j);
                let entry = ring.polynomial(own.map(|(c, multiple)| (c.clone(), multiple.1.clone())))?;
                sum = ring.add(&sum, &ring.mul(&entry, f)?);
                entries.push(entry);
            }
            if !sum.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some(entries))
    }
}

impl Context<'_> {
    /// Whether syzygies prove that the simple ones among `roots`, which are zeros of G, are zeros of F.
    pub(crate) fn follow_by_syzygies(&mut self, squared: &SquaredUp, roots: &[Root]) -> Result<bool, Error> {
        crate::begin(self.control, "finding syzygies");
        let (whole, control) = (&squared.whole, self.control);
        let degrees: Vec<_> = whole.degrees().collect();
        for degree in degrees.iter().copied().min().unwrap_or(0).. {
            let Some(multiples) = multiples(whole.unknowns, &degrees, degree)? else { break };
            let mut draw =
                |_| multiples.iter().map(|_| self.random.random_range(1..WEIGHTS as u64)).collect();
            let weights: Vec<Vec<u64>> = (whole.unknowns..degrees.len()).map(&mut draw).collect();
            let mut image = |_| {
                let field = *self.reduce(whole)?.ring.field();
                Ok((field, squared.relations(field, &multiples, &weights, control)?))
            };
            let lengths = vec![multiples.len(); weights.len()];
            let accept = &mut |factors: Vec<Vec<_>>| squared.checked(&multiples, &factors);
            match lift_rows(
                &lengths,
                MOST_PRIMES,
                &mut |count| (0..count).map(&mut image).collect(),
                accept,
                control,
            )? {
                Some(syzygies) if !squared.is_invertible(syzygies.clone(), roots) => {}
                found => return Ok(found.is_some()),
            }
        }
        Ok(false)
    }
}
