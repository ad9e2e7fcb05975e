//! The kinds of zero, decided by proof or not at all.

use gb_arith::float::{Complex, Gaussian, Gaussians};
use gb_arith::{BigInt, BigRational, Field, Measurement, Rationals};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use num_traits::Signed;

use super::fractions::FactoredFractions;
use super::shadowed::Shadow;

/// Why the disc computed for a function of the measurements holds zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ZeroKind {
    /// The function is zero for every specialisation.
    Symbolic,
    /// Induced by the input: the function is zero for some specialisations, and not for all.
    Induced,
    /// Introduced by the computation: the function is zero for no specialisation.
    Introduced,
    /// None of these could be shown.
    Undecided,
}

impl ZeroKind {
    /// The exact test of `function`, a polynomial whose variable k stands for `measurements[k]`.
    pub fn of(
        function: &Polynomial<BigRational>,
        measurements: &[Measurement],
        control: &Control,
    ) -> Result<Self, Error> {
        let fractions = FactoredFractions::new(measurements, control)?;
        let ring = Ring::new(fractions.clone(), measurements.len(), Order::Grevlex)?;
        let point: Vec<_> = (0..measurements.len()).map(|index| fractions.measurement(index)).collect();
        let value = ring.evaluate(&ring.image(function, |c| fractions.rational(c).flatten())?, &point)?;
        control.check()?;
        Ok(FactoredFractions::kind(&value))
    }
}

/// A disc that holds the values of `p` while every variable ranges over the unit disc.
pub(super) fn range(p: &Polynomial<Gaussian>) -> Measurement {
    let constant = p.terms().last().filter(|(_, monomial)| monomial.is_one());
    let Complex { re, im } = constant.map_or_else(|| Gaussians.zero(), |(c, _)| c.clone());
    let others = p.terms().iter().filter(|(_, monomial)| !monomial.is_one());
    Measurement::complex(
        re,
        im,
        others.fold(Rationals.zero(), |sum, (c, _)| Rationals.add(&sum, &c.at_most())),
    )
}

/// Whether `p` vanishes while every variable ranges over the closed unit disc.
pub(super) fn classify(p: &Polynomial<Gaussian>) -> ZeroKind {
    let range = range(p);
    let centre = range.midpoint();
    if p.is_zero() {
        ZeroKind::Symbolic
    } else if range.re().pow(2) + range.im().pow(2) > range.radius().pow(2) {
        ZeroKind::Introduced
    } else if Gaussians.is_zero(&centre) || has_root_in_unit_disc(&along_steepest_line(p)) {
        ZeroKind::Induced
    } else {
        ZeroKind::Undecided
    }
}

/// The coefficients of z ↦ p(z·d), where each dₖ is the power of i that turns ∂p/∂uₖ nearest to the
/// positive reals, so that the linear terms add up.
fn along_steepest_line(p: &Polynomial<Gaussian>) -> Vec<Gaussian> {
    let unit = Measurement::imaginary_unit().midpoint();
    let quarter_turns = |variable| -> u64 {
        let slope = p.terms().iter().rev().find(|(_, monomial)| *monomial == Monomial::variable(variable));
        slope.map_or(0, |(Complex { re, im }, _)| match re.abs() >= im.abs() {
            true => 2 * u64::from(re.is_negative()),
            false => 1 + 2 * u64::from(im.is_positive()),
        })
    };
    let mut line = vec![Gaussians.zero(); p.degree().map_or(0, |degree| degree as usize + 1)];
    for (c, monomial) in p.terms() {
        let turns: u64 = monomial.powers().map(|(v, exponent)| quarter_turns(v) * u64::from(exponent)).sum();
        Gaussians.add_product(&mut line[monomial.degree() as usize], c, &Gaussians.pow(&unit, turns % 4));
    }
    line
}

/// Two sufficient conditions, for Σ cₖ·zᵏ of degree at most n with c₀ ≠ 0.
fn has_root_in_unit_disc(c: &[Gaussian]) -> bool {
    let n = c.len() - 1;
    let total: BigRational = c.iter().map(Gaussian::at_most).sum();
    let mut binomial = BigInt::from(1);
    (1..=n).any(|k| {
        binomial = &binomial * (n + 1 - k) / k;
        // By Rouché's theorem, a term that outweighs the others has its k roots in the disc. And by
        // Vieta's formulas, |cₖ/c₀| is under C(n, k) if every root lies outside.
        c[k].at_least() > &total - c[k].at_most() || c[k].at_least() >= c[0].at_most() * &binomial
    })
}
