//! The fields that are chosen at run time, against their axioms and against plain integers.

use gb_arith::univariate::{Univariate, evaluate, with_roots};
use gb_arith::{
    BigInt, BigRational, BigUint, Field, FieldError, GeneralElement, GeneralField, PrimeField, axioms,
};
use rand::rngs::SmallRng;
use rand::{Rng, RngCore, SeedableRng};

fn below_power(bits: u32, less: u32) -> BigUint {
    (BigUint::from(1u32) << bits) - less
}

fn extension(characteristic: impl Into<BigUint>, terms: &[(usize, i64)]) -> Result<GeneralField, FieldError> {
    let mut minimal = vec![BigRational::default(); terms[0].0 + 1];
    terms.iter().for_each(|&(exponent, c)| minimal[exponent] = BigInt::from(c).into());
    GeneralField::extension(&characteristic.into(), "a", &minimal)
}

fn functions(characteristic: impl Into<BigUint>, count: usize) -> GeneralField {
    let names: Vec<_> = (0..count).map(|at| format!("u{at}")).collect();
    GeneralField::rational_functions(&characteristic.into(), &names).unwrap()
}

fn long_primes() -> Vec<BigUint> {
    let pairs = [(65, 49), (127, 1), (128, 159), (255, 19), (256, 189), (384, 317), (521, 1), (1024, 105)];
    pairs.map(|(bits, less)| below_power(bits, less)).to_vec()
}

fn polynomial(field: &GeneralField, terms: usize, random: &mut SmallRng) -> GeneralElement {
    let mut term = |_| {
        let exponents = field.generators().iter().map(|_| random.random_range(0..3)).collect();
        (BigInt::from(random.random_range(-9..10)), exponents)
    };
    let value = field.polynomial(&(0..terms).map(&mut term).collect());
    if field.is_zero(&value) { field.one() } else { value }
}

#[test]
fn every_kind_of_field_passes_the_axioms() {
    let mut fields: Vec<_> = long_primes().iter().map(GeneralField::of_size).collect();
    fields.extend([7u32, 4, 49, 256, 59049, 65536].map(|size| GeneralField::of_size(&size.into())));
    fields.extend([
        extension(2u32, &[(1, 1), (0, 1)]),
        extension(5u32, &[(1, 2), (0, 1)]),
        extension(2u32, &[(64, 1), (4, 1), (3, 1), (1, 1), (0, 1)]),
        extension(2u32, &[(128, 1), (7, 1), (2, 1), (1, 1), (0, 1)]),
        extension(2u32, &[(233, 1), (159, 1), (0, 1)]),
        extension(2u32, &[(409, 1), (87, 1), (0, 1)]),
        extension(below_power(61, 1), &[(2, 1), (0, 1)]),
        extension(below_power(127, 1), &[(2, 1), (0, 1)]),
        extension(0u32, &[(2, 1), (0, -2)]),
        extension(0u32, &[(3, 5), (1, 2), (0, -4)]),
        Ok(GeneralField::with_at_least(&3u32.into(), 60)),
    ]);
    fields.extend([0u32, 2, 32003].map(|characteristic| Ok(functions(characteristic, 2))));
    let random = &mut SmallRng::seed_from_u64(1);
    for field in fields.into_iter().map(Result::unwrap) {
        let mut draw = || {
            field.random_element(&mut || random.next_u64()).unwrap_or_else(|| {
                field.mul(&polynomial(&field, 2, random), &field.inv(&polynomial(&field, 2, random)).unwrap())
            })
        };
        let samples = [field.zero(), field.neg(&field.one()), draw(), draw()];
        assert_eq!(axioms::check(&field, &samples), Ok(()), "{field}");
        let long: Vec<_> = samples.iter().cycle().take(30).cloned().collect();
        let squares = long.iter().fold(field.zero(), |sum, a| field.add(&sum, &field.mul(a, a)));
        assert_eq!(field.dot(&long, &long), squares, "{field}");
        for a in &samples {
            let (top, bottom) = field.parts(a);
            assert!(field.contains(a));
            assert_eq!(field.mul(a, &field.polynomial(&bottom)), field.polynomial(&top), "{field}");
        }
        assert!(field.minimal_polynomial().is_none_or(|minimal| field.is_zero(&field.polynomial(&minimal))));
    }
}

