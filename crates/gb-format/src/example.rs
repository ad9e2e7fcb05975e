use gb_arith::Rationals;
use gb_poly::families::Family;
use gb_poly::{Error, Limit, Order, Ring};

use crate::{Domain, System};

/// Cyclic-N has N³/2 factors in all.
const MAX_SIZE: usize = 300;

impl System {
    /// A classical system by its name, such as `katsura-9`.
    #[doc(hidden)]
    pub fn example(name: &str, domain: Domain) -> Result<Self, Error> {
        let parts = name.split_once('-').and_then(|(family, size)| {
            let family = Family::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(family))?;
            Some((family, size.parse().ok().filter(|&size| size > 0)?))
        });
        let Some((family, size)) = parts else {
            let names: Vec<_> = Family::ALL.iter().map(|family| format!("{}-N", family.name())).collect();
            let names = names.join(", ");
            return Err(Error::Invalid(format!("`{name}` is not an example: use {names}, with N unknowns")));
        };
        if size > MAX_SIZE {
            return Err(Limit::Size("an example has at most 300 unknowns").into());
        }
        let polynomials = family.system(&Ring::new(Rationals, size, Order::Grevlex)?)?;
        let terms = polynomials.into_iter().map(gb_poly::Polynomial::into_terms);
        Self::from_terms((1..=size).map(|index| format!("x{index}")).collect(), domain, terms)
    }
}
