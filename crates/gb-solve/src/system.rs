use gb_arith::float::{Gaussian, Gaussians};
use gb_arith::{BigInt, BigRational, Field, Measurement, Rationals, sort};
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, Ring, Term};
use num_traits::{One, Zero};

pub(crate) type Equation = Polynomial<BigRational>;

/// Non-zero equations over Q in the unknowns, then the uncertain quantities, and last the imaginary unit.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) unknowns: usize,
    /// The imaginary unit occurs in the first power at most.
    pub(crate) equations: Vec<Equation>,
    /// The value of each variable after the unknowns. Only the last is exact.
    pub(crate) parameters: Vec<Measurement>,
    /// For each uncertain quantity, its number among the caller's measurements.
    pub(crate) origins: Vec<usize>,
    /// The caller's unknown is two to this power times ours.
    pub(crate) scales: Vec<i64>,
}

pub(crate) fn ring<F: Field>(field: F, variables: usize) -> Result<Ring<F>, Error> {
    Ring::new(field, variables, Order::Grevlex)
}

pub(crate) fn power_of_two(exponent: i64) -> BigRational {
    BigRational::new_raw(BigInt::one() << exponent.max(0), BigInt::one() << (-exponent).max(0))
}

/// Linear algebra on multiples of the equations is cubic in their number: about a second for this many.
const MOST_MULTIPLES: usize = 1500;

/// For equations of these `degrees`, each multiple up to `degree` as its equation and its multiplier, the
/// lowest first. `None` if they are too many.
pub(crate) fn multiples(
    unknowns: usize,
    degrees: &[u32],
    degree: u32,
) -> Result<Option<Vec<(usize, Monomial)>>, Error> {
    let (mut all, mut multipliers) = (Vec::new(), vec![Monomial::one()]);
    for extra in 0..=degree {
        let low: Vec<_> = (0..degrees.len()).filter(|&j| degrees[j] + extra <= degree).collect();
        if low.is_empty() {
            break;
        }
        if extra > 0 {
            let higher = |t: &Monomial| {
                let last = t.powers().next_back().map_or(0, |last| last.0);
                (last..unknowns).map(|x| t.mul(&Monomial::variable(x))).collect::<Vec<_>>()
            };
            multipliers = multipliers.iter().flat_map(higher).collect::<Result<_, _>>()?;
        }
        if all.len() + low.len() * multipliers.len() > MOST_MULTIPLES {
            return Ok(None);
        }
        all.extend(multipliers.iter().rev().flat_map(|t| low.iter().map(|&j| (j, t.clone()))));
    }
    sort::by_key(&mut all, |(j, t)| degrees[*j] + t.degree());
    Ok(Some(all))
}

/// No power of a constant may have more bits than this.
const LONGEST_POWER: u64 = 1 << 21;

fn power(base: &Measurement, exponent: u32) -> Result<Gaussian, Error> {
    // A number of one bit is 0 or ±1, and does not grow.
    let bits = |part: &BigRational| (part.numer().bits() + part.denom().bits()).saturating_sub(2);
    let both = u64::from(!base.re().is_zero() && !base.im().is_zero());
    if (bits(base.re()).max(bits(base.im())) + both) * u64::from(exponent - 1) > LONGEST_POWER {
        return Err(Limit::Size("a power of a constant has millions of bits").into());
    }
    Ok(Gaussians.pow(&base.midpoint(), exponent.into()))
}

impl Problem {
    /// Substitutes the exact ones among `values`, and forgets those that do not occur.
    pub(crate) fn new(
        unknowns: usize,
        equations: &[Equation],
        values: &[Measurement],
        control: &Control,
    ) -> Result<Self, Error> {
        let mut occurs = vec![false; unknowns + values.len()];
        for (variable, _) in equations.iter().flat_map(Polynomial::terms).flat_map(|term| term.1.powers()) {
            let unfit = || Error::Invalid("a polynomial belongs to another ring".to_owned());
            *occurs.get_mut(variable).ok_or_else(unfit)? = true;
        }
        let kept: Vec<_> = (0..occurs.len())
            .filter(|&v| v < unknowns || occurs[v] && !values[v - unknowns].is_exact())
            .collect();
        let (ring, unit) = (ring(Rationals, kept.len() + 1)?, Monomial::variable(kept.len()));
        let mut substituted = Vec::new();
        for equation in equations {
            let mut terms = Vec::new();
            for (coefficient, monomial) in equation.terms() {
                control.check()?;
                let (mut value, mut powers) = (Gaussian::real(coefficient.clone()), Vec::new());
                for (variable, exponent) in monomial.powers() {
                    match kept.binary_search(&variable) {
                        Ok(renamed) => powers.push((renamed, exponent)),
                        Err(_) => {
                            value = Gaussians.mul(&value, &power(&values[variable - unknowns], exponent)?)
                        }
                    }
                }
                let monomial = Monomial::from_powers(powers)?;
                terms.extend([(value.im, monomial.mul(&unit)?), (value.re, monomial)]);
            }
            substituted.extend(Some(ring.polynomial(terms)?).filter(|equation| !equation.is_zero()));
        }
        let uncertain = kept[unknowns..].iter().map(|&variable| values[variable - unknowns].clone());
        let parameters = uncertain.chain([Measurement::imaginary_unit()]).collect();
        let origins = kept[unknowns..].iter().map(|variable| variable - unknowns).collect();
        Ok(Self { unknowns, equations: substituted, parameters, origins, scales: vec![0; unknowns] })
    }

