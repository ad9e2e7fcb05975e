//! The slides' examples, each kind of zero, and bases that hold for every specialisation.

use crate::common::*;
use gb_arith::{Approximate, BigRational, BigUint, Disc, Discs, Field, Measurement, Rationals};
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, Ring};
use gb_signature::approximate::{self, Basis, Failure, Options, PrimeBound, ZeroKind, ZeroTest};
use proptest::collection::vec;
use proptest::prelude::*;

fn thousandths(n: i64) -> BigRational {
    BigRational::new(n.into(), 1000.into())
}

fn measured(midpoint: i64, radius: i64) -> Measurement {
    Measurement::real(thousandths(midpoint), thousandths(radius))
}

/// Reads "2 xxy, -1; 1 a" as 2x²y - 1 and a, with one letter of `letters` for each variable.
fn read(letters: &str, text: &str) -> Vec<Polynomial<BigRational>> {
    let term = |term: &str| {
        let (c, factors) = term.trim().split_once(' ').unwrap_or((term.trim(), ""));
        let powers = factors.chars().map(|letter| (letters.find(letter).unwrap(), 1));
        (c.parse().unwrap(), Monomial::from_powers(powers).unwrap())
    };
    let system: Vec<Terms> = text.split(';').map(|f| f.split(',').map(term).collect()).collect();
    polynomials(&Ring::new(Rationals, letters.len(), Order::Grevlex).unwrap(), &system)
}

fn run(
    letters: &str,
    text: &str,
    values: &[Measurement],
    test: ZeroTest,
) -> (Result<Basis<Discs>, Failure>, Control) {
    let ring = Ring::new(Discs, letters.len() - values.len(), Order::Grevlex).unwrap();
    let (mut options, control) = (Options::default(), Control::default());
    options.test = test;
    (approximate::basis(&ring, &read(letters, text), values, &options, &control), control)
}

/// The number of solutions, as the monomials left in the normal forms of all small monomials.
fn degree(basis: &Basis<Discs>, letters: &str) -> usize {
    let ring = Ring::new(Rationals, letters.len(), Order::Grevlex).unwrap();
    let exponents = |k: u32| (0..letters.len()).map(move |v| (v, k >> (2 * v) & 3));
    let system: Vec<_> = (0..1 << (2 * letters.len()))
        .map(|k| vec![(1, Monomial::from_powers(exponents(k)).unwrap())])
        .collect();
    let forms = basis.normal_forms(&polynomials(&ring, &system), &Control::default()).unwrap();
    forms.iter().flat_map(|f| f.terms()).map(|(_, t)| t).collect::<std::collections::HashSet<_>>().len()
}

fn holds(disc: &Disc, value: &BigRational) -> bool {
    Discs.measurement(disc).is_none_or(|m| (m.re() - value).pow(2) + m.im().pow(2) <= m.radius().pow(2))
}

const FIRST: &str = "1 yyz, 1 a; 1 yyzz, 1 xz, 1; 1 yyyz, 1 xy, 1";
const SECOND: &str = "1 yyz, 1 zz, 1 az; 1 xyz; 1 xyy, 1 bx, 1";

#[test]
fn the_first_example_of_the_slides_has_a_symbolic_zero() {
    for test in [ZeroTest::Modular, ZeroTest::Exact] {
        let (basis, control) = run("xyza", FIRST, &[measured(1500, 1)], test);
        assert!(control.counted(Counter::SymbolicZeros) > Some(0));
        assert_eq!(control.counted(Counter::Substitutions), Some(0));
        assert_eq!(degree(&basis.unwrap(), "xyz"), 3);
    }
}

#[test]
fn the_second_example_has_an_induced_or_an_introduced_zero() {
    let xz = Monomial::from_exponents(&[1, 0, 1]).unwrap();
    let first_doubt = |b, test| {
        let (basis, control) = run("xyzab", SECOND, &[measured(1000, 10), measured(b, 10)], test);
        let doubt =
            basis.map(|basis| basis.doubts().first().map(|d| (d.monomial.clone(), d.kind, d.substituted)));
        (doubt, control.counted(Counter::Substitutions).unwrap())
    };
    assert_eq!(first_doubt(500, ZeroTest::Exact), (Ok(None), 0));
    assert_eq!(first_doubt(25, ZeroTest::Exact), (Ok(Some((xz.clone(), ZeroKind::Introduced, false))), 0));
    // The solutions with x = -1/b are unbounded once b may be zero, so no substitution can succeed.
    for b in [0, 4, 10] {
        assert_eq!(first_doubt(b, ZeroTest::Exact).0, Err(Failure::AllCoefficientsHoldZero));
    }
}

#[test]
fn the_doubtful_coefficient_of_the_second_example_is_classified_as_the_slides_say() {
    // (b - a) + a, with ε_a = ε_b = 0.01. Its disc holds zero while |b| ≤ 0.03.
    for (b, kind) in [
        (0, ZeroKind::Induced),
        (10, ZeroKind::Induced),
        (11, ZeroKind::Introduced),
        (29, ZeroKind::Introduced),
    ] {
        let values = [measured(1000, 10), measured(b, 10)];
        let [a, b] = [0, 1].map(|k| Discs.enclose(&values[k]));
        assert!(Discs.holds_zero(&Discs.add(&Discs.sub(&b, &a), &a)));
        assert_eq!(ZeroKind::of(&read("ab", "1 b, -1 a, 1 a")[0], &values, &Control::default()), Ok(kind));
    }
}

