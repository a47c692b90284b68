"""The trees of a grammar."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native


@dataclass(frozen=True, slots=True)
class ElementaryNode:
    """A node of an `ElementaryTree`, without its features."""

    label: str
    """The label, or the word. The empty word has `""`."""
    kind: Literal["inner", "anchor", "foot", "substitution", "word", "empty"]
    """A tree may adjoin at an inner node, an anchor or the foot. The lexicon puts a word under an anchor."""
    obligatory: bool
    """Whether some tree must adjoin here."""
    adjoinable: tuple[str, ...] | None
    """The names of the only trees that may adjoin here, or `None` if there is no such constraint."""
    children: tuple[ElementaryNode, ...]


@dataclass(frozen=True, slots=True)
class ElementaryTree:
    """One of `Grammar.trees`. It draws itself in a notebook.

    A production of a context-free grammar is a tree of one level, with a name such as `NP -> Det 'comet'`.
    """

    _grammar: _native.Grammar = field(repr=False)
    name: str

    @property
    def weight(self) -> float:
        """The factor that each use of the tree gives to a derivation's weight, by the grammar."""
        return self._grammar.tree_weight(self.name)

    @property
    def root(self) -> ElementaryNode:
        """The root."""
        made: list[ElementaryNode] = []
        for label, kind, obligatory, names, arity in reversed(self._grammar.tree_nodes(self.name)):
            children = tuple(made.pop() for _ in range(arity))
            adjoinable = None if names is None else tuple(names)
            made.append(ElementaryNode(label, kind, obligatory, adjoinable, children))
        return made.pop()

    def to_svg(self) -> str:
        """A picture, with `↓` at substitution nodes, `*` at the foot and `◇` at anchors."""
        return self._grammar.tree_svg(self.name)

    def _repr_svg_(self) -> str:
        return self.to_svg()


class TreesByName(dict[str, ElementaryTree]):
    """A grammar's names have composed accents, so a name is composed before it is looked up."""

    def __getitem__(self, name: str) -> ElementaryTree:
        return super().__getitem__(_composed(name))

    def __contains__(self, name: object) -> bool:
        return super().__contains__(_composed(name))

    def get(self, name: str, default: Any = None, /) -> Any:
        return super().get(_composed(name), default)


def _composed(name: Any) -> Any:
    try:
        return _native.composed(name)
    except (TypeError, UnicodeEncodeError):
        # No tree has such a name.
        return name
