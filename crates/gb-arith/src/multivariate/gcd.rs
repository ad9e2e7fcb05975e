//! Greatest common divisors, by interpolation from images in one variable (Zippel, "Probabilistic
//! algorithms for sparse polynomials"). Each is proved by division, so chance decides only the time.

use std::collections::BTreeMap;
use std::convert::Infallible;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use rand::rngs::SmallRng;
use rand::{RngCore, SeedableRng};

use super::{Exponents, FieldImage, Multivariate, Powers, Terms, Zippel, is_constant, quotient};
use crate::integer::symmetric;
use crate::univariate::{Univariate, draw};
use crate::{Field, GeneralElement, GeneralField, PrimeField, sort};

/// An image in one variable is dense, and above this degree takes hundreds of megabytes.
const MOST_DENSE_DEGREE: u32 = 1 << 20;
/// The tables that interpolate a further variable are quadratic in its degree, and take as much above this.
const MOST_INTERPOLATED_DEGREE: u32 = 1 << 12;

/// A degree is beyond what can be computed with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooHigh;

/// The coefficients of `a` as a polynomial in `variable`, the leading one last.
fn coefficients(a: &Terms, variable: usize) -> Vec<Terms> {
    let mut by_exponent = BTreeMap::<_, Terms>::new();
    for (c, mut exponents) in a.iter().cloned() {
        by_exponent.entry(std::mem::take(&mut exponents[variable])).or_default().push((c, exponents));
    }
    by_exponent.into_values().collect()
}

/// The monic gcd along a line, unless a degree drops there. Its degree is at least that of the true gcd.
fn gcd_along(
    field: &GeneralField,
    pair: &[FieldImage<GeneralElement>; 2],
    powers: &mut Powers<GeneralField>,
    variable: usize,
) -> Option<Vec<GeneralElement>> {
    let [a, b] = pair.each_ref().map(|polynomial| powers.along(polynomial, variable));
    if field.is_zero(a.last()?) || field.is_zero(b.last()?) {
        return None;
    }
    let Ok(common) = Univariate::<_, Infallible>::unchecked(field.clone()).gcd(a, b);
    Some(common)
}

impl Multivariate {
    /// The normalised gcd, with the common content.
    pub(crate) fn gcd(&self, a: &Terms, b: &Terms) -> Result<Terms, TooHigh> {
        self.cancel(a, b).map(|[common, ..]| common)
    }

    /// Whether `a` has no dense images.
    pub(crate) fn is_too_high(&self, a: &Terms) -> bool {
        self.degrees(a).iter().any(|&degree| degree > MOST_DENSE_DEGREE)
    }

    /// The gcd of two polynomials that are not both zero, and each of them over it.
    pub(crate) fn cancel(&self, a: &Terms, b: &Terms) -> Result<[Terms; 3], TooHigh> {
        if a.is_empty() || b.is_empty() || a == b {
            let whole = if a.is_empty() { b } else { a };
            let common = self.scaled(whole.clone(), &self.normalising_unit(whole));
            let unit = self.constant(if self.modulus.is_some() {
                whole[0].0.clone()
            } else {
                &whole[0].0 / &common[0].0
            });
            let [a, b] = [a, b].map(|f| if f.is_empty() { Vec::new() } else { unit.clone() });
            return Ok([common, a, b]);
        }
        let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let term = self.common_term(shorter.iter().chain(longer));
        let common =
            if shorter.len() == 1 { self.one() } else { self.primitive_gcd(&self.bare(a), &self.bare(b))? };
        if is_constant(&common) {
            return Ok([vec![term.clone()], self.over_term(a, &term), self.over_term(b, &term)]);
        }
        let common = self.mul(&[term], &common);
        let [a, b] = [a, b].map(|f| self.divide(f, &common).expect("a common divisor divides"));
        Ok([common, a, b])
    }

