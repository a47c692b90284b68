//! What XMG's files mean, shown by counts, before and after `deduct convert`.

use crate::Folder;

/// `name=a`, `name=?X`, `name=a|b` or `name=?X|a|b`, as an `f` element.
fn feature(text: &str) -> String {
    let (name, value) = text.split_once('=').unwrap();
    let mut atoms: Vec<_> = value.split('|').collect();
    let variable = atoms[0].strip_prefix('?').inspect(|_| _ = atoms.remove(0));
    let syms: String = atoms.iter().map(|atom| format!("<sym value='{atom}'/>")).collect();
    let value = match (variable, atoms.len()) {
        (Some(variable), 0) => format!("<sym varname='@{variable}'/>"),
        (Some(variable), _) => format!("<vAlt coref='@{variable}'>{syms}</vAlt>"),
        (None, 1) => syms,
        (None, _) => format!("<vAlt>{syms}</vAlt>"),
    };
    format!("<f name='{name}'>{value}</f>")
}

/// A node, from its type and its features with blanks between them.
fn node(text: &str, children: &[String]) -> String {
    let mut parts = text.split(' ');
    let (kind, features): (_, String) = (parts.next().unwrap(), parts.map(feature).collect());
    format!("<node type='{kind}'><narg><fs>{features}</fs></narg>{}</node>", children.concat())
}

fn leaf(text: &str) -> String {
    node(text, &[])
}

/// An entry that is alone in the family of its name.
fn entry(name: &str, root: &str, children: &[String]) -> String {
    let tree = node(root, children);
    format!("<entry name='{name}'><family>{name}</family><tree>{tree}</tree></entry>\n")
}

/// A word that is its own lemma: its spelling, category and family, and more for its `anchor`.
type Word<'a> = (&'a str, &'a str, &'a str, &'a str);

