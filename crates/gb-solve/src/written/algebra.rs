//! What no disc can show: that a polynomial is exactly zero at a solution, or exactly real.

use gb_arith::{Approximate, Field, LongDisc, Rationals};
use gb_engine::{Exact, Goal, saturation};
use gb_model::internal::Value;
use gb_poly::{Error, Monomial};
use hashbrown::HashMap;
use num_traits::One;

use super::instance::Instance;
use crate::certify::{Root, long_enough, may_meet};
use crate::solutions::{Enclosure, Extent};
use crate::system::{Equation, Problem, ring};
use crate::{Context, Solution};

/// Answers questions about the solutions of the polynomial form. Each is worked out once for all of them.
pub(super) struct Algebra<'a> {
    instance: &'a Instance<'a>,
    boxes: Vec<Root>,
    /// Whether each solution is in a box, and each box has one.
    is_complete: bool,
    /// For some more equations, the multiplicity with them of each box's solution that is proved to satisfy them.
    common: HashMap<Vec<Equation>, Vec<Option<usize>>>,
    /// For a polynomial, all its values on the solutions, and whether each is real. Empty if they are not known.
    values: HashMap<Equation, Vec<(LongDisc, bool)>>,
}

impl<'a> Algebra<'a> {
    pub(super) fn new(instance: &'a Instance<'a>, all: &Enclosure) -> Self {
        let boxes = all.boxes.iter().map(Solution::as_root).collect();
        Self {
            instance,
            boxes,
            is_complete: all.is_complete(),
            common: HashMap::new(),
            values: HashMap::new(),
        }
    }

    /// True only if `polynomial` is proved to vanish at the solution in this box.
    pub(super) fn vanishes(&mut self, polynomial: &Equation, index: usize) -> Result<bool, Error> {
        Ok(self.multiplicity_with(vec![polynomial.clone()], index)?.is_some())
    }

    /// The multiplicity of the solution in this box once `more` equations are added, if it is proved to satisfy them.
    pub(super) fn multiplicity_with(
        &mut self,
        more: Vec<Equation>,
        index: usize,
    ) -> Result<Option<usize>, Error> {
        if !self.common.contains_key(&more) {
            let found = match &more[..] {
                _ if self.instance.is_exact() && more.iter().all(|f| self.has_exact_coefficients(f)) => {
                    self.by_common_solutions(&more)?
                }
                [polynomial] => self.by_saturation(polynomial)?,
                _ => vec![None; self.boxes.len()],
            };
            self.common.insert(more.clone(), found);
        }
        Ok(self.common[&more][index])
    }

    fn has_exact_coefficients(&self, polynomial: &Equation) -> bool {
        let (unknowns, parameters) = (self.instance.rewriting.unknowns(), &self.instance.parameters);
        let mut places = polynomial.variables().filter_map(|variable| variable.checked_sub(unknowns));
        places.all(|place| parameters.get(place).is_some_and(|value| value.is_exact()))
    }

    /// A certified solution of the larger system is one of the smaller, so it is that of the one box that it meets.
    fn by_common_solutions(&self, more: &[Equation]) -> Result<Vec<Option<usize>>, Error> {
        let mut found = vec![None; self.boxes.len()];
        if !self.is_complete {
            return Ok(found);
        }
        let Extent::Finite(common) = self.instance.solve_with(more, &self.instance.side_options())?.extent
        else {
            return Ok(found);
        };
        for witness in common.boxes.iter().map(Solution::as_root) {
            let mut met = (0..self.boxes.len()).filter(|&index| self.boxes[index].may_meet(&witness));
            if let (Some(index), None) = (met.next(), met.next()) {
                found[index] = Some(witness.multiplicity);
            }
        }
        Ok(found)
    }

    /// The equations, and `polynomial` in the same variables. That is `None` if it vanishes identically.
    fn problem_with(&self, polynomial: &Equation) -> Result<(Problem, Option<Equation>), Error> {
        let Instance { rewriting, parameters, control, .. } = self.instance;
        let problem =
            |equations: &[Equation]| Problem::new(rewriting.unknowns(), equations, parameters, control);
        let mut both = problem(&[&rewriting.equations[..], std::slice::from_ref(polynomial)].concat())?;
        let is_zero = problem(std::slice::from_ref(polynomial))?.equations.is_empty();
        let last = if is_zero { None } else { both.equations.pop() };
        Ok((both, last))
    }

