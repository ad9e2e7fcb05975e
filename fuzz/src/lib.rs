//! What several targets draw from the fuzzer's bytes.

use std::time::Duration;

use gb_poly::{Control, Monomial, Order};
pub use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// A control that ends a hard case soon, so that the fuzzer tries many.
pub fn brief() -> Control {
    Control::default().with_timeout(Duration::from_millis(100))
}

/// Any kind of order, with weights up to `heaviest`.
pub fn order(bytes: &mut Unstructured, variables: usize, heaviest: u32) -> Result<Order> {
    Ok(match bytes.int_in_range(0..=4)? {
        0 => Order::Grevlex,
        1 => Order::Grlex,
        2 => Order::Lex,
        3 => Order::Elimination(bytes.int_in_range(0..=variables)?),
        _ => Order::Weights((0..variables).map(|_| bytes.int_in_range(1..=heaviest)).collect::<Result<_>>()?),
    })
}

/// A monomial with exponents up to `top`, which must keep the degree within its limit.
pub fn monomial(bytes: &mut Unstructured, variables: usize, top: u32) -> Result<Monomial> {
    let exponents = (0..variables).map(|_| bytes.int_in_range(0..=top)).collect::<Result<Vec<_>>>()?;
    Ok(Monomial::from_exponents(&exponents).expect("the degree is within its limit"))
}
