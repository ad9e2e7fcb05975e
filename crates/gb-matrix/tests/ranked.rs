//! Ranked elimination against one row and one term at a time.

use gb_arith::{Field, PrimeField};
use gb_matrix::{Multiple, Workspace};
use gb_poly::interned::Id;
use gb_poly::{Control, Monomial, Order, Polynomial, Ring};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn terms() -> impl Strategy<Value = Vec<(u64, u32)>> {
    vec((any::<u64>(), 0..60u32), 1..8)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), ..ProptestConfig::default() })]

    #[test]
    fn rows_are_reduced_by_lower_ranks_alone(
        prime in prop::sample::select(&[2, 3, 65521, 2147483647, 18446744073709551557][..]),
        rows in vec(terms(), 1..50),
        reducers in vec((terms(), 0..50usize), 0..30),
    ) {
        let field = PrimeField::new(prime).unwrap();
        let ring = Ring::new(field, 1, Order::Lex).unwrap();
        let monic = |terms: &Vec<(u64, u32)>| {
            let terms = terms.iter().map(|&(c, e)| (field.reduce(c), Monomial::from_exponents(&[e]).unwrap()));
            Some(ring.monic(&ring.polynomial(terms).unwrap())).filter(|p| !p.is_zero())
        };
        let rows: Vec<_> = rows.iter().filter_map(monic).collect();
        let reducers: Vec<_> = reducers.iter().filter_map(|(terms, first)| Some((monic(terms)?, *first))).collect();
        let reducer_of = |degree| reducers.iter().position(|(p, _)| p.degree() == Some(degree));

        let mut workspace = Workspace::new(&ring, &Control::default());
        let stored: Vec<_> = reducers.iter().map(|(p, first)| (workspace.insert(p).unwrap(), *first)).collect();
        let multiples: Vec<_> = rows.iter().map(|p| Multiple::new(Id::ONE, workspace.insert(p).unwrap())).collect();
        let found = workspace.reduce_ranked(&multiples, |table, id| reducer_of(table.degree(id)).map(|at| stored[at]));

        let mut results: Vec<Polynomial<u64>> = Vec::new();
        for (position, (mut row, found)) in rows.into_iter().zip(found.unwrap()).enumerate() {
            for degree in (0..60).rev() {
                let allowed = reducer_of(degree).map(|at| &reducers[at]).filter(|(_, first)| *first <= position);
                let by = results.iter().find(|p| p.degree() == Some(degree)).or(allowed.map(|(p, _)| p));
                if let (Some(by), Some((c, _))) = (by, row.terms().iter().find(|(_, m)| m.degree() == degree)) {
                    row = ring.add(&row, &ring.scale(by, &field.neg(c)));
                }
            }
            results.push(ring.monic(&row));
            prop_assert_eq!(&found.map(|row| workspace.polynomial(row)).unwrap_or_default(), &results[position]);
        }
    }
}
