import itertools
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from conftest import AMBIGUOUS, WRAPPING, parser_of, run
from deduct import LimitError, ReadError

# The first sentences take longest, so they are finished out of order.
SENTENCES = [["a"] * words for words in range(30, 0, -1)] + ["b"]


@pytest.mark.parametrize("jobs", [None, 1, 3])
def test_many_parses_come_in_order(jobs):
    parses = parser_of(AMBIGUOUS).parse_many(SENTENCES, jobs=jobs)
    assert [(list(parse.tokens), parse.accepted) for parse in parses] == [
        (list(sentence), sentence != "b") for sentence in SENTENCES
    ]


@pytest.mark.parametrize("only", ["recognize", "count", "best", "ln_total_weight"])
def test_only_names_a_method(only):
    parser = parser_of(AMBIGUOUS)
    assert list(parser.parse_many(SENTENCES, only=only)) == list(map(getattr(parser, only), SENTENCES))


def test_a_corpus_may_be_empty_or_endless():
    parser = parser_of(AMBIGUOUS)
    assert list(parser.parse_many([])) == []
    counts = parser.parse_many(itertools.cycle(["a", "a a a"]), only="count", jobs=2)
    assert list(itertools.islice(counts, 1_200)) == [1, 2] * 600


def test_a_limit_is_raised_in_its_turn_or_returned():
    parser, sentences = parser_of(AMBIGUOUS, max_items=100), ["a", "a " * 50, "a a a"]
    counts = parser.parse_many(sentences, only="count")
    assert next(counts) == 1
    with pytest.raises(LimitError):
        next(counts)
    first, error, last = parser.parse_many(sentences, only="count", return_exceptions=True)
    assert (first, error.limit, last) == (1, "max_items", 2)


def failing(items, error):
    yield from items
    raise error


@pytest.mark.parametrize("good", [0, 3, 600])
@pytest.mark.parametrize("only", [None, "count"])
@pytest.mark.parametrize(
    ("rest", "error"),
    [
        (lambda: [7, "a"], TypeError),
        (lambda: [["a", None], "a"], TypeError),
        (lambda: ["\ud800", "a"], UnicodeEncodeError),
        (lambda: [failing(["a"], KeyError()), "a"], KeyError),
        (lambda: failing([], OSError()), OSError),
        (lambda: failing([], ReadError("a bad lattice")), ReadError),
    ],
)
def test_bad_input_is_raised_after_the_answers_before_it(good, only, rest, error):
    sentences = itertools.chain(["a"] * good, rest())
    answers = parser_of(AMBIGUOUS).parse_many(sentences, only=only, jobs=2, return_exceptions=True)
    assert [bool(answer) for answer in itertools.islice(answers, good)] == [True] * good
    with pytest.raises(error):
        next(answers)
    assert list(answers) == []


def test_ctrl_c_in_the_input_does_not_wait_its_turn():
    with pytest.raises(KeyboardInterrupt):
        next(parser_of(AMBIGUOUS).parse_many(failing(["a"], KeyboardInterrupt())))


def test_bad_arguments_are_errors_at_once(english):
    with pytest.raises(TypeError, match="many sentences"):
        english.parse_many("she sleeps")
    with pytest.raises(ValueError, match="only must be"):
        english.parse_many([], only="weight")
    with pytest.raises(ValueError, match="jobs must be at least 1"):
        english.parse_many([], jobs=0)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="the threads are counted in /proc")
def test_there_is_a_thread_for_each_core():
    program = f"""
        import os, deduct
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
        parser = deduct.Parser(deduct.Grammar.from_text({AMBIGUOUS!r}))
        before = len(os.listdir("/proc/self/task"))
        parses = parser.parse_many(["a"] * 100)
        next(parses)
        print(len(os.listdir("/proc/self/task")) - before)
    """
    assert int(run(program)) == min(len(os.sched_getaffinity(0)), 2)


def test_objects_are_shared_between_threads():
    parser = parser_of(AMBIGUOUS)
    parse = parser.parse(["a"] * 6)
    listing, many = iter(parse), parser.parse_many(["a"] * 3)
    first = next(listing)

    def work(_):
        weighed = parse.weighed(lambda _: 2)
        return (
            parser.count(["a"] * 6),
            len(list(parse)),
            str(first.derived),
            weighed.best(3),
            weighed.marginals(),
        )

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(work, range(32))) == [work(0)] * 32
        assert [first, *threads.submit(list, listing).result()] == list(parse)
        assert len(threads.submit(list, many).result()) == 3


def test_python_runs_while_other_threads_work_and_can_exit():
    program = f"""
        import contextlib, pathlib, sys, threading, time, deduct, deduct.testing
        parser = deduct.Parser(deduct.Grammar.from_text({WRAPPING!r}), max_firings=10**18)

        def dawdle(*_):
            while True:
                time.sleep(0.001)

        def fail(work, argument):
            while True:
                with contextlib.suppress(deduct.Error):
                    work(argument)

        sys.setswitchinterval(1e-6)
        for work in [
            lambda: fail(deduct.Parser(parser.grammar, max_items=0).parse, "a"),
            lambda: fail(deduct.Grammar.load, pathlib.Path("missing")),
            lambda: parser.recognize(["a"] * 200),
            lambda: list(parser.parse_many([["a"] * 200])),
            lambda: parser.parse("a").weighed(dawdle),
            lambda: deduct.testing.check_verdicts(dawdle),
        ]:
            threading.Thread(target=work, daemon=True).start()
        time.sleep(0.3)
        print(threading.active_count(), parser.count("a"))

        # The threads wake while the interpreter shuts down.
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.1)

        sys.modules["slow"] = Slow()
    """
    assert run(program) == "7 1\n"
