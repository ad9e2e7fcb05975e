//! The representation over Q, from its images modulo primes.

use gb_arith::{BigInt, BigRational, BigUint, PrimeField, Rationals, gcd};
use gb_modular::Lifter;
use gb_poly::{Control, Error, Limit, parallel};
use num_traits::One;
use rand::seq::index::sample;

use super::RootPart;
use super::substitution::represents_solutions;
use super::traces::{TraceField, Traces};
use crate::Context;
use crate::modular::{ModularBasis, ReducedSystem, image};
use crate::route::MOST_BY_ALGEBRA;
use crate::system::{Problem, ring};

/// After so many primes, each with a basis of its own, one basis over Q is the cheaper source of the rest.
const PRIMES_BEFORE_RATIONAL_BASIS: usize = 64;
/// With so few solutions an image costs little beside its basis, so that happens after the first two.
const FEW_SOLUTIONS: usize = 64;
/// Two million bits: past that, the image that all began with was probably unlucky.
const MOST_PRIMES: usize = 1 << 16;
/// Weights of this size tell any solutions apart, unless the prime is unlucky.
const GREATEST_WEIGHT: u64 = 1 << 24;

/// Rows of numbers modulo one prime.
type RowImages = (PrimeField, Vec<Vec<u64>>);
/// Finds such rows, unless the prime is unlucky.
type RowsOfTraces<'a> = dyn Fn(&Traces<PrimeField>) -> Result<Option<Vec<Vec<u64>>>, Error> + Sync + 'a;

/// The least multiple of `fractions` that is made of integers.
pub(super) fn cleared(fractions: &[BigRational]) -> Vec<BigInt> {
    let lcm = |lcm: BigUint, c: &BigRational| c.denom().magnitude() / gcd(c.denom().magnitude(), &lcm) * lcm;
    let multiple = BigInt::from(fractions.iter().fold(BigUint::one(), lcm));
    fractions.iter().map(|c| &multiple / c.denom() * c.numer()).collect()
}

/// Rows of rational numbers of the given lengths, from `images`, which gives so many more each time, and
/// leaves out those of unlucky primes. `accept` checks the rows. Gives `None` after `most` primes.
pub(super) fn lift_rows<T>(
    lengths: &[usize],
    most: usize,
    images: &mut dyn FnMut(usize) -> Result<Vec<RowImages>, Error>,
    accept: &mut dyn FnMut(Vec<Vec<BigRational>>) -> Result<Option<T>, Error>,
    control: &Control,
) -> Result<Option<T>, Error> {
    let (mut lifter, mut primes) = (Lifter::new(lengths), 0);
    while primes < most {
        let count = (primes / 8).max(2);
        primes += count;
        for (field, rows) in images(count)? {
            lifter.push(field, &rows);
        }
        if lifter.lift(control)?
            && let Some(rows) = (0..lengths.len()).map(|row| lifter.row(row)).collect()
        {
            match accept(rows)? {
                None => lifter = Lifter::new(lengths),
                accepted => return Ok(accepted),
            }
        }
    }
    Ok(None)
}

impl<E: Clone> RootPart<E> {
    fn flattened(&self) -> Vec<E> {
        self.f.iter().chain(self.numerators.iter().flatten()).cloned().collect()
    }

    /// An integer multiple of the part that is shaped like this one, and has these `coefficients`.
    fn like(&self, coefficients: &[BigRational]) -> RootPart<BigInt> {
        let mut f = cleared(coefficients);
        let numerators = f.split_off(self.f.len()).chunks(self.f.len() - 1).map(<[_]>::to_vec).collect();
        RootPart { multiplicity: self.multiplicity, f, numerators }
    }
}

/// The weights of the unknowns in t, and the parts.
pub(super) type Weighted<E> = (Vec<u64>, Vec<RootPart<E>>);

