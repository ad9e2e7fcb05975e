//! `gb solve MODEL --data ROWS.csv`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gb::{Error, Format, Options, ReadOptions, System, TableRun, Tally};

use crate::failure::Exit;
use crate::output::Output;
use crate::session::{Session, name_of};

pub(super) fn solve(
    session: &mut Session,
    [model, data]: [&Path; 2],
    reading: &ReadOptions,
    options: &Options,
    output: Output,
) -> Result<(), Exit> {
    if !matches!(session.format(), Format::Text | Format::Json | Format::Csv) {
        return Err(Exit::invalid("--data has only --format text, json and csv"));
    }
    let (name, is_piped) = (name_of(data), data == Path::new("-"));
    if is_piped && model == data {
        return Err(Exit::invalid("the model and --data cannot both be standard input"));
    }
    let bytes = session.load(model)?;
    let system = session.parse(model, System::read(&bytes, reading))?;
    let unreadable = |why: &dyn std::fmt::Display| Exit::invalid(format!("cannot read {name}: {why}"));
    let mut source: Box<dyn Read + Send> = match is_piped {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(data).map_err(|why| unreadable(&why))?),
    };
    let mut table =
        TableRun::open(&mut source, (&system, &bytes, reading), options).map_err(|error| match error {
            Error::Io(why) => unreadable(&why),
            error => Exit::in_input(name_of(model), error),
        })?;
    table.notes().iter().for_each(|note| session.note(note));

    let (mut tally, watchdog) = (Tally::default(), &session.watchdog);
    let watch = |tally: &Tally| watchdog.lock().caption = Some(format!("{} rows done", tally.rows));
    watch(&tally);
    output.write(|file| table.solve(session.format(), file, options, &watch).map(|done| tally = done))?;
    session.stats.set("rows", tally.rows);
    session.stats.set("special_rows", tally.special);
    if tally.rows == 0 {
        session.note(&format!("{name} has no row below its header"));
    }
    if tally.undecided > 0 {
        session
            .note(&format!("{} of {} rows are undecided, in whole or in part", tally.undecided, tally.rows));
    }
    if tally.unreadable == 0 {
        return Ok(());
    }
    let faults: String = tally.faults.iter().map(|fault| format!("\n{name}: {fault}")).collect();
    Err(Exit::invalid(format!("{} of {} rows could not be read{faults}", tally.unreadable, tally.rows)))
}
