"""Full system equivalence: [M 0; X I] P₁ = P₂ [N Y; 0 I], between system matrices of any sizes.

In the variable w = 1/(s − a) each system is a state-space model whose order is the generalized order. The
systems are fully equivalent exactly when those models are similar, and a similarity gives the witness. So
every no is exact, and the linear systems solved grow with the generalized order only.
"""

from ..algebra import Matrix, PolyMatrix, eye, hstack, kron, vstack, zeros
from ..systems.full_equivalence import SystemTransformation, full_equivalence_failures
from ..systems.rosenbrock import SystemMatrix
from ..systems.shifted_model import ShiftedModel, regular_point
from ..systems.statespace import StateSpace
from . import similarity, transfer
from .affine import AffineSpace
from .lattice import MAX_DIMENSION
from .result import Comparison, Reason, differing, verified

_ZEROS = {
    "input decoupling zeros": SystemMatrix.input_decoupling_zeros,
    "output decoupling zeros": SystemMatrix.output_decoupling_zeros,
    "system poles": SystemMatrix.system_poles,
    "system zeros": SystemMatrix.system_zeros,
}


def decide(first: SystemMatrix, second: SystemMatrix) -> Comparison:
    if reason := transfer.differing_signals(first.W, second.W):
        return Comparison.no("fse", reason)
    found = _witness_or_reason(first, second)
    if isinstance(found, Reason):
        return Comparison.no("fse", found)
    verified(not full_equivalence_failures(first, second, *found), "fse")
    return Comparison.yes("fse", **found._asdict())


def _witness_or_reason(first: SystemMatrix, second: SystemMatrix) -> SystemTransformation | Reason:
    if first == second:
        return _constant(first, eye(first.size))
    plain1, plain2 = _as_written(first), _as_written(second)
    if plain1 and plain2:  # no change of variable is needed, and it would lengthen the entries
        result = similarity.decide(plain1, plain2)
        return result.reason or _constant(first, result.witness["S"])
    a = regular_point(first, second)
    one, two = ShiftedModel(first, a), ShiftedModel(second, a)
    if one.model.order == two.model.order and one.model.D == two.model.D:
        S = similarity.transformation(one.model, two.model)
        if S is not None:
            return _simplified(first, second, one.transformation(two, S))
    return _separate(first, second, one, two)


def _as_written(system: SystemMatrix) -> StateSpace | None:
    """(A, B, C, D), if the system matrix is [sI − A B; −C D]."""
    T, U, V, W = system.T, system.U, system.V, system.W
    if T.degree() > 1 or max(M.degree() for M in (U, V, W)) > 0 or T.coefficient(1) != eye(system.size):
        return None
    return StateSpace(-T.coefficient(0), U.coefficient(0), V.coefficient(0), W.coefficient(0))


def _constant(system: SystemMatrix, S: Matrix) -> SystemTransformation:
    return SystemTransformation(*map(PolyMatrix, (S, S, zeros(*system.V.shape), zeros(*system.U.shape))))


def _separate(first: SystemMatrix, second: SystemMatrix, one: ShiftedModel, two: ShiftedModel) -> Reason:
    """The plainest invariant that separates two systems whose models are not similar."""
    reasons = (differing(name, str(of(first)), str(of(second))) for name, of in _ZEROS.items())
    return (
        transfer.separate(first.transfer_matrix(), second.transfer_matrix())
        or differing("generalized order", one.model.order, two.model.order)
        or next(filter(None, reasons), None)
        or differing(
            "input dynamical indices", first.input_dynamical_indices(), second.input_dynamical_indices()
        )
        or differing(
            "output dynamical indices", first.output_dynamical_indices(), second.output_dynamical_indices()
        )
        or similarity.separate(one.model, two.model).about(f"as state-space models in {_variable(one.a)}")
    )


def _variable(a: int) -> str:
    return f"1/(s {'−' if a > 0 else '+'} {abs(a)})" if a else "1/s"


def _simplified(
    first: SystemMatrix, second: SystemMatrix, witness: SystemTransformation
) -> SystemTransformation:
    """A witness with as few powers of s, and as small entries, as the obvious freedom allows.

    For constant K, adding K [T₁ U₁] to [N Y] and [T₂; −V₂] K to [M; X] gives another witness. K first cancels
    the highest terms of [N Y]; the part of K that is then still free cancels those of [M; X], and
    the rest makes the constant terms small.
    """
    rows, columns = hstack(first.T, first.U), vstack(second.T, -second.V)
    right, left = hstack(witness.N, witness.Y), vstack(witness.M, witness.X)
    K = _cancelling(right, rows)
    free, pivots = _higher_terms(rows, rows.degree()).left_kernel_basis().rref()
    K += _cancelling((left + columns @ K)[:, pivots].T, columns.T).T @ free
    unseen = _higher_terms(columns.T, columns.degree()).left_kernel_basis()
    K += _shortening(right(0) + K @ rows(0), rows(0), unseen.T, free)
    right, left, r1, r2 = right + K @ rows, left + columns @ K, first.size, second.size
    return SystemTransformation(M=left[:r2, :], N=right[:, :r1], X=left[r2:, :], Y=right[:, r1:])


def _higher_terms(P: PolyMatrix, degree: int) -> Matrix:
    """The coefficients of s^degree, …, s, side by side."""
    return hstack(zeros(P.nrows, 0), *(P.coefficient(k) for k in range(degree, 0, -1)))


def _cancelling(target: PolyMatrix, rows: PolyMatrix) -> Matrix:
    """A constant K for which target + K rows has lost the highest nonconstant terms that it can lose."""
    available, present = _higher_terms(rows, rows.degree()), _higher_terms(target, rows.degree())
    pivots = available.rref()[1]
    K = available[:, pivots].T.solve(-present[:, pivots].T)
    assert K is not None  # the pivot columns are independent
    return K.T


def _shortening(target: Matrix, rows: Matrix, L: Matrix, R: Matrix) -> Matrix:
    """A K = L Z R for which target + K rows has small entries, where a lattice reduction finds one."""
    if not 0 < L.ncols * R.nrows <= MAX_DIMENSION or all(x.q == 1 for row in target for x in row):
        return zeros(L.nrows, R.ncols)
    space = AffineSpace(Matrix([target.flint.entries()]), kron(L.T, R @ rows))
    (short,) = space.invertible_member([target.shape], squares=0)
    # L and R rows have full column and row rank, so the step has exactly one such form.
    inner = (L.T @ L).inverse() @ L.T @ (short - target)
    Z = (R @ rows).T.solve(inner.T)
    assert Z is not None
    return L @ Z.T @ R
