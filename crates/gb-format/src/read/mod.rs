//! From bytes to a [`System`]: decode, recognise the layout, settle the ring, parse the equations.

mod atom;
mod constants;
pub(crate) mod decode;
mod definitions;
pub(crate) mod error;
mod expand;
mod expression;
mod field;
mod integers;
mod latex;
mod layout;
mod letters;
mod lexer;
mod limits;
mod names;
mod notes;
mod number;
mod options;
mod parser;
mod rewrite;
mod script;
mod unknowns;

use gb_arith::Rationals;
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};

pub use self::error::ReadError;
use self::error::{Fault, quoted};
use self::expand::Poly;
use self::field::Adjoined;
pub(crate) use self::field::FieldText;
use self::layout::Layout;
use self::lexer::Lexer;
pub use self::limits::MAX_INPUT_BYTES;
use self::limits::{MAX_VARIABLES, too_many_variables};
pub(crate) use self::names::{check_generators, check_names};
use self::number::Scalars;
pub use self::options::ReadOptions;
use self::parser::Parser;
#[cfg(feature = "answers")]
pub use self::rewrite::Rewritten;
use crate::system::prime_ring;
use crate::{Coefficients, Domain, System};

impl System {
    /// Reads a system in any supported form and encoding.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        with_layout(bytes, options.variables.as_deref().unwrap_or_default(), &|mut layout, text| {
            let coefficients = coefficients(&mut layout, options)?;
            let variables = match (&options.variables, layout.variables.take()) {
                (Some(chosen), Some((_, declared))) if *chosen != declared => {
                    // Weights and blocks belong to the variables that they were declared for.
                    if let Some(Ok(order @ (Order::Weights(_) | Order::Elimination(_)))) = &layout.order {
                        layout.order = Some(Err(format!("{order} on {}", declared.join(","))));
                    }
                    chosen.clone()
                }
                (Some(chosen), _) => chosen.clone(),
                (None, Some((_, declared))) => declared,
                (None, None) => unknowns::infer(&mut layout, coefficients.generators(), options)?,
            };
            let system = parse(&layout, variables, coefficients, options, text)?;
            if system.variables.is_empty() {
                return Err(Fault::invalid(layout.start(), "the input has no variable"));
            }
            Ok(system)
        })
    }

    /// Reads further exact polynomials, such as a basis, in the ring of this system's unknowns.
    ///
    /// Fails if the input declares another ring. Of `options`, only the control and the labels are used.
    pub fn read_in_ring(&self, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let options = ReadOptions::default().named(options.named).control(options.control.clone());
        with_layout(bytes, &self.variables, &|layout, text| {
            self.require_same_ring(&layout)?;
            let system = parse(&layout, self.variables.clone(), self.coefficients(), &options, text)?;
            if let Some(name) = system.parameter_names.first() {
                let cause =
                    format!("the coefficients must be exact and real here, and {} is not", quoted(name));
                return Err(Fault::invalid(layout.start(), cause));
            }
            Ok(system)
        })
    }

    fn require_same_ring(&self, layout: &Layout<'_>) -> Result<(), Fault> {
        let another = |at, theirs, ours| {
            let cause = format!("this is from another ring: it has {theirs}, the system has {ours}");
            Err(Fault::invalid(at, cause))
        };
        let Some((field_at, field)) = &layout.field else { return Ok(()) };
        if let Some((at, theirs)) = layout.variables.as_ref().filter(|(_, names)| *names != self.variables) {
            let list = |names: &[String]| format!("the variables {}", quoted(&names.join(",")));
            return another(*at, list(theirs), list(&self.variables));
        }
        match field.coefficients().map_err(|error| Fault::new(*field_at, error))? {
            theirs if theirs == self.coefficients() => Ok(()),
            theirs => another(*field_at, theirs.to_string(), self.coefficients().to_string()),
        }
    }
}

/// Gives the layout of the input, and its text, to `read`. `declared` are the variables known from outside it.
fn with_layout(
    bytes: &[u8],
    declared: &[String],
    read: &dyn Fn(Layout<'_>, &str) -> Result<System, Fault>,
) -> Result<System, ReadError> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Fault::limit(0, "the input is over the limit of 2 GiB").locate(""));
    }
    let text = &*decode::decode(bytes);
    let as_script = |language, masked: String| read(script::read(text, Lexer::new(&masked), language)?, text);
    let outcome = match script::singular_start(text) {
        Some(start) => script::mask(&text[start..], &script::SINGULAR)
            .map_err(|fault| fault.shifted(start))
            .and_then(|masked| as_script(&script::SINGULAR, " ".repeat(start) + &masked)),
        // Only what is nothing else is tried as a script, so no language can change what a plain file means.
        None => match layout::recognise(text, declared).and_then(|layout| read(layout, text)) {
            Err(fault) if !fault.is_limit() => match script::recognise(text) {
                Some((language, masked)) => as_script(language, masked),
                None if latex::is_latex(text) => {
                    let plain = &latex::translate(text).map_err(|fault| fault.locate(text))?;
                    let outcome = layout::bare(plain).and_then(|layout| read(layout, plain));
                    return outcome.map_err(|fault| fault.locate(plain));
                }
                None => Err(fault),
            },
            outcome => outcome,
        },
    };
    outcome.map_err(|fault| fault.locate(text))
}

