"""For each no, an argument that ``checker.py`` can follow. The functions there state why each is a proof."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

from flint import fmpq_poly

from ..algebra import (
    BaseMatrix,
    Matrix,
    PolyMatrix,
    RationalMatrix,
    block,
    block_diag,
    companion,
    eye,
    hstack,
    kron,
    s,
    vstack,
    zeros,
)
from ..algebra.krylov import Krylov
from ..systems.descriptor import Descriptor
from ..systems.fractions import RightMFD
from ..systems.rosenbrock import SystemMatrix
from ..systems.shifted_model import ShiftedModel
from ..systems.statespace import StateSpace
from .affine import flatten, unflatten
from .intertwiners import cyclic_blocks, horner
from .reachable import chain_vectors, reachable
from .similarity import differing_trace_power
from .transfer import first_differing_markov

Evidence: TypeAlias = dict[str, "bool | int | str | BaseMatrix | Evidence | list[Evidence]"]

_SIZES: Evidence = {"argument": "sizes"}


def against(relation: str, first: Any, second: Any) -> Evidence:
    """The argument against two models in one time base that are not equivalent; not for transfer."""
    if relation == "feedback":
        return _against_feedback(first, second)
    if isinstance(first, StateSpace) and isinstance(second, StateSpace):  # rse and fse are then similarity
        return _against_similarity(first, second)
    if relation == "rse":
        one, two = (
            Descriptor.from_state_space(x) if isinstance(x, StateSpace) else x for x in (first, second)
        )
        return _against_rse(one, two)
    if relation == "fse":
        return _against_fse(SystemMatrix.from_model(first), SystemMatrix.from_model(second))
    if isinstance(first, RightMFD):
        first, second = (vstack(x.N, x.D) for x in (first, second))
    if first.shape != second.shape:
        return _SIZES
    return _against_strict(first, second) if relation == "strict" else _against_unimodular(first, second)


def regular_point(*matrices: PolyMatrix) -> int:
    """The first of 0, 1, 2, … at which all of some nonsingular matrices are invertible."""
    return next(x for x in count() if all(T(x).is_invertible() for T in matrices))


def _shift(point: int, parts: list[Evidence], first: StateSpace, second: StateSpace) -> Evidence:
    return {"argument": "shift", "point": point, "models": parts, "then": _against_similarity(first, second)}


def _against_fse(first: SystemMatrix, second: SystemMatrix) -> Evidence:
    if first.W.shape != second.W.shape:
        return _SIZES
    point = regular_point(first.T, second.T)
    one, two = ShiftedModel(first, point), ShiftedModel(second, point)
    return _shift(point, [_realization(one), _realization(two)], one.model, two.model)


def _realization(shifted: ShiftedModel) -> Evidence:
    """P = P(a) + C X, where X = (wI − J)⁻¹ B."""
    (E, A, B, C), a = shifted.terms, shifted.a
    X = shifted.terms.resolvent_times(B) * s
    X = PolyMatrix([[p(s - a) for p in row] for row in X], X.ncols)
    J, B = (E.inverse() @ M for M in (A, B))
    return {"inverse": shifted.system.T(a).inverse(), "J": J, "B": B, "C": C, "X": X}


def _against_regular(first: Descriptor, second: Descriptor) -> Evidence:
    point = regular_point(first.pencil(), second.pencil())
    inverses = [x.pencil()(point).inverse() for x in (first, second)]
    one, two = (StateSpace(M @ x.E, M @ x.B, x.C, x.D) for M, x in zip(inverses, (first, second)))
    return _shift(point, [{"inverse": M} for M in inverses], one, two)


def _against_rse(first: Descriptor, second: Descriptor) -> Evidence:
    """Singular systems differ in their pencils, or the linear equations fail in some direction."""
    if (first.order, first.D.shape) != (second.order, second.D.shape):
        return _SIZES
    if first.is_regular() and second.is_regular():
        return _against_regular(first, second)
    if first.pencil().kronecker_structure() != second.pencil().kronecker_structure():
        return _against_strict(first.pencil(), second.pencil())
    return _multipliers(first, second) or _multipliers(second, first) | {"swap": True}


def _multipliers(first: Descriptor, second: Descriptor) -> Evidence:
    """What reduces the equations for P and Q⁻¹ to 0 = 1; nothing if they are solvable.

    The unknowns are flattened by rows, so that M Y is (M ⊗ I) Y, and Y M is (I ⊗ Mᵀ) Y.
    """
    n, (p, m) = first.order, first.D.shape
    I, constants = eye(n), (-second.B, first.C, first.D - second.D)
    system = block(
        [
            [kron(first.E, I), kron(first.A, I), kron(first.B, I), 0, 0],
            [kron(I, second.E.T), kron(I, second.A.T), 0, kron(I, second.C.T), 0],
            [0, 0, *(flatten(M.T) for M in constants)],
        ]
    )
    if (Y := system.solve(vstack(zeros(2 * n * n, 1), eye(1)))) is None:
        return {}
    parts = unflatten(Y.T, (n, n), (n, n), (m, n), (n, p), (m, p))
    return {"argument": "multipliers", **{f"Y{name}": M for name, M in zip("EABCD", parts)}}


def _against_strict(first: PolyMatrix, second: PolyMatrix) -> Evidence:
    if first.is_invertible() and second.is_invertible():
        return _against_regular(*(Descriptor(P.coefficient(1), -P.coefficient(0)) for P in (first, second)))
    F = _separating_pencil(first, second)
    one, two = (
        (
            kron(F.coefficient(0), P.coefficient(0)) + kron(F.coefficient(1), P.coefficient(1))
        ).left_kernel_basis()
        for P in (first, second)
    )
    kernel = two[: one.nrows + 1, :] if two.nrows > one.nrows else one[: two.nrows + 1, :]
    return {"argument": "blocks", "swap": two.nrows > one.nrows, "F": F, "kernel": kernel}


def _separating_pencil(first: PolyMatrix, second: PolyMatrix) -> PolyMatrix:
    """An F for which F₀ ⊗ P₀ + F₁ ⊗ P₁ has two ranks, from a block that they count differently."""
    one, two = first.kronecker_structure(), second.kronecker_structure()
    if (k := _first_difference(one.right_indices, two.right_indices)) is not None:
        return eye(k + 2)[:, :-1] + eye(k + 2)[:, 1:] * s
    if (k := _first_difference(one.left_indices, two.left_indices)) is not None:
        return eye(k + 2)[:-1, :] + eye(k + 2)[1:, :] * s
    if one.infinite_sizes != two.infinite_sizes:
        k = _separating_power(one.infinite_sizes, two.infinite_sizes)
        return companion(s**k) + eye(k) * s
    _, f = _separating_polynomial(*(block_diag(*map(companion, x.invariant_factors)) for x in (one, two)))
    return eye(f.degree()) + companion(f) * s


def _first_difference(one: Sequence[int], two: Sequence[int]) -> int | None:
    """The least number that two lists hold a different number of times."""
    return min((k for k in (*one, *two) if one.count(k) != two.count(k)), default=None)


def _separating_power(one: Sequence[int], two: Sequence[int]) -> int:
    """The least k for which the kth powers of nilpotent Jordan blocks of these sizes differ in nullity."""
    return next(k for k in count(1) if sum(min(k, x) for x in one) != sum(min(k, x) for x in two))


def _against_unimodular(first: PolyMatrix, second: PolyMatrix) -> Evidence:
    """Matrices of one size are equivalent if the columns of each are combinations of the other's."""
    swap = first.solve(second) is not None
    P1, P2 = (second, first) if swap else (first, second)
    Y, d = P1.left_kernel_basis(), fmpq_poly()
    if (Y @ P2).is_zero():  # the same span over Q(s), so some coordinate of P₂ in a basis is no polynomial
        form = P1.popov_form()
        basis = RationalMatrix(form[:, [j for j, degree in enumerate(form.column_degrees()) if degree >= 0]])
        coordinates = basis.T.solve(eye(basis.ncols))
        assert coordinates is not None  # a basis has independent columns
        Y, d = coordinates.T.as_quotient()
    y = next(Y[i, :] for i, row in enumerate(Y @ P2) if any(p % d if d else p for p in row))
    q1, q2 = (PolyMatrix([[p // d if d else d for p in (y @ P)[0]]]) for P in (P1, P2))
    return {"argument": "divisor", "swap": swap, "y": y, "d": PolyMatrix([[d]]), "q1": q1, "q2": q2}


def _against_feedback(first: StateSpace, second: StateSpace) -> Evidence:
    if first.B.shape != second.B.shape:
        return _SIZES
    models, n = (first, second), first.order
    chains = [Krylov(x.A, x.B) for x in models]
    for steps in range(1, n + 1):
        lengths = [[min(steps, length) for length in x.lengths] for x in chains]
        if sum(lengths[0]) != sum(lengths[1]):
            low = int(sum(lengths[1]) < sum(lengths[0]))
            return _rank_argument(
                low, fmpq_poly(), steps, chain_vectors(models[low].A, models[low].B, lengths[low])
            )
    low, f = _separating_polynomial(chains[0].quotient(), chains[1].quotient())
    return _rank_argument(low, f, n, hstack(f(models[low].A), chains[low].span[0]))


def _rank_argument(low: int, f: fmpq_poly, steps: int, span: Matrix) -> Evidence:
    kernel = span.left_kernel_basis()
    return {"argument": "rank", "swap": bool(low), "f": PolyMatrix([[f]]), "steps": steps, "kernel": kernel}


def _separating_polynomial(A1: Matrix, A2: Matrix) -> tuple[int, fmpq_poly]:
    """For dissimilar matrices of one size: in which of them some f(A) has the lower rank, and that f."""
    one, two = A1.jordan_structure(), A2.jordan_structure()
    f = min((f for f in (*one, *two) if one.get(f) != two.get(f)), key=fmpq_poly.degree)
    k = _separating_power(one.get(f, ()), two.get(f, ()))
    nullities = [sum(min(k, size) for size in x.get(f, ())) for x in (one, two)]
    return int(nullities[1] > nullities[0]), f**k


def _against_similarity(first: StateSpace, second: StateSpace) -> Evidence:
    if first.B.shape != second.B.shape:
        return _SIZES
    if first.D != second.D or first_differing_markov(first, second, count=3):
        return {"argument": "transfer"}
    if power := differing_trace_power(first.A, second.A):
        return {"argument": "trace", "power": power}
    if first_differing_markov(first, second):
        return {"argument": "transfer"}
    if difference := first.A.charpoly() - second.A.charpoly():
        return {"argument": "trace", "power": first.order - difference.degree()}  # by Newton's identities
    if first.A.invariant_factors() != second.A.invariant_factors():
        low, f = _separating_polynomial(first.A, second.A)
        return _rank_argument(low, f, 0, f((first, second)[low].A))
    return next(
        {"argument": "image", "swap": swap, **found}
        for swap, (source, target) in ((False, (first, second)), (True, (second, first)))
        for x, f, d in _relations(source)
        if (found := _contradiction(source, target, x, f, d))
    )


def _relations(system: StateSpace) -> Iterator[tuple[Matrix, fmpq_poly, PolyMatrix]]:
    """Triples (x, f, d) with f(A) x = Σ Aᵏ B dₖ, from which all other such relations follow."""
    chains = Krylov(system.A, system.B)
    D = chains.denominator()
    for j in range(D.ncols):
        yield zeros(system.order, 1), fmpq_poly(), D[:, j]
    span = reachable(system.A, system.B)
    for generator, f in cyclic_blocks(span.quotient(system.A)):
        x = eye(system.order)[:, span.free()] @ generator
        coordinates = chains.basis().solve(horner(f, system.A, x))
        assert coordinates is not None  # f(A) x is controllable
        yield x, f, _polynomial_column(coordinates, chains.lengths)


def _polynomial_column(coefficients: Matrix, lengths: Sequence[int]) -> PolyMatrix:
    supply = iter(coefficients.flint.entries())
    return PolyMatrix([[[next(supply) for _ in range(length)]] for length in lengths], 1)


def _contradiction(
    source: StateSpace, target: StateSpace, x: Matrix, f: fmpq_poly, d: PolyMatrix
) -> Evidence:
    """Multipliers that reduce the equations for the image of x to 0 = 1; nothing if they are solvable."""
    n, degree = source.order, max(f.degree(), 0)
    driven = zeros(n, 1)
    for k in range(d.degree(), -1, -1):
        driven = target.A @ driven + target.B @ d.coefficient(k)
    seen = (source.C @ chain_vectors(source.A, x, [degree])).flint.entries()
    outputs = chain_vectors(target.A.T, target.C.T, [degree] * target.outputs).T
    equations = hstack(
        vstack(horner(f, target.A, eye(n)), outputs), vstack(driven, Matrix([[y] for y in seen], 1))
    )
    multipliers = equations.T.solve(vstack(zeros(n, 1), eye(1)))
    if multipliers is None:
        return {}
    z = _polynomial_column(multipliers[n:, :], [degree] * source.outputs)
    return {"x": x, "f": PolyMatrix([[f]]), "d": d, "w": multipliers[:n, :], "z": z}
