import math
import random
from collections import Counter

import pytest

from conftest import AMBIGUOUS, ENDLESS, parser_of
from deduct import Tie, WeightError


@pytest.fixture
def parse(english):
    return english.parse("she saw stars with stars")


def test_the_best_come_first(parse):
    assert [derivation.weight for derivation in parse.best(10**30)] == [0.6, 0.4]
    assert parse.best()[0].ln_weight == pytest.approx(math.log(0.6))
    assert parse.best(0) == []
    with pytest.raises(ValueError, match="k must be at least 0"):
        parse.best(-1)


def test_ties_are_told(parse):
    assert parse.ties() == parse.ties(5) == []
    even = parse.weighed(lambda _: 1)
    assert [even.ties(k) for k in (0, 1, 10**30)] == [[], [Tie(range(1), 2)], [Tie(range(2), 2)]]
    assert parser_of(AMBIGUOUS).parse(["a"] * 40).ties(3) == [Tie(range(3), math.comb(78, 39) // 40)]
    assert parser_of("S -> S | 'a'").parse("a").ties() == [Tie(range(1), math.inf)]
    trees = "".join(f'tree t{n} weight {weight} = (S "a")\n' for n, weight in enumerate([3, 3, 2, 1, 1]))
    assert parser_of(trees).parse("a").ties(4) == [Tie(range(2), 2), Tie(range(3, 4), None)]


def test_totals_and_marginals_are_sums_over_the_derivations(stars):
    parse = stars.parse("she saw stars with a comet with a telescope")
    total = sum(derivation.weight for derivation in parse)
    uses = Counter()
    for derivation in parse:
        for node in derivation.nodes:
            uses[node.tree, node.indexes] += derivation.weight / total
    assert parse.total_weight() == pytest.approx(total)
    marginals = {(each.tree, each.indexes): value for each, value in parse.marginals().items()}
    assert marginals == pytest.approx(dict(uses))


def test_samples_follow_the_weights_and_the_seed(parse):
    samples = parse.samples(2_000, seed=1)
    assert samples.count(parse.best()[0]) / 2_000 == pytest.approx(0.6, abs=0.04)
    assert samples[:50] == parse.samples(50, seed=1) != parse.samples(50, seed=2)
    random.seed(0)
    first, second = parse.samples(50), parse.samples(50)
    random.seed(0)
    assert parse.samples(50) == first != second
    with pytest.raises(ValueError, match="seed"):
        parse.samples(1, seed=2**64)


def test_a_function_weighs_each_anchored_tree_once(parse):
    asked = []

    def weight(anchored):
        asked.append(anchored)
        return 5 if (anchored.tree.name, anchored.tokens) == ("noun-pp", ("with",)) else anchored.tree.weight

    assert [derivation.weight for derivation in parse.weighed(weight).best(2)] == pytest.approx([5, 0.6])
    assert Counter(asked) == Counter(list(parse.marginals()))
    assert parse.best()[0].weight == 0.6


def test_weights_may_be_logarithms_or_zero(parse):
    assert parse.ln_weighed(lambda _: -1_000).ln_total_weight() == pytest.approx(math.log(2) - 5_000)
    assert parse.weighed(lambda anchored: anchored.tree.name != "verb-pp").total_weight() == 1


@pytest.mark.parametrize("weight", [-1, math.inf, math.nan])
def test_a_bad_weight_is_an_error(parse, weight):
    with pytest.raises(WeightError):
        parse.weighed(lambda _: weight)


def test_a_weight_is_a_number(parse):
    with pytest.raises(TypeError):
        parse.weighed(lambda _: "1")


@pytest.mark.parametrize("error", [KeyError("lost"), KeyboardInterrupt(), SystemExit(3)])
def test_an_exception_in_the_function_ends_the_weighing(parse, error):
    calls = []

    def weight(anchored):
        calls.append(anchored)
        raise error

    with pytest.raises(type(error)) as caught:
        parse.weighed(weight)
    assert caught.value is error and len(calls) == 1
    assert parse.total_weight() == pytest.approx(1)


def test_the_function_may_use_the_parse(parse):
    again = parse.weighed(lambda anchored: parse.weighed(lambda _: 1).marginals()[anchored])
    assert again.total_weight() == pytest.approx(1)


def test_a_total_may_be_an_infinite_sum_or_diverge():
    parse = parser_of(ENDLESS).parse("a")
    assert parse.total_weight() == pytest.approx(1)
    growing = parse.weighed(lambda _: 2)
    for question in growing.total_weight, growing.best, growing.marginals, lambda: growing.samples(1):
        with pytest.raises(WeightError, match="beyond every bound"):
            question()
