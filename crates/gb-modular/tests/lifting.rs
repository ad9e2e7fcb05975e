//! The modular route against Buchberger's algorithm over the rationals, with unlucky primes put first.

use gb_arith::{BigInt, BigRational, Field, PrimeField, Rationals};
use gb_buchberger::{Buchberger, F4};
use gb_modular::{Engine, Image, Lifting};
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Error, Monomial, Order, Polynomial, PolynomialList, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const BAD: [u64; 3] = [2147483647, 2147483629, 2147483587];
const GOOD: [u64; 2] = [2147483579, 2147483563];

/// An engine with no trace, whose answer modulo one prime is that of another system.
struct Untraced(Option<u64>);

impl Engine for Untraced {
    fn basis(&self, image: &Image, control: &Control) -> Result<PolynomialList<u64>, Error> {
        let mut polynomials = image.polynomials.clone();
        if self.0 == Some(image.ring.field().characteristic()) {
            polynomials[0] = image.ring.add(&polynomials[0], &image.ring.constant(5));
        }
        Buchberger::default().basis(&image.ring, &polynomials, control)
    }
}

fn fields(primes: &[u64]) -> Vec<PrimeField> {
    primes.iter().map(|&prime| PrimeField::new(prime).unwrap()).collect()
}

fn system(ring: &Ring<Rationals>, terms: &[Vec<(BigRational, Vec<usize>)>]) -> Vec<Polynomial<BigRational>> {
    let term = |(c, vs): &(BigRational, Vec<usize>)| {
        (c.clone(), Monomial::from_powers(vs.iter().map(|&v| (v, 1))).unwrap())
    };
    terms.iter().map(|terms| ring.polynomial(terms.iter().map(term)).unwrap()).collect()
}

/// Numerators and denominators, so that a fraction not in lowest terms shows.
fn raw(list: &PolynomialList<BigRational>) -> Vec<Vec<((BigInt, BigInt), Monomial)>> {
    list.iter().map(|p| p.into_terms().into_iter().map(|(c, m)| (c.into_raw(), m)).collect()).collect()
}

/// Checks the basis, and gives the number of fresh starts.
fn restarts(
    engine: &dyn Engine,
    ring: &Ring<Rationals>,
    input: &[Polynomial<BigRational>],
    first: &[u64],
) -> u64 {
    let control = Control::default();
    let lifted = Lifting::default().seed(1).first_primes(fields(first)).basis(engine, ring, input, &control);
    assert_eq!(raw(&lifted.unwrap()), raw(&Buchberger::default().basis(ring, input, &control).unwrap()));
    control.counted(Counter::Restarts).unwrap_or(0)
}

#[test]
fn classical_systems_need_no_second_start() {
    for (family, n) in [(Family::Katsura, 6), (Family::Cyclic, 5), (Family::Eco, 7), (Family::Reimer, 4)] {
        let ring = Ring::new(Rationals, n, Order::Grevlex).unwrap();
        assert_eq!(restarts(&F4::default(), &ring, &family.system(&ring).unwrap(), &[]), 0);
    }
}

#[test]
fn a_lattice_spares_primes_where_a_long_denominator_first_appears() {
    let (ring, control) = (Ring::new(Rationals, 7, Order::Grevlex).unwrap(), Control::default());
    let input = Family::Cyclic.system(&ring).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let lifted = pool.install(|| Lifting::default().seed(1).basis(&F4::default(), &ring, &input, &control));
    // One fraction has 568 bits, which alone would take 20 primes.
    assert!(control.counted(Counter::Primes) < Some(16));
    let modular = ring.over(PrimeField::new(GOOD[0]).unwrap());
    let image = |p: &Polynomial<_>| modular.image(p, |c| modular.field().rational(c).unwrap()).unwrap();
    let expected = F4::default().basis(&modular, &Vec::from_iter(input.iter().map(image)), &control).unwrap();
    assert!(lifted.unwrap().iter().map(|p| image(&p)).eq(expected.iter()));
}

#[test]
fn unlucky_primes_are_survived_in_any_place() {
    let ring = Ring::new(Rationals, 3, Order::Grevlex).unwrap();
    let n = |value: i64| BigRational::from(BigInt::from(value));
    let almost_one = BigRational::from(BAD.iter().map(|&p| BigInt::from(p)).product::<BigInt>()) + n(1);
    let (x, y, z, one) = (|c| (c, vec![0]), |c| (c, vec![1]), |c| (c, vec![2]), |c| (c, vec![]));
    let false_unit = vec![vec![x(n(1)), y(n(1)), one(n(2))], vec![x(n(1)), y(almost_one.clone()), one(n(3))]];
    let lost_element = vec![vec![x(n(1)), y(n(1))], vec![x(n(1)), y(almost_one.clone())]];
    let lost_term = vec![vec![x(n(1)), y(n(1)), z(n(1))], vec![x(n(1)), y(n(2)), z(almost_one.clone())]];
    for terms in [false_unit, lost_element, lost_term] {
        let input = system(&ring, &terms);
        for engine in [&F4::default() as &dyn Engine, &Untraced(None)] {
            restarts(engine, &ring, &input, &[GOOD[0], BAD[0]]);
            restarts(engine, &ring, &input, &[GOOD[0], GOOD[1], BAD[0], BAD[1], BAD[2]]);
        }
        assert!(restarts(&F4::default(), &ring, &input, &[BAD[0], GOOD[0], BAD[1], GOOD[1], BAD[2]]) > 0);
    }
}

#[test]
fn a_wrong_image_with_the_right_leads_does_not_stop_the_lifting() {
    let ring = Ring::new(Rationals, 4, Order::Grevlex).unwrap();
    let input = Family::Katsura.system(&ring).unwrap();
    for first in [[BAD[0], GOOD[0], GOOD[1]], [GOOD[0], GOOD[1], BAD[0]]] {
        assert_eq!(restarts(&Untraced(Some(BAD[0])), &ring, &input, &first), 0);
    }
}

fn fraction() -> impl Strategy<Value = BigRational> {
    let part = || prop_oneof![3 => 1..20i64, 1 => prop::sample::select(vec![131, 131 * 131, 1 << 40]), 1 => 1..i64::MAX];
    (part(), part(), any::<bool>())
        .prop_map(|(a, b, minus)| BigRational::new((if minus { -a } else { a }).into(), b.into()))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(6), ..ProptestConfig::default() })]

    #[test]
    fn lifting_equals_buchberger(
        lex: bool,
        terms in vec(vec((fraction(), vec(0..3usize, 0..3)), 1..5), 1..4),
        small_prime in prop::sample::select(vec![2, 3, 5, 7, 65521]),
    ) {
        let ring = Ring::new(Rationals, 3, if lex { Order::Lex } else { Order::Grevlex }).unwrap();
        restarts(&F4::default(), &ring, &system(&ring, &terms), &[small_prime]);
    }
}
