"""Derivations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, final

from . import _native
from ._cached import cached_property
from ._elementary import ElementaryTree
from ._tree import Tree, tree_of


@dataclass(frozen=True, slots=True)
class DerivationNode:
    """One use of an elementary tree. The root has `None` for `parent`, `address` and `operation`."""

    tree: ElementaryTree
    indexes: tuple[int, ...]
    """Where the tokens under the tree's words and anchors are in `Derivation.tokens`."""
    parent: int | None
    """The index in `Derivation.nodes` of the tree that this one is attached to."""
    address: tuple[int, ...] | None
    """Where in that tree: which child to take at each level, counted from 1."""
    operation: Literal["substitution", "adjunction"] | None


@final
class Derivation:
    """Which elementary trees were used, and where each was attached. It draws itself in a notebook.

    `str` gives `(saw[2] (1 she[1]) (2.2 stars[3]))`. Each bracket holds the address at which a tree is
    attached, its name, the numbers of its tokens counted from 1, and the trees attached to it.
    """

    def __init__(self, _grammar: _native.Grammar, _handle: _native.Derivation) -> None:
        self._grammar, self._handle = _grammar, _handle

    @cached_property
    def derived(self) -> Tree:
        """The phrase structure tree that results."""
        return tree_of(self._handle.derived())

    @property
    def weight(self) -> float:
        """The product of the trees' weights, and of the path's in a lattice. It may underflow to 0."""
        return self._handle.weight()

    @property
    def ln_weight(self) -> float:
        """The natural logarithm of the weight, which does not underflow."""
        return self._handle.ln_weight()

    @cached_property
    def tokens(self) -> tuple[str, ...]:
        """The sentence. Of a lattice, these are the words that the derivation chose."""
        return tuple(self._handle.tokens())

    @property
    def guessed(self) -> tuple[int, ...]:
        """The indexes in `tokens` of the unknown words, which were taken to be `Grammar.unknown_category`."""
        return tuple(self._handle.guessed(self._grammar))

    @property
    def path(self) -> tuple[int, ...]:
        """The indexes in `Lattice.arcs` of the arcs that it chose, empty ones too. A sentence has none."""
        return tuple(self._handle.path())

    @cached_property
    def nodes(self) -> tuple[DerivationNode, ...]:
        """Each use of a tree, in preorder."""
        return tuple(
            DerivationNode(
                ElementaryTree(self._grammar, name),
                tuple(indexes),
                parent,
                None if address is None else tuple(address),
                operation,
            )
            for name, indexes, parent, address, operation in self._handle.nodes()
        )

    def to_conllu(self) -> str:
        """The derivation as a dependency tree in CoNLL-U, with the blank line that ends a sentence."""
        return self._handle.to_conllu()

    def to_svg(self) -> str:
        """A picture of the derivation tree, as an SVG document. A dashed line is an adjunction."""
        return self._handle.to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self._handle.to_text()

    def __repr__(self) -> str:
        return f"<deduct.Derivation {self}>"

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Derivation) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle)
