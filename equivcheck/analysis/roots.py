"""Poles, zeros and modes: exact as irreducible factors, with decimal values beside them for reading."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import isfinite
from typing import Any, NamedTuple, Self

from flint import acb, arb, ctx, fmpq_poly, fmpz, fmpz_poly

from ..algebra import entry_text, irreducible_factors
from ..algebra.fields.polynomials import coprime_factors, enclosed_roots
from ..algebra.isolation import Cluster, isolated_roots, located_roots, side_of
from ..algebra.location import RootLocation, root_location
from ..algebra.spectrum import Combination, Spectrum
from ..errors import UndecidedError
from ..systems import ZeroStructure

_BITS = 80  # enough beyond a float's 53 that equal real parts round alike, and so sort by imaginary part
_LEADING = 12  # how many of a large plant's roots are worked out to five digits


class Roots(ZeroStructure):
    """Zeros or poles, held as invariant polynomials (``finite``) and orders at infinity (``infinite``).

    >>> modes = Roots(["s + 1", "(s + 1)^2 * (s^2 + 4)"])
    >>> [(entry_text(f), sizes) for f, sizes in modes.factors]
    [('s + 1', (1, 2)), ('s^2 + 4', (1,))]
    >>> modes.approx()
    ((-1+0j), (-1+0j), (-1+0j), -2j, 2j)
    """

    _near: tuple[complex, ...] = ()  # where the roots seem to be, if that is known; it only saves time

    @cached_property
    def factors(self) -> tuple[tuple[fmpq_poly, tuple[int, ...]], ...]:
        """Each irreducible factor with its exponents in the invariant polynomials: the Jordan block sizes."""
        if any(p.is_symbolic for p in self.finite):  # irrational constants: the factors may split further
            bases = sorted(coprime_factors(self.finite), key=lambda f: (f.degree(), entry_text(f)))
            return tuple((f, tuple(filter(None, (_exponent(f, p) for p in self.finite)))) for f in bases)
        found = irreducible_factors(self.finite[-1]) if self.finite else []
        return tuple(
            (f, (*filter(None, (_exponent(f, p) for p in self.finite[:-1])), last))
            for f, last in sorted(found, key=lambda pair: (pair[0].degree(), pair[0].coeffs()))
        )

    def finite_count(self) -> int:
        return sum(p.degree() for p in self.finite)

    def approx(self) -> tuple[complex, ...]:
        """The finite roots, repeated by multiplicity and sorted by real part, then imaginary part."""
        roots = [z for f, sizes in self.factors for z in _roots(f, self._near) * sum(sizes)]
        return tuple(sorted(roots, key=lambda z: (z.real, z.imag)))

    def to_json(self) -> dict[str, Any]:
        factors = [
            {
                "polynomial": entry_text(f),
                "exponents": list(sizes),
                "approx": list(map(pair, _roots(f, self._near))),
            }
            for f, sizes in self.factors
        ]
        return {
            "finite_count": self.finite_count(),
            "factors": factors,
            "infinite_orders": list(self.infinite),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return Roots, super().__reduce__()[1]

    def __repr__(self) -> str:
        return f"Roots({list(map(entry_text, self.finite))}, {list(self.infinite)})"


class Enclosed:
    """Roots of a large plant. They are counted and located at once, and made exact only if that is asked for.

    ``spectrum`` gives them as the eigenvalues of one matrix, which has their Jordan structure. ``values`` may
    give a cheaper way to where they lie, and ``order`` one to their number.
    """

    def __init__(
        self,
        spectrum: Callable[[], Spectrum],
        values: Callable[[], Spectrum | Combination] | None = None,
        order: int | None = None,
        infinite: tuple[int, ...] = (),
    ) -> None:
        self.spectrum, self._find_values, self._order = spectrum, values or spectrum, order
        self.infinite = infinite

    @classmethod
    def of(cls, spectrum: Spectrum) -> Self:
        return cls(lambda: spectrum)

    @cached_property
    def values(self) -> Spectrum | Combination:
        return self._find_values()

    def finite_count(self) -> int:
        return self.values.order if self._order is None else self._order

    def count(self) -> int:
        return self.finite_count() + sum(self.infinite)

    @cached_property
    def exact(self) -> Roots:
        p = self.values.polynomial
        is_repeated = p.gcd(p.derivative()).degree() > 0
        roots = Roots(self.spectrum().invariant_factors if is_repeated else [p], self.infinite)
        object.__setattr__(roots, "_near", tuple(self.values.near()))
        return roots


RootSet = Roots | Enclosed


def exact(roots: RootSet) -> Roots:
    return roots.exact if isinstance(roots, Enclosed) else roots


def location(roots: RootSet, discrete: bool) -> RootLocation:
    """How many of the finite roots lie inside, on and outside the stability boundary."""
    if isinstance(roots, Enclosed):
        return RootLocation(*roots.values.location())
    return root_location(roots.polynomial(), discrete)


def boundary_block(roots: RootSet, discrete: bool) -> int:
    """The size of the largest Jordan block on the stability boundary."""
    if isinstance(roots, Enclosed):
        on_boundary = roots.values.location()[1]
        return roots.spectrum().boundary_block() if on_boundary > 1 else on_boundary
    return max((sizes[-1] for f, sizes in roots.factors if root_location(f, discrete).boundary), default=0)


def leading(roots: RootSet, discrete: bool) -> list[complex]:
    """The finite roots by multiplicity, the least stable first; of a large plant's, only the first few."""
    if isinstance(roots, Enclosed):
        return [z for x in roots.values.dominant(_LEADING)[:_LEADING] for z in [rounded(x.box)] * x.size]
    return least_stable_first(roots.approx(), discrete)


