//! Bases over a number field.
//!
//! Modulo a prime at which the minimal polynomial has all its roots, the generator may be any of them, and
//! the bases at those roots give the coordinates. Such primes are one in the order of the Galois group. If
//! they are too rare, the residues of polynomials in the generator stand in for a field: they are a product
//! of fields, and a pivot that vanishes in only one of those is as rare as any unlucky prime.

use gb_arith::integer::without_denominators;
use gb_arith::multivariate::from_dense;
use gb_arith::univariate::Lagrange;
use gb_arith::{GeneralElement, GeneralField, PrimeField};
use gb_buchberger::Trace;
use gb_poly::Error;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::images::{Specialiser, roots_modulo};
use super::lifting::{PRIME_BITS, Residues, Rows, lift};
use super::traced::Traced;
use super::{General, Question};

/// The primes that are tried for one with all the roots. Most polynomials of degree up to 5 have one by then.
const SEARCH: usize = 500;

/// A prime, and all the roots there.
type SplitPrime = (PrimeField, Vec<u64>);

struct NumberFieldImages<'a> {
    question: Question<'a>,
    traced: &'a Traced<'a>,
    degree: usize,
    has_split_primes: bool,
    random: SmallRng,
}

impl Question<'_> {
    /// The confirmed basis, or `None` after bad luck.
    pub(super) fn lifted(self, random: &mut SmallRng) -> Result<Option<Vec<General>>, Error> {
        let field = self.ring.field();
        let first = loop {
            self.settings.control.check()?;
            let prime = PrimeField::random(PRIME_BITS, random);
            let input = Specialiser::new(self.ring.over(prime), field, self.polynomials);
            if let Some(system) =
                roots_modulo(field, prime, random)?.pop().and_then(|root| input.at_generic(&[root]))
            {
                break (prime, system);
            }
        };
        let traced = &Traced::new(self, first)?;
        let degree = field.minimal_polynomial().map_or(0, |terms| terms[0].1[0] as usize);
        let mut images = NumberFieldImages {
            question: self,
            traced,
            degree,
            has_split_primes: true,
            random: SmallRng::from_rng(random),
        };
        let Some(first) = images.at_least(1)?.pop().flatten() else { return Ok(None) };
        let confirm = &mut |rows: Rows| {
            let mut coordinates = rows.iter().flat_map(|row| row.chunks(degree));
            let basis = traced.assemble(&mut |_, _| {
                let (numerator, denominator) = without_denominators(coordinates.next()?);
                Some(field.from_coprime(from_dense(numerator), from_dense(vec![denominator])))
            })?;
            self.if_confirmed(basis, random)
        };
        let more = &mut |count: usize| images.at_least(count.max(Trace::LANES / degree));
        lift(first, more, confirm, &self.settings.control)
    }
}

impl NumberFieldImages<'_> {
    fn at_least(&mut self, count: usize) -> Result<Vec<Option<Residues>>, Error> {
        let (field, mut split) = (self.question.ring.field(), Vec::new());
        let mut tried = 0;
        while self.has_split_primes && split.len() < count {
            self.question.settings.control.check()?;
            let prime = PrimeField::random(PRIME_BITS, &mut self.random);
            let roots = roots_modulo(field, prime, &mut self.random)?;
            split.extend((roots.len() == self.degree).then_some((prime, roots)));
            tried += 1;
            self.has_split_primes = tried < SEARCH * (1 + split.len());
        }
        if split.is_empty() { self.in_residue_rings(count) } else { self.at_roots(&split) }
    }

    fn at_roots(&self, primes: &[SplitPrime]) -> Result<Vec<Option<Residues>>, Error> {
        let mut systems = Vec::new();
        for (prime, roots) in primes {
            let input = Specialiser::new(
                self.traced.ring(*prime)?,
                self.question.ring.field(),
                self.question.polynomials,
            );
            systems.extend(roots.iter().map(|&root| Some((*prime, input.at(&[root])?))));
        }
        let image = |((prime, roots), tails): (&SplitPrime, &[Option<Vec<u64>>])| {
            let (lagrange, tails) =
                (Lagrange::new(prime, roots)?, tails.iter().map(Option::as_ref).collect::<Option<Vec<_>>>()?);
            let coordinates =
                |at: usize| lagrange.coefficients(prime, &Vec::from_iter(tails.iter().map(|tail| tail[at])));
            Some((*prime, self.rows(&coordinates)))
        };
        Ok(primes.iter().zip(self.traced.tails(systems)?.chunks(self.degree)).map(image).collect())
    }

    fn in_residue_rings(&mut self, count: usize) -> Result<Vec<Option<Residues>>, Error> {
        let (field, mut rings, mut systems) = (self.question.ring.field(), Vec::new(), Vec::new());
        while rings.len() < count {
            let prime = PrimeField::random(PRIME_BITS, &mut self.random);
            let Some(ring) = field.residue_ring(prime) else { continue };
            let input = Specialiser::new(self.traced.ring(ring.clone())?, field, self.question.polynomials);
            systems.push(input.at(&[ring.generator(0)]).map(|system| (ring, system)));
            rings.push(prime);
        }
        let image = |(prime, tails): (PrimeField, Option<Vec<GeneralElement>>)| {
            let tails = tails?;
            let coordinates = |at: usize| {
                tails[at].words().iter().copied().chain(std::iter::repeat(0)).take(self.degree).collect()
            };
            Some((prime, self.rows(&coordinates)))
        };
        Ok(rings.into_iter().zip(self.traced.tails::<GeneralField>(systems)?).map(image).collect())
    }

    /// A row for each element of the basis, given the coordinates of each coefficient.
    fn rows(&self, coordinates: &dyn Fn(usize) -> Vec<u64>) -> Vec<Vec<u64>> {
        let mut places = 0..;
        let row = |support: &Vec<_>| places.by_ref().take(support.len() - 1).flat_map(coordinates).collect();
        self.traced.supports.iter().map(row).collect()
    }
}
