//! What is asked of the engine, and what it answers.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::sync::Arc;

use gb_arith::Field;
use gb_buchberger::{Buchberger, F4};
use gb_criteria::Builtin;
use gb_poly::{Control, Error, Order, Polynomial, PolynomialList, Ring};

use crate::algorithm::{Algorithm, SignatureOrder};

/// Which basis is wanted. The default is that of the whole ideal, under grevlex.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Goal {
    /// The order on the variables that remain, which are numbered afresh from 0.
    pub order: Order,
    /// Only the members of the ideal that are free of these variables are kept.
    pub eliminated: Vec<usize>,
    /// The directory that keeps finished primes or matrices, and gives back those of an earlier call.
    pub checkpoint: Option<PathBuf>,
}

impl Goal {
    /// The goal that eliminates the `gone` among the `names`, and all `variables` past those; and the names left.
    #[doc(hidden)]
    pub fn without(
        gone: &[String],
        names: &[String],
        variables: usize,
    ) -> Result<(Self, Vec<String>), Error> {
        let leaves = HashSet::<_>::from_iter(gone);
        let known = HashSet::<_>::from_iter(names.iter().filter(|name| leaves.contains(name)));
        if let Some(name) = gone.iter().find(|name| !known.contains(name)) {
            return Err(Error::Invalid(format!(
                "cannot eliminate `{name}`: it is not a variable of the system"
            )));
        }
        let eliminated =
            (0..variables).filter(|&v| names.get(v).is_none_or(|name| leaves.contains(name))).collect();
        Ok((
            Self { eliminated, ..Self::default() },
            names.iter().filter(|name| !leaves.contains(name)).cloned().collect(),
        ))
    }
}

/// How a basis is computed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// Which critical pairs are skipped, in the algorithms that use pairs.
    pub criterion: Option<Builtin>,
    /// The order on signatures, in the algorithms that use them.
    pub signature_order: Option<SignatureOrder>,
    /// Whether the answer must be certain, and not merely probable.
    pub proof: bool,
    /// Fixes the random choices, which are otherwise fresh in each call.
    pub seed: Option<u64>,
    /// The degree to stop at.
    pub max_degree: Option<u32>,
    /// The handle for progress, cancellation, limits and statistics.
    pub control: Control,
    /// The processes that share the primes of a basis over the rationals.
    pub workers: Vec<Arc<dyn Link>>,
}

/// A basis, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Computed<E> {
    /// The reduced basis: monic, and ascending by leading monomial.
    pub list: PolynomialList<E>,
    /// The algorithm that finished the first basis on the way, which any later ones only convert.
    pub algorithm: Algorithm,
    /// Whether it is certain.
    pub proved: bool,
}

/// Gives the reduced basis in the order of the ring.
pub(crate) type AnyOrder<'a, F> = dyn Fn(&Ring<F>, &[Polynomial<<F as Field>::Element>]) -> Result<Computed<<F as Field>::Element>, Error>
    + 'a;

/// A two-way channel between a leader and one worker, which must be the same version of this library.
/// It delivers whole messages, in order. After any error it is of no further use.
pub trait Link: Debug + Send + Sync {
    /// Sends a message, and may wait until it is taken.
    fn send(&self, message: &[u8]) -> Result<(), Error>;

    /// Waits for the next message, for as long as `control` allows.
    fn receive(&self, control: &Control) -> Result<Vec<u8>, Error>;
}

impl Settings {
    /// The seed asked for, or else a fresh one.
    #[doc(hidden)]
    pub fn draw_seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    /// Whether the way to the basis is free. A named algorithm, or a truncation, is about the order asked for.
    pub(crate) fn allows_detours(&self) -> bool {
        self.algorithm == Algorithm::Auto && self.max_degree.is_none()
    }

    /// Whether `auto` may also use no matrices. A criterion that was asked for is to be seen at work.
    pub(crate) fn allows_rivals(&self) -> bool {
        self.allows_detours() && self.criterion.is_none()
    }

    pub(crate) fn under(&self, control: &Control) -> Self {
        Self { control: control.clone(), ..self.clone() }
    }

    pub(crate) fn f4(&self) -> F4<'_> {
        let f4 = F4::default().max_degree(self.max_degree).seed((!self.proof).then(|| self.draw_seed()));
        self.criterion.as_ref().map_or(f4, |criterion| f4.criterion(criterion))
    }

    pub(crate) fn buchberger(&self) -> Buchberger<'_> {
        let plain = Buchberger::default().max_degree(self.max_degree);
        self.criterion.as_ref().map_or(plain, |criterion| plain.criterion(criterion))
    }

    /// The choices of the signature algorithms.
    #[doc(hidden)]
    pub fn signature_options(&self) -> gb_signature::Options {
        let mut options = gb_signature::Options::default();
        options.max_degree = self.max_degree;
        options.order = match self.signature_order {
            Some(SignatureOrder::Pot) => gb_signature::SignatureOrder::Pot,
            Some(SignatureOrder::Top) => gb_signature::SignatureOrder::Top,
            Some(SignatureOrder::Schreyer) | None => gb_signature::SignatureOrder::Schreyer,
        };
        options
    }
}
