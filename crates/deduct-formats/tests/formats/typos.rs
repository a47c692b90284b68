//! Features and variables that occur once.

use deduct_formats::Reader;

fn warnings(text: &str) -> Vec<String> {
    let loaded = Reader::new().with_typo_warnings(true).read_text(text).unwrap();
    let all = loaded.warnings().iter();
    all.map(|each| format!("{}:{}: {}", each.line(), each.column(), each.message())).collect()
}

#[test]
fn each_kind_gets_one_warning_if_it_is_asked_for() {
    let text = r#"tree s = (S NP![case=nom, num=?nn] (V[num=?n][num=sg] "sees") NP![cas=acc])
tree he = (NP[case=nom, agr=[num=sg, person=3]] "he")"#;
    assert_eq!(
        warnings(text),
        [
            "1:31: the variable `?nn` occurs only once in its scope, so it links nothing; \
             if that is meant, write `?_nn` (the first of 2; also `?n`)",
            "1:67: the feature `cas` occurs only once in the grammar, so it has nothing to agree \
             with; did you mean `case`? (the first of 3; also `agr`, `person`)",
        ]
    );
    assert_eq!(Reader::new().read_text(text).unwrap().warnings(), []);
}

#[test]
fn they_are_found_in_every_declaration() {
    let sound = "tree t = (S[f=?x] V+[f=?x])\nentry \"a\"/V = t\nform \"a\" = \"a\"/V\n";
    assert_eq!(warnings(sound), [""; 0]);
    for declaration in [
        "start-features [#]",
        "tree u = (S \"b\") & free[#]",
        "template p = +[][#]",
        "entry \"b\" = t & +[#]",
        "form \"b\" = \"a\"/V [#]",
    ] {
        for (typo, shift, cause) in [("g=1", 1, "feature `g`"), ("f=?y", 3, "variable `?y`")] {
            let found = warnings(&(sound.to_owned() + &declaration.replace('#', typo)));
            let expected = format!("4:{}: the {cause}", declaration.find('#').unwrap() + shift);
            assert!(found.len() == 1 && found[0].starts_with(&expected), "{expected}: {found:?}");
        }
    }
}

#[test]
fn a_variable_is_shared_with_entries_but_not_with_templates_or_other_trees() {
    let tree = "tree t = (S[f=?x] V+[f=?_any])\nfamily all = t\n";
    assert_eq!(warnings(&format!("{tree}entry \"a\" = <all> & +[f=?x]")), [""; 0]);
    for other in ["template p = +[f=?x]\nentry \"a\" = t & p", "tree u = (S[f=?x] \"a\")"] {
        let found = warnings(&format!("{tree}{other}"));
        assert!(found.len() == 1 && found[0].ends_with("(the first of 2)"), "{found:?}");
    }
}

#[test]
fn a_feature_counts_twice_on_one_node_only_if_its_sides_differ() {
    assert_eq!(warnings("tree t = (S[f=a][f=b] \"a\")"), [""; 0]);
    assert_eq!(warnings("tree t = (S[f=a][f=a] \"a\")").len(), 1);
}

#[test]
fn other_formats_are_checked_too() {
    let found = warnings("tree t:\n  S [num=?n] { V+ [num=?m] }\nword a: t[nun=sg]");
    assert!(found.len() == 2 && found[0].starts_with("2:10: the variable `?n`"), "{found:?}");
    assert!(found[1].starts_with("3:11: the feature `nun`"), "{found:?}");
    let xmg = r#"<grammar><entry name="t"><family>t</family><tree><node type="anchor"><narg><fs>
        <f name="cat"><sym value="S"/></f><f name="nun"><sym value="sg"/></f>
        </fs></narg></node></tree></entry></grammar>"#;
    let found = warnings(xmg);
    assert!(found.iter().any(|each| each.starts_with("2:52: the feature `nun`")), "{found:?}");
}
