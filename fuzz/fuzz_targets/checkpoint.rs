//! No damage to a checkpoint changes an answer, and no forgery, with a right checksum, causes a panic.
#![no_main]

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use gb::{ErrorKind, Options, System};
use gb_fuzz::{Result, Unstructured, brief};
use sha2::{Digest, Sha256};

struct Sample {
    system: System,
    basis: String,
    records: Vec<(PathBuf, Vec<u8>)>,
}

static SAMPLES: LazyLock<[Sample; 3]> = LazyLock::new(|| ["rational", "prime", "boolean"].map(sample));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});

fn sample(name: &str) -> Sample {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/gb-groebner/tests/checkpoints").join(name);
    let system: System = fs::read_to_string(path.with_extension("ms")).unwrap().parse().unwrap();
    let files = fs::read_dir(path).unwrap().map(|file| file.unwrap());
    let mut records: Vec<_> =
        files.map(|file| (file.file_name().into(), fs::read(file.path()).unwrap())).collect();
    records.sort();
    Sample { basis: system.basis(&Options::default()).unwrap().to_string(), system, records }
}

fn run(bytes: &mut Unstructured) -> Result<()> {
    let sample = bytes.choose(&*SAMPLES)?;
    let (is_forged, mut records) = (bytes.ratio(3, 4)?, sample.records.clone());
    while !bytes.is_empty() {
        let record = &mut records[bytes.choose_index(sample.records.len())?].1;
        let start = bytes.int_in_range(0..=record.len())?;
        let end = record.len().min(start + *bytes.choose(&[0, 1, 1, 2, 5, 1000])?);
        let length = bytes.int_in_range(0..=10)?.min(bytes.len());
        record.splice(start..end, bytes.bytes(length)?.iter().copied());
        if is_forged {
            record.truncate(record.len().saturating_sub(32));
            record.extend(Sha256::digest(&record));
        }
    }
    let directory = tempfile::tempdir().unwrap();
    records.iter().for_each(|(name, record)| fs::write(directory.path().join(name), record).unwrap());
    let options = Options::default().threads(1).seed(1).checkpoint(directory.path()).control(brief());
    match sample.system.basis(&options) {
        Ok(basis) => assert!(basis.to_string() == sample.basis || is_forged),
        Err(error) => assert!(error.kind() == ErrorKind::Limit || is_forged, "{error}"),
    }
    Ok(())
}
