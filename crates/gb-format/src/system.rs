use std::sync::Arc;

use gb_arith::{BigRational, Field, GeneralElement, GeneralField, Measurement, PrimeField, Rationals};
use gb_model::internal::Rewriting;
use gb_poly::{Error, Order, Polynomial, Ring, Term};

use crate::read::{check_generators, check_names};
use crate::{Coefficients, Domain, ReadError};

/// Polynomials beside their ring, which is ordered by grevlex. Zero polynomials keep their places.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equations {
    /// Over the rationals. The ring's variables are the unknowns, then the [`System::parameters`].
    Rational(Ring<Rationals>, Vec<Polynomial<BigRational>>),
    /// Over a prime field, or in the Boolean ring.
    Prime(Ring<PrimeField>, Vec<Polynomial<u64>>),
    /// Over any other field.
    General(Ring<GeneralField>, Vec<Polynomial<GeneralElement>>),
}

/// Polynomial equations in named unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(crate) variables: Vec<String>,
    pub(crate) equations: Equations,
    pub(crate) parameters: Vec<Measurement>,
    pub(crate) parameter_names: Vec<String>,
    pub(crate) remarks: Remarks,
    pub(crate) written: Option<Arc<Written>>,
}

/// Equations that are not polynomial as they stand, or the model of a table.
#[doc(hidden)]
#[derive(Debug, PartialEq, Eq)]
pub struct Written {
    /// The model, and its polynomial form.
    pub rewritten: Rewritten,
    /// Why they are no ideal in the written unknowns. With `!=` alone they are.
    pub no_ideal: Option<ReadError>,
    /// Why they have no basis, not even in sines and cosines.
    pub no_basis: Option<ReadError>,
}

/// A [`Rewriting`] over any field.
#[doc(hidden)]
#[derive(Debug, PartialEq, Eq)]
pub enum Rewritten {
    /// Over the rationals.
    Rational(Rewriting<Rationals>),
    /// Over a prime field, or in the Boolean ring.
    Prime(Rewriting<PrimeField>),
    /// Over any other field.
    General(Rewriting<GeneralField>),
}

/// What the input said beside the system. It has no part in comparing two systems.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub(crate) notes: Vec<String>,
    /// The monomial order, or its text if `gb` does not have it.
    pub(crate) order: Option<Result<Order, String>>,
    pub(crate) constants: Vec<String>,
    pub(crate) origin: Option<String>,
    pub(crate) text: Option<String>,
}

impl PartialEq for Remarks {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Remarks {}

impl System {
    /// The system whose polynomials are the sums of the given terms, mapped into `domain`.
    pub fn from_terms(
        variables: Vec<String>,
        domain: Domain,
        polynomials: impl IntoIterator<Item = impl IntoIterator<Item = Term<BigRational>>>,
    ) -> Result<Self, Error> {
        let equations = match prime_ring(domain, variables.len())? {
            Some(ring) => Equations::Prime(ring.clone(), images(&ring, polynomials)?),
            None => {
                let ring = Ring::new(Rationals, variables.len(), Order::Grevlex)?;
                Equations::Rational(ring.clone(), images(&ring, polynomials)?)
            }
        };
        Self::from_equations(variables, equations)
    }

    /// The system of these equations, whose ring has the `variables` and is ordered by grevlex.
    #[doc(hidden)]
    pub fn from_equations(variables: Vec<String>, equations: Equations) -> Result<Self, Error> {
        check_names(&variables)?;
        if let Equations::General(ring, _) = &equations {
            check_generators(&variables, ring.field().generators())?;
        }
        let (parameters, parameter_names, remarks, written) = Default::default();
        Ok(Self { variables, equations, parameters, parameter_names, remarks, written })
    }

    /// The names of the unknowns, greatest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Where the coefficients lie, as far as a [`Domain`] can tell.
    pub fn domain(&self) -> Domain {
        self.coefficients().domain()
    }

