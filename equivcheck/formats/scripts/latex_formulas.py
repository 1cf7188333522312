"""A LaTeX formula. Each letter is a name, with any subscript, and factors side by side multiply."""

from __future__ import annotations

from itertools import takewhile

from ...algebra.parsing import FUNCTIONS, Parser, Token, quoted
from ...errors import EntryError
from .latex_tokens import ACCENTS, latex_tokens
from .syntax import Node, name, node, words

NEXT = "_next"  # marks x[k + 1]
_PAIRS = {"(": ")", "[": "]", "{": "}"}
BREAKS = words(r", ; . $ & \\ \quad \qquad \end \begin \} \in ? :")


class Formulas(Parser):
    tokens: list[Token]

    def __init__(self, text: str) -> None:
        self.tokens, self.position, self.depth = latex_tokens(text), 1, 0
        self.on_the_left = False  # of an equals sign
        self.functions: set[str] = set()  # the names that are defined as in G(s) =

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
        self.tokens[self.position] = token._replace(text=token.text[1:])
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
        if text[1:] in ACCENTS:
            braced = self.accept("{")
            text = self._name().text + text[1:].removeprefix("wide")
            self.expect("}") if braced else None
        elif token.kind != "name":
            raise EntryError(f"{quoted(text)} is not understood")
        text += "_" + self._script().replace(",", "_") if self.accept("_") else ""
        if not text.isidentifier():
            raise EntryError(f"the name {quoted(text)} is not understood")
        return name(text, token.line)

    def starts_name(self) -> bool:
        return self.next.kind == "name" or self.next.text[1:] in ACCENTS

    def _applied(self) -> str:
        """Take a bracket such as (s), (t) or [k + 1] if one comes next, and give what is in it."""
        texts = [x.text for x in self.tokens[self.position : self.position + 5]]
        count = 5 if texts[2:4] == ["+", "1"] else 3
        if (
            texts[0] not in ("(", "[")
            or texts[1] not in tuple("sztkn")
            or texts[count - 1 :][:1] != [_PAIRS[texts[0]]]
        ):
            return ""
        self.position += count
        return "".join(texts[1 : count - 1])

    def left_side(self) -> Node | None:
        """Take ``A =`` or ``G(s) =`` if it comes next. The argument is the name's one part."""
        start = self.position
        try:
            target = self._name()
            is_dotted = self.accept("'")
            inside = self._applied()
            self.accept("&")
            if self.accept("="):
                self.accept("&")
                text = target.text + "dot" * is_dotted + NEXT * inside.endswith("+1")
                return node("name", target.line, *[name(inside, target.line)] * bool(inside), text=text)
        except EntryError:
            pass
        self.position = start
        return None

    def starts_definition(self) -> bool:
        start = self.position
        found = not (self.depth or self.on_the_left) and self.starts_name() and self.left_side() is not None
        self.position = start
        return found

    def _continues(self) -> bool:
        """Whether + or - comes next, perhaps on the next line of a display."""
        k = self.position
        while (
            not self.depth
            and k < self.position + 6
            and self.tokens[k].text in ("\\\\", "&", r"\quad", r"\qquad")
        ):
            k += 1
        is_alone = "=" not in takewhile(
            lambda text: text not in BREAKS, (x.text for x in self.tokens[k : k + 30])
        )
        if self.tokens[k].text in ("+", "-") and (is_alone or k == self.position):
            self.position = k
        return self.next.text in ("+", "-")

    def _chain(self, signs: list[str], parts: list[Node]) -> Node:
        return node("chain", parts[0].line, *parts, text=" ".join(signs)) if signs else parts[0]

    def sum(self) -> Node:
        signs, parts = [], [self.product()]
        while self._continues():
            signs.append(self.take().text)
            parts.append(self.product())
        return self._chain(signs, parts)

    def product(self) -> Node:
        signs: list[str] = []
        parts = [self.signed()]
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
        is_command = token.text[0] == "\\" and token.text[1:] in FUNCTIONS | ACCENTS | {
            "frac",
            "underbrace",
            "diag",
        }
        return (is_factor or is_command) and not self.starts_definition()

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
        if [x.text for x in self.tokens[start : start + 4] if x.kind != "number"] == ["{", "(", ")"]:
            raise EntryError("a superscript in brackets may be a label; write a subscript or a plain power")
        if base[:2] == ("name", "e"):
            return node("call", base.line, name("exp", base.line), self._argument())
        return self._chain(["^"], [base, self._argument()])

    def _is_transpose(self) -> bool:
        braced = self.accept("{")
        return self.take().text in ("T", r"\top", r"\intercal") and (not braced or self.accept("}"))

    def _named(self) -> Node:
        """A name, which may be a signal, as x(t), or a function that the text defines, as G(s)."""
        found, start = self._name(), self.position
        inside = self._applied()
        is_signal = inside[:1] in ("t", "k", "n") and (self.depth == 0 or self.in_column())
        if inside and (is_signal or found.text in self.functions):
            return found._replace(
                text=found.text + NEXT * inside.endswith("+1"), parts=(name(inside, found.line),)
            )
        self.position = start
        texts = [x.text for x in self.tokens[start : start + 3]]
        if texts[::2] == ["(", ")"] and self.tokens[start + 1].kind == "name":
            raise EntryError(f"{found.text}({texts[1]}) may be a function; if it is a product, write \\cdot")
        return found

    def in_column(self) -> bool:
        """Whether the entry just read ends its row, as those of a vector of signals do."""
        return self.next.text in ("\\\\", "end matrix")

    def _diagonal(self, line: int) -> Node:
        closing, entries = {"(": ")", "[": "]", r"\{": r"\}"}.get(self.take().text, ")"), [self.sum()]
        while self.accept(","):
            entries.append(self.sum())
        self.expect(closing)
        return node("call", line, name("diag", line), node("grid", line, node("row", line, *entries)))

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            return node("number", token.line, text=self.take().text)
        if self.starts_name():
            return self._named()
        with self.nested():
            self.take()
            if token.text in _PAIRS:
                value = self.sum()
                if token.text == "{" and self.accept(r"\over"):
                    value = self._chain(["/"], [value, self.sum()])
                self.expect(_PAIRS[token.text])
                return value
            if token.text.startswith("begin "):
                return self._matrix(token)
            if token.text == r"\diag":
                return self._diagonal(token.line)
            if token.text in (r"\underbrace", r"\overbrace"):
                value = self.atom()
                if self.accept("_") or self.accept("^"):
                    self._script()
                return value
            if token.text == r"\frac":
                return self._chain(["/"], [self._argument(), self._argument()])
            if token.text[0] == "\\" and token.text[1:] in FUNCTIONS and self.next.text != "[":
                return self._function(token)
        self.position -= token.kind != "end"
        raise self.unexpected()

    def _function(self, token: Token) -> Node:
        r"""As in \sqrt2, \sin(2x) and \cos^2\theta."""
        exponent = self._argument() if self.accept("^") else None
        if exponent and exponent.kind != "number":
            raise EntryError(f"this power of {token.text} is not understood")
        is_delimited = token.text == r"\sqrt" or self.next.text in _PAIRS
        argument = self._argument() if is_delimited else self._name()
        if not is_delimited and (self.next.kind == "name" or self.next.text in ("^", "/")):
            raise EntryError(f"put the argument of {token.text} in brackets")
        value = node("call", token.line, name(token.text[1:], token.line), argument)
        return self._chain(["^"], [value, exponent]) if exponent else value

    def _matrix(self, opening: Token) -> Node:
        """If one rule each way cuts off a square at the top left, the node's text is the size of that."""
        start = self.position
        if opening.text.endswith("array") or (
            self.next.text == "[" and self.tokens[self.position + 1].text in ("r", "c", "l")
        ):
            depth = 0
            while (depth := depth + (self.next.text in ("{", "[")) - (self.take().text in ("}", "]"))) > 0:
                if self.next.kind == "end":
                    raise self.unexpected()
        columns = "".join(x.text for x in self.tokens[start + 1 : self.position]).split("|")
        rows: list[list[Node]] = [[]]
        rules = []
        while not self.accept("end matrix"):
            if self.accept(r"\hline"):
                rules.append(len(rows) - 1)
                continue
            if self.accept("\\\\"):
                rows.append([])
                continue
            if rows[-1]:
                self.expect("&")
            if self.next.text in ("&", "\\\\", "end matrix"):
                raise EntryError("an entry is empty; write 0")
            rows[-1].append(self.sum())
        parts = [node("row", opening.line, *row) for row in rows if row]
        is_packed = len(columns) == 2 and rules == [len(columns[0])] and 0 < rules[0] < len(parts)
        return node("grid", opening.line, *parts, text=str(rules[0]) if is_packed else "")
