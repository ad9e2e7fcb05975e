use gb_arith::univariate::{Dense, Univariate};
use gb_arith::{BigInt, BigRational, BigUint, Field, PrimeField, Rationals, gcd, reconstruct};
use gb_poly::{Control, Error};
use num_traits::One;
use rand::Rng;

use super::Part;
use super::traces::Traces;
use crate::Context;
use crate::system::{Equation, Problem};

impl<E> Part<E> {
    fn coefficients(&self) -> impl Iterator<Item = &E> {
        self.f.iter().chain(self.numerators.iter().flatten())
    }

    fn try_map<T>(&self, mut image: impl FnMut(&E) -> Option<T>) -> Option<Part<T>> {
        let mut each = |a: &Vec<E>| a.iter().map(&mut image).collect::<Option<Vec<_>>>();
        let f = each(&self.f)?;
        Some(Part {
            multiplicity: self.multiplicity,
            f,
            numerators: self.numerators.iter().map(each).collect::<Option<_>>()?,
        })
    }
}

/// The coefficients of some parts modulo a growing product of primes.
struct Remainders {
    residues: Vec<BigUint>,
    modulus: BigUint,
}

impl Remainders {
    fn absorb(&mut self, field: &PrimeField, parts: &[Part<u64>]) {
        let p = field.characteristic();
        let reduce = |n: &BigUint| (n % p).iter_u64_digits().next().unwrap_or(0);
        let Some(inverse) = field.inv(&reduce(&self.modulus)) else { return };
        for (residue, new) in self.residues.iter_mut().zip(parts.iter().flat_map(Part::coefficients)) {
            *residue += &self.modulus * field.mul(&field.sub(new, &reduce(residue)), &inverse);
        }
        self.modulus *= p;
    }

    /// Integer multiples of the parts, shaped like `model`. f and the numerators share their multiplier.
    fn fractions(&self, model: &[Part<u64>], control: &Control) -> Option<Vec<Part<BigRational>>> {
        let mut residues = self.residues.iter();
        let lift = |part: &Part<u64>| {
            // Once the denominator is known, the rest are integers, which need no Euclid.
            let mut common = BigUint::one();
            let fractions = part.try_map(|_| {
                control.check().ok()?;
                let (numerator, denominator) = reconstruct(&(residues.next()? * &common), &self.modulus, 48)?;
                common *= denominator;
                Some((numerator, common.clone()))
            })?;
            fractions.try_map(|(numerator, denominator)| {
                Some((numerator * BigInt::from(&common / denominator)).into())
            })
        };
        model.iter().map(lift).collect()
    }
}

/// Whether every root of a part with integer coefficients gives a solution of `equation`: whether f
/// divides the equation at the numerators, made homogeneous by f′.
fn satisfies(part: &Part<BigRational>, equation: &Equation, control: &Control) -> Result<bool, Error> {
    let ring = Univariate { field: Rationals, check: &|| control.check() };
    let denominators = equation.terms().iter().map(|(c, _)| c.denom().magnitude());
    let multiple =
        BigRational::from(BigInt::from(denominators.fold(BigUint::one(), |lcm, d| d / gcd(d, &lcm) * lcm)));
    let slope = ring.derivative(&part.f);
    let (mut sum, mut degree): (Dense<Rationals>, _) = (Vec::new(), 0);
    // The order is graded, so the degrees ascend.
    for (coefficient, monomial) in equation.terms().iter().rev() {
        sum = (degree..monomial.degree()).try_fold(sum, |sum, _| ring.mul(&sum, &slope))?;
        degree = monomial.degree();
        let mut factors =
            monomial.powers().flat_map(|(v, e)| std::iter::repeat_n(&part.numerators[v], e as usize));
        let product = factors.try_fold(vec![One::one()], |product, factor| ring.mul(&product, factor))?;
        sum = ring.add_multiple(sum, &Rationals.mul(coefficient, &multiple), &product);
    }
    // Without its content f divides over the integers if at all, so no fractions arise.
    let content = part.f.iter().fold(BigUint::ZERO, |content, c| gcd(&content, c.numer().magnitude()));
    let primitive: Vec<BigRational> =
        part.f.iter().map(|c| (c.numer() / BigInt::from(content.clone())).into()).collect();
    Ok(ring.divide(sum, &primitive)?.1.is_empty())
}

impl Context<'_> {
    /// The parts of multiplicity `least` or more, for a real system, each checked by substitution.
    pub(super) fn lift(&mut self, system: &Problem, least: usize) -> Result<Vec<Part<BigRational>>, Error> {
        let modular = self.modular_basis(system)?;
        let traces = Traces::new(&modular.ring, &modular.basis, self.control)?;
        let counts = traces.counts(&mut self.random)?;
        // Small weights keep the coefficients short.
        let mut bound = 2;
        let (weights, model) = loop {
            let weights: Vec<u64> =
                (0..system.unknowns).map(|_| self.random.random_range(0..bound)).collect();
            match traces.parts(&weights, &counts, least)? {
                Some(model) => break (weights, model),
                None if bound >> 50 == 0 => bound *= 2,
                None => {
                    return Err(Error::Undecided("a random prime was unlucky; try another seed".to_owned()));
                }
            }
        };
        let residues = model.iter().flat_map(Part::coefficients).map(|&c| c.into()).collect();
        let mut remainders = Remainders { residues, modulus: modular.ring.field().characteristic().into() };
        let mut next_trial = 1;
        for primes in 1..=1usize << 16 {
            if primes >= next_trial {
                next_trial += primes.div_ceil(4);
                if let Some(parts) = remainders.fractions(&model, self.control) {
                    crate::begin(self.control, "checking over Q");
                    let mut pairs =
                        parts.iter().flat_map(|part| system.equations.iter().map(move |f| (part, f)));
                    if pairs.try_fold(true, |all, (part, f)| {
                        Ok::<_, Error>(all && satisfies(part, f, self.control)?)
                    })? {
                        return Ok(parts);
                    }
                }
            }
            self.control.report(|progress| progress.primes = Some(primes));
            let (ring, equations) = self.reduce(system)?;
            if let Some(basis) = modular.trace.replay(*ring.field(), &equations, self.control)?
                && let Some(parts) =
                    Traces::new(&ring, &basis, self.control)?.parts(&weights, &counts, least)?
            {
                remainders.absorb(ring.field(), &parts);
            }
        }
        Err(gb_poly::Limit::Size("the exact solutions need over 65536 primes").into())
    }
}
