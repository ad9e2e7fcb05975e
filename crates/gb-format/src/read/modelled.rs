//! From the model that was read to a [`System`] over its field.

use std::sync::Arc;

use gb_arith::{Measurement, Rationals};
use gb_model::internal::{ConstantRoots, Draft, HelperKind, Obstacle, Parameter, Rewriting, Scalars};
use gb_poly::{Order, Polynomial, Ring};

use super::error::{Fault, Locate};
use super::options::ReadOptions;
use crate::system::{Remarks, prime_ring};
use crate::{Coefficients, Equations, Rewritten, System, Written};

type Polynomials<E> = Vec<Polynomial<E>>;

/// How a field's polynomials go into the types that hide the field.
struct Hiding<F: Scalars> {
    equations: fn(Ring<F>, Polynomials<F::Element>) -> Equations,
    rewritten: fn(Rewriting<F>) -> Rewritten,
}

/// `text` is what the model was read from.
pub(super) fn system(
    model: Draft,
    coefficients: &Coefficients,
    options: &ReadOptions,
    text: &str,
    at: usize,
) -> Result<System, Fault> {
    if model.eliminated > 0 && (!options.rewriting || options.symbolic.is_some()) {
        return Err(Fault::invalid(at, "an elimination is not read here: give the polynomials of its basis"));
    }
    let at_start = |error| Fault::new(0, error);
    if let Some(field) = coefficients.general() {
        let ring = Ring::new(field.clone(), 0, Order::Grevlex).map_err(at_start)?;
        Hiding { equations: Equations::General, rewritten: Rewritten::General }
            .system(model, &ring, options, text)
    } else if let Some(ring) = prime_ring(coefficients.domain(), 0).map_err(at_start)? {
        Hiding { equations: Equations::Prime, rewritten: Rewritten::Prime }
            .system(model, &ring, options, text)
    } else {
        let ring = Ring::new(Rationals, 0, Order::Grevlex).map_err(at_start)?;
        Hiding { equations: Equations::Rational, rewritten: Rewritten::Rational }
            .system(model, &ring, options, text)
    }
}

impl<F: Scalars> Hiding<F> {
    fn system(
        &self,
        model: Draft,
        ring: &Ring<F>,
        options: &ReadOptions,
        text: &str,
    ) -> Result<System, Fault> {
        let rewriting = Rewriting::new(Arc::new(model), ring, ConstantRoots::Few, &options.control)?;
        let refusal =
            |counts| rewriting.obstacle(counts).map(|Obstacle { at, cause }| Fault::invalid(at, cause));
        if let Some(fault) = refusal(|_| true).filter(|_| !options.rewriting) {
            return Err(fault);
        }
        if let Some(fault) =
            refusal(|kind| kind != HelperKind::Unequal).filter(|_| rewriting.model.eliminated > 0)
        {
            return Err(fault);
        }
        let (model, named) = (&rewriting.model, rewriting.named_parameters());
        let value = |parameter: &Parameter| match parameter {
            Parameter::Quantity(index) => model.quantities[*index].value.clone(),
            _ => Measurement::imaginary_unit(),
        };
        let variables = model.unknowns[..model.unknowns.len() - model.eliminated].to_vec();
        let ring = ring.reshaped(variables.len() + named.len(), Order::Grevlex);
        let ring = ring.map_err(|error| Fault::new(0, error))?;
        let mut system = System {
            variables,
            equations: (self.equations)(ring.clone(), Vec::new()),
            parameters: named.iter().map(value).collect(),
            parameter_names: named.iter().map(|&parameter| rewriting.name(parameter)).collect(),
            remarks: Remarks::default(),
            written: None,
        };
        if rewriting.is_trivial() && options.symbolic.is_none() {
            system.equations = (self.equations)(ring, rewriting.equations);
            return Ok(system);
        }
        if rewriting.is_trivial() {
            system.equations = (self.equations)(ring, rewriting.equations.clone());
        }
        let located = |counts| refusal(counts).map(|fault| fault.locate(text));
        system.written = Some(Arc::new(Written {
            no_ideal: located(|kind| kind != HelperKind::Unequal),
            no_basis: located(|kind| !matches!(kind, HelperKind::Unequal | HelperKind::Sine)),
            rewritten: (self.rewritten)(rewriting),
        }));
        Ok(system)
    }
}
