//! Files of other formats, given as a grammar.

use deduct_formats::{Format, Reader};

use crate::{errors, folder};

const TREES: &str =
    r#"<grammar><entry name="t"><tree><node type="anchor"/></tree></entry></grammar>"#;
const LEMMAS: &str = r#"<mcgrammar><lemmas><lemma name="a" cat="v"/></lemmas></mcgrammar>"#;
const MORPHS: &str = r#"<mcgrammar><morphs><morph lex="a"/></morphs></mcgrammar>"#;

#[test]
fn each_is_named_in_one_error() {
    let files: [(&str, &[u8], &str); 16] = [
        ("g.txt", b"class c\n{ <syn>{ node } }\nvalue c", "metagrammar"),
        ("g.lex", b"*ENTRY: a\n*CAT: v", "lexConverter"),
        ("g.tag", b"N = {S}\nT = {a}\nS = S", "CL-Toolbox"),
        ("g", b"interpretation s: StringAlgebra\nS! -> r\n[s] a", "Alto"),
        ("g.trees", b"(\"t\" :UNIFICATION-EQUATIONS \"\")", "whole folder"),
        ("g.tsv", b"1\ta\t0:1.0\t(S <>):1.0", "deduct supertags"),
        ("g.txt", b"1\ta\ta\tX\tX\t_\t0\troot\t_\t_", "CoNLL-U"),
        ("g.txt", b"( (S (N a)))", "treebank"),
        ("g.xml", b"<type_info><hierarchy><entry/></hierarchy></type_info>", "type hierarchy"),
        ("g.xml", b"<grammar><entry name='f'><tree/><frame/></entry></grammar>", "frames"),
        ("g.txt", b"tree t: S { V+ }\nword a: t", "`.tag`"),
        ("g.tag", b"tree t = (S \"a\")", "`.dtag`"),
        ("g.out", TREES.as_bytes(), "`.xml`"),
        ("g.xml", LEMMAS.as_bytes(), "--lemmas"),
        ("g.dtag.gz", b"\x1f\x8b\x08\0\0\0\0\0", "gzip"),
        ("g.xml", b"PK\x03\x04\x14\0", "zip archive"),
    ];
    for (name, bytes, expected) in files {
        let path = folder(&[(name, bytes)]);
        let errors = errors(Reader::new().read(path.path().join(name)).unwrap_err());
        assert!(errors.len() == 1 && errors[0].contains(expected), "{expected}: {errors:?}");
    }
}

#[test]
fn swapped_files_are_told_where_they_go() {
    let files = folder(&[("g.xml", TREES), ("l.xml", LEMMAS), ("m.xml", MORPHS)]);
    let path = |name| files.path().join(name);
    let reader = Reader::new().with_lemmas(path("m.xml")).with_morphs(path("l.xml"));
    assert_eq!(
        errors(reader.read(path("g.xml")).unwrap_err()),
        [
            "1:1: this is an XMG morph file; it goes after --morphs",
            "1:1: this is an XMG lemma file; it goes after --lemmas"
        ]
    );
}

#[test]
fn a_name_alone_refuses_no_grammar_and_hides_no_error() {
    let files = folder(&[("good.mg", "tree t = (S \"a\")"), ("bad.mg", "tree t = (S \"a\" N*)")]);
    let read = |name| Reader::new().read(files.path().join(name));
    assert!(read("good.mg").is_ok());
    assert!(errors(read("bad.mg").unwrap_err()).iter().any(|error| error.contains("foot")));
}

#[test]
fn a_text_is_read_in_the_format_that_it_shows() {
    let xmg = r#"<grammar><entry name="x"><family>f</family><tree><node type="anchor">
        <narg><fs><f name="cat"><sym value="S"/></f></fs></narg></node></tree></entry></grammar>"#;
    for (text, name, weight) in [
        ("tree t weight 0.5 = (S \"->\")", "t", 0.5),
        ("# A comment.\nS -> tree\ntree -> '='", "S -> tree", 1.0),
        ("S -> 'a' [0.25] | 'b' [0.75]", "S -> 'a'", 0.25),
        ("tree u:\n  S { V+ }\nword 'a': u", "u", 1.0),
        (xmg, "x", 1.0),
        ("S -> 'see' '[1]'", "S -> 'see' '[1]'", 1.0),
        ("S -> '[' 'x' '=' 'y' ']' [0.995]", "S -> '[' 'x' '=' 'y' ']'", 0.995),
        ("S \\\n -> 'a' \\\n [0.995]", "S -> 'a'", 0.995),
        ("S -> 'a'\nS -> 'b' [1.0]", "S -> 'a'", 0.0),
        ("tree `a\\`:` = (S \"{\")", "a`:", 1.0),
        ("tree 'a=b':\n  S { V+ }\nword 'a': 'a=b'", "a=b", 1.0),
    ] {
        let grammar = Reader::new().read_text(text).unwrap().into_grammar();
        assert_eq!((grammar.trees()[0].name(), grammar.trees()[0].weight()), (name, weight));
    }
    let loaded = Reader::new().read_text("S -> 'a'\nS -> B").unwrap();
    assert!(loaded.warnings()[0].to_string().starts_with("<text>:2:6: warning: the non-terminal"));
}

#[test]
fn a_format_that_is_set_overrules_the_guess() {
    let files = folder(&[("g.xml", "S -> 'a' [1.0]"), ("g.cfg", "tree t = (S \"a\")")]);
    let reader = |format| Reader::new().with_format(format);
    assert!(reader(Format::Pcfg).read(files.path().join("g.xml")).is_ok());
    assert!(reader(Format::Dtag).read(files.path()).is_err());
    for (result, advice) in [
        (reader(Format::Cfg).read(files.path().join("g.cfg")), "the format `dtag`"),
        (reader(Format::Cfg).read_text("S -> 'a' [1.0]"), "the format `pcfg`"),
        (reader(Format::Pcfg).read_text("S -> 'a'"), "the format `cfg`"),
        (reader(Format::Xmg).read_text("S -> 'a'"), "the format `cfg`"),
    ] {
        let errors = errors(result.unwrap_err());
        assert!(errors.len() == 1 && errors[0].ends_with(advice), "{errors:?}");
    }
}

#[test]
fn weighted_rules_are_pointed_to_nltks_notation() {
    for text in [
        "# weight, left side, right side\n1\tROOT\tNP VP\n3\tNP\towls",
        "1.0 S --> NP VP\n0.5 NP --> owls",
        "S -> NP VP 0.9\nNP -> owls 1e-3",
        "S -> NP VP # 0.9\nNP -> owls # 0.1",
        "S -> NP VP (0.9)\nNP -> owls (0.1)",
        "S -> NP VP ; 0.9\nNP -> owls ; 0.1",
        "0.9: S -> NP VP\n0.1: NP -> owls",
        "S\tNP\tVP\t01\t1/2",
        "owls\tNP 3\nhoot\tVP 1",
    ] {
        for name in ["g.gr", "g.lex", "g.cfg", "g.pcfg"] {
            let files = folder(&[(name, text)]);
            let errors = errors(Reader::new().read(files.path().join(name)).unwrap_err());
            assert!(
                errors.len() == 1 && errors[0].contains("weighted rules"),
                "{text}: {errors:?}"
            );
        }
    }
    let errors = errors(Reader::new().read_text("D -> 0 | 1\nE -> 'a | 2").unwrap_err());
    assert!(errors[0].contains("not closed"), "{errors:?}");
}
