"""The canonical fraction of a rational matrix, proper or not, and its realisation as a descriptor system.

The construction is that of Vafiadis and Karcanias (2017), equation (6) and Theorem 11. It is minimal only for
a fraction whose [sN; D] is column reduced, which not every minimal basis [N; D] is; the echelon basis is.
"""

from ..algebra import Matrix, PolyMatrix, RationalMatrix, eye, s, vstack, zeros
from .fractions import RightMFD, right_mfd
from .integrators import lower_coefficients
from .time_base import sample_time_of


def _indices(N: PolyMatrix, D: PolyMatrix) -> tuple[int, ...]:
    """rᵢ = max(deg Nᵢ + 1, deg Dᵢ), the column degrees of [sN; D]."""
    return vstack(N * s, D).column_degrees()


def echelon_fraction(G: RationalMatrix | RightMFD) -> RightMFD:
    """The coprime fraction G = N D⁻¹ whose [N; D] is in Popov form with topmost pivots, up to column order.

    The columns are sorted by rᵢ = max(deg Nᵢ + 1, deg Dᵢ), then by pivot row. The nonzero rᵢ are the
    reachability indices of every minimal realisation without feedthrough.

    >>> print(echelon_fraction(RationalMatrix("1/s, s")).composite())
    [1  s]
    [s  0]
    [0  1]
    """
    G = G.transfer_matrix() if isinstance(G, RightMFD) else RationalMatrix(G)
    T = right_mfd(G).composite().popov_form(pivot="top")
    N, D = T[: G.nrows, :], T[G.nrows :, :]
    r, degrees = _indices(N, D), T.column_degrees()
    pivots = [[p.degree() for p in column].index(degree) for column, degree in zip(T.T, degrees)]
    order = sorted(range(T.ncols), key=lambda i: (r[i], pivots[i]))
    return RightMFD(N[:, order], D[:, order], sample_time=sample_time_of(G))


def descriptor_matrices(G: RationalMatrix | RightMFD) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """(E, A, B, C) of the canonical minimal descriptor system with transfer matrix G and D = 0.

    With u = D(s) ξ and y = N(s) ξ for the echelon fraction, the state lists sᵏξᵢ for k < rᵢ. The first
    equations chain those states together, and the last say D(s) ξ = u. A column with rᵢ = 0, which arises
    when G has a constant null vector, has no state, so its ξᵢ is eliminated from the last equations.
    """
    N, D = echelon_fraction(G)
    r = _indices(N, D)
    states = [(i, k) for i, length in enumerate(r) for k in range(length)]
    links = [place for place, (i, k) in enumerate(states) if k + 1 < r[i]]
    n, I = len(states), eye(len(states))
    W = D[:, [i for i, length in enumerate(r) if not length]].coefficient(0).left_kernel_basis()
    K = Matrix([[row[i][k + 1] if k + 1 == r[i] else 0 for i, k in states] for row in D], n)
    return (
        vstack(I[links, :], W @ K),
        vstack(I[[place + 1 for place in links], :], -W @ lower_coefficients(D, r)),
        vstack(zeros(len(links), D.nrows), W),
        lower_coefficients(N, r),
    )
