use gb_model::internal::Cause;
pub(crate) use gb_model::internal::{Fault, quoted};
use gb_poly::{Error, Limit};

/// Characters of a long line that are shown on each side of the fault.
const CONTEXT: usize = 50;

/// Why input could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {cause}")]
pub struct ReadError {
    line: usize,
    column: usize,
    cause: String,
    is_limit: bool,
    stop: Option<Box<Error>>,
    before: String,
    after: String,
}

impl ReadError {
    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether the input may be right, but is beyond a limit.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The reason, if it was the [`Control`](gb_poly::Control) that stopped the reading.
    pub fn stopped_by(&self) -> Option<&Error> {
        self.stop.as_deref()
    }

    /// The line before the column and from it on, shortened and without control characters.
    pub fn excerpt(&self) -> (&str, &str) {
        (&self.before, &self.after)
    }
}

/// Finding the line and the column of a fault.
pub(crate) trait Locate {
    fn locate(self, text: &str) -> ReadError;
}

impl Locate for Fault {
    fn locate(self, text: &str) -> ReadError {
        let (at, cause) = self.into_parts();
        let (head, tail) = text.split_at((0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0));
        let before = head.rsplit('\n').next().unwrap_or_default();
        let after = tail.lines().next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let hidden = (column - 1).saturating_sub(CONTEXT);
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let ellipsis = |cut: bool| cut.then_some('…');
        let (cause, is_limit, stop) = match cause {
            Cause::Limit(cause) => (cause, true, None),
            Cause::Other(error) => {
                let stops = matches!(error, Error::Cancelled | Error::Limit(Limit::Time | Limit::Memory));
                (error.to_string(), matches!(error, Error::Limit(_)), stops.then(|| error.into()))
            }
        };
        ReadError {
            line: head.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column,
            cause,
            is_limit,
            stop,
            before: ellipsis(hidden > 0)
                .into_iter()
                .chain(before.chars().skip(hidden).map(printable))
                .collect(),
            after: (after.chars().take(CONTEXT).map(printable))
                .chain(ellipsis(after.chars().nth(CONTEXT).is_some()))
                .collect(),
        }
    }
}
