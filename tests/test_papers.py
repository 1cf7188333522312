"""What the built-in claims must have in common. pytest runs the claims themselves from properties/."""

import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from equivcheck.claims.proof.prover import NotProved, prove
from equivcheck.claims.running.catalog import built_in_folder, load_catalog
from equivcheck.claims.running.graph import dependency_graph
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.running.store import read_store
from equivcheck.report import read_report
from equivcheck.report.markdown import render_markdown
from equivcheck.report.outline import Outline

REPORTS = Path(__file__).parent.parent / "reports"
CATALOG = load_catalog()
CLAIMS = list(CATALOG.claims.values())
WITH_PROOFS = [claim for claim in CLAIMS if claim.prove]
OUT_OF_DATE = "run `make reference`"


def ids(claims):
    return [claim.id for claim in claims]


@pytest.fixture(scope="module")
def reference():
    return {claim["id"]: claim for claim in read_report(REPORTS / "baseline.json")["claims"]}


def test_the_record_agrees_with_the_independent_audit(shared):
    row = re.compile(r"^\| `([^`]+)` \|.*\| \**(holds|refuted|misprint|unsettled)\b", re.MULTILINE)
    rows = dict(r for page in (shared / "claims").glob("*.md") for r in row.findall(page.read_text("utf-8")))
    assert len(rows) == 298
    assert sorted(rows) == sorted(claim.id for claim in CLAIMS if not claim.corrects)
    allowed = {"misprint": {"misprint", "note"}, "unsettled": {"note"}}
    for id, verdict in rows.items():
        assert CATALOG.claims[id].expected in allowed.get(verdict, {verdict}), id
    assert Counter(claim.kind for claim in CLAIMS)["note"] <= 30


def test_every_claim_says_what_and_where():
    assert ids(c for c in CLAIMS if not (c.statement and c.where and CATALOG.paper_of(c.id))) == []
    assert dependency_graph(CATALOG.claims).number_of_edges() > 0


def test_every_sampled_claim_that_holds_has_a_foil_and_classes():
    holding = [claim for claim in CLAIMS if claim.kind == "sampled" and claim.expected == "holds"]
    assert ids(claim for claim in holding if not (claim.foils and claim.covers)) == []


def test_every_refuted_claim_has_a_reason_and_a_correction():
    for claim in CLAIMS:
        if claim.expected == "refuted":
            assert claim.finding.reason and f"{claim.id}.corrected" in CATALOG.claims, claim.id
        if claim.corrects:
            assert claim.expected == "holds" and CATALOG.claims[claim.corrects].expected != "holds", claim.id


@pytest.mark.parametrize("claim", WITH_PROOFS, ids=ids(WITH_PROOFS))
def test_the_prover_fails_on_foils_and_on_false_statements(claim):
    false = [claim] if claim.expected != "holds" else []
    for foil in claim.foils:
        given = claim.given if foil.given is None else foil.given
        false.append(replace(claim, check=foil.check or claim.check, given=given))
    for variant in false:
        with pytest.raises(NotProved):
            prove(variant, claim.prove[1])


def test_the_reference_report_is_up_to_date(reference):
    verdicts = {id: claim["verdict"] for id, claim in reference.items()}
    assert verdicts == {claim.id: claim.expected for claim in CLAIMS}, OUT_OF_DATE
    assert [c.id for c in CLAIMS if not c.summary().items() <= reference[c.id].items()] == [], OUT_OF_DATE
    report = json.loads((REPORTS / "baseline.json").read_bytes())
    assert (REPORTS / "README.md").read_text("utf-8") == render_markdown(Outline(report)), OUT_OF_DATE


def test_the_reference_run_has_its_cases_and_its_proofs(reference):
    holding = [c for c in reference.values() if c["kind"] == "sampled" and c["verdict"] == "holds"]
    assert [claim["id"] for claim in holding if claim["cases"] < 100] == []
    proved = [claim for claim in holding if claim["proof"]]
    assert [claim["id"] for claim in proved] == ids(c for c in WITH_PROOFS if c.expected == "holds")
    assert len(proved) >= 20 and len({claim["paper"] for claim in proved}) >= 3


def test_the_stored_counterexamples_replay_to_their_inputs():
    stored = read_store(built_in_folder())
    assert set(stored) <= set(CATALOG.claims) and stored, OUT_OF_DATE
    for id, entry in stored.items():
        found = check_claim(CATALOG.claims[id], Settings(), [entry])["counterexample"]
        assert (found["origin"], found["inputs"]) == ("stored", entry["inputs"]), f"{id}: {OUT_OF_DATE}"