#[test]
fn each_kind_of_zero_is_proved_or_left_undecided() {
    let kind = |text, values: &[_]| ZeroKind::of(&read("ab", text)[0], values, &Control::default()).unwrap();
    let (i, wide) = (Measurement::imaginary_unit(), measured(0, 1000));
    assert_eq!(kind("1 aa, 1", &[i.clone(), wide.clone()]), ZeroKind::Symbolic);
    assert_eq!(kind("1 a, -1 b", &[measured(1000, 10), measured(1020, 10)]), ZeroKind::Induced);
    assert_eq!(kind("1 a, -1 b", &[measured(1000, 10), measured(1021, 10)]), ZeroKind::Introduced);
    assert_eq!(kind("2 ab, 1", &[i, wide.clone()]), ZeroKind::Induced);
    // (b + 2)² has no root in the unit disc, but its terms' moduli do not show that.
    assert_eq!(kind("1 bb, 4 b, 4", &[wide.clone(), wide]), ZeroKind::Undecided);
}

#[test]
fn two_ellipses_need_one_substitution_and_no_restart() {
    let (basis, control) =
        run("xye", "4 xx, 1 yy, -4; 4 exy, 15 yy, -12", &[measured(0, 1)], ZeroTest::Exact);
    let basis = basis.unwrap();
    assert_eq!(basis.doubts()[0].kind, ZeroKind::Induced);
    assert_eq!(basis.substitutions(), [Monomial::from_exponents(&[1, 1]).unwrap()]);
    assert_eq!(control.counted(Counter::Restarts), Some(0));
    assert_eq!(degree(&basis, "xy"), 4);
}

#[test]
fn the_imaginary_unit_squares_to_minus_one() {
    for test in [ZeroTest::Modular, ZeroTest::Exact] {
        let (basis, _) = run("xi", "3 x, -1 i; 9 xx, 1", &[Measurement::imaginary_unit()], test);
        assert_eq!(degree(&basis.unwrap(), "x"), 1);
    }
}

#[test]
fn tsv_says_why_it_cannot_go_on() {
    let failure = |text| run("xe", text, &[measured(0, 1)], ZeroTest::Modular).0.unwrap_err();
    assert_eq!(failure("1 ex, 1"), Failure::OnlyConstantInvertible);
    assert_eq!(failure("1 ex, 1 e"), Failure::AllCoefficientsHoldZero);
}

#[test]
fn the_bound_on_the_primes_is_used_only_where_it_is_reachable() {
    let bound = |rows| PrimeBound::new(rows, 4, &BigUint::from(7u8), 1.0 / 1024.0).unwrap();
    assert_eq!(bound(16).log2_start(), 16.0);
    assert_eq!(bound(16).log2_count(), 28.0);
    assert!(bound(40).is_reachable() && !bound(50).is_reachable());
    let small = run("xa", "1 x, -1 a; 1 xx, -1 aa", &[measured(1500, 1)], ZeroTest::Bounded(1e-6));
    assert_eq!((degree(&small.0.unwrap(), "x"), small.1.counted(Counter::SymbolicZeros)), (1, Some(1)));
    let large = run("xyza", FIRST, &[measured(1500, 1)], ZeroTest::Bounded(1e-15)).0;
    assert!(matches!(large, Err(Failure::Other(Error::Undecided(_)))));
}

proptest! {
    #![proptest_config(config(200))]

    /// Each generator gains a term e·t or a·t, where e may be zero and a may not.
    #[test]
    fn the_basis_holds_that_of_each_specialisation(
        mut system in system(), extra in vec((monomial(), 0..2usize), 3),
        order in order().prop_filter("others swell over Q", Order::is_graded),
        offsets in vec(-1..2i64, 2), exact: bool, restart: bool,
    ) {
        system.truncate(3);
        let values = [measured(0, 1), measured(1500, 1)];
        let point = [thousandths(offsets[0]), thousandths(1500 + offsets[1])];
        let rationals = Ring::new(Rationals, VARIABLES, order)?;
        let (mut special, mut general) = (polynomials(&rationals, &system), system);
        for ((f, terms), (t, k)) in special.iter_mut().zip(&mut general).zip(extra) {
            terms.push((1, t.mul(&Monomial::variable(VARIABLES + k))?));
            *f = rationals.add(f, &rationals.polynomial([(point[k].clone(), t)])?);
        }
        let general = polynomials(&Ring::new(Rationals, VARIABLES + 2, Order::Grevlex)?, &general);
        let (mut options, control) = (Options::default(), Control::default());
        (options.restart, options.max_substitutions) = (restart, 3);
        options.test = if exact { ZeroTest::Exact } else { ZeroTest::Modular };
        let basis = match approximate::basis(&rationals.over(Discs), &general, &values, &options, &control) {
            Err(Failure::Other(error)) => return Err(error.into()),
            Err(_) => return Err(TestCaseError::reject("TSV cannot go on")),
            Ok(basis) => basis,
        };

        let extended = basis.ring().over(Rationals);
        let definitions = basis.substitutions().iter().zip(VARIABLES..);
        let definitions: Vec<_> = definitions.map(|(t, y)| vec![(1, t.clone()), (-1, Monomial::variable(y))]).collect();
        let expected = classical(&extended, &[special, polynomials(&extended, &definitions)].concat());
        prop_assert_eq!(expected.len(), basis.polynomials().len());
        for (g, discs) in expected.iter().zip(basis.polynomials()) {
            let value = |t| g.terms().iter().find(|term| term.1 == t).map_or(Rationals.zero(), |term| term.0.clone());
            prop_assert!(discs.terms().iter().all(|(disc, t)| holds(disc, &value(t.clone()))));
            prop_assert!(g.terms().iter().all(|(_, t)| discs.terms().iter().any(|term| term.1 == *t)));
        }
        let forms = basis.normal_forms(&general, &control)?;
        prop_assert!(forms.iter().all(Polynomial::is_zero));
    }
}
