//! The proof that a list is a Gröbner basis of an ideal, by exact products and division alone.
//!
//! Nothing here is random or modular, and no engine's word is taken: what an engine finds is used only
//! once it has been multiplied out.

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use gb_quotient::Reducer;

use crate::Flaw;
use crate::conversion::{listed, moved};
use crate::witness::Witness;

/// What is wrong, the polynomial that shows it, and the remainder that it leaves.
pub(crate) type Refutation<E> = (Flaw, Polynomial<E>, Polynomial<E>);

/// `None` if `candidate` is a Gröbner basis, in the order of `ring`, of the ideal of `generators`.
pub(crate) fn refute<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    candidate: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Option<Refutation<F::Element>>, Error> {
    let generators = moved(ring, generators.iter().cloned(), control)?;
    let candidate = moved(ring, candidate.iter().cloned(), control)?;
    if let Some(refutation) = refute_covering(ring, &generators, &candidate, control)? {
        return Ok(Some(refutation));
    }
    // The candidate is now a basis of an ideal that holds the generators. The two ideals are equal if
    // their leading monomials are.
    let is_led =
        |lead: &Monomial| generators.iter().filter_map(Polynomial::leading_monomial).any(|m| m.divides(lead));
    if candidate.iter().filter_map(Polynomial::leading_monomial).all(is_led) {
        return Ok(None);
    }

    let grevlex = ring.reshaped(ring.variables(), Order::Grevlex)?;
    let witness = Witness::new(&grevlex, &generators, control)?;
    witness.check(control)?;
    control.report(|progress| progress.phase = "dividing the basis by members of the ideal");
    let mut reducer = Reducer::new(&grevlex, witness.members())?;
    for (position, g) in candidate.into_iter().enumerate() {
        let remainder = reducer.normal_form(&grevlex.image(&g, Clone::clone)?, control)?;
        if remainder.is_zero() {
            continue;
        }
        // A remainder shows that g is no member only if the divisors are a basis.
        return match refute_covering(&grevlex, witness.generators(), &witness.members().to_vec(), control)? {
            None => Ok(Some((Flaw::NotInIdeal(position), g, remainder))),
            Some(_) => Err(Error::Undecided("the engine's basis of the ideal failed its check".into())),
        };
    }
    Ok(None)
}

/// `None` if `basis` is a Gröbner basis of an ideal that holds `generators`.
fn refute_covering<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    basis: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Option<Refutation<F::Element>>, Error> {
    // The Boolean ring is the ordinary one with x² + x among the divisors.
    let (plain, one) = (ring.over(ring.field().clone()), ring.field().one());
    let field_equation = |x| {
        plain.polynomial([
            (one.clone(), Monomial::from_powers([(x, 2)])?),
            (one.clone(), Monomial::variable(x)),
        ])
    };
    let implied = (0..if ring.is_boolean() { ring.variables() } else { 0 }).map(field_equation);
    let implied = implied.collect::<Result<Vec<_>, Error>>()?;
    let divisors: Vec<_> = basis.iter().chain(&implied).enumerate().filter(|(_, g)| !g.is_zero()).collect();
    let list = listed(divisors.iter().map(|&(_, g)| g.clone()), control)?;
    let mut reducer = Reducer::new(&plain, &list)?;

    control.report(|progress| progress.phase = "dividing the generators by the basis");
    for (position, f) in generators.iter().enumerate() {
        let remainder = reducer.normal_form(f, control)?;
        if !remainder.is_zero() {
            return Ok(Some((Flaw::GeneratorRemains(position), f.clone(), remainder)));
        }
    }
    control.report(|progress| progress.phase = "dividing S-polynomials");
    for pair in deciding_pairs(&Vec::from_iter(list.leading_monomials()), control) {
        let ((i, f), (j, g)) = pair.map(|(i, j)| (divisors[i], divisors[j]))?;
        let s_polynomial = plain.s_polynomial(f, g)?;
        let remainder = reducer.normal_form(&s_polynomial, control)?;
        if !remainder.is_zero() {
            let flaw = if j < basis.len() {
                Flaw::PairRemains(i, j)
            } else {
                Flaw::MultipleRemains(i, j - basis.len())
            };
            return Ok(Some((flaw, ring.polynomial(s_polynomial.into_terms())?, remainder)));
        }
    }
    Ok(None)
}

/// Pairs i < j such that, if their S-polynomials reduce to zero, the polynomials are a Gröbner basis.
///
/// Buchberger's theorem spares a pair whose leads are coprime, or are joined through a third lead by two
/// pairs of strictly lower lcm. Neither depends on what else was spared, so there is no state to get wrong.
pub(crate) fn deciding_pairs<'a>(
    leads: &'a [&Monomial],
    control: &'a Control,
) -> impl Iterator<Item = Result<(usize, usize), Error>> + 'a {
    let decides = move |a: &Monomial, b: &Monomial| {
        control.check()?;
        if a.is_coprime_to(b) {
            return Ok(false);
        }
        let lcm = a.lcm(b)?;
        let stays_under =
            |c: &Monomial, d: &Monomial| lcm.powers().any(|(v, e)| c.exponent(v) < e && d.exponent(v) < e);
        Ok(!leads.iter().any(|c| c.divides(&lcm) && stays_under(c, a) && stays_under(c, b)))
    };
    let pairs = (0..leads.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.filter_map(move |(i, j)| {
        decides(leads[i], leads[j]).map(|needed| needed.then_some((i, j))).transpose()
    })
}
