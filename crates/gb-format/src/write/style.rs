use std::io;

use gb_poly::{MAX_DEGREE, Order};

use super::{BasisWriter, Format, general, latex, names};
use crate::Domain;

/// Singular keeps exponents in 15 bits unless its ring asks for more. A product must fit too.
const SINGULAR_SAFE_EXPONENT: u32 = 0x3FFF;

/// The punctuation of one format.
pub(crate) struct Style {
    pub(super) names: Vec<String>,
    /// The names of the field's generator or parameters, and whether they are as the reader reads them.
    pub(super) generators: Vec<String>,
    pub(super) is_plain: bool,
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
            generators: Vec::new(),
            is_plain: true,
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
    pub(super) fn new(basis: &BasisWriter<'_>, highest: u32, denominators: &[String]) -> io::Result<Self> {
        Ok(match basis.format {
            Format::Text | Format::Csv => Self::text(basis, denominators),
            Format::Json => Self::json(basis, denominators),
            Format::Singular => Self::singular(basis, highest, denominators)?,
            Format::Latex => Self::latex(basis),
        })
    }

    /// The plain style, with the variables and the generators as `rename` calls them all together.
    pub(crate) fn renamed(
        variables: &[String],
        generators: &[String],
        rename: &mut dyn FnMut(&[String]) -> Vec<String>,
    ) -> Self {
        let mut names = rename(&[variables, generators].concat());
        Self { generators: names.split_off(variables.len()), is_plain: false, ..Self::plain(names) }
    }

    fn text(basis: &BasisWriter<'_>, denominators: &[String]) -> Self {
        let warnings = basis.warnings("# ", denominators);
        let opening = format!("{warnings}{}\n{}\n", basis.variables.join(","), basis.coefficients.line());
        Self { opening, closing: "\n".into(), ..Self::plain(basis.variables.to_vec()) }
    }

    fn json(basis: &BasisWriter<'_>, denominators: &[String]) -> Self {
        let names: Vec<_> = basis.variables.iter().map(|name| names::json(name)).collect();
        let quoted: Vec<_> = names.iter().map(|name| format!("\"{name}\"")).collect();
        let mut fields = vec![
            format!("\"variables\": [{}]", quoted.join(", ")),
            format!("\"characteristic\": {}", basis.coefficients.characteristic()),
            format!("\"boolean\": {}", basis.coefficients.domain() == Domain::Boolean),
            format!("\"order\": \"{}\"", basis.order),
            format!(
                "\"truncated_at\": {}",
                basis.truncated_at.map_or("null".into(), |degree| degree.to_string())
            ),
        ];
        fields.extend(basis.coefficients.general().map(|field| format!("\"field\": \"{field}\"")));
        if !basis.coefficients.parameters().is_empty() {
            fields.extend([
                "\"generic\": true".to_owned(),
                format!(
                    "\"denominators\": [{}]",
                    Vec::from_iter(denominators.iter().map(|text| format!("\"{text}\""))).join(", ")
                ),
            ]);
        }
        Self {
            opening: format!("{{\n  {},\n  \"polynomials\": [", fields.join(",\n  ")),
            list: ["\n    \"", "\",\n    \"", "\"\n  "],
            empty_list: "",
            closing: "]\n}\n".into(),
            ..Self::plain(names)
        }
    }

    fn singular(basis: &BasisWriter<'_>, highest: u32, denominators: &[String]) -> io::Result<Self> {
        let (mut opening, mut extra) = (basis.warnings("// ", denominators), Default::default());
        let style = Self::renamed(basis.variables, basis.coefficients.generators(), &mut |written| {
            let names;
            (names, extra) = names::singular(written, ["R", "G"]);
            for (new, old) in names.iter().zip(written).filter(|(new, old)| new != old) {
                opening += &format!("// {new} stands for {}\n", old.escape_debug());
            }
            names
        });
        let ([ring, ideal], names, [field, minimal]) =
            (extra, &style.names, general::singular_field(&basis.coefficients, &style)?);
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
        opening += &format!(
            "ring {ring} = {field},({}),({blocks}{bound});\n{minimal}ideal {ideal} =\n",
            names.join(",")
        );
        let field_equations = names.iter().filter(|_| basis.coefficients.domain() == Domain::Boolean);
        let closing = field_equations.map(|name| format!(",\n{name}^2+{name}")).collect::<String>() + ";\n";
        Ok(Self { opening, closing, ..style })
    }

    /// A polynomial on each line, for [`latex::display`](super::latex::display) to set.
    pub(crate) fn latex(basis: &BasisWriter<'_>) -> Self {
        Self {
            times: b' ',
            power: ["^{", "}"],
            fraction: ["\\frac{", "}{", "}"],
            ..Self::renamed(basis.variables, basis.coefficients.generators(), &mut latex::names)
        }
    }
}
