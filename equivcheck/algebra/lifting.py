"""From residues modulo word-sized primes back to integers and fractions."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from math import isqrt
from typing import Any, Generic, TypeVar

from flint import fmpq, fmpq_poly, fmpz, nmod_poly

from .kernels.krylov import charpoly_by_chain
from .sparsity import Sparse

Key = TypeVar("Key")

LARGEST_PRIME = 2**61 - 1
_LONG = 4000  # bits in a bound on a characteristic polynomial, beyond which a shorter route is tried
_MARGIN = 12  # bits that a fraction must leave unused, so that few wrong guesses reach their exact check


def primes_for(*matrices: Sparse) -> Iterator[int]:
    """Descending primes that divide no denominator of the matrices."""
    for p in count(LARGEST_PRIME, -2):
        if fmpz(p).is_prime() and all(M.integers[1] % p for M in matrices):
            yield p


class Lift(Generic[Key]):
    """Numbers known modulo a growing product of primes. An absent one is zero."""

    def __init__(self) -> None:
        self.residues: dict[Key, int] = {}
        self.modulus, self.primes = 1, 0

    def add(self, residues: Mapping[Key, Any], prime: int) -> None:
        known, inverse = self.residues, pow(self.modulus, -1, prime)
        for key in known.keys() | residues.keys():
            x = known.get(key, 0)
            known[key] = x + self.modulus * ((int(residues.get(key, 0)) - x % prime) * inverse % prime)
        self.modulus, self.primes = self.modulus * prime, self.primes + 1

    def integers(self) -> dict[Key, int]:
        """The representatives of least magnitude."""
        return {key: x - self.modulus * (2 * x > self.modulus) for key, x in self.residues.items()}

    def fractions(self) -> dict[Key, fmpq] | None:
        """A guess at small fractions with these residues, which the caller must check."""
        bound, found, common = isqrt(self.modulus >> _MARGIN), {}, 1
        for key, x in self.residues.items():
            # Entries mostly share a denominator, and then one product finds the numerator.
            numerator = (x * common + bound) % self.modulus - bound
            if numerator > bound:
                r0, r1, t0, t1 = self.modulus, x, 0, 1
                while r1 > bound:
                    q = r0 // r1
                    r0, r1, t0, t1 = r1, r0 - q * r1, t1, t0 - q * t1
                if abs(t1) > bound:
                    return None
                numerator, common = (r1, t1) if t1 > 0 else (-r1, -t1)
            found[key] = fmpq(numerator, common)
        return found


def guessed_polynomial(images: Iterable[nmod_poly]) -> fmpq_poly | None:
    """A guess at the polynomial with these images, from as few as will do. The caller must check it."""
    lift: Lift[int] = Lift()
    for image in images:
        lift.add(dict(enumerate(image.coeffs())), image.modulus())
        if (found := lift.fractions()) is not None:
            return fmpq_poly([found[k] for k in range(len(found))])
    return None


def charpoly(A: Sparse) -> fmpq_poly:
    """det(sI − A), from as many primes as Hadamard's bound calls for with each row in its own scale.

    With row i equal to zᵢ / dᵢ, the polynomial times ∏ dᵢ has integer coefficients below ∏ (dᵢ + ‖zᵢ‖).
    """
    bound, scale = min(_hadamard(A), _hadamard(A.T))
    if bound.bit_length() > _LONG and (short := charpoly_by_chain(A.matrix().flint)) is not None:
        return short
    lift: Lift[int] = Lift()
    primes = primes_for(A)
    while lift.modulus <= 2 * bound:
        prime = next(primes)
        image = A.modulo(prime).charpoly() * int(scale % prime)
        lift.add(dict(enumerate(image.coeffs())), prime)
    found = lift.integers()
    return fmpq_poly([found[k] for k in range(A.nrows + 1)]) / scale


def _hadamard(A: Sparse) -> tuple[fmpz, fmpz]:
    bound = scale = fmpz(1)
    for row in A.rows:
        entries = fmpq_poly(list(row.values()))
        norm = sum((z * z for z in entries.numer().coeffs()), fmpz(0)).isqrt() + 1
        bound, scale = bound * (entries.denom() + norm), scale * entries.denom()
    return bound, scale
