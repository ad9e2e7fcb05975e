//! From equations to a basis under the options' order, without the options' eliminated variables.

use std::collections::HashMap;

use gb_arith::Field;
use gb_poly::{Error, Monomial, Order, Polynomial, Ring};

use crate::Options;
use crate::conversion::listed;
use crate::engine::Computed;

pub(crate) type Engine<F> = fn(
    &Ring<F>,
    &[Polynomial<<F as Field>::Element>],
    &Options,
) -> Result<Computed<<F as Field>::Element>, Error>;

/// A numbering of the variables in which the eliminated ones come first.
pub(crate) struct Elimination {
    places: Vec<usize>,
    count: usize,
    pub(crate) remaining: Vec<String>,
}

impl Elimination {
    pub(crate) fn new(variables: &[String], eliminated: &[String]) -> Result<Self, Error> {
        let indices: HashMap<_, _> = variables.iter().zip(0..).collect();
        let mut stays = vec![true; variables.len()];
        for name in eliminated {
            let unknown =
                || Error::Invalid(format!("cannot eliminate `{name}`: it is not a variable of the system"));
            stays[*indices.get(name).ok_or_else(unknown)?] = false;
        }
        let (kept, gone): (Vec<_>, Vec<_>) = (0..variables.len()).partition(|&variable| stays[variable]);
        if kept.is_empty() {
            return Err(Error::Invalid("cannot eliminate every variable".into()));
        }
        let mut places = vec![0; variables.len()];
        gone.iter().chain(&kept).enumerate().for_each(|(place, &variable)| places[variable] = place);
        let remaining = kept.into_iter().map(|variable| variables[variable].clone()).collect();
        Ok(Self { places, count: gone.len(), remaining })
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
        options: &Options,
        engine: Engine<F>,
    ) -> Result<Computed<F::Element>, Error> {
        let target = ring.reshaped(self.remaining.len(), options.order.clone())?;
        let move_to = |ring: &Ring<F>| -> Result<Vec<_>, Error> {
            let moved = polynomials.iter().map(|polynomial| {
                options.control.check()?;
                renumber(ring, polynomial, |variable| self.places[variable])
            });
            moved.collect()
        };
        if self.count == 0 {
            return if target.order() == ring.order() {
                engine(ring, polynomials, options)
            } else {
                engine(&target, &move_to(&target)?, options)
            };
        }
        let blocks = ring.reshaped(ring.variables(), Order::Elimination(self.count))?;
        let whole = engine(&blocks, &move_to(&blocks)?, options)?;
        // The basis ascends, so the elements free of the first block come first.
        let is_free = |lead: &&Monomial| lead.powers().all(|(variable, _)| variable >= self.count);
        let free = whole.list.iter().take(whole.list.leading_monomials().take_while(is_free).count());
        let free = free.map(|polynomial| {
            options.control.check()?;
            renumber(&target, &polynomial, |variable| variable - self.count)
        });
        let free = free.collect::<Result<Vec<_>, _>>()?;
        if options.order == Order::Grevlex {
            return Ok(Computed { list: listed(free, &options.control)?, ..whole });
        }
        let reordered = engine(&target, &free, options)?;
        Ok(Computed { proved: whole.proved && reordered.proved, ..reordered })
    }
}

/// The polynomial of `ring` in which each variable has moved to its `place`.
fn renumber<F: Field>(
    ring: &Ring<F>,
    polynomial: &Polynomial<F::Element>,
    place: impl Fn(usize) -> usize,
) -> Result<Polynomial<F::Element>, Error> {
    let terms = polynomial.terms().iter().map(|(coefficient, monomial)| {
        let powers = monomial.powers().map(|(variable, exponent)| (place(variable), exponent));
        Ok((coefficient.clone(), Monomial::from_powers(powers)?))
    });
    ring.polynomial(terms.collect::<Result<Vec<_>, Error>>()?)
}
