//! Solutions as a script for Singular.

use std::io::{self, Write};

use super::table::{Cell, Table};
use crate::Domain;
use crate::write::names::singular_field;

/// Singular's complex numbers have at least this many digits.
const FEWEST_DIGITS: u32 = 6;

/// A list of the midpoints, with the radii that matter in comments.
pub(super) fn write(table: &Table<'_>, out: &mut dyn Write) -> io::Result<()> {
    table.heading.iter().try_for_each(|line| writeln!(out, "// {line}"))?;
    let field = match table.system.domain() {
        Domain::Rationals => format!("(complex, {}, i)", table.digits.max(FEWEST_DIGITS)),
        domain => singular_field(domain),
    };
    writeln!(out, "// each entry: {}\nring r = {field}, (t), dp;\nlist solutions;", table.names.join(", "))?;
    for (number, row) in (1..).zip(&table.rows) {
        // A multiplicity is an `int`: as a `number` it would be reduced modulo the characteristic.
        let (coordinates, counts) = row.split_at(table.system.variables().len());
        let entries = coordinates.iter().map(coordinate).chain(counts.iter().map(|count| count.re.clone()));
        let radii: Vec<_> = row.iter().map(|cell| cell.radius.as_str()).filter(|r| !r.is_empty()).collect();
        let comment = if radii.is_empty() { String::new() } else { format!(" // +/- {}", radii.join(", ")) };
        writeln!(out, "solutions[{number}] = list({});{comment}", Vec::from_iter(entries).join(", "))?;
    }
    Ok(())
}

fn coordinate(cell: &Cell) -> String {
    match cell.im.as_str() {
        "" => format!("number({})", literal(&cell.re)),
        im => format!("number({} {}*i)", literal(&cell.re), literal(im)),
    }
}

/// Singular takes an exponent only after a decimal point, and only with a sign: `0e-29` is 0·e − 29.
fn literal(decimal: &str) -> String {
    let Some((digits, power)) = decimal.split_once('e') else { return decimal.to_owned() };
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}e{}{power}", if power.starts_with('-') { "" } else { "+" })
}
