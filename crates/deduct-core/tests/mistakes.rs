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

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    fs::create_dir_all(&folder).unwrap();
    let mut faults = Vec::new();
    for (source, message) in cases {
        let said = check(&folder, &format!("{PREAMBLE}\n{}\n", source.replace('»', "")));
        let errors = Vec::from_iter(said.lines().filter_map(|line| line.strip_prefix("case.rs:")));
        let place = format!("2:{}: error", source.chars().take_while(|&c| c != '»').count() + 1);
        if !matches!(errors[..], [only] if only.starts_with(&place) && only.contains(message)) {
            faults.push(format!("{source}\n  expected {place} … {message}\n{said}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_score_as_a_label_is_warned_of_where_equal_steps_merge() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scores");
    fs::create_dir_all(&folder).unwrap();
    for (label, rule, warns) in [
        (
            "f64",
            "R: a in 0..30, i in [Position::START] => Span('x', i, i) @ f64::from(a).sin()",
            true,
        ),
        ("f32", "R: {Span(_, _, j)} => Span('x', j, j) @ 0.5", true),
        (
            "semiring::Viterbi",
            "R: {Span(_, _, j)}, w in [0.5] => Span('x', j, j) @ semiring::Viterbi::new(w)",
            true,
        ),
        ("f64", "R: Span(a, i, j), w in [0.5, 0.5] => Span(a, i, j) @ w", false),
        ("u8", "R: a in 0..30, i in [Position::START] => Span('x', i, i) @ a", false),
    ] {
        let program =
            format!("{PREAMBLE}\nfn f() -> impl Rule<Span, {label}> {{ rules!({rule}) }}\n");
        let said = check(&folder, &program);
        let has_warning =
            said.starts_with("case.rs:2:") && said.contains("equal scores would count as one");
        assert!(!said.contains("error") && has_warning == warns, "{rule}\n{said}");
    }
}

/// What the compiler says of `program`. It is called directly, since Cargo would build deduct-core again.
fn check(folder: &Path, program: &str) -> String {
    let built = std::env::current_exe().unwrap().with_file_name("");
    let is_core = |name: &str| name.starts_with("libdeduct_core-") && name.ends_with(".rlib");
    let files = fs::read_dir(&built).unwrap().map(Result::unwrap);
    let cores = files.filter(|file| is_core(&file.file_name().to_string_lossy()));
    let core = cores.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap();

    fs::write(folder.join("case.rs"), program).unwrap();
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["case.rs", "--edition=2024", "--emit=metadata", "--error-format=short"])
        .arg(format!("--extern=deduct_core={}", core.path().display()))
        .arg(format!("-Ldependency={}", built.display()))
        .current_dir(folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&output.stderr).into()
}
