//! The supply of primes, each with the system's image.

use gb_arith::{BigRational, Field, PrimeField, Rationals};
use gb_poly::{Control, Counter, Error, Polynomial, Ring};
use hashbrown::HashSet;
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use crate::Image;

/// The widest primes that the vector kernels take. There are about 2^25.6 of them.
const BITS: u32 = 31;
const LOG_OF_SUPPLY: f64 = 25.6;

/// The work of testing random numbers until one is a prime.
const DRAWING_WORK: u64 = 5000;

/// A wrong answer is to have a chance under 2 to the minus this.
const CERTAINTY: f64 = 40.0;
/// The unlucky primes that a system with short coefficients is assumed to have at most.
const ASSUMED_UNLUCKY: u64 = 32;
/// However long the input, each prime is counted for this many bits, which keeps their number under ten.
const LEAST_BITS_EACH: f64 = 4.0;

pub(crate) struct Primes<'a> {
    ring: &'a Ring<Rationals>,
    polynomials: Vec<&'a Polynomial<BigRational>>,
    first: std::slice::Iter<'a, PrimeField>,
    random: SmallRng,
    drawn: HashSet<PrimeField>,
    used: usize,
    /// The work of drawing a prime and reducing the system.
    work: u64,
    control: &'a Control,
}

impl<'a> Primes<'a> {
    pub(crate) fn new(
        ring: &'a Ring<Rationals>,
        polynomials: &'a [Polynomial<BigRational>],
        first: &'a [PrimeField],
        seed: u64,
        control: &'a Control,
    ) -> Self {
        let words = |(c, _): &(BigRational, _)| (c.numer().bits() + c.denom().bits()) / 64;
        let work = DRAWING_WORK
            + polynomials.iter().flat_map(Polynomial::terms).map(|term| 50 + 5 * words(term)).sum::<u64>();
        let polynomials = polynomials.iter().filter(|polynomial| !polynomial.is_zero()).collect();
        let random = SmallRng::seed_from_u64(seed);
        Self { ring, polynomials, first: first.iter(), random, drawn: HashSet::new(), used: 0, work, control }
    }

    /// How many primes must confirm a basis. A wrong one passes only if they and the first prime are
    /// all unlucky; the unlucky primes are taken to be as many as the input has room to spell out.
    pub(crate) fn confirmations(&self) -> usize {
        let coefficients = self.polynomials.iter().flat_map(|polynomial| polynomial.terms());
        let length: u64 =
            coefficients.map(|(c, _)| (c.numer().bits() + c.denom().bits()) / u64::from(BITS - 1)).sum();
        let bits_each = (LOG_OF_SUPPLY - ((ASSUMED_UNLUCKY + length) as f64).log2()).max(LEAST_BITS_EACH);
        (CERTAINTY / bits_each).ceil() as usize - 1
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    pub(crate) fn take(&mut self, count: usize) -> Result<Vec<Image>, Error> {
        (0..count).map(|_| self.next()).collect()
    }

    pub(crate) fn next(&mut self) -> Result<Image, Error> {
        loop {
            self.control.spend(self.work)?;
            let field =
                self.first.next().copied().unwrap_or_else(|| PrimeField::random(BITS, &mut self.random));
            if !self.drawn.insert(field) {
                continue;
            }
            let residue = |c: &BigRational| field.rational(c).filter(|&residue| residue != 0);
            if let Some(polynomials) = self.polynomials.iter().map(|f| f.with_coefficients(residue)).collect()
            {
                let ring = self.ring.over(field);
                self.used += 1;
                self.control.count(Counter::Primes, 1);
                self.control.report(|progress| progress.primes = Some(self.used));
                return Ok(Image { ring, polynomials, seed: self.random.next_u64(), index: self.used - 1 });
            }
        }
    }
}
