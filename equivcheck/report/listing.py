"""Claims as they stand on record, for ``list`` and ``show``."""

from collections.abc import Sequence

from .outline import Record
from .terminal import STYLES, Printer
from .wording import count, prose, visible


def print_listing(entries: Sequence[Record]) -> None:
    """One line a claim: id, verdict on record and statement. Only a terminal shortens the statement."""
    out = Printer()
    width = min(48, max((len(visible(entry["id"])) for entry in entries), default=0))
    for entry in entries:
        name, statement = visible(entry["id"]).ljust(width), prose(entry["statement"])
        statement = out.fitted(statement, len(name) + 12)
        out.line((name, "bold"), "  ", (entry["expected"].ljust(10), STYLES[entry["expected"]]), statement)
    if out.console.is_terminal:
        out.line((f"{count(len(entries), 'claim')}, with the verdicts on record.", "dim"))


def print_claim(entry: Record, entries: Sequence[Record]) -> None:
    """Everything on record about one claim, and any ``scope`` that the last run gave it.

    ``entries`` are all the claims, for those that refer to it.
    """
    out = Printer()
    out.title(entry, entry["expected"])
    out.paragraph(entry["statement"])
    out.line()
    finding = entry["finding"] or {}
    facts = [
        ("Source", entry.get("citation")),
        ("Central result", entry.get("central")),
        ("Reading", entry.get("reading")),
        ("Finding", finding.get("reason") != entry["statement"] and finding.get("reason")),
        ("Cause", finding.get("cause")),
        ("Scope", entry.get("scope")),
    ]
    for label, text in facts:
        if text:
            out.paragraph(text, label)
    name, known = entry["id"], {other["id"]: other for other in entries}

    def with_verdict(other: str) -> str:
        return f"{other} ({known[other]['expected']})" if other in known else other

    corrections = [other for other in entries if other["corrects"] == name]
    original = [with_verdict(entry["corrects"])] if entry["corrects"] else []
    is_read = any(other.get("is_reading") for other in corrections)
    lists = {
        "Reading of" if entry.get("is_reading") else "Corrects": original,
        "Read as" if is_read else "Corrected by": [
            f"{other['id']}: {other['statement']}" for other in corrections
        ],
        "Uses": list(map(with_verdict, entry["uses"])),
        "Carried by": list(map(with_verdict, entry.get("carried_by") or ())),
        "Used by": [with_verdict(other["id"]) for other in entries if name in other["uses"]],
        "Must cover": entry.get("covers"),
        "Foils": [foil["name"] for foil in entry.get("foils") or ()],
    }
    for label, lines in lists.items():
        if lines:
            out.line((f"  {label}:", "dim"))
            for line in lines:
                out.paragraph(line, indent=4)
    if entry.get("counterexample"):
        out.counterexample(entry["counterexample"])
