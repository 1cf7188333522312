"""Small made-up reports."""


def claim(name, verdict="holds", **fields):
    paper = name.split(".")[0] if name.startswith(("ab2001.", "cd1999.")) else None
    return {
        "id": name,
        "paper": paper,
        "where": "",
        "statement": f"The statement of {name}.",
        "kind": "sampled",
        "verdict": verdict,
        "expected": verdict,
        "detail": "",
        "cases": 100,
        "coverage": {},
        "foils": [],
        "proof": None,
        "counterexample": None,
        "finding": None,
        "corrects": None,
        "uses": [],
        "rests_on_refuted": [],
        "reproduce": f"equivcheck verify {name} --seed 0 --fresh",
        "seconds": 0.25,
    } | fields


def finding(kind, reason="It fails.", cause=""):
    return {"kind": kind, "reason": reason, "cause": cause}


def counterexample(left, right, names=("left", "right"), **fields):
    return {
        "origin": "search",
        "inputs": {},
        "values": dict(zip(names, (left, right))),
        "sides": list(names),
        "message": "",
        "models": {},
    } | fields


def report(*claims, **fields):
    return {
        "format": 1,
        "seed": 0,
        "profile": "default",
        "settings": {"examples": 100, "max_order": 8, "fresh": False, "budget": None, "claims": None}
        | {"prefixes": [], "jobs": 2},
        "versions": {"equivcheck": "0.1.0", "python": "3.11.2"},
        "started": "2026-01-02T03:04:05+00:00",
        "seconds": 5.5,
        "peak_memory_mb": 120,
        "papers": [
            {"key": "ab2001", "authors": "A and B", "year": 2001, "title": "On products", "venue": "A venue"}
            | {"doi": "10.0000/a(b)<1>"},
            {
                "key": "cd1999",
                "authors": "C and D",
                "year": 1999,
                "title": "On sums",
                "venue": "",
                "doi": None,
            },
        ],
        "changes": None,
        "claims": list(claims),
    } | fields


SYSTEM = {"A": [["0", "1"], ["-1/2", "3"]], "B": [["0"], ["1"]]}
PRODUCTS = counterexample(
    [["s^2 - 1/3*s", "1"], ["0", "(s + 1)/(s - 2)"]],
    [["s^2 - 1/3*s", "-1"], ["0", "(s + 1)/(s - 2)"]],
    ("K₁K₂", "K₂K₁"),
    inputs={"system": SYSTEM, "indices": [1, 2]},
    message="K₁K₂ = K₂K₁",
    models={"system": SYSTEM},
)


def typical():
    """One claim of each sort."""
    order = finding("substantive", "The factors do not commute.", "The order of the factors matters")
    return report(
        claim("ab2001.ex-1", "misprint", kind="example", cases=1, finding=finding("misprint", "Read 5/3."))
        | {"counterexample": counterexample([["1", "5"]], [["1", "5/3"]], ("printed", "computed"))},
        claim("ab2001.lem-1", "refuted", where="Lemma 1", finding=order, counterexample=PRODUCTS),
        claim("ab2001.lem-1.corrected", corrects="ab2001.lem-1", statement="They commute if diagonal.")
        | {"coverage": {"tied indices": 40, "singular": 7}, "foils": [{"name": "swapped", "caught": True}]}
        | {"proof": {"max_order": 10, "structures": 138, "summary": "proved for n ≤ 10; sampled beyond"}},
        claim("ab2001.thm-2", uses=["ab2001.lem-1"], rests_on_refuted=["ab2001.lem-1"]),
        claim("ab2001.eq-4", "refuted", finding=finding("slip"), counterexample=counterexample(1, -1)),
        claim("ab2001.thm-3", "refuted", finding=order, counterexample=counterexample([1, 2], [2, 2]))
        | {"uses": ["ab2001.thm-2", "ab2001.lem-1"], "rests_on_refuted": ["ab2001.lem-1"]},
        claim("cd1999.prop-1", "refuted", finding=finding("missing hypothesis", "Needs D ≠ 0."))
        | {"counterexample": counterexample(True, False)},
        claim("cd1999.rem-2", "note", kind="note", cases=0),
        claim("cd1999.thm-3", uses=["ab2001.thm-2", "cd1999.unselected"], rests_on_refuted=["ab2001.lem-1"]),
    )


def annotated():
    """The same, with the fields that the first release did not write."""
    data = typical()
    data["claims"].append(claim("cd1999.rem-2.corrected", corrects="cd1999.rem-2", is_reading=True))
    added = {
        "ab2001.lem-1": {"central": "Products commute", "counterexample": PRODUCTS | {"origin": "proof"}},
        "ab2001.thm-2": {"reading": "The bar is an inverse.", "scope": "orders 1 to 8"},
        "cd1999.thm-3": {"needs_another_proof": []},
    }
    return data | {"claims": [entry | added.get(entry["id"], {}) for entry in data["claims"]]}


AWKWARD = (
    "</script><img src=x onerror=alert(1)>\"' &amp; ]]> [bold]a[/b] :smile: {{ 7 }} | ``` *b* [c](d) $e$ \\"
    "\n# f\r\x1b[2J\x9b\0\x07\u202e\uffff\ud800"
)


def awkward(text):
    """A report with ``text`` wherever a user can put text."""
    example = counterexample([[text, "1"]], [["2", "1"]], (text, "other"), message=text)
    example |= {"inputs": {text: text, "more": {text: [text]}}, "models": {text: {"A": [[text]]}}}
    common = {"paper": text, "where": text, "statement": text, "detail": text, "reproduce": text}
    common |= {"reading": text, "scope": text, "central": text}
    evidence = {"coverage": {text: 1}, "foils": [{"name": text, "caught": True}]}
    evidence |= {"proof": {"max_order": 1, "structures": 1, "summary": text}}
    paper = {"key": text, "authors": text, "year": 2000, "title": text, "venue": text, "doi": text}
    changes = {"regression": True, "baseline": {"seed": text, "profile": text, "started": text}}
    changes |= {"compared": 1, "verdicts": [], "new": [text], "removed": [text + "3"]}
    changes |= {"lost_coverage": [{"id": text, "classes": [text], "foils": [text], "proof": None}]}
    reason = finding("substantive", text + "!", text)
    return report(
        claim(text, "refuted", expected="holds", counterexample=example, finding=reason, **common),
        claim(text + "2", corrects=text, uses=[text], rests_on_refuted=[text], **common, **evidence),
        papers=[paper],
        changes=changes,
    )
