"""The paper's objects, computed as it defines them."""

from itertools import count, islice

from equivcheck.algebra import (
    Matrix,
    PolyMatrix,
    RationalFunction,
    RationalMatrix,
    block,
    eye,
    hstack,
    kron,
    s,
    vstack,
    zeros,
)
from equivcheck.systems import StateSpace


def K(A: Matrix, B: Matrix, blocks: int | None = None) -> Matrix:
    """[B, A B, …, Aⁿ⁻¹B], or as many ``blocks`` as asked for."""
    columns = [B]
    while len(columns) < (blocks or A.nrows):
        columns.append(A @ columns[-1])
    return hstack(*columns)


def O(A: Matrix, C: Matrix) -> Matrix:  # noqa: E743
    """[C; C A; …; C Aⁿ⁻¹]."""
    return K(A.T, C.T).T


def controllable(A: Matrix, B: Matrix) -> bool:
    return K(A, B).rank() == A.nrows


def observable(A: Matrix, C: Matrix) -> bool:
    return O(A, C).rank() == A.nrows


def minimal(system: StateSpace) -> bool:
    return controllable(system.A, system.B) and observable(system.A, system.C)


def mu(A: Matrix) -> int:
    """The most Jordan blocks that one eigenvalue has: one for each invariant factor that it is a root of."""
    return len(A.invariant_factors())


def rank(system: StateSpace) -> int:
    """The largest rank of G(x) at a point x that is no pole.

    A nonzero minor of G has at most n zeros, so one of any n + 1 such points attains it.
    """
    A, B, C, D = system.A, system.B, system.C, system.D
    pencils = (x * eye(system.order) - A for x in count())
    regular = islice(filter(Matrix.is_invertible, pencils), system.order + 1)
    largest = 0
    while largest < min(D.shape) and (pencil := next(regular, None)) is not None:
        largest = max(largest, (C @ pencil.inverse() @ B + D).rank())
    return largest


def colrank(G: RationalMatrix) -> int:
    """The number of columns of G that are independent over the reals."""
    N, _ = G.as_quotient()
    return vstack(zeros(0, G.ncols), *(N.coefficient(k) for k in range(N.degree() + 1))).rank()


def rowrank(G: RationalMatrix) -> int:
    return colrank(G.T)


def Z(system: StateSpace) -> PolyMatrix:
    """The system matrix (7)."""
    return block([[s * eye(system.order) - system.A, system.B], [system.C, -system.D]])


def diagonal(form: RationalMatrix) -> list[RationalFunction]:
    """The p_k / q_k of a Smith–McMillan form (6)."""
    return [form[k, k] for k in range(min(form.shape)) if form[k, k]]


def vec(M: Matrix) -> Matrix:
    """The columns of M, stacked."""
    return Matrix([[entry for column in M.T for entry in column]]).T


def unvec(v: Matrix, n: int) -> Matrix:
    """vec⁻¹, for an n × n matrix."""
    return Matrix.from_function(n, n, lambda i, j: v[j * n + i, 0])


def kronecker_sum(A: Matrix, B: Matrix) -> Matrix:
    """A ⊕ B = A ⊗ I + I ⊗ B."""
    return kron(A, eye(B.nrows)) + kron(eye(A.nrows), B)


def pseudoinverse(X: Matrix) -> Matrix:
    """(65) and (81)."""
    return (X.T @ X).inverse() @ X.T


def from_inputs(K1: Matrix, K2: Matrix) -> Matrix:
    """The S of (19), (35) and (64)."""
    return K2 @ K2.T @ (K1 @ K2.T).inverse()


def from_outputs(O1: Matrix, O2: Matrix) -> Matrix:
    """The S of (20), (31) and (80)."""
    return (O2.T @ O2).inverse() @ O2.T @ O1
