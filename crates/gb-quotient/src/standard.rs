use gb_arith::{Field, PrimeField};
use gb_poly::interned::{Divisors, Id, Table};
use gb_poly::{Control, Error, Limit, Monomial, Ring};

use crate::{Size, is_finite};

/// The most standard monomials that are listed.
const MOST: usize = 1 << 24;
/// Listing this many costs less than counting them first to see whether they are too many.
const UNCOUNTED: usize = 1 << 16;

/// The monomials that none of `leads` divides, ascending: a basis of the quotient as a vector space.
///
/// Fails, naming the dimension, if there are infinitely many.
pub fn standard_monomials<'a, F: Field>(
    ring: &Ring<F>,
    leads: impl IntoIterator<Item = &'a Monomial> + Clone,
    control: &Control,
) -> Result<Vec<Monomial>, Error> {
    let staircase = Staircase::new(&ring.skeleton(), &Vec::from_iter(leads), control)?;
    Ok(staircase.standard.iter().map(|&id| staircase.table.monomial(id)).collect())
}

/// Leading monomials, and the finitely many monomials under them.
#[derive(Clone, Debug)]
pub(crate) struct Staircase {
    pub(crate) table: Table,
    pub(crate) variables: Vec<Id>,
    pub(crate) leads: Vec<Id>,
    /// Ascending.
    pub(crate) standard: Vec<Id>,
}

impl Staircase {
    pub(crate) fn new(
        ring: &Ring<PrimeField>,
        leads: &[&Monomial],
        control: &Control,
    ) -> Result<Self, Error> {
        if !is_finite(ring, leads.iter().copied()) {
            let dimension = Size::of(ring, leads, control)?.dimension().unwrap_or(0);
            return Err(Error::Invalid(format!(
                "this needs finitely many solutions, but the ideal has dimension {dimension}"
            )));
        }
        let mut table = Table::new(ring);
        let variables = (0..ring.variables()).map(|variable| table.intern(&Monomial::variable(variable)));
        let variables = variables.collect::<Result<Vec<_>, _>>()?;
        let ids = leads.iter().map(|lead| table.intern(lead)).collect::<Result<Vec<_>, _>>()?;
        let mut divisors = Divisors::default();
        ids.iter().for_each(|&lead| divisors.push(&table, lead));

        let mut standard = Vec::from_iter(divisors.first(&table, Id::ONE).is_none().then_some(Id::ONE));
        let mut counted = false;
        for &variable in &variables {
            // The list holds what is standard in the earlier variables; it grows by their multiples.
            let (mut next, earlier) = (0, standard.len());
            while next < if ring.is_boolean() { earlier } else { standard.len() } {
                control.check()?;
                let product = table.multiply(standard[next], variable)?;
                next += 1;
                match divisors.first(&table, product) {
                    None => standard.push(product),
                    Some(_) if product == variable => break,
                    Some(_) => {}
                }
                if standard.len() > UNCOUNTED && !std::mem::replace(&mut counted, true) {
                    require_listable(&Size::of(ring, leads, control)?)?;
                }
            }
        }
        table.sort_descending(&mut standard);
        standard.reverse();
        Ok(Self { table, variables, leads: ids, standard })
    }
}

fn require_listable(size: &Size) -> Result<(), Limit> {
    if *size.degree() > MOST.into() { Err(Limit::Size("over 2^24 standard monomials")) } else { Ok(()) }
}
