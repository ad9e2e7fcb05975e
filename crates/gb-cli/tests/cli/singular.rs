//! Singular reads our bases, and finds the same ones itself. Skipped where it is not installed.

use crate::support::{finish, gb, start};

/// Prints `agreed` if the ideal G is, in some order, the reduced basis of the ideal F.
const COMPARE: &str = "
option(redSB);
ideal S = simplify(std(F), 1);
int found; int a; int b;
for (a = 1; a <= ncols(S); a++) { for (b = 1; b <= ncols(G); b++) { found = found + (S[a] == G[b]); } }
if (found == ncols(S) && found == ncols(G)) { \"agreed\"; }
quit;";

#[test]
fn singular_agrees() {
    let curves = "x^2*y + 2/3*z - 1, x*y*z - 5*y, z^2 - x + 7";
    let cases = [
        (curves, "", curves),
        (curves, " --order lex", curves),
        (curves, " --order grlex --field 32003", curves),
        (curves, " --order elim:1 --field 2147483647", curves),
        (curves, " --order weights:1,4,2", curves),
        ("x^2 + y, x*y - 1", " --field 18446744073709551557", "x^2+y, x*y-1"),
        ("x^70000 - y*z*u*v*w, y - 1", " --field 7", "x^70000 - y*z*u*v*w, y - 1"),
        (
            "θ,x[1],std,R,y(2),theta\n0\nθ^2 - x[1]*y(2), θ*std - R*theta",
            "",
            "theta_1^2 - x_1*y(2), theta_1*std_ - R*theta",
        ),
    ];
    for (system, flags, in_singular) in cases {
        let (status, script, _) = gb(&format!("basis - --format singular{flags}"), system);
        assert_eq!(status, 0);
        let whole = format!("{script}ideal F = {in_singular};{COMPARE}");
        let Ok(singular) = start("Singular", &["-q", "--no-rc"], &whole) else {
            return eprintln!("skipped: Singular is not installed");
        };
        assert_eq!(finish(singular).1.trim(), "agreed", "{whole}");
    }
}

#[test]
fn our_reader_takes_the_script_too() {
    for field in ["Q", "7", "18446744073709551557"] {
        let example = |format| gb(&format!("example katsura-3 --field {field} --format {format}"), "").1;
        let expected = gb("basis -", &example("text"));
        assert_eq!(expected.0, 0);
        assert_eq!(gb("basis -", &example("singular")), expected);
    }
}
