"""The column Hermite form."""

from collections.abc import Sequence
from itertools import chain

from ..fields import ONE, ZERO, Value
from ..fields.symbolic import any_nonzero, is_written
from .popov import reduce_columns
from .tables import Rows

Column = Sequence[Value]

FEW = 8  # more unfinished columns than this are kept in Popov form, or their entries swell


def _reduced(column: Column, by: Column, i: int) -> Column:
    q = column[i] // by[i]
    return [a - q * b for a, b in zip(column, by)] if is_written(q) else column


def _monic_at(column: Column, i: int) -> Column:
    scale = column[i].leading_coefficient()
    return [p / scale for p in column]


def hermite_columns(columns: Rows, height: int) -> Rows:
    """The columns of P U, with its first ``height`` rows in Hermite form; the rows below only follow along.

    Euclid's algorithm leaves one unfinished column that is nonzero in each row in turn.
    """
    done: list[Column] = []
    pending: list[Column] = list(columns)
    for i in range(height):
        active = [column for column in pending if column[i]]
        pending = [column for column in pending if not column[i]]
        while active:
            active.sort(key=lambda column: column[i].degree())
            least = _monic_at(active[0], i)
            others = [_reduced(column, least, i) for column in active[1:]]
            pending += [column for column in others if not column[i]]
            active = [column for column in others if column[i]]
            if active:
                active.append(least)
            else:
                done = [*(_reduced(column, least, i) for column in done), least]
        if len(pending) > FEW:
            pending = list(
                reduce_columns(pending, len(pending[0]), "bottom", normalise=True, record=False)[0]
            )
    return done + pending


def hermite_decomposition(columns: Rows, height: int) -> tuple[Rows, Rows]:
    """The columns of the Hermite form and of a unimodular U that gives it."""
    n = len(columns)
    stacked = [(*column, *(ONE if i == j else ZERO for i in range(n))) for j, column in enumerate(columns)]
    both = hermite_columns(stacked, height)
    return [column[:height] for column in both], [column[height:] for column in both]


def is_hermite(columns: Rows) -> bool:
    previous = -1
    for j, column in enumerate(columns):
        i = next((i for i, p in enumerate(column) if p), None)
        if i is None:
            return not any_nonzero(chain(*columns[j:]))
        pivot = column[i]
        if i <= previous or pivot.leading_coefficient() != 1:
            return False
        if any(earlier[i].right_shift(pivot.degree()) for earlier in columns[:j]):
            return False
        previous = i
    return True
