//! From each box of the polynomial form to a box of the written equations, or to the proof that it has none.

use gb_arith::{Approximate, Field, LongDisc, Measurement};
use gb_model::internal::{Angle, Helper, Reality, Value, quoted};
use gb_poly::{Error, Monomial};
use num_traits::{One, Zero};

use super::algebra::Algebra;
use super::instance::Instance;
use super::signs::{self, Place, Sign, Truth};
use crate::certify::Roots;
use crate::solutions::{Enclosure, Solution, Unproved};
use crate::system::Equation;

/// Each angle that may be on either side of the cut doubles the work for an inequality.
const MOST_ANGLES_ON_THE_CUT: usize = 4;

const WIDE_ANGLE: &str = "its sine and cosine are certified, but too wide to bound an angle";

pub(super) struct Judged {
    pub(super) enclosure: Enclosure,
    /// Whether narrower boxes may decide what is open, or give the digits that are lacking.
    pub(super) wants_digits: bool,
    pub(super) remark: Option<String>,
}

enum Verdict {
    False,
    Kept(Solution),
    /// It may be true, but has no box in the written unknowns.
    Lost(Solution),
}

struct Judge<'a> {
    instance: &'a Instance<'a>,
    algebra: Algebra<'a>,
    wants_digits: bool,
    /// Whether a solution was ruled out that another range of the angles might have kept.
    cut_off_an_angle: bool,
}

/// `all` are the solutions of the polynomial form.
pub(super) fn judge(instance: &Instance<'_>, mut all: Enclosure) -> Result<Judged, Error> {
    let wants_digits = all.missing > 0 && !instance.is_exact();
    let mut judge =
        Judge { instance, algebra: Algebra::new(instance, &all), wants_digits, cut_off_an_angle: false };
    all.unproved = all.unproved.into_iter().filter_map(|estimate| judge.estimate(estimate)).collect();
    for (index, found) in std::mem::take(&mut all.boxes).into_iter().enumerate() {
        match judge.solution(index, found)? {
            Verdict::False => {}
            Verdict::Kept(solution) => all.boxes.push(solution),
            Verdict::Lost(found) => {
                all.missing += found.multiplicity();
                let point = found.point().iter().map(midpoint).collect();
                all.unproved.extend(judge.estimate(Unproved {
                    point,
                    reason: WIDE_ANGLE.to_owned(),
                    measurement: None,
                }));
            }
        }
    }
    if !instance.rewriting.helpers.is_empty() {
        let mut disjoint = Roots::default();
        all.overlaps = !all.boxes.iter().all(|solution| disjoint.insert(solution.as_root()));
    }
    all.missing_may_be_false = instance.rewriting.selects() || instance.rewriting.may_hide_identities();
    all.cuts_curves = instance.rewriting.cuts_curves();
    // A representation has the false solutions among its roots too.
    all.representations.clear();
    let remark = judge.cut_off_an_angle.then(|| "angles are taken in (-pi, pi]".to_owned());
    Ok(Judged { wants_digits: judge.wants_digits || all.overlaps, enclosure: all, remark })
}

fn midpoint(disc: &Measurement) -> Measurement {
    Measurement::complex(disc.re().clone(), disc.im().clone(), Zero::zero())
}

