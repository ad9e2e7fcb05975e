//! From atoms to the helpers and the parameters of the polynomial system, and their numbers in its ring.

use std::sync::Arc;

use gb_arith::{BigRational, Rationals};
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};

use super::atoms::{Atom, Atoms, Nature};
use super::{ANY_VARIABLES, Angle, ConstantRoots, Helper, HelperKind, Inequality, Parameter, Rewriting};
use crate::arithmetic::Poly;
use crate::fault::{Fault, quoted};
use crate::model::{Condition, Draft, Function, Node, Relation};
use crate::scalars::Scalars;

/// How each variable of the multiplied-out model is used.
struct Uses {
    /// It occurs in the polynomial system or in an inequality.
    occurs: Vec<bool>,
    /// It occurs where the solver must see it: anywhere but in an inequality or as an angle.
    is_solved_for: Vec<bool>,
    /// Something that occurs is computed from it.
    matters: Vec<bool>,
}

impl Uses {
    fn new<F: Scalars>(
        atoms: &Atoms<'_, F>,
        equations: &[Poly<F>],
        sides: &[Poly<F>],
        ring: &Ring<F>,
    ) -> Self {
        let none = vec![false; atoms.variable(atoms.list.len())];
        let mut uses = Self { occurs: none.clone(), is_solved_for: none.clone(), matters: none };
        equations.iter().for_each(|equation| uses.mark(equation, true));
        for (condition, sides) in atoms.model.conditions.iter().zip(sides.chunks(2)) {
            match condition.relation {
                Relation::Unequal => uses.mark(&ring.sub(&sides[0], &sides[1]), true),
                _ => sides.iter().for_each(|side| uses.mark(side, false)),
            }
        }
        for (place, atom) in atoms.list.iter().enumerate().rev() {
            let variable = atoms.variable(place);
            // A cosine that cancels restricts nothing, but a denominator does.
            uses.occurs[variable] |= atom.function == Some(Function::Reciprocal);
            if atom.angle().is_some() && atom.function == Some(Function::Sin) {
                let either = uses.occurs[variable] || uses.occurs[variable - 1];
                uses.occurs[variable - 1..=variable].fill(either);
            }
            if uses.occurs[variable] && atom.is_helper {
                uses.mark(&atom.argument, atom.angle().is_none());
            } else if uses.occurs[variable] || uses.matters[variable] {
                atom.argument.variables().for_each(|below| uses.matters[below] = true);
            }
        }
        uses
    }

    fn mark<E>(&mut self, polynomial: &Polynomial<E>, is_solved_for: bool) {
        for variable in polynomial.variables() {
            (self.occurs[variable], self.matters[variable]) = (true, true);
            self.is_solved_for[variable] |= is_solved_for;
        }
    }
}

fn kind<E>(atom: &Atom<E>) -> Option<HelperKind> {
    match atom.function.filter(|_| atom.is_helper)? {
        Function::Sin => Some(HelperKind::Sine),
        Function::Sqrt if atom.is_number_root() => Some(HelperKind::NumberRoot),
        Function::Sqrt if atom.nature == Nature::Varying => Some(HelperKind::Root),
        Function::Sqrt => Some(HelperKind::ConstantRoot),
        Function::Reciprocal => Some(HelperKind::Reciprocal),
        Function::Cos | Function::Exp => None,
    }
}

/// The new number of each variable, and what the new variables are.
struct Numbering {
    new: Vec<usize>,
    /// The helpers that are atoms, with their places among those.
    helpers: Vec<(HelperKind, usize)>,
    angles: Vec<Angle>,
    parameters: Vec<Parameter>,
    /// The number of variables without those for the angles themselves.
    size: usize,
    /// Whether every variable that matters keeps its number.
    is_identity: bool,
}

impl Numbering {
    fn new<F: Scalars>(atoms: &Atoms<'_, F>, uses: &Uses) -> Self {
        let (model, written) = (atoms.model, atoms.model.unknowns.len());
        let occurring =
            || atoms.list.iter().enumerate().filter(|(place, _)| uses.occurs[atoms.variable(*place)]);
        let mut helpers: Vec<_> =
            occurring().filter_map(|(place, atom)| Some((kind(atom)?, place))).collect();
        helpers.sort_unstable();
        let (mut new, mut angles) = (Vec::from_iter(0..uses.occurs.len()), Vec::new());
        for (&(_, place), variable) in helpers.iter().zip(written..) {
            new[atoms.variable(place)] = variable;
            if let Some(unknown) = atoms.list[place].angle() {
                new[atoms.variable(place - 1)] = unknown;
                angles.push(Angle { unknown, sine: variable });
            }
        }
        let quantities =
            (0..model.quantities.len()).map(|index| (written + index, Parameter::Quantity(index)));
        let constants = occurring().filter(|(_, atom)| !atom.is_helper).map(|(place, atom)| {
            (atoms.variable(place), atom.function.map_or(Parameter::Pi, |_| Parameter::Constant(place)))
        });
        let named = quantities.chain([(atoms.unit(), Parameter::ImaginaryUnit)]);
        let unequal = model.conditions.iter().filter(|condition| condition.relation == Relation::Unequal);
        let (mut size, mut parameters) = (written + helpers.len() + unequal.count(), Vec::new());
        for (variable, parameter) in named.filter(|(variable, _)| uses.matters[*variable]).chain(constants) {
            new[variable] = size;
            size += 1;
            parameters.push(parameter);
        }
        for (angle, variable) in angles.iter().zip(size..) {
            new[angle.unknown] = variable;
        }
        let is_identity = new.iter().enumerate().all(|(old, &new)| old == new || !uses.matters[old]);
        Self { new, helpers, angles, parameters, size, is_identity }
    }

