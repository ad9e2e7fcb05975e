//! The slides' bound on the primes of the modular test.

use gb_arith::{BigInt, BigRational, BigUint, Measurement};
use gb_poly::{Error, Polynomial};
use num_integer::Integer;

/// Primes for which one modular test errs with a chance of at most 2α: they start at
/// P₀ > √(R·2^R·V/α), and the one used is drawn among N > R·2^R·log_P₀(2Z₀)/α of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrimeBound {
    log2_start: f64,
    log2_count: f64,
}

impl PrimeBound {
    /// For a linear system of R `rows` with V `uncertain` coefficients, whose exact coefficients have
    /// numerators up to Z₀ = `numerator`. Fails unless 0 < `alpha` < 1.
    pub fn new(rows: u64, uncertain: u64, numerator: &BigUint, alpha: f64) -> Result<Self, Error> {
        if !(alpha > 0.0 && alpha < 1.0) {
            return Err(Error::Invalid("a chance of error must lie between 0 and 1".to_owned()));
        }
        let rows = rows.max(1) as f64;
        let log2_shared = rows.log2() + rows - alpha.log2();
        let log2_start = (log2_shared + (uncertain.max(1) as f64).log2()) / 2.0;
        // The length in bits is just over log₂ Z₀, which errs on the safe side.
        let logarithm = (numerator.bits() + 1) as f64 / log2_start;
        Ok(Self { log2_start, log2_count: log2_shared + logarithm.log2() })
    }

    /// log₂ of the bound on P₀.
    pub fn log2_start(&self) -> f64 {
        self.log2_start
    }

    /// log₂ of the bound on N.
    pub fn log2_count(&self) -> f64 {
        self.log2_count
    }

    /// Whether the 64-bit primes of the form 4k + 1, of which there are over 2^56, meet the bound.
    pub fn is_reachable(&self) -> bool {
        self.log2_start < 63.0 && self.log2_count < 56.0
    }
}

/// What a run asked of the modular test.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// At least the number of multiples of generators that any one polynomial is a combination of.
    pub(super) rows: u64,
    pub(super) symbolic_zeros: u64,
}

/// Fails unless the bound shows that all the run's tests together err with at most this `chance`.
pub(super) fn require(
    chance: f64,
    Effort { rows, symbolic_zeros }: Effort,
    unknowns: usize,
    generators: &[Polynomial<BigRational>],
    measurements: &[Measurement],
) -> Result<(), Error> {
    let terms = || generators.iter().flat_map(Polynomial::terms);
    // A product of k uncertain factors counts as k uncertain coefficients.
    let uncertain = terms()
        .flat_map(|(_, monomial)| monomial.powers())
        .filter(|&(v, _)| v.checked_sub(unknowns).is_some_and(|k| !measurements[k].is_exact()))
        .map(|(_, exponent)| u64::from(exponent));
    let denominator = terms().fold(BigInt::from(1), |common, (c, _)| common.lcm(c.denom()));
    let numerator =
        terms().map(|(c, _)| (c * &denominator).numer().magnitude().clone()).max().unwrap_or_default();
    let alpha = chance / 2.0 / symbolic_zeros.max(1) as f64;
    let bound = PrimeBound::new(rows, uncertain.sum(), &numerator, alpha)?;
    if symbolic_zeros > 0 && !bound.is_reachable() {
        let fault =
            format!("for up to {rows} rows, the bound on the modular test asks for primes over 64 bits");
        return Err(Error::Undecided(fault));
    }
    Ok(())
}
