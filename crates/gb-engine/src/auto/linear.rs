//! Linear equations are solved first, and substituted in the others. Some of those may then be linear too.

use std::collections::VecDeque;

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Id, Interned, Reducers, Table};
use gb_poly::{Control, Error, Polynomial, Ring};

use crate::work::within;

/// The work allowed at least, for each equation, and for each term: about what reading them took. Dense
/// equations, or long fractions, need more, and are better left to matrices modulo primes.
const ALLOWANCE: [u64; 3] = [2_000_000, 20_000, 400];

/// With fewer solved, an engine loses nothing by having them among its divisors.
const FEWEST_SOLVED: usize = 3;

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
    if !polynomials.iter().any(|f| f.degree() == Some(1)) {
        return Ok(None);
    }
    let terms: usize = polynomials.iter().map(|f| f.terms().len()).sum();
    let allowed = ALLOWANCE[0] + ALLOWANCE[1] * polynomials.len() as u64 + ALLOWANCE[2] * terms as u64;
    let found = within(allowed, control, |control| solve(ring, polynomials, control))?;
    Ok(found.filter(|found| found.solved.len() >= FEWEST_SOLVED))
}

fn solve<F: Field>(
    ring: &Ring<F>,
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Substituted<F::Element>, Error> {
    let mut table = Table::new(ring);
    let mut equations =
        polynomials.iter().map(|f| table.intern_polynomial(f)).collect::<Result<Vec<_>, _>>()?;
    let (mut solved, mut rest) =
        (Reducers::new(ring.field().clone()), Accumulator::new(ring.field().clone()));
    let mut agenda =
        Agenda::new(&table, ring.variables(), &Vec::from_iter(equations.iter().map(Interned::monomials)));
    while let Some(number) = agenda.next() {
        control.check()?;
        rest.add_polynomial(&table, &std::mem::take(&mut equations[number]));
        let remainder = solved.reduce(&mut table, &mut rest, control, |_, _| ())?;
        match remainder.lead() {
            Some(lead) if table.degree(lead) == 1 && is_linear(&table, remainder.monomials()) => {
                table.for_each_power(lead, |variable, _| agenda.revisit_users_of(variable));
                solved.push(&table, remainder)?;
            }
            _ => {
                agenda.note_users(&table, number, remainder.monomials());
                equations[number] = remainder;
            }
        }
    }
    let unpacked = |all: &[Interned<_>]| {
        all.iter().filter(|f| f.lead().is_some()).map(|f| table.polynomial(f)).collect()
    };
    Ok(Substituted { solved: unpacked(solved.members()), rest: unpacked(&equations) })
}

fn is_linear(table: &Table, monomials: &[Id]) -> bool {
    monomials.iter().all(|&monomial| table.degree(monomial) <= 1)
}

/// The equations that have yet to be reduced by all that are solved.
struct Agenda {
    waiting: VecDeque<usize>,
    is_waiting: Vec<bool>,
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
        Self { waiting, is_waiting: vec![true; equations.len()], users: vec![Vec::new(); variables] }
    }

    fn next(&mut self) -> Option<usize> {
        self.waiting.pop_front().inspect(|&number| self.is_waiting[number] = false)
    }

    fn note_users(&mut self, table: &Table, number: usize, monomials: &[Id]) {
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
        self.waiting.extend(users.filter(|&number| !std::mem::replace(&mut self.is_waiting[number], true)));
    }
}
