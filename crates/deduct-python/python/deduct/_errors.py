"""The exceptions, and the one warning.

Rust makes them, so none has an `__init__` in Python. Each takes its message and then its details.
"""

import warnings
from collections.abc import Iterable
from typing import Any, Literal, cast

Remark = tuple[str, str | None, int | None, int | None]


class _Detailed(Exception):
    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""

    def _detail(self, index: int) -> Any:
        return self.args[index] if index < len(self.args) else None


class _Placed(_Detailed):
    @property
    def file(self) -> str | None:
        """The file, unless a string or an object was read."""
        return cast(str | None, self._detail(1))

    @property
    def line(self) -> int | None:
        """The line, counted from 1, if there is one."""
        return cast(int | None, self._detail(2))

    @property
    def column(self) -> int | None:
        """The column, counted in characters from 1, if there is one."""
        return cast(int | None, self._detail(3))


class Error(_Detailed):
    """The base of deduct's own exceptions."""

    __module__ = "deduct"


class ReadError(_Placed, Error):
    """A grammar or a lattice could not be read. It has the place of the first of its faults."""

    __module__ = "deduct"


class ReadWarning(_Placed, UserWarning):
    """Something that was read looks like a mistake. It has `file`, `line` and `column`, like `ReadError`."""

    __module__ = "deduct"


_Limit = Literal["timeout", "max_memory", "max_firings", "max_items", "beam"]


class LimitError(Error):
    """The parser gave up, or its beam lost every derivation. The grammar may still derive the sentence."""

    __module__ = "deduct"

    @property
    def limit(self) -> _Limit | None:
        """The argument of `Parser` that was met, or `None` for a fixed limit such as a sentence's length."""
        return cast(_Limit | None, self._detail(1))


class SchemaError(Error):
    """There is no such schema, it refuses the grammar or a beam, or it found only some derivations."""

    __module__ = "deduct"


class WeightError(Error):
    """A weight is not valid, or a question about weights has no answer, as when the total diverges."""

    __module__ = "deduct"


def warn(remarks: Iterable[Remark]) -> None:
    """Warns in the name of the code that called the caller."""
    for remark in remarks:
        warnings.warn(ReadWarning(*remark), stacklevel=3)
