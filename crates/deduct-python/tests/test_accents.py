"""An accent is the same whether it is one character with its letter, or one of its own."""

import pickle

import pytest
from nltk import CFG, Nonterminal, Production

from deduct import Grammar, Lattice, Parser, ReadWarning

ONE, TWO = "\u00e9t\u00e9", "e\u0301te\u0301"


def test_nltk_symbols_that_differ_only_so_are_one():
    one, two, s = Nonterminal(ONE), Nonterminal(TWO), Nonterminal("S")
    cfg = CFG(
        two, [Production(one, [s]), Production(s, [ONE]), Production(s, [TWO]), Production(s, ["x", two])]
    )
    with pytest.warns(ReadWarning, match="repeated, and counts once"):
        grammar = Grammar.from_nltk(cfg)
    for each in grammar, pickle.loads(pickle.dumps(grammar)):
        assert (each.start, list(each.trees)) == ((ONE,), [f"{ONE} -> S", f"S -> '{ONE}'", f"S -> 'x' {ONE}"])
        assert Parser(each).count(["x", TWO]) == 1


@pytest.mark.parametrize("given", [ONE, TWO])
@pytest.mark.parametrize("written", [ONE, TWO])
def test_each_way_in_composes(tmp_path, written, given):
    text = f'tree {written} = ({written} N+)\nentry "{written}" = {written}'
    (tmp_path / "g.dtag").write_text(text, "utf-8")
    (tmp_path / "l.txt").write_text(f"0 1 {given}\n1", "utf-8")
    lattices = [Lattice([(0, 1, given)], [1]), Lattice.from_text(f"0 1 {given}\n1")]
    for grammar in Grammar.from_text(text, start=given), Grammar.load(tmp_path / "g.dtag", start=[given]):
        assert (grammar.start, grammar.tokenize(given)) == ((ONE,), [ONE])
        assert given in grammar.trees and grammar.trees[given].name == grammar.trees.get(given).name == ONE
        sentences = [given, [given], *lattices, *Lattice.load_all(tmp_path / "l.txt")]
        for parse in Parser(grammar).parse_many(sentences):
            [anchored] = parse.marginals()
            assert (anchored.tree.name, anchored.tokens) == (ONE, (ONE,))


@pytest.mark.parametrize("name", ["missing", "\ud800", 3])
def test_what_names_no_tree_is_not_found(english, name):
    assert name not in english.grammar.trees and english.grammar.trees.get(name, 0) == 0
    with pytest.raises(KeyError):
        english.grammar.trees[name]
