//! Everything that the engine does, compiled once for each field.

use gb_arith::{Field, GeneralField, PrimeField, Rationals};
use gb_poly::{Control, Division, Error, Order, Polynomial, PolynomialList, Ring};

use crate::checkpoint::{Folder, Stored};
use crate::conversion::moved;
use crate::reduce::{self, NormalForms};
use crate::settings::{Computed, Goal, Settings};
use crate::verify::{self, Refutation};
use crate::{dispatch, eliminate, fields, route};

type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// A field that the engine computes over. Only this crate implements it.
pub trait Exact: Field + Stored {
    /// The reduced basis that `goal` describes. The order of `ring` is only that of `polynomials`.
    fn basis(
        ring: &Ring<Self>,
        polynomials: &[Polynomial<Self::Element>],
        goal: &Goal,
        settings: &Settings,
    ) -> Result<Computed<Self::Element>, Error>;

    /// The reduced grevlex basis of the ideal whose reduced basis in `ring` is `basis`.
    #[doc(hidden)]
    fn in_grevlex(
        ring: &Ring<Self>,
        basis: &PolynomialList<Self::Element>,
        settings: &Settings,
    ) -> Result<PolynomialList<Self::Element>, Error>;

    /// `None` if `candidate` is a Gröbner basis, in the order of `ring`, of the ideal of `generators`.
    #[doc(hidden)]
    fn refute(
        ring: &Ring<Self>,
        generators: &[Polynomial<Self::Element>],
        candidate: &[Polynomial<Self::Element>],
        control: &Control,
    ) -> Result<Option<Refutation<Self::Element>>, Error>;

    /// For each of `members`, the multipliers of `generators` that add up to it.
    #[doc(hidden)]
    fn cofactors(
        ring: &Ring<Self>,
        generators: &[Polynomial<Self::Element>],
        members: &[Polynomial<Self::Element>],
        control: &Control,
    ) -> Result<Vec<Polynomials<Self>>, Error>;

    /// The remainder of each polynomial by a Gröbner basis.
    #[doc(hidden)]
    fn normal_forms(
        ring: &Ring<Self>,
        basis: &PolynomialList<Self::Element>,
        polynomials: &[Polynomial<Self::Element>],
        control: &Control,
    ) -> Result<Polynomials<Self>, Error>;

    /// The normal form of each polynomial modulo the ideal of `generators`, by a basis only if need be.
    #[doc(hidden)]
    fn reduce(
        ring: &Ring<Self>,
        generators: &[Polynomial<Self::Element>],
        polynomials: &[Polynomial<Self::Element>],
        settings: &Settings,
    ) -> Result<NormalForms<Self::Element>, Error>;

    /// [`Ring::divide`].
    #[doc(hidden)]
    fn divide(
        ring: &Ring<Self>,
        dividend: &Polynomial<Self::Element>,
        divisors: &[Polynomial<Self::Element>],
        control: &Control,
    ) -> Result<Division<Self::Element>, Error>;
}

/// The reduced basis in the order of the ring, with the checkpoint to keep it in.
type FieldEngine<F> = fn(
    &Ring<F>,
    &[Polynomial<<F as Field>::Element>],
    Option<&Folder>,
    &Settings,
) -> Result<Computed<<F as Field>::Element>, Error>;

fn with_checkpoint<F: Stored>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    goal: &Goal,
    settings: &Settings,
    engine: FieldEngine<F>,
) -> Result<Computed<F::Element>, Error> {
    let order = eliminate::Renumbering::new(ring.variables(), &goal.eliminated)?;
    let folder = Folder::for_question(ring, polynomials, goal, &order.eliminated(), settings)?;
    let engine = |ring: &_, polynomials: &_| engine(ring, polynomials, folder.as_ref(), settings);
    // A checkpoint names its stages by their input, which must stay what earlier versions gave them.
    let may_grade = settings.allows_rivals() && folder.is_none();
    order.basis(ring, polynomials, &goal.order, &engine, may_grade, &settings.control)
}

