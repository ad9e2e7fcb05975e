//! Whatever is read is solved without a panic, and the words of the answer agree with each other.
#![no_main]

use gb::{Format, Options, ReadOptions, System};
use gb_fuzz::brief;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&flags, text)) = bytes.split_last() else { return };
    let Ok(system) = System::read(text, &ReadOptions::default().control(brief())) else { return };
    // A file that ends in a newline gets no flag.
    let flag = |bit: u8| (flags ^ b'\n') >> bit & 1 == 1;
    let options = Options::default().threads(1).seed(0).control(brief()).unproved(true);
    let options =
        options.real(flag(0)).exact(flag(1)).components(flag(2)).proof(flag(3)).sensitivity(flag(4));
    match system.solve(&options) {
        Ok(all) => {
            assert!(!all.is_complete() || all.iter().all(|solution| solution.is_certified()));
            assert!(all.iter().all(|solution| solution.may_be_real() || !solution.is_real()));
            for format in [Format::Text, Format::Json, Format::Csv, Format::Latex] {
                // The control may stop the writing.
                let _ = all.write(format, std::io::sink(), &options);
            }
        }
        Err(error) => assert!(!error.to_string().contains("fault in gb")),
    }
});
