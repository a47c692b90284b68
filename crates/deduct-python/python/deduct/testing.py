"""Checks a parser of your own on random grammars, against a reference that shares no code with any schema.

Give it a function from a `Grammar` and a list of tokens to a verdict or a count. The grammars have no
lexicon, weights or features, so `Grammar.start` and `Grammar.trees` show all there is to them, and
`Grammar.to_nltk` converts the context-free ones. A grammar is the same object for all its sentences, so
`functools.cache` can keep what you compile from it.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from . import _native
from ._arguments import identifier, whole, whole_or_none
from ._grammar import Grammar

__all__ = ["Counterexample", "Report", "check_counts", "check_verdicts"]

_Class = Literal["any", "lexicalized", "tree-insertion", "context-free"]


@dataclass(frozen=True, slots=True)
class Report:
    """What a check that passed has covered. A *case* is a grammar with a sentence. `str` tells more."""

    _text: str = field(repr=False)
    grammars: int
    """The grammars that were drawn."""
    cases: int
    """The cases that passed."""
    accepted: int
    """Those of them whose grammar derives the sentence."""
    undecided: int
    """The cases for which the function returned `None`."""
    skipped: int
    """The cases that were too much work for the reference."""

    def __str__(self) -> str:
        return self._text


class Counterexample(AssertionError):
    """A small `grammar`, and the `tokens` on which the function is wrong or raises an exception.

    The message is a `.dtag` file, with the sentence and both answers in comments. With its `seed`, the same
    check fails on its first grammar. If the function raised an exception, that is the `__cause__`.
    """

    def __init__(self, message: str, grammar: Grammar, tokens: list[str], seed: int) -> None:
        super().__init__(message)
        self.grammar, self.tokens, self.seed = grammar, tokens, seed

    def __reduce__(self) -> tuple[type[Counterexample], tuple[str, Grammar, list[str], int]]:
        return Counterexample, (str(self), self.grammar, self.tokens, self.seed)


def check_verdicts(
    accepts: Callable[[Grammar, list[str]], bool | None],
    *,
    grammars: _Class = "any",
    cases: int = 200,
    seed: int = 0,
    max_length: int | None = None,
) -> Report:
    """Checks a recognizer.

    Each grammar is tried on all short strings, on longer sentences that it derives, and on near misses.

    Args:
        accepts: says whether the grammar derives the tokens, or returns `None` if it cannot decide.
        grammars: the class of grammars to draw from.
        cases: how many grammars to draw.
        seed: the seed of the first. The others have the numbers after it.
        max_length: the most tokens in a sentence, by default 72.

    Raises:
        Counterexample: if the function is wrong, or raises an `Exception`.
        AssertionError: if the check was vacuous, as when the function decided no accepted sentence.
    """
    return _check(accepts, False, grammars, cases, seed, max_length)


def check_counts(
    count: Callable[[Grammar, list[str]], int | float | None],
    *,
    grammars: _Class = "any",
    cases: int = 200,
    seed: int = 0,
    max_length: int | None = None,
) -> Report:
    """Like `check_verdicts`, for a function that gives the number of derivations: an `int`, or `math.inf`."""
    return _check(count, True, grammars, cases, seed, max_length)


def _check(
    function: Callable[[Grammar, list[str]], object],
    counts: bool,
    grammars: _Class,
    cases: int,
    seed: int,
    max_length: int | None,
) -> Report:
    if not callable(function):
        raise TypeError(f"expected a function, not {type(function).__name__}")
    name = getattr(function, "__name__", type(function).__name__)
    bounds = whole("cases", cases), identifier("seed", seed), whole_or_none("max_length", max_length)
    convert = _as_count if counts else _as_verdict
    wrap = lru_cache(maxsize=1)(Grammar)
    raised = {}
    with closing(_native.Check(name, counts, grammars, *bounds)) as check:
        while isinstance(event := check.wait(), _native.Case):
            try:
                answer = function(wrap(event.grammar()), event.tokens())
            except Exception as error:  # noqa: BLE001 (a finding, like a wrong answer)
                raised[event.grammar(), tuple(event.tokens())] = error
                event.fail(repr(error))
            else:
                event.answer(None if answer is None else convert(answer))

    if len(event) == 6:
        return Report(*event)
    text, handle, tokens, seed = event
    text = text.replace("\n# panicked: ", f"\n# {name} raised ")
    raise Counterexample(text, Grammar(handle), tokens, seed) from raised.get((handle, tuple(tokens)))


def _as_verdict(answer: object) -> int:
    if answer not in (False, True):
        raise TypeError(f"a verdict is True, False or None, not {answer!r}")
    return 1 if answer else 0


def _as_count(answer: Any) -> int | float:
    if answer == math.inf:
        return math.inf
    if isinstance(answer, bool) or not hasattr(answer, "__index__") or answer < 0:
        raise TypeError(f"a count is an int from 0 up, math.inf or None, not {answer!r}")
    return operator.index(answer)
