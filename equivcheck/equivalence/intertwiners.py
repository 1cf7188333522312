"""The intertwiners of two state-space models: all S with S A₁ = A₂ S, S B₁ = B₂ and C₂ S = C₁.

They form an affine space, found here without the n² × n² system. S is forced on the controllable subspace of
the first model, since it maps Aᵏbᵢ to Aᵏbᵢ; and by duality it is forced modulo the unobservable subspace of
the second. What is left is a map Z from the uncontrollable part of the one to the unobservable part of the
other, which solves a Sylvester equation. The uncontrollable part is a sum of cyclic blocks, and the image of
each block's generator solves a small linear system of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, islice

from flint import fmpq_poly, nmod_mat

from ..algebra import Matrix, eye, hstack, vstack, zeros
from ..systems.statespace import StateSpace
from .affine import AffineSpace, first_acceptable, flatten, unflatten
from .lattice import MAX_DIMENSION, short_basis
from .modular import PRIME, residue
from .reachable import ForcedMap, Span, chain_vectors, right_quotient

_EMPTY = zeros(0, 0)
_LARGEST_LATTICE = 10**6  # entries in all the directions together


def horner(f: fmpq_poly, A: Matrix, V: Matrix) -> Matrix:
    """f(A) V."""
    total = zeros(*V.shape)
    for c in reversed(f.coeffs()):
        total = A @ total + V * c
    return total


def cyclic_blocks(A: Matrix) -> list[tuple[Matrix, fmpq_poly]]:
    """A generator x and the polynomial f of each block in a decomposition of A into cyclic blocks.

    States that A does not couple are kept apart, which keeps the entries short for a model in modal form.
    """
    blocks = []
    for states in _components(A):
        part = A[states, states]
        basis = eye(A.nrows)[:, states] @ part.T.frobenius_decomposition()[1].T  # block by block: x, A x, …
        factors = part.invariant_factors()
        starts = accumulate((f.degree() for f in factors), initial=0)
        blocks += [(basis[:, start], f) for f, start in zip(factors, starts)]
    return blocks


def _components(A: Matrix) -> list[list[int]]:
    rest, components = list(range(A.nrows)), []
    while rest:
        component = [rest.pop(0)]
        for i in component:
            component += [j for j in rest if A[i, j] or A[j, i]]
            rest = [j for j in rest if j not in component]
        components.append(sorted(component))
    return components


@dataclass(frozen=True)
class Intertwiners:
    """S = ``point`` + ``hidden`` Z ``projection``, for every Z that commutes with the hidden dynamics.

    Z maps ``basis`` to chains of ``dynamics``: one of each length, from a combination of those ``starts``.
    """

    point: Matrix
    hidden: Matrix = _EMPTY
    projection: Matrix = _EMPTY
    dynamics: Matrix = _EMPTY
    basis: Matrix = _EMPTY
    starts: Sequence[Matrix] = ()  # each with one row for a direction
    lengths: Sequence[int] = ()
    is_checked: bool = False  # whether ``point`` is the only one, and all three equations were multiplied out

    @property
    def dimension(self) -> int:
        return sum(M.nrows for M in self.starts)

    def _member(self, coefficients: Sequence[int]) -> Matrix:
        supply = iter(coefficients)
        starts = vstack(*(Matrix([list(islice(supply, M.nrows))]) @ M for M in self.starts))
        Z = right_quotient(chain_vectors(self.dynamics, starts.T, self.lengths), self.basis)
        return self.point + self.hidden @ Z @ self.projection

    def invertible(self) -> Matrix:
        """An invertible intertwiner, which must exist. Its entries may be large."""
        return first_acceptable(self._member, self.dimension, Matrix.is_invertible)

    def plainest(self) -> Matrix:
        """An invertible intertwiner with parameters. An echelon basis spares it needless denominators."""
        members = (self._member(unit) - self.point for unit in eye(self.dimension))
        directions, pivots = vstack(*map(flatten, members)).rref()
        point = flatten(self.point)
        row = AffineSpace(point - point[:, pivots] @ directions, directions).sparse_member([self.point.shape])
        return self.invertible() if row is None else unflatten(row, self.point.shape)[0]

    def guess(self) -> Matrix | None:
        """A small invertible matrix that is an intertwiner modulo a prime, if one is found."""
        if self.dimension > MAX_DIMENSION or self.dimension * self.point.nrows**2 > _LARGEST_LATTICE:
            return None
        try:
            found = short_basis(residue(self.point).entries(), self._directions())
        except ZeroDivisionError:
            return None
        row = found and AffineSpace(*found).sparse_member([self.point.shape])
        return row and unflatten(row, self.point.shape)[0]

    def _directions(self) -> list[list[int]]:
        """A basis of the differences of intertwiners, flattened, modulo the prime."""
        step, hidden = residue(self.dynamics.T), residue(self.hidden)
        rows, directions = iter((residue(self.basis).inv() * residue(self.projection)).tolist()), []
        for M, length in zip(self.starts, self.lengths):
            block, starts, powers = nmod_mat(list(islice(rows, length)), PRIME), residue(M), []
            for _ in range(length):
                powers.append(starts.tolist())
                starts *= step
            for chain in zip(*powers):
                directions.append((hidden * nmod_mat(list(chain), PRIME).transpose() * block).entries())
        return directions


def intertwiners(first: StateSpace, second: StateSpace) -> Intertwiners | None:
    """The intertwiners from ``first`` to ``second``, or None if there is none."""
    forward = ForcedMap((first.A, first.B), (second.A, second.B))
    if forward.is_total():
        span = forward.span()
        fits = span and second.C @ span.image == first.C
        return Intertwiners(span.image, is_checked=True) if span and fits else None
    backward = ForcedMap((second.A.T, second.C.T), (first.A.T, first.C.T))
    if backward.is_total():
        span = backward.span()
        fits = span and span.image.T @ first.B == second.B
        return Intertwiners(span.image.T, is_checked=True) if span and fits else None
    if (reached := forward.span()) is None or (seen := backward.span()) is None:
        return None
    return _completed(first, second, reached, seen)


def _completed(first: StateSpace, second: StateSpace, reached: Span, seen: Span) -> Intertwiners | None:
    """The intertwiners with S V = F and W S = G."""
    V, F, W, G = reached.basis, reached.image, seen.basis.T, seen.image.T
    if W @ F != G @ V:
        return None
    projection, hidden = reached.projection(), seen.projection().T
    S = F @ eye(first.order)[reached.rows, :] + eye(second.order)[:, seen.rows] @ (
        G[:, reached.free()] @ projection
    )
    if not (projection.nrows and hidden.ncols):
        return Intertwiners(S)
    # What remains is Z A₁′ = A₂′ Z + R, in the hidden parts A₁′ and A₂′.
    source, target = reached.quotient(first.A), seen.quotient(second.A.T).T
    R = second.A[seen.free(), :] @ S[:, reached.free()] - S[seen.free(), :] @ first.A[:, reached.free()]
    chains, images, starts = [], [], []
    for x, f in cyclic_blocks(source):
        chains.append(chain_vectors(source, x, [f.degree()]))
        drifts = _drifts(target, R @ chains[-1])
        space = AffineSpace.of_solutions(
            horner(f, target, eye(target.nrows)), -drifts @ Matrix([f.coeffs()]).T
        )
        if space is None:
            return None
        images.append(drifts[:, :-1] + chain_vectors(target, space.point.T, [f.degree()]))
        starts.append(space.directions)
    basis = hstack(*chains)
    point = S + hidden @ right_quotient(hstack(*images), basis) @ projection
    return Intertwiners(point, hidden, projection, target, basis, starts, [M.ncols for M in chains])


def _drifts(A: Matrix, inputs: Matrix) -> Matrix:
    """The columns z₀ = 0, z₁, … with zₖ₊₁ = A zₖ + column k of the inputs."""
    states = [zeros(A.nrows, 1)]
    for k in range(inputs.ncols):
        states.append(A @ states[-1] + inputs[:, k])
    return hstack(*states)
