use std::hash::{BuildHasher, RandomState};

use gb_arith::{BigRational, PrimeField, Rationals};
use gb_poly::{Control, Counter, Error, Polynomial, PolynomialList, Ring};

use crate::engine::{Demand, Engine, Image, Learned};
use crate::images::Images;
use crate::primes::Primes;

/// Random primes fail this often in a row only if the engine's answers are images of nothing.
const ATTEMPTS: usize = 20;
/// A round adds at least one prime for this many that there are, so that failed lifts cost little in all.
const GROWTH: usize = 8;
/// The demand is small while the share lifted suggests that this many primes will do in all. The last rows
/// may need far more than the others, so a share counts for no more than `MOST_TRUSTED`.
const FEW: f64 = 16.0;
const MOST_TRUSTED: f64 = 0.5;

/// The multi-modular method: learn a trace modulo one prime, replay it modulo others until the
/// coefficients can be reconstructed, and confirm the result modulo primes that skipped no row.
///
/// Any disagreement starts it afresh, so an unlucky prime costs time only. A wrong answer needs the
/// first prime and every confirming one to be unlucky in the same way.
#[derive(Clone, Debug, Default)]
pub struct Lifting {
    seed: Option<u64>,
    first_primes: Vec<PrimeField>,
}

impl Lifting {
    /// Fixes the random choices, which are otherwise fresh in each call.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Uses these primes before any random one, to test with unlucky ones. The confirming primes are
    /// drawn right after the first.
    #[must_use]
    pub fn first_primes(self, first_primes: Vec<PrimeField>) -> Self {
        Self { first_primes, ..self }
    }

    /// The reduced Gröbner basis: monic, and ascending by leading monomial.
    pub fn basis(
        &self,
        engine: &dyn Engine,
        ring: &Ring<Rationals>,
        polynomials: &[Polynomial<BigRational>],
        control: &Control,
    ) -> Result<PolynomialList<BigRational>, Error> {
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let mut primes = Primes::new(ring, polynomials, &self.first_primes, seed, control);
        for _ in 0..ATTEMPTS + self.first_primes.len() {
            if let Some(basis) = attempt(engine, &mut primes, control)? {
                return Ok(basis);
            }
            control.count(Counter::Restarts, 1);
        }
        Err(Error::Undecided("the bases modulo different primes do not agree".to_owned()))
    }
}

fn attempt(
    engine: &dyn Engine,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<PolynomialList<BigRational>>, Error> {
    let (first, fresh) = (primes.next()?, primes.take(primes.confirmations())?);
    let Learned { basis, trace, confirming } = engine.learn_with(&first, &fresh, control)?;
    let mut images = Images::new((*first.ring.field(), basis));
    let agreeing = |(image, basis): (&Image, Option<_>)| {
        Some((*image.ring.field(), basis.filter(|basis| images.has_leads_of(basis))?))
    };
    let Some(confirming) = fresh.iter().zip(confirming).map(agreeing).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let (mut drawn, mut fitting, mut was_nearly_done) = (1, 1, false);
    while !images.lift(control)? {
        // The share that is lifted grows about in step with the primes, except that one prime tells nothing.
        let is_large = fitting > 1 && fitting as f64 > FEW * images.share_lifted().min(MOST_TRUSTED);
        // When every row's probe has passed, a little more is likely to do.
        let is_large =
            is_large && (images.share_lifted() < 1.0 || std::mem::replace(&mut was_nearly_done, true));
        let round = primes.take(engine.round_size(Demand {
            used: primes.used(),
            least: fitting / GROWTH,
            is_large,
        }))?;
        let bases = round.iter().zip(engine.round(trace.as_ref(), &round, control)?);
        fitting +=
            images.push(bases.filter_map(|(image, basis)| Some((*image.ring.field(), basis?))).collect());
        drawn += round.len();
        // If most primes differ from the first, then it is the unlucky one.
        if drawn - fitting > fitting + 1 {
            return Ok(None);
        }
    }
    Ok(confirming.iter().all(|image| images.is_confirmed_by(image)).then(|| images.into_list()))
}
