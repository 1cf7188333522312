r"""A LaTeX text's definitions, such as ``A = \begin{bmatrix} … \end{bmatrix}`` and ``G(s) = \frac{1}{s}``.

State equations, as ``E \dot x = F x + [B] u``, say which matrix is which, and whether time is discrete.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...algebra.arithmetic import LimitError
from ...errors import EntryError, EquivcheckError
from .latex_formulas import BREAKS, NEXT, Formulas
from .syntax import Node, name, node, walk

_MAX_DEFINITIONS = 1000
_TIME = re.compile(r"_[knt]$")


class _Equations(Formulas):
    def _may_start(self) -> bool:
        r"""Not after \det or a factor, where only a part of the left side would be seen."""
        before = self.tokens[self.position - 1]
        is_command = before.text[0] == "\\" and before.text[1:] in ("item", "Rightarrow", "implies", "{")
        return before.text in BREAKS or is_command or before.line < self.next.line

    def _left(self) -> Node | None:
        """A name; or, in a state equation, a column of derivatives, or either after a factor."""
        if self.starts_name() and (target := self.left_side()):
            return target
        start, self.on_the_left = self.position, True
        try:
            left = self.product()
            self.accept("&")
            if self.accept("="):
                self.accept("&")
                return left
        except LimitError:
            raise
        except EntryError:
            self.depth = 0
        finally:
            self.on_the_left = False
        self.position = start
        return None

    def _right(self) -> Node:
        start = self.position
        try:
            value = self.sum()
            while self.accept("="):  # the last of a chain of equalities is the worked-out one
                value = self.sum()
            if self.next.text == r"\unit":
                raise EntryError("this number has a unit with a scale; give it in SI units")
            if (self.next.text not in BREAKS and not self.starts_definition()) or self._goes_on():
                raise self.unexpected()
        except LimitError as error:
            raise LimitError(f"line {self.next.line}: {error}") from None
        except EntryError as error:
            value = node("unreadable", self.next.line, text=str(error))
            self.position, self.depth = max(self.position, start), 0
        return value

    def _goes_on(self) -> bool:
        """Whether the formula continues after the break that comes next."""
        ahead = [x.text for x in self.tokens[self.position : self.position + 9]]
        following = next((x for x in ahead if x not in BREAKS - {",", "."}), "")
        is_decimal = self.next.text == "," and self.tokens[self.position + 1][::2] == ("number", False)
        signs = ("+", "*") if "$" in ahead[: ahead.index(following) if following else 0] else ("+", "-", "*")
        is_row = (
            self.next.text in ("&", "\\\\", r"\quad") and "$" not in ahead[:2] and following[:1].isdigit()
        )
        return following in signs or is_decimal or is_row

    def equations(self) -> Iterator[tuple[Node, Node]]:
        follows_one = False
        while self.next.kind != "end":
            inner = self.tokens[self.position + (self.next.text in ("[", "("))]
            is_operand = self.starts_name() or inner.text.startswith("begin ")
            left = self._left() if is_operand and (follows_one or self._may_start()) else None
            if left:
                self.functions |= {left.text} if left.kind == "name" and left.parts else set()
                yield left, self._right()
            elif self.next.text.startswith("begin "):
                while self.take().text != "end matrix" and self.next.kind != "end":
                    pass
            else:
                self.take()
            follows_one = bool(left)

    def only_matrix(self) -> Node | None:
        """The matrix, if the text has just one, and it has no name."""
        starts = [k for k, x in enumerate(self.tokens) if x.text.startswith("begin ")]
        if len(starts) != 1 or self.tokens[starts[0] - 1].text not in BREAKS | {"(", "["}:
            return None
        self.position = starts[0] - (self.tokens[starts[0] - 1].text in ("(", "["))
        return self._right()


def _factors(term: Node) -> list[Node]:
    if term.kind == "prefix":
        return [node("number", term.line, text="-1"), *_factors(term.parts[0])]
    is_product = term.kind == "chain" and set(term.text.split()) == {"*"}
    return [x for part in term.parts for x in _factors(part)] if is_product else [term]


def _signal(value: Node) -> tuple[str, ...]:
    """The name of a signal, or those in a column of signals; empty for anything else."""
    rows = [row.parts for row in value.parts] if value.kind == "grid" else [(value,)]
    is_signal = all(len(row) == 1 and row[0].kind == "name" for row in rows)
    return tuple(_TIME.sub("", row[0].text) for row in rows) if is_signal else ()


def _before_step(text: str) -> str | None:
    """The signal of which this is the derivative or the next value."""
    if text.endswith(NEXT):
        return text.removesuffix(NEXT)
    found = re.fullmatch(r"(.+?)(d?dot)(_.*)?", text)
    return found and found[1] + "dot" * (found[2] == "ddot") + (found[3] or "")


def _product(factors: list[Node], line: int) -> Node:
    if len(factors) < 2:
        return factors[0] if factors else node("number", line, text="1")
    return node("chain", line, *factors, text=" ".join("*" * (len(factors) - 1)))


def _matrices(value: Node, state: tuple[str, ...], keys: str, line: int) -> dict[str, Node]:
    """The factor of the state, and those of the inputs side by side."""
    is_sum = value.kind == "chain" and set(value.text.split()) <= {"+", "-"}
    signs, terms = (["+", *value.text.split()], value.parts) if is_sum else (["+"], (value,))
    of_state: list[Node] = []
    of_inputs: list[Node] = []
    for k, (sign, term) in enumerate(zip(signs, terms)):
        *factors, last = _factors(node("prefix", line, term) if sign == "-" else term)
        signal = _signal(last)
        is_state = signal == state or (k == 0 and (len(signal) > 1) != (len(state) > 1))
        is_input = bool(signal) and not is_state and (bool(factors) or keys == "CD")
        if not (is_input or (is_state and not of_state)):
            of_state.clear()
            break
        (of_state if is_state else of_inputs).append(
            _product(factors, line) if factors or is_input else name("I", line)
        )
    if not of_state:
        cause = "write this equation as a matrix times the state plus one times the input"
        return dict.fromkeys(
            keys, value if value.kind == "unreadable" else node("unreadable", line, text=cause)
        )
    inputs = of_inputs[0] if len(of_inputs) == 1 else node("grid", line, node("row", line, *of_inputs))
    return {keys[0]: of_state[0]} | ({keys[1]: inputs} if of_inputs else {})


def _outside_matrices(value: Node) -> Iterator[Node]:
    """The names and the written-out matrices that a formula is made of."""
    if value.kind in ("name", "grid", "unreadable") and not (
        value.kind == "grid" and _is_row_of_names(value)
    ):
        yield value
    else:
        yield from (x for part in value.parts for x in _outside_matrices(part))


def _is_row_of_names(value: Node) -> bool:
    return len(value.parts) == 1 and all(x.kind in ("name", "grid") for x in value.parts[0].parts)


def _same(first: Node, second: Node) -> bool:
    return [x[:2] for x in walk(first)] == [x[:2] for x in walk(second)]


def _has_variable(value: Node) -> bool:
    return any(x[:2] in (("name", "s"), ("name", "z")) for x in walk(value))


def _is_packed(value: Node) -> bool:
    """Whether it is ruled like [A B; C D]."""
    return value.kind == "grid" and bool(value.text) and not _has_variable(value)


def _unpacked(value: Node) -> dict[str, Node]:
    sides = slice(int(value.text)), slice(int(value.text), None)
    blocks = (
        [row._replace(parts=row.parts[columns]) for row in value.parts[rows]]
        for rows in sides
        for columns in sides
    )
    return {
        key: rows[0].parts[0] if len(rows) == len(rows[0].parts) == 1 else node("grid", value.line, *rows)
        for key, rows in zip("ABCD", blocks)
    }


def _divisors(value: Node) -> Iterator[str]:
    """The names under a fraction bar, which are no matrices."""
    for chain in (x for x in walk(value) if x.kind == "chain"):
        below = (part for sign, part in zip(chain.text.split(), chain.parts[1:]) if sign == "/")
        yield from (x.text for part in below for x in walk(part) if x.kind == "name")


def _with_parameters(value: Node, names: set[str], is_entry: bool = False) -> Node:
    """``value``, where inside a matrix these names are parameters whatever else they name."""
    if value.kind == "name" and is_entry and value.text in names:
        return node("call", value.line, name("sym", value.line), node("text", value.line, text=value.text))
    is_entry |= value.kind == "grid"
    return value._replace(parts=tuple(_with_parameters(x, names, is_entry) for x in value.parts))


class _Text:
    def __init__(self) -> None:
        self.defined: dict[str, Node] = {}
        self.transposed: dict[str, Node] = {}  # as in c^T = …, which counts if c has no other definition
        self.equations: list[dict[str, Node]] = []
        self.state: tuple[str, ...] = ("x",)

    def define(self, key: str, value: Node, known: dict[str, Node] | None = None) -> None:
        """A name that is given two different values has neither."""
        known = self.defined if known is None else known
        signals = (x for x in walk(value) if x.kind == "name" and x.parts and x.parts[0].text not in "sz")
        if signal := next(signals, None):
            value = node("unreadable", value.line, text=f"{signal.text} depends on time")
        first = known.setdefault(key, value)
        if not _same(first, value):
            cause = f"{key} is also defined in line {first.line}; keep one, or choose a value with --set"
            known[key] = node("unreadable", value.line, text=cause)

    def add(self, left: Node, value: Node) -> None:
        *factors, last = _factors(left)
        signal, line = _signal(last), left.line
        state = tuple(filter(None, map(_before_step, signal)))
        argument = left.parts[0].text if left.kind == "name" and left.parts else ""
        if argument == "z" or (signal and signal[0].endswith(NEXT)):
            self.define("sample_time", node("number", line, text="-1"))
        has_matrix = any(x.kind == "grid" for x in walk(value))
        if _is_packed(value) and not (left.kind == "name" and left.text[0] not in "GHPS"):
            self.equations.append(_unpacked(value))
        elif left.kind == "transpose" and left.parts[0].kind == "name" and has_matrix:
            self.define(left.parts[0].text, left._replace(parts=(value,)), self.transposed)
        elif state and len(state) == len(signal):
            self.state = state
            leading = {"E": _product(factors, line)} if factors else {}
            self.equations.append(_matrices(value, state, "AB", line) | leading)
        elif signal and not factors and argument not in ("s", "z") and all(x[0] == "y" for x in signal):
            self.equations.append(_matrices(value, self.state, "CD", line))
        elif argument in ("t", "k") and any(x[:2] == ("name", argument) for x in walk(value)):
            self.define(left.text, node("unreadable", line, text=f"{left.text} depends on time"))
        elif left.kind == "name":
            size = (
                re.fullmatch(r"I_([1-9][0-9]?)", value.text)
                if value.kind == "name" and left.text in "CE"
                else None
            )
            identity = size and node("call", line, name("eye", line), node("number", line, text=size[1]))
            self.define(left.text, identity or value)
        elif has_matrix and signal and len(signal) > 1:
            self.equations.append(_matrices(value, self.state, "CD", line))

    def _is_given(self, value: Node) -> bool:
        """Whether the text gives this factor, so that its equation is more than the general form."""
        if value.kind == "unreadable":
            return "A" not in self.defined and "G" not in self.defined
        pieces = list(_outside_matrices(value))
        return any(x.kind == "grid" for x in pieces) or all(
            x.text in self.defined or x.text == "I" for x in pieces
        )

    def _roles(self) -> dict[str, Node]:
        roles: dict[str, Node] = {}
        for equation in self.equations:
            if self._is_given(next(iter(equation.values()))):
                for key, value in equation.items():
                    if key == "E" or self._is_given(value):
                        self.define(key, value, roles)
        used = {x.text for value in roles.values() for x in _outside_matrices(value)}
        for key in roles.keys() & self.defined.keys() - used:
            if any(x.kind == "grid" for x in walk(self.defined[key])):
                self.define(key, self.defined[key], roles)
        return roles if "A" in roles else {}

    def program(self) -> list[Node]:
        """Definitions have no order, so each goes after those that it uses."""
        self.defined = self.transposed | self.defined
        roles = self._roles()
        # The C of a capacitor, beside the matrix C.
        matrices = {key for key, value in self.defined.items() if any(x.kind == "grid" for x in walk(value))}
        below = {key for value in (*self.defined.values(), *roles.values()) for key in _divisors(value)}
        scalars = (matrices & below) | (roles.keys() - self.defined.keys())
        waiting, roles = (
            {key: _with_parameters(value, scalars) for key, value in values.items()}
            for values in (self.defined, roles)
        )
        uses = {key: {x.text for x in walk(value) if x.kind == "name"} for key, value in waiting.items()}
        ordered = []
        while waiting:
            for key in [key for key in waiting if uses[key].isdisjoint(waiting)] or list(waiting):
                value = waiting.pop(key)
                ordered.append(node("assign", value.line, value, name(key, value.line)))
        if not roles:
            return ordered
        ordered += [node("assign", x.line, x, name(f"role {key}", x.line)) for key, x in roles.items()]
        ordered.append(node("clear", 1, text="B E D" if "C" in roles else "B E"))
        ordered += [
            node("assign", x.line, name(f"role {key}", x.line), name(key, x.line)) for key, x in roles.items()
        ]
        return [*ordered, node("clear", 1, text="role*")]


def parse(text: str) -> Node:
    parser, found = _Equations(text), _Text()
    for count, (left, value) in enumerate(parser.equations()):
        if count >= _MAX_DEFINITIONS:
            raise LimitError(f"the text is over the limit of {_MAX_DEFINITIONS} definitions")
        found.add(left, value)
    is_named = (
        found.equations
        or found.transposed
        or any(x.kind in ("grid", "unreadable") for value in found.defined.values() for x in walk(value))
    )
    if not is_named and (matrix := parser.only_matrix()):
        if _is_packed(matrix):
            raise EquivcheckError(
                f"line {matrix.line}: this may be one matrix or a system [A B; C D]; put A = or G = before it"
            )
        found.define("P" if _has_variable(matrix) else "A", matrix)
    if not (program := found.program()):
        raise EquivcheckError(
            r"no model was found; write each matrix as in A = \begin{bmatrix} … \end{bmatrix}"
        )
    return node("block", 1, *program)
