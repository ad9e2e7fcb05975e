//! From the solutions of a system with helper unknowns back to those of the equations as they were written.

mod elementary;
mod roots;

use gb_arith::{Approximate, BigInt, BigRational, Field, LongDisc, LongDiscs, Measurement};
use gb_poly::{Control, Error, Polynomial};
use num_traits::{Signed, Zero};

use self::elementary::Elementary;
use self::roots::RootBranches;
use super::found::sort;
use super::{Point, Solution, Solutions, Unproved};
use crate::Options;

/// Bits beyond those that are asked for, since a solution may move much more than a constant does.
const SPARE_BITS: u64 = 192;

/// A number that is enclosed only once the digits are known. Its argument holds only earlier parameters.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Constant {
    Pi,
    Sqrt(BigInt),
    Exp(Polynomial<BigRational>),
    Cos(Polynomial<BigRational>),
    Sin(Polynomial<BigRational>),
}

/// How equations were made polynomial. Their variables are the written unknowns, the helpers, and the
/// parameters; an angle's place holds its cosine. Inequalities have one more variable for each angle itself.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewriting {
    /// The number of written unknowns.
    pub written: usize,
    /// The number of helper unknowns.
    pub helpers: usize,
    /// The variables for the cosine and the sine of each angle.
    pub angles: Vec<[usize; 2]>,
    /// The helpers that are principal square roots, with their text.
    pub roots: Vec<(usize, String)>,
    /// The parameters whose values are computed, in order, counted from the first parameter.
    pub constants: Vec<(usize, Constant)>,
    /// What must be positive, with the text of its inequality.
    pub inequalities: Vec<(Polynomial<BigRational>, String)>,
}

/// Whether a condition holds, unless that is not decided.
type Truth = Option<bool>;

fn is_positive(part: &BigRational, radius: &BigRational) -> Truth {
    (part.abs() > *radius).then(|| part.is_positive())
}

fn meets_real_axis(disc: &Measurement) -> bool {
    disc.im().abs() <= *disc.radius()
}

impl<'a> Elementary<'a> {
    fn new(options: &Options, control: &'a Control) -> Self {
        Self { discs: LongDiscs::new(4 * u64::from(options.digits) + SPARE_BITS), control }
    }

    /// The value of `polynomial`, whose variables from `first` on have these `values`.
    fn evaluate(
        &self,
        polynomial: &Polynomial<BigRational>,
        first: usize,
        values: &[Measurement],
    ) -> LongDisc {
        let f = &self.discs;
        polynomial.terms().iter().fold(f.zero(), |sum, (coefficient, monomial)| {
            let factor = f.enclose(&Measurement::real(coefficient.clone(), Zero::zero()));
            let power = |(variable, exponent): (usize, u32)| {
                f.pow(&f.enclose(&values[variable - first]), exponent.into())
            };
            f.add(&sum, &monomial.powers().map(power).fold(factor, |term, power| f.mul(&term, &power)))
        })
    }

    fn measurement(&self, disc: &LongDisc) -> Result<Measurement, Error> {
        self.discs
            .measurement(disc)
            .ok_or_else(|| Error::Undecided("a number is too large to enclose".to_owned()))
    }
}

impl Rewriting {
    /// Puts the values of the constants among the `parameters`.
    pub fn enclose(
        &self,
        parameters: &mut [Measurement],
        options: &Options,
        control: &Control,
    ) -> Result<(), Error> {
        if options.exact && !(self.constants.is_empty() && self.angles.is_empty()) {
            return Err(Error::Invalid(
                "angles, and constants such as pi, have no exact solutions".to_owned(),
            ));
        }
        let functions = Elementary::new(options, control);
        for (place, constant) in &self.constants {
            let of = |argument| functions.evaluate(argument, self.written + self.helpers, parameters);
            let value = match constant {
                Constant::Pi => functions.pi()?,
                Constant::Sqrt(natural) => functions.sqrt(natural),
                Constant::Exp(argument) => functions.exp(&of(argument))?,
                Constant::Cos(argument) => functions.cos_sin(&of(argument))?[0].clone(),
                Constant::Sin(argument) => functions.cos_sin(&of(argument))?[1].clone(),
            };
            parameters[*place] = functions.measurement(&value)?;
        }
        Ok(())
    }

