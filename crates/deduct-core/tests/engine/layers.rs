//! The folders of deduct-core and of deduct-tag are layers, and each imports only from those before it.

use std::fs;
use std::path::Path;

/// Checks each `crate::name` in the code of the files below `folder`.
fn check(folder: &Path, allowed: &[&str]) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            check(&path, allowed);
            continue;
        } else if path.extension().is_none_or(|extension| extension != "rs")
            || path.ends_with("tests.rs")
        {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.lines().take_while(|&line| line != "#[cfg(test)]");
        for line in code.filter(|line| !line.trim_start().starts_with("//")) {
            // `$crate::` is a path in a user's code.
            for path_in_crate in line.replace("$crate::", "").split("crate::").skip(1) {
                let mut names = path_in_crate.split(|c: char| !c.is_alphanumeric() && c != '_');
                let is_allowed = names.next().is_some_and(|name| allowed.contains(&name));
                assert!(is_allowed, "{} may use only {allowed:?}, but has: {line}", path.display());
            }
        }
    }
}

fn check_crate(name: &str, layers: &[&str]) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").join(name).join("src");
    for entry in fs::read_dir(&source).unwrap().map(Result::unwrap) {
        let is_layer = layers.iter().any(|&layer| entry.file_name() == layer);
        assert!(is_layer || entry.path().is_file(), "{} is no layer", entry.path().display());
    }
    for (place, layer) in layers.iter().enumerate() {
        check(&source.join(layer), &layers[..=place]);
    }
}

#[test]
fn the_engine_has_no_cycle() {
    check_crate("deduct-core", &["model", "algebra", "chart", "join", "rule", "run", "engine"]);
}

#[test]
fn the_tag_library_has_no_cycle() {
    let layers = "support grammar text selection derivation unify derived parse parser";
    check_crate("deduct-tag", &layers.split(' ').collect::<Vec<_>>());
}
