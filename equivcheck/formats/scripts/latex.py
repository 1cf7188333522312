r"""Definitions in LaTeX, such as ``A = \begin{bmatrix} … \end{bmatrix}`` and ``G(s) = \frac{1}{s + 1}``.

Each letter is a name, with its subscript if it has one, and factors side by side multiply. State equations
that are written out, as ``\dot x = [A] x + [B] u``, define the matrices too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import FUNCTIONS, Parser, Token, plain_spelling, quoted
from ...errors import EntryError, EquivcheckError
from .syntax import Node, name, node, spoil, walk, words
from .tokens import MAX_TOKENS

_GREEK = words(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho",
    "sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega ell",
)
_ACCENTS = words("bar hat tilde overline widehat widetilde dot")
_MATRICES = words("bmatrix pmatrix Bmatrix matrix smallmatrix bsmallmatrix psmallmatrix array")
# What only changes the look: fonts, spaces, rules and the sizes of brackets.
_LOOKS = re.compile(
    r"\\(?:math(?:bf|rm|it|sf|cal)|boldsymbol|bm|textbf|operatorname|underline)\s*\{([^{}]*)\}"
    r"|\\(?:[hv]?phantom|hspace|cline|label|tag|color)\*?\{[^{}]*\}|(?<=\\\\)\[[\d. ]+(?:pt|ex|em|mm|cm)\]"
    r"|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|(?<!\\)\\[,;:! ]|~"
    r"|\\(?:displaystyle|textstyle|hline|hdashline|nonumber|notag|bf|rm|mathbf|boldsymbol|vline)(?![a-zA-Z])"
)
_TOKEN = re.compile(
    r"(?P<number>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+(?=\s*(?:&|\\\\|\\end)))?|\.[0-9]+)"
    r"|(?P<word>\\(?:text\w*|mbox|intertext)\s*\{[^{}]*\})|(?P<name>[^\W\d_])"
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
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_BREAKS = words(r", ; . $ & \\ \quad \qquad \end \begin \}")


def _mathematics(text: str) -> str:
    """The text with its prose left out, if any of it is marked as mathematics."""
    text = re.sub(r"(?<!\\)%.*", "", plain_spelling(text)).replace(r"\$", "")
    pieces = _MATHEMATICS.split(text)
    kept = (
        x if k % 2 or len(pieces) == 1 or "matrix}" in x else "\n" * x.count("\n")
        for k, x in enumerate(pieces)
    )
    return _LOOKS.sub(
        lambda look: f" {look[1] or ''}" + "\n" * (0 if look[1] else look[0].count("\n")), "$".join(kept)
    )


def _tokens(text: str) -> list[Token]:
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
        if len(found) > MAX_TOKENS // 2:
            raise LimitError(
                f"line {line}: the text is over the limit of {MAX_TOKENS // 2} letters and signs"
            )
    return [Token("sign", "$"), *found, *[Token("end", "$", True, line)] * 4]


class _Latex(Parser):
    def __init__(self, text: str) -> None:
        self.tokens, self.position, self.depth = _tokens(_mathematics(text)), 1, 0

    def accept(self, text: str) -> bool:
        found = self.next.text == text and self.next.kind != "end"
        self.position += found
        return found

    def _script(self) -> str:
        """The text of a subscript: one character, or what stands in braces."""
        if not self.accept("{"):
            return self._single().text
        start = self.position
        while not self.accept("}"):
            if self.take().kind == "end" or self.position > start + 20:
                raise EntryError("this subscript is not understood")
        return "".join(token.text for token in self.tokens[start : self.position - 1])

    def _single(self) -> Token:
        r"""One token, or the first digit of a number, as in \frac12 and x^23."""
        token = self.next
        if token.kind != "number" or len(token.text) == 1:
            return self.take()
        self.tokens[self.position] = token._replace(text=token.text[1:])  # type: ignore[index]
        return token._replace(text=token.text[0])

    def _argument(self) -> Node:
        return (
            node("number", self.next.line, text=self._single().text)
            if self.next.kind == "number"
            else self.atom()
        )

    def _name(self) -> Node:
        token = self.take()
        text = token.text
        if text[1:] in _ACCENTS:
            braced = self.accept("{")
            text = self._name().text + text[1:].removeprefix("wide")
            self.expect("}") if braced else None
        elif token.kind != "name":
            raise EntryError(f"{quoted(text)} is not understood")
        text += "_" + self._script().replace(",", "_") if self.accept("_") else ""
        if not text.isidentifier():
            raise EntryError(f"the name {quoted(text)} is not understood")
        return name(text, token.line)

    def _starts_name(self) -> bool:
        return self.next.kind == "name" or self.next.text[1:] in _ACCENTS

    def _left_side(self) -> Node | None:
        """Take ``A =`` or ``G(s) =`` if it comes next."""
        start = self.position
        try:
            target = self._name()
            is_dotted = self.accept("'")
            if self.next.text in ("(", "[") and self.tokens[self.position + 1].text in (
                "s",
                "z",
                "t",
                "k",
                "n",
            ):
                closing = _PAIRS[self.take().text]
                inside = "".join(
                    self.take().text for _ in range(3 if self.tokens[self.position + 1].text == "+" else 1)
                )
                self.expect(closing)
                target = target._replace(text=target.text + "_next" * inside.endswith("+1"))
                target = target._replace(parts=(name(inside, target.line),))
            self.accept("&")
            if self.accept("="):
                self.accept("&")
                return target._replace(text=target.text + "dot" * is_dotted)
        except EntryError:
            pass
        self.position = start
        return None

    def _starts_definition(self) -> bool:
        start = self.position
        found = not self.depth and self._starts_name() and self._left_side() is not None
        self.position = start
        return found

    def _chain(self, signs: list[str], parts: list[Node]) -> Node:
        return node("chain", parts[0].line, *parts, text=" ".join(signs)) if signs else parts[0]

    def sum(self) -> Node:
        signs, parts = [], [self.product()]
        while self.next.text in ("+", "-"):
            signs.append(self.take().text)
            parts.append(self.product())
        return self._chain(signs, parts)

    def product(self) -> Node:
        signs, parts = [], [self.signed()]
        while self.next.text in ("*", "/") or self.beside():
            is_written = self.next.text in ("*", "/")
            if not is_written and ("/" in signs[-1:] or self.next.kind == "number"):
                raise (
                    self.unexpected()
                    if self.next.kind == "number"
                    else EntryError("a/bc is ambiguous; write \\frac")
                )
            if (
                self.next.text == r"\frac"
                and parts[-1].kind == "number"
                and self.tokens[self.position + 2].kind == "number"
            ):
                raise EntryError("a number before a fraction may be added or multiplied; write + or \\cdot")
            signs.append(self.take().text if is_written else "*")
            parts.append(self.signed())
        return self._chain(signs, parts)

    def beside(self) -> bool:
        token = self.next
        is_factor = (
            token.kind in ("name", "number") or token.text in _PAIRS or token.text.startswith("begin ")
        )
        is_command = token.text[0] == "\\" and token.text[1:] in FUNCTIONS | _ACCENTS | {"frac"}
        return (is_factor or is_command) and not self._starts_definition()

    def negative(self, value: Node) -> Node:
        return node("prefix", value.line, value, text="-")

    def power(self) -> Node:
        base = self.atom()
        if not self.accept("^"):
            return base
        start = self.position
        if self.next.text in ("T", r"\top", "{", r"\intercal") and self._is_transpose():
            return node("transpose", base.line, base, text=".'")
        self.position = start
        if base[:2] == ("name", "e"):
            return node("call", base.line, name("exp", base.line), self._argument())
        return self._chain(["^"], [base, self._argument()])

    def _is_transpose(self) -> bool:
        braced = self.accept("{")
        return self.take().text in ("T", r"\top", r"\intercal") and (not braced or self.accept("}"))

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            return node("number", token.line, text=self.take().text)
        if self._starts_name():
            found = self._name()
            is_applied = [x.text for x in self.tokens[self.position : self.position + 3]] in (
                ["(", x, ")"] for x in "sztk"
            )
            self.position += 3 * (
                is_applied and (found.text in self.functions or found.text in ("x", "u", "y"))
            )
            return found
        with self.nested():
            self.take()
            if token.text in _PAIRS:
                value = self.sum()
                self.expect(_PAIRS[token.text])
                return value
            if token.text.startswith("begin "):
                return self._matrix(token)
            if token.text == r"\frac":
                return self._chain(["/"], [self._argument(), self._argument()])
            if token.text[0] == "\\" and token.text[1:] in FUNCTIONS and self.next.text not in ("[", "^"):
                argument = (
                    self._argument() if token.text == r"\sqrt" or self.next.text in _PAIRS else self._name()
                )
                if (
                    token.text != r"\sqrt"
                    and argument.kind == "name"
                    and self.tokens[self.position - 1].text != ")"
                    and self.next.kind == "name"
                ):
                    raise EntryError(f"put the argument of {token.text} in brackets")
                return node("call", token.line, name(token.text[1:], token.line), argument)
        self.position -= token.kind != "end"
        raise self.unexpected()

    def _matrix(self, opening: Token) -> Node:
        if opening.text.endswith("array") or (
            self.next.text == "[" and self.tokens[self.position + 1].text in ("r", "c", "l")
        ):
            depth = 0
            while (depth := depth + (self.next.text in ("{", "[")) - (self.take().text in ("}", "]"))) > 0:
                if self.next.kind == "end":
                    raise self.unexpected()
        rows: list[list[Node]] = [[]]
        while not self.accept("end matrix"):
            if self.accept("\\\\"):
                rows.append([])
                continue
            if rows[-1]:
                self.expect("&")
            if self.next.text in ("&", "\\\\", "end matrix"):
                raise EntryError("an entry is empty; write 0")
            rows[-1].append(self.sum())
        return node("grid", opening.line, *(node("row", opening.line, *row) for row in rows if row))

    def definitions(self) -> Iterator[Node]:
        self.functions: set[str] = set()
        while self.next.kind != "end":
            follows_value = self.tokens[self.position - 1].text in ("+", "-", "*", "/", "^", "_", "{", "(")
            target = self._left_side() if self._starts_name() and not follows_value else None
            if target is None:
                self.take()
                continue
            start = self.position
            self.functions |= {target.text} if target.parts else set()
            try:
                value = self.sum()
                while self.accept("="):  # the last of a chain of equalities is the worked-out one
                    value = self.sum()
                if (self.next.text not in _BREAKS and not self._starts_definition()) or self._goes_on():
                    raise self.unexpected()
            except LimitError as error:
                raise LimitError(f"line {self.next.line}: {error}") from None
            except EntryError as error:
                value = node("unreadable", self.next.line, text=str(error))
                self.position, self.depth = max(self.position, start), 0
            yield from _assignments(target, value)

    def _goes_on(self) -> bool:
        """Whether the formula continues after the break that comes next."""
        following = next(
            x
            for x in self.tokens[self.position : self.position + 9] + self.tokens[-1:]
            if x.text not in _BREAKS - {"$", ",", "."} or x.kind == "end"
        )
        is_decimal = self.next.text == "," and self.tokens[self.position + 1][::2] == ("number", False)
        return following.text in ("+", "-", "*") or is_decimal


def _assignments(target: Node, value: Node) -> Iterator[Node]:
    """A state equation with its matrices written out assigns those."""
    line, label = target.line, target.text
    if not re.fullmatch(r"x(dot|_next)|y(_k|_n)?", label):
        yield node("assign", line, value, name(label, line))
        if target.parts and target.parts[0].text == "z":
            yield node("assign", line, node("number", line, text="-1"), name("sample_time", line))
        return
    if label == "x_next":
        yield node("assign", line, node("number", line, text="-1"), name("sample_time", line))
    if value.kind != "unreadable" and not any(x.kind == "grid" for x in walk(value)):
        return
    keys = {"x": "A", "u": "B"} if label[0] == "x" else {"x": "C", "u": "D"}
    is_sum = value.kind == "chain" and set(value.text.split()) == {"+"}
    for term in value.parts if is_sum else [value]:
        signal = term.parts[-1] if term.kind == "chain" and set(term.text.split()) == {"*"} else None
        factor = (
            node("chain", line, *term.parts[:-1], text=term.text[2:])
            if signal
            else node("number", line, text="1")
        )
        letter = (signal or term).text if (signal or term).kind == "name" else ""
        if letter not in keys:
            cause = (
                value.text
                if value.kind == "unreadable"
                else "write this equation as a matrix times x plus one times u"
            )
            yield spoil(
                cause, value.line, [name(key, line) for key in keys.values()][: 1 + (label[0] == "x")], []
            )
            return
        if factor.parts[:1] != (name(keys[letter], term.line),):
            yield node("assign", line, factor, name(keys[letter], line))


def parse(text: str) -> Node:
    """Definitions have no order, so each goes after those that it uses."""
    waiting = list(_Latex(text).definitions())
    if len(waiting) > 1000:
        raise LimitError("the text is over the limit of 1000 definitions")
    uses = {id(x): {y.text for y in walk(x.parts[0]) if y.kind == "name"} for x in waiting}
    defined: dict[str, Node] = {}
    for definition in waiting:
        for target in definition.parts[1:]:
            defined[target.text] = _merged(defined.get(target.text), definition, target)
    ordered: list[Node] = []
    while defined:
        ready = [key for key, x in defined.items() if not uses.get(id(x), set()) & defined.keys()] or list(
            defined
        )
        ordered += [defined.pop(key) for key in ready]
    if not ordered:
        raise EquivcheckError(
            r"no model was found; write each matrix as in A = \begin{bmatrix} … \end{bmatrix}"
        )
    return node("block", 1, *ordered)


def _merged(first: Node | None, second: Node, target: Node) -> Node:
    """A name that is given two different values has neither."""
    if first is None or [x[:2] for x in walk(first)] == [x[:2] for x in walk(second)]:
        return first or second
    cause = f"{target.text} is also defined in line {first.line}; keep one, or choose a value with --set"
    return spoil(cause, second.line, [target], [])
