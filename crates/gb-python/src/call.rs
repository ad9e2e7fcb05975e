//! Calling the library from Python: without the GIL, open to Ctrl-C, and failing with our exceptions.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use gb::{Control, Error, ErrorKind, Options};
use pyo3::prelude::*;

pyo3::import_exception!(gb_groebner._errors, InputError);
pyo3::import_exception!(gb_groebner._errors, LimitError);
pyo3::import_exception!(gb_groebner._errors, UndecidedError);

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);

/// The reader recurses once for each open bracket.
const STACK_BYTES: usize = 8 << 20;

pub(crate) fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = match &error {
        Error::Read(fault) => {
            let (before, after) = fault.excerpt();
            let cause = fault.cause().replace("(--vars)", "(as arguments after the equations)");
            format!("{cause}\n    {before}{after}\n    {}^", " ".repeat(before.chars().count()))
        }
        _ => error.to_string(),
    };
    match error.kind() {
        ErrorKind::Invalid => InputError::new_err(message),
        ErrorKind::Limit => LimitError::new_err(message),
        _ => UndecidedError::new_err(message),
    }
}

/// Does `work` on another thread, because Python runs signal handlers only on the one that called.
pub(crate) fn interruptible<T: Send>(
    py: Python<'_>,
    timeout: Option<f64>,
    work: impl FnOnce(Options, &Control) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let control = &match timeout {
        None => Control::default(),
        Some(seconds) if seconds >= 0.0 => {
            Control::default().with_timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        Some(_) => return Err(InputError::new_err("the timeout must be a number of seconds, at least 0")),
    };
    thread::scope(|scope| {
        let (running, mut watcher) = mpsc::channel::<()>();
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
            let _running = running;
            work(Options::default().control(control.clone()), control)
        });
        let worker = worker.map_err(|_| LimitError::new_err("a thread could not be started"))?;
        let mut signal = Ok(());
        while signal.is_ok() {
            // A receiver may be sent to another thread, but not shared with one.
            let watcher = &mut watcher;
            if py.detach(move || watcher.recv_timeout(BETWEEN_SIGNAL_CHECKS))
                != Err(RecvTimeoutError::Timeout)
            {
                break;
            }
            signal = py.check_signals().inspect_err(|_| control.cancel());
        }
        let outcome = py.detach(|| worker.join()).unwrap_or_else(|payload| panic::resume_unwind(payload));
        signal?;
        outcome.map_err(exception)
    })
}
