"""The eigenvalues of a large matrix over Q: where they lie and their leading digits, all certified.

The pattern splits the matrix into blocks, and a large block is enclosed in balls. A ball cannot show that an
eigenvalue lies on the stability boundary. A symmetry of the pattern can, as for an undamped structure; else
such eigenvalues are guessed modulo primes and confirmed by exact ranks.
Only what remains open after that costs a block its exact characteristic polynomial.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial, reduce
from itertools import chain, islice
from math import prod
from operator import mul
from typing import get_args

from flint import acb, arb, ctx, fmpq_poly

from .constant import Matrix
from .fields import irreducible_factors
from .isolation import Cluster, Side, located_roots, mirrored, overlapping, side_of
from .lifting import charpoly, guessed_polynomial, primes_for
from .sparsity import Sparse

SMALL = 12  # the polynomial of so few eigenvalues costs less than their enclosures
_SHARP = 24  # bits of an eigenvalue that make five digits certain
_FEW_ON_BOUNDARY = 12  # more are not worth guessing
_GUESSES = 8  # primes spent on guessing the eigenvalues on the boundary
_BITS = 160


def _product(polynomials: Iterable[fmpq_poly]) -> fmpq_poly:
    return prod(polynomials, start=fmpq_poly(1))


def _is_sharp(box: acb) -> bool:
    """Whether each part is known to five digits, or is as good as zero beside the other."""

    def is_known(part: arb) -> bool:
        return part.rad() * 2**_SHARP <= (abs(box.mid()) if part.contains(0) else abs(part.mid()))

    return is_known(box.real) and is_known(box.imag)


def _on_axis_by_symmetry(x: Cluster, clusters: Sequence[Cluster]) -> Cluster:
    """Where −z̄ is an eigenvalue with every z, a lone one whose image meets no other box is its own image."""
    if x.side or x.size > 1:
        return x
    image = -x.box.conjugate()
    is_alone = not any(image.overlaps(other.box) for other in clusters if other is not x)
    return Cluster(acb(0, x.box.imag), 1, "boundary") if is_alone else x


class _Block:
    """A diagonal block that no permutation splits. Its clusters tighten on demand, and end as exact roots."""

    def __init__(self, A: Sparse, discrete: bool) -> None:
        self.A, self._discrete = A, discrete
        self.near: list[complex] = []  # the eigenvalues in floating point, which nothing vouches for
        self.find_polynomial: Callable[[], fmpq_poly] = partial(charpoly, A)
        self.clusters: list[Cluster] = []
        self.is_exact = False

    @cached_property
    def polynomial(self) -> fmpq_poly:
        return self.A.flint.charpoly() if self.A.nrows <= SMALL else self.find_polynomial()

    @cached_property
    def _enclosures(self) -> Iterator[list[tuple[acb, int]]]:
        from .gershgorin import enclosures

        return enclosures(self.A, self.near)

    def settled(self) -> list[Cluster]:
        """Clusters whose sides are all known."""
        while not (self.clusters and all(cluster.side for cluster in self.clusters)):
            self.tighten()
        return self.clusters

    def tighten(self) -> None:
        boxes = next(self._enclosures, None) if self.A.nrows > SMALL else None
        if boxes is not None:
            with ctx.workprec(_BITS):
                clusters = [Cluster(box, size, side_of(box, self._discrete)) for box, size in boxes]
                if not (self._discrete or all(x.side for x in clusters)) and self.A.is_bipartite():
                    clusters = [_on_axis_by_symmetry(x, clusters) for x in clusters]
            self.clusters = [cluster for cluster in clusters if cluster.side]
            if len(self.clusters) == len(clusters):
                return
            if (factor := self._symmetric_factor) is not None:
                # Every eigenvalue on the boundary lies in a box that meets it. These may be all that do.
                known = [x for x in located_roots(factor, self._discrete) if x.side == "boundary"]
                joined = [x for x in self.clusters if x.side != "boundary"] + known
                self.clusters = joined if sum(x.size for x in joined) == self.A.nrows else clusters
                return
        self.clusters, self.is_exact = located_roots(self.polynomial, self._discrete, self.near), True

    @cached_property
    def _symmetric_factor(self) -> fmpq_poly | None:
        """A proven divisor of the polynomial that should hold its roots on the boundary, if it is small."""
        polynomials = (self.A.modulo(p).charpoly() for p in islice(primes_for(self.A), _GUESSES))
        images = (p.gcd(mirrored(p, self._discrete)) for p in polynomials)
        first = next(images)
        if first.degree() > _FEW_ON_BOUNDARY or not (guess := guessed_polynomial(chain([first], images))):
            return None
        A, factors = self.A.matrix(), irreducible_factors(guess)
        return _product(f**k for f, k in factors if _chain_length(A, f, k))

    def boundary_factor(self) -> fmpq_poly:
        """A divisor of the polynomial that has all its roots on the boundary, each as often."""
        if all(cluster.side != "boundary" for cluster in self.settled()):
            return fmpq_poly(1)
        if not self.is_exact and (factor := self._symmetric_factor) is not None:
            found, wanted = (
                sum(x.size for x in clusters if x.side == "boundary")
                for clusters in (located_roots(factor, self._discrete), self.clusters)
            )
            if found == wanted:
                return factor
        return self.polynomial.gcd(mirrored(self.polynomial, self._discrete))


def _chain_length(A: Matrix, f: fmpq_poly, multiplicity: int) -> int:
    """The least k for which the kernel of f(A)^k holds each root so many times; 0 if there is none."""
    power = N = f(A)
    for k in range(1, multiplicity + 1):
        if A.nrows - power.rank() >= multiplicity * f.degree():
            return k
        power = power @ N
    return 0


class Eigenvalues:
    """A multiset of algebraic numbers, known by certified clusters."""

    order: int
    discrete: bool

    def clusters(self) -> list[Cluster]:
        raise NotImplementedError

    def tighten(self, box: acb) -> bool:
        """Improve the clusters that meet a box. False if they are as good as they get."""
        raise NotImplementedError

    def location(self) -> tuple[int, int, int]:
        """How many lie inside, on and outside the stability boundary."""
        clusters = self.clusters()
        inside, outside = (sum(x.size for x in clusters if x.side == side) for side in ("inside", "outside"))
        return inside, self.order - inside - outside, outside

    def is_stable(self) -> bool:
        return self.location()[0] == self.order

    def dominant(self, count: int) -> list[Cluster]:
        """All the clusters, the least stable first. The first ``count`` are known to five digits."""
        while True:
            with ctx.workprec(_BITS):
                found = sorted(self.clusters(), key=self._dominance, reverse=True)
                vague = [x.box for x in found[:count] if not _is_sharp(x.box)]
            if not any(map(self.tighten, vague)):
                return found

    def distinct(self) -> list[Cluster]:
        """Disjoint clusters, each known to five digits."""
        return _merged(self.dominant(self.order))

    def _dominance(self, cluster: Cluster) -> tuple[int, float, float]:
        z = cluster.box
        reach = abs(z).upper() if self.discrete else z.real.upper()
        rank = {"inside": 0, "outside": 2}.get(cluster.side or "", 1)
        return rank, float(reach) if rank != 1 else 0, -abs(float(z.imag))


class Spectrum(Eigenvalues):
    """The eigenvalues of a square matrix. ``polynomial`` may offer a cheaper way to det(sI − A).

    >>> rotation = Spectrum(Sparse.of(Matrix("0, 1, 0; -2, 0, 0; 1, 1, -3")), discrete=False)
    >>> rotation.location(), rotation.boundary_block()
    ((1, 2, 0), 1)
    """

    def __init__(self, A: Sparse, discrete: bool, polynomial: Callable[[], fmpq_poly] | None = None) -> None:
        self.A, self.order, self.discrete, self._offered = A, A.nrows, discrete, polynomial

    @cached_property
    def _blocks(self) -> list[tuple[_Block, int]]:
        found = self.A.distinct_blocks(self.A.strong_components()) if self.order else []
        blocks = sorted(((_Block(M, self.discrete), k) for M, k in found), key=lambda x: -x[0].A.nrows)
        if (whole := self._offered) and blocks and blocks[0][1] == 1:
            blocks[0][0].find_polynomial = lambda: whole() // _product(x.polynomial**k for x, k in blocks[1:])
        return blocks

    def _block_like(self, M: Sparse) -> _Block:
        """Only a large block's work is worth looking up."""
        return next(x for x, _ in self._blocks if x.A == M) if M.nrows > SMALL else _Block(M, self.discrete)

    @cached_property
    def _summands(self) -> list[tuple[Sparse, int]]:
        return self.A.distinct_blocks(self.A.weak_components()) if self.order else []

    def _blocks_in(self, summand: Sparse) -> list[tuple[_Block, int]]:
        if summand is self.A:
            return self._blocks
        return [(self._block_like(M), k) for M, k in summand.distinct_blocks(summand.strong_components())]

    def clusters(self) -> list[Cluster]:
        return [x._replace(size=x.size * k) for block, k in self._blocks for x in block.settled()]

    def tighten(self, box: acb) -> bool:
        with ctx.workprec(_BITS):
            vague = [
                block
                for block, _ in self._blocks
                if not block.is_exact
                and any(box.overlaps(x.box) and not _is_sharp(x.box) for x in block.clusters)
            ]
        for block in vague:
            block.tighten()
        return bool(vague)

    def boundary_block(self) -> int:
        """The size of the largest Jordan block on the boundary."""
        if not (on_boundary := [x for x in self.clusters() if x.side == "boundary"]):
            return 0
        if all(x.size == 1 for x in _merged(on_boundary)):
            return 1
        largest = 1
        for M, _ in self._summands:
            p = _product(block.boundary_factor() ** k for block, k in self._blocks_in(M))
            for f, extra in irreducible_factors(p.gcd(p.derivative())):
                if any(x.side == "boundary" for x in located_roots(f, self.discrete)):
                    largest = max(largest, _chain_length(M.matrix(), f, extra + 1))
        return largest

    def near(self) -> list[complex]:
        """Where the eigenvalues of the large blocks seem to be."""
        return [
            z for block, _ in self._blocks if block.A.nrows > SMALL and block.settled() for z in block.near
        ]

    @cached_property
    def polynomial(self) -> fmpq_poly:
        """det(sI − A)."""
        return _product(block.polynomial**k for block, k in self._blocks)

    def quick_cyclic_index(self) -> int | None:
        """The number of invariant factors, or None if finding it takes a large exact polynomial.

        The number can only rise modulo a prime, and is at least the number of copies of any summand.
        """
        if all(M.nrows <= 4 * SMALL for M, _ in self._summands):
            return len(self.invariant_factors)
        prime, least = next(primes_for(self.A)), max(copies for _, copies in self._summands)
        image = reduce(mul, (M.modulo(prime).charpoly() ** copies for M, copies in self._summands))
        if max(power for _, power in image.factor_squarefree()[1]) == least:
            return least
        return least if len(self._summands) == 1 and _is_cyclic(self._summands[0][0]) else None

    @cached_property
    def invariant_factors(self) -> tuple[fmpq_poly, ...]:
        """The nonconstant invariant factors of sI − A, each dividing the next."""
        if _is_squarefree(self.polynomial):
            return (self.polynomial,) if self.order else ()
        merged: list[fmpq_poly] = []
        for M, copies in self._summands:
            p = _product(block.polynomial**k for block, k in self._blocks_in(M))
            own = (p,) if _is_squarefree(p) or _is_cyclic(M) else M.matrix().invariant_factors()
            for f in own * copies:
                for i, g in enumerate(merged):
                    common = f.gcd(g)
                    merged[i], f = g * (f // common), common
                    if f.degree() < 1:
                        break
                else:
                    merged.append(f)
        return tuple(reversed(merged))


class DeferredSpectrum(Spectrum):
    """The eigenvalues of a matrix of known order, which is formed only if more than their number is asked."""

    def __init__(
        self,
        order: int,
        matrix: Callable[[], Sparse],
        discrete: bool,
        polynomial: Callable[[], fmpq_poly] | None = None,
    ) -> None:
        self.order, self._find_matrix, self.discrete, self._offered = order, matrix, discrete, polynomial

    @cached_property
    def A(self) -> Sparse:  # type: ignore[override]
        return self._find_matrix()


class SpectrumOfDivisor(DeferredSpectrum):
    """Some of the eigenvalues of ``whole``, known by their polynomial. Only Jordan blocks need the matrix."""

    def __init__(
        self, order: int, matrix: Callable[[], Sparse], whole: Spectrum, polynomial: Callable[[], fmpq_poly]
    ) -> None:
        super().__init__(order, matrix, whole.discrete)
        self._whole, self._find_polynomial = whole, polynomial

    @cached_property
    def polynomial(self) -> fmpq_poly:
        return self._find_polynomial()

    @cached_property
    def _roots(self) -> list[Cluster]:
        return located_roots(self.polynomial, self.discrete, self.near())

    def clusters(self) -> list[Cluster]:
        return self._roots

    def tighten(self, box: acb) -> bool:
        return False

    def near(self) -> list[complex]:
        return self._whole.near()


class Combination(Eigenvalues):
    """The eigenvalues of ``base`` with those of the ``parts``: added for sign 1, and taken away for −1."""

    def __init__(self, base: Spectrum, sign: int, parts: Sequence[Spectrum]) -> None:
        self.parts, self.discrete = parts, base.discrete
        self._terms = [(base, 1), *((part, sign) for part in parts)]
        self.order = sum(term.order * sign for term, sign in self._terms)

    def clusters(self) -> list[Cluster]:
        """A root that is taken away lies in a box of the part and in one of the base, so the two overlap."""
        signed = [x._replace(size=x.size * sign) for term, sign in self._terms for x in term.clusters()]
        return signed if all(x.size > 0 for x in signed) else _merged(signed)

    def tighten(self, box: acb) -> bool:
        return any(term.tighten(box) for term, _ in self._terms)

    def near(self) -> list[complex]:
        return [z for term, sign in self._terms if sign > 0 for z in term.near()]

    @cached_property
    def polynomial(self) -> fmpq_poly:
        above, below = (_product(x.polynomial for x, sign in self._terms if sign == k) for k in (1, -1))
        return above // below


def _merged(clusters: Sequence[Cluster]) -> list[Cluster]:
    """Overlapping clusters of one side as one. A negative size takes roots away."""
    found = []
    with ctx.workprec(_BITS):
        for side in get_args(Side):
            here = [x for x in clusters if x.side == side]
            for group in overlapping([x.box for x in here]):
                if size := sum(here[i].size for i in group):
                    box = reduce(acb.union, [here[i].box for i in group if here[i].size > 0])
                    found.append(Cluster(box, size, side))
    return found


def _is_squarefree(p: fmpq_poly) -> bool:
    return p.gcd(p.derivative()).degree() < 1


def _is_cyclic(A: Sparse) -> bool:
    """True only if it is; a matrix that is cyclic modulo a prime is cyclic."""
    return A.modulo(next(primes_for(A))).minpoly().degree() == A.nrows
