//! Bases over a [`GeneralField`].
//!
//! A finite field runs the algorithms itself. In an infinite one coefficients swell, so as over the
//! rationals the matrices work on images in finite fields, and only the answer is put together.

mod direct;
mod images;
mod lifting;
mod numbers;
mod overflow;
mod parameters;
mod scaling;
mod traced;

use gb_arith::{Field, FieldKind, GeneralElement, GeneralField};
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};
use rand::SeedableRng;
use rand::rngs::SmallRng;

pub(crate) use self::overflow::without_overflow;
use crate::algorithm::Algorithm;
use crate::auto::plain::{self, FAVOURITE};
use crate::auto::turns::first_to_finish;
use crate::checkpoint::Folder;
use crate::conversion::listed;
use crate::eliminate::Renumbering;
use crate::settings::{Computed, Goal, Settings};
use crate::work::within;
use crate::{one_at_a_time, route, verify};

type General = Polynomial<GeneralElement>;
type Found = Result<Computed<GeneralElement>, Error>;

/// An attempt fails when a random point or prime is special, which is rare; the later ones use larger fields.
const ATTEMPTS: usize = 8;
/// The work that a proof over parameters may take, about half a minute. Its fractions may swell without end.
const PROOF_WORK: u64 = 30_000_000_000;
/// From this degree in a parameter, the points alone may cost more than all of a plain computation.
const HIGH_DEGREE: u32 = 32;

/// What is to be found from images.
#[derive(Clone, Copy)]
struct Question<'a> {
    ring: &'a Ring<GeneralField>,
    /// None is zero.
    polynomials: &'a [General],
    /// Only the elements free of this many first variables are wanted. The others are often far longer.
    eliminated: usize,
    settings: &'a Settings,
}

pub(crate) fn for_goal(
    ring: &Ring<GeneralField>,
    polynomials: &[General],
    goal: &Goal,
    settings: &Settings,
) -> Found {
    if goal.checkpoint.is_some() {
        return Err(Error::Invalid(
            "a checkpoint is not supported over this field, only over the rationals and primes below 2^64"
                .into(),
        ));
    }
    let renumbering = Renumbering::new(ring.variables(), &goal.eliminated)?;
    let engine = |stage: &Ring<_>, polynomials: &_| {
        let is_whole = stage.variables() == ring.variables() && !settings.proof;
        free_part(stage, polynomials, if is_whole { renumbering.eliminated().len() } else { 0 }, settings)
    };
    renumbering.basis(ring, polynomials, &goal.order, &engine, settings.allows_rivals(), &settings.control)
}

/// The reduced basis in the order of `ring`.
pub(crate) fn basis(
    ring: &Ring<GeneralField>,
    polynomials: &[General],
    _: Option<&Folder>,
    settings: &Settings,
) -> Found {
    free_part(ring, polynomials, 0, settings)
}

/// The reduced basis, perhaps without the elements that have one of the first `eliminated` variables.
fn free_part(
    ring: &Ring<GeneralField>,
    polynomials: &[General],
    eliminated: usize,
    settings: &Settings,
) -> Found {
    let polynomials = &nonzero(ring, polynomials)?;
    let question = Question { ring, polynomials, eliminated, settings };
    if !matches!(settings.algorithm, Algorithm::Auto | Algorithm::F4 | Algorithm::Signature) {
        one_at_a_time::basis(ring, polynomials, settings)
    } else if ring.field().cardinality().is_some() {
        direct::basis(ring, polynomials, settings)
    } else if settings.proof {
        question.proved()
    } else {
        question.by_any_means()
    }
}

fn nonzero(ring: &Ring<GeneralField>, polynomials: &[General]) -> Result<Vec<General>, Error> {
    if !polynomials.iter().flat_map(Polynomial::terms).all(|(c, _)| ring.field().contains(c)) {
        return Err(Error::Invalid("a polynomial belongs to another field".to_owned()));
    }
    Ok(polynomials.iter().filter(|f| !f.is_zero()).cloned().collect())
}

/// The leading monomials of the reduced basis in the order of `ring`, and whether they are proved.
/// Over an infinite field this costs far less than the basis.
#[doc(hidden)]
pub fn general_leads(
    ring: &Ring<GeneralField>,
    polynomials: &[General],
    settings: &Settings,
) -> Result<(Vec<Monomial>, bool), Error> {
    let polynomials = &nonzero(ring, polynomials)?;
    let question = Question { ring, polynomials, eliminated: 0, settings };
    let found = if settings.proof || ring.field().cardinality().is_some() || !question.has_faithful_images() {
        without_overflow(ring, &settings.control, |ring, control| {
            basis(ring, polynomials, None, &settings.under(control))
        })?
    } else {
        let random = &mut SmallRng::seed_from_u64(settings.draw_seed());
        Computed { proved: false, ..question.fresh_image(random)?.1 }
    };
    Ok((found.list.leading_monomials().cloned().collect(), found.proved))
}

