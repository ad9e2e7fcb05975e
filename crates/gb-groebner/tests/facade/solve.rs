//! What users of `solve` see.

use gb::{BigInt, BigRational, Control, Counter, ErrorKind, Format, Method, Options, Solutions, System};

const ELLIPSES: &str = "let e = 0 +/- 0.0001\nx^2 + 9*y^2 = 9\ne*x*y + 2*y^2 = 1";

fn options() -> Options {
    Options::default().seed(1).threads(1)
}

fn solve(text: &str, options: &Options) -> Result<Solutions, gb::Error> {
    text.parse::<System>()?.solve(options)
}

fn table(text: &str) -> String {
    solve(text, &options()).unwrap().to_string()
}

fn written(text: &str, format: Format) -> String {
    let mut out = Vec::new();
    solve(text, &options().digits(4)).unwrap().write(format, &mut out, &options()).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn tables() {
    let systems = [
        "x^3 = 2, y = x^2",
        "(x - 1)^2*(x^2 - 3) = 0, y^2 = x",
        "x^2 = I*y, (y - 1)*(y + I) = 0",
        "x^2 + y^2 = 2, x = y, x^3 = x*y",
        "(x - 1)*(x - 1 - 10^(-14)) = 0",
        "x^2 = 10^61, x*y = 1",
        "x + y = 1, x - y = 1 - 1e-50",
        "(x + y - 1)^2, x - y = 1 - 1e-50",
        "x*y = 1",
        "x*y = 1, x = 0",
        "x,y\n7\nx^3 - y, y^3 - y^2",
        "x,y\n3\nx^2 + y^2 - 1",
        "x,y\n2147483647\nx*y - 1",
        "x,y,z\nboolean\nx*y + z, x + y + 1",
    ];
    insta::assert_snapshot!(systems.map(|text| format!("{text}\n---\n{}", table(text))).join("\n\n"));
}

#[test]
fn measured_tables() {
    let systems = [
        ELLIPSES,
        "(0 +/- 0.001)*x^2 + x = 1",
        "x^2 + y^2 = (25 +/- 0.1), (x - 6)^2 + y^2 = (25 +/- 0.1), x^2 + (y - 8)^2 = (25 +/- 0.1)",
        "x^2 = (4 +/- 0.1), x^3 = (1 +/- 0.1)",
        "x + y = 1, x + y = (1 +/- 0.1)",
        "x^2 = x, (1 - x)*y + (0 +/- 0.1)*x = 0, x^2*y^2 + x = 1",
        "(x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5)*(x - 6)*(x - 7)*(x - 8)*(x - 9) = (0 +/- 1e-30)",
        "x + y = 1, x - y = 1 - (1e-50 +/- 1e-52)",
        "(x - (1 +/- 0.01) - 0.001*I)*(x - 2*I) = 0",
        "let e = 10 +/- 0.5\n(x - e)^3 = 1",
        "let e = 1000000 +/- 0.01\n(x - e)^5 = 1",
        "let a = 1 +/- 2\nlet b = 30 +/- 0.1\n(x^2 - a)*(x - b) = 0",
        "x*y = (1 +/- 0.1)",
    ];
    insta::assert_snapshot!(systems.map(|text| format!("{text}\n---\n{}", table(text))).join("\n\n"));
}

#[test]
fn narrow_measurements_give_all_the_digits_that_they_fix() {
    for count in 8..16 {
        let factors: Vec<_> = (1..=count).map(|root| format!("(x - {root})")).collect();
        let found = solve(&format!("{} = (0 +/- 1e-30)", factors.join("*")), &options()).unwrap();
        assert!(found.len() == count && !found.to_string().contains('±'), "{found}");
    }
}

#[test]
fn headlines_with_only_real_solutions() {
    let headline =
        |text| solve(text, &options().real(true)).unwrap().to_string().lines().next().unwrap().to_owned();
    let starts = [
        ("(x - (1 +/- 0.01) - 0.001*I)*(x - 2*I) = 0", "1 solution that may be real, of 2 in all;"),
        ("x^2 = -1", "no real solutions of 2 in all;"),
        ("(x - 1)^2*(x^2 + 1)", "1 real solution (2 with multiplicity) of 4 in all;"),
        ("((0 +/- 0.001)*x + 1)*(x^3 - 1)", "1 real solution of 3 found; certified, not complete"),
    ];
    starts
        .into_iter()
        .for_each(|(text, start)| assert!(headline(text).starts_with(start), "{}", headline(text)));
}

#[test]
fn sensitivities_and_unproved_solutions() {
    let text = "let a = 1 +/- 2\nlet b = 30 +/- 0.1\nlet c = 2 +/- 0.01\n(x^2 - a)*(x - b) = 0, y = c*x";
    let (found, mut json) = (solve(text, &options().sensitivity(true)).unwrap(), Vec::new());
    found.write(Format::Json, &mut json, &options()).unwrap();
    insta::assert_snapshot!(format!("{found}\n{}", String::from_utf8(json).unwrap()));
}

#[test]
fn formats() {
    let formats = [Format::Json, Format::Latex, Format::Singular];
    let systems = ["x1^3 = (8 +/- 0.01)", "x\n5\nx^2 - 4"];
    insta::assert_snapshot!(
        systems.map(|text| formats.map(|format| written(text, format)).join("\n")).join("\n")
    );
}

#[test]
fn what_cannot_be_enclosed_is_undecided_and_says_why() {
    for (text, reason) in [
        ("(0 +/- 0.001)*x + 1", "unbounded"),
        ("x^2 = (0 +/- 0.001)", "merge at the midpoints"),
        ("x^2 = (1 +/- 2)", "`1 +/- 2` matters most"),
        ("let a = 1 +/- 0.001\n(x - a)^2", "coincide for every value"),
    ] {
        let error = solve(text, &options()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Undecided && error.to_string().contains(reason),
            "{text}: {error}"
        );
    }
}

#[test]
fn galkins_examples() {
    let control = Control::default();
    let first = "let a = 2 +/- 0.001\ny^2*z + a\ny^2*z^2 + x*z + 1\ny^3*z + x*y + 1";
    let found = solve(first, &options().control(control.clone())).unwrap();
    assert!(found.is_complete() && found.len() == 3 && found.method() == Method::Tsv);
    assert!(control.counted(Counter::SymbolicZeros) >= Some(1));

    // It has the curve z = 0, x = -1 / (y^2 + b).
    let second = |b| format!("let a = 1 +/- 0.01\nlet b = {b}\ny^2*z + z^2 + a*z\nx*y*z\nx*y^2 + b*x + 1");
    let curve = solve(&second("0.5 +/- 0.01"), &options()).unwrap();
    assert_eq!((curve.dimension(), curve.is_complete()), (Some(1), false));
}

#[test]
fn a_thousand_digits() {
    for text in ["x^2 = 2", "(x^2 - 2)^2"] {
        let found = solve(text, &options().digits(1000)).unwrap();
        let disc = &found.iter().last().unwrap().discs().unwrap()[0];
        let two = BigRational::from_integer(2.into());
        assert!((disc.re() - disc.radius()).pow(2) < two && two < (disc.re() + disc.radius()).pow(2));
        let digits = (BigInt::from(10).pow(2000u32) * 2u8).sqrt().to_string();
        assert!(found.to_string().contains(&format!(" 1.{}", &digits[1..998])));
    }
}

#[test]
fn only_real_solutions_on_request() {
    let found = solve("x^4 = 16", &options().real(true)).unwrap();
    let lines: Vec<_> = found.iter().map(|solution| solution.to_string()).collect();
    assert_eq!(lines, ["x = -2.000000000", "x = 2.000000000"]);
    assert!(found.is_complete() && *found.degree() == 4u32.into());
}

#[test]
fn threads_change_nothing() {
    let text = "x^3 + y*z = 2, y^3 + x*z = 3, z^3 + x*y = 5";
    assert_eq!(solve(text, &options()).unwrap(), solve(text, &options().threads(3)).unwrap());
}

#[test]
fn pictures_show_each_solution() {
    let count = |text: &str, needle: &str| {
        let mut svg = Vec::new();
        solve(text, &options()).unwrap().plot(&mut svg, &options()).unwrap();
        let svg = String::from_utf8(svg).unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf "));
        svg.matches(needle).count()
    };
    assert_eq!(count(ELLIPSES, "the box of solution"), 4);
    assert_eq!(count("x^2 + y^2 = 4, x*y = 1", "<circle"), 4);
    assert_eq!(count("x^5 = 1, y = x^2, z = 0", "<circle"), 15);
    assert_eq!(count("x^2 + y^2 = 1", "stroke-linecap"), 1);
}
