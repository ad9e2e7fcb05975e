use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::{Error, Limit};

/// The one handle for progress, cancellation, limits and statistics.
///
/// Clones share their state, so another thread can watch a computation or cancel it.
#[derive(Clone, Debug, Default)]
pub struct Control {
    deadline: Option<Instant>,
    memory: Option<(u64, Instant)>,
    shared: Arc<ControlState>,
    meter: Option<Arc<dyn Meter>>,
}

/// Told of the work that a computation does, which it may make wait, or end.
#[doc(hidden)]
pub trait Meter: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// See [`Control::spend`].
    fn spend(&self, work: u64) -> Result<(), Error>;
}

/// The milliseconds between two looks at the memory in use, each of which reads a file.
const MEASURING_INTERVAL: u64 = 10;

#[derive(Debug, Default)]
struct ControlState {
    cancelled: AtomicBool,
    /// Milliseconds from the setting of the memory limit to the next look at the memory in use.
    next_measurement: AtomicU64,
    notes: Mutex<Notes>,
}

#[derive(Debug, Default)]
struct Notes {
    progress: Progress,
    counts: Vec<(Counter, u64)>,
    kernel: Option<&'static str>,
}

/// Something that computations count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Counter {
    /// Critical pairs taken from the queue and reduced.
    PairsProcessed,
    /// Polynomials or matrix rows that reduced to zero.
    ZeroReductions,
    /// Non-zero elements of the S-basis.
    SignatureElements,
    /// Primes modulo which something was computed.
    Primes,
    /// Approximate coefficients dropped as zero for every specialisation.
    SymbolicZeros,
    /// Monomials replaced by new variables.
    Substitutions,
    /// Times that a computation began again.
    Restarts,
    /// Primes or matrices taken from a checkpoint.
    Resumed,
}

/// How far a computation has come. A field is `None` where it does not apply.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub phase: &'static str,
    /// The degree being worked on.
    pub degree: Option<u64>,
    /// Pairs still in the queue.
    pub pairs_left: Option<usize>,
    /// The rows and columns of the current matrix.
    pub matrix: Option<(usize, usize)>,
    /// Primes used so far.
    pub primes: Option<usize>,
    /// The share of the coefficients lifted to the rationals, from 0 to 1.
    pub lifted: Option<f64>,
    /// The solutions found so far, and how many there are if that is known yet.
    pub found: Option<(usize, Option<usize>)>,
}

impl Control {
    /// Stops computations once `time` has passed, counted from now.
    #[must_use]
    pub fn with_timeout(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Stops computations once the whole process holds more than `bytes` of memory. Linux only.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        self.shared.next_measurement.store(0, Relaxed);
        Self { memory: Some((bytes, Instant::now())), ..self }
    }

    /// Makes every computation under this handle return [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails if the computation should stop. Cheap enough to call every few microseconds.
    pub fn check(&self) -> Result<(), Error> {
        if self.shared.cancelled.load(Relaxed) {
            return Err(Error::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Limit::Time.into());
        }
        if let Some((_, since)) = self.memory {
            let now = since.elapsed().as_millis() as u64;
            if now >= self.shared.next_measurement.load(Relaxed) {
                self.reserve(0)?;
                self.shared.next_measurement.store(now + MEASURING_INTERVAL, Relaxed);
            }
        }
        Ok(())
    }

    /// [`check`](Self::check), after about `work` nanoseconds of one core. The work is estimated from
    /// counts and never read from a clock, so that a choice which rests on it can be repeated.
    #[doc(hidden)]
    pub fn spend(&self, work: u64) -> Result<(), Error> {
        self.meter.as_ref().map_or(Ok(()), |meter| meter.spend(work)).and_then(|()| self.check())
    }

    /// This handle, with its work told to `meter` alone.
    #[doc(hidden)]
    #[must_use]
    pub fn with_meter(self, meter: Arc<dyn Meter>) -> Self {
        Self { meter: Some(meter), ..self }
    }

    /// Fails if `bytes` more would pass the memory limit. Call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<(), Error> {
        match self.memory {
            Some((limit, _)) if resident_bytes().unwrap_or(0).saturating_add(bytes as u64) > limit => {
                Err(Limit::Memory.into())
            }
            _ => Ok(()),
        }
    }

    /// Updates the progress.
    pub fn report(&self, update: impl FnOnce(&mut Progress)) {
        update(&mut self.notes().progress);
    }

    /// The latest progress.
    pub fn progress(&self) -> Progress {
        self.notes().progress.clone()
    }

    /// Adds to a counter. Adding 0 marks the counter as one that applies.
    pub fn count(&self, counter: Counter, amount: u64) {
        let counts = &mut self.notes().counts;
        match counts.iter_mut().find(|(known, _)| *known == counter) {
            Some((_, total)) => *total += amount,
            None => counts.push((counter, amount)),
        }
    }

    /// The total of a counter, if any computation kept it.
    pub fn counted(&self, counter: Counter) -> Option<u64> {
        self.notes().counts.iter().find_map(|&(known, total)| (known == counter).then_some(total))
    }

    /// Records which matrix kernel is at work.
    #[doc(hidden)]
    pub fn report_kernel(&self, name: &'static str) {
        self.notes().kernel = Some(name);
    }

    /// The matrix kernel that ran last.
    pub fn kernel(&self) -> Option<&'static str> {
        self.notes().kernel
    }

    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.shared.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            (!self.phase.is_empty()).then(|| self.phase.to_owned()),
            self.degree.map(|degree| format!("degree {degree}")),
            self.pairs_left.map(|pairs| format!("{pairs} pairs left")),
            self.matrix.map(|(rows, columns)| format!("matrix {rows} x {columns}")),
            self.primes.map(|primes| format!("{primes} primes")),
            self.lifted.map(|share| format!("{:.0}% of coefficients lifted", 100.0 * share)),
            self.found.map(|(found, all)| match all {
                Some(all) => format!("found {found} of {all} solutions"),
                None => format!("found {found} solutions"),
            }),
        ];
        out.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
