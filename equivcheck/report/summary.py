"""A run, as printed when it ends."""

from collections.abc import Callable

from .baseline import changes_headline, describe_changes
from .outline import Outline, Record, Section, evidence, finding_of, is_unexpected, proof_reach
from .terminal import STYLES, Printer
from .wording import count, prose, visible

_FEW = 20  # up to this many claims, each gets a line of its own and misprints are shown in full
_REMARKS = 3
_SCREEN = 59  # lines; the command adds one, which says where the page is


def print_summary(report: Record, times: bool = False, verbose: bool = False) -> None:
    """Print a run in detail if ``verbose``, if ids were named or if that fits a screen; otherwise in brief.

    What matters most comes last, where a terminal leaves it in view. ``times`` adds each claim's seconds.
    """
    outline, out = Outline(report), Printer()
    few = len(outline.claims) <= _FEW

    def in_detail() -> None:
        _changes(out, report, everything=True)
        for section in reversed(outline.sections):
            _section(
                out,
                outline,
                section,
                brief=not (few or verbose) and section.kind.name in ("misprint", "note"),
            )
        if outline.claims and (few or verbose or times):
            _each_claim(out, outline, times, scopes=verbose or (few and named))
        _details(out, outline)
        _central(out, outline)
        _table(out, outline)
        if any(section.kind.name in ("slip", "misprint") for section in outline.sections) and outline.caution:
            out.paragraph(outline.caution, indent=0, style="dim")
        _conclusion(out, outline)

    named = bool(report["settings"].get("prefixes"))
    if verbose or named or (few and _height(out, in_detail) <= _SCREEN):
        in_detail()
    else:
        _in_brief(out, outline, times)


def _height(out: Printer, printing: Callable[[], None]) -> int:
    with out.console.capture() as captured:
        printing()
    return captured.get().count("\n")


def _in_brief(out: Printer, outline: Outline, times: bool) -> None:
    """A screen at most, and beyond it only ``times`` and whatever is unexpected."""
    if times:
        _each_claim(out, outline, times, scopes=False)
    for claim in outline.unexpected:
        if claim["counterexample"]:
            _finding(out, outline, claim)
    grave = [s for s in outline.sections if s.kind.name in ("unclassified", "substantive")]
    findings = [claim for section in grave for claim in section.claims if not is_unexpected(claim)]

    def screen(room: int) -> None:
        _changes(out, outline.report, everything=False)
        _central(out, outline)
        _table(out, outline)
        if findings:
            _one_line_each(out, findings, room)
        _remarks(out, outline)
        out.line(("For more, name an id, add --verbose, or open the page.", "dim"))
        _conclusion(out, outline)

    unexpected = _height(out, lambda: _unexpected(out, outline)) - 1
    excess = _height(out, lambda: screen(len(findings))) - unexpected - _SCREEN
    screen(len(findings) if excess <= 0 else max(0, len(findings) - excess - 1))


def _remarks(out: Printer, outline: Outline) -> None:
    """What is amiss with claims that hold as expected, such as a proof that was not obtained."""
    remarked = [claim for claim in outline.claims if claim["detail"] and not is_unexpected(claim)]
    for claim in remarked[:_REMARKS]:
        name = f"{visible(claim['id'])}: "
        out.line((name, "dim"), out.fitted(prose(claim["detail"]), len(name)))
    if remarked[_REMARKS:]:
        out.line((f"and {count(len(remarked) - _REMARKS, 'more such remark')}", "dim"))


def _one_line_each(out: Printer, findings: list[Record], room: int) -> None:
    is_classified = all(map(finding_of, findings))
    out.heading(count(len(findings), "substantive finding" if is_classified else "finding"))
    width = min(48, max(len(visible(claim["id"])) for claim in findings))
    for claim in findings[:room]:
        name = visible(claim["id"]).ljust(width + 2)
        reason = (finding_of(claim) or {}).get("reason") or claim["statement"]
        out.line((name, "bold"), out.fitted(prose(reason), len(name)))
    if findings[room:]:
        out.line((f"and {len(findings) - room} more", "dim"))
    out.line()


def _conclusion(out: Printer, outline: Outline) -> None:
    out.paragraph(f"Run: {outline.run}.", indent=0, style="dim")
    out.paragraph(outline.headline, indent=0)
    _unexpected(out, outline)
    if (changes := outline.report.get("changes")) and changes["regression"]:
        out.line((changes_headline(changes), "bold red"))


