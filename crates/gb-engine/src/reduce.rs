//! Normal forms modulo an ideal.

use gb_arith::Field;
use gb_poly::{Control, Error, Polynomial, PolynomialList, Ring};
use gb_quotient::Reducer;

use crate::algorithm::Algorithm;
use crate::auto::circuit::Circuit;
use crate::auto::plain::{FAVOURITE, LIKELY_WINNER};
use crate::auto::turns::first_to_finish;
use crate::settings::{Computed, Settings};

/// The normal forms; and if they took a basis, its algorithm and whether it is proved.
pub(crate) type NormalForms<E> = (Vec<Polynomial<E>>, Option<(Algorithm, bool)>);

type BasisUnder<'a, E> = dyn Fn(&Settings) -> Result<Computed<E>, Error> + Sync + 'a;

pub(crate) fn normal_forms<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    polynomials: &[Polynomial<F::Element>],
    settings: &Settings,
    basis: &BasisUnder<F::Element>,
) -> Result<NormalForms<F::Element>, Error> {
    // Workers that were left in the middle of a round could not be used again.
    let may_skip_basis = settings.allows_rivals() && settings.workers.is_empty();
    let circuit = may_skip_basis.then(|| Circuit::new(ring, generators)).flatten();
    let method = |number, control: &Control| match circuit.as_ref().filter(|_| number == 1) {
        Some(circuit) => Ok(circuit.normal_forms(polynomials, control)?.map(|forms| (forms, None))),
        None => {
            let Computed { list, algorithm, proved } = basis(&settings.under(control))?;
            Ok(Some((by_basis(ring, &list, polynomials, control)?, Some((algorithm, proved)))))
        }
    };
    let shares = [FAVOURITE, LIKELY_WINNER];
    Ok(first_to_finish(&shares[..1 + usize::from(circuit.is_some())], &settings.control, &method)?.1)
}

pub(crate) fn by_basis<F: Field>(
    ring: &Ring<F>,
    basis: &PolynomialList<F::Element>,
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    control.report(|progress| {
        *progress = Default::default();
        progress.phase = "dividing by the basis";
    });
    let mut reducer = Reducer::new(ring, basis)?;
    polynomials.iter().map(|polynomial| reducer.normal_form(polynomial, control)).collect()
}
