"""Realisation from Markov parameters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..algebra import Matrix
from ..errors import EquivcheckError, ShapeError
from .statespace import StateSpace


def ho_kalman(markov: Iterable[Any], D: Any = None, *, sample_time: Any = None) -> StateSpace:
    """The model of least order whose Markov parameters CB, CAB, CA²B, … begin with ``markov``.

    Write H(i, j) for the Hankel matrix of i by j blocks. N parameters fix that model up to similarity when
    H(i, j), H(i + 1, j) and H(i, j + 1) have one rank for some i + j = N; otherwise they are too few, which
    is an error. 2n parameters are always enough for a system of order n. The model is read off a largest
    nonsingular submatrix of H(i, j) and the same submatrix of its shift (Ho and Kalman's method).

    >>> fibonacci = ho_kalman([[[1]], [[1]], [[2]], [[3]]])
    >>> print(fibonacci.markov_parameters(7)[-1])
    [13]
    """
    parameters = [Matrix(M) for M in markov]
    if not parameters:
        raise EquivcheckError("a realisation needs at least one Markov parameter")
    if len({M.shape for M in parameters}) > 1:
        raise ShapeError("the Markov parameters must all have one size")
    count, (p, m) = len(parameters), parameters[0].shape
    for i in sorted(range(count + 1), key=lambda i: abs(2 * i - count)):
        j = count - i
        tall, wide = _hankel(parameters, i + 1, j), _hankel(parameters, i, j + 1)
        H = tall[: i * p, :]
        columns = H.rref()[1]
        if len(columns) == tall.rank() == wide.rank():
            rows = H[:, columns].T.rref()[1]
            inverse = H[rows, columns].inverse()
            shifted = wide[rows, [column + m for column in columns]]
            return StateSpace(
                inverse @ shifted, inverse @ wide[rows, :m], tall[:p, columns], D, sample_time=sample_time
            )
    raise EquivcheckError(
        f"too few Markov parameters ({count}) to fix a model: the rank of their Hankel matrix still grows"
    )


def _hankel(parameters: Sequence[Matrix], height: int, width: int) -> Matrix:
    """The matrix of ``height`` by ``width`` blocks whose block (i, j) is parameter i + j."""
    p, m = parameters[0].shape
    rows = [[x for M in parameters[i : i + width] for x in M[k]] for i in range(height) for k in range(p)]
    return Matrix(rows, width * m)
