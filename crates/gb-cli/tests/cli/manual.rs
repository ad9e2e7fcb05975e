//! Runs the commands in the README and in `docs/`, and compares what they print.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root().join("README.md")])
        .collect()
}

/// Each command of the `console` blocks, with the text below it.
fn transcripts(page: &str) -> Vec<(&str, &str)> {
    let blocks = page.split("```console\n$ ").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let commands = blocks.flat_map(|block| block.split("\n$ "));
    commands.map(|text| text.split_once('\n').unwrap_or((text, ""))).collect()
}

#[test]
fn commands_print_what_the_manual_shows() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
    let mut count = 0;
    for page in pages() {
        for (command, shown) in transcripts(&fs::read_to_string(&page).unwrap()) {
            // The seed decides the last digits of a radius.
            let script = format!("exec 2>&1; gb() {{ \"$0\" --seed 1 \"$@\"; }}; {command}");
            let mut shell = Command::new("bash");
            let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_gb")]).current_dir(&folder).output();
            let printed = String::from_utf8(output.unwrap().stdout).unwrap();
            assert_eq!(printed.trim_end(), shown, "{}: {command}", page.display());
            count += 1;
        }
    }
    assert!(count >= 20);
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        heading
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && !" -".contains(c), "")
            .trim()
            .replace(' ', "-")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = fs::read_to_string(target).unwrap_or_else(|_| panic!("{}: {link}", page.display()));
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(
                wanted.is_empty() || headings.any(|line| anchor(line) == wanted),
                "{}: {link}",
                page.display()
            );
        }
    }
}
