//! Answers over long primes, extensions and parameters.

use gb_arith::GeneralElement;
use gb_solve::Solutions;

use super::summary::{counted, shape};
use crate::write::general::element;
use crate::write::names;
use crate::write::style::Style;
use crate::{BasisWriter, Format, System};

pub(super) fn headline(system: &System, all: &Solutions<Vec<GeneralElement>>) -> String {
    let coefficients = system.coefficients();
    let is_finite = coefficients.domain().characteristic() > 0 && coefficients.parameters().is_empty();
    let count = match all.dimension() {
        None => "no solution".to_owned(),
        Some(_) if is_finite && all.is_complete() => {
            format!("{} in the field; {}", counted(all.len(), "point"), shape(all))
        }
        Some(_) if is_finite => shape(all),
        Some(0) if *all.degree() == 1u8.into() => "1 solution".to_owned(),
        Some(0) => format!("{} solutions with multiplicity", all.degree()),
        Some(_) => format!("infinitely many solutions: {}", shape(all)),
    };
    match coefficients.parameters() {
        [] => count,
        parameters => format!("{count}, for almost all values of {}", parameters.join(", ")),
    }
}

/// The names of the generators in a script of solutions, and those of its ring, its variable and its list.
pub(super) fn singular_style(system: &System) -> (Style, [String; 3]) {
    let mut extra = Default::default();
    let style = Style::renamed(&[], system.coefficients().generators(), &mut |written| {
        let names;
        (names, extra) = names::singular(written, ["r", "t", "solutions"]);
        names
    });
    (style, extra)
}

pub(super) fn coordinates(system: &System, point: &[GeneralElement], format: Format) -> Vec<String> {
    let coefficients = system.coefficients();
    let Some(field) = coefficients.general() else { return Vec::new() };
    let style = match format {
        Format::Singular => singular_style(system).0,
        Format::Latex => Style::latex(&BasisWriter::over(&[], coefficients.clone())),
        _ => return point.iter().map(|value| field.text(value)).collect(),
    };
    point.iter().map(|value| element(field, value, &style)).collect()
}