    fn renamed<F: Scalars>(&self, ring: &Ring<F>, polynomial: Poly<F>) -> Result<Poly<F>, Error> {
        if self.is_identity || polynomial.variables().all(|variable| self.new[variable] == variable) {
            return Ok(polynomial);
        }
        let terms = polynomial.into_terms().into_iter().map(|(coefficient, monomial)| {
            Ok((coefficient, Monomial::from_powers(monomial.powers().map(|(v, e)| (self.new[v], e)))?))
        });
        ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)
    }
}

/// `sides` are the left and the right side of each condition in turn.
pub(super) fn place<F: Scalars>(
    model: &Arc<Draft>,
    wide: &Ring<F>,
    atoms: &Atoms<'_, F>,
    equations: Vec<Poly<F>>,
    sides: &[Poly<F>],
) -> Result<Rewriting<F>, Fault> {
    let uses = Uses::new(atoms, &equations, sides, wide);
    let numbering = Numbering::new(atoms, &uses);
    for &(_, place) in &numbering.helpers {
        let atom = &atoms.list[place];
        if let Some(unknown) = atom.angle().filter(|&unknown| uses.is_solved_for[unknown]) {
            let (term, name) = (quoted(&model.text(atom.source)), quoted(&model.unknowns[unknown]));
            let cause =
                format!("{term} cannot be made polynomial: {name} stands both in an angle and outside one");
            return Err(Fault::invalid(model.span(atom.source).start, cause));
        }
    }
    build(model, wide, atoms, equations, sides, numbering).map_err(|error| Fault::new(0, error))
}

fn build<F: Scalars>(
    model: &Arc<Draft>,
    wide: &Ring<F>,
    atoms: &Atoms<'_, F>,
    equations: Vec<Poly<F>>,
    sides: &[Poly<F>],
    numbering: Numbering,
) -> Result<Rewriting<F>, Error> {
    let ring = wide.reshaped(numbering.size, Order::Grevlex)?;
    let renamed = |polynomial: &Poly<F>| numbering.renamed(wide, polynomial.clone());
    let (mut helpers, mut inequalities) = (Vec::new(), Vec::new());
    for &(kind, place) in &numbering.helpers {
        let Atom { argument, source, .. } = &atoms.list[place];
        let text = match model.node(*source) {
            Node::Call(Function::Reciprocal, divisor) => format!("{} = 0", model.text(*divisor)),
            _ => model.text(*source),
        };
        helpers.push(Helper { kind, argument: renamed(argument)?, source: *source, text });
    }
    for (&condition, sides) in model.conditions.iter().zip(sides.chunks(2)) {
        let Condition { left, relation, right } = condition;
        let difference = renamed(&wide.sub(&sides[0], &sides[1]))?;
        let excess = match relation {
            Relation::Unequal => {
                let text = format!("{} = {}", model.text(left), model.text(right));
                helpers.push(Helper { kind: HelperKind::Unequal, argument: difference, source: left, text });
                continue;
            }
            Relation::Greater | Relation::AtLeast => difference,
            Relation::Less | Relation::AtMost => wide.sub(&Polynomial::zero(), &difference),
        };
        let is_strict = matches!(relation, Relation::Greater | Relation::Less);
        let (excess, left) = (fractions(wide, &excess)?, fractions(wide, &renamed(&sides[0])?)?);
        inequalities.push(Inequality { condition, excess, left, is_strict });
    }
    let mut equations = equations
        .into_iter()
        .map(|equation| numbering.renamed(wide, equation))
        .collect::<Result<Vec<_>, _>>()?;
    for (helper, variable) in helpers.iter().zip(model.unknowns.len()..) {
        equations.push(defining_equation(&ring, helper, variable, &numbering.angles)?);
    }
    let over_rationals = |atom: &Atom<F::Element>| {
        let Atom { function, source, nature, is_helper, .. } = *atom;
        Ok(Atom { function, argument: fractions(wide, &atom.argument)?, source, nature, is_helper })
    };
    let could_be_more_exact = atoms.is_short_of_roots && atoms.roots == ConstantRoots::Few;
    let atoms =
        atoms.list.iter().filter(|_| F::IS_RATIONALS).map(over_rationals).collect::<Result<_, Error>>()?;
    let Numbering { angles, parameters, .. } = numbering;
    Ok(Rewriting {
        model: model.clone(),
        ring,
        equations,
        helpers,
        angles,
        parameters,
        inequalities,
        could_be_more_exact,
        atoms,
    })
}

fn defining_equation<F: Scalars>(
    ring: &Ring<F>,
    helper: &Helper<F::Element>,
    variable: usize,
    angles: &[Angle],
) -> Result<Poly<F>, Error> {
    let one = ring.field().one();
    let square = |variable| ring.polynomial([(one.clone(), Monomial::from_powers([(variable, 2)])?)]);
    Ok(match angles.iter().find(|angle| angle.sine == variable) {
        Some(angle) => ring.sub(&ring.add(&square(angle.unknown)?, &square(variable)?), &ring.constant(one)),
        None if helper.kind.is_root() => ring.sub(&square(variable)?, &helper.argument),
        None => ring
            .sub(&ring.mul_term(&helper.argument, &one, &Monomial::variable(variable))?, &ring.constant(one)),
    })
}

/// The same polynomial, whose field is known to be the rationals.
fn fractions<F: Scalars>(ring: &Ring<F>, polynomial: &Poly<F>) -> Result<Polynomial<BigRational>, Error> {
    Ring::new(Rationals, ANY_VARIABLES, Order::Grevlex)?
        .image(polynomial, |coefficient| ring.field().fraction(coefficient).unwrap_or_default())
}
