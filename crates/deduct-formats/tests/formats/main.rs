//! Readers and writers, through their public interface.

mod draw;
mod dtag;
mod encodings;
mod neighbours;
mod nltk;
mod openfst;
mod tulipac;
mod typos;
mod xmg;
mod xtag;

use std::fs;

use deduct_formats::ReadError;
use tempfile::TempDir;

/// A fresh folder with these files.
fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

/// Each error as `LINE:COLUMN: cause`.
fn errors(error: ReadError) -> Vec<String> {
    error
        .diagnostics()
        .iter()
        .map(|error| format!("{}:{}: {}", error.line(), error.column(), error.message()))
        .collect()
}
