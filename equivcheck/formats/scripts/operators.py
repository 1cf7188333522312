"""What each language's operators, brackets and loops mean for each kind of value."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ...algebra import rational
from ...algebra.fields import parameters_in
from ...algebra.parsing import Context
from ...errors import EntryError, ShapeError
from .assembly import DELAY
from .blocks import Blocks
from .indexing import EVERYTHING, Indexing, from_one, from_zero, is_integer_array
from .matrices import Matrices
from .syntax import Language
from .values import (
    ONE,
    Identity,
    Items,
    Library,
    Struct,
    Style,
    System,
    Table,
    as_table,
    collapsed,
    contents,
    has_variable,
    is_number,
    is_scalar,
    shape_of,
    whole_number,
)

_ENTRYWISE = frozenset(["+", "-", "*", "/", "^", "==", "!=", "<", "<=", ">", ">=", "&", "|"])
_ENTRYWISE |= {"floor", "mod", "div", "rem"}
_AMBIGUOUS_I = "I may be the identity or a parameter; write eye(n), or declare it with syms I"


def truth(value: Any) -> bool:
    if isinstance(value, Table) and value.style != "cell":
        return value.size > 0 and all(map(truth, value.entries))
    if value is None or isinstance(value, (str, Items)):
        return bool(value.items if isinstance(value, Items) else value)
    if not is_number(value):
        raise EntryError("this condition cannot be decided")
    return bool(value)


class Operators:
    """Also the toolkit that the functions of the table are given."""

    def __init__(self, context: Context, language: Language) -> None:
        self.context, self.language = context, language
        self.matrices = Matrices(context)
        self.indexing = Indexing(self.matrices)
        self.blocks = Blocks(self.matrices, self.indexing)
        # The current call: its name, its namespace, how many results it gives, and whether it is f.(x).
        self.called, self.called_in, self.results, self.entrywise = "", "", 1, False
        self.variable: Callable[[str], Any] = lambda name: None  # the value of one of the script's, by name

    def settled(self, value: Any) -> Any:
        """MATLAB does not tell a 1×1 matrix from a number, nor integers from other numbers."""
        if self.language != "python" and type(value) is int:
            return rational(value)
        return collapsed(value) if self.language == "matlab" else value

    def apply(self, sign: str, a: Any, b: Any) -> Any:
        if is_scalar(a) and is_scalar(b) and sign in _ENTRYWISE:
            if sign == "^" and has_variable(b):
                raise EntryError(DELAY)
            return self.matrices.scalar(sign, a, b)
        if sign in ("case", "in", "not-in", "is", "is-not") or any(
            x is None or isinstance(x, str) for x in (a, b)
        ):
            return self._on_words(sign, a, b)
        if isinstance(a, System) or isinstance(b, System):
            return self.blocks.operate("*" if sign == "@" else sign, a, b, self.on_matrices)
        if self.language == "python":
            return self._in_python(sign, a, b)
        if self.language == "julia" and sign in ("==", "!="):
            return self.equal(a, b) == (sign == "==")
        return self.settled(self.on_matrices(sign, a, b))

    def equal(self, a: Any, b: Any) -> bool:
        if any(x is None or isinstance(x, str) for x in (a, b)):
            return type(a) is type(b) and a == b
        x, y = as_table(a), as_table(b)
        return x.shape == y.shape and all(self.matrices.entrywise("==", x, y).entries)

    def _on_words(self, sign: str, a: Any, b: Any) -> Any:
        if sign in ("is", "is-not") and any(x is None or isinstance(x, bool) for x in (a, b)):
            return (a is b) == (sign == "is")
        if sign in ("case", "in", "not-in") and (sign == "case" or not isinstance(b, str)):
            options = contents(b) or [b] if sign == "case" else self.iterated(b)
            return any(self.equal(a, x) for x in options) == (sign != "not-in")
        are_texts = isinstance(a, str) and isinstance(b, str)
        is_by_letter = self.language == "matlab" and not (are_texts and (sign == "==" or a == b))
        if sign in ("==", "!=") and not is_by_letter:
            return self.equal(a, b) == (sign == "==")
        if are_texts and sign == ("*" if self.language == "julia" else "+") and len(a) + len(b) < 1000:
            return a + b
        raise EntryError("a number or a matrix is needed here, not text")

    def on_matrices(self, sign: str, a: Any, b: Any) -> Any:
        """An operator of MATLAB or Julia."""
        if isinstance(a, Identity) or isinstance(b, Identity):
            return self._with_identity(sign, a, b)
        x, y, on = as_table(a), as_table(b), self.matrices
        if sign == "*" and 1 not in (x.size, y.size):
            return on.product(x, y)
        if sign == "^" and y.size != 1:
            raise EntryError("a matrix cannot be an exponent; .^ works entry by entry")
        if sign == "^" and x.size != 1:
            return on.power(x, collapsed(y))
        if sign == "\\":
            return self.on_matrices("*", on.inverse(x), y)
        if sign == "/" and y.size != 1:
            if x.size == 1:
                raise ShapeError("cannot divide a scalar by a matrix; write inv(M), or ./ for each entry")
            return on.product(x, on.inverse(y))
        return self._entrywise("/", b, a) if sign == ".\\" else self._entrywise(sign.lstrip("."), a, b)

    def _entrywise(self, sign: str, a: Any, b: Any) -> Any:
        if sign not in _ENTRYWISE:
            raise EntryError(
                f"the operator {sign} is not understood{'; write ** for a power' * (sign == 'xor')}"
            )
        small, large = sorted((as_table(a), as_table(b)), key=lambda table: table.size)
        is_repeated = sign in ("+", "-") and small.shape != large.shape and min(large.shape) > 1
        if is_repeated and parameters_in(x for x in small.entries if not isinstance(x, (int, tuple))):
            raise ShapeError(
                f"the sizes {large} and {small} do not match in {sign}; "
                "a name without a value stands for a number, not for a matrix"
            )
        return self.matrices.entrywise(sign, a, b)

    def _with_identity(self, sign: str, a: Any, b: Any) -> Any:
        x, y = (value.factor if isinstance(value, Identity) else value for value in (a, b))
        other = b if isinstance(a, Identity) else a
        if sign in ("*", "/"):
            if self.language != "julia" and (isinstance(other, Table) or (sign == "/" and other is a)):
                raise EntryError(_AMBIGUOUS_I)
            result = (
                self.on_matrices("*", x, self.matrices.inverse(y))
                if sign == "/" and isinstance(y, Table)
                else self.on_matrices(sign, x, y)
            )
            return result if isinstance(result, Table) else Identity(result)
        if sign not in ("+", "-") or (self.language != "julia" and not isinstance(other, Table)):
            raise EntryError(_AMBIGUOUS_I)
        if isinstance(other, Identity):
            return Identity(self.matrices.scalar(sign, x, y))
        n = as_table(other).ncols
        return self.on_matrices(
            sign, *(self.matrices.identity(n, n, v.factor) if isinstance(v, Identity) else v for v in (a, b))
        )

    def _in_python(self, sign: str, a: Any, b: Any) -> Any:
        if not (isinstance(a, Table) or isinstance(b, Table)):
            return self._on_lists(sign, a, b)
        x, y = as_table(a), as_table(b)
        styles = {table.style for table in (a, b) if isinstance(table, Table)}
        style: Style = "sympy" if "sympy" in styles else "matrix" if "matrix" in styles else "array"
        are_tables = not (is_scalar(a) or is_scalar(b))
        if style == "sympy" and (len(styles) > 1 or sign not in ("*/^", "+-*@")[are_tables]):
            raise EntryError(f"{sign} is not worked out for a SymPy matrix and this value")
        if sign == "@" or (sign == "*" and style != "array" and are_tables):
            return self.product(x, y, style)
        if sign == "^" and style != "array":
            result = self.matrices.power(x, b)
        elif style == "sympy" and are_tables and x.shape != y.shape:
            raise ShapeError(f"the sizes {x} and {y} do not match in {sign}")
        else:
            result = self._entrywise(sign, x, y)
        flat = style == "array" and all(t.flat or is_scalar(v) for t, v in ((x, a), (y, b)))
        return self.checked(result.styled(style, flat))

    def product(self, x: Table, y: Table, style: Style = "array") -> Any:
        """NumPy's @, in which a flat array is a row on the left and a column on the right."""
        is_column = (y.flat and style == "array") or (y.flat and x.ncols != 1)
        result = self.matrices.product(x, self.matrices.transpose(y) if is_column else y)
        if x.flat and y.flat:
            return collapsed(result)
        result = self.matrices.transpose(result) if is_column else result
        return self.checked(result.styled(style, style == "array" and (x.flat or y.flat)))

    @staticmethod
    def checked(table: Table) -> Table:
        if is_integer_array(table) and any(abs(x) >= 2**63 for row in table.rows for x in row):
            raise EntryError("this overflows in NumPy, since the array holds integers; use dtype=float")
        return table

    def _on_lists(self, sign: str, a: Any, b: Any) -> Any:
        if sign == "+" and isinstance(a, Items) and isinstance(b, Items):
            self.matrices.reserve(1, len(a.items) + len(b.items))
            return Items(a.items + b.items, a.is_tuple)
        if sign in ("==", "!=") and isinstance(a, Items) and isinstance(b, Items):
            return self.equal(a, b) == (sign == "==")
        items, count = (a, b) if isinstance(a, Items) else (b, a)
        if sign == "*" and isinstance(items, Items) and isinstance(count, int):
            self.matrices.reserve(1, len(items.items) * max(count, 0))
            return Items(items.items * count, items.is_tuple)
        if is_scalar(a) and is_scalar(b):
            return self._entrywise(sign, a, b)
        raise EntryError(f"{sign} is not worked out for these values; make a list an array with np.array")

    def negative(self, value: Any) -> Any:
        if isinstance(value, Items):
            raise EntryError("a list has no negative; make it an array with np.array")
        return self.apply("*", -1 if self.language == "python" else -ONE, value)

    def negation(self, value: Any) -> Any:
        if isinstance(value, Table) and self.language != "python":
            return self.matrices.mapped(lambda x: not truth(x), value)
        return not truth(value)

    def transpose(self, value: Any, conjugate: bool = False) -> Any:
        is_function = isinstance(value, System) or has_variable(value)
        if conjugate and is_function:
            raise EntryError("' also conjugates, turning G(s) into G(-s); write .' for the transpose")
        if isinstance(value, System):
            return self.blocks.transpose(value)
        if isinstance(value, Identity):
            return value
        table = value if isinstance(value, Table) else as_table(value)
        result = table.styled(table.style, True) if table.flat else self.matrices.transpose(table)
        result = self.matrices.conjugate(result) if conjugate else result
        return collapsed(result) if is_scalar(value) else result

    def grid(self, rows: Sequence[Sequence[Any]]) -> Any:
        values = [x for row in rows for x in row]
        if any(isinstance(x, System) for x in values):
            return self.blocks.grid(rows)
        if (
            len(rows) == 1
            and values
            and all(isinstance(x, str) for x in values)
            and sum(map(len, values)) < 1000
        ):
            return "".join(values)
        for row in rows if self.language != "julia" and Identity in map(type, values) else ():
            if Identity in map(type, row) and not any(isinstance(x, Table) and len(x.rows) > 1 for x in row):
                raise EntryError(_AMBIGUOUS_I)
        return self.settled(self.matrices.grid(rows))

    def select(self, value: Any, indices: Sequence[Any]) -> Any:
        positions = from_zero if self.language == "python" else from_one
        if isinstance(value, System):
            if self.language != "python" and len(indices) == 1 and 1 in shape_of(value):
                indices = [ONE, indices[0]] if shape_of(value)[0] == 1 else [indices[0], ONE]
            if len(indices) != 2:
                raise EntryError("brackets after a system take an output and an input; write * to multiply")
            return self.blocks.select(value, *map(positions, indices, shape_of(value)))
        if isinstance(value, Struct) and self.language == "matlab":
            value = Items([value])
        if isinstance(value, Library) and value.path in ("numpy.r_", "numpy.c_"):
            return self._joined_in_numpy(value.path[-2], indices)
        if isinstance(value, Items) and len(indices) == 1:
            chosen = [value.items[k] for k in positions(indices[0], len(value.items))]
            return chosen[0] if is_scalar(indices[0]) else Items(chosen, value.is_tuple)
        table = value if isinstance(value, Table) else as_table(value)
        if self.language == "python":
            if not isinstance(value, Table):
                raise EntryError("this value takes no such index")
            return self.indexing.select_in_python(table, indices)
        part = self.indexing.select(table, indices, self.language == "julia")
        return collapsed(part) if self.language == "matlab" or all(map(is_scalar, indices)) else part

    def _joined_in_numpy(self, letter: str, values: Sequence[Any]) -> Table:
        """np.r_[a, b] stacks, and np.c_[a, b] sets columns side by side."""
        if any(isinstance(x, slice) for x in values):
            raise EntryError(f"a range in np.{letter}_ is not understood; write np.arange")
        tables, on = list(map(as_table, values)), self.matrices
        if any(x.style == "matrix" for x in tables):
            raise EntryError(f"np.{letter}_ is not understood for a numpy.matrix")
        is_flat = letter == "r" and all(x.flat or is_scalar(v) for x, v in zip(tables, values))
        tables = [on.transpose(x) if x.flat and letter == "c" else x for x in tables]
        whole = on.side_by_side(tables) if is_flat or letter == "c" else on.stacked(tables)
        whole = whole.styled("array", is_flat)
        return whole if is_integer_array(whole) else on.real(whole)

    def replace(self, value: Any, indices: Sequence[Any], new: Any) -> Any:
        """``value`` after an assignment to a part of it."""
        if isinstance(value, Items) and len(indices) == 1 and is_scalar(indices[0]):
            (k,) = (from_zero if self.language == "python" else from_one)(indices[0], len(value.items))
            self.matrices.reserve(1, len(value.items))
            return Items([*value.items[:k], new, *value.items[k + 1 :]])
        if self.language == "python":
            if not isinstance(value, Table):
                raise EntryError("this assignment to a part of a value is not understood")
            return self.indexing.replace_in_python(value, indices, new)
        if isinstance(value, System) or isinstance(new, System):
            if not (self.blocks.is_transfer(value) and self.blocks.is_transfer(new)):
                raise EntryError("an assignment to a part of a state-space model is not understood")
            table = self.replace(self.blocks.functions(value), indices, self.blocks.functions(new))
            return System(as_table(table), self.blocks.time_base([value, new]))
        table = value if isinstance(value, Table) else as_table(value)
        if isinstance(new, Identity):
            new = self.matrices.identity(*self.indexing.select(table, indices, False).shape, new.factor)
        part = new if isinstance(new, Table) else as_table(new)
        if (part.style == "cell") != (table.style == "cell") and table.size:
            raise EntryError("write braces to assign to a cell array")
        return self.settled(self.indexing.replace(table.styled(part.style), indices, part))

    def last_index(self, value: Any, axis: int, count: int) -> Any:
        """What ``end`` stands for in this one of ``count`` indices."""
        shape = (len(value.items), 1) if isinstance(value, Items) else shape_of(value)
        return rational(shape[0] * shape[1] if count == 1 else (*shape, 1)[min(axis, 2)])

    def range(self, start: Any, step: Any, stop: Any) -> Any:
        start, step, stop = map(collapsed, (start, step, stop))
        row = self.matrices.progression(start, step, self.matrices.count(start, step, stop))
        return self.matrices.transpose(row) if self.language == "julia" else self.settled(row)

    def iterated(self, value: Any) -> Iterable[Any]:
        """What a loop over the value goes through: columns in MATLAB, entries in Julia, rows in NumPy."""
        if isinstance(value, Items):
            return list(value.items)
        if isinstance(value, Struct) and self.language == "python":
            return list(value.fields)
        table = value if isinstance(value, Table) else as_table(value)
        if self.language == "matlab" and (len(table.rows) != 1 or table.style == "cell"):
            return (
                self.select(table, [EVERYTHING, rational(j + 1)])
                for j in range(table.ncols * bool(table.rows))
            )
        if self.language != "python" or table.flat:
            return table.entries
        if table.style == "sympy":
            return [x for row in table.rows for x in row]
        rows = [Table([row], table.ncols, table.style, table.style == "array") for row in table.rows]
        for row in rows:
            row.overlap(table)
        return rows

    def sizes(self, first: Any, second: Any, square: bool) -> tuple[int, int]:
        """The shape that (n), (m, n) or ([m n]) asks for. A single n is n×n if ``square``, and else n×1."""
        if second is None and not is_scalar(collapsed(first)) and as_table(first).size in (1, 2):
            first, second, *_ = *as_table(first).entries, None
        if second is None:
            second = first if square else 1
        return whole_number(first), whole_number(second)
