"""Checks of the numbers that callers give.

Rust gets only built-in types, so that it never runs Python code. At its exit, Python ends a daemon thread
wherever that runs such code, and a call from Rust would not survive it.
"""

import operator

LARGEST = 2**64 - 1


def whole(name: str, value: int, least: int = 0) -> int:
    """A number of things. Any that is too large for Rust is as good as the largest."""
    return min(_at_least(name, value, least), LARGEST)


def whole_or_none(name: str, value: int | None, least: int = 0) -> int | None:
    return None if value is None else whole(name, value, least)


def identifier(name: str, value: int) -> int:
    """A number that stands for something, as a seed or a state does."""
    number = _at_least(name, value, 0)
    if number > LARGEST:
        raise ValueError(f"{name} must be less than 2**64")
    return number


def real(name: str, value: float) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return float(value)


def _at_least(name: str, value: int, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an int, not {type(value).__name__}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}")
    return number
