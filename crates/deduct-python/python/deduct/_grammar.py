"""Grammars."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, final

from . import _native, _nltk
from ._cached import cached_property
from ._elementary import ElementaryTree, TreesByName
from ._errors import warn

if TYPE_CHECKING:
    import nltk

Path = str | os.PathLike[str]


@final
class Grammar:
    """A Tree Adjoining Grammar, or a context-free grammar. It never changes.

    Make one with `load`, `from_text` or `from_nltk`. Each raises `ReadError` if the grammar is not
    well-formed, and gives a `ReadWarning` for what looks like a mistake.
    """

    def __init__(self, _handle: _native.Grammar) -> None:
        if not isinstance(_handle, _native.Grammar):
            raise TypeError("make a grammar with Grammar.load, Grammar.from_text or Grammar.from_nltk")
        self._handle = _handle

    @staticmethod
    def load(
        path: Path,
        *,
        start: str | Iterable[str] = (),
        lemmas: Path | None = None,
        morphs: Path | None = None,
        features: bool = True,
    ) -> Grammar:
        """Reads a grammar from a file, or from the folder of an XTAG release.

        The name tells the format: `.cfg` and `.pcfg` are NLTK's notation, `.tag` is tulipac, `.xml` is
        XMG, and any other file is `.dtag`.

        Args:
            start: the start labels, in place of those that the grammar has.
            lemmas: the lemma file of an XMG grammar.
            morphs: the morph file of an XMG grammar.
            features: whether to keep the feature structures.
        """
        handle, remarks = _native.Grammar.load(os.fsdecode(path), _options(start, lemmas, morphs, features))
        warn(remarks)
        return Grammar(handle)

    @staticmethod
    def from_text(
        text: str,
        *,
        format: Literal["dtag", "cfg", "pcfg", "tulipac", "xmg"] | None = None,
        start: str | Iterable[str] = (),
        lemmas: Path | None = None,
        morphs: Path | None = None,
        features: bool = True,
    ) -> Grammar:
        """Like `load`, from the text of a file. Without a `format`, its content tells which it has."""
        handle, remarks = _native.Grammar.from_text(text, format, _options(start, lemmas, morphs, features))
        warn(remarks)
        return Grammar(handle)

    @staticmethod
    def from_nltk(grammar: nltk.CFG) -> Grammar:
        """Takes an `nltk.CFG` or an `nltk.PCFG`. Its symbols may be any strings.

        A production's probability becomes its weight, in either class. If only some have one, as after
        NLTK's `chomsky_normal_form`, the others weigh 1, and there is a `ReadWarning`.
        """
        handle, messages = _nltk.read(grammar)
        warn((message, None, None, None) for message in messages)
        return Grammar(handle)

    @property
    def start(self) -> tuple[str, ...]:
        """The labels that the root of a derivation may have."""
        return tuple(self._handle.start())

    @property
    def unknown_category(self) -> str | None:
        """The category that is guessed for a word that the grammar lacks, or `None` if it guesses none."""
        return self._handle.unknown_category()

    @cached_property
    def trees(self) -> Mapping[str, ElementaryTree]:
        """The elementary trees by name, in the grammar's order."""
        names = self._handle.tree_names()
        return MappingProxyType(TreesByName({name: ElementaryTree(self._handle, name) for name in names}))

    def tokenize(self, text: str) -> list[str]:
        """Splits `text` as a parser does: at white space, and at punctuation and clitics that it knows."""
        return self._handle.tokenize(text)

    def to_dtag(self) -> str:
        """The whole grammar as the text of a `.dtag` file."""
        return self._handle.to_dtag()

    def to_nltk(self) -> nltk.CFG:
        """An `nltk.CFG` if every weight is 1, and else an `nltk.PCFG`.

        Raises:
            ValueError: if the grammar is not context-free, has features or several start labels, or has
                weights that are not probabilities.
        """
        return _nltk.write(self._handle)

    def __repr__(self) -> str:
        size = len(self.trees)
        return f"<deduct.Grammar of {size} {'tree' if size == 1 else 'trees'}>"

    def __reduce__(self) -> tuple[Callable[[str], Grammar], tuple[str]]:
        return _unpickle, (self.to_dtag(),)


def _options(
    start: str | Iterable[str], lemmas: Path | None, morphs: Path | None, features: bool
) -> _native._Options:
    return (
        [start] if isinstance(start, str) else list(start),
        None if lemmas is None else os.fsdecode(lemmas),
        None if morphs is None else os.fsdecode(morphs),
        bool(features),
    )


def _unpickle(text: str) -> Grammar:
    """Stored pickles name this function, so it keeps its module, name and argument."""
    # Its warnings were given when it was first read.
    handle, _ = _native.Grammar.from_text(text, "dtag", ([], None, None, True))
    return Grammar(handle)
