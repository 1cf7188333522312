"""General solutions of linear matrix equations, found by elimination and not from any theorem."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate, product
from typing import Any

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix

from .notation import Indices, side_by_side

# equation(a, b, X, …) is the residual for block (i, j) of the unknowns, where σᵢ = a and σⱼ = b.
Equation = Callable[..., PolyMatrix]
Place = tuple[int, int, int]  # unknown, row, column


def _unknowns(shapes: list[tuple[int, int]], entries: dict[Place, Any]) -> list[Matrix]:
    return [
        Matrix([[entries.get((k, i, j), 0) for j in range(width)] for i in range(height)], width)
        for k, (height, width) in enumerate(shapes)
    ]


@cache
def _block_solutions(equation: Equation, margins: Indices, a: int, b: int) -> list[dict[Place, Any]]:
    """A basis of the solutions for one block, each by its nonzero entries."""
    shapes = [(a - margin, b - margin) for margin in margins]
    places = [(k, i, j) for k, shape in enumerate(shapes) for i, j in product(*map(range, shape))]
    residuals = [PolyMatrix(equation(a, b, *_unknowns(shapes, {place: 1}))) for place in places]
    degree = max(R.degree() for R in residuals)
    rows = [[x for row in side_by_side(R, degree) for x in row] for R in residuals]
    return [{place: x for place, x in zip(places, row) if x} for row in Matrix(rows).left_kernel_basis()]


@st.composite
def general_solutions(draw: st.Draw, equation: Equation, indices: Indices, margins: Indices) -> list[Matrix]:
    """Any solution of an equation that splits into blocks; unknown k has blocks of σᵢ − margins[k] rows."""
    starts = [list(accumulate((size - margin for size in indices), initial=0)) for margin in margins]
    basis = [
        (i, j, solution)
        for (i, a), (j, b) in product(enumerate(indices), repeat=2)
        for solution in _block_solutions(equation, margins, a, b)
    ]
    entries: dict[Place, Any] = {}
    for weight, (i, j, solution) in zip(draw(st.scalars(len(basis))), basis):
        for (k, row, column), x in solution.items():
            place = (k, starts[k][i] + row, starts[k][j] + column)
            entries[place] = entries.get(place, 0) + weight * x
    return _unknowns([(start[-1], start[-1]) for start in starts], entries)
