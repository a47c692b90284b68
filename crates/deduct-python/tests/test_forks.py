import os

import pytest

from conftest import AMBIGUOUS, run

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")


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
