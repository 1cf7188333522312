"""What the statements of MATLAB and Julia share: blocks, assignments, and recovery from unreadable ones."""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import Token, quoted
from ...errors import EntryError
from ..keys import KEYS
from .expressions import Expressions
from .syntax import Node, name, node, spoil, target_names, words
from .tokens import CLOSING, OPENING, spelling

_SEPARATORS = (";", ",", "\n")
_ASSIGNMENTS = words(r"= += -= *= /= ^= \= //= %= &= |= .= .+= .-= .*= ./= .^=")
# They can assign any variable out of our sight.
OPAQUE = words("eval evalc evalin assignin run source include includet uiopen uiimport keyboard")


def opaque(word: str, line: int) -> Node:
    cause = f"{word} can change any matrix, and is not understood; write out the assignments instead"
    return node("opaque", line, text=cause)


class Statements(Expressions):
    openers: Container[str] = ()  # the words that open a block in the middle of a statement

    def statement(self) -> Node:
        raise NotImplementedError

    def block(self, closers: Container[str]) -> Node:
        """The statements up to one of these words, which is not taken, or to the end of the text."""
        line = self.next.line
        parts: list[Node] = []
        while True:
            while self.next.text in _SEPARATORS:
                self.take()
            if self.next.kind == "end" or self.next.text in closers:
                return node("block", line, *parts)
            start, depth = self.position, self.depth
            try:
                parts.append(self.statement())
            except LimitError as error:
                raise (
                    error if str(error).startswith("line") else LimitError(f"line {line}: {error}")
                ) from None
            except EntryError as error:
                parts.append(self._recovered(start, depth, error))

    def closed(self, found: Node) -> Node:
        """Take the word that ends a block. One that never ends may be prose, so it is not followed."""
        if self.take().kind != "end":
            return found
        return node("doubt", found.line, found, text=f"the block that starts in line {found.line} has no end")

    def head(self) -> Node:
        """The condition or the values at the head of a block. The block stays one if they are unreadable."""
        start, depth = self.position, self.depth
        try:
            value = self.expression()
            if self.next.kind == "sign" and self.next.text not in (*_SEPARATORS, "[", "@"):
                raise self.unexpected()
            return value
        except EntryError as error:
            return node("unreadable", self.next.line, self._recovered(start, depth, error), text=str(error))

    def conditional(self, closers: frozenset[str]) -> Node:
        line = self.next.line
        parts: list[Node] = []
        while self.next.text == "elseif" or not parts:
            self.take()
            parts.append(self.head())
            with self.nested():
                parts.append(self.block(closers | {"elseif", "else"}))
        if self.accept("else"):
            with self.nested():
                parts.append(self.block(closers))
        return self.closed(node("if", line, *parts))

    def body(self, closers: Container[str]) -> Node:
        with self.nested():
            return self.block(closers)

    def rest_of_statement(self, separators: Container[str] = _SEPARATORS) -> list[Token]:
        start, brackets, blocks = self.position, 0, 0
        while self.next.kind != "end" and (brackets or blocks or self.next.text not in separators):
            if not brackets and self.next.text == "end" and self.openers:
                if not blocks and self.position > start:
                    break
                blocks = max(blocks - 1, 0)
            blocks += not brackets and self.next.text in self.openers
            brackets = max(brackets + (self.next.text in OPENING) - (self.next.text in CLOSING), 0)
            self.take()
        return self.tokens[start : self.position]

    def simple(self, tuples: bool) -> Node:
        """An assignment or an expression. With ``tuples``, a comma joins values and ends no statement."""
        start, line = self.position, self.next.line
        value_of = self.several if tuples else self.expression
        parts, signs = [value_of()], []
        while (sign := self.assignment_sign()) is not None:
            signs.append(sign)
            parts.append(value_of())
        is_decimal = self.next.text == "," and self.ahead().kind == "number" and not self.ahead().spaced
        ends = self.next.text in (*_SEPARATORS, "", "end", "else", "elseif") or self.next.text[:3] == "end"
        if not ends or is_decimal or any(signs[1:]):
            raise self.unexpected()
        if not signs:
            return self._bare(parts[0], self.tokens[start : self.position])
        targets = [self._target(part) for part in parts[:-1]]
        return node("assign", line, parts[-1], *targets, text=signs[0])

    def _target(self, part: Node) -> Node:
        if part.kind == "grid" and len(part.parts) == 1:
            part = node("list", part.line, *part.parts[0].parts)
        if not target_names(part):
            raise EntryError("this form of assignment is not understood; write as in A = [1 2; 3 4]")
        return part

    def _bare(self, value: Node, found: list[Token]) -> Node:
        """An expression that assigns nothing, unless it looks like a stray piece of a matrix."""
        is_row = value.kind == "grid" and all(x.kind != "name" for x in found) and self.dialect == "either"
        is_labelled = found[0].text.lower() in KEYS and value.kind == "range"
        if is_row or is_labelled or (found[0].text in ("+", "-") and not self.depth):
            return self._stray(found)
        return value

    @staticmethod
    def _stray(found: list[Token]) -> Node:
        cause = (
            f"{quoted(spelling(found[:40]))} is not understood; "
            "write each matrix as in A = [1 2; 3 4], and start a comment with %"
        )
        return node("opaque", found[0].line, name("stray", found[0].line), text=cause)

    def _recovered(self, start: int, depth: int, error: EntryError) -> Node:
        line = self.tokens[max(self.position - 1, start)].line
        self.position, self.depth, self.in_row, self.in_index, self.in_choice = (
            start,
            depth,
            False,
            False,
            False,
        )
        found = self.rest_of_statement((";", "\n") if self.dialect != "matlab" else _SEPARATORS)
        if not found:
            return node("block", line)
        is_assignment = any(token.text in _ASSIGNMENTS for token in found)
        is_piece = found[0].kind in ("number", "numbers") or found[0].text in (*"[]*/^+-&)", ".*")
        if not is_assignment and (is_piece or found[0].text.lower() in KEYS):
            return self._stray(found)
        return self.effects(found, str(error), line)

    def effects(self, found: list[Token], cause: str, line: int) -> Node:
        """All that these tokens may do, in whatever way they are meant."""
        names = [token.text for token in found if token.kind == "name"]
        read = [node("keyword", line, name(text, line), text="if defined") for text in dict.fromkeys(names)]
        parts = [opaque(word, line) for word in names if word in OPAQUE and self._is_called(found, word)]
        parts += [
            node("jump", line, text=word)
            for word in ("break", "continue", "return")
            if word in names[:1] or (self.julia and word in names)
        ]
        if self.dialect != "matlab":
            called = {a.text for a, b in pairwise(found) if a.kind == "name" and b.text == "("}
            parts += [node("call", line, name(word, line), *read) for word in sorted(called)[:50]]
        for k, token in enumerate(found):
            is_step = token.text in "+-" and k and found[k - 1].text == token.text and not self.julia
            if token.text in _ASSIGNMENTS or is_step:
                targets, in_place = self._targets(found, k) if not is_step else (names[:1], False)
                changed = [name(text, line) for text in targets]
                if (in_place or token.text[0] == ".") and self.dialect != "matlab":
                    parts.append(node("mutate", line, *changed, text=cause))
                parts.append(spoil(cause, line, changed, read))
        return node("doubt", line, *parts, text=cause)

    @staticmethod
    def _is_called(found: list[Token], word: str) -> bool:
        return found[0].text == word or any(a.text == word and b.text == "(" for a, b in pairwise(found))

    @staticmethod
    def _targets(found: list[Token], sign: int) -> tuple[list[str], bool]:
        """The names before the equals sign at ``sign``, and whether only a part of one is assigned."""
        depth, in_place = 0, False
        targets: list[str] = []
        inner: list[str] = []
        for k in range(sign - 1, max(sign - 200, -1), -1):
            token = found[k]
            depth += (token.text in CLOSING) - (token.text in OPENING)
            if depth < 0:
                return (
                    targets if token.text != "(" or not k or found[k - 1].kind != "name" else []
                ), in_place
            if not depth and (token.text in ("\n", ";") or token.text in _ASSIGNMENTS):
                break
            if token.kind == "name":
                (inner if depth else targets).append(token.text)
            elif not depth and token.text in (*OPENING, "."):
                is_index = bool(k) and (found[k - 1].kind == "name" or found[k - 1].text in CLOSING)
                targets += [] if is_index else inner
                in_place, inner = in_place or is_index, []
        return targets, in_place
