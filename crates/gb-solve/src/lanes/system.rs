use gb_arith::sort;
use gb_poly::{Error, Monomial};

use super::{MonomialProgram, Sums};

/// The programs of a system and of its Jacobian, without the coefficients.
pub(crate) struct Programs {
    pub(crate) unknowns: usize,
    /// Its variables are the unknowns and then the imaginary unit, so all coefficients are real.
    pub(crate) products: MonomialProgram,
    /// The equations alone need only the slots before this.
    pub(crate) value_slots: usize,
    pub(crate) values: Sums,
    /// By rows.
    pub(crate) jacobian: Sums,
    /// For each term of the Jacobian, the term that it is a derivative of, and the exponent that came down.
    pub(crate) derivatives: Vec<(usize, f64)>,
    pub(crate) degree: u32,
    pub(crate) real: bool,
}

impl Programs {
    /// `supports` has the monomials of each equation.
    pub(crate) fn new(unknowns: usize, supports: &[Vec<Monomial>]) -> Result<Self, Error> {
        let (mut products, mut values) = (MonomialProgram::new(unknowns + 1), Sums::default());
        // Lower degrees come first, since the higher are built from them.
        let mut all: Vec<_> = supports.iter().flatten().collect();
        sort::by_key(&mut all, |monomial| monomial.degree());
        all.iter().try_for_each(|monomial| products.slot(monomial).map(drop))?;
        let value_slots = products.count();
        let (mut jacobian, mut derivatives) = (Sums::default(), Vec::new());
        for support in supports {
            let mut entries = vec![Vec::new(); unknowns];
            for (term, monomial) in (values.slots().len()..).zip(support) {
                for (x, exponent) in monomial.powers().filter(|power| power.0 < unknowns) {
                    let slot = products.slot(&monomial.colon(&Monomial::variable(x)))?;
                    entries[x].push((slot, (term, f64::from(exponent))));
                }
            }
            values
                .push(support.iter().map(|monomial| products.slot(monomial)).collect::<Result<Vec<_>, _>>()?);
            for entry in entries {
                jacobian.push(entry.iter().map(|term| term.0));
                derivatives.extend(entry.iter().map(|term| term.1));
            }
        }
        let degree = all.last().map_or(0, |monomial| monomial.degree());
        let real = all.iter().all(|monomial| monomial.exponent(unknowns) == 0);
        Ok(Self { unknowns, products, value_slots, values, jacobian, derivatives, degree, real })
    }

    pub(crate) fn equations(&self) -> usize {
        self.values.lengths().len()
    }
}
