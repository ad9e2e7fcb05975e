//! What `docs/solving.md` and `docs/tables.md` promise of polynomial systems, where no other test shows it.

use serde_json::{Value, json};

use crate::support::gb;

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn solved(system: &str, flags: &str) -> Value {
    let (status, out, err) = gb(format!("solve - --format json {flags}").trim_end(), system);
    assert_eq!(status, 0, "{system}: {err}");
    serde_json::from_str(&out).unwrap()
}

fn solutions(answer: &Value) -> &[Value] {
    answer["solutions"].as_array().unwrap()
}

/// The real part, imaginary part and radius of the first coordinate.
fn disc(solution: &Value) -> [f64; 3] {
    ["re", "im", "radius"].map(|key| solution["point"][0][key].as_f64().unwrap())
}

fn holds(solution: &Value, x: f64) -> bool {
    let [re, im, radius] = disc(solution);
    (re - x).hypot(im) <= radius
}

fn counter(err: &str, name: &str) -> u64 {
    json_lines(err.lines().last().unwrap())[0][name].as_u64().unwrap_or(0)
}

/// Solves `model` for each row of `table`, which comes on standard input.
fn by_rows(model: &str, table: &str, flags: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("model.txt");
    std::fs::write(&file, model).unwrap();
    gb(format!("solve {} --data - --seed 1 {flags}", file.display()).trim_end(), table)
}

fn rows(model: &str, table: &str, flags: &str) -> Vec<Value> {
    let (status, out, err) = by_rows(model, table, &format!("--format json {flags}"));
    assert_eq!(status, 0, "{table}: {err}");
    json_lines(&out)
}

#[test]
fn literals_vary_independently_and_a_name_as_one() {
    let radius = |system, flags| disc(&solutions(&solved(system, flags))[0])[2];
    assert!(radius("x = 1 + (2 +/- 0.1) - (2 +/- 0.1)", "") >= 0.2);
    assert!(radius("let a = 2 +/- 0.1\nx = 1 + a - a", "") < 1e-9);
    assert!(radius("x = 1.5", "") < 1e-9);
    assert!((0.25..0.26).contains(&radius("x = 1.5", "--radius 0.25")));
}

#[test]
fn boxes_reach_almost_to_where_solutions_merge() {
    let answer = solved("x^2 = (1 +/- 0.9)", "");
    assert_eq!(answer["complete"], true);
    for (solution, sign) in solutions(&answer).iter().zip([-1.0, 1.0]) {
        assert!(holds(solution, sign * 0.1f64.sqrt()) && holds(solution, sign * 1.9f64.sqrt()), "{solution}");
    }
}

#[test]
fn only_measured_input_leaves_it_open_whether_a_solution_is_real() {
    let open = solved("x = (1 +/- 0.01) + 0.001*I", "--real");
    assert_eq!(
        (&solutions(&open)[0]["real"], &solutions(&open)[0]["may_be_real"]),
        (&json!(false), &json!(true))
    );
    let exact = solved("(x - 1)*(x - 2 - 1e-40*I) = 0", "");
    let claims: Vec<_> = solutions(&exact).iter().map(|one| (&one["real"], one.get("may_be_real"))).collect();
    assert_eq!(claims, [(&json!(true), None), (&json!(false), None)]);
}

#[test]
fn bezouts_number_needs_no_basis_and_any_other_count_two_primes() {
    let primes = |system| counter(&gb("solve - --seed 1 --stats", system).2, "primes");
    assert_eq!(primes("x^2 + y^2 = 5, x*y = 2"), 0);
    assert!(primes("x*y + x = 5, x*y + y = 2") >= 2);
}

#[test]
fn a_proof_of_a_measured_count_needs_bezouts_number() {
    let short = "x*y + x = 5, x*y + y = ";
    assert_eq!(solved(&format!("{short}2"), "--proof")["degree"], 2);
    assert_eq!(solved("x^2 = (2 +/- 0.001)", "--proof")["complete"], true);
    assert_eq!(solved(&format!("{short}(2 +/- 0.001)"), "")["complete"], true);
    assert_eq!(gb("solve - --proof", &format!("{short}(2 +/- 0.001)")).0, 3);
}

