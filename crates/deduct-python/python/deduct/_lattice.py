"""Word lattices."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, final

from . import _native
from ._arguments import identifier, real
from ._cached import cached_property
from ._errors import warn

Arc = tuple[int, int, str | None, float]


@final
class Lattice:
    """An acyclic weighted acceptor, which a parser takes in place of a sentence. It never changes.

    A derivation of a lattice is a path together with a derivation of that path's words, and weighs what
    both do. A *cost* is −ln of a weight.

    Args:
        arcs: each is `(source, target, word)` or `(source, target, word, cost)`. States are any numbers
            from 0 up, and the word of an empty arc is `None`.
        finals: the states at which a path may end, or a mapping from each to the cost of ending there.
        start: the state at which each path begins. By default it is the source of the first arc.

    Raises:
        ValueError: if there is a cycle, no final state, or a cost that is NaN or −∞.
    """

    def __init__(
        self,
        arcs: Iterable[tuple[int, int, str | None] | Arc],
        finals: Iterable[int] | Mapping[int, float],
        *,
        start: int | None = None,
    ) -> None:
        rows = [_arc(*arc) for arc in arcs]
        costs = finals if isinstance(finals, Mapping) else dict.fromkeys(finals, 0.0)
        ends = [(identifier("a state", state), real("a cost", cost)) for state, cost in costs.items()]
        if start is None:
            if not rows:
                raise ValueError("a lattice without arcs needs a start")
            start = rows[0][0]
        self._handle = _native.Lattice(identifier("start", start), rows, ends)

    @staticmethod
    def from_text(text: str) -> Lattice:
        """Reads one lattice in OpenFst's text form, or raises `ReadError`.

        An arc is a line `FROM TO WORD [COST]`, a final state is `STATE [COST]`, and `<eps>` is no word.
        """
        handle, remarks = _native.Lattice.from_text(text)
        warn(remarks)
        return _wrap(handle)

    @staticmethod
    def load_all(path: str | os.PathLike[str]) -> list[Lattice]:
        """Reads a file of such lattices with blank lines between them, or raises `ReadError`."""
        handles, remarks = _native.Lattice.load_all(os.fsdecode(path))
        warn(remarks)
        return [_wrap(handle) for handle in handles]

    @property
    def start(self) -> int:
        """The state at which each path begins."""
        return self._handle.start()

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """Each arc as `(source, target, word, cost)`. An arc's *number* is its index here."""
        return tuple(self._handle.arcs())

    @property
    def finals(self) -> dict[int, float]:
        """Each final state, with the cost of ending there."""
        return dict(self._handle.finals())

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Lattice) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle)

    def __repr__(self) -> str:
        size = len(self.arcs)
        return f"<deduct.Lattice of {size} {'arc' if size == 1 else 'arcs'}>"

    def __reduce__(self) -> tuple[Callable[..., Lattice], tuple[object, ...]]:
        return partial(Lattice, start=self.start), (self.arcs, self.finals)


def _arc(*fields: Any) -> Arc:
    if len(fields) not in (3, 4):
        raise ValueError(f"an arc is (source, target, word) or (source, target, word, cost), not {fields!r}")
    source, target, word = fields[:3]
    cost = real("a cost", fields[3]) if len(fields) == 4 else 0.0
    return identifier("a state", source), identifier("a state", target), word, cost


def _wrap(handle: _native.Lattice) -> Lattice:
    lattice = Lattice.__new__(Lattice)
    lattice._handle = handle
    return lattice
