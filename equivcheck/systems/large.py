"""A large state-space model over Q: exact counts and certified eigenvalues, without its huge polynomials."""

from __future__ import annotations

from functools import cached_property, reduce
from typing import NamedTuple

from flint import fmpq_poly

from ..algebra import Matrix, PolyMatrix, eye, monic, s, vstack
from ..algebra.kernels.tables import complement
from ..algebra.lifting import primes_for
from ..algebra.reach import Reach
from ..algebra.resolvent import resolvent_numerator
from ..algebra.sparsity import Sparse
from ..algebra.spectrum import Combination, DeferredSpectrum, Spectrum, SpectrumOfDivisor

_LARGE = 32  # states
_FEW_SIGNALS = 6  # with no more inputs, the zero polynomial is cheapest as a determinant of numerators


def is_large(A: Matrix, *others: Matrix) -> bool:
    """Whether a model with these matrices is one for ``LargeModel``."""
    return A.nrows >= _LARGE and all(M.is_rational() for M in (A, *others))


class Pencil(NamedTuple):
    """The Kronecker structure of the system pencil, with a matrix for its finite part."""

    right_indices: tuple[int, ...]
    left_indices: tuple[int, ...]
    infinite_sizes: tuple[int, ...]
    zeros: Spectrum


class LargeModel:
    """(A, B, C, D), held by the nonzero entries. Each part of its structure is found once, on demand.

    >>> model = LargeModel.of(Matrix("-1, 0; 0, 2"), Matrix("1; 0"), Matrix("1, 1"), Matrix("0"), False)
    >>> model.modes.location(), model.poles.location(), model.pencil.zeros.order
    ((1, 0, 1), (1, 0, 0), 1)
    """

    def __init__(self, A: Sparse, B: Sparse, C: Sparse, D: Matrix, discrete: bool) -> None:
        self.A, self.B, self.C, self.D, self.discrete = A, B, C, D, discrete

    @classmethod
    def of(cls, A: Matrix, B: Matrix, C: Matrix, D: Matrix, discrete: bool) -> LargeModel:
        return cls(Sparse.of(A), Sparse.of(B), Sparse.of(C), D, discrete)

    @cached_property
    def by_inputs(self) -> Reach:
        return Reach(self.A, self.B)

    @cached_property
    def by_outputs(self) -> Reach:
        return Reach(self.A.T, self.C.T)

    @cached_property
    def modes(self) -> Spectrum:
        return Spectrum(self.A, self.discrete)

    @cached_property
    def unreached(self) -> Spectrum:
        return self._beyond(self.by_inputs)

    @cached_property
    def unseen(self) -> Spectrum:
        return self._beyond(self.by_outputs)

    def _beyond(self, reach: Reach) -> Spectrum:
        if (g := reach.polynomial) is None:
            return Spectrum(reach.surplus or reach.quotient, self.discrete)
        order = self.A.nrows - reach.dimension
        return SpectrumOfDivisor(
            order, lambda: reach.quotient, self.modes, lambda: self.modes.polynomial // g
        )

    def _reached_unseen(self) -> Spectrum:
        """With one input and g(A) B = 0, these are the roots that g shares with all numerators over it."""
        if self.B.ncols > 1 or not self.by_inputs.is_certified_without_rows():
            return self._controllable.unseen
        g = self.by_inputs.polynomial or self.modes.polynomial // self.unreached.polynomial
        common = reduce(fmpq_poly.gcd, (row[0] for row in self._numerators(g)), g)
        return SpectrumOfDivisor(
            common.degree(), lambda: self._controllable.unseen.A, self.modes, lambda: common
        )

    @cached_property
    def _controllable(self) -> LargeModel:
        reach = self.by_inputs
        A, C = reach.restricted(self.A[reach.kept, :]), reach.restricted(self.C)
        return LargeModel(A, self.B[reach.kept, :], C, self.D, self.discrete)

    @cached_property
    def _observable(self) -> LargeModel:
        reach = self.by_outputs
        A, B = reach.restricted(self.A.T[reach.kept, :]).T, reach.restricted(self.B.T).T
        return LargeModel(A, B, self.C[:, reach.kept], self.D, self.discrete)

    @cached_property
    def hidden(self) -> list[Spectrum]:
        """The modes that are no poles, in parts without a shared copy."""
        if self.by_inputs.is_full() or self.by_outputs.is_full():
            return [part for part in (self.unreached, self.unseen) if part.order]
        least_degree = self.by_inputs.least_pairing(self.by_outputs)
        if least_degree == self.by_inputs.dimension:
            return [self.unreached]
        if least_degree == self.by_outputs.dimension:
            return [self.unseen]
        return [part for part in (self.unreached, self._reached_unseen()) if part.order]

    @cached_property
    def minimal(self) -> LargeModel:
        part = self if self.by_inputs.is_full() else self._controllable
        return part if self.by_outputs.is_full() or part.by_outputs.is_full() else part._observable

    @cached_property
    def poles(self) -> Spectrum | Combination:
        return Combination(self.modes, -1, self.hidden) if self.hidden else self.modes

    @cached_property
    def zeros(self) -> Spectrum | Combination:
        """The finite zeros of the transfer matrix."""
        if self.hidden and self._is_invertible() and not self._has_short_minimal_part():
            return Combination(self.pencil.zeros, -1, self.hidden)
        return self.minimal.pencil.zeros

    def invariant_zeros(self) -> Spectrum | Combination:
        """The finite zeros of the system pencil."""
        if self.hidden and self._is_invertible() and self._has_short_minimal_part():
            return Combination(self.minimal.pencil.zeros, 1, self.hidden)
        return self.pencil.zeros

    def transfer_pencil(self) -> Pencil:
        """A pencil with the transfer matrix's minimal indices and zeros at infinity."""
        return self.pencil if self._is_invertible() else self.minimal.pencil

    def _is_invertible(self) -> bool:
        """If the transfer matrix is, the invariant zeros are its zeros and all the hidden modes."""
        return self.D.nrows == self.D.ncols and not self.pencil.right_indices

    def _has_short_minimal_part(self) -> bool:
        return self.by_inputs.is_short() and self.by_outputs.is_short()

    @cached_property
    def pencil(self) -> Pencil:
        """The steps are those of ``pencil_structure``, with other pivots.

        Each step removes the states nearest to the free inputs, which keeps a chain sparse and its numbers
        short. Among those it takes the largest entry, which keeps the zeros well conditioned.
        """
        model = self
        left: list[int] = []
        infinite: list[int] = []
        for step in range(self.A.nrows + 1):
            solved = model.D.T.rref()[1]
            rank_grew = len(solved) > len(infinite)
            infinite += [step + 1] * (len(solved) - len(infinite))
            is_full = len(solved) == min(model.D.shape)
            if (rank_grew or not step) and (is_full or model._held_at_zero._has_zero_transfer()):
                break
            unsolved = Sparse.of(model.D.left_kernel_basis()) @ model.C
            K, pivots = unsolved.reduced(model.A.distances(model.B @ Sparse.of(model.D.right_kernel_basis())))
            left += [step] * (unsolved.nrows - K.nrows)
            model = model._on_kernel(solved, K, pivots)

        offered = self._zero_polynomial if not left and self.D.ncols <= _FEW_SIGNALS else None
        if model.D.shape == (len(solved), len(solved)):
            zeros = DeferredSpectrum(model.A.nrows, lambda: model._held_at_zero.A, self.discrete, offered)
            return Pencil((), tuple(left), tuple(infinite), zeros)
        rest = model._held_at_zero
        inputs = rest.by_inputs
        outputs = Reach(inputs.quotient.T, rest.C[:, inputs.hidden].T)
        left += [step + length for length in outputs.indices]
        finite = Spectrum(outputs.quotient, self.discrete)
        return Pencil(inputs.indices, tuple(sorted(left)), tuple(infinite), finite)

    @cached_property
    def _held_at_zero(self) -> LargeModel:
        """What is left once the inputs that D shows are used to hold as many outputs at zero."""
        D = self.D
        rows, columns = D.T.rref()[1], D.rref()[1]
        closed = self.A - self.B[:, columns] @ (Sparse.of(D[rows, columns].inverse()) @ self.C[rows, :])
        left, right = D.left_kernel_basis(), D.right_kernel_basis()
        B, C = self.B @ Sparse.of(right), Sparse.of(left) @ self.C
        return LargeModel(closed, B, C, left @ D @ right, self.discrete)

    def _has_zero_transfer(self) -> bool:
        """For D = 0. A Markov parameter that is nonzero modulo a prime settles it at once."""
        prime = next(primes_for(self.A, self.B, self.C))
        A, V, C = (M.modulo(prime) for M in (self.A, self.B, self.C))
        for _ in range(self.A.nrows):
            if any((C * V).entries()):
                return False
            V = A * V
        return self.by_inputs.restricted(self.C).is_zero()

    def _on_kernel(self, outputs: tuple[int, ...], K: Sparse, pivots: list[int]) -> LargeModel:
        """The model with these outputs on K x = 0, and with the derivative of K x as further outputs."""
        free = complement(pivots, self.A.nrows)
        AV, CV = (M[:, free] - M[:, pivots] @ K[:, free] for M in (self.A, self.C[outputs, :]))
        D = vstack(self.D[outputs, :], (K @ self.B).matrix())
        return LargeModel(AV[free, :], self.B[free, :], CV.above(K @ AV), D, self.discrete)

    def _numerators(self, g: fmpq_poly) -> list[list[fmpq_poly]]:
        """g(s) G(s) for a g with g(A) B = 0, from as many Markov parameters as its degree."""
        (Z, d), (V, b), (C, c) = self.A.integers, self.B.integers, self.C.integers
        n, markov = g.degree(), []
        if 2 * g.denom().bit_length() < n * (d.bit_length() - 1):  # most powers of d would cancel in the end
            N = resolvent_numerator(self.A.matrix(), self.B.matrix(), self.C.matrix(), eye(V.ncols()) * g)
            N += self.D * g
            return [list(map(fmpq_poly, row)) for row in N]
        for _ in range(n):
            markov.append(C * V)
            V = Z * V
        # In t = d s the matrix is Z, so every term of the series is a whole number.
        p = g(s / d)

        def numerator(i: int, j: int) -> fmpq_poly:
            series = fmpq_poly([M[i, j] for M in reversed(markov)])
            return ((series * p).right_shift(n) * d / (b * c) + p * self.D[i, j])(s * d)

        return [[numerator(i, j) for j in range(self.D.ncols)] for i in range(self.D.nrows)]

    def _zero_polynomial(self) -> fmpq_poly:
        """det(sI − A) det G(s), made monic."""
        p = self.modes.polynomial
        return monic(PolyMatrix(self._numerators(p), self.D.ncols).det() * p // p**self.D.ncols)
