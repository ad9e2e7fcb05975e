use super::BasisWriter;
use crate::Domain;

/// The punctuation of one format.
pub(super) struct Style {
    pub(super) names: Vec<String>,
    pub(super) times: u8,
    /// Before and after an exponent.
    pub(super) power: [&'static str; 2],
    /// Before, between and after a numerator and its denominator.
    pub(super) fraction: [&'static str; 3],
    pub(super) opening: String,
    /// Before, between and after the polynomials, if there are any.
    pub(super) list: [&'static str; 3],
    pub(super) empty_list: &'static str,
    pub(super) closing: String,
}

impl Style {
    /// A polynomial as the reader reads it, and nothing around it.
    pub(super) fn plain(names: Vec<String>) -> Self {
        Self {
            names,
            times: b'*',
            power: ["^", ""],
            fraction: ["", "/", ""],
            opening: String::new(),
            list: ["", ",\n", ""],
            empty_list: "0",
            closing: String::new(),
        }
    }

    pub(super) fn text(basis: &BasisWriter<'_>) -> Self {
        let warning = basis.truncation("# ");
        let field = match basis.domain {
            Domain::Boolean => "boolean".to_owned(),
            domain => domain.characteristic().to_string(),
        };
        let opening = format!("{warning}{}\n{field}\n", basis.variables.join(","));
        Self { opening, closing: "\n".into(), ..Self::plain(basis.variables.to_vec()) }
    }
}
