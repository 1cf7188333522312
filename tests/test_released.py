"""A program written against a release keeps working. The record was made in that release; never edit it."""

import inspect
import json
from pathlib import Path

import pytest

from . import surface

RELEASED = json.loads((Path(__file__).parent / "stored" / "surface-0.1.0.json").read_bytes())


def parameters(signature):
    return inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters


def accepts_every_call(new, old):
    """Whether each argument keeps its name, its place and its default, and each added one is optional."""
    new, old = parameters(new), parameters(old)
    kinds, places = {p.kind for p in new.values()}, list(new)
    for place, (name, p) in enumerate(old.items()):
        q = new.get(name)
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            kept = p.kind in kinds
        else:
            kept = (
                q
                and (p.default is p.empty or q.default == p.default)
                and (
                    q.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD)
                    if p.kind == p.KEYWORD_ONLY
                    else q.kind in (p.kind, p.POSITIONAL_OR_KEYWORD) and places.index(name) == place
                )
            )
        if not kept:
            return False
    added = [q for name, q in new.items() if name not in old]
    return all(q.default is not q.empty or q.kind in (q.VAR_POSITIONAL, q.VAR_KEYWORD) for q in added)


@pytest.mark.parametrize(
    ("new", "accepts"),
    [
        ("(a, b=1, *, c=None)", True),
        ("(a=0, b=1, d=2, c=None, **more)", True),
        ("(a, d=2, b=1, *, c=None)", False),
        ("(x, b=1, *, c=None)", False),
        ("(a, b=2, *, c=None)", False),
        ("(a, b, *, c=None)", False),
        ("(a, *, b=1, c=None)", False),
        ("(a, b=1)", False),
        ("(a, b=1, *, c=None, d)", False),
    ],
)
def test_which_changes_of_a_signature_break_a_caller(new, accepts):
    assert accepts_every_call(new, "(a, b=1, *, c=None)") == accepts


def test_names_and_signatures():
    names = surface.names()
    assert [name for name in RELEASED["names"] if name not in names] == []
    changed = {
        name: f"{old} became {names[name]}"
        for name, old in RELEASED["names"].items()
        if not (old == names[name] or (old and names[name] and accepts_every_call(names[name], old)))
    }
    assert changed == {}


def test_flags():
    flags = surface.flags()
    assert [flag for flag, takes in RELEASED["flags"].items() if set(takes) - set(flags.get(flag, ()))] == []
    assert [flag for flag in flags if flag not in RELEASED["flags"] and "optional" not in flags[flag]] == []


@pytest.mark.parametrize("command", RELEASED["fields"])
def test_json_fields(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    surface.write_inputs()
    assert set(RELEASED["fields"][command]) - surface.fields(surface.document(command)) == set()


def test_claim_ids():
    assert set(RELEASED["claims"]) - set(surface.claim_ids()) == set()
