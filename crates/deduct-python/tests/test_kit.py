import math
import pickle
from functools import cache

import nltk
import pytest

from deduct import ElementaryNode, Grammar, Parser
from deduct.testing import Counterexample, check_counts, check_verdicts

# The wheel under test may be built without optimisation.
SMALL = {"grammars": "context-free", "cases": 8, "max_length": 4}

parser_for = cache(Parser)


def count(grammar, tokens):
    return parser_for(grammar).count(tokens)


def written(node: ElementaryNode) -> str:
    if node.kind in ("word", "empty"):
        return f'"{node.label}"'
    constraint = "@OA" if node.obligatory else "@SA" if node.adjoinable else ""
    if node.adjoinable is not None:
        constraint += "{" + ",".join(node.adjoinable) + "}" if node.adjoinable else "@NA"
    head = node.label + {"inner": "", "foot": "*", "substitution": "!"}[node.kind] + constraint
    return f"({head} {' '.join(map(written, node.children))})" if node.children else head


@pytest.mark.filterwarnings("ignore::deduct.ReadWarning")
def test_the_start_labels_and_trees_are_all_there_is_to_a_grammar():
    @cache
    def copy(grammar):
        trees = [f"tree {name} = {written(tree.root)}" for name, tree in grammar.trees.items()]
        return Parser(Grammar.from_text("\n".join(trees), start=grammar.start))

    report = check_counts(lambda grammar, tokens: copy(grammar).count(tokens), cases=10, max_length=5)
    assert report.grammars == copy.cache_info().misses == 10
    assert 0 < report.accepted < report.cases and "compared by counts" in str(report)


def test_a_wrong_verdict_is_shrunk():
    def hasty(grammar, tokens):
        return len(tokens) != 2 and count(grammar, tokens) > 0

    with pytest.raises(Counterexample, match="hasty") as caught:
        check_verdicts(hasty, **SMALL)
    found = pickle.loads(pickle.dumps(caught.value))
    assert (len(found.grammar.trees), len(found.tokens)) == (1, 2)
    assert count(found.grammar, found.tokens) == count(Grammar.from_text(str(found)), found.tokens) == 1
    with pytest.raises(Counterexample):
        check_verdicts(hasty, **{**SMALL, "cases": 1, "seed": found.seed})


def test_a_wrong_count_may_be_huge():
    with pytest.raises(Counterexample, match=str(10**50)):
        check_counts(lambda grammar, tokens: count(grammar, tokens) * 10**50, **SMALL)


def test_an_exception_is_shrunk_and_is_the_cause():
    def fragile(grammar, tokens):
        return bool(tokens[0]) and count(grammar, tokens) > 0

    with pytest.raises(Counterexample, match="fragile raised IndexError") as caught:
        check_verdicts(fragile, **SMALL)
    assert (len(caught.value.grammar.trees), caught.value.tokens) == (1, [])
    assert isinstance(caught.value.__cause__, IndexError)


def test_an_exit_ends_the_check_at_once():
    calls = []

    def leave(grammar, tokens):
        calls.append(tokens)
        raise SystemExit

    with pytest.raises(SystemExit):
        check_verdicts(leave, **SMALL)
    assert len(calls) == 1


def test_a_check_that_decides_nothing_does_not_pass():
    with pytest.raises(AssertionError, match="vacuous"):
        check_verdicts(lambda *_: None, **{**SMALL, "cases": 1})


@pytest.mark.parametrize(
    ("check", "answer"),
    [
        (check_verdicts, "yes"),
        (check_verdicts, 2),
        (check_counts, True),
        (check_counts, -1),
        (check_counts, 0.5),
    ],
)
def test_an_answer_of_the_wrong_kind_is_a_type_error(check, answer):
    with pytest.raises(TypeError, match=f"not {answer!r}"):
        check(lambda *_: answer, **SMALL)


def test_the_class_of_grammars_is_checked():
    with pytest.raises(ValueError, match="grammars must be"):
        check_counts(count, grammars="cfg")


def nltk_count(grammar, tokens):
    """The trees of NLTK's default chart parser, which refuses words that the grammar lacks."""
    cfg = grammar.to_nltk()
    try:
        cfg.check_coverage(tokens)
    except ValueError:
        return 0
    return len(list(nltk.ChartParser(cfg).parse(tokens)))


def test_nltk_finds_each_tree_if_they_are_finitely_many():
    def if_few(grammar, tokens):
        return nltk_count(grammar, tokens) if count(grammar, tokens) < 1_000 else None

    assert check_counts(if_few, **{**SMALL, "cases": 15}).accepted > 20


def test_nltk_leaves_out_the_trees_that_go_round_a_cycle():
    with pytest.raises(Counterexample) as caught:
        check_counts(nltk_count, **SMALL)
    grammar, tokens = caught.value.grammar, caught.value.tokens
    assert len(grammar.trees) <= 3
    assert 0 < nltk_count(grammar, tokens) < count(grammar, tokens) == math.inf
