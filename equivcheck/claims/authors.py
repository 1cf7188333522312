"""Telling the code of a claim's author from that of equivcheck and of other libraries."""

import sysconfig
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_LIBRARIES = [_PACKAGE, Path(sysconfig.get_path("stdlib"))]


@cache
def is_authors(filename: str) -> bool:
    """Whether a file is the claim's author's, rather than equivcheck's or another library's."""
    path = Path(filename)
    if filename.startswith("<") or not path.is_file():
        return (
            filename.startswith(("<stdin", "<doctest", "<ipython", "<python-input"))
            or "ipykernel" in filename
        )
    installed = {"site-packages", "dist-packages"}.intersection(path.parts)
    return path.is_relative_to(_PACKAGE / "properties") or not (
        installed or any(map(path.is_relative_to, _LIBRARIES))
    )
