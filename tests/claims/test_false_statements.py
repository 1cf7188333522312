"""The prover on the false statements that come with the five papers: foils, and what is refuted."""

from dataclasses import replace

import pytest

from equivcheck.claims.evaluation import evaluate
from equivcheck.claims.proof.prover import NotProved, prove
from equivcheck.claims.running.catalog import load_catalog
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.search.sampling import Search
from equivcheck.strategies.drawing import MAX_ORDER

CATALOG = load_catalog()
CASES = 40
STEPS = {"quick": 250_000, "default": 1_500_000, "nightly": 20_000_000, "proofs": 20_000_000}


def false_statements(paper):
    for claim in CATALOG.select([paper]):
        if claim.kind != "sampled":
            continue
        if claim.expected != "holds":
            yield claim.id, claim
        for foil in claim.foils if claim.expected == "holds" else ():
            given = claim.given if foil.given is None else foil.given
            yield f"{claim.id}: {foil.name}", replace(claim, check=foil.check or claim.check, given=given)


def fails_up_to(order, claim):
    token = MAX_ORDER.set(order)
    try:
        search = Search(claim.given, lambda case: evaluate(claim, case), claim.id)
        return search.run([*range(CASES // 2), *[None] * (CASES // 2)]) is not None
    finally:
        MAX_ORDER.reset(token)


@pytest.mark.parametrize("paper", ["vk2018", "vk2017", "guidorzi1989", "kv1993", "kamaldar2021"])
def test_no_false_statement_is_proved(paper, pytestconfig, is_quick):
    """Many are true at the lowest orders. Where the prover says so, the search must find nothing there."""
    statements, proved, refuted = list(false_statements(paper)), [], 0
    for name, claim in statements:
        try:
            prove(claim, Settings().max_order, STEPS[pytestconfig.option.claims_profile])
            proved.append(name)
        except NotProved as stop:
            refuted += stop.is_confirmed
            if stop.proof and fails_up_to(stop.proof["max_order"], claim):
                proved.append(f"{name}, up to order {stop.proof['max_order']}")
    assert proved == []
    # So few steps are enough to reach the failing branch.
    assert refuted >= len(statements) / (6 if is_quick else 3)
