//! Every order is a monomial order, and packed monomials obey it as plain ones do.
#![no_main]

use gb_arith::PrimeField;
use gb_fuzz::{Result, Unstructured, monomial, order};
use gb_poly::interned::Table;
use gb_poly::{MAX_DEGREE, Monomial, Ring};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});

fn run(bytes: &mut Unstructured) -> Result<()> {
    let variables = bytes.int_in_range(1..=70)?;
    let heaviest = *bytes.choose(&[3, 300, u32::MAX])?;
    let order = order(bytes, variables, heaviest)?;
    assert_eq!(order.to_string().parse(), Ok(order.clone()));
    let mut table = Table::new(&Ring::new(PrimeField::TWO, variables, order.clone()).unwrap());
    // Each monomial has a size of its own, so that the table widens with others already in it.
    let mut draw = || {
        let top = *bytes.choose(&[1, 3, 130, 40_000, MAX_DEGREE / 2 / variables as u32])?;
        monomial(bytes, variables, top)
    };
    let (a, b, c) = (draw()?, draw()?, draw()?);
    let (ac, bc, ranking) = (a.mul(&c).unwrap(), b.mul(&c).unwrap(), order.compare(&a, &b));

    assert_eq!(ranking.is_eq(), a == b);
    assert_eq!(order.compare(&b, &a), ranking.reverse());
    assert!(order.compare(&b, &c) != ranking || order.compare(&a, &c) == ranking);
    assert_eq!(order.compare(&ac, &bc), ranking);
    assert!(order.compare(&Monomial::one(), &a).is_le());

    let [i, j, k] = [&a, &b, &c].map(|monomial| table.intern(monomial).unwrap());
    assert_eq!((table.compare(i, j), table.compare_products((i, k), (k, j))), (ranking, ranking));
    assert_eq!(table.compare_products((i, k), (j, j)), order.compare(&ac, &b.mul(&b).unwrap()));
    assert_eq!((table.divides(i, j), table.grade(i)), (a.divides(&b), order.grade(&a)));
    let mut made = [table.multiply(i, k), table.lcm(i, j), table.colon(i, j)].map(|id| id.unwrap());
    let mut plain = [ac, a.lcm(&b).unwrap(), a.colon(&b)];
    assert_eq!(made, plain.each_ref().map(|monomial| table.intern(monomial).unwrap()));
    table.sort_descending(&mut made);
    plain.sort_by(|a, b| order.compare(b, a));
    assert_eq!(made.map(|id| table.monomial(id)), plain);
    Ok(())
}
