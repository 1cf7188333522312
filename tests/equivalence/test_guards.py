"""A fault in the search for a witness must raise, and never become a yes."""

import pytest

from equivcheck import compare
from equivcheck.algebra import Matrix, PolyMatrix
from equivcheck.systems import Descriptor, StateSpace

ZERO, ONE, TWO = map(Matrix, "012")


@pytest.mark.parametrize(
    ("search", "first", "second", "equivalent", "wrong"),
    [
        ("similarity.relabelling", StateSpace("1"), StateSpace("2"), False, ONE),  # only A's equation fails
        ("similarity.relabelling", StateSpace("1"), StateSpace("2"), False, ZERO),  # singular
        ("similarity.relabelling", StateSpace("1", "1", "2"), StateSpace("1", "2", "1"), True, ONE),
        ("feedback._witness", StateSpace("1", "1"), StateSpace("2", "1"), True, (ONE, ZERO, ONE)),  # A's
        ("feedback._witness", StateSpace("1", "1"), StateSpace("2", "1"), True, (ONE, ONE, TWO)),  # B's
        ("strict._witness", PolyMatrix("s + 1"), PolyMatrix("2s + 2"), True, (ONE, ONE)),
        ("rse._regular", Descriptor("1", "1", "1", "1"), Descriptor("2", "2", "2", "1"), True, (ONE, TWO)),
    ],
)
def test_a_wrong_witness_is_never_returned(search, first, second, equivalent, wrong, monkeypatch):
    relation = search.partition(".")[0]
    assert compare(first, second, under=relation).equivalent is equivalent
    monkeypatch.setattr(f"equivcheck.equivalence.{search}", lambda *_: wrong)
    with pytest.raises(AssertionError, match="does not satisfy"):
        compare(first, second, under=relation)
