//! Normal forms without a basis, for equations that describe a circuit.
//!
//! A *gate* gives one variable, its output, as a polynomial in others. The reduced basis would give each
//! output in terms of the circuit's inputs, and be exponentially long. Substituting gates in one polynomial,
//! from the outputs back, keeps that short if it is the circuit's specification.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gb_arith::Field;
use gb_poly::interned::{Accumulator, Reducers, Table};
use gb_poly::{Control, Error, Monomial, Order, Polynomial, Ring};

use super::plain::{has_coprime_leads, variable};
use crate::conversion::{Polynomials, renumbered};

/// A gate with more inputs is not tried on all their values to see whether its output is a bit.
const MOST_INPUTS: usize = 6;

/// What an equation's monomials show.
struct Wiring {
    /// Ascending.
    variables: Vec<usize>,
    /// Those that stand in one term, alone.
    possible_outputs: Vec<usize>,
    terms: usize,
}

impl Wiring {
    fn new(monomials: &mut dyn Iterator<Item = &Monomial>) -> Self {
        let (mut variables, mut possible_outputs, mut terms) = (Vec::new(), Vec::new(), 0);
        for monomial in monomials {
            variables.extend(monomial.powers().map(|(variable, _)| variable));
            possible_outputs.extend(variable(monomial));
            terms += 1;
        }
        variables.sort_unstable();
        possible_outputs.retain(|v| variables.get(variables.partition_point(|w| w < v) + 1) != Some(v));
        variables.dedup();
        Self { variables, possible_outputs, terms }
    }

    /// Whether it only limits the values of one variable, as x² − x does.
    fn is_constraint(&self) -> bool {
        self.variables.len() <= 1 && self.possible_outputs.is_empty()
    }
}

pub(crate) struct Circuit<'a, F: Field> {
    ring: &'a Ring<F>,
    equations: &'a [Polynomial<F::Element>],
    wirings: Vec<Wiring>,
    /// Each equation with its output, which no later one has.
    gates: Vec<(usize, usize)>,
}

impl<'a, F: Field> Circuit<'a, F> {
    /// `None` unless the equations are mostly gates, or are a basis as they stand.
    pub(crate) fn new(ring: &'a Ring<F>, equations: &'a [Polynomial<F::Element>]) -> Option<Self> {
        let wirings: Vec<_> =
            equations.iter().map(|f| Wiring::new(&mut f.terms().iter().map(|(_, m)| m))).collect();
        let gates = gates(ring.variables(), &wirings);
        let is_circuit = 2 * gates.len() > wirings.iter().filter(|wiring| !wiring.is_constraint()).count();
        (is_circuit || has_coprime_leads(ring, equations)).then_some(Self { ring, equations, wirings, gates })
    }

    /// The normal forms, if they are zero or the equations are a basis in the ring's order.
    pub(crate) fn normal_forms(
        &self,
        polynomials: &[Polynomial<F::Element>],
        control: &Control,
    ) -> Result<Option<Polynomials<F>>, Error> {
        let (ring, bits) = (self.ring, self.outputs_that_are_bits());
        let is_implied = |f: &Polynomial<_>| self.bit_of(f).is_some_and(|x| bits.binary_search(&x).is_ok());
        let needed: Vec<_> =
            self.equations.iter().filter(|f| !f.is_zero() && !is_implied(f)).cloned().collect();

        // Any members of the ideal may divide. Squares go first, so that terms cancel before they multiply.
        let mut divisors = bits.iter().map(|&x| self.square_minus(x)).collect::<Result<Vec<_>, _>>()?;
        let constraints =
            self.equations.iter().zip(&self.wirings).filter(|(_, wiring)| wiring.is_constraint());
        divisors.extend(constraints.map(|(f, _)| f.clone()));
        divisors.extend(self.gates.iter().map(|&(number, _)| self.equations[number].clone()));
        let (lex, (variables, places)) = (ring.reshaped(ring.variables(), Order::Lex)?, self.outputs_first());
        let to_lex = |all: &[_]| renumbered(&lex, &mut all.iter(), &|variable| places[variable], control);
        let found = remainders(&lex, &to_lex(&divisors)?, &to_lex(polynomials)?, control)?;
        let found = renumbered(ring, &mut found.iter(), &|place| variables[place], control)?;

        if found.iter().all(Polynomial::is_zero) {
            return Ok(Some(found));
        }
        has_coprime_leads(ring, &needed).then(|| remainders(ring, &needed, &found, control)).transpose()
    }

