//! What was read: the line on standard error, and `gb show`.

use crate::support::{gb, transcript};

const ELIMINATION: &str = "ring r = 0,(s,p,q),dp; ideal j = p-s^2, q-s^3; eliminate(j,s);";

#[test]
fn scripts_say_what_was_read() {
    insta::assert_snapshot!(transcript(&[
        ("show -", "R.<x,y> = GF(7)[]\nf = x^2 - y\nR.ideal([f, x*y - 1]).variety()"),
        ("show -", ELIMINATION),
        ("basis -", ELIMINATION),
        ("solve -", "Solve[{p == s^2, s^2 == 4}, {p}, {s}]"),
        ("show -", "let a = 1.5 +/- 0.01\nlet d = x - a\nsqrt(d) = 1/d, x > 0"),
        ("show - --format json", "sqrt(x) = 2"),
    ]));
}

#[test]
fn what_is_shown_reads_back() {
    let inputs = [
        ("basis", ELIMINATION),
        ("basis", "K.<g> = GF(2^3)\nS.<p,q> = K[]\nS.ideal([p^2 - g^2, q - g*p]).variety()"),
        ("basis", "x*y = 0, x != 0"),
        ("solve", "let a = 1.5 +/- 0.01\nlet d = x - a\nd^2 = 1/d + (2 +/- 0.001), x > 0"),
        ("solve", "solve([V = %i*I, I = 2], [V, I]);"),
    ];
    for (command, input) in inputs {
        let (line, shown) = (format!("{command} -"), gb("show -", input).1);
        let (direct, again) = (gb(&line, input), gb(&line, &shown));
        assert_eq!((direct.0, direct.1), (0, again.1), "{shown}");
    }
}
