use gb_poly::{MAX_DEGREE, Order};

use super::{BasisWriter, Format, latex, names};
use crate::Domain;

/// Singular keeps exponents in 15 bits unless its ring asks for more. A product must fit too.
const SINGULAR_SAFE_EXPONENT: u32 = 0x3FFF;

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

    /// `highest` is the greatest exponent that will be written.
    pub(super) fn new(basis: &BasisWriter<'_>, highest: u32) -> Self {
        match basis.format {
            Format::Text | Format::Csv => Self::text(basis),
            Format::Json => Self::json(basis),
            Format::Singular => Self::singular(basis, highest),
            Format::Latex => Self::latex(basis),
        }
    }

    fn text(basis: &BasisWriter<'_>) -> Self {
        let warning = basis.truncation("# ");
        let field = match basis.domain {
            Domain::Boolean => "boolean".to_owned(),
            domain => domain.characteristic().to_string(),
        };
        let opening = format!("{warning}{}\n{field}\n", basis.variables.join(","));
        Self { opening, closing: "\n".into(), ..Self::plain(basis.variables.to_vec()) }
    }

    fn json(basis: &BasisWriter<'_>) -> Self {
        let names: Vec<_> = basis.variables.iter().map(|name| names::json(name)).collect();
        let quoted: Vec<_> = names.iter().map(|name| format!("\"{name}\"")).collect();
        let fields = [
            format!("\"variables\": [{}]", quoted.join(", ")),
            format!("\"characteristic\": {}", basis.domain.characteristic()),
            format!("\"boolean\": {}", basis.domain == Domain::Boolean),
            format!("\"order\": \"{}\"", basis.order),
            format!(
                "\"truncated_at\": {}",
                basis.truncated_at.map_or("null".into(), |degree| degree.to_string())
            ),
        ];
        Self {
            opening: format!("{{\n  {},\n  \"polynomials\": [", fields.join(",\n  ")),
            list: ["\n    \"", "\",\n    \"", "\"\n  "],
            empty_list: "",
            closing: "]\n}\n".into(),
            ..Self::plain(names)
        }
    }

    fn singular(basis: &BasisWriter<'_>, highest: u32) -> Self {
        let (names, [ring, ideal]) = names::singular(basis.variables, ["R", "G"]);
        let mut opening = basis.truncation("// ");
        for (new, old) in names.iter().zip(basis.variables).filter(|(new, old)| new != old) {
            opening += &format!("// {new} stands for {}\n", old.escape_debug());
        }
        let field = names::singular_field(basis.domain);
        let blocks = match &basis.order {
            Order::Lex => "lp".into(),
            Order::Grlex => "Dp".into(),
            Order::Elimination(count) if (1..names.len()).contains(count) => {
                format!("dp({count}),dp({})", names.len() - count)
            }
            Order::Weights(weights) => {
                format!("wp({})", weights.iter().map(u32::to_string).collect::<Vec<_>>().join(","))
            }
            _ => "dp".into(),
        };
        let bound = if highest > SINGULAR_SAFE_EXPONENT {
            format!(",L({})", highest.saturating_mul(2).min(MAX_DEGREE))
        } else {
            String::new()
        };
        opening +=
            &format!("ring {ring} = {field},({}),({blocks}{bound});\nideal {ideal} =\n", names.join(","));
        let field_equations = names.iter().filter(|_| basis.domain == Domain::Boolean);
        let closing = field_equations.map(|name| format!(",\n{name}^2+{name}")).collect::<String>() + ";\n";
        Self { opening, closing, ..Self::plain(names) }
    }

    /// A polynomial on each line, for [`latex::display`](super::latex::display) to set.
    fn latex(basis: &BasisWriter<'_>) -> Self {
        Self {
            times: b' ',
            power: ["^{", "}"],
            fraction: ["\\frac{", "}{", "}"],
            ..Self::plain(latex::names(basis.variables))
        }
    }
}
