//! Every algorithm gives the same basis, and `verify` accepts it.
#![no_main]

use gb::{
    Algorithm, BigRational, Criterion, Error, ErrorKind, Format, Options, ReadOptions, SignatureOrder, System,
};
use gb_fuzz::{Result, Unstructured, brief, monomial, order};

/// One for each kernel, and both sides of each kernel's greatest prime.
const DOMAINS: [&str; 10] =
    ["boolean", "2", "3", "Q", "251", "65521", "65537", "2147483647", "4294967311", "18446744073709551557"];

/// Each but the last has a generator `t`.
const GENERAL: [&str; 6] = [
    "0(t)",
    "2(t)",
    "0[t]/(t^2-2)",
    "2[t]/(t^8+t^4+t^3+t+1)",
    "7[t]/(t^2+1)",
    "170141183460469231731687303715884105727",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});

fn run(bytes: &mut Unstructured) -> Result<()> {
    let variables = bytes.int_in_range(1..=5)?;
    let common = Options::default()
        .order(order(bytes, variables, 4)?)
        .threads(bytes.int_in_range(1..=2)?)
        .seed(bytes.arbitrary::<u8>()?.into());
    let (criterion, proof) = (*bytes.choose(Criterion::ALL)?, bytes.ratio(1, 4)?);
    let signature_order = *bytes.choose(SignatureOrder::ALL)?;
    let system = if bytes.ratio(1, 4)? {
        over_general_field(bytes, variables)?
    } else {
        system(bytes, variables, &DOMAINS)?
    };
    let mut input = Vec::new();
    system.write(Format::Text, &mut input).unwrap();
    let case = format!("{}{criterion} {signature_order} {proof} {common:?}", String::from_utf8_lossy(&input));

    let chosen = common.clone().criterion(criterion).signature_order(signature_order).proof(proof);
    let mut agreed = None;
    for &algorithm in Algorithm::ALL {
        let found = system.basis(&chosen.clone().algorithm(algorithm).control(brief()));
        let Some(basis) = unless_stopped(found, &case) else { break };
        let text = basis.to_string();
        assert_eq!(agreed.get_or_insert_with(|| text.clone()), &text, "{algorithm} on {case}");
    }
    if let Some(text) = agreed {
        let verdict = text.parse().and_then(|basis| system.verify(&basis, &common.control(brief())));
        assert_eq!(unless_stopped(verdict, &case).and_then(|verdict| verdict.flaw()), None, "{case}");
    }
    Ok(())
}

fn unless_stopped<T>(outcome: std::result::Result<T, Error>, case: &str) -> Option<T> {
    outcome.map_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{error} on {case}")).ok()
}

/// A system over Q, read again with its first variable as the field's generator.
fn over_general_field(bytes: &mut Unstructured, variables: usize) -> Result<System> {
    let (field, mut text) = (*bytes.choose(&GENERAL)?, Vec::new());
    let system = system(bytes, variables, &["Q"])?;
    system.write(Format::Text, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap().replace('a', if field.contains('t') { "t" } else { "a" });
    let options = ReadOptions::default().variables(system.variables()).unwrap().field(field).unwrap();
    Ok(System::read(text.as_bytes(), &options).unwrap())
}

fn system(bytes: &mut Unstructured, variables: usize, domains: &[&str]) -> Result<System> {
    let domain = bytes.choose(domains)?.parse().unwrap();
    let top = bytes.int_in_range(1..=[40, 6, 3, 2, 2][variables - 1])?;
    let mut polynomials = Vec::new();
    while !bytes.is_empty() && polynomials.len() < 6 {
        let terms = (0..bytes.int_in_range(0..=5)?).map(|_| {
            let coefficient = BigRational::from_integer(bytes.arbitrary::<i8>()?.into());
            Ok((coefficient, monomial(bytes, variables, top)?))
        });
        polynomials.push(terms.collect::<Result<Vec<_>>>()?);
    }
    Ok(System::from_terms(["a", "b", "c", "d", "e"].into_iter().take(variables), domain, polynomials)
        .unwrap())
}
