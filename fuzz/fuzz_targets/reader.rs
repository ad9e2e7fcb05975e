//! The reader never panics, and reads back what the writer makes of a system.
#![no_main]

use gb::{BigRational, ErrorKind, Format, ReadOptions, System};
use gb_fuzz::brief;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Flags follow from the length, so that any file of examples is a seed.
    let options = ReadOptions::default().control(brief());
    let flagged = match bytes.len() % 8 {
        0 => options.domain("boolean".parse().unwrap()),
        1 => options.domain("7".parse().unwrap()),
        2 => options.variables(["y", "x", "I"]).unwrap(),
        3 => options.named(true),
        4 => options.parameters(["a", "b"]),
        5 => options.minimal_polynomial("a^2 - 2"),
        6 => options.field("2^8").unwrap(),
        _ => options.radius(BigRational::new(1.into(), 100.into())),
    };
    for options in [ReadOptions::default().control(brief()), flagged] {
        match System::read(bytes, &options) {
            Ok(system) => read_back(&system),
            Err(error) => {
                assert!(!error.to_string().is_empty());
                if let gb::Error::Read(error) = error {
                    assert!(!error.excerpt().0.contains('\n'));
                }
            }
        }
    }
});

fn read_back(system: &System) {
    let mut text = Vec::new();
    if system.write(Format::Text, &mut text).is_err() {
        // It is uncertain, complex or not polynomial.
        return assert!(system.polynomials().is_err());
    }
    for format in [Format::Json, Format::Latex] {
        system.write(format, std::io::sink()).unwrap();
    }
    // Singular lacks some fields.
    let _ = system.write(Format::Singular, std::io::sink());
    let again = match System::read(&text, &ReadOptions::default().control(brief())) {
        Err(error) if error.kind() == ErrorKind::Limit => return,
        again => again.unwrap(),
    };
    let nonzero = |system: &System| -> Vec<_> {
        system.polynomials().unwrap().iter().filter(|p| !p.is_zero()).map(ToString::to_string).collect()
    };
    assert_eq!((again.variables(), again.coefficients()), (system.variables(), system.coefficients()));
    assert_eq!(nonzero(&again), nonzero(system));
}
