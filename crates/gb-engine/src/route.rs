//! The cheap way to a basis in another order: grevlex first, then a change of order.

use gb_arith::{BigUint, Field};
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};
use gb_quotient::{Quotient, Reducer, Size, is_finite};

use crate::auto::plain::has_coprime_leads;
use crate::conversion::{listed, moved};
use crate::settings::Settings;
use crate::verify::deciding_pairs;
use crate::work::within;

/// The work allowed, at least and for each term, to see whether the input is already a basis.
const GLANCE: (u64, u64) = (1_000_000, 200);

/// The most solutions for which FGLM is tried, whose dense vectors then take some gigabytes.
const MOST_SOLUTIONS: u32 = 1 << 16;
/// Binomials stay binomials, and Boolean ideals are never in shape position. There dense vectors soon cost
/// more than an engine does.
const MOST_SPARSE_SOLUTIONS: u32 = 1 << 11;

type Found<F> = Result<PolynomialList<<F as Field>::Element>, Error>;

/// The reduced basis of some polynomials in their ring's order, by an engine that takes no detour.
pub(crate) type Direct<'a, F> = dyn FnMut(&Ring<F>, &[Polynomial<<F as Field>::Element>]) -> Found<F> + 'a;

/// The reduced basis in the order of `ring`.
pub(crate) fn basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    direct: &mut Direct<F>,
    settings: &Settings,
) -> Found<F> {
    let control = &settings.control;
    if !settings.allows_detours() || !gains(ring, polynomials, control)? {
        return direct(ring, polynomials);
    }
    let grevlex = ring.reshaped(ring.variables(), Order::Grevlex)?;
    let first = direct(&grevlex, &moved(&grevlex, polynomials.iter().cloned(), control)?)?;
    from_grevlex(ring, &first, direct, control)
}

/// Whether the way through grevlex is likely to beat the direct engine. Either gives the same basis.
pub(crate) fn gains<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<bool, Error> {
    let order = ring.order();
    let is_form =
        |f: &Polynomial<_>| f.terms().windows(2).all(|two| order.grade(&two[0].1) == order.grade(&two[1].1));
    let is_cheap = match order {
        Order::Grevlex | Order::Grlex => true,
        Order::Elimination(count) => *count == 0 || *count == ring.variables(),
        // Weights that make the input homogeneous suit it better than the total degree does.
        Order::Weights(_) => polynomials.iter().all(is_form),
        _ => false,
    };
    Ok(!is_cheap && (ring.is_boolean() || !seems_a_basis(ring, polynomials, control)?))
}

/// A basis in one order may be very far from one in grevlex, while an engine has only to confirm it.
fn seems_a_basis<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<bool, Error> {
    if has_coprime_leads(ring, polynomials) {
        return Ok(true);
    }
    let nonzero: Vec<_> = polynomials.iter().filter(|polynomial| !polynomial.is_zero()).collect();
    let terms: usize = nonzero.iter().map(|polynomial| polynomial.terms().len()).sum();
    let list = listed(nonzero.iter().copied().cloned().collect(), control)?;
    let (leads, mut reducer) = (Vec::from_iter(list.leading_monomials()), Reducer::new(ring, &list)?);
    let mut has_passed_one = false;
    let verdict = within(GLANCE.0 + GLANCE.1 * terms as u64, control, |control| {
        for pair in deciding_pairs(&leads, control) {
            let s_polynomial = pair.and_then(|(i, j)| ring.s_polynomial(nonzero[i], nonzero[j]))?;
            if !reducer.normal_form(&s_polynomial, control)?.is_zero() {
                return Ok(false);
            }
            has_passed_one = true;
        }
        Ok(true)
    });
    control.check().map(|()| verdict.is_ok_and(|verdict| verdict.unwrap_or(has_passed_one)))
}