    /// The options for the rewritten system. A real solution may have a helper that is not real.
    pub fn options(&self, options: &Options) -> Options {
        Options { real: false, components: false, ..options.clone() }
    }

    /// Whether the written solutions are those of the rewritten system without their helpers, with the same
    /// constants whatever the values of the `parameters` that `vary`.
    pub fn only_hides_helpers(&self, parameters: &[Measurement], vary: &dyn Fn(usize) -> bool) -> bool {
        let is_fixed = |(_, constant): &(usize, Constant)| match constant {
            Constant::Pi | Constant::Sqrt(_) => true,
            Constant::Exp(argument) | Constant::Cos(argument) | Constant::Sin(argument) => {
                let mut powers = argument.terms().iter().flat_map(|(_, monomial)| monomial.powers());
                !powers.any(|(variable, _)| vary(variable - self.written - self.helpers))
            }
        };
        let selects = !(self.angles.is_empty() && self.roots.is_empty() && self.inequalities.is_empty());
        !selects && self.constants.iter().all(is_fixed) && parameters.iter().all(|value| value.im().is_zero())
    }

    /// The points without their helpers.
    pub fn points(&self, mut points: Solutions<Point>) -> Solutions<Point> {
        points.list.iter_mut().for_each(|point| point.coordinates.truncate(self.written));
        gb_arith::sort::by(&mut points.list, Ord::cmp);
        points.remark_on_degree();
        points
    }

    /// The solutions of the written equations, from `all` those of the rewritten `equations`.
    pub fn solutions(
        &self,
        mut all: Solutions,
        (equations, parameters): (&[Polynomial<BigRational>], &[Measurement]),
        options: &Options,
        control: &Control,
    ) -> Result<Solutions, Error> {
        if all.dimension > Some(0) && !(self.roots.is_empty() && self.inequalities.is_empty()) {
            let cause = "without the inequalities, and with either sign for each square root, there are infinitely many solutions";
            return Err(Error::Undecided(cause.to_owned()));
        }
        if all.dimension > Some(0) && options.components {
            return Err(Error::Invalid("components need exact coefficients, and no angles".to_owned()));
        }
        let branches = RootBranches::new(equations, self.written + self.helpers, options, control);
        let mut back =
            WayBack { rewriting: self, parameters, functions: Elementary::new(options, control), branches };
        let mut kept = Vec::new();
        for solution in std::mem::take(&mut all.list) {
            let multiplicity = solution.multiplicity;
            match back.solution(solution)? {
                None => all.degree -= multiplicity,
                Some((solution, _)) if options.real && !solution.may_be_real => all.left_out += multiplicity,
                Some(found) => kept.push(found),
            }
        }
        sort(&mut kept, |(solution, _)| (solution.real, &solution.point));
        for (number, (solution, doubt)) in (1..).zip(kept) {
            doubt.inspect(|doubt| all.remark(&format!("solution {number} is not certified, since {doubt}")));
            all.list.push(solution);
        }
        all.unproved =
            std::mem::take(&mut all.unproved).into_iter().filter_map(|one| back.unproved(one)).collect();
        if all.dimension == Some(0) && all.complete && all.degree.is_zero() {
            all.dimension = None;
        }
        all.remark_on_degree();
        // A representation has the false solutions among its roots too.
        all.representations.clear();
        if options.exact && all.list.iter().any(|solution| solution.closed_forms.contains(&None)) {
            let cause = "with roots or inequalities, an exact answer must be in fractions and square roots";
            return Err(Error::Undecided(cause.to_owned()));
        }
        all.decomposition = options.components.then(|| Box::new((Vec::new(), all.clone())));
        Ok(all)
    }
}

impl<E> Solutions<Vec<E>> {
    /// Leaves out the helpers after the `written` unknowns, and puts `advice` in place of the note.
    #[doc(hidden)]
    pub fn restate(&mut self, written: usize, advice: Option<String>) {
        self.list.iter_mut().for_each(|point| point.truncate(written));
        self.note = advice.or(self.note.take());
    }
}

