"""The functions of SymPy and of MATLAB's symbolic toolbox."""

from __future__ import annotations

import re
from typing import Any

from ....errors import EntryError
from ..indexing import EVERYTHING
from ..operators import Operators
from ..values import (
    Items,
    Symbol,
    Table,
    as_table,
    is_scalar,
)
from .arrays import block_diagonal
from .ndarrays import hstack, reshape, vstack
from .numbers import same
from .table import function


@function("sympy: symbols Symbol", "matlab: sym")
def _symbols(on: Operators, names: Any, **assumptions: Any) -> Any:
    is_list = isinstance(names, str) and on.called != "sym"
    found = re.split(r"[\s,]+", names.strip(" ,")) if is_list else [names]
    if on.called == "sym" and not (isinstance(names, str) and names.isidentifier()):
        return same(on, names)
    if not isinstance(names, str) or not assumptions.keys() <= {"real", "positive", "nonzero", "nonnegative"}:
        raise EntryError("only plain symbols are understood")
    symbols = []
    for word in found:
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
