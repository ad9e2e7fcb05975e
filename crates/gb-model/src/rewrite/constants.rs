//! The values of the parameters of a rewritten system.

use gb_arith::{Measurement, Rationals};

use super::atoms::Nature;
use super::{Parameter, Rewriting};
use crate::evaluate::{Evaluator, Value};

impl Rewriting<Rationals> {
    /// The value of each parameter, given that of each of the model's quantities. `None` where it could not be
    /// enclosed at the evaluator's precision.
    pub fn parameter_values(
        &self,
        evaluator: &Evaluator<'_>,
        quantities: &[Measurement],
    ) -> Vec<Option<Value>> {
        let unit = Measurement::imaginary_unit();
        // The variables of the atoms' arguments, past the unknowns.
        let mut values: Vec<_> =
            quantities.iter().chain([&unit]).map(|value| Some(evaluator.measurement(value))).collect();
        let first_atom = values.len();
        let has_constants = self.constant_atoms().next().is_some();
        for atom in self.atoms.iter().filter(|_| has_constants) {
            let variable = |index: usize| values[index.checked_sub(self.written())?].as_ref();
            let value = match atom.function {
                _ if atom.nature == Nature::Varying => None,
                Some(function) => evaluator
                    .polynomial(&atom.argument, &variable)
                    .and_then(|argument| evaluator.call(function, &argument)),
                None => evaluator.pi(),
            };
            values.push(value);
        }
        let value = |parameter: &Parameter| match *parameter {
            Parameter::Quantity(index) => values[index].clone(),
            Parameter::ImaginaryUnit => values[first_atom - 1].clone(),
            Parameter::Pi => evaluator.pi(),
            Parameter::Constant(place) => values[first_atom + place].clone(),
        };
        self.parameters.iter().map(value).collect()
    }

    /// Whether the parameter is a function of some quantity.
    pub fn follows_quantities(&self, parameter: Parameter) -> bool {
        self.atom_of(parameter).is_some_and(|atom| atom.nature == Nature::Measured)
    }

    /// Whether the parameter's variable is in some equation, and not only in inequalities.
    pub fn is_in_equations(&self, place: usize) -> bool {
        self.equations
            .iter()
            .any(|equation| equation.variables().any(|variable| variable == self.unknowns() + place))
    }

    /// Whether the equations hold a constant that may satisfy an algebraic identity. What holds for almost all
    /// values of the parameters may then fail for the true ones. π alone satisfies none.
    pub fn may_hide_identities(&self) -> bool {
        let is_constant = |place: &usize| matches!(self.parameters[*place], Parameter::Constant(_));
        (0..self.parameters.len()).filter(is_constant).any(|place| self.is_in_equations(place))
    }
}
