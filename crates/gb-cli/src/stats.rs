//! The line of `--stats`.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::Duration;

use gb::{Control, Counter};

const COUNTERS: [(&str, Counter); 8] = [
    ("pairs_processed", Counter::PairsProcessed),
    ("zero_reductions", Counter::ZeroReductions),
    ("signature_elements", Counter::SignatureElements),
    ("primes", Counter::Primes),
    ("symbolic_zeros", Counter::SymbolicZeros),
    ("substitutions", Counter::Substitutions),
    ("restarts", Counter::Restarts),
    ("resumed", Counter::Resumed),
];

/// The statistics that come from the answer. The others come from the control.
#[derive(Default)]
pub(crate) struct Stats(BTreeMap<&'static str, String>);

impl Stats {
    /// Numbers, flags, plain words and lists of them look the same in `Debug` as in JSON.
    pub(crate) fn set(&mut self, key: &'static str, value: impl Debug) {
        self.0.insert(key, format!("{value:?}"));
    }

    pub(crate) fn line(mut self, control: &Control, elapsed: Duration) -> String {
        self.set("seconds", elapsed.as_micros() as f64 / 1e6);
        if let Some(kernel) = control.kernel() {
            self.set("kernel", kernel);
        }
        for (key, counter) in COUNTERS {
            if let Some(total) = control.counted(counter) {
                self.set(key, total);
            }
        }
        let fields: Vec<_> = self.0.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
        format!("{{{}}}", fields.join(","))
    }
}
