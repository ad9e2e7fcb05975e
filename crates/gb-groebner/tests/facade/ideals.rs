//! Changes of order, cofactors, verification and operations on ideals, against Buchberger's algorithm.

use gb::{Algorithm, BigRational, Domain, ErrorKind, Flaw, Monomial, Options, Order, Polynomial, System};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

type Terms = Vec<(BigRational, Monomial)>;

fn domain() -> impl Strategy<Value = Domain> {
    select(vec!["Q", "2", "7", "32003", "boolean"]).prop_map(|name| name.parse().unwrap())
}

fn order() -> impl Strategy<Value = Order> {
    let names = vec!["grevlex", "grlex", "lex", "lex", "elim:1", "elim:2", "weights:3,1,2"];
    select(names).prop_map(|name| name.parse().unwrap())
}

fn terms() -> impl Strategy<Value = Terms> {
    let monomial = vec(0..3usize, 0..4)
        .prop_map(|factors| Monomial::from_powers(factors.into_iter().map(|v| (v, 1))).unwrap());
    vec(((-3..4).prop_map(|c: i32| BigRational::from_integer(c.into())), monomial), 1..5)
}

fn system(domain: Domain, polynomials: &[Terms]) -> System {
    System::from_terms(["x", "y", "z"], domain, polynomials.to_vec()).unwrap()
}

fn plain(order: &Order) -> Options {
    Options::default().threads(1).order(order.clone()).algorithm(Algorithm::Buchberger)
}

fn texts(polynomials: &[Polynomial]) -> Vec<String> {
    polynomials.iter().map(|polynomial| format!("({polynomial})")).collect()
}

/// The definition, by way of the reduced basis: the same ideal, and the same leading monomials.
fn is_basis(of: &System, candidate: &System, order: &Order) -> bool {
    let reduced = of.basis(&plain(order)).unwrap();
    let lead = |p: Polynomial| p.terms().map(|(_, monomial)| monomial).max_by(|a, b| order.compare(a, b));
    let leads: Vec<_> = candidate.polynomials().unwrap().into_iter().filter_map(lead).collect();
    candidate.basis(&plain(order)).unwrap().to_string() == reduced.to_string()
        && reduced.iter().filter_map(lead).all(|needed| leads.iter().any(|lead| lead.divides(&needed)))
}

#[test]
fn a_basis_is_not_sent_through_grevlex() {
    let chain: System = "a - b^4700 - 1, b - c^4300, c - d^37".parse().unwrap();
    let basis = chain.basis(&Options::default().order(Order::Lex)).unwrap();
    assert_eq!(basis.to_string(), "a,b,c,d\n0\nc-d^37,\nb-d^159100,\na-d^747770000-1\n");
}

#[test]
fn large_shape_bases_are_verified() {
    let lex = Options::default().order(Order::Lex);
    for domain in ["3", "65521"] {
        let system = System::example("katsura-7", domain.parse().unwrap()).unwrap();
        let basis = system.basis(&lex).unwrap().to_system().unwrap();
        assert!(system.verify(&basis, &lex).unwrap().is_basis());
    }
}

#[test]
fn each_flaw_is_found() {
    let flaw = |system: &str, candidate: &str| {
        let system: System = system.parse().unwrap();
        let candidate = system.read_in_ring(candidate.as_bytes(), &Default::default()).unwrap();
        system.verify(&candidate, &Options::default()).unwrap().flaw()
    };
    assert_eq!(flaw("x, y", "0, 2*x"), Some(Flaw::GeneratorRemains(1)));
    assert_eq!(flaw("x*y - 1, y^2 - 1", "0, x*y - 1, y^2 - 1"), Some(Flaw::PairRemains(1, 2)));
    assert_eq!(flaw("x,y\nboolean\nx*y + 1", "x*y + 1"), Some(Flaw::MultipleRemains(0, 0)));
    assert_eq!(flaw("x^2, y", "y, x"), Some(Flaw::NotInIdeal(1)));
}

#[test]
fn questions_without_an_answer_say_why() {
    let (curve, options): (System, _) = ("y - x^2, z - x^3".parse().unwrap(), Options::default());
    let refusal = curve.basis(&options).unwrap().standard_monomials(&options).unwrap_err();
    assert!(refusal.to_string().contains("dimension 1"));
    let truncated = curve.basis(&options.clone().max_degree(2)).unwrap();
    assert_eq!(truncated.degree(&options).unwrap_err().kind(), ErrorKind::Undecided);
    let refusal = curve.intersection(&"t1".parse().unwrap(), &options).unwrap_err();
    assert_eq!(refusal.to_string(), "the rings differ: x,y,z over Q, and t1 over Q");
}

