//! From bytes to a [`System`]: decode, recognise the layout, settle the ring, parse the equations.

mod atom;
mod constants;
mod decode;
mod error;
mod expand;
mod expression;
mod layout;
mod lexer;
mod limits;
mod names;
mod number;
mod options;
mod parser;
mod unknowns;

use gb_arith::{BigRational, Measurement, Rationals};
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};
use hashbrown::HashMap;

pub use self::error::ReadError;
use self::error::{Fault, quoted};
use self::expand::{Expander, Poly};
use self::layout::{Body, Header};
pub use self::limits::MAX_INPUT_BYTES;
use self::limits::MAX_VARIABLES;
pub(crate) use self::names::check_names;
use self::number::Scalars;
pub use self::options::ReadOptions;
use self::parser::Parser;
use crate::system::prime_ring;
use crate::{Domain, Equations, System};

type Parameters = Vec<(String, Measurement)>;

impl System {
    /// Reads a system in any supported form and encoding.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        with_text(bytes, |text| {
            let (header, body) = layout::recognise(text, options.variables.as_deref().unwrap_or_default())?;
            let domain = match (options.domain, &header) {
                (None, Some(header)) => declared_domain(header)?,
                (chosen, _) => chosen.unwrap_or_default(),
            };
            let variables = match (&options.variables, header) {
                (Some(chosen), _) => chosen.clone(),
                (None, Some(header)) => header.variables,
                (None, None) => unknowns::infer(&body, &options.control)?,
            };
            let system = parse(&body, variables, domain, options)?;
            if system.variables.is_empty() {
                return Err(Fault::invalid(body.start.token.at, "the input has no variable"));
            }
            Ok(system)
        })
    }

    /// Reads further exact polynomials, such as a basis, in the ring of this system's unknowns.
    ///
    /// Fails if the input declares another ring. Of `options`, only the control is used.
    pub fn read_in_ring(&self, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        with_text(bytes, |text| {
            let (header, body) = layout::recognise(text, &self.variables)?;
            if let Some(header) = header {
                self.require_same_ring(&header)?;
            }
            let options = ReadOptions::default().control(options.control.clone());
            let system = parse(&body, self.variables.clone(), self.domain(), &options)?;
            if let Some(name) = system.parameter_names.first() {
                let cause =
                    format!("the coefficients must be exact and real here, and {} is not", quoted(name));
                return Err(Fault::invalid(body.start.token.at, cause));
            }
            Ok(system)
        })
    }

    fn require_same_ring(&self, header: &Header<'_>) -> Result<(), Fault> {
        let another = |at, theirs, ours| {
            Err(Fault::invalid(
                at,
                format!("this is from another ring: it has {theirs}, the system has {ours}"),
            ))
        };
        if header.variables != self.variables {
            let list = |names: &[String]| format!("the variables {}", quoted(&names.join(",")));
            return another(header.at, list(&header.variables), list(&self.variables));
        }
        match declared_domain(header)? {
            domain if domain == self.domain() => Ok(()),
            domain => another(header.characteristic.at, domain.to_string(), self.domain().to_string()),
        }
    }
}

fn with_text(bytes: &[u8], read: impl FnOnce(&str) -> Result<System, Fault>) -> Result<System, ReadError> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Fault::limit(0, "the input is over the limit of 2 GiB").locate(""));
    }
    let text = decode::decode(bytes);
    read(&text).map_err(|fault| fault.locate(&text))
}

fn declared_domain(header: &Header<'_>) -> Result<Domain, Fault> {
    header.characteristic.text.parse().map_err(|error| Fault::new(header.characteristic.at, error))
}

fn parse(
    body: &Body<'_>,
    variables: Vec<String>,
    domain: Domain,
    options: &ReadOptions,
) -> Result<System, Fault> {
    let here = |error| Fault::new(body.start.token.at, error);
    if variables.len() > MAX_VARIABLES {
        return Err(Fault::limit(0, format!("the variables are over the limit of {MAX_VARIABLES}")));
    }
    // Grevlex orders terms alike whatever the number of variables, so the ring can shrink afterwards.
    let (equations, parameters) = match prime_ring(domain, variables.len()).map_err(here)? {
        Some(ring) => {
            (Equations::Prime(ring.clone(), parse_in(ring, body, &variables, options)?.0), Vec::new())
        }
        None => {
            let ring = |size| Ring::new(Rationals, size, Order::Grevlex).map_err(here);
            let (mut polynomials, mut parameters) =
                parse_in(ring(MAX_VARIABLES)?, body, &variables, options)?;
            drop_unused(&mut parameters, &mut polynomials, variables.len()).map_err(here)?;
            (Equations::Rational(ring(variables.len() + parameters.len())?, polynomials), parameters)
        }
    };
    let (parameter_names, parameters) = parameters.into_iter().unzip();
    Ok(System { variables, equations, parameters, parameter_names })
}

fn parse_in<F: Scalars>(
    ring: Ring<F>,
    body: &Body<'_>,
    variables: &[String],
    options: &ReadOptions,
) -> Result<(Vec<Poly<F>>, Parameters), Fault> {
    let mut parser = Parser {
        lexer: body.start,
        dialect: body.dialect,
        expander: Expander::new(ring, &options.control),
        variables: variables.iter().map(String::as_str).zip(0..).collect(),
        definitions: HashMap::new(),
        parameters: Vec::new(),
        radius: options.radius.as_ref(),
        depth: 0,
        equation: (0, false),
        in_definition: false,
    };
    Ok((parser.equations(body)?, parser.parameters))
}

/// Forgets the parameters that cancelled or were never used, and numbers the others afresh.
fn drop_unused(
    parameters: &mut Parameters,
    polynomials: &mut [Polynomial<BigRational>],
    unknowns: usize,
) -> Result<(), Error> {
    if parameters.is_empty() {
        return Ok(());
    }
    let mut used: Vec<_> = (0..unknowns + parameters.len()).map(|variable| variable < unknowns).collect();
    for (_, monomial) in polynomials.iter().flat_map(Polynomial::terms) {
        monomial.powers().for_each(|(variable, _)| used[variable] = true);
    }
    let kept: Vec<_> = (0..used.len()).filter(|&variable| used[variable]).collect();
    let mut flags = used[unknowns..].iter();
    parameters.retain(|_| flags.next() == Some(&true));
    let ring = Ring::new(Rationals, kept.len(), Order::Grevlex)?;
    for polynomial in polynomials {
        let terms = std::mem::take(polynomial).into_terms().into_iter().map(|(coefficient, monomial)| {
            let powers = monomial.powers().map(|(variable, e)| (kept.partition_point(|&v| v < variable), e));
            Ok((coefficient, Monomial::from_powers(powers)?))
        });
        *polynomial = ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?;
    }
    Ok(())
}
