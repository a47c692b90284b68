//! Building and reading lattices.

use std::fs::File;
use std::path::PathBuf;

use deduct_parsers::{compose, openfst};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::crew::{run, run_on_nodes};
use crate::errors::{self, ReadError, Remark};

/// The states that it leaves and enters, its word, and its cost.
type ArcRow<Word> = (u64, u64, Option<Word>, f64);

#[pyclass(frozen, eq, hash, module = "deduct._native")]
#[derive(PartialEq, Hash)]
pub struct Lattice(pub deduct_parsers::Lattice);

#[pymethods]
impl Lattice {
    #[new]
    fn new(
        py: Python<'_>,
        start: u64,
        arcs: Vec<ArcRow<String>>,
        finals: Vec<(u64, f64)>,
    ) -> PyResult<Self> {
        let built = run_on_nodes(py, arcs.len(), move || {
            let mut builder = deduct_parsers::Lattice::builder(start);
            for (from, to, word, cost) in arcs {
                match word {
                    Some(word) => builder.arc(from, to, compose(word), cost),
                    None => builder.empty_arc(from, to, cost),
                };
            }
            for (state, cost) in finals {
                builder.final_state(state, cost);
            }
            builder.build()
        })?;
        built.map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    #[staticmethod]
    fn from_text(py: Python<'_>, text: String) -> PyResult<(Self, Vec<Remark>)> {
        let read = run(py, move |_| openfst::parse_with_warnings(&text))?;
        let (lattice, warnings) = read.map_err(errors::read)?;
        Ok((Self(lattice), warnings.iter().map(errors::remark).collect()))
    }

    #[staticmethod]
    fn load_all(py: Python<'_>, path: PathBuf) -> PyResult<(Vec<Self>, Vec<Remark>)> {
        run(py, move |cancellation| {
            let file = File::open(&path).map_err(|error| {
                let message = format!("{}: error: cannot read the file: {error}", path.display());
                ReadError::new_err((message, path.clone().into_os_string()))
            })?;
            let mut reader = openfst::Lattices::new(file, path);
            let lattices = reader.by_ref().take_while(|_| !cancellation.is_cancelled());
            let lattices = lattices.map(|lattice| lattice.map(Self)).collect::<Result<_, _>>();
            let lattices = lattices.map_err(|error| errors::read(error.into()))?;
            Ok((lattices, reader.take_warnings().iter().map(errors::remark).collect()))
        })?
    }

    fn start(&self) -> u64 {
        self.0.start()
    }

    fn arcs(&self) -> Vec<ArcRow<&str>> {
        self.0.arcs().iter().map(|arc| (arc.from(), arc.to(), arc.word(), arc.cost())).collect()
    }

    fn finals(&self) -> Vec<(u64, f64)> {
        self.0.final_states().collect()
    }
}