    pub(crate) fn common_term<'a>(
        &self,
        terms: impl Iterator<Item = &'a (BigInt, Exponents)> + Clone,
    ) -> (BigInt, Exponents) {
        let lowest = |at| terms.clone().map(|(_, exponents)| exponents[at]).min().unwrap_or(0);
        (self.content(terms.clone()), (0..self.variables).map(lowest).collect())
    }

    fn over_term(&self, a: &Terms, (content, lowest): &(BigInt, Exponents)) -> Terms {
        let lowered = a.iter().filter_map(|(c, exponents)| Some((c.clone(), quotient(exponents, lowest)?)));
        self.unscaled(lowered.collect(), content)
    }

    /// `a` over the greatest term that divides it.
    pub(crate) fn bare(&self, a: &Terms) -> Terms {
        self.over_term(a, &self.common_term(a.iter()))
    }

    fn gcd_of_all(&self, mut polynomials: Vec<Terms>) -> Result<Terms, TooHigh> {
        sort::by_key(&mut polynomials, Vec::len);
        let one = self.one();
        polynomials.iter().try_fold(Vec::new(), |common, next| {
            if common == one { Ok(common) } else { self.gcd(&common, next) }
        })
    }

    /// The gcd of two [`bare`](Self::bare) polynomials.
    fn primitive_gcd(&self, a: &Terms, b: &Terms) -> Result<Terms, TooHigh> {
        if a == b {
            return Ok(self.primitive(a.clone()));
        }
        if self.is_too_high(a) || self.is_too_high(b) {
            return Err(TooHigh);
        }
        let mut random = SmallRng::seed_from_u64(0);
        let attempt = |attempt: u32| {
            // Over the integers a failure most often means that the primes were too few.
            let count = if self.modulus.is_some() { 1 } else { 1 << attempt.min(20) };
            let field = |at| match self.modulus {
                None if at > 0 || attempt > 1 => PrimeField::random(62, &mut random).into(),
                _ => self.large_field().clone(),
            };
            let fields: Vec<_> = (0..count).map(field).collect();
            self.try_gcd(a, b, &fields, &mut random)
        };
        (0..).find_map(attempt).expect("the attempts have no end")
    }

    /// `None` after bad luck.
    fn try_gcd(
        &self,
        a: &Terms,
        b: &Terms,
        fields: &[GeneralField],
        random: &mut SmallRng,
    ) -> Option<Result<Terms, TooHigh>> {
        let (field, degrees) = (&fields[0], [a, b].map(|f| self.degrees(f)));
        let point: Vec<_> = (0..self.variables).map(|_| draw(field, &mut || random.next_u64())).collect();
        let (pair, mut powers) = ([a, b].map(|f| FieldImage::new(field, f)), Powers::new(field, &point));
        let bound = |at: usize| match degrees[0][at].min(degrees[1][at]) {
            0 => Some(0),
            _ => Some(gcd_along(field, &pair, &mut powers, at)?.len() as u32 - 1),
        };
        let bounds: Exponents = (0..self.variables).map(bound).collect::<Option<_>>()?;
        if bounds.iter().all(|&bound| bound == 0) {
            return Some(Ok(self.one()));
        }
        for (part, whole, degrees) in [(a, b, &degrees[0]), (b, a, &degrees[1])] {
            if *degrees == bounds && self.divide(whole, part).is_some() {
                return Some(Ok(self.primitive(part.clone())));
            }
        }
        if let Some(absent) =
            (0..self.variables).find(|&at| bounds[at] == 0 && degrees[0][at] + degrees[1][at] > 0)
        {
            return Some(self.gcd_of_all([coefficients(a, absent), coefficients(b, absent)].concat()));
        }
        self.interpolated_gcd(a, b, bounds, fields, random)
    }

    /// Images in a main variable are known only up to a factor. Made to lead with the gcd of the two leading
    /// coefficients, they are those of one polynomial, whose primitive part is that of the gcd.
    fn interpolated_gcd(
        &self,
        a: &Terms,
        b: &Terms,
        mut bounds: Exponents,
        fields: &[GeneralField],
        random: &mut SmallRng,
    ) -> Option<Result<Terms, TooHigh>> {
        let lead_length = |f: &Terms, at: usize| {
            let degree = self.degrees(f)[at];
            f.iter().filter(|(_, exponents)| exponents[at] == degree).count()
        };
        let present = (0..self.variables).filter(|&at| bounds[at] > 0);
        let main = present.min_by_key(|&at| (lead_length(a, at).min(lead_length(b, at)), !bounds[at]))?;
        let (of_a, of_b) = (coefficients(a, main), coefficients(b, main));
        let Ok(lead) = self.gcd(of_a.last()?, of_b.last()?) else { return Some(Err(TooHigh)) };
        let degree = std::mem::take(&mut bounds[main]);
        bounds.iter_mut().zip(self.degrees(&lead)).for_each(|(bound, extra)| *bound += extra);
        if bounds.iter().any(|&bound| bound > MOST_INTERPOLATED_DEGREE) {
            return Some(Err(TooHigh));
        }

        let (mut combined, mut modulus) = (BTreeMap::<Exponents, BigInt>::new(), BigInt::one());
        for field in fields {
            let image = scaled_image(field, [a, b, &lead], (main, degree), &bounds, random)?;
            let prime = BigInt::from(field.exact_characteristic());
            let inverse = modulus.modinv(&prime)?;
            image.keys().for_each(|monomial| _ = combined.entry(monomial.clone()).or_default());
            for (monomial, c) in &mut combined {
                let step = (image.get(monomial).unwrap_or(&BigInt::ZERO) - &*c) * &inverse;
                *c += step.mod_floor(&prime) * &modulus;
            }
            modulus *= prime;
        }
        let scaled = self.collect(combined.into_iter().map(|(m, c)| (symmetric(c, &modulus), m)).collect());
        // Residues that are not yet the integers would make the content costly to find.
        let is_settled = self.modulus.is_some() || scaled.iter().all(|(c, _)| c.bits() + 8 < modulus.bits());
        if !is_settled || self.degrees(&scaled)[main] != degree {
            return None;
        }
        let Ok(content) = self.gcd_of_all(coefficients(&scaled, main)) else { return Some(Err(TooHigh)) };
        let primitive = self.primitive(self.divide(&scaled, &content)?);
        self.divide(a, &primitive).and_then(|_| self.divide(b, &primitive))?;
        Some(self.gcd_of_all([vec![lead], of_a, of_b].concat()).map(|content| self.mul(&primitive, &content)))
    }
}

