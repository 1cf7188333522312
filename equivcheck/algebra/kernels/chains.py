"""Transformations that take a pencil sE − A to its Kronecker form.

The columns of R in L (sE − A) R = form fall into one chain for each block, and a chain need only satisfy
linear equations. Almost every choice of solutions gives invertible L and R, and the choice is checked.
"""

from collections.abc import Sequence
from itertools import accumulate

from flint import fmpq_mat

from .echelon import is_invertible, kernel, left_kernel, solution
from .frobenius import Chooser, choosers, evaluate
from .kronecker import Invariants
from .tables import Dense, above, beside, identity, is_zero, part, scaled


class _Chains:
    """Sequences with E x₂ = A x₁, E x₃ = A x₂, … whose last vector lies in a given subspace."""

    def __init__(self, E: Dense, A: Dense, end: Dense) -> None:
        self.E, self.A = E, A
        self.spaces = [end]  # spaces[k] spans the vectors that can stand k places before the end

    def space(self, k: int) -> Dense:
        while len(self.spaces) <= k:
            annihilator = left_kernel(self.E * self.spaces[-1])
            self.spaces.append(kernel(annihilator * self.A))
        return self.spaces[k]

    def draw(self, lengths: Sequence[int], choose: Chooser, *, from_kernel: bool) -> list[list[Dense]]:
        """Random chains of ascending lengths, all advanced together; ``from_kernel`` asks for E x₁ = 0."""
        chains: list[list[Dense]] = [[] for _ in lengths]
        X = fmpq_mat(self.E.ncols(), 0)  # the latest vectors of the chains begun, which are the longest
        for k in reversed(range(max(lengths, default=0))):
            V = self.space(k)
            EV = self.E * V
            starts = V * kernel(EV)
            begun = choose.vectors_in(starts if from_kernel else V, lengths.count(k + 1))
            X = beside(begun, V * solution(EV, self.A * X) + choose.vectors_in(starts, X.ncols()))
            for j in range(-X.ncols(), 0):
                chains[j].append(part(X, columns=[j]))
        return chains


def _finite_columns(free: _Chains, structure: Invariants, choose: Chooser) -> list[Dense]:
    """For each invariant factor f, the coefficients of an x(s) with (sE − A) x(s) ≡ 0 modulo f.

    On the span V of the endless chains, A V = E V F and B spans the kernel of E V. Horner's rule
    x ← F x + fᵢ v + B uᵢ must end in zero, which is a linear condition on v and the uᵢ.
    """
    if not structure.finite:
        return []
    V = free.space(max((0, *structure.left, *structure.infinite)))
    F, B = solution(free.E * V, free.A * V), kernel(free.E * V)
    n, m = B.nrows(), B.ncols()
    columns = []
    for f in structure.finite:
        powers = [B]
        for _ in range(min(f.degree(), max(structure.right, default=0) + 1) - 1):
            powers.append(F * powers[-1])
        is_minimal_polynomial = not m and f == structure.finite[-1]
        value = fmpq_mat(n, n) if is_minimal_polynomial else evaluate(f, F)
        unknowns = choose.vectors_in(kernel(beside(value, *powers)))
        chain = [v := part(unknowns, range(n))]
        for i in range(f.degree() - 1, 0, -1):
            x = F * chain[-1] + scaled(v, f[i])
            chain.append(x + B * part(unknowns, range(n + i * m, n + (i + 1) * m)) if i < len(powers) else x)
        columns += [V * x for x in reversed(chain)]
    return columns


def _inverse_by_chains(images: Dense, E: Dense, A: Dense, structure: Invariants) -> Dense:
    """L from its inverse, whose finite blocks make the entries of L long.

    Only the first row of such a block needs a solve with it. The row after l is the l′ with l′ E = l A that
    vanishes on the images of the other kinds of block.
    """
    m, degrees = images.nrows(), [f.degree() for f in structure.finite]
    others = range(m - sum(degrees))
    firsts = list(accumulate(degrees, initial=len(others)))[:-1]
    solved = solution(images.transpose(), part(identity(m), columns=[*others, *firsts])).transpose()
    step = A * part(solution(beside(E, part(images, columns=others)), identity(m)), range(E.ncols()))
    rows = [part(solved, others)]
    for k, degree in enumerate(degrees, len(others)):
        rows.append(part(solved, [k]))
        for _ in range(degree - 1):
            rows.append(rows[-1] * step)
    return above(*rows)


def kronecker_transformations(E: Dense, A: Dense, structure: Invariants) -> tuple[Dense, Dense]:
    """Invertible (L, R) with L (sE − A) R = ``structure.pencil()``."""
    m, n = E.nrows(), E.ncols()
    canonical = beside(*structure.pencil())
    if is_zero(canonical - beside(E, A)):
        return identity(m), identity(n)
    zero_rows = left_kernel(canonical)
    free, closed = _Chains(E, A, identity(n)), _Chains(E, A, kernel(A))
    attempts = choosers(sum(map(len, structure)))
    while True:
        choose = next(attempts)
        right = closed.draw([k + 1 for k in structure.right], choose, from_kernel=True)
        left = free.draw(structure.left, choose, from_kernel=False)
        infinite = free.draw(structure.infinite, choose, from_kernel=True)
        columns = [x for chain in (*map(reversed, right), *left, *infinite) for x in chain]
        R = beside(fmpq_mat(n, 0), *columns, *_finite_columns(free, structure, choose))
        if is_invertible(R):
            images = solution(canonical.transpose(), beside(E * R, A * R).transpose()).transpose()
            images += choose.matrix(m, zero_rows.nrows()) * zero_rows
            if is_invertible(images):
                return _inverse_by_chains(images, E, A, structure), R
