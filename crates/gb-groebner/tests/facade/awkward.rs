//! Input on which matrices are the wrong tool. Each of these takes moments by the right method, and by
//! the wrong one longer than anybody waits.

use std::time::Duration;

use gb::{Algorithm, Basis, Control, Options, Order, System};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn patient() -> Options {
    Options::default().control(Control::default().with_timeout(Duration::from_secs(60)))
}

fn system(variables: &[String], field: &str, equations: &[String]) -> System {
    format!("{}\n{field}\n{}", variables.join(","), equations.join(",\n")).parse().unwrap()
}

fn names(count: usize) -> Vec<String> {
    (0..count).map(|i| format!("x{i}")).collect()
}

fn texts(basis: &Basis) -> Vec<String> {
    basis.iter().map(|g| g.to_string()).collect()
}

#[test]
fn field_equations_of_a_large_field_pick_out_the_rational_points() {
    // −1 is no square modulo this prime, so only the point with y = 2 is left.
    let text = "x,y\n2147483647\n(y^2+1)*(y-2), x^2-y^3-1, x*y-3*y, x^2147483647-x, y^2147483647-y";
    let basis = text.parse::<System>().unwrap().basis(&patient()).unwrap();
    assert_eq!(texts(&basis), ["y+2147483645", "x+2147483644"]);
}

#[test]
fn a_toric_elimination_finds_its_grading() {
    let text = "t,a,b,c\n32003\na-t^1223, b-t^2445, c-t^3674";
    let system: System = text.parse().unwrap();
    let basis = system.basis(&patient().eliminate(["t"])).unwrap();
    for member in ["a^2445-b^1223", "b^3674-c^2445", "a^3674-c^1223"] {
        assert!(basis.contains(&system.polynomial(member).unwrap()).unwrap());
    }
    assert_eq!(basis.dimension(&patient()).unwrap(), Some(1));
}

#[test]
fn long_numbers_from_short_input_need_no_primes() {
    let mut equations: Vec<_> = (1..20).map(|i| format!("x{i} - x{}^2", i - 1)).collect();
    equations.push("x0 - 2".to_owned());
    let basis = system(&names(20), "0", &equations).basis(&patient()).unwrap();
    let (constant, _) = basis.iter().next().unwrap().terms().nth(1).unwrap();
    assert_eq!(-constant.to_integer(), gb::BigInt::from(1) << (1 << 19));
    assert!(basis.is_proved());
}

#[test]
fn thousands_of_sparse_equations_are_counted() {
    let mut chain: Vec<_> = (1..5000).map(|i| format!("x{} - x{i} - 1", i - 1)).collect();
    chain.push("x4999^2 - 2".to_owned());
    let basis = system(&names(5000), "0", &chain).basis(&patient()).unwrap();
    assert_eq!(basis.iter().nth(4998).unwrap().to_string(), "x0-x4999-4999");
    assert_eq!(basis.hilbert_series(&patient()).unwrap().to_string(), "1+t");

    let block = |i: usize| [format!("x{i}^2 + x{}^2 - 5", i + 1), format!("x{i}*x{} - 2", i + 1)];
    let blocks: Vec<_> = (0..2000).step_by(2).flat_map(block).collect();
    let basis = system(&names(2000), "32003", &blocks).basis(&patient()).unwrap();
    assert_eq!((basis.len(), basis.degree(&patient()).unwrap()), (3000, gb::BigUint::from(4u32).pow(1000)));
    // The series is (1 + t)^2000.
    assert_eq!(basis.hilbert_series(&patient()).unwrap().coefficient(2), (1000 * 1999).into());
}

#[test]
fn neighbours_in_a_long_chain_give_linear_equations() {
    let mut chain: Vec<_> = (1..600).map(|i| format!("x{}*x{i} - x{} - {i}", i - 1, i - 1)).collect();
    chain.push("x0^2 - 3".to_owned());
    let system = system(&names(600), "2147483647", &chain);
    let basis = system.basis(&patient()).unwrap();
    let remainders = basis.normal_forms(&system.polynomials().unwrap(), &patient()).unwrap();
    assert!(remainders.iter().all(gb::Polynomial::is_zero));
    assert_eq!((basis.len(), basis.degree(&patient()).unwrap()), (600, 2u32.into()));
}

