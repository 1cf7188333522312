"""Changes of coordinates that show a model's structure. Each S maps old states to new: A₂ = S A S⁻¹."""

from itertools import accumulate
from typing import Generic, NamedTuple

from ..algebra import Matrix, PolyMatrix, block, block_diag, eye, hstack, vstack, zeros
from ..algebra.jordan import jordan_decomposition
from ..algebra.kernels.tables import complement
from ..algebra.krylov import Krylov
from ..errors import EquivcheckError
from .integrators import controller_matrices, integrator_chains, lower_coefficients
from .model import Quadruple, StateModel


class KalmanDecomposition(NamedTuple, Generic[Quadruple]):
    """``form`` is the model transformed by ``S``. ``sizes`` counts its four groups of states, in order:

    controllable and unobservable; controllable and observable; neither; observable and uncontrollable.
    """

    form: Quadruple
    S: Matrix
    sizes: tuple[int, int, int, int]


class JordanForm(NamedTuple, Generic[Quadruple]):
    """``form`` is the model transformed by ``S``. Unless ``is_jordan``, its A is in primary rational form."""

    form: Quadruple
    S: Matrix
    is_jordan: bool


def jordan_form(system: Quadruple) -> JordanForm[Quadruple]:
    J, S = jordan_decomposition(system.A)
    is_triangular = not any(J[i, j] for i in range(J.nrows) for j in range(i))
    return JordanForm(system._like(J, S @ system.B, system.C @ S.inverse(), system.D), S, is_triangular)


def _completion(V: Matrix, W: Matrix) -> Matrix:
    """The first columns of W that extend the independent columns of V to a basis of the span of both."""
    return W[:, [j - V.ncols for j in hstack(V, W).rref()[1][V.ncols :]]]


def kalman_decomposition(system: Quadruple) -> KalmanDecomposition[Quadruple]:
    """Block upper triangular A, with A₂₃ = 0; B is zero in groups 3 and 4, and C in groups 1 and 3."""
    reachable = Krylov(system.A, system.B).span[0]
    seen = Krylov(system.A.T, system.C.T).span[0].T
    T1 = reachable @ (seen @ reachable).right_kernel_basis()
    T2, T3 = _completion(T1, reachable), _completion(T1, seen.right_kernel_basis())
    T4 = _completion(hstack(T1, T2, T3), eye(system.order))
    T = hstack(T1, T2, T3, T4)
    S = T.inverse()
    form = system._like(S @ system.A @ T, S @ system.B, system.C @ T, system.D)
    return KalmanDecomposition(form, S, (T1.ncols, T2.ncols, T3.ncols, T4.ncols))


def controller_basis(system: StateModel, D: PolyMatrix) -> Matrix:
    """The T with (sI − A)⁻¹ B D(s) = T Ψ(s), column by column by Horner's rule."""
    columns = []
    for i, degree in enumerate(D.column_degrees()):
        chain = [zeros(system.order, 1)]
        for power in range(degree, 0, -1):
            chain.append(system.A @ chain[-1] + system.B @ D[:, i].coefficient(power))
        columns += chain[:0:-1]
    return hstack(zeros(system.order, 0), *columns)


def _controller_coordinates(system: Quadruple, name: str, needs: str) -> tuple[Quadruple, Matrix]:
    """The controller form and the T = S⁻¹ that gives it. The two words are for the error message."""
    chains = Krylov(system.A, system.B)
    if not chains.is_full():
        raise EquivcheckError(
            f"the {name} form needs the model to be {needs}, but only {sum(chains.lengths)} of its "
            f"{system.order} states are; take a minimal realisation first"
        )
    D = chains.denominator()
    (A, B, _, _), T = controller_matrices(PolyMatrix([], system.inputs), D), controller_basis(system, D)
    return system._like(A, B, system.C @ T, system.D), T


def controller_form(system: Quadruple) -> tuple[Quadruple, Matrix]:
    """Luenberger's form for the scan b₁, …, bₘ, A b₁, …; similar models have the same one."""
    form, T = _controller_coordinates(system, "controller", "controllable")
    return form, T.inverse()


def observer_form(system: Quadruple) -> tuple[Quadruple, Matrix]:
    form, T = _controller_coordinates(system.dual(), "observer", "observable")
    return form.dual(), T.T


def brunovsky_form(system: Quadruple) -> tuple[Quadruple, Matrix, Matrix, Matrix]:
    """Chains of integrators by ascending length, then the uncontrollable part in Frobenius form.

    Inputs that depend on others become the last, zero, columns of B. The form has no outputs.
    """
    n, m = system.order, system.inputs
    chains = Krylov(system.A, system.B)
    free = complement(chains.span[1], n)
    columns = sorted(range(m), key=lambda i: chains.lengths[i] or n + 1)
    D, indices = chains.denominator()[:, columns], [chains.lengths[i] for i in columns]
    r, (A, B) = sum(indices), integrator_chains(indices)
    G, F = D.coefficient(indices), lower_coefficients(D, indices)
    S = hstack(controller_basis(system, D), eye(n)[:, free]).inverse()
    if r == n:
        return system._like(A, B), S, F @ S, G
    rest = (S @ system.A)[:, free]
    X, gain = _decoupling(rest[:r, :], rest[r:, :], indices)
    frobenius, R = rest[r:, :].frobenius_decomposition()
    form = system._like(block_diag(A, frobenius), vstack(B, zeros(n - r, m)))
    return form, block([[eye(r), -X], [0, R]]) @ S, hstack(F, G @ gain) @ S, G


def _decoupling(coupling: Matrix, hidden: Matrix, indices: list[int]) -> tuple[Matrix, Matrix]:
    """(X, K) with A₀ X − X hidden + coupling + B₀ K = 0 for the Brunovsky pair, solved down each chain."""
    nothing = zeros(0, hidden.ncols)
    X, K = [nothing], [nothing]
    for length, end in zip(indices, accumulate(indices)):
        row = zeros(1, hidden.ncols)
        for i in range(end - length, end):
            X.append(row)
            row = row @ hidden - coupling[i, :]
        K.append(row)
    return vstack(*X), vstack(*K)
