//! Parameters, extensions and long primes, in every command.

use crate::support::{gb, transcript};

const LONG: &str = "170141183460469231731687303715884105727";

#[test]
fn answers() {
    let (symmetric, divided) = ("x,y\n0(s,p)\nx + y = s, x*y = p", "a*x = 1/(b + 1), y^2 = x");
    insta::assert_snapshot!(transcript(&[
        ("basis -", symmetric),
        ("basis - --params a,b", divided),
        ("basis - --params a,b --format json --field 7", divided),
        ("basis - --params a,b --format singular", divided),
        ("basis - --params a,b --format latex", divided),
        ("basis - --eliminate x", symmetric),
        ("reduce - x^2+y^2 --cofactors", symmetric),
        ("info -", symmetric),
        ("solve -", symmetric),
        ("solve - --format json --params a", "a*x = 0, x = 1"),
        ("basis - --params a", "x*(x - a), x != 0"),
        ("basis - --minpoly r^2-2", "r*x = 1"),
        ("solve - --minpoly r^2-2", "x^2 = r"),
        ("basis - --field 2^8", "a^9*x = 1"),
        ("solve - --field 4", "u^2 + u + 1, u*v = 1, u != a"),
        ("solve - --field 4 --format json", "u^2 + u + 1"),
        (&format!("solve - --field {LONG} --format csv"), "x^2 = 4"),
        ("example cyclic-2 --field 9", ""),
    ]));
}

#[test]
fn refusals() {
    insta::assert_snapshot!(transcript(&[
        ("basis - --minpoly a^2-1", "x"),
        ("basis - --field 256 --minpoly a^2+a+1", "x"),
        ("basis - --field 170141183460469231731687303715884105729", "x"),
        ("basis - --field 2^99999999", "x"),
        ("basis - --field boolean --params a", "x"),
        ("basis -", "x,a\n4\nx - a"),
        ("basis -", "x\n0(a,a)\nx"),
        ("basis - --params a", "x = (1 +/- 0.1)*a"),
        ("basis - --params a", "x/(a - a)"),
        ("solve - --params a", "sqrt(x) = a"),
        ("solve - --params a --real", "x = a"),
        ("basis - --params a --checkpoint unused", "x = a"),
        (&format!("basis - --params a --field {LONG} --format singular"), "x = a"),
    ]));
}

#[test]
fn a_basis_reads_back_and_is_verified() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("system");
    for field in ["0(a,b)", "2(a,b)", "0[a]/(a^3-1/2)", "7^2", "2[a]/(a^128+a^7+a^2+a+1)", LONG] {
        let a = if field == LONG { "5" } else { "a" };
        let system = format!("x,y\n{field}\n({a}+1)*x^2 + y/{a} - 1,\n{a}*x*y + y^2 - 3");
        std::fs::write(&file, &system).unwrap();
        for order in ["grevlex", "lex"] {
            let (status, basis, err) = gb(&format!("basis - --order {order}"), &system);
            assert_eq!(status, 0, "{field}: {err}");
            assert_eq!(gb(&format!("basis - --order {order} --algorithm buchberger"), &basis).1, basis);
            let verify = format!("verify {} - --order {order}", file.display());
            assert_eq!((gb(&verify, &basis).0, gb(&verify, &system).0), (0, 1), "{field}");
        }
    }
}

#[test]
fn a_table_gives_numbers_to_parameters() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rows.csv");
    std::fs::write(&file, "s,p\n5,6\n").unwrap();
    let line = format!("solve - --data {}", file.display());
    assert!(gb(&line, "solve([x + y - s, x*y - p], x, y)").1.contains("2.000000000   3.000000000"));
    assert!(gb(&line, "x\n0(s,q)\nx = s*q").2.contains("no column for the parameter `q`"));
}
