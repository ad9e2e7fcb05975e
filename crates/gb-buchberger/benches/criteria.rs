//! Agievich's experiment: the pairs processed and the time under each criterion, on both engines.
//!
//! An argument selects the groups whose name contains it.

use std::error::Error;
use std::time::Instant;

use gb_arith::{Field, PrimeField};
use gb_buchberger::{Buchberger, F4};
use gb_criteria::Builtin;
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Monomial, Order, Polynomial, Ring};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

type Outcome<T> = Result<T, Box<dyn Error>>;
type System = (Ring<PrimeField>, Vec<Polynomial<u64>>);

fn modular(variables: usize) -> Outcome<Ring<PrimeField>> {
    Ok(Ring::new(PrimeField::new(32003)?, variables, Order::Grevlex)?)
}

fn boolean(variables: usize) -> Outcome<Ring<PrimeField>> {
    Ok(Ring::boolean(variables, Order::Grevlex)?)
}

/// Equations with a common zero, each the sum of a constant and `terms` draws of up to `degree` variables.
fn planted(
    ring: Ring<PrimeField>,
    equations: usize,
    terms: usize,
    degree: usize,
    seed: usize,
) -> Outcome<System> {
    let (mut random, n) = (SmallRng::seed_from_u64(seed as u64), ring.variables());
    let prime = ring.field().characteristic();
    let point: Vec<_> = (0..n).map(|_| random.random_range(0..prime)).collect();
    let mut equation = || {
        let mut term = || {
            let factors = (0..degree).map(|_| (random.random_range(0..=n), 1)).filter(|&(v, _)| v < n);
            Monomial::from_powers(factors).map(|monomial| (random.random_range(1..prime), monomial))
        };
        let f = ring.polynomial((0..terms).map(|_| term()).collect::<Result<Vec<_>, _>>()?)?;
        Ok(ring.sub(&f, &ring.constant(ring.evaluate(&f, &point)?)))
    };
    let system = (0..equations).map(|_| equation()).collect::<Outcome<_>>()?;
    Ok((ring, system))
}

/// Rounds of the register xᵢ₊ₙ = xᵢ + xᵢ₊₁·xᵢ₊₂ + xᵢ₊ₙ₋₁, where n is its length.
fn shift_register(length: usize, rounds: usize) -> Outcome<System> {
    let ring = boolean(length + rounds)?;
    let round = |i: usize| {
        let terms = [&[i + length][..], &[i], &[i + 1, i + 2], &[i + length - 1]];
        let terms = terms.map(|factors| Ok((1, Monomial::from_powers(factors.iter().map(|&v| (v, 1)))?)));
        Ok(ring.polynomial(terms.into_iter().collect::<Outcome<Vec<_>>>()?)?)
    };
    let system = (0..rounds).map(round).collect::<Outcome<_>>()?;
    Ok((ring, system))
}

fn families(members: &[(Family, usize)]) -> Outcome<Vec<System>> {
    let member = |&(family, n): &(Family, usize)| Ok((modular(n)?, family.system(&modular(n)?)?));
    members.iter().map(member).collect()
}

fn many(count: usize, system: impl Fn(usize) -> Outcome<System>) -> Outcome<Vec<System>> {
    (0..count).map(system).collect()
}

/// The pairs processed, and the least milliseconds of three runs, or of as many as fit a second.
fn measure(systems: &[System], criterion: &Builtin, batched: bool) -> Outcome<(u64, f64)> {
    let (mut pairs, mut least, first) = (0, f64::INFINITY, Instant::now());
    for _ in (0..3).take_while(|_| first.elapsed().as_secs() == 0) {
        let (control, start) = (Control::default(), Instant::now());
        for (ring, system) in systems {
            if batched {
                F4::default().criterion(criterion).basis(ring, system, &control)?;
            } else {
                Buchberger::default().criterion(criterion).basis(ring, system, &control)?;
            }
        }
        least = least.min(1e3 * start.elapsed().as_secs_f64());
        pairs = control.counted(Counter::PairsProcessed).unwrap_or(0);
    }
    Ok((pairs, least))
}

fn main() -> Outcome<()> {
    use Family::{Cyclic, Eco, Katsura, Noon, Reimer};
    let groups = [
        ("small Boolean dense", many(120, |i| planted(boolean(6 + i % 4)?, 6 + i % 4, 200, 2, i))?),
        ("small Boolean sparse", many(100, |i| planted(boolean(8 + i % 4)?, 6 + i % 4, 3, 2, i))?),
        ("small Boolean registers", many(6, |i| shift_register(4 + i % 2, 5 + i))?),
        ("small mod p sparse", many(100, |i| planted(modular(4 + i % 2)?, 4, 2, 3, i))?),
        ("small mod p families", families(&[(Cyclic, 5), (Eco, 7), (Katsura, 7), (Noon, 4), (Reimer, 4)])?),
        ("large Boolean dense", many(2, |i| planted(boolean(14)?, 14, 600, 2, i))?),
        ("large cyclic-8", families(&[(Cyclic, 8)])?),
        ("large eco-12", families(&[(Eco, 12)])?),
        ("large katsura-11", families(&[(Katsura, 11)])?),
    ];
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let names: Vec<_> = Builtin::ALL.iter().map(|criterion| criterion.name()).collect();
    println!("| Systems | Engine | | {} |\n|---|---|---|{}", names.join(" | "), "--:|".repeat(names.len()));
    for (name, systems) in groups.iter().filter(|(name, _)| name.contains(&filter)) {
        let large = name.starts_with("large");
        for (engine, batched) in [("classical", false), ("F4", true)].into_iter().skip(large.into()) {
            let (mut pairs, mut times) = (String::new(), String::new());
            for criterion in Builtin::ALL {
                let (count, time) = if large && *criterion == Builtin::None {
                    ("–".to_owned(), "–".to_owned())
                } else {
                    let (count, time) = measure(systems, criterion, batched)?;
                    (count.to_string(), format!("{time:.0}"))
                };
                pairs += &format!(" {count} |");
                times += &format!(" {time} |");
            }
            println!("| {name} | {engine} | pairs |{pairs}\n| | | ms |{times}");
        }
    }
    Ok(())
}
