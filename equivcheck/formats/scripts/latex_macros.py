r"""The macros that a LaTeX text defines with \newcommand or \def, written out where they are used."""

from __future__ import annotations

import re

from ...algebra.arithmetic import LimitError

MAX_CHARACTERS = 1_000_000  # of the text, and of all that its macros give
_MOST_USES = 100_000
_DEFINITION = re.compile(
    r"\\(?:(?:re)?new|provide)command\*?\s*\{?\s*(\\[a-zA-Z]+)\s*\}?\s*(?:\[(\d)\]\s*)?(\[[^][]*\]\s*)?(?=\{)"
    r"|\\def\s*(\\[a-zA-Z]+)\s*((?:#\d)*+)(?=\{)"
)
_COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)")
_BRACE = re.compile(r"\\.|[{}]")
_SINGLE = re.compile(r"\s*+(\\[a-zA-Z]+|.?)")
_PLAIN_TEX = {r"\pmatrix": (1, r"\begin{pmatrix}#1\end{pmatrix}")}
_UNREAD = (0, r"\macro ")  # one with an optional argument, or with two meanings


def _argument(text: str, start: int) -> tuple[str, int]:
    """The token or the contents of the braces that come next, and where they end."""
    single = _SINGLE.match(text, start)
    assert single
    if single[1] != "{":
        return single[1], single.end()
    depth = 1
    for brace in _BRACE.finditer(text, single.end()):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if not depth:
            return text[single.end() : brace.start()], brace.end()
    return text[single.end() :], len(text)


class _Macros:
    def __init__(self) -> None:
        self.defined: dict[str, tuple[int, str]] = {}
        self.characters = self.uses = 0

    def without_definitions(self, text: str) -> str:
        pieces, position = [], 0
        while found := _DEFINITION.search(text, position):
            body, end = _argument(text, found.end())
            key, count = found[1] or found[4], int(found[2] or 0) + len(found[5] or "") // 2
            meaning = (count, body.replace("\n", " "))
            if self.defined.setdefault(key, meaning) != meaning or found[3]:
                self.defined[key] = _UNREAD
            pieces += [text[position : found.start()], "\n" * text.count("\n", found.start(), end)]
            position = end
        return "".join(pieces) + text[position:]

    def expanded(self, text: str) -> str:
        pieces, position = [], 0
        while found := _COMMAND.search(text, position):
            pieces.append(text[position : found.start()])
            position = found.end()
            if not (macro := self.defined.get(found[0]) or _PLAIN_TEX.get(found[0])):
                pieces.append(found[0])
                continue
            count, body = macro
            given = {}
            for k in range(1, count + 1):
                given[f"#{k}"], position = _argument(text, position)
            parts = [given.get(part, part) for part in re.split(r"(#\d)", body)]
            self.uses += 1
            self.characters += sum(map(len, parts)) + position - found.start()
            if self.uses > _MOST_USES or self.characters > MAX_CHARACTERS:
                raise LimitError(f"the macro {found[0]} expands beyond the limit")
            pieces.append(f" {self.expanded(' '.join(parts))} ")
        return "".join(pieces) + text[position:]


def without_macros(text: str) -> str:
    macros = _Macros()
    return macros.expanded(macros.without_definitions(text))
