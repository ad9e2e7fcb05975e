//! Where some rational functions are not defined.

use std::collections::HashSet;

use super::{FieldKind, GeneralElement, GeneralField};
use crate::multivariate::{Multivariate, Terms, is_constant};
use crate::sort;

impl GeneralField {
    /// Pairwise coprime polynomials in the parameters, one of which vanishes exactly where a denominator of
    /// `elements` does. They need not be irreducible. The shortest come first.
    pub fn denominators<'a>(
        &self,
        elements: impl Iterator<Item = &'a GeneralElement>,
    ) -> Vec<GeneralElement> {
        if self.0.kind != FieldKind::Functions {
            return Vec::new();
        }
        let ring = &self.0.polynomials;
        let distinct: HashSet<_> = elements.filter_map(|a| Some(&a.fraction()?.denominator)).collect();
        let factors = coprime_base(ring, distinct.into_iter().collect());
        factors.into_iter().map(|factor| GeneralElement::from_fraction(factor, ring.one())).collect()
    }
}

fn shortest_first(a: &Terms, b: &Terms) -> std::cmp::Ordering {
    a.len().cmp(&b.len()).then_with(|| b[0].1.cmp(&a[0].1)).then_with(|| a.cmp(b))
}

fn coprime_base(ring: &Multivariate, mut polynomials: Vec<&Terms>) -> Vec<Terms> {
    // Long denominators are mostly products of short ones, and then need only divisions.
    sort::by(&mut polynomials, |a, b| shortest_first(b, a));
    let (mut pending, mut base) = (Vec::from_iter(polynomials.into_iter().cloned()), Vec::<Terms>::new());
    while let Some(mut rest) = pending.pop() {
        for factor in &base {
            while let Some(quotient) = ring.divide(&rest, factor) {
                rest = quotient;
            }
        }
        if is_constant(&rest) {
            continue;
        }
        let rest = ring.primitive(rest);
        let shared = |(at, factor)| Some((at, ring.gcd(&rest, factor))).filter(|(_, g)| !is_constant(g));
        if let Some(divisor) = proper_divisor(ring, &rest) {
            pending.extend([rest, divisor]);
        } else if let Some((at, divisor)) = base.iter().enumerate().find_map(shared) {
            pending.extend([rest, base.swap_remove(at), divisor]);
        } else {
            base.push(rest);
        }
    }
    sort::by(&mut base, shortest_first);
    base
}

/// A variable that divides `a`, a repeated factor, or a factor that lacks one of the variables.
fn proper_divisor(ring: &Multivariate, a: &Terms) -> Option<Terms> {
    (0..a[0].1.len()).find_map(|variable| {
        let divides = a.iter().all(|(_, exponents)| exponents[variable] > 0);
        let divisor =
            if divides { ring.variable(variable) } else { ring.gcd(a, &ring.derivative(a, variable)) };
        (!is_constant(&divisor) && divisor[0].1 != a[0].1).then_some(divisor)
    })
}
