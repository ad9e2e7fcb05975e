use std::hash::{BuildHasher, RandomState};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use gb_poly::{Control, Limit, Order};

use crate::checkpoint::Folder;
use crate::{Algorithm, ComputeError, Criterion, Error, Link, SignatureOrder};

/// More threads than any machine has cores; starting them would take minutes.
const MAX_THREADS: usize = 4096;

/// What to compute, and how. The default is a grevlex basis, on all cores, with no limit.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) order: Order,
    pub(crate) algorithm: Algorithm,
    pub(crate) criterion: Option<Criterion>,
    pub(crate) signature_order: Option<SignatureOrder>,
    pub(crate) proof: bool,
    pub(crate) seed: Option<u64>,
    pub(crate) threads: usize,
    pub(crate) max_degree: Option<u32>,
    pub(crate) eliminate: Vec<String>,
    pub(crate) digits: Option<u32>,
    pub(crate) real: bool,
    pub(crate) control: Control,
    pub(crate) checkpoint: Option<PathBuf>,
    /// The checkpoint, for as long as a computation has it open.
    pub(crate) folder: Option<Arc<Folder>>,
    pub(crate) workers: Vec<Arc<dyn Link>>,
}

impl Options {
    /// The monomial order of the basis. After an elimination, it is on the remaining variables.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// The algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Which critical pairs are skipped, in the algorithms that use pairs.
    #[must_use]
    pub fn criterion(self, criterion: Criterion) -> Self {
        Self { criterion: Some(criterion), ..self }
    }

    /// The order on signatures, in the algorithms that use them.
    #[must_use]
    pub fn signature_order(self, order: SignatureOrder) -> Self {
        Self { signature_order: Some(order), ..self }
    }

    /// Asks for a proved answer or an error, instead of one that is wrong with a chance under 2^-40.
    #[must_use]
    pub fn proof(self, proof: bool) -> Self {
        Self { proof, ..self }
    }

    /// Fixes the random choices, which are otherwise fresh in each call.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// The number of threads; 0 means all cores. It never changes an answer.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops at this degree, with a basis that is marked as truncated.
    #[must_use]
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Keeps only the consequences that are free of these variables.
    #[must_use]
    pub fn eliminate(self, variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { eliminate: variables.into_iter().map(Into::into).collect(), ..self }
    }

    /// The handle for progress, cancellation, limits and statistics.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The seed asked for, or else a fresh one.
    pub(crate) fn draw_seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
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
        // `use_current_thread` would tie the caller's thread to this pool for ever.
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.thread_count()).stack_size(8 << 20).build();
        pool.map_err(|_| ComputeError::from(Limit::Size("the threads could not be started")))?.install(work)
    }
}
