//! Measures a monomial ideal by splitting it (Bigatti, *Computation of Hilbert-Poincaré series*).
//!
//! For a pivot p, the monomials outside I are those outside I + (p), and p times those outside I : p.
//! Generators in disjoint variables are measured apart.

use gb_arith::PrimeField;
use gb_poly::interned::{Divisors, Table};
use gb_poly::{Control, Error, Monomial, Ring};
use hashbrown::HashMap;

/// The numerator of the Hilbert series over (1 − t)^n, or as much of it as is wanted.
pub(crate) trait Measure: Clone {
    /// That of the zero ideal.
    fn whole() -> Self;
    /// That of the ideal of one monomial of positive degree.
    fn principal(degree: u32) -> Self;
    /// That of the sum of two ideals in disjoint variables.
    fn times(&self, other: &Self, control: &Control) -> Result<Self, Error>;
    /// That of the sum of `copies` such ideals, in disjoint variables.
    fn power(self, copies: usize, control: &Control) -> Result<Self, Error>;
    /// That of I, from those of I + (p) and I : p.
    fn joined(self, colon: Self, pivot_degree: u32) -> Self;
    /// Roughly the words that it takes.
    fn words(&self) -> usize;
}

/// Words of ideals and measures in each of the two generations that are remembered.
const MEMORY: usize = 1 << 24;

/// Generators are banded if on average they span under one in this many of the variables.
const NARROW_BAND: usize = 4;

/// Minimal generators.
type Ideal = Vec<Monomial>;

/// The recursion is kept on the heap, since it may be as deep as there are variables.
enum Pending {
    Measure(Ideal),
    Split(Ideal),
    Multiply { copies: usize },
    Join { ideal: Ideal, pivot_degree: u32 },
}

/// An ideal as a sum of parts in disjoint variables.
pub(crate) struct MeasuredParts<M> {
    /// Each measure, with the number of parts that are copies of one ideal.
    pub(crate) parts: Vec<(M, usize)>,
    /// The variables that are left once those that are generators are taken away, with those generators.
    pub(crate) variables: usize,
}

/// The parts of the ideal of `leads`, with the squares in the Boolean ring; `None` for the unit ideal.
pub(crate) fn measure<M: Measure>(
    ring: &Ring<PrimeField>,
    leads: &[&Monomial],
    control: &Control,
) -> Result<Option<MeasuredParts<M>>, Error> {
    let mut ideal = minimal_generators(ring, leads, control)?;
    if ideal.iter().any(Monomial::is_one) {
        return Ok(None);
    }
    let variables = ring.variables() - ideal.extract_if(.., |generator| generator.degree() == 1).count();
    let (ideals, copies): (Vec<_>, Vec<_>) = components(&ideal)?.into_iter().unzip();
    let parts = measure_each(ideals, control)?.into_iter().zip(copies).collect();
    Ok(Some(MeasuredParts { parts, variables }))
}

pub(crate) fn product<M: Measure>(parts: Vec<(M, usize)>, control: &Control) -> Result<M, Error> {
    parts
        .into_iter()
        .try_fold(M::whole(), |all, (part, copies)| all.times(&part.power(copies, control)?, control))
}

/// Each ideal must be connected.
fn measure_each<M: Measure>(ideals: Vec<Ideal>, control: &Control) -> Result<Vec<M>, Error> {
    let (mut tasks, mut values) =
        (Vec::from_iter(ideals.into_iter().rev().map(Pending::Split)), Vec::<M>::new());
    let (mut known, mut older, mut words) = (HashMap::<Ideal, M>::new(), HashMap::new(), 0);
    let pop = |values: &mut Vec<M>| values.pop().expect("each task leaves a value");
    while let Some(task) = tasks.pop() {
        control.check()?;
        match task {
            Pending::Measure(ideal) => {
                values.push(M::whole());
                let measure_and_multiply =
                    |(part, copies)| [Pending::Multiply { copies }, Pending::Split(part)];
                tasks.extend(components(&ideal)?.into_iter().flat_map(measure_and_multiply));
            }
            Pending::Split(ideal) if ideal.len() == 1 => values.push(M::principal(ideal[0].degree())),
            Pending::Split(ideal) => match known.get(&ideal).or_else(|| older.get(&ideal)) {
                Some(value) => values.push(value.clone()),
                None => {
                    let pivot = pivot(&ideal)?;
                    let (sum, colon) = (sum(&ideal, &pivot), colon(&ideal, &pivot, control)?);
                    let join = Pending::Join { ideal, pivot_degree: pivot.degree() };
                    tasks.extend([join, Pending::Measure(colon), Pending::Measure(sum)]);
                }
            },
            Pending::Multiply { copies } => {
                let product = pop(&mut values).power(copies, control)?.times(&pop(&mut values), control)?;
                values.push(product);
            }
            Pending::Join { ideal, pivot_degree } => {
                let colon = pop(&mut values);
                let value = pop(&mut values).joined(colon, pivot_degree);
                words += 4 * ideal.len() + value.words();
                if words > MEMORY {
                    (older, words) = (std::mem::take(&mut known), 0);
                }
                known.insert(ideal, value.clone());
                values.push(value);
            }
        }
    }
    Ok(values)
}

