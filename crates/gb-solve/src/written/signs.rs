//! Whether an inequality holds at a solution.

use gb_arith::{Approximate, BigInt, BigRational, Field, Magnitude, Rationals};
use gb_model::internal::{Inequality, Parameter, Reality, Relation, Value, Values, quoted};
use gb_poly::{Error, Monomial, Polynomial};
use hashbrown::HashMap;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::algebra::Algebra;
use super::instance::Instance;
use crate::system::{Equation, ring};

/// A relation among angles is tested by a polynomial of this degree at most.
const MOST_TURNS: u32 = 360;

/// What a disc shows of a value that must be real and positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Positive,
    PositiveIfReal,
    /// It is negative, or not real.
    Fails,
    MayBeZero,
}

/// Whether a condition holds for every value of the measurements, for none, or why that is open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Truth {
    Holds,
    Fails,
    Open(String),
}

impl Truth {
    pub(super) fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }

    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Fails, _) | (_, Self::Fails) => Self::Fails,
            (Self::Holds, truth) | (truth, _) => truth,
        }
    }
}

impl Instance<'_> {
    /// By how much the greater side, as written, exceeds the lesser.
    pub(super) fn excess(&self, values: &Values, inequality: &Inequality) -> Option<Value> {
        let condition = &inequality.condition;
        let (left, right) = (values.get(condition.left)?, values.get(condition.right)?);
        let (greater, lesser) = match condition.relation {
            Relation::Less | Relation::AtMost => (right, left),
            _ => (left, right),
        };
        Some(self.evaluator.add(greater, &self.evaluator.negative(lesser)))
    }

    pub(super) fn meets_real_axis(&self, value: &Value) -> bool {
        let functions = self.evaluator.functions();
        functions.is_positive(&functions.imaginary_part(&value.disc)).is_none()
    }

    pub(super) fn sign(&self, value: &Value) -> Sign {
        match self.evaluator.functions().is_positive(&value.disc) {
            _ if !self.meets_real_axis(value) => Sign::Fails,
            Some(false) => Sign::Fails,
            Some(true) if value.reality == Reality::Unknown => Sign::PositiveIfReal,
            Some(true) => Sign::Positive,
            None => Sign::MayBeZero,
        }
    }
}

/// One solution whose helpers take the principal roots, with one choice of its angles.
pub(super) struct Place<'a> {
    /// Its number among the boxes of the polynomial form.
    pub(super) index: usize,
    /// The unknowns, the helpers, the parameters, and the angles themselves.
    pub(super) variables: Vec<&'a Value>,
    /// The expressions as written.
    pub(super) written: &'a Values,
}

/// The truth of an inequality at a real solution.
pub(super) fn decide(
    instance: &Instance<'_>,
    algebra: &mut Algebra<'_>,
    inequality: &Inequality,
    place: &Place<'_>,
) -> Result<Truth, Error> {
    Ok(match compare(instance, algebra, inequality, place)? {
        Truth::Fails => Truth::Fails,
        truth => truth.and(has_real_sides(instance, algebra, inequality, place)?),
    })
}

/// Given that the sides differ by a real number.
fn has_real_sides(
    instance: &Instance<'_>,
    algebra: &mut Algebra<'_>,
    inequality: &Inequality,
    place: &Place<'_>,
) -> Result<Truth, Error> {
    let sides = [inequality.condition.left, inequality.condition.right].map(|side| place.written.get(side));
    if sides.iter().flatten().any(|side| side.reality != Reality::Unknown) {
        return Ok(Truth::Holds);
    }
    let variable = |index: usize| place.variables.get(index).copied();
    let is_real = match instance.evaluator.polynomial(&inequality.left, &variable) {
        Some(left) if left.reality != Reality::Unknown => Some(true),
        Some(left) if !instance.meets_real_axis(&left) => Some(false),
        Some(left) => algebra.is_real(&inequality.left, &left)?,
        None => None,
    };
    Ok(is_real.map_or_else(|| may_not_be_real(instance, inequality), Truth::of))
}

fn may_not_be_real(instance: &Instance<'_>, inequality: &Inequality) -> Truth {
    let text = quoted(&instance.rewriting.model.condition_text(&inequality.condition));
    Truth::Open(format!("the sides of {text} may not be real"))
}

