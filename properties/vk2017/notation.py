"""The paper's definitions, transcribed. S and L are those of the authors' 2018 paper, with r for σ."""

from dataclasses import dataclass
from functools import cache, cached_property

from equivcheck.algebra import Matrix, PolyMatrix, block, eye, s, vstack, zeros
from equivcheck.systems import Descriptor, StateSpace, toeplitz_of

from ..vk2018.notation import Indices, L, coefficients, last_places

F = toeplitz_of  # (17)


def F_minus(U: PolyMatrix, r: Indices) -> Matrix:
    """(12)."""
    return toeplitz_of(U, [size - 1 for size in r])


def _raised(T: PolyMatrix) -> PolyMatrix:
    """[sN; D]."""
    return vstack(T[: -T.ncols, :] * s, T[-T.ncols :, :])


def plus_one_rule(T: PolyMatrix) -> Indices:
    """The rᵢ of Remark 4: the column degree, plus one where the numerator attains it."""
    return _raised(T).column_degrees()


def in_canonical_order(T: PolyMatrix) -> PolyMatrix:
    """The columns sorted by rᵢ, and then by the row of their topmost entry of highest degree."""
    r, leading = plus_one_rule(T), T.leading_column_coefficients()
    pivots = [next(i for i, x in enumerate(column) if x) for column in leading.T]
    return T[:, sorted(range(T.ncols), key=lambda i: (r[i], pivots[i]))]


def echelon(T: PolyMatrix, pivot: str = "top") -> PolyMatrix:
    """The canonical basis of Section 5: Forney's echelon form, sorted by rᵢ and then by pivot row."""
    return in_canonical_order(T.popov_form(pivot=pivot))


def is_nonproper(T: PolyMatrix) -> bool:
    """For a column reduced T: whether det D falls short of the degree Σcᵢ."""
    return T[-T.ncols :, :].coefficient(T.column_degrees()).det() == 0


def is_r_reduced(T: PolyMatrix) -> bool:
    """Whether [sN; D] is column reduced."""
    return _raised(T).is_column_reduced()


@dataclass(frozen=True)
class Form:
    """The realisation (6) of T = [N; D], for indices r with deg Nᵢ < rᵢ and deg Dᵢ ≤ rᵢ."""

    T: PolyMatrix
    r: Indices

    @classmethod
    def of(cls, T: PolyMatrix) -> "Form":
        return cls(T, plus_one_rule(T))

    @cached_property
    def c(self) -> Indices:
        return self.T.column_degrees()

    @cached_property
    def is_nonproper(self) -> bool:
        return is_nonproper(self.T)

    @cached_property
    def is_r_reduced(self) -> bool:
        return is_r_reduced(self.T)

    @cached_property
    def N(self) -> PolyMatrix:
        return self.T[: -len(self.r), :]

    @cached_property
    def D(self) -> PolyMatrix:
        return self.T[-len(self.r) :, :]

    @cached_property
    def C(self) -> Matrix:
        """The C̃ of (5), with N = C̃S."""
        return coefficients(self.N, self.r)

    @cached_property
    def K(self) -> Matrix:
        """(10): the coefficients of s^rᵢ, in the last column of block i."""
        return self.D.coefficient(self.r) @ last_places(self.r)

    @cached_property
    def Λ(self) -> Matrix:
        return -coefficients(self.D, self.r)

    @cached_property
    def pencil(self) -> PolyMatrix:
        """sK − Λ."""
        return self.K * s - self.Λ

    @cached_property
    def system(self) -> Descriptor:
        L_E, L_A, B = _fixed_parts(self.r)
        return Descriptor(L_E + B @ self.K, L_A + B @ self.Λ, B, self.C)


@cache
def _fixed_parts(r: Indices) -> tuple[Matrix, Matrix, Matrix]:
    """The E, A and B of (6) with K = Λ = 0."""
    chains, m = vstack(L(r), zeros(len(r), sum(r))), len(r)
    return chains.coefficient(1), -chains.coefficient(0), eye(sum(r))[:, -m:]


def system_matrix(top: PolyMatrix, middle: PolyMatrix, bottom: Matrix) -> PolyMatrix:
    """The layout of (6)."""
    return block([[top, 0], [middle, -eye(middle.nrows)], [bottom, 0]])


def solved_rse(first: Descriptor, second: Descriptor) -> tuple[Matrix, Matrix] | None:
    """The r.s.e. (P, Q) from a regular, reachable system to another, if there is one. It is unique.

    Where M = aE − A is invertible, Q is a similarity of the pairs (M⁻¹E, M⁻¹B), and P M₁ Q = M₂.
    """
    if first.order != second.order:
        return None
    a = next(a for a in range(first.order + 1) if (first.E * a - first.A).det() != 0)
    M1, M2 = (x.E * a - x.A for x in (first, second))
    if M2.det() == 0:
        return None
    K1, K2 = (
        StateSpace(inverse @ x.E, inverse @ x.B).controllability_matrix()
        for inverse, x in ((M1.inverse(), first), (M2.inverse(), second))
    )
    basis = K1.rref()[1]
    if not K2[:, basis].is_invertible():
        return None
    Q = K1[:, basis] @ K2[:, basis].inverse()
    P = M2 @ (M1 @ Q).inverse()
    return (P, Q) if first.transformed(P, Q) == second else None
