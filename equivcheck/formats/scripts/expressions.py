"""The expressions of MATLAB and Julia, which differ in few places. Loosest first::

? :   ||   &&   | (MATLAB)   & (MATLAB)   comparisons   :   + -   * / \\   //   signs   ^   calls and '
"""

from __future__ import annotations

import re
from collections.abc import Callable

from ...errors import EntryError
from .operands import KEYWORDS, SPELT, Operands
from .syntax import Node, node, words

_COMPARISONS = words("== != ~= < <= > >= .== .!= .< .<= .> .>= ===")
_SUMS, _POWERS = words("+ - .+ .-"), words("^ .^ ** .**")
_PRODUCTS = words(r"* / \ .* ./ .\ % ⌊")


class Expressions(Operands):
    def _operator(self, signs: frozenset[str]) -> str | None:
        token = self.next
        if token.text not in signs:
            return None
        if token.text in ("+", "-") and self.in_row and token.spaced and not self.ahead().spaced:
            return None  # [1 -2] has two entries, and [1 - 2] one
        self.take()
        if self.julia or not self.in_row:
            self.skip_lines()
        return SPELT.get(token.text, token.text)

    def _chain(self, signs: frozenset[str], operand: Callable[[], Node]) -> Node:
        first = operand()
        if self.next.text not in signs:
            return first
        found, parts = [], [first]
        while sign := self._operator(signs):
            found.append(sign)
            parts.append(operand())
        return node("chain", first.line, *parts, text=" ".join(found)) if found else first

    def _logic(self, sign: str, operand: Callable[[], Node]) -> Node:
        parts = [operand()]
        while self._operator(frozenset([sign])):
            parts.append(operand())
        return node("logic", parts[0].line, *parts, text=sign) if len(parts) > 1 else parts[0]

    def expression(self) -> Node:
        if self.ahead().text in (",", ";", "]", ")") and self.next.kind == "number":
            return self.atom()
        value = self._logic("||", lambda: self._logic("&&", self._either))
        while self.julia and self.next.text == "|>" and self.ahead(2).text in ("|>", "\n", ";", ")", ","):
            self.take()
            value = node("call", value.line, self.atom(), value)
        if self.julia and self.accept("->"):
            parameters = value if value.kind == "list" else node("list", value.line, value)
            return self.function("", parameters, self.expression())
        if not (self.julia and self.accept("?")):
            return value
        with self.nested():
            outer, self.in_choice = self.in_choice, True
            first = self.expression()
            self.in_choice = outer
            self.expect(":")
            return node("choice", value.line, value, first, self.expression())

    def _either(self) -> Node:
        if self.julia:
            return self._comparison()
        return self._chain(frozenset("|"), lambda: self._chain(frozenset("&"), self._comparison))

    def _comparison(self) -> Node:
        found = self._chain(_COMPARISONS, self._range)
        signs = found.text.split()
        if (
            self.dialect == "matlab"
            or found.kind != "chain"
            or len(signs) < 2
            or signs[0] not in _COMPARISONS
        ):
            return found
        links = (node("chain", found.line, *found.parts[k : k + 2], text=x) for k, x in enumerate(signs))
        return node("logic", found.line, *links, text="&&")

    def _range(self) -> Node:
        bounds = [self.sum()]
        while self.next.text == ":" and len(bounds) < 3 and not (self.in_choice and self.next.spaced):
            self.take()
            bounds.append(self.sum())
        line = bounds[0].line
        if len(bounds) == 2:
            bounds.insert(1, node("number", line, text="1"))
        return node("range", line, *bounds) if len(bounds) > 1 else bounds[0]

    def sum(self) -> Node:
        return self._chain(_SUMS, self.product)

    def product(self) -> Node:
        return self._chain(_PRODUCTS, lambda: self._chain(frozenset(["//", ".//"]), self.signed))

    def signed(self) -> Node:
        line = self.next.line
        if self.next.text in ("~", "!") and self.ahead().text not in (",", "]", ")"):
            self.take()
            with self.nested():
                return node("prefix", line, self.signed(), text="!")
        before = self.tokens[self.position - 1].text
        minus, factors = self.negates(), [self.power()]
        while self.beside():
            if not self.julia and ("/" in before or "\\" in before):
                raise EntryError("a/bc can mean (a/b)*c or a/(b*c); add brackets or a * to say which")
            factors.append(self.power())
        signs = " ".join("*" * (len(factors) - 1))
        value = node("chain", line, *factors, text=signs) if signs else factors[0]
        return node("prefix", line, value, text="-") if minus else value

    def beside(self) -> bool:
        """As in Julia, a number or a bracket multiplies what touches it."""
        before, token = self.tokens[self.position - 1], self.next
        touches = not token.spaced and (token.kind == "name" or token.text in ("(", "√"))
        if not touches or not (before.kind == "number" or before.text == ")") or token.text in KEYWORDS:
            return False
        if before.text == "0" and re.fullmatch("[xbo][0-9a-fA-F]+", token.text):
            raise EntryError("write numbers in decimal")
        k = self.position - 2
        while k > 0 and self.tokens[k].text in ("+", "-"):
            k -= 1
        if before.kind == "number" and self.tokens[k].text in _POWERS:
            raise EntryError("a^2b can mean a^2*b or a^(2*b); add brackets or a * to say which")
        return True

    def power(self) -> Node:
        value, raised = self.suffixed(), False
        for _ in range(100):
            if self.follows("'", ".'"):
                value = node("transpose", value.line, value, text=self.take().text)
            elif not (sign := self._operator(_POWERS)):
                return value
            elif raised and self.dialect != "matlab":
                raise EntryError("a^b^c is (a^b)^c in MATLAB but a^(b^c) in Julia; add brackets")
            else:
                minus, exponent, raised = self.negates(), self.suffixed(), True
                exponent = node("prefix", value.line, exponent, text="-") if minus else exponent
                value = node("chain", value.line, value, exponent, text=sign)
        raise self.unexpected()