/// Whether the difference of the sides is real, and has the right sign.
fn compare(
    instance: &Instance<'_>,
    algebra: &mut Algebra<'_>,
    inequality: &Inequality,
    place: &Place<'_>,
) -> Result<Truth, Error> {
    let as_written = instance.excess(place.written, inequality).map(|value| instance.sign(&value));
    if let Some(sign @ (Sign::Positive | Sign::Fails)) = as_written {
        return Ok(Truth::of(sign == Sign::Positive));
    }
    // The helpers are narrow where a root or a denominator of the written form is not.
    let text = quoted(&instance.rewriting.model.condition_text(&inequality.condition));
    let on_boundary = || Truth::Open(format!("it is on the boundary of {text}, or too near it"));
    let variable = |index: usize| place.variables.get(index).copied();
    let Some(value) = instance.evaluator.polynomial(&inequality.excess, &variable) else {
        return Ok(on_boundary());
    };
    Ok(match instance.sign(&value) {
        Sign::Positive => Truth::Holds,
        Sign::Fails => Truth::Fails,
        Sign::PositiveIfReal => match algebra.is_real(&inequality.excess, &value)? {
            Some(is_real) => Truth::of(is_real),
            None => may_not_be_real(instance, inequality),
        },
        Sign::MayBeZero if is_zero(instance, algebra, &inequality.excess, place)? => {
            Truth::of(!inequality.is_strict)
        }
        Sign::MayBeZero => on_boundary(),
    })
}

/// True only if `excess` is proved to vanish. It is split into polynomials that algebra can test, each times a
/// product of angles and of constants that the equations do not hold.
fn is_zero(
    instance: &Instance<'_>,
    algebra: &mut Algebra<'_>,
    excess: &Equation,
    place: &Place<'_>,
) -> Result<bool, Error> {
    let rewriting = instance.rewriting;
    let first_angle = rewriting.ring.variables();
    let pi = rewriting
        .parameters
        .iter()
        .position(|&parameter| parameter == Parameter::Pi)
        .map(|k| rewriting.unknowns() + k);
    let has_angles = excess.variables().any(|variable| variable >= first_angle);
    let is_outer = |variable: usize| variable >= first_angle || has_angles && Some(variable) == pi;
    let (mut parts, mut turns) = (HashMap::<Monomial, Vec<_>>::new(), Vec::new());
    for (coefficient, monomial) in excess.terms() {
        let outer = Monomial::from_powers(monomial.powers().filter(|&(variable, _)| is_outer(variable)))?;
        match outer.powers().next() {
            Some((variable, _)) if monomial.degree() == 1 => turns.push((coefficient.clone(), variable)),
            _ => parts.entry(outer.clone()).or_default().push((coefficient.clone(), monomial.colon(&outer))),
        }
    }
    for terms in parts.into_values() {
        if !algebra.vanishes(&rewriting.ring.polynomial(terms)?, place.index)? {
            return Ok(false);
        }
    }
    Ok(turns.is_empty() || angles_cancel(instance, algebra, &turns, place)?)
}

/// Whether Σ k·θ + q·π is proved to be zero at a real solution. With its denominators cleared it is a multiple of
/// π if its sine vanishes, which is a polynomial in the sines and cosines; and then a disc shows which multiple.
fn angles_cancel(
    instance: &Instance<'_>,
    algebra: &mut Algebra<'_>,
    terms: &[(BigRational, usize)],
    place: &Place<'_>,
) -> Result<bool, Error> {
    let (rewriting, discs) = (instance.rewriting, &instance.evaluator.discs);
    let scale = terms.iter().fold(BigInt::one(), |scale, (coefficient, _)| scale.lcm(coefficient.denom()));
    let ring = ring(Rationals, rewriting.ring.variables())?;
    let variable = |index| ring.polynomial([(One::one(), Monomial::variable(index))]);
    let (mut cos, mut sin, mut sum) = (ring.constant(One::one()), Polynomial::zero(), discs.zero());
    let mut degree = 0;
    for (coefficient, index) in terms {
        let multiple = (coefficient * &scale).to_integer();
        sum = discs.add(&sum, &discs.mul(&discs.integer(&multiple), &place.variables[*index].disc));
        let Some(angle) = index.checked_sub(ring.variables()).map(|k| rewriting.angles[k]) else { continue };
        let turns = multiple.magnitude().to_u32().unwrap_or(u32::MAX);
        degree = turns.saturating_add(degree);
        if degree > MOST_TURNS {
            return Ok(false);
        }
        let c = variable(angle.unknown)?;
        let s = ring.scale(&variable(angle.sine)?, &multiple.signum().into());
        for _ in 0..turns {
            instance.control.check()?;
            (cos, sin) = (
                ring.sub(&ring.mul(&cos, &c)?, &ring.mul(&sin, &s)?),
                ring.add(&ring.mul(&sin, &c)?, &ring.mul(&cos, &s)?),
            );
        }
    }
    Ok(discs.magnitude(&sum) < Magnitude::ONE && algebra.vanishes(&sin, place.index)?)
}