/// The counts of the sentences, and the warnings.
fn parse(entries: &[String], words: &[Word<'_>], sentences: &str) -> (String, String) {
    let (mut lemmas, mut morphs) = (String::new(), String::new());
    for (word, category, family, more) in words {
        let key = format!("name='{word}' cat='{category}'");
        lemmas += &format!("<lemma {key}><anchor tree_id='{family}'>{more}</anchor></lemma>");
        morphs += &format!("<morph lex='{word}'><lemmaref {key}/></morph>");
    }
    let folder = Folder::with(&[
        ("g.xml", &format!("<grammar>{}</grammar>", entries.concat())),
        ("l.xml", &format!("<lemmas>{lemmas}</lemmas>")),
        ("m.xml", &format!("<morphs>{morphs}</morphs>")),
    ]);
    let lexicon = if words.is_empty() { "" } else { "--lemmas l.xml --morphs m.xml" };
    let grammar = format!("-g g.xml --start s {lexicon}");
    let run = folder.run(&format!("parse {grammar} --output jsonl"), sentences);

    let converted = folder.run(&format!("convert {grammar}"), "").out;
    let again =
        Folder::with(&[("g.dtag", &converted)]).run("parse -g g.dtag --output jsonl", sentences);
    assert_eq!(again.column("derivations"), run.column("derivations"), "{converted}");

    let counts: Vec<_> = run.column("derivations").iter().map(ToString::to_string).collect();
    (counts.join(" ").replace('"', ""), folder.run(&format!("check {grammar}"), "").err)
}

#[test]
fn a_leaf_has_its_word_in_lex_cat_or_phon() {
    let leaves =
        ["flex phon=a", "lex phon=epsilon", "lex cat=x lex=b", "lex cat=c|d", "lex phon=e|f"];
    let (counts, warnings) =
        parse(&[entry("t", "std cat=s", &leaves.map(leaf))], &[], "a b c\na b d f\na b\nb c");
    assert_eq!((counts.as_str(), warnings.as_str()), ("1 1 0 0", ""));
}

#[test]
fn a_word_passes_its_features_on() {
    let entries = [
        entry("t", "std cat=s", &[leaf("lex cat=?W|a|b"), leaf("subst cat=n after=?W")]),
        entry("n", "std cat=n after=a", &[leaf("lex cat=n")]),
    ];
    assert_eq!(parse(&entries, &[], "a n\nb n").0, "1 0");
}

#[test]
fn alternative_categories_do_not_multiply_derivations() {
    let lower = node("std cat=?C|u|v", &[leaf("lex cat=w")]);
    let entries = [
        entry("t", "std cat=s", &[node("std cat=?C|u|v", &[lower])]),
        entry("u", "nadj cat=u", &[leaf("lex cat=u"), leaf("foot cat=u")]),
        entry("v", "nadj cat=v", &[leaf("lex cat=v"), leaf("foot cat=?F")]),
    ];
    let (counts, warnings) = parse(&entries, &[], "w\nu w\nv w\nv v w\nu v w");
    assert_eq!((counts.as_str(), warnings.as_str()), ("1 2 2 1 0", ""));
}

#[test]
fn alternatives_that_meet_alternatives_are_reported() {
    let entries = [
        entry("t", "std cat=s", &[leaf("subst cat=u|v")]),
        entry("u", "std cat=u|v", &[leaf("lex cat=w")]),
    ];
    assert!(parse(&entries, &[], "w").1.contains("counts once for each"));
}

#[test]
fn an_anchor_takes_its_lemmas_category() {
    let entries = [
        entry("t", "std cat=s", &[leaf("anchor cat=v"), leaf("subst cat=n")]),
        entry("any", "std cat=?C", &[leaf("anchor cat=?C")]),
    ];
    let words = [("go", "v", "t", ""), ("home", "n", "any", ""), ("far", "a", "any", "")];
    assert_eq!(parse(&entries, &words, "go home\ngo far").0, "1 0");
}

#[test]
fn an_unmarked_variable_ties_root_and_foot() {
    let auxiliary = |word: &str, foot: &str| {
        let side = |side, value| format!("<f name='{side}'><fs>{}</fs></f></fs>", feature(value));
        let foot = leaf("foot cat=s").replacen("</fs>", &side("bot", foot), 1);
        entry(word, "nadj cat=s", &[leaf(&format!("lex cat={word}")), foot]).replacen(
            "</fs>",
            &side("top", "k=x"),
            1,
        )
    };
    let entries = [
        entry("t", "std cat=s k=?K", &[leaf("lex cat=w")]),
        auxiliary("same", "k=x"),
        auxiliary("other", "k=y"),
    ];
    assert_eq!(parse(&entries, &[], "same w\nother w").0, "1 0");
}

#[test]
fn a_filled_coanchor_and_a_semantic_class_are_read() {
    let particle = node("coanchor cat=p", &[leaf("lex cat=up")]);
    let interface = format!("<interface><fs>{}</fs></interface></entry>", feature("k=x"));
    let tree = entry("t", "std cat=s", &[leaf("anchor cat=v"), particle]);
    let class = |k| format!("<sem><semclass name='c'><args>{}</args></semclass></sem>", feature(k));
    let (fits, clashes) = (class("k=x"), class("k=y"));
    let words = [("a", "v", "t", fits.as_str()), ("b", "v", "t", clashes.as_str())];
    assert_eq!(parse(&[tree.replace("</entry>", &interface)], &words, "a up\na\nb up").0, "1 0 0");
}

#[test]
fn every_entry_is_kept_whatever_its_name() {
    let tree = |name| entry(name, "std cat=s", &[leaf("lex cat=w")]);
    let unnamed = tree("t").replace(" name='t'", "");
    let by_id = unnamed.replace("<tree>", "<tree id='id'>");
    let (counts, warnings) = parse(&[tree("t"), tree("t"), tree("t.2"), unnamed, by_id], &[], "w");
    assert_eq!(counts, "5");
    assert!(warnings.contains("this one is `t.3`") && warnings.contains("is called `t.4`"));
}

#[test]
fn odd_entries_are_skipped_with_one_warning_for_each_cause() {
    let word = || leaf("lex cat=w");
    let good = entry("good", "std cat=s", &[word()]);
    let mut entries = vec![
        good.replace("</entry>", "<tree/><note/></entry>").replace("<entry", "<entry p='1'"),
        entry("feet", "std cat=s", &[leaf("foot cat=s"), word(), leaf("foot cat=s")]),
        entry("rrg", "star cat=s", &[word()]),
        format!("<mcset>{}{}</mcset>", good.replace("good", "a"), good.replace("good", "b")),
    ];
    entries.extend((0..300).map(|k| entry(&format!("open{k}"), "std cat=?C", &[word()])));
    let (counts, warnings) = parse(&entries, &[], "w");
    assert_eq!((counts.as_str(), warnings.matches("warning:").count()), ("1", 7), "{warnings}");
    for cause in
        ["attribute `p`", "first `tree`", "`note`", "second foot", "RRG", "`mcset`", "first of 300"]
    {
        assert!(warnings.contains(cause), "{cause}: {warnings}");
    }
}

#[test]
fn a_lemma_that_selects_nothing_is_reported() {
    let words = [
        ("a", "v", "t", "<equation type='top' node_id='x'/>"),
        ("b", "n", "t", ""),
        ("c", "v", "t", "<coanchor node_id='y'><lex>up</lex></coanchor>"),
        ("d", "v", "t", ""),
    ];
    let (counts, warnings) = parse(&[entry("t", "anchor cat=s", &[])], &[("e", "s", "t", "")], "e");
    assert_eq!((counts.as_str(), warnings.as_str()), ("1", ""));
    let (counts, warnings) =
        parse(&[entry("t", "std cat=s", &[leaf("anchor cat=v")])], &words, "a\nb\nc up\nd");
    assert_eq!(counts, "0 0 0 1");
    for cause in ["a node `x`", "category `n`", "co-anchor `y`"] {
        assert!(warnings.contains(cause), "{cause}: {warnings}");
    }
}
