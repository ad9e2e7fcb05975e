//! The words of answers to equations that are not polynomial, where they are easy to get wrong.

use crate::support::{gb, transcript};

fn headline(flags: &str, system: &str) -> String {
    let (_, out, err) = gb(format!("solve - {flags}").trim(), system);
    let line = (out + &err).lines().next().unwrap_or_default().to_owned();
    line.split(" (method").next().unwrap().to_owned()
}

#[test]
fn exact_input_is_decided_on_the_boundary() {
    let (one, none) = ("1 solution, 1 real; certified, complete", "no solution");
    let cases = [
        ("x^2 = 9, x > 3", none),
        ("x^2 = 9, x >= 3", one),
        ("x^2 = 9, x > 3 - 10^-300", one),
        ("x^2 = 9, x >= 3 + 10^-300", none),
        ("x^3 = 2, x^6 > 4", none),
        ("x^2 = 2, x >= sqrt(2)", one),
        ("x^2 = 6, x > sqrt(2)*sqrt(3)", none),
        ("x^2 = 3 + 2*sqrt(2), x >= sqrt(3 + 2*sqrt(2))", one),
        ("x = √2 + √3 + √5 + √7, x > √7 + √5 + √3 + √2", none),
        ("4*x = √6 + √2, x >= cos(15°)", one),
        ("cos(t) = 0, t >= 90°", one),
        ("cos(t) = 0, t > pi/2", none),
        ("cos(t) = -1, sin(t) = 0, t >= pi", one),
        ("cos(t) = -1, t < 0", none),
        ("sin(3*t) = 0, 3*t >= 2*pi, t < pi", one),
        ("sin(t) = -10^-40, t > 1", none),
        ("sqrt(x) = -2*I", none),
        ("sqrt(x) = 2*I", one),
        ("sqrt(x)*sqrt(x + 1) = -sqrt(2)", one),
        ("x = -4, sqrt(x) > -1", none),
        ("x = -1, sqrt(x) >= I", none),
        ("x^2 = 4, sqrt(x) < sqrt(x) + 1", one),
        ("x = -4, I*sqrt(x) < 0", one),
        ("x = 0, y = sqrt(x) - sqrt(5*x)", one),
        ("let f = 1/(x - 2)\nf + x^2 = f + 4", one),
        ("let unused = 1/(x - 2)\nx = 2", one),
    ];
    for (system, expected) in cases {
        assert_eq!(headline("", system), expected, "{system}");
        assert_eq!(headline("--proof", system), expected, "{system}");
    }
}

#[test]
fn constants_nest_in_any_way() {
    let cases = [
        ("sin(sqrt(3))", 3f64.sqrt().sin()),
        ("exp(1/(1 + sqrt(2)))", (1.0 / (1.0 + 2f64.sqrt())).exp()),
        (
            "sqrt(pi - 1)/cos(exp(1/pi))",
            (std::f64::consts::PI - 1.0).sqrt() / std::f64::consts::FRAC_1_PI.exp().cos(),
        ),
        ("I*sqrt(1 - pi)", -(std::f64::consts::PI - 1.0).sqrt()),
        ("sin(10^22)", 1e22f64.sin()),
        ("exp(I*pi)", -1.0),
    ];
    for (constant, value) in cases {
        let (_, out, err) = gb("solve - --format json", &format!("x = {constant}"));
        let answer: serde_json::Value = serde_json::from_str(&out).expect(&err);
        let disc = &answer["solutions"][0]["point"][0];
        assert!(
            answer["complete"] == true && (disc["re"].as_f64().unwrap() - value).abs() < 1e-10,
            "{constant}: {out}"
        );
    }
}

