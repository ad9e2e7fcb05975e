//! What every command shares: the common flags, the control, input, notes, and the end of the run.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use gb::{ComputeError, Control, Format, Limit, Link, MAX_INPUT_BYTES, Options, Order, ReadOptions, System};

use crate::arguments::{Common, OrderChoice};
use crate::failure::Exit;
use crate::output::Output;
use crate::stats::Stats;
use crate::watchdog::Watchdog;

pub(crate) struct Session {
    pub(crate) flags: Common,
    pub(crate) stats: Stats,
    pub(crate) workers: Vec<Arc<dyn Link>>,
    pub(crate) control: Control,
    pub(crate) watchdog: Watchdog,
}

impl Session {
    pub(crate) fn start(flags: Common) -> Self {
        let control = flags.timeout.into_iter().fold(Control::default(), Control::with_timeout);
        let control = flags.max_memory.into_iter().fold(control, Control::with_memory_limit);
        let watchdog = Watchdog::start(control.clone(), flags.stats);
        let session = Self { flags, stats: Stats::default(), workers: Vec::new(), control, watchdog };
        if session.flags.max_memory.is_some() && !cfg!(target_os = "linux") {
            session.unused("--max-memory", "the memory in use is measured only on Linux");
        }
        session
    }

    /// Says something on standard error that changes neither the answer nor the exit status.
    pub(crate) fn note(&self, note: &str) {
        self.watchdog.lock().say_line(&format!("gb: note: {note}"));
    }

    /// For an answer that does not say so itself.
    pub(crate) fn note_generic(&self, system: &System) {
        if let names @ [_, ..] = system.coefficients().parameters() {
            self.note(&format!("this holds for almost all values of {}", names.join(", ")));
        }
    }

    pub(crate) fn unused(&self, flag: &str, reason: &str) {
        self.note(&format!("{flag} is not used: {reason}"));
    }

    /// The order that `--order` asks for, on the variables of `system` but the `eliminated`.
    pub(crate) fn order(&self, system: &System, eliminated: &[String]) -> Result<Order, Exit> {
        let declared = system.order().map(|order| Some(restricted(order?, system.variables(), eliminated)));
        let order = match (&self.flags.order, &declared) {
            (Some(OrderChoice::Given(order)), _) => order.clone(),
            (Some(OrderChoice::File), Ok(Some(order))) => order.clone(),
            (Some(OrderChoice::File), Err(why)) => {
                return Err(Exit::invalid(format!("--order file: {why}")));
            }
            (Some(OrderChoice::File), Ok(None)) => {
                self.unused("--order file", "the input declares no order, so it is grevlex");
                Order::Grevlex
            }
            (None, _) => Order::Grevlex,
        };
        match declared {
            Ok(Some(declared)) if declared != order => self.note(&format!(
                "the order is {order}, not the input's {declared}: give --order file for that"
            )),
            Err(why) => self.note(&format!("{why}, so it is {order}: --order gives another")),
            Ok(_) => {}
        }
        Ok(order)
    }

    pub(crate) fn format(&self) -> Format {
        self.flags.format
    }

    /// The options that the common flags ask for.
    pub(crate) fn options(&self) -> Options {
        let threads = self.flags.threads.unwrap_or(0) as usize;
        let options = Options::default().threads(threads).control(self.control.clone());
        self.flags.seed.into_iter().fold(options, Options::seed).workers(self.workers.clone())
    }