def _changes(out: Printer, report: Record, everything: bool) -> None:
    if not (changes := report.get("changes")):
        return
    out.line((changes_headline(changes), "bold"))
    described = describe_changes(changes)
    for change in described:
        if everything or change.regression or len(described) <= 5:
            flag = "  (regression)" if change.regression else ""
            out.line(f"  {visible(change.id)}: {visible(change.text)}", (flag, "bold red"))
    out.line()


def _section(out: Printer, outline: Outline, section: Section, brief: bool) -> None:
    out.heading(section.size)
    out.line()
    for claim in section.claims:
        if brief and not is_unexpected(claim):
            out.line((visible(claim["id"]), "bold"))
            out.paragraph((finding_of(claim) or {}).get("reason") or claim["statement"])
        else:
            _finding(out, outline, claim)
    if brief:
        out.line()


def _finding(out: Printer, outline: Outline, claim: Record) -> None:
    out.title(claim, claim["verdict"])
    if claim["statement"]:
        out.paragraph(claim["statement"], "" if claim["kind"] == "note" else "Claim")
    if claim["reading"]:
        out.paragraph(claim["reading"], "Reading")
    if (finding := finding_of(claim)) and finding["reason"] != claim["statement"]:
        out.paragraph(finding["reason"], "Finding")
    if finding and finding["cause"]:
        out.paragraph(finding["cause"], "Cause")
    if claim["counterexample"]:
        out.counterexample(claim["counterexample"])
    for correction in outline.corrections(claim):
        out.paragraph(correction["statement"], f"Corrected ({correction['verdict']})")
    for other in outline.readings(claim):
        out.paragraph(other["statement"], f"Read as ({other['verdict']})")
    if claim["kind"] != "note":
        out.line(("  Reproduce: ", "dim"), visible(claim["reproduce"]))
    out.line()


def _each_claim(out: Printer, outline: Outline, times: bool, scopes: bool) -> None:
    width = min(48, max(len(visible(claim["id"])) for claim in outline.claims))
    for claim in outline.claims:
        remarks = evidence(claim)
        if gaps := claim["needs_another_proof"]:
            remarks.append("needs another proof: rests on " + ", ".join(gaps))
        out.line(
            f"{claim['seconds']:7.2f} s  " if times else "",
            visible(claim["id"]).ljust(width + 1),
            (f" {claim['verdict']}".ljust(11 if remarks else 0), STYLES[claim["verdict"]]),
            (prose(", ".join(remarks)), "dim"),
        )
        if scopes and claim["verdict"] in ("holds", "vacuous"):
            for label in filter(claim.get, ("reading", "scope")):
                out.paragraph(claim[label], label.capitalize())
    out.line()


def _details(out: Printer, outline: Outline) -> None:
    """Remarks on claims whose verdict is as expected, such as why a proof was not obtained."""
    remarked = [claim for claim in outline.claims if claim["detail"] and not is_unexpected(claim)]
    for claim in remarked:
        out.paragraph(claim["detail"], claim["id"], indent=0)
    if remarked:
        out.line()


def _central(out: Printer, outline: Outline) -> None:
    """A narrow terminal has no room for the ids beside the titles."""
    header = ["central result", "id", "verdict", "cases", "proved"]
    rows = [
        [prose(title), visible(claim["id"]), claim["verdict"], f"{claim['cases']:,}", proof_reach(claim)]
        for title, claim in outline.central
    ]
    width = sum(max(map(len, column)) + 2 for column in zip(header, *rows)) - 2
    if rows and out.console.is_terminal and width > out.console.width:
        out.table([header[0], *header[2:]], [[row[0], *row[2:]] for row in rows], left={0, 1, 3})
    elif rows:
        out.table(header, rows, left={0, 1, 2, 4})


def _table(out: Printer, outline: Outline) -> None:
    papers = [*outline.papers, outline.total] if len(outline.papers) > 1 else outline.papers
    rows = []
    for paper in papers:
        numbers = len(paper.claims), *(paper.tally[verdict] for verdict in outline.verdicts), paper.cases
        rows.append([visible(paper.label), *(f"{number:,}" for number in numbers)])
    out.table(["paper", "claims", *outline.verdicts, "cases"], rows, left={0})


def _unexpected(out: Printer, outline: Outline) -> None:
    out.line((outline.status, "bold red" if outline.unexpected else "bold green"))
    for claim in outline.unexpected:
        verdict = claim["verdict"]
        out.line(
            (f"  {visible(claim['id'])}", "bold"),
            ": ",
            (verdict, STYLES[verdict]),
            f", expected {claim['expected']}",
        )
        out.verbatim(claim["detail"], indent=4)
        if not claim["counterexample"]:  # a counterexample has its command beside it
            out.line("    ", visible(claim["reproduce"]))
