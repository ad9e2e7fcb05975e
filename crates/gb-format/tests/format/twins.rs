//! The reader against plain ring arithmetic, and the writer against plain formatting.

use gb_arith::{BigInt, BigRational, BigUint, Field, PrimeField, Rationals};
use gb_format::{BasisWriter, Domain, Equations, Polynomials, ReadOptions, System};
use gb_poly::{Monomial, Order, Polynomial, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const NAMES: [&str; 3] = ["x", "θ_1", "a_name_that_is_longer_than_one_move[12]"];

#[derive(Clone, Debug)]
enum Tree {
    Number(u128),
    Variable(usize),
    Difference(Box<Tree>, Box<Tree>),
    Product(Box<Tree>, Box<Tree>),
    Power(Box<Tree>, u32),
    Third(Box<Tree>),
}

fn tree() -> impl Strategy<Value = Tree> {
    let number = prop_oneof![0..4u128, any::<u128>()].prop_map(Tree::Number);
    prop_oneof![number, (0..3usize).prop_map(Tree::Variable)].prop_recursive(4, 20, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::Difference(a, b)),
            2 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::Product(a, b)),
            2 => (inner.clone(), 0..5u32).prop_map(|(a, n)| Tree::Power(a, n)),
            1 => inner.prop_map(Tree::Third),
        ]
    })
}

impl Tree {
    /// With only the brackets that a context binding this tightly needs.
    fn text(&self, context: u8) -> String {
        let (binding, text) = match self {
            Self::Number(n) => (3, n.to_string()),
            Self::Variable(v) => (3, NAMES[*v].to_owned()),
            Self::Difference(a, b) => (0, format!("{} - {}", a.text(0), b.text(1))),
            Self::Product(a, b) => (1, format!("{}*{}", a.text(1), b.text(1))),
            Self::Third(a) => (1, format!("{}/3", a.text(1))),
            Self::Power(a, n) => (2, format!("{}^{n}", a.text(3))),
        };
        if binding < context { format!("({text})") } else { text }
    }

    fn value<F: Field>(&self, ring: &Ring<F>) -> Polynomial<F::Element> {
        let field = ring.field();
        match self {
            Self::Number(n) => ring.constant(field.integer(&(*n).into())),
            Self::Variable(v) => ring.polynomial([(field.one(), Monomial::variable(*v))]).unwrap(),
            Self::Difference(a, b) => ring.sub(&a.value(ring), &b.value(ring)),
            Self::Product(a, b) => ring.mul(&a.value(ring), &b.value(ring)).unwrap(),
            Self::Third(a) => ring.scale(&a.value(ring), &field.inv(&field.integer(&3.into())).unwrap()),
            Self::Power(a, n) => {
                let base = a.value(ring);
                (0..*n).fold(ring.constant(field.one()), |power, _| ring.mul(&power, &base).unwrap())
            }
        }
    }
}

/// Of every length, with the runs of zeros and nines that carries and padding get wrong.
fn natural() -> impl Strategy<Value = BigUint> {
    let words = vec(prop_oneof![Just(0), Just(u32::MAX), any::<u32>()], 0..40).prop_map(BigUint::new);
    let near_power = (0..200u32, 0..3u8).prop_map(|(n, d)| BigUint::from(10u8).pow(n) + d - 1u8);
    prop_oneof![words, near_power, (0..4u8).prop_map(BigUint::from)]
}

fn monomial() -> impl Strategy<Value = Monomial> {
    vec(select(&[0, 0, 1, 2, 10, 123_456_789][..]), 3).prop_map(|e| Monomial::from_exponents(&e).unwrap())
}

fn plain_text<E: ToString>(field: &str, polynomials: &[Polynomial<E>]) -> String {
    let term = |(coefficient, monomial): &(E, Monomial)| {
        let power =
            |(v, e): (usize, u32)| if e == 1 { NAMES[v].to_owned() } else { format!("{}^{e}", NAMES[v]) };
        let text = [coefficient.to_string()].into_iter().chain(monomial.powers().map(power));
        let text = text.collect::<Vec<_>>().join("*");
        let negated = text.strip_prefix("-1*").map(|rest| format!("-{rest}"));
        negated.unwrap_or_else(|| text.strip_prefix("1*").unwrap_or(&text).to_owned())
    };
    let line =
        |p: &Polynomial<E>| p.terms().iter().map(term).collect::<Vec<_>>().join("+").replace("+-", "-");
    let lines: Vec<_> = polynomials.iter().filter(|p| !p.is_zero()).map(line).collect();
    format!(
        "{}\n{field}\n{}\n",
        NAMES.join(","),
        if lines.is_empty() { "0".into() } else { lines.join(",\n") }
    )
}

