//! Notes on unknowns that were probably meant as something else.

use super::error::quoted;
use super::syntax::languages::lists;

/// A note lists no more names than this.
const MOST_NAMES: usize = 3;

/// `names` stand alone on the left of an `=`. With `named` they also occur elsewhere; without, they do not.
pub(super) fn on_labels(names: &mut dyn Iterator<Item = &str>, named: bool) -> Option<String> {
    let likely: Vec<_> = names.filter(|name| looks_like_label(name)).take(MOST_NAMES + 1).collect();
    let mut list: Vec<_> = likely.iter().take(MOST_NAMES).map(|name| quoted(name)).collect();
    list.extend((likely.len() > MOST_NAMES).then(|| "…".to_owned()));
    let list = list.join(", ");
    let subject = if likely.len() == 1 { "is taken as an unknown" } else { "are taken as unknowns" };
    let advice = match named {
        true => "a label occurs only once, and `let` names a polynomial for later use",
        false => "for labels of polynomials, give --named",
    };
    (!likely.is_empty()).then(|| format!("{list} {subject}: {advice}"))
}

/// `f`, `eqn` and `p2` do, but not `y` or `x2`.
fn looks_like_label(name: &str) -> bool {
    let stem = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let (is_numbered, stem) = (stem.len() < name.len(), stem.to_lowercase());
    let is_usual =
        lists("f g h p q", &stem) || ["eq", "pol", "expr"].iter().any(|start| stem.starts_with(start));
    is_usual || is_numbered && !lists("x y z u v w t s", &stem)
}

/// In input without any power, a name such as `x2` or `x2y3` may be Singular's short form of a monomial.
pub(super) fn on_short_monomials(names: &[String]) -> Option<String> {
    let is_counted =
        |name: &String| name.trim_start_matches(char::is_alphabetic).parse::<u32>().is_ok_and(|n| n < 2);
    if names.iter().any(is_counted) {
        return None;
    }
    let (name, monomial) = names.iter().find_map(|name| Some((name, as_monomial(name)?)))?;
    Some(format!("{} is taken as one unknown: for a power, write {}", quoted(name), quoted(&monomial)))
}

fn as_monomial(name: &str) -> Option<String> {
    let (mut monomial, mut letters, mut previous) = (String::new(), 0, '*');
    for c in name.chars() {
        match c {
            'a'..='z' if previous != '*' => monomial.push('*'),
            'a'..='z' => {}
            '0'..='9' if previous.is_ascii_digit() => {}
            '2'..='9' => monomial.push('^'),
            _ => return None,
        }
        letters = if c.is_ascii_digit() { 0 } else { letters + 1 };
        // Three letters in a row are a word.
        (letters < 3).then(|| monomial.push(c))?;
        previous = c;
    }
    monomial.contains('^').then_some(monomial)
}
