//! The proof that a list is a Gröbner basis of an ideal, by exact products and division alone.
//!
//! Nothing here is random or modular, and no engine's word is taken: what an engine finds is used only
//! once it has been multiplied out.

mod witness;

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};
use gb_quotient::Reducer;

use self::witness::IdealMembers;
use crate::conversion::{listed, moved};

/// The work of seeing whether two monomials are coprime, or one divides the other.
const MONOMIAL_WORK: u64 = 5;

/// Why some polynomials are not a Gröbner basis of an ideal. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// This equation of the system does not reduce to zero.
    GeneratorRemains(usize),
    /// The S-polynomial of these two elements does not reduce to zero.
    PairRemains(usize, usize),
    /// In the Boolean ring, this element times this variable does not reduce to zero.
    MultipleRemains(usize, usize),
    /// This element is not in the ideal.
    NotInIdeal(usize),
}

impl Flaw {
    /// The flaw in a sentence, with positions counted from 1.
    #[doc(hidden)]
    pub fn explain(self, variables: &[String]) -> String {
        let remains = |what| format!("{what} does not reduce to 0");
        match self {
            Self::GeneratorRemains(i) => remains(format!("equation {} of the system", i + 1)),
            Self::PairRemains(i, j) => {
                remains(format!("the S-polynomial of elements {} and {}", i + 1, j + 1))
            }
            Self::MultipleRemains(i, x) => remains(format!("element {} times {}", i + 1, variables[x])),
            Self::NotInIdeal(i) => format!("element {} is not in the ideal", i + 1),
        }
    }
}

/// What is wrong, the polynomial that shows it, and the remainder that it leaves.
pub(crate) type Refutation<E> = (Flaw, Polynomial<E>, Polynomial<E>);

type Cofactors<F> = Vec<Polynomial<<F as Field>::Element>>;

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
    let witness = IdealMembers::new(&grevlex, &generators, control)?;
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

/// For each of `members`, the multipliers of `generators` that add up to it.
pub(crate) fn cofactors<F: Field>(
    ring: &Ring<F>,
    generators: &[Polynomial<F::Element>],
    members: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Vec<Cofactors<F>>, Error> {
    if members.iter().all(Polynomial::is_zero) {
        return Ok(vec![vec![Polynomial::zero(); generators.len()]; members.len()]);
    }
    let witness = IdealMembers::new(ring, generators, control)?;
    members.iter().map(|member| witness.express(member, control)).collect()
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
    let list = listed(divisors.iter().map(|&(_, g)| g.clone()).collect(), control)?;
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
        if a.is_coprime_to(b) {
            return control.spend(MONOMIAL_WORK).map(|()| false);
        }
        control.spend(MONOMIAL_WORK * leads.len() as u64)?;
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
