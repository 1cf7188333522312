"""The paper's definitions, transcribed. S and L are those of the authors' 2018 paper, with r for σ."""

from dataclasses import dataclass
from functools import cached_property

from equivcheck.algebra import Matrix, PolyMatrix, block, eye, hstack, s, vstack, zeros
from equivcheck.systems import Descriptor, StateSpace, toeplitz_of

from ..vk2018.notation import Indices, L, coefficients

F = toeplitz_of  # (17)


def F_minus(U: PolyMatrix, r: Indices) -> Matrix:
    """(12)."""
    return toeplitz_of(U, [size - 1 for size in r])


def plus_one_rule(T: PolyMatrix) -> Indices:
    """The rᵢ of Remark 4: the column degree, plus one where the numerator attains it."""
    degrees = T.column_degrees()
    leading = T[: -T.ncols, :].coefficient(degrees)
    return tuple(c + (leading[:, i] != 0) for i, c in enumerate(degrees))


def echelon(T: PolyMatrix, pivot: str = "top") -> PolyMatrix:
    """The canonical basis of Section 5: Forney's echelon form, sorted by rᵢ and then by pivot row."""
    E = T.popov_form(pivot=pivot)
    r, degrees = plus_one_rule(E), ([p.degree() for p in column] for column in E.T)
    pivots = [column.index(max(column)) for column in degrees]
    return E[:, sorted(range(E.ncols), key=lambda i: (r[i], pivots[i]))]


def is_nonproper(T: PolyMatrix) -> bool:
    """For a column reduced T: whether det D falls short of the degree Σcᵢ."""
    return T[-T.ncols :, :].coefficient(T.column_degrees()).det() == 0


def is_r_reduced(T: PolyMatrix) -> bool:
    """Whether [sN; D] is column reduced."""
    return vstack(T[: -T.ncols, :] * s, T[-T.ncols :, :]).is_column_reduced()


@dataclass(frozen=True)
class Form:
    """The realisation (6) of T = [N; D], for indices r with deg Nᵢ < rᵢ and deg Dᵢ ≤ rᵢ."""

    T: PolyMatrix
    r: Indices

    @classmethod
    def of(cls, T: PolyMatrix) -> "Form":
        return cls(T, plus_one_rule(T))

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
        high = self.D.coefficient(self.r)
        return hstack(*(hstack(zeros(len(self.r), size - 1), high[:, i]) for i, size in enumerate(self.r)))

    @cached_property
    def Λ(self) -> Matrix:
        return -coefficients(self.D, self.r)

    @cached_property
    def pencil(self) -> PolyMatrix:
        """sK − Λ."""
        return self.K * s - self.Λ

    @cached_property
    def system(self) -> Descriptor:
        chains, m = L(self.r), len(self.r)
        E, A = vstack(chains.coefficient(1), self.K), vstack(-chains.coefficient(0), self.Λ)
        return Descriptor(E, A, vstack(zeros(chains.nrows, m), eye(m)), self.C)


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
