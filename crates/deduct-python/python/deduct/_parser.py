"""Parsers."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any, Literal, final, get_args, overload

from . import _native
from ._arguments import real, whole_or_none
from ._derivation import Derivation
from ._errors import Error
from ._grammar import Grammar
from ._lattice import Lattice
from ._parse import Parse
from ._trace import Trace

Sentence = str | Iterable[str] | Lattice
Only = Literal["recognize", "count", "best", "ln_total_weight"]

# How many answers each thread may have ready. Forests are large, and the other answers are not.
_FORESTS_AHEAD = 4
_ANSWERS_AHEAD = 256


@final
class Parser:
    """Parses sentences with one grammar and one schema. Threads may share it.

    A *sentence* is a string, which `Grammar.tokenize` splits; or a list of tokens; or a `Lattice`. One that
    meets a limit raises `LimitError`. Other threads run while it is parsed, and Ctrl-C stops it.

    Args:
        grammar: the grammar.
        schema: `cyk`, `earley`, `left-corner`, `bidirectional`, `split-spine`, `lr` or `cfg`. By default it
            is the fastest for the grammar.
        beam: how many of the most promising items to keep for each span. Answers are then about the
            derivations that are left. If it has pruned something and none is left, `LimitError` is raised.
        timeout: the seconds for each sentence. By default there is no limit.
        max_memory: the bytes for each sentence, by default 4 GiB.
        max_firings: the rule applications for each sentence, by default two billion.
        max_items: the items for each sentence, by default 2**30, which is also the most.

    Raises:
        SchemaError: if there is no such schema, it does not admit the grammar, or it takes no beam.
    """

    def __init__(
        self,
        grammar: Grammar,
        schema: str | None = None,
        *,
        beam: int | None = None,
        timeout: float | None = None,
        max_memory: int | None = None,
        max_firings: int | None = None,
        max_items: int | None = None,
    ) -> None:
        if not isinstance(grammar, Grammar):
            kind = type(grammar).__name__
            raise TypeError(f"expected a deduct.Grammar, not {kind}; see Grammar.load and Grammar.from_nltk")
        if timeout is not None:
            timeout = real("timeout", timeout)
            if not timeout >= 0:
                raise ValueError("timeout must be at least 0")
        limits = (
            whole_or_none("max_items", max_items),
            whole_or_none("max_firings", max_firings),
            whole_or_none("max_memory", max_memory),
            timeout,
        )
        self._grammar, self._beam, self._limits = grammar, whole_or_none("beam", beam, least=1), limits
        self._handle = _native.Parser(grammar._handle, schema, self._beam, limits)

    @property
    def grammar(self) -> Grammar:
        """The grammar."""
        return self._grammar

    @property
    def schema(self) -> str:
        """The name of the schema."""
        return self._handle.schema()

    def parse(self, sentence: Sentence) -> Parse:
        """Finds all derivations. A rejected sentence has none, and is no error."""
        return Parse(self._grammar._handle, self._handle.ask("parse", _checked(sentence)))

    def recognize(self, sentence: Sentence) -> bool:
        """Whether the grammar derives the sentence.

        This and the three methods after it store no forest where that can be avoided, and so need much less
        time and memory than `parse`.
        """
        return self._handle.ask("recognize", _checked(sentence))

    def count(self, sentence: Sentence) -> int | float:
        """The number of derivations: an exact `int` of any size, or `math.inf`."""
        return self._handle.ask("count", _checked(sentence))

    def best(self, sentence: Sentence) -> Derivation | None:
        """A derivation of the highest weight, or `None` if the sentence is rejected."""
        handle = self._handle.ask("best", _checked(sentence))
        return None if handle is None else Derivation(self._grammar._handle, handle)

    def ln_total_weight(self, sentence: Sentence) -> float:
        """The natural logarithm of the sum of all derivations' weights."""
        return self._handle.ask("ln_total_weight", _checked(sentence))

    def trace(self, sentence: Sentence) -> Trace:
        """Every item and step of the schema's run. Features and the beam play no part in it."""
        return Trace(self._handle.ask("trace", _checked(sentence)))

    # fmt: off
    @overload
    def parse_many(self, sentences: Iterable[Sentence], *, only: None = None, jobs: int | None = None,
                   return_exceptions: Literal[False] = False) -> Iterator[Parse]: ...
    @overload
    def parse_many(self, sentences: Iterable[Sentence], *, only: Literal["recognize"],
                   jobs: int | None = None, return_exceptions: Literal[False] = False) -> Iterator[bool]: ...
    @overload
    def parse_many(self, sentences: Iterable[Sentence], *, only: Literal["best"], jobs: int | None = None,
                   return_exceptions: Literal[False] = False) -> Iterator[Derivation | None]: ...
    @overload
    def parse_many(self, sentences: Iterable[Sentence], *, only: Literal["count", "ln_total_weight"],
                   jobs: int | None = None, return_exceptions: Literal[False] = False) -> Iterator[float]: ...
    @overload
    def parse_many(self, sentences: Iterable[Sentence], *, only: Only | None = None, jobs: int | None = None,
                   return_exceptions: bool = False) -> Iterator[Any]: ...
    # fmt: on
    def parse_many(
        self,
        sentences: Iterable[Sentence],
        *,
        only: Only | None = None,
        jobs: int | None = None,
        return_exceptions: bool = False,
    ) -> Iterator[Any]:
        """Parses on several threads, and yields the answers in the order of the sentences.

        It reads only a little ahead of its answers, so a corpus may have any size. An exception from
        `sentences`, or for an item that is no sentence, is raised after all the answers before it.

        Args:
            sentences: a list, an open file, or any other iterable of sentences.
            only: the name of the method to call in place of `parse`.
            jobs: the number of threads, by default one for each core. Each has the parser's limits.
            return_exceptions: whether a sentence's `deduct.Error`, such as a `LimitError`, is yielded as its
                answer. Otherwise it is raised in its turn, which ends the iteration.
        """
        if isinstance(sentences, str | bytes):
            raise TypeError("parse_many takes many sentences, and parse takes one")
        if only is not None and only not in get_args(Only):
            raise ValueError(f"only must be one of {get_args(Only)}, not {only!r}")
        return self._answers(iter(sentences), only, whole_or_none("jobs", jobs, least=1), return_exceptions)

    def _answers(
        self, sentences: Iterator[Sentence], only: Only | None, jobs: int | None, return_exceptions: bool
    ) -> Iterator[object]:
        with closing(_native.Pool(jobs)) as pool:
            started = self._started(pool, sentences, only)
            waiting = deque(islice(started, pool.size * (_ANSWERS_AHEAD if only else _FORESTS_AHEAD)))
            while waiting:
                pending = waiting.popleft()
                if isinstance(pending, Exception):
                    raise pending
                try:
                    answer = self._wrapped(pending.wait())
                except Error as error:
                    if not return_exceptions:
                        raise
                    answer = error
                yield answer
                waiting.extend(islice(started, 1))

    def _started(
        self, pool: _native.Pool, sentences: Iterator[Sentence], only: Only | None
    ) -> Iterator[_native.Pending | Exception]:
        """Queues each sentence. An exception in reading one is the last item, so that it waits its turn."""
        try:
            for sentence in sentences:
                yield pool.ask(self._handle, only or "parse", _checked(sentence))
        except Exception as error:  # noqa: BLE001 (it is raised later)
            yield error

    def _wrapped(self, answer: object) -> object:
        if isinstance(answer, _native.Parse):
            return Parse(self._grammar._handle, answer)
        if isinstance(answer, _native.Derivation):
            return Derivation(self._grammar._handle, answer)
        return answer

    def __repr__(self) -> str:
        return f"<deduct.Parser with the schema {self.schema}>"

    def __reduce__(self) -> tuple[Callable[..., Parser], tuple[Grammar, str]]:
        items, firings, memory, timeout = self._limits
        make = partial(Parser, timeout=timeout, max_memory=memory, max_firings=firings, max_items=items)
        return partial(make, beam=self._beam), (self._grammar, self.schema)


def _checked(sentence: Sentence) -> str | list[str] | _native.Lattice:
    if isinstance(sentence, str):
        return sentence
    if isinstance(sentence, Lattice):
        return sentence._handle
    if isinstance(sentence, bytes) or not isinstance(sentence, Iterable):
        raise TypeError(f"a sentence is a str, a list of str or a Lattice, not {type(sentence).__name__}")
    # One token too many is enough to meet the limit, and an iterator may never end.
    tokens = list(islice(sentence, _native.MAX_TOKENS + 1))
    for token in tokens:
        if not isinstance(token, str):
            raise TypeError(f"a token is a str, not {type(token).__name__}")
    return tokens