impl Judge<'_> {
    fn variable(&self, index: usize) -> Result<Equation, Error> {
        self.instance.rewriting.ring.polynomial([(One::one(), Monomial::variable(index))])
    }

    fn solution(&mut self, index: usize, found: Solution) -> Result<Verdict, Error> {
        let (instance, rewriting) = (self.instance, self.instance.rewriting);
        let is_real = found.is_real() && !instance.misleads_on_reality();
        let reality = if is_real { instance.reality() } else { Reality::Unknown };
        let mut point: Vec<_> =
            found.as_root().point.into_iter().map(|disc| Value { disc, reality }).collect();
        let branches = self.branches(index, &point)?;
        if branches == Truth::Fails {
            return Ok(Verdict::False);
        }
        let is_real = if is_real { Some(true) } else { self.find_reality(&found, &mut point)? };
        if is_real == Some(false) && !rewriting.inequalities.is_empty() {
            return Ok(Verdict::False);
        }
        let mut angles = Vec::new();
        for &angle in &rewriting.angles {
            let Some(choices) = self.representatives(index, angle, &point)? else {
                self.wants_digits = true;
                return Ok(Verdict::Lost(found));
            };
            angles.push(choices);
        }
        let mut written = point[..rewriting.written()].to_vec();
        let (equations, inequalities) = self.on_written_equations(index, &point, &angles, &mut written)?;
        if equations == Truth::Fails && branches == Truth::Holds && found.is_certified() {
            return Err(Error::Undecided(
                "a certified box fails the equations as written; this is a fault in gb".to_owned(),
            ));
        }
        let reality = match is_real {
            None if !rewriting.inequalities.is_empty() => {
                Truth::Open("it is not proved to be real".to_owned())
            }
            _ => Truth::Holds,
        };
        let doubt = match branches.and(equations).and(inequalities).and(reality) {
            Truth::Fails => return Ok(Verdict::False),
            Truth::Holds => None,
            Truth::Open(doubt) => Some(doubt),
        };
        self.wants_digits |= doubt.is_some() || is_real.is_none() || !self.is_sharp(&written, &point);
        let multiplicity = self.multiplicity(index, &found, &point)?;
        let discs = written.iter().map(|value| instance.evaluator.discs.measurement(&value.disc));
        let mut kept = Solution {
            point: discs
                .collect::<Option<_>>()
                .ok_or_else(|| Error::Undecided("a number is too large to enclose".to_owned()))?,
            multiplicity,
            real: is_real == Some(true),
            may_be_real: is_real != Some(false),
            certified: found.is_certified() && doubt.is_none(),
            doubt,
            shares: None,
            closed_forms: found.closed_forms().iter().take(rewriting.written()).cloned().collect(),
            parameter: None,
        };
        if let Some(shares) = found.sensitivity().filter(|_| instance.is_measured) {
            kept.set_sensitivity(self.shares(&shares, &found));
        }
        Ok(Verdict::Kept(kept))
    }

    /// Whether each helper for a root takes the principal one.
    fn branches(&mut self, index: usize, point: &[Value]) -> Result<Truth, Error> {
        let roots = || self.instance.rewriting.numbered_helpers().filter(|(_, helper)| helper.kind.is_root());
        let functions = self.instance.evaluator.functions();
        if roots().any(|(variable, _)| functions.is_positive(&point[variable].disc) == Some(false)) {
            return Ok(Truth::Fails);
        }
        let mut truth = Truth::Holds;
        for (variable, helper) in
            roots().filter(|(variable, _)| functions.is_positive(&point[*variable].disc).is_none())
        {
            truth = truth.and(self.root_near_axis(index, variable, helper, point)?);
        }
        Ok(truth)
    }

    /// A root that may be on the imaginary axis is principal if it is zero, or on the upper half.
    fn root_near_axis(
        &mut self,
        index: usize,
        variable: usize,
        helper: &Helper<gb_arith::BigRational>,
        point: &[Value],
    ) -> Result<Truth, Error> {
        let (instance, root) = (self.instance, &point[variable].disc);
        let (discs, functions) = (&instance.evaluator.discs, instance.evaluator.functions());
        let open = || Truth::Open(format!("it may take the other root for {}", quoted(&helper.text)));
        if discs.holds_zero(root) {
            return Ok(if self.algebra.vanishes(&self.variable(variable)?, index)? {
                Truth::Holds
            } else {
                open()
            });
        }
        // The source of a number's root may be another call, such as a cosine, but that root is far from the axis.
        if let Some(principal) = instance.constants.get(helper.source) {
            match [discs.sub(root, &principal.disc), discs.add(root, &principal.disc)]
                .map(|gap| discs.holds_zero(&gap))
            {
                [true, false] => return Ok(Truth::Holds),
                [false, true] => return Ok(Truth::Fails),
                _ => {}
            }
        }
        let square = Value::complex(discs.mul(root, root));
        let is_negative = functions.is_positive(&square.disc) == Some(false);
        Ok(match functions.is_positive(&functions.imaginary_part(root)) {
            Some(is_above)
                if is_negative && self.algebra.is_real(&helper.argument, &square)? == Some(true) =>
            {
                Truth::of(is_above)
            }
            _ => open(),
        })
    }

    /// Whether the written unknowns are real, at a solution of the polynomial form that is not known to be. If they
    /// are, their discs move onto the real axis.
    fn find_reality(&mut self, found: &Solution, point: &mut [Value]) -> Result<Option<bool>, Error> {
        let (instance, rewriting) = (self.instance, self.instance.rewriting);
        let coordinates: Vec<_> =
            (0..rewriting.written()).chain(rewriting.angles.iter().map(|angle| angle.sine)).collect();
        // Other helpers than roots are real if the written unknowns and the coefficients are.
        let helpers_follow = rewriting.helpers.is_empty()
            || instance.is_real() && !rewriting.helpers.iter().any(|helper| helper.kind.is_root());
        if !found.may_be_real() && helpers_follow
            || !coordinates.iter().all(|&k| instance.meets_real_axis(&point[k]))
        {
            return Ok(Some(false));
        }
        let mut are_all_real = true;
        for &coordinate in &coordinates {
            match self.algebra.is_real(&self.variable(coordinate)?, &point[coordinate])? {
                Some(false) => return Ok(Some(false)),
                verdict => are_all_real &= verdict.is_some(),
            }
        }
        for &coordinate in coordinates.iter().filter(|_| are_all_real) {
            let disc = instance.evaluator.functions().real_part(&point[coordinate].disc);
            point[coordinate] = Value { disc, reality: Reality::Always };
        }
        Ok(are_all_real.then_some(true))
    }

    /// The angle in (−π, π], or `None` if it cannot be enclosed. If its disc meets the cut there are two
    /// representatives, the first near π.
    fn representatives(
        &mut self,
        index: usize,
        angle: Angle,
        point: &[Value],
    ) -> Result<Option<Vec<Value>>, Error> {
        let (evaluator, cos, sin) = (&self.instance.evaluator, &point[angle.unknown], &point[angle.sine]);
        let (discs, functions, reality) =
            (&evaluator.discs, evaluator.functions(), cos.reality.min(sin.reality));
        let enclosed = functions.angle(&cos.disc, &sin.disc, reality != Reality::Unknown).zip(evaluator.pi());
        self.instance.control.check()?;
        let Some((disc, Value { disc: pi, .. })) = enclosed else { return Ok(None) };
        let inside = [discs.sub(&pi, &disc), discs.add(&pi, &disc)]
            .map(|room| functions.is_positive(&room) == Some(true));
        let turn = discs.add(&pi, &pi);
        let mut choices = match inside {
            [true, true] => return Ok(Some(vec![Value { disc, reality }])),
            [false, true] => vec![disc.clone(), discs.sub(&disc, &turn)],
            [true, false] => vec![discs.add(&disc, &turn), disc],
            [false, false] => return Ok(None),
        };
        if self.is_on_cut(index, angle, point)? {
            choices.pop();
        } else {
            self.wants_digits = true;
        }
        Ok(Some(choices.into_iter().map(|disc| Value { disc, reality }).collect()))
    }

    /// True only if the real part of an angle near ±π is proved to be exactly that: its cosine is then at most −1.
    fn is_on_cut(&mut self, index: usize, angle: Angle, point: &[Value]) -> Result<bool, Error> {
        let (evaluator, cos) = (&self.instance.evaluator, &point[angle.unknown]);
        let above_least = evaluator.discs.add(&cos.disc, &evaluator.discs.one());
        if evaluator.functions().is_positive(&above_least) == Some(false) {
            return Ok(self.algebra.is_real(&self.variable(angle.unknown)?, cos)? == Some(true));
        }
        Ok(evaluator.functions().is_positive(&cos.disc) == Some(false)
            && evaluator.discs.holds_zero(&point[angle.sine].disc)
            && self.algebra.vanishes(&self.variable(angle.sine)?, index)?)
    }

    /// Evaluates the equations and the inequalities as written, for each choice of representatives. Leaves in
    /// `written` the first choice that may satisfy them.
    fn on_written_equations(
        &mut self,
        index: usize,
        point: &[Value],
        angles: &[Vec<Value>],
        written: &mut [Value],
    ) -> Result<(Truth, Truth), Error> {
        let (instance, rewriting) = (self.instance, self.instance.rewriting);
        let first_angle = rewriting.ring.variables();
        let is_compared = |k: &usize| {
            rewriting.inequalities.iter().any(|one| one.excess.variables().any(|v| v == first_angle + k))
        };
        let on_cut: Vec<_> = (0..angles.len()).filter(|&k| angles[k].len() > 1).filter(is_compared).collect();
        let across_cut = || Truth::Open("an angle may be on either side of the cut at pi".to_owned());
        let (mut truths, mut chosen) = (Vec::new(), None);
        for choice in 0..1usize << on_cut.len().min(MOST_ANGLES_ON_THE_CUT) {
            let side = |k: usize| {
                on_cut
                    .iter()
                    .take(MOST_ANGLES_ON_THE_CUT)
                    .position(|&other| other == k)
                    .map_or(0, |bit| choice >> bit & 1)
            };
            let own: Vec<_> = (0..angles.len()).map(|k| &angles[k][side(k)]).collect();
            rewriting
                .angles
                .iter()
                .zip(&own)
                .for_each(|(angle, &value)| written[angle.unknown] = value.clone());
            let model = &rewriting.model;
            let values =
                instance.evaluator.expressions(model, &model.roots(), written, instance.quantities)?;
            if instance.refutes_equations(&values) {
                return Ok((Truth::Fails, Truth::Holds));
            }
            let place = Place {
                index,
                variables: point.iter().chain(&instance.values).chain(own).collect(),
                written: &values,
            };
            let mut truth = Truth::Holds;
            for inequality in &rewriting.inequalities {
                if truth != Truth::Fails {
                    truth = truth.and(signs::decide(instance, &mut self.algebra, inequality, &place)?);
                    self.cut_off_an_angle |=
                        truth == Truth::Fails && inequality.excess.variables().any(|v| v >= first_angle);
                }
            }
            if truth != Truth::Fails && chosen.is_none() {
                chosen = Some(written.to_vec());
            }
            truths.push(truth);
        }
        if let Some(chosen) = chosen {
            written.clone_from_slice(&chosen);
        }
        let agree = on_cut.len() <= MOST_ANGLES_ON_THE_CUT && truths.iter().all(|truth| *truth == truths[0]);
        Ok((Truth::Holds, if agree { truths.swap_remove(0) } else { across_cut() }))
    }

    /// Whether each coordinate has the digits that were asked for, and an angle is told from zero as its sine is.
    fn is_sharp(&self, written: &[Value], point: &[Value]) -> bool {
        let discs = &self.instance.evaluator.discs;
        let bits = f64::from(self.instance.options.digits) * std::f64::consts::LOG2_10 + 2.0;
        // With exact coefficients the solver has told the zeros from the small coordinates.
        let may_hide_digits = !self.instance.is_exact();
        let has_digits = |disc: &LongDisc| {
            if may_hide_digits && discs.holds_zero(disc) {
                return discs.is_zero(disc);
            }
            let size = if discs.holds_zero(disc) { 0.0 } else { discs.magnitude(disc).log2() };
            discs.radius(disc).log2() <= size - bits
        };
        let hides_angle = |angle: &Angle| {
            discs.holds_zero(&written[angle.unknown].disc) && !discs.holds_zero(&point[angle.sine].disc)
        };
        written.iter().all(|value| has_digits(&value.disc))
            && !self.instance.rewriting.angles.iter().any(hides_angle)
    }

    /// A helper adds nothing to a multiplicity, unless it is a root that vanishes. That is then held at zero.
    fn multiplicity(&mut self, index: usize, found: &Solution, point: &[Value]) -> Result<usize, Error> {
        let roots = self.instance.rewriting.numbered_helpers().filter(|(_, helper)| helper.kind.is_root());
        let zeros =
            roots.filter(|(variable, _)| self.instance.evaluator.discs.holds_zero(&point[*variable].disc));
        let zeros = zeros.map(|(variable, _)| self.variable(variable)).collect::<Result<Vec<_>, _>>()?;
        if found.multiplicity() == 1 || zeros.is_empty() {
            return Ok(found.multiplicity());
        }
        Ok(self.algebra.multiplicity_with(zeros, index)?.unwrap_or(found.multiplicity()))
    }

    /// For each written unknown, the shares of the named parameters. A constant hands its share to its causes.
    fn shares(&self, rows: &[Vec<f64>], found: &Solution) -> Vec<Vec<f64>> {
        let (instance, rewriting) = (self.instance, self.instance.rewriting);
        let causes: Vec<_> = (0..instance.parameters.len()).map(|place| instance.causes(place)).collect();
        let row_of = |unknown: usize| {
            let sine = rewriting.angles.iter().find(|angle| angle.unknown == unknown).map(|angle| angle.sine);
            &rows[sine
                .filter(|&sine| found.point()[sine].radius() > found.point()[unknown].radius())
                .unwrap_or(unknown)]
        };
        let share = |row: &[f64], named: usize| {
            row.iter().zip(&causes).map(|(share, causes)| share * causes[named]).sum()
        };
        let shares = |unknown| {
            (0..rewriting.named_parameters().len()).map(|named| share(row_of(unknown), named)).collect()
        };
        (0..rewriting.written()).map(shares).collect()
    }

    /// An estimate in the written unknowns. It is left out where it is plainly false, or too rough to give an angle.
    fn estimate(&self, estimate: Unproved) -> Option<Unproved> {
        let (instance, rewriting) = (self.instance, self.instance.rewriting);
        let (discs, functions) = (&instance.evaluator.discs, instance.evaluator.functions());
        let point: Vec<_> = estimate.point.iter().map(|disc| instance.evaluator.measurement(disc)).collect();
        let mut roots = rewriting.numbered_helpers().filter(|(_, helper)| helper.kind.is_root());
        if roots.any(|(variable, _)| functions.is_positive(&point[variable].disc) == Some(false)) {
            return None;
        }
        let mut written = point[..rewriting.written()].to_vec();
        for angle in &rewriting.angles {
            let (cos, sin) = (&point[angle.unknown], &point[angle.sine]);
            let is_real = cos.reality.min(sin.reality) != Reality::Unknown;
            // The radius is an estimate too, and to first order |dθ|² = |dc|² + |ds|² on the real circle.
            let middle = functions.angle(&discs.midpoint(&cos.disc), &discs.midpoint(&sin.disc), is_real)?;
            let radius = discs.radius(&cos.disc).max(discs.radius(&sin.disc));
            written[angle.unknown] = Value::complex(discs.widen(&discs.midpoint(&middle), radius));
        }
        let model = &rewriting.model;
        let values =
            instance.evaluator.expressions(model, &model.roots(), &written, instance.quantities).ok()?;
        let mut excesses =
            rewriting.inequalities.iter().filter_map(|inequality| instance.excess(&values, inequality));
        if excesses.any(|excess| instance.sign(&excess) == Sign::Fails) {
            return None;
        }
        Some(Unproved {
            point: written.iter().map(|value| discs.measurement(&value.disc)).collect::<Option<_>>()?,
            measurement: estimate.measurement.and_then(|place| instance.weightiest_quantity(place)),
            reason: match instance.is_measured {
                true => estimate.reason,
                false => estimate.reason.replace("uncertain quantities", "constants"),
            },
        })
    }
}
