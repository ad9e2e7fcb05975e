//! From atoms and conditions to helper unknowns and their equations.

use gb_arith::Field;
use gb_poly::{Error, Monomial, Order, Polynomial, Ring, Term};
use gb_solve::{Constant, Rewriting};

use super::functions::lone;
use super::{Atom, Function};
use crate::System;
use crate::read::error::{Fault, ReadError, quoted};
use crate::read::expand::Poly;
use crate::read::lexer::Relation;
use crate::read::number::Scalars;
use crate::read::parser::Parser;
use crate::system::Remarks;

/// As a helper the root of a number is exact, but doubles the degree. Further ones are enclosed like π.
const MOST_EXACT_ROOTS: usize = 3;

/// The polynomial system that stands for equations which are not.
#[doc(hidden)]
#[derive(Debug, PartialEq, Eq)]
pub struct Rewritten {
    /// In the written unknowns and the helpers.
    pub system: System,
    /// The way back.
    pub rewriting: Rewriting,
    /// Why there is no ideal to speak of, unless the only conditions are `!=`.
    pub refusal: Option<ReadError>,
}

/// What becomes of each variable of the parser.
struct Places {
    /// Its new number, unless it is dropped.
    new: Vec<usize>,
    /// The atoms that become helpers, in order. The helpers of `!=` come after them.
    helpers: Vec<usize>,
    /// The parameters that are kept.
    parameters: Vec<usize>,
    rewriting: Rewriting,
}

fn renamed<E: Clone>(polynomial: &Polynomial<E>, new: &[usize]) -> Result<Vec<Term<E>>, Error> {
    let term = |(c, monomial): &Term<E>| {
        Ok((c.clone(), Monomial::from_powers(monomial.powers().map(|(v, e)| (new[v], e)))?))
    };
    polynomial.terms().iter().map(term).collect()
}

impl<E> Atom<E> {
    /// The unknown, if this is the cosine or the sine of one.
    fn angle(&self) -> Option<usize> {
        let is_angle = matches!(self.function, Function::Cos | Function::Sin) && !self.is_constant;
        self.argument.leading_monomial().and_then(lone).filter(|_| is_angle)
    }
}