/// The guard of a field whose arithmetic has no limits.
fn unguarded<F, T>(
    ring: &Ring<F>,
    control: &Control,
    compute: impl FnOnce(&Ring<F>, &Control) -> Result<T, Error>,
) -> Result<T, Error> {
    compute(ring, control)
}

/// Provided methods would be compiled again in each crate that calls them.
macro_rules! exact {
    ($field:ty, $engine:path) => {
        exact!($field, $engine, unguarded, |ring, polynomials, goal, settings| {
            with_checkpoint(ring, polynomials, goal, settings, $engine)
        });
    };
    ($field:ty, $engine:path, $guard:path, $for_goal:expr) => {
        impl Exact for $field {
            fn basis(
                ring: &Ring<Self>,
                polynomials: &[Polynomial<Self::Element>],
                goal: &Goal,
                settings: &Settings,
            ) -> Result<Computed<Self::Element>, Error> {
                $guard(ring, &settings.control, |ring, control| {
                    $for_goal(ring, polynomials, goal, &settings.under(control))
                })
            }

            fn in_grevlex(
                ring: &Ring<Self>,
                basis: &PolynomialList<Self::Element>,
                settings: &Settings,
            ) -> Result<PolynomialList<Self::Element>, Error> {
                $guard(ring, &settings.control, |ring, control| {
                    let grevlex = ring.reshaped(ring.variables(), Order::Grevlex)?;
                    if let Some(converted) = route::by_linear_algebra(ring, basis, grevlex.order(), control)?
                    {
                        return Ok(converted);
                    }
                    let generators = moved(&grevlex, basis.iter(), control)?;
                    Ok($engine(&grevlex, &generators, None, &settings.under(control))?.list)
                })
            }

            fn refute(
                ring: &Ring<Self>,
                generators: &[Polynomial<Self::Element>],
                candidate: &[Polynomial<Self::Element>],
                control: &Control,
            ) -> Result<Option<Refutation<Self::Element>>, Error> {
                $guard(ring, control, |ring, control| verify::refute(ring, generators, candidate, control))
            }

            fn cofactors(
                ring: &Ring<Self>,
                generators: &[Polynomial<Self::Element>],
                members: &[Polynomial<Self::Element>],
                control: &Control,
            ) -> Result<Vec<Polynomials<Self>>, Error> {
                $guard(ring, control, |ring, control| verify::cofactors(ring, generators, members, control))
            }

            fn normal_forms(
                ring: &Ring<Self>,
                basis: &PolynomialList<Self::Element>,
                polynomials: &[Polynomial<Self::Element>],
                control: &Control,
            ) -> Result<Polynomials<Self>, Error> {
                $guard(ring, control, |ring, control| reduce::by_basis(ring, basis, polynomials, control))
            }

            fn reduce(
                ring: &Ring<Self>,
                generators: &[Polynomial<Self::Element>],
                polynomials: &[Polynomial<Self::Element>],
                settings: &Settings,
            ) -> Result<NormalForms<Self::Element>, Error> {
                $guard(ring, &settings.control, |ring, control| {
                    let generators = &moved(ring, generators.iter().cloned(), control)?;
                    reduce::normal_forms(
                        ring,
                        generators,
                        polynomials,
                        &settings.under(control),
                        &|settings| $engine(ring, generators, None, settings),
                    )
                })
            }

            fn divide(
                ring: &Ring<Self>,
                dividend: &Polynomial<Self::Element>,
                divisors: &[Polynomial<Self::Element>],
                control: &Control,
            ) -> Result<Division<Self::Element>, Error> {
                $guard(ring, control, |ring, control| ring.divide(dividend, divisors, control))
            }
        }
    };
}

exact!(PrimeField, dispatch::over_prime_field);
exact!(Rationals, dispatch::over_rationals);
exact!(GeneralField, fields::basis, fields::without_overflow, fields::for_goal);
