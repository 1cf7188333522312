"""What a report says, in the order in which it matters. Every output is drawn from this one reading."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import quote

from .wording import count, duration, series

Record = Mapping[str, Any]

VERDICTS = {
    "holds": "No counterexample in the cases run. That is evidence, not proof, unless a proof is stated.",
    "refuted": "False as stated: there is a counterexample in exact arithmetic.",
    "misprint": "A printed value or formula differs from the recomputed one.",
    "note": "A remark on the text, with nothing to compute.",
    "vacuous": "No counterexample, but the search did not reach what it had to. This shows nothing.",
    "error": "The check itself failed. This says nothing about the claim.",
}


@dataclass(frozen=True)
class Kind:
    """A class of findings."""

    name: str
    singular: str
    plural: str
    meaning: str


KINDS = (
    Kind("unclassified", "new counterexample", "new counterexamples", "Refuted, with no finding on record."),
    Kind("substantive", "substantive finding", "substantive findings", "False on the intended reading."),
    Kind(
        "missing hypothesis",
        "missing hypothesis",
        "missing hypotheses",
        "False as worded, true on a charitable reading.",
    ),
    Kind("slip", "slip", "slips", "A wrong sign, index or direction."),
    Kind("misprint", "misprint", "misprints", "A printed value or formula differs."),
    Kind("note", "note", "notes", "Flaws in the text that leave nothing to compute."),
)

PDF_CAUTION = (
    "The papers were read as text converted from PDF, so a slip or a misprint may come from the conversion "
    "and not from the authors. Check the published page before you cite one."
)

_ORIGINS = {
    "search": "counterexample found by search",
    "stored": "stored counterexample, checked again",
    "proof": "counterexample found where a proof failed",
}


def _completed(claim: Record) -> Record:
    """A claim's record with the fields that the first release did not write."""
    gaps = claim["rests_on_refuted"] if claim["verdict"] != "refuted" else []
    texts = dict.fromkeys(["reading", "scope", "central"])
    return {**texts, "carried_by": [], "is_reading": False, "needs_another_proof": gaps, **claim}


def finding_of(claim: Record) -> Record | None:
    """The finding on record, unless this run failed to bear it out."""
    verdict = claim.get("verdict", claim["expected"])
    return claim.get("finding") if verdict in ("refuted", "misprint", "note") else None


def kind_of(claim: Record) -> str | None:
    """The name of the class of findings that a claim belongs to in this run, if any."""
    finding = finding_of(claim)
    if finding and (claim["verdict"], finding["kind"]) != ("note", "misprint"):  # misprints are recomputed
        return str(finding["kind"])
    return {"refuted": "unclassified", "misprint": "misprint", "note": "note"}.get(claim["verdict"])


def is_unexpected(claim: Record) -> bool:
    return bool(claim["verdict"] != claim["expected"])


def evidence(claim: Record) -> list[str]:
    """What a verdict rests on, as short phrases."""
    if claim["kind"] == "note" or claim["verdict"] == "error":
        return []
    if claim["kind"] == "example":
        return ["worked example, recomputed"]
    cases = count(claim["cases"], "case")
    if claim["counterexample"]:
        return [_ORIGINS.get(claim["counterexample"].get("origin"), "counterexample")]
    phrases = [f"no counterexample in {cases}"]
    if classes := claim["coverage"]:
        reached = sum(map(bool, classes.values()))
        phrases.append(f"{_share(reached, len(classes), 'class', 'classes')} covered")
    if foils := claim["foils"]:
        phrases.append(f"{_share(sum(foil['caught'] for foil in foils), len(foils), 'foil')} caught")
    if claim["proof"]:
        phrases.append(proof_summary(claim["proof"]))
    return phrases


def _share(part: int, whole: int, singular: str, plural: str = "") -> str:
    return ("" if part == whole else f"{part} of ") + count(whole, singular, plural)


def proof_summary(proof: Record) -> str:
    bound = f"proved for {count(proof['structures'], 'structure')} with n ≤ {proof['max_order']}"
    return proof.get("summary") or bound


def proof_reach(claim: Record) -> str:
    """How far a claim is proved, in a word or three. The proof's summary has the whole scope."""
    if claim["proof"]:
        return f"to order {claim['proof']['max_order']}"
    if finding := finding_of(claim):
        return f"no: {finding['kind']}" if finding["kind"] != "substantive" else "no"
    if claim["verdict"] == "holds":
        return "sampled only" if claim["kind"] == "sampled" else "recomputed"
    return "no"


def anchor(name: str) -> str:
    """The fragment under which a claim is found: its id, with unusual characters written as ``~XX``.

    >>> anchor("vk2018.prop-2.3-i"), anchor("a b~")
    ('vk2018.prop-2.3-i', 'a~20b~7E')
    """
    return quote(name, safe="", errors="surrogatepass").replace("~", "%7E").replace("%", "~")


@dataclass(frozen=True)
class Paper:
    """A paper with its claims. Claims that cite no paper share one whose ``source`` is empty."""

    key: str
    source: Record
    claims: Sequence[Record]

    @property
    def label(self) -> str:
        return self.key or "(no paper)"

    @property
    def name(self) -> str:
        """Authors and year."""
        authors, year = self.source.get("authors"), self.source.get("year")
        return f"{authors or self.key or 'Claims without a paper'}{f' ({year})' if year else ''}"

    @property
    def link(self) -> str:
        doi = self.source.get("doi")
        return "https://doi.org/" + quote(doi, errors="replace") if doi else ""

    @cached_property
    def tally(self) -> Counter[str]:
        return Counter(claim["verdict"] for claim in self.claims)

    @property
    def cases(self) -> int:
        return sum(claim["cases"] for claim in self.claims)

    @property
    def proved(self) -> int:
        return sum(bool(claim["proof"]) for claim in self.claims)

    def short_id(self, name: str) -> str:
        return name.removeprefix(f"{self.key}.") if self.key else name