/// The reduced basis in the order of `target`, from the reduced grevlex basis of the same ideal.
pub(crate) fn from_grevlex<F: Field>(
    target: &Ring<F>,
    grevlex: &PolynomialList<F::Element>,
    direct: &mut Direct<F>,
    control: &Control,
) -> Found<F> {
    if keeps_its_leads(grevlex, target.order(), control)? {
        let descending = target.order().descending(&Vec::from_iter(grevlex.leading_monomials()));
        let ascending = descending.into_iter().rev().filter_map(|position| grevlex.get(position));
        return listed(moved(target, ascending, control)?, control);
    }
    let source = target.reshaped(target.variables(), Order::Grevlex)?;
    if let Some(basis) = by_linear_algebra(&source, grevlex, target.order(), control)? {
        return Ok(basis);
    }
    // Homogenising makes an engine work degree by degree, as it does anyway in these rings.
    if target.is_boolean() || target.order().is_graded() {
        return direct(target, &moved(target, grevlex.iter(), control)?);
    }
    by_homogenising(target, grevlex, direct, control)
}

/// A reduced basis is one in every order that gives its elements the same leading monomials.
fn keeps_its_leads<E>(basis: &PolynomialList<E>, order: &Order, control: &Control) -> Result<bool, Error> {
    let mut terms = Vec::new();
    for (index, lead) in basis.leading_monomials().enumerate() {
        control.check()?;
        basis.read(index, &mut terms);
        if terms.iter().any(|(_, at)| order.compare(&basis.monomials()[*at as usize], lead).is_gt()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// FGLM from a reduced basis of `source`, if the solutions are few enough.
pub(crate) fn by_linear_algebra<F: Field>(
    source: &Ring<F>,
    basis: &PolynomialList<F::Element>,
    order: &Order,
    control: &Control,
) -> Result<Option<PolynomialList<F::Element>>, Error> {
    let is_sparse = source.is_boolean() || basis.iter().all(|g| g.terms().len() <= 2);
    let most = if is_sparse { MOST_SPARSE_SOLUTIONS } else { MOST_SOLUTIONS };
    let leads = basis.leading_monomials();
    if !is_finite(source, leads.clone()) || *Size::new(source, leads, control)?.degree() > BigUint::from(most)
    {
        return Ok(None);
    }
    match Quotient::new(source, basis, control)?.basis_in(order, control) {
        Err(Error::Limit(Limit::Size(_))) => Ok(None),
        converted => converted.map(Some),
    }
}

/// A grevlex basis, homogenised, generates the homogenised ideal with no part at infinity to spare. With
/// the new variable last, lex and elimination orders rank the terms of a form as they rank their images.
fn by_homogenising<F: Field>(
    target: &Ring<F>,
    grevlex: &PolynomialList<F::Element>,
    direct: &mut Direct<F>,
    control: &Control,
) -> Found<F> {
    let extra = target.variables();
    let order = if *target.order() == Order::Lex { Order::Grlex } else { target.order().clone() };
    let projective = target.reshaped(extra + 1, order)?;
    let homogenise = |g: Polynomial<F::Element>| {
        control.check()?;
        let degree = g.degree().unwrap_or(0);
        let padded = |m: &Monomial| Monomial::from_powers(m.powers().chain([(extra, degree - m.degree())]));
        projective.rewritten(&g, &padded)
    };
    let forms = direct(&projective, &grevlex.iter().map(homogenise).collect::<Result<Vec<_>, _>>()?)?;

    let affine = |m: &Monomial| Monomial::from_powers(m.powers().filter(|&(variable, _)| variable != extra));
    let mut leads = forms
        .leading_monomials()
        .map(affine)
        .zip(0..)
        .map(|(lead, index)| Ok((lead?, index)))
        .collect::<Result<Vec<_>, Error>>()?;
    leads.sort_by_key(|(lead, _)| lead.degree());
    // Most of the forms are redundant, so only the others are unpacked.
    let (mut kept, mut minimal) = (Vec::<Monomial>::new(), Vec::new());
    for (lead, index) in leads {
        control.check()?;
        if !kept.iter().any(|other| other.divides(&lead)) {
            minimal.push(target.rewritten(&forms.get(index).unwrap_or_default(), &affine)?);
            kept.push(lead);
        }
    }
    target.reduced_basis(&minimal, control)
}
