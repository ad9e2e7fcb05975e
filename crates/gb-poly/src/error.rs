/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question has no answer as it was put.
    #[error("{0}")]
    Invalid(String),
    /// The question may have an answer, but a limit was reached first.
    #[error(transparent)]
    Limit(#[from] Limit),
    /// The method could neither find the answer nor show that there is none.
    #[error("undecided: {0}")]
    Undecided(String),
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("interrupted")]
    Cancelled,
}

/// A limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time allowed by the [`Control`](crate::Control).
    #[error("the time limit was reached")]
    Time,
    /// The memory allowed by the [`Control`](crate::Control).
    #[error("the memory limit was reached")]
    Memory,
    /// [`MAX_DEGREE`](crate::MAX_DEGREE).
    #[error("a degree is over the limit of 2147483647")]
    Degree,
    /// Something is too large to hold; the text says what.
    #[error("the size limit was reached: {0}")]
    Size(&'static str),
}

impl Limit {
    /// What an overflowed coefficient leads to.
    #[doc(hidden)]
    pub const PARAMETER_DEGREE: Self =
        Self::Size("the exponent of a parameter is over 2147483647, or too high to cancel a fraction");
}
