//! `SimpleSignatureGroebner`, from Galkin's *Simple signature-based Groebner basis algorithm*.

use gb_arith::Field;
use gb_poly::interned::Id;
use gb_poly::{Control, Error, Polynomial, Ring};

use crate::engine::SignatureLoop;
use crate::input::field_equations;
use crate::{Options, SignatureBasis};

/// Adds `f` to `basis`, which must be a Gröbner basis, and returns the minimal S-basis.
///
/// For cofactors and signatures, the generators are the elements of `basis` and then `f`.
pub fn ssg_step<F: Field>(
    ring: &Ring<F>,
    basis: &[Polynomial<F::Element>],
    f: &Polynomial<F::Element>,
    options: &Options,
    control: &Control,
) -> Result<SignatureBasis<F>, Error> {
    extend(ring, basis, std::slice::from_ref(f), options, control)
}

/// Adds the generators one at a time, as [`ssg_step`] does, reducing the basis between steps.
///
/// The S-basis and the syzygies are those of the last step; cofactors refer to all the generators.
pub fn ssg<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    options: &Options,
    control: &Control,
) -> Result<SignatureBasis<F>, Error> {
    extend(ring, &[], generators, options, control)
}

fn extend<F: Field>(
    ring: &Ring<F>,
    basis: &[Polynomial<F::Element>],
    generators: &[Polynomial<F::Element>],
    options: &Options,
    control: &Control,
) -> Result<SignatureBasis<F>, Error> {
    let mut engine = SignatureLoop::new(ring, true, options.max_degree);
    for (number, g) in basis.iter().chain(&field_equations(ring)?).enumerate() {
        let g = engine.element(g, (options.cofactors && number < basis.len()).then_some(number))?;
        engine.assume(g)?;
    }
    for (done, f) in generators.iter().enumerate() {
        if done > 0 {
            engine = engine.interreduced(control)?;
        }
        let f = engine.element(f, options.cofactors.then_some(basis.len() + done))?;
        engine.enqueue(f, Id::ONE, None);
        while engine.exact_step(control)? {}
    }
    let count = basis.len() + generators.len();
    SignatureBasis::new(ring, engine, options.cofactors.then_some(count), count.saturating_sub(1), control)
}
