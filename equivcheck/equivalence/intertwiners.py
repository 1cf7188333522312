"""The intertwiners of two state-space models: all S with S A₁ = A₂ S, S B₁ = B₂ and C₂ S = C₁.

They form an affine space, found here without the n² × n² system. On the controllable subspace S is forced,
since it maps Aᵏbᵢ to Aᵏbᵢ. The uncontrollable part is a sum of cyclic blocks. Each has a generator x and a
polynomial f for which f(A₁) x is controllable, and S x solves a linear system in n unknowns of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, islice

from flint import fmpq_mat, fmpq_poly, nmod_mat

from ..algebra import Matrix, eye, hstack, vstack, zeros
from ..algebra.kernels.tables import complement
from ..algebra.krylov import Krylov
from ..systems.statespace import StateSpace
from .affine import AffineSpace, first_acceptable, unflatten
from .lattice import MAX_DIMENSION, PRIME, residue, short_basis


def chain_vectors(A: Matrix, B: Matrix, lengths: Sequence[int]) -> Matrix:
    """The columns b₁, A b₁, …, b₂, A b₂, …, with ``lengths[i]`` of them from bᵢ."""
    V, powers = B.flint, []
    for k in range(max(lengths, default=0)):
        V = A.flint * V if k else V
        powers.append(V.transpose().tolist())
    entries = [x for i, length in enumerate(lengths) for k in range(length) for x in powers[k][i]]
    return Matrix.from_flint(fmpq_mat(sum(lengths), A.nrows, entries).transpose())


def horner(f: fmpq_poly, A: Matrix, V: Matrix) -> Matrix:
    """f(A) V."""
    total = zeros(*V.shape)
    for c in reversed(f.coeffs()):
        total = A @ total + V * c
    return total


def hidden_generators(chains: Krylov) -> list[tuple[Matrix, fmpq_poly]]:
    """A generator x and the polynomial f of each cyclic block of the uncontrollable part."""
    if chains.is_full():
        return []
    (V, rows), part = chains.span, chains.quotient()
    lift = eye(V.nrows)[:, complement(rows, V.nrows)]
    basis = lift @ part.T.frobenius_decomposition()[1].T  # block by block: x, A x, …
    factors = part.invariant_factors()
    starts = accumulate((f.degree() for f in factors), initial=0)
    return [(basis[:, start], f) for f, start in zip(factors, starts)]


def image_conditions(system: StateSpace, f: fmpq_poly) -> Matrix:
    """[f(A); C; C A; …], deg f rows an output: what is prescribed for the image of a generator."""
    seen = chain_vectors(system.A.T, system.C.T, [max(f.degree(), 0)] * system.outputs).T
    return vstack(horner(f, system.A, eye(system.order)), seen)


@dataclass(frozen=True)
class Intertwiners:
    """S maps the columns of ``basis`` to those of ``forced``, then to one chain for each of ``images``."""

    A2: Matrix
    basis: Matrix
    forced: Matrix
    images: Sequence[AffineSpace]
    lengths: Sequence[int]

    @property
    def dimension(self) -> int:
        return sum(space.dimension for space in self.images)

    def _image_of_basis(self, coefficients: Sequence[int]) -> Matrix:
        supply = iter(coefficients)
        starts = [space.member(list(islice(supply, space.dimension))) for space in self.images]
        return hstack(self.forced, chain_vectors(self.A2, vstack(*starts).T, self.lengths))

    def invertible(self) -> Matrix:
        """An invertible intertwiner, which must exist. Its entries may be large."""
        image = first_acceptable(self._image_of_basis, self.dimension, Matrix.is_invertible)
        return _right_quotient(image, self.basis)

    def unique(self) -> Matrix:
        """The intertwiner, when the dimension is 0."""
        return _right_quotient(self._image_of_basis([]), self.basis) if self.images else self.forced

    def guess(self) -> Matrix | None:
        """A small invertible matrix that is an intertwiner modulo a prime, if one is found."""
        if self.dimension > MAX_DIMENSION:
            return None
        try:
            found = short_basis(*self._residues())
        except ZeroDivisionError:
            return None
        row = found and AffineSpace(*found).sparse_member([self.A2.shape])
        return row and unflatten(row, self.A2.shape)[0]

    def _residues(self) -> tuple[list[int], list[list[int]]]:
        """One intertwiner and a basis of the differences, flattened, modulo the prime."""
        A2, inverse = residue(self.A2.T), residue(self.basis).inv()
        point = residue(self._image_of_basis([0] * self.dimension)) * inverse
        rows, directions = iter(inverse.tolist()[self.forced.ncols :]), []
        for space, length in zip(self.images, self.lengths):
            block, starts, powers = nmod_mat(list(islice(rows, length)), PRIME), residue(space.directions), []
            for _ in range(length):
                powers.append(starts.tolist())
                starts *= A2
            for chain in zip(*powers):
                directions.append((nmod_mat(list(chain), PRIME).transpose() * block).entries())
        return point.entries(), directions


def _right_quotient(M: Matrix, K: Matrix) -> Matrix:
    """M K⁻¹, at a cost that goes by the size of the answer and not by that of K⁻¹."""
    return Matrix.from_flint(K.T.flint.solve(M.T.flint)).T


def intertwiners(first: StateSpace, second: StateSpace, chains: Krylov) -> Intertwiners | None:
    """The intertwiners from ``first``, which has these Krylov chains, to ``second``, or None."""
    forced = _forced_part(first, second, chains)
    if forced is None:
        return None
    V, rows = chains.span
    generators = hidden_generators(chains)
    if not generators:
        return Intertwiners(second.A, V, forced, [], [])
    conditions = {str(f): f for _, f in generators}
    matrices = {key: image_conditions(second, f) for key, f in conditions.items()}
    images = []
    for x, f in generators:
        seen = first.C @ chain_vectors(first.A, x, [f.degree()])
        wanted = vstack(forced @ horner(f, first.A, x)[rows, :], Matrix([seen.flint.entries()]).T)
        if (space := AffineSpace.of_solutions(matrices[str(f)], wanted)) is None:
            return None
        images.append(space)
    lengths = [f.degree() for _, f in generators]
    basis = hstack(V, chain_vectors(first.A, hstack(*(x for x, _ in generators)), lengths))
    return Intertwiners(second.A, basis, forced, images, lengths)


def _forced_part(first: StateSpace, second: StateSpace, chains: Krylov) -> Matrix | None:
    """S V for the echelon basis V of the controllable subspace, if the equations can hold there."""
    V, rows = chains.span
    A, B, C = first.A, first.B, first.C
    K1, K2 = chains.basis(), chain_vectors(second.A, second.B, chains.lengths)
    if not chains.is_full():
        A, B, C, K1 = A[rows, :] @ V, B[rows, :], C @ V, K1[rows, :]
    if second.C @ K2 != C @ K1 or _fails_modulo_prime(K1, K2, A, second.A):
        return None
    image = _right_quotient(K2, K1)
    return image if image @ B == second.B and image @ A == second.A @ image else None


def _fails_modulo_prime(K1: Matrix, K2: Matrix, A1: Matrix, A2: Matrix) -> bool:
    """Whether S A₁ ≠ A₂ S for S = K₂ K₁⁻¹ shows modulo a prime. It is then so over Q, where S may be huge."""
    try:
        S = residue(K2) * residue(K1).inv()
        return S * residue(A1) != residue(A2) * S
    except ZeroDivisionError:
        return False
