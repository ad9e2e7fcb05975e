//! Arithmetic cannot fail, so an exponent of a parameter past its limit only leaves a mark on the field.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use gb_arith::GeneralField;
use gb_poly::{Control, Error, Limit, Meter, Ring};

#[derive(Debug)]
struct Watch {
    /// Only its atomic mark is read.
    field: AssertUnwindSafe<GeneralField>,
    outer: Control,
}

impl Watch {
    fn check(&self) -> Result<(), Error> {
        if self.field.has_overflowed() { Err(Limit::PARAMETER_DEGREE.into()) } else { Ok(()) }
    }
}

impl Meter for Watch {
    fn spend(&self, work: u64) -> Result<(), Error> {
        self.check().and_then(|()| self.outer.spend(work))
    }
}

/// What `compute` gives in a copy of `ring`, unless something overflows there. The answer itself need not
/// show that, since an overflowed value that is really zero may have served as a pivot.
pub(crate) fn without_overflow<T>(
    ring: &Ring<GeneralField>,
    control: &Control,
    compute: impl FnOnce(&Ring<GeneralField>, &Control) -> Result<T, Error>,
) -> Result<T, Error> {
    let Some(field) = ring.field().watched() else { return compute(ring, control) };
    let watch = Arc::new(Watch { field: AssertUnwindSafe(field.clone()), outer: control.clone() });
    let result = compute(&ring.over(field), &control.clone().with_meter(watch.clone()));
    watch.check().and(result)
}
