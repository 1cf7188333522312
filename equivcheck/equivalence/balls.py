"""Midpoint–radius arithmetic on a system whose coefficients are known only within bounds.

The numbers are doubles, and every radius is widened by more than their own error. They serve for advice only.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

_FLOOR = 2e-15  # the least radius, relative to the coefficient
_WORK = 4 * 10**8  # the number of points, times the cube of the size of T
_FEWEST = 4  # points that must be fit to tell


class Ball(NamedTuple):
    """All arrays whose entries are within ``radius`` of those of ``mid``."""

    mid: np.ndarray
    radius: np.ndarray

    def meets(self, other: Ball) -> bool:
        return bool(np.all(abs(self.mid - other.mid) <= self.radius + other.radius))


def _value(coefficients: Ball, x: complex) -> Ball:
    """A polynomial, or a matrix of them, from its coefficients along the first axis."""
    powers = x ** np.arange(len(coefficients.mid))
    widened = coefficients.radius + _FLOOR * abs(coefficients.mid)
    return Ball(np.tensordot(powers, coefficients.mid, 1), np.tensordot(abs(powers), widened, 1))


class Sample(NamedTuple):
    """At one point: the transfer matrix, T⁻¹ U, and the logarithm of det T."""

    transfer: Ball
    states: Ball
    log_det: Ball


class Enclosure:
    """The system matrices [T U; −V W] within a ball of coefficients, for a T of the given size."""

    def __init__(self, coefficients: Ball, size: int) -> None:
        self._coefficients, self.size = coefficients, size

    @classmethod
    def of(
        cls, terms: Mapping[tuple[int, int, int], tuple[float, float]], shape: tuple[int, int], size: int
    ) -> Enclosure:
        """From the midpoint and radius of each nonzero coefficient, by power of s, row and column."""
        both = np.zeros((1 + max((k for k, _, _ in terms), default=0), *shape, 2))
        for place, ball in terms.items():
            both[place] = ball
        return cls(Ball(both[..., 0], both[..., 1]), size)

    def dual(self) -> Enclosure:
        return Enclosure(Ball(*(M.swapaxes(1, 2) for M in self._coefficients)), self.size)

    def relative_radius(self) -> float:
        mid, radius = self._coefficients
        return float(np.max(radius[mid != 0] / abs(mid[mid != 0]), initial=_FLOOR))

    def poles(self) -> list[complex]:
        """Roughly, the zeros of det T in the upper half-plane, from a companion matrix in 1/(s − x)."""
        r, x = self.size, 0.618
        T = list(self._coefficients.mid[:, :r, :r])
        for start in range(len(T) - 1):  # Horner's shift to T(s + x)
            for k in range(len(T) - 2, start - 1, -1):
                T[k] = T[k] + x * T[k + 1]
        if not r or len(T) < 2:
            return []
        companion = np.eye(r * (len(T) - 1), k=-r)
        companion[:r] = -np.linalg.solve(T[0], np.hstack(T[1:]))
        return [x + 1 / w for w in np.linalg.eigvals(companion) if w.imag <= 0 and abs(w) > 1e-12]

    def at(self, x: complex) -> Sample | None:
        """None if some T in the ball may be singular at x.

        The transfer matrix is [V T⁻¹, I] P [−T⁻¹ U; I]. With the two outer factors taken at the midpoint,
        the error is of the second order, and M = |T⁻¹| rad T bounds it.
        """
        (P, radius), r = _value(self._coefficients, x), self.size
        inverse = np.linalg.inv(P[:r, :r])
        left = np.hstack([-P[r:, :r] @ inverse, np.eye(len(P) - r)])
        right = np.vstack([-inverse @ P[:r, r:], np.eye(P.shape[1] - r)])
        gap = np.eye(r) - abs(inverse) @ radius[:r, :r]
        residual = radius @ abs(right)
        solution = np.linalg.solve(gap, np.hstack([np.ones((r, 1)), abs(inverse) @ residual[:r]]))
        if not np.all(solution[:, 0] > 0):  # which says that the spectral radius of M is less than 1
            return None
        drift = abs(solution[:, 1:])
        sign, magnitude = np.linalg.slogdet(P[:r, :r])
        return Sample(
            Ball(left @ P @ right, abs(left) @ (residual + radius[:, :r] @ drift)),
            Ball(right[:r], drift),
            Ball(np.log(sign) + magnitude, abs(np.linalg.slogdet(gap)[1]) + _FLOOR * (r + abs(magnitude))),
        )


def _points(one: Enclosure, two: Enclosure) -> Iterator[complex]:
    """Points on every scale; then near the poles, where even a weakly coupled mode shows.

    A large system gets only the first few, so the poles that the other system matches worst come first.
    """
    yield from (10 ** (k / 2) * (0.31 + 0.93j) for k in (0, 2, -2, 1, -1, 4, -4, 6, 10))
    poles = np.array(one.poles()), np.array(two.poles())
    mismatch = {
        z: np.min(abs(others - z), initial=abs(z)) / abs(z)
        for own, others in (poles, poles[::-1])
        for z in own
        if z
    }
    distance = 3 * max(one.relative_radius(), two.relative_radius()) ** 0.5
    for z in sorted(mismatch, key=mismatch.__getitem__, reverse=True):
        yield z + abs(z) * distance * (0.8 + 0.6j)


def _least_rank(columns: Sequence[tuple[Ball, Ball]]) -> int:
    """A lower bound on the rank of every matrix whose block columns lie in these pairs of balls, stacked."""
    mid, radius = (np.hstack([np.vstack([one[k], two[k]]) for one, two in columns]) for k in (0, 1))
    if not mid.size:
        return 0
    for axis in (0, 1):
        scale = np.max(abs(mid) + radius, axis, keepdims=True, initial=1e-300)
        mid, radius = mid / scale, radius / scale
    return int(np.sum(np.linalg.svd(mid, compute_uv=False) > np.linalg.norm(radius, 2) + 1e-9))


def joint_rank(one: Enclosure, two: Enclosure, *, same_poles: bool) -> int | None:
    """None if a test point separates the transfer matrices, or if too few points were fit to tell.

    With ``same_poles``, det T₁ / det T₂ must be constant too. The number is a lower bound on the dimension
    that T₁⁻¹ U₁ and T₂⁻¹ U₂ span when stacked. If an invertible matrix relates them, each spans as much.
    """
    states, ratios = [], list[Ball]()
    count = max(_FEWEST + 1, _WORK // max(one.size, two.size, 1) ** 3)
    with np.errstate(all="ignore"):
        try:
            for x in islice(_points(one, two), count):
                if (a := one.at(x)) is None or (b := two.at(x)) is None:
                    continue
                ratio = Ball(a.log_det.mid - b.log_det.mid, a.log_det.radius + b.log_det.radius)
                changes = (
                    abs(np.log(np.exp(ratio.mid - mid))) <= ratio.radius + radius for mid, radius in ratios
                )
                if not a.transfer.meets(b.transfer) or (same_poles and not all(changes)):
                    return None
                ratios.append(ratio)
                states.append((a.states, b.states))
            return _least_rank(states) if len(states) >= _FEWEST else None
        except (np.linalg.LinAlgError, OverflowError):
            return None
