use gb::{FloatRows, ReadOptions};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::answer::SolveChoices;
use crate::call::interruptible;

/// A prepared model. Arrays cross as the bytes of their floats, which needs no NumPy on this side.
#[pyclass(frozen, module = "gb_groebner._native")]
pub(crate) struct Solver(gb::Solver);

fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&float| f64::from_ne_bytes(float)).collect()
}

/// For each row its count and completeness; for each solution its multiplicity and flags; for each disc its parts.
fn arrays(chunks: &[FloatRows]) -> [Vec<u8>; 3] {
    let [mut rows, mut solutions, mut discs]: [Vec<u8>; 3] = Default::default();
    let push = |array: &mut Vec<u8>, floats: &[f64]| {
        floats.iter().for_each(|float| array.extend(float.to_ne_bytes()))
    };
    for chunk in chunks {
        chunk.rows.iter().for_each(|row| push(&mut rows, &[row.count as f64, u8::from(row.complete).into()]));
        for one in &chunk.solutions {
            push(&mut solutions, &[one.multiplicity as f64]);
            push(
                &mut solutions,
                &[one.real, one.may_be_real, one.certified].map(|flag| u8::from(flag).into()),
            );
        }
        chunk.discs.iter().for_each(|disc| push(&mut discs, &[disc.re(), disc.im(), disc.radius()]));
    }
    [rows, solutions, discs]
}

#[pymethods]
impl Solver {
    #[new]
    fn new(
        py: Python<'_>,
        text: &str,
        variables: Vec<String>,
        parameters: Vec<String>,
        named: bool,
        choices: SolveChoices,
    ) -> PyResult<Self> {
        interruptible(py, None, |options, control| {
            let reading = ReadOptions::default().variables(variables)?.named(named);
            gb::Solver::read(
                text.as_bytes(),
                parameters,
                &reading.control(control.clone()),
                &choices.apply(options),
            )
            .map(Self)
        })
    }

    fn solve<'py>(
        &self,
        py: Python<'py>,
        values: &[u8],
        radii: &[u8],
        threads: usize,
        timeout: Option<f64>,
    ) -> PyResult<(Vec<Bound<'py, PyBytes>>, Bound<'py, PyList>)> {
        let (arrays, chunks) = interruptible(py, timeout, |options, _| {
            let chunks = self.0.solve_floats(&floats(values), &floats(radii), &options.threads(threads))?;
            Ok((arrays(&chunks), chunks))
        })?;
        let notes: Vec<_> =
            chunks.iter().flat_map(|chunk| &chunk.rows).map(|row| row.note.as_deref()).collect();
        Ok((arrays.iter().map(|array| PyBytes::new(py, array)).collect(), PyList::new(py, notes)?))
    }
}
