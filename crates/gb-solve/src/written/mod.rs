//! Equations as written. Their polynomial form is solved, and each box is then judged on the equations themselves.

mod algebra;
mod fields;
mod infinite;
mod instance;
mod judge;
mod signs;

pub use fields::{points_as_written, solve_in_field_as_written};

use gb_arith::{Measurement, Rationals};
use gb_model::internal::{ConstantRoots, HelperKind, Rewriting};
use gb_poly::{Control, Error};

use self::instance::Instance;
use crate::solutions::{Curves, Enclosure, Evidence, Extent};
use crate::{MOST_DIGITS, Method, Options, Solutions};

/// Each new attempt has so many times the digits of the last.
const GROWTH: u32 = 4;
/// Exact algebra has shown that a sign will be decided, so only patience limits the digits.
const MOST_DIGITS_FOR_ALGEBRA: u32 = 50_000;
/// Constants may satisfy an identity, which no number of digits would show.
const MOST_DIGITS_FOR_CONSTANTS: u32 = 1000;

/// The solutions of a model as it was written, with the promises of [`solve`](crate::solve).
pub fn solve_as_written(
    rewriting: &Rewriting<Rationals>,
    options: &Options,
    control: &Control,
) -> Result<Solutions, Error> {
    let quantities: Vec<_> =
        rewriting.model.quantities.iter().map(|quantity| quantity.value.clone()).collect();
    solve_for(rewriting, &quantities, options, control)
}

