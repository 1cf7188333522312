"""The scripts in samples/. A file's name starts with the suffix of its language, and each script with a line

=== means EXPRESSION    the model is what the language itself gives for this expression afterwards
=== is MATRICES         the model is this one, in plain MATLAB
=== refused PATTERN     the error matches
"""

import re
from pathlib import Path
from typing import NamedTuple

from equivcheck.formats.scripts.reader import read_script
from equivcheck.formats.tables import make_context


class Sample(NamedTuple):
    place: str
    suffix: str
    verb: str
    expected: str
    text: str


def read(text, suffix=".m", values=None, model=None):
    return read_script(text, make_context(values, None), suffix, model).model


def samples(verb=None, suffix=None):
    found = []
    for path in sorted((Path(__file__).parent / "samples").glob("*.txt")):
        content = path.read_text(encoding="utf-8")
        for match in re.finditer(r"^=== (\w+) (.*)\n((?:(?!===).*\n)*)", content, re.MULTILINE):
            line = content.count("\n", 0, match.start()) + 1
            found.append(Sample(f"{path.stem}:{line}", "." + path.stem.partition("_")[0], *match.groups()))
    return [x for x in found if verb in (None, x.verb) and suffix in (None, x.suffix)]
