"""Conditions on parameters as text: for a program to read back, and as a textbook would print them."""

import re
from collections.abc import Iterable, Sequence

from flint import fmpq_mpoly

from ...algebra.cases.conditions import Condition, Sign, primitive
from ...algebra.cases.intervals import Interval, Root
from ...algebra.fields.rings import Ring
from ...algebra.fields.text import LATEX, PLAIN, Notation, multivariate_text
from ...algebra.fields.work import factors
from ..phrases import Phrase, words

_LONGEST = 160  # characters of one polynomial in a table
_LATEX_OF = {"≠": r"\ne", "≥": r"\ge", "≤": r"\le", "≈": r"\approx"}
_REVERSED = {">": "<", "≥": "≤"}
_TIMES_AFTER_NUMBER = re.compile(r"(?<![\w^)])([0-9]+)\*(?![eEij]\b|[eE][0-9])")


def _factored(ring: Ring, p: fmpq_mpoly, notation: Notation) -> str:
    """The irreducible factors of p, which give it up to a positive number."""
    found = [(multivariate_text(ring, primitive(f), notation), len(f), power) for f, power in factors(p)]
    if len(found) < 2 and all(power == 1 for *_, power in found):
        return multivariate_text(ring, primitive(p), notation)
    texts = [(f"({text})" if terms > 1 else text, power) for text, terms, power in found]
    powers = (text if power == 1 else notation.power % (text, power) for text, power in texts)
    return "-" * (p.leading_coefficient() < 0) + notation.times.join(powers)


def factored_text(ring: Ring, p: fmpq_mpoly) -> str:
    return _factored(ring, p, PLAIN)


def formula(text: str, latex: str) -> Phrase:
    """With no sign for a product with a number: 2k + 5."""
    return Phrase(_TIMES_AFTER_NUMBER.sub(r"\1", text).replace("*", "·"), latex)


def _polynomial(ring: Ring, p: fmpq_mpoly) -> Phrase:
    return formula(multivariate_text(ring, p), multivariate_text(ring, p, LATEX))


def relation(symbol: str) -> Phrase:
    return Phrase(f" {symbol} ", f" {_LATEX_OF.get(symbol, symbol)} ")


def joined(phrases: Iterable[Phrase], between: str) -> Phrase:
    whole = Phrase()
    for k, phrase in enumerate(phrases):
        whole += between + phrase if k else phrase
    return whole


def condition_phrase(ring: Ring, condition: Condition) -> Phrase:
    """Such as ``2k + 5 = 0``, ``a = b``, ``k < 0`` or ``a·b > c``."""
    p, symbol = primitive(condition.polynomial), condition.sign.value
    if p.leading_coefficient() < 0:
        p, symbol = -p, _REVERSED.get(symbol, symbol)
    if len(multivariate_text(ring, p)) > _LONGEST:
        return words(f"[{len(p)} terms of degree {p.total_degree()}]") + relation(symbol) + Phrase("0", "0")
    left = ring.context.from_dict({powers: c for powers, c in p.terms() if c > 0})
    is_equation = condition.sign in (Sign.ZERO, Sign.NONZERO)
    if left == p or sum(power for _, power in factors(p)) > 1 or (is_equation and len(p) > 2):
        return formula(*(_factored(ring, p, x) for x in (PLAIN, LATEX))) + relation(symbol) + Phrase("0", "0")
    return _polynomial(ring, left) + relation(symbol) + _polynomial(ring, left - p)


class IntervalPhrases:
    """Intervals of one parameter. An irrational end gets a name, and ``legend`` says which root it is."""

    def __init__(self, ring: Ring) -> None:
        self._ring, self._named = ring, list[Root]()
        self._x = _polynomial(ring, ring.generators[1])
        self._letter = "q" if self._x.text.startswith("r") else "r"

    def _end(self, root: Root) -> Phrase:
        if root.polynomial.degree() == 1:
            return _polynomial(self._ring, self._ring.zero + root.low)
        self._named += [] if root in self._named else [root]
        k = self._named.index(root) + 1
        return Phrase(f"{self._letter}{k}", f"{self._letter}_{{{k}}}")

    def _one(self, interval: Interval) -> Phrase:
        start, end, has_start, has_end = interval
        if start and start == end:
            return self._x + relation("=") + self._end(start)
        if start and not end:
            return self._x + relation("≥" if has_start else ">") + self._end(start)
        shown = self._end(start) + relation("≤" if has_start else "<") + self._x if start else self._x
        return shown + relation("≤" if has_end else "<") + self._end(end) if end else shown

    def of(self, intervals: Sequence[Interval]) -> Phrase:
        return joined(map(self._one, intervals), ", or ")

    def legend(self) -> list[Phrase]:
        x, lines = self._ring.generators[1], []
        for root in self._named:
            p = sum((c * x**k for k, c in enumerate(root.polynomial.coeffs())), start=self._ring.zero)
            decimal = f"{float(root):.6g}"
            value = self._end(root) + relation("≈") + Phrase(decimal, decimal)
            lines.append(value + " is a root of " + _polynomial(self._ring, p))
        return lines
