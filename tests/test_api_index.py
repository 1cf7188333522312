"""docs/api.md is what tools/api_index.py makes of today's docstrings."""

import runpy
from importlib import import_module

import equivcheck

from .conftest import ROOT

TOOL = runpy.run_path(str(ROOT / "tools" / "api_index.py"))


def test_the_page_is_up_to_date():
    stored = TOOL["PAGE"].read_text(encoding="utf-8")
    assert stored.splitlines() == TOOL["page"]().splitlines(), "run `python tools/api_index.py`"


def test_every_public_name_is_on_it():
    text = TOOL["page"]()
    for path in (ROOT / "equivcheck").glob("*/__init__.py"):
        package = path.parent.name
        for name in getattr(import_module(f"equivcheck.{package}"), "__all__", ()):
            shown = name if name in equivcheck.__all__ else f"{package}.{name}"
            assert f"`{shown}`" in text or f"`{shown}(" in text


def test_a_method_stands_under_its_task():
    sections = {part.partition("\n")[0]: part for part in TOOL["page"]().split("\n## ")}
    assert "`.place(poles)` | StateSpace" in sections["Design feedback, actuators and sensors"]
    assert "`.is_stable()`" in sections["Decide stability"]
