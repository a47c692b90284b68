import os

import pytest

from conftest import AMBIGUOUS, EXAMPLES, WRAPPING, run

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")

# The alarm ends a child that hangs.
FORK = """
        import os, signal, threading, time, warnings, deduct
        warnings.filterwarnings("ignore", ".*multi-threaded")
        def fork(is_right):
            if (child := os.fork()) == 0:
                signal.alarm(60)
                os._exit(0 if is_right() else 1)
            return child
        def statuses(*children):
            return {os.waitpid(child, 0)[1] for child in children}
"""


def test_the_child_of_a_fork_parses():
    program = f"""
        import os, deduct
        parser = deduct.Parser(deduct.Grammar.from_text({AMBIGUOUS!r}))
        parse = parser.parse("a a a")
        if os.fork() == 0:
            print(parser.count("a a a a"), len(list(parse)), *parser.parse_many(["a"], only="count"))
        else:
            print(os.wait()[1], parser.count("a"))
    """
    assert run(program) == "5 2 1\n0 1\n"


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="the threads are counted in /proc")
@pytest.mark.parametrize(
    "work",
    [
        "parser.count('a a')",
        "list(parser.parse_many(['a a a'] * 8, jobs=4))",
        "next(parser.parse_many(['a a a'] * 100, jobs=4))",
        "list(parser.parse('a a a'))",
        "next(iter(parser.parse(['a'] * 8)))",
        "deduct.testing.check_verdicts(lambda *_: 1 / 0, cases=1, max_length=1)",
    ],
)
def test_finished_work_leaves_no_thread_at_a_fork(work):
    program = f"""
        import contextlib, os, deduct, deduct.testing
        parser = deduct.Parser(deduct.Grammar.from_text({AMBIGUOUS!r}))
        counts = set()
        os.register_at_fork(after_in_parent=lambda: counts.add(len(os.listdir("/proc/self/task"))))
        for _ in range(30):
            with contextlib.suppress(AssertionError):
                {work}
            if os.fork() == 0:
                os._exit(0)
            os.wait()
        print(counts)
    """
    assert run(program) == "{1}\n"


@pytest.mark.parametrize(
    ("schema", "question"),
    [
        ("cfg", "parser.count('w1 w2') == 1"),
        ("lr", "parser.count('w1 w2') == 1"),
        ("split-spine", "deduct.Parser(grammar, 'split-spine').count('w1 w2') == 1"),
        ("earley", "parser.count(deduct.Lattice([(0, 1, 'w1'), (0, 1, 'w2')], [1])) == 2"),
        ("cfg", "len(parser.parse('w1').marginals()) == 2"),
    ],
)
def test_a_fork_may_come_while_another_thread_makes_the_tables(schema, question):
    program = f"""{FORK}
        grammar = deduct.Grammar.from_text("S -> W S | W" + "".join(f"\\nW -> 'w{{i}}'" for i in range(5000)))
        parser = deduct.Parser(grammar, {schema!r})
        is_right = lambda: {question}
        thread = threading.Thread(target=is_right)
        thread.start()
        children = []
        for step in range(5):
            time.sleep(0.001 * 2**step)
            children.append(fork(is_right))
        print(statuses(*children), is_right())
    """
    assert run(program) == "{0} True\n"


def test_a_fork_does_not_wait_for_work_and_its_child_uses_all_that_it_inherits():
    program = f"""{FORK}
        parser = deduct.Parser(deduct.Grammar.load({str(EXAMPLES / "agreement.dtag")!r}), "lr")
        parse, rejected = parser.parse("she sleeps").weighed(lambda _: 2), parser.parse("she sleep")
        def answers():
            count = parser.count("she sleeps")
            return count, parse.best(), list(parse), parse.marginals(), rejected.rejection()
        right = answers()
        def work():
            while answers() == right:
                pass
        def is_right_in_a_grandchild_too():
            threading.Thread(target=work, daemon=True).start()
            return answers() == right and statuses(fork(lambda: answers() == right)) == {{0}}
        endless = deduct.Parser(deduct.Grammar.from_text({WRAPPING!r})).parse_many(["a", "a " * 200], jobs=1)
        next(endless)
        threading.Thread(target=work, daemon=True).start()
        print(statuses(*(fork(is_right_in_a_grandchild_too) for _ in range(10))), answers() == right)
    """
    assert run(program) == "{0} True\n"


def test_a_fork_may_come_while_another_thread_computes_a_property():
    program = f"""{FORK}
        parser = deduct.Parser(deduct.Grammar.from_text({AMBIGUOUS!r}))
        inside = threading.Event()
        class Stuck:
            def derived(self):
                inside.set()
                threading.Event().wait()
        stuck = deduct.Derivation(None, Stuck())
        threading.Thread(target=lambda: stuck.derived, daemon=True).start()
        inside.wait()
        print(statuses(fork(lambda: str(parser.best("a").derived) == "(S a)")))
    """
    assert run(program) == "{0}\n"


@pytest.mark.parametrize("iterator", ["parser.parse_many(['a a'] * 100)", "iter(parser.parse(['a'] * 8))"])
def test_an_unfinished_iterator_stays_with_the_parent(iterator):
    program = f"""{FORK}
        parser = deduct.Parser(deduct.Grammar.from_text({AMBIGUOUS!r}))
        answers = {iterator}
        next(answers)
        def is_refused():
            try:
                next(answers)
            except RuntimeError as error:
                return "fork" in str(error)
        print(statuses(fork(is_refused)), 1 + len(list(answers)) == len(list({iterator})))
    """
    assert run(program) == "{0} True\n"
