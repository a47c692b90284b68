import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from deduct import Grammar, Parser

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"

AMBIGUOUS = "S -> S S | 'a'"
"""n words have the Catalan number C(n − 1) of derivations."""

ENDLESS = "S -> S [0.5] | 'a' [0.5]"
"""The one sentence has infinitely many derivations."""

WRAPPING = """
    tree leaf = (S "a")
    tree pair = (S S! S!)
    tree wrap = (S S! (S S! S* S!) S!)
"""
"""A sentence of 200 words meets the default limits, after a long time."""


def doubling(levels: int, bottom: str = "") -> str:
    """The empty sentence has a derivation of 2**levels trees. The productions `bottom` add to it."""
    return "".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(levels)) + f"A{levels} -> {bottom}\n"


def parser_of(text: str, schema: str | None = None, **limits) -> Parser:
    return Parser(Grammar.from_text(text), schema, **limits)


def python(program: str) -> list[str]:
    """The command that runs `program` in an interpreter of its own."""
    return [sys.executable, "-W", "error", "-c", textwrap.dedent(program)]


def run(program: str) -> str:
    """What `program` prints. It must end well, and without a complaint."""
    child = subprocess.run(python(program), capture_output=True, text=True, timeout=120, check=False)
    assert (child.returncode, child.stderr) == (0, "")
    return child.stdout


@pytest.fixture(scope="session")
def english() -> Parser:
    return Parser(Grammar.load(EXAMPLES / "english.dtag"))


@pytest.fixture(scope="session")
def stars() -> Parser:
    return Parser(Grammar.load(EXAMPLES / "stars.pcfg"))
