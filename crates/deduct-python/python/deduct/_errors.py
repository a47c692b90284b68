"""The exceptions, and the one warning."""

import warnings
from collections.abc import Iterable
from typing import Literal

Remark = tuple[str, str | None, int | None, int | None]


class Error(Exception):
    """The base of deduct's own exceptions."""

    __module__ = "deduct"


class _Placed(Exception):
    file: str | None
    line: int | None
    column: int | None

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(message)
        self.file, self.line, self.column = file, line, column


class ReadError(_Placed, Error):
    """A grammar or a lattice could not be read.

    The message lists every fault. `file`, `line` and `column` are those of the first, counted from 1,
    and each is `None` where there is none.
    """

    __module__ = "deduct"


class ReadWarning(_Placed, UserWarning):
    """Something that was read looks like a mistake. It has `file`, `line` and `column`, like `ReadError`."""

    __module__ = "deduct"


_Limit = Literal["timeout", "max_memory", "max_firings", "max_items"]


class LimitError(Error):
    """The parser gave up. That says nothing about whether the grammar derives the sentence.

    `limit` names the argument of `Parser` that was met. It is `None` for a fixed limit, such as that on
    a sentence's length.
    """

    __module__ = "deduct"
    limit: _Limit | None

    def __init__(self, message: str, limit: _Limit | None = None) -> None:
        super().__init__(message)
        self.limit = limit


class SchemaError(Error):
    """There is no such schema, it does not admit the grammar, or it found only some of the derivations."""

    __module__ = "deduct"


class WeightError(Error):
    """A weight is not valid, or a question about weights has no answer, as when the total diverges."""

    __module__ = "deduct"


def warn(remarks: Iterable[Remark]) -> None:
    """Warns in the name of the code that called the caller."""
    for remark in remarks:
        warnings.warn(ReadWarning(*remark), stacklevel=3)