/// The residues of the gcd of `a` and `b`, which has this degree in the main variable, scaled to `lead`.
fn scaled_image(
    field: &GeneralField,
    [a, b, lead]: [&Terms; 3],
    (main, degree): (usize, u32),
    bounds: &[u32],
    random: &mut SmallRng,
) -> Option<BTreeMap<Exponents, BigInt>> {
    let (pair, lead) = ([a, b].map(|f| FieldImage::new(field, f)), FieldImage::new(field, lead));
    let at_point = |point: &Vec<GeneralElement>| {
        let mut powers = Powers::new(field, &[&point[..main], &[field.one()], &point[main + 1..]].concat());
        let common = gcd_along(field, &pair, &mut powers, main).filter(|g| g.len() == degree as usize + 1)?;
        let scale = powers.value(&lead);
        Some(common.iter().map(|c| field.mul(c, &scale)).collect())
    };
    let black_box = &mut |points: &[Vec<GeneralElement>]| Ok(points.iter().map(at_point).collect());
    let Ok(found) =
        Zippel::<_, Infallible> { field, random, black_box, check: &|| Ok(()) }.interpolate(bounds);
    let mut residues = BTreeMap::new();
    for (exponent, coefficient) in found?.into_iter().enumerate() {
        for (c, mut monomial) in coefficient.terms {
            monomial[main] = exponent as u32;
            residues.insert(monomial, field.as_rational(&c)?.into_raw().0);
        }
    }
    Some(residues)
}
