//! Eight rows, from their parameters to their boxes.

use std::cmp::Ordering;

use gb_arith::float::{LANES, LaneMask, Lanes};
use gb_arith::{Approximate, Disc, Discs, Field, Magnitude, Measurement};
use gb_poly::{Control, Error};

use super::answer::{QuickAnswer, Value};
use super::coefficients::CoefficientRoom;
use super::eigenvectors::Eigenproblem;
use super::plan::{Excess, Plan};
use crate::certify::{BatchProver, Boxes, Root, apart, may_meet};
use crate::lanes::vectorised;
use crate::measured::can_vanish;
use crate::solutions::{Curves, Surplus, rank};

/// What is asked of each row.
#[derive(Clone, Copy)]
pub(super) struct RowChoices {
    /// A radius may be this times its coordinate.
    pub(super) tolerance: f64,
    pub(super) real: bool,
    /// The number of unknowns that are shown. The boxes must be disjoint in those.
    pub(super) shown: usize,
    /// Whether a curve must be ruled out for all values of the parameters, and not only for almost all.
    pub(super) allows_no_curve: bool,
}

/// The state of the work on eight rows. After the first eight, nothing more is allocated for plain rows.
pub(super) struct RowBatch<'a> {
    plan: &'a Plan,
    choices: RowChoices,
    room: CoefficientRoom,
    matrix: Vec<Lanes>,
    eigenproblem: Eigenproblem,
    prover: BatchProver<'a>,
    /// One for each solution.
    boxes: Vec<Boxes>,
    /// The lanes whose boxes are all proved, sharp and disjoint.
    solved: LaneMask,
    uncertain: LaneMask,
    /// The boxes of one row, where each starts and whether it is real, and the row's parameters.
    discs: Vec<Disc>,
    listed: Vec<(usize, bool)>,
    parameters: Vec<Disc>,
}