    pub(crate) fn read_options(&self) -> Result<ReadOptions, Exit> {
        let options = ReadOptions::default().named(self.flags.named).control(self.control.clone());
        let options = self.flags.field.iter().try_fold(options, |options, line| options.field(line))?;
        let options = self.flags.params.iter().fold(options, |options, names| options.parameters(&names.0));
        let options =
            self.flags.minpoly.iter().fold(options, |options, text| options.minimal_polynomial(text));
        // A flag that names no field is at fault, and not the file. Only a minimal polynomial depends on that.
        if (self.flags.field.is_some() || self.flags.params.is_some())
            && let Err(gb::Error::Read(why)) = System::read(b"_gb_", &options)
        {
            return Err(Exit {
                status: 2 + u8::from(why.is_limit()),
                ..Exit::invalid(format!("the field: {}", why.cause()))
            });
        }
        match &self.flags.vars {
            Some(names) => options.variables(&names.0).map_err(|why| Exit::invalid(format!("--vars: {why}"))),
            None => Ok(options),
        }
    }

    /// Reads a system that must be polynomial.
    pub(crate) fn read_ideal(&self, path: &Path, options: &ReadOptions) -> Result<System, Exit> {
        self.parse(path, System::read(&self.load(path)?, options).and_then(System::require_polynomial))
    }

    /// Reads a system that must be polynomial, if only in the sines and cosines of its angles.
    pub(crate) fn read_for_basis(&self, path: &Path, options: &ReadOptions) -> Result<System, Exit> {
        let system =
            self.parse(path, System::read(&self.load(path)?, options).and_then(System::require_basis))?;
        for [angle, cos, sin] in system.angles() {
            self.note(&format!("`{cos}` and `{sin}` stand for the cosine and the sine of `{angle}`"));
        }
        Ok(system)
    }

    /// The bytes of a file, or of standard input for `-`.
    pub(crate) fn load(&self, path: &Path) -> Result<Vec<u8>, Exit> {
        self.control.report(|progress| progress.phase = "reading the input");
        if path == Path::new("-") && io::stdin().is_terminal() {
            // The line would be drawn over what is being typed.
            self.watchdog.lock().hide_progress();
        }
        load(path).map_err(|why| match why.kind() {
            io::ErrorKind::FileTooLarge => ComputeError::from(Limit::Size("the input is over 2 GiB")).into(),
            io::ErrorKind::OutOfMemory => ComputeError::from(Limit::Memory).into(),
            _ => Exit::invalid(format!("cannot read {}: {why}", name_of(path))),
        })
    }

    /// Gives the notes, or the place of the fault, of what was read from `path`.
    pub(crate) fn parse(&self, path: &Path, read: Result<System, gb::Error>) -> Result<System, Exit> {
        let parsed = read.map_err(|error| Exit::in_input(name_of(path), error))?;
        parsed.origin().into_iter().for_each(|origin| self.note(origin));
        parsed.notes().iter().for_each(|note| self.note(note));
        self.control.report(|progress| progress.phase = "computing");
        Ok(parsed)
    }

    /// The place for the answer. Ask before computing, so that a bad `-o` fails at once.
    pub(crate) fn output(&self) -> Result<Output, Exit> {
        Output::new(self.flags.output.as_deref(), self.watchdog.clone())
    }

    pub(crate) fn finish(self, outcome: Result<(), Exit>) -> ExitCode {
        let failure = outcome.err().unwrap_or(Exit::quiet(0));
        self.watchdog.conclude(&mut self.watchdog.lock(), failure, self.stats).into()
    }
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// The order that `order` induces on the variables that are not eliminated.
fn restricted(order: Order, variables: &[String], eliminated: &[String]) -> Order {
    let stays = |name: &&String| !eliminated.contains(name);
    match order {
        Order::Weights(weights) => Order::Weights(
            variables.iter().zip(weights).filter(|(name, _)| stays(name)).map(|(_, w)| w).collect(),
        ),
        Order::Elimination(count) => match variables.iter().take(count).filter(stays).count() {
            0 => Order::Grevlex,
            count => Order::Elimination(count),
        },
        order => order,
    }
}

fn load(path: &Path) -> io::Result<Vec<u8>> {
    let (source, length): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    if length > MAX_INPUT_BYTES as u64 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::with_capacity(length as usize);
    // One byte more lets the reader see that a stream is over the limit.
    source.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
