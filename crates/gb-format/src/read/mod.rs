//! From bytes to a [`System`]: decode, recognise the layout, settle the ring, parse the equations.

mod atom;
mod builder;
pub(crate) mod decode;
pub(crate) mod error;
mod expression;
mod field;
mod integers;
mod latex;
mod layout;
mod letters;
mod lexer;
mod limits;
mod modelled;
mod names;
mod notes;
mod number;
mod options;
mod parser;
mod script;
mod unknowns;

use gb_arith::Measurement;
use gb_model::internal::{Node, Span};
use gb_poly::Order;
use num_traits::{One, Zero};

pub use self::error::ReadError;
use self::error::{Fault, Locate, quoted};
use self::field::Adjoined;
pub(crate) use self::field::FieldText;
use self::layout::Layout;
use self::lexer::Lexer;
pub use self::limits::MAX_INPUT_BYTES;
use self::limits::{MAX_VARIABLES, too_many_variables};
pub(crate) use self::names::{check_generators, check_names};
pub use self::options::ReadOptions;
use self::parser::Parser;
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
    let mut parser = Parser::new(layout, &variables, options)?;
    parser.is_modular = coefficients.domain().characteristic() != 0;
    parser.constants = coefficients.parameters().to_vec();
    // A table gives numbers to the parameters.
    let columns = options.symbolic.as_ref().filter(|columns| !columns.is_empty() && !parser.is_modular);
    let columns = columns.filter(|_| !coefficients.parameters().is_empty());
    for (index, name) in coefficients.generators().iter().enumerate() {
        let leaf = match columns {
            None => Node::Generator(index),
            Some(columns) if columns.contains(name) => {
                parser.builder.column(name, Measurement::real(One::one(), Zero::zero()), Span::default())?;
                Node::Quantity(index)
            }
            Some(_) => {
                return Err(Fault::invalid(
                    layout.start(),
                    format!("the parameter {} has no column", quoted(name)),
                ));
            }
        };
        parser.leaves.insert(name, leaf);
    }
    parser.builder.model.generators = coefficients.generators().to_vec();
    parser.equations()?;
    let coefficients = if columns.is_some() { Domain::Rationals.into() } else { coefficients.clone() };
    let remarks = parser.remarks();
    Ok(System { remarks, ..modelled::system(parser.builder.model, &coefficients, options, text)? })
}
