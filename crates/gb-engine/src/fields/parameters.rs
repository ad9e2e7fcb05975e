//! Bases over rational functions: one trace is replayed at many points, and the coefficients interpolated.

use gb_arith::integer::without_denominators;
use gb_arith::multivariate::{Exponents, FieldImage, Terms};
use gb_arith::univariate::draw;
use gb_arith::{BigInt, BigRational, Field, GeneralField, PrimeField};
use gb_modular::{Factoring, Interpolation};
use gb_poly::{Error, Limit, parallel};
use rand::rngs::SmallRng;
use rand::{Rng, RngCore, SeedableRng};

use super::images::{CHECKING_BITS, Specialiser};
use super::lifting::{PRIME_BITS, Rows, lift};
use super::scaling::Scalings;
use super::traced::{Finite, Traced};
use super::{General, Question};

/// In a field of this many bits, two of some thousand monomials seldom have the same value.
const FEWEST_BITS: u64 = 29;
/// After this many attempts the answer is probably so long that they do. Then the fields get twice the bits.
const NARROW_ATTEMPTS: usize = 3;
/// Each failure lets chance add this many more bits, since a high power may look like a low one in some field.
const SPARE_BITS: u64 = 4;
/// Above this degree of the input, the points of a single line are too many.
const MOST_DEGREE: u32 = 1 << 9;
const TOO_HIGH: Limit = Limit::Size("a degree in the parameters is too high to interpolate");
/// The systems that are held at one time.
const BATCH: usize = 256;
/// The work of setting up the system at one point and reading its basis, apart from arithmetic.
const POINT_WORK: u64 = 2000;

struct Sampler<'a> {
    question: Question<'a>,
    scalings: &'a Scalings,
    traced: Traced<'a>,
    factoring: Factoring,
}

/// The monomials of each factor and numerator, which the images modulo all primes must have in common.
type Skeleton = Vec<Vec<Exponents>>;
/// The coefficients of each, and the skeleton.
type Interpolated<F> = Result<Option<(Vec<Vec<<F as Field>::Element>>, Skeleton)>, Error>;

