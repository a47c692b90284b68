"""What a schema does on a sentence."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import final, overload

from . import _native

# A notebook keeps all that it shows, and a trace may have millions of items.
_ROWS_SHOWN = 200


@dataclass(frozen=True, slots=True)
class TracedStep:
    """One application of a rule."""

    rule: str
    premises: tuple[int, ...]
    """The indexes in `Trace.items` of the premises that are part of the derivation."""
    side_conditions: tuple[int, ...]
    """Those of the items that only allowed the step, as in a prediction."""


@dataclass(frozen=True, slots=True)
class TracedItem:
    """An item of the chart, with every step that concludes it."""

    notation: str
    span: range | None
    """The tokens that it covers, if it has positions."""
    is_goal: bool
    steps: tuple[TracedStep, ...]
    """The first of them rests on earlier items only."""


@final
class Trace:
    """Every item and step of one run, as `Parser.trace` gives them. `str` and a notebook show a table."""

    def __init__(self, _handle: _native.Trace) -> None:
        self._handle = _handle

    @property
    def accepted(self) -> bool:
        """Whether a goal was derived. Features may still reject the sentence."""
        return self._handle.is_accepted()

    @property
    def items(self) -> Sequence[TracedItem]:
        """The items, in the order in which they were derived."""
        return _Items(self._handle)

    def useful(self) -> list[int]:
        """The indexes of the items on the way to a goal, in ascending order."""
        return self._handle.useful()

    def proof(self, index: int) -> list[int]:
        """The indexes of the items in the first proof of this one, in ascending order."""
        return self._handle.proof(self._indexes()[index])

    def to_text(self, indexes: Iterable[int] | None = None) -> str:
        """A table of these items, or of all, each with its first step.

        Rows are numbered from 1. Side conditions are in braces, and goals have a star.
        """
        return self._handle.to_text(None if indexes is None else self._checked(indexes))

    def to_html(self, indexes: Iterable[int] | None = None) -> str:
        """The same table in HTML."""
        items, shown = self.items, self._indexes() if indexes is None else self._checked(indexes)
        head = "".join(f"<th>{name}</th>" for name in ("#", "item", "rule", "premises"))
        rows = "".join(_row(index, items[index]) for index in shown)
        return f"<table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n"

    def _repr_html_(self) -> str:
        indexes = self._indexes()
        more = len(indexes) - _ROWS_SHOWN
        note = f"<p>and {more} more items, which <code>to_html</code> shows</p>\n" if more > 0 else ""
        return self.to_html(indexes[:_ROWS_SHOWN]) + note

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<deduct.Trace of {len(self.items)} items, {'accepted' if self.accepted else 'rejected'}>"

    def _indexes(self) -> range:
        return range(self._handle.size())

    def _checked(self, indexes: Iterable[int]) -> list[int]:
        valid = self._indexes()
        return [valid[index] for index in indexes]


class _Items(Sequence[TracedItem]):
    """Makes each item only when it is read."""

    def __init__(self, handle: _native.Trace) -> None:
        self._handle = handle

    def __len__(self) -> int:
        return self._handle.size()

    @overload
    def __getitem__(self, index: int) -> TracedItem: ...
    @overload
    def __getitem__(self, index: slice) -> list[TracedItem]: ...
    def __getitem__(self, index: int | slice) -> TracedItem | list[TracedItem]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        notation, span, is_goal, rows = self._handle.item(range(len(self))[index])
        steps = tuple(TracedStep(rule, tuple(premises), tuple(sides)) for rule, premises, sides in rows)
        return TracedItem(notation, None if span is None else range(*span), is_goal, steps)


def _row(index: int, item: TracedItem) -> str:
    step = item.steps[0]
    premises = [str(premise + 1) for premise in step.premises]
    premises += [f"{{{side + 1}}}" for side in step.side_conditions]
    cells = (f"{index + 1}{'*' if item.is_goal else ''}", item.notation, step.rule, ", ".join(premises))
    row = "".join(f'<td style="text-align: left">{html.escape(cell)}</td>' for cell in cells)
    return f"<tr>{row}</tr>\n"
