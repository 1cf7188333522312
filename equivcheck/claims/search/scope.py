"""What the cases of a claim were really like: their orders, shapes and entries."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from ...algebra import BaseMatrix, RationalFunction
from ...strategies.drawing import Family
from ...systems import Descriptor, StateSpace, SystemMatrix
from ..values import as_integers, cleared, named_parts

# For each input, and each thing measured on it, the least and the greatest value. It is JSON data.
Ranges = dict[str, dict[str, list[int]]]

_NUMBERS, _FAMILY = " numbers", " family "  # no input is named so
_MOST_INPUTS = 5
_HUGE = 10**300
_PHRASES = {
    "size": "T of size {}",
    "states": "{} states",
    "inputs": "{} inputs",
    "outputs": "{} outputs",
    "length": "length {}",
    "degree": "degree {}",
    "value": "{}",
}


def _include(measures: dict[str, list[int]], what: str, least: int, most: int) -> None:
    known = measures.setdefault(what, [least, most])
    if least < known[0] or most > known[1]:
        known[:] = min(known[0], least), max(known[1], most)


def widen(ranges: Ranges, more: Ranges) -> None:
    for name, measures in more.items():
        for what, (least, most) in measures.items():
            _include(ranges.setdefault(name, {}), what, least, most)


class _Survey:
    def __init__(self, *, entries: bool) -> None:
        self._entries = entries
        self.ranges: Ranges = {}
        self.numbers: list[Any] = []  # single ones, which ``include`` has not had yet
        self.ends: list[int] = []
        self.denominator = 1

    def include(self, denominator: int, numerators: list[int]) -> None:
        if numerators:
            self.ends += min(numerators) // denominator, -(-max(numerators) // denominator)
            self.denominator = max(self.denominator, denominator)

    def note(self, name: str, **measures: int) -> None:
        for what, value in measures.items():
            bounded = max(-_HUGE, min(value, _HUGE))
            _include(self.ranges.setdefault(name, {}), what, bounded, bounded)

    def _degree(self, entries: Iterable[Any]) -> dict[str, int]:
        """Collects the coefficients of these entries, and gives their degree if they are polynomials."""
        degrees = []
        for x in entries if self._entries else ():
            if isinstance(x, fmpq_poly):
                self.numbers += x.coeffs()
                degrees.append(x.degree())
            elif isinstance(x, RationalFunction):
                self.numbers += x.num.coeffs() + x.den.coeffs()
            elif isinstance(x, (int, fmpq, Fraction)):
                self.numbers.append(x if isinstance(x, fmpq) else fmpq(x.numerator, x.denominator))
        return {"degree": max(0, *degrees)} if degrees else {}

    def _matrices(self, matrices: Iterable[BaseMatrix]) -> dict[str, int]:
        """The same for the entries of these matrices."""
        degrees: list[int] = []
        for M in matrices if self._entries else ():
            if (found := as_integers(M)) is None:
                degrees += self._degree(chain(*M.rows)).values()
                continue
            denominator, numerators, lengths = found
            self.include(denominator, numerators)
            if lengths:
                degrees.append(max(lengths) - 1)
        return {"degree": max(0, *degrees)} if degrees else {}

    def visit(self, name: str, value: Any, depth: int = 0) -> None:
        """Only inputs and their parts are described, but the entries of everything count."""
        shape: dict[str, int] = {}
        inner: Iterable[Any] = ()
        if isinstance(value, (StateSpace, Descriptor, SystemMatrix)):
            shape = {"size": value.size} if isinstance(value, SystemMatrix) else {"states": value.order}
            shape |= {"inputs": value.inputs, "outputs": value.outputs}
            shape |= self._matrices(value.matrices().values())
        elif isinstance(value, BaseMatrix):
            shape = {"rows": value.nrows, "columns": value.ncols} | self._matrices([value])
        elif name and type(value) is int:
            shape = {"value": value}
        elif isinstance(value, (int, fmpq, Fraction, fmpq_poly, RationalFunction)):
            shape = {} if isinstance(value, bool) else self._degree([value])
        elif depth < 8 and (parts := named_parts(value)) is not None:
            for key, part in parts.items():
                self.visit(name and f"{name}.{key}", part, depth + 1)
        elif depth < 8 and isinstance(value, (list, tuple)):
            shape, inner = {"length": len(value)}, value
            for M in value:
                if name and isinstance(M, BaseMatrix):
                    self.note(f"each of {name}", rows=M.nrows, columns=M.ncols)
        if name and shape:
            self.note(name, **shape)
        for part in inner:
            self.visit("", part, depth + 1)


def shapes_of(inputs: Mapping[str, Any]) -> Ranges:
    """The sizes in one case. No entry or degree is looked at, so the case may hold indeterminates."""
    survey = _Survey(entries=False)
    for name, value in inputs.items():
        survey.visit(str(name), value)
    return survey.ranges


def ranges_of(inputs: Mapping[str, Any], structure: tuple[Family, Any] | None) -> Ranges:
    """The measures of one case, and of the structure that it was built on."""
    survey = _Survey(entries=True)
    if structure and (order := structure[0].order):
        survey.note(_FAMILY + structure[0].name, order=order(structure[1]))
    for name, value in inputs.items():
        survey.visit(str(name), value)
    survey.include(*cleared(fmpq_mat(1, len(survey.numbers), survey.numbers)))
    for end in (min(survey.ends), max(survey.ends)) if survey.ends else ():
        survey.note(_NUMBERS, value=end, denominator=survey.denominator)
    return survey.ranges


def _number(n: int) -> str:
    sign = "−" * (n < 0)
    if abs(n) < 10**7:
        return f"{sign}{abs(n):,}"
    return f"{sign}{abs(n):.1e}".replace("e+", "e") + " and beyond" * (abs(n) == _HUGE)


def _span(least: int, most: int) -> str:
    return _number(least) if least == most else f"{_number(least)} to {_number(most)}"


def _described(measures: dict[str, list[int]]) -> str:
    corners = zip(measures.get("rows", ()), measures.get("columns", ()))
    phrases = [" to ".join(dict.fromkeys(f"{rows}×{columns}" for rows, columns in corners))]
    for what, phrase in _PHRASES.items():
        if what in measures and (what not in ("inputs", "outputs") or measures[what][1]):
            text = phrase.format(_span(*measures[what]))
            phrases.append(text.removesuffix("s") if measures[what] == [1, 1] else text)
    return ", ".join(filter(None, phrases))


def scope_text(ranges: Ranges) -> str | None:
    """The ranges in a line. Inputs of the same shapes are named together."""
    clauses = []
    alike: dict[str, list[str]] = {}
    for name, measures in ranges.items():
        if name.startswith(_FAMILY):
            family = name.removeprefix(_FAMILY)
            span = _span(*measures["order"])
            clauses.append(f"orders {span}" if family == "orders" else f"{family} with n = {span}")
        elif name != _NUMBERS:
            alike.setdefault(_described(measures), []).append(name)
    if len(alike) > _MOST_INPUTS:  # the parts of inputs give way first
        alike = {text: names for text, names in alike.items() if "." not in names[0]} or alike
    shapes = [f"{', '.join(names)}: {text}" for text, names in alike.items()]
    clauses += shapes[:_MOST_INPUTS] + ["further inputs"] * (len(shapes) > _MOST_INPUTS)
    if numbers := ranges.get(_NUMBERS):
        least, most = numbers["value"]
        kind = "integer entries" if numbers["denominator"][1] == 1 else "integer and fractional entries"
        clauses.append(
            f"{kind} from {_number(least)} to {_number(most)}" if least < most else f"entries {most}"
        )
    return "; ".join(clauses) or None
