"""The mathematics of a LaTeX text as tokens, without its prose and without what only changes its look."""

from __future__ import annotations

import re

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import Token, plain_spelling
from .latex_macros import MAX_CHARACTERS, without_macros
from .syntax import words

MAX_TOKENS = 100_000

_GREEK = words(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho",
    "sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega ell",
)
ACCENTS = words("bar hat tilde overline widehat widetilde dot ddot")
_MATRICES = words("bmatrix pmatrix Bmatrix matrix smallmatrix bsmallmatrix psmallmatrix array")
# What only changes the look: fonts, spaces, rules and the sizes of brackets.
_LOOKS = re.compile(
    r"\\(?:math(?:bf|rm|it|sf|cal)|boldsymbol|bm|textbf|underline)\s*\{([^{}]*)\}"
    r"|\\(?:[hv]?phantom|hspace|cline|label|tag|color)\*?\{[^{}]*\}|(?<=\\\\)\[[\d. ]+(?:pt|ex|em|mm|cm)\]"
    r"|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|(?<!\\)\\[,;:! ]|~"
    r"|\\(?:displaystyle|textstyle|hdashline|nonumber|notag|bf|rm|mathbf|boldsymbol|vline)(?![a-zA-Z])"
)
_TOKEN = re.compile(
    r"(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|\.[0-9]+)"
    r"|(?P<word>\\(?:text\w*|mbox|intertext)\s*\{[^{}]*\})|(?P<name>dt(?![a-zA-Z])|[^\W\d_])"
    r"|(?P<sign>\\(?:begin|end)\s*\{\w+\*?\}|\\[a-zA-Z]+|\\.|:=|\S)",
    re.DOTALL,
)
_DISPLAYS = "equation|align|alignat|gather|eqnarray|multline|displaymath|flalign"
_MATHEMATICS = re.compile(rf"\$\$?|(?<!\\)\\[][()]|\\(?:begin|end)\{{(?:{_DISPLAYS})\*?\}}")
_SPELT = {
    r"\cdot": "*",
    r"\times": "*",
    r"\dfrac": r"\frac",
    r"\tfrac": r"\frac",
    r"\cfrac": r"\frac",
    ":=": "=",
}
_SPELT |= {r"\coloneqq": "=", r"\triangleq": "=", r"\lbrack": "[", r"\rbrack": "]", r"\cr": "\\\\"}


_UNIT = re.compile(
    r"(=\s*-?[0-9.]+)(?:(?:\\[,;: ]|~|\s)*+\\(?:text\w*|mathrm|mbox|si)\s*\{((?:[^{}]|\{[^{}]*\}){1,40})\}"
    r"|(?:\\[,;: ]|~)++([A-Za-z\\][\w/\\^]*+)|(?=\$[ ~]?([\w/]+)))"
)
_PLAIN_UNIT = re.compile(r"(?:kg|rad|sec|Pa|[NAVWJHFKmsΩ]|\\Omega|[Oo]hms?|\\cdot|[-\s/·*^{}().\d])++")
_SCALED_UNIT = re.compile(
    r"(?:[kMGmcunpμµ]|\\mu\s*)(?:[NAVWJHFmΩ]|Pa|\\Omega|[Oo]hm)|[mμµ]s|[kM]?Hz|mg|g|min|h|deg\w*|rpm|lb\w*|ft"
)
_RATIO = r"\\[dt]?frac\s*\{\s*[A-Z\\]\w*\(([sz])\)\s*\}\s*\{\s*[A-Z]\w*\(\1\)\s*\}(?=\s*&?\s*=)"  # Y(s)/U(s)
_WORD = re.compile(r"(\\begin|[{(\[])|(\\end|[})\]])|\\[a-zA-Z]+|(?<!\S)([A-Za-z][a-z']+)(?![\w^(\\])")
_INLINE_MATRIX = re.compile(
    r"((?<![a-zA-Z_])[A-Ebc]\}?(?:\^\S{1,6}?)?\s*&?=\s*)(?:\\left)?[\[(]([^][()\n]{1,2000}?)(?:\\right)?[\])]"
)
_BETWEEN_ENTRIES = re.compile(r"(?:\\q?quad|\\[;: ]|(?<!\\),|[\s~&])++")
_SIMPLE_ENTRY = re.compile(r"-?[\w.\\][\w.\\{}/^]*+")
# Other spellings of the same thing.
_REWRITTEN = [
    (r"\\operatorname\s*\{(\w+)\}|\\(?:mathrm|text)\s*\{(diag|rank|tr)\}", r"\\\1\2 "),
    (r"_\s*(?:\\text\w*\s*\{(\w+)\}|\{\\text\w*\s*\{(\w+)\}\}|\\mathrm\s*\{(\w+)\})", r"_{\1\2\3}"),
    (
        r"\\[dt]?frac\s*\{(?:\\mathrm\s*\{d\}|d)((?:[^{}]|\{[^{}]*\})*)\}\s*\{(?:\\mathrm\s*\{d\}|d)\s*t\}",
        r"\\dot \1",
    ),
    (r"(?<=[a-z}])(?:\^\s*\+|\^\s*\{\s*\+\s*\}|_\s*\{\s*[knt]\s*\+\s*1\s*\})(?=\s*&?\s*=)", "[k+1]"),
    (r"\\Delta\s*([tTxh])(?![_a-zA-Z])", r"\\Delta_{\1}"),
    (rf"=\s*{_RATIO}", ""),
    (_RATIO, r"G(\1)"),
]