    /// The variables with the outputs first, and the place of each.
    fn outputs_first(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut variables, mut places) = (Vec::new(), vec![usize::MAX; self.ring.variables()]);
        for variable in self.gates.iter().map(|&(_, output)| output).chain(0..places.len()) {
            if places[variable] == usize::MAX {
                places[variable] = variables.len();
                variables.push(variable);
            }
        }
        (variables, places)
    }

    fn square_minus(&self, x: usize) -> Result<Polynomial<F::Element>, Error> {
        let (field, square) = (self.ring.field(), Monomial::from_powers([(x, 2)])?);
        self.ring.polynomial([(field.one(), square), (field.neg(&field.one()), Monomial::variable(x))])
    }

    /// x, if `f` is a multiple of x² − x by a constant.
    fn bit_of(&self, f: &Polynomial<F::Element>) -> Option<usize> {
        let [(a, square), (b, x)] = f.terms() else { return None };
        let field = self.ring.field();
        variable(x).filter(|&x| square.powers().eq([(x, 2)]) && field.is_zero(&field.add(a, b)))
    }

    /// The outputs x, ascending, for which the gates and the circuit's inputs give x² = x.
    fn outputs_that_are_bits(&self) -> Vec<usize> {
        let (field, mut is_bit) = (self.ring.field(), vec![false; self.ring.variables()]);
        self.equations.iter().filter_map(|f| self.bit_of(f)).for_each(|x| is_bit[x] = true);
        let mut bits = Vec::new();
        for &(number, output) in self.gates.iter().rev() {
            let inputs: Vec<_> = self.wirings[number].variables.iter().filter(|&&v| v != output).collect();
            // The variables that are 1 are the set bits of `ones`, with the output after the inputs.
            let vanishes = |ones: usize| {
                let is_one =
                    |v| ones >> inputs.iter().position(|&&input| input == v).unwrap_or(inputs.len()) & 1 == 1;
                let terms =
                    self.equations[number].terms().iter().filter(|(_, m)| m.powers().all(|(v, _)| is_one(v)));
                field.is_zero(&terms.fold(field.zero(), |sum, (c, _)| field.add(&sum, c)))
            };
            if inputs.len() <= MOST_INPUTS
                && inputs.iter().all(|&&input| is_bit[input])
                && (0..1 << inputs.len()).all(|ones| vanishes(ones) || vanishes(ones | 1 << inputs.len()))
            {
                is_bit[output] = true;
                bits.push(output);
            }
        }
        bits.sort_unstable();
        bits
    }
}

/// Takes off, again and again, an equation whose output no other has.
///
/// Terms cancel once all gates of one adder are substituted, and multiply if others come in between. So first
/// go the gates of one term, which add none; then those that bring in the fewest new variables; then those
/// that have waited longest.
fn gates(variables: usize, wirings: &[Wiring]) -> Vec<(usize, usize)> {
    let (mut users, mut is_constrained) = (vec![Vec::new(); variables], vec![false; variables]);
    for (number, wiring) in wirings.iter().enumerate() {
        for &variable in &wiring.variables {
            if wiring.is_constraint() {
                is_constrained[variable] = true
            } else {
                users[variable].push(number)
            }
        }
    }
    let mut left: Vec<_> = users.iter().map(Vec::len).collect();
    let (mut gates, mut is_taken, mut ready) = (Vec::new(), vec![false; wirings.len()], BinaryHeap::new());
    let mut changed: Vec<_> = (0..wirings.len()).collect();
    loop {
        for number in changed.drain(..).filter(|&number| !is_taken[number]) {
            let Wiring { variables, possible_outputs, terms } = &wirings[number];
            let outputs = possible_outputs.iter().filter(|&&v| left[v] == 1);
            if let Some(&output) = outputs.min_by_key(|&&v| (is_constrained[v], v)) {
                let new = variables.iter().filter(|&&v| v != output && left[v] == users[v].len()).count();
                ready.push(Reverse((*terms > 2, new, gates.len(), number, output)));
            }
        }
        let next = std::iter::from_fn(|| ready.pop()).find(|&Reverse((.., number, _))| !is_taken[number]);
        let Some(Reverse((.., number, output))) = next else { return gates };
        is_taken[number] = true;
        gates.push((number, output));
        for &variable in &wirings[number].variables {
            left[variable] -= 1;
            if left[variable] == 1 || left[variable] + 1 == users[variable].len() {
                changed.extend(&users[variable]);
            }
        }
    }
}

/// Plain division: each term goes to the first divisor that can take it.
fn remainders<F: Field>(
    ring: &Ring<F>,
    divisors: &[Polynomial<F::Element>],
    polynomials: &[Polynomial<F::Element>],
    control: &Control,
) -> Result<Polynomials<F>, Error> {
    let (mut table, field) = (Table::new(ring), ring.field());
    let (mut reducers, mut rest) = (Reducers::new(field.clone()), Accumulator::new(field.clone()));
    for divisor in divisors.iter().filter(|divisor| !divisor.is_zero()) {
        let divisor = table.intern_polynomial(divisor)?;
        reducers.push(&table, divisor)?;
    }
    let remainder = |polynomial| {
        let polynomial = table.intern_polynomial(polynomial)?;
        rest.add_polynomial(&table, &polynomial);
        let remainder = reducers.reduce(&mut table, &mut rest, control, |_, _| ())?;
        Ok(table.polynomial(&remainder))
    };
    polynomials.iter().map(remainder).collect()
}
