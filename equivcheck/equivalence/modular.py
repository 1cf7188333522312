"""Matrices over Q modulo a prime, and the way back. What comes back is a guess, to be checked over Q."""

from collections.abc import Sequence
from math import lcm

from flint import fmpq, nmod_mat

from ..algebra import Matrix
from ..algebra.lifting import LARGEST_PRIME

PRIME = LARGEST_PRIME
_GROUP = 8  # blocks that are stacked at once


def residue(M: Matrix, prime: int = PRIME) -> nmod_mat:
    """M modulo the prime. Raises ZeroDivisionError if the prime divides a denominator."""
    numerator, denominator = M.flint.numer_denom()
    if denominator % prime == 0:
        raise ZeroDivisionError
    return nmod_mat(numerator, prime) * pow(int(denominator % prime), -1, prime)


def selection(chosen: Sequence[int], size: int, prime: int) -> nmod_mat:
    """The matrix that picks these rows. A product in FLINT is cheaper than copying entries in Python."""
    M = nmod_mat(len(chosen), size, prime)
    for i, j in enumerate(chosen):
        M[i, j] = 1
    return M


def stacked(blocks: Sequence[nmod_mat]) -> nmod_mat:
    """The blocks, one above another."""
    if len(blocks) > _GROUP:
        return stacked([stacked(blocks[k : k + _GROUP]) for k in range(0, len(blocks), _GROUP)])
    height, prime, top = sum(M.nrows() for M in blocks), blocks[0].modulus(), 0
    stack = nmod_mat(height, blocks[0].ncols(), prime)
    for M in blocks:
        stack += selection(range(top, top + M.nrows()), height, prime).transpose() * M
        top += M.nrows()
    return stack


def combined(known: Sequence[int], modulus: int, new: Sequence[int], prime: int) -> list[int]:
    """The residues modulo the product, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, prime)
    return [x + (y - x) * inverse % prime * modulus for x, y in zip(known, new)]


def fractions(residues: Sequence[int], modulus: int) -> list[int | fmpq] | None:
    """Fractions with these residues that are a sixth shorter than the modulus, or None.

    Each denominator is first tried on the residues that follow.
    """
    half, bound, common = modulus // 2, modulus >> modulus.bit_length() // 6, 1
    found: list[int | fmpq] = []
    for x in residues:
        if x < bound and common == 1:
            found.append(x)
        elif abs(numerator := (x * common + half) % modulus - half) * common < bound:
            found.append(numerator if common == 1 or not x else fmpq(numerator, common))
        else:
            numerator, denominator = _shortest_fraction(x, modulus)
            if abs(numerator) * denominator >= bound:
                return None
            found.append(fmpq(numerator, denominator))
            common = both if (both := lcm(common, denominator)) ** 2 < bound else denominator
    return found


def _shortest_fraction(x: int, modulus: int) -> tuple[int, int]:
    """The step of Euclid's algorithm that has the largest quotient."""
    (a, u), (b, v), largest, best = (modulus, 0), (x, 1), 0, (x, 1)
    while b and a > largest:
        quotient = a // b
        if quotient > largest:
            largest, best = quotient, (b, v) if v > 0 else (-b, -v)
        a, u, b, v = b, v, a - quotient * b, u - quotient * v
    return best
