//! From equations to a basis under any order, without some of the variables.

use gb_arith::Field;
use gb_poly::{Control, Error, Limit, Monomial, Order, Polynomial, PolynomialList, Ring};

use crate::auto::grading::VariableWeights;
use crate::conversion::{listed, moved, renumbered};
use crate::settings::{AnyOrder, Computed};

/// A numbering of the variables in which the eliminated ones come first.
pub(crate) struct Renumbering {
    places: Vec<usize>,
    count: usize,
}

impl Renumbering {
    pub(crate) fn new(variables: usize, eliminated: &[usize]) -> Result<Self, Error> {
        let mut stays = vec![true; variables];
        for &variable in eliminated {
            let unknown = || Error::Invalid(format!("cannot eliminate variable {variable} of {variables}"));
            *stays.get_mut(variable).ok_or_else(unknown)? = false;
        }
        let (kept, gone): (Vec<_>, Vec<_>) = (0..variables).partition(|&variable| stays[variable]);
        if kept.is_empty() {
            return Err(Error::Invalid("cannot eliminate every variable".into()));
        }
        let mut places = vec![0; variables];
        gone.iter().chain(&kept).enumerate().for_each(|(place, &variable)| places[variable] = place);
        Ok(Self { places, count: gone.len() })
    }

    /// The eliminated variables, ascending.
    pub(crate) fn eliminated(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&variable| self.places[variable] < self.count).collect()
    }

    /// The reduced basis in the remaining variables. `polynomials` are those of `ring`.
    pub(crate) fn basis<F: Field>(
        &self,
        ring: &Ring<F>,
        polynomials: &[Polynomial<F::Element>],
        order: &Order,
        engine: &AnyOrder<F>,
        may_grade: bool,
        control: &Control,
    ) -> Result<Computed<F::Element>, Error> {
        let target = ring.reshaped(ring.variables() - self.count, order.clone())?;
        let graded = |ring: &_, polynomials: &_| {
            if may_grade { by_weights(ring, polynomials, engine) } else { Ok(None) }
        };
        if self.count == 0 && order == ring.order() {
            return engine(ring, polynomials);
        } else if self.count == 0 {
            let polynomials = moved(&target, polynomials.iter().cloned(), control)?;
            let found = if *order == Order::Lex { graded(&target, &polynomials)? } else { None };
            return found.map_or_else(|| engine(&target, &polynomials), Ok);
        }
        let blocks = ring.reshaped(ring.variables(), Order::Elimination(self.count))?;
        let polynomials =
            renumbered(&blocks, &mut polynomials.iter(), &|variable| self.places[variable], control)?;
        let found = graded(&blocks, &polynomials)?;
        let is_in_order = found.is_none() && *order == Order::Grevlex;
        let whole = found.map_or_else(|| engine(&blocks, &polynomials), Ok)?;
        // The basis ascends, so the elements free of the first block come first.
        let is_free = |lead: &&Monomial| lead.powers().all(|(variable, _)| variable >= self.count);
        let free = Vec::from_iter(
            whole.list.iter().take(whole.list.leading_monomials().take_while(is_free).count()),
        );
        let free = renumbered(&target, &mut free.iter(), &|variable| variable - self.count, control)?;
        if is_in_order {
            return Ok(Computed { list: listed(free, control)?, ..whole });
        }
        let reordered = engine(&target, &free)?;
        Ok(Computed { list: reordered.list, proved: whole.proved && reordered.proved, ..whole })
    }
}

/// The basis by way of weights that make the input homogeneous, if there are any. Under lex it is the one
/// asked for. Under an elimination order its blocks are ordered by those weights, and so are its terms.
fn by_weights<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    engine: &AnyOrder<F>,
) -> Result<Option<Computed<F::Element>>, Error> {
    let Some(weights) = VariableWeights::find(ring.variables(), polynomials).filter(|_| !ring.is_boolean())
    else {
        return Ok(None);
    };
    let inflated = polynomials.iter().map(|f| ring.rewritten(f, &|monomial| weights.inflate(monomial)));
    let found = match inflated.collect::<Result<Vec<_>, _>>().and_then(|inflated| engine(ring, &inflated)) {
        Err(Error::Limit(Limit::Degree)) => return Ok(None),
        found => found?,
    };
    let list = PolynomialList::interleaved(
        vec![found.list],
        &|_, m| weights.deflate(m),
        &|_, _| true,
        ring.order(),
    )?;
    Ok(Some(Computed { list, ..found }))
}