#[test]
fn long_primes_multiply_as_integers_do() {
    for prime in long_primes() {
        let field = GeneralField::of_size(&prime).unwrap();
        let (a, b) = (BigInt::from(&prime / 3u32), BigInt::from(&prime - 2u32));
        let product = field.mul(&field.integer(&a), &field.integer(&b));
        assert_eq!(field.as_rational(&product), Some((a * b % BigInt::from(prime)).into()));
    }
}

#[test]
fn small_fields_have_conways_polynomials() {
    let known = [
        (4u32, "2[a]/(a^2+a+1)"),
        (9, "3[a]/(a^2+2*a+2)"),
        (49, "7[a]/(a^2+6*a+3)"),
        (64, "2[a]/(a^6+a^4+a^3+a+1)"),
        (125, "5[a]/(a^3+3*a+3)"),
        (256, "2[a]/(a^8+a^4+a^3+a^2+1)"),
        (65536, "2[a]/(a^16+a^5+a^3+a^2+1)"),
    ];
    for (size, text) in known {
        assert_eq!(GeneralField::of_size(&size.into()).unwrap().to_string(), text);
    }
}

#[test]
fn what_is_no_field_is_refused() {
    for size in [1u32.into(), 36u32.into(), below_power(61, 1) * below_power(127, 1)] {
        assert_eq!(GeneralField::of_size(&size), Err(FieldError::NotPrime(size)));
    }
    assert!(matches!(GeneralField::of_size(&below_power(17, 0)), Err(FieldError::NeedsPolynomial(_, 17))));
    assert!(matches!(GeneralField::of_size(&below_power(1279, 1)), Err(FieldError::TooLarge(_))));
    assert!(matches!(extension(3u32, &[(2, 3), (0, 1)]), Err(FieldError::BadPolynomial(_))));
    let reducible: [(u32, &[_]); 7] = [
        (2, &[(2, 1), (0, 1)]),
        (2, &[(5, 1), (4, 1), (0, 1)]),
        (5, &[(2, 1), (0, 1)]),
        (0, &[(2, 4), (0, -9)]),
        (0, &[(3, 1), (1, 1)]),
        (0, &[(4, 1), (0, 4)]),
        (0, &[(4, 1), (2, 2), (0, 1)]),
    ];
    for (characteristic, terms) in reducible {
        assert!(matches!(extension(characteristic, terms), Err(FieldError::Reducible(_))), "{terms:?}");
    }
    // These split modulo every prime.
    assert!(extension(0u32, &[(16, 1), (0, 1)]).is_ok());
    assert!(extension(0u32, &[(8, 1), (6, -40), (4, 352), (2, -960), (0, 576)]).is_ok());
}

#[test]
fn common_factors_cancel() {
    let random = &mut SmallRng::seed_from_u64(2);
    for (characteristic, count) in [(0u32, 1), (0, 3), (0, 12), (2, 1), (2, 3), (3, 2), (32003, 4)] {
        let field = functions(characteristic, count);
        let long = field.integer(&below_power(200, 75).into());
        for _ in 0..6 {
            let [a, b, c] = [(); 3].map(|()| polynomial(&field, 4, random));
            let c = field.add(&field.mul(&c, &field.pow(&field.generator(0), 3)), &long);
            let quotient = |a, b| field.mul(a, &field.inv(b).unwrap());
            let (ac, bc) = (field.mul(&a, &c), field.mul(&b, &c));
            assert_eq!(quotient(&ac, &bc), quotient(&a, &b), "{field}");
        }
    }
}

#[test]
fn denominators_are_listed_as_coprime_factors() {
    let field = functions(0u32, 2);
    let (s, t) = (field.generator(0), field.generator(1));
    let (sum, difference) = (field.add(&s, &t), field.sub(&s, &t));
    let products = [field.mul(&field.pow(&sum, 2), &field.add(&t, &t)), field.mul(&sum, &difference)];
    let inverses = products.map(|product| field.inv(&product).unwrap());
    let listed: Vec<_> =
        field.denominators(inverses.iter()).iter().map(|factor| field.text(factor)).collect();
    assert_eq!(listed, ["u1", "u0-u1", "u0+u1"]);
}