/// The field that the input and the options describe together.
fn coefficients(layout: &mut Layout<'_>, options: &ReadOptions) -> Result<Coefficients, Fault> {
    let (at, declared) = layout.field.clone().unwrap_or_default();
    let mut field = declared.overridden_by(&options.field);
    if layout.has_parameters && matches!(field.adjoined, Adjoined::Nothing) {
        let listed =
            options.variables.clone().or_else(|| Some(layout.variables.clone()?.1)).unwrap_or_default();
        let mut names =
            layout.unlisted.take().map_or_else(|| unknowns::infer(layout, &listed, options), Ok)?;
        names.retain(|name| !listed.contains(name));
        if !names.is_empty() {
            layout
                .notes
                .push(format!("what the call does not list is a parameter: {}", quoted(&names.join(", "))));
            field.adjoined = Adjoined::Parameters(names);
        }
    }
    field.coefficients().map_err(|error| Fault::new(at, error))
}

fn parse(
    layout: &Layout<'_>,
    variables: Vec<String>,
    coefficients: Coefficients,
    options: &ReadOptions,
    text: &str,
) -> Result<System, Fault> {
    let here = |error| Fault::new(layout.start(), error);
    if variables.len() > MAX_VARIABLES {
        return Err(too_many_variables(0));
    }
    check_generators(&variables, coefficients.generators()).map_err(here)?;
    // A table gives numbers to the parameters.
    let is_model = !options.symbolic.is_empty()
        && !coefficients.parameters().is_empty()
        && coefficients.domain().characteristic() == 0;
    let (domain, from_table) = if is_model {
        (Domain::Rationals, coefficients.parameters())
    } else {
        (coefficients.domain(), &[][..])
    };
    let system = if let Some(field) = coefficients.general().filter(|_| !is_model) {
        let ring = Ring::new(field.clone(), variables.len(), Order::Grevlex).map_err(here)?;
        let mut parser = Parser::new(ring, layout, &variables, options);
        for (index, name) in field.generators().iter().enumerate() {
            parser.definitions.insert(name, parser.expander.ring.constant(field.generator(index)));
        }
        parser.constants = coefficients.parameters().to_vec();
        parser.system(&variables, text)
    } else if let Some(ring) = prime_ring(domain, variables.len()).map_err(here)? {
        Parser::new(ring, layout, &variables, options).system(&variables, text)
    } else {
        // Grevlex orders terms alike whatever the number of variables, so the ring can shrink afterwards.
        let ring = Ring::new(Rationals, MAX_VARIABLES, Order::Grevlex).map_err(here)?;
        let mut parser = Parser::new(ring, layout, &variables, options);
        from_table.iter().try_for_each(|name| parser.define_by_table(name))?;
        parser.system(&variables, text)
    };
    Ok(System { variables, ..system? })
}

impl<F: Scalars> Parser<'_, F> {
    /// The whole system, but for the names of its variables.
    #[cfg_attr(not(feature = "answers"), allow(unused_variables))]
    fn system(mut self, names: &[String], text: &str) -> Result<System, Fault> {
        let mut polynomials = self.equations()?;
        #[cfg(feature = "answers")]
        if self.options.rewriting
            && let Some(system) = self.rewritten(&polynomials, names, text)?
        {
            return Ok(system);
        }
        if let Some(fault) = self.refusal(self.atoms.first(), |_| true).filter(|_| !self.options.rewriting) {
            return Err(fault);
        }
        let ring =
            self.drop_unused(&mut polynomials).map_err(|error| Fault::new(self.layout.start(), error))?;
        let remarks = self.remarks();
        let (parameter_names, parameters) = self.parameters.into_iter().unzip();
        let equations = F::equations(ring, polynomials);
        Ok(System { variables: Vec::new(), equations, parameters, parameter_names, remarks, rewritten: None })
    }

    /// Forgets the parameters that cancelled or were never used, and gives the ring of those that are left.
    fn drop_unused(&mut self, polynomials: &mut [Poly<F>]) -> Result<Ring<F>, Error> {
        let (unknowns, ring) = (self.variables.len(), &self.expander.ring);
        if self.parameters.is_empty() {
            return ring.reshaped(unknowns, Order::Grevlex);
        }
        let mut used: Vec<_> =
            (0..unknowns + self.parameters.len()).map(|variable| variable < unknowns).collect();
        for (_, monomial) in polynomials.iter().flat_map(Polynomial::terms) {
            monomial.powers().for_each(|(variable, _)| used[variable] = true);
        }
        let kept: Vec<_> = (0..used.len()).filter(|&variable| used[variable]).collect();
        let mut flags = used[unknowns..].iter();
        self.parameters.retain(|_| flags.next() == Some(&true));
        let ring = ring.reshaped(kept.len(), Order::Grevlex)?;
        for polynomial in polynomials {
            let terms = std::mem::take(polynomial).into_terms().into_iter().map(|(coefficient, monomial)| {
                let powers =
                    monomial.powers().map(|(variable, e)| (kept.partition_point(|&v| v < variable), e));
                Ok((coefficient, Monomial::from_powers(powers)?))
            });
            *polynomial = ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)?;
        }
        Ok(ring)
    }
}
