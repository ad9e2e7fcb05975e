use std::io;

use gb_format::ReadError;

use crate::ComputeError;

/// Why there is no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input could not be read.
    #[error(transparent)]
    Read(ReadError),
    /// The computation failed or was stopped.
    #[error(transparent)]
    Compute(#[from] ComputeError),
    /// The output could not be written.
    #[error(transparent)]
    Io(io::Error),
}

/// What a caller can do about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The question has no answer as it was put.
    Invalid,
    /// The question may have an answer, but a limit was reached first.
    Limit,
    /// The method could neither find the answer nor show that there is none.
    Undecided,
    /// [`Control::cancel`](crate::Control::cancel) was called.
    Cancelled,
    /// The operating system refused.
    Io,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Read(error) if error.is_limit() => ErrorKind::Limit,
            Self::Compute(ComputeError::Limit(_)) => ErrorKind::Limit,
            Self::Read(_) | Self::Compute(ComputeError::Invalid(_)) => ErrorKind::Invalid,
            Self::Compute(ComputeError::Cancelled) => ErrorKind::Cancelled,
            Self::Compute(_) => ErrorKind::Undecided,
            Self::Io(_) => ErrorKind::Io,
        }
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        ComputeError::Invalid(cause.into()).into()
    }
}

// A stop by the control looks the same whichever phase it came in.
impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        error.stopped_by().cloned().map_or(Self::Read(error), Self::Compute)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().map_or_else(Self::Io, Self::Compute)
    }
}
