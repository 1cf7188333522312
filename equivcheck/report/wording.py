"""Small pieces of prose, and the one rule that keeps users' text harmless in every output."""

import re
from collections.abc import Sequence

# Control characters, line separators, direction overrides, lone surrogates and what XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: object) -> str:
    r"""``text`` on one line, with every character that could steer a terminal or a parser spelt out.

    >>> print(visible("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), str(text))


def inert(text: str) -> str:
    r"""The same, but line breaks and tabs stay, and JSON keeps its meaning.

    >>> print(inert('"\x9b"\n\x1b'))
    "\u009b"
    \x1b
    """

    def spelt(character: str) -> str:
        if character >= "\x7f":  # JSON may hold these as they are
            return f"\\u{ord(character):04x}"
        return character if character in "\n\t" else visible(character)

    return _UNPRINTABLE.sub(lambda match: spelt(match[0]), text)


def visible_lines(text: object) -> str:
    """The same, for text whose line breaks matter."""
    return "\n".join(map(visible, str(text).expandtabs(4).split("\n")))


def prose(text: object) -> str:
    """The same, for a paragraph: a line break or a tab is just a space."""
    return visible(re.sub(r"[ \t\n]+", " ", str(text)).strip(" "))


def count(number: int, singular: str, plural: str = "") -> str:
    """A number with its noun, such as ``1 case`` or ``1,200 cases``."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def series(parts: Sequence[str]) -> str:
    """``a, b and c``."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def duration(seconds: float) -> str:
    """A time in the unit that suits it."""
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
