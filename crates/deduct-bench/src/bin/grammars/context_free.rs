//! The `deduct` command on context-free grammars, beside a specialised C++ CKY.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use deduct_bench::{cases, data, peak_megabytes_of, timed};

const ROUNDS: usize = 3;

/// The grammar, the sentences, the question, and the baseline's name for it.
const WORK: [(&str, &str, &str, &str); 3] = [
    ("gum.pcfg", "bench/cky-baseline/gum.tsv", "best", "best"),
    ("gum.pcfg", "bench/cky-baseline/gum.tsv", "weight", "weight"),
    ("commandtalk.cfg", "cases/cfg/commandtalk.tsv", "count", "weight"),
];

/// The logarithm of each sentence's value, and the seconds that parsing alone took.
fn baseline(grammar: &Path, sentences: &str, question: &str) -> (Vec<f64>, f64) {
    let mut command = Command::new("python3");
    command.arg(data("bench/cky-baseline/run.py")).arg(question).arg(grammar);
    let output = command.stdin(File::open(data(sentences)).unwrap()).output().unwrap();
    assert!(output.status.success(), "the baseline needs python3 and g++");
    let text = String::from_utf8_lossy(&output.stdout);
    let mut values: Vec<f64> =
        text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let seconds = values.pop().unwrap();
    (values, seconds)
}

/// The number that follows `field` in a line of JSON.
fn number(line: &str, field: &str) -> Option<f64> {
    let (_, rest) = line.split_once(&format!("\"{field}\":"))?;
    rest.split([',', '}']).next()?.trim_matches('"').parse().ok()
}

/// The same for deduct; then the seconds from its start until it has answered an empty sentence, and
/// its peak memory in megabytes.
fn deduct(grammar: &Path, sentences: &str, question: &str) -> (Vec<f64>, [f64; 3]) {
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/release/deduct");
    let mut command = Command::new(program);
    command.args(["parse", "--pretokenized", "--keep-blank", "--output=jsonl", "--jobs=1"]);
    command.args(["--only", question, "--grammar"]).arg(grammar);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let text: String = cases(sentences).into_iter().map(|case| case.0 + "\n").collect();

    let ((mut child, mut input, mut answers), loading) = timed(|| {
        let mut child = command.spawn().expect("run `cargo build --release -p deduct-cli` first");
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut answers = BufReader::new(output).lines().map(Result::unwrap);
        writeln!(input).unwrap();
        answers.next().unwrap();
        (child, input, answers)
    });
    let (lines, parsing) = timed(|| {
        input.write_all(text.as_bytes()).unwrap();
        answers.by_ref().take(text.lines().count()).collect::<Vec<_>>()
    });
    let megabytes = peak_megabytes_of(child.id());
    drop(input);
    assert!(child.wait().unwrap().success());
    let value = |line: &String| match question {
        "count" => number(line, "derivations").unwrap().ln(),
        "best" => number(line, "ln_weight").unwrap(),
        _ => number(line, "ln_total_weight").unwrap(),
    };
    (lines.iter().map(value).collect(), [parsing, loading, megabytes])
}

pub fn run() {
    println!(
        "| grammar | `--only` | loading | parsing | baseline | deduct ÷ baseline | peak memory |"
    );
    println!("| --- | --- | --: | --: | --: | --: | --: |");
    for (name, sentences, question, their_question) in WORK {
        let grammar = data(&format!("grammars/cfg/{name}"));
        let (mut least, mut theirs) = ([f64::INFINITY; 3], f64::INFINITY);
        for _ in 0..ROUNDS {
            let (expected, seconds) = baseline(&grammar, sentences, their_question);
            theirs = theirs.min(seconds);
            // The baseline gives the least of three runs too.
            for _ in 0..3 {
                let (values, figures) = deduct(&grammar, sentences, question);
                let is_right = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-6;
                assert!(
                    values.len() == expected.len() && values.iter().zip(&expected).all(is_right)
                );
                least = std::array::from_fn(|k| least[k].min(figures[k]));
            }
        }
        let [parsing, loading, megabytes] = least;
        println!(
            "| {name} | {question} | {loading:.2} s | {parsing:.3} s | {theirs:.3} s | {:.2} | {megabytes:.0} MB |",
            parsing / theirs
        );
    }
}