impl Question<'_> {
    /// The confirmed basis, or `None` after bad luck.
    pub(super) fn interpolated(
        self,
        attempt: usize,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<General>>, Error> {
        let field = self.ring.field();
        if self.highest_degree() > MOST_DEGREE || !self.has_faithful_images() {
            return Err(TOO_HIGH.into());
        }
        let (scalings, is_narrow) = (&Scalings::new(self.ring, self.polynomials), attempt < NARROW_ATTEMPTS);
        if field.characteristic() == 0 {
            return self.by_primes(scalings, if is_narrow { PRIME_BITS } else { CHECKING_BITS }, random);
        }
        let bits = if is_narrow { FEWEST_BITS } else { 2 * FEWEST_BITS };
        let spare = random.random_range(0..=SPARE_BITS * attempt as u64);
        let finite = GeneralField::with_at_least(&field.exact_characteristic(), bits + spare);
        match PrimeField::new(field.characteristic()) {
            Ok(prime) if finite.generators().is_empty() => {
                self.in_one_field(prime, &|&c| Some(BigInt::from(c).into()), scalings, random)
            }
            _ => self.in_one_field(finite.clone(), &|c| finite.as_rational(c), scalings, random),
        }
    }

    /// In characteristic p the points may lie in an extension, but the coefficients are still residues.
    fn in_one_field<F: Finite>(
        self,
        field: F,
        residue: &dyn Fn(&F::Element) -> Option<BigRational>,
        scalings: &Scalings,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<General>>, Error> {
        let Some(sampler) = Sampler::new(self, scalings, &field, random)? else { return Ok(None) };
        let Some((rows, skeleton)) = sampler.image(&field, random)? else { return Ok(None) };
        let Some(rows) = rows.iter().map(|row| row.iter().map(residue).collect()).collect() else {
            return Ok(None);
        };
        self.if_confirmed(sampler.assemble(&skeleton, rows)?, random)
    }

    fn by_primes(
        self,
        scalings: &Scalings,
        bits: u32,
        random: &mut SmallRng,
    ) -> Result<Option<Vec<General>>, Error> {
        let (first, own) = (PrimeField::random(bits, random), &mut SmallRng::from_rng(random));
        let Some(sampler) = Sampler::new(self, scalings, &first, own)? else { return Ok(None) };
        let Some((rows, skeleton)) = sampler.image(&first, own)? else { return Ok(None) };
        let mut another = || {
            let prime = PrimeField::random(bits, own);
            Ok(sampler.image(&prime, own)?.filter(|image| image.1 == skeleton).map(|image| (prime, image.0)))
        };
        let confirm = &mut |rows| self.if_confirmed(sampler.assemble(&skeleton, rows)?, random);
        lift(
            (first, rows),
            &mut |count| (0..count).map(|_| another()).collect(),
            confirm,
            &self.settings.control,
        )
    }
}

impl<'a> Sampler<'a> {
    fn new<F: Finite>(
        question: Question<'a>,
        scalings: &'a Scalings,
        field: &F,
        random: &mut SmallRng,
    ) -> Result<Option<Self>, Error> {
        let (ring, polynomials) = (question.ring, question.polynomials);
        let point: Vec<_> =
            ring.field().generators().iter().map(|_| draw(field, &mut || random.next_u64())).collect();
        let input = Specialiser::new(ring.over(field.clone()), ring.field(), polynomials);
        let Some(system) = input.at_generic(&point) else { return Ok(None) };
        let traced = Traced::new(question, (field.clone(), system))?;
        let sampler = Self { question, scalings, traced, factoring: Factoring::default() };
        let factoring = sampler.in_field(field, |interpolation| interpolation.factoring(random))?;
        Ok(factoring.map(|factoring| Self { factoring, ..sampler }))
    }

    fn image<F: Finite>(&self, field: &F, random: &mut SmallRng) -> Interpolated<F> {
        let found =
            self.in_field(field, |interpolation| interpolation.polynomials(&self.factoring, random))?;
        Ok(found.map(|found| found.into_iter().map(|FieldImage { terms }| terms.into_iter().unzip()).unzip()))
    }

    /// Runs one step of the interpolation whose black box is the trace.
    fn in_field<F: Finite, T>(
        &self,
        field: &F,
        step: impl FnOnce(&mut Interpolation<F>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Question { ring, polynomials, settings, .. } = self.question;
        let (input, control) = (
            Specialiser::new(self.traced.ring(field.clone())?, ring.field(), polynomials),
            &settings.control,
        );
        let system =
            |point: &Vec<_>| Some((field.clone(), input.at(&self.scalings.whole_point(point, field.one()))?));
        let terms: usize = polynomials.iter().map(|f| f.terms().len()).sum();
        let powers = u64::from(self.question.highest_degree()) * ring.field().generators().len() as u64;
        let point_work = POINT_WORK + (terms as u64 + powers) * field.cost(&field.one());
        let black_box = &mut |points: &[Vec<F::Element>]| {
            let tails = points.chunks(BATCH).map(|points| {
                control.spend(point_work * points.len() as u64)?;
                self.traced.tails(parallel::map(points, system))
            });
            let tails = tails.collect::<Result<Vec<_>, _>>()?;
            control.report(|progress| progress.phase = "interpolating in the parameters");
            Ok(tails.into_iter().flatten().collect())
        };
        step(&mut Interpolation { field, variables: self.scalings.kept(), black_box, control })
    }

    /// The basis whose factors and numerators have these monomials and these coefficients.
    fn assemble(&self, monomials: &Skeleton, rows: Rows) -> Result<Option<Vec<General>>, Error> {
        let layout = &self.factoring;
        let (field, scalings) = (self.question.ring.field(), self.scalings);
        let ring = field.polynomials();
        // Each polynomial is an integer one over an integer.
        let cleared = |(row, monomials): (&Vec<BigRational>, &Vec<Exponents>)| {
            let (integers, denominator) = without_denominators(row);
            let monomials = monomials.iter().map(|monomial| scalings.whole_point(monomial, 0).into());
            (ring.collect(integers.into_iter().zip(monomials).collect()), denominator)
        };
        let mut polynomials = rows.iter().zip(monomials).map(cleared);
        let factors: Vec<(Terms, BigInt)> = polynomials.by_ref().take(layout.factors()).collect();
        let product = |list: &Vec<usize>| {
            let factors = list.iter().map(|&at| &factors[at]);
            factors
                .fold((ring.one(), BigInt::from(1)), |(a, scale), (b, over)| (ring.mul(&a, b), scale * over))
        };
        let products: Vec<_> = layout.products.iter().map(product).collect();
        let mut quotients = polynomials.zip(&layout.of_function);
        let mut is_too_high = false;
        let basis = self.traced.assemble(&mut |lead, monomial| {
            let ((numerator, over), &at) = quotients.next()?;
            let halves =
                [ring.scaled(numerator, &products[at].1), ring.scaled(products[at].0.clone(), &over)];
            let restored = scalings.restored(halves, lead, monomial);
            is_too_high = restored.is_none();
            let [numerator, denominator] = restored?.map(|half| ring.collect(half));
            Some(field.from_coprime(numerator, denominator))
        });
        if is_too_high { Err(TOO_HIGH.into()) } else { basis }
    }
}
