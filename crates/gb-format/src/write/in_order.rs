//! Threads format runs of polynomials side by side, and take turns to write them in order.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::digits::Buffer;

/// The bytes that a run aims at: few enough to be still in the cache when they are written.
const RUN_BYTES: usize = 256 << 10;

/// The most items of a run, which bounds the buffer where long polynomials follow short ones.
const LONGEST_RUN: usize = 32;

/// Less output than this is not worth starting a thread.
const SHORT_OUTPUT: usize = 256 << 10;

/// More threads than this would only wait for the one that writes.
const MOST_THREADS: usize = 16;

/// Appends the text of one item.
pub(super) type Formatter<'a> = Box<dyn FnMut(usize, &mut Buffer) -> io::Result<()> + 'a>;

struct SharedOutput<'a> {
    count: usize,
    /// The first item that no thread has taken.
    claimed: AtomicUsize,
    turn: Mutex<Turn<'a>>,
    turn_passed: Condvar,
}

struct Turn<'a> {
    out: &'a mut (dyn Write + Send),
    /// The item to be written next.
    next: usize,
    outcome: io::Result<()>,
}

/// Writes items `0..count` in order. Each thread calls `formatter` once.
pub(super) fn write_all<'a>(
    out: &mut (dyn Write + Send),
    count: usize,
    threads: usize,
    formatter: &(dyn Fn() -> Formatter<'a> + Sync),
) -> io::Result<()> {
    let turn = Mutex::new(Turn { out, next: 0, outcome: Ok(()) });
    let shared = SharedOutput { count, claimed: AtomicUsize::new(0), turn, turn_passed: Condvar::new() };
    let (mut format, mut buffer) = (formatter(), Buffer::default());
    if shared.work(&mut format, &mut buffer, SHORT_OUTPUT) {
        // Plain threads, since these wait for each other, and a pool's thread that waits can deadlock the pool.
        thread::scope(|scope| {
            for _ in 1..threads.min(MOST_THREADS) {
                let help = || shared.work(&mut formatter(), &mut Buffer::default(), usize::MAX);
                // If no thread can be had, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, help);
            }
            shared.work(&mut format, &mut buffer, usize::MAX);
        });
    }
    shared.turn.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

impl SharedOutput<'_> {
    /// Formats and writes about `quota` bytes. Returns whether work may be left.
    fn work(&self, format: &mut Formatter<'_>, buffer: &mut Buffer, mut quota: usize) -> bool {
        let mut length = 1;
        while quota > 0 {
            let start = self.claimed.fetch_add(length, Relaxed);
            if start >= self.count {
                return false;
            }
            let run = start..self.count.min(start + length);
            buffer.clear();
            let formatted = run.clone().try_for_each(|item| format(item, buffer));
            if !self.deliver(run, formatted.map(|()| buffer.filled())) {
                return false;
            }
            let bytes = buffer.filled().len();
            quota = quota.saturating_sub(bytes);
            length = (length * RUN_BYTES / bytes.max(1)).clamp(1, LONGEST_RUN.min(2 * length));
        }
        true
    }

    /// Waits for the turn of `run` and writes it. Returns whether all is well so far.
    fn deliver(&self, run: Range<usize>, text: io::Result<&[u8]>) -> bool {
        let turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let waiting = |turn: &mut Turn<'_>| turn.next != run.start && turn.outcome.is_ok();
        let mut turn = self.turn_passed.wait_while(turn, waiting).unwrap_or_else(PoisonError::into_inner);
        if turn.outcome.is_ok() {
            turn.outcome = text.and_then(|text| turn.out.write_all(text));
            turn.next = run.end;
        }
        self.turn_passed.notify_all();
        turn.outcome.is_ok()
    }
}
