//! Tests of the field axioms, for whoever implements an exact [`Field`].

use num_bigint::BigInt;

use crate::Field;
use crate::univariate::long_power;

/// An axiom that fails, with the elements that show it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{law} fails for {elements}")]
pub struct Violation {
    law: &'static str,
    elements: String,
}

/// Tries every axiom on every triple of `samples`.
pub fn check<F: Field>(field: &F, samples: &[F::Element]) -> Result<(), Violation> {
    for a in samples {
        for b in samples {
            for c in samples {
                if let Some(law) = broken_law(field, a, b, c) {
                    return Err(Violation { law, elements: format!("{:?}", (a, b, c)) });
                }
            }
        }
    }
    Ok(())
}

fn broken_law<F: Field>(k: &F, a: &F::Element, b: &F::Element, c: &F::Element) -> Option<&'static str> {
    let mut fused = c.clone();
    k.add_product(&mut fused, a, b);
    let laws = [
        ("a + 0 = a", k.add(a, &k.zero()) == *a),
        ("a * 1 = a", k.mul(a, &k.one()) == *a),
        ("a + -a = 0", k.is_zero(&k.add(a, &k.neg(a)))),
        ("a - b + b = a", k.add(&k.sub(a, b), b) == *a),
        ("a + b = b + a", k.add(a, b) == k.add(b, a)),
        ("a * b = b * a", k.mul(a, b) == k.mul(b, a)),
        ("(a + b) + c = a + (b + c)", k.add(&k.add(a, b), c) == k.add(a, &k.add(b, c))),
        ("(a * b) * c = a * (b * c)", k.mul(&k.mul(a, b), c) == k.mul(a, &k.mul(b, c))),
        ("a * (b + c) = a * b + a * c", k.mul(a, &k.add(b, c)) == k.add(&k.mul(a, b), &k.mul(a, c))),
        ("a / a = 1", k.inv(a).map_or(k.is_zero(a), |inverse| k.mul(a, &inverse) == k.one())),
        ("add_product adds the product", fused == k.add(c, &k.mul(a, b))),
        ("a^3 = a * a * a", k.pow(a, 3) == k.mul(a, &k.mul(a, a))),
        ("-2 * a = -(a + a)", k.mul(&k.integer(&BigInt::from(-2)), a) == k.neg(&k.add(a, a))),
        ("the characteristic is zero", k.is_zero(&k.integer(&k.exact_characteristic().into()))),
        ("a^q = a, for q elements", k.cardinality().is_none_or(|q| long_power(k, a, &q) == *a)),
    ];
    laws.into_iter().find_map(|(law, holds)| (!holds).then_some(law))
}
