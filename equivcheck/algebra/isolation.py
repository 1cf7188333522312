"""Certified roots of polynomials over Q. Floating point proposes them, and ball arithmetic decides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from math import isfinite
from typing import Literal, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq_poly, fmpz_poly

Side = Literal["inside", "boundary", "outside"]

_LOW_DEGREE = 24  # up to here Arb's own iteration is as fast
_SWEEPS = 400


class Cluster(NamedTuple):
    """A box that holds ``size`` roots, and the side of the stability boundary that they lie on, if known."""

    box: acb
    size: int
    side: Side | None


def side_of(box: acb, discrete: bool) -> Side | None:
    """Where a box lies, unless it meets the boundary: the imaginary axis, or the unit circle."""
    margin = abs(box) - 1 if discrete else box.real
    return "inside" if margin < 0 else "outside" if margin > 0 else None


def overlapping(boxes: Sequence[acb]) -> list[list[int]]:
    """The boxes' indices, in the smallest groups such that boxes of different groups are disjoint."""
    group = [[i] for i in range(len(boxes))]
    active: list[int] = []
    ends = [box.real.upper() for box in boxes]
    for start, i in sorted((box.real.lower(), i) for i, box in enumerate(boxes)):
        active = [j for j in active if not ends[j] < start]
        for j in active:
            if group[j] is not group[i] and boxes[i].overlaps(boxes[j]):
                joined = group[j]
                joined += group[i]
                for k in list(group[i]):
                    group[k] = joined
        active.append(i)
    return list({id(members): members for members in group}.values())


def mirrored(p: fmpq_poly, discrete: bool) -> fmpq_poly:
    """The polynomial whose roots are the mirror images in the boundary. It works modulo a prime too."""
    coefficients = p.coeffs()
    images = coefficients[::-1] if discrete else [-c if k % 2 else c for k, c in enumerate(coefficients)]
    return type(p)(images, p.modulus()) if hasattr(p, "modulus") else fmpq_poly(images)


