//! Solutions as a script for Singular.

use std::io::{self, Write};

use super::general;
use super::table::{Cell, SolutionTable};
use crate::Domain;
use crate::write::general::singular_field;

/// Singular's complex numbers have at least this many digits.
const FEWEST_DIGITS: u32 = 6;

/// A list of the midpoints, with the radii that matter in comments.
pub(super) fn write(table: &SolutionTable<'_>, out: &mut dyn Write) -> io::Result<()> {
    table.heading.iter().try_for_each(|line| writeln!(out, "// {line}"))?;
    let (style, [ring, variable, list]) = general::singular_style(table.system);
    let is_complex = table.system.domain() == Domain::Rationals;
    let [field, minimal] = match is_complex {
        true => [format!("(complex, {}, i)", table.digits.max(FEWEST_DIGITS)), String::new()],
        false => singular_field(&table.system.coefficients(), &style)?,
    };
    writeln!(out, "// each entry: {}", table.names.join(", "))?;
    writeln!(out, "ring {ring} = {field}, ({variable}), dp;\n{minimal}list {list};")?;
    let coordinate = |cell: &Cell| if is_complex { complex(cell) } else { format!("number({})", cell.re) };
    for (number, row) in (1..).zip(&table.rows) {
        // A multiplicity is an `int`: as a `number` it would be reduced modulo the characteristic.
        let (coordinates, counts) = row.split_at(table.system.variables().len());
        let entries = coordinates.iter().map(coordinate).chain(counts.iter().map(|count| count.re.clone()));
        let radii: Vec<_> = row.iter().map(|cell| cell.radius.as_str()).filter(|r| !r.is_empty()).collect();
        let comment = if radii.is_empty() { String::new() } else { format!(" // +/- {}", radii.join(", ")) };
        writeln!(out, "{list}[{number}] = list({});{comment}", Vec::from_iter(entries).join(", "))?;
    }
    Ok(())
}

fn complex(cell: &Cell) -> String {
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
