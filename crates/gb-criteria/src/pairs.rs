use std::fmt;

use gb_poly::Monomial;

use crate::leads::{Leads, bits};
use crate::queue::{PairQueue, PairState};

/// Roughly the nanoseconds of an insertion, and those that it adds for each active lead.
const INSERTION_WORK: u64 = 2000;
const LEAD_WORK: u64 = 5;

/// Listing the leads that share a variable with a new one pays if under one in this many does.
const SPARSE_SHARE: usize = 16;

/// A rule for which critical pairs an engine must reduce.
///
/// It is sound if the pairs that are queued, processed or coprime always generate the syzygies of
/// the leads, which [`conformance::check`](crate::conformance::check) tests.
pub trait Criterion: Send + Sync {
    /// Queues the pairs that element `new` needs, and drops those that it makes needless.
    ///
    /// `new` is the last element, and is active. Engines see to it that no other active lead
    /// divides its lead.
    fn update(&self, pairs: &mut Pairs, new: usize);
}

/// Two elements, by number. Their *level* is the lcm of their leading monomials.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    newer: u32,
    older: u32,
}

impl Pair {
    /// The pair of two different elements, given in either order.
    ///
    /// # Panics
    /// If a number does not fit 32 bits.
    #[inline]
    pub fn new(a: usize, b: usize) -> Self {
        let newer = u32::try_from(a.max(b)).expect("elements are numbered in 32 bits");
        Self { newer, older: a.min(b) as u32 }
    }

    /// The element that came first.
    #[inline]
    pub fn older(self) -> usize {
        self.older as usize
    }

    /// The element that came last.
    #[inline]
    pub fn newer(self) -> usize {
        self.newer as usize
    }
}

impl fmt::Debug for Pair {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {})", self.older, self.newer)
    }
}

/// The leading monomials of a growing basis, with its queued and its processed pairs.
///
/// Elements are numbered from 0 as they come. Like a slice, it panics on a number that it has not
/// given out.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    pub(crate) leads: Leads,
    /// Ascending.
    active: Vec<usize>,
    queue: PairQueue,
    fresh: Vec<Pair>,
    /// The active elements that share a variable with the newest, if they are few.
    neighbours: Option<Vec<usize>>,
    work: u64,
}

/// For engines.
impl Pairs {
    /// Adds an element, lets `criterion` update the queue, and returns the element's number.
    pub fn insert(&mut self, lead: &Monomial, criterion: &dyn Criterion) -> usize {
        let new = self.leads.monomials.len();
        for bit in bits(self.leads.push(lead)) {
            self.queue.refresh(&self.leads, bit);
        }
        self.active.push(new);
        self.neighbours = self.leads.neighbours(new, self.active.len() / SPARSE_SHARE).map(|mut all| {
            all.retain(|&f| self.is_active(f));
            all
        });
        self.work += INSERTION_WORK + LEAD_WORK * self.not_coprime(new).len() as u64;
        criterion.update(self, new);
        new
    }

    /// The pairs queued since the last call that are still queued, for the engine's own ordering.
    pub fn take_fresh(&mut self) -> Vec<Pair> {
        let mut fresh = std::mem::take(&mut self.fresh);
        fresh.retain(|&pair| self.is_queued(pair));
        fresh
    }

    /// Moves a pair from the queue to the processed ones; false if it is not queued any more.
    ///
    /// This is a promise to reduce the pair and insert what remains. It may be kept later, after
    /// other claims and insertions.
    pub fn claim(&mut self, pair: Pair) -> bool {
        self.queue.remove(&self.leads, pair, true)
    }

    /// Older active elements, ascending, among them all that are not coprime to `g`, the newest.
    pub(crate) fn not_coprime(&self, g: usize) -> &[usize] {
        self.neighbours.as_deref().unwrap_or(&self.active[..self.active.partition_point(|&f| f < g)])
    }

    /// The work done since the last call, for [`Control::spend`](gb_poly::Control::spend).
    #[doc(hidden)]
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The number of queued pairs.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    /// Whether an element is in the basis, and not [retired](Self::retire).
    pub fn is_active(&self, element: usize) -> bool {
        self.active.binary_search(&element).is_ok()
    }
}

/// For criteria.
impl Pairs {
    /// The leading monomial of an element.
    pub fn lead(&self, element: usize) -> &Monomial {
        &self.leads.monomials[element]
    }

    /// The active elements, ascending. During an update the new one is the last.
    pub fn active(&self) -> &[usize] {
        &self.active
    }

    /// Whether the lead of `a` divides that of `b`.
    #[inline]
    pub fn divides(&self, a: usize, b: usize) -> bool {
        self.leads.dividing(b, b)(a)
    }

    /// Whether the pair's leads share no variable, so that its S-polynomial reduces to zero.
    #[inline]
    pub fn is_coprime(&self, pair: Pair) -> bool {
        self.leads.coprime(pair.older(), pair.newer())
    }

    /// Whether the lead of `element` divides the level of `pair`.
    #[inline]
    pub fn divides_level(&self, element: usize, pair: Pair) -> bool {
        self.leads.dividing(pair.older(), pair.newer())(element)
    }

    /// Whether the level of `a` divides that of `b`.
    #[inline]
    pub fn level_divides(&self, a: Pair, b: Pair) -> bool {
        self.divides_level(a.older(), b) && self.divides_level(a.newer(), b)
    }

    /// Whether the pair waits in the queue.
    pub fn is_queued(&self, pair: Pair) -> bool {
        self.queue.state(pair) == Some(PairState::Queued)
    }

    /// Whether the engine has [claimed](Self::claim) the pair.
    pub fn is_processed(&self, pair: Pair) -> bool {
        self.queue.state(pair) == Some(PairState::Processed)
    }

    /// The queued pairs whose level the lead of `element` divides, in no particular order.
    pub fn queued_multiples(&self, element: usize) -> Vec<Pair> {
        self.queue.multiples(&self.leads, element)
    }

    /// Queues a pair, unless it is queued, processed, or of an element with itself.
    pub fn push(&mut self, pair: Pair) {
        if pair.older != pair.newer && self.queue.push(&self.leads, pair) {
            self.fresh.push(pair);
        }
    }

    /// Drops a pair from the queue, if it is there.
    pub fn remove(&mut self, pair: Pair) {
        self.queue.remove(&self.leads, pair, false);
    }

    /// Takes an element out of the basis. Another active lead must divide its lead.
    ///
    /// Its queued pairs stay, and engines can still reduce them.
    pub fn retire(&mut self, element: usize) {
        if let Ok(position) = self.active.binary_search(&element) {
            self.active.remove(position);
            self.neighbours.iter_mut().for_each(|neighbours| neighbours.retain(|&f| f != element));
        }
    }
}
