//! Feeds arbitrary bytes to the reader that `$READER` names. Nothing may panic or hang, and a grammar
//! that is read must give the same answers when it is written as `.dtag`.
//!
//! Where a format has several files, the byte 0x1e separates them.

#![no_main]

use std::fs;
use std::sync::LazyLock;

use deduct_cyk::Cyk;
use deduct_formats::openfst::Lattices;
use deduct_formats::{Diagram, Lines, Reader, brackets, conllu, dtag};
use deduct_supertag::Sentences;
use deduct_tag::{Count, Grammar, Input, Limits, Parser};
use flate2::Compression;
use flate2::read::GzEncoder;
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

const XTAG: [&str; 9] = [
    "english.gram",
    "grammar/nouns.trees",
    "grammar/Tv_p.trees",
    "grammar/Tvp.trees",
    "syntax/syntax.flat",
    "syntax/defaults.dat",
    "syntax/templates.lex",
    "morphology/morph.flat",
    "syntax_morph.mapping",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let at = |name| FOLDER.path().join(name);
    match std::env::var("READER").unwrap_or_default().as_str() {
        "dtag" => grammar(Reader::new(), "g.dtag", &["g.dtag"], bytes),
        "tulipac" => grammar(Reader::new(), "g.tag", &["g.tag", "other.tag"], bytes),
        "nltk" => {
            grammar(Reader::new(), "g.cfg", &["g.cfg"], bytes);
            grammar(Reader::new(), "g.pcfg", &["g.pcfg"], bytes);
        }
        "xtag" => grammar(Reader::new(), "", &XTAG, bytes),
        "xmg" => {
            let reader = Reader::new().with_lemmas(at("lemmas.xml")).with_morphs(at("morphs.xml"));
            grammar(
                reader.with_start(["s"]),
                "g.xml",
                &["g.xml", "lemmas.xml", "morphs.xml"],
                bytes,
            )
        }
        "supertags" => supertags(bytes),
        "sentences" => sentences(bytes),
        "lattices" => lattices(bytes),
        _ => {
            panic!("set READER to dtag, nltk, tulipac, xtag, xmg, supertags, sentences or lattices")
        }
    }
});

fn limits() -> Limits {
    Limits::default().with_items(3000).with_memory(4 << 20)
}

fn grammar(reader: Reader, main: &str, files: &[&str], bytes: &[u8]) {
    let mut parts = bytes.split(|&byte| byte == 0x1e);
    for path in files.iter().map(|name| FOLDER.path().join(name)) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, parts.next().unwrap_or_default()).unwrap();
    }
    let loaded = match reader.with_typo_warnings(true).read(FOLDER.path().join(main)) {
        Ok(loaded) => loaded,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    loaded.warnings().iter().for_each(|warning| assert!(!warning.to_string().is_empty()));
    let grammar = loaded.grammar();
    let text = dtag::write(grammar);
    let again = dtag::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let words: Vec<_> = grammar.vocabulary().take(3).collect();
    for length in 0..=words.len() {
        let input = Input::from_tokens(words[..length].iter().copied());
        if let [Some(first), Some(second)] = [grammar, &again].map(|either| count(either, &input)) {
            assert_eq!(first, second, "{words:?}\n{text}");
        }
    }
}

fn count(grammar: &Grammar, input: &Input) -> Option<Count> {
    let parse = Parser::new(grammar, Cyk).unwrap().with_limits(limits()).parse(input).ok()?;
    parse.clash();
    for derivation in parse.best(2).unwrap_or_default() {
        Diagram::from(&derivation.derived()).to_text(80);
        assert_eq!(brackets::write(&derivation.derived()).lines().count(), 1);
        let rows = conllu::write(&derivation).lines().filter(|line| line.contains('\t')).count();
        assert_eq!(rows, derivation.input().len().max(1));
    }
    parse.count().cloned()
}

fn supertags(bytes: &[u8]) {
    let parser = deduct_supertag::Parser::new().with_limits(limits());
    for sentence in Sentences::new(bytes, "tags") {
        match sentence.map(|sentence| parser.parse(&sentence)) {
            Ok(Ok(outcome)) => _ = outcome.analysis().map(|best| best.diagram().to_text(80)),
            Ok(Err(_)) => {}
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}

fn sentences(bytes: &[u8]) {
    static GRAMMAR: LazyLock<Grammar> =
        LazyLock::new(|| dtag::parse(r#"tree t = (S "a" "é" "'s" "." "(")"#).unwrap());
    let lines: Vec<_> = Lines::new(bytes, "sentences").take(1000).collect();
    for line in &lines {
        match line {
            Ok(line) => _ = GRAMMAR.unknown_tokens(&GRAMMAR.tokenize(line.text())),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    // Only one layer of gzip is unpacked.
    if !bytes.starts_with(b"\x1f\x8b") {
        let packed = GzEncoder::new(bytes, Compression::fast());
        assert_eq!(Lines::new(packed, "sentences").take(1000).collect::<Vec<_>>(), lines);
    }
}

fn lattices(bytes: &[u8]) {
    static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
        dtag::parse(r#"tree e = (S "")  tree a = (S "a" S*@NA "b")  tree one = (S "1" S!)"#)
            .unwrap()
    });
    for lattice in Lattices::new(bytes, "lattices") {
        match lattice {
            Ok(lattice) => _ = count(&GRAMMAR, &lattice.into()),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}
