//! No table causes a panic, and every row gets one line of JSON.
#![no_main]

use gb::{Format, Options, ReadOptions, System, TableRun};
use gb_fuzz::brief;

const MODEL: &[u8] = b"let a = 5\nlet r = 4 +/- 0.1\nx = a + r";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (reading, options) = (ReadOptions::default(), Options::default().threads(1).control(brief()));
    let (system, mut table, mut answers) = (System::read(MODEL, &reading).unwrap(), bytes, Vec::new());
    if let Ok(mut run) = TableRun::open(&mut table, (&system, MODEL, &reading), &options)
        && let Ok(tally) = run.solve(Format::Json, &mut answers, &options, &|_| {})
    {
        assert_eq!(String::from_utf8(answers).unwrap().lines().count(), tally.rows);
    }
});
