//! From bytes to a [`System`]: decode, recognise the form, parse, evaluate, and multiply out.

mod builder;
mod coefficients;
pub(crate) mod decode;
pub(crate) mod error;
mod evaluate;
mod field;
mod latex;
mod layout;
mod limits;
mod modelled;
mod names;
mod notes;
mod number;
mod options;
mod plain;
mod script;
mod shown;
mod syntax;
mod target;
mod unknowns;

pub use self::error::ReadError;
use self::error::{Fault, Locate, quoted};
pub(crate) use self::field::FieldText;
pub use self::limits::MAX_INPUT_BYTES;
pub(crate) use self::names::{check_generators, check_names};
pub use self::options::ReadOptions;
use self::script::{prompts, recognise};
use self::target::{Origin, Reading, Target};
use crate::System;

impl System {
    /// Reads a system in any supported form and encoding.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        read(bytes, &Target { options, ring: None })
    }

    /// Reads further exact polynomials, such as a basis, in the ring of this system's unknowns.
    ///
    /// Fails if the input declares another ring. Of `options`, only the control and the labels are used.
    pub fn read_in_ring(&self, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let options = ReadOptions::default().named(options.named).control(options.control.clone());
        read(bytes, &Target { options: &options, ring: Some(self) })
    }
}

fn read(bytes: &[u8], target: &Target<'_>) -> Result<System, ReadError> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Fault::limit(0, "the input is over the limit of 2 GiB").locate(""));
    }
    let text = &*decode::decode(bytes);
    let finish = |reading| system(reading, target, text);
    let singular = text.contains("ring").then(|| prompts::strip(text).0);
    if let Some(start) = singular.as_deref().and_then(recognise::singular) {
        return script::read(start, target).and_then(finish).map_err(|fault| fault.locate(text));
    }
    // Only what is nothing else is tried as a script, so no language can change what a plain file means.
    let layout = layout::recognise(text, target.variables().unwrap_or_default());
    let fault = match layout.and_then(|layout| plain::read(layout, target)).and_then(finish) {
        Err(fault) if !fault.is_limit() => fault,
        outcome => return outcome.map_err(|fault| fault.locate(text)),
    };
    let (code, prompted) = prompts::strip(text);
    let outcome = match recognise::other(&code, prompted) {
        Some(start) => script::read(start, target).and_then(finish),
        None if latex::is_latex(text) => return read_latex(text, target),
        None => recognise::refuse_smt(text).and(Err(fault)),
    };
    outcome.map_err(|fault| fault.locate(text))
}

/// An error in the mathematics is shown in the translation.
fn read_latex(text: &str, target: &Target<'_>) -> Result<System, ReadError> {
    let translation = latex::translate(text).map_err(|fault| fault.locate(text))?;
    let plain = &translation.plain;
    let outcome =
        layout::bare(plain).and_then(|layout| plain::read(layout, target)).and_then(|mut reading| {
            let is_unknown =
                reading.model.unknowns.iter().chain(&reading.model.generators).any(|name| name == "I");
            reading.remarks.notes.extend(translation.on_imaginary_unit(is_unknown)?);
            system(Reading { origin: Some(Origin { form: "LaTeX", line: None }), ..reading }, target, plain)
        });
    outcome.map_err(|fault| fault.locate(plain))
}

fn system(mut reading: Reading, target: &Target<'_>, text: &str) -> Result<System, Fault> {
    reading.remarks.origin = reading.origin.as_ref().map(|origin| shown::summary(&reading, origin));
    reading.remarks.text = target.options.keeps_text.then(|| shown::whole(&reading));
    let Reading { model, coefficients, remarks, at, .. } = reading;
    let system = System { remarks, ..modelled::system(model, &coefficients, target.options, text, at)? };
    if system.variables.is_empty() {
        return Err(Fault::invalid(at, "the input has no variable"));
    }
    match system.parameter_names.first().filter(|_| target.ring.is_some()) {
        Some(name) => Err(Fault::invalid(
            at,
            format!("the coefficients must be exact and real here, and {} is not", quoted(name)),
        )),
        None => Ok(system),
    }
}
