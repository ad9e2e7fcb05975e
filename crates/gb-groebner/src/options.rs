use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use gb_criteria::Builtin as Criterion;
use gb_engine::{Algorithm, Link, Settings, SignatureOrder};
use gb_poly::{Control, Error as ComputeError, Limit, Order};

use crate::error::Error;

/// More threads than any machine has cores; starting them would take minutes.
const MAX_THREADS: usize = 4096;

/// What to compute, and how. The default is a grevlex basis, on all cores, with no limit.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) settings: Settings,
    pub(crate) order: Order,
    pub(crate) eliminate: Vec<String>,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) threads: usize,
    pub(crate) solve: gb_solve::Options,
}

impl Options {
    /// The monomial order of the basis. After an elimination, it is on the remaining variables.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// The algorithm.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.algorithm = algorithm;
        self
    }

    /// Which critical pairs are skipped, in the algorithms that use pairs.
    #[must_use]
    pub fn criterion(mut self, criterion: Criterion) -> Self {
        self.settings.criterion = Some(criterion);
        self
    }

    /// The order on signatures, in the algorithms that use them.
    #[must_use]
    pub fn signature_order(mut self, order: SignatureOrder) -> Self {
        self.settings.signature_order = Some(order);
        self
    }

    /// Asks for a proved answer or an error, instead of one that is [probably right](crate::Basis::is_proved).
    #[must_use]
    pub fn proof(mut self, proof: bool) -> Self {
        self.settings.proof = proof;
        self
    }

    /// Fixes the random choices, which are otherwise fresh in each call.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = Some(seed);
        self
    }

    /// The number of threads; 0 means all cores. It never changes an answer.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops at this degree, with a basis that is marked as truncated.
    #[must_use]
    pub fn max_degree(mut self, degree: u32) -> Self {
        self.settings.max_degree = Some(degree);
        self
    }

    /// Keeps only the consequences that are free of these variables.
    #[must_use]
    pub fn eliminate(self, variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { eliminate: variables.into_iter().map(Into::into).collect(), ..self }
    }

    /// The handle for progress, cancellation, limits and statistics.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.settings.control = control;
        self
    }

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

    /// Shares the primes of a basis over the rationals with the workers that [`serve`] these links.
    /// It never changes an answer. The links carry one call at a time.
    #[must_use]
    pub fn workers(mut self, workers: impl IntoIterator<Item = Arc<dyn Link>>) -> Self {
        self.settings.workers = workers.into_iter().collect();
        self
    }

    /// The same method and limits, for the whole grevlex basis.
    pub(crate) fn for_whole_ideal(&self) -> Self {
        let mut whole = Self { order: Order::Grevlex, eliminate: Vec::new(), ..self.clone() };
        whole.settings.max_degree = None;
        whole
    }

    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            count => count,
        }
    }

    /// Does `work` in a thread pool of its own, so that calls share no state.
    pub(crate) fn in_pool<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        if self.threads > MAX_THREADS {
            return Err(ComputeError::from(Limit::Size("at most 4096 threads")).into());
        }
        gb_poly::parallel::in_pool(self.thread_count(), work)
            .ok_or(ComputeError::from(Limit::Size("the threads could not be started")))?
    }
}

/// Works for the leader at the other end of `link`, until it sends an empty message. Of the options, only
/// the threads and the control apply.
pub fn serve(link: &dyn Link, options: &Options) -> Result<(), Error> {
    options.in_pool(|| Ok(gb_engine::serve(link, &options.settings.control)?))
}
