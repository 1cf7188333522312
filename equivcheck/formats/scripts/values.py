"""What a script's variables can hold. Anything that is no ``Value``, text or None is a scalar.

A scalar is an exact value of the algebra, a ``Complex``, or a truth value. In Python it may also be an
``int``, since NumPy treats integers and floats differently.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from flint import fmpq, fmpq_poly

from ...algebra import RationalFunction, rational, s
from ...algebra.arithmetic import extent
from ...errors import EntryError, EquivcheckError, ShapeError

ZERO, ONE = rational(0), rational(1)

Sort = Literal["number", "matrix", "function", "system", "other", "unknown"]
# "array" is NumPy's, whose * works entry by entry; "matrix" is its matrix class; "cell" holds any values.
Style = Literal["", "array", "matrix", "sympy", "cell"]


class Value:
    """In Python and Julia a value can change in place, which leaves those that overlap it unknown."""

    spoiled: Unknown | None = None
    _bases: tuple[Value, ...] = ()
    _views: list[Value] | None = None

    @property
    def is_view(self) -> bool:
        return bool(self._bases)

    def overlap(self, base: Value) -> None:
        """Note that this value may use the memory of ``base``."""
        self._bases += (base,)
        base._views = base._views or []
        base._views.append(self)

    def spoil_overlapping(self, why: Unknown) -> None:
        """Call it when this value changes: what it is a view of changes too, and so do all their views."""
        waiting: list[Value] = [self]
        for value in waiting:
            waiting += [base for base in value._bases if base not in waiting]
        while waiting:
            value = waiting.pop()
            if value is not self:
                value.spoiled = value.spoiled or why
            waiting += value._views or []
            value._views = None
        for base in self._bases:
            base._views = [self]


@dataclass(eq=False)
class Unknown(Value):
    """A value that could not be worked out. It is an error only if the model depends on it.

    An ``inexact`` one has no exact form, as the result of ``c2d`` or ``lqr``. Any other has one, for all we
    know, and so must not be passed over if it is a model.
    """

    line: int
    cause: str
    inexact: bool = False
    is_model: bool = False
    may_be_model: bool = False  # an unknown function made it
    of_systems: bool = False  # and was given a system
    foreign: bool = False  # it comes from code that is not read, so calling it may change the arguments
    error: type[EquivcheckError] = EntryError
    shares: list[Any] = field(default_factory=list)  # the values that a change to this one may change

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}"


class InexactError(EntryError):
    """The value has no exact form."""


@dataclass(eq=False)
class Table(Value):
    """A matrix. Tables share rows, so a row is never changed. A ``flat`` one has one dimension in NumPy."""

    rows: Sequence[Sequence[Any]]
    ncols: int
    style: Style = ""
    flat: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.ncols

    @property
    def size(self) -> int:
        return len(self.rows) * self.ncols

    @property
    def entries(self) -> list[Any]:
        """Column by column."""
        return [x for column in zip(*self.rows) for x in column]

    def styled(self, style: Style, flat: bool = False) -> Table:
        return Table(self.rows, self.ncols, style, flat)

    def __str__(self) -> str:
        return "{}×{}".format(*self.shape)


@dataclass(eq=False)
class Items(Value):
    """A list or a tuple."""

    items: list[Any]
    is_tuple: bool = False


class Results(Items):
    """The several results of one call in MATLAB, of which an expression takes the first."""


class Spread(Items):
    """MATLAB's c{:}, which stands for all its items at once."""


@dataclass(eq=False)
class Struct(Value):
    """A struct, a named tuple or a dictionary."""

    fields: dict[str, Variable]


@dataclass(eq=False)
class Substitution(Value):
    """A dictionary whose keys are symbols."""

    pairs: list[list[Any]]


@dataclass(eq=False)
class System(Value):
    """A model object. ``body`` is a state-space model, a descriptor system, or a table of functions of s."""

    body: Any
    sample_time: Any = None
    states: Literal["typed", "joined", "arbitrary"] = "typed"  # how far the state's coordinates are known
    as_transfer: bool = False  # it is tf(...) of the body
    converted_from: System | None = None  # it is ss(...) of that transfer matrix
    fraction: tuple[Any, Any] | None = (
        None  # numerator and denominator as the libraries keep them, uncancelled
    )


@dataclass(eq=False)
class Identity(Value):
    """A multiple of Julia's ``I``, which takes the size that its place needs."""

    factor: Any = ONE


@dataclass(eq=False)
class Symbol(Value):
    """A declared symbol. It becomes a parameter or the variable only when it is used."""

    name: str


@dataclass(eq=False)
class Library(Value):
    """A function or a module that the script does not define, such as ``numpy.linalg.inv``."""

    path: str
    receiver: Sequence[Any] = ()  # for a method, the one object that has it


class Complex(NamedTuple):
    """``re + im·i``, where im is not zero."""

    re: Any
    im: Any


@dataclass(frozen=True, eq=False)
class Lineage:
    """One assignment, and those that it read. It holds no value, so that a loop keeps none alive."""

    sources: tuple[Lineage, ...] = ()


class Stored(NamedTuple):
    """A variable of a data file, whose entries ``load`` reads if it is part of the model."""

    shape: tuple[int, ...]
    load: Callable[[], Any]
    sort: Sort


@dataclass(eq=False)
class Variable:
    """A ``report`` is the result of an analysis, such as ``eig``; it hides the ``earlier`` value."""

    value: Any
    line: int | None = None
    lineage: Lineage = field(default_factory=Lineage)
    report: bool = False
    earlier: Variable | None = None