#[test]
fn answers_say_no_more_than_is_known() {
    insta::assert_snapshot!(transcript(&[
        ("solve -", "sin(t) = (-0.002 +/- 0.01), t < -2"),
        ("solve -", "sin(t) = (0.002 +/- 0.01), t^2 > 1"),
        ("solve -", "cos(t) = (0.4 +/- 0.35)"),
        ("solve -", "cos(t) = 1/2, 0 <= t < 2*pi"),
        ("solve -", "x = exp(I*(0 +/- 0.2))"),
        ("solve -", "x = exp(I*10^-90)"),
        ("solve -", "x^2 = (4 +/- 0.1), x^2*(x - 2) >= -1, y^2 = 1, y*x > 2"),
        ("solve -", "x^2 = 4, y = (1 +/- 0.1), x >= 2"),
        ("solve -", "x^2 = 4, y = pi, x > 2"),
        ("solve -", "x = (-4 +/- 0.1), y = sqrt(x)"),
        ("solve -", "let e = 0 +/- 0.1\nx^2 = x, (1 - x)*y + e*x = 0, y > 2"),
        ("solve -", "x^2 = x, (1 - x)*y + (sin(10°) - cos(80°))*x = 0"),
        ("solve -", "x^2 = x, (1 - x)*y + (sin(10°) - cos(80°))*x = 0, y > 2"),
        ("solve -", "(sin(10°) - cos(80°))*x*y = 1"),
        ("solve -", "x + y = 1, 2 = sin(1)"),
        ("solve -", "let e = 0 +/- 0.1\nx^2 = x, (1 - x)*(y - 1) + e*x = 0, x*y^2 <= 0"),
        ("solve -", "x = 1 - cos(10^-40)"),
        ("solve -", "x = pi, sin(t) = 1"),
        ("solve -", "y = sqrt(3)*x^2"),
        ("solve -", "y = sqrt(1 + sqrt(3))*x"),
        ("solve -", "y = pi/x"),
        ("solve -", "y = cos(t)"),
        ("solve - --real", "x^2 + y^2 = -2"),
        ("solve - --components", "y*(x - y)/(x - 1) = 0, y*(x - 2) = 0, x != 5, y != 3"),
        ("solve - --components --format json", "(x - I*y)/x = 0"),
        ("solve - --exact --format json", "x^2 = 2, x > 0"),
        ("solve - --sensitivity", "let t = 1 +/- 0.01\nlet r = 2 +/- 0.001\nx = r*cos(t)"),
        ("solve - --params a,b,p,q", "a*cos(s) + b*cos(s + t) = p, a*sin(s) + b*sin(s + t) = q"),
        ("solve - --params a", "1/x + 1/(x - a) = 1"),
        ("basis - --params a", "a*cos(t) + sin(t) = 1"),
        ("info - --params a", "a*cos(t) + sin(t) = 1"),
        ("reduce - t", "cos(t) = 1"),
        ("solve - --field 5", "x*y*(y - x^2), x != 0"),
    ]));
}

#[test]
fn rows_say_no_more_than_is_known() {
    let folder = tempfile::tempdir().unwrap();
    let run = |(model, flags, table): (&str, &str, &str)| {
        let path = folder.path().join("model.txt");
        std::fs::write(&path, model).unwrap();
        let (status, out, err) = gb(format!("solve {} --data - {flags}", path.display()).trim(), table);
        format!("{model:?} {flags} <<< {table:?}\n{out}{err}[{status}]\n\n")
    };
    let curve = "let a = 1\nlet b = 2\nlet c = 1\nx^2 = x, (1 - x)*(y - c) + (a*b - 1)*x = 0";
    let runs = [
        (curve, "", "a,b,c\n0.1,10,1\n0.1,11,1\n0.1,10,1 +/- 0.1"),
        ("let k = 1\nx^2 = k, x > 2", "", "k\n4\n4.000000000000000000001\n4 +/- 0.1"),
        ("let width = 2\nlet k = 1\nlet twice = 2*k\nx = width*twice", "--format csv", "k,widht\n1,-3"),
        ("let a = 1e40\nlet b = 2e40\nx = a - b", "", "a,b\n10000000000000000000000000000000000000005,1e40"),
        ("let a = 1\nx^2 + x = a, y*(x - 5) = 0", "", "a\n1e-100\n2"),
        ("let a = 10\nx = sin(a*pi/180), x >= 1/2", "", "a\n30\n29"),
        ("let k = 1\nx = k", "--format csv", "row,x_re,real,k\n-1.5,-x,+2,3"),
    ];
    insta::assert_snapshot!(runs.map(run).concat());
}