def located_roots(p: fmpq_poly, discrete: bool, near: Sequence[complex] = ()) -> list[Cluster]:
    """The distinct roots with their multiplicities and their sides. ``near`` may suggest where they are.

    >>> [(x.size, x.side) for x in located_roots(fmpq_poly([0, 0, 2, 1]), discrete=False)]
    [(1, 'inside'), (2, 'boundary')]
    """
    found = []
    for f, power in p.factor_squarefree()[1]:
        symmetric = f.gcd(mirrored(f, discrete))
        for part, is_symmetric in (f // symmetric, False), (symmetric, True):
            attempts = (_sides(part, is_symmetric, discrete, near, 80 << k) for k in count())
            sides = next(sides for sides in attempts if all(side for _, side in sides))
            found += [Cluster(box, int(power), side) for box, side in sides]
    return found


def _sides(
    f: fmpq_poly, is_symmetric: bool, discrete: bool, near: Sequence[complex], bits: int
) -> list[tuple[acb, Side | None]]:
    """Where the roots are symmetric, one whose mirror image can be no other root is on the boundary."""
    boxes, found = isolated_roots(f.numer(), bits, near), []
    with ctx.workprec(2 * bits):
        for box in boxes:
            side = side_of(box, discrete)
            if side is None and is_symmetric:
                image = 1 / box.conjugate() if discrete else -box.conjugate()
                if sum(map(image.overlaps, boxes)) == 1:
                    box, side = box if discrete else acb(0, box.imag), "boundary"
            found.append((box, side))
    return found


def isolated_roots(f: fmpz_poly, bits: int, near: Sequence[complex] = ()) -> list[acb]:
    """Disjoint boxes, one for each root of a squarefree polynomial, each accurate to so many bits."""
    if f.degree() > _LOW_DEGREE:
        if not f[0]:
            return [acb(0), *isolated_roots(f.right_shift(1), bits, near)]
        newton = _Newton(f)
        if (points := _aberth(newton, _starts(newton, near))) is not None:
            boxes = [newton.enclosure(acb(z), bits) for z in points]
            with ctx.workprec(2 * bits):
                if all(box.is_finite() for box in boxes) and len(overlapping(boxes)) == len(boxes):
                    return boxes
    with ctx.workprec(bits):
        return [z for z, _ in f.complex_roots()]


class _Newton:
    """The correction f(z) / f′(z), at whatever working precision the cancellation in f calls for."""

    def __init__(self, f: fmpz_poly) -> None:
        self.f, self._precision = f, 64
        self._rounded: dict[int, tuple[acb_poly, acb_poly]] = {}

    def step(self, z: acb, bits: int) -> acb:
        """A box that holds the correction, to 12 bits or else to within |z| / 2^bits."""
        self._precision = max(64, self._precision // 2)
        while True:
            with ctx.workprec(precision := self._precision + bits):
                if precision not in self._rounded:
                    p = acb_poly([+acb(c) for c in self.f.coeffs()])
                    self._rounded[precision] = p, p.derivative()
                value, slope = (p(z) for p in self._rounded[precision])
                step = value / slope
                is_known = step.is_finite() and step.rad() <= abs(step.mid()) / 4096 + abs(z) / 2**bits
                if is_known or slope == 0:
                    return step
            self._precision *= 2

    def enclosure(self, z: acb, bits: int) -> acb:
        """A box near z that holds a root, as every disc of radius n |f / f′| does; or no finite box."""
        for _ in range(bits // 8):
            step = self.step(z, bits + 24)
            with ctx.workprec(bits + 32):
                radius = abs(step) * self.f.degree()
                if radius < abs(z) / 2**bits:
                    return z + acb(arb(0, radius.upper()), arb(0, radius.upper()))
                z = (z - step).mid()
            if not z.is_finite():
                break
        return acb("nan")


def _starts(newton: _Newton, near: Sequence[complex]) -> list[complex]:
    """The best of the suggestions, or else points on the circles that the Newton polygon gives."""
    n, near = newton.f.degree(), list(dict.fromkeys(z for z in near if z and isfinite(abs(z))))
    # Far beyond all the roots the correction is z / n, so only a much smaller one shows a root nearby.
    errors = {z: abs(complex(newton.step(acb(z), 60))) / abs(z) for z in near}
    near = sorted((z for z in near if errors[z] < 0.1 / n), key=errors.__getitem__)[:n]
    if len(near) >= n - n // 8:
        return near + [z * (1 + 0.01j) for z in near[: n - len(near)]]
    return list(_on_circles(newton.f))


def _on_circles(f: fmpz_poly) -> Iterator[complex]:
    hull: list[tuple[int, int]] = []
    for k, height in ((k, c.bit_length()) for k, c in enumerate(f.coeffs()) if c):
        while len(hull) > 1 and (hull[-1][1] - hull[-2][1]) * (k - hull[-1][0]) <= (height - hull[-1][1]) * (
            hull[-1][0] - hull[-2][0]
        ):
            hull.pop()
        hull.append((k, height))
    for (j, lower), (k, upper) in pairwise(hull):
        radius = arb(2) ** ((lower - upper) / (k - j))
        yield from (complex(acb(0, 6.283 * i / (k - j) + 0.7 + j).exp() * radius) for i in range(k - j))


def _aberth(newton: _Newton, starts: Sequence[complex]) -> list[complex] | None:
    """Aberth's iteration in floating point. None if floats cannot hold the roots or tell them apart."""
    import numpy

    # A small turn of each start lets a real pair become a complex one, and the other way round.
    z = numpy.array(starts) * numpy.exp(1e-13j * numpy.cos(numpy.arange(len(starts))))
    moving = list(range(len(z)))
    with numpy.errstate(all="ignore"):
        for _ in range(_SWEEPS):
            unsettled = []
            for i in moving:
                if not (z[i] and numpy.isfinite(z[i])):
                    return None
                step, gaps = complex(newton.step(acb(complex(z[i])), 60)), z[i] - z
                gaps[i] = numpy.inf
                z[i] -= step / (1 - step * (1 / gaps).sum())
                if not abs(step) <= max(1e-15 * abs(z[i]), 1e-9 * min(abs(gaps).min(), abs(z[i]))):
                    unsettled.append(i)
            if not (moving := unsettled):
                return z.tolist() if numpy.isfinite(z).all() else None
    return None
