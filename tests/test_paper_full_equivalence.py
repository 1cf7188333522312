"""The claims of Karampetakis and Vardulakis must notice a fault in the definition of full equivalence."""

from itertools import product

import pytest
from equivcheck.properties.kv1993 import pairs

from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, polynomial
from equivcheck.claims.running import steps
from equivcheck.claims.running.catalog import load_catalog
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings
from equivcheck.systems import SystemMatrix, SystemTransformation, full_equivalence, full_equivalence_failures

CLAIMS = load_catalog().claims


def lemma_9():
    return check_claim(CLAIMS["kv1993.lem-9-fe"], Settings(examples=5, fresh=True), [])


@pytest.mark.parametrize(
    "condition",
    ["has a zero at infinity", "has a finite zero", "does not have full rank", "has McMillan degree"],
)
@pytest.mark.parametrize("compound", [pairs.LEFT, pairs.RIGHT])
def test_a_verdict_changes_when_a_condition_is_dropped(monkeypatch, compound, condition):
    monkeypatch.setattr(steps, "_PATIENCE", 40)  # a foil that cannot be caught is tried so often
    failures = full_equivalence._compound_failures
    monkeypatch.setattr(
        full_equivalence,
        "_compound_failures",
        lambda *given: [failure for failure in failures(*given) if f"{compound} {condition}" not in failure],
    )
    result = lemma_9()
    (missed,) = (foil["name"] for foil in result["foils"] if not foil["caught"])
    assert result["verdict"] == "vacuous" and compound in missed


def test_the_hypothesis_of_the_free_pairs_is_the_definition():
    """Witnesses of degree ≤ 1 with coefficients 0 and 1, on two systems."""
    choices, found = [polynomial(text) for text in ("0", "1", "s", "s + 1")], set()
    for (T, U), (M, X, Y) in product([("s", "1"), ("1", "s")], product(choices, repeat=3)):
        T, U = polynomial(T), polynomial(U)
        if (U2 := M * U - T * Y).degree() > 1:
            continue
        blocks = [PolyMatrix([[p]]) for p in (T, U, X * T + M, 0, T, U2, 1, X * U + Y, M, M, X, Y)]
        P1, P2 = SystemMatrix(*blocks[:4]), SystemMatrix(*blocks[4:8])
        is_full = not full_equivalence_failures(P1, P2, *blocks[8:])
        assert pairs.meets(st.SystemPair(P1, P2, SystemTransformation(*blocks[8:])), pairs.FULL) == is_full
        found.add(is_full)
    assert found == {False, True}