    /// With the parameters as variables, h·gᵏ is in the ideal for each h of its saturation by g. So g vanishes at
    /// every solution at which some h does not, whatever the values of the parameters.
    fn by_saturation(&self, polynomial: &Equation) -> Result<Vec<Option<usize>>, Error> {
        let (system, Some(g)) = self.problem_with(polynomial)? else {
            return Ok(vec![Some(1); self.boxes.len()]);
        };
        let (options, control) = (self.instance.side_options(), self.instance.control);
        let mut context = Context::new(&options, control)?;
        // That basis may be long, so a cheap one first shows whether g vanishes anywhere for almost all values.
        let with_g = system.with_equations([&system.equations[..], std::slice::from_ref(&g)].concat());
        if context.modular_basis(&with_g)?.size.dimension().is_none() {
            return Ok(vec![None; self.boxes.len()]);
        }
        let (size, extended) = (system.variables(), system.extended(control)?);
        let (wider, generators) = saturation(&ring(Rationals, size)?, &extended.equations, &[g])?;
        let (mut goal, mut settings) = (Goal::default(), context.settings());
        (goal.eliminated, settings.proof) = (vec![size], true);
        let saturated = Rationals::basis(&wider, &generators, &goal, &settings)?.list.to_vec();
        let evaluator = &self.instance.evaluator;
        let parameters: Vec<_> = system.parameters.iter().map(|value| evaluator.measurement(value)).collect();
        let vanishes_in = |root: &Root| {
            let point: Vec<_> = root.point.iter().map(|disc| Value::complex(disc.clone())).collect();
            let variable = |index: usize| point.get(index).or_else(|| parameters.get(index - point.len()));
            let mut values = saturated.iter().filter_map(|h| evaluator.polynomial(h, &variable));
            values.any(|value| !evaluator.discs.holds_zero(&value.disc)).then_some(root.multiplicity)
        };
        Ok(self.boxes.iter().map(vanishes_in).collect())
    }

    /// Whether `polynomial` is real at the solution where it has this `value`, if that can be told. Its values are
    /// the roots of one polynomial over Q, and each of those is proved real or not.
    pub(super) fn is_real(&mut self, polynomial: &Equation, value: &Value) -> Result<Option<bool>, Error> {
        if !self.instance.is_exact() || !self.has_exact_coefficients(polynomial) {
            return Ok(None);
        }
        if !self.values.contains_key(polynomial) {
            self.values.insert(polynomial.clone(), self.values_of(polynomial)?);
        }
        let is_near = |(root, _): &&(LongDisc, bool)| may_meet(&long_enough(root), root, &value.disc);
        let mut near = self.values[polynomial].iter().filter(is_near).map(|(_, is_real)| *is_real);
        Ok(near.next().filter(|&first| near.all(|other| other == first)))
    }

    fn values_of(&self, polynomial: &Equation) -> Result<Vec<(LongDisc, bool)>, Error> {
        let (system, Some(g)) = self.problem_with(polynomial)? else {
            return Ok(vec![(self.instance.evaluator.discs.zero(), true)]);
        };
        let (options, control) = (self.instance.side_options(), self.instance.control);
        let (value, mut generators) = (system.variables(), system.extended(control)?.equations);
        let ring = ring(Rationals, value + 1)?;
        generators.push(ring.sub(&ring.polynomial([(One::one(), Monomial::variable(value))])?, &g));
        let (mut goal, mut settings) = (Goal::default(), Context::new(&options, control)?.settings());
        (goal.eliminated, settings.proof) = ((0..value).collect(), options.proof);
        let eliminant = Rationals::basis(&ring, &generators, &goal, &settings)?.list.to_vec();
        Ok(match crate::evidence(1, &eliminant, &[], &options, control)?.extent {
            Extent::Finite(roots) if roots.is_complete() => {
                roots.boxes.iter().map(|root| (root.as_root().point.swap_remove(0), root.is_real())).collect()
            }
            _ => Vec::new(),
        })
    }
}
