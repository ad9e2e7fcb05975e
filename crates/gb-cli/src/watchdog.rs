//! A thread that shows progress, and ends the process on Ctrl-C or a limit whatever the command is doing.
//!
//! Nobody waits for it, so it costs a short run nothing.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, process, thread};

use gb::Control;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::Exit;
use crate::stats::Stats;

/// Often enough that a limit or Ctrl-C seems to act at once.
const TICK: Duration = Duration::from_millis(20);
/// Seldom enough that the progress line can be read.
const TICKS_PER_DRAWING: u64 = 10;

/// Enough for a thread that only waits and prints, and little under a limit on address space.
pub(crate) const SMALL_STACK: usize = 256 << 10;

/// The progress line must not wrap, or it could not be erased.
const WIDTH: usize = 79;

#[derive(Clone)]
pub(crate) struct Watchdog {
    control: Control,
    started: Instant,
    wants_stats: bool,
    state: Arc<Mutex<State>>,
}

/// Whoever holds this may use standard error and end the process.
#[derive(Default)]
pub(crate) struct State {
    /// A half-written file, to be removed if the run is stopped.
    pub(crate) draft: Option<PathBuf>,
    /// The outcome is settled, and the watchdog must leave it alone.
    pub(crate) settled: bool,
    /// What is shown in place of the control's progress.
    pub(crate) caption: Option<String>,
    shows_progress: bool,
    drawn: usize,
}

impl Watchdog {
    pub(crate) fn start(control: Control, wants_stats: bool) -> Self {
        let state = State { shows_progress: io::stderr().is_terminal(), ..State::default() };
        let watchdog =
            Self { control, started: Instant::now(), wants_stats, state: Arc::new(Mutex::new(state)) };
        let caught = Arc::new(AtomicUsize::new(0));
        let (copy, flag) = (watchdog.clone(), caught.clone());
        // Without the thread or the handler, Ctrl-C still kills, and the library still checks the limits.
        if thread::Builder::new().stack_size(SMALL_STACK).spawn(move || copy.watch(&flag)).is_ok() {
            for signal in [SIGINT, SIGTERM] {
                let _ = signal_hook::flag::register_usize(signal, caught.clone(), signal as usize);
            }
        }
        #[cfg(unix)]
        {
            // Caught, the signal of a file size limit becomes an error like that of a full disk.
            let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
            crate::exhaustion::watch(watchdog.state.clone());
        }
        watchdog
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, caught: &AtomicUsize) {
        for tick in 1u64.. {
            thread::sleep(TICK);
            let (signal, mut state) = (caught.load(Relaxed) as i32, self.lock());
            match signal {
                SIGINT => self.control.cancel(),
                SIGTERM => {
                    state.tidy();
                    let _ = signal_hook::low_level::emulate_default_handler(SIGTERM);
                }
                _ => {}
            }
            if state.settled {
                continue;
            }
            if let Err(reason) = self.control.check() {
                let status = self.conclude(&mut state, reason.into(), Stats::default());
                process::exit(status.into());
            }
            if state.shows_progress && tick.is_multiple_of(TICKS_PER_DRAWING) {
                let line =
                    format!("{:.1} s: {}", self.started.elapsed().as_secs_f64(), self.progress(&state));
                state.draw(&line);
            }
        }
    }

    fn progress(&self, state: &State) -> String {
        state.caption.clone().unwrap_or_else(|| self.control.progress().to_string())
    }

    /// Tidies up, says why the run ends, and gives the exit status.
    pub(crate) fn conclude(&self, state: &mut State, failure: Exit, stats: Stats) -> u8 {
        state.settled = true;
        state.tidy();
        let (elapsed, progress) = (self.started.elapsed(), self.progress(state));
        let lines = [
            (!failure.message.is_empty()).then_some(failure.message),
            (failure.stopped && !progress.is_empty())
                .then(|| format!("gb: stopped after {:.1} s, at: {progress}", elapsed.as_secs_f64())),
            self.wants_stats.then(|| stats.line(&self.control, elapsed)),
        ];
        say(&lines.into_iter().flatten().map(|line| line + "\n").collect::<String>());
        failure.status
    }
}

impl State {
    pub(crate) fn tidy(&mut self) {
        self.hide_progress();
        if let Some(draft) = self.draft.take() {
            let _ = fs::remove_file(draft);
        }
    }

    fn draw(&mut self, line: &str) {
        say(&format!("\r{line:<0$.WIDTH$}", self.drawn));
        self.drawn = line.chars().count().min(WIDTH);
    }

    fn erase_progress(&mut self) {
        if self.drawn > 0 {
            self.draw("");
            say("\r");
        }
    }

    /// The progress goes on below the line.
    pub(crate) fn say_line(&mut self, line: &str) {
        self.erase_progress();
        say(&format!("{line}\n"));
    }

    pub(crate) fn hide_progress(&mut self) {
        self.erase_progress();
        self.shows_progress = false;
    }
}

/// Unlike `eprint!`, this does not panic if standard error is closed.
pub(crate) fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
