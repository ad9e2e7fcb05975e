//! Budgets of counted work. See [`Control::spend`] for the unit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gb_poly::{Control, Error, Limit, Meter};

#[derive(Debug)]
struct Budget {
    outer: Control,
    allowed: u64,
    spent: AtomicU64,
}

impl Meter for Budget {
    fn spend(&self, work: u64) -> Result<(), Error> {
        self.outer.spend(work)?;
        let is_within = self.spent.fetch_add(work, Relaxed).saturating_add(work) <= self.allowed;
        if is_within { Ok(()) } else { Err(Limit::Size("a budget of work is spent").into()) }
    }
}

/// What `attempt` gives, or `None` if it takes more work than is `allowed`.
#[doc(hidden)]
pub fn within<T>(
    allowed: u64,
    control: &Control,
    attempt: impl FnOnce(&Control) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let budget = Arc::new(Budget { outer: control.clone(), allowed, spent: AtomicU64::new(0) });
    match attempt(&control.clone().with_meter(budget.clone())) {
        Err(_) if budget.spent.load(Relaxed) > allowed => control.check().map(|()| None),
        result => result.map(Some),
    }
}
