//! Pictures of trees.

use deduct_formats::{Diagram, Gallery, dtag};

fn diagram(tree: &str) -> Diagram {
    Diagram::from(&dtag::parse(&format!("tree t = {tree}  tree s = (S \"s\")")).unwrap().trees()[0])
}

#[test]
fn a_tree_is_drawn_from_the_top_or_as_an_outline() {
    let diagram = diagram(r#"(S NP! (VP@NA (V "見た") "" N+))"#);
    let top_down = [
        "     S",
        " ┌───┴────┐",
        "NP↓     VP@NA",
        "      ┌───┴┬──┐",
        "      V    ε  N◇",
        "      │",
        "     見た",
    ];
    assert_eq!(diagram.to_text(80).lines().collect::<Vec<_>>(), top_down);
    assert_eq!(diagram.to_text(10), "S\n├ NP↓\n└ VP@NA\n  ├ V ─ 見た\n  ├ ε\n  └ N◇\n");
}

#[test]
fn words_stay_text_in_every_output() {
    let diagram = diagram(r#"(S_1 "<b>" "&" "\"" "\\N" "%" "a,b=[c]")"#);
    let svg = diagram.to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert_eq!(texts, ["S_1", "<b>", "&", "\"", "\\N", "%", "a,b=[c]"]);
    let graphviz = diagram.to_graphviz();
    assert!(
        [r#""<b>""#, r#""&amp;""#, r#""\"""#, r#""\\N""#]
            .iter()
            .all(|label| graphviz.contains(label)),
        "{graphviz}"
    );
    let latex = r"\begin{forest}
[{S\_1}
 [{\textit{\ensuremath{<}b\ensuremath{>}}}]
 [{\textit{\&}}]
 [{\textit{\texttt{\char34}}}]
 [{\textit{\textbackslash{}N}}]
 [{\textit{\%}}]
 [{\textit{a,b={[}c{]}}}]]
\end{forest}
";
    assert_eq!(diagram.to_latex(), latex);
}

#[test]
fn labels_never_overlap() {
    let svg = diagram(
        r#"(S (A-very-long-label "a") (B (C "a much longer word" "b") D!) (E-long-too (F "")))"#,
    )
    .to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let extent = |text: roxmltree::Node<'_, '_>| {
        let (number, half) = (
            |name| text.attribute(name).unwrap().parse::<i32>().unwrap(),
            4 * text.text().unwrap().chars().count() as i32,
        );
        (number("y"), number("x") - half, number("x") + half)
    };
    let mut boxes: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("text")).map(extent).collect();
    boxes.sort_unstable();
    assert!(boxes.len() == 11 && boxes.iter().all(|label| label.1 >= 0));
    assert!(
        boxes.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].2 < pair[1].1),
        "{boxes:?}"
    );
}

#[test]
fn a_latex_document_sets_up_its_letters() {
    let gallery: Gallery = [("t", diagram(r#"(S "þą" "ṣǖ" ",,")"#))].into_iter().collect();
    let document = gallery.to_latex();
    let (preamble, body) = document.split_once(r"\begin{document}").unwrap();
    for line in [
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{fontspec}",
        r"\DeclareUnicodeCharacter{1E63}{\d{s}}",
        r#"\DeclareUnicodeCharacter{01D6}{\={\"{u}}}"#,
    ] {
        assert!(preamble.contains(line), "{preamble}");
    }
    assert!(body.contains("þą") && !body.contains(",,"));
}
