use gb_arith::Rationals;
use gb_poly::families::Family;
use gb_poly::{Limit, Order, Ring};

use crate::{ComputeError, Domain, Error, System};

/// Cyclic-N has N³/2 factors in all.
const MAX_SIZE: usize = 300;

impl System {
    /// A classical system by its family and number of unknowns, such as `katsura-9` or `cyclic-7`.
    ///
    /// The families are cyclic, eco, katsura, noon and reimer. The unknowns are `x1`, `x2`, ….
    pub fn example(name: &str, domain: Domain) -> Result<Self, Error> {
        let parts = name.split_once('-').and_then(|(family, size)| {
            let family = Family::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(family))?;
            Some((family, size.parse().ok().filter(|&size| size > 0)?))
        });
        let Some((family, size)) = parts else {
            let names: Vec<_> = Family::ALL.iter().map(|family| format!("{}-N", family.name())).collect();
            let names = names.join(", ");
            return Err(Error::invalid(format!("`{name}` is not an example: use {names}, with N unknowns")));
        };
        if size > MAX_SIZE {
            return Err(ComputeError::from(Limit::Size("an example has at most 300 unknowns")).into());
        }
        let polynomials = family.system(&Ring::new(Rationals, size, Order::Grevlex)?)?;
        let terms = polynomials.into_iter().map(gb_poly::Polynomial::into_terms);
        Self::from_terms((1..=size).map(|index| format!("x{index}")), domain, terms)
    }
}
