//! Splits a set of solutions into parts of one dimension each, by bases and saturations alone.
//!
//! If the variables U are free on some component of the greatest dimension, then saturating by the leading
//! coefficients of a basis over Q(U) leaves just the components on which they are (Gianni, Trager and
//! Zacharias, *Gröbner bases and primary decomposition of polynomial ideals*).

use gb_arith::sort;
use gb_engine::rational_basis;
use gb_poly::{Control, Error, Monomial, Order};
use hashbrown::HashMap;

use super::ideals::{Ideal, Ideals};
use crate::system::Equation;

/// An ideal whose components all have the dimension `free.len()`, with those variables free on each.
pub(super) struct Equidimensional {
    pub(super) ideal: Ideal,
    pub(super) free: Vec<usize>,
}

/// Extends `free` to `count` variables, from those before `end`, among which no lead lies.
fn extend_free(
    leads: &[&Monomial],
    free: &mut Vec<usize>,
    end: usize,
    count: usize,
    control: &Control,
) -> Result<bool, Error> {
    control.check()?;
    if free.len() == count {
        return Ok(true);
    }
    for x in (count - free.len() - 1..end).rev() {
        free.push(x);
        let independent = leads.iter().all(|lead| lead.powers().any(|power| !free.contains(&power.0)));
        if independent && extend_free(leads, free, x, count, control)? {
            return Ok(true);
        }
        free.pop();
    }
    Ok(false)
}

fn renamed(monomial: &Monomial, name: impl Fn(usize) -> Option<usize>) -> Monomial {
    let powers = monomial.powers().filter_map(|(x, exponent)| Some((name(x)?, exponent)));
    Monomial::from_powers(powers).expect("the degree does not grow")
}

impl Ideals {
    /// The leading coefficients, which are polynomials in the `free` variables, of a basis in the others.
    fn leading_coefficients(&self, ideal: &Ideal, free: &[usize]) -> Result<Vec<Equation>, Error> {
        let n = self.ring.variables();
        let order: Vec<_> = (0..n).filter(|x| !free.contains(x)).chain(free.iter().copied()).collect();
        let bound = n - free.len();
        let blocks = self.ring.reshaped(n, Order::Elimination(bound))?;
        let place = |x: usize| order.iter().position(|&other| other == x);
        let moved =
            |f: &Equation| blocks.polynomial(f.terms().iter().map(|(c, t)| (c.clone(), renamed(t, place))));
        let generators = ideal.basis.iter().map(moved).collect::<Result<Vec<_>, _>>()?;
        let (mut leads, mut coefficients) = (Vec::<Monomial>::new(), Vec::new());
        for g in rational_basis(&blocks, &generators, &self.settings)?.list.iter() {
            let outer = |t: &Monomial| renamed(t, |x| (x < bound).then_some(x));
            let lead = outer(&g.terms()[0].1);
            if !leads.iter().any(|known| known.divides(&lead)) {
                let terms = g.terms().iter().take_while(|term| outer(&term.1) == lead);
                let inner = terms.map(|(c, t)| (c.clone(), renamed(t, |x| (x >= bound).then(|| order[x]))));
                coefficients.push(self.ring.polynomial(inner)?);
                leads.push(lead);
            }
        }
        Ok(coefficients)
    }

    /// Some free variables, and the components on which they are free unless those are all of the ideal.
    fn top(&mut self, ideal: &Ideal, dimension: usize) -> Result<(Vec<usize>, Option<Ideal>), Error> {
        let (leads, mut free): (Vec<_>, _) =
            (ideal.basis.iter().filter_map(|g| g.leading_monomial()).collect(), Vec::new());
        extend_free(&leads, &mut free, self.ring.variables(), dimension, &self.settings.control)?;
        free.reverse();
        let (mut top, mut done) = (None, Vec::new());
        let coefficients =
            if ideal.basis.is_empty() { Vec::new() } else { self.leading_coefficients(ideal, &free)? };
        for coefficient in &coefficients {
            for factor in self.factors(coefficient)? {
                if !done.contains(&factor) {
                    top = Some(self.saturated(top.as_ref().unwrap_or(ideal), &factor)?);
                    done.push(factor);
                }
            }
        }
        Ok((free, top.filter(|top| top.basis != ideal.basis)))
    }

    /// The factors of one of `members` of the ideal, none of which is in it.
    fn branches<'a>(
        &mut self,
        ideal: &Ideal,
        members: impl Iterator<Item = &'a Equation>,
        known: &mut HashMap<String, Vec<Equation>>,
    ) -> Result<Option<Vec<Equation>>, Error> {
        for f in members.filter(|f| f.degree() > Some(1)) {
            let key = f.to_string();
            if !known.contains_key(&key) {
                known.insert(key.clone(), self.factors(f)?);
            }
            let factors = &known[&key];
            if factors[0].degree() < f.degree() && !self.holds_any(ideal, factors)? {
                return Ok(Some(factors.clone()));
            }
        }
        Ok(None)
    }

    /// Parts that together have all components of positive dimension. They may overlap.
    fn pieces(&mut self, equations: &[Equation]) -> Result<Vec<Equidimensional>, Error> {
        // Each ideal comes with polynomials whose zeros an earlier branch covers.
        let mut waiting = vec![(self.generated(equations.to_vec())?, Vec::new())];
        let (mut known, mut pieces) = (HashMap::new(), Vec::new());
        while let Some((ideal, covered)) = waiting.pop() {
            let Some(dimension @ 1..) = ideal.dimension else { continue };
            if self.holds_any(&ideal, &covered)? {
                continue;
            }
            if let Some(factors) = self.branches(&ideal, equations.iter().chain(&ideal.basis), &mut known)? {
                for (k, factor) in factors.iter().enumerate() {
                    let narrower =
                        self.generated([&ideal.basis[..], std::slice::from_ref(factor)].concat())?;
                    waiting.push((narrower, [&covered, &factors[..k]].concat()));
                }
                continue;
            }
            match self.top(&ideal, dimension)? {
                (free, None) => pieces.push(Equidimensional { ideal, free }),
                (_, Some(top)) => {
                    waiting.extend([(self.without(&ideal, &top)?, covered.clone()), (top, covered)])
                }
            }
        }
        Ok(pieces)
    }

    /// The parts of positive dimension, the greatest first. No component of one lies in another.
    pub(super) fn parts(&mut self, equations: &[Equation]) -> Result<Vec<Equidimensional>, Error> {
        let (mut pieces, mut parts) = (self.pieces(equations)?, Vec::<Equidimensional>::new());
        sort::by_key(&mut pieces, |piece| {
            let text: Vec<_> = piece.ideal.basis.iter().map(ToString::to_string).collect();
            (std::cmp::Reverse(piece.free.len()), piece.ideal.degree.clone(), text)
        });
        for mut piece in pieces {
            for part in &parts {
                let Some(dimension) = piece.ideal.dimension else { break };
                if self.generated([&piece.ideal.basis[..], &part.ideal.basis].concat())?.dimension
                    == Some(dimension)
                {
                    piece.ideal = self.without(&piece.ideal, &part.ideal)?;
                }
            }
            parts.extend(piece.ideal.dimension.is_some().then_some(piece));
        }
        Ok(parts)
    }
}
