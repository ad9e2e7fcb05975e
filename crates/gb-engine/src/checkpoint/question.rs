//! The digests that tie a checkpoint to one question, and a record to one stage of it.

use gb_arith::{BigRational, Field, GeneralElement, GeneralField, PrimeField, Rationals};
use gb_poly::{Error, Polynomial, Ring};
use sha2::{Digest as _, Sha256};

use super::folder::{Digest, Folder};
use crate::algorithm::Algorithm;
use crate::settings::{Goal, Settings};
use crate::wire::Encoder;

/// A field whose elements have a form as bytes.
#[doc(hidden)]
#[allow(unreachable_pub, reason = "it seals `Exact`")]
pub trait Stored: Field {
    fn encode(out: &mut Encoder, value: &Self::Element);
}

impl Stored for PrimeField {
    fn encode(out: &mut Encoder, value: &u64) {
        out.number(*value);
    }
}

impl Stored for Rationals {
    fn encode(out: &mut Encoder, value: &BigRational) {
        out.string(value.numer().to_signed_bytes_le());
        out.string(value.denom().to_signed_bytes_le());
    }
}

impl Stored for GeneralField {
    fn encode(_: &mut Encoder, _: &GeneralElement) {
        unreachable!("a checkpoint over this field is refused before it is opened");
    }
}

impl Folder {
    /// Opens the checkpoint of `goal`, if it has one. `eliminated` must ascend.
    pub(crate) fn for_question<F: Stored>(
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        goal: &Goal,
        eliminated: &[usize],
        settings: &Settings,
    ) -> Result<Option<Self>, Error> {
        let Some(directory) = &goal.checkpoint else { return Ok(None) };
        match (settings.algorithm, ring.field().characteristic()) {
            (Algorithm::Auto | Algorithm::F4, _) | (Algorithm::Signature, 0) => {}
            (other, _) => {
                let cause = format!("unlike auto and f4, the algorithm {other} cannot keep a checkpoint");
                return Err(Error::Invalid(cause));
            }
        }
        let mut question = Encoder::default();
        question.string(stage(ring, polynomials, settings)?);
        question.string(goal.order.to_string());
        eliminated.iter().for_each(|&variable| question.number(variable as u64));
        Self::open(directory, Sha256::digest(question.0).into(), &settings.control).map(Some)
    }
}

/// Names one call of an engine. An elimination or a change of order may make several.
pub(super) fn stage<F: Stored>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    settings: &Settings,
) -> Result<Digest, Error> {
    let (mut hash, mut out) = (Sha256::new(), Encoder::default());
    out.number(if ring.is_boolean() { 1 } else { ring.field().characteristic() });
    out.number(ring.variables() as u64);
    out.string(ring.order().to_string());
    out.number(settings.max_degree.map_or(0, |degree| u64::from(degree) + 1));
    hash.update(&out.0);
    for polynomial in polynomials {
        settings.control.check()?;
        out.0.clear();
        out.number(polynomial.terms().len() as u64);
        for (value, monomial) in polynomial.terms() {
            F::encode(&mut out, value);
            out.monomial(monomial);
        }
        hash.update(&out.0);
    }
    Ok(hash.finalize().into())
}

/// How the names of a stage's files begin.
pub(super) fn prefix(stage: &Digest) -> String {
    stage[..4].iter().map(|byte| format!("{byte:02x}")).collect()
}
