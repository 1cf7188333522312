import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_holds_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    found = {
        ".".join(("equivcheck", *prefix, *file.parent.relative_to(ROOT / folder).parts))
        for folder, prefix in (("equivcheck", ()), ("properties", ("properties",)))
        for file in (ROOT / folder).rglob("*.py")
    }
    assert set(listed) == found