fn minimal_generators(
    ring: &Ring<PrimeField>,
    leads: &[&Monomial],
    control: &Control,
) -> Result<Ideal, Error> {
    let mut all: Vec<_> = leads.iter().copied().cloned().collect();
    if ring.is_boolean() {
        for variable in 0..ring.variables() {
            all.push(Monomial::from_powers([(variable, 2)])?);
        }
    }
    all.sort_by_key(Monomial::degree);
    // The index of divisors works on ordinary monomials, where a square is not its variable.
    let mut table = Table::new(&ring.over(PrimeField::TWO));
    let mut kept = Divisors::default();
    let mut ideal = Vec::new();
    for monomial in all {
        control.check()?;
        let id = table.intern(&monomial)?;
        if kept.first(&table, id).is_none() {
            kept.push(&table, id);
            ideal.push(monomial);
        }
    }
    Ok(ideal)
}

fn variables(monomial: &Monomial) -> impl DoubleEndedIterator<Item = usize> {
    monomial.powers().map(|(variable, _)| variable)
}

fn variable_count(ideal: &Ideal) -> usize {
    ideal.iter().filter_map(|generator| variables(generator).next_back()).max().map_or(0, |last| last + 1)
}

/// For each variable, the least one that a chain of `links` joins it to.
#[doc(hidden)]
pub fn connected_variables(variables: usize, links: &mut dyn Iterator<Item = (usize, usize)>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut variable: usize) -> usize {
        while parents[variable] != variable {
            parents[variable] = parents[parents[variable]];
            variable = parents[variable];
        }
        variable
    }
    let mut parents: Vec<_> = (0..variables).collect();
    for (a, b) in links {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a.max(b)] = a.min(b);
    }
    (0..variables).map(|variable| root(&mut parents, variable)).collect()
}

/// Groups the generators so that no two groups share a variable. Each group has its variables numbered
/// afresh, so that it costs only its own size, and is recognised wherever it turns up again. Equal
/// groups come once, with their number.
fn components(ideal: &Ideal) -> Result<Vec<(Ideal, usize)>, Error> {
    let links =
        &mut ideal.iter().flat_map(|generator| variables(generator).zip(variables(generator).skip(1)));
    let roots = connected_variables(variable_count(ideal), links);
    let mut sizes = vec![0; roots.len()];
    let place = |&root: &usize| {
        sizes[root] += 1;
        sizes[root] - 1
    };
    let places: Vec<_> = roots.iter().map(place).collect();
    let mut parts = vec![Vec::new(); roots.len()];
    for generator in ideal {
        let first = variables(generator).next().unwrap_or(0);
        parts[roots[first]].push(Monomial::from_powers(generator.powers().map(|(v, e)| (places[v], e)))?);
    }
    parts.retain(|part| !part.is_empty());
    if parts.len() == 1 {
        return Ok(parts.into_iter().zip([1]).collect());
    }
    let (mut distinct, mut known) = (Vec::new(), HashMap::new());
    for part in &parts {
        let place = *known.entry(part).or_insert(distinct.len());
        distinct.extend((place == distinct.len()).then(|| (part.clone(), 0)));
        distinct[place].1 += 1;
    }
    Ok(distinct)
}

/// A variable of the mixed generators, to its median exponent there.
fn pivot(ideal: &Ideal) -> Result<Monomial, Error> {
    let mixed = || ideal.iter().filter(|generator| generator.powers().len() > 1);
    let mut counts = vec![0usize; variable_count(ideal)];
    mixed().flat_map(variables).for_each(|variable| counts[variable] += 1);
    let present = || (0..counts.len()).filter(|&variable| counts[variable] > 0);
    let span = |m| variables(m).next_back().unwrap_or(0) - variables(m).next().unwrap_or(0);
    // Where generators join only nearby variables, peeling from one end meets the same few ideals again
    // and again. Otherwise the commonest variable simplifies most.
    let is_banded = NARROW_BAND * mixed().map(span).sum::<usize>() < mixed().count() * present().count();
    let variable =
        if is_banded { present().next() } else { present().max_by_key(|&variable| counts[variable]) };
    let variable = variable.expect("connected generators share a variable");
    let mut exponents: Vec<_> = mixed().map(|m| m.exponent(variable)).filter(|&e| e > 0).collect();
    let middle = (exponents.len() - 1) / 2;
    Monomial::from_powers([(variable, *exponents.select_nth_unstable(middle).1)])
}

fn sum(ideal: &Ideal, pivot: &Monomial) -> Ideal {
    ideal.iter().filter(|generator| !pivot.divides(generator)).chain([pivot]).cloned().collect()
}

fn colon(ideal: &Ideal, pivot: &Monomial, control: &Control) -> Result<Ideal, Error> {
    let support = |monomial: &Monomial| variables(monomial).fold(0u128, |bits, v| bits | 1 << (v % 128));
    let quotients: Vec<_> = ideal.iter().map(|generator| generator.colon(pivot)).collect();
    // Only a generator that loses the pivot's variable can come to divide another.
    let freed: Vec<_> = (0..ideal.len())
        .filter(|&i| quotients[i].powers().len() < ideal[i].powers().len())
        .map(|i| (support(&quotients[i]), i))
        .collect();
    let mut minimal = Vec::with_capacity(ideal.len());
    for (j, quotient) in quotients.iter().enumerate() {
        if j % 256 == 255 {
            control.check()?;
        }
        let absent = !support(quotient);
        if !freed.iter().any(|&(bits, i)| bits & absent == 0 && i != j && quotients[i].divides(quotient)) {
            minimal.push(quotient.clone());
        }
    }
    Ok(minimal)
}
