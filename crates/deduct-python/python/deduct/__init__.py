"""Exact, fast parsers for Tree Adjoining Grammars and context-free grammars.

>>> grammar = Grammar.from_text("S -> S S | 'a'")
>>> parse = Parser(grammar).parse("a a a")
>>> parse.count
2

`deduct.testing` checks a parser of your own.
"""

import os as _os

from . import _native
from ._derivation import Derivation, DerivationNode
from ._elementary import ElementaryNode, ElementaryTree
from ._errors import Error, LimitError, ReadError, ReadWarning, SchemaError, WeightError
from ._grammar import Grammar
from ._lattice import Lattice
from ._parse import AnchoredTree, Parse, Rejection, Tie
from ._parser import Parser
from ._trace import Trace, TracedItem, TracedStep
from ._tree import Tree

__all__ = [
    "AnchoredTree",
    "Derivation",
    "DerivationNode",
    "ElementaryNode",
    "ElementaryTree",
    "Error",
    "Grammar",
    "Lattice",
    "LimitError",
    "Parse",
    "Parser",
    "ReadError",
    "ReadWarning",
    "Rejection",
    "SchemaError",
    "Tie",
    "Trace",
    "TracedItem",
    "TracedStep",
    "Tree",
    "WeightError",
]

__version__: str = _native.VERSION

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(before=_native.before_fork, after_in_child=_native.after_fork_in_child)
