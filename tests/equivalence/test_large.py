"""Models with too many states for their Krylov vectors to be multiplied out."""

import pytest
from flint import fmpq

from equivcheck import EquivcheckError, compare
from equivcheck.algebra import Matrix, block_diag, diag, eye
from equivcheck.equivalence import feedback
from equivcheck.equivalence.relabelling import relabelling
from equivcheck.formats.certificates import certificate
from equivcheck.systems import StateSpace

from .planted import Planter
from .test_certificates import accepted, bent, certified

MODES = 24


def structure(rng, hidden):
    """Lightly damped modes with long decimals. Hidden ones are repeated, and get no input."""

    def mode():
        return Matrix([[0, 1], [-fmpq(rng.randrange(10**16), 10**14), -fmpq(rng.randrange(10**16), 10**17)]])

    n = 2 * MODES
    A = block_diag(*(mode() for _ in range(MODES - hidden)), *[mode()] * hidden)
    B = diag([int(i < n - 2 * hidden) for i in range(n)]) @ rng.matrix(n, 2, range(1, 99))
    return StateSpace(A, B, rng.matrix(2, n, range(1, 99)))


def reordered(rng, x):
    scales = diag([rng.choice([1, -2, fmpq(3, 10)]) for _ in range(x.order)])
    return x.transformed(scales[rng.sample(range(x.order), x.order), :])


@pytest.mark.parametrize("hidden", [0, 3])
@pytest.mark.parametrize("relation", ["similarity", "transfer"])
def test_copies_are_recognised_and_changed_ones_are_not(relation, hidden):
    rng = Planter(hidden)
    x = structure(rng, hidden)
    sheared = x.transformed(bent(rng, bent(rng, eye(x.order))))
    changed = reordered(rng, StateSpace(x.A, bent(rng, x.B), x.C))
    for y, expected in ((reordered(rng, x), True), (sheared, True), (changed, False)):
        document = certified(x, y, relation)
        assert document["equivalent"] is expected and accepted(document)


def test_a_change_in_a_hidden_mode_shows_only_under_similarity():
    x = structure(Planter(1), hidden=3)
    y = StateSpace(x.A + diag([0] * (x.order - 1) + [1]), x.B, x.C)
    assert compare(x, y, under="transfer")
    assert compare(x, y, under="similarity").reason.invariant == "trace of A"


def test_a_relabelling_is_found_among_equal_states():
    rng = Planter(2)
    for _ in range(50):
        n = rng.randint(1, 7)
        x = StateSpace(rng.sparse(n, n), rng.sparse(n, 1), rng.sparse(1, n))
        y = reordered(rng, x)
        assert x.transformed(relabelling(x, y)) == y


def test_a_witness_too_long_to_hold_is_left_out(monkeypatch):
    monkeypatch.setattr(feedback, "_MOST_DIGITS", 10**6)
    x, y = (structure(Planter(seed), hidden=0) for seed in (1, 2))
    result = compare(x, y, under="feedback")
    assert result and not result.witness and "No witness" in result.note
    with pytest.raises(EquivcheckError, match="no certificate"):
        certificate(x, y, result)
