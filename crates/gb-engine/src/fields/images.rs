//! A system with values for the generators of its field, in a finite field.

use gb_arith::multivariate::{FieldImage, Powers, Terms};
use gb_arith::univariate::{Univariate, draw};
use gb_arith::{Field, FieldKind, GeneralElement, GeneralField, PrimeField};
use gb_poly::{Error, Polynomial, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, RngCore};

use super::{General, Question, direct};
use crate::settings::{Computed, Settings};

/// The bits of the prime at which an answer is checked. With so many, one check is enough.
pub(super) const CHECKING_BITS: u32 = 62;
/// In characteristic p, a field for checking has at least this many bits,
const FEWEST_CHECKING_BITS: u64 = 60;
/// and this many more than the degree in the parameters, so that a random point is seldom a root.
const MARGIN_BITS: u64 = 41;
/// It gets up to this many more by chance, since a^q - a vanishes on the whole field of q elements.
/// With no more than these, an element in characteristic 2 still fits a word.
const MOST_SPARE_BITS: u64 = 4;
/// The bits of the highest degree for which images are trusted. A larger field takes seconds just to find.
const MOST_DEGREE_BITS: u64 = 200;

/// A numerator, and a denominator unless that is 1.
type Quotient<E> = (FieldImage<E>, Option<FieldImage<E>>);

/// Polynomials whose coefficients are ready to be evaluated in one finite field.
pub(super) struct Specialiser<'a, F: Field> {
    pub(super) ring: Ring<F>,
    polynomials: &'a [General],
    coefficients: Vec<Quotient<F::Element>>,
}

impl<'a, F: Field> Specialiser<'a, F> {
    /// `ring` may have another order than `polynomials`, which are over `field`.
    pub(super) fn new(ring: Ring<F>, field: &GeneralField, polynomials: &'a [General]) -> Self {
        let (target, one) = (ring.field(), field.polynomials().one());
        let fractions = polynomials.iter().flat_map(Polynomial::terms).filter_map(|(c, _)| field.fraction(c));
        let image = |(top, bottom): (_, &Terms)| {
            (FieldImage::new(target, top), (*bottom != one).then(|| FieldImage::new(target, bottom)))
        };
        Self { coefficients: fractions.map(image).collect(), ring, polynomials }
    }

    /// `None` if a denominator vanishes at `point`.
    pub(super) fn at(&self, point: &[F::Element]) -> Option<Vec<Polynomial<F::Element>>> {
        let (field, mut coefficients) = (self.ring.field(), self.coefficients.iter());
        let mut powers = Powers::new(field, point);
        let mut next_value = || match coefficients.next()? {
            (top, None) => Some(powers.value(top)),
            (top, Some(bottom)) => Some(field.mul(&powers.value(top), &field.inv(&powers.value(bottom))?)),
        };
        let image = |f: &General| {
            let terms = f.terms().iter().map(|(_, monomial)| Some((next_value()?, monomial.clone())));
            self.ring.polynomial(terms.collect::<Option<Vec<_>>>()?).ok()
        };
        self.polynomials.iter().map(image).collect()
    }

    /// The same, unless a term vanishes.
    pub(super) fn at_generic(&self, point: &[F::Element]) -> Option<Vec<Polynomial<F::Element>>> {
        let is_whole = |(image, f): (&Polynomial<_>, &General)| image.terms().len() == f.terms().len();
        self.at(point).filter(|images| images.iter().zip(self.polynomials).all(is_whole))
    }
}

/// A finite field, and the values there of the generators of an infinite one.
pub(super) struct Place {
    field: GeneralField,
    point: Vec<GeneralElement>,
}

/// The roots modulo a prime of the minimal polynomial of a number field, unless its degree drops there.
pub(super) fn roots_modulo(
    field: &GeneralField,
    prime: PrimeField,
    random: &mut SmallRng,
) -> Result<Vec<u64>, Error> {
    let terms = field.minimal_polynomial().unwrap_or_default();
    let mut dense = vec![0; terms.first().map_or(0, |(_, exponents)| exponents[0] as usize + 1)];
    terms.iter().for_each(|(c, exponents)| dense[exponents[0] as usize] = prime.integer(c));
    if dense.last().is_none_or(|&lead| lead == 0) {
        return Ok(Vec::new());
    }
    Univariate::unchecked(prime).roots(dense, random)
}

