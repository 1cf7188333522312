"""A report as JUnit XML: a suite a paper, a test a claim, which passes when its verdict is on record."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from .baseline import describe_changes
from .layout import exhibit_text
from .outline import Outline, Record, evidence, finding_of, is_unexpected
from .values import exhibit
from .wording import prose, visible, visible_lines


def render_junit(outline: Outline) -> str:
    """The text of ``junit.xml``. A regression against the baseline fails its claim too."""
    report = outline.report
    changes = describe_changes(report["changes"]) if report.get("changes") else []
    regressions = {change.id: change.text for change in reversed(changes) if change.regression}
    root = Element("testsuites", name="equivcheck")
    for paper in outline.papers:
        name = visible(paper.key or "claims")
        suite = SubElement(root, "testsuite", name=name, timestamp=visible(report["started"]))
        properties = SubElement(suite, "properties")
        for field in ("format", "seed", "profile"):
            SubElement(properties, "property", name=field, value=visible(report[field]))
        suite.extend(_case(claim, name, regressions.get(claim["id"])) for claim in paper.claims)
        _total(suite, sum(claim["seconds"] for claim in paper.claims))
    _total(root, report["seconds"])
    del root.attrib["skipped"]  # the schema of Jenkins's xUnit plugin allows it on a suite only
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _total(element: Element, seconds: float) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        element.set(attribute, str(sum(1 for _ in element.iter(tag))))
    element.set("time", f"{seconds:.3f}")


def _case(claim: Record, suite: str, regression: str | None) -> Element:
    case = Element("testcase", classname=suite, name=visible(claim["id"]), time=f"{claim['seconds']:.3f}")
    verdict = claim["verdict"]
    if is_unexpected(claim):
        tag = "error" if verdict == "error" else "failure"
        outcome = SubElement(case, tag, type=verdict, message=f"{verdict}, expected {claim['expected']}")
    elif regression:
        outcome = SubElement(case, "failure", type="regression", message=visible(regression))
    elif verdict == "note":
        outcome = SubElement(case, "skipped", message="a note: nothing to compute")
    else:
        outcome = SubElement(case, "system-out")
    outcome.text = _account(claim)
    return case


def _account(claim: Record) -> str:
    lines = [
        prose(claim["statement"]),
        claim["reading"] and prose(f"Reading: {claim['reading']}"),
        prose(", ".join([claim["verdict"], *evidence(claim)])),
        claim["scope"] and prose(f"Scope: {claim['scope']}"),
        prose((finding_of(claim) or {}).get("reason", "")),
        visible_lines(claim["detail"]),
    ]
    if claim["counterexample"]:
        shown = exhibit(claim["counterexample"])
        lines += [prose(shown.message), exhibit_text(shown)]
    return "\n".join(filter(None, [*lines, visible(claim["reproduce"])]))
