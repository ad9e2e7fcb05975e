//! The cost of the updates on long lists of leads, and how often the propositions miss the minimum.

use std::time::Instant;

use gb_criteria::{Builtin, Pairs, Syzygies};
use gb_poly::{Control, Error, Monomial, Order};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

fn monomial(random: &mut SmallRng, variables: usize, degree: usize) -> Result<Monomial, Error> {
    Monomial::from_powers((0..degree).map(|_| (random.random_range(0..variables), 1)))
}

/// Leads of one degree in grevlex order, with nothing claimed: the queue only grows.
fn updates(random: &mut SmallRng) -> Result<(), Error> {
    println!("| Leads | Variables | Degree | Criterion | Queued | ms |\n|--:|--:|--:|---|--:|--:|");
    for (count, variables, degree) in [(4000, 9, 7), (4000, 16, 5), (4000, 50, 3), (10_000, 10_000, 2)] {
        let draws = if variables == count { count } else { 100 * count };
        let mut leads =
            (0..draws).map(|_| monomial(random, variables, degree)).collect::<Result<Vec<_>, _>>()?;
        leads.sort_by(|a, b| Order::Grevlex.compare(b, a));
        leads.dedup();
        leads.truncate(count);
        for criterion in Builtin::ALL {
            // These two queue coprime pairs, which would fill the memory.
            if *criterion == Builtin::None || *criterion == Builtin::Update1 && variables == count {
                continue;
            }
            let (mut pairs, start) = (Pairs::default(), Instant::now());
            for lead in &leads {
                pairs.insert(lead, criterion);
                pairs.take_fresh();
            }
            let (count, queued, time) = (leads.len(), pairs.queued(), start.elapsed().as_millis());
            println!("| {count} | {variables} | {degree} | {criterion} | {queued} | {time} |");
        }
    }
    Ok(())
}

fn propositions(random: &mut SmallRng) -> Result<(), Error> {
    println!("\n| 6,000 lists | Proposition 2 | Proposition 4 | Proposition 6 |\n|---|--:|--:|--:|");
    let control = Control::default();
    for (name, degrees) in [("antichains", 3..=3), ("general", 1..=4)] {
        let mut larger = [0; 3];
        for _ in 0..6000 {
            let mut list = Vec::new();
            for _ in 0..random.random_range(4..=8) {
                let degree = random.random_range(degrees.clone());
                let next = monomial(random, 5, degree)?;
                list.extend((name == "general" || !list.contains(&next)).then_some(next));
            }
            let syzygies = Syzygies::new(&list);
            let least = syzygies.minimal(&control)?.len();
            let rules = [Syzygies::proposition2, Syzygies::proposition4, Syzygies::proposition6];
            for (larger, rule) in larger.iter_mut().zip(rules) {
                *larger += usize::from(rule(&syzygies, &control)?.len() > least);
            }
        }
        println!("| {name} | {} | {} | {} |", larger[0], larger[1], larger[2]);
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut random = SmallRng::seed_from_u64(1);
    propositions(&mut random)?;
    updates(&mut random)
}
