"""Polynomials as plain text that the parser reads back, and as LaTeX."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from .rings import Ring

_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega|"
    "Gamma|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega|sin|cos|tan|exp|log|sinh|cosh|tanh"
)


class Notation(NamedTuple):
    number: Callable[[fmpq], str]
    name: Callable[[str], str]
    times: str
    power: str
    quotient: Callable[[str, str], str]


def _plain_quotient(top: str, bottom: str) -> str:
    top = f"({top})" if " " in top or "/" in top else top
    return f"{top}/({bottom})" if re.search("[ /*]", bottom) else f"{top}/{bottom}"


def _latex_number(x: fmpq) -> str:
    return str(x.p) if x.q == 1 else rf"{'-' * (x.p < 0)}\frac{{{abs(x.p)}}}{{{x.q}}}"


def _latex_word(match: re.Match[str]) -> str:
    stem, index = match[1], (match[2] or "").strip("_").replace("_", ",")
    stem = rf"\{stem}" if re.fullmatch(_GREEK, stem) else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _latex_name(name: str) -> str:
    if root := re.fullmatch(r"sqrt\((\d+)\)", name):
        return rf"\sqrt{{{root[1]}}}"
    return re.sub(r"_*([^\W\d_]+)(\w+)?", _latex_word, name).replace("*", " ")


PLAIN = Notation(fmpq.__str__, str, "*", "%s^%d", _plain_quotient)
LATEX = Notation(_latex_number, _latex_name, " ", "%s^{%d}", lambda a, b: rf"\frac{{{a}}}{{{b}}}")


def _monomial(names: Iterable[str], powers: Iterable[int], notation: Notation) -> str:
    parts = [(notation.name(name), power) for name, power in zip(names, powers) if power]
    return notation.times.join(
        name if power == 1 else notation.power % (name, power) for name, power in parts
    )


def _term(c: fmpq, monomial: str, notation: Notation) -> str:
    if monomial and abs(c) == 1:
        return "-" * (c < 0) + monomial
    return notation.times.join(filter(None, (notation.number(c), monomial)))


def sum_text(terms: Iterable[str]) -> str:
    text = "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in terms)
    return "-" * text.startswith(" -") + (text[3:] or "0")


def univariate_text(p: fmpq_poly, notation: Notation = PLAIN) -> str:
    terms = reversed(list(enumerate(fmpq_poly.coeffs(p))))
    return sum_text(_term(c, _monomial("s", [k], notation), notation) for k, c in terms if c)


def multivariate_text(ring: Ring, p: fmpq_mpoly, notation: Notation = PLAIN) -> str:
    names = ["s", *(variable.name for variable in ring.variables)]
    return sum_text(_term(c, _monomial(names, powers, notation), notation) for powers, c in p.terms())


def times_power_of_s(coefficient: str, is_sum: bool, power: int, notation: Notation) -> str:
    """One term of a polynomial whose coefficients are text."""
    if not power:
        return coefficient
    monomial = _monomial("s", [power], notation)
    if coefficient in ("1", "-1"):
        return coefficient[:-1] + monomial
    return notation.times.join((f"({coefficient})" if is_sum else coefficient, monomial))


def aligned(cells: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a matrix whose entries are already text, columns right-aligned."""
    widths = [max(map(len, column)) for column in zip(*cells)]
    return ["[" + "  ".join(cell.rjust(width) for cell, width in zip(row, widths)) + "]" for row in cells]
