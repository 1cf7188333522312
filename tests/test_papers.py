"""What the built-in claims must have in common. pytest runs the claims themselves from properties/."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest

from equivcheck.claims.running.catalog import built_in_folder, load_catalog
from equivcheck.claims.running.graph import foundations
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.running.store import read_store
from equivcheck.report import read_report
from equivcheck.report.markdown import render_markdown
from equivcheck.report.outline import Outline

REPORTS = Path(__file__).parent.parent / "reports"
CENTRAL = {
    "vk2018": ["prop-2.6", "thm-2.1-ii", "thm-2.2"],
    "vk2017": [],
    "guidorzi1989": ["thm-2.1-invariance"],
    "kv1993": ["lem-12-order"],
    "kamaldar2021": ["prop-4-2"],
}
PAPERS = list(CENTRAL)
CATALOG = load_catalog()
CLAIMS = list(CATALOG.claims.values())
WITH_PROOFS = [claim for claim in CLAIMS if Settings().proof_orders(claim.prove)]
OUT_OF_DATE = "run `make reference`"


def ids(claims):
    return [claim.id for claim in claims]


@pytest.fixture(scope="module")
def reference():
    return {claim["id"]: claim for claim in read_report(REPORTS / "baseline.json")["claims"]}


def reviewed_verdicts(shared):
    """The verdicts that the second reading changed: its table, and the examples that lost a column."""
    review = (shared / "claims" / "review.md").read_text("utf-8")
    table = re.findall(r"^\| (\S+) \|[^|]*\| (holds|refuted|misprint|note) \|", review, re.MULTILINE)
    garbled = re.findall(r"`([^`]+)`", re.search(r"Rule 2 also covers(.*?`)\.", review, re.DOTALL)[1])
    assert (len(table), len(garbled)) == (10, 3)
    return dict(table) | dict.fromkeys(garbled, "note")


def audited_verdicts(shared):
    """The verdicts that each id may have. A misprint that cannot be computed, or is our copy's, is a note."""
    row = re.compile(r"^\| `([^`]+)` \|.*\| \**(holds|refuted|misprint|unsettled)\b", re.MULTILINE)
    rows = dict(
        r for key in PAPERS for r in row.findall((shared / "claims" / f"{key}.md").read_text("utf-8"))
    )
    assert len(rows) == 298
    allowed = {"misprint": {"misprint", "note"}, "unsettled": {"note"}}
    first = {id: allowed.get(verdict, {verdict}) for id, verdict in rows.items()}
    return first | {id: {verdict} for id, verdict in reviewed_verdicts(shared).items()}


@pytest.mark.parametrize("paper", PAPERS)
def test_the_record_agrees_with_the_audit_and_its_review(shared, paper):
    allowed = {id: v for id, v in audited_verdicts(shared).items() if id.startswith(f"{paper}.")}
    record = {claim.id: claim.expected for claim in CLAIMS if claim.id.startswith(f"{paper}.")}
    assert sorted(allowed.keys() - record.keys()) == []
    assert {id: v for id, v in record.items() if v not in allowed.get(id, {"holds", "note"})} == {}


@pytest.mark.parametrize("paper", PAPERS)
def test_a_verdict_that_turns_on_a_reading_records_it(shared, paper):
    turned = [CATALOG.claims[id] for id in reviewed_verdicts(shared) if id.startswith(f"{paper}.")]
    assert ids(claim for claim in turned if claim.expected != "misprint" and not claim.reading) == []


@pytest.mark.parametrize("paper", PAPERS)
def test_the_central_results_are_marked(paper):
    central = [claim.id for claim in CLAIMS if claim.central and claim.id.startswith(f"{paper}.")]
    assert sorted(central) == [f"{paper}.{name}" for name in CENTRAL[paper]]


def test_few_claims_are_notes():
    assert Counter(claim.kind for claim in CLAIMS)["note"] <= len(CLAIMS) // 10


def test_every_claim_says_what_and_where():
    assert ids(c for c in CLAIMS if not (c.statement and c.where and CATALOG.paper_of(c.id))) == []
    assert any(foundations(CATALOG.claims).values())


def test_every_sampled_claim_that_holds_has_a_foil_and_classes():
    holding = [claim for claim in CLAIMS if claim.kind == "sampled" and claim.expected == "holds"]
    assert ids(claim for claim in holding if not (claim.foils and claim.covers)) == []


def test_every_refuted_claim_has_a_reason_and_a_correction():
    for claim in CLAIMS:
        if claim.expected == "refuted":
            assert claim.finding.reason and f"{claim.id}.corrected" in CATALOG.claims, claim.id
        if claim.corrects:
            assert claim.expected == "holds" and claim.corrects in CATALOG.claims, claim.id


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
