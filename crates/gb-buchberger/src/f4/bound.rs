//! How many of the pairs of least degree go into one step.
//!
//! As a rule all do, since they share their pivots. But once degrees fall, the first few pairs often give
//! elements of low degree that make most of the others needless. So the step is bounded, for as long as
//! that pays.

/// Fewer pairs than this would rebuild the same pivots too often.
const FIRST_BOUND: usize = 50;
/// The bound grows by this factor whenever it has not paid,
const GROWTH: usize = 2;
/// which is when under one in this many of the pairs put off was dropped in the meantime,
const DROPPED_SHARE: usize = 4;
/// and under one in this many of those taken gave a lead of lower degree.
const FALLEN_SHARE: usize = 8;
/// Each step looks through all that wait, so it takes at least one in this many of them.
const MOST_STEPS: usize = 16;
/// In more variables than this, rows hardly share columns, and the dense echelon form of one large step
/// would take quadratic time and memory. There steps are always bounded.
const MANY_VARIABLES: usize = 256;
const FIXED_BOUND: usize = 512;

pub(super) struct StepBound {
    /// Whether some step has given a lead of lower degree than its pairs.
    has_fallen: bool,
    pub(super) is_fixed: bool,
    most: usize,
    /// The degree and the number of the pairs last put off.
    put_off: Option<(u64, usize)>,
    /// The pairs of the step at hand, if it is bounded, and whether the last such step gave many falls.
    taken: Option<usize>,
    has_paid: bool,
}

impl StepBound {
    /// In the Boolean ring dense rows are cheap, and degrees fall all the time.
    pub(super) fn new(variables: usize, is_boolean: bool) -> Self {
        let is_fixed = variables > MANY_VARIABLES;
        let most = if is_boolean {
            usize::MAX
        } else if is_fixed {
            FIXED_BOUND
        } else {
            FIRST_BOUND
        };
        Self { has_fallen: false, is_fixed, most, put_off: None, taken: None, has_paid: false }
    }

    /// Hears how many leads of a step had a lower degree than its pairs.
    pub(super) fn note(&mut self, falls: usize) {
        self.has_fallen |= falls > 0;
        self.has_paid = self.taken.take().map_or(self.has_paid, |taken| falls * FALLEN_SHARE >= taken);
    }

    /// How many of the `waiting` pairs of this degree to take, unless it is all.
    pub(super) fn admit(&mut self, degree: u64, waiting: usize) -> Option<usize> {
        if let Some((_, before)) = self.put_off.take_if(|(known, _)| *known == degree)
            && waiting > before - before / DROPPED_SHARE
            && !self.has_paid
            && !self.is_fixed
        {
            self.most = self.most.saturating_mul(GROWTH);
        }
        // A small rest is not worth a step of its own.
        let most = self.most.max(waiting / MOST_STEPS);
        let is_bounded = (self.has_fallen || self.is_fixed) && waiting > most.saturating_add(most / 2);
        is_bounded.then(|| {
            (self.put_off, self.taken) = (Some((degree, waiting - most)), Some(most));
            most
        })
    }
}
