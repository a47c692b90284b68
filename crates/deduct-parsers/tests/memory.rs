//! A sentence takes at most twice its limit on memory, as a counting allocator sees it.
//! `PROPTEST_CASES=5000` makes the long run.
//!
//! This is a program of its own, since the allocator would slow the other tests down.

use deduct_parsers::{
    Cfg, Grammar, Input, Lattice, Limits, Parser, Rejection, Stop, TagSchema, dtag, nltk, schemata,
};
use deduct_testing::Grammars;

/// It asks a parser something, and tells which limit that met.
type Mode = fn(&Parser, &Input) -> Option<Stop>;

const MODES: [(&str, Mode); 10] = [
    ("recognize", |parser, input| parser.recognize(input).err()?.stop()),
    ("count", |parser, input| parser.count(input).err()?.stop()),
    ("best", |parser, input| parser.best(input).err()?.stop()),
    ("weight", |parser, input| parser.ln_total_weight(input).err()?.stop()),
    ("trace", |parser, input| parser.trace(input).err()?.stop()),
    ("ranking", |parser, input| parser.parse(input).map(|all| all.ranking(500)).err()?.stop()),
    ("marginals", |parser, input| parser.parse(input).map(|all| all.marginals()).err()?.stop()),
    ("packed", |parser, input| parser.parse(input).map(|all| all.forest().is_ok()).err()?.stop()),
    ("reason", |parser, input| parser.parse(input).map(|all| Rejection::of(&all)).err()?.stop()),
    ("samples", |parser, input| {
        parser.parse(input).map(|all| all.try_samples(0).map(|mut all| all.next())).err()?.stop()
    }),
];

fn parsers(grammar: &Grammar) -> Vec<Parser> {
    let all = schemata().iter().copied().chain([&Cfg as &dyn TagSchema]);
    all.filter_map(|schema| Parser::new(grammar, schema).ok()).collect()
}

/// The runs so far.
#[derive(Default)]
struct Runs {
    all: usize,
    out_of_memory: usize,
    too_large: Vec<String>,
}

impl Runs {
    fn new() -> Self {
        // A process's first run on lanes allocates memory that it never touches.
        let parser = Parser::new(&nltk::parse_cfg("S -> S S | 'a'").unwrap(), Cfg).unwrap();
        parser.with_plan(deduct_parsers::Plan::Lanes).recognize("a a a").unwrap();
        Self::default()
    }

    fn add(&mut self, case: &str, parser: &Parser, input: &Input, mode: usize, limit: usize) {
        let limits = Limits::default().with_memory(limit).with_firings(300_000);
        let (parser, (name, ask)) = (parser.clone().with_limits(limits), MODES[mode]);
        parser.prepare(input);
        let mut stop = None;
        let peak = allocation_counter::measure(|| stop = ask(&parser, input)).bytes_max;
        self.all += 1;
        self.out_of_memory += usize::from(stop == Some(Stop::Memory));
        if peak > 2 * limit as u64 {
            let schema = parser.schema().name();
            self.too_large.push(format!("{case}, {schema}, {name}: {peak} bytes under {limit}"));
        }
    }

    #[track_caller]
    fn check(self) {
        assert!(self.too_large.is_empty(), "of {} runs:\n{}", self.all, self.too_large.join("\n"));
        assert!(10 * self.out_of_memory >= self.all, "few of the runs met their limit");
    }
}

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// A sentence or a lattice, of a few words or of thousands.
    fn input(&mut self, words: &[&str]) -> Input {
        let length = 4 << self.below(10);
        if self.below(3) > 0 {
            return Input::from_tokens((0..length).map(|_| words[self.below(words.len())]));
        }
        let (mut lattice, states) = (Lattice::builder(0), 1 + self.below(length));
        for arc in 0..length {
            let from = arc % states;
            let to = (from + 1 + arc / states % 3).min(states);
            match self.below(8) {
                0 => lattice.empty_arc(from as u64, to as u64, 0.5),
                _ => lattice.arc(from as u64, to as u64, words[self.below(words.len())], 0.5),
            };
        }
        (1..=states).rev().step_by(5).for_each(|state| _ = lattice.final_state(state as u64, 0.0));
        lattice.build().unwrap().into()
    }
}

#[test]
fn random_grammars_stay_within_twice_the_limit() {
    let cases = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
    let mut runs = Runs::new();
    for seed in 0..cases {
        let mut random = Random(seed);
        let words = &["a", "b"][..1 + random.below(2)];
        let grammars = [Grammars::any(), Grammars::context_free(), Grammars::wide_split_spine()];
        let grammars = grammars[seed as usize % 3].clone().with_alphabet(words.iter().copied());
        let input = random.input(words);
        for parser in parsers(&grammars.generate(seed)) {
            let parser = parser.with_sharing(random.below(4) > 0);
            let (mode, limit) = (random.below(MODES.len()), (256 << 10) << random.below(5));
            runs.add(&format!("seed {seed}"), &parser, &input, mode, limit);
        }
    }
    runs.check();
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|k| line(k) + "\n").collect()
}

/// Random grammars are too small for their tables to matter.
#[test]
fn large_tables_stay_within_twice_the_limit() {
    let cfg = |text: String| nltk::parse_cfg(&text).unwrap();
    let same = |count| Input::from_tokens(vec!["a"; count]);
    let mut parallel = Lattice::builder(0);
    (0..1000).for_each(|_| _ = parallel.arc(0, 1, "a", 0.0));
    parallel.final_state(1, 0.0);
    let homonyms = cfg(lines(500, |k| format!("N{k} -> 'a' | N{}", k + 1)) + "N500 -> 'a'");
    let selective = |k| format!(r#"tree b{k} = (S (S@SA{{b{k}}} "a") (S S* "a"))"#);
    let cases = [
        (
            "many words",
            cfg("S -> W S | W\n".to_owned() + &lines(5000, |k| format!("W -> 'w{k}'"))),
            Input::from_tokens((0..4000).map(|k| format!("w{k}"))),
        ),
        ("many leaves for each token", homonyms.clone(), same(2000)),
        ("many leaves for each arc", homonyms, parallel.build().unwrap().into()),
        (
            "large states",
            cfg(lines(400, |k| format!("N{k} -> 'a' N{0} | N{0}", k + 1)) + "N400 -> 'a'"),
            same(20),
        ),
        (
            "many sets of trees",
            dtag::parse(&(lines(400, selective) + r#"tree a = (S "a")"#)).unwrap(),
            same(3),
        ),
        (
            "many anchorings",
            dtag::parse(r#"tree t = (S A+ A+ A+)  entry "a" "a" "a" = t"#).unwrap(),
            same(25),
        ),
    ];
    let mut runs = Runs::new();
    for (case, grammar, input) in &cases {
        for parser in parsers(grammar) {
            runs.add(case, &parser, input, 0, 2 << 20);
            runs.add(case, &parser.with_sharing(false), input, 5, 1 << 20);
        }
    }
    runs.check();
}
