//! Resuming from checkpoints that are whole, partial, torn, foreign and old.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use gb::{Algorithm, Control, Counter, Criterion, ErrorKind, Options, Order, System};
use sha2::{Digest, Sha256};
use tempfile::{TempDir, tempdir};

/// Cyclic-5 with one long coefficient, so that it takes many matrices and many primes.
fn system(field: &str) -> System {
    let equations = "a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b,
        a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1000000000000000000000000000001";
    let quadrics = "a*b+c*d+e, a*c+b*e+d+1, b*c+d*e+a*e";
    format!("a,b,c,d,e\n{field}\n{}", if field == "boolean" { quadrics } else { equations }).parse().unwrap()
}

struct Run {
    text: String,
    resumed: usize,
    /// Whether any matrix was built and reduced.
    has_worked: bool,
}

fn run(system: &System, options: &Options, directory: &Path) -> Run {
    let control = Control::default();
    let basis = system.basis(&options.clone().checkpoint(directory).control(control.clone())).unwrap();
    let has_worked = control.counted(Counter::ZeroReductions).unwrap_or(0) > 0;
    Run { text: basis.to_string(), resumed: control.counted(Counter::Resumed).unwrap() as usize, has_worked }
}

fn files(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(directory).unwrap().map(|file| file.unwrap().path());
    paths.map(|path| (path.file_name().unwrap().into(), fs::read(path).unwrap())).collect()
}

fn holding<'a>(files: impl IntoIterator<Item = (&'a PathBuf, &'a Vec<u8>)>) -> TempDir {
    let directory = tempdir().unwrap();
    files.into_iter().for_each(|(name, bytes)| fs::write(directory.path().join(name), bytes).unwrap());
    directory
}

/// The expected basis, and the files of a whole run.
fn finished(system: &System, options: &Options) -> (String, BTreeMap<PathBuf, Vec<u8>>) {
    let (directory, expected) = (tempdir().unwrap(), system.basis(options).unwrap().to_string());
    assert_eq!(run(system, options, directory.path()).text, expected);
    (expected, files(directory.path()))
}

/// Changes a record and mends its checksum.
fn reseal(record: &mut Vec<u8>, change: impl FnOnce(&mut Vec<u8>)) {
    record.truncate(record.len() - 32);
    change(record);
    record.extend(Sha256::digest(&record));
}

#[test]
fn a_run_resumes_after_any_record() {
    for field in ["0", "2", "32003", "2147483647", "18446744073709551557", "boolean"] {
        let (system, options) = (system(field), Options::default().threads(1));
        let (expected, all) = finished(&system, &options);
        assert!(all.len() > 3);
        for count in 0..=all.len() {
            let resumed = run(&system, &options, holding(all.iter().take(count)).path());
            assert_eq!((&resumed.text, resumed.resumed), (&expected, count), "over {field}");
            assert!(count < all.len() || !resumed.has_worked);
        }
    }
}

#[test]
fn every_stage_of_a_route_resumes() {
    let lex = Options::default().order(Order::Lex).threads(1);
    for field in ["0", "101"] {
        let system: System = format!("t,x,y,z\n{field}\nx-t^3-2*t, y-t^4+x, z-3*t^2*y").parse().unwrap();
        for options in
            [lex.clone(), lex.clone().eliminate(["t"]), Options::default().max_degree(4).threads(1)]
        {
            let (expected, all) = finished(&system, &options);
            let resumed = run(&system, &options, holding(&all).path());
            assert_eq!((resumed.text, resumed.resumed), (expected, all.len()));
        }
    }
}

#[test]
fn a_torn_or_lost_file_is_computed_again() {
    let damages: [fn(&mut Vec<u8>); 5] = [
        Vec::clear,
        |b| b.truncate(b.len() - 1),
        |b| b[8] ^= 2,
        |b| b[20] ^= 1,
        |b| *b.iter_mut().nth_back(32).unwrap() ^= 1,
    ];
    for system in [system("0"), system("32003")] {
        let options = Options::default().threads(1);
        let (expected, all) = finished(&system, &options);
        for (position, name) in all.keys().enumerate() {
            let mut torn = all.clone();
            match damages.get(position % 6) {
                Some(damage) => damage(torn.get_mut(name).unwrap()),
                None => drop(torn.remove(name)),
            }
            let directory = holding(&torn);
            let resumed = run(&system, &options, directory.path());
            assert_eq!((&resumed.text, resumed.resumed), (&expected, all.len() - 1));
            // The last prime of a round may not have been needed.
            let is_last = position + 1 == all.len();
            assert!(run(&system, &options, directory.path()).resumed >= all.len() - usize::from(is_last));
        }
    }
}

