import pickle

import pytest

from conftest import parser_of
from deduct import LimitError, SchemaError

RARE = """
    S -> A 'b' [0.3] | B 'b' [0.2] | C 'b' [0.09] | C 'c' [0.01] | A 'c' 'c' [0.2] | B 'c' 'c' [0.2]
    A -> 'a' [1.0]
    B -> 'a' [1.0]
    C -> 'a' [1.0]
"""
"""Only the rarest reading of `a` goes with `c`."""


def test_a_wide_beam_is_exact():
    wide = parser_of(RARE, beam=10**30)
    assert [(parse.count, parse.pruned) for parse in wide.parse_many(["a b", "b a"])] == [
        (3, False),
        (0, False),
    ]


def test_a_narrow_beam_loses_derivations_but_rejects_nothing():
    narrow = pickle.loads(pickle.dumps(parser_of(RARE, beam=3)))
    parse = narrow.parse("a b")
    assert (parse.count, parse.pruned, narrow.count("a b")) == (2, True, 2)
    for ask in (narrow.parse, narrow.recognize, narrow.count, narrow.best, narrow.ln_total_weight):
        with pytest.raises(LimitError, match="no derivation is left in the beam") as lost:
            ask("a c")
        assert lost.value.limit == "beam"
    assert narrow.trace("a c").accepted


def test_a_beam_that_cannot_be_had_is_refused():
    with pytest.raises(SchemaError, match="takes no beam"):
        parser_of(RARE, "bidirectional", beam=3)
    with pytest.raises(ValueError, match="beam must be at least 1"):
        parser_of(RARE, beam=0)
