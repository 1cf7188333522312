"""Python's own functions and the methods of its lists and dictionaries."""

from __future__ import annotations

from typing import Any

from ....errors import EntryError
from ..operators import Operators
from ..values import (
    Items,
    Struct,
    Table,
    Variable,
    as_table,
    integer,
    is_scalar,
)
from .ndarrays import arange
from .table import function


@function(
    "method: copy as_mutable as_immutable tocsr tocsc tolil", "python: copy", keeps_class=True, lenient=True
)
def _copy(on: Operators, value: Any) -> Any:
    if isinstance(value, Struct):
        return Struct(dict(value.fields))
    return Items(list(value.items), value.is_tuple) if isinstance(value, Items) else value


@function("python: deepcopy", keeps_class=True)
def _deepcopy(on: Operators, value: Any) -> Any:
    on.matrices.budget.spend(2)
    if isinstance(value, Struct):
        return Struct({key: Variable(_deepcopy(on, x.value)) for key, x in value.fields.items()})
    if isinstance(value, Items):
        return Items([_deepcopy(on, x) for x in value.items], value.is_tuple)
    if isinstance(value, Table) or is_scalar(value) or isinstance(value, str):
        return value.styled(value.style, value.flat) if isinstance(value, Table) else value
    if on.blocks.is_transfer(value):
        return value
    return on.blocks.of(value.body, value.states)


@function("python: range")
def _range(on: Operators, *bounds: Any) -> Items:
    return Items(arange(on, *map(integer, bounds)).entries)


@function("python: list tuple", lenient=True)
def _list(on: Operators, values: Any = None) -> Items:
    return Items([] if values is None else list(on.iterated(values)), on.called == "tuple")


@function("python: reversed", lenient=True)
def _reversed(on: Operators, values: Any) -> Items:
    return Items(_list(on, values).items[::-1])


@function("python julia: zip", lenient=True)
def _zip(on: Operators, *lists: Any) -> Items:
    return Items([Items(list(values), True) for values in zip(*map(on.iterated, lists))])


@function("python julia: enumerate", lenient=True)
def _enumerate(on: Operators, values: Any, start: Any = None) -> Items:
    first = integer(int(on.language == "julia") if start is None else start)
    return Items([Items([on.settled(k), x], True) for k, x in enumerate(on.iterated(values), first)])


def _fields(on: Operators, value: Any) -> dict[str, Any]:
    if not isinstance(value, Struct):
        raise EntryError(f"{on.called}(...) is understood for a dictionary")
    return {key: x.value for key, x in value.fields.items()}


function("method: items", lenient=True)(
    lambda on, d: Items([Items(list(x), True) for x in _fields(on, d).items()])
)
function("method: keys", lenient=True)(lambda on, d: Items(list(_fields(on, d))))
function("method: values", lenient=True)(lambda on, d: Items(list(_fields(on, d).values())))


@function("method: get", lenient=True)
def _get(on: Operators, value: Any, key: Any, default: Any = None) -> Any:
    if not isinstance(key, str):
        raise EntryError("get(...) is understood with text for the key")
    return _fields(on, value).get(key, default)


@function("method: update", changes=True, lenient=True)
def _update(on: Operators, value: Any, other: Any = None, /, **keywords: Any) -> Struct:
    changes = ({} if other is None else _fields(on, other)) | keywords
    return Struct({key: Variable(x) for key, x in (_fields(on, value) | changes).items()})


@function("method: insert", changes=True, lenient=True)
def _insert(on: Operators, values: Any, index: Any, item: Any) -> Items:
    k = integer(index)
    return on.apply("+", Items([*values.items[:k], item]), Items(values.items[k:]))


@function("method: append extend", changes=True, lenient=True)
def _extended(on: Operators, values: Any, more: Any) -> Items:
    if not isinstance(values, Items):
        raise EntryError(f"{on.called}(...) is understood for a list")
    return on.apply("+", values, Items([more]) if on.called == "append" else _list(on, more))


@function("method: tolist")
def _tolist(on: Operators, value: Any) -> Items:
    table = as_table(value)
    return Items(table.entries if table.flat else [Items(list(row)) for row in table.rows])


@function("python: len", lenient=True)
def _len(on: Operators, value: Any) -> int:
    if isinstance(value, Table):
        return value.size if value.flat or value.style == "sympy" else len(value.rows)
    return len(value) if isinstance(value, str) else len(_list(on, value).items)