#[test]
fn another_criterion_takes_up_the_same_records() {
    for system in [system("32003"), system("boolean")] {
        let (expected, all) = finished(&system, &Options::default());
        for &criterion in Criterion::ALL {
            let directory = holding(all.iter().take(all.len() / 2));
            let resumed = run(&system, &Options::default().criterion(criterion), directory.path());
            assert_eq!((&resumed.text, resumed.resumed), (&expected, all.len() / 2));
            assert_eq!(run(&system, &Options::default(), directory.path()).text, expected);
        }
    }
}

#[test]
fn a_proof_does_not_trust_random_combinations() {
    let (system, plain) = (system("32003"), Options::default());
    let (expected, mut all) = finished(&system, &plain);
    // As if the third matrix had come out zero by bad luck: nothing follows the flag.
    reseal(all.values_mut().nth(2).unwrap(), |record| record.truncate(44 + 64 + 1));
    assert_ne!(run(&system, &plain, holding(&all).path()).text, expected);
    assert_eq!(run(&system, &plain.clone().proof(true), holding(&all).path()).text, expected);

    let proving = plain.proof(true);
    assert!(!run(&system, &proving, holding(&finished(&system, &proving).1).path()).has_worked);
}

#[test]
fn a_replayed_prime_confirms_nothing() {
    let (system, options) = (system("0"), Options::default().threads(1));
    let (expected, mut all) = finished(&system, &options);
    // The flag follows the header, the stage and a prime of five bytes.
    reseal(all.values_mut().nth(1).unwrap(), |record| {
        assert_eq!(std::mem::take(&mut record[44 + 32 + 5]), 1)
    });
    let resumed = run(&system, &options, holding(&all).path());
    assert_eq!((resumed.text, resumed.resumed), (expected, all.len() - 1));
}

#[test]
fn what_is_refused_is_left_whole() {
    let (ours, plain) = (system("32003"), Options::default());
    let refused = |system: &System, options: &Options, all: &BTreeMap<_, _>, cause: &str| {
        let directory = holding(all);
        let error = system.basis(&options.clone().checkpoint(directory.path())).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(cause), "{error}");
        assert_eq!(&files(directory.path()), all);
    };
    let mut all = finished(&ours, &plain).1;
    all.insert("left.gbc-draft".into(), Vec::new());
    for other in [system("0"), system("101"), "a,b,c,d,e\n32003\na*b-1".parse().unwrap()] {
        refused(&other, &plain, &all, "another system");
    }
    for other in
        [plain.clone().order(Order::Lex), plain.clone().eliminate(["a"]), plain.clone().max_degree(3)]
    {
        refused(&ours, &other, &all, "another system");
    }
    for algorithm in [Algorithm::Buchberger, Algorithm::Signature, Algorithm::Ssg, Algorithm::SingleStep] {
        refused(&ours, &plain.clone().algorithm(algorithm), &all, "cannot keep a checkpoint");
    }
    reseal(all.values_mut().next().unwrap(), |record| record[8] = 2);
    refused(&ours, &plain, &all, "use a later gb");

    let options = plain.checkpoint("unused");
    let errors = [
        ours.solve(&options).err(),
        ours.verify(&ours, &options).err(),
        ours.same_ideal(&ours, &options).err(),
    ];
    assert!(errors.into_iter().all(|error| error.unwrap().to_string().contains("cannot keep a checkpoint")));
}

#[cfg(unix)]
#[test]
fn a_directory_serves_one_run_at_a_time() {
    let directory = tempdir().unwrap();
    let held = fs::File::open(directory.path()).unwrap();
    held.lock().unwrap();
    let error = system("7").basis(&Options::default().checkpoint(directory.path())).unwrap_err();
    assert!(error.to_string().contains("in use"), "{error}");
}

/// These files must never be written anew: they stand for the checkpoints that users have.
#[test]
fn format_1_is_still_read() {
    for name in ["rational", "prime", "boolean"] {
        let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/checkpoints").join(name);
        let system: System = fs::read_to_string(sample.with_extension("ms")).unwrap().parse().unwrap();
        let (all, options) = (files(&sample), Options::default().threads(1));
        let resumed = run(&system, &options, holding(&all).path());
        assert_eq!((resumed.text, resumed.resumed), (system.basis(&options).unwrap().to_string(), all.len()));
    }
}
