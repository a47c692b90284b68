import itertools
import math
import pickle

import pytest

from conftest import AMBIGUOUS, ENDLESS, EXAMPLES, WRAPPING, doubling, parser_of
from deduct import Grammar, Lattice, LimitError, Parser, SchemaError

SENTENCE = "she saw the comet with a telescope"


@pytest.mark.parametrize(
    "schema", ["cyk", "earley", "left-corner", "bidirectional", "split-spine", "lr", "cfg"]
)
def test_each_schema_gives_the_same_answers(stars, schema):
    parser = Parser(stars.grammar, schema)
    assert (parser.schema, parser.parse(SENTENCE).count) == (schema, 2)
    assert parser.best(SENTENCE) == stars.best(SENTENCE)


def test_the_default_schema_suits_the_grammar(english, stars):
    assert (english.schema, stars.schema) == ("cyk", "cfg")


def test_a_schema_may_be_unknown_or_refuse(english):
    with pytest.raises(SchemaError, match="there are cyk, earley"):
        Parser(english.grammar, "cky")
    with pytest.raises(SchemaError, match="no auxiliary tree"):
        Parser(english.grammar, "cfg")


def test_part_of_a_forest_is_never_taken_for_the_whole():
    parser = parser_of('tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")', "split-spine")
    parse = parser.parse("a c b")
    assert parse.accepted and repr(parse) == "<deduct.Parse, accepted>"
    for question in lambda: parse.count, lambda: list(parse), parse.marginals, lambda: parser.count("a c b"):
        with pytest.raises(SchemaError, match="only some"):
            question()
    assert [tie.count for tie in parse.ties()] == [None]


def test_a_sentence_is_a_string_or_any_iterable_of_tokens(english):
    tokens = SENTENCE.split()
    for sentence in SENTENCE, tokens, tuple(tokens), iter(tokens):
        parse = english.parse(sentence)
        assert (parse.count, parse.tokens) == (2, tuple(tokens))


def test_tokens_are_not_split_but_are_composed():
    parser = parser_of('tree t = (S "café")')
    assert parser.recognize(["cafe\u0301"]) and parser.recognize("cafe\u0301")
    assert not parser.recognize(["café "])


@pytest.mark.parametrize("token", ["", " ", "\0", "a a", "\U0010ffff", "a" * 100_000], ids=range(6))
def test_an_odd_token_is_an_unknown_word(token):
    assert parser_of("S -> 'a' S |").parse(["a", token]).rejection().unknown_words == (token,)


@pytest.mark.parametrize("sentence", [None, 3, b"she", [b"she"], ["she", None], [["she"]]])
def test_what_is_no_sentence_is_a_type_error(english, sentence):
    with pytest.raises(TypeError, match="is a str"):
        english.parse(sentence)


def test_a_lone_surrogate_is_an_error(english):
    with pytest.raises(UnicodeEncodeError):
        english.parse(["\ud800"])


def test_one_answer_is_that_of_the_whole_parse(english):
    parse = english.parse(SENTENCE)
    assert english.recognize(SENTENCE) is parse.accepted is bool(parse) is True
    assert english.count(SENTENCE) == parse.count
    assert english.best(SENTENCE) == parse.best()[0]
    assert english.ln_total_weight(SENTENCE) == pytest.approx(parse.ln_total_weight())


def test_a_rejected_sentence_has_empty_answers(english):
    parse = english.parse("sleeps she")
    assert not parse and parse.count == parse.total_weight() == 0
    assert list(parse) == parse.best(3) == parse.samples(3) == list(parse.marginals()) == []
    assert (english.best("sleeps she"), english.ln_total_weight("sleeps she")) == (None, -math.inf)


def test_a_rejection_has_a_reason(english):
    assert english.parse(SENTENCE).rejection() is None
    unknown = english.parse("she saw the commet").rejection()
    assert (unknown.kind, unknown.unknown_words) == ("unknown-word", ("commet",))
    assert "did you mean `comet`" in str(unknown)
    pieces = english.parse("sleeps the comet").rejection()
    assert pieces.kind == "no-structure" and "[NP the comet]" in pieces.message
    clash = Parser(Grammar.load(EXAMPLES / "agreement.dtag")).parse("her sleeps").rejection()
    assert clash.kind == "feature-clash" and "`case`" in clash.message


def test_a_lattice_without_a_path_is_rejected_for_that(english):
    rejection = english.parse(Lattice([(0, 1, "she"), (2, 3, "sleeps")], [3])).rejection()
    assert "no path with a word leads from state 0" in rejection.message


