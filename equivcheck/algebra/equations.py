"""Linear matrix equations, and the signs of the eigenvalues of a symmetric matrix."""

from itertools import pairwise
from typing import Any, NamedTuple

from ..errors import EquivcheckError, ShapeError, SingularError
from .blocks import block, eye, kron, zeros
from .constant import Matrix
from .fields import polynomial


class Inertia(NamedTuple):
    """How many eigenvalues of a symmetric matrix are positive, negative and zero."""

    positive: int
    negative: int
    zero: int


def polynomial_at(p: Any, A: Any) -> Matrix:
    """p(A), the value of a polynomial at a square matrix.

    >>> print(polynomial_at("s^2 + 1", "0, 1; -2, 0"))
    [-1   0]
    [ 0  -1]
    """
    p, A = polynomial(p), _square(A, "A")
    return p(A)


def solve_sylvester(A: Any, B: Any, C: Any) -> Matrix:
    """An X with A X + X B = C. It is the only one unless A and −B share an eigenvalue.

    For p(s) = det(sI + B), the top row of p([A C; 0 −B]) is [p(A), p(A) X]. Where p(A) is singular, the
    equations for the entries of X are solved together, at a far higher cost, and may have no solution.

    >>> print(solve_sylvester("1, 1; 0, 2", "3", "9; 5"))
    [2]
    [1]
    """
    A, B, C = _square(A, "A"), _square(B, "B"), Matrix(C)
    n, m = A.nrows, B.nrows
    if C.shape != (n, m):
        raise ShapeError(f"C must be {n}×{m} to fit A and B, not {C.nrows}×{C.ncols}")
    return _sylvester(A, B, C, "A X + X B = C has no solution: A and −B share an eigenvalue")


def solve_lyapunov(A: Any, Q: Any, discrete: bool = False) -> Matrix:
    """An X with A X + X Aᵀ + Q = 0, or with ``discrete`` A X Aᵀ − X + Q = 0. It is symmetric if Q is.

    It is the only one unless two eigenvalues of A have the sum 0, or with ``discrete`` the product 1; then
    there may be none.

    >>> print(solve_lyapunov("0, 1; -1, -1", "0, 0; 0, 2"), solve_lyapunov("1/2", "3", discrete=True))
    [1  0]
    [0  1] [4]
    """
    A, Q = _square(A, "A"), Matrix(Q)
    if Q.shape != A.shape:
        raise ShapeError(f"Q must be {A.nrows}×{A.ncols} like A, not {Q.nrows}×{Q.ncols}")
    I = eye(A.nrows)
    failure = "A X Aᵀ − X + Q = 0 has no solution: two eigenvalues of A have the product 1"
    if not discrete:
        X = _sylvester(A, A.T, -Q, "A X + X Aᵀ + Q = 0 has no solution: two eigenvalues of A have the sum 0")
    elif (A + I).is_invertible():  # Cayley's transformation leads to the continuous equation
        M = (A + I).inverse()
        X = _sylvester(I - M * 2, I - M.T * 2, M @ Q @ M.T * -2, failure)
    else:
        X = _by_entries(eye(A.nrows**2) - kron(A, A), Q, failure)
    return X if X == X.T or Q != Q.T else (X + X.T) / 2


def _sylvester(A: Matrix, B: Matrix, C: Matrix, failure: str) -> Matrix:
    n, m = C.shape
    top = (-B).charpoly()(block([[A, C], [zeros(m, n), -B]]))[:n, :]
    if top[:, :n].is_invertible():
        return top[:, :n].inverse() @ top[:, n:]
    return _by_entries(kron(A, eye(m)) + kron(eye(n), B.T), C, failure)


def _by_entries(L: Matrix, C: Matrix, failure: str) -> Matrix:
    """An X with L x = c, where x and c list the entries of X and C row by row."""
    x = L.solve(Matrix([[c] for row in C for c in row], 1))
    if x is None:
        raise SingularError(f"{failure}, and the constant term is not in the range of the equation")
    return Matrix.from_function(*C.shape, lambda i, j: x[i * C.ncols + j, 0])


def inertia(M: Any) -> Inertia:
    """The numbers of positive, negative and zero eigenvalues of a symmetric matrix.

    They are all real, so Descartes' rule of signs counts them exactly.

    >>> inertia("0, 1, 0; 1, 0, 0; 0, 0, 0")
    Inertia(positive=1, negative=1, zero=1)
    """
    M = _symmetric(M)
    p, n = M.charpoly(), M.nrows
    zero = next(k for k in range(n + 1) if p[k])
    signs = [p[k] > 0 for k in range(zero, n + 1) if p[k]]
    positive = sum(a != b for a, b in pairwise(signs))
    return Inertia(positive, n - zero - positive, zero)


def is_positive_definite(M: Any) -> bool:
    """Whether xᵀM x > 0 for every x ≠ 0, for a symmetric M: whether its leading minors are positive."""
    M = _symmetric(M)
    return all(M[:k, :k].det() > 0 for k in range(1, M.nrows + 1))


def is_positive_semidefinite(M: Any) -> bool:
    """Whether xᵀM x ≥ 0 for every x, for a symmetric M: whether det(sI + M) has no negative coefficient."""
    M = _symmetric(M)
    p = (-M).charpoly()
    return all(p[k] >= 0 for k in reversed(range(M.nrows)))


def _square(M: Any, name: str) -> Matrix:
    M = Matrix(M)
    if M.nrows != M.ncols:
        raise ShapeError(f"{name} must be square, but it is {M.nrows}×{M.ncols}")
    return M


def _symmetric(M: Any) -> Matrix:
    M = _square(M, "a symmetric matrix")
    if M != M.T:
        raise EquivcheckError("the matrix is not symmetric; its quadratic form is that of (M + M.T) / 2")
    return M