fn finds_planted_roots<F: Field>(field: F, degree: usize) {
    let (random, ring) = (&mut SmallRng::seed_from_u64(3), Univariate::<_, ()>::unchecked(field.clone()));
    let mut draw =
        |count| Vec::from_iter((0..count).map(|_| field.random_element(&mut || random.next_u64()).unwrap()));
    let (planted, a, b, x) = (draw(5), draw(degree), draw(degree - 7), draw(1));
    let value = |f: &[F::Element]| evaluate(&field, f, &x[0]);
    assert_eq!(value(&ring.mul(&a, &b).unwrap()), field.mul(&value(&a), &value(&b)));

    let common = with_roots(&field, &planted);
    let [a, b] = [a, b].map(|f| ring.mul(&f, &common).unwrap());
    assert_eq!(ring.long_gcd(a.clone(), b.clone()), ring.gcd(a.clone(), b));
    let roots = ring.roots(a.clone(), random).unwrap();
    assert!(planted.iter().all(|root| roots.contains(root)), "{field:?}");
    assert!(roots.iter().all(|root| field.is_zero(&evaluate(&field, &a, root))));
}

#[test]
fn long_polynomials_have_the_roots_that_were_planted() {
    for (prime, degree) in [(3, 1600), (65521, 3500), (u64::MAX - 58, 700)] {
        finds_planted_roots(PrimeField::new(prime).unwrap(), degree);
    }
    for (size, degree) in
        [(below_power(65, 49), 513), (below_power(255, 19), 250), (256u32.into(), 450), (49u32.into(), 300)]
    {
        finds_planted_roots(GeneralField::of_size(&size).unwrap(), degree);
    }
    finds_planted_roots(GeneralField::of_size(&below_power(1024, 105)).unwrap(), 8);
    finds_planted_roots(extension(2u32, &[(128, 1), (7, 1), (2, 1), (1, 1), (0, 1)]).unwrap(), 30);
}

fn with_two_parameters(characteristic: u32) -> (GeneralField, [GeneralElement; 2]) {
    let field = GeneralField::rational_functions(&characteristic.into(), &["a".into(), "b".into()]).unwrap();
    let generators = [0, 1].map(|at| field.generator(at));
    (field, generators)
}

#[test]
fn an_exponent_past_the_limit_gives_no_element() {
    let (field, [a, _]) = with_two_parameters(0);
    let highest = field.pow(&a, (1 << 31) - 1);
    assert!(field.text(&highest) == "a^2147483647" && !field.has_overflowed());
    let written = field.polynomial(&vec![(1.into(), vec![u32::MAX])]);
    let sum = field.add(&highest, &field.inv(&a).unwrap());
    for lost in [field.mul(&highest, &a), field.pow(&a, u64::MAX), written, sum] {
        let difference = field.sub(&lost, &lost);
        for value in [field.inv(&lost).unwrap(), field.mul(&lost, &a), difference, lost] {
            assert!(field.is_overflowed(&value) && !field.contains(&value) && !field.is_zero(&value));
            assert_eq!((field.text(&value).as_str(), field.as_rational(&value)), ("0/0", None));
        }
    }
    assert!(field.has_overflowed() && !field.watched().unwrap().has_overflowed());
}

#[test]
fn high_degrees_are_never_made_dense() {
    let (field, [a, b]) = with_two_parameters(0);
    let less_one = |base, exponent| field.sub(&field.pow(base, exponent), &field.one());
    let (steep, inverse) = (less_one(&a, 1 << 30), |x: &_| field.inv(x).unwrap());
    assert!(field.is_overflowed(&field.mul(&steep, &inverse(&less_one(&a, 1)))));
    assert_eq!(field.mul(&field.mul(&steep, &b), &inverse(&steep)), b);
    let fractions = [&steep, &field.pow(&b, 1 << 30), &less_one(&a, 1)].map(inverse);
    let factors = field.denominators(fractions.iter());
    assert_eq!(Vec::from_iter(factors.iter().map(|f| field.text(f))), ["b", "a^1073741824-1", "a-1"]);

    let shared = less_one(&field.mul(&a, &b), 5000);
    let [top, bottom] = [&a, &b].map(|x| field.mul(&shared, &field.add(x, &field.integer(&2.into()))));
    assert!(field.is_overflowed(&field.mul(&top, &inverse(&bottom))));
}
