"""The paper's definitions, transcribed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from typing import Any

from equivcheck.algebra import Matrix, PolyMatrix, block_diag, diag, eye, hstack, s, vstack
from equivcheck.systems import StateSpace, monomial_basis

Indices = tuple[int, ...]

S = cache(monomial_basis)  # (14)


@cache
def L(indices: Indices) -> PolyMatrix:
    """The pencil of (17): blocks s[I | 0] − [0 | I] of size (σᵢ − 1)×σᵢ."""
    return block_diag(*(eye(size)[:-1, :] * s - eye(size)[1:, :] for size in indices))


def partitions(n: int, least: int = 1, gap: int = 0) -> Iterator[Indices]:
    """The ascending lists with sum n that start at ``least`` or more and rise by ``gap`` or more."""
    if not n:
        yield ()
    for first in range(least, n + 1):
        yield from ((first, *rest) for rest in partitions(n - first, first + gap, gap))


def spans(sizes: Sequence[int]) -> list[slice]:
    """Consecutive blocks of these sizes."""
    return [slice(end - size, end) for size, end in zip(sizes, accumulate(sizes))]


def groups(indices: Indices) -> list[slice]:
    """The runs of equal indices. Group g starts at ξ_g and has c_g members."""
    return spans([indices.count(value) for value in sorted(set(indices))])


def deltas(U: PolyMatrix, indices: Indices) -> list[Any]:
    """The determinants Δ_g of (23)."""
    return [U.coefficient(0)[group, group].det() for group in groups(indices)]


def coefficients(P: PolyMatrix, indices: Indices) -> Matrix:
    """The C for which C S is the part of P of degree below σⱼ in each column j."""
    columns = [j for j, size in enumerate(indices) for _ in range(size)]
    return P[:, columns].coefficient([k for size in indices for k in range(size)])


@cache
def last_places(indices: Indices) -> Matrix:
    """The ℓ×n matrix whose block i is zero but for eᵢ in its last column."""
    return eye(sum(indices))[[end - 1 for end in accumulate(indices)], :]


def side_by_side(P: PolyMatrix, degree: int) -> Matrix:
    """[P₀, P₁, …] up to ``degree``, which turns a polynomial equation X P = R into a constant one."""
    powers = range(degree + 1)
    return P[:, [*range(P.ncols)] * len(powers)].coefficient([k for k in powers for _ in range(P.ncols)])


def by_degree(T: PolyMatrix) -> PolyMatrix:
    """T with its columns in ascending order of degree."""
    return T[:, sorted(range(T.ncols), key=T.column_degrees().__getitem__)]


def lift(Q: Matrix, T: PolyMatrix) -> PolyMatrix:
    """Q̂ T, with Q̂ = diag(Q, I) as in (10)."""
    return vstack(Q @ T[: Q.ncols, :], T[Q.ncols :, :])


def pencil(pair: StateSpace) -> PolyMatrix:
    """[sI − A, −B]."""
    return hstack(eye(pair.order) * s - pair.A, -pair.B)


def state_function(pair: StateSpace) -> Any:
    """(sI − A)⁻¹B."""
    return StateSpace(pair.A, pair.B, eye(pair.order)).transfer_matrix()


@dataclass(frozen=True)
class Denominator:
    """A column reduced D with column degrees σ, and the realisation that Section 3 reads from it."""

    indices: Indices
    D: PolyMatrix

    @cached_property
    def inverse_hc(self) -> Matrix:
        """D_hc⁻¹, with D_hc as in (38)."""
        return self.D.coefficient(self.indices).inverse()

    @cached_property
    def M(self) -> Matrix:
        """The M̂ of (43)."""
        return last_places(self.indices)

    @cached_property
    def H(self) -> Matrix:
        """Ĥ = −D_hc⁻¹D_lc."""
        return -self.inverse_hc @ coefficients(self.D, self.indices)

    def stack(self, blocks: Sequence[slice]) -> PolyMatrix:
        """(44), where L̂ᵢ is rows ``blocks[i]`` of L."""
        mu, chains = self.M * s - self.H, L(self.indices)
        return vstack(*(part for i, rows in enumerate(blocks) for part in (chains[rows, :], mu[i, :])))

    @cached_property
    def sI_minus_A(self) -> PolyMatrix:
        return self.stack(spans([size - 1 for size in self.indices]))

    @cached_property
    def realization(self) -> StateSpace:
        """(Â, B̂), from (44) and (45): B̂ has row i of D_hc⁻¹ in the last row of block i."""
        return StateSpace(-self.sI_minus_A.coefficient(0), self.M.T @ self.inverse_hc)


def denominator(indices: Indices, high: Matrix, low: Matrix) -> PolyMatrix:
    """(38): D = D_hc diag(s^σᵢ) + D_lc S."""
    return high @ diag([s**size for size in indices]) + low @ S(indices)


class Basis:
    """A composite matrix T = [N; D] of an input-to-state function, with N = C₀S."""

    def __init__(self, T: PolyMatrix) -> None:
        self.T, self.indices = T, T.column_degrees()
        self.N, self.D = T[: -T.ncols, :], T[-T.ncols :, :]

    @cached_property
    def C0(self) -> Matrix:
        return coefficients(self.N, self.indices)

    @cached_property
    def denominator(self) -> Denominator:
        return Denominator(self.indices, self.D)