    /// Where the coefficients lie.
    pub fn coefficients(&self) -> Coefficients {
        Coefficients::Basic(match &self.equations {
            Equations::Rational(..) => Domain::Rationals,
            Equations::Prime(ring, _) if ring.is_boolean() => Domain::Boolean,
            Equations::Prime(ring, _) => Domain::Prime(*ring.field()),
            Equations::General(ring, _) => return Coefficients::General(ring.field().clone()),
        })
    }

    /// The polynomials that are to vanish.
    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// The equations, if their only variables are the unknowns.
    #[doc(hidden)]
    pub fn exact_equations(&self) -> Result<&Equations, Error> {
        let mut parameters = self.parameter_names().iter().zip(self.parameters());
        match parameters.clone().find(|(_, value)| !value.is_exact()).or_else(|| parameters.next()) {
            None => Ok(self.equations()),
            Some((_, value)) if value.is_exact() => Err(Error::Invalid(
                "only `solve` and an approximate basis take complex coefficients: declare `I` as a variable, and add I^2+1 to the equations".to_owned(),
            )),
            Some((name, _)) => Err(Error::Invalid(format!(
                "only `solve` and an approximate basis take uncertain coefficients, and `{}` is one",
                name.escape_debug()
            ))),
        }
    }

    /// The uncertain quantities, and the imaginary unit, that occur in the equations.
    ///
    /// Each is one more variable after the unknowns. The imaginary unit's exponents are at most 1.
    pub fn parameters(&self) -> &[Measurement] {
        &self.parameters
    }

    /// For each parameter, its name, or else its text in the input.
    pub fn parameter_names(&self) -> &[String] {
        &self.parameter_names
    }

    /// What the reader passed over, or may have read otherwise than was meant: a sentence each.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// For a script or LaTeX, one line that says what it was read as.
    pub fn origin(&self) -> Option<&str> {
        self.remarks.origin.as_deref()
    }

    /// The equations as they were written, in `gb`'s syntax, if the options asked to keep them.
    #[doc(hidden)]
    pub fn text(&self) -> Option<&str> {
        self.remarks.text.as_deref()
    }

    /// The monomial order that the input declares, if any. Fails if that is none of [`Order`].
    pub fn order(&self) -> Result<Option<Order>, Error> {
        let unknown = |text: String| {
            Error::Invalid(format!("the input's order `{}` is not available", text.escape_debug()))
        };
        self.remarks.order.clone().transpose().map_err(unknown)
    }

    /// The equations as written, if they are not polynomial. The system itself then has none.
    #[doc(hidden)]
    pub fn written(&self) -> Option<&Written> {
        self.written.as_deref()
    }

    /// The names that the input defines without any unknown, but for those that follow from the columns of a table.
    #[doc(hidden)]
    pub fn constants(&self) -> &[String] {
        &self.remarks.constants
    }
}

/// The grevlex ring over `domain`, unless that is the rationals.
pub(crate) fn prime_ring(domain: Domain, variables: usize) -> Result<Option<Ring<PrimeField>>, Error> {
    match domain {
        Domain::Rationals => Ok(None),
        Domain::Prime(field) => Ring::new(field, variables, Order::Grevlex).map(Some),
        Domain::Boolean => Ring::boolean(variables, Order::Grevlex).map(Some),
        Domain::General { .. } => {
            Err(Error::Invalid("this field must be given as `Coefficients`".to_owned()))
        }
    }
}

fn images<F: Field>(
    ring: &Ring<F>,
    polynomials: impl IntoIterator<Item = impl IntoIterator<Item = Term<BigRational>>>,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    let field = ring.field();
    let image = |(fraction, monomial): Term<BigRational>| match field.rational(&fraction) {
        Some(coefficient) => Ok((coefficient, monomial)),
        None => Err(Error::Invalid(format!(
            "the denominator of {fraction} is divisible by the characteristic {}",
            field.characteristic()
        ))),
    };
    polynomials
        .into_iter()
        .map(|terms| ring.polynomial(terms.into_iter().map(image).collect::<Result<Vec<_>, _>>()?))
        .collect()
}
