//! The line of `--stats`.

use std::time::Duration;

use gb::{Control, Counter};
use serde_json::{Map, Value};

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
pub(crate) struct Stats(Map<String, Value>);

impl Stats {
    pub(crate) fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.0.insert(key.to_owned(), value.into());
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
        Value::Object(self.0).to_string()
    }
}
