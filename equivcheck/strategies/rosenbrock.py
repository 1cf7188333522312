"""Rosenbrock system matrices."""

from itertools import product
from typing import Any

from hypothesis.strategies import SearchStrategy

from ..algebra import PolyMatrix, block_diag, diag, eye, s, zeros
from ..systems import SystemMatrix
from .drawing import Draw, from_recipe
from .drawing import size as checked_size
from .leaves import choices, polynomial_matrices, structures


def _shapes(max_order: int) -> list[tuple[int, ...]]:
    """(size, outputs, inputs, degree) with a sum of at most ``max_order``."""
    shapes = product(range(1, max_order), repeat=4)
    constant = [(1, 1, 1, 0)]
    return constant + sorted((shape for shape in shapes if sum(shape) <= max_order), key=sum)


_SHAPES = structures(_shapes, name="shapes (n here is size + outputs + inputs + degree)", order=sum)


def _with_degrees(draw: Draw, table: list[list[int]], ncols: int) -> PolyMatrix:
    return draw(polynomial_matrices(table)) if table else PolyMatrix([], ncols)


def _free(draw: Draw, r: int, p: int, m: int, q: int) -> PolyMatrix:
    return draw._provided(_with_degrees(draw, [[q] * (r + m)] * (r + p), m), lambda P: P[:r, :r].det())


def _uneven(draw: Draw, r: int, p: int, m: int, q: int) -> PolyMatrix:
    drops = [abs(x) for x in draw._numbers(2 * r + p + m, "sparse integers")]
    P = _with_degrees(draw, [[max(q - a - b, 0) for b in drops[r + p :]] for a in drops[: r + p]], m)
    # det(T + cI) is monic of degree r in c, so one of these r + 1 shifts is nonsingular.
    shifts = (P + block_diag(eye(r) * c, zeros(p, m)) for c in range(r + 1))
    P = next(shifted for shifted in shifts if shifted[:r, :r].rank() == r)
    side = draw(choices(["neither", "neither", "row", "column"]))
    if r and side == "row" and P[0, :].degree() < q:
        P = diag([s] + [1] * (r + p - 1)) @ P
    if r and side == "column" and P[:, 0].degree() < q:
        P = P @ diag([s] + [1] * (r + m - 1))
    return P


def system_matrices(
    *, size: Any = None, inputs: Any = None, outputs: Any = None, degree: Any = None
) -> SearchStrategy[SystemMatrix]:
    """Systems with T of the given ``size`` and entries of at most the given ``degree``.

    Rows and columns get degree bounds of their own, and some rows and columns a factor s, so that decoupling
    zeros, finite and infinite, are common. Unless given, the size, inputs and outputs are not zero, and with
    the degree they add up to at most the profile's largest order. Shrinks towards a small shape, then
    [I 0; 0 0].
    """
    named = {"size": size, "outputs": outputs, "inputs": inputs, "degree": degree}
    given: list[Any] = [
        value if value is None else checked_size(value, name) for name, value in named.items()
    ]

    def recipe(draw: Draw) -> SystemMatrix:
        default = draw(_SHAPES) if any(value is None for value in given) else given
        shape = [own if value is None else draw(value) for value, own in zip(given, default)]
        P = draw._either(lambda: _free(draw, *shape), lambda: _uneven(draw, *shape))
        return SystemMatrix.from_matrix(P, shape[0])

    return from_recipe(recipe)
