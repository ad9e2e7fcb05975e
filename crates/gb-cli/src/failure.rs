//! What the user is told when there is no answer, and the exit status that goes with it.

use std::fmt::Display;

use gb::{ComputeError, Error, ErrorKind, Limit};

pub(crate) struct Exit {
    pub(crate) status: u8,
    /// Empty if nothing is to be said.
    pub(crate) message: String,
    /// Whether the run was cut short, so that its progress is worth telling.
    pub(crate) stopped: bool,
}

impl Exit {
    /// Ends with this status and no message.
    pub(crate) fn quiet(status: u8) -> Self {
        Self { status, message: String::new(), stopped: false }
    }

    pub(crate) fn invalid(cause: impl Display) -> Self {
        Self { message: format!("gb: {cause}"), ..Self::quiet(2) }
    }

    /// An error in reading the input called `name`, with the line shown.
    pub(crate) fn in_input(name: impl Display, error: Error) -> Self {
        let Error::Read(read) = &error else { return error.into() };
        let (before, after) = read.excerpt();
        let mut message = format!("{name}:{read}");
        if !before.is_empty() || !after.is_empty() {
            let number = read.line().to_string();
            let (margin, indent) = (" ".repeat(number.len()), " ".repeat(before.chars().count()));
            message += &format!("\n {number} | {before}{after}\n {margin} | {indent}^");
        }
        Self { message, ..error.into() }
    }
}

impl From<Error> for Exit {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Invalid | ErrorKind::Io => 2,
            ErrorKind::Cancelled => 130,
            _ => 3,
        };
        let flag = match error {
            Error::Compute(ComputeError::Limit(Limit::Time)) => " (--timeout)",
            Error::Compute(ComputeError::Limit(Limit::Memory)) => " (--max-memory)",
            _ => "",
        };
        let stopped = matches!(error, Error::Compute(ComputeError::Limit(_) | ComputeError::Cancelled));
        Self { status, message: format!("gb: {error}{flag}"), stopped }
    }
}

impl From<ComputeError> for Exit {
    fn from(error: ComputeError) -> Self {
        Error::from(error).into()
    }
}
