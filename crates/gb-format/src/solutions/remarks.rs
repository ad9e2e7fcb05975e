//! What follows the table of solutions: their sensitivities or representations, and the solutions that are not proved.

use gb_solve::{Solutions, Unproved};
use num_traits::Zero;

use super::exact;
use super::table::Cell;
use crate::System;

/// The digits shown of an estimate that has no radius to go by.
const ROUGH_DIGITS: u32 = 3;

/// The number and name of each uncertain quantity.
pub(super) fn measurements(system: &System) -> impl Iterator<Item = (usize, &String)> + Clone {
    system.parameter_names().iter().enumerate().filter(|&(k, _)| !system.parameters()[k].is_exact())
}

fn sensitivities(system: &System, solutions: &Solutions) -> Vec<String> {
    let names = measurements(system).map(|(_, name)| name.clone());
    let mut rows =
        vec![["solution", "unknown"].map(String::from).into_iter().chain(names).collect::<Vec<_>>()];
    for (number, solution) in (1..).zip(solutions) {
        for (unknown, shares) in system.variables().iter().zip(solution.sensitivity().unwrap_or_default()) {
            let shares = measurements(system).map(|(k, _)| format!("{:3.0}%", 100.0 * shares[k]));
            rows.push([format!("{number}"), unknown.clone()].into_iter().chain(shares).collect());
        }
    }
    if rows.len() == 1 {
        return Vec::new();
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width + 3 - cell.chars().count());
        row.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned()
    };
    let title = "each measurement's share of each radius, to first order:";
    ["", title].map(String::from).into_iter().chain(rows.iter().map(line)).collect()
}

fn estimate(system: &System, unproved: &Unproved, digits: u32) -> String {
    let digits = if unproved.measurement().is_some() { digits } else { ROUGH_DIGITS };
    let real = unproved.point().iter().all(|disc| disc.im().is_zero());
    let pair = |(name, disc)| format!("{name} ≈ {}", Cell::new(disc, digits, real).joined());
    format!("  {}", system.variables().iter().zip(unproved.point()).map(pair).collect::<Vec<_>>().join(", "))
}

pub(super) fn lines(system: &System, solutions: &Solutions, digits: u32) -> Vec<String> {
    let mut lines = [sensitivities(system, solutions), exact::lines(system, solutions)].concat();
    let mut unproved: Vec<_> = solutions.unproved().iter().collect();
    unproved.sort_by_key(|unproved| unproved.reason());
    for group in unproved.chunk_by(|a, b| a.reason() == b.reason()) {
        lines.extend([String::new(), format!("UNPROVED (estimates, not bounds): {}", group[0].reason())]);
        lines.extend(group.iter().map(|unproved| estimate(system, unproved, digits)));
    }
    lines
}