def test_guessed_words_are_told(english):
    parser = parser_of(
        'tree s = (S NP! "met" NP!)  tree n = (NP N+)\nentry "Ann" = n\nentry */N = n\nunknown N'
    )
    assert parser.grammar.unknown_category == "N"
    for sentence, guessed in ("Ann met Ann", ()), ("Ann met Bo", (2,)), ("Bo met Bo", (0, 2)):
        assert parser.parse(sentence).guessed == parser.best(sentence).guessed == guessed
    assert parser.parse("met Bo").guessed == (1,)

    parse = parser.parse(Lattice([(0, 1, "Ann"), (1, 2, "met"), (2, 3, "Ann", 1), (2, 3, "Bo", 2)], [3]))
    assert [parse.tokens[index] for index in parse.guessed] == ["Bo"]
    assert [derivation.guessed for derivation in parse.best(2)] == [(), (2,)]
    assert (english.grammar.unknown_category, english.parse("Bo sleeps").guessed) == (None, ())


def test_a_parse_tells_its_work():
    parse = parser_of(AMBIGUOUS, "earley").parse(["a"] * 9)
    assert parse.firings > parse.items
    assert parser_of(AMBIGUOUS, "earley", max_items=parse.items).parse(["a"] * 9)
    with pytest.raises(LimitError):
        parser_of(AMBIGUOUS, "earley", max_items=parse.items - 1).parse(["a"] * 9)


@pytest.mark.parametrize("words", [1, 10, 40, 75])
def test_counts_are_exact(words):
    parser, catalan = parser_of(AMBIGUOUS), math.comb(2 * words - 2, words - 1) // words
    for count in parser.count(["a"] * words), parser.parse(["a"] * words).count:
        assert type(count) is int and count == catalan


def test_a_count_may_have_more_digits_than_python_writes():
    parse = parser_of(doubling(20, "| B\nB ->")).parse("")
    assert parse.count == 1 << 2**20
    assert repr(parse) == "<deduct.Parse of about 10**315653 derivations>"
    assert parse.total_weight() == math.inf
    assert parse.ln_total_weight() == pytest.approx(2**20 * math.log(2))


def test_infinitely_many_derivations_are_listed_lazily():
    parser = parser_of(ENDLESS)
    parse = parser.parse("a")
    assert parse.count == parser.count("a") == math.inf
    assert [len(derivation.nodes) for derivation in itertools.islice(parse, 50)] == list(range(1, 51))


def test_iterators_are_independent_and_list_each_derivation_once():
    parse = parser_of(AMBIGUOUS).parse(["a"] * 7)
    pairs = list(zip(parse, parse, strict=True))
    assert all(ours == theirs for ours, theirs in pairs)
    assert len(set(pairs)) == len(pairs) == parse.count == 132


@pytest.mark.parametrize(
    ("limit", "value"), [("max_items", 50), ("max_firings", 1_000), ("max_memory", 10_000), ("timeout", 0.01)]
)
def test_a_limit_is_an_error_and_no_rejection(limit, value):
    parser = parser_of(WRAPPING, **{limit: value})
    for ask in parser.parse, parser.recognize, parser.count, parser.best, parser.ln_total_weight:
        with pytest.raises(LimitError) as caught:
            ask(["a"] * 200)
        assert caught.value.limit == pickle.loads(pickle.dumps(caught.value)).limit == limit


def test_a_sentence_without_end_meets_the_limit_on_length(english):
    with pytest.raises(LimitError, match="more than 65000 tokens") as caught:
        english.parse(itertools.repeat("she"))
    assert caught.value.limit is None


def test_derivations_too_large_to_hold_meet_the_limit_on_memory():
    parser = parser_of(doubling(60), max_memory=1 << 22)
    parse = parser.parse("")
    assert parse.count == 1
    for question in parse.best, lambda: list(parse), lambda: parse.samples(1), lambda: parser.best(""):
        with pytest.raises(LimitError, match="memory"):
            question()


def test_derivations_too_many_to_hold_meet_the_limit_on_memory():
    parse = parser_of(ENDLESS, max_memory=1 << 20).parse("a")
    for question in parse.best, parse.samples:
        with pytest.raises(LimitError, match="memory"):
            question(10**30)


def test_limits_are_checked_and_may_be_huge(english):
    for limit in {"timeout": -1}, {"timeout": math.nan}, {"max_items": -1}:
        with pytest.raises(ValueError, match="at least 0"):
            Parser(english.grammar, **limit)
    with pytest.raises(TypeError, match="max_memory must be an int"):
        Parser(english.grammar, max_memory="4G")
    huge = dict.fromkeys(["max_items", "max_firings", "max_memory"], 10**30)
    for timeout in math.inf, 1e300, 1e19:
        assert Parser(english.grammar, timeout=timeout, **huge).count(SENTENCE) == 2
