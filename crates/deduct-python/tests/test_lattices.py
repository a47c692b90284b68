import math
import pickle

import pytest

from conftest import EXAMPLES
from deduct import Lattice, ReadError

ARCS = [(5, 1, "she"), (1, 2, "slips", 0.1), (1, 2, "sleeps", 2), (1, 7, None, 1), (7, 2, "sleeps")]


def test_a_derivation_is_a_path_with_its_trees(english):
    parse = english.parse(Lattice(ARCS, {2: 0.5}))
    found = [(derivation.tokens, derivation.path, derivation.ln_weight) for derivation in parse.best(5)]
    assert found == [(("she", "sleeps"), (0, 3, 4), -1.5), (("she", "sleeps"), (0, 2), -2.5)]
    assert english.count(Lattice(ARCS, [2])) == parse.count == 2
    marginals = {anchored.arcs: value for anchored, value in parse.marginals().items()}
    assert marginals == pytest.approx({(0,): 1, (2,): 1 / (1 + math.e), (4,): math.e / (1 + math.e)})


def test_a_lattice_is_a_value():
    lattice = Lattice.from_text("3 1 she\n1 2 <eps> 0.5\n2 1.5\n")
    assert (lattice.start, lattice.finals) == (3, {2: 1.5})
    assert lattice.arcs == ((3, 1, "she", 0), (1, 2, None, 0.5))
    assert {lattice} == {Lattice(lattice.arcs, lattice.finals)}
    later = Lattice(lattice.arcs, lattice.finals, start=1)
    assert pickle.loads(pickle.dumps(later)) == later != lattice


def test_output_labels_are_not_taken_for_costs_in_silence():
    with pytest.warns(Warning, match="output labels"):
        Lattice.from_text("0 1 she 7\n1 2 saw 12\n2 3 the 4\n3 4 stars 31\n4\n")


def test_a_file_holds_many(english):
    answers = english.parse_many(Lattice.load_all(EXAMPLES / "lattices.txt"), only="best")
    assert [" ".join(best.tokens) for best in answers] == ["she saw the stars", "Kim sleeps"]


def test_a_bad_file_is_an_error_with_its_place(tmp_path):
    path = tmp_path / "bad.txt"
    with pytest.raises(ReadError, match="cannot read the file"):
        Lattice.load_all(path)
    path.write_text("0 1 a\n1\n\n0 1 a cheap\n1\n")
    with pytest.raises(ReadError, match="expected a cost") as caught:
        Lattice.load_all(path)
    assert (caught.value.file, caught.value.line, caught.value.column) == (str(path), 4, 7)


@pytest.mark.parametrize(
    ("arcs", "finals", "cause"),
    [
        ([(0, 1, "a"), (1, 0, "b")], [1], "cycle"),
        ([(0, 1, "a")], [], "no final state"),
        ([(0, 1, "a", math.nan)], [1], "cost of arc 0"),
        ([(0, -1, "a")], [1], "at least 0"),
        ([(0, 1, "a")], [2**64], "less than"),
        ([(0, 1)], [1], "an arc is"),
        ([], [0], "needs a start"),
    ],
)
def test_what_is_no_lattice_is_a_value_error(arcs, finals, cause):
    with pytest.raises(ValueError, match=cause):
        Lattice(arcs, finals)