impl Place {
    /// Drawn at random, in a random field of over 2^60 elements.
    fn fresh(field: &GeneralField, degree_bits: u64, random: &mut SmallRng) -> Result<Option<Self>, Error> {
        let prime = (field.characteristic() == 0).then(|| PrimeField::random(CHECKING_BITS, random));
        let extension = || {
            let bits = FEWEST_CHECKING_BITS.max(degree_bits + MARGIN_BITS);
            let spare = random.random_range(0..=MOST_SPARE_BITS);
            GeneralField::with_at_least(&field.exact_characteristic(), bits + spare)
        };
        let finite = prime.map_or_else(extension, GeneralField::from);
        let point = match prime {
            Some(prime) if field.minimal_polynomial().is_some() => {
                roots_modulo(field, prime, random)?.pop().map(|root| vec![finite.integer(&root.into())])
            }
            _ => Some(field.generators().iter().map(|_| draw(&finite, &mut || random.next_u64())).collect()),
        };
        Ok(point.map(|point| Self { field: finite, point }))
    }
}

impl Question<'_> {
    /// The bits of Bézout's bound on the degree of a resultant in the parameters. It is taken as a bound for
    /// the polynomial on whose zeros an image misleads.
    fn degree_bits(&self) -> u64 {
        let total = |exponents: &[u32]| exponents.iter().copied().map(f64::from).sum::<f64>();
        let degree = |half: &Terms| half.iter().map(|(_, exponents)| total(exponents)).fold(0.0, f64::max);
        let cleared = |f: &General| {
            let fractions = || f.terms().iter().filter_map(|(c, _)| self.ring.field().fraction(c));
            let denominators: f64 = fractions().map(|(_, bottom)| degree(bottom)).sum();
            denominators + fractions().map(|(top, _)| degree(top)).fold(0.0, f64::max)
        };
        let in_parameters: f64 = self.polynomials.iter().map(cleared).sum();
        let mut degrees: Vec<_> = self.polynomials.iter().filter_map(Polynomial::degree).collect();
        degrees.sort_unstable();
        let highest = degrees.iter().rev().take(self.ring.variables() + 1);
        let in_unknowns: f64 = highest.map(|&degree| f64::from(degree.max(1)).log2()).sum();
        // With no parameter in the input the logarithm is -∞, which becomes 0.
        (in_parameters.log2() + in_unknowns).ceil() as u64
    }

    /// Whether the degrees are low enough for a random image to tell the truth.
    pub(super) fn has_faithful_images(&self) -> bool {
        self.ring.field().kind() != FieldKind::Functions || self.degree_bits() <= MOST_DEGREE_BITS
    }

    /// A fresh place, and the basis there, which owes nothing to any trace.
    pub(super) fn fresh_image(
        &self,
        random: &mut SmallRng,
    ) -> Result<(Place, Computed<GeneralElement>), Error> {
        loop {
            self.settings.control.check()?;
            let Some(place) = Place::fresh(self.ring.field(), self.degree_bits(), random)? else { continue };
            let input =
                Specialiser::new(self.ring.over(place.field.clone()), self.ring.field(), self.polynomials);
            if let Some(system) = input.at_generic(&place.point) {
                let settings = Settings { seed: Some(random.next_u64()), ..self.settings.clone() };
                return Ok((place, direct::basis(&input.ring, &system, &settings)?));
            }
        }
    }

    /// `candidate`, if at a fresh place it is the basis that is computed there.
    pub(super) fn if_confirmed(
        &self,
        candidate: Option<Vec<General>>,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<General>>, Error> {
        let Some(candidate) = candidate else { return Ok(None) };
        let (place, Computed { list, .. }) = self.fresh_image(random)?;
        let wanted = list.leading_monomials().take_while(|lead| self.is_wanted(lead)).count();
        let image =
            Specialiser::new(self.ring.over(place.field), self.ring.field(), &candidate).at(&place.point);
        Ok(image.is_some_and(|image| image.into_iter().eq(list.iter().take(wanted))).then_some(candidate))
    }
}
