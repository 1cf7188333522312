"""The functions of SymPy and of MATLAB's symbolic toolbox."""

from __future__ import annotations

import re
from typing import Any

from ....algebra.fields import exact, parameters_in
from ....algebra.parsing import parse_with, source_text
from ....errors import EntryError, ShapeError
from ..indexing import EVERYTHING
from ..operators import Operators
from ..values import (
    ZERO,
    Complex,
    Items,
    Struct,
    Substitution,
    Symbol,
    Table,
    as_table,
    collapsed,
    contents,
    is_number,
    is_scalar,
    shape_of,
    vector,
)
from .arrays import block_diagonal
from .ndarrays import hstack, reshape, vstack
from .numbers import each, same
from .table import function


@function("matlab: sym")
def _sym(on: Operators, value: Any, size: Any = None) -> Any:
    """sym('k'), sym(1/3), or sym('a', [2 2]), whose entries are a1_1 to a2_2."""
    if not (isinstance(value, str) and value.isidentifier()):
        return same(on, value if size is None else None)
    if size is None or size in ("real", "positive"):
        return on.context.symbol(value)
    m, n = on.sizes(size, None, True)
    on.matrices.reserve(m, n, 2000)
    suffix = (lambda i, j: f"{i + j + 1}") if 1 in (m, n) else (lambda i, j: f"{i + 1}_{j + 1}")
    return on.matrices.build(m, n, lambda i, j: on.context.symbol(value + suffix(i, j)))


@function("sympy: symbols Symbol")
def _symbols(on: Operators, names: Any, **assumptions: Any) -> Any:
    if not isinstance(names, str) or not assumptions.keys() <= {"real", "positive", "nonzero", "nonnegative"}:
        raise EntryError("only plain symbols are understood")
    symbols = []
    for word in re.split(r"[\s,]+", names.strip(" ,")):
        span = re.fullmatch(r"([^\W\d]+)(\d{0,2}):(\d{1,2})", word)
        spelt = [f"{span[1]}{k}" for k in range(int(span[2] or 0), int(span[3]))] if span else [word]
        symbols += [Symbol(re.sub(r"[\\{}]", "", text)) for text in spelt]
    if not all(symbol.name.isidentifier() for symbol in symbols):
        raise EntryError("only plain symbols are understood")
    return symbols[0] if len(symbols) == 1 and not re.search("[,:]", names) else Items(symbols, True)


@function("sympy: Matrix ImmutableMatrix MutableDenseMatrix BlockMatrix")
def _sympy_matrix(on: Operators, value: Any, ncols: Any = None, entries: Any = None) -> Table:
    """A flat list is a column, and the matrices in a list are stacked."""
    if ncols is not None:
        return reshape(on, entries, value, ncols)
    if isinstance(value, Table) or all(map(is_scalar, on.iterated(value))):
        table = as_table(value)
        return on.matrices.transpose(table).styled("") if table.flat else table.styled("")
    return on.matrices.grid([row.items if isinstance(row, Items) else [row] for row in value.items]).styled(
        ""
    )


@function("sympy: diag")
def _sympy_diag(on: Operators, *values: Any) -> Table:
    return block_diagonal(on, [as_table(x) if is_scalar(x) else _sympy_matrix(on, x) for x in values])


function("sympy: hstack", "method: row_join", keeps_class=True)(
    lambda on, *values: hstack(on, Items(list(values)))
)
function("sympy: vstack", "method: col_join", keeps_class=True)(
    lambda on, *values: vstack(on, Items(list(values)))
)
function("method: row", keeps_class=True)(lambda on, value, i: on.select(value, [i, EVERYTHING]))
function("method: col", keeps_class=True)(lambda on, value, j: on.select(value, [EVERYTHING, j]))


def symbol_name(value: Any) -> str:
    """The name of a plain symbol. That of the variable is s."""
    if not (is_scalar(value) and (name := str(value)).isidentifier() and name != "pi"):
        raise EntryError("a symbol without a value is needed here; if --set gave it one, leave that out")
    return name


def substituted(on: Operators, x: Any, values: dict[str, Any]) -> Any:
    """The scalar with these values for its symbols, all at once."""
    if isinstance(x, Complex) or any(isinstance(v, Complex) for v in values.values()):
        raise EntryError("a substitution with complex numbers is not worked out")
    if is_number(x):
        return x
    on.matrices.budget.spend(100 + 30 * len(text := str(x)))
    return parse_with(text, values, on.context)


@function("matlab method: subs", keeps_class=True)
def _subs(on: Operators, value: Any, old: Any = None, new: Any = None) -> Any:
    """SymPy substitutes one pair after another, and MATLAB all at once."""
    if old is None:
        found = {
            x: on.variable(x) for x in parameters_in(x for x in as_table(value).entries if not is_number(x))
        }
        pairs = [(on.context.symbol(key), x) for key, x in found.items() if x is not None]
    elif isinstance(old, Struct):
        pairs = [(on.context.symbol(key), x.value) for key, x in old.fields.items()]
    elif new is None:
        given = old.pairs if isinstance(old, Substitution) else [pair.items for pair in old.items]
        pairs = [(pair[0], pair[1]) for pair in given]
    else:
        olds, news = (contents(x) or vector(x) for x in (old, new))
        if len(olds) != len(news):
            raise ShapeError("subs(...) needs one value for each symbol")
        pairs = list(zip(olds, news))
    values = {symbol_name(collapsed(a)): exact(as_table(b).entries[0]) for a, b in pairs}
    if any(shape_of(b) != (1, 1) for _, b in pairs):
        raise ShapeError("subs(...) is understood with one number or expression for each symbol")
    if on.language == "python" and any(
        values.keys() & (set(parameters_in([x])) - {k}) for k, x in values.items()
    ):
        raise EntryError("a value in subs(...) holds a symbol that is also replaced; make two calls")
    return each(on, lambda x: substituted(on, x, values), value)


def derivative(on: Operators, x: Any, symbol: Any) -> Any:
    import sympy

    from ...sympy_values import expression

    name = symbol_name(symbol)
    if is_number(x) or (name not in parameters_in([x]) and name != "s"):
        return ZERO
    on.matrices.budget.spend(1000 + 300 * len(str(x)))
    return parse_with(source_text(sympy.diff(expression(x), sympy.Symbol(name))), {}, on.context)


@function("sympy method: diff", keeps_class=True)
def differentiated(on: Operators, value: Any, symbol: Any) -> Any:
    return each(on, lambda x: derivative(on, x, symbol), value)


@function("matlab method: jacobian", keeps_class=True)
def _jacobian(on: Operators, functions: Any, symbols: Any) -> Table:
    rows, columns = vector(functions), vector(symbols)
    return on.matrices.build(len(rows), len(columns), lambda i, j: derivative(on, rows[i], columns[j]))
