//! Linear equations are solved first, and substituted in the others. Some of those may then be linear too.
//!
//! Pairs and matrices cost the square of the number of variables. So in a large system, a few neighbouring
//! equations at a time are also searched for linear consequences.

use std::collections::VecDeque;

use gb_arith::Field;
use gb_buchberger::Buchberger;
use gb_poly::interned::{Accumulator, Id, Interned, Reducers, Table};
use gb_poly::{Control, Error, Polynomial, Ring};

use super::plain::has_coprime_leads;
use crate::conversion::{Polynomials, renumbered, restricted};
use crate::work::within;

/// The work allowed at least, for each equation, and for each term: about what reading them took. Dense
/// equations, or long fractions, need more, and are better left to matrices modulo primes.
const ALLOWANCE: [u64; 3] = [2_000_000, 20_000, 400];

/// With fewer solved, an engine loses nothing by having them among its divisors.
const FEWEST_SOLVED: usize = 3;

/// From this many variables on, neighbours are searched: so many at a time, with this much work.
const LARGE: usize = 512;
const NEIGHBOURS: usize = 3;
const SEARCH_WORK: u64 = 100_000;
/// Neighbours are sought among this many of a variable's users, in case it stands in every equation.
const LOOKED_AT: usize = 16;

/// The same ideal in two parts.
pub(super) struct Substituted<E> {
    /// Linear, with distinct leads.
    pub(super) solved: Vec<Polynomial<E>>,
    /// Free of those leads.
    pub(super) rest: Vec<Polynomial<E>>,
}

/// `None` if there is little to solve, or it costs too much.
pub(super) fn substitute<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Option<Substituted<F::Element>>, Error> {
    let searches = ring.variables() >= LARGE && !has_coprime_leads(ring, polynomials);
    if !searches && !polynomials.iter().any(|f| f.degree() == Some(1)) {
        return Ok(None);
    }
    let terms: usize = polynomials.iter().map(|f| f.terms().len()).sum();
    let each = ALLOWANCE[1] + if searches { NEIGHBOURS as u64 * SEARCH_WORK } else { 0 };
    let allowed = ALLOWANCE[0] + each * polynomials.len() as u64 + ALLOWANCE[2] * terms as u64;
    let found = within(allowed, control, |control| solve(ring, polynomials, searches, control))?;
    Ok(found.filter(|found| found.solved.len() >= FEWEST_SOLVED))
}

fn solve<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    searches: bool,
    control: &Control,
) -> Result<Substituted<F::Element>, Error> {
    let mut table = Table::new(ring);
    let mut equations =
        polynomials.iter().map(|f| table.intern_polynomial(f)).collect::<Result<Vec<_>, _>>()?;
    let (mut solved, mut rest) =
        (Reducers::new(ring.field().clone()), Accumulator::new(ring.field().clone()));
    let mut agenda =
        Agenda::new(&table, ring.variables(), &Vec::from_iter(equations.iter().map(Interned::monomials)));
    while let Some(number) = agenda.waiting.pop_front() {
        control.check()?;
        rest.add_polynomial(&table, &std::mem::take(&mut equations[number]));
        let remainder = solved.reduce(&mut table, &mut rest, control, |_, _| ())?;
        let Some(lead) = remainder.lead() else { continue };
        if table.degree(lead) == 1 && is_linear(&table, remainder.monomials()) {
            table.for_each_power(lead, |variable, _| agenda.revisit_users_of(variable));
            solved.push(&table, remainder)?;
            continue;
        }
        agenda.file(&table, number, remainder.monomials());
        let window =
            if searches { agenda.with_neighbours(&table, number, remainder.monomials()) } else { Vec::new() };
        equations[number] = remainder;
        let neighbours = Vec::from_iter(window.iter().map(|&number| table.polynomial(&equations[number])));
        if let Some(simpler) = with_linear_consequence(ring, &neighbours, control)? {
            window
                .into_iter()
                .for_each(|number| (equations[number], agenda.is_filed[number]) = Default::default());
            for equation in simpler {
                equations.push(table.intern_polynomial(&equation)?);
                agenda.push();
            }
        }
    }
    let unpacked = |all: &[Interned<_>]| {
        all.iter().filter(|f| f.lead().is_some()).map(|f| table.polynomial(f)).collect()
    };
    Ok(Substituted { solved: unpacked(solved.members()), rest: unpacked(&equations) })
}