fn written(domain: Domain, list: &Polynomials, threads: usize) -> String {
    let mut text = Vec::new();
    BasisWriter::new(&NAMES.map(String::from), domain).threads(threads).write(list, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn read(text: &str) -> Equations {
    System::read(text.as_bytes(), &ReadOptions::default()).unwrap().equations().clone()
}

const LARGE_PRIME: u64 = 18_446_744_073_709_551_557;

const PIECES: &[&str] = &[
    "x", "y", "I", "e", "θ", "word", "let ", "ring r=", "ideal i=", "poly ", "0", "7", "2", "1.5", ".", "..",
    "+", "-", "−", "*", "/", "^", "²", "⁻", "±", "=", ",", ";", ":", "(", ")", "[", "]", "{", "}", "_", "#",
    " ", "\n", "\n",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn expressions_have_their_value(tree in tree(), field in select(&["0", "2", "7", "18446744073709551557", "boolean"][..])) {
        match read(&format!("{}\n{field}\n{}", NAMES.join(","), tree.text(0))) {
            Equations::Rational(ring, found) => prop_assert_eq!(found, [tree.value(&ring)]),
            Equations::Prime(ring, found) => prop_assert_eq!(found, [tree.value(&ring)]),
            other => prop_assert!(false, "{other:?}"),
        }
    }

    #[test]
    fn fractions_are_written_plainly_and_read_back(
        denominators in vec(natural(), 3),
        terms in vec((any::<bool>(), natural(), 0..3usize, monomial()), 0..12),
    ) {
        let ring = Ring::new(Rationals, 3, Order::Grevlex).unwrap();
        let polynomial = ring.polynomial(terms.into_iter().map(|(negative, numerator, which, monomial)| {
            let fraction = BigRational::new(numerator.into(), BigInt::from(&denominators[which] + 1u8));
            (if negative { -fraction } else { fraction }, monomial)
        }));
        let polynomials = vec![polynomial.unwrap()];
        let text = written(Domain::Rationals, &Polynomials::Rational(polynomials.iter().cloned().collect()), 1);
        prop_assert_eq!(&text, &plain_text("0", &polynomials));
        prop_assert_eq!(read(&text), Equations::Rational(ring, polynomials));
    }

    #[test]
    fn residues_are_written_plainly(rows in vec(vec((0..LARGE_PRIME, 0..64u32, monomial()), 0..90), 0..4)) {
        let field = PrimeField::new(LARGE_PRIME).unwrap();
        let ring = Ring::new(field, 3, Order::Lex).unwrap();
        let polynomial = |row: Vec<(u64, u32, _)>| ring.polynomial(row.into_iter().map(|(c, shift, m)| (c >> shift, m)));
        let polynomials: Vec<_> = rows.into_iter().map(|row| polynomial(row).unwrap()).collect();
        let text = written(Domain::Prime(field), &Polynomials::Prime(polynomials.iter().cloned().collect()), 1);
        prop_assert_eq!(text, plain_text(&LARGE_PRIME.to_string(), &polynomials));
    }

    #[test]
    fn errors_point_into_the_text(soups in vec(vec(select(PIECES), 0..14), 200)) {
        for (soup, opening) in soups.iter().zip(["", "x,y\n7\n", "ring r=0,(x,y),dp;", "2\n", "x+"].iter().cycle()) {
            let text = format!("{opening}{}", soup.concat());
            if let Err(error) = System::read(text.as_bytes(), &ReadOptions::default()) {
                let line = text.split('\n').nth(error.line() - 1).unwrap();
                prop_assert!(error.column() <= line.chars().count() + 1);
            }
        }
    }
}

#[test]
fn threads_keep_the_order_and_report_a_failed_write() {
    let field = PrimeField::new(32003).unwrap();
    let ring = Ring::new(field, 3, Order::Grevlex).unwrap();
    let term = |i: u32, j: u32| (u64::from(i * j % 32003), Monomial::from_exponents(&[j, i % 3, 1]).unwrap());
    let polynomials: Vec<_> =
        (1..600).map(|i| ring.polynomial((0..i % 250).map(|j| term(i, j))).unwrap()).collect();
    let list = Polynomials::Prime(polynomials.iter().cloned().collect());
    let (expected, names) = (plain_text("32003", &polynomials), NAMES.map(String::from));
    for threads in [1, 2, 8] {
        assert!(written(Domain::Prime(field), &list, threads) == expected);
        let mut too_small = vec![0; expected.len() / 2];
        let writer = BasisWriter::new(&names, Domain::Prime(field)).threads(threads);
        assert!(writer.write(&list, too_small.as_mut_slice()).is_err());
    }
}