#[test]
fn close_solutions_stay_disjoint_in_json_with_few_digits() {
    let answer = solved("(x - 1)*(x - 1.000000001) = 0", "--digits 2");
    let [[a, _, r], [b, _, s]] = [0, 1].map(|k| disc(&solutions(&answer)[k]));
    assert!(
        r + s < b - a && (a - 1.0).abs() <= r + 1e-15 && (b - 1.000000001).abs() <= s + 1e-15,
        "{answer}"
    );
}

#[test]
fn answers_without_a_list() {
    let summary = |system| {
        let answer = solved(system, "");
        json!([answer["dimension"], answer["degree"], answer["complete"], answer["solutions"]])
    };
    assert_eq!(summary("x*y = 1, x = 0"), json!([-1, 0, true, []]));
    assert_eq!(summary("x*y = 1"), json!([1, 2, false, []]));
}

#[test]
fn what_is_too_hard_ends_with_status_3() {
    let (status, out, _) = gb("solve - --format json", "let a = 1 +/- 2\nx^2 = a");
    let answer: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, solutions(&answer).len(), answer["unproved"].as_array().unwrap().len()), (3, 0, 2));
    assert_eq!(answer["unproved"][0]["measurement"], "a");
    let (status, _, err) = gb("solve -", "x^101 = 2, y^101 = 3, z^101 = 5");
    assert!(status == 3 && err.contains("million solutions"), "{err}");
}

#[test]
fn each_method_is_named_when_it_gives_the_answer() {
    let chain = |unknowns| {
        (1..unknowns).fold("x0 = 1".to_owned(), |text, k| format!("{text}, x{k} = x{} + 1", k - 1))
    };
    for (system, method) in [
        ("x*y = 1", "modular"),
        ("x^2 = 2", "numerical"),
        ("(x^2 - 2)^2 = 0", "exact"),
        ("x^2 = 1, x^3 = x", "exact"),
        ("x^6 = 2, y^6 = 3, x^6*y = 2*y", "numerical"),
        (&chain(201), "exact"),
        ("(x - 1)^2*(x - 2) = 0", "mixed"),
        ("x^32 = (2 +/- 0.001)", "tsv"),
        ("x^33 = (2 +/- 0.001)", "specialisation"),
        ("x^2 = (4 +/- 0.1), x^3 = (8 +/- 0.1)", "subsystem"),
        ("x\n7\nx^2 - 2", "finite-field"),
    ] {
        assert_eq!(solved(system, "--seed 1")["method"], method, "{system}");
    }
}

#[test]
fn a_curve_over_a_finite_field_is_listed_only_if_the_field_is_small() {
    let [small, large] = ["131071", "131101"].map(|p| solved("x = y", &format!("--field {p}")));
    assert_eq!(
        (solutions(&small).len(), solutions(&small)[0].get("multiplicity")),
        (131071, Some(&Value::Null))
    );
    assert_eq!((solutions(&large).len(), &large["complete"]), (0, &json!(false)));
}

#[test]
fn a_picture_has_curves_only_for_two_unknowns_and_real_coefficients() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("picture.svg");
    let points = |system| {
        assert_eq!(gb(&format!("solve - --plot {}", file.display()), system).0, 0);
        std::fs::read_to_string(&file).unwrap().matches("<circle").count()
    };
    // The real solution alone, and then all three in the plane of each unknown.
    assert_eq!([points("x^3 = 1, y = x"), points("x^3 = 1, y = I*x")], [1, 6]);
}

#[test]
fn flags_apply_to_every_row() {
    let (model, table) = ("let a = 2\nx^4 = 1.0*a", "a\n16\n81\n");
    let each = |flags, test: &dyn Fn(&[Value]) -> bool| {
        let answers = rows(model, table, flags);
        assert!(answers.len() == 2 && answers.iter().all(|row| test(solutions(row))), "{flags}: {answers:?}");
    };
    each("", &|found| found.len() == 4 && disc(&found[0])[2] < 1e-9);
    each("--real", &|found| found.len() == 2);
    each("--digits 40", &|found| disc(&found[0])[2] < 1e-39);
    each("--radius 0.01", &|found| disc(&found[0])[2] > 0.004);
    each("--radius 0.01 --sensitivity", &|found| found[0].get("sensitivity").is_some());
    let short = rows("let a = 2 +/- 0.001\nx*y + x = 5, x*y + y = a", "a\n2\n", "--proof");
    assert_eq!(short[0]["status"], "undecided");
}

