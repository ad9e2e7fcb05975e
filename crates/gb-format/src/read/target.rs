//! Settles the ring, from what the input declares and what the caller asks for.

use gb_arith::Measurement;
use gb_model::Expression;
use gb_model::internal::{Draft, Fault, Node, Span, quoted};
use gb_poly::Order;
use num_traits::{One, Zero};

use super::builder::Builder;
use super::evaluate::Evaluator;
use super::field::FieldText;
use super::limits::{MAX_VARIABLES, too_many_variables};
use super::names::check_generators;
use super::options::ReadOptions;
use crate::system::Remarks;
use crate::{Coefficients, Domain, System};

/// What the input declares beside its equations.
#[derive(Default)]
pub(super) struct Declared {
    /// The offset of their declaration, and the variables.
    pub(super) variables: Option<(usize, Vec<String>)>,
    /// The offset of its declaration, and the field.
    pub(super) field: Option<(usize, FieldText)>,
    /// The monomial order, or its text if `gb` does not have it.
    pub(super) order: Option<Result<Order, String>>,
}

impl Declared {
    /// Weights and blocks belong to the variables that they were declared for.
    pub(super) fn forget_blocks(&mut self) {
        if let (Some(Ok(order @ (Order::Weights(_) | Order::Elimination(_)))), Some((_, names))) =
            (&self.order, &self.variables)
        {
            self.order = Some(Err(format!("{order} on {}", names.join(","))));
        }
    }
}

/// What the input was taken to be, if not `gb`'s own syntax.
pub(super) struct Origin {
    pub(super) form: &'static str,
    /// Where the system is named.
    pub(super) line: Option<usize>,
}

/// All that was read, before it is multiplied out.
pub(super) struct Reading {
    pub(super) model: Draft,
    pub(super) coefficients: Coefficients,
    pub(super) remarks: Remarks,
    pub(super) origin: Option<Origin>,
    /// The offset of the first equation.
    pub(super) at: usize,
}

pub(super) struct Target<'a> {
    pub(super) options: &'a ReadOptions,
    /// The system whose ring the input must have.
    pub(super) ring: Option<&'a System>,
}

impl<'a> Target<'a> {
    /// The variables that are known from outside the input.
    pub(super) fn variables(&self) -> Option<&'a [String]> {
        self.ring.map(System::variables).or(self.options.variables.as_deref())
    }

    /// The variables, unless they must be inferred.
    pub(super) fn settle_variables(&self, declared: &mut Declared) -> Option<Vec<String>> {
        let own = declared.variables.as_ref().map(|(_, names)| &names[..]);
        let variables = self.variables().or(own)?.to_vec();
        if own.is_some_and(|own| own != variables) {
            declared.forget_blocks();
        }
        Some(variables)
    }

    /// The field that the input and the options describe together.
    pub(super) fn coefficients(&self, declared: &Declared) -> Result<Coefficients, Fault> {
        let (at, field) = declared.field.clone().unwrap_or_default();
        let own =
            || field.overridden_by(&self.options.field).coefficients().map_err(|error| Fault::new(at, error));
        let Some(system) = self.ring else { return own() };
        let another = |at, theirs, ours| {
            Err(Fault::invalid(
                at,
                format!("this is from another ring: it has {theirs}, the system has {ours}"),
            ))
        };
        if declared.field.is_none() {
            return Ok(system.coefficients());
        }
        if let Some((at, theirs)) =
            declared.variables.as_ref().filter(|(_, names)| *names != system.variables)
        {
            let list = |names: &[String]| format!("the variables {}", quoted(&names.join(",")));
            return another(*at, list(theirs), list(&system.variables));
        }
        match own()? {
            theirs if theirs == system.coefficients() => Ok(theirs),
            theirs => another(at, theirs.to_string(), system.coefficients().to_string()),
        }
    }

    /// The columns of a table, if they give numbers to the parameters of this field.
    fn columns(&self, coefficients: &Coefficients) -> Option<&'a [String]> {
        let has_parameters =
            !coefficients.parameters().is_empty() && coefficients.domain().characteristic() == 0;
        self.options.symbolic.as_deref().filter(|columns| has_parameters && !columns.is_empty())
    }

    /// The name and the expression of each generator of the field.
    pub(super) fn generators(
        &self,
        builder: &mut Builder<'_>,
        variables: &[String],
        coefficients: &Coefficients,
        at: usize,
    ) -> Result<Vec<(String, Expression)>, Fault> {
        if variables.len() > MAX_VARIABLES {
            return Err(too_many_variables(0));
        }
        check_generators(variables, coefficients.generators()).map_err(|error| Fault::new(at, error))?;
        let span = Span { start: at, end: at };
        let mut expression = |index, name: &String| match self.columns(coefficients) {
            None => Ok(builder.model.push(Node::Generator(index), span)),
            Some(columns) if columns.contains(name) => {
                builder.column(name, Measurement::real(One::one(), Zero::zero()), span)
            }
            Some(_) => Err(Fault::invalid(at, format!("the parameter {} has no column", quoted(name)))),
        };
        coefficients
            .generators()
            .iter()
            .enumerate()
            .map(|(index, name)| Ok((name.clone(), expression(index, name)?)))
            .collect()
    }

    pub(super) fn reading(
        &self,
        mut evaluator: Evaluator<'_>,
        coefficients: Coefficients,
        declared: Declared,
        at: usize,
    ) -> Reading {
        if self.options.named && !evaluator.has_label {
            evaluator.notes.push(
                "--named is not used: no equation begins with `NAME =` and a name that occurs only there"
                    .to_owned(),
            );
        }
        if self.options.radius.is_some() && !evaluator.has_decimal {
            evaluator.notes.push("--radius is not used: there is no number with a decimal point".to_owned());
        }
        let constants = coefficients.parameters().iter().cloned().chain(evaluator.constants).collect();
        let remarks =
            Remarks { notes: evaluator.notes, order: declared.order, constants, ..Remarks::default() };
        let coefficients =
            if self.columns(&coefficients).is_some() { Domain::Rationals.into() } else { coefficients };
        Reading { model: evaluator.builder.model, coefficients, remarks, origin: None, at }
    }
}
