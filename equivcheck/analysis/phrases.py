"""Short renderings of exact values, each as plain text and as LaTeX, cut down to fit a given width."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from flint import fmpq_poly

from ..algebra import RationalFunction, entry_text, s
from ..algebra.fields import entry_latex
from .roots import Roots, RootSet, leading

_LONGEST_FACTOR = 48  # characters; a longer factor is named by its degree


@dataclass(frozen=True)
class Phrase:
    """The same thing as plain text and as LaTeX for mathematics mode. Adding a string appends words."""

    text: str = ""
    latex: str = ""

    def __add__(self, other: Phrase | str) -> Phrase:
        other = words(other) if isinstance(other, str) else other
        return Phrase(self.text + other.text, self.latex + other.latex)

    def __radd__(self, other: str) -> Phrase:
        return words(other) + self

    def __len__(self) -> int:
        return len(self.text)


def words(text: str) -> Phrase:
    return Phrase(text, rf"\text{{{text}}}")


def _symbols(text: str) -> Phrase:
    return Phrase(text, text)


def listed(items: Sequence[Phrase], width: int) -> Phrase:
    """The items between commas: as many as fit, then dots."""
    shown = Phrase()
    for number, item in enumerate(items):
        comma = Phrase(", ", r",\ ") if number else Phrase()
        if number and len(shown + comma + item) + 3 * (number + 1 < len(items)) > width:
            return shown + comma + Phrase("…", r"\ldots")
        shown += comma + item
    return shown


def _runs(items: Iterable[Phrase], shortest: int) -> list[Phrase]:
    """The items, with a run of ``shortest`` or more equal ones written once, with its length."""
    shown = []
    for item, run in groupby(items):
        times = len(list(run))
        repeated = item + Phrase(f" (×{times})", rf"\,(\times {times})")
        shown += [repeated] if times >= shortest else [item] * times
    return shown


def integers(values: Iterable[int], width: int = 30) -> Phrase:
    """Such as ``2, 3, 3`` or ``1 (×10), 2``."""
    return listed(_runs((_symbols(str(k)) for k in values), 5), width) or words("none")


def _bracketed(inner: Phrase, exponent: int = 1) -> Phrase:
    return _raised(Phrase(f"({inner.text})", rf"\left({inner.latex}\right)"), exponent)


def _raised(base: Phrase, exponent: int) -> Phrase:
    return base + Phrase(f"^{exponent}", f"^{{{exponent}}}") if exponent > 1 else base


def _expanded(f: fmpq_poly) -> Phrase | None:
    """A polynomial written out, or None if it is too long to read."""
    is_huge = isinstance(f, fmpq_poly) and f.numer().height_bits() > 4 * _LONGEST_FACTOR
    if is_huge or len(text := entry_text(f)) > _LONGEST_FACTOR:
        return None
    return Phrase(text, entry_latex(f))


def _power(f: fmpq_poly, exponent: int) -> Phrase | None:
    base = _expanded(f)
    return base and (_bracketed if " " in base.text else _raised)(base, exponent)


def factored(roots: Roots, width: int) -> Phrase:
    """The product of the irreducible factors. Those that do not fit are gathered into one ``[degree k]``."""
    powers = sorted(((f, sum(sizes)) for f, sizes in roots.factors), key=lambda power: power[0] != s)
    if len(powers) == 1 and powers[0][1] == 1:
        lone = _expanded(powers[0][0])
        return lone if lone and len(lone) <= width else words(f"[degree {roots.finite_count()}]")
    factors = [(f.degree() * exponent, _power(f, exponent)) for f, exponent in powers]
    if all(phrase for _, phrase in factors) and sum(len(phrase or "") for _, phrase in factors) <= width:
        return sum((phrase for _, phrase in factors if phrase), Phrase()) or _symbols("1")
    shown, left = Phrase(), roots.finite_count()
    for degree, phrase in factors:
        if phrase and len(shown + phrase) + len(f"[degree {left}]") <= width:
            shown, left = shown + phrase, left - degree
    return shown + f"[degree {left}]"


def _quotient(zeros: Roots, poles: Roots, width: int) -> Phrase:
    if not poles:
        return factored(zeros, width)
    above = factored(zeros, width // 2)
    below = factored(poles, width - len(above) - 3)
    # Brackets go round a sum, and below the line round a product too.
    top = f"({above.text})" if _is_sum(above, zeros) else above.text
    is_product = len(poles.factors) > 1 and below.text[0] != "["
    bottom = f"({below.text})" if is_product or _is_sum(below, poles) else below.text
    return Phrase(f"{top}/{bottom}", rf"\frac{{{above.latex}}}{{{below.latex}}}")


def _is_sum(phrase: Phrase, roots: Roots) -> bool:
    return len(roots.factors) == 1 and phrase.text[0] == "s" and " " in phrase.text


def diagonal(entries: Sequence[RationalFunction], width: int) -> Phrase:
    """``diag(…)`` with every entry factored; the entries share the width if they must."""
    parts = [(Roots([x.num]), Roots([x.den])) for x in entries]
    for room in (width // 2, width // 3, width // 6):
        items = _runs((_quotient(zeros, poles, room) for zeros, poles in parts), 4)
        if sum(len(item) + 2 for item in items) <= width - 4:
            break
    return Phrase("diag", r"\operatorname{diag}") + _bracketed(listed(items, width - 6))


def _decimal(x: float) -> Phrase:
    text = f"{x:.5g}"
    if "inf" in text:
        return words(text.replace("inf", "huge"))
    mantissa, _, exponent = text.partition("e")
    return Phrase(text, rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else text)


def points(values: Sequence[complex], total: int, width: int, is_exact: bool = False) -> Phrase:
    """Roots to five digits, in the order given. They are the first of ``total``."""
    items = []
    for z, times in Counter(z for z in values if z.imag >= 0 or z.conjugate() not in values).items():
        item = _decimal(z.real) if z.real or not z.imag else Phrase()
        if z.imag:
            item += Phrase(" ± " if item else "±", r" \pm ") + _decimal(abs(z.imag)) + _symbols("i")
        items += [item] * times
    shown = _runs(items, 2) + [Phrase("…", r"\ldots")] * (len(values) < total)
    return (words("at ") if is_exact else Phrase("≈ ", r"\approx ")) + listed(shown, width - 3)


def decimals(roots: RootSet, discrete: bool, width: int) -> Phrase:
    """The finite roots, the least stable first."""
    return points(leading(roots, discrete), roots.finite_count(), width, are_whole(roots))


def are_whole(roots: RootSet) -> bool:
    """Whether five digits show every root exactly."""
    factors = roots.factors if isinstance(roots, Roots) else None
    return factors is not None and all(
        f.degree() == 1 and not f[0].is_symbolic and f[0].q == 1 and abs(f[0]) < 10**5 for f, _ in factors
    )


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
