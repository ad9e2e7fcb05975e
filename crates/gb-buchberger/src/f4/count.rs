//! A count of monomials that shows all pairs of the next degree to reduce to zero.
//!
//! Let F be the basis before the step of degree d, and let that step give rows H of degree d alone. The
//! multiples of F up to degree d + 1 span those of H too. They gain over degree d at most one dimension for each
//! *class* of multiples with one lead: two are in a class if their S-polynomial is known to be a combination
//! of multiples with lower leads. That holds for coprime leads, for pairs of degree under d, and for those of
//! degree d whose level has no row in the rank profile. If the classes are no more than the monomials of degree
//! d + 1 that the leads of F and H divide, there is no other lead to find.

use gb_criteria::{Pair, Pairs};
use gb_poly::interned::{Id, Table};
use gb_poly::{Error, Monomial};
use hashbrown::HashSet;

/// A step whose rows were all halves of pairs, and whose new rows had its degree.
pub(super) struct Frame {
    pub(super) degree: u64,
    /// The number of elements before it.
    pub(super) older: usize,
    /// The levels of its row rank profile.
    pub(super) open: Vec<Id>,
}

impl Frame {
    /// Whether the pairs at these `levels`, which are all of the next degree, can give nothing. `leads` are those of
    /// all elements, and the order is by total degree.
    pub(super) fn settles(
        &self,
        levels: Vec<Id>,
        (leads, pairs): (&[Id], &Pairs),
        table: &mut Table,
        variables: usize,
    ) -> Result<bool, Error> {
        let (older, new) = leads.split_at(self.older);
        let open: Vec<_> = self.open.iter().map(|&level| table.monomial(level)).collect();
        let times_variables = |monomials: &[Id], table: &mut Table| {
            let products = monomials
                .iter()
                .flat_map(|&monomial| (0..variables).map(move |variable| (monomial, variable)));
            let product = |(monomial, variable)| {
                table.intern_powers(&[(variable, 1)]).and_then(|x| table.multiply(monomial, x))
            };
            products.map(product).collect::<Result<Vec<_>, Error>>()
        };
        // Any other monomial has one class if it is a lead, and none if not. Only the first of these may have none.
        let (led, opened) = (times_variables(new, table)?, times_variables(&self.open, table)?);
        let (mut seen, mut excess) = (HashSet::new(), 0isize);
        for (position, &monomial) in led.iter().chain(&levels).chain(&opened).enumerate() {
            if seen.insert(monomial) {
                let divisors = (0..older.len()).filter(|&element| table.divides(older[element], monomial));
                excess += self.classes(divisors.collect(), &open, pairs)? as isize - 1;
            }
            if excess > 0 && position >= led.len() {
                return Ok(false);
            }
        }
        Ok(excess <= 0)
    }

    fn classes(&self, mut elements: Vec<usize>, open: &[Monomial], pairs: &Pairs) -> Result<usize, Error> {
        let (mut classes, mut reached) = (0, Vec::new());
        while !elements.is_empty() {
            let Some(element) = reached.pop() else {
                reached.extend(elements.pop());
                classes += 1;
                continue;
            };
            for at in (0..elements.len()).rev() {
                let level = pairs.lead(element).lcm(pairs.lead(elements[at]))?;
                let is_lower = u64::from(level.degree()) <= self.degree && !open.contains(&level);
                if is_lower || pairs.is_coprime(Pair::new(element, elements[at])) {
                    reached.push(elements.swap_remove(at));
                }
            }
        }
        Ok(classes)
    }
}
