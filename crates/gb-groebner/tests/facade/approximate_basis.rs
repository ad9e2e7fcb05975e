//! What a user sees of a basis with uncertain or complex coefficients.

use gb::{ErrorKind, Format, Options, System};
use insta::assert_snapshot;

fn written(system: &str, format: Format) -> Result<String, gb::Error> {
    let (options, mut text) = (Options::default().seed(1), Vec::new());
    system.parse::<System>()?.approximate_basis(&options)?.write(format, &mut text, &options)?;
    Ok(String::from_utf8(text).unwrap())
}

#[test]
fn a_new_variable_comes_with_its_monomial() {
    let text = written("let e = 0.0001 +/- 0.001\ne*x + y = 1\nx^2 + y^2 = 4", Format::Text).unwrap();
    assert_snapshot!(text, @r"
    # t1 = x
    x,y,t1
    0
    y+(0.0001+/-0.0011)*t1-1,
    x-t1,
    t1^2+(-0.0002+/-0.0021)*t1+(-3+/-3.7e-6)
    ");
    assert_eq!(text.parse::<System>().unwrap().variables(), ["x", "y", "t1"]);
}

#[test]
fn a_rounded_midpoint_widens_its_disc() {
    assert_snapshot!(written("3*x = 6 + I", Format::Json).unwrap(), @r#"
    {"variables": ["x"], "order": "grevlex", "substitutions": {}, "basis": [
      [{"monomial": "x", "re": 1, "im": 0, "radius": 0}, {"monomial": "1", "re": -2, "im": -0.3333333333333333, "radius": 1e-16}]]}
    "#);
}

#[test]
fn exact_input_gets_the_precision_that_it_needs() {
    let text = written("x + y/3 = I, x + (1/3 + 1e-60)*y = 0", Format::Text).unwrap();
    assert!(text.starts_with("x,y\n0\ny+((0+/-1e44)+1e60*I),"), "{text}");
}

#[test]
fn an_unbounded_solution_is_undecided() {
    let error = written("(0 +/- 0.001)*x + 1", Format::Text).unwrap_err();
    assert!(error.kind() == ErrorKind::Undecided && error.to_string().contains("unbounded"), "{error}");
}
