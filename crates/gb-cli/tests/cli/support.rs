//! Runs programs as a user would.

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

pub(crate) const GB: &str = env!("CARGO_BIN_EXE_gb");

/// Starts `program` in the repository's root, with `input` on its standard input.
pub(crate) fn start(program: &str, arguments: &[&str], input: &str) -> std::io::Result<Child> {
    let mut child = Command::new(program)
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // The program may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    Ok(child)
}

/// The exit status, standard output and standard error.
pub(crate) fn finish(child: Child) -> (i32, String, String) {
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    (status.code().unwrap(), String::from_utf8_lossy(&stdout).into(), String::from_utf8(stderr).unwrap())
}

/// Runs `gb` with the words of `line`.
pub(crate) fn gb(line: &str, input: &str) -> (i32, String, String) {
    finish(start(GB, &line.split(' ').collect::<Vec<_>>(), input).unwrap())
}

/// Runs another program. Where it is not installed the test is skipped, except in CI.
pub(crate) fn tool(program: &str, arguments: &[&str], input: &str) -> Option<(i32, String, String)> {
    match start(program, arguments, input) {
        Ok(child) => Some(finish(child)),
        Err(why) if std::env::var_os("CI").is_some() => panic!("{program}: {why}"),
        Err(_) => {
            eprintln!("skipped: {program} is not installed");
            None
        }
    }
}

/// Each run with all that it printed, and its exit status.
pub(crate) fn transcript(runs: &[(&str, &str)]) -> String {
    let entry = |&(line, input): &(&str, &str)| {
        let (status, out, err) = gb(line, input);
        let input = if input.is_empty() { String::new() } else { format!(" <<< {input:?}") };
        format!("$ gb {line}{input}\n{out}{err}[{status}]\n\n")
    };
    runs.iter().map(entry).collect()
}