    pub(crate) fn variables(&self) -> usize {
        self.unknowns + self.parameters.len()
    }

    /// The uncertain quantities.
    pub(crate) fn measurements(&self) -> &[Measurement] {
        &self.parameters[..self.origins.len()]
    }

    /// The degree of each equation in the unknowns.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = u32> + Clone {
        self.equations.iter().map(|equation| self.degree(equation))
    }

    pub(crate) fn degree(&self, equation: &Equation) -> u32 {
        let degree =
            |monomial: &Monomial| monomial.powers().filter(|p| p.0 < self.unknowns).map(|p| p.1).sum();
        equation.terms().iter().map(|term| degree(&term.1)).max().unwrap_or(0)
    }

    /// The product of the degrees. A square system with so many isolated solutions has no others.
    pub(crate) fn bezout_number(&self) -> usize {
        self.degrees().fold(1, |product, degree| product.saturating_mul(degree as usize))
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.parameters.len() == 1
    }

    fn is_imaginary(&self, (_, monomial): &Term<BigRational>) -> bool {
        monomial.exponent(self.variables() - 1) > 0
    }

    pub(crate) fn uses_imaginary_unit(&self) -> bool {
        self.equations.iter().flat_map(Polynomial::terms).any(|term| self.is_imaginary(term))
    }

    /// Whether every coefficient is real when every uncertain quantity is, as its midpoint is.
    pub(crate) fn is_real(&self) -> bool {
        !self.uses_imaginary_unit() && self.measurements().iter().all(|value| value.im().is_zero())
    }

    pub(crate) fn with_equations(&self, equations: Vec<Equation>) -> Self {
        Self {
            unknowns: self.unknowns,
            equations,
            parameters: self.parameters.clone(),
            origins: self.origins.clone(),
            scales: self.scales.clone(),
        }
    }

    /// The exact system in which each uncertain quantity is `offset()` radii from its midpoint.
    pub(crate) fn specialised(
        &self,
        mut offset: impl FnMut() -> BigRational,
        control: &Control,
    ) -> Result<Self, Error> {
        let value = |p: &Measurement| {
            Measurement::complex(p.re() + p.radius() * offset(), p.im().clone(), Zero::zero())
        };
        let values: Vec<_> = self.parameters.iter().map(value).collect();
        Ok(Self {
            scales: self.scales.clone(),
            ..Self::new(self.unknowns, &self.equations, &values, control)?
        })
    }

    /// The system over Q in which the parameters are unknowns too, the last a root of x² + 1.
    pub(crate) fn extended(&self, control: &Control) -> Result<Self, Error> {
        let square = Monomial::from_powers([(self.variables() - 1, 2)])?;
        let relation = ring(Rationals, self.variables())?
            .polynomial([(One::one(), square), (One::one(), Monomial::one())])?;
        Self::new(self.variables(), &[&self.equations[..], &[relation]].concat(), &[], control)
    }

    /// An exact system as one over Q: itself if it is real, and otherwise [`extended`](Self::extended).
    pub(crate) fn over_rationals(&self, control: &Control) -> Result<Self, Error> {
        if self.is_real() { Ok(self.clone()) } else { self.extended(control) }
    }

    /// The real and the imaginary part of each equation. They have the same real solutions.
    pub(crate) fn parts(&self) -> Result<Self, Error> {
        let (ring, unit) = (ring(Rationals, self.variables())?, Monomial::variable(self.variables() - 1));
        let mut parts = Vec::new();
        for (equation, imaginary) in
            self.equations.iter().flat_map(|equation| [(equation, false), (equation, true)])
        {
            let terms = equation.terms().iter().filter(|term| self.is_imaginary(term) == imaginary);
            parts.push(ring.polynomial(terms.map(|(c, monomial)| (c.clone(), monomial.colon(&unit))))?);
        }
        parts.retain(|part| !part.is_zero());
        Ok(self.with_equations(parts))
    }

    /// The equations in the unknowns alone, given the parameters; `None` if a denominator vanishes.
    pub(crate) fn image<F: Field>(
        &self,
        ring: &Ring<F>,
        parameters: &[F::Element],
    ) -> Result<Option<Vec<Polynomial<F::Element>>>, Error> {
        let (field, mut images) = (ring.field(), Vec::new());
        for equation in &self.equations {
            let mut terms = Vec::new();
            for (coefficient, monomial) in equation.terms() {
                let Some(mut value) = field.rational(coefficient) else { return Ok(None) };
                for (variable, exponent) in monomial.powers().filter(|power| power.0 >= self.unknowns) {
                    value =
                        field.mul(&value, &field.pow(&parameters[variable - self.unknowns], exponent.into()));
                }
                terms.push((
                    value,
                    Monomial::from_powers(monomial.powers().filter(|power| power.0 < self.unknowns))?,
                ));
            }
            images.push(ring.polynomial(terms)?);
        }
        Ok(Some(images))
    }
}