#[test]
fn a_column_keeps_replaces_or_removes_the_uncertainty() {
    let radii = |table| -> Vec<_> {
        let answers = rows("let a = 1 +/- 0.125\nx = a", table, "");
        answers.iter().map(|row| (disc(&solutions(row)[0])[2] * 8.0).round()).collect()
    };
    assert_eq!(radii("a\n3\n3 ± 0.25\n3 +/- 0.5\n"), [1.0, 2.0, 4.0]);
    assert_eq!(radii("a|a_radius\n3|0.25\n3|0\n"), [2.0, 0.0]);
}

#[test]
fn the_header_is_sought_in_the_first_50_rows() {
    let status =
        |above| by_rows("let a = 1\nx = a", &format!("{}a,name\n3,x\n", "some,words\n".repeat(above)), "").0;
    assert_eq!([status(49), status(50)], [0, 2]);
}

#[test]
fn other_numbers_show_which_mark_is_the_decimal_one() {
    for (table, expected) in [
        ("a;n\n1,234;x\n", Some(1.234)),
        ("a\tn\n1.234\tx\n", Some(1.234)),
        ("a\tn\n1,234\tx\n2,5\ty\n", Some(1.234)),
        ("a;n\n1.234;x\n2.5;y\n", Some(1.234)),
        ("a\tn\n1,234\tx\n2.5\ty\n", None),
        ("a\tn\n1,234\tx\n", None),
    ] {
        let (status, out, _) = by_rows("let a = 1\nx = a", table, "--format json");
        let value =
            json_lines(&out)[0].get("solutions").map(|found| (disc(&found[0])[0] * 1e6).round() / 1e6);
        assert_eq!((status, value), (if expected.is_some() { 0 } else { 2 }, expected), "{table}");
    }
}

#[test]
fn csv_marks_what_is_not_proved_and_what_a_spreadsheet_would_run() {
    let model = "let a = 1 +/- 0.01\n(x^2 - a)*(x - 30) = 0";
    let (status, out, _) = by_rows(model, "a,name\n1 ± 2,=x\n4,+x\n4,-x\n4,@x\n", "--format csv");
    let lines: Vec<Vec<_>> = out.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(lines[0].join(","), "row,name,x_re,x_im,x_radius,multiplicity,real,certified,complete,note");
    let labels: Vec<_> = lines[1..].iter().step_by(3).map(|line| line[1]).collect();
    assert_eq!((status, labels), (0, vec!["'=x", "'+x", "'-x", "'@x"]));
    let first: Vec<_> = lines[1..4].iter().map(|line| (line[4].is_empty(), line[7])).collect();
    assert_eq!(first, [(false, "true"), (true, "false"), (true, "false")]);
    assert!(gb("solve - --format csv", "x = (1 +/- 0.01) + 0.001*I").1.contains(",maybe,"));
}

#[test]
fn an_undecided_row_does_not_stop_the_run() {
    let answers = rows("let a = 1 +/- 0.01\nx^2 = a", "a\n4\n0\n9\n", "");
    let complete: Vec<_> = answers.iter().map(|row| row["complete"] == true).collect();
    assert_eq!(complete, [true, false, true]);
    assert!(holds(&solutions(&answers[2])[1], 3.0));
}

#[test]
fn special_rows_are_counted() {
    let special = |equation, flags| {
        let (status, _, err) = by_rows(
            &format!("let a = 2\n{equation}"),
            "a\n4\n0\n9\n",
            &format!("--stats --format json {flags}"),
        );
        assert_eq!(status, 0, "{err}");
        counter(&err, "special_rows")
    };
    assert_eq!([special("x^2 = a + 1", ""), special("x^2 = a", "")], [0, 1]);
    for (equation, flags) in [
        ("x^2 = a + I", ""),
        ("(x - a)^2 = 0", ""),
        ("x^65 = a + 1", ""),
        ("x^2 = a + 1", "--sensitivity"),
        ("x^2 = a + 1", "--proof"),
    ] {
        assert_eq!(special(equation, flags), 3, "{equation} {flags}");
    }
}
