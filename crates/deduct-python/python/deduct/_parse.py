"""The questions that a finished parse answers."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Literal, final

from . import _native
from ._arguments import identifier, real, whole
from ._cached import cached_property
from ._derivation import Derivation
from ._elementary import ElementaryTree
from ._errors import SchemaError


@dataclass(frozen=True, slots=True)
class AnchoredTree:
    """An elementary tree, with the tokens under its words and anchors."""

    tree: ElementaryTree
    indexes: tuple[int, ...]
    """Where those tokens are in `Parse.tokens`."""
    tokens: tuple[str, ...]
    """The tokens themselves."""
    arcs: tuple[int, ...]
    """The indexes of their arcs in `Lattice.arcs`. A sentence has none."""


@dataclass(frozen=True, slots=True)
class Rejection:
    """Why a grammar does not derive a sentence. `str` gives the message."""

    kind: Literal["unknown-word", "no-structure", "feature-clash"]
    message: str
    """For people: likely spellings, the longest pieces that parse, or the features that clash."""
    unknown_words: tuple[str, ...]

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, slots=True)
class Tie:
    """Two or more derivations whose weights are equal but for rounding, so that their order is arbitrary."""

    listed: range
    """The indexes of those that are in `Parse.best(k)`."""
    count: int | float | None
    """How many there are in all: an `int`, `math.inf`, or `None` for an unknown number beyond the listed."""


@final
class Parse:
    """All derivations of a sentence or a lattice, packed, as `Parser.parse` gives them. It never changes.

    It is true if there is a derivation. Each question has the parser's limits anew, and may raise
    `LimitError`. One about weights raises `WeightError` if it has no answer, which can be so only where
    trees without words make infinitely many derivations. Beyond its class of grammars, `split-spine` may find
    only some derivations, and a question that needs all of them then raises `SchemaError`.
    """

    def __init__(self, _grammar: _native.Grammar, _handle: _native.Parse) -> None:
        self._grammar, self._handle = _grammar, _handle

    @property
    def accepted(self) -> bool:
        """Whether there is a derivation."""
        return self._handle.is_accepted()

    @property
    def count(self) -> int | float:
        """The number of derivations: an exact `int` of any size, or `math.inf`."""
        return self._handle.count()

    @cached_property
    def tokens(self) -> tuple[str, ...]:
        """The sentence. Of a lattice, these are the words of the arcs that lie on some path."""
        return tuple(self._handle.tokens())

    @property
    def guessed(self) -> tuple[int, ...]:
        """The indexes in `tokens` of the unknown words, which were taken to be `Grammar.unknown_category`."""
        return tuple(self._handle.guessed())

    @property
    def items(self) -> int:
        """The number of items that the schema derived, which `max_items` limits."""
        return self._handle.work()[0]

    @property
    def firings(self) -> int:
        """The number of times that the schema applied a rule."""
        return self._handle.work()[1]

    @property
    def pruned(self) -> bool:
        """Whether the parser's `beam` left out some items, so that derivations may be missing."""
        return self._handle.is_pruned()

    def __iter__(self) -> Iterator[Derivation]:
        """Every derivation once, those with the fewest trees first.

        They are built as they are asked for, and there may be infinitely many. `timeout` does not apply.
        """
        with closing(_native.Pool(1)) as pool, closing(pool.derivations(self._handle)) as pending:
            while (handle := pending.wait()) is not None:
                yield Derivation(self._grammar, handle)

    def best(self, k: int = 1) -> list[Derivation]:
        """The `k` derivations of the highest weight, best first. See `ties` for what the order hides.

        Ties are broken alike on every run.
        """
        return [Derivation(self._grammar, handle) for handle in self._handle.best(whole("k", k))]

    def ties(self, k: int = 1) -> list[Tie]:
        """The ties in `best(k)`: that for the best weight, and then any that the list's end cuts through."""
        return [Tie(range(start, end), count) for start, end, count in self._handle.ties(whole("k", k))]

    def samples(self, k: int, *, seed: int | None = None) -> list[Derivation]:
        """`k` derivations, each drawn in proportion to its weight. There are none if all weigh 0.

        The same `seed` gives the same derivations. Without one, it comes from the module `random`.
        """
        seed = random.getrandbits(64) if seed is None else identifier("seed", seed)
        return [Derivation(self._grammar, handle) for handle in self._handle.samples(whole("k", k), seed)]

    def total_weight(self) -> float:
        """The sum of all derivations' weights. It may underflow to 0, or overflow to `math.inf`."""
        try:
            return math.exp(self.ln_total_weight())
        except OverflowError:
            return math.inf

    def ln_total_weight(self) -> float:
        """The natural logarithm of that sum."""
        return self._handle.ln_total_weight()

    def marginals(self) -> dict[AnchoredTree, float]:
        """How often a derivation uses each anchored tree, on average by weight, in the order of their words.

        A tree with a word is used at most once, so for such a tree this is a probability.
        """
        return {self._anchored(row): uses for row, uses in self._handle.marginals()}

    def weighed(self, weight: Callable[[AnchoredTree], float]) -> Parse:
        """The same derivations with weights of your own, in the place of the grammar's.

        `weight` is called once for each anchored tree that some derivation uses, on this thread. A lattice's
        arcs keep their weights. Nothing is parsed again.

        Raises:
            WeightError: if a weight is negative, infinite or NaN.
        """
        return self.ln_weighed(lambda anchored: _ln(real("a weight", weight(anchored))))

    def ln_weighed(self, ln_weight: Callable[[AnchoredTree], float]) -> Parse:
        """Like `weighed`, from the natural logarithms of the weights, such as a model's scores."""
        trees = map(self._anchored, self._handle.anchored_trees())
        ln_weights = [real("a weight", ln_weight(anchored)) for anchored in trees]
        return Parse(self._grammar, self._handle.ln_weighed(ln_weights))

    def rejection(self) -> Rejection | None:
        """Why the sentence was rejected, or `None` if it was accepted."""
        row = self._handle.rejection()
        if row is None:
            return None
        kind, message, unknown_words = row
        return Rejection(kind, message, tuple(unknown_words))

    def __bool__(self) -> bool:
        return self.accepted

    def __repr__(self) -> str:
        try:
            count = self.count
        except SchemaError:
            return "<deduct.Parse, accepted>"
        if count == math.inf:
            return "<deduct.Parse of infinitely many derivations>"
        # Python refuses to write a very long number.
        number = count if count < 10**40 else f"about 10**{math.log10(count):.0f}"
        return f"<deduct.Parse of {number} {'derivation' if count == 1 else 'derivations'}>"

    def _anchored(self, row: _native._AnchoredRow) -> AnchoredTree:
        name, indexes, tokens, arcs = row
        return AnchoredTree(ElementaryTree(self._grammar, name), tuple(indexes), tuple(tokens), tuple(arcs))


def _ln(weight: float) -> float:
    """NaN for a negative weight, which the library then refuses."""
    if weight > 0:
        return math.log(weight)
    return -math.inf if weight == 0 else math.nan
