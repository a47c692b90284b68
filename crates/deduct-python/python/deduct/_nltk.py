"""Grammars to and from NLTK's objects. NLTK is optional, so it is imported when it is needed."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from . import _native
from ._arguments import real
from ._errors import ReadError

if TYPE_CHECKING:
    import nltk


def read(grammar: nltk.CFG) -> tuple[_native.Grammar, list[str]]:
    """The grammar and its warnings. Odd productions are read as they are from a file."""
    import nltk

    if not isinstance(grammar, nltk.CFG):
        raise TypeError(f"expected an nltk.CFG or nltk.PCFG, not {type(grammar).__name__}")
    if isinstance(grammar, nltk.grammar.FeatureGrammar):
        raise ReadError("NLTK's feature grammars are not supported")

    productions, warnings = [], []
    seen = set()
    # The names of the productions without a probability.
    bare: dict[tuple[tuple[str, bool], ...], str] = {}
    names: Counter[str] = Counter()
    for production in grammar.productions():
        left, *right = map(_symbol, (production.lhs(), *production.rhs()))
        name = " ".join([left[0], "->", *map(_written, right)])
        if ("", True) in right:
            warnings.append(f"`{name}` is skipped, since no token can match an empty terminal")
            continue
        probability = _probability(production)
        if probability is None:
            if (left, *right) in bare:
                warnings.append(f"`{name}` is repeated, and counts once")
                continue
            bare[(left, *right)] = name
        if (left, *right) in seen:
            warnings.append(f"`{name}` is repeated; each copy counts, with its probability")
        seen.add((left, *right))
        while names[name]:
            names[name] += 1
            name = f"{name} ({names[name]})"
        names[name] = 1
        productions.append((name, left[0], right, 1.0 if probability is None else probability))

    if 0 < len(bare) < len(productions):
        first = next(iter(bare.values()))
        warnings.append(
            f"there is no probability on {len(bare)} of the {len(productions)} productions, such as "
            f"`{first}`; each of those has the weight 1"
        )
    native, more = _native.Grammar.from_productions(_symbol(grammar.start())[0], productions)
    return native, warnings + more


def _probability(production: nltk.Production) -> float | None:
    """The grammar's class does not tell: NLTK's normal form of a `PCFG` is a `CFG` with probabilities."""
    probability = production.prob() if hasattr(production, "prob") else None
    return None if probability is None else real("a probability", probability)


def _symbol(symbol: object) -> tuple[str, bool]:
    """Its text with composed accents, and whether it is a terminal."""
    import nltk

    text = symbol.symbol() if isinstance(symbol, nltk.Nonterminal) else symbol
    if not isinstance(text, str):
        raise ReadError(f"the symbol {text!r} is not a string")
    return _native.composed(text), not isinstance(symbol, nltk.Nonterminal)


def _written(symbol: tuple[str, bool]) -> str:
    text, is_terminal = symbol
    if not is_terminal:
        return text
    return f'"{text}"' if "'" in text else f"'{text}'"


def write(grammar: _native.Grammar) -> nltk.CFG:
    import nltk

    rows = grammar.productions()
    if rows is None:
        raise ValueError("NLTK needs a context-free grammar with one start label and no features")
    is_weighted = any(weight != 1 for *_, weight in rows)
    productions = []
    for _, label, symbols, weight in rows:
        left = nltk.Nonterminal(label)
        right = [text if is_terminal else nltk.Nonterminal(text) for text, is_terminal in symbols]
        if is_weighted:
            productions.append(nltk.ProbabilisticProduction(left, right, prob=weight))
        else:
            productions.append(nltk.Production(left, right))
    return (nltk.PCFG if is_weighted else nltk.CFG)(nltk.Nonterminal(grammar.start()[0]), productions)