/// Gates over Q. Signals are named in the order of their making, so outputs come last.
#[derive(Default)]
struct Gates {
    equations: Vec<String>,
}

impl Gates {
    fn signal(&mut self, equation: impl Fn(&str) -> String) -> String {
        let name = format!("x{}", self.equations.len());
        self.equations.push(equation(&name));
        name
    }

    fn inputs(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.signal(|x| format!("{x}^2 - {x}"))).collect()
    }

    fn and(&mut self, a: &str, b: &str) -> String {
        self.signal(|x| format!("{x} - {a}*{b}"))
    }

    /// The sum and the carry of two or three bits.
    fn add(&mut self, bits: &[String]) -> (String, String) {
        let [a, b] = [&bits[0], &bits[1]];
        let (sum, carry) = (self.signal(|x| format!("{x} - {a} - {b} + 2*{a}*{b}")), self.and(a, b));
        let Some(third) = bits.get(2) else { return (sum, carry) };
        let (sum, other) = self.add(&[sum, third.clone()]);
        (sum, self.signal(|x| format!("{x} - {carry} - {other} + {carry}*{other}")))
    }

    /// The binary digits of the sum of bits, of which those in column k count 2^k.
    fn sum(&mut self, mut columns: Vec<Vec<String>>) -> Vec<String> {
        let mut digits = Vec::new();
        while let Some(mut column) = columns.get(digits.len()).cloned() {
            while column.len() > 1 {
                let (sum, carry) = self.add(&column.split_off(column.len().saturating_sub(3)));
                column.push(sum);
                columns.resize(columns.len().max(digits.len() + 2), Vec::new());
                columns[digits.len() + 1].push(carry);
            }
            digits.push(column.remove(0));
        }
        digits
    }
}

fn word(bits: &[String]) -> String {
    Vec::from_iter(bits.iter().enumerate().map(|(k, bit)| format!("2^{k}*{bit}"))).join("+")
}

/// A circuit with its outputs as the greatest variables or the least, and its specification.
fn circuit(bits: usize, multiplies: bool, outputs_first: bool) -> (System, String) {
    let mut gates = Gates::default();
    let (a, b) = (gates.inputs(bits), gates.inputs(bits));
    let mut columns: Vec<_> = a.iter().zip(&b).map(|(a, b)| vec![a.clone(), b.clone()]).collect();
    if multiplies {
        columns = vec![Vec::new(); 2 * bits - 1];
        (0..bits * bits)
            .for_each(|k| columns[k / bits + k % bits].push(gates.and(&a[k / bits], &b[k % bits])));
    }
    let (result, operation) = (word(&gates.sum(columns)), if multiplies { '*' } else { '+' });
    let mut variables = names(gates.equations.len());
    if outputs_first {
        variables.reverse();
    }
    (
        system(&variables, "0", &gates.equations),
        format!("{result} - (({}) {operation} ({}))", word(&a), word(&b)),
    )
}

fn remainder(system: &System, polynomial: &str, options: &Options) -> String {
    system.reduce(&[system.polynomial(polynomial).unwrap()], options).unwrap().normal_forms()[0].to_string()
}

#[test]
fn circuits_meet_their_specifications_in_any_order() {
    for (bits, multiplies) in [(64, false), (12, true)] {
        for (order, outputs_first) in [(Order::Lex, true), (Order::Lex, false), (Order::Grevlex, true)] {
            let (system, specification) = circuit(bits, multiplies, outputs_first);
            assert_eq!(remainder(&system, &specification, &patient().order(order)), "0");
        }
    }
    let (adder, specification) = circuit(32, false, true);
    assert_eq!(
        remainder(&adder, &format!("{specification} + x0^3*x1"), &patient().order(Order::Lex)),
        "x1*x0"
    );
}

