//! Each mistake in a rule gets one error, at the author's token, in the author's terms.

use std::fs;
use std::path::Path;
use std::process::Command;

const PREAMBLE: &str = "#![allow(unused)] use deduct_core::*; \
    #[derive(Clone, PartialEq, Eq, Hash, Item)] struct Span(char, Position, Position); \
    fn up(c: char) -> Option<char> { Some(c) } fn main() {}";

/// A rule with `»` before the token at fault, and part of the message.
const RULES: [(&str, &str); 17] = [
    ("R: Span(a, i, k), Span(a, k, j) => Span(a, i, »l)", "cannot find value `l`"),
    ("R: Span(a, i, j), b = up(»c)? => Span(b, i, j)", "cannot find value `c`"),
    (
        "R: Span(a, i, k), Span(b, k, l), Span(c, l, j), if a == »d => Span(a, i, j)",
        "cannot find value `d`",
    ),
    ("R: Span(a, i, k), Span(b, k, l), Span(c, l, j) => Span(»d, i, j)", "cannot find value `d`"),
    ("R: Span(a, i, j), b = up(»c)?, c = up(b)? => Span(b, i, j)", "`c` is never bound"),
    ("R: Span(a, i, j), j = »j + 1 => Span(a, i, j)", "`j` is computed from itself"),
    (
        "R: Span(»a, i), Span(a, i, j) => Span(a, i, j)",
        "has 2 fields, but the corresponding tuple struct has 3",
    ),
    ("R: Span(a, i, j) => »Span(a, i)", "takes 3 arguments but 2 arguments were supplied"),
    (
        "R: Span(a, i, k), »Span(b, l, j) => Span(a, i, j)",
        "shares no variable with `Span(a, i, k)`",
    ),
    ("R: Span(a, i, k), Span(b, »a, j) => Span(b, i, j)", "Position` here, but a `char` elsewhere"),
    (
        "R: Span(a, i, k), Span(b, k, l), Span(c, l, »b) => Span(a, i, l)",
        "Position` here, but a `char` elsewhere",
    ),
    (
        "R: Span(a, i, j), »a in \"ab\".bytes() => Span(a, i, j)",
        "this is a `u8` here, but a `char` elsewhere",
    ),
    ("R: Span(a, i, j) => Span(»i, i, j)", "expected `char`, found `Position`"),
    ("R: Span(a, i, j), if »up(a) => Span(a, i, j)", "expected `bool`, found `Option<char>`"),
    ("R: Span(a, i, j), »i < j => Span(a, i, j)", "or a guard `if …`"),
    ("»Span(a, i, j) => Span(a, i, j)", "expected a rule's name"),
    ("R: Span(a, i, j) => Span(a, i, j) »S: Span(a, i, j) => Span(a, j, i)", "expected `;`"),
];

const ITEMS: [(&str, &str); 2] = [
    (
        "#[derive(Clone, PartialEq, Eq, Hash, Item)] struct Timed(»std::time::Duration);",
        "cannot be a field of an item yet",
    ),
    (
        "#[derive(Field)] #[deduct(notation = »\"{1}\")] struct One(u8);",
        "expected one of the fields {0}",
    ),
];

#[test]
fn each_mistake_has_one_error_at_its_token() {
    let rules = RULES.map(|(rule, message)| {
        (format!("fn f() -> impl Rule<Span> {{ rules!({rule}) }}"), message)
    });
    let cases = Vec::from_iter(
        rules.into_iter().chain(ITEMS.map(|(item, message)| (item.into(), message))),
    );

    let (core, project) =
        (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes"));
    _ = fs::remove_dir_all(project.join("src"));
    fs::create_dir_all(project.join("src/bin")).unwrap();
    let manifest =
        "[package]\nname = \"mistakes\"\nedition = \"2024\"\n[workspace]\n[dependencies]";
    fs::write(project.join("Cargo.toml"), format!("{manifest}\ndeduct-core.path = {core:?}\n"))
        .unwrap();
    fs::copy(Path::new(core).join("../../Cargo.lock"), project.join("Cargo.lock")).unwrap();
    for (k, (source, _)) in cases.iter().enumerate() {
        let program = format!("{PREAMBLE}\n{}\n", source.replace('»', ""));
        fs::write(project.join(format!("src/bin/case_{k}.rs")), program).unwrap();
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "check",
        "--offline",
        "--bins",
        "--keep-going",
        "--message-format=short",
        "--color=never",
    ]);
    let output = cargo
        .env("CARGO_TARGET_DIR", project.join("target"))
        .current_dir(&project)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);

    let mut faults = Vec::new();
    for (k, (source, message)) in cases.iter().enumerate() {
        let file = format!("case_{k}.rs:");
        let errors =
            Vec::from_iter(said.lines().filter_map(|line| Some(line.split_once(&file)?.1)));
        let place = format!("2:{}: error", source.chars().take_while(|&c| c != '»').count() + 1);
        if !matches!(errors[..], [only] if only.starts_with(&place) && only.contains(message)) {
            faults.push(format!(
                "{source}\n  expected {place} … {message}\n  {}",
                errors.join("\n  ")
            ));
        }
    }
    assert!(
        faults.is_empty(),
        "{}\n\n{}",
        faults.join("\n"),
        said.lines().last().unwrap_or_default()
    );
}
