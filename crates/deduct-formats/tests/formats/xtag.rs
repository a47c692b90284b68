//! The XTAG reader, on a made-up release.

use deduct_formats::{Diagnostic, Reader, dtag};

use crate::{errors, folder};

const GRAM: &str = r#"; A comment with a ) in it.
(defgrammar tiny
  (:default-pathname "" :start-feature "<mode> = ind <wh> = <invlink>")
  (:tree-files "nouns" (:default-pathname "grammar" :type "trees"))
  (:family-files "Tv_p" "TVP" (:default-pathname "grammar" :type "trees"))
  (:lexicon-files "syntax") (:morphology-files "morph") (:templates-files "templates") (:syntax-default "defaults"))"#;

const NOUNS: &str =
    "(\"\u{2}N\" :UNIFICATION-EQUATIONS \"NP.b:<agr> = N.t:<agr>\" :COMMENTS \"a \\\" (; b\")
 ((((\"NP\" . \"\"))) ((((\"N\" . \"\")) :headp T)))";

const PARTICLE: &str = "(\"\u{2}vP\" :UNIFICATION-EQUATIONS \"\n S_r.b:<agr num>=sg/pl\n\n Gone:<x> = NP_0:<case>\n\")
 ((((\"S\" . \"r\")) :constraints \"NA\") ((((\"NP\" . \"0\")) :substp T)) ((((\"V\" . \"\")) :headp T)) ((((\"P\" . \"1\")) :headp T :constraint-type :NA)))";

const PASSIVE: &str = "(\"\u{3}vp\")
 ((((\"S\" . \"r\"))) ((((\"S\" . \"f\")) :footp T :constraint-type :NA)) ((((\"\u{6}\" . \"\")))) ((((\"by\" . \"\")))) ((((\"V\" . \"\")) :headp T)))";

fn release() -> Vec<(&'static str, &'static str)> {
    vec![
        ("english.gram", GRAM),
        ("grammar/nouns.trees", NOUNS),
        ("grammar/Tv_p.trees", PARTICLE),
        ("grammar/Tvp.trees", PASSIVE),
        ("syntax/syntax.flat", "<<INDEX>>up <<ENTRY>>wake<<POS>>V<<ENTRY>>up<<POS>>P1<<FAMILY>>TvP Tvp<<FEATURES>>#V_ind #A_compar-\n"),
        ("syntax/defaults.dat", "<<INDEX>>%s<<ENTRY>>%s<<POS>>N<<TREES>>\u{2}N<<FEATURES>>#N_definite+\n"),
        (
            "syntax/templates.lex",
            "; A comment\n@sg\t<num> = sg!\n@3sg <agr> = @sg, <p> = 3! rest\n@IND @3sg!\n@BASE <m> = base!\n@SBJNCT <m> = sub!\n@comp <c> = +!
#V_ind V.b:<mode>=ind, V.b:<a> = S.t:<a>!\n#N_definite+ N.b:<definite>=+!\n#A_compar- A.b:<c>=-!",
        ),
        ("morphology/morph.flat", "wake \t\twake\tV INF#wake\tPropN 3sg PASSIVE\n"),
        ("syntax_morph.mapping", "N -> N PropN\nV -> V\n"),
    ]
}

#[test]
fn a_release_becomes_a_grammar() {
    let loaded = Reader::new().read(folder(&release()).path()).unwrap();
    assert_eq!(dtag::write(loaded.grammar()), include_str!("xtag.dtag"));
}

#[test]
fn faults_name_their_file() {
    let broken = |name, contents| {
        let mut files = release();
        files.retain(|file| file.0 != name);
        files.extend(Some((name, contents)).filter(|_| contents != "missing"));
        Reader::new().read(folder(&files).path()).unwrap_err()
    };
    assert_eq!(
        errors(broken("grammar/nouns.trees", "missing")),
        ["4:17: the release has no file `grammar/nouns.trees`"]
    );
    assert_eq!(
        errors(broken("grammar/nouns.trees", "(\"a\")\n ((")),
        ["2:3: this `(` is not closed"]
    );
    assert_eq!(
        errors(broken("english.gram", "missing")),
        ["1:1: this folder is not an XTAG release: it has no `english.gram`"]
    );
    let error = broken("grammar/Tvp.trees", "\n)");
    assert!(error.diagnostics()[0].path().ends_with("grammar/Tvp.trees"));
    assert_eq!(errors(error), ["2:1: this `)` closes nothing"]);
}

const TOY_GRAM: &str = r#"(defgrammar toy (:tree-files "t") (:lexicon-files "l") (:morphology-files "m") (:templates-files "x"))"#;
const TOY_TREES: &str = "(\"\u{2}V\") ((((\"S\" . \"\"))) ((((\"V\" . \"\")) :headp T)))
(\"\u{2}VV\") ((((\"S\" . \"\"))) ((((\"V\" . \"1\")) :headp T)) ((((\"V\" . \"2\")) :headp T)))\n";

/// Reads a faultless release in which these files are replaced, as `.dtag` and as warnings.
fn toy(changes: &[(&'static str, &str)]) -> (String, Vec<String>) {
    let mut files = vec![
        ("toy.gram", TOY_GRAM),
        ("grammar/t.trees", TOY_TREES),
        ("syntax/l.flat", "<<INDEX>>dax<<ENTRY>>dax<<POS>>V<<TREES>>\u{2}V"),
        ("morphology/m.flat", "daxa  dax V 1"),
        ("syntax/x.lex", "@1 <m>=a!"),
    ];
    files.extend(changes);
    let loaded = Reader::new().read(folder(&files).path()).unwrap();
    let describe = |warning: &Diagnostic| {
        let file = warning.path().file_name().unwrap().display();
        format!("{file}:{}:{}: {}", warning.line(), warning.column(), warning.message())
    };
    (dtag::write(loaded.grammar()), loaded.warnings().iter().map(describe).collect())
}

#[track_caller]
fn assert_has(text: &str, lines: &[&str]) {
    for line in lines {
        assert!(text.lines().any(|other| other == *line), "no `{line}` in\n{text}");
    }
}

/// Each warning begins as expected.
#[track_caller]
fn assert_warnings(warnings: &[String], expected: &[&str]) {
    let agree = warnings.iter().zip(expected).all(|(warning, start)| warning.starts_with(start));
    assert!(agree && warnings.len() == expected.len(), "{warnings:#?}");
}

#[test]
fn without_a_mapping_a_tag_stands_for_itself() {
    for changes in [&[][..], &[("syntax_morph.mapping", " \n")]] {
        let (text, warnings) = toy(changes);
        assert_has(&text, &["form \"daxa\" = \"dax\"/V & `@1`"]);
        assert_warnings(&warnings, &[]);
    }
}

#[test]
fn odd_forms_are_skipped_with_one_warning_for_each_cause() {
    let forms =
        format!("a  \\dax\\ V 9\nb  dax X#dax W\nlone\nc  dax V INF\n{}", "d  dax Y\n".repeat(300));
    let (text, warnings) = toy(&[
        ("morphology/m.flat", &forms),
        ("syntax_morph.mapping", "V -> W\nN -> W\nstray"),
        ("syntax/x.lex", "@INF <m>=inf!"),
    ]);
    let read = ["form \"a\" = \"dax\"/V", "form \"b\" = \"dax\"/V", "form \"b\" = \"dax\"/N"];
    assert_has(&text, &read);
    assert_has(&text, &["form \"c\" = \"dax\"/V & `@INF`"]);
    assert!(!text.contains("form \"d\""));
    assert_warnings(
        &warnings,
        &[
            "m.flat:1:10: the tag `V` is not in syntax_morph.mapping, so it stands for itself (the first of 2)",
            "m.flat:1:12: no template is named `@9`",
            "m.flat:2:8: the tag `X` is not in syntax_morph.mapping and labels no anchor, so this analysis is skipped (the first of 301; also `Y`)",
            "m.flat:3:5: expected a stem and a tag for `lone`",
            "syntax_morph.mapping:3:1: expected `category -> tag …`",
        ],
    );
}

#[test]
fn an_odd_entry_keeps_what_can_be_read() {
    let entries = "<<INDEX>>a<<ENTRY>>a<<POS>>V<<TREES>>\u{2}V \u{2}gone<<FEATURES>>#none<<NOTE>>x
<<INDEX>>b<<ENTRY>>b<<POS>>V<<FAMILY>>Tgone
<<INDEX>>c<<ENTRY>>c<<POS>>V<<TREES>>\u{2}VV[V_1 = zi] \u{2}V
<<INDEX>>%s<<ENTRY>>%s<<POS>>V<<TREES>>V
<<INDEX>>d<<ENTRY>>e<<POS>>V<<TREES>>\u{2}V
<<INDEX>>f<<ENTRY>>f<<POS>>N<<TREES>>\u{2}V
<<INDEX>>\u{6}<<ENTRY>>\u{6}<<POS>>V<<TREES>>\u{2}V
<<INDEX>>g<<ENTRY>>g<<POS>>V<<TREES>>\u{2}VV[V_1 zi
rubbish";
    let (text, warnings) = toy(&[("syntax/l.flat", entries)]);
    assert_has(
        &text,
        &[
            "entry V:\"a\"/V = alphaV",
            "entry V:\"b\"/V =",
            "entry V:\"c\"/V = alphaV",
            "entry \"c\"/V V_1:\"zi\"/V = alphaVV",
            "form \"zi\" = \"zi\"/V",
            "entry V:*/V = alphaV",
        ],
    );
    assert_warnings(
        &warnings,
        &[
            "l.flat:1:41: no tree is named `alphagone`",
            "l.flat:1:58: no template is named `#none`",
            "l.flat:1:65: the field `NOTE`",
            "l.flat:2:39: no family is named `Tgone`",
            "l.flat:4:40: no tree is named `V`, so it is read as `alphaV`",
            "l.flat:5:10: the index `d` is no word of this entry",
            "l.flat:6:1: the entry for `f` selects nothing",
            "l.flat:7:20: this entry selects nothing",
            "l.flat:8:41: expected co-anchors `[node = word, …]`; this tree is skipped (the first of 2)",
        ],
    );
}

#[test]
fn every_mark_of_a_tree_is_read_or_warned_of() {
    let trees = r#"("oa" :UNIFICATION-EQUATIONS "S:<a> = b
S <c> = d
T:<e> = f" :WEIGHT 2)
((((("S" . "")) :constraint-type :OA :substp T) (((("\"" . ""))))
 (((("S" . "")) :headp T :constraint-type :SA)) (((("V" . "")) :headp T :constraints "NA")))
("foot") (((("S" . ""))) (((("T" . "")) :footp T)))
stray
("twice") (((("S" . ""))) (((("a" . "")))))
("twice") (((("S" . ""))) (((("b" . "")))))"#;
    let trees = TOY_TREES.to_owned() + &trees.replace("(((((", "((((");
    let (text, warnings) = toy(&[("grammar/t.trees", &trees)]);
    assert_has(
        &text,
        &[r#"tree oa = (S:S@OA "\"" S:S+[a=b] V:V+) & T[e=f]"#, r#"tree twice = (S:S "b")"#],
    );
    assert_warnings(
        &warnings,
        &[
            "t.trees:4:3: expected `:`, found `<`; this equation is skipped",
            "t.trees:5:1: tree `oa` has no node `T`",
            "t.trees:5:12: the key `:WEIGHT` is unknown",
            "t.trees:6:1: another node is named `S` too",
            "t.trees:6:45: `:substp` is skipped, since this node has children",
            "t.trees:7:43: the constraint `:SA`",
            "t.trees:7:87: the constraint `NA` has no `:constraint-type`",
            "t.trees:8:26: the foot is `T` but the root is `S`; tree `foot` is skipped (the first of 2)",
            "t.trees:11:3: tree `twice` is defined again",
        ],
    );
}

#[test]
fn a_template_runs_to_its_end_mark() {
    let templates = "@1 <m>=a!\n@1 <m>=b,\n  @2! ; fine\n@2 <n>=c\n#empty!\nstray\n@3 <k>=d, @3!\n#far Q:<a>=b!";
    let (text, warnings) = toy(&[("syntax/x.lex", templates)]);
    assert_has(&text, &["template `@1` = +[][m=b, n=c]", "template empty ="]);
    assert_warnings(
        &warnings,
        &[
            "x.lex:2:1: template `@1` is defined again",
            "x.lex:6:1: expected a template `#name …!` or `@name …!`; this text is skipped (the first of 2; also `@3`)",
            "x.lex:8:6: no tree has a node `Q`",
        ],
    );
}

#[test]
fn the_gram_file_says_where_the_files_are() {
    let gram = r#"(defgrammar toy (:default-pathname "" :start-feature "<a> = b S:<c> = d")
(:tree-files "t.trees") (:tree-files "t" "u" (:default-pathname (concatenate 'string dir "more") :type "tr"))
(:family-files "Tgone") (:weights "w") (:lexicon-files "l"))"#;
    let more = r#"("u") (((("S" . ""))) (((("u" . "")))))"#;
    let (text, warnings) = toy(&[("toy.gram", gram), ("more/u.tr", more), ("z.gram", "")]);
    assert_has(
        &text,
        &["start-features [a=b]", "tree alphaV = (S:S V:V+)", "tree u = (S:S \"u\")"],
    );
    assert_warnings(
        &warnings,
        &[
            "toy.gram:1:1: this file is read, and `z.gram` beside it is not",
            "toy.gram:1:55: a start feature is a bare `<path>`",
            "toy.gram:3:17: the release has no file `grammar/Tgone.trees`",
            "toy.gram:3:26: the section `:weights` is unknown",
        ],
    );
}

#[test]
fn an_exclamation_mark_follows_no_other_mark() {
    let entry = |word| {
        format!("<<INDEX>>{word}<<ENTRY>>{word}<<POS>>V<<TREES>>\u{2}V<<FEATURES>>#Sf_term_excl\n")
    };
    let (text, _) = toy(&[
        ("syntax/l.flat", &(entry("!") + &entry(":"))),
        ("syntax/x.lex", "#Sf_term_excl S:<t>=excl!\n#Sf_term_none S:<t>=nil!"),
    ]);
    let expected =
        ["entry V:\"!\"/V = alphaV & Sf_term_none", "entry V:\":\"/V = alphaV & Sf_term_excl"];
    assert_has(&text, &expected);
}

#[test]
fn typed_text_is_spelled_with_the_words_that_the_release_has() {
    let words = "he said do can will not 'll 's 't Mr . , -- ' ` `` '' -LRB- -RRB-";
    let forms: String = words.split(' ').map(|word| format!("{word}  dax V\n")).collect();
    let (text, _) = toy(&[("morphology/m.flat", &forms)]);
    assert!(!text.contains("shan't"));
    let grammar = dtag::parse(&text).unwrap();
    for (typed, expected) in [
        ("He’ll (not) [do].", "He 'll -LRB- not -RRB- -LRB- do -RRB- ."),
        ("'(he)' do(he)", "` -LRB- he -RRB- ' do -LRB- he -RRB-"),
        ("Won't, can't, cannot, DON'T", "will not , can not , can not , do not"),
        ("he said, \"He 'said' “do”.\"", "he said , `` he ` said ' `` do '' . ''"),
        ("Mr. Kim's—not Mr.", "Mr Kim 's -- not Mr ."),
    ] {
        assert_eq!(grammar.tokenize(typed).to_string(), expected);
    }
}
