"""The operands of MATLAB and Julia: numbers, names and brackets, with the calls and indices after them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ...algebra.parsing import Parser, Token, quoted
from ...errors import EntryError
from .syntax import Kind, Node, name, node, words
from .tokens import CLOSING, OPENING, Dialect, spelling

SPELT = {"~=": "!=", "===": "==", "**": "^", ".**": ".^", "//": "/", ".//": "./", "%": "rem", "⌊": "div"}
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_LIST_OF_ROWS = re.compile(r"\[\n*\[[^][;]*\](,\n*\[[^][;]*\])+,?\n*\]")
_NUMBER_TYPES = words("Float64 Float32 Int Int64 Rational BigFloat Real Any ComplexF64 Num SA")
KEYWORDS = words("if elseif else for while end function try catch")
JULIA_KEYWORDS = KEYWORDS | words("begin do let quote struct macro module finally")


class Operands(Parser):
    """It shares the entry parser's way with tokens and its messages, but builds a tree."""

    tokens: list[Token]

    def __init__(self, found: list[Token], dialect: Dialect) -> None:
        self.tokens, self.position, self.depth = found, 1, 0
        self.dialect, self.julia = dialect, dialect == "julia"
        self.in_row = False  # directly inside square brackets, where white space separates entries
        self.in_index = False  # where ``end`` is a number
        self.in_choice = False  # where a spaced colon ends the first value

    def ahead(self, count: int = 1) -> Token:
        return self.tokens[self.position + count]

    def accept(self, text: str) -> bool:
        found = self.next.text == text
        self.position += found
        return found

    def skip_lines(self) -> None:
        while self.accept("\n"):
            pass

    def skip_brackets(self) -> None:
        depth = 0
        while (depth := depth + (self.next.text in OPENING) - (self.take().text in CLOSING)) > 0:
            pass

    @contextmanager
    def inside(self, row: bool = False, index: bool = False) -> Iterator[None]:
        outer = self.in_row, self.in_index, self.in_choice
        self.in_row, self.in_index, self.in_choice = row, index or self.in_index, False
        with self.nested():
            yield
        self.in_row, self.in_index, self.in_choice = outer

    def follows(self, *signs: str) -> bool:
        """Whether one of these comes next and belongs to the value before it."""
        return self.next.text in signs and not (self.in_row and self.next.spaced)

    @staticmethod
    def function(label: str, parameters: Node, body: Node) -> Node:
        """A function whose result is the value of its body."""
        return node("function", body.line, parameters, node("block", body.line), body, text=label)

    def suffixed(self) -> Node:
        is_callable = self.next.kind == "name"
        value = self.atom()
        for _ in range(100):
            token, line = self.next, value.line
            if self.follows("(") and is_callable and not (self.julia and token.spaced):
                value = node("call", line, value, *self.arguments())
            elif token.text == "[" and not token.spaced and value.kind != "number":
                is_typed = value.kind == "name" and value.text in _NUMBER_TYPES
                value = self._literal() if is_typed else node("index", line, value, *self.arguments())
            elif (token.text == "{" and not token.spaced and value.text in ("Matrix", "Rational")) or (
                self.julia and self.follows("{")
            ):
                self.skip_brackets()  # the parameters of a type
            elif self.follows("{") and is_callable:
                value = node("index", line, value, *self.arguments(), text="{")
            elif self.follows(".") and self.ahead().kind == "name" and not self.ahead().spaced:
                self.take()
                value, is_callable = node("field", line, value, text=self.take().text), True
            elif self.follows(".") and self.ahead().text == "(":
                self.take()
                kind: Kind = "index" if self.dialect == "matlab" else "call"  # p.(name), or Julia's f.(x)
                value = node(kind, line, value, *self.arguments(), text="." * (kind == "call"))
            elif self.accept("::"):
                self.suffixed()
            else:
                return value
        raise self.unexpected()

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            self.take()
            is_imaginary = not self.next.spaced and self.next.text in (
                ("im",) if self.julia else ("i", "j", "im")
            )
            digits = token.text.replace("_", "").replace("f", "e")
            if is_imaginary and not self.julia:
                self.take()
                return node("imaginary", token.line, text=digits)
            return node("number", token.line, text=digits)
        if token.kind == "string":
            quote = self.take().text[0]
            return node("text", token.line, text=token.text[1:-1].replace(quote * 2, quote))
        if token.kind == "name":
            return self._word()
        if token.text in ("[", "{"):
            return self._literal()
        if token.text == "(":
            return self._bracketed()
        if self.julia and token.text == ":" and self.ahead().kind == "name":
            self.take()
            return node("text", token.line, text=self.take().text)
        if not self.julia and self.accept("~"):
            return name("~", token.line)
        if not self.julia and self.accept("@"):
            return self._handle(token.line)
        raise self.unexpected()

    def _word(self) -> Node:
        token = self.next
        if token.text == "end" and self.in_index:
            return node("end", self.take().line)
        if token.text in (JULIA_KEYWORDS if self.julia else KEYWORDS):
            raise self.unexpected()
        self.take()
        if token.text not in ("break", "continue", "return"):
            return name(token.text, token.line)
        has_value = self.julia and token.text == "return" and self.next.text not in ("\n", ";", ")", "end")
        return node("jump", token.line, *([self.several()] if has_value else []), text=token.text)

    def _handle(self, line: int) -> Node:
        """@(x) x^2, or @sin."""
        if self.next.text != "(":
            return node("library", line, text=self.suffixed().text)
        return self.function("", node("list", line, *self.arguments()), self.expression())

    def several(self) -> Node:
        """An expression, or a tuple without brackets."""
        parts = [self.expression()]
        is_tuple = self.next.text == ","
        while self.accept(",") and self.next.text != "=":
            self.skip_lines()
            parts.append(self.expression())
        return node("list", parts[0].line, *parts) if is_tuple else parts[0]

    def _bracketed(self) -> Node:
        line = self.next.line
        if not self.julia:
            self.take()
            with self.inside():
                value = self.expression()
            self.expect(")")
            return value
        start, parts = self.position, self.arguments(index=False)
        if (
            len(parts) == 1
            and self.tokens[self.position - 2].text != ","
            and self.tokens[start + 1].text != ";"
        ):
            (only,) = parts
            return (
                node("assign", line, *only.parts, name(only.text, line)) if only.kind == "keyword" else only
            )
        if any(token.text == ";" for token in self.tokens[start + 2 : self.position]) and not all(
            part.kind != "assign" for part in parts
        ):
            raise EntryError("statements in brackets are not followed")
        return node("struct" if parts and all(x.kind == "keyword" for x in parts) else "list", line, *parts)

    def arguments(self, index: bool = True) -> list[Node]:
        """What stands between the next pair of brackets: arguments, indices or parameters."""
        closing = CLOSING[OPENING.index(self.take().text)]
        parts: list[Node] = []
        is_keyword = False
        with self.inside(index=index):
            while not self.accept(closing):
                if self.julia and self.accept(";"):
                    is_keyword = True
                    continue
                part = self._argument(closing)
                is_bare = is_keyword and part.kind == "name"
                parts.append(node("keyword", part.line, part, text=part.text) if is_bare else part)
                if self.next.text != closing and not (self.julia and self.next.text == ";"):
                    self.expect(",")
        return parts

    def _argument(self, closing: str) -> Node:
        line = self.next.line
        if self.next.text == ":" and self.ahead().text in (",", closing):
            return node("colon", self.take().line)
        value = self.expression()
        if self.next.text == "=" and value.kind == "name":
            self.take()
            return node("keyword", line, self.expression(), text=value.text)
        if not self.julia:
            return value
        if (sign := self.assignment_sign()) is not None:
            return node("assign", line, self.expression(), value, text=sign)
        if self.accept("=>"):
            return node("list", line, value, self.expression())
        if self.next.text == "for":
            return self._comprehension(value)
        return node("splat", line, value) if self.accept("...") else value

    def assignment_sign(self) -> str | None:
        """Take an equals sign if one comes next, and give the operator that is part of it."""
        if not re.fullmatch(r"\.?(\*\*|//|[-+*/^\\%&|])?=", self.next.text):
            return None
        sign = self.take().text[:-1]
        self.skip_lines()
        return SPELT.get(sign, sign)

    def loop_heads(self) -> list[tuple[Node, Node]]:
        """Julia's ``i in 1:n, j = 1:m``."""
        heads = []
        while True:
            target = self.atom()
            if not (self.accept("in") or self.accept("=")):
                raise self.unexpected()
            heads.append((target, self.expression()))
            if not self.accept(","):
                return heads

    def _comprehension(self, element: Node) -> Node:
        self.take()
        line, self.in_row = element.line, False
        heads, body = self.loop_heads(), node("collect", line, element)
        if self.accept("if"):
            if len(heads) > 1:
                raise self.unexpected()
            body = node("if", line, self.expression(), body)
        for target, values in reversed(heads):
            body = node("comprehension", line, node("for", line, target, values, body), text="vector")
            body = node("collect", line, body, text="row")
        return body.parts[0]

    def _literal(self) -> Node:
        start, is_cell = self.position, self.take().text == "{"
        closing, line, has_commas = "}" if is_cell else "]", self.tokens[start].line, False
        rows: list[list[Node]] = [[]]
        with self.inside(row=True):
            while not self.accept(closing):
                if self.next.text in (";", "\n"):
                    if (
                        self.julia
                        and self.next.text == self.ahead().text == ";"
                        and self.ahead(2).text != "]"
                    ):
                        raise EntryError(";; is not understood; write a matrix as [1 2; 3 4]")
                    self.take()
                    rows.append([])
                elif self.next.kind == "numbers":
                    has_commas |= "," in self.next.text
                    rows[-1].append(node("numbers", self.next.line, text=self.take().text))
                else:
                    entry = self.expression()
                    if self.julia and self.next.text == "for" and rows == [[]]:
                        entry = self._comprehension(entry)
                        self.expect("]")
                        return entry
                    rows[-1].append(node("splat", line, entry) if self.accept("...") else entry)
                    if self.accept(","):
                        has_commas = True
                    elif self.next.text not in (";", "\n", closing) and not self.next.spaced:
                        raise self.unexpected()
        if has_commas and not is_cell and self.position - start < 10_000:
            self._refuse_ambiguous(self.tokens[start : self.position])
        is_list = self.julia and has_commas
        rows = [[x for row in rows for x in row]] if is_list else rows
        parts = (node("row", row[0].line, *row) for row in rows if row)
        return node("grid", line, *parts, text="cell" if is_cell else "list" if is_list else "")

    def _refuse_ambiguous(self, found: list[Token]) -> None:
        """[0,5 1,5] is four entries to MATLAB, but a writer who separates by spaces has meant two."""
        if self.dialect == "either" and _LIST_OF_ROWS.fullmatch("".join(token.text for token in found)):
            raise EntryError("this is one long row in MATLAB, but a list of rows in Python; write [1 2; 3 4]")
        text = spelling(found[1:-1])
        if "." in text or len(text) > 100_000:
            return
        rows = [row.split() for row in re.split("[;\n]", text)]
        paired = [word for row in rows for word in row if "," in word]
        if paired and max(map(len, rows)) > 1 and all(map(_DECIMAL_COMMA.fullmatch, paired)):
            raise EntryError(
                f"{quoted(paired[0])} looks like a decimal comma; write a decimal point, "
                "or put a space after a comma that separates entries"
            )
