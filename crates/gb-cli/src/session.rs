//! What every command shares: the common flags, the control, input, and the last words.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use gb::{ComputeError, Control, Format, Limit, MAX_INPUT_BYTES, Options, ReadOptions, System};

use crate::arguments::Common;
use crate::failure::Failure;
use crate::output::Output;
use crate::stats::Stats;

pub(crate) struct Session {
    pub(crate) flags: Common,
    pub(crate) stats: Stats,
    control: Control,
    started: Instant,
}

impl Session {
    pub(crate) fn start(flags: Common) -> Self {
        let control = flags.timeout.into_iter().fold(Control::default(), Control::with_timeout);
        let control = flags.max_memory.into_iter().fold(control, Control::with_memory_limit);
        Self { flags, stats: Stats::default(), control, started: Instant::now() }
    }

    pub(crate) fn format(&self) -> Format {
        self.flags.format
    }

    /// The options that the common flags ask for.
    pub(crate) fn options(&self) -> Options {
        let threads = self.flags.threads.unwrap_or(0) as usize;
        let options = Options::default().threads(threads).control(self.control.clone());
        self.flags.seed.into_iter().fold(options, Options::seed)
    }

    pub(crate) fn read_options(&self) -> Result<ReadOptions, Failure> {
        let options = ReadOptions::default().control(self.control.clone());
        let options = self.flags.field.into_iter().fold(options, ReadOptions::domain);
        match &self.flags.vars {
            Some(names) => {
                options.variables(&names.0).map_err(|why| Failure::invalid(format!("--vars: {why}")))
            }
            None => Ok(options),
        }
    }

    pub(crate) fn read_system(&self, path: &Path, options: ReadOptions) -> Result<System, Failure> {
        self.read(path, |bytes| System::read(bytes, &options))
    }

    /// Gives the bytes of a file, or of standard input for `-`, to `parse`.
    pub(crate) fn read<T>(
        &self,
        path: &Path,
        parse: impl FnOnce(&[u8]) -> Result<T, gb::Error>,
    ) -> Result<T, Failure> {
        self.control.report(|progress| progress.phase = "reading the input");
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() };
        let bytes = load(path).map_err(|why| match why.kind() {
            io::ErrorKind::FileTooLarge => ComputeError::from(Limit::Size("the input is over 2 GiB")).into(),
            _ => Failure::invalid(format!("cannot read {name}: {why}")),
        })?;
        let parsed = parse(&bytes).map_err(|error| Failure::in_input(name, error))?;
        self.control.report(|progress| progress.phase = "computing");
        Ok(parsed)
    }

    /// The place for the answer. Ask before computing, so that a bad `-o` fails at once.
    pub(crate) fn output(&self) -> Result<Output, Failure> {
        Ok(Output { path: self.flags.output.clone() })
    }

    pub(crate) fn finish(self, outcome: Result<(), Failure>) -> ExitCode {
        let failure = outcome.err().unwrap_or(Failure::quiet(0));
        let stats = self.flags.stats.then(|| self.stats.line(&self.control, self.started.elapsed()));
        for line in [Some(failure.message), stats].into_iter().flatten().filter(|line| !line.is_empty()) {
            let _ = writeln!(io::stderr(), "{line}");
        }
        failure.status.into()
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
