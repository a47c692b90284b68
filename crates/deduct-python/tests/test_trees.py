import pickle
from xml.etree import ElementTree

import pytest

from conftest import EXAMPLES, parser_of
from deduct import Grammar, Parser


def texts(svg: str) -> list[str]:
    return [element.text for element in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def test_a_derived_tree_has_labels_children_and_leaves(stars):
    tree = stars.best("she saw stars").derived
    assert str(tree) == '(S (NP she) (VP (V saw) (NP (Det "") (N stars))))'
    subject, predicate = tree.children
    assert (tree.label, subject.children, predicate.leaves()) == ("S", ("she",), ["saw", "stars"])
    assert str(predicate.children[1]) == '(NP (Det "") (N stars))'
    assert predicate.children[1].children[0].children == ("",)


def test_trees_are_values(stars):
    ours, theirs = stars.best("she saw she").derived, stars.best("she saw stars").derived
    assert ours != theirs and ours != str(ours)
    assert len({ours.children[0], ours.children[1].children[1], theirs.children[0]}) == 1
    assert pickle.loads(pickle.dumps(theirs.children[1])) == theirs.children[1]


@pytest.mark.filterwarnings("ignore::deduct.ReadWarning")
def test_odd_words_are_quoted_in_brackets_and_escaped_in_pictures():
    words = ["(", 'a"b', "c d", "\\", "<&>"]
    derivation = parser_of(r'tree t = (S "(" "a\"b" "c d" "\\" "<&>")').best(words)
    assert str(derivation.derived) == r'(S "(" "a\"b" "c d" "\\" <&>)'
    assert texts(derivation.derived.to_svg()) == ["S", *words]


def test_a_tree_has_its_features():
    tree = Parser(Grammar.load(EXAMPLES / "agreement.dtag")).best("she sees owls").derived
    assert tree.children[0].features == {"agr.num": ("sg",), "agr.third": ("+",), "case": ("nom",)}


def test_a_derivation_tells_what_is_attached_where(english):
    derivation = english.best("she often sleeps")
    assert str(derivation) == "(intransitive[3] (1 name[1]) (2 adverb[2]))"
    assert [(n.tree.name, n.indexes, n.parent, n.address, n.operation) for n in derivation.nodes] == [
        ("intransitive", (2,), None, None, None),
        ("name", (0,), 0, (1,), "substitution"),
        ("adverb", (1,), 0, (2,), "adjunction"),
    ]
    assert derivation.nodes[2].tree == english.grammar.trees["adverb"]
    assert "2\toften\t_\t_\tAdv\t_\t3\tadjunction\t" in derivation.to_conllu()


def test_derivations_of_other_words_or_grammars_differ(english):
    assert english.best("she sleeps") == english.best("she sleeps") != english.best("Kim sleeps")
    assert parser_of('tree x = (S "a")').best("a") != parser_of('tree y = (T "a") start T').best("a")


def test_trees_draw_themselves(english):
    derivation = english.best("she sleeps")
    assert texts(derivation.derived._repr_svg_()) == ["S", "NP", "N", "she", "VP", "V", "sleeps"]
    assert texts(derivation.derived.children[1]._repr_svg_()) == ["VP", "V", "sleeps"]
    assert texts(derivation._repr_svg_()) == ["intransitive", "sleeps", "name (1)", "she"]


def test_depth_does_not_matter():
    depth = 20_000
    derivation = parser_of("S -> S 'a' | 'b'", "earley").best(["b"] + ["a"] * (depth - 1))
    tree = derivation.derived
    assert str(tree) == "(S " * depth + "b)" + " a)" * (depth - 1)
    assert len(tree.leaves()) == len(derivation.nodes) == str(derivation).count("(") == depth
    assert {pickle.loads(pickle.dumps(tree))} == {tree}
    assert tree.to_svg().count("<text") == derivation.to_svg().count("<text") == 2 * depth
    node = tree.to_nltk()
    for _ in range(depth):
        node = node[0]
    assert node == "b"