def _without_unit(found: re.Match[str]) -> str:
    """The unit after a number goes if it is plain SI. One with a scale leaves the number unreadable."""
    unit = (found[2] or found[3] or found[4] or "").strip()
    if any(_SCALED_UNIT.fullmatch(piece) for piece in re.split(r"[\s/·*^]+|\\cdot", unit)):
        return found[1] + r" \unit "
    return found[1] + " " if _PLAIN_UNIT.fullmatch(unit) else found[0]


def _as_matrix(found: re.Match[str]) -> str:
    """C = [1 \\quad 0] or B = (0, 1)^T as a matrix, if the brackets hold several simple entries."""
    rows = [[x for x in _BETWEEN_ENTRIES.split(row) if x] for row in re.split(r"(?<!\\);", found[2])]
    entries = [x for row in rows for x in row]
    if len(entries) < 2 or r"\begin" in found[2] or not all(map(_SIMPLE_ENTRY.fullmatch, entries)):
        return found[0]
    return found[1] + r"\begin{matrix}" + r" \\ ".join(map(" & ".join, rows)) + r"\end{matrix}"


def _without_words(text: str) -> str:
    """Where nothing marks the mathematics, a word outside all brackets is prose."""
    depth = 0

    def kept(found: re.Match[str]) -> str:
        nonlocal depth
        depth = max(depth + bool(found[1]) - bool(found[2]), 0)
        return "$" if found[3] and not depth else found[0]

    return _WORD.sub(kept, text)


def _mathematics(text: str) -> str:
    """The text with its prose left out, if any of it is marked as mathematics."""
    text = without_macros(re.sub(r"(?<!\\)%.*", "", plain_spelling(text)).replace(r"\$", ""))
    text = _INLINE_MATRIX.sub(_as_matrix, text)
    pieces = _MATHEMATICS.split(_UNIT.sub(_without_unit, text))
    kept = (
        x if k % 2 else _without_words(x) if len(pieces) == 1 or "matrix}" in x else "\n" * x.count("\n")
        for k, x in enumerate(pieces)
    )
    text = "$".join(kept)
    for pattern, replacement in _REWRITTEN:
        text = re.sub(pattern, replacement, text)
    return _LOOKS.sub(lambda look: f" {look[1] or ''}" + "\n" * (0 if look[1] else look[0].count("\n")), text)


def latex_tokens(text: str) -> list[Token]:
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"a LaTeX file is over the limit of {MAX_CHARACTERS} characters")
    text = _mathematics(text)
    found: list[Token] = []
    line, position = 1, 0
    for match in _TOKEN.finditer(text):
        line += text.count("\n", position, match.start())
        spaced, position = text[match.start() - 1 : match.start()].isspace(), match.start()
        kind, word = str(match.lastgroup), _SPELT.get(match[0], match[0])
        if environment := re.fullmatch(r"\\(begin|end)\s*\{(\w+)\*?\}", word):
            word = f"{environment[1]} matrix" if environment[2] in _MATRICES else f"\\{environment[1]}"
            word += " array" * (environment.groups() == ("begin", "array"))
        elif word[1:] in _GREEK:
            kind, word = "name", word[1:]
        found.append(Token(kind, "$" if kind == "word" else word, spaced, line))
        if len(found) > MAX_TOKENS:
            raise LimitError(f"line {line}: the text is over the limit of {MAX_TOKENS} letters and signs")
    return [Token("sign", "$"), *found, *[Token("end", "$", True, line)] * 4]
