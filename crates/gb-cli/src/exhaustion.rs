//! Ends the run in good order when the system refuses memory.
//!
//! Rust answers a failed allocation by aborting, and stable Rust has no hook for that. So the signal of
//! the abort is caught. Without `unsafe`, all that its handler can do is write a byte to a pipe. It writes
//! to one that wakes a thread, and then to one that is full, where it waits while that thread ends the run.

use std::io::{self, PipeReader, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{fs, panic, thread};

use signal_hook::consts::SIGABRT;
use signal_hook::low_level::{emulate_default_handler, exit, pipe};

use crate::watchdog::{SMALL_STACK, State, say};

/// An abort after a panic is a fault of the program, and stays an abort.
static HAS_PANICKED: AtomicBool = AtomicBool::new(false);

pub(crate) fn watch(state: Arc<Mutex<State>>) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |about| {
        HAS_PANICKED.store(true, Relaxed);
        report(about);
    }));
    let wait = move || {
        let Ok([mut alarm, _full]) = catch_abort() else { return };
        while alarm.read_exact(&mut [0]).is_err() {}
        // Nothing here may allocate, or wait for a lock that the aborted thread may hold.
        if let Some(draft) = state.try_lock().ok().and_then(|mut state| state.draft.take()) {
            let _ = fs::remove_file(draft);
        }
        if HAS_PANICKED.load(Relaxed) {
            let _ = emulate_default_handler(SIGABRT);
        }
        say("gb: the system has no more memory to give; --max-memory stops a run before that\n");
        exit(3)
    };
    // Without the thread, a failed allocation still aborts.
    let _ = thread::Builder::new().stack_size(SMALL_STACK).spawn(wait);
}

/// The reading ends of the two pipes.
fn catch_abort() -> io::Result<[PipeReader; 2]> {
    let ((alarm, bell), (full, mut filler)) = (io::pipe()?, io::pipe()?);
    // Only sockets have this switch in the standard library, but it works on a pipe.
    let switch = UnixStream::from(OwnedFd::from(filler.try_clone()?));
    switch.set_nonblocking(true)?;
    while filler.write(&[0; 4096]).is_ok() {}
    pipe::register(SIGABRT, bell)?;
    pipe::register(SIGABRT, filler)?;
    switch.set_nonblocking(false)?;
    Ok([alarm, full])
}
