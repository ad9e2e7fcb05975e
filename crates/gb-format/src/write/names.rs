//! Names that stay names in other languages: escaped, or renamed where the language reserves them.

use hashbrown::HashSet;

/// What Singular 4.3 reserves or defines at its start.
const SINGULAR_RESERVED: &str = include_str!("singular_reserved.txt");

/// The Greek letters that LaTeX has a command for.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
                     πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
                     ΣSigma ΦPhi ΨPsi ΩOmega";

pub(crate) fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    GREEK.split(' ').map(|entry| entry.split_at('α'.len_utf8()))
}

pub(super) fn lowered_digit(c: char) -> char {
    if ('₀'..='₉').contains(&c) { char::from(b'0' + (c as u32 - '₀' as u32) as u8) } else { c }
}

/// The inside of a JSON string.
pub(crate) fn json(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Distinct identifiers for the variables, and for the `extra` things that a script declares.
pub(crate) fn singular<const N: usize>(variables: &[String], extra: [&str; N]) -> (Vec<String>, [String; N]) {
    let reserved: HashSet<_> = SINGULAR_RESERVED.split_whitespace().collect();
    let all: HashSet<_> = variables.iter().map(String::as_str).collect();
    let is_free = |name: &str| {
        let plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        plain && name.starts_with(|c: char| c.is_ascii_alphabetic()) && !reserved.contains(name)
    };
    let can_stay = |name: &str| match name.strip_suffix(')').and_then(|name| name.split_once('(')) {
        Some((stem, index)) => {
            is_free(stem) && !all.contains(stem) && index.parse::<u16>().is_ok_and(|n| n.to_string() == index)
        }
        None => is_free(name),
    };
    let stems = variables.iter().filter(|name| can_stay(name)).filter_map(|name| name.split('(').next());
    let mut taken: HashSet<_> = stems.map(str::to_owned).collect();
    let mut fresh = |wish: &str, number: usize| {
        let mut name = identifier(wish);
        if taken.contains(&name) {
            name += &format!("_{number}");
        }
        while !is_free(&name) || !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    let names =
        variables.iter().zip(1..).map(|(name, n)| if can_stay(name) { name.clone() } else { fresh(name, n) });
    (names.collect(), extra.map(|wish| fresh(wish, 0)))
}

/// The nearest word of ASCII letters, digits and underscores that starts with a letter.
fn identifier(name: &str) -> String {
    let spell = |c: char| match greek().find(|(letter, _)| letter.starts_with(c)) {
        Some((_, spelled)) => spelled.to_owned(),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => "_".to_owned(),
    };
    let word: String = name.trim_end_matches([']', ')', '}']).chars().map(lowered_digit).map(spell).collect();
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { format!("v{word}") }
}
