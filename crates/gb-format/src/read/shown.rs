//! Says what was read: in one line, and whole.

use gb_model::internal::{Draft, Names};
use hashbrown::HashSet;
use num_traits::Zero;

use super::names::is_valid_name;
use super::target::{Origin, Reading};

/// A line lists no more names than this.
const MOST_NAMES: usize = 8;

fn listed(names: &[String]) -> String {
    match names {
        [first, .., last] if names.len() > MOST_NAMES => {
            format!("{first}, …, {last} ({} unknowns)", names.len())
        }
        _ => names.join(", "),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The unknowns that stay, and those that are eliminated.
fn unknowns(model: &Draft) -> (&[String], &[String]) {
    model.unknowns.split_at(model.unknowns.len() - model.eliminated)
}

pub(super) fn summary(Reading { model, coefficients, .. }: &Reading, origin: &Origin) -> String {
    let (staying, eliminated) = unknowns(model);
    let mut line = format!("read as {}: {}", origin.form, counted(model.equations.len(), "equation"));
    if !model.conditions.is_empty() {
        line += &format!(" and {}", counted(model.conditions.len(), "condition"));
    }
    line += &format!(" in {} over {coefficients}", listed(staying));
    if !eliminated.is_empty() {
        line += &format!(", eliminating {}", listed(eliminated));
    }
    line + &origin.line.map_or_else(String::new, |number| format!(", from line {number}"))
}

/// The equations as they were written, in `gb`'s syntax.
pub(super) fn whole(Reading { model, coefficients, .. }: &Reading) -> String {
    let (staying, eliminated) = unknowns(model);
    let mut text = format!("{}\n{}\n", staying.join(","), coefficients.line());
    if !eliminated.is_empty() {
        text += &format!("eliminate {}\n", eliminated.join(","));
    }
    let mut taken: HashSet<_> = model.unknowns.iter().chain(&model.generators).map(String::as_str).collect();
    let mut stem = "part".to_owned();
    while taken
        .iter()
        .copied()
        .chain(model.quantities.iter().map(|own| own.name.as_str()))
        .any(|name| name.starts_with(&stem))
    {
        stem.push('_');
    }
    let unit = if taken.contains("I") { "sqrt(-1)" } else { "I" };
    let mut quantities = Vec::new();
    for quantity in &model.quantities {
        let is_free = is_valid_name(&quantity.name)
            && !["I", "pi"].contains(&quantity.name.as_str())
            && taken.insert(&quantity.name);
        let name =
            if is_free { quantity.name.clone() } else { format!("{stem}_measured{}", quantities.len() + 1) };
        let value = &quantity.value;
        let midpoint = if value.im().is_zero() {
            value.re().to_string()
        } else {
            format!("({} + ({})*{unit})", value.re(), value.im())
        };
        text += &format!("let {name} = {midpoint} +/- {},\n", value.radius());
        quantities.push(name);
    }
    text + &model.whole_text(&Names { quantities: &quantities, stem: &stem })
}
