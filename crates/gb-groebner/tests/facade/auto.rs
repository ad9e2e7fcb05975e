//! `auto` changes engines on what the matrices show, and the basis stays the same.

use gb::{Algorithm, Control, Counter, Options, System};

fn finisher(name: &str, field: &str, proof: bool) -> Algorithm {
    let system = System::example(name, field.parse().unwrap()).unwrap();
    let basis = system.basis(&Options::default().proof(proof)).unwrap();
    let by_f4 = system.basis(&Options::default().algorithm(Algorithm::F4)).unwrap();
    assert!(basis.to_string() == by_f4.to_string(), "{name}");
    basis.algorithm()
}

#[test]
fn signatures_take_over_sparse_rows_and_proofs() {
    assert_eq!(finisher("katsura-10", "32003", false), Algorithm::F4);
    assert_eq!(finisher("noon-8", "32003", false), Algorithm::Signature);
    assert_eq!(finisher("katsura-10", "32003", true), Algorithm::Signature);
}

#[test]
fn a_trace_of_signatures_lifts_to_the_same_basis() {
    assert_eq!(finisher("noon-8", "Q", false), Algorithm::Signature);
    assert_eq!(finisher("katsura-7", "Q", false), Algorithm::F4);
}

#[test]
fn the_algorithm_named_is_the_one_whose_counters_moved() {
    for field in ["Q", "32003"] {
        let system = System::example("katsura-4", field.parse().unwrap()).unwrap();
        for (&algorithm, eliminated) in Algorithm::ALL.iter().flat_map(|a| [(a, None), (a, Some("x1"))]) {
            let control = Control::default();
            let options = Options::default().algorithm(algorithm).control(control.clone());
            let ran = system.basis(&options.eliminate(eliminated)).unwrap().algorithm();
            assert!(ran != Algorithm::Auto && (algorithm == Algorithm::Auto || ran == algorithm));
            let has_signatures = matches!(ran, Algorithm::Signature | Algorithm::Ssg | Algorithm::SingleStep);
            assert_eq!(control.counted(Counter::SignatureElements).is_some(), has_signatures, "{ran}");
        }
    }
}

#[test]
fn signatures_hand_a_swelling_basis_back() {
    assert_eq!(finisher("cyclic-8", "32003", true), Algorithm::F4);
}

#[test]
fn named_engines_reach_lex_without_a_change_of_order() {
    for name in ["cyclic-5", "katsura-5", "eco-7", "noon-4", "reimer-4"] {
        let system = System::example(name, "32003".parse().unwrap()).unwrap();
        let lex = |algorithm| system.basis(&Options::default().order(gb::Order::Lex).algorithm(algorithm));
        let expected = lex(Algorithm::Auto).unwrap().to_string();
        for algorithm in [Algorithm::F4, Algorithm::Buchberger] {
            assert!(lex(algorithm).unwrap().to_string() == expected, "{name} by {algorithm}");
        }
    }
}

#[test]
fn a_basis_of_many_sparse_equations_needs_no_signatures() {
    let equations: Vec<_> = (0..500).map(|i| format!("x{i}*y{i} - 1")).collect();
    let system = System::read(
        equations.join(",").as_bytes(),
        &gb::ReadOptions::default().domain("7".parse().unwrap()),
    );
    let basis = system.unwrap().basis(&Options::default()).unwrap();
    assert!(basis.len() == 500 && basis.algorithm() != Algorithm::Signature);
}
