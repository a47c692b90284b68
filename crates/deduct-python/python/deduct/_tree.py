"""Derived trees. They are flat lists in preorder, so that no depth meets Python's limit on recursion."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, final

from . import _native

if TYPE_CHECKING:
    import nltk

Row = tuple[str, int | None, list[tuple[str, list[str]]]]
"""The label or word, the number of children unless it is a word, and the features."""

_UPSETS_BRACKETS = re.compile(r'[\s()"\\]|\A\Z')


@final
class Tree:
    """A phrase structure tree, as `Derivation.derived` gives it. It draws itself in a notebook.

    `str` gives brackets, such as `(S (NP she) (VP sleeps))`, with `""` for the empty word. Trees are equal
    if their labels, words and features are.
    """

    __slots__ = ("_ends", "_index", "_rows")

    def __init__(self, _rows: list[Row], _ends: list[int], _index: int) -> None:
        self._rows, self._ends, self._index = _rows, _ends, _index

    @property
    def label(self) -> str:
        """The label of the root."""
        return self._rows[self._index][0]

    @property
    def children(self) -> tuple[Tree | str, ...]:
        """The subtrees and words under the root. The empty word is `""`."""
        return tuple(
            self._rows[index][0] if self._rows[index][1] is None else Tree(self._rows, self._ends, index)
            for index in self._children_of(self._index)
        )

    @property
    def features(self) -> dict[str, tuple[str, ...]]:
        """The atoms that each feature of the root may be, as in `{"agr.num": ("sg",)}`."""
        return {path: tuple(atoms) for path, atoms in self._rows[self._index][2]}

    def leaves(self) -> list[str]:
        """The tokens, from left to right. The empty word is none."""
        return [label for label, arity, _ in self._own_rows() if arity is None and label]

    def to_nltk(self) -> nltk.Tree:
        """The same as an `nltk.Tree`, without features. The empty word is left out, as NLTK's parsers do."""
        import nltk

        made: list[nltk.Tree | str] = []
        for label, arity, _ in reversed(self._own_rows()):
            if arity is None:
                made.append(label)
            else:
                children = [made.pop() for _ in range(arity)]
                made.append(nltk.Tree(label, [child for child in children if child != ""]))
        return made.pop()

    def to_svg(self) -> str:
        """A picture, as an SVG document."""
        root = self._index
        nodes = [
            (self._rows[index][0], [child - root for child in self._children_of(index)])
            for index in range(root, self._ends[root])
        ]
        return _native.draw(nodes)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        parts: list[str] = []
        open_until: list[int] = []
        for index, (label, arity, _) in enumerate(self._own_rows(), self._index):
            if arity is None:
                parts.append(f" {_atom(label)}")
            else:
                parts.append(f" ({_atom(label)}")
                open_until.append(self._ends[index])
            while open_until and open_until[-1] == index + 1:
                parts.append(")")
                open_until.pop()
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"<deduct.Tree {self}>"

    def __eq__(self, other: object) -> bool:
        return self._own_rows() == other._own_rows() if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(row[:2] for row in self._own_rows()))

    def __reduce__(self) -> tuple[object, tuple[list[Row]]]:
        return tree_of, (self._own_rows(),)

    def _own_rows(self) -> list[Row]:
        return self._rows[self._index : self._ends[self._index]]

    def _children_of(self, index: int) -> Iterator[int]:
        child = index + 1
        while child < self._ends[index]:
            yield child
            child = self._ends[child]


def tree_of(rows: list[Row]) -> Tree:
    # Where each node's subtree ends, which is where its next sibling begins.
    ends = [0] * len(rows)
    for index in reversed(range(len(rows))):
        end = index + 1
        for _ in range(rows[index][1] or 0):
            end = ends[end]
        ends[index] = end
    return Tree(rows, ends, 0)


def _atom(text: str) -> str:
    if not _UPSETS_BRACKETS.search(text):
        return text
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