impl Context<'_> {
    /// The parts for the smallest weights, which keep the coefficients short, that tell `distinct` solutions apart.
    fn separate<F: TraceField>(
        &mut self,
        traces: &Traces<F>,
        distinct: usize,
        least: usize,
    ) -> Result<Weighted<F::Element>, Error> {
        // The last unknown alone has the sparsest matrix. Growing by fours wastes at most two bits a solution.
        let (n, bounds) = (traces.unknowns(), std::iter::successors(Some(1), |bound| Some(4 * bound)));
        for bound in bounds.take_while(|&bound| bound <= GREATEST_WEIGHT) {
            // Equal weights fail wherever two unknowns can be exchanged.
            let weights: Vec<u64> = match bound {
                1 => (1..=n).map(|x| u64::from(x == n)).collect(),
                _ => {
                    sample(&mut self.random, bound as usize * n / 2, n).iter().map(|k| k as u64 + 1).collect()
                }
            };
            if let Some(parts) = traces.parts(&weights, distinct, least)? {
                return Ok((weights, parts));
            }
        }
        Err(Error::Undecided("a random prime was unlucky; try another seed".to_owned()))
    }

    /// The parts of multiplicity `least` or more, for a system over Q, each checked by substitution.
    pub(super) fn lift(
        &mut self,
        system: &Problem,
        modular: &ModularBasis,
        least: usize,
    ) -> Result<Weighted<BigInt>, Error> {
        if *modular.size.degree() > MOST_BY_ALGEBRA.into() {
            return Err(Limit::Size("the exact route takes at most 4096 solutions").into());
        }
        let traces = Traces::new(&modular.ring, &modular.basis, self.control)?;
        let distinct = traces.distinct(&mut self.random)?;
        match distinct == traces.degree() {
            true if least > 1 => return Ok(Default::default()),
            false if self.proof => return self.without_primes(system, least),
            _ => {}
        }
        let (weights, model) = self.separate(&traces, distinct, least)?;
        let lengths: Vec<_> = model.iter().map(|part| part.flattened().len()).collect();
        let rows = |traces: &Traces<PrimeField>| {
            Ok(traces
                .parts(&weights, distinct, least)?
                .map(|parts| parts.iter().map(RootPart::flattened).collect()))
        };
        let control = self.control;
        let mut accept = |rows: Vec<Vec<BigRational>>| {
            let parts: Vec<_> = model.iter().zip(&rows).map(|(part, row)| part.like(row)).collect();
            Ok(represents_solutions(system, &weights, &parts, control)?.then_some(parts))
        };
        let first = Some((*modular.ring.field(), model.iter().map(RootPart::flattened).collect()));
        let parts =
            self.lift_from_traces((system, modular), (&lengths, first), MOST_PRIMES, &rows, &mut accept)?;
        Ok((weights, parts.ok_or(Limit::Size("the exact solutions need over 65536 primes"))?))
    }

    /// [`lift_rows`] for rows of these `lengths` that come from the traces modulo each prime. The `first`
    /// image may be known.
    pub(super) fn lift_from_traces<T>(
        &mut self,
        (system, modular): (&Problem, &ModularBasis),
        (lengths, mut first): (&[usize], Option<RowImages>),
        most: usize,
        rows: &RowsOfTraces<'_>,
        accept: &mut dyn FnMut(Vec<Vec<BigRational>>) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        let (mut rational, mut primes, control) = (None, 0, self.control);
        let few = *modular.size.degree() <= FEW_SOLUTIONS.into();
        let mut images = |count: usize| {
            if primes >= if few { 2 } else { PRIMES_BEFORE_RATIONAL_BASIS } && rational.is_none() {
                rational = Some(self.rational_basis(system)?);
            }
            let fresh = count - usize::from(first.is_some());
            let reductions = (0..fresh).map(|_| self.reduce(system)).collect::<Result<Vec<_>, _>>()?;
            let one = |reduction: ReducedSystem| {
                let field = *reduction.ring.field();
                let basis = rational
                    .as_ref()
                    .map_or_else(|| reduction.basis().map(Some), |q| Ok(image(&field, q)))?;
                let Some(basis) =
                    basis.filter(|basis| basis.leading_monomials().eq(modular.basis.leading_monomials()))
                else {
                    return Ok(None);
                };
                let rows = rows(&Traces::new(&reduction.ring, &basis, control)?)?;
                Ok(rows
                    .filter(|rows| rows.iter().map(Vec::len).eq(lengths.iter().copied()))
                    .map(|rows| (field, rows)))
            };
            primes += count;
            let images = parallel::map(reductions, one).into_iter().collect::<Result<Vec<_>, Error>>()?;
            control.report(|progress| progress.primes = Some(primes));
            Ok(images.into_iter().flatten().chain(first.take()).collect())
        };
        lift_rows(lengths, most, &mut images, accept, control)
    }

    /// The same from a proved basis, in rational arithmetic, so that the multiplicities are proved too.
    fn without_primes(&mut self, system: &Problem, least: usize) -> Result<Weighted<BigInt>, Error> {
        let traces =
            Traces::new(&ring(Rationals, system.unknowns)?, &self.rational_basis(system)?, self.control)?;
        let (weights, parts) = self.separate(&traces, traces.rank()?, least)?;
        Ok((weights, parts.iter().map(|part| part.like(&part.flattened())).collect()))
    }
}
