//! Where some rational functions are not defined.

use std::collections::HashSet;

use super::{FieldKind, GeneralElement, GeneralField};
use crate::multivariate::{Multivariate, Terms, is_constant};
use crate::sort;

impl GeneralField {
    /// Pairwise coprime polynomials in the parameters, one of which vanishes exactly where a denominator of
    /// `elements` does. They need not be irreducible. The shortest come first.
    /// Those of a degree too high for a gcd are left as they are, and may have factors in common.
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
    while let Some(whole) = pending.pop() {
        // Dividing by a variable again and again would take a step for each unit of its exponent.
        let (_, lowest) = ring.common_term(whole.iter());
        let variables = (0..lowest.len()).filter(|&at| lowest[at] > 0).map(|at| ring.variable(at));
        base.extend(Vec::from_iter(variables.filter(|variable| !base.contains(variable))));
        let mut rest = ring.bare(&whole);
        if ring.is_too_high(&rest) {
            let rest = ring.primitive(rest);
            base.extend((!base.contains(&rest)).then_some(rest));
            continue;
        }
        for factor in &base {
            while let Some(quotient) = ring.divide(&rest, factor) {
                rest = quotient;
            }
        }
        if is_constant(&rest) {
            continue;
        }
        let rest = ring.primitive(rest);
        let shared =
            |(at, factor)| Some((at, ring.gcd(&rest, factor).ok()?)).filter(|(_, g)| !is_constant(g));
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

/// A repeated factor, or a factor that lacks one of the variables.
fn proper_divisor(ring: &Multivariate, a: &Terms) -> Option<Terms> {
    (0..a[0].1.len()).find_map(|variable| {
        let divisor = ring.gcd(a, &ring.derivative(a, variable)).ok()?;
        (!is_constant(&divisor) && divisor[0].1 != a[0].1).then_some(divisor)
    })
}
