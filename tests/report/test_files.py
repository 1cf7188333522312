import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from equivcheck.errors import EquivcheckError
from equivcheck.report import compare_with_baseline, read_report, write_report
from equivcheck.report.markdown import escaped
from equivcheck.report.outline import Outline, anchor
from equivcheck.report.wording import prose

from .sample import AWKWARD, annotated, awkward, claim, report, typical

FILES = ["index.html", "junit.xml", "report.json", "report.md"]
MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


def written(data, folder):
    write_report(data, folder)
    return {name: (folder / name).read_text("utf-8") for name in FILES}


def pages(files):
    return Parsed(files["index.html"]), Parsed(MARKDOWN.render(files["report.md"]))


@pytest.mark.parametrize("data", [report(), typical(), awkward(AWKWARD)], ids=["empty", "typical", "awkward"])
def test_a_report_reads_back_and_its_links_lead_somewhere(data, tmp_path):
    files = written(data, tmp_path / "new" / "folder")
    assert sorted(path.name for path in (tmp_path / "new" / "folder").iterdir()) == FILES
    assert read_report(tmp_path / "new" / "folder") == data
    for page in pages(files):
        ids = page.values("id")
        assert len(ids) == len(set(ids))
        assert {anchor(entry["id"]) for entry in data["claims"]} <= set(ids)
        assert {link[1:] for link in page.values("href") if link.startswith("#")} <= set(ids)


def test_findings_come_gravest_first_and_grouped_by_cause(tmp_path):
    sections = Outline(typical()).sections
    assert [section.kind.name for section in sections] == [
        *("substantive", "missing hypothesis", "slip", "misprint", "note")
    ]
    assert (len(sections[0].claims), sections[0].causes) == (2, 1)
    for page in pages(written(typical(), tmp_path)):
        headings = "Substantive findings", "Missing hypotheses", "Slips", "Misprints", "Notes"
        places = [page.text.index(heading) for heading in headings]
        assert places == sorted(places)
        assert "converted from PDF" in page.text
        assert "https://doi.org/10.0000/a%28b%29%3C1%3E" in page.values("href")


def test_a_papers_claims_are_ordered_by_number_and_others_as_given():
    names = ["ab2001.eq-11", "ab2001.eq-7-b", "ab2001.eq-7", "z", "a"]
    data = report(claim("ab2001.eq-7.corrected", corrects="ab2001.eq-7"), *map(claim, names))
    ordered = [paper.short_id(entry["id"]) for paper in Outline(data).papers for entry in paper.claims]
    assert ordered == ["eq-7", "eq-7.corrected", "eq-7-b", "eq-11", "z", "a"]


def test_a_finding_that_the_run_did_not_bear_out_is_not_reported(tmp_path):
    data = typical()
    data["claims"][4] |= {"verdict": "holds", "counterexample": None}
    for page in pages(written(data, tmp_path)):
        assert "Slips" not in page.text
        assert "1 verdict differs from the record." in page.text


def test_readings_scopes_and_central_results_are_shown(tmp_path):
    for page in pages(written(annotated(), tmp_path)):
        assert page.text.index("Products commute") < page.text.index("substantive finding")
        for text in (
            "to order 10",
            "The bar is an inverse.",
            "orders 1 to 8",
            "Read as",
            "found by the prover",
        ):
            assert text in page.text
        assert page.text.count("Correction") == 1  # of lem-1; rem-2.corrected is a reading


def test_users_claims_carry_no_caution_about_our_papers(tmp_path):
    data = typical()
    data["settings"]["claims"] = "mine.py"
    assert not any("PDF" in text for text in written(data, tmp_path).values())


def test_a_deep_graph_gets_narrow_labels(tmp_path):
    names = [f"lem-{k}-left-kernel" for k in range(9)]
    data = report(*(claim(name, uses=names[:k][-1:]) for k, name in enumerate(names)))
    svg = ElementTree.fromstring(re.search("(?s)<svg.*</svg>", written(data, tmp_path)["index.html"])[0])
    assert int(svg.get("viewBox").split()[2]) <= 1250
    assert ["".join(text.text for text in node.findall("text")[1:]) for node in svg.iter("a")] == names


def test_changes_come_first(tmp_path):
    data = typical()
    data["changes"] = compare_with_baseline(data, report(claim("ab2001.eq-4"), claim("gone")))
    for page in pages(written(data, tmp_path)):
        assert page.text.index("holds → refuted") < page.text.index("gone: removed")
        assert page.text.index("gone: removed") < page.text.index("substantive finding")


