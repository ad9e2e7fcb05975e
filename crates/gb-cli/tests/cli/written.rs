//! Denominators, roots, angles, constants and inequalities.

use std::f64::consts::{FRAC_PI_2, PI};

use serde_json::Value;

use crate::support::{gb, transcript};

type Complex = (f64, f64);

fn solutions(system: &str) -> Vec<Value> {
    let (status, out, err) = gb("solve - --format json", system);
    assert_eq!(status, 0, "{system}: {err}");
    serde_json::from_str::<Value>(&out).unwrap()["solutions"].as_array().unwrap().clone()
}

/// Whether the box holds the point, give or take the rounding of `f64`.
fn holds(solution: &Value, point: &[Complex]) -> bool {
    solution["point"].as_array().unwrap().iter().zip(point).all(|(disc, (re, im))| {
        let [x, y, radius] = ["re", "im", "radius"].map(|key| disc[key].as_f64().unwrap());
        (x - re).hypot(y - im) <= radius + 1e-13
    })
}

#[test]
fn exactly_the_true_solutions_are_certified() {
    let real: &[(&str, &[&[f64]])] = &[
        ("1/u + v^-1 = 5/6, 1/u^2 + 1/v^2 = 13/36", &[&[2.0, 3.0], &[3.0, 2.0]]),
        ("(x^2 - 1)/(x - 1) = 2*x", &[]),
        ("x/x = x + 1", &[]),
        ("x*(x - 2) = 0, x*(y - 3) = 0, x ≠ 0", &[&[2.0, 3.0]]),
        ("sqrt(x + 2) = x", &[&[2.0]]),
        ("√x = -1", &[]),
        ("sqrt(x) = x", &[&[0.0], &[1.0]]),
        ("x^(3/2) = 8, x > 0", &[&[4.0]]),
        ("sqrt(1 + sqrt(x)) = 2", &[&[9.0]]),
        ("x^2 - sqrt(8)*x + 2", &[&[2f64.sqrt()]]),
        ("x = √2 + √3 + √5 + √7 + √11", &[&[[2f64, 3., 5., 7., 11.].map(f64::sqrt).iter().sum()]]),
        ("cos(t) = -1", &[&[PI]]),
        ("tan(t) = 1", &[&[PI / 4.0], &[-0.75 * PI]]),
        ("sin(2*t - 30°) = 1", &[&[PI / 3.0], &[-2.0 * PI / 3.0]]),
        ("cos(a) + cos(a + b) = 1, sin(a) + sin(a + b) = 1, 0 < b < pi", &[&[0.0, FRAC_PI_2]]),
        ("sin(t + 1) = 0.5, t > 0", &[&[5.0 * PI / 6.0 - 1.0]]),
        ("cos(90°)*x^2 + x = exp(-2)*sin^2(3)", &[&[(-2f64).exp() * 3f64.sin().powi(2)]]),
        ("u^2 + v^2 = 13, u*v = 6, 0 < v <= u", &[&[3.0, 2.0]]),
        ("x^4 = 1, x < 2, x >= -3", &[&[-1.0], &[1.0]]),
        ("Solve[{Sqrt[x] == E, y == Cos[Pi/3]/x}, {x, y}]", &[&[2f64.exp(), 0.5 / 2f64.exp()]]),
        (r"\frac{1}{x} = \sqrt{2} \sin 30^\circ", &[&[2f64.sqrt()]]),
    ];
    let complex: &[(&str, &[&[Complex]])] = &[
        ("y = sqrt(x), x = -4", &[&[(-4.0, 0.0), (0.0, 2.0)]]),
        ("x = sqrt(-9)", &[&[(0.0, 3.0)]]),
        ("cos(t) = 2", &[&[(0.0, 2f64.acosh())], &[(0.0, -2f64.acosh())]]),
        ("x = exp(I)", &[&[(1f64.cos(), 1f64.sin())]]),
    ];
    let on_axis = |point: &&[f64]| point.iter().map(|&re| (re, 0.0)).collect();
    let real =
        real.iter().map(|(system, points)| (system, points.iter().map(on_axis).collect::<Vec<Vec<_>>>()));
    for (system, points) in
        real.chain(complex.iter().map(|(s, all)| (s, all.iter().map(|p| p.to_vec()).collect())))
    {
        let found = solutions(system);
        assert!(
            found.len() == points.len() && found.iter().all(|s| s["certified"] == true),
            "{system}: {found:?}"
        );
        assert!(points.iter().all(|point| found.iter().any(|s| holds(s, point))), "{system}: {found:?}");
    }
}

#[test]
fn boxes_hold_the_solutions_at_the_ends_of_the_measurements() {
    let found =
        solutions("let t = 30° ± 1°\nlet r = 2 ± 0.1\nr*sin(a) = cos(t), y = sqrt(r)/exp(t), cos(a) > 0");
    assert_eq!(found.len(), 1);
    for (t, r) in [(29f64, 1.9f64), (29.0, 2.1), (31.0, 1.9), (31.0, 2.1)] {
        let t = t.to_radians();
        assert!(holds(&found[0], &[((t.cos() / r).asin(), 0.0), (r.sqrt() / t.exp(), 0.0)]), "{found:?}");
    }
}

#[test]
fn constants_and_angles_have_the_digits_asked_for() {
    for (system, digits) in [
        ("x = pi", "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"),
        ("x = exp(1)", "2.71828182845904523536028747135266249775724709369995957496696762772407663035354759"),
        (
            "cos(x/1) = -1",
            "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899",
        ),
    ] {
        assert!(gb("solve - --digits 90", system).1.contains(digits), "{system}");
    }
}

#[test]
fn answers_and_refusals() {
    insta::assert_snapshot!(transcript(&[
        ("solve -", "x^3 = x, x >= 0"),
        ("solve - --real", "x^3 = 1/x"),
        ("solve -", "x*y = 0, x != 0"),
        ("solve - --components", "x*y*(x - 1)/x = 0, y*(y - 2) = 0"),
        ("solve - --exact", "x^2 = 2, y = 1/x, x > 0"),
        ("solve - --exact", "x^3 = 2, x > 0"),
        ("solve - --exact", "cos(x) = 0"),
        ("solve -", "x^2 + y^2 = 1, x > 0"),
        ("solve - --field 5", "x^2 = x, y^2 = y, x != y"),
        ("solve - --field 5", "x^2 = 1, x > 0"),
        ("solve -", "x*cos(x) = 1"),
        ("solve -", "sin(x/2) = 1"),
        ("solve -", "exp(x) = 2"),
        ("solve -", "2^x = 2"),
        ("solve -", "log(x) = 2"),
        ("solve -", "1/x(x + 1) = 2"),
        ("basis -", "x*(x - 2), x*(y - 3), x != 0"),
        ("basis - --field 7 --eliminate y", "x*y*(x - 2), y - x, y != 0"),
        ("info -", "x*y, x*z, x != 0"),
        ("reduce - y --cofactors", "x*y, x != 0"),
        ("basis -", "x + 1/y"),
        ("basis -", "x + pi"),
        ("info -", "x*y, x > 0"),
    ]));
}
