"""The systems, matrices and selections that the claims range over."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, s
from equivcheck.systems import SystemMatrix

from .construction import Arbitrary, Partitioned, Selected, hankel_e

Shape = tuple[int, ...]
Classes = dict[str, Callable[..., Any]]

# Cases for a false statement that many cases satisfy, so that every profile and seed refutes it.
ENOUGH = 1000


class SystemShape(NamedTuple):
    """T is r × r and q bounds the degree. A shear raises that bound by one."""

    r: int
    p: int
    m: int
    q: int
    sheared: bool = False

    def order(self) -> int:
        return self.r + self.p + self.m + self.q + self.sheared - 3


def system_shapes(max_order: int, less: int = 1, shears: bool = True) -> list[SystemShape]:
    """Those up to ``max_order`` that also have r + p + m + q ≤ max_order − less, or ≤ 6."""
    most = max(max_order - less, 6)
    sizes = product(range(1, most), range(1, 4), range(1, 4), range(1, most))
    found = (SystemShape(*x, bool(shear)) for x in sizes if sum(x) <= most for shear in range(1 + shears))
    return sorted((shape for shape in found if shape.order() <= max_order), key=SystemShape.order)


def shapes(
    less: int = 1, *, shears: bool = True, wanted: Callable[[SystemShape], bool] = bool, limit: str = ""
) -> Any:
    """``limit`` says in words which shapes are ``wanted``."""
    return st.structures(
        lambda max_order: list(filter(wanted, system_shapes(max_order, less, shears))),
        name=f"{'plain or sheared ' * shears}shapes "
        f"(n here is r + p + m + degree − 3, each ≥ 1{limit and '; '}{limit})",
        order=SystemShape.order,
    )


@st.composite
def system_matrices(draw: st.Draw, shape: Any) -> SystemMatrix:
    """A shear gives [I 0; sX I] P or P [I sY; 0 I], since otherwise few have decoupling zeros at infinity."""
    r, p, m, q, sheared = draw(shape)
    system = draw(st.system_matrices(size=r, outputs=p, inputs=m, degree=q))
    if not sheared:
        return system
    T, U, V, W = system.T, system.U, system.V, system.W
    if draw(st.choices([True, False])):
        X = draw(st.matrices(p, r)) * s
        return SystemMatrix(T, U, V - X @ T, W + X @ U)
    Y = draw(st.matrices(r, m)) * s
    return SystemMatrix(T, U + T @ Y, V, W - V @ Y)


def partitioned(system: SystemMatrix) -> Partitioned:
    return Partitioned(system.matrix(), system.size)


def _independent_columns(draw: st.Draw, M: Matrix, rank: int) -> tuple[int, ...]:
    """A maximal independent set of columns, numbered from 1. Any such set can be drawn."""
    order = list(range(M.ncols))
    if rank < M.ncols:
        first = [order.pop(draw(st.choices(range(len(order))))) for _ in range(rank)]
        order = [(first + order)[j] for j in M[:, first + order].rref()[1]]
    return tuple(sorted(j + 1 for j in order))


@st.composite
def selections(draw: st.Draw, source: Any) -> Selected:
    case = draw(source)
    Pi_E = hankel_e(case.P)
    r_E = Pi_E.rank()
    return Selected(case.P, case.r, *(_independent_columns(draw, M, r_E) for M in (Pi_E.T, Pi_E)))


class MatrixShape(NamedTuple):
    """q bounds the degree. Mixing raises that bound by up to two."""

    rows: int
    columns: int
    q: int
    mixed: bool

    def order(self) -> int:
        return max(self.rows, self.columns) + self.q + 2 * self.mixed - 1


def _matrix_shapes(max_order: int, square: bool) -> list[MatrixShape]:
    """Constant matrices say little, so they come last, and only as mixed ones."""
    most = max(max_order, 6)
    sizes = product(range(1, 5), range(1, 5), range(max(most // 2, 4)))
    found = (
        MatrixShape(p, m, q, mixed)
        for p, m, q in sizes
        for mixed in (False, True)
        if p + m + q <= most + 1 and (p == m or not square) and (p > 1 if mixed else q)
    )
    fitting = (shape for shape in found if shape.order() <= max_order)
    return sorted(fitting, key=lambda shape: (not shape.q, shape.order(), shape))


_MATRIX_SHAPES = {
    square: st.structures(
        partial(_matrix_shapes, square=square),
        name=f"plain or mixed {'square ' * square}shapes (n here is the longer side + degree − 1, each ≥ 1)",
        order=MatrixShape.order,
    )
    for square in (False, True)
}


@st.composite
def polynomial_matrices(draw: st.Draw, square: bool = False) -> PolyMatrix:
    """A mixed one has a left factor, which may lower the rank or add zeros at infinity."""
    nrows, ncols, q, mixed = draw(_MATRIX_SHAPES[square])
    P = draw(st.system_matrices(size=0, outputs=nrows, inputs=ncols, degree=q)).W
    if not mixed:
        return P
    return draw(draw(st.choices([st.unimodular_matrices(nrows), st.matrices(nrows, sparse=True)]))) @ P


def less_polynomial_part(system: SystemMatrix, but_constant: bool = False) -> SystemMatrix:
    """W gives up the polynomial part of G, or all of that part but its constant term."""
    part = system.transfer_matrix().polynomial_part()
    return SystemMatrix(
        system.T, system.U, system.V, system.W - part + part.coefficient(0) * int(but_constant)
    )


def has_no_infinite_pole(system: SystemMatrix) -> bool:
    """Tn has no zero at infinity."""
    return not partitioned(system).Tn.infinite_zero_orders()


def without_infinite_poles(less: int = 1) -> Any:
    """Such a system has a proper G, so that is where they are sought."""
    proper = system_matrices(shapes(less, shears=False)).map(partial(less_polynomial_part, but_constant=True))
    return st.such_that(proper, has_no_infinite_pole)


def _every_shape(max_order: int) -> list[Shape]:
    shapes = product(range(1, max_order), repeat=4)
    return sorted((shape for shape in shapes if sum(shape) <= min(max_order, 7)), key=sum)


def _total(shape: Shape) -> int:
    return sum(shape)


_EVERY_SHAPE = st.structures(
    _every_shape, name="shapes (n here is r + p + m + degree, each ≥ 1)", order=_total
)


@st.composite
def free_systems(draw: st.Draw) -> Partitioned:
    """Every system of a shape, by free coefficients, so that a proof covers them all."""
    r, p, m, q = draw(_EVERY_SHAPE)
    entries = st.polynomial_matrices([[q] * (r + m)] * (r + p))
    return Partitioned(draw(st.such_that(entries, lambda P: P[:r, :r].det())), r)


def _block_sizes(max_order: int) -> list[Shape]:
    found = product(range(1, max_order), range(1, max_order), range(1, max_order), range(max_order))
    return sorted((sizes for sizes in found if sum(sizes) <= max_order), key=sum)


_BLOCK_SIZES = st.structures(
    _block_sizes, name="block sizes (n here is r + p + m + r_E; P and K have degree ≤ 2)", order=_total
)


@st.composite
def arbitrary_blocks(draw: st.Draw) -> Arbitrary:
    """P and K of degree at most 2, and constant P_E, P_A, P_B and P_C, all unrelated."""
    r, p, m, r_E = draw(_BLOCK_SIZES)
    P = draw(st.polynomial_matrices([[2] * (r + m)] * (r + p)))
    K = draw(st.polynomial_matrices([[2] * (r + m)] * r_E)) if r_E else PolyMatrix([], r + m)
    sizes = [(r_E, r_E), (r_E, r_E), (r_E, r + m), (r + p, r_E)]
    P_E, P_A, P_B, P_C = (draw(st.matrices(*size)) for size in sizes)
    return Arbitrary(P, r, P_E, P_A, P_B, P_C, K)


SYSTEM_MATRICES = system_matrices(shapes())
SMALL_SYSTEM_MATRICES = system_matrices(shapes(less=2))  # where a case is dear
SYSTEMS = SYSTEM_MATRICES.map(partitioned)
REDUCTIONS = selections(SYSTEMS)
MATRIX_REDUCTIONS = selections(polynomial_matrices().map(lambda P: Partitioned(P, 0)))

SYSTEM_CLASSES: Classes = {
    "r ≥ 2": lambda case: case.r > 1,
    "p ≠ m": lambda case: case.p != case.m,
    "degree ≥ 2": lambda case: case.P.degree() > 1,
}
REDUCTION_CLASSES: Classes = {
    "r_E = 0": lambda case: not case.r_E,
    "P_A ≠ 0": lambda case: not case.P_A.is_zero(),
    "P not square": lambda case: case.P.nrows != case.P.ncols,
}
INFINITY_CLASSES: Classes = {
    "r ≥ 2": lambda case: case.r > 1,
    "Tn has a zero at ∞": lambda case: min(case.exponents) < 0,
    "Tn has no zero at ∞": lambda case: min(case.exponents) >= 0,
}
MATRIX_CLASSES: Classes = {
    "not square": lambda P: P.nrows != P.ncols,
    "rank deficient": lambda P: P.rank() < min(P.shape),
    "δ above the degree": lambda P: P.mcmillan_degree() > max(P.degree(), 0),
}