#[test]
fn saturation_and_radicals_ignore_multiplicity() {
    let (system, options): (System, _) = ("t1^3*y, t1^2*y^2".parse().unwrap(), Options::default());
    let by = |text: &str| {
        let by = system.read_in_ring(text.as_bytes(), &Default::default()).unwrap();
        texts(&system.saturation(&by, &options).unwrap().iter().collect::<Vec<_>>())
    };
    assert_eq!([by("t1"), by("y"), by("t1, y"), by("0")], [["(y)"], ["(t1^2)"], ["(t1^2*y)"], ["(1)"]]);
    let vanishes = |text| system.radical_contains(&system.polynomial(text).unwrap(), &options).unwrap();
    assert_eq!(["t1*y", "t1", "0"].map(vanishes), [true, false, true]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

    #[test]
    fn the_route_through_grevlex_equals_the_direct_one(domain in domain(), order in order(), input in vec(terms(), 1..4)) {
        let (system, options) = (system(domain, &input), plain(&order));
        let direct = system.basis(&options).unwrap();
        prop_assert_eq!(system.basis(&options.clone().algorithm(Algorithm::Auto)).unwrap().to_string(), direct.to_string());
        let size = |basis: &gb::Basis| (basis.dimension(&options).unwrap(), basis.degree(&options).unwrap(), basis.hilbert_series(&options).unwrap());
        prop_assert_eq!(size(&direct), size(&system.basis(&plain(&Order::Grevlex)).unwrap()));
    }

    #[test]
    fn cofactors_multiply_out(domain in domain(), order in order(), input in vec(terms(), 1..4), samples in vec(terms(), 2)) {
        let (samples, system, options) = (system(domain, &samples).polynomials().unwrap(), system(domain, &input), plain(&order));
        let reductions = system.basis(&options).unwrap().reduce(&samples, &options).unwrap();
        let reductions = reductions.with_cofactors(&system, &options).unwrap();
        for (index, sample) in samples.iter().enumerate() {
            let products = texts(reductions.cofactors(index).unwrap()).into_iter().zip(texts(&system.polynomials().unwrap()));
            let sum = products.fold(reductions.normal_forms()[index].to_string(), |sum, (u, f)| format!("{sum} + {u}*{f}"));
            prop_assert_eq!(&system.polynomial(&sum).unwrap(), sample);
        }
    }

    #[test]
    fn verify_accepts_only_bases(domain in domain(), order in order(), input in vec(terms(), 1..4), extra in terms(), at: Index) {
        let (ideal, options) = (system(domain, &input), plain(&order));
        let basis_of = |input: &[Terms]| -> Vec<Terms> {
            system(domain, input).basis(&options).unwrap().iter().map(|g| g.terms().collect()).collect()
        };
        let accepts = |candidate: &[Terms]| ideal.verify(&system(domain, candidate), &options).unwrap().is_basis();
        let basis = basis_of(&input);
        prop_assert!(accepts(&basis) && accepts(&[&input[..], &basis].concat()));
        prop_assert_eq!(accepts(&input), is_basis(&ideal, &ideal, &order));
        let larger = basis_of(&[&input[..], &[extra]].concat());
        prop_assert_eq!(accepts(&larger), larger == basis);
        if !basis.is_empty() {
            let (mut fewer, mut changed) = (basis.clone(), basis);
            let removed = fewer.remove(at.index(fewer.len()));
            prop_assert!(!accepts(&fewer));
            // A monomial's only coefficient may change with no harm.
            if removed.len() > 1 {
                at.get_mut(&mut changed)[1 + at.index(removed.len() - 1)].0 += BigRational::from_integer(1.into());
                prop_assert!(!accepts(&changed));
            }
        }
    }

    #[test]
    fn an_intersection_holds_the_common_members(domain in domain(), a in vec(terms(), 1..3), b in terms(), sample in terms()) {
        let options = Options::default().threads(1);
        let [a, b, sample] = [a, vec![b], vec![sample]].map(|input| system(domain, &input));
        let [basis_a, basis_b, both] = [a.basis(&options), b.basis(&options), a.intersection(&b, &options)].map(Result::unwrap);
        let [f, g, h] = [&a, &b, &sample].map(|system| texts(&system.polynomials().unwrap()).remove(0));
        let trials = [format!("{f}*{g}"), format!("{f}*{h}"), format!("{g}*{h}"), f, g];
        for trial in trials.iter().map(|text| a.polynomial(text).unwrap()).chain(both.iter()) {
            let common = basis_a.contains(&trial).unwrap() && basis_b.contains(&trial).unwrap();
            prop_assert_eq!(both.contains(&trial).unwrap(), common);
        }
        let is_inside = basis_a.iter().all(|member| basis_b.contains(&member).unwrap());
        prop_assert_eq!(a.same_ideal(&both.to_system().unwrap(), &options).unwrap(), is_inside);
    }
}