def test_users_text_adds_no_markup(tmp_path):
    tame, wild = written(awkward("word"), tmp_path / "tame"), written(awkward(AWKWARD), tmp_path / "wild")
    for expected, page in zip(pages(tame), pages(wild)):
        lines = ("text",)  # of a label in the graph
        assert [tag for tag in page.tags if tag not in lines] == [t for t in expected.tags if t not in lines]
        assert not [name for name, _ in page.attributes if name.startswith("on") or name == "src"]
        assert prose(AWKWARD) in page.text.replace("\n", " ")
    suites = [ElementTree.fromstring(files["junit.xml"].encode()) for files in (tame, wild)]
    assert [element.tag for element in suites[0].iter()] == [element.tag for element in suites[1].iter()]
    for name in ("index.html", "report.md", "junit.xml"):
        assert not set(wild[name]) & set("\0\x07\x1b\x9b\r\u202e\uffff")


@given(st.text("a1 \\`*_[]()<>&|~#!-+=.:;\n", min_size=1, max_size=12))
def test_escaped_markdown_renders_as_itself(text):
    for source, tags in (
        ("{}", ["p"]),
        ("| x |\n|---|\n| {} |", ["table", "thead", "tr", "th", "tbody", "tr", "td"]),
    ):
        page = Parsed(MARKDOWN.render(source.format(escaped(text))))
        assert page.tags == tags or not prose(text)
        assert page.text.replace("x", "").strip() == prose(text)


def test_markdown_leaves_out_huge_matrices(tmp_path):
    data = typical()
    data["claims"][1]["counterexample"] = data["claims"][1]["counterexample"] | {
        "inputs": {"A": [["12345"] * 60] * 60}
    }
    files = written(data, tmp_path)
    assert "12345" not in files["report.md"]
    assert "too large" in files["report.md"]
    assert files["index.html"].count("<mn>12345</mn>") == 3600


def test_junit_passes_what_is_on_record(tmp_path):
    data = report(
        claim("fine"),
        claim("known", "refuted"),
        claim("remark", "note", kind="note"),
        claim("broken", "refuted", expected="holds"),
        claim("empty", "vacuous", expected="holds"),
        claim("crashed", "error", expected="holds", detail="ZeroDivisionError\nmine.py, line 3"),
        claim("weaker"),
    )
    data["changes"] = compare_with_baseline(data, report(claim("weaker", coverage={"tied": 1})))
    root = ElementTree.fromstring(written(data, tmp_path)["junit.xml"].encode())
    assert [case[0].tag for case in root.iter("testcase")] == [
        *("system-out", "system-out", "skipped", "failure", "failure", "error", "failure")
    ]
    for element in (root, root[0]):
        assert [element.get(name) for name in ("tests", "failures", "errors")] == list("731")
    assert root[0].get("skipped") == "1"
    assert set(root.attrib) == {"name", "time", "tests", "failures", "errors"}  # all that Jenkins allows
    assert "ZeroDivisionError\nmine.py, line 3" in root.find(".//error").text


def test_a_failure_to_render_leaves_the_earlier_report(tmp_path):
    earlier = written(typical(), tmp_path)
    with pytest.raises(TypeError):
        write_report(report(claim("a"), unsaveable=object()), tmp_path)
    assert {name: (tmp_path / name).read_text("utf-8") for name in FILES} == earlier


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(EquivcheckError, match="cannot make the folder"):
        write_report(report(), tmp_path / "file" / "out")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot read the report"),
        (b'{"format": 1,\n]', "line 2, column 1"),
        (b"\xff\xfe\xfd", "not a JSON file"),
        (b"[]", "not a report"),
        (b'{"A": [[1]]}', "not a report"),
        (b'{"format": 2}', "has format 2"),
        (b'{"format": 1, "claims": [], "settings": 3}', "settings"),
        (b'{"format": 1, "claims": [3]}', 'claim 1 has no valid "id"'),
        *(
            (json.dumps(report(claim("a"), claim("b") | {field: bad})).encode(), f'2 has no valid "{field}"')
            for field, bad in [("verdict", []), ("coverage", [1]), ("foils", [{}]), ("proof", {"n": 1})]
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_baselines(content, message, tmp_path):
    if content:
        (tmp_path / "old.json").write_bytes(content)
    with pytest.raises(EquivcheckError, match=rf"old\.json: .*{message}"):
        read_report(tmp_path / "old.json")


def test_terminal_output_needs_neither_templates_nor_graphs():
    code = "import sys; from equivcheck.report import *; print({'jinja2', 'networkx'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
