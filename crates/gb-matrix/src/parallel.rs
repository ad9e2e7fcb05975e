//! Fallible work on the threads of the current pool. It comes as `dyn`, so that this is compiled once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gb_poly::Error;

pub(crate) type SharedWork<'a, T> = &'a (dyn Fn(usize) -> Result<T, Error> + Sync);

/// The threads to use for at most `wanted` pieces of work.
pub(crate) fn threads(wanted: usize) -> usize {
    if wanted > 1 { rayon::current_num_threads().min(wanted) } else { wanted }
}

/// Runs `work` on each of `0..count`.
pub(crate) fn for_each(count: usize, work: SharedWork<()>) -> Result<(), Error> {
    if threads(count) > 1 {
        gb_poly::parallel::map(0..count, work).into_iter().collect()
    } else {
        (0..count).try_for_each(work)
    }
}

/// The results of `work` on each of `0..count`, in that order.
pub(crate) fn map<T: Send>(count: usize, work: SharedWork<T>) -> Result<Vec<T>, Error> {
    let results: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each(count, &|index| work(index).map(|result| *lock(&results[index]) = Some(result)))?;
    Ok(results.into_iter().filter_map(into_inner).collect())
}

/// Hands out `0..end`, each number to one thread.
pub(crate) struct Tickets {
    next: AtomicUsize,
    end: usize,
}

impl Tickets {
    pub(crate) fn new(end: usize) -> Self {
        Self { next: AtomicUsize::new(0), end }
    }

    pub(crate) fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&number| number < self.end)
    }
}

/// A panic on another thread is passed on by `rayon`, so a poisoned lock needs no second one.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn into_inner<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}
