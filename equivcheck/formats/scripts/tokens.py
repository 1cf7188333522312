"""MATLAB, Octave or Julia text as tokens, without comments or continuations."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import Literal

from ...algebra.arithmetic import MAX_DEGREE, MAX_NESTING, LimitError
from ...algebra.parsing import NAME, Token, plain_spelling, respelt
from ...errors import EquivcheckError
from ..tables import MAX_SIZE

# "either" is text that does not say which it is: it is read as MATLAB, and refused where the two differ.
Dialect = Literal["matlab", "julia", "either"]

OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
MAX_TOKENS = 300_000
_BRACKETS = frozenset(OPENING + CLOSING)

_SIGNS = r"[=~!<>]=|&&|\|\||\.?(?:\*\*|//|[-+*/^\\])?=|\.?(?:\*\*|//|[*/^\\'+-])|[\S\n]"
_MATLAB = re.compile(
    r"(?P<space>[^\S\n]+|\.\.\.[^\n]*\n?)|(?P<comment>[%#])"
    # A point before an operator belongs to the operator, as in 1./x.
    r"|(?P<number>(?:[0-9]+(?:\.(?![*/^'\\]|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)"
    rf"|(?P<name>{NAME}(?:!(?=\())?)|(?P<sign>{_SIGNS})"
)
_JULIA = re.compile(
    r"(?P<space>[^\S\n]+)|(?P<comment>#)"
    r"|(?P<number>(?:[0-9]+(?:_[0-9]+)*(?:\.(?![*/^'\\]|\.\.)[0-9]*(?:_[0-9]+)*)?|\.[0-9]+)(?:[eEf][+-]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w\u0300-\u036f]*(?:!(?!=))?)"
    rf"|(?P<sign>\.\.\.|->|=>|::|\|>|<<|>>|<:|[=!]==|\.[=!<>]=|\.[<>]|[%&|]=(?!=)|{_SIGNS})"
)
_ENTRY = r"-?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?(?:/[1-9][0-9]*+)?"
_RUN = re.compile(rf"(?:{_ENTRY}[ \t]++(?=-?\.?[0-9])){{8,}}+|(?:{_ENTRY},[ \t]*+(?=-?\.?[0-9])){{8,}}+")
_INNERMOST = re.compile(r"""(?:[^][{}'"%#]++|[%#][^\n]*+)*+(?=\])""")
_TERM = r"[\w.*/^()+-]{1,400000}+"
_FORMULA = rf"{_TERM}(?: [-+*/] {_TERM}){{0,{4 * MAX_DEGREE}}}+(?! [-+*/] )"
_NEXT_ENTRY, _END_OF_ROW = r"(?:[ \t]*+,|[ \t]|(?<=\.\.\.)\n)[ \t]*+", r"(?=[]\n;%#])"
_FORMULAS = rf"(?:{_FORMULA}(?:{_NEXT_ENTRY}|{_END_OF_ROW})){{1,{MAX_SIZE}}}+{_END_OF_ROW}"
_GAP = r";?[ \t]*+(?:(?:[%#][^\n]*+)?\n[ \t]*+){0,10}+"
_TABLE = re.compile(rf"{_GAP}(?:{_FORMULAS}{_GAP}){{1,{MAX_SIZE}}}+(?=\])")
_ROW = re.compile(r"[^\s;%#][^\n;%#]*+|[%#][^\n]*+")
_BETWEEN_ENTRIES = re.compile(r",|(?<=[\w.])[ \t]++(?=[-+]?[\w.])")
_COMMA_IN_BRACKETS = re.compile(r"\((?![^(),]*+\))")  # or a further bracket, which may hide one
_PAST_THE_LIMIT = "0 " * (MAX_SIZE + 1)
_STRING = re.compile(r'""".*?"""|"(?:[^"\\\n]|\\.|""){0,500}+"|"[^"\n]*"|\'(?:[^\'\n]|\'\')*+\'', re.DOTALL)
_BLOCK_COMMENT = re.compile(r"^[^\S\n]*[%#]([{}])[^\S\n]*$", re.MULTILINE)
_JULIA_COMMENT = re.compile("#=|=#")
# Signs that mean one thing as typography and another in Julia.
_JULIA_SIGNS = {"÷": "⌊", "⋅": "⊙", "·": "⊙", "≤": "<=", "≥": ">=", "≠": "!=", "∈": " in "}
_JULIA_SUFFIX = re.compile(r"(?<=[^\W\d])(?:⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|′)")


def _without_block_comments(text: str) -> str:
    """``text`` with the lines between ``%{`` and ``%}`` left empty. Such blocks nest."""
    pieces, depth, start = [], 0, 0
    for mark in _BLOCK_COMMENT.finditer(text) if "%{" in text or "#{" in text else ():
        if mark[1] == "{" and not depth:
            pieces.append(text[start : mark.start()])
            start = mark.start()
        elif mark[1] == "}" and depth == 1:
            pieces.append("%\n" * text.count("\n", start, mark.end()) + "%")
            start = mark.end()
        depth = depth + 1 if mark[1] == "{" else max(depth - 1, 0)
    if depth:
        line = text.count("\n", 0, start) + 1
        raise EquivcheckError(f"line {line}: this block comment is never closed")
    return "".join(pieces) + text[start:]


def _comment_end(text: str, position: int, last_closing: int) -> int:
    """Julia's #= … =# nests."""
    if text.startswith("#=", position) and last_closing > position + 1:
        depth = 0
        for mark in _JULIA_COMMENT.finditer(text, position):
            depth += 1 if mark[0] == "#=" else -1
            if not depth or mark.start() >= last_closing:
                return mark.end()
    return text.index("\n", position)


def _ends_a_value(token: Token) -> bool:
    return token.kind != "sign" or token.text in (*CLOSING, "'", ".'")


def _prepared(text: str, dialect: Dialect) -> str:
    if dialect != "julia":
        return _without_block_comments(plain_spelling(text)) + "\n"
    if text.isascii():
        return text + "\n"
    if any(mark in text for mark in "⁰¹²³⁴⁵⁶⁷⁸⁹′"):  # in Julia they are part of a name
        text = _JULIA_SUFFIX.sub(lambda mark: "".join(f"_{ord(c):x}" for c in mark[0]), text)
    return plain_spelling(respelt(text, _JULIA_SIGNS)) + "\n"


def _oversized_end(text: str, start: int) -> int | None:
    """Where the bracket that was just opened closes, if it plainly has too many rows or columns."""
    end = found.end() if (found := _INNERMOST.match(text, start)) else start
    if end - start <= 2 * MAX_SIZE:
        return None
    spans = (row.span() for row in _ROW.finditer(text, start, end) if text[row.start()] not in "%#")
    rows = list(islice((span for span in spans if text.find("...", *span) < 0), MAX_SIZE + 1))
    if not rows:
        return None
    if text.find("(", *rows[0]) < 0:
        is_wide = any(islice(_BETWEEN_ENTRIES.finditer(text, *rows[0]), MAX_SIZE, MAX_SIZE + 1))
    else:
        is_wide = text.count(",", *rows[0]) > MAX_SIZE and not _COMMA_IN_BRACKETS.search(text, *rows[0])
    return end if is_wide or len(rows) > MAX_SIZE else None


def _table_end(text: str, start: int) -> int:
    """Where the bracket that was just opened closes, if it holds only rows of formulas; else ``start``.

    The limits on a matrix bound such a table, so its signs need not be counted.
    """
    return found.end() if (found := _TABLE.match(text, start)) else start


def tokens(text: str, dialect: Dialect) -> list[Token]:
    """A run of plain numbers in a row is one token, which keeps a large matrix cheap.

    A matrix that is too large is not read: a short stand-in, just past the limit, takes its place.
    """
    text, pattern = _prepared(text, dialect), _JULIA if dialect == "julia" else _MATLAB
    last_closing = -1 if dialect == "matlab" else text.rfind("=#")
    found = [Token("sign", "\n")]
    opened: list[Token] = []
    position, line, spaced = 0, 1, False
    steps = table_end = 0  # spaces and comments take half a token's share
    while steps <= 2 * MAX_TOKENS and (match := pattern.match(text, position)):
        kind, end, word, last = match.lastgroup or "", match.end(), match[0], found[-1]
        if last.text == "[" and not spaced and (closing := _oversized_end(text, position)):
            found.append(Token("numbers", _PAST_THE_LIMIT, False, line))
            line, position = line + text.count("\n", position, closing), closing
            continue
        if last.text == "[" and not spaced:
            table_end = _table_end(text, position)
        if position >= table_end:
            steps += 1 if kind in ("space", "comment") else 2
        if kind == "comment":
            end = _comment_end(text, position, last_closing)
        elif word == '"' or (word == "'" and (spaced or not _ends_a_value(last))):
            if string := _STRING.match(text, position):
                kind, end = "string", string.end()
        elif (kind == "number" or word == "-") and opened and opened[-1].text == "[":
            starts_entry = last.text in ("[", ",", ";", "\n") or (spaced and last.kind == "number")
            if starts_entry and (run := _RUN.match(text, position)):
                kind, end = "numbers", run.end()
        if kind in ("space", "comment") or (word == "\n" and opened and opened[-1].text == "("):
            spaced = True
        else:
            found.append(Token(kind, text[position:end], spaced, line))
            spaced = kind == "numbers"
            if word in _BRACKETS:
                _follow_brackets(found[-1], opened)
        if kind != "name" and kind != "number":
            line += text.count("\n", position, end)
        position = end
    if position < len(text):
        raise LimitError(f"line {line}: the script is over the limit of {MAX_TOKENS} words and signs")
    if opened:
        raise EquivcheckError(f"line {opened[0].line}: this {opened[0].text} is never closed")
    return [*found, *[Token("end", "", True, line)] * 3]


def _follow_brackets(token: Token, opened: list[Token]) -> None:
    if token.text in OPENING:
        opened.append(token)
        if len(opened) > MAX_NESTING:
            raise LimitError(f"line {token.line}: brackets nest beyond the limit of {MAX_NESTING} levels")
    elif token.text in CLOSING and opened:
        opened.pop()


def spelling(found: Iterable[Token]) -> str:
    return "".join(" " * token.spaced + token.text for token in found).strip()