/// The same for these values of the model's quantities.
pub(crate) fn solve_for(
    rewriting: &Rewriting<Rationals>,
    quantities: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Solutions, Error> {
    let outcome = with_rising_digits(rewriting, quantities, options, control);
    let is_settled = |all: &Solutions| match all.dimension() {
        Some(1..) => true,
        _ => {
            all.is_complete()
                && !all.is_only_of_isolated()
                && all.iter().all(|one| one.is_real() == one.may_be_real())
        }
    };
    let is_open = match &outcome {
        Ok(all) => !is_settled(all),
        Err(error) => matches!(error, Error::Undecided(_) | Error::Invalid(_)),
    };
    if !is_open || !rewriting.could_be_more_exact || instance::is_measured(rewriting, quantities) {
        return outcome;
    }
    let exact = Rewriting::new(rewriting.model.clone(), &rewriting.ring, ConstantRoots::Many, control)?;
    with_rising_digits(&exact, quantities, options, control)
}

fn with_rising_digits(
    rewriting: &Rewriting<Rationals>,
    quantities: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Solutions, Error> {
    let has_constants = rewriting.named_parameters() != rewriting.parameters;
    let solves_for_constants = (rewriting.named_parameters().len()..rewriting.parameters.len())
        .any(|place| rewriting.is_in_equations(place));
    if options.exact && (solves_for_constants || !rewriting.angles.is_empty()) {
        return Err(Error::Invalid("angles, and constants such as pi, have no exact solutions".to_owned()));
    }
    let most = if has_constants { MOST_DIGITS_FOR_CONSTANTS } else { MOST_DIGITS_FOR_ALGEBRA };
    let most = most.max(options.digits.saturating_mul(GROWTH)).min(MOST_DIGITS);
    let is_measured = instance::is_measured(rewriting, quantities);
    let mut digits = options.digits;
    loop {
        let next = digits.max(1).saturating_mul(GROWTH);
        let is_last = is_measured || next > most;
        match Instance::new(rewriting, quantities, digits, options, control) {
            Ok(instance) => {
                if let Some(answer) = attempt(&instance, is_last)? {
                    return Ok(answer);
                }
            }
            Err(Error::Undecided(_)) if !is_last => {}
            Err(error) => return Err(error),
        }
        digits = next;
    }
}

/// The answer, unless more digits may settle what is open.
fn attempt(instance: &Instance<'_>, is_last: bool) -> Result<Option<Solutions>, Error> {
    let (rewriting, options) = (instance.rewriting, instance.options);
    if instance.is_refuted_everywhere() {
        return Evidence::new(Extent::Empty, Method::Numerical).conclude(options).map(Some);
    }
    let only_inverses =
        rewriting.helpers.iter().all(|helper| helper.kind.is_inverse()) && !rewriting.selects();
    if options.exact && only_inverses && instance.is_exact() {
        // A representation must not show the helpers.
        return infinite::of_closure(instance).map(Some);
    }
    let found = instance.solve(&instance.inner_options())?;
    if let Extent::Infinite { .. } = found.extent {
        return infinite::answer(instance, found).map(Some);
    }
    let (evidence, wants_digits) = as_written(instance, found)?;
    if wants_digits && !is_last { Ok(None) } else { conclude(instance, evidence).map(Some) }
}

/// Gives the boxes at these values of the parameters, if it can.
type FindBoxes<'a> = dyn Fn(&[Measurement]) -> Result<Option<Evidence>, Error> + 'a;

/// The answer that follows from the boxes of a table's row, unless the general solver may do better.
pub(crate) fn from_boxes(
    rewriting: &Rewriting<Rationals>,
    quantities: &[Measurement],
    find: &FindBoxes<'_>,
    options: &Options,
    control: &Control,
) -> Result<Option<Solutions>, Error> {
    let Ok(instance) = Instance::new(rewriting, quantities, options.digits, options, control) else {
        return Ok(None);
    };
    let Some(found) = find(&instance.parameters)? else { return Ok(None) };
    let (evidence, wants_digits) = as_written(&instance, found)?;
    let is_weak = |all: &Enclosure| {
        all.curves == Curves::ByIdentity
            || all.is_empty() && !(all.curves == Curves::RuledOut && all.covers_all())
    };
    match &evidence.extent {
        Extent::Finite(all) if is_weak(all) || wants_digits && !instance.is_measured => Ok(None),
        _ => conclude(&instance, evidence).map(Some),
    }
}

/// The parameters of the polynomial form, for these values of the model's quantities.
pub(crate) fn real_parameters(
    rewriting: &Rewriting<Rationals>,
    quantities: &[Measurement],
    options: &Options,
    control: &Control,
) -> Result<Option<Vec<Measurement>>, Error> {
    match Instance::new(rewriting, quantities, options.digits, options, control) {
        Ok(instance) => Ok(instance.is_real().then_some(instance.parameters)),
        Err(Error::Undecided(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// What `found`, which is of the polynomial form, shows of the written equations; and whether more digits may
/// show more.
fn as_written(instance: &Instance<'_>, mut found: Evidence) -> Result<(Evidence, bool), Error> {
    let may_hide_identities = instance.rewriting.may_hide_identities();
    let mut wants_digits = false;
    found.extent = match found.extent {
        Extent::GenericallyEmpty if may_hide_identities => {
            let cause =
                "there is no solution, unless the constants satisfy an identity, which would not be seen";
            return Err(Error::Undecided(cause.to_owned()));
        }
        // π is no special value.
        Extent::GenericallyEmpty if !instance.is_measured => Extent::Empty,
        Extent::Finite(mut all) => {
            all.curves = match all.curves {
                Curves::ForSpecialValues if may_hide_identities => Curves::ByIdentity,
                Curves::ForSpecialValues if !instance.is_measured => Curves::RuledOut,
                curves => curves,
            };
            let judged = judge::judge(instance, all)?;
            wants_digits = judged.wants_digits;
            found.remarks.extend(judged.remark);
            Extent::Finite(judged.enclosure)
        }
        other => other,
    };
    Ok((found, wants_digits))
}

fn conclude(instance: &Instance<'_>, evidence: Evidence) -> Result<Solutions, Error> {
    let (rewriting, options) = (instance.rewriting, instance.options);
    let answer = evidence.conclude(options)?;
    if options.proof && !answer.is_complete() {
        let why = answer.note().map_or(String::new(), |note| format!(": {note}"));
        return Err(Error::Undecided(format!("the count of the solutions could not be proved{why}")));
    }
    if options.exact && answer.iter().any(|solution| solution.closed_forms().contains(&None)) {
        let what = if rewriting.has(HelperKind::NumberRoot) || rewriting.inequalities.is_empty() {
            "roots"
        } else {
            "inequalities"
        };
        return Err(Error::Undecided(format!(
            "with {what}, an exact answer must be in fractions and square roots"
        )));
    }
    Ok(answer)
}