impl<S> Solutions<S> {
    fn remark(&mut self, remark: &str) {
        self.note = Some(self.note.take().map_or(remark.to_owned(), |note| format!("{note}; {remark}")));
    }

    fn remark_on_degree(&mut self) {
        if self.dimension > Some(0) {
            self.remark("the degree is that of the polynomial system, with its helper unknowns");
        }
    }
}

struct WayBack<'a> {
    rewriting: &'a Rewriting,
    parameters: &'a [Measurement],
    functions: Elementary<'a>,
    branches: RootBranches<'a>,
}

impl WayBack<'_> {
    /// The solution as written, with what is not decided about it; nothing if it is proved to be false.
    fn solution(&mut self, mut found: Solution) -> Result<Option<(Solution, Option<String>)>, Error> {
        let (rewriting, mut doubt) = (self.rewriting, None);
        for (helper, text) in &rewriting.roots {
            match self.branches.is_principal(*helper, &found.point[*helper])? {
                Some(false) => return Ok(None),
                None => doubt = Some(format!("it may take the other root for `{text}`")),
                Some(true) => {}
            }
        }
        let others = || (0..rewriting.written).map(|k| &found.point[k]);
        let sines = || rewriting.angles.iter().map(|[_, sin]| &found.point[*sin]);
        // With real coefficients and no roots, the helpers of a real solution are real too.
        let helpers_may_differ =
            !rewriting.roots.is_empty() || self.parameters.iter().any(|p| !p.im().is_zero());
        let may_be_real =
            found.may_be_real || helpers_may_differ && others().chain(sines()).all(meets_real_axis);
        if !may_be_real && !rewriting.inequalities.is_empty() {
            return Ok(None);
        }
        let (point, angles) = self.written_point(&found.point, found.real)?;
        let values = [&found.point[..], self.parameters, &angles].concat();
        for (side, text) in &rewriting.inequalities {
            let value = self.functions.measurement(&self.functions.evaluate(side, 0, &values))?;
            let is_real = found.real && value.im().is_zero();
            match is_positive(value.re(), value.radius()) {
                _ if !meets_real_axis(&value) => return Ok(None),
                Some(false) => return Ok(None),
                Some(true) if is_real => {}
                Some(true) => doubt = Some("it is not proved to be real".to_owned()),
                None => doubt = Some(format!("it is on the boundary of `{text}`, or too near it")),
            }
        }
        let shares = found.shares.map(|mut rows| {
            for &[cos, sin] in
                rewriting.angles.iter().filter(|[c, s]| found.point[*s].radius() > found.point[*c].radius())
            {
                rows.swap(cos, sin);
            }
            rows.truncate(rewriting.written);
            rows
        });
        found.closed_forms.truncate(rewriting.written);
        let certified = found.certified && doubt.is_none();
        Ok(Some((Solution { point, may_be_real, certified, shares, parameter: None, ..found }, doubt)))
    }

    /// An estimate is left out where it is plainly on a false branch, or too rough to give an angle.
    fn unproved(&self, one: Unproved) -> Option<Unproved> {
        let is_false = |(helper, _): &(usize, _)| {
            is_positive(one.point[*helper].re(), one.point[*helper].radius()) == Some(false)
        };
        let is_real = one.point.iter().all(|disc| disc.im().is_zero());
        let point = self.written_point(&one.point, is_real).ok()?.0;
        (!self.rewriting.roots.iter().any(is_false)).then_some(Unproved { point, ..one })
    }

    /// The written unknowns, and the angles among them.
    fn written_point(
        &self,
        point: &[Measurement],
        is_real: bool,
    ) -> Result<(Vec<Measurement>, Vec<Measurement>), Error> {
        let (mut written, mut angles) = (point[..self.rewriting.written].to_vec(), Vec::new());
        for &[cos, sin] in &self.rewriting.angles {
            let [c, s] = [cos, sin].map(|variable| self.functions.discs.enclose(&point[variable]));
            written[cos] = self.functions.measurement(&self.functions.angle(&c, &s, is_real)?)?;
            angles.push(written[cos].clone());
        }
        Ok((written, angles))
    }
}
