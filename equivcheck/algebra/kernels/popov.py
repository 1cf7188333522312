"""Column reduction, the Popov form, and division by a polynomial matrix."""

from ...errors import EquivcheckError
from ..fields import ZERO, Value
from ..fields.polynomials import highest_degree
from ..fields.symbolic import formal_degree
from .packed import Reducer, pack, unpack
from .tables import Rows


def _direction(pivot: str) -> int:
    """The order in which to read a column so that its pivot is the last entry of highest degree."""
    if pivot not in ("bottom", "top"):
        raise EquivcheckError(f'the pivot rule is "bottom" or "top", not {pivot!r}')
    return 1 if pivot == "bottom" else -1


def reduce_columns(columns: Rows, n: int, pivot: str, *, normalise: bool, record: bool) -> tuple[Rows, Rows]:
    """The columns of R and U with P U = R in weak Popov form, or in Popov form if ``normalise``.

    P has these columns, of height n. U has none unless it is recorded.
    """
    step = _direction(pivot)
    reducer = Reducer([pack(column[::step]) for column in columns], n, record)
    if normalise:
        reducer.normalise()
    order = sorted(reducer.basis, key=lambda i: (reducer.basis[i][0].degree() // n, i * step))
    pairs = [reducer.basis[i] for i in order] + [(ZERO, u) for u in reducer.relations]
    return [unpack(v, n)[::step] for v, _ in pairs], [unpack(u, len(columns)) for _, u in pairs if record]


def is_popov(columns: Rows, pivot: str) -> bool:
    step, degrees = _direction(pivot), list(map(highest_degree, columns))
    places: list[tuple[int, int]] = []
    for j, (column, degree) in enumerate(zip(columns, degrees)):
        if degree < 0:
            return max(degrees[j:]) < 0 and places == sorted(places)
        i = next(i for i in range(len(column))[::-step] if column[i][degree])
        if column[i][degree] != 1 or any(c[i].right_shift(degree) for k, c in enumerate(columns) if k != j):
            return False
        places.append((degree, i))
    return places == sorted(places)


def quotient(columns: Rows, n: int, targets: Rows) -> Rows | None:
    """The columns of a polynomial X with P X = B, or None: the columns of B must leave no remainder."""
    reducer = Reducer(list(map(pack, columns)), n, record=True)
    solutions: list[Value] = []
    for v in map(pack, targets):
        rest, u = reducer.remainder(v, ZERO, range(formal_degree(v), -1, -1))
        if rest:
            return None
        solutions.append(-u)
    return [unpack(u, len(columns)) for u in solutions]
