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
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

/// Runs `gb` with the words of `line`.
pub(crate) fn gb(line: &str, input: &str) -> (i32, String, String) {
    finish(start(GB, &line.split(' ').collect::<Vec<_>>(), input).unwrap())
}
