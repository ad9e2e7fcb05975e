//! Polynomials into the library and out again.

use gb::{Control, ErrorKind, Format, Options, System};

#[test]
fn terms_go_out_and_come_back() {
    for text in ["x^2 + y^2 = 4/3, x*y = 1", "x,y\n7\nx^2 + y^2 = 4/3, x*y = 1"] {
        let basis = text.parse::<System>().unwrap().basis(&Options::default()).unwrap();
        let terms = basis.iter().map(|polynomial| polynomial.terms());
        let rebuilt = System::from_terms(basis.variables(), basis.domain(), terms).unwrap();
        assert_eq!(rebuilt, basis.to_string().parse().unwrap());
    }
}

#[test]
fn membership_matches_variables_by_name() {
    let system: System = "x = t^2, y = t^3".parse().unwrap();
    let basis = system.basis(&Options::default().eliminate(["t"])).unwrap();
    let contains = |text| basis.contains(&system.polynomial(text).unwrap()).map_err(|error| error.kind());
    assert_eq!(contains("x^4 - x*y^2"), Ok(true));
    assert_eq!(contains("x^3 + y^2"), Ok(false));
    assert_eq!(contains("t"), Err(ErrorKind::Invalid));
}

#[test]
fn calls_on_several_threads_stop_separately() {
    let system: System = "x^2 + y^2 = 4, x*y = 1".parse().unwrap();
    let control = Control::default();
    control.cancel();
    let cancelled = Options::default().control(control);
    let basis = std::thread::scope(|scope| {
        let stopped = scope.spawn(|| system.basis(&cancelled));
        let basis = system.basis(&Options::default()).unwrap();
        assert_eq!(stopped.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
        basis
    });
    assert_eq!(basis.len(), 3);
    assert_eq!(basis.write(Format::Text, Vec::new(), &cancelled).unwrap_err().kind(), ErrorKind::Cancelled);
}