fn order(variables: usize) -> impl Strategy<Value = Order> {
    let plain = prop::sample::select(vec![Order::Grevlex, Order::Grlex, Order::Lex]);
    prop_oneof![3 => plain, 1 => (0..=variables).prop_map(Order::Elimination), 1 => vec(1..4u32, variables).prop_map(Order::Weights)]
}

/// A sum of terms in `variables`, from `first` on, with up to `factors` factors each.
fn polynomial(first: usize, variables: usize, factors: usize) -> impl Strategy<Value = String> {
    let term = (-3..4i32, vec(first..first + variables, 0..=factors))
        .prop_map(|(c, factors)| factors.iter().fold(format!("({c})"), |term, x| format!("{term}*x{x}")));
    vec(term, 1..4).prop_map(|terms| terms.join("+"))
}

fn gate(output: usize, variables: usize) -> impl Strategy<Value = String> {
    polynomial(output + 1, variables - output - 1, 2).prop_map(move |value| format!("x{output} = {value}"))
}

fn field() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["0", "7", "32003", "boolean"])
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(4), ..ProptestConfig::default() })]

    #[test]
    fn taking_a_system_apart_changes_no_basis(
        field in field(),
        order in order(70),
        linear in vec(polynomial(0, 7, 1), 0..6),
        first in vec(polynomial(2, 5, 2), 0..3),
        second in vec(polynomial(60, 3, 2), 0..3),
    ) {
        let system = system(&names(70), field, &[linear, first, second, vec!["0".to_owned()]].concat());
        let basis = |algorithm| texts(&system.basis(&patient().order(order.clone()).algorithm(algorithm)).unwrap());
        prop_assert_eq!(basis(Algorithm::Auto), basis(Algorithm::Buchberger));
    }

    #[test]
    fn gradings_and_steep_inputs_change_no_basis(
        field in field(),
        order in order(3),
        exponents in vec((1..5u32, 0..4u32), 3),
        steep in prop::option::of(24..40u32),
    ) {
        let mut equations: Vec<_> =
            exponents.iter().zip(2..).map(|((s, t), x)| format!("x{x} - x0^{s}*x1^{t} - {}*x1^{}", x / 4, s + t)).collect();
        equations.extend(steep.into_iter().flat_map(|e| ["x0^2 - x1 - 1".to_owned(), "x1^2 - 2".to_owned(), format!("x0^{e} - x0")]));
        let system = system(&names(5), field, &equations);
        for options in [patient().order(order.clone()).eliminate(["x0", "x1"]), patient().order(Order::Lex)] {
            let basis = |algorithm| texts(&system.basis(&options.clone().algorithm(algorithm)).unwrap());
            prop_assert_eq!(basis(Algorithm::Auto), basis(Algorithm::Buchberger));
        }
    }

    #[test]
    fn reducing_by_gates_equals_reducing_by_the_basis(
        field in field(),
        order in order(6),
        gates in (gate(0, 6), gate(1, 6), gate(2, 6)),
        bits in prop::sample::subsequence(vec![0, 2, 3, 4, 5], 0..=5),
        factor in polynomial(0, 6, 2),
        addend in prop::option::of(polynomial(0, 6, 3)),
    ) {
        let member = gates.0.replace(" = ", " - (") + ")";
        let polynomial = format!("({factor})*({member}) + {}", addend.unwrap_or("0".to_owned()));
        let mut equations = vec![gates.0, gates.1, gates.2];
        equations.extend(bits.iter().map(|x| format!("x{x}^2 - x{x}")));
        let (system, options) = (system(&names(6), field, &equations), patient().order(order));
        let expected = remainder(&system, &polynomial, &options.clone().algorithm(Algorithm::Buchberger));
        prop_assert_eq!(remainder(&system, &polynomial, &options), expected);
    }
}
