//! What `gb reduce`, `gb info` and `gb verify` print.

use crate::support::{GB, gb};

const CIRCLE: &str = "examples/circle-and-hyperbola.txt";

/// In each line, `FILE` is the circle and the hyperbola.
fn transcript(runs: &[(&str, &str)]) -> String {
    let show = |&(line, input): &(&str, &str)| {
        let (status, out, err) = gb(&line.replace("FILE", CIRCLE), input);
        format!("$ gb {line}\n< {input:?}\n{out}{err}[{status}]\n")
    };
    runs.iter().map(show).collect::<Vec<_>>().join("\n")
}

#[test]
fn reduce() {
    insta::assert_snapshot!(transcript(&[
        ("reduce FILE x^3-4*x+y x^2 0", ""),
        ("reduce FILE --order lex -- -x", ""),
        ("reduce FILE x^2000000000 --field 32003", ""),
        ("reduce FILE x^3-4*x+y y --cofactors", ""),
        ("reduce - x+1 --cofactors", "x,y\nboolean\nx*y+1"),
        ("reduce FILE x*y x*y-1 --format json", ""),
        ("reduce FILE x^3/2 --format json --cofactors", ""),
        ("reduce FILE x^3/2 y --format singular --cofactors", ""),
        ("reduce FILE x^3/2 --format latex", ""),
        ("reduce FILE x^3/2 --format latex --cofactors", ""),
        ("reduce FILE x x+z", ""),
        ("reduce FILE x,y", ""),
    ]));
}

#[test]
fn info() {
    let cubic = "x*z - y^2, y*w - z^2, x*w - y*z";
    insta::assert_snapshot!(transcript(&[
        ("info FILE", ""),
        ("info -", cubic),
        ("info - --format json", cubic),
        ("info - --format latex", cubic),
        ("info -", "x = 1, x = 2"),
        ("info -", "x,y\n7\n0"),
        ("info -", "x,y,z\nboolean\nx*y"),
        ("info -", "x^1000000000 - 1, y^1000000000 - x, z^1000000000 - y"),
        ("info FILE --format singular", ""),
    ]));
}

#[test]
fn verify() {
    let lex = "y^4 - 4*y^2 + 1, x + y^3 - 4*y";
    insta::assert_snapshot!(transcript(&[
        ("verify FILE - --order lex", lex),
        ("verify FILE - --order lex --format json --field 7", lex),
        ("verify FILE -", lex),
        ("verify FILE FILE", ""),
        ("verify FILE - --format json", "1"),
        ("verify FILE FILE --field boolean", ""),
        ("verify FILE -", "x,z\n0\nx"),
        ("verify FILE -", "x,y\n7\nx"),
        ("verify - -", ""),
    ]));
}

#[test]
fn a_closed_pipe_does_not_turn_no_into_yes() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let file = format!("{}/../../{CIRCLE}", env!("CARGO_MANIFEST_DIR"));
    let status = std::process::Command::new(GB).args(["verify", &file, &file]).stdout(writer).status();
    assert_eq!(status.unwrap().code(), Some(1));
}