/// The order of solutions, as for a single system.
fn order(a: &[Disc], b: &[Disc]) -> Ordering {
    let ranks = |disc: &Disc| (rank(disc.re(), disc.radius()), rank(disc.im(), disc.radius()));
    a.iter()
        .zip(b)
        .map(|(a, b)| ranks(a).cmp(&ranks(b)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

impl<'a> RowBatch<'a> {
    pub(super) fn new(plan: &'a Plan, choices: RowChoices) -> Self {
        let (degree, unknowns) = (plan.template.degree(), plan.programs.unknowns);
        Self {
            plan,
            choices,
            room: CoefficientRoom::default(),
            matrix: Vec::new(),
            eigenproblem: Eigenproblem::new(degree, unknowns),
            prover: BatchProver::new(&plan.programs, &plan.program.slopes),
            boxes: vec![Boxes::new(unknowns); degree],
            solved: LaneMask::NONE,
            uncertain: LaneMask::NONE,
            discs: Vec::new(),
            listed: Vec::new(),
            parameters: Vec::new(),
        }
    }

    /// Solves the rows that `row` gives for each lane.
    pub(super) fn solve<'r>(&mut self, row: &dyn Fn(usize) -> &'r [Value]) {
        let plan = self.plan;
        let rows: [_; LANES] = std::array::from_fn(row);
        self.uncertain = plan.program.evaluate(&|lane, k| rows[lane][plan.origins[k]], &mut self.room);
        self.room.coefficients.differentiate(&plan.programs);
        plan.template.eliminate(&self.room.coefficients.middle, &mut self.matrix);
        self.solved = self.attempt(&plan.weights[0], LaneMask::ALL);
        // Two solutions can have nearly the same sum by chance. Uncertain rows mostly fail for their width.
        for weights in &plan.weights[1..] {
            let wanted = !self.solved & !self.uncertain;
            if wanted.any() {
                let before = self.boxes.clone();
                let solved = self.attempt(weights, wanted);
                self.boxes.iter_mut().zip(&before).for_each(|(new, old)| new.keep_unless(wanted, old));
                self.solved = self.solved | solved;
            }
        }
    }

    fn attempt(&mut self, weights: &[f64], wanted: LaneMask) -> LaneMask {
        self.plan.template.actions(&self.matrix, weights, &mut self.eigenproblem.rows);
        self.eigenproblem.guess(&mut self.boxes);
        for boxes in &mut self.boxes {
            self.prover.certify(&self.room.coefficients, boxes, self.choices.tolerance, wanted);
        }
        vectorised!({
            let mut solved = wanted;
            for (k, boxes) in self.boxes.iter().enumerate() {
                solved = solved & boxes.sharp;
                for other in &self.boxes[..k] {
                    solved = solved & apart(boxes, other);
                }
            }
            solved
        })
    }

    /// The answer in one lane, whose parameters are `row`, unless the row needs the general solver.
    pub(super) fn answer(
        &mut self,
        lane: usize,
        row: &[Value],
        exact: &dyn Fn() -> Vec<Measurement>,
        control: &Control,
    ) -> Result<Option<QuickAnswer<'_>>, Error> {
        let (plan, n) = (self.plan, self.plan.programs.unknowns);
        self.discs.clear();
        self.listed.clear();
        for boxes in &self.boxes {
            self.listed.push((self.discs.len(), boxes.real.has(lane)));
            self.discs.extend(boxes.discs(lane));
        }
        self.parameters.clear();
        self.parameters.extend(plan.origins.iter().map(|&k| row[k].disc()).chain([Disc::new(0.0, 1.0, 0.0)]));
        if !(self.solved.has(lane) || self.uncertain.has(lane) && self.reach_further(lane, control)?) {
            return Ok(None);
        }
        if let Excess::Inconsistent { equations, no_curves } = &plan.excess {
            let whole = |start: usize| [&self.discs[start..][..n], &self.parameters].concat();
            self.listed.retain(|&(start, _)| can_vanish(equations, &whole(start)));
            // The general solver can say more: that a solution is certain, or that there is none.
            if if self.listed.is_empty() { !no_curves } else { !self.uncertain.has(lane) } {
                return Ok(None);
            }
        }
        let Some(curves) = self.curves(row, exact).filter(|_| self.are_apart_as_shown()) else {
            return Ok(None);
        };
        let count = self.listed.len();
        self.listed.retain(|&(_, is_real)| is_real || !self.choices.real);
        if !self.unscale() || !self.uncertain.has(lane) && self.may_hide_digits() {
            return Ok(None);
        }
        let discs = &self.discs;
        self.listed
            .sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| order(&discs[a.0..][..n], &discs[b.0..])));
        let surplus = match plan.excess {
            Excess::None => None,
            Excess::Consistent => Some(Surplus::Template),
            Excess::Inconsistent { .. } => Some(Surplus::Subsystem { generic: None }),
        };
        let unknowns = self.choices.shown;
        Ok(Some(QuickAnswer { unknowns, count, curves, surplus, discs: &self.discs, listed: &self.listed }))
    }

    /// What is known of curves in this row; `None` if it may have one for all the values that it allows.
    fn curves(&self, row: &[Value], exact: &dyn Fn() -> Vec<Measurement>) -> Option<Curves> {
        let plan = self.plan;
        let finiteness = match (&plan.excess, &plan.finiteness) {
            (Excess::None, Some(finiteness)) => finiteness,
            (Excess::None | Excess::Inconsistent { no_curves: true, .. }, _) => {
                return Some(Curves::RuledOut);
            }
            (Excess::Consistent, _) => return Some(Curves::ForSpecialValues),
            _ => return (!self.choices.allows_no_curve).then_some(Curves::ForSpecialValues),
        };
        if !self.choices.allows_no_curve && !plan.origins.iter().any(|&k| row[k].is_exact()) {
            return Some(Curves::ForSpecialValues);
        }
        if finiteness.holds_throughout(&plan.template, &self.parameters) {
            return Some(Curves::RuledOut);
        }
        let values = exact();
        let used = || plan.origins.iter().map(|&k| &values[k]);
        let curves =
            if used().all(Measurement::is_exact) { Curves::RuledOut } else { Curves::ForSpecialValues };
        let is_enough = curves == Curves::RuledOut || !self.choices.allows_no_curve;
        (is_enough && finiteness.holds_at_midpoints(&plan.template, used())).then_some(curves)
    }

    /// Whether a coordinate of an exact row may be small and not zero, or is zero to too few places.
    fn may_hide_digits(&self) -> bool {
        let unknowns = self.plan.programs.unknowns;
        self.plan.zeros.iter().enumerate().any(|(unknown, &lasting)| {
            let discs = self.discs.iter().skip(unknown).step_by(unknowns);
            let about_zero = discs.filter(|disc| disc.re().abs().max(disc.im().abs()) <= disc.radius());
            about_zero.clone().count() > lasting
                || about_zero.clone().any(|disc| disc.radius() > self.choices.tolerance)
        })
    }

    fn are_apart_as_shown(&self) -> bool {
        let shown = |&(start, _): &(usize, bool)| &self.discs[start..][..self.choices.shown];
        let meet = |a, b| shown(a).iter().zip(shown(b)).all(|(a, b)| may_meet(&Discs, a, b));
        self.choices.shown == self.plan.programs.unknowns
            || self.listed.iter().enumerate().all(|(k, a)| !self.listed[..k].iter().any(|b| meet(a, b)))
    }

    /// Back to the caller's unknowns. Returns whether all stayed in range.
    fn unscale(&mut self) -> bool {
        for (disc, scale) in self.discs.iter_mut().zip(self.plan.scales.iter().cycle()) {
            // Only a part far under the radius can underflow.
            *disc = Disc::new(
                disc.re() * scale,
                disc.im() * scale,
                (disc.radius() * scale).max(1e-290).next_up(),
            );
        }
        self.discs.iter().all(|disc| disc.radius().is_finite())
    }

    /// Tries the slower tests on the boxes of one lane that failed or that meet another.
    fn reach_further(&mut self, lane: usize, control: &Control) -> Result<bool, Error> {
        let (Some(prover), n) = (&self.plan.prover, self.plan.programs.unknowns) else { return Ok(false) };
        let meets_another = |discs: &[Disc], k: usize, proved: &dyn Fn(usize) -> bool| {
            let meet =
                |other: &[Disc]| other.iter().zip(&discs[k * n..]).all(|(a, b)| may_meet(&Discs, a, b));
            discs.chunks_exact(n).enumerate().any(|(j, other)| j != k && proved(j) && meet(other))
        };
        let sharp = |k: usize| self.boxes[k].sharp.has(lane);
        let failed: Vec<_> =
            (0..self.boxes.len()).filter(|&k| !sharp(k) || meets_another(&self.discs, k, &sharp)).collect();
        for k in failed {
            let guess = self.boxes[k].centre.iter().map(|x| x.lane(lane)).collect();
            let root = prover.certify(guess, &self.parameters, control)?.ok();
            let usable = |root: &Root| (root.real || !root.may_be_real()) && self.is_sharp(root);
            let Some(root) = root.filter(usable) else { return Ok(false) };
            self.discs[k * n..][..n].copy_from_slice(&root.outline);
            self.listed[k].1 = root.real;
        }
        Ok(!(0..self.boxes.len()).any(|k| meets_another(&self.discs, k, &|j| j < k)))
    }

    fn is_sharp(&self, root: &Root) -> bool {
        let size = |disc: &Disc| if Discs.holds_zero(disc) { Discs.one() } else { *disc };
        let narrow = |disc: &Disc| {
            Discs.radius(disc) < Discs.magnitude(&size(disc)) * Magnitude::new(self.choices.tolerance, 0)
        };
        root.outline.iter().enumerate().all(|(unknown, disc)| root.is_input_limited(unknown) || narrow(disc))
    }
}
