"""Ctrl-C, as a signal to a child process whose work is far from done."""

import select
import signal
import subprocess
import sys
import time

import pytest

from conftest import AMBIGUOUS, WRAPPING, doubling, python

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="there are no such signals")

PROGRAM = """
    import signal, time
    from deduct import Grammar, Parser, testing

    signal.signal(signal.SIGINT, signal.default_int_handler)
    wrapping = Parser(Grammar.from_text({wrapping!r}), max_firings=10**18)
    ambiguous = Parser(Grammar.from_text({ambiguous!r})).parse(["a"] * 25)
    huge = Parser(Grammar.from_text({doubling!r}), max_memory=2**35).parse("")
    long = ["a"] * 200
    try:
        print("ready", flush=True)
        {work}
    except KeyboardInterrupt:
        print("interrupted", flush=True)

    # The other threads must stop too. Their time on the processor does not depend on the machine's load.
    began, before = time.process_time(), 0
    while (now := time.process_time()) > before + 0.005:
        assert now < began + 1
        before = now
        time.sleep(0.1)
    assert wrapping.count("a") == len(ambiguous.best()) == huge.total_weight() == 1
"""


@pytest.mark.parametrize(
    "work",
    [
        "wrapping.parse(long)",
        "wrapping.count(long)",
        "list(wrapping.parse_many([long] * 100))",
        "ambiguous.best(10**12)",
        "ambiguous.samples(10**12)",
        "list(ambiguous)",
        "ambiguous.weighed(lambda _: time.sleep(3600))",
        "huge.best()",
        "huge.samples(1)",
        "list(huge)",
        "testing.check_verdicts(lambda *_: None, grammars='context-free', cases=10**9, max_length=4)",
    ],
)
def test_ctrl_c_stops_the_work_within_a_second_and_spoils_nothing(work):
    program = PROGRAM.format(wrapping=WRAPPING, ambiguous=AMBIGUOUS, doubling=doubling(60), work=work)
    with subprocess.Popen(python(program), stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.2)
            child.send_signal(signal.SIGINT)
            assert select.select([child.stdout], [], [], 1)[0]
            assert child.stdout.readline() == "interrupted\n"
            assert child.wait(60) == 0
        finally:
            child.kill()
