//! Runs that are killed, and resume from their checkpoints.

use std::fs;
use std::path::Path;

use crate::support::{GB, gb, start};

fn records(directory: &Path) -> usize {
    let files = fs::read_dir(directory).into_iter().flatten().flatten();
    files.filter(|file| file.path().extension().is_some_and(|ending| ending == "gbc")).count()
}

/// Kills one computation each time that it has come to `stops` records, and then lets it finish.
fn survives(input: &str, stops: &[usize]) {
    let (parent, expected) = (tempfile::tempdir().unwrap(), gb("basis -", input).1);
    let directory = parent.path().join("checkpoint");
    let arguments = ["basis", "-", "--threads", "1", "--stats", "--checkpoint", directory.to_str().unwrap()];
    // No pipe holds the answer, so however fast a run is, it is still alive when it is killed.
    assert!(expected.len() > 1 << 16);
    for &stop in stops {
        let mut child = start(GB, &arguments, input).unwrap();
        while records(&directory) < stop {
            assert!(child.try_wait().unwrap().is_none(), "the run ended before record {stop}");
            std::thread::yield_now();
        }
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());
    }
    let kept = records(&directory);
    let (status, out, err) = crate::support::finish(start(GB, &arguments, input).unwrap());
    assert!(status == 0 && out == expected, "{err}");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&err).unwrap()["resumed"], kept);
    assert_eq!(fs::read_dir(&directory).unwrap().count(), records(&directory));
}

#[test]
fn a_run_over_the_rationals_survives() {
    survives(&gb("example katsura-9", "").1, &[1, 2, 4, 7]);
}

#[test]
fn a_run_over_a_prime_field_survives() {
    survives(&gb("example cyclic-7 --field 2147483647", "").1, &[1, 5, 9, 13, 17]);
}

#[test]
fn a_run_in_the_boolean_ring_survives() {
    let mut state = 1u64;
    let mut coin = |_: &String| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        state >> 63 == 1
    };
    let products = || (0..14).flat_map(|i| (0..=i).map(move |j| format!("x{i}*x{j}")));
    let quadrics: Vec<_> =
        (0..6).map(|_| products().filter(&mut coin).collect::<Vec<_>>().join("+")).collect();
    let names: Vec<_> = (0..14).map(|i| format!("x{i}")).collect();
    survives(&format!("{}\nboolean\n{}", names.join(","), quadrics.join(",\n")), &[1, 3, 5]);
}

#[test]
fn a_checkpoint_that_cannot_be_kept_is_bad_input() {
    let directory = tempfile::tempdir().unwrap();
    let flag = format!("--checkpoint {}", directory.path().display());
    assert_eq!(gb(&format!("basis - {flag}"), "x*y-1, x^2-y").0, 0);
    assert_eq!(gb(&format!("info - {flag}"), "x*y-1, x^2-y").0, 0);
    for (line, input, cause) in [
        (format!("basis - {flag}"), "x*y-2, x^2-y", "another system"),
        (format!("basis - {flag}"), "x-I", "cannot keep"),
        (format!("solve - {flag}"), "x", "--checkpoint"),
        ("basis - --checkpoint Cargo.toml".to_owned(), "x", "cannot keep"),
    ] {
        let (status, _, err) = gb(&line, input);
        assert!(status == 2 && err.contains(cause), "{err}");
    }
}