/// The basis of a few equations, if it is soon found, has a linear element, and few others.
fn with_linear_consequence<F: Field>(
    ring: &Ring<F>,
    equations: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Option<Polynomials<F>>, Error> {
    if equations.len() < 2 {
        return Ok(None);
    }
    let mut variables = Vec::from_iter(equations.iter().flat_map(Polynomial::variables));
    variables.sort_unstable();
    variables.dedup();
    let (own, equations) = restricted(ring, &variables, &mut equations.iter(), control)?;
    let found =
        within(SEARCH_WORK, control, |control| Buchberger::default().basis(&own, &equations, control))?;
    let basis = found.map_or_else(Vec::new, |basis| basis.to_vec());
    let others = basis.iter().filter(|g| g.degree() > Some(1)).count();
    let is_simpler = others <= equations.len() && basis.iter().any(|g| g.degree() == Some(1));
    is_simpler.then(|| renumbered(ring, &mut basis.iter(), &|place| variables[place], control)).transpose()
}

fn is_linear(table: &Table, monomials: &[Id]) -> bool {
    monomials.iter().all(|&monomial| table.degree(monomial) <= 1)
}

/// The equations that have yet to be reduced by all that are solved.
struct Agenda {
    waiting: VecDeque<usize>,
    /// Whether an equation is reduced, and neither solved nor gone.
    is_filed: Vec<bool>,
    /// For each variable, equations that had it when they were last reduced.
    users: Vec<Vec<usize>>,
}

impl Agenda {
    /// Linear equations come first, the smallest first: a later one then meets only short chains of them.
    fn new(table: &Table, variables: usize, equations: &[&[Id]]) -> Self {
        let (mut linear, others): (Vec<_>, Vec<_>) =
            (0..equations.len()).partition(|&i| is_linear(table, equations[i]));
        linear.sort_by(|&i, &j| {
            let mut differences = equations[i].iter().zip(equations[j]).map(|(&a, &b)| table.compare(a, b));
            differences.find(|order| order.is_ne()).unwrap_or(equations[i].len().cmp(&equations[j].len()))
        });
        let waiting = linear.into_iter().chain(others).collect();
        Self { waiting, is_filed: vec![false; equations.len()], users: vec![Vec::new(); variables] }
    }

    /// Adds an equation. It is reduced next, before the chain of substitutions that it must follow grows long.
    fn push(&mut self) {
        self.waiting.push_front(self.is_filed.len());
        self.is_filed.push(false);
    }

    /// An equation, and the latest few reduced ones that share a variable with it.
    fn with_neighbours(&self, table: &Table, number: usize, monomials: &[Id]) -> Vec<usize> {
        let mut window = vec![number];
        for &monomial in monomials {
            table.for_each_power(monomial, |variable, _| {
                for &other in self.users[variable].iter().rev().take(LOOKED_AT) {
                    if window.len() < NEIGHBOURS && self.is_filed[other] && !window.contains(&other) {
                        window.push(other);
                    }
                }
            });
        }
        window
    }

    fn file(&mut self, table: &Table, number: usize, monomials: &[Id]) {
        self.is_filed[number] = true;
        for &monomial in monomials {
            table.for_each_power(monomial, |variable, _| {
                if self.users[variable].last() != Some(&number) {
                    self.users[variable].push(number);
                }
            });
        }
    }

    fn revisit_users_of(&mut self, variable: usize) {
        let users = std::mem::take(&mut self.users[variable]).into_iter();
        for number in users.filter(|&number| std::mem::take(&mut self.is_filed[number])) {
            self.waiting.push_front(number);
        }
    }
}
