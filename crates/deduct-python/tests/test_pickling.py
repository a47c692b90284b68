import pickle
import random

import pytest
from nltk import CFG, Nonterminal, ProbabilisticProduction

from conftest import EXAMPLES
from deduct import Error, Grammar, Parser

SIGNS = [
    *"{}[]()<>:=#\"'`\\ \t\n\r\0\ufeff\u00a0\u2028",
    "->",
    "tree",
    "//",
    "/*",
    "e\u0301",
    "\u0338",
    "[0.5]",
]


def contents(grammar):
    return grammar.start, [(name, tree.weight, tree.root) for name, tree in grammar.trees.items()]


def test_a_parser_is_pickled_with_its_grammar_and_limits():
    parser = Parser(Grammar.load(EXAMPLES / "agreement.dtag"), "earley", max_items=1_000)
    copy = pickle.loads(pickle.dumps(parser))
    assert (copy.schema, copy.grammar.to_dtag()) == ("earley", parser.grammar.to_dtag())
    assert (copy.count("she sleeps"), copy.count("she sleep")) == (1, 0)
    with pytest.raises(Error, match="limit on items"):
        copy.count("she " + "can " * 100 + "sleep")


@pytest.mark.filterwarnings("ignore:no token can match")
def test_no_symbol_or_weight_changes_with_pickling():
    draw = random.Random(0)
    for _ in range(500):
        label, *words = ("".join(draw.choices(SIGNS, k=draw.randint(1, 3))) for _ in range(4))
        start, weight = Nonterminal(label), draw.choice([0, 1, draw.random() ** 200])
        grammar = Grammar.from_nltk(CFG(start, [ProbabilisticProduction(start, words, prob=weight)]))
        assert contents(pickle.loads(pickle.dumps(grammar))) == contents(grammar)


def test_a_pickle_of_release_0_2_0_loads():
    parser = pickle.loads(
        b"cfunctools\npartial\np0\n(cdeduct._parser\nParser\np1\ntp2\nRp3\n(g1\n(t(dp4\nVt"
        b"imeout\np5\nNsVmax_memory\np6\nNsVmax_firings\np7\nNsVmax_items\np8\nI99\nsNtp9"
        b"\nb(cdeduct._grammar\n_unpickle\np10\n(Vstart S\\u000atree `S -> '{' ':'` ="
        b' (S "{" ":")\\u000a\np11\ntp12\nRp13\nVearley\np14\ntp15\nRp16\n.'
    )
    assert (parser.schema, parser.count(["{", ":"])) == ("earley", 1)
