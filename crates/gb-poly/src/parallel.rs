//! Loops on the threads of the current `rayon` pool.
//!
//! Each use of a parallel iterator compiles its own copy of much of `rayon`. These share one.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The stack of a thread that computes: as much as the main thread has.
#[doc(hidden)]
pub const STACK_BYTES: usize = 8 << 20;

/// Does `work` in a pool of its own, unless its threads cannot be started.
#[doc(hidden)]
pub fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Option<T> {
    // `use_current_thread` would tie the caller's thread to this pool for ever.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    Some(pool.ok()?.install(work))
}

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    if count <= 1 || rayon::current_num_threads() == 1 {
        (0..count).for_each(work);
    } else {
        (0..count).into_par_iter().with_max_len(1).for_each(work);
    }
}

/// The results of `work` on each item, in their order. Each should take some microseconds at least.
#[doc(hidden)]
pub fn map<A: Send, T: Send>(items: impl IntoIterator<Item = A>, work: impl Fn(A) -> T + Sync) -> Vec<T> {
    let places: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(places.len(), &|index| {
        let (item, result) = &mut *places[index].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(&work);
    });
    places
        .into_iter()
        .filter_map(|place| place.into_inner().unwrap_or_else(PoisonError::into_inner).1)
        .collect()
}

/// Both results, computed at the same time if a thread is free.
#[doc(hidden)]
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut a, mut b) = (None, None);
    let both: [Box<dyn FnOnce() + Send>; 2] =
        [Box::new(|| a = Some(first())), Box::new(|| b = Some(second()))];
    map(both, |work| work());
    a.zip(b).expect("both have run")
}
