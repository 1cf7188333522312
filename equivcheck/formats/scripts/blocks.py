"""A script's model objects: making them, joining them through ``systems``, and their properties."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ... import systems
from ...algebra import BaseMatrix, eye, hstack, polynomial, vstack
from ...algebra.arithmetic import extent
from ...algebra.fields import exact
from ...algebra.parsing import quoted
from ...errors import EntryError, EquivcheckError, ShapeError
from ...systems.time_base import common_sample_time
from ..keys import model_from_parts
from ..tables import check_size
from .assembly import DELAY, sample_time, vectors_flattened
from .fractions import fraction_of, uncancelled
from .indexing import Indexing, Positions
from .matrices import Matrices
from .values import (
    ONE,
    ZERO,
    Complex,
    Identity,
    InexactError,
    Items,
    System,
    Table,
    as_table,
    collapsed,
    has_variable,
    is_number,
    is_scalar,
    shape_of,
    vector,
)

_LABEL = re.compile(
    r"(state|input|output|time|st|in|out)?_?(name|unit|group|label|prefix)s?|notes|userdata|u|y"
    r"|display_?format|scaled|inputs|outputs|states",
    re.IGNORECASE,
)
_SIDES = {"num": 0, "numerator": 0, "den": 1, "denominator": 1}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def is_label(name: str) -> bool:
    """Whether this property of a model object leaves its coefficients alone."""
    return bool(_LABEL.fullmatch(name))


def refuse_delay(value: Any) -> None:
    try:
        is_zero = not any(as_table(value).entries)
    except EquivcheckError:
        is_zero = False
    if not is_zero:
        raise EntryError(DELAY)


class Blocks:
    def __init__(self, matrices: Matrices, indexing: Indexing) -> None:
        self.matrices, self.indexing = matrices, indexing

    def state_space(self, time: Any, **values: Any) -> System:
        is_sized = {key: not isinstance(value, Identity) for key, value in values.items()}
        tables = {key: as_table(value) for key, value in values.items() if is_sized[key]}
        for key in values.keys() - tables.keys():
            n = len(as_table(values["C" if key == "D" and is_sized["C"] else "A"]).rows)
            tables[key] = self.matrices.identity(n, n, values[key].factor)
        parts = {key: self.matrices.exact(table) for key, table in tables.items()}
        if "E" in parts:
            self.matrices.budget.spend(parts["E"].nrows ** 3 // 2000)
        self.matrices.budget.spend(200)
        model = model_from_parts(vectors_flattened(parts), self.matrices.context)
        return self.of(model.with_sample_time(time), "typed")

    def of(self, model: Any, states: Any = "joined") -> System:
        """A model of ``systems`` as a value, if it is within the limits."""
        if isinstance(model, BaseMatrix):
            table = self.matrices.table(model)
            for entry in table.entries:
                self.matrices.admit(1, 1, *extent(entry))
            return System(table, getattr(model, "sample_time", None))
        check_size(model.order, 0)
        return System(model, model.sample_time, states)

    def is_transfer(self, value: Any) -> bool:
        return not isinstance(value, System) or isinstance(value.body, Table) or value.as_transfer

    def functions(self, value: Any) -> Table:
        """The transfer matrix."""
        if not isinstance(value, System):
            return as_table(value)
        if isinstance(value.body, Table):
            return value.body
        self._pay([value], eliminating=True)
        return self.of(value.body.transfer_matrix()).body

    def _pay(self, values: Iterable[Any], eliminating: bool) -> None:
        order, bits, channels = 0, 1, 1
        for value in values:
            is_table = self.is_transfer(value) and not getattr(value, "as_transfer", False)
            tables = (
                [self.functions(value)]
                if is_table
                else map(self.matrices.table, value.body.matrices().values())
            )
            degrees, heights = zip(*map(self.matrices.cleared_extent, tables))
            size = shape_of(value)
            order += degrees[0] * min(size) if is_table else value.body.order
            bits, channels = bits + max(heights), max(channels, *size)
        check_size(order, channels)
        self.matrices.context.admit(0, bits)
        self.matrices.admit((order + channels) ** 2 + 300, order, 0, bits * (order if eliminating else 1))

    def model(self, value: Any) -> Any:
        """The value as a block for ``systems``."""
        if not self.is_transfer(value):
            return value.body
        G = self.matrices.exact(self.functions(value))
        if isinstance(value, System):
            return systems.TransferMatrix(G, sample_time=value.sample_time)
        return G[0, 0] if G.shape == (1, 1) else G

    def joined(self, join: Callable[..., Any], *values: Any, eliminating: bool = False) -> System:
        """``join`` of the blocks. I is a unit gain of any size."""
        values = tuple(x.factor if isinstance(x, Identity) else x for x in values)
        self.time_base(values)
        self._pay(
            values,
            eliminating or any(self.is_transfer(x) and has_variable(self.functions(x)) for x in values),
        )
        result = self.of(join(*map(self.model, values)))
        if any(isinstance(x, System) and (x.converted_from or x.states == "arbitrary") for x in values):
            result.states = "arbitrary"
        return result

    def time_base(self, values: Sequence[Any]) -> Any:
        """A static gain fits into any time base; a bare s or z fits only its own."""
        timed = [x for x in values if isinstance(x, System) and (x.sample_time or not self._is_static(x))]
        time = common_sample_time(x.sample_time for x in timed)
        letter = self.matrices.context.variable
        if timed and letter != ("z" if time else "s") and any(map(has_variable, values)):
            raise EntryError(f"{letter} is not the variable of this system; give it a value with --set")
        return time

    @staticmethod
    def _is_static(value: System) -> bool:
        return not has_variable(value.body) if isinstance(value.body, Table) else not value.body.order

    def operate(self, sign: str, a: Any, b: Any, on_matrices: Callable[[str, Any, Any], Any]) -> System:
        """An operator with a system on either side. ``on_matrices`` is MATLAB's, for matrices."""
        if sign in ("^", ".^") and not is_number(b := collapsed(b)):
            raise EntryError(DELAY if isinstance(b, System) else "an exponent must be a number")
        if self.is_transfer(a) and self.is_transfer(b):
            x, y = (v if isinstance(v, Identity) else self.functions(v) for v in (a, b))
            if sign in (*_OPERATORS, "^") and is_scalar(u := collapsed(x)) and is_scalar(v := collapsed(y)):
                body = as_table(self.matrices.scalar(sign, u, v))
            else:
                body = as_table(on_matrices(sign, x, y))
            fraction = uncancelled(self.matrices, sign, a, b, collapsed(body))
            return System(body, self.time_base([a, b]), fraction=fraction)
        if sign == "\\":
            return self.operate("*", self.joined(systems.inv, a, eliminating=True), b, on_matrices)
        if sign == "^" and b == int(b) and abs(b) <= 100:
            self._pay([a] * abs(int(b)), eliminating=b < 0)
            return self.joined(lambda G: G ** int(b), a)
        if sign not in _OPERATORS:
            raise EntryError(f"{sign} is not worked out for a state-space model")
        if sign in "+-":
            a, b = (
                self.matrices.identity(shape_of(y)[0], shape_of(y)[1], x.factor)
                if isinstance(x, Identity)
                else x
                for x, y in ((a, b), (b, a))
            )
        a = a if isinstance(a, System) else System(as_table(a.factor if isinstance(a, Identity) else a))
        return self.joined(_OPERATORS[sign], a, b, eliminating=sign == "/")

    def grid(self, rows: Sequence[Sequence[Any]]) -> System:
        """[G1 G2; G3 G4]: those in a row add their outputs, and the rows share their inputs."""
        values = [x for row in rows for x in row]
        time = self.time_base(values)
        if all(map(self.is_transfer, values)):
            return System(self.matrices.grid([list(map(self.functions, row)) for row in rows]), time)

        def side_by_side(*blocks: Any) -> Any:
            whole = systems.append(*blocks)
            return systems.series(whole, hstack(*[eye(whole.outputs // len(blocks))] * len(blocks)))

        def stacked(*blocks: Any) -> Any:
            whole = systems.append(*blocks)
            return systems.series(vstack(*[eye(whole.inputs // len(blocks))] * len(blocks)), whole)

        def along(join: Callable[..., Any], axis: int, blocks: Sequence[Any]) -> Any:
            blocks = [x for x in blocks if shape_of(x) != (0, 0)]
            if len({shape_of(x)[axis] for x in blocks}) != 1:
                raise ShapeError("the sizes of these systems do not fit together")
            return self.joined(join, *blocks) if len(blocks) > 1 else blocks[0]

        return along(stacked, 1, [along(side_by_side, 0, row) for row in rows])

    def select(self, system: System, outputs: Positions, inputs: Positions) -> System:
        if self.is_transfer(system):
            return System(self.indexing.take(self.functions(system), outputs, inputs), system.sample_time)
        G, i, j = system.body, list(outputs), list(inputs)
        return self._with(system, B=G.B[:, j], C=G.C[i, :], D=G.D[i, j])

    def _with(self, system: System, **changed: Any) -> System:
        tables = {key: self.matrices.table(M) for key, M in (system.body.matrices() | changed).items()}
        return replace(self.state_space(system.sample_time, **tables), states=system.states)

    def transpose(self, system: System) -> System:
        if self.is_transfer(system):
            return System(self.matrices.transpose(self.functions(system)), system.sample_time)
        return self.of(system.body.dual(), system.states)

    def matrix(self, system: System, key: str) -> Table:
        """A, B, C, D or E."""
        if self.is_transfer(system) or system.states == "arbitrary":
            raise InexactError("the states of this realisation are the library's choice")
        if system.states == "joined" and key != "D":
            raise EntryError("the order of the states in an interconnection is the library's choice")
        M = system.body.matrices().get(key)
        return Table([], 0) if M is None else self.matrices.table(M)

    def field(self, system: System, key: str) -> Any:
        outputs, inputs = shape_of(system)
        sizes = {"ninputs": inputs, "nu": inputs, "noutputs": outputs, "ny": outputs}
        if key.upper() in set("ABCDE"):
            return self.matrix(system, key.upper())
        if key.lower() in ("ts", "dt", "tsam"):
            time = system.sample_time
            return (
                time
                if not isinstance(time, str) and time
                else 0
                if not time
                else True
                if key == "dt"
                else -ONE
            )
        if key.lower() in _SIDES:
            return Table([[self.coefficients(system)[_SIDES[key.lower()]]]], 1, "cell")
        if key in ("nstates", "nx") and not self.is_transfer(system):
            return system.body.order
        if key not in sizes:
            raise EntryError(f"the property {key} of a system is not worked out")
        return sizes[key]

    def coefficients(self, system: System) -> list[Table]:
        """Of the numerator and the denominator, padded to one length."""
        if (fraction := fraction_of(system)) is None:
            raise EntryError("the coefficients of this system are the library's choice; write them out")
        sides = [polynomial(x) for x in fraction]
        top = max(p.degree() for p in sides)
        return [Table([[exact(p[top - k]) for k in range(top + 1)]], top + 1) for p in sides]

    def changed(self, system: System, key: str, value: Any) -> System:
        """The system after an assignment to one of its properties."""
        if is_label(key) or key.lower() == "variable":
            return system
        if "delay" in key.lower() or key.lower() == "td":
            refuse_delay(value)
            return system
        if key.lower() in ("ts", "dt", "tsam"):
            time = sample_time(value)
            body = system.body if isinstance(system.body, Table) else system.body.with_sample_time(time)
            return replace(system, body=body, sample_time=time, converted_from=None)
        if key.lower() in _SIDES and (fraction := fraction_of(system)) and isinstance(system.body, Table):
            given = vector(value.rows[0][0] if isinstance(value, Table) and value.style == "cell" else value)
            if any(isinstance(x, Complex) or has_variable(x) for x in given):
                raise EntryError("coefficients are a list of real numbers")
            p = exact(polynomial([self.matrices.scalar("+", x, ZERO) for x in reversed(given)]))
            num, den = (fraction[0], p) if _SIDES[key.lower()] else (p, fraction[1])
            return System(
                as_table(self.matrices.scalar("/", num, den)), system.sample_time, fraction=(num, den)
            )
        if key.upper() not in set("ABCDE"):
            raise EntryError(f"changing the property {quoted(key)} of a system is not understood")
        if self.is_transfer(system) or system.states != "typed":
            raise EntryError(f"{key} is changed in a realisation whose states are the library's choice")
        return self._with(system, **{key.upper(): self.matrices.exact(as_table(value))})

    def options(self, given: Sequence[Any], keywords: dict[str, Any]) -> dict[str, Any]:
        """A sample time and then pairs of a name and a value, as properties by their lower-case names."""
        found = {"ts": given[0]} if given and not isinstance(given[0], str) else {}
        pairs = given[len(found) :]
        if len(pairs) % 2 or not all(isinstance(key, str) for key in pairs[::2]):
            raise EntryError("the options of this call are not understood")
        named = [*zip(pairs[::2], pairs[1::2]), *keywords.items()]
        return found | {key.lower(): x for key, x in named if not isinstance(x, Items) or not is_label(key)}

    def with_options(self, system: System, options: dict[str, Any]) -> System:
        for key, value in options.items():
            system = self.changed(system, key, value)
        return system
