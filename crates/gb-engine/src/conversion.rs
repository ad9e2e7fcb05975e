//! Conversions of whole bases, which look at the control as they go.

use gb_arith::Field;
use gb_poly::{Control, Error, Monomial, Order, Polynomial, PolynomialList, Ring};

pub(crate) type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// Packs polynomials, which takes a while if they are a large basis.
pub(crate) fn listed<E: Clone + Send + Sync + 'static>(
    polynomials: Vec<Polynomial<E>>,
    control: &Control,
) -> Result<PolynomialList<E>, Error> {
    polynomials.into_iter().map(|polynomial| control.check().map(|()| polynomial)).collect()
}

/// The same polynomials in `ring`, which has another order.
pub(crate) fn moved<F: Field>(
    ring: &Ring<F>,
    polynomials: impl IntoIterator<Item = Polynomial<F::Element>>,
    control: &Control,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    polynomials.into_iter().map(|p| control.check().and_then(|()| ring.polynomial(p.into_terms()))).collect()
}

/// The same polynomials in `ring`, where each variable has moved to its `place`.
pub(crate) fn renumbered<F: Field>(
    ring: &Ring<F>,
    polynomials: &mut dyn Iterator<Item = &Polynomial<F::Element>>,
    place: &dyn Fn(usize) -> usize,
    control: &Control,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    let monomial = |m: &Monomial| Monomial::from_powers(m.powers().map(|(v, e)| (place(v), e)));
    polynomials.map(|f| control.check().and_then(|()| ring.rewritten(f, &monomial))).collect()
}

/// The ring of just these variables, which ascend, with `polynomials` in it.
pub(crate) fn restricted<F: Field>(
    ring: &Ring<F>,
    variables: &[usize],
    polynomials: &mut dyn Iterator<Item = &Polynomial<F::Element>>,
    control: &Control,
) -> Result<(Ring<F>, Polynomials<F>), Error> {
    let place = |variable| variables.partition_point(|&earlier| earlier < variable);
    let order = match ring.order() {
        Order::Elimination(count) => Order::Elimination(place(*count)),
        Order::Weights(weights) => {
            Order::Weights(variables.iter().map(|&variable| weights[variable]).collect())
        }
        other => other.clone(),
    };
    let own = ring.reshaped(variables.len(), order)?;
    renumbered(&own, polynomials, &place, control).map(|polynomials| (own, polynomials))
}
