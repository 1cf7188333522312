"""The functions that a script may use in building a model. Each method is named as in MATLAB or Julia."""

from __future__ import annotations

import re
from functools import reduce
from inspect import signature
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra import s
from ..algebra.parsing import FUNCTIONS, VARIABLES, Context, parse_entry
from ..errors import EntryError, ShapeError
from ..systems.model import Model
from .keys import model_from_parts
from .script_values import ONE, ZERO, Identity, Operations, Table, as_table, vector, whole_number
from .tables import Coefficients, read_entry
from .workspace import vectors_flattened

_SYNONYMS = {
    "horzcat": "hcat",
    "vertcat": "vcat",
    "Diagonal": "diagm",
    "permutedims": "transpose",
    **dict.fromkeys(["sym", "double", "float", "full"], "same"),
}
_LABEL = re.compile(r"(state|input|output|time)?(name|unit|group)|notes|userdata|ts|u|y", re.IGNORECASE)


def is_label(name: str) -> bool:
    """Whether this property of a MATLAB system object leaves its coefficients alone."""
    return bool(_LABEL.fullmatch(name))


class Functions:
    """``call`` is the way in. The other public methods are the functions themselves."""

    def __init__(self, operations: Operations, context: Context, julia: bool) -> None:
        self._ops, self._context, self._julia = operations, context, julia

    def call(self, name: str, arguments: list[Any]) -> Any:
        if name in FUNCTIONS and len(arguments) == 1:
            if isinstance(arguments[0], Table) and self._julia:
                raise EntryError(f"{name} of a matrix is not supported")
            table = as_table(arguments[0])
            return self._ops.compute(
                *table.shape, lambda i, j: self._context.function(name, table.rows[i][j])
            )
        hidden = name.startswith("_") or name in ("call", "same")
        function = None if hidden else getattr(self, _SYNONYMS.get(name, name), None)
        if function is None:
            raise EntryError(f"{name}(...) is not understood; write out the numbers that it gives")
        try:
            signature(function).bind(*arguments)
        except TypeError:
            raise EntryError(f"{name}(...) is not understood with these arguments") from None
        return function(*arguments)

    def _shape(self, first: Any, second: Any, square: bool) -> tuple[int, int]:
        if isinstance(first, Table) and second is None and len(first.entries) == 2:
            first, second = first.entries
        if second is None:
            second = first if square else ONE
        return whole_number(first), whole_number(second)

    def zeros(self, first: Any, second: Any = None) -> Any:
        return self._ops.build(*self._shape(first, second, not self._julia), lambda i, j: ZERO)

    def ones(self, first: Any, second: Any = None) -> Any:
        return self._ops.build(*self._shape(first, second, not self._julia), lambda i, j: ONE)

    def eye(self, first: Any, second: Any = None) -> Any:
        return self._ops.identity(*self._shape(first, second, True))

    def I(self, size: Any) -> Any:  # noqa: E743
        return self.eye(size)

    def Matrix(self, value: Any, first: Any = None, second: Any = None) -> Any:
        if isinstance(value, Identity):
            return self._ops.identity(*self._shape(first, second, True), value.factor)
        return self.same(value)

    def same(self, value: Any) -> Any:
        return (
            parse_entry(value, self._context) if isinstance(value, str) else self._ops.apply("*", ONE, value)
        )

    def diagm(self, value: Any) -> Any:
        return self._diagonal(vector(value), 0)

    def _diagonal(self, entries: list[Any], k: int) -> Any:
        n = len(entries) + abs(k)
        return self._ops.build(n, n, lambda i, j: entries[min(i, j)] if j - i == k else ZERO)

    def diag(self, value: Any, offset: Any = ZERO) -> Any:
        table, k = as_table(value), whole_number(offset, -(10**9))
        if 1 in table.shape:
            return self._diagonal(table.entries, k)
        entries = [row[i + k] for i, row in enumerate(table.rows) if 0 <= i + k < table.ncols]
        return self._ops.build(len(entries), 1, lambda i, _: entries[i])

    def hcat(self, *values: Any) -> Any:
        return self._ops.stacked([self._ops.side_by_side(values)])

    def vcat(self, *values: Any) -> Any:
        return self._ops.stacked(map(as_table, values))

    def blkdiag(self, *values: Any) -> Any:
        tables = [as_table(x) for x in values]
        width, left, rows = sum(table.ncols for table in tables), 0, []
        self._ops.reserve(sum(len(table.rows) for table in tables), width)
        for table in tables:
            rows += [[*[ZERO] * left, *row, *[ZERO] * (width - left - table.ncols)] for row in table.rows]
            left += table.ncols
        return self._ops.stacked([Table(rows, width)])

    def kron(self, first: Any, second: Any) -> Any:
        a, b = as_table(first), as_table(second)
        p, q = b.shape

        def entry(i: int, j: int) -> Any:
            return self._context.apply("*", a.rows[i // p][j // q], b.rows[i % p][j % q])

        return self._ops.compute(len(a.rows) * p, a.ncols * q, entry)

    def repmat(self, value: Any, first: Any, second: Any = None) -> Any:
        return self.kron(self.ones(first, second), value)

    def reshape(self, value: Any, first: Any, second: Any = None) -> Any:
        table, (nrows, ncols) = as_table(value), self._shape(first, second, False)
        entries = table.entries
        if nrows * ncols != len(entries):
            raise ShapeError(f"a {table} matrix cannot be reshaped to {nrows}×{ncols}")
        return self._ops.build(nrows, ncols, lambda i, j: entries[j * nrows + i])

    def transpose(self, value: Any) -> Any:
        return self._ops.transpose(value)

    def inv(self, value: Any) -> Any:
        return self._ops.inverse(value)

    def size(self, value: Any, axis: Any = None) -> Any:
        sizes = Table([[fmpq(n) for n in as_table(value).shape]], 2)
        return sizes if axis is None else self._ops.select(sizes, [axis])

    def length(self, value: Any) -> fmpq:
        shape = as_table(value).shape
        return fmpq(shape[0] * shape[1] if self._julia or 0 in shape else max(shape))

    def numel(self, value: Any) -> fmpq:
        return fmpq(len(as_table(value).entries))

    def _polynomial(self, coefficients: Any) -> Any:
        return read_entry(Coefficients(vector(coefficients)), self._context)

    def _with_roots(self, roots: Any) -> Any:
        factors = (self._polynomial(Table([[ONE, -root]], 2)) for root in vector(roots))
        return reduce(lambda p, q: self._context.apply("*", p, q), factors, ONE)

    def _coefficients(self, p: Any, count: int) -> Any:
        return self._ops.build(1, count, lambda _, j: fmpq_poly(p)[count - 1 - j])

    def conv(self, a: Any, b: Any) -> Any:
        if len(as_table(a).rows) > 1 or len(as_table(b).rows) > 1:
            raise ShapeError("conv(...) is understood only for rows of coefficients")
        product = self._context.apply("*", self._polynomial(a), self._polynomial(b))
        return self._coefficients(product, len(vector(a)) + len(vector(b)) - 1)

    def poly(self, roots: Any) -> Any:
        return self._coefficients(self._with_roots(roots), len(vector(roots)) + 1)

    def _only_labels(self, name: str, options: tuple[Any, ...]) -> None:
        """After a sampling period, which changes no coefficient, only names and units may follow."""
        pairs = options[1:] if options and isinstance(options[0], fmpq) else options
        if not all(isinstance(key, str) and is_label(key) for key in pairs[::2]):
            raise EntryError(f"{name}(...) is not understood with these options")

    def _each_polynomial(self, value: Any) -> Any:
        if not isinstance(value, list):
            return self._polynomial(value)
        return self._ops.stacked(self._ops.side_by_side(map(self._polynomial, row)) for row in value)

    def tf(self, first: Any, *rest: Any) -> Any:
        if isinstance(first, str) and first in VARIABLES:
            self._only_labels("tf", rest)
            return s
        if not rest:
            if isinstance(first, Model):
                raise EntryError("tf(...) of a system is not worked out; give its matrices as A, B, C and D")
            return self._ops.apply("*", ONE, first)
        self._only_labels("tf", rest[1:])
        return self._ops.entrywise("/", self._each_polynomial(first), self._each_polynomial(rest[0]))

    def minreal(self, value: Any) -> Any:
        """A function of s is always kept in lowest terms."""
        if isinstance(value, Model):
            raise EntryError("minreal(...) of a system is not worked out; use convert --to minimal")
        return self._ops.apply("*", ONE, value)

    def zpk(self, first: Any, *rest: Any) -> Any:
        if isinstance(first, str) or not rest:
            return self.tf(first, *rest)
        if len(rest) < 2:
            raise EntryError("zpk(...) needs zeros, poles and a gain")
        self._only_labels("zpk", rest[2:])
        ratio = self._context.apply("/", self._with_roots(first), self._with_roots(rest[0]))
        return self._ops.apply("*", ratio, rest[1])

    def _system(self, **values: Any) -> Any:
        parts = {key: self._ops.to_matrix(value) for key, value in values.items()}
        return model_from_parts(vectors_flattened(parts), self._context)

    def ss(self, A: Any, B: Any, C: Any, D: Any, *options: Any) -> Any:
        self._only_labels("ss", options)
        if isinstance(C, Identity):
            C = self._ops.identity(*as_table(A).shape, C.factor)
        return self._system(A=A, B=B, C=C, D=D)

    def dss(self, A: Any, B: Any, C: Any, D: Any, E: Any, *options: Any) -> Any:
        self._only_labels("dss", options)
        if self._julia:  # DescriptorSystems.jl takes E second
            B, C, D, E = C, D, E, B
        return self._system(A=A, B=B, C=C, D=D, E=E)