class Spot(NamedTuple):
    """A root, its multiplicity, and its exact side of the stability boundary."""

    z: complex
    size: int
    side: str


def spots(roots: RootSet, discrete: bool) -> list[Spot]:
    """The distinct finite roots. Those of a large plant count as one where their enclosures overlap."""
    if isinstance(roots, Enclosed):
        clusters = roots.values.distinct()
    elif roots.polynomial().is_symbolic:
        clusters = [x for f, sizes in roots.factors for x in _irrational_clusters(f, sum(sizes), discrete)]
    else:
        clusters = located_roots(roots.polynomial(), discrete)
    return [Spot(rounded(x.box), x.size, str(x.side)) for x in clusters]


def _irrational_clusters(f: fmpq_poly, size: int, discrete: bool) -> list[Cluster]:
    """The roots of a squarefree f. An exact count tells whether those that seem to lie on the boundary do."""
    for bits in (_BITS, 4 * _BITS, 16 * _BITS):
        with ctx.workprec(2 * bits):
            found = [Cluster(box, size, side_of(box, discrete)) for box in enclosed_roots(f, bits)]
        if (
            not (undecided := sum(not x.side for x in found))
            or undecided == root_location(f, discrete).boundary
        ):
            return [x._replace(side=x.side or "boundary") for x in found]
    raise UndecidedError(f"a root of {f:.200} lies too close to the stability boundary to tell its side")


def least_stable_first(points: Sequence[complex], discrete: bool) -> list[complex]:
    return sorted(points, key=lambda z: (abs(z) if discrete else 0, z.real, z.imag), reverse=True)


def hidden_parts(modes: RootSet, poles: RootSet) -> list[RootSet]:
    """Sets of roots that together are the modes that are no poles."""
    if isinstance(poles, Enclosed):
        return list(map(Enclosed.of, poles.values.parts)) if isinstance(poles.values, Combination) else []
    return [Roots([exact(modes).polynomial() // poles.polynomial()])]


def pair(z: complex) -> list[float | None]:
    """[re, im] for JSON, which has no infinity: a part beyond the range of a float is None."""
    return [part if isfinite(part) else None for part in (z.real, z.imag)]


def _exponent(f: fmpq_poly, p: fmpq_poly) -> int:
    exponent = 0
    while not p % f:
        p, exponent = p // f, exponent + 1
    return exponent


def _roots(f: fmpq_poly, near: tuple[complex, ...]) -> tuple[complex, ...]:
    if not isinstance(f, fmpq_poly):
        return tuple(sorted(map(rounded, enclosed_roots(f, _BITS)), key=lambda z: (z.real, z.imag)))
    return _certified_roots(tuple(f.numer().coeffs()), near if f.degree() > 2 else ())


@lru_cache(maxsize=256)  # one factor turns up among the modes, the poles and the zeros
def _certified_roots(coefficients: tuple[fmpz, ...], near: tuple[complex, ...]) -> tuple[complex, ...]:
    """The roots of a squarefree polynomial, rounded from certified enclosures."""
    roots = map(rounded, isolated_roots(fmpz_poly(list(coefficients)), _BITS, near))
    return tuple(sorted(roots, key=lambda z: (z.real, z.imag)))


def rounded(z: acb) -> complex:
    """The middle of a box, but zero for a part that may be."""

    def part(x: arb) -> float:
        return 0.0 if x.contains(0) else float(x.mid())

    return complex(part(z.real), part(z.imag))
