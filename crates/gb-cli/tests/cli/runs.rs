//! Runs that are cut short, and what they leave behind.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::{GB, finish, gb, start};

/// A basis of 300 kB, which no pipe holds at once.
const LONG_ANSWER: &str = "(x + y + z + 1)^35";

#[test]
fn limits_name_their_flag_and_the_progress() {
    let endless = gb("example cyclic-14 --field 32003", "").1;
    for (flags, flag) in
        [("--timeout 0.3", "(--timeout)"), ("--max-memory 1M --timeout 60", "(--max-memory)")]
    {
        let (status, out, err) = gb(&format!("basis - --stats {flags}"), &endless);
        assert_eq!((status, out.as_str()), (3, ""));
        assert!(err.contains("limit") && err.contains(flag) && err.contains("stopped after"), "{err}");
        assert!(err.lines().last().unwrap().starts_with('{'));
    }
}

#[test]
fn ctrl_c_stops_a_run_that_is_waiting_for_input() {
    let mut command = Command::new(GB);
    command.args(["basis", "-", "--timeout", "60"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // This is more than a pipe holds, so once it is written the program is reading.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[b' '; 1 << 20]).unwrap();
    finish(start("sh", &["-c", "kill -INT $0", &child.id().to_string()], "").unwrap());
    let (status, _, err) = finish(child);
    assert_eq!(status, 130);
    assert!(err.contains("interrupted") && err.contains("reading the input"), "{err}");
}

#[test]
fn the_timeout_stops_a_run_whose_output_nobody_reads() {
    let mut child = start(GB, &["basis", "-", "--field", "32003", "--timeout", "1"], LONG_ANSWER).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start(GB, &["basis", "-", "--field", "32003"], LONG_ANSWER).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 5]).unwrap();
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[test]
fn only_a_whole_answer_replaces_the_file() {
    let directory = tempfile::tempdir().unwrap();
    let (file, link) = (directory.path().join("answer"), directory.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("answer", &link).unwrap();
    let run = |shell: &str, input| {
        let script = format!("{shell} exec \"$0\" basis - --field 32003 -o \"$1\"");
        finish(start("sh", &["-c", &script, GB, link.to_str().unwrap()], input).unwrap())
    };
    assert_eq!(run("", "x +").0, 2);
    // A limit on the size of files fails a write halfway, as a full disk does.
    let (status, _, err) = run("ulimit -f 20;", LONG_ANSWER);
    assert!(status == 2 && err.contains("cannot write"), "{err}");
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    assert_eq!(run("", "2x").0, 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), "x\n32003\nx\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2);
}

#[test]
fn a_special_file_is_written_and_not_replaced() {
    let directory = tempfile::tempdir().unwrap();
    let pipe = directory.path().join("pipe");
    let name = pipe.to_str().unwrap();
    assert_eq!(finish(start("mkfifo", &[name], "").unwrap()).0, 0);
    let child = start(GB, &["basis", "-", "-o", name], "2x").unwrap();
    assert_eq!(fs::read_to_string(&pipe).unwrap(), "x\n0\nx\n");
    assert_eq!(finish(child).0, 0);
    assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
}

#[test]
fn a_bad_output_path_fails_before_the_input_is_read() {
    for path in ["examples", "no-such-directory/answer"] {
        let (status, _, err) = gb(&format!("basis - -o {path}"), "x +");
        assert!(status == 2 && err.contains("cannot write"), "{err}");
    }
}

#[test]
fn sigterm_still_kills() {
    let mut child =
        Command::new(GB).args(["basis", "-", "--timeout", "60"]).stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[b' '; 1 << 20]).unwrap();
    finish(start("sh", &["-c", "kill -TERM $0", &child.id().to_string()], "").unwrap());
    assert_eq!(child.wait().unwrap().signal(), Some(15));
}

#[test]
fn a_failed_allocation_is_a_limit() {
    // The input fits in the memory, but its terms do not.
    let script = "ulimit -v 300000; { echo x; echo 7; yes x+ | head -n 20000000; echo x; } | \"$0\" basis -";
    let (status, out, err) = finish(start("sh", &["-c", script, GB], "").unwrap());
    assert!(status == 3 && out.is_empty() && err.contains("--max-memory"), "{status}: {err}");
}

#[test]
fn a_file_size_limit_does_not_kill_a_run_with_a_checkpoint() {
    let directory = tempfile::tempdir().unwrap();
    let script = "ulimit -f 1; exec \"$0\" basis - --checkpoint \"$1\"";
    let system = gb("example katsura-7 --field 32003", "").1;
    let child = start("sh", &["-c", script, GB, directory.path().to_str().unwrap()], &system).unwrap();
    let (status, _, err) = finish(child);
    assert!(status == 2 && err.contains("checkpoint"), "{status}: {err}");
}

#[test]
fn too_many_variables_are_refused_before_they_are_stored() {
    let script = "ulimit -v 300000; { yes x, | head -n 10000001; echo 7; echo x; } | \"$0\" basis -";
    let (status, _, err) = finish(start("sh", &["-c", script, GB], "").unwrap());
    assert!(status == 3 && err.contains("over the limit of 10000000"), "{status}: {err}");
}