@dataclass(frozen=True)
class Group:
    """Findings of one class in one paper that share a cause, or that name none."""

    paper: Paper
    cause: str
    claims: Sequence[Record]


@dataclass(frozen=True)
class Section:
    """All findings of one class."""

    kind: Kind
    groups: Sequence[Group]

    @property
    def claims(self) -> list[Record]:
        return [claim for group in self.groups for claim in group.claims]

    @property
    def causes(self) -> int:
        return sum(1 if group.cause else len(group.claims) for group in self.groups)

    @property
    def size(self) -> str:
        return count(len(self.claims), self.kind.singular, self.kind.plural)


def _by_number(claim: Record) -> tuple[list[str], bool]:
    """Orders ``eq-7`` before ``eq-11``, and a correction right after what it corrects."""
    parts = re.split("([0-9]+)", claim["corrects"] or claim["id"])
    return [part.zfill(9) if k % 2 else part for k, part in enumerate(parts)], bool(claim["corrects"])


def _grouped(paper: Paper, claims: Iterable[Record]) -> list[Group]:
    shared: dict[str, list[Record]] = defaultdict(list)
    for claim in claims:
        shared[(finding_of(claim) or {}).get("cause") or ""].append(claim)
    return [Group(paper, cause, members) for cause, members in shared.items()]


class Outline:
    """A report, sorted into papers and classes of findings."""

    def __init__(self, report: Record) -> None:
        self.report = report
        self.claims: Sequence[Record] = list(map(_completed, report["claims"]))
        self.by_id = {claim["id"]: claim for claim in self.claims}
        self.total = Paper("total", {}, self.claims)
        self.unexpected = [claim for claim in self.claims if is_unexpected(claim)]
        self.verdicts = [verdict for verdict in VERDICTS if self.total.tally[verdict]]

    @cached_property
    def papers(self) -> list[Paper]:
        sources = {paper["key"]: paper for paper in self.report["papers"]}
        members: dict[str, list[Record]] = defaultdict(list)
        for claim in self.claims:
            members[claim["paper"] or ""].append(claim)
        for key in members.keys() - {""}:
            members[key].sort(key=_by_number)
        return [Paper(key, sources.get(key, {}), claims) for key, claims in members.items()]

    @cached_property
    def sections(self) -> list[Section]:
        """The classes of findings that occur, gravest first; in each, the causes with most findings lead."""
        sections = []
        for kind in KINDS:
            groups = []
            for paper in self.papers:
                groups += _grouped(paper, (claim for claim in paper.claims if kind_of(claim) == kind.name))
            if groups:
                groups.sort(key=lambda group: -len(group.claims) if group.cause else 0)
                sections.append(Section(kind, groups))
        return sections

    @cached_property
    def central(self) -> list[tuple[str, Record]]:
        """The central results with their titles, each followed by its correction."""
        rows = []
        for claim in (claim for paper in self.papers for claim in paper.claims if claim["central"]):
            rows.append((claim["central"], claim))
            rows += [("… as corrected", other) for other in self.corrections(claim) if not other["central"]]
        return rows

    def corrections(self, claim: Record) -> list[Record]:
        return [
            other for other in self.claims if other["corrects"] == claim["id"] and not other["is_reading"]
        ]

    def readings(self, claim: Record) -> list[Record]:
        """The claims that spell out how ``claim`` is read, which needs no correction."""
        return [other for other in self.claims if other["corrects"] == claim["id"] and other["is_reading"]]

    def users(self, claim: Record) -> list[Record]:
        return [other for other in self.claims if claim["id"] in other["uses"]]

    @property
    def built_in(self) -> bool:
        return not self.report["settings"].get("claims")

    @property
    def caution(self) -> str:
        """The warning about conversion from PDF, which concerns the built-in papers only."""
        return PDF_CAUTION if self.built_in else ""

    @property
    def headline(self) -> str:
        """The run in one sentence."""
        tally = self.total.tally
        words = {
            "holds": count(tally["holds"], "holds", "hold"),
            "refuted": count(tally["refuted"], "is refuted", "are refuted"),
            "misprint": count(tally["misprint"], "is a misprint", "are misprints"),
            "note": count(tally["note"], "is a note", "are notes"),
            "vacuous": count(tally["vacuous"], "is vacuous", "are vacuous"),
            "error": count(tally["error"], "ended in an error", "ended in errors"),
        }
        if not self.claims:
            return "No claim was checked."
        return f"Of {count(len(self.claims), 'claim')}, {series([words[name] for name in self.verdicts])}."

    @property
    def status(self) -> str:
        """Whether the run agrees with the record."""
        if not self.unexpected:
            return "Every verdict is the one on record."
        return f"{count(len(self.unexpected), 'verdict differs', 'verdicts differ')} from the record."

    @property
    def run(self) -> str:
        """How the run was made, in a few words."""
        report = self.report
        parts = [f"profile {report['profile']}", f"seed {report['seed']}"]
        if report["settings"].get("fresh"):
            parts.append("search only")
        return ", ".join([*parts, f"{count(self.total.cases, 'case')} in {duration(report['seconds'])}"])