impl<F: Scalars> Parser<'_, F> {
    /// The system as it is shown, with no equations but its [`Rewritten`] form; `None` if it needs none.
    pub(in crate::read) fn rewritten(
        &self,
        equations: &[Poly<F>],
        names: &[String],
        text: &str,
    ) -> Result<Option<System>, Fault> {
        let used = self.used_variables(equations)?;
        let atoms: Vec<_> = self.atoms.iter().filter(|atom| used[atom.variable]).collect();
        if atoms.is_empty() && self.conditions.is_empty() {
            return Ok(None);
        }
        let refusal = self.refusal(atoms.first().copied(), |relation| relation != Relation::Unequal);
        if !F::IS_RATIONALS
            && let Some(fault) = refusal
        {
            return Err(fault);
        }
        let places = self.places(&atoms, &used);
        let refusal = refusal.map(|fault| fault.locate(text));
        self.build(equations, &atoms, places, names, refusal)
            .map(Some)
            .map_err(|error| self.expander.fault(error))
    }

    /// Which variables the equations and conditions depend on. Fails if an angle also stands alone.
    fn used_variables(&self, equations: &[Poly<F>]) -> Result<Vec<bool>, Fault> {
        let mut used = vec![false; self.variables.len() + self.parameters.len()];
        let mut alone = used.clone();
        let mut mark = |used: &mut [bool], polynomial: &Poly<F>, is_solved: bool| {
            polynomial.variables().for_each(|v| (used[v], alone[v]) = (true, alone[v] || is_solved));
        };
        equations.iter().for_each(|equation| mark(&mut used, equation, true));
        self.conditions.iter().for_each(|c| mark(&mut used, &c.difference, c.relation == Relation::Unequal));
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            // A cosine that cancels restricts nothing, but a denominator does. Each angle needs its pair.
            used[atom.variable] |= atom.in_equation && atom.function == Function::Reciprocal;
            if atom.angle().is_some() && atom.function == Function::Sin {
                let pair = [self.atoms[index - 1].variable, atom.variable];
                let either = pair.iter().any(|&variable| used[variable]);
                pair.iter().for_each(|&variable| used[variable] = either);
            }
            if used[atom.variable] {
                mark(&mut used, &atom.argument, atom.angle().is_none());
            }
        }
        let twice = self
            .atoms
            .iter()
            .filter(|atom| used[atom.variable])
            .find(|atom| atom.angle().is_some_and(|v| alone[v]));
        let Some(atom) = twice else { return Ok(used) };
        let name = self
            .variables
            .iter()
            .find(|(_, variable)| Some(**variable) == atom.angle())
            .map_or("", |(name, _)| name);
        let term = quoted(&self.parameters[atom.variable - self.variables.len()].0);
        let cause = format!(
            "{term} cannot be made polynomial: {} stands both in an angle and outside one",
            quoted(name)
        );
        Err(Fault::invalid(atom.at, cause))
    }

    fn places(&self, atoms: &[&Atom<F::Element>], used: &[bool]) -> Places {
        let written = self.variables.len();
        let (mut new, mut helpers, mut exact_roots) = (Vec::from_iter(0..used.len()), Vec::new(), 0);
        let mut rewriting = Rewriting { written, ..Rewriting::default() };
        let mut is_parameter = used.to_vec();
        for atom in atoms {
            let is_number_root =
                atom.function == Function::Sqrt && atom.argument.variables().next().is_none();
            exact_roots += usize::from(is_number_root);
            let next = written + helpers.len();
            match (atom.function, atom.angle()) {
                (Function::Cos, Some(unknown)) => {
                    (new[atom.variable], is_parameter[atom.variable]) = (unknown, false);
                    continue;
                }
                (_, Some(unknown)) => rewriting.angles.push([unknown, next]),
                (Function::Sqrt, _) if !is_number_root || exact_roots <= MOST_EXACT_ROOTS => {
                    rewriting.roots.push((next, self.parameters[atom.variable - written].0.clone()));
                }
                (Function::Reciprocal, _) => {}
                _ => continue,
            }
            (new[atom.variable], is_parameter[atom.variable]) = (next, false);
            helpers.push(atom.variable);
        }
        rewriting.helpers =
            helpers.len() + self.conditions.iter().filter(|c| c.relation == Relation::Unequal).count();
        let parameters: Vec<_> = (written..used.len()).filter(|&variable| is_parameter[variable]).collect();
        let first = written + rewriting.helpers;
        parameters.iter().zip(first..).for_each(|(&variable, place)| new[variable] = place);
        rewriting
            .angles
            .iter()
            .zip(first + parameters.len()..)
            .for_each(|([unknown, _], place)| new[*unknown] = place);
        Places { new, helpers, parameters, rewriting }
    }

    fn build(
        &self,
        written: &[Poly<F>],
        atoms: &[&Atom<F::Element>],
        Places { new, helpers, parameters, mut rewriting }: Places,
        names: &[String],
        refusal: Option<ReadError>,
    ) -> Result<System, Error> {
        let (unknowns, field) = (rewriting.written + rewriting.helpers, self.expander.ring.field());
        let ring = |size| self.expander.ring.reshaped(size, Order::Grevlex);
        let (ring, shown_ring, widest) = (
            ring(unknowns + parameters.len())?,
            ring(names.len() + parameters.len())?,
            ring(new.len() + unknowns)?,
        );
        let moved = |polynomial: &Poly<F>| widest.polynomial(renamed(polynomial, &new)?);
        let mut equations = written.iter().map(moved).collect::<Result<Vec<_>, _>>()?;
        let (one, power) = (ring.constant(field.one()), |v, e| {
            ring.polynomial([(field.one(), Monomial::from_powers([(v, e)])?)])
        });
        let inverse_of = |helper, value: &Poly<F>| {
            Ok::<_, Error>(ring.sub(&ring.mul(&power(helper, 1)?, &moved(value)?)?, &one))
        };
        for atom in atoms {
            let (place, argument) = (new[atom.variable], || fractions::<F>(&moved(&atom.argument)?));
            let constant = match (atom.function, atom.angle()) {
                (Function::Cos, Some(_)) => continue,
                _ if helpers.contains(&atom.variable) => {
                    equations.push(match (atom.function, atom.angle()) {
                        (_, Some(unknown)) => {
                            ring.sub(&ring.add(&power(unknown, 2)?, &power(place, 2)?), &one)
                        }
                        (Function::Sqrt, _) => ring.sub(&power(place, 2)?, &moved(&atom.argument)?),
                        _ => inverse_of(place, &atom.argument)?,
                    });
                    continue;
                }
                (Function::Sqrt, _) => Constant::Sqrt(argument()?.terms()[0].0.to_integer()),
                (Function::Exp, _) => Constant::Exp(argument()?),
                (Function::Cos, _) => Constant::Cos(argument()?),
                (Function::Sin, _) => Constant::Sin(argument()?),
                _ => Constant::Pi,
            };
            rewriting.constants.push((place - unknowns, constant));
        }
        let mut next_helper = rewriting.written + helpers.len()..;
        for condition in &self.conditions {
            let positive = match condition.relation {
                Relation::Unequal => {
                    equations
                        .push(inverse_of(next_helper.next().unwrap_or_default(), &condition.difference)?);
                    continue;
                }
                Relation::Greater | Relation::AtLeast => moved(&condition.difference)?,
                Relation::Less | Relation::AtMost => {
                    widest.sub(&Polynomial::zero(), &moved(&condition.difference)?)
                }
            };
            rewriting.inequalities.push((fractions::<F>(&positive)?, condition.text.clone()));
        }
        let (parameter_names, parameters): (Vec<_>, Vec<_>) =
            parameters.iter().map(|variable| self.parameters[variable - names.len()].clone()).unzip();
        // No name that is read holds a `#`.
        let variables =
            names.iter().cloned().chain((1..=rewriting.helpers).map(|k| format!("#{k}"))).collect();
        let equations = F::equations(ring, equations);
        let system = System {
            variables,
            equations,
            parameters,
            parameter_names,
            remarks: Remarks::default(),
            rewritten: None,
        };
        Ok(System {
            variables: names.to_vec(),
            equations: F::equations(shown_ring, Vec::new()),
            parameters: system.parameters.clone(),
            parameter_names: system.parameter_names.clone(),
            remarks: self.remarks(),
            rewritten: Some(Rewritten { system, rewriting, refusal }.into()),
        })
    }
}

/// The same polynomial, whose field is known to be the rationals.
fn fractions<F: Scalars>(polynomial: &Poly<F>) -> Result<Polynomial<gb_arith::BigRational>, Error> {
    let ring = Ring::new(gb_arith::Rationals, u32::MAX as usize, Order::Grevlex)?;
    ring.image(polynomial, |c| F::fraction(c).cloned().unwrap_or_else(|| ring.field().zero()))
}
