//! Tests a criterion of its own, runs it on both engines, and prints its pair counts beside the
//! built-in ones.

mod lowest_levels;

use std::error::Error;

use gb_buchberger::{Buchberger, F4};
use gb_criteria::{Builtin, Criterion, conformance};
use gb_poly::arith::PrimeField;
use gb_poly::families::Family;
use gb_poly::{Control, Counter, Order, Ring};
use lowest_levels::LowestLevels;

fn main() -> Result<(), Box<dyn Error>> {
    conformance::check(&LowestLevels).inspect_err(|example| eprintln!("{example}"))?;

    let ring = Ring::new(PrimeField::new(32003)?, 5, Order::Grevlex)?;
    let system = Family::Cyclic.system(&ring)?;
    let expected = Buchberger::default().basis(&ring, &system, &Control::default())?;

    println!("{:<20}{:>10}{:>10}", "pairs on cyclic-5", "classical", "F4");
    let builtin = Builtin::ALL.iter().map(|criterion| (criterion.name(), criterion as &dyn Criterion));
    for (name, criterion) in builtin.chain([("lowest-levels", &LowestLevels as _)]) {
        let controls = [Control::default(), Control::default()];
        let bases = [
            Buchberger::default().criterion(criterion).basis(&ring, &system, &controls[0])?,
            F4::default().criterion(criterion).basis(&ring, &system, &controls[1])?,
        ];
        if bases.iter().any(|basis| *basis != expected) {
            return Err(format!("{name} gives another basis").into());
        }
        let [classical, f4] = controls.map(|control| control.counted(Counter::PairsProcessed).unwrap_or(0));
        println!("{name:<20}{classical:>10}{f4:>10}");
    }
    Ok(())
}

#[test]
fn the_criterion_conforms_and_gives_the_same_basis() -> Result<(), Box<dyn Error>> {
    main()
}
