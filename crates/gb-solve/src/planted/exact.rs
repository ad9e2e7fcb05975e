//! Exact arithmetic on long integers alone. It takes no common divisors, so numbers of any size are cheap.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use gb_arith::{BigInt, BigRational};
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

/// (`re` + `im`·i)·2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    re: BigInt,
    im: BigInt,
    exponent: i64,
}

impl Dyadic {
    pub(crate) fn new(re: impl Into<BigInt>, im: impl Into<BigInt>, exponent: i64) -> Self {
        Self { re: re.into(), im: im.into(), exponent }
    }

    pub(crate) fn of_floats(re: f64, im: f64) -> Self {
        let real = |part: f64| {
            assert!(part.is_finite());
            let (mantissa, exponent, sign) = part.integer_decode();
            Self::new(mantissa as i64 * i64::from(sign), 0, if part == 0.0 { 0 } else { exponent.into() })
        };
        &real(re) + &(&real(im) * &Self::new(0, 1, 0))
    }

    pub(crate) fn of_rationals(re: &BigRational, im: &BigRational) -> Self {
        let real = |part: &BigRational| {
            assert_eq!(part.denom().magnitude().count_ones(), 1);
            Self::new(part.numer().clone(), 0, 1 - part.denom().bits() as i64)
        };
        &real(re) + &(&real(im) * &Self::new(0, 1, 0))
    }

    pub(crate) fn to_rationals(&self) -> [BigRational; 2] {
        [&self.re, &self.im].map(|part| {
            let Some(zeros) = part.trailing_zeros() else { return BigRational::zero() };
            let exponent = self.exponent + zeros as i64;
            BigRational::new_raw(part >> zeros << exponent.max(0), BigInt::one() << (-exponent).max(0))
        })
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im, self.exponent)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// About the logarithm of the modulus.
    pub(crate) fn size(&self) -> i64 {
        self.re.bits().max(self.im.bits()) as i64 + self.exponent
    }

    /// Whether the modulus is at most that of `other`.
    pub(crate) fn is_within(&self, other: &Self) -> bool {
        !(&(other * &other.conjugate()) - &(self * &self.conjugate())).re.is_negative()
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;

    fn add(self, other: Self) -> Dyadic {
        let exponent = self.exponent.min(other.exponent);
        let [own, others] = [self.exponent - exponent, other.exponent - exponent];
        Dyadic::new(
            (&self.re << own) + (&other.re << others),
            (&self.im << own) + (&other.im << others),
            exponent,
        )
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;

    fn sub(self, other: Self) -> Dyadic {
        self + &Dyadic::new(-&other.re, -&other.im, other.exponent)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        let (re, im) =
            (&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re);
        Dyadic::new(re, im, self.exponent + other.exponent)
    }
}

/// A point of the complex plane, or infinity.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(super) top: Dyadic,
    pub(super) bottom: Dyadic,
}

impl Fraction {
    pub(crate) fn whole(top: Dyadic) -> Self {
        Self { top, bottom: Dyadic::new(1, 0, 0) }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self {
            top: &(&self.top * &other.bottom) + &(&other.top * &self.bottom),
            bottom: &self.bottom * &other.bottom,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self { top: &self.top * &other.top, bottom: &self.bottom * &other.bottom }
    }

    pub(crate) fn is_real(&self) -> bool {
        (&self.top * &self.bottom.conjugate()).is_real()
    }

    pub(crate) fn is_in_disc(&self, centre: &Dyadic, radius: &Dyadic) -> bool {
        !self.bottom.is_zero() && (&self.top - &(centre * &self.bottom)).is_within(&(radius * &self.bottom))
    }

    /// The nearest floats; NaN for infinity.
    pub(crate) fn rounded(&self) -> [f64; 2] {
        let [top, bottom] = [&self.top, &self.bottom].map(|part| part * &self.bottom.conjugate());
        let shift = top.exponent - bottom.exponent;
        [top.re, top.im].map(|part| {
            let ratio = BigRational::new_raw(part << shift.max(0), &bottom.re << (-shift).max(0));
            if bottom.re.is_zero() { f64::NAN } else { ratio.to_f64().unwrap() }
        })
    }
}

/// A polynomial. Each monomial is the ascending list of its factors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression(pub(super) BTreeMap<Vec<usize>, Dyadic>);

impl Expression {
    pub(crate) fn term(coefficient: Dyadic, factors: &[usize]) -> Self {
        Self::collect([(factors.to_vec(), coefficient)])
    }

    fn collect(terms: impl IntoIterator<Item = (Vec<usize>, Dyadic)>) -> Self {
        let mut sums = BTreeMap::new();
        for (mut factors, coefficient) in terms {
            factors.sort_unstable();
            sums.entry(factors).and_modify(|sum| *sum = &*sum + &coefficient).or_insert(coefficient);
        }
        sums.retain(|_, sum| !sum.is_zero());
        Self(sums)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::collect(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::term(Dyadic::new(-1, 0, 0), &[])))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::collect(
            self.0.iter().flat_map(|(s, a)| other.0.iter().map(move |(t, b)| ([&s[..], t].concat(), a * b))),
        )
    }

    pub(super) fn conjugate(&self) -> Self {
        Self::collect(self.0.iter().map(|(factors, c)| (factors.clone(), c.conjugate())))
    }

    pub(super) fn at(&self, point: &[Fraction]) -> Fraction {
        let term = |(factors, c): (&Vec<usize>, &Dyadic)| {
            factors.iter().fold(Fraction::whole(c.clone()), |product, &factor| product.times(&point[factor]))
        };
        self.0
            .iter()
            .map(term)
            .reduce(|sum, term| sum.plus(&term))
            .unwrap_or(Fraction::whole(Dyadic::default()))
    }
}
