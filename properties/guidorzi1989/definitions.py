"""The paper's objects, computed as it defines them. The indices i, j, k start at 0 here."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, count
from typing import Any, NamedTuple

from equivcheck.algebra import Matrix, PolyMatrix, block_diag, hstack, polynomial, s, vstack, zeros
from equivcheck.systems import RightMFD, StateSpace

Indices = tuple[int, ...]


class Triple(NamedTuple):
    F: Matrix
    G: Matrix
    H: Matrix

    @classmethod
    def of(cls, system: StateSpace) -> "Triple":
        return cls(system.A, system.B, system.C)

    @property
    def system(self) -> StateSpace:
        return StateSpace(*self)

    def transformed(self, T: Matrix) -> "Triple":
        """(T F T⁻¹, T G, H T⁻¹)."""
        inverse = T.inverse()
        return Triple(T @ self.F @ inverse, T @ self.G, self.H @ inverse)


class Pair(NamedTuple):
    R: PolyMatrix
    S: PolyMatrix

    @classmethod
    def of(cls, fraction: RightMFD) -> "Pair":
        return cls(fraction.D, fraction.N)

    @property
    def fraction(self) -> RightMFD:
        return RightMFD(self.S, self.R)

    def times(self, U: Any) -> "Pair":
        return Pair(self.R @ U, self.S @ U)


class Image(NamedTuple):
    """(ν, α, c). Row (i, k) of ``alpha`` has α_ijk in column j; column (j, k) of ``c`` has c_ijk in row i."""

    nu: Indices
    alpha: Matrix
    c: Matrix

    def a(self, i: int, j: int, k: int) -> Any:
        """α_ijk, which is zero where the canonical form has no place for it."""
        return self.alpha[sum(self.nu[:i]) + k, j] if k < self.nu[i] else 0


class PairImage(NamedTuple):
    """(ν, α, γ), laid out like an ``Image``. α runs from the lowest power up, and γ from the highest down."""

    nu: Indices
    alpha: Matrix
    gamma: Matrix


def places(nu: Sequence[int]) -> list[tuple[int, int]]:
    """(i, k) for each regular vector Fᵏg_i, chain by chain."""
    return [(i, k) for i, length in enumerate(nu) for k in range(length)]


def nu_ij(nu: Sequence[int], i: int, j: int) -> int:
    """(2.2.5)."""
    return min(nu[j] + 1, nu[i]) if j > i else min(nu[j], nu[i])


def eta(nu: Sequence[int]) -> int:
    """(2.2.6)."""
    return sum(nu_ij(nu, i, j) for i in range(len(nu)) for j in range(len(nu)))


def powers(triple: Triple, highest: int) -> list[Matrix]:
    """G, F G, …, F^highest G."""
    blocks = [triple.G]
    for _ in range(highest):
        blocks.append(triple.F @ blocks[-1])
    return blocks


def regular_vectors(triple: Triple) -> list[tuple[int, int]]:
    """(k, i) for each Fᵏg_i of the sequence (2.2.3), taken up to Fⁿ, that is independent of those before."""
    n, r = triple.G.shape
    return [divmod(column, r) for column in hstack(*powers(triple, n)).rref()[1]]


def indices(triple: Triple) -> Indices:
    """ν: the power at which each chain first has a dependent vector."""
    return _first_dependent(regular_vectors(triple), triple.G.ncols)


def _first_dependent(regular: Sequence[tuple[int, int]], r: int) -> Indices:
    return tuple(next(k for k in count() if (k, i) not in regular) for i in range(r))


def vectors(triple: Triple, chosen: Sequence[tuple[int, int]]) -> Matrix:
    """The matrix with a column Fᵏg_i for each (i, k)."""
    sequence = hstack(*powers(triple, max(k for _, k in chosen)))
    return sequence[:, [k * triple.G.ncols + i for i, k in chosen]]


def basis(triple: Triple) -> Matrix:
    """R of (2.2.9), with the last block as in (2.2.10)."""
    return vectors(triple, places(indices(triple)))


def f_c(triple: Triple) -> Image:
    """ν by the scan, α as the coordinates of the first dependent vectors, and c by (2.2.7)."""
    n, r = triple.G.shape
    sequence = hstack(*powers(triple, n))
    coordinates, pivots = sequence.rref()
    nu = _first_dependent([divmod(column, r) for column in pivots], r)
    regular, dependent = ([k * r + i for i, k in chosen] for chosen in (places(nu), enumerate(nu)))
    alpha = coordinates[list(map(pivots.index, regular)), dependent]
    return Image(nu, alpha, triple.H @ sequence[:, regular])


def minimal_indices(P: PolyMatrix, wanted: int) -> Indices:
    """The ``wanted`` least degrees that independent polynomial solutions of P x = 0 can have.

    Each index ε gives d − ε + 1 independent solutions of degree at most d, so the number of these grows
    with d by the number of indices up to d.
    """
    found: list[int] = []
    degree = solutions = 0
    while len(found) < wanted:
        T = multiplication_by(P, [degree] * P.ncols, degree + P.degree())
        growth = T.ncols - T.rank() - solutions
        found += [degree] * (growth - len(found))
        degree, solutions = degree + 1, solutions + growth
    return tuple(found)


def multiplication_by(P: PolyMatrix, degrees: Sequence[int], highest: int) -> Matrix:
    """The matrix of x ↦ P x for deg x_j ≤ ``degrees[j]``, on coefficients listed entry by entry.

    Each entry of P x has its coefficients from the constant up to the power ``highest``.
    """
    unknowns = places([degree + 1 for degree in degrees])
    table = [[[entry[k] for k in range(highest + 1)] for entry in row] for row in P]
    rows = [
        [row[j][k - d] if k >= d else 0 for j, d in unknowns] for row in table for k in range(highest + 1)
    ]
    return Matrix(rows, len(unknowns))


def multicompanion(image: Image) -> Triple:
    """(2.2.20) to (2.2.22), which are (2.2.16) to (2.2.18) in the natural basis."""
    nu, at = image.nu, places(image.nu)
    F = [[image.a(i, j, k) if l == nu[j] - 1 else int((i, k) == (j, l + 1)) for j, l in at] for i, k in at]
    G = [[int(place == (j, 0)) for j in range(len(nu))] for place in at]
    return Triple(Matrix(F), Matrix(G), image.c)


def R_of(image: Image | PairImage) -> PolyMatrix:
    """(2.3.5): r_ij = δ_ij z^ν_j − Σ_k α_ijk zᵏ⁻¹."""
    nu, columns, starts = image.nu, (-image.alpha).T, [0, *accumulate(image.nu)]
    return PolyMatrix.from_function(
        len(nu), len(nu), lambda i, j: polynomial([*columns[j][starts[i] : starts[i + 1]], int(i == j)])
    )


@cache
def V_of(nu: Indices) -> PolyMatrix:
    """(2.4.5): V(z) = blockdiag([z^(ν_j − 1), …, z, 1]ᵀ)."""
    return block_diag(*(PolyMatrix([[s**k] for k in reversed(range(length))], 1) for length in nu))


def M_of(image: Image | PairImage, shift: int = 0) -> Matrix:
    """(2.4.4) as corrected: M_ij[k, l] is the coefficient of z^(k + ν_j − l) in r_ij. Foils shift it."""
    R, nu, at = R_of(image).rows, image.nu, places(image.nu)
    return Matrix([[R[i][j][k + nu[j] - l + shift] for j, l in at] for i, k in at])


def pair_from(image: PairImage) -> Pair:
    """(2.3.5) and (2.3.6)."""
    return Pair(R_of(image), image.gamma @ V_of(image.nu))


def coefficients(pair: Pair) -> PairImage:
    """(ν, α, γ) read from a member of K_c."""
    R, S = pair
    nu = tuple(R[j, j].degree() for j in range(R.ncols))
    alpha = Matrix([[-entry[k] for entry in R[i]] for i, k in places(nu)], len(nu))
    return PairImage(
        nu, alpha, Matrix([[row[j][nu[j] - 1 - k] for j, k in places(nu)] for row in S], sum(nu))
    )


def delta_c(image: Image) -> PairImage:
    """(2.4.12): γ = c M."""
    return PairImage(image.nu, image.alpha, image.c @ M_of(image))


def divide(triple: Triple, R: PolyMatrix, degree: int) -> tuple[PolyMatrix, Matrix]:
    """The N(z) and the constant X with G R(z) = (zI − F) N(z) + X, by Horner's rule; deg R ≤ ``degree``."""
    N, X = zeros(*triple.G.shape), triple.G @ R.coefficient(degree)
    for k in reversed(range(degree)):
        N, X = s * N + X, triple.F @ X + triple.G @ R.coefficient(k)
    return PolyMatrix(N), X


def are_similar(first: Triple, second: Triple) -> bool:
    """For reachable triples of one size: some T takes every Fᵏg_i to F′ᵏg′_i, and H to H′."""
    n = first.F.nrows
    K1, K2 = (hstack(*powers(triple, n)) for triple in (first, second))
    return vstack(K1, K2).rank() == n and first.H @ K1 == second.H @ K2


def are_equivalent(first: Pair, second: Pair) -> bool:
    """The second pair is the first times a unimodular matrix."""
    U = first.R.solve(second.R)
    return U is not None and U.is_unimodular() and first.times(U) == second


def are_strictly_equivalent(triple: Triple, pair: Pair) -> bool:
    N, remainder = divide(triple, pair.R, pair.R.degree())
    return remainder.is_zero() and triple.H @ N == pair.S and pair.R.det().degree() == triple.F.nrows
