"""The matrices that the paper builds from a system matrix, as printed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from equivcheck.algebra import Matrix, PolyMatrix, block, block_diag, eye, hstack, s, vstack, zeros
from equivcheck.systems import SystemMatrix


def hankel(P: PolyMatrix, first: int, blocks: int) -> Matrix:
    """The square block Hankel matrix with P_first, P_first+1, … along its top."""
    if blocks < 1:
        return zeros(0, 0)
    terms = [P.coefficient(first + k) for k in range(2 * blocks - 1)]
    return vstack(*(hstack(*terms[i : i + blocks]) for i in range(blocks)))


def hankel_e(P: PolyMatrix) -> Matrix:
    """Π_E, from P₂ … P_q."""
    return hankel(P, 2, P.degree() - 1)


def hankel_rank(P: PolyMatrix, first: int = 1) -> int:
    """The rank of the Hankel matrix of P_first … P_q. From P₁ on, it is δ(P), by Lemma 1."""
    return hankel(P, first, P.degree() + 1 - first).rank()


def positions(numbers: Sequence[int]) -> list[int]:
    """The paper counts rows and columns from 1."""
    return [number - 1 for number in numbers]


@dataclass(frozen=True)
class Partitioned:
    """P = [T U; −V W], where T is r × r, and its normalised form (2.3)."""

    P: PolyMatrix
    r: int

    @property
    def p(self) -> int:
        return self.P.nrows - self.r

    @property
    def m(self) -> int:
        return self.P.ncols - self.r

    @cached_property
    def T(self) -> PolyMatrix:
        return self.P[: self.r, : self.r]

    @cached_property
    def U(self) -> PolyMatrix:
        return self.P[: self.r, self.r :]

    @cached_property
    def V(self) -> PolyMatrix:
        return -self.P[self.r :, : self.r]

    @cached_property
    def W(self) -> PolyMatrix:
        return self.P[self.r :, self.r :]

    @cached_property
    def Tn(self) -> PolyMatrix:
        return block([[self.T, self.U, 0], [-self.V, self.W, eye(self.p)], [0, -eye(self.m), 0]])

    @cached_property
    def Un(self) -> Matrix:
        return vstack(zeros(self.r + self.p, self.m), eye(self.m))

    @cached_property
    def Vn(self) -> Matrix:
        return hstack(zeros(self.p, self.r + self.m), eye(self.p))

    @cached_property
    def Pn(self) -> PolyMatrix:
        return block([[self.Tn, self.Un], [-self.Vn, 0]])

    @cached_property
    def system(self) -> SystemMatrix:
        return SystemMatrix.from_matrix(self.P, self.r)

    @cached_property
    def normalized(self) -> SystemMatrix:
        return SystemMatrix(self.Tn, self.Un, self.Vn)

    @cached_property
    def n(self) -> int:
        return self.T.det().degree()

    @cached_property
    def f(self) -> int:
        """δ(Tn), found without its structure at infinity."""
        return hankel_rank(self.Tn)

    @cached_property
    def exponents(self) -> list[int]:
        """The powers of s along the Smith–McMillan form of Tn at infinity: q₁ … q_v, 0 … 0, −q̂_k+1 …."""
        return [-order for order in self.Tn.orders_at_infinity()]

    @property
    def v(self) -> int:
        return sum(power > 0 for power in self.exponents)

    @property
    def k(self) -> int:
        return sum(power >= 0 for power in self.exponents)

    def q_hat(self, first: int, last: int) -> list[int]:
        """q̂_first … q̂_last for first > v, with q̂ᵢ = 0 on the unit entries."""
        return [-self.exponents[i - 1] for i in range(first, last + 1)]


class Reduced(Partitioned):
    """The system matrix P_R of (3.5) and the transformations that lead to it, given P_E, P_A, P_B and P_C."""

    P_E: Matrix
    P_A: Matrix
    P_B: Matrix
    P_C: Matrix
    K: PolyMatrix

    @property
    def r_E(self) -> int:
        return self.P_E.nrows

    @cached_property
    def linear_part(self) -> PolyMatrix:
        return self.P.coefficient(1) * s + self.P.coefficient(0)

    @cached_property
    def P_F(self) -> PolyMatrix:
        """The pencil of Lemma 9."""
        return block([[self.P_A * s - self.P_E, self.P_B * s], [self.P_C * s, self.linear_part]])

    @cached_property
    def T_R(self) -> PolyMatrix:
        r, p, m = self.r, self.p, self.m
        return block(
            [
                [self.linear_part, self.P_C * s, vstack(zeros(r, p), eye(p))],
                [self.P_B * s, self.P_A * s - self.P_E, 0],
                [hstack(zeros(m, r), -eye(m)), 0, 0],
            ]
        )

    @cached_property
    def U_R(self) -> Matrix:
        return vstack(zeros(self.r + self.p + self.r_E, self.m), eye(self.m))

    @cached_property
    def V_R(self) -> Matrix:
        return hstack(zeros(self.p, self.r + self.m + self.r_E), eye(self.p))

    @cached_property
    def P_R(self) -> PolyMatrix:
        return block([[self.T_R, self.U_R], [-self.V_R, 0]])

    @cached_property
    def reduced(self) -> SystemMatrix:
        return SystemMatrix(self.T_R, self.U_R, self.V_R)

    @cached_property
    def M(self) -> Matrix:
        """M of (3.11)."""
        return block_diag(eye(self.r + self.p), zeros(self.r_E, 0), eye(self.m))

    @cached_property
    def N(self) -> PolyMatrix:
        """N(s) of (3.11)."""
        return block([[eye(self.r + self.m), 0], [self.K, 0], [0, eye(self.p)]])

    @cached_property
    def left(self) -> Matrix:
        """The left factor of (3.15)."""
        return block_diag(eye(self.r), zeros(self.p + self.r_E + self.m, 0), eye(self.p))

    @cached_property
    def right(self) -> PolyMatrix:
        """The right factor of (3.15)."""
        r, m = self.r, self.m
        return vstack(eye(r + m), self.K, hstack(self.V, -self.W), hstack(zeros(m, r), eye(m)))


@dataclass(frozen=True)
class Selected(Reduced):
    """The blocks come from the independent rows I and columns J of Π_E, as after (3.4).

    With r = 0, P is any polynomial matrix, as in Lemma 9.
    """

    I: tuple[int, ...]
    J: tuple[int, ...]

    def __post_init__(self) -> None:
        P, I, J = self.P, positions(self.I), positions(self.J)
        blocks = max(P.degree() - 1, 1)
        Pi_E, Pi_A = hankel(P, 2, blocks), hankel(P, 3, blocks)
        Pi_B, Pi_C = Pi_E[:, : P.ncols], Pi_E[: P.nrows, :]
        vars(self).update(P_E=Pi_E[I, J], P_A=Pi_A[I, J], P_B=Pi_B[I, :], P_C=Pi_C[:, J])

    @cached_property
    def K(self) -> PolyMatrix:  # type: ignore[override]
        """(P_E − sP_A)⁻¹ P_B s."""
        return PolyMatrix(self.P_E - self.P_A * s).unimodular_inverse() @ self.P_B * s


@dataclass(frozen=True)
class Arbitrary(Reduced):
    """Any matrices of the right sizes stand for the blocks, for identities that need no more of them."""

    P_E: Matrix
    P_A: Matrix
    P_B: Matrix
    P_C: Matrix
    K: PolyMatrix


def without_p_a(case: Reduced) -> Arbitrary:
    """The construction with P_A taken for zero, as it is up to degree 2."""
    K = case.P_E.inverse() @ case.P_B * s
    return Arbitrary(case.P, case.r, case.P_E, case.P_A * 0, case.P_B, case.P_C, K)
