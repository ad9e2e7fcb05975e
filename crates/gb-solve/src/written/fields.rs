//! Equations as written over other fields than Q, where no helper has a false sign.

use std::ops::Range;

use gb_arith::{BigUint, GeneralElement, GeneralField, PrimeField, sort};
use gb_engine::{Exact, Goal, Settings};
use gb_model::internal::Rewriting;
use gb_poly::{Control, Error, Order, Polynomial, Ring};
use gb_quotient::Size;

use crate::{Context, Options, Point, Solutions};

pub(super) const DEGREE_OF_ANGLES: &str = "the degree is that in the sines and cosines";

/// The degree of the solutions without their `hidden` coordinates.
pub(super) fn closure_degree<F: Exact>(
    ring: &Ring<F>,
    equations: &[Polynomial<F::Element>],
    hidden: Range<usize>,
    settings: &Settings,
) -> Result<BigUint, Error> {
    let smaller = ring.reshaped(ring.variables() - hidden.len(), Order::Grevlex)?;
    let mut goal = Goal::default();
    goal.eliminated = hidden.collect();
    let basis = F::basis(ring, equations, &goal, settings)?.list;
    Ok(Size::new(&smaller, basis.leading_monomials(), &settings.control)?.degree().clone())
}

/// Helpers change no dimension, and no degree in dimension zero.
fn correct_degree<F: Exact, S>(
    answer: &mut Solutions<S>,
    rewriting: &Rewriting<F>,
    options: &Options,
    control: &Control,
) -> Result<(), Error> {
    let inverses = rewriting.unknowns_but_inverses()..rewriting.unknowns();
    if answer.dimension > Some(0) && !inverses.is_empty() {
        let mut settings = Context::new(options, control)?.settings();
        settings.proof = options.proof;
        answer.degree = closure_degree(&rewriting.ring, &rewriting.equations, inverses, &settings)?;
    }
    if answer.dimension > Some(0) && !rewriting.angles.is_empty() {
        answer.note = Some(DEGREE_OF_ANGLES.to_owned());
    }
    Ok(())
}

/// [`points`](crate::points) for a model with `!=`.
pub fn points_as_written(
    rewriting: &Rewriting<PrimeField>,
    options: &Options,
    control: &Control,
) -> Result<Solutions<Point>, Error> {
    let mut answer = crate::points(&rewriting.ring, &rewriting.equations, options, control)?;
    answer.list.iter_mut().for_each(|point| point.coordinates.truncate(rewriting.written()));
    sort::by(&mut answer.list, Ord::cmp);
    correct_degree(&mut answer, rewriting, options, control).map(|()| answer)
}

/// [`solve_in_field`](crate::solve_in_field) for a model with `!=`; in characteristic zero, also with denominators
/// and angles.
pub fn solve_in_field_as_written(
    rewriting: &Rewriting<GeneralField>,
    options: &Options,
    control: &Control,
) -> Result<Solutions<Vec<GeneralElement>>, Error> {
    let mut answer = crate::solve_in_field(&rewriting.ring, &rewriting.equations, options, control)?;
    answer.list.iter_mut().for_each(|point| point.truncate(rewriting.written()));
    correct_degree(&mut answer, rewriting, options, control).map(|()| answer)
}