def ingredients(variables: Iterable[Variable]) -> set[Lineage]:
    """Everything that these were computed from."""
    found: set[Lineage] = set()
    waiting = [source for variable in variables for source in variable.lineage.sources]
    while waiting:
        if (lineage := waiting.pop()) not in found:
            found.add(lineage)
            waiting += lineage.sources
    return found


def current(value: Any) -> Any:
    """``value``, or why it is unknown if something has changed it in place."""
    return value.spoiled or value if isinstance(value, Value) else value


def contents(value: Any) -> list[Any]:
    """The values that a list, a cell array or a struct holds."""
    if isinstance(value, Table):
        return value.entries if value.style == "cell" else []
    if isinstance(value, Struct):
        return [x.value for x in value.fields.values()]
    return value.items if isinstance(value, Items) else []


def reachable(values: Iterable[Any]) -> list[Value]:
    """These values, and all that they hold or may stand for."""
    found: dict[int, Value] = {}
    waiting = list(values)
    while waiting:
        if isinstance(value := waiting.pop(), Value) and id(value) not in found:
            found[id(value)] = value
            waiting += value.shares if isinstance(value, Unknown) else contents(value)
            waiting += [value.spoiled] if value.spoiled else []
    return list(found.values())


def is_scalar(value: Any) -> bool:
    return value is not None and not isinstance(value, (Value, str, slice))


def is_number(value: Any) -> bool:
    """Whether it is a rational number, free of parameters."""
    return isinstance(value, (int, fmpq))


def is_model(value: Any) -> bool:
    return isinstance(value, System) or (isinstance(value, Unknown) and value.is_model)


def has_variable(value: Any) -> bool:
    """Whether this scalar or table depends on s."""
    if isinstance(value, Table):
        samples = {type(x): x for row in {id(row): row for row in value.rows}.values() for x in row}
        return any(map(has_variable, samples.values()))
    return getattr(value, "level", 0) > 0 or isinstance(value, fmpq_poly)


def is_polynomial(value: Any) -> bool:
    return isinstance(value, Table) and not any(isinstance(x, RationalFunction) for x in value.entries)


def as_table(value: Any) -> Table:
    """A number or a matrix as a table. A list of lists gives the rows."""
    value = current(value)
    if isinstance(value, Table) and value.style != "cell":
        return value
    if is_scalar(value):
        return Table([[value]], 1)
    if isinstance(value, Items):
        return _from_lists(value)
    if isinstance(value, Unknown):
        raise value.error(f"{value.cause}, in line {value.line}")
    if isinstance(value, Identity):
        raise ShapeError("the size of I cannot be told here; write eye(n) or I(n)")
    if isinstance(value, Library):
        raise EntryError(f"{value.path} is not understood; write out its value")
    raise EntryError("a number or a matrix is needed here, not text, a cell array or a system")


def _from_lists(lists: Items) -> Table:
    if all(map(is_scalar, lists.items)):
        return Table([list(lists.items)], len(lists.items), "array", flat=True)
    rows = [as_table(item) for item in lists.items]
    if not all(row.flat for row in rows):
        raise ShapeError("a matrix is a list of rows, each a list of numbers")
    for i, row in enumerate(rows, 1):
        if row.ncols != rows[0].ncols:
            raise ShapeError(
                f"ragged rows: row 1 has length {rows[0].ncols}, but row {i} has length {row.ncols}"
            )
    return Table([row.rows[0] for row in rows], rows[0].ncols, "array")


def collapsed(value: Any) -> Any:
    """A 1×1 matrix as its entry; anything else as it is."""
    is_single = isinstance(value, Table) and value.size == 1 and value.style != "cell"
    return value.rows[0][0] if is_single else value


def vector(value: Any) -> list[Any]:
    table = as_table(value)
    if min(table.shape) > 1:
        raise ShapeError(f"a vector is needed here, not a {table} matrix")
    return table.entries


def whole_number(value: Any, least: int = 0) -> int:
    value = collapsed(value)
    if not is_number(value) or value != int(value) or not least <= value < 10**9:
        limit = f", at least {least}" if least >= 0 else ""
        raise EntryError(f"a size or an index must be a whole number{limit}")
    return int(value)


def integer(value: Any) -> int:
    return whole_number(value, -(10**9))


def shape_of(value: Any) -> tuple[int, ...]:
    if isinstance(value, System):
        return value.body.shape if isinstance(value.body, Table) else value.body.D.shape
    if isinstance(value, Items) and value.items and isinstance(value.items[0], Struct):
        return 1, len(value.items)
    return value.shape if isinstance(value, (Table, Stored)) else as_table(value).shape


def sort_of(value: Any) -> Sort:
    value = current(value)
    if isinstance(value, Stored):
        return value.sort
    if isinstance(value, Unknown):
        return "unknown"
    if isinstance(value, System):
        return "function" if isinstance(value.body, Table) else "system"
    if isinstance(value, Identity) or (isinstance(value, Table) and value.style == "cell"):
        return "matrix"
    try:
        table = as_table(value)
    except EquivcheckError:
        return "unknown" if isinstance(value, Items) else "other"
    return "function" if has_variable(table) else "number" if table.size == 1 else "matrix"


def is_bare_variable(value: Any) -> bool:
    """Whether it is tf('s'), which is no model."""
    if not (isinstance(value, System) and isinstance(value.body, Table) and value.body.size == 1):
        return False
    x = collapsed(value.body)
    return value.fraction is None and has_variable(x) and (x is s or (extent(x)[0] == 1 and str(x) == str(s)))
