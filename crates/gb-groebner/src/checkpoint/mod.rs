//! Keeps finished work in a directory, so that the same call goes on where it was stopped.

mod folder;
mod matrices;
mod primes;

use std::path::PathBuf;
use std::sync::Arc;

use gb_arith::{BigRational, Field};
use gb_format::Equations;
use gb_poly::{Polynomial, Ring};
use sha2::{Digest as _, Sha256};

pub(crate) use self::folder::Folder;
pub(crate) use self::matrices::prime_basis;
pub(crate) use self::primes::lift;
use crate::wire::Writer;
use crate::{Algorithm, ComputeError, Options};

/// A value of SHA-256.
type Digest = [u8; 32];

impl Options {
    /// Keeps each finished prime, or over a finite field each finished matrix, in this directory, and
    /// takes up what an earlier call left there. The directory is made if need be, and never emptied.
    ///
    /// It serves one [`System::basis`](crate::System::basis) at a time, by [`Algorithm::Auto`] or
    /// [`Algorithm::F4`], or over the rationals also [`Algorithm::Signature`]. Any other computation,
    /// and a directory that holds the work of another system, field or order, fails as invalid.
    #[must_use]
    pub fn checkpoint(self, directory: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(directory.into()), ..self }
    }

    /// Fails if a checkpoint was asked of `what`.
    pub(crate) fn refuse_checkpoint(&self, what: &str) -> Result<(), ComputeError> {
        let refusal = || ComputeError::Invalid(format!("{what} cannot keep a checkpoint"));
        self.checkpoint.as_ref().map_or(Ok(()), |_| Err(refusal()))
    }

    /// These options with the checkpoint open, for `equations` without the `eliminated` variables.
    pub(crate) fn opened(&self, equations: &Equations, eliminated: &[usize]) -> Result<Self, ComputeError> {
        let Some(directory) = &self.checkpoint else { return Ok(self.clone()) };
        match (self.algorithm, equations) {
            (Algorithm::Auto | Algorithm::F4, _) | (Algorithm::Signature, Equations::Rational(..)) => {}
            (other, _) => self.refuse_checkpoint(&format!("unlike auto and f4, the algorithm {other}"))?,
        }
        let mut question = Writer::default();
        question.string(match equations {
            Equations::Rational(ring, polynomials) => stage(ring, polynomials, fraction, self)?,
            Equations::Prime(ring, polynomials) => stage(ring, polynomials, residue, self)?,
            _ => crate::typed::other_field(),
        });
        question.string(self.order.to_string());
        eliminated.iter().for_each(|&variable| question.number(variable as u64));
        let folder = Folder::open(directory, Sha256::digest(question.0).into(), &self.control)?;
        Ok(Self { folder: Some(Arc::new(folder)), ..self.clone() })
    }
}

/// Names one call of an engine. An elimination or a change of order may make several.
fn stage<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    coefficient: fn(&mut Writer, &F::Element),
    options: &Options,
) -> Result<Digest, ComputeError> {
    let (mut hash, mut out) = (Sha256::new(), Writer::default());
    out.number(if ring.is_boolean() { 1 } else { ring.field().characteristic() });
    out.number(ring.variables() as u64);
    out.string(ring.order().to_string());
    out.number(options.max_degree.map_or(0, |degree| u64::from(degree) + 1));
    hash.update(&out.0);
    for polynomial in polynomials {
        options.control.check()?;
        out.0.clear();
        out.number(polynomial.terms().len() as u64);
        for (value, monomial) in polynomial.terms() {
            coefficient(&mut out, value);
            out.monomial(monomial);
        }
        hash.update(&out.0);
    }
    Ok(hash.finalize().into())
}

fn residue(out: &mut Writer, value: &u64) {
    out.number(*value);
}

fn fraction(out: &mut Writer, value: &BigRational) {
    out.string(value.numer().to_signed_bytes_le());
    out.string(value.denom().to_signed_bytes_le());
}

/// How the names of a stage's files begin.
fn prefix(stage: &Digest) -> String {
    stage[..4].iter().map(|byte| format!("{byte:02x}")).collect()
}
