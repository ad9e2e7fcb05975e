//! From equations to a basis under any order, without some of the variables.

use gb_arith::Field;
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};

use crate::conversion::listed;
use crate::settings::{Computed, Settings};

/// Gives the reduced basis in the order of the ring.
type AnyOrder<'a, F, E> = dyn Fn(&Ring<F>, &[Polynomial<E>]) -> Result<Computed<E>, Error> + 'a;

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
        engine: &AnyOrder<F, F::Element>,
        settings: &Settings,
    ) -> Result<Computed<F::Element>, Error> {
        let (target, control) =
            (ring.reshaped(ring.variables() - self.count, order.clone())?, &settings.control);
        let renumbered = |ring: &Ring<F>, polynomials: &[_], place: &dyn Fn(usize) -> usize| {
            let monomial = |m: &Monomial| Monomial::from_powers(m.powers().map(|(v, e)| (place(v), e)));
            let moved =
                polynomials.iter().map(|f| control.check().and_then(|()| ring.rewritten(f, &monomial)));
            moved.collect::<Result<Vec<_>, _>>()
        };
        if self.count == 0 {
            return if order == ring.order() {
                engine(ring, polynomials)
            } else {
                engine(&target, &renumbered(&target, polynomials, &|variable| variable)?)
            };
        }
        let blocks = ring.reshaped(ring.variables(), Order::Elimination(self.count))?;
        let whole = engine(&blocks, &renumbered(&blocks, polynomials, &|variable| self.places[variable])?)?;
        // The basis ascends, so the elements free of the first block come first.
        let is_free = |lead: &&Monomial| lead.powers().all(|(variable, _)| variable >= self.count);
        let free = whole.list.iter().take(whole.list.leading_monomials().take_while(is_free).count());
        let free = renumbered(&target, &Vec::from_iter(free), &|variable| variable - self.count)?;
        if *order == Order::Grevlex {
            return Ok(Computed { list: listed(free, control)?, ..whole });
        }
        let reordered = engine(&target, &free)?;
        Ok(Computed { list: reordered.list, proved: whole.proved && reordered.proved, ..whole })
    }
}
