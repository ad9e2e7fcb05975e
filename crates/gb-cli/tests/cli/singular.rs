//! Singular loads every kind of script that we write and finds the same values, and we read scripts as it does.

use crate::support::{gb, tool};

/// Checks all that Singular prints for the script, errors included.
fn says(script: &str, expected: &str) {
    if let Some((_, said, _)) = tool("Singular", &["-q", "--no-rc"], &format!("{script}\nquit;")) {
        assert_eq!(said.trim(), expected, "{script}");
    }
}

/// Prints `agreed` if the ideal G is, in some order, the reduced basis of the ideal F.
const COMPARE: &str = "
option(redSB);
ideal S = simplify(std(F), 1);
int found; int a; int b;
for (a = 1; a <= ncols(S); a++) { for (b = 1; b <= ncols(G); b++) { found = found + (S[a] == G[b]); } }
if (found == ncols(S) && found == ncols(G)) { \"agreed\"; }";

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
        says(&format!("{script}ideal F = {in_singular};{COMPARE}"), "agreed");
    }
}

#[test]
fn our_reader_takes_the_script_too() {
    for field in ["Q", "7", "18446744073709551557"] {
        let example = |format| gb(&format!("example katsura-3 --field {field} --format {format}"), "").1;
        let expected = gb("basis -", &example("text"));
        assert_eq!(expected.0, 0);
        let (status, basis, _) = gb("basis -", &example("singular"));
        assert_eq!((status, basis), (0, expected.1));
    }
}

#[test]
fn singular_multiplies_the_cofactors_out() {
    for field in ["Q", "7", "2305843009213693951"] {
        let line = format!("reduce - a^5*b 1/3*c^4 --cofactors --format singular --field {field}");
        let question = "polynomials == normal_forms + generators * cofactors;
            normal_forms == matrix(reduce(ideal(polynomials), std(ideal(generators))));";
        says(&(gb(&line, "a^2*b - c/2, a*c - b + 1, b^2*c - 5").1 + question), "1\n1");
    }
}

#[test]
fn singular_loads_complex_solutions() {
    // The system, the flags, and the first coordinate of the last solution.
    let cases = [
        ("x^2 + 1", " --digits 30", "i"),
        ("x = 10^10", "", "number(10)^10"),
        ("x = -3*10^40", "", "-3*number(10)^40"),
        ("x = 10^30", " --digits 1", "number(10)^30"),
        ("x = 1e-9 - 2e-7*I", "", "(1 - 200*i)/number(10)^9"),
        ("x = 1e400*I", "", "i*number(10)^400"),
        ("Δt = (2.5 +/- 1e-7), std = 1", " --vars Δt,std", "number(5)/2"),
        ("(x - 3)^2", "", "number(3)"),
    ];
    for (system, flags, value) in cases {
        let question = format!(
            "number q = solutions[size(solutions)][1] / ({value}) - 1; repart(q)^2 + impart(q)^2 < 1/number(10)^12;"
        );
        says(&(gb(&format!("solve - --format singular{flags}"), system).1 + &question), "1");
    }
    for system in ["x = 1, x = 2", "x*y = 1"] {
        says(&(gb("solve - --format singular", system).1 + "size(solutions);"), "0");
    }
}

#[test]
fn singular_loads_points() {
    for (system, entry) in [
        ("x\n2147483659\nx + 1", "2147483658"),
        ("x,y\n18446744073709551557\nx + 1, y - 4", "18446744073709551556,4"),
        ("x\n2\n(x + 1)^2", "1,2"),
        ("x,y\nboolean\nx*y + 1", "1,1"),
        ("x\n170141183460469231731687303715884105727\nx - 5", "5"),
        ("x\n3[t]/(t^2+1)\nx - t - 1", "(t+1)"),
    ] {
        says(&(gb("solve - --format singular", system).1 + "string(solutions);"), entry);
    }
}

#[test]
fn a_script_that_is_read_has_the_ideal_that_singular_gives_it() {
    let scripts = [
        "ring r; ideal i = x2-y,z;",
        "int n = 3; ring r = 0,(x(1..n)),(c,lp); ideal i = (x(1)^n-n, x(2)^(n-1)+2^30*x(3), 7/2*x(3)-(2/3)^2);",
        "ring r = QQ[x,y]; string s = \"a; i = 1\"; poly f = 1/2x2-y; ideal i; i = std(ideal(f,xy)); i = std(i);",
        "ring r = (ZZ/7)[x,y]; poly f = x/2; ideal i = f-1,y/3^2-1/2/3; f = 1; def j = jacob(i);",
        "intvec w = 2,3; int p = 11; ring r = p,(x,y),wp(w); number c = 5; ideal i = c*x3-y2,1/c*xy-1;",
        "ring r = (0,a,b),(x,y),dp; ideal i = 3a2x2+by-1/2,(a+b)/(2*b)*xy-a;",
        "ring r = (7,u(1..2)),(x,y),lp; ideal i = u(1)*x2-y,xy-u(2)^2;",
        "ring r = (0,a),(x,y),dp; minpoly = a3-2; ideal i = 3ax2+y,xy-a2-1;",
        "ring r = (2,w),(x,y),dp; minpoly = w8+w4+w3+w+1; ideal i = w9x2+y,xy-w-1;",
        "ring r = (integer,170141183460469231731687303715884105727),(x,y),dp; ideal i = 3x2+y,xy-5;",
    ];
    for script in scripts {
        let (status, ours, err) = gb("basis - --order file --format singular", script);
        assert!(status == 0 && err.contains("read as Singular"), "{err}");
        says(&format!("{script}\n{ours}ideal F = fetch(r, i);{COMPARE}"), "agreed");
    }
}
