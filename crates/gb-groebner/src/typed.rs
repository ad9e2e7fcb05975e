//! From the public types, which hide their field, to code that is generic in it, and back.

use gb_arith::{GeneralElement, GeneralField, PrimeField, Rationals};
use gb_engine::Exact;
use gb_format::{Equations, Polynomials};
use gb_poly::{PolynomialList, Ring};

/// A field that a system may be over.
pub(crate) trait Hidden: Exact {
    fn hide(list: PolynomialList<Self::Element>) -> Polynomials;
    fn reveal(list: &Polynomials) -> Option<&PolynomialList<Self::Element>>;
    fn equations(ring: Ring<Self>, list: Vec<gb_poly::Polynomial<Self::Element>>) -> Equations;
}

macro_rules! hidden {
    ($field:ty, $element:ty, $variant:ident) => {
        impl Hidden for $field {
            fn hide(list: PolynomialList<$element>) -> Polynomials {
                Polynomials::$variant(list)
            }

            fn reveal(list: &Polynomials) -> Option<&PolynomialList<$element>> {
                if let Polynomials::$variant(list) = list { Some(list) } else { None }
            }

            fn equations(ring: Ring<Self>, list: Vec<gb_poly::Polynomial<$element>>) -> Equations {
                Equations::$variant(ring, list)
            }
        }
    };
}

hidden!(Rationals, gb_arith::BigRational, Rational);
hidden!(PrimeField, u64, Prime);
hidden!(GeneralField, GeneralElement, General);

/// The enums of `gb-format` may grow, but this crate depends on one exact version of it.
pub(crate) fn other_field() -> ! {
    unreachable!("gb-format has no other kind of field")
}

/// Evaluates the body with the ring and the elements of a `Basis`, whatever their field.
macro_rules! with_elements {
    ($basis:expr, |$ring:ident, $list:ident| $body:expr) => {{
        let (size, order) = ($basis.variables.len(), $basis.order.clone());
        match (&$basis.elements, &$basis.coefficients) {
            (gb_format::Polynomials::Rational($list), _) => {
                let $ring = &gb_poly::Ring::new(gb_arith::Rationals, size, order)?;
                $body
            }
            (gb_format::Polynomials::Prime($list), coefficients) => {
                let $ring = &match coefficients.domain() {
                    $crate::Domain::Prime(field) => gb_poly::Ring::new(field, size, order)?,
                    _ => gb_poly::Ring::boolean(size, order)?,
                };
                $body
            }
            (gb_format::Polynomials::General($list), $crate::Coefficients::General(field)) => {
                let $ring = &gb_poly::Ring::new(field.clone(), size, order)?;
                $body
            }
            _ => $crate::typed::other_field(),
        }
    }};
}

/// Evaluates the body with the grevlex ring and the exact equations of a `System`, whatever their field.
macro_rules! with_equations {
    ($system:expr, |$ring:pat_param, $list:ident| $body:expr) => {
        match $system.exact_equations()? {
            gb_format::Equations::Rational($ring, $list) => $body,
            gb_format::Equations::Prime($ring, $list) => $body,
            gb_format::Equations::General($ring, $list) => $body,
            _ => $crate::typed::other_field(),
        }
    };
}

pub(crate) use {with_elements, with_equations};
