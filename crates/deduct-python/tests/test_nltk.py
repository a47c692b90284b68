import nltk
import pytest
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production

from conftest import EXAMPLES, run
from deduct import Grammar, Parser, ReadError, ReadWarning

TEXT = (EXAMPLES / "stars.pcfg").read_text()
TOKENS = ["she", "saw", "stars", "with", "a", "comet", "with", "the", "telescope"]


def test_the_trees_are_those_of_nltk():
    pcfg = PCFG.fromstring(TEXT)
    theirs = sorted(nltk.ChartParser(pcfg).parse(TOKENS))
    ours = sorted(
        derivation.derived.to_nltk() for derivation in Parser(Grammar.from_nltk(pcfg)).parse(TOKENS)
    )
    assert ours == theirs and len(ours) == 5


def test_an_object_is_read_like_its_text():
    assert Grammar.from_nltk(PCFG.fromstring(TEXT)).to_dtag() == Grammar.from_text(TEXT).to_dtag()


def test_a_grammar_from_a_treebank_has_symbols_that_no_text_can():
    trees = ["(S (PRP$ it's) (, ,) (`` \"'))", "(S (PRP$ it's) (S (, cafe\u0301)))", "(S (, ,))"]
    trees = [nltk.Tree.fromstring(tree) for tree in trees]
    pcfg = nltk.induce_pcfg(Nonterminal("S"), [rule for tree in trees for rule in tree.productions()])
    parser = Parser(Grammar.from_nltk(pcfg))
    for tree in trees:
        [theirs] = nltk.ViterbiParser(pcfg).parse(tree.leaves())
        assert parser.best(tree.leaves()).weight == pytest.approx(theirs.prob())
    assert parser.best(trees[0].leaves()).derived.to_nltk() == trees[0]


@pytest.mark.parametrize(
    ("kind", "text", "warning", "count"),
    [
        (CFG, "S -> 'a' | 'a'", "counts once", 1),
        (PCFG, "S -> 'a' [0.5] | 'a' [0.25] | 'a' [0.25]", "each copy counts", 3),
        (CFG, "S -> 'a' | 'a' ''", "empty terminal", 1),
        (CFG, "S -> 'a' | B", "`B`", 1),
    ],
)
def test_odd_productions_are_read_as_from_text(kind, text, warning, count):
    with pytest.warns(ReadWarning, match=warning):
        ours = Grammar.from_nltk(kind.fromstring(text))
    with pytest.warns(ReadWarning):
        assert ours.to_dtag() == Grammar.from_text(text).to_dtag()
    assert Parser(ours).count("a") == count


def weights(grammar):
    return {name: tree.weight for name, tree in grammar.trees.items()}


def test_probabilities_are_kept_in_any_class_of_grammar():
    s = Nonterminal("S")
    productions = [
        ProbabilisticProduction(s, ["a"], prob=0.2),
        ProbabilisticProduction(s, [s, s], logprob=-2),
    ]
    assert weights(Grammar.from_nltk(CFG(s, productions))) == {"S -> 'a'": 0.2, "S -> S S": 0.25}


def test_the_normal_form_keeps_the_probabilities_that_nltk_leaves():
    pcfg = PCFG.fromstring("S -> A A [0.3] | A A A [0.7]\nA -> 'a' [0.4] | 'b' [0.6]")
    with pytest.warns(ReadWarning, match="no probability on 2 of the 5 productions"):
        parser = Parser(Grammar.from_nltk(pcfg.chomsky_normal_form()))
    assert parser.best("a b").weight == pytest.approx(0.3 * 0.4 * 0.6)
    assert parser.best("a b b").weight == pytest.approx(0.4 * 0.6 * 0.6)


def test_among_weighted_productions_a_bare_repeat_counts_once():
    s = Nonterminal("S")
    cfg = CFG(s, [Production(s, ["a"]), ProbabilisticProduction(s, ["a"], prob=0.5), Production(s, ["a"])])
    with pytest.warns(ReadWarning) as caught:
        assert weights(Grammar.from_nltk(cfg)) == {"S -> 'a'": 1, "S -> 'a' (2)": 0.5}
    assert len(caught) == 3


@pytest.mark.parametrize("probability", [-0.5, float("nan"), float("inf")])
def test_a_probability_that_is_no_weight_is_refused(probability):
    s = Nonterminal("S")
    with pytest.raises(ReadError, match="weight"):
        Grammar.from_nltk(CFG(s, [ProbabilisticProduction(s, ["a"], prob=probability)]))


def test_productions_that_are_written_alike_stay_apart():
    s, quoted = Nonterminal("S"), Nonterminal("'a'")
    cfg = CFG(s, [Production(s, ["a"]), Production(s, [quoted]), Production(quoted, ["a"])])
    assert Parser(Grammar.from_nltk(cfg)).count("a") == 2


def test_what_is_no_plain_grammar_is_refused():
    s = Nonterminal("S")
    with pytest.raises(ReadError, match="feature grammars"):
        Grammar.from_nltk(nltk.grammar.FeatureGrammar.fromstring("S[x=1] -> 'a'"))
    with pytest.raises(ReadError, match="1 is not a string"):
        Grammar.from_nltk(CFG(s, [Production(s, [1])]))
    with pytest.raises(ReadError, match="start label `T`"):
        Grammar.from_nltk(CFG(Nonterminal("T"), [Production(s, ["a"])]))
    with pytest.raises(TypeError, match="not str"):
        Grammar.from_nltk("S -> 'a'")


@pytest.mark.parametrize(("kind", "text"), [(PCFG, TEXT), (CFG, "%start T\nS -> 'S' S |\nT -> S")])
def test_a_context_free_grammar_converts_to_nltk(kind, text):
    ours, theirs = Grammar.from_text(text).to_nltk(), kind.fromstring(text)
    assert (type(ours), ours.start(), ours.productions()) == (kind, theirs.start(), theirs.productions())


@pytest.mark.parametrize(
    "text", ['tree t = (S (A "a"))', 'tree t = (S[x=1] "a")', 'tree t weight 3 = (S "a")']
)
def test_no_other_grammar_does(text):
    with pytest.raises(ValueError):
        Grammar.from_text(text).to_nltk()


def test_nltk_is_optional():
    program = """
        import sys
        sys.modules["nltk"] = None
        import deduct, deduct.testing
        tree = deduct.Parser(deduct.Grammar.from_text("S -> 'a'")).best("a").derived
        try:
            tree.to_nltk()
        except ImportError:
            print(tree)
    """
    assert run(program) == "(S a)\n"
