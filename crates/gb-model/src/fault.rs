//! Errors that know their place in the text.

use gb_poly::Error;

/// A message shows no more characters of the input than this.
const MOST_SHOWN: usize = 50;

/// An error at a byte offset. Boxed, so that results stay small.
#[derive(Debug)]
pub struct Fault(Box<(usize, Cause)>);

/// What is wrong.
#[derive(Debug)]
pub enum Cause {
    /// The input may be right, but is beyond a limit.
    Limit(String),
    /// Anything else.
    Other(Error),
}

impl Fault {
    /// An error of a computation.
    pub fn new(at: usize, error: Error) -> Self {
        Self(Box::new((at, Cause::Other(error))))
    }

    /// The input is wrong.
    pub fn invalid(at: usize, cause: impl Into<String>) -> Self {
        Self::new(at, Error::Invalid(cause.into()))
    }

    /// The input is too large.
    pub fn limit(at: usize, cause: impl Into<String>) -> Self {
        Self(Box::new((at, Cause::Limit(cause.into()))))
    }

    /// Whether the input may be right, but a limit or the control stopped the reading.
    pub fn is_limit(&self) -> bool {
        !matches!(self.0.1, Cause::Other(Error::Invalid(_)))
    }

    /// The same fault, in a text with this many more bytes before it.
    #[must_use]
    pub fn shifted(mut self, bytes: usize) -> Self {
        self.0.0 += bytes;
        self
    }

    /// The offset.
    pub fn at(&self) -> usize {
        self.0.0
    }

    /// The offset and the cause.
    pub fn into_parts(self) -> (usize, Cause) {
        *self.0
    }
}

/// For callers that have no text to point at.
impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault.0.1 {
            Cause::Limit(cause) => Self::Undecided(cause),
            Cause::Other(error) => error,
        }
    }
}

/// Input as a message shows it: in backticks, short, and harmless to a terminal.
pub fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == MOST_SHOWN => return shown + "…`",
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown + "`"
}
