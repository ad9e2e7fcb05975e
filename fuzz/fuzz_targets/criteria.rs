//! Whatever an engine inserts and processes, the pairs that a criterion keeps generate the syzygies.
#![no_main]

use gb_criteria::{Builtin, Pair, Pairs, Syzygies};
use gb_fuzz::{Result, Unstructured, monomial};
use gb_poly::{Control, Monomial};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});

fn run(bytes: &mut Unstructured) -> Result<()> {
    let criterion = bytes.choose(Builtin::ALL)?;
    let (variables, top) = (bytes.int_in_range(2..=8)?, bytes.int_in_range(1..=5)?);
    let (mut pairs, mut leads, mut fresh) = (Pairs::default(), Vec::<Monomial>::new(), Vec::new());
    while !bytes.is_empty() && leads.len() < 16 {
        if !fresh.is_empty() && bytes.ratio(1, 2)? {
            pairs.claim(fresh.swap_remove(bytes.choose_index(fresh.len())?));
            continue;
        }
        // An engine inserts only leads that it cannot reduce.
        let lead = monomial(bytes, variables, top)?;
        if lead.is_one() || leads.iter().any(|known| known.divides(&lead)) {
            continue;
        }
        pairs.insert(&lead, criterion);
        leads.push(lead);
        fresh.extend(pairs.take_fresh());

        let syzygies = Syzygies::new(&leads);
        let is_kept = |&p: &Pair| pairs.is_queued(p) || pairs.is_processed(p) || pairs.is_coprime(p);
        let kept: Vec<_> = syzygies.critical().filter(is_kept).collect();
        assert_eq!(syzygies.missing(&kept, &Control::default()), Ok(Vec::new()), "{criterion} on {leads:?}");
        assert!(leads.iter().all(|lead| pairs.active().iter().any(|&f| pairs.lead(f).divides(lead))));
    }
    Ok(())
}