/// The reduced lex basis, from the reduced grevlex basis of the same ideal over a finite field.
#[doc(hidden)]
pub fn general_lex(
    ring: &Ring<GeneralField>,
    grevlex: &PolynomialList<GeneralElement>,
    settings: &Settings,
) -> Result<PolynomialList<GeneralElement>, Error> {
    let direct = &mut |ring: &_, polynomials: &_| direct::by_matrices(ring, polynomials, settings);
    route::from_grevlex(&ring.reshaped(ring.variables(), Order::Lex)?, grevlex, direct, &settings.control)
}

impl Question<'_> {
    /// From images or by plain arithmetic on fractions, whichever finishes first.
    fn by_any_means(self) -> Found {
        let Self { ring, polynomials, settings, .. } = self;
        let is_even = self.highest_degree() >= HIGH_DEGREE;
        let shares = [FAVOURITE, plain::share(ring, polynomials).max(u64::from(is_even) * FAVOURITE)];
        let method = |number, control: &Control| match (number, &settings.under(control)) {
            (0, settings) => Question { settings, ..self }.by_images().map(Some),
            (_, settings) => direct::by_pairs(ring, polynomials, settings).map(Some),
        };
        let methods =
            1 + usize::from(settings.allows_rivals() && ring.field().kind() == FieldKind::Functions);
        self.or_directly(
            first_to_finish(&shares[..methods], &settings.control, &method).map(|(_, found)| found),
        )
    }

    /// Degrees that are too high for images suit the field's own arithmetic, if the terms are few.
    fn or_directly(self, by_images: Found) -> Found {
        match by_images {
            Err(Error::Limit(Limit::Size(_))) => direct::basis(self.ring, self.polynomials, self.settings),
            found => found,
        }
    }

    fn by_images(self) -> Found {
        let Self { ring, settings, .. } = self;
        let random = &mut SmallRng::seed_from_u64(settings.draw_seed());
        for attempt in 0..ATTEMPTS {
            let found = match ring.field().kind() {
                FieldKind::Number => self.lifted(random)?,
                _ => self.interpolated(attempt, random)?,
            };
            if let Some(basis) = found {
                let list = listed(basis, &settings.control)?;
                return Ok(Computed { list, algorithm: direct::named(settings), proved: false });
            }
        }
        Err(Error::Undecided("the images of the basis do not agree; another seed may succeed".into()))
    }

    /// From images and then verified, or by plain arithmetic on fractions, whichever finishes first.
    fn proved(self) -> Found {
        let Self { ring, polynomials, settings, .. } = self;
        let advice = |cause| {
            Error::Undecided(format!(
                "{cause}; the algorithms buchberger, ssg and single-step always prove their basis"
            ))
        };
        if settings.max_degree.is_some() {
            return Err(advice("a truncated basis cannot be verified"));
        }
        let method = |number, control: &Control| {
            let settings = &Settings { proof: false, ..settings.under(control) };
            if number == 1 {
                return direct::by_pairs(ring, polynomials, settings).map(Some);
            }
            let question = Question { settings, ..self };
            let found = question.or_directly(question.by_images())?;
            match verify::refute(ring, polynomials, &found.list.to_vec(), control)? {
                None => Ok(Some(Computed { proved: true, ..found })),
                Some(_) => Err(advice("the basis failed its proof")),
            }
        };
        let shares = &[FAVOURITE; 2][..1 + usize::from(settings.allows_rivals())];
        let allowed = if ring.field().kind() == FieldKind::Functions { PROOF_WORK } else { u64::MAX };
        let found = within(allowed, &settings.control, |control| first_to_finish(shares, control, &method))?;
        found.map(|(_, found)| found).ok_or_else(|| advice("the proof needs too much work"))
    }

    /// The highest exponent of a generator in the input.
    fn highest_degree(&self) -> u32 {
        let coefficients = self.polynomials.iter().flat_map(Polynomial::terms);
        coefficients.map(|(c, _)| self.ring.field().degree(c)).max().unwrap_or(0)
    }

    fn is_wanted(&self, lead: &Monomial) -> bool {
        lead.powers().all(|(variable, _)| variable >= self.eliminated)
    }
}
