//! `auto` changes engines on what the matrices show, and the basis stays the same.

use gb::{Algorithm, Options, System};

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
    finisher("noon-8", "Q", false);
}

#[test]
fn signatures_hand_a_swelling_basis_back() {
    assert_eq!(finisher("cyclic-8", "32003", true), Algorithm::F4);
}
